"""A manufacturer's sizes."""

from __future__ import annotations

import math
from pathlib import Path
from typing import NamedTuple

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.ledger import Note
from interop.tables.grids import Grid, read_grids
from interop.tables.prices import Price, currencies_of, parse_price
from interop.tables.sheets import other_sheet_notes, own_sheet
from interop.tables.table import Column, Row, Table
from interop.units import DeclaredUnits
from interop.unused import Unused, unused_notes


def _makers_names(*nouns: str) -> tuple[str, ...]:
    """What makers call a capacity: "rated force", "force capacity", "Fmax" and the like."""
    before = ("rated", "max", "maximum", "nominal", "design", "allowable")
    after = ("capacity", "rating", "rated", "max", "limit")
    return tuple(
        name
        for noun in nouns
        for name in (*(f"{word}_{noun}" for word in before), *(f"{noun}_{word}" for word in after))
    )


# A maker's name for a column is a column of its own, which serves where ours is empty.
_COLUMNS = (
    Column("size", synonyms=("name", "model", "type"), lenient=True),
    Column("c", "coefficient", required=True),
    Column("alpha", "number", ("α", "exponent"), required=True),
    Column("k", "stiffness"),
    Column("stiffness", "stiffness", ("axial_stiffness", "kd"), lenient=True),
    Column("force", "force", ("capacity",), both_ways=True),
    Column(
        "rated_force",
        "force",
        (*_makers_names("force", "load", "F"), "rated_capacity", "damping_force"),
        lenient=True,
        both_ways=True,
    ),
    Column("stroke", "length", both_ways=True),
    Column(
        "rated_stroke",
        "length",
        (*_makers_names("stroke", "displacement"), "smax", "dmax"),
        lenient=True,
        both_ways=True,
    ),
    Column("price", "price", ("cost", "unit_price", "unit_cost", "list_price"), lenient=True),
    Column("relief_force", "force", ("relief_load",), lenient=True),
    Column("relief_ratio", "number", lenient=True),
)


class Device(NamedTuple):
    """One size on offer: its law in SI units and, if known, its capacities in N and m.

    Its price is in whatever currency the catalogue uses throughout. An oil damper has a
    `relief_force` and a `relief_ratio`.
    """

    c: float
    alpha: float
    k: float | None
    force: float | None
    stroke: float | None
    name: str = ""
    price: float | None = None
    relief_force: float | None = None
    relief_ratio: float | None = None

    def law(self, k: float = math.inf) -> DamperLaw:
        """Its force law, in series with a spring of this stiffness, in N/m."""
        if self.relief_force is None or self.relief_ratio is None:
            return ViscousLaw(self.c, self.alpha, k)
        return OilLaw(self.c, k, self.relief_force, self.relief_ratio)

    def is_of_kind(self, law: DamperLaw) -> bool:
        """Whether it has this law's exponent, and a relief valve just if the law has."""
        return self.law().kind == law.kind and math.isclose(self.alpha, law.alpha)

    def has_law(self, law: DamperLaw) -> bool:
        """Whether its dashpot is that of this law, whatever the spring."""
        pairs = zip(self.law(law.k), law, strict=True)
        return self.is_of_kind(law) and all(math.isclose(*pair, rel_tol=1e-6) for pair in pairs)


class Catalogue(NamedTuple):
    """The sizes on offer, and the ledger's entries on what was not used."""

    devices: list[Device]
    notes: list[Note]


def _either(row: Row, ours: str, makers: str) -> float | None:
    if not row.has(ours):
        return row.size(makers)
    row.leave([makers], f'The column "{ours}" is used in its place.')
    return row.size(ours)


def _relief(row: Row, alpha: float) -> tuple[float | None, float | None]:
    force, ratio = row.size("relief_force"), row.size("relief_ratio")
    if force and ratio and ratio <= 1 and alpha == 1:
        return force, ratio
    advice = (
        "An oil damper needs alpha 1, a relief_force, and a relief_ratio above 0 and up to 1. This "
        "size is taken to have no relief valve."
    )
    row.leave(["relief_force", "relief_ratio"], advice)
    return None, None


def _priced_device(row: Row, table: Table) -> tuple[Device, Price | None]:
    alpha = row.number("alpha")
    if (
        not ALPHA_RANGE[0] <= alpha <= ALPHA_RANGE[1]
        or not (c := row.optional("c", alpha) or 0.0) > 0
    ):
        raise InputError("c must be above zero, and alpha between 0.1 and 2.")
    capacities = _either(row, "force", "rated_force"), _either(row, "stroke", "rated_stroke")
    unit, marks = table.unit("price"), table.marks("price")
    price = row.parsed("price", lambda text: parse_price(text, unit, marks))
    stiffness = _either(row, "k", "stiffness")
    name, amount = row.text("size"), price and price.amount
    return Device(c, alpha, stiffness, *capacities, name, amount, *_relief(row, alpha)), price


def catalogue_sheet(grids: list[Grid]) -> Grid:
    """The one of a file's sheets that holds the catalogue."""
    return own_sheet(grids, _COLUMNS, "catalog")


def read_catalogue(path: Path) -> Catalogue:
    """The sizes in a CSV table, or on whichever sheet of a workbook has them."""
    grids = read_grids(path)
    grid = catalogue_sheet(grids)
    table = Table(grid, _COLUMNS, DeclaredUnits())
    rows, notes = table.read(lambda row: _priced_device(row, table))
    if not rows:
        raise InputError(f"{path.name}: lists no sizes under its header.")
    devices = [device for device, _ in rows]
    if len(currencies := currencies_of(price for _, price in rows if price)) > 1:
        devices = [device._replace(price=None) for device in devices]
        advice = f"Its prices are in {listed(currencies)}. Give them all in one currency."
        notes += unused_notes([Unused(grid.place, "column", "price", advice=advice)])
    return Catalogue(devices, notes + other_sheet_notes(grids, grid, _COLUMNS))
