"""The freedoms of gaps, hooks and multilinear elastic links, as springs with a curve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from fivestep_core.errors import raise_problems
from fivestep_core.frame.model import END_FORCES, NOTHING, Spring
from fivestep_core.laws.force_curve import ForceCurve
from interop.csi.plastic_links import curve_points
from interop.csi.tables import CsiRow


def curved_spring(
    spring: Spring, dof: int, rows: Sequence[CsiRow], kind: str, factor: float
) -> Spring:
    """`spring` with the curve in one freedom's rows. `kind` is "gap", "hook" or "elastic"."""
    if kind == "elastic":
        curve = ForceCurve(tuple(sorted(curve_points(dof, rows, factor))))
    else:
        prefix, arm = ("Trans", 0) if dof < 3 else ("Rot", 1)
        stiffness = factor * rows[0].size(f"{prefix}K", None, 1, 2 * arm - 1)
        opening = rows[0].size(f"{prefix}Open", 0.0, 0, 1 - arm)
        curve = (ForceCurve.gap if kind == "gap" else ForceCurve.hook)(stiffness, opening)
    raise_problems(curve.faults())
    return replace(spring, stiffness=NOTHING).with_curve(END_FORCES[dof], curve)
