"""A design as tables."""

from __future__ import annotations

from collections.abc import Mapping

from fivestep_core.sizing.direct import DamperSize
from interop.display import Display
from verification.design.damper_table import (
    DAMPER_LAW,
    DAMPER_PLACES,
    DAMPER_SIZES,
    damper_cells,
    damper_entries,
)
from verification.design.design import Design
from verification.design.methods import METHOD_TITLES
from verification.report.model.mode_tables import mode_rows
from verification.report.page.document import ReportTable
from verification.report.sizing.size_table import size_lines
from verification.table import Table, TableCells

_DAMPERS = Table(
    *DAMPER_PLACES,
    DAMPER_LAW["alpha"],
    DAMPER_LAW["k"]._replace(missing=""),
    *DAMPER_SIZES,
    DAMPER_LAW["c"],
)


def design_tables(design: Design, display: Display) -> TableCells:
    """Steps 1 to 4 for each damper, and the modes."""
    dampers = damper_cells(_DAMPERS, damper_entries(design), display)
    return {"dampers": dampers, "modes": mode_rows(design.modes, display)}


def methods_table(direction: str, sizes: Mapping[str, DamperSize], display: Display) -> ReportTable:
    """The most loaded damper of one direction, by each sizing method."""
    rows = [
        [
            display.heading(title, kind),
            *(display.number(getattr(size, name), kind, 3, size.alpha) for size in sizes.values()),
        ]
        for title, name, kind in size_lines(*sizes.values())
    ]
    header = [f"By each method, along {direction}", *(METHOD_TITLES[name] for name in sizes)]
    return ReportTable(header, rows, "The most loaded damper, for the same damping ratio.")
