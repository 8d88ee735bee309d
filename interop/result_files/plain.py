"""Results of any program, as a plain CSV."""

from __future__ import annotations

import re

from fivestep_core.errors import InputError, raise_problems
from interop.result_files.values import QUANTITIES, Key, Results
from interop.tables.grids import Grid
from interop.tables.table import Column, Row, Table
from interop.units import DeclaredUnits, to_si

_PLAIN_COLUMNS = (
    Column("quantity", required=True),
    Column("case"),
    Column("object", synonyms=("joint", "node", "mode", "label")),
    Column("component"),
    Column("value", "number", required=True),
    Column("unit", synonyms=("units",)),
)


def _read_plain_row(row: Row, results: Results) -> None:
    quantity = row.text("quantity").lower().replace(" ", "_").replace("story", "storey")
    component = row.text("component").lower()
    value = row.number("value")
    if quantity in ("period", "mass_ratio"):
        if not re.fullmatch(r"[0-9]{1,6}", row.label("object")):
            raise InputError("object must be the number of the mode.")
        mode = results.mode(int(row.label("object")))
        if quantity == "period":
            mode.period = value * to_si(row.text("unit") or "s", "time")
        elif component in ("x", "y", "z", "rz"):
            mode.mass_ratios[component] = value / (100 if row.text("unit") == "%" else 1)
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
        key = Key(
            row.label("case"),
            quantity,
            "" if quantity == "base_reaction" else row.label("object"),
            component,
        )
        if (kind := QUANTITIES[quantity][component]) != "drift ratio":
            results.add(key, value * to_si(row.label("unit"), kind))
        else:
            results.add(key, value / (100 if row.text("unit") == "%" else 1))


def read_plain(grid: Grid, results: Results) -> None:
    """Add the rows of a plain table of results to `results`."""
    problems: list[str] = []
    Table(grid, _PLAIN_COLUMNS, DeclaredUnits()).convert(
        lambda row: _read_plain_row(row, results), problems
    )
    raise_problems(problems)
