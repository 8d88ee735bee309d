"""Why a design fails or falls far short of its damping, and what to try."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.ledger import Priority
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.response import Response
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.findings import Finding
from verification.step5.cases import Shaking, damped_at
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.check import Check
from verification.step5.verdict.measures import WorstPlaces, is_target, measure_of
from verification.step5.verdict.structure_limits import FAILURES
from verification.step5.verdict.warnings import locked_dampers

_FAR_SHORT = 0.6  # of the added damping that was aimed at
_NOTABLE_LOSS = 0.75  # what remains of the damping after one cause
_LOCAL_DRIFT_RATIO = 1.5  # of a column, over its storey's at the centre of mass
_TWIST_RATIO = 1.25  # the acceleration of a floor's edge, over that of its centre

_MORE_DAMPING = (
    "The dampers work as designed, but are not enough to meet the limit. Try a higher damping "
    "target, `fivestep tune`, or a stiffer frame."
)
_COLLAPSES = (
    "The frame collapses even with its dampers, which add no strength and carry no gravity load. "
    "Strengthen the frame, or try much more damping; `fivestep pushover` shows where it fails."
)
_YIELDS = (
    "The frame yields, so it dissipates energy itself and its period is longer. The dampers then "
    "add less damping than the elastic formulas expect. Try a higher damping target, or set "
    "limits on the drift and the hinges under [targets]."
)
_ALL_LOCKED = (
    "No piston moves enough to dissipate energy. Try smaller dampers or a higher alpha, and check "
    "the period and the strength of the records."
)
_LESS_FORCE = (
    "Dampers add force and acceleration of their own, especially with a low alpha. Try a higher "
    "alpha, such as 0.5 to 1, or `fivestep tune`."
)
_ABOVE_ISOLATORS = (
    "Dampers across an isolation level limit the isolators' movement, but do little for the floors "
    "above, and may harm them. Try less damping, softer isolators or a stiffer frame."
)
_ADVICE_BY_RESPONSE = {
    "base_shear": _LESS_FORCE,
    "largest_acceleration": _LESS_FORCE,
    "damper_force": (
        "The demand on each damper is too large. Try more bays, or a lower damping target."
    ),
    "isolator_displacement": (
        "The isolators move too far. Try a higher damping target or `fivestep tune`, and check "
        "the effect on the floors above."
    ),
    "uplift": (
        "A support lifts under the sway and the dampers' forces. Spread the dampers over more or "
        "wider bays, between columns that carry more gravity load. Or tie the support down, and "
        "set the target to the strength of the tie."
    ),
}


def _why(sentence: str, *values: str) -> Finding:
    return Finding(sentence, values, priority=Priority.SERIOUS, topic="diagnosis")


def _kept_by_rocking(design: Design, result: DirectionResult) -> float:
    """The dampers' work in the mode, over what it would be if the columns kept their length."""
    shape = design.modes.sway_shape(result.design.direction)
    sideways = np.where(np.arange(len(shape)) % 6 < 2, shape, 0.0)
    strokes = design.structure.stroke_rows(design.dampers)
    c_linear = np.array([design.size_of(number).c_linear for number in range(len(design.dampers))])
    return float(
        c_linear @ (strokes @ shape) ** 2 / max(c_linear @ (strokes @ sideways) ** 2, 1e-300)
    )


def _lost_damping(design: Design, result: DirectionResult) -> Iterator[Finding]:
    """Follows the added damping from Step 2 to the complex mode, and names each large loss."""
    damping, direction = result.assessment.damping, result.design.direction
    aimed = damping.target - damping.inherent
    on_mode = damping.energy_estimate - damping.inherent
    rigid, real = (
        None if mode is None else mode.damping - damping.inherent
        for mode in (damping.rigid_braces, damping.real_braces)
    )
    rocking = _kept_by_rocking(design, result)
    gives_way = rigid is not None and rigid < _NOTABLE_LOSS * on_mode
    undamped = design.undamped_storeys(direction)
    if undamped:
        yield _why(
            "Undamped storeys: storey {} has no dampers and sways almost as before, however large "
            "the dampers in the other storeys are. Put dampers in every storey.",
            design.structure.storey_ranges(undamped),
        )
    if rocking < _NOTABLE_LOSS or (gives_way and not undamped):
        yield _why(
            "Flexible columns: they stretch and shorten, or the members that carry the dampers "
            "bend, so much of the drift never reaches the pistons. Larger dampers will not help. "
            "Try more or wider bays, bays staggered from storey to storey, heavier columns beside "
            "the dampers, or dampers in an outrigger."
        )
    if on_mode < _NOTABLE_LOSS * rocking * aimed and not undamped:
        yield _why(
            "The building sways most where there are no dampers, as when a floor bends in its "
            "plane or twists. Put dampers on the lines that move most, or stiffen the floor."
        )
    own = set(design.own_dampers(direction))
    is_soft = not own.isdisjoint(design.soft_dampers)
    loses_in_braces = rigid is not None and real is not None and real < _NOTABLE_LOSS * rigid
    # An oversized damper makes its brace look soft. It locks, and has a warning of its own.
    has_oversized = result.design.given and 0 < len(locked_dampers(design, result)) < len(own)
    if (is_soft or loses_in_braces) and not has_oversized:
        yield _why(
            "Soft braces: the braces stretch, so the pistons move less. Try a larger brace_area "
            "or stiffness, or more and smaller dampers."
        )


