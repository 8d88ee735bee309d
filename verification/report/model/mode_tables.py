"""The modes as tables."""

from __future__ import annotations

from interop.display import Display
from interop.tables.writer import Cell
from verification.analysis.modal import MASS_AXES, Modes
from verification.table import Column, Table, TableCells

_MODES = Table(
    Column("mode"),
    Column("period", kind="time"),
    *(Column(f"mass_ratio_{axis}") for axis in MASS_AXES),
)
_SHAPES = Table(*map(Column, ("mode", "direction", "storey", "storey_name", "shape")))


def mode_rows(modes: Modes, display: Display) -> list[list[Cell]]:
    """The header and the rows of modes.csv."""
    rows = (
        {"mode": mode + 1, "period": period}
        | {
            f"mass_ratio_{axis}": round(ratios[mode], 9)
            for axis, ratios in modes.mass_ratios.items()
        }
        for mode, period in enumerate(modes.periods)
    )
    return _MODES.cells(rows, display)


def modal_tables(modes: Modes, display: Display) -> TableCells:
    """The periods and mass ratios, and each mode's shape at the floors' centres of mass."""
    names = modes.structure.storey_names
    shapes = (
        (mode + 1, direction, storey + 1, names[storey], value)
        for direction, by_mode in modes.to_dict()["shapes"].items()
        for mode, shape in enumerate(by_mode)
        for storey, value in enumerate(shape)
    )
    return {"modes": mode_rows(modes, display), "shapes": _SHAPES.cells(shapes, display)}
