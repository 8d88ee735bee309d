"""The freedoms of Wen and multilinear plastic links, as springs that yield."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import END_FORCES, Six, Spring
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.curves import Backbone
from fivestep_core.mending.checks import yield_faults
from interop.csi.hinges import cyclic_rule
from interop.csi.ledger import Ledger
from interop.csi.tables import CsiRow

CurvePoints = Sequence[tuple[float, float]]


def only_at(dof: int, value: float, others: float = 0.0) -> Six:
    """Six values, of which this freedom's differs."""
    return tuple(value if at == dof else others for at in range(6))


def wen_spring(spring: Spring, dof: int, row: CsiRow, factor: float) -> Spring:
    """`spring` with the Wen law of one freedom's row, times `factor`."""
    kind, arm = ("Trans", 0) if dof < 3 else ("Rot", 1)
    spring = replace(
        spring,
        stiffness=only_at(dof, factor * row.size(f"{kind}K", None, 1, 2 * arm - 1)),
        strength=only_at(dof, factor * row.size(f"{kind}Yield", None, 1, arm), math.inf),
        hardening=row.size("Ratio", 0.0),
        exponent=row.size(row.first("YieldExp", "CExp"), 2.0),
    )
    raise_problems(str(row.error(fault)) for fault in yield_faults(spring))
    return spring


def _elastic_range(points: CurvePoints) -> CurvePoints:
    """Without the points before the last that lies on the first slope."""
    if not points or points[0][1] <= 0:
        raise InputError("its curve needs a point of yield in each sense")
    slope = points[0][1] / points[0][0]
    return points[sum(math.isclose(force, slope * d, rel_tol=1e-6) for d, force in points) - 1 :]


def curve_points(dof: int, rows: Sequence[CsiRow], factor: float) -> CurvePoints:
    """The deformations and forces in one freedom's rows, in SI units. Forces are times `factor`."""
    for row in rows:
        row.take("Point")
    return [
        (
            row.number(row.first("Displ", "Rotation"), None, 0, dof < 3),
            factor * row.number(row.first("Force", "Moment"), None, 1, dof >= 3),
        )
        for row in rows
        if row.text(row.first("Displ", "Rotation"))
    ]


def multilinear_spring(
    spring: Spring, dof: int, rows: Sequence[CsiRow], factor: float, ledger: Ledger
) -> Spring:
    """`spring` with the curve in one freedom's rows, of which the first names the hysteresis."""
    curve = curve_points(dof, rows, factor)
    senses = [
        _elastic_range(sorted(((s * d, s * f) for d, f in curve if s * d > 0), key=lambda p: p[0]))
        for s in (1, -1)
    ]
    (out, pull), (back, push) = senses[0][0], senses[1][0]
    stiffness = (pull + push) / (out + back)
    if not math.isclose(pull / out, push / back, rel_tol=0.01):
        text = (
            "Link {} has two elastic slopes. The straight line between its two yield points is "
            "used in their place."
        )
        ledger.add("warning", text, spring.label, "hinges")
    forward, backward = (
        Backbone(((0.0, first[1]), *((d - force / stiffness, force) for d, force in later)))
        for first, *later in senses
    )
    hysteresis = cyclic_rule(rows[0].text("HysType", "Kinematic"), spring.label, ledger)
    found = HingeProperties(BackboneLaw(forward, backward, hysteresis))
    raise_problems(found.faults())
    if forward.regains_strength or backward.regains_strength:
        raise InputError("its curve rises again after it has fallen")
    hinges = (AssignedHinge(END_FORCES[dof], found),)
    return replace(spring, stiffness=only_at(dof, stiffness), assigned_hinges=hinges)
