"""A design spectrum from a table of periods and ordinates."""

from __future__ import annotations

from pathlib import Path

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.spectra import TableSpectrum
from interop.tables import columns
from interop.tables.grids import read_grids
from interop.tables.table import Table
from interop.units import DeclaredUnits


def read_spectrum(path: Path) -> TableSpectrum:
    """The spectrum in a CSV or Excel table."""
    table = Table(read_grids(path)[0], columns.SPECTRUM, DeclaredUnits())
    problems: list[str] = []
    points = sorted(table.convert(lambda row: (row.number("period"), row.positive("Sa")), problems))
    raise_problems(problems)
    try:
        periods = tuple(point[0] for point in points)
        ordinates = tuple(point[1] for point in points)
        return TableSpectrum(periods, ordinates, name=f"table {path.name}")
    except InputError as error:
        raise error.within(table.place) from None
