"""Tables as pandas DataFrames, and back. pandas is slow to import, so it loads on first use."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from interop.tables.frame_reader import frame_from_grids, layout_of
from interop.tables.frame_writer import frame_tables
from interop.tables.grids import Grid, cell_text
from interop.tables.sheets import table_role
from interop.tables.table import has_required_columns
from interop.tables.writer import Cell, Rows, csv_bytes, workbook_bytes
from interop.units import DeclaredUnits

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frames(tables: Mapping[str, Iterable[Sequence[Cell]]]) -> dict[str, DataFrame]:
    """A DataFrame for each table. The first row of a table is its header."""
    from pandas import DataFrame

    found = {}
    for name, (header, *rows) in tables.items():
        found[name] = DataFrame(rows, columns=list(header))
    return found


def frame_data_frames(frame: Frame) -> dict[str, DataFrame]:
    """The tables that hold a frame, in SI units."""
    return data_frames(frame_tables(frame))


def _rows(table: DataFrame | Rows) -> Rows:
    if isinstance(table, Sequence):
        return table
    cells: Any = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return [list(map(str, table.columns)), *cells]


def csv_files(
    tables: Mapping[str, DataFrame | Rows], folder: Path, digits: int = 6
) -> dict[Path, str | bytes]:
    """The content of a CSV file for each table, with numbers to `digits` significant digits."""
    return {folder / f"{name}.csv": csv_bytes(_rows(rows), digits) for name, rows in tables.items()}


def workbook_of(tables: Mapping[str, DataFrame]) -> bytes:
    """An Excel workbook with a sheet for each table."""
    return workbook_bytes({name: _rows(table) for name, table in tables.items()})


def _grid(name: str, table: object) -> Grid:
    from pandas import DataFrame

    if not isinstance(table, DataFrame):
        raise InputError(f'table "{name}" is a {type(table).__name__}, and not a pandas DataFrame.')
    # An index that is named as a column only repeats that column.
    if levels := [level for level in table.index.names if level and level not in table.columns]:
        table = table.reset_index(level=levels)
    header, *rows = ([cell_text(cell) for cell in row] for row in _rows(table))
    # Rows are numbered by their position, as `iloc` takes them.
    numbered = [(number, row) for number, row in enumerate(rows) if any(row)]
    grid = Grid(name, f'DataFrame "{name}"', [(-1, header), *numbered])
    # An unnamed index of texts holds the labels, if no column does. Numbers may be positions.
    role = table_role(name)
    if role and not levels and all(isinstance(label, str) for label in table.index):
        label_column = layout_of(role)[0]
        if not has_required_columns(grid, [label_column]):
            labelled = [(number, [table.index[number], *row]) for number, row in numbered]
            return replace(grid, rows=[(-1, [label_column.name, *header]), *labelled])
    return grid


def frame_from_data_frames(tables: Mapping[str, DataFrame], name: str) -> Frame:
    """Read as the CSV tables of the same names are."""
    grids = [_grid(key, table) for key, table in tables.items()]
    return replace(frame_from_grids(grids, Path(name), DeclaredUnits()), name=name)
