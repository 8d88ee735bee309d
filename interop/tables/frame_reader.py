"""A frame from a folder of CSV tables, or from one workbook with a sheet for each."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from fivestep_core.errors import InputError, listed, raise_problems
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import (
    ALL_DOFS,
    PLANE_XZ,
    PLANE_YZ,
    TOLERANCE,
    Floor,
    Frame,
    Member,
    Node,
    Section,
    Spring,
    Vector,
)
from fivestep_core.ledger import Note, Priority
from interop import limits
from interop.steel_shapes import rolled_section
from interop.tables import columns, rows
from interop.tables.grids import Grid, least_row_count, read_grids
from interop.tables.hinge_reader import HingeRows, gravity_load
from interop.tables.isolator_rows import isolator
from interop.tables.labels import Labels
from interop.tables.sections import given_section, read_section
from interop.tables.sheets import other_sheet_notes, own_sheet, table_role
from interop.tables.spring_curves import SpringCurves
from interop.tables.strengths import with_loss_columns_named
from interop.tables.table import Column, Row, Table, has_required_columns, plain_name
from interop.tables.unread import is_like_a_table, unread_sheet_note
from interop.tables.words import parse_support
from interop.units import DeclaredUnits
from interop.unused import Effect, Unused, unused_notes

_Item = TypeVar("_Item")
REQUIRED_TABLES = ("nodes", "members")
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def table_files(folder: Path) -> list[Path]:
    """The files in a folder that are named as our tables."""
    files = sorted(path for path in folder.iterdir() if path.suffix.lower() in _TABLE_SUFFIXES)
    return [
        path for path in files if table_role(path.stem) and not path.name.startswith((".", "~"))
    ]


def _emptiness(table: Table) -> list[Note]:
    text = f"{table.place} has a header and no rows, so it adds nothing to the model."
    return [Note("warning", text, priority=Priority.GRAVE)] if table.is_empty else []


def read_folder(folder: Path, units: DeclaredUnits) -> Frame:
    """The frame in a folder of tables."""
    files, grids, notes, spare = table_files(folder), [], [], []
    roles = [table_role(path.stem) or "" for path in files]
    for path, role in zip(files, roles, strict=True):
        if role == "nodes":
            limits.within_limit(path, "nodes", least_row_count(path), limits.NODES)
        sheets = read_grids(path)
        grid = own_sheet(sheets, layout_of(role), role)
        spare += [sheet for sheet in sheets if sheet is not grid and sheet.rows]
        if roles.count(role) > 1 and path.suffix.lower() == ".txt" and not is_like_a_table(grid):
            notes.append(Note("warning", f"{path.name} is not a table, and was not read."))
        else:
            grids.append(replace(grid, name=path.stem))
    frame = frame_from_grids(grids, folder, units)
    notes += [unread_sheet_note(sheet, frame) for sheet in spare]
    return frame.noting(*notes).reading(*files)


def layout_of(role: str) -> Sequence[Column]:
    """The columns of one of a frame's tables, such as "nodes"."""
    layout: Sequence[Column] = getattr(columns, role.upper())
    return layout


def _table(grid: Grid, role: str, units: DeclaredUnits) -> Table:
    named = with_loss_columns_named(grid) if role == "sections" else grid
    return Table(named, layout_of(role), units)


def _not_that_table(grid: Grid, role: str) -> Note:
    required = [column.name for column in layout_of(role) if column.required]
    text = f"{grid.place} was not read: a table of {role} needs a column {listed(required)}."
    # Without its isolators a building is loose, and this is then named as a likely cause.
    return Note("warning", text, "connectivity" if role == "isolators" else "", Priority.GRAVE)


def _one_table(
    path: Path, role: str, units: DeclaredUnits, make: Callable[[Row, Labels], _Item]
) -> tuple[list[_Item], list[Note]]:
    grids = read_grids(path)
    grid = own_sheet(grids, layout_of(role), role)
    table = _table(grid, role, units)
    labels = Labels(role[:-1], grid.place)
    items, notes = table.read(lambda row: make(row, labels))
    return items, notes + _emptiness(table) + other_sheet_notes(grids, grid, layout_of(role))


def read_dampers(path: Path, frame: Frame, units: DeclaredUnits) -> Frame:
    """Any frame, with the dampers of one table added. They replace its own of the same label."""
    nodes = Labels("node", frame.name, frame.node)
    dampers, notes = _one_table(
        path, "dampers", units, lambda row, own: rows.damper(row, own, nodes)
    )
    merged = {damper.label: damper for damper in (*frame.dampers, *dampers)}
    return replace(frame, dampers=tuple(merged.values())).noting(*notes).reading(path)


def read_sections(
    path: Path, units: DeclaredUnits, plane: bool
) -> tuple[list[Section], list[Note]]:
    """A sections table on its own, as for a drawing. A `plane` frame needs fewer columns."""
    remarks: list[Note] = []
    sections, notes = _one_table(
        path,
        "sections",
        units,
        lambda row, own: read_section(row, own.define_in(row), plane, remarks),
    )
    return sections, notes + remarks


