"""What the engineer must know of the isolators, which the verdict itself does not judge."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.ledger import Priority
from interop.display import Display
from verification.design.design import Design
from verification.findings import Finding
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Shaking
from verification.step5.verdict.isolation_effects import damper_effects, isolator_peaks

_LEAST_LIFT = 1e-5  # m
_LEAST_TENSION = 1e-3  # of the mean weight on an isolator
_ROCKING = 0.025  # m of lift-off, from which the frame's small displacements are in doubt
_STEEP_DISH = 0.3  # a displacement over the radius
_NOTABLE_COST = 0.05
_FAR_FROM_FORMULA = 1.25
_COSTS = {"drift_ratio": "drift", "largest_acceleration": "acceleration"}


def _of_the_bearings(
    isolators: IsolatorSet, shaking: Shaking, display: Display
) -> Iterator[Finding]:
    lift, tension, moved = (
        np.nan_to_num(isolator_peaks(shaking.responses_of(NONLINEAR), name, worst=True))
        for name in ("uplift", "tension", "displacement")
    )
    if lifting := list(compress(isolators.labels, lift > _LEAST_LIFT)):
        sentence = (
            "Slider {} lifts off under some record, by up to {}. Its manufacturer must allow for "
            "that, and for the impact when it lands."
        )
        priority = Priority.SERIOUS
        if lift.max() > _ROCKING:
            sentence += " The building rocks, and this model cannot show whether it overturns."
            priority = Priority.GRAVE
        values = (listed(lifting), display.text(lift.max(), "displacement", 3))
        yield Finding(sentence, values, priority=priority)
    least = _LEAST_TENSION * np.abs(isolators.axial_forces).mean()
    if pulled := list(compress(isolators.labels, tension > least)):
        sentence = (
            "Rubber bearing {} is in tension under some record, by up to {}. The model keeps its "
            "full stiffness there. Real rubber is softer in tension, and can carry little tension."
        )
        values = (listed(pulled), display.text(tension.max(), "force", 3))
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    slopes = moved * [law.compiled_constants().curvature for law in isolators.laws]
    if steep := list(compress(isolators.labels, slopes > _STEEP_DISH)):
        sentence = (
            "Pendulum {} moves {} of its radius under some record. No real sliding surface is so "
            "wide, and the model has no rim."
        )
        yield Finding(sentence, (listed(steep), f"{slopes.max():.0%}"), priority=Priority.GRAVE)


def isolation_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """The warnings on the isolators, and on what the dampers cost, at any hazard level."""
    if design.isolators is None:
        return
    display = Display(design.project.report.units)
    yield from _of_the_bearings(design.isolators, shaking, display)
    if (isolation := design.structure.isolation) is None:
        return
    for effect in damper_effects(design, shaking):
        if effect.name in _COSTS and (change := effect.change or 0.0) > _NOTABLE_COST:
            sentence = (
                f"The dampers raise the {_COSTS[effect.name]} of the floors above the isolators "
                "by {}. Less damping, or a higher alpha, makes this increase smaller."
            )
            yield Finding(sentence, (f"{change:.0%}",))
    reached = float(isolator_peaks([shaking.nonlinear], "displacement").mean())
    ratio = reached / isolation.displacement
    if shaking.level.is_design and max(ratio, 1 / (ratio or 1.0)) > _FAR_FROM_FORMULA:
        sentence = (
            "The isolators move {} on average in the nominal histories, but the periods and the "
            f"sizing assume {display.text(isolation.displacement, 'displacement', 3)}. Rely on "
            "the histories."
        )
        yield Finding(sentence, (display.text(reached, "displacement", 3),))
