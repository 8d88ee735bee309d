"""A manufacturer's sizes."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.viscous import ViscousLaw
from fivestep_core.ledger import Note
from interop.tables.grids import Grid, read_grids
from interop.tables.headers import find_header
from interop.tables.prices import Price, currencies_of, parse_price
from interop.tables.sheets import other_sheet_notes, own_sheet
from interop.tables.table import Column, Row, Table, has_required_columns, plain_name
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
    Column("c", "coefficient"),
    Column("alpha", "number", ("α", "exponent")),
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
# A table is a catalogue if it has the columns of any of these, the first by preference.
_TELLING_COLUMNS = (("c", "alpha"), ("force",), ("rated_force",), ("stroke",), ("rated_stroke",))
_TO_ORDER = {"toorder", "madetoorder", "onrequest", "custom", "any"}  # by `plain_name`
_UNIT_OF_C = re.compile(r"(?<![a-z])s(ec)? ?/ ?(m|mm|cm|in|ft)\b|[(\[/] ?(m|mm|in)/s(ec)?\) ?\^")


class Device(NamedTuple):
    """One damper size on offer: its law in SI units and, if known, its capacities in N and m.

    A size with no `c` is made to order: it has any value for the constants that it leaves open.
    An oil damper has a `relief_force` and a `relief_ratio`. The `price` is that of one device, in
    the `currency`, which is empty if the catalogue names none.
    """

    c: float | None
    alpha: float | None
    k: float | None
    force: float | None
    stroke: float | None
    name: str = ""
    price: float | None = None
    relief_force: float | None = None
    relief_ratio: float | None = None
    currency: str = ""

    @property
    def has_valve(self) -> bool:
        """Whether this size has a relief valve."""
        return bool(self.relief_force or self.relief_ratio)

    def law(self, k: float = math.inf) -> DamperLaw:
        """The force law of a size with a c, in series with a spring of this stiffness, in N/m."""
        if self.c is None or self.alpha is None:
            raise ValueError("a size that is made to order has no law of its own")
        if self.relief_force is None or self.relief_ratio is None:
            return ViscousLaw(self.c, self.alpha, k)
        return OilLaw(self.c, k, self.relief_force, self.relief_ratio)

    def made_for(self, law: DamperLaw) -> DamperLaw:
        """The given law, with each dashpot constant that this size states in place of its own."""
        if self.c is not None:
            return self.law(law.k)
        if not isinstance(law, OilLaw):
            return law
        force, ratio = self.relief_force or law.relief_force, self.relief_ratio or law.relief_ratio
        return law._replace(relief_force=force, relief_ratio=ratio)

    def is_of_kind(self, law: DamperLaw) -> bool:
        """Whether this size can have the law's exponent, and a relief valve if the law has one.

        A size that has a valve does not suit a law without one.
        """
        is_oil = isinstance(law, OilLaw)
        suits_valve = self.has_valve == is_oil or (is_oil and self.c is None)
        return suits_valve and math.isclose(self.alpha or law.alpha, law.alpha)

    def has_law(self, law: DamperLaw) -> bool:
        """Whether this size can be ordered with the dashpot of this law, whatever the spring."""
        pairs = zip(self.made_for(law), law, strict=True)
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


def _unless_to_order(row: Row, name: str, alpha: float = 1.0) -> float | None:
    return None if plain_name(row.text(name)) in _TO_ORDER else row.optional(name, alpha)


def _c_and_alpha(row: Row) -> tuple[float | None, float | None]:
    alpha = _unless_to_order(row, "alpha")
    c = _unless_to_order(row, "c", alpha) if alpha else None
    if alpha is None and row.has("c") and plain_name(row.text("c")) not in _TO_ORDER:
        raise InputError("it has a c but no alpha. Give its alpha, on which the unit of c depends.")
    is_in_range = alpha is None or ALPHA_RANGE[0] <= alpha <= ALPHA_RANGE[1]
    if not is_in_range or (c is not None and c <= 0):
        raise InputError("c must be above zero, and alpha between 0.1 and 2.")
    return c, alpha


def _relief(row: Row, c: float | None, alpha: float | None) -> tuple[float | None, float | None]:
    force, ratio = row.size("relief_force"), row.size("relief_ratio")
    is_enough = all((force, ratio)) if c else any((force, ratio))
    if is_enough and (ratio or 0) <= 1 and alpha in (1, None):
        return force or None, ratio or None
    advice = (
        "An oil damper needs alpha 1, a relief_force, and a relief_ratio above 0 and up to 1. This "
        "size is taken to have no relief valve."
    )
    row.leave(["relief_force", "relief_ratio"], advice)
    return None, None


def _priced_device(row: Row, table: Table) -> tuple[Device, Price | None]:
    c, alpha = _c_and_alpha(row)
    capacities = _either(row, "force", "rated_force"), _either(row, "stroke", "rated_stroke")
    if c is None and (not any(capacities) or 0 in capacities):
        raise InputError(
            "it has no c, so it is made to order, and needs a force or a stroke above zero."
        )
    unit, marks = table.unit("price"), table.marks("price")
    price = row.parsed("price", lambda text: parse_price(text, unit, marks))
    if price is not None and not price.amount:
        row.leave(["price"], "A price of 0 is taken as none.")
        price = None
    stiffness = _either(row, "k", "stiffness")
    name, amount = row.text("size"), price and price.amount
    return Device(c, alpha, stiffness, *capacities, name, amount, *_relief(row, c, alpha)), price


def _sheet_and_columns(grids: list[Grid]) -> tuple[Grid, list[Column]]:
    """The sheet that holds the catalogue, and its columns with the required ones marked."""
    for telling in _TELLING_COLUMNS:
        columns = [replace(column, required=column.name in telling) for column in _COLUMNS]
        if has_required_columns(grid := own_sheet(grids, columns, "catalog"), columns):
            return grid, columns
    raise InputError(
        f'{grid.place}: no header row names the columns of a catalogue. It needs "c" and "alpha" '
        'or, for sizes that are made to order, "force" and "stroke", as in "force [kN]".'
    )


def catalogue_sheet(grids: list[Grid]) -> Grid:
    """The one of a file's sheets that holds the catalogue."""
    return _sheet_and_columns(grids)[0]


