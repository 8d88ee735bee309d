"""Reads CSI's tables from .s2k text, and from Excel and CSV exports."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path

from fivestep_core.errors import InputError
from fivestep_core.ledger import Note, Priority
from interop.csi.tables import CsiRow, Tables
from interop.files import decode, read_bytes
from interop.tables.grids import Grid, is_workbook, read_grids
from interop.tables.merged import rows_under_header
from interop.tables.table import plain_name
from interop.units import is_unit
from interop.unused import Unused

_TITLE = re.compile(r'\s*TABLE:\s*"?(.*?)"?\s*', re.IGNORECASE)
_PAIR = re.compile(r'(?<!\S)([^\s="]+) ?=(?:"([^"]*)"| "([^"]*)"|(\S*))|(\S+)')
_COMMENT_MARKS = (";", "$", "#")
_ADDING_UP = re.compile(r"load|mass|spring|hingeassign")
_UNIT_WORDS = {"text", "unitless", "yes/no", "degrees", "radians", "sec", "cyc/sec", "%"}


def add_text(tables: Tables, content: str, name: str) -> None:
    """Add the tables in .s2k text. `name` is the file's, for messages."""
    title, ended = None, False
    for lines, line in _joined_lines(content):
        place = f"{name}, line {lines.start + 1}"
        if ":" in line and (heading := _TITLE.fullmatch(line[:300].rstrip(";,\t "))):
            title = " ".join(heading[1].split())
            tables.start(title)
            tables.title_lines[plain_name(title)] = lines.start
            if ended:
                text = (
                    f'{place}: the table "{title}" stands after END TABLE DATA. It is read here, '
                    "but SAP2000 may stop there. Move it up, or delete it."
                )
                tables.notes.append(Note("warning", text, priority=Priority.SERIOUS))
        elif line.strip().upper().startswith("END TABLE DATA"):
            title, ended = None, True
        elif line.strip() and not line.lstrip().startswith(_COMMENT_MARKS):
            if title is not None:
                _add_line(tables, title, place, line).lines = lines
            elif ended or (lines.start and "=" in line):  # a file starts with free text
                advice = "A row must stand under a TABLE line, and before END TABLE DATA."
                tables.unused.append(Unused(name, "line", str(lines.start + 1), advice=advice))
    if not ended:
        text = f"{name} has no END TABLE DATA line. It may be cut short, with tables missing."
        tables.notes.append(Note("warning", text))


def _add_line(tables: Tables, title: str, place: str, line: str) -> CsiRow:
    parts = _PAIR.findall(line)
    if not (pairs := [(key, one or two or three) for key, one, two, three, _ in parts if key]):
        raise InputError(f'{place}: "{line.strip()[:40]}" is not a row of Name=value pairs.')
    row = tables.add(title, place, pairs)
    if len(pairs) < len(parts):
        before_comment = " ".join(stray for *_, stray in parts).partition(";")[0]
        row.loose = [*row.loose, *(("", text) for text in before_comment.split())]
    return row


def add_grid(tables: Tables, grid: Grid) -> None:
    """Add the tables of one sheet. They may be anywhere on it, under or beside each other."""
    marks = [
        (at, column, found[1])
        for at, (_, cells) in enumerate(grid.rows)
        for column, cell in enumerate(cells)
        if cell[:6].upper() == "TABLE:" and (found := _TITLE.fullmatch(cell[:300]))
    ]
    for at, column, title in marks or [(-1, 0, grid.name)]:
        stop = min((row for row, c, _ in marks if row > at and c <= column), default=len(grid.rows))
        right = min((c for row, c, _ in marks if row == at and c > column), default=None)
        rows = [*grid.rows[at + 1 : at + 2], *rows_under_header(grid.rows, grid.merged, at + 1)]
        block = [(line, cells[column:right]) for line, cells in rows[: max(stop - at - 1, 0)]]
        block = [(line, cells) for line, cells in block if any(cells)]
        if block:
            _add_block(tables, " ".join(title.split()), grid.place, block[0][1], block[1:])


def _add_block(
    tables: Tables, title: str, place: str, header: list[str], body: list[tuple[int, list[str]]]
) -> None:
    tables.start(title)
    units: dict[str, str] = {}
    first = [cell for cell in body[0][1] if cell] if body else []
    known = [
        cell.lower() in _UNIT_WORDS or (len(cell) < 30 and is_unit(cell.removeprefix("1/")))
        for cell in first
    ]
    if (
        first
        and 2 * sum(known) > len(first)
        and not any(re.fullmatch(r"[-\d.,eE+]+", c) for c in first)
    ):
        units = dict(zip(map(plain_name, header), body.pop(0)[1], strict=False))
    for line, cells in body:
        pairs = [(name, cell) for name, cell in zip(header, cells, strict=False) if name and cell]
        row = tables.add(title, f"{place}, row {line}", pairs)
        row.units = units
        unheaded = (("", cell) for name, cell in zip_longest(header, cells) if cell and not name)
        row.loose = [*row.loose, *unheaded]


def _joined_lines(content: str) -> Iterator[tuple[range, str]]:
    parts: list[str] = []
    for number, line in enumerate([*content.split("\n"), ""]):
        if parts and line.lstrip().upper().startswith(("TABLE:", "END TABLE DATA")):
            yield range(number - len(parts), number), " ".join(parts)  # the row never went on
            parts = []
        parts.append(line.rstrip())
        if parts[-1].endswith((" _", "\t_")):
            parts[-1] = parts[-1][:-1]
        else:
            yield range(number + 1 - len(parts), number + 1), " ".join(parts)
            parts = []


def is_table_text(content: str) -> bool:
    """Whether this is .s2k text, and not a CSV export, whose tables start in the same way."""
    found = re.search(
        r"(?im)^[ \t]*TABLE:.*\n(?:[ \t]*(?:;.*)?\n)*[ \t]*(\w+ ?=|TABLE:|END TABLE)", content
    )
    return found is not None


def is_table_export(grids: Iterable[Grid]) -> bool:
    """Whether these sheets or files are tables exported from SAP2000 or ETABS."""
    return any(
        plain_name(grid.name) == "jointcoordinates"
        or any(cell[:6].upper() == "TABLE:" for _, cells in grid.rows[:50] for cell in cells)
        for grid in grids
    )


def export_files(folder: Path) -> list[Path]:
    """The CSV and Excel files in a folder, without hidden and lock files."""
    files = (path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "~")))
    return [path for path in files if path.suffix.lower() in (".csv", ".xlsx") and path.is_file()]


def _repeated_loads(tables: Tables) -> Iterator[Note]:
    """Notes on the tables that are given twice.

    Loads, masses and springs add up, so a table that is given twice doubles them.
    """
    for title in filter(_ADDING_UP.search, tables.repeated):
        rows = tables.by_title[title]
        if len({tuple(row.cells.items()) for row in rows}) < len(rows):
            text = (
                f'{tables.name}: the table "{rows[0].title}" is given more than once, with equal '
                "rows. They are added up. If you did not intend that, delete one copy."
            )
            yield Note("warning", text, priority=Priority.SERIOUS)


def read_tables(path: Path) -> Tables:
    """Read CSI's tables from one file, or from a folder of exports."""
    tables = Tables(path.name)
    for file in export_files(path) if path.is_dir() else [path]:
        data = read_bytes(file)
        if not is_workbook(data) and is_table_text(content := decode(data, file).content):
            add_text(tables, content, file.name)
        else:
            for grid in read_grids(file):
                add_grid(tables, grid)
    tables.notes += _repeated_loads(tables)
    return tables