def read_given_sections(path: Path, units: DeclaredUnits) -> tuple[list[GivenSection], list[Note]]:
    """A table of sections that replace a commercial model's own."""
    return _one_table(
        path, "sections", units, lambda row, own: given_section(row, own.define_in(row))
    )


def unused_section_notes(place: str, spare: Iterable[str], used: Iterable[str]) -> list[Note]:
    """Notes on the `spare` sections of a table. One that is spelt almost as a used one warns."""
    alike = {plain_name(label): label for label in used}
    unused = []
    for label in spare:
        twin = alike.get(plain_name(label)) if not re.search(r"\d[.,/]\d", label) else None
        advice = f'The members have "{twin}", which is another.' if twin else "No member has it."
        effect = Effect.UNKNOWN if twin else Effect.HARMLESS
        unused.append(Unused(place, "section", label, effect, advice))
    return unused_notes(unused)


def read_floors(path: Path, units: DeclaredUnits) -> tuple[list[Floor], list[Note]]:
    """A floors table on its own, as for a drawing."""
    return _one_table(path, "floors", units, rows.floor)


class _Reader:
    def __init__(self, grids: Sequence[Grid], source: Path, units: DeclaredUnits) -> None:
        self.problems: list[str] = []
        self.notes: list[Note] = []
        self.tables: dict[str, Table] = {}
        self.spare_sheets: list[Grid] = []
        self.sections: dict[str, Section] = {}
        self.used_sections: set[str] = set()
        self.gravity: list[tuple[str, Vector]] = []
        self.on_floor: dict[str, list[str]] = defaultdict(list)
        found = self._by_role(grids, source)
        limits.within_limit(source, "nodes", len(found["nodes"].rows), limits.NODES)
        for role, grid in found.items():
            try:
                self.tables[role] = _table(grid, role, units)
                if role not in REQUIRED_TABLES:  # a model of shells has an empty members table
                    self.notes += _emptiness(self.tables[role])
            except InputError as error:
                self.problems += error.problems
        raise_problems(self.problems)
        self.has_y = self.tables["nodes"].is_used("y")
        self.labels = {role: Labels(role[:-1], grid.place) for role, grid in found.items()}
        self.labels.setdefault("sections", Labels("section", "a sections table (there is none)"))

    def _by_role(self, grids: Sequence[Grid], source: Path) -> dict[str, Grid]:
        found: dict[str, Grid] = {}
        for grid in grids:
            if (role := table_role(grid.name)) is None:
                if grid.rows:
                    self.spare_sheets.append(grid)
            elif role in columns.LENIENT_TABLES and not has_required_columns(grid, layout_of(role)):
                self.notes.append(_not_that_table(grid, role))
            elif not grid.rows and role not in REQUIRED_TABLES:
                text = f"{grid.place} is empty, so it adds nothing to the model."
                self.notes.append(Note("warning", text, priority=Priority.GRAVE))
            elif found.setdefault(role, grid) is not grid:
                rivals = listed((found[role].place, grid.place))
                raise InputError(f"{source}: {rivals} are both the {role} table; keep one.")
        if missing := [role for role in REQUIRED_TABLES if role not in found]:
            raise InputError(
                f"{source}: there is no table {listed(missing)} (a .csv file or sheet)."
            )
        return found

    def read(self, role: str, make: Callable[[Row, Labels], _Item]) -> tuple[_Item, ...]:
        if role not in self.tables:
            return ()
        return tuple(
            self.tables[role].convert(lambda row: make(row, self.labels[role]), self.problems)
        )

    def node(self, row: Row, own: Labels) -> Node:
        node = rows.node(row, own, self.has_y)
        if load := row.optional("p_delta_load"):
            self.gravity.append((node.label, (0.0, 0.0, -load)))
        if row.text("on_floor"):
            floors = self.labels.get("floors") or Labels("floor", "a floors table")
            self.on_floor[floors.find(row.label("on_floor"))].append(node.label)
        return node

    def section(self, row: Row, own: Labels, plane: bool) -> None:
        label = own.define_in(row)
        self.sections[label] = read_section(row, label, plane, self.notes)

    def _named_section(self, name: str) -> Section | None:
        """The section with this name: from the sections table, or else from a catalogue."""
        if name not in self.sections:
            try:
                name = self.labels["sections"].find(name)
            except InputError:
                if (rolled := rolled_section(name, self.notes)) is None:
                    raise
                self.sections[name] = rolled
        self.used_sections.add(name)
        return self.sections.get(name)

    def springs(self, nodes: Sequence[Node]) -> tuple[Spring, ...]:
        """The springs of the springs table, with their curves, and then the isolators."""
        known, curves = self.labels["nodes"], SpringCurves()
        by_label = {node.label: node for node in nodes}
        self.read("spring_curves", lambda row, _: curves.add_point(row))
        springs = self.read("springs", lambda row, _: rows.spring(row, known, curves))
        if "spring_curves" in self.tables:
            self.notes += unused_notes(curves.unused(self.tables["spring_curves"].place))
        isolators = self.read("isolators", lambda row, own: isolator(row, own, known, by_label))
        return (*springs, *filter(None, isolators))

    def unused(self) -> list[Note]:
        """The ledger's entries on the unused input of all the tables.

        Call it after reading them.
        """
        notes = [note for table in self.tables.values() for note in table.notes()]
        if "sections" in self.tables:
            spare = [label for label in self.sections if label not in self.used_sections]
            notes += unused_section_notes(self.tables["sections"].place, spare, self.used_sections)
        return notes

    def member(self, row: Row, own: Labels, plane: bool) -> Member | None:
        ends = (own.define_in(row), *rows.ends(row, self.labels["nodes"]))
        names = [
            row.label(name)
            for name in ("section", "section_at_j")
            if name == "section" or row.text(name)
        ]
        found = [self._named_section(name) for name in names]
        if None in found:
            return None  # its own row has been reported
        member = rows.member(row, ends, *filter(None, found))
        if plane and abs(math.sin(member.angle)) > 1e-9 and not member.section.i22:
            raise InputError(
                f'the member is turned, so section "{member.section.label}" needs I22.'
            )
        return member


