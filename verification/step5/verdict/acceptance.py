"""What a code accepts at a hazard level, as limits that `verify`, `tune` and `ida` all judge."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.acceptance import HingeRule
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.responses.catalogue import RESPONSES, hinge_usage
from verification.analysis.responses.response import Response
from verification.design.design import Design
from verification.project.levels import Level
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED, factored_forces
from verification.step5.assessment.unacceptable import UNACCEPTABLE, Unacceptable
from verification.step5.existing.mechanisms import MECHANISMS, mechanism_usage, mechanisms_of

PERFORMANCE, DRIFT_LIMIT = "performance_level", "drift_limit"
RESIDUAL_LIMIT = "residual_drift_limit"
ACCEPTANCE_CHECKS = (
    PERFORMANCE,
    DRIFT_LIMIT,
    RESIDUAL_LIMIT,
    FORCE_CONTROLLED,
    UNACCEPTABLE,
    *MECHANISMS,
)


class Criterion(NamedTuple):
    """One limit of a code.

    Attributes:
        response: What is measured. The `detail` of each of its places is the name of the check.
        limit: The largest value that passes.
        is_of_each_record: Whether each record must meet it, and not their mean at each place.
    """

    response: Response
    limit: float = 1.0
    is_of_each_record: bool = False


def performance_usage(hinges: HingeSet, rule: HingeRule) -> Response:
    """Each hinge's plastic deformation over the limit that a code's rule gives it."""
    by_level = [hinge_usage(hinges, level) for level in rule.levels]

    def usages(peaks: Mapping[str, Floats]) -> Floats:
        own = np.array([level.from_peaks(peaks) for level in by_level if level.from_peaks])
        with np.errstate(divide="ignore"):
            usage = 1 / (1 / own).mean(axis=0)  # over the mean of the limits
        if rule.stops_at_loss:
            deformations = peaks["hinge_deformation"].reshape(2, -1) * hinges.can_yield
            usage = np.maximum(usage, hinges.shares(deformations, hinges.losses))
        return np.asarray(usage / rule.factor)

    return replace(by_level[0], from_peaks=usages)


def _criteria(design: Design, level: Level) -> dict[str, Criterion]:
    accepted, hinges = level.acceptance, design.yielding
    criteria = {n: Criterion(mechanism_usage(design, level, n)) for n in mechanisms_of(design)}
    if accepted.hinges and hinges is not None and np.isfinite(hinges.limits).any():
        title = f"Plastic deformation over that for {accepted.performance or accepted.hinges}"
        usage = replace(performance_usage(hinges, accepted.hinges), title=title)
        criteria[PERFORMANCE] = Criterion(usage)
    if accepted.drift_ratio is not None:
        drift = replace(RESPONSES["drift_ratio"], title="Drift ratio, against the code's limit")
        criteria[DRIFT_LIMIT] = Criterion(drift, accepted.drift_ratio)
    if accepted.residual_drift_ratio is not None and design.can_yield:
        title = "Residual drift ratio, against the code's limit"
        residual = replace(RESPONSES["residual_drift_ratio"], title=title)
        criteria[RESIDUAL_LIMIT] = Criterion(residual, accepted.residual_drift_ratio)
    if accepted.forces and design.force_actions:
        criteria[FORCE_CONTROLLED] = Criterion(factored_forces(design, accepted.forces))
    if accepted.unacceptable and (usage_of := Unacceptable(design, accepted.unacceptable).response):
        criteria[UNACCEPTABLE] = Criterion(usage_of, is_of_each_record=True)
    return criteria


def _failing_as(response: Response, name: str) -> Response:
    return replace(
        response, places=lambda on: [place._replace(detail=name) for place in response.places(on)]
    )


def code_criteria(design: Design, level: Level) -> dict[str, Criterion]:
    """The code's limits that this frame can miss at a hazard level, by the name of the check."""
    return {
        name: criterion._replace(response=_failing_as(criterion.response, name))
        for name, criterion in _criteria(design, level).items()
    }