def _refuse_unread_c(grid: Grid, columns: list[Column]) -> None:
    """Raise an `InputError` if a column has the unit of c but another name.

    Otherwise the sizes would be taken as made to order.
    """
    line, header = grid.rows[find_header(grid, columns)]
    if unread := next(filter(_UNIT_OF_C.search, header), None):
        raise InputError(
            f'{grid.place_of(line)}: there is no column "c", but "{unread}" has its unit. Rename '
            'it "c", or remove it if c is made to order.'
        )


def _blank_c_notes(grid: Grid, devices: list[Device], blank_rows: list[str]) -> list[Note]:
    """A warning on rows with no c in a catalogue where other sizes have one.

    It may be a mistake.
    """
    if not blank_rows or not any(device.c for device in devices):
        return []
    text = (
        f"{grid.place}: row {listed(blank_rows)} has no c, so that size is taken to be made to "
        'order. Give its c, or write "to order" there.'
    )
    return [Note("warning", text)]


def read_catalogue(path: Path) -> Catalogue:
    """The sizes in a CSV table, or on whichever sheet of a workbook has them."""
    grids = read_grids(path)
    grid, columns = _sheet_and_columns(grids)
    table = Table(grid, columns, DeclaredUnits())
    if not table.unit("c") and not table.is_used("c"):
        _refuse_unread_c(grid, columns)
    rows, notes = table.read(lambda row: (*_priced_device(row, table), row))
    if not rows:
        raise InputError(f"{path.name}: lists no sizes under its header.")
    currencies = currencies_of(price for _, price, _ in rows if price)
    devices = [device for device, _, _ in rows]
    if len(currencies) > 1:
        devices = [device._replace(price=None) for device in devices]
        advice = f"Its prices are in {listed(currencies)}. Give them all in one currency."
        notes += unused_notes([Unused(grid.place, "column", "price", advice=advice)])
    elif currencies:
        devices = [device._replace(currency=currencies[0]) for device in devices]
    notes += _blank_c_notes(grid, devices, [str(row.line) for *_, row in rows if not row.has("c")])
    return Catalogue(devices, notes + other_sheet_notes(grids, grid, columns))
