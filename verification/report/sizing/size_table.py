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
_RELIEF_LINES = (("Relief force", "relief_force", "force"), ("Relief ratio", "relief_ratio", ""))


def size_lines(*sizes: DamperSize) -> tuple[tuple[str, str, str], ...]:
    """The title, field and kind of each value that all these sizes have."""
    return SIZE_LINES + _RELIEF_LINES * all(size.relief_force is not None for size in sizes)


def size_table(size: DamperSize, display: Display) -> ReportTable:
    """One damper's coefficients, velocity, force, stroke and stiffness."""
    rows = [
        [display.heading(title, kind), display.number(getattr(size, name), kind, alpha=size.alpha)]
        for title, name, kind in size_lines(size)
    ]
    return ReportTable(["Each damper", ""], rows)
