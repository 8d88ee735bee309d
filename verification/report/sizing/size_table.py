"""The outcome of Steps 1 to 4 for one damper. It imports nothing heavy, for `fivestep size`."""

from __future__ import annotations

from fivestep_core.sizing.direct import DamperSize
from interop.display import Display
from verification.report.page.document import ReportTable

SIZE_LINES = (
    ("Linear coefficient c_L", "c_linear", "linear coefficient"),
    ("Peak velocity v_max", "v_max", "velocity"),
    ("Nonlinear coefficient c_NL", "c_nonlinear", "coefficient"),
    ("Peak force", "force", "force"),
    ("Peak stroke", "stroke", "displacement"),
    ("Least axial stiffness", "k_axial_min", "stiffness"),
)


def size_table(size: DamperSize, display: Display) -> ReportTable:
    """One damper's coefficients, velocity, force, stroke and stiffness."""
    rows = [
        [display.header(title, kind), display.number(getattr(size, name), kind, alpha=size.alpha)]
        for title, name, kind in SIZE_LINES
    ]
    return ReportTable(["Each damper", ""], rows)
