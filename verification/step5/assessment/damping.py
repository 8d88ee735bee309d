"""The damping that D-L really has, from its complex modes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.damping import InherentDamping
from verification.analysis.condensed.complex_modes import ComplexMode, complex_mode
from verification.design.design import Design
from verification.design.models import analysis_model
from verification.project.model_names import LINEAR


@dataclass(frozen=True)
class DampingObtained:
    """The damping ratios that D-L has, including the inherent damping.

    A mode is None where it no longer oscillates.
    """

    inherent: float
    target: float
    energy_estimate: float
    rigid_braces: ComplexMode | None
    real_braces: ComplexMode | None


def damping_obtained(design: Design, direction: Direction) -> DampingObtained:
    """The damping of the governing mode, by energy and from the complex modes."""
    sized = design.sized[direction]
    reduced = design.modes.reduced
    model = replace(analysis_model(design, direction, LINEAR), isolators=None)
    if design.structure.isolation is not None:
        model = replace(model, damping=InherentDamping())  # it hardly acts in the isolated mode
    period = design.modes.period(sized.mode)
    inherent = model.damping.ratio(sized.mode, period)
    strokes = model.stroke_rows @ reduced.shapes[sized.mode]
    c_linear = np.array([law.c for law in model.laws])
    braced = tuple(
        replace(linear, k=real.k)
        for linear, real in zip(model.dampers, design.dampers, strict=True)
    )
    return DampingObtained(
        inherent=inherent,
        target=sized.sizing.damping + inherent,
        energy_estimate=inherent + float(c_linear @ strokes**2) * math.pi / period,
        rigid_braces=complex_mode(model, reduced, sized.mode),
        real_braces=complex_mode(replace(model, dampers=braced), reduced, sized.mode),
    )
