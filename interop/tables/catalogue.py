"""A manufacturer's sizes."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from fivestep_core.constants import ALPHA_RANGE
from fivestep_core.errors import InputError, raise_problems
from interop.tables.grids import read_grids
from interop.tables.table import Column, Row, Table
from interop.units import DeclaredUnits

_COLUMNS = (
    Column("size", synonyms=("name", "model", "type")),
    Column("c", "coefficient", required=True),
    Column("alpha", "number", ("α", "exponent"), required=True),
    Column("k", "stiffness"),
    Column("force", "force", ("capacity",)),
    Column("stroke", "length"),
    Column("price", "number", ("cost",)),
)


class Device(NamedTuple):
    """One size on offer: its law in SI units and, if known, its capacities in N and m.

    Its price is in whatever currency the catalogue uses throughout.
    """

    c: float
    alpha: float
    k: float | None
    force: float | None
    stroke: float | None
    name: str = ""
    price: float | None = None


def _device(row: Row) -> Device:
    alpha = row.number("alpha")
    if (
        not ALPHA_RANGE[0] <= alpha <= ALPHA_RANGE[1]
        or not (c := row.optional("c", alpha) or 0.0) > 0
    ):
        raise InputError("c must be above zero, and alpha between 0.1 and 2.")
    capacities = row.size("force"), row.size("stroke")
    return Device(c, alpha, row.size("k"), *capacities, row.text("size"), row.size("price"))


def read_catalogue(path: Path) -> list[Device]:
    """The sizes in a CSV or Excel table."""
    problems: list[str] = []
    devices = Table(read_grids(path)[0], _COLUMNS, DeclaredUnits()).convert(_device, problems)
    raise_problems(problems)
    if not devices:
        raise InputError(f"{path.name}: lists no sizes under its header.")
    return devices
