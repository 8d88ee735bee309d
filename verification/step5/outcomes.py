"""Collapses, hinges, failing members and foundation loads, without the dampers and with them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.strength import HingeDemands
from verification.step5.assessment.unacceptable import UNACCEPTABLE
from verification.step5.cases import Results
from verification.step5.existing.element_results import responses_at
from verification.step5.existing.mechanisms import JOINT_STRENGTH
from verification.step5.order.support_results import support_results
from verification.step5.verdict.measures import Measure, WorstPlaces, measure_of
from verification.step5.verdict.structure_limits import structure_limits


def _member_limits(design: Design, level: Level) -> list[tuple[Measure, float]]:
    """The limits that a member, a spring or a joint can miss at a level."""
    limits = level.targets.given | structure_limits(design, level)
    limits.pop(UNACCEPTABLE, None)  # it judges a record, and not a member
    measures = ((measure_of(name, design, level), limit) for name, limit in limits.items())
    return [(measure, limit) for measure, limit in measures if measure.response.part == "hinges"]


def _failing_members(
    design: Design, level: Level, responses: Sequence[ModelResponse]
) -> list[str] | None:
    """The labels of the members that exceed any limit; None if no limit applies to any."""
    if not (limits := _member_limits(design, level)):
        return None
    failing = set()
    for response in responses:
        building = shaken_building(design, response.direction)
        for measure, limit in limits:
            worst = WorstPlaces(building).measured(measure, response, ())
            if worst is None or worst.value <= limit:
                continue
            judged = [place for place in measure.response.places(building) if place.is_judged]
            # The mean of each record's worst hinge can fail where no hinge's own mean does.
            over = [worst.place, *(judged[row] for row in np.flatnonzero(worst.at_places > limit))]
            failing |= {"joint " * (at.detail == JOINT_STRENGTH) + at.label for at in over}
    return sorted(failing)


def _foundations(design: Design, responses: Sequence[ModelResponse]) -> dict[str, float | None]:
    """The largest reactions of any support, with gravity, in N and N m."""
    supports = support_results(design, {str(n): own for n, own in enumerate(responses)})
    lifting = [support for support in supports if support.support.can_lift]

    def largest(*names: str) -> float:
        return max(abs(support.largest(name)) for support in supports for name in names)

    return {
        "support_compression": max(
            (support.totals["fz"].highest.forces["fz"] for support in lifting), default=None
        ),
        "uplift": max((support.uplift or 0.0 for support in lifting), default=None),
        "support_shear": largest("fx", "fy"),
        "support_moment": largest("mx", "my"),
    }


def _outcome(design: Design, results: Results, level: Level, model: str) -> dict[str, Any]:
    responses, hinges = responses_at(results, level, model), design.yielding
    fallen = dict.fromkeys(record for own in responses for record in own.collapses)
    entry: dict[str, Any] = {
        "collapsed": list(fallen),
        "stands": not any(own.unexcused.collapses for own in responses),
    }
    if not entry["stands"]:
        return entry  # the records that are left would flatter it
    return entry | {
        "hinges": None if hinges is None else len(HingeDemands.of(hinges, responses).formed),
        "failing_members": _failing_members(design, level, responses),
        **_foundations(design, responses),
    }


def outcome_entries(design: Design, results: Results) -> dict[str, Any]:
    """The outcomes of UND and D-NL by hazard level, in the worst direction and variant.

    They are in SI units. A value is None if the model cannot give it. A model that collapses has no
    values.
    """
    return {
        level.name: {model: _outcome(design, results, level, model) for model in (BARE, NONLINEAR)}
        for level in results.levels
    }
