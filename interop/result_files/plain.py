"""Results of any program, as a plain CSV."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import warnings_in
from interop.result_files.values import (
    OF_THE_MODEL,
    QUANTITIES,
    SAME_RESULT,
    Key,
    Results,
    key_name,
)
from interop.tables.grids import Grid
from interop.tables.table import Column, Row, Table, has_required_columns
from interop.tables.unread import is_like_a_table
from interop.units import DeclaredUnits, is_unit, to_si
from interop.unused import Effect, Unused, unused_notes

_PLAIN_COLUMNS = (
    Column("quantity", required=True),
    Column("case"),
    Column("object", synonyms=("joint", "node", "mode", "label")),
    Column("component"),
    Column("value", "number", required=True),
    Column("unit", synonyms=("units",)),
)


def _ratio(row: Row, value: float) -> float:
    unit = row.text("unit")
    if unit.lower() in ("", "1", "rad", "ratio", "none", "unitless"):
        return value
    if unit.lower() in ("%", "percent"):
        return value if row.text("value").endswith("%") else value / 100
    if is_unit(f"m*({unit})", "length"):  # such as mm/m
        return value * to_si(unit)
    raise InputError(f'the value is a ratio, so its unit is % or nothing, and not "{unit[:40]}".')


def _read_plain_row(row: Row, results: Results) -> tuple[Key, float]:
    """Add a row to `results`, and return its key with its value."""
    quantity = row.text("quantity").lower().replace(" ", "_").replace("story", "storey")
    quantity = quantity.replace("center", "centre")
    component = row.text("component").lower()
    value = row.number("value")
    if quantity in ("period", "mass_ratio"):
        if not re.fullmatch(r"[0-9]{1,6}", row.label("object")):
            raise InputError("object must be the number of the mode.")
        mode = results.mode(int(row.label("object")))
        key = Key("", quantity, row.label("object"), "" if quantity == "period" else component)
        row.leave(["case"], "The modes belong to no case.", Effect.HARMLESS)
        if quantity == "period":
            row.leave(["component"], "A period has no component.", Effect.HARMLESS)
            mode.period = value = value * to_si(row.text("unit") or "s", "time")
        elif component in ("x", "y", "z", "rz"):
            mode.mass_ratios[component] = value = _ratio(row, value)
        else:
            raise InputError("the component of a mass ratio is x, y, z or rz.")
    elif quantity not in QUANTITIES:
        raise InputError(
            f'quantity "{quantity}" is not one of period, mass_ratio, {", ".join(QUANTITIES)}.'
        )
    elif component not in QUANTITIES[quantity]:
        raise InputError(
            f"the component of {quantity} is one of {', '.join(QUANTITIES[quantity])}."
        )
    else:
        if quantity == "base_reaction":
            row.leave(["object"], "A base reaction is that of the whole building.")
        if quantity in OF_THE_MODEL:
            row.leave(["case"], "Masses and centres belong to no case.", Effect.HARMLESS)
        is_whole = quantity == "base_reaction" or (quantity == "mass" and not row.text("object"))
        case = "" if quantity in OF_THE_MODEL else row.label("case")
        key = Key(case, quantity, "" if is_whole else row.label("object"), component)
        kind = QUANTITIES[quantity][component]
        is_ratio = kind == "drift ratio"
        value = _ratio(row, value) if is_ratio else value * to_si(row.label("unit"), kind)
        results.add(key, value)
    return key, value


def _note_repeats(place: str, rows: Sequence[tuple[Key, float]], results: Results) -> None:
    """Report the results that a table gives with several values.

    A case may list its steps or its extremes, but a mode or a mass has one value.
    """
    first: dict[Key, float] = {}
    repeated = dict.fromkeys(
        key
        for key, value in rows
        if not math.isclose(value, first.setdefault(key, value), rel_tol=SAME_RESULT)
    )
    if names := [key_name(key) for key in repeated if not key.case]:
        results.conflicts.append(f"{place} gives two values for {listed(names, 3)}.")
    if names := [key_name(key) for key in repeated if key.case]:
        results.warnings.append(
            f"{place} gives several values for {listed(names, 3)}. The largest is compared."
        )


def is_plain(grid: Grid) -> bool:
    """Whether a grid is a plain table of results."""
    return has_required_columns(grid, _PLAIN_COLUMNS)


def read_plain(grids: Sequence[Grid], results: Results, is_alone: bool = True) -> None:
    """Add the rows of every sheet that is a plain table of results to `results`.

    `is_alone` says that nothing else was read from the file. At least one sheet must then be a
    plain table.
    """
    tables = list(filter(is_plain, grids)) or grids[: int(is_alone)]
    advice = 'It has no columns "quantity" and "value".'
    notes = unused_notes(
        Unused(grid.file, "sheet", grid.name, advice=advice)
        for grid in grids
        if grid not in tables and is_like_a_table(grid)
    )
    for grid in tables:
        table = Table(grid, _PLAIN_COLUMNS, DeclaredUnits())
        rows, of_table = table.read(lambda row: _read_plain_row(row, results))
        _note_repeats(grid.place, rows, results)
        notes += of_table
    results.warnings += warnings_in(notes)
