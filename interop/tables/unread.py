"""Names the files and sheets that look like tables of a model, but were not read."""

from __future__ import annotations

import re
from pathlib import Path

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Damper, Frame, Member, Node
from fivestep_core.ledger import Note, Priority
from interop.outputs import is_own_output
from interop.tables import columns
from interop.tables.grids import Grid, read_grids
from interop.tables.leftovers import is_number
from interop.tables.table import plain_name
from interop.unused import Effect, Unused, unused_notes

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_WORDS_OF_A_MODEL = {
    *(name for names in columns.TABLE_NAMES.values() for name in names),
    *("mass", "masses", "weight", "weights", "supports", "restraints", "braces", "releases"),
}
_COLUMNS_OF_PARTS = {"member", "element", "node", "joint", "nodei", "jointi", "memberid", "nodeid"}
# A header that starts like this belongs to a record, a spectrum or another program's results.
_OTHER_CONTENT = re.compile(r"(?i)\s*(time|period|freq|quantity|acc|table:|t\s*[\[(]|t$)")
_ROWS_SEEN = 30
_LARGEST_STRANGER = 1_000_000  # bytes of a file that is opened though it may be anybody's


def _has_a_model_word(text: str) -> bool:
    return bool(_WORDS_OF_A_MODEL & set(re.findall(r"[a-z]+", text.casefold())))


def _top_rows(grid: Grid) -> list[list[str]]:
    """The filled cells of the first rows; none for a record, a spectrum or results."""
    rows = [list(filter(None, cells)) for _, cells in grid.rows[:_ROWS_SEEN]]
    wide = [cells for cells in rows if len(cells) > 1]
    return [] if any(_OTHER_CONTENT.match(cells[0]) for cells in wide[:5]) else rows


def has_column_of_parts(grid: Grid) -> bool:
    """Whether a grid has rows under a header that names a column of members or of nodes."""
    headers = (cells for cells in _top_rows(grid)[:-1] if len(cells) > 1)
    width = 1 if grid.separator == " " else None  # prose has such words anywhere
    return any(plain_name(cell) in _COLUMNS_OF_PARTS for cells in headers for cell in cells[:width])


def _names_parts_of(frame: Frame, grid: Grid) -> bool:
    """Whether half of a grid's rows name a node, a member or a damper of the frame."""
    parts: list[Node | Member | Damper] = [*frame.nodes, *frame.members, *frame.dampers]
    labels = {part.label.casefold() for part in parts}
    if not has_column_of_parts(grid):  # then a number is seldom a label
        labels = {label for label in labels if not is_number(label)}
    width = 1 if grid.separator == " " else None
    rows = [{cell.casefold() for cell in cells[:width]} for cells in _top_rows(grid)]
    naming = sum(not labels.isdisjoint(cells) for cells in rows)
    return naming > 0 and 2 * naming >= len(rows) - 1


def _may_belong_to(frame: Frame, grid: Grid) -> bool:
    return is_like_a_table(grid) or has_column_of_parts(grid) or _names_parts_of(frame, grid)


def is_like_a_table(grid: Grid) -> bool:
    """Whether a grid has rows of several cells under a header, and is no record or spectrum."""
    rows = [cells for cells in _top_rows(grid) if len(cells) > 1]
    if len(rows) < 2:
        return False
    has_header = any(not any(map(is_number, cells)) for cells in rows[:-1])
    if grid.separator == " ":  # any prose has such cells
        first_names = {plain_name(cells[0]) for cells in rows}
        has_header = bool(first_names & _WORDS_OF_A_MODEL)
    return has_header and any(is_number(cell) for cells in rows[1:] for cell in cells)


def unread_warning(places: list[str]) -> Note:
    """The warning for these files or sheets."""
    text = (
        f"{listed(places)} looks like a table, but was not read. If it is part of the model, "
        f"give it its table's name ({', '.join(columns.TABLE_NAMES)}) or name it in the project."
    )
    return Note("warning", text, priority=Priority.GRAVE)


def unread_sheet_note(grid: Grid, frame: Frame) -> Note:
    """A warning for a sheet that may be a table of this frame, and a quiet note for any other."""
    if _has_a_model_word(grid.name) or _may_belong_to(frame, grid):
        return unread_warning([grid.place.replace('"', "'")])
    advice = "It is not one of the tables."
    return unused_notes([Unused(grid.file, "sheet", grid.name, Effect.HARMLESS, advice)])[0]


def _holds_a_table(path: Path, frame: Frame, is_own_folder: bool) -> bool:
    if not is_own_folder and path.stat().st_size > _LARGEST_STRANGER:
        return False
    try:
        grids = read_grids(path)
    except InputError:
        return is_own_folder and path.suffix.lower() != ".txt"  # a spreadsheet that we cannot open
    if is_own_folder:
        return any(_may_belong_to(frame, grid) for grid in grids)
    is_another_model = any(plain_name(grid.name) in columns.TABLE_NAMES["nodes"] for grid in grids)
    return not is_another_model and any(_names_parts_of(frame, grid) for grid in grids)


def note_unread_files(frame: Frame, model: Path) -> Frame:
    """The frame, with a warning of the likely tables beside its model that are not its inputs.

    In a folder of tables, any unread table counts. A model that is one file may lie among unrelated
    files. There a table counts only if it is named like a model's table, or names the model's
    parts.
    """
    inputs = {path.resolve() for path in frame.inputs}
    folder = model if model.is_dir() else model.parent
    is_own_folder = model.is_dir() or model.suffix.lower() in (".csv", ".tsv", ".txt")
    unread = []
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() not in _SUFFIXES or path.name.startswith((".", "~")):
            continue
        if not path.is_file() or path.resolve() in inputs or is_own_output(path):
            continue
        if frame.source is not None:  # a commercial model lacks nothing but its dampers
            is_likely = plain_name(path.stem) in columns.TABLE_NAMES["dampers"]
        else:
            is_likely = _has_a_model_word(path.stem) or _holds_a_table(path, frame, is_own_folder)
        if is_likely:
            unread.append(path.name)
    return frame.noting(unread_warning(unread)) if unread else frame