def _judged_response(design: Design, shaking: Shaking, check: Check) -> Response:
    return measure_of(check.name, design, shaking.level).response


def _twisting_floor(design: Design, shaking: Shaking, storey: int) -> Iterator[Finding]:
    places = WorstPlaces(shaken_building(design, shaking.direction))
    damped = damped_at(shaking.results.responses, shaking.level.name)
    edge, centre = (
        places.worst(RESPONSES[name], damped).by_storey[storey]
        for name in ("largest_acceleration", "peak_acceleration")
    )
    if edge > _TWIST_RATIO * centre > 0:
        yield _why(
            "The floor twists: its edge has {} times the acceleration of its centre. Put dampers "
            "on the outermost lines of the plan, where they also damp the twist.",
            f"{edge / centre:.1f}",
        )


def _worst_places(design: Design, shaking: Shaking, failed: Sequence[Check]) -> Iterator[Finding]:
    """What is special about the places where the drift or the acceleration is too large."""
    storeys = design.structure.storeys
    for check in failed:
        response = _judged_response(design, shaking, check)
        if response.name not in ("drift_ratio", "largest_acceleration") or check.storey is None:
            continue
        if check.storey >= storeys.counted.stop:
            yield _why(
                "The worst place is in the appendage above the roof, which magnifies the roof's "
                "movement. Stiffen or brace it, or give it dampers of its own."
            )
        elif check.storey < storeys.counted.start:
            yield _why(
                "The worst place is below the seismic base, where the columns take the dampers' "
                "force as well as the frame's. Stiffen these columns, or brace that storey under "
                "the damper bays. Or lower [frame] base so that the storey gets dampers too."
            )
        elif response.name == "drift_ratio":
            places = WorstPlaces(shaken_building(design, shaking.direction))
            worst = places.worst(response, [shaking.nonlinear])
            centre = shaking.nonlinear.judged.drift / storeys.heights
            if (ratio := worst.by_storey[check.storey] / centre[check.storey]) > _LOCAL_DRIFT_RATIO:
                yield _why(
                    "The worst column has {} times the drift ratio of its storey's centre: it is "
                    "short, or its part of the floor moves on its own. Put dampers beside it, or "
                    "tie it to the rest of the floor.",
                    f"{ratio:.1f}",
                )
        else:
            yield from _twisting_floor(design, shaking, check.storey)


def diagnosis(
    design: Design, shaking: Shaking, at_design: DirectionResult, checks: Sequence[Check]
) -> list[Finding]:
    """Why a level fails its `checks`, or the damping is well below the target; else nothing.

    `at_design` is the same direction at the design level, where the damping is measured.
    """
    direction, damping = shaking.direction, at_design.assessment.damping
    own = [check for check in checks if check.direction == direction and not check.ok]
    if any(check.name == "collapse" for check in own):
        return [_why(_COLLAPSES)]
    if of_structure := [_why(FAILURES[check.mode].advice) for check in own if check.mode]:
        return of_structure
    failed = [check for check in own if is_target(check.name)]
    responses = (_judged_response(design, shaking, check).name for check in failed)
    if design.structure.isolation is not None:
        return [_why(_ADVICE_BY_RESPONSE.get(name, _ABOVE_ISOLATORS)) for name in responses]
    causes = []
    if shaking.level.is_design and (obtained := damping.real_braces) is not None:
        added = obtained.damping - damping.inherent
        aimed = damping.target - damping.inherent
        if added < _FAR_SHORT * aimed:
            sentence = "The damping obtained is only {}, but the target is {}."
            causes.append(_why(sentence, f"{obtained.damping:.1%}", f"{damping.target:.0%}"))
    if not (failed or causes):
        return []
    causes += [*_lost_damping(design, at_design), *_worst_places(design, shaking, failed)]
    if causes or design.towers is not None:
        return causes
    if len(locked_dampers(design, shaking)) == len(design.own_dampers(direction)):
        return [_why(_ALL_LOCKED)]
    usual = _YIELDS if shaking.has_yielded and not shaking.level.targets.given else _MORE_DAMPING
    return [_why(_ADVICE_BY_RESPONSE.get(response, usual)) for response in responses]
