"""The limits that the structure must meet at every hazard level, whatever the targets."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.responses import places
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.catalogue import hinge_usage
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.options import Targets
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED
from verification.step5.assessment.member_demands import MEMBER_CAPACITY, has_member_demands
from verification.step5.assessment.unacceptable import UNACCEPTABLE
from verification.step5.existing.mechanisms import (
    CHORD_ROTATION,
    HINGE_LIMIT,
    JOINT_STRENGTH,
    SHEAR_STRENGTH,
)
from verification.step5.verdict.acceptance import (
    DRIFT_LIMIT,
    PERFORMANCE,
    RESIDUAL_LIMIT,
    code_criteria,
)

HINGE_LEVEL, STRENGTH_LOSS, DAMPER_SUPPORT = "hinge_level", "strength_loss", "damper_support"
CHEVRON_LEG = "chevron_leg"
BEYOND_CP, NO_STRENGTH_LEFT = "beyond CP", "no strength left"


class Failure(NamedTuple):
    """One way to miss these limits: what happens, for the banner, and what to try."""

    what: str
    advice: str


FAILURES = {
    Mode.COMPRESSION.value: Failure(
        "A column is crushed or buckles",
        "A column is crushed or buckles under gravity, the sway and the dampers' forces. "
        "Strengthen it, or spread the dampers over more bays, staggered from storey to storey.",
    ),
    Mode.SHEAR.value: Failure(
        "A member fails in shear",
        "A member fails in shear, which is brittle. Strengthen it in shear. More damping helps "
        "only if it keeps the member's ends from yielding.",
    ),
    Mode.SPAN_MOMENT.value: Failure(
        "A member yields where it has no hinge",
        "A moment exceeds the strength where the model has no hinge, so the rotations are wrong. "
        "Leave that member's hinges blank to get them by default, or add a hinge there.",
    ),
    Mode.INTERACTION.value: Failure(
        "An elastic column is beyond its interaction surface",
        "A column that is modelled as elastic would yield under its axial force and moments "
        "together. Strengthen it, spread the dampers over more bays, or let it yield.",
    ),
    Mode.ELASTIC_FORCE.value: Failure(
        "An elastic member is beyond its strength",
        "A member or spring that is modelled as elastic would yield, so these results are not "
        "valid. Let it yield (remove yielding = false, or give it a hinge), or strengthen it.",
    ),
    BEYOND_CP: Failure(
        "A hinge deforms beyond CP",
        "A hinge deforms beyond CP, which is the limit at a level with no hinge target. Try more "
        "damping in its storey, or strengthen or confine that member.",
    ),
    NO_STRENGTH_LEFT: Failure(
        "A member that carries gravity loses all its strength",
        "A member that carries gravity loses all its strength, so its floor may fall even though "
        "the model does not collapse. Try more damping in its storey, or strengthen or confine "
        "that member.",
    ),
    DAMPER_SUPPORT: Failure(
        "A brace that carries a damper yields or buckles",
        "The braces that carry a damper must stay elastic under its connection force. Give them a "
        "larger section.",
    ),
    CHEVRON_LEG: Failure(
        "A chevron's leg buckles",
        "A chevron's legs must carry the connection forces of both its dampers. Give a larger "
        "brace_area under [design], or use more bays.",
    ),
    PERFORMANCE: Failure(
        "A hinge deforms beyond the code's limit",
        "A hinge deforms further than the code allows at this level. Try more damping in its "
        "storey, or `fivestep tune`; or strengthen or confine that member.",
    ),
    DRIFT_LIMIT: Failure(
        "The drift is over the code's limit",
        "The drift is over the code's limit. Try more damping, `fivestep tune` or a stiffer frame.",
    ),
    RESIDUAL_LIMIT: Failure(
        "The residual drift is over the code's limit",
        "The residual drift is larger than the code allows. Try more damping, or strengthen the "
        "storey that yields.",
    ),
    FORCE_CONTROLLED: Failure(
        "A force-controlled action is over its capacity",
        "With the code's factors, a compression or a shear is over its capacity. Strengthen the "
        "members that capacity_results.csv lists with a factored_ratio over 1. For a column beside "
        "dampers, spreading them over more bays helps too.",
    ),
    CHORD_ROTATION: Failure(
        "A member rotates beyond its chord rotation capacity",
        "A beam or column rotates further than the code allows. Try more damping in its storey, "
        "or confine or jacket the members that strengthening.csv lists.",
    ),
    SHEAR_STRENGTH: Failure(
        "A member fails in shear",
        "A beam or column is over its shear strength. More damping helps only if it keeps the "
        "member's ends from yielding. Otherwise strengthen the members that strengthening.csv "
        "lists, and give their sections the new strength as Vy2 and Vy3.",
    ),
    JOINT_STRENGTH: Failure(
        "A beam-column joint fails",
        "A joint is over its diagonal strength. More damping helps only if it keeps the beams from "
        "yielding. Otherwise strengthen the joints that strengthening.csv lists, and name them "
        "under [code] strengthened_joints.",
    ),
    HINGE_LIMIT: Failure(
        "A hinge or brace deforms beyond its limit",
        "A hinge or a brace deforms further than its limit at this level. Try more damping in its "
        "storey, or strengthen it.",
    ),
    UNACCEPTABLE: Failure(
        "A record gives an unacceptable response",
        "More records give an unacceptable response than the code allows, whatever their mean. "
        "Strengthen the member that is named, or try more damping in its storey.",
    ),
}


def _judged_at(response: Response, numbers: Collection[int], failure: str) -> Response:
    """A response of the hinges, in which only the hinges with these `numbers` count."""
    counted = set(numbers)

    def at_places(building: ShakenBuilding) -> list[Place]:
        return [
            place._replace(is_judged=number in counted, detail=failure)
            for number, place in enumerate(places.hinges(building))
        ]

    return replace(response, places=at_places)


def _held_to_cp(hinges: HingeSet, targets: Targets) -> Flags:
    has_target = hinges.are_rotations & (targets.plastic_rotation is not None)
    return np.asarray(np.isfinite(hinges.limits[:, -1]).any(axis=0) & ~has_target)


def usage_of_cp(hinges: HingeSet, targets: Targets) -> Response:
    """The plastic deformation over CP, of each hinge that `plastic_rotation` does not judge."""
    usage = replace(hinge_usage(hinges, "CP"), title="Plastic deformation over CP")
    return _judged_at(usage, np.flatnonzero(_held_to_cp(hinges, targets)).tolist(), BEYOND_CP)


def strength_loss(hinges: HingeSet, numbers: Collection[int]) -> Response:
    """The plastic deformation of these hinges, over that at which they carry nothing."""
    counted = np.isin(np.arange(len(hinges)), list(numbers))
    usage = replace(
        hinge_usage(hinges, "CP"),
        title="Plastic deformation over that at failure",
        from_peaks=None,
        convert=lambda peaks, _: counted * hinges.shares(peaks, hinges.failures),
    )
    return _judged_at(usage, numbers, NO_STRENGTH_LEFT)


def structure_limits(design: Design, level: Level) -> dict[str, float]:
    """The limits that this frame can exceed at this level, by the name of the check.

    They include the limits of its code.
    """
    hinges, targets, of_code = design.yielding, level.targets, code_criteria(design, level)
    has_hinge_limit = targets.hinge_level or PERFORMANCE in of_code or design.survey
    applies = {
        HINGE_LEVEL: hinges and not has_hinge_limit and _held_to_cp(hinges, targets).any(),
        STRENGTH_LOSS: design.capacities.gravity_hinges,
        MEMBER_CAPACITY: has_member_demands(design),
    }
    ours = {name: 1.0 for name, does in applies.items() if does}
    return ours | {name: criterion.limit for name, criterion in of_code.items()}