def active_freedoms(
    nodes: Sequence[Node], floors: Sequence[Floor], has_y: bool
) -> tuple[frozenset[str], list[Note]]:
    """The frame's active degrees of freedom, and any notes on them.

    A frame whose nodes and floor masses share one vertical plane moves only in that plane.
    """

    def flat(values: list[float | None]) -> bool:
        known = [value for value in values if value is not None]
        return max(known, default=0.0) - min(known, default=0.0) < TOLERANCE

    flat_x = flat([*(node.x for node in nodes), *(floor.x for floor in floors)])
    flat_y = flat([*(node.y for node in nodes), *(floor.y for floor in floors)])
    if flat_y and not (flat_x and has_y):
        return PLANE_XZ, [
            Note("assumed", "The frame is plane, in XZ: it moves in that plane only.")
        ]
    if flat_x and not flat_y:
        return PLANE_YZ, [
            Note("assumed", "The frame is plane, in YZ: it moves in that plane only.")
        ]
    return ALL_DOFS, []


def slab_defaults(floors: Sequence[Floor], twists: bool) -> list[Note]:
    """A note on the floors whose centre of mass or inertia is assumed, if any is."""
    vague = [
        floor.label
        for floor in floors
        if floor.mass and twists and None in (floor.x, floor.y, floor.inertia)
    ]
    text = (
        f"floor {listed(vague)}: a centre of mass or inertia that is not given is that of a "
        "uniform slab over the convex outline of the floor's nodes."
    )
    return [Note("assumed", text)] if vague else []


def frame_from_grids(grids: Sequence[Grid], source: Path, units: DeclaredUnits) -> Frame:
    """The frame in these tables. One `InputError` lists the faults of all of them."""
    reader = _Reader(grids, source, units)
    known = reader.labels["nodes"]
    floors = reader.read("floors", rows.floor)
    nodes = reader.read("nodes", reader.node)
    floors = tuple(replace(floor, nodes=tuple(reader.on_floor[floor.label])) for floor in floors)
    active, notes = active_freedoms(nodes, floors, reader.has_y)
    if stated := reader.read("freedoms", lambda row, _: parse_support(row.text("active"))):
        active, notes = frozenset[str]().union(*stated), []
    plane = active == PLANE_XZ
    reader.read("sections", lambda row, own: reader.section(row, own, plane))
    frame = Frame(
        nodes,
        tuple(
            filter(None, reader.read("members", lambda row, own: reader.member(row, own, plane)))
        ),
        floors,
        reader.read("dampers", lambda row, own: rows.damper(row, own, known)),
        active,
        springs=reader.springs(nodes),
        shells=reader.read("shells", lambda row, own: rows.shell(row, own, known)),
        gravity=tuple(reader.gravity),
        name=source.resolve().name,
    )
    raise_problems(reader.problems)
    members = reader.labels["members"]
    if "hinges" in reader.tables:
        hinges = HingeRows(frame, members)
        reader.read("backbones", lambda row, _: hinges.add_point(row))
        reader.read("fibres", lambda row, _: hinges.add_fibre(row))
        raise_problems(reader.problems)
        hinges.join_spellings()
        reader.read("hinges", lambda row, _: hinges.add_hinge(row))
        frame = hinges.frame()
        if "backbones" in reader.tables:
            notes += hinges.notes(reader.tables["backbones"].place)
        if "fibres" in reader.tables:
            notes += hinges.surface_notes(reader.tables["fibres"].place)
    else:
        for name in filter(reader.tables.__contains__, ("backbones", "fibres")):
            advice = f"There is no hinges table to put its {name} in the frame."
            notes += unused_notes([Unused(reader.tables[name].place, "table", name, advice=advice)])
    loads = reader.read("gravity_loads", lambda row, _: gravity_load(row, known, members))
    raise_problems(reader.problems)
    frame = replace(frame, gravity_loads=loads)
    notes += [*reader.unused(), *(unread_sheet_note(grid, frame) for grid in reader.spare_sheets)]
    return frame.noting(*notes, *reader.notes, *slab_defaults(floors, active == ALL_DOFS))
