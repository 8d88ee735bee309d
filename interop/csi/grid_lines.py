"""The straight grid lines of ETABS and SAP2000 models. They only give names to column lines."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from fivestep_core.errors import InputError
from fivestep_core.frame.grid_line import GridLine
from interop.csi.tables import CsiRow, Tables

# .e2k text, ETABS's exported tables, and SAP2000's.
_SYSTEMS = ("gridsystem", "coordsystem", "griddefinitionsgeneral", "coordinatesystems")
_LINES = ("grid", "gengrid", "griddefinitionsgridlines", "gridlines")


def _rows(tables: Tables, titles: tuple[str, ...]) -> Iterator[CsiRow]:
    """Copies of these tables' rows, so that a field read only for a grid counts as unused."""
    for title in titles:
        yield from (replace(row, taken=set(), sources=()) for row in tables.by_title.get(title, ()))


def _field(row: CsiRow, *names: str) -> str:
    """The first of a field's plain names that the row has."""
    return next((name for name in names if row.cells.get(name)), names[0])


def _in_own_system(row: CsiRow) -> tuple[complex, complex] | None:
    """A point on a grid line, in m, and its direction, in the grid's system. None for a level."""
    if row.cells.get("x1"):
        start, end = (
            complex(row.number(f"X{n}", length=1), row.number(f"Y{n}", length=1)) for n in "12"
        )
        return None if start == end else (start, (end - start) / abs(end - start))
    across = {"x": 1 + 0j, "y": 1j}.get(row.word(_field(row, "dir", "axisdir", "gridlinetype"))[:1])
    if across is None:
        return None
    return across * row.number(_field(row, "coord", "xryzcoord", "ordinate"), length=1), across * 1j


def _grid_line(row: CsiRow, systems: dict[str, CsiRow]) -> GridLine | None:
    name = row.text(_field(row, "name", "coordsys"), "GLOBAL")
    if (line := _in_own_system(row)) is None:
        return None
    point, heading = line
    if (system := systems.get(name.upper())) is not None:
        is_tilted = any(system.cells.get(key) and system.angle(key) for key in ("aboutx", "abouty"))
        if is_tilted or system.word("Type") == "cylindrical":
            return None
        angle = system.angle(_field(system, "rz", "aboutz"))
        turn = complex(math.cos(angle), math.sin(angle))
        origin = (system.number(_field(system, f"u{axis}", axis), 0.0, length=1) for axis in "xy")
        point, heading = complex(*origin) + turn * point, turn * heading
    elif name.upper() != "GLOBAL":
        return None
    label = row.label(_field(row, "label", "gridid", "id"))
    is_hidden = row.cells.get("visible", "").lower() == "no"
    is_hidden |= row.cells.get("gridhide", "").lower() == "yes"
    return GridLine(label, (point.real, point.imag), (heading.real, heading.imag), name, is_hidden)


def read_grid_lines(tables: Tables) -> tuple[GridLine, ...]:
    """The labelled, straight grid lines of a model, in global axes."""
    systems = {row.text("Name").upper(): row for row in _rows(tables, _SYSTEMS)}
    lines = []
    for row in _rows(tables, _LINES):
        # A faulty line cannot change the results. A bay that names it is refused.
        with suppress(InputError):
            lines.append(_grid_line(row, systems))
    return tuple(filter(None, lines))
