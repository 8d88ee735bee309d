"""From rows of SI values to the rows of a table, with a header that gives each column's unit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from interop.display import Display
from interop.tables.writer import Cell

Tables = dict[str, Iterable[Sequence[Cell]]]
Columns = Mapping[str, str | None]  # the kind of each column's values; None if they have no unit

# The overall peaks of one history, as fields of `Peaks`.
PEAK_COLUMNS: Columns = {
    "roof_displacement": "displacement",
    "damper_stroke": "displacement",
    "base_shear": "force",
    "frame_shear": "force",
    "damper_force": "force",
    "peak_acceleration": "acceleration",
    "drift_ratio": None,
}


def displayed_rows(
    columns: Columns, rows: Iterable[Sequence[Cell]], display: Display
) -> Iterator[list[Cell]]:
    """The header, and then each row in display units. Texts and empty cells stay as they are."""
    yield [display.header(name, kind) if kind else name for name, kind in columns.items()]
    for row in rows:
        yield [
            cell * display.factor(kind) if kind and isinstance(cell, float | int) else cell
            for cell, kind in zip(row, columns.values(), strict=True)
        ]
