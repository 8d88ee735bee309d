"""The limit states of an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper
from fivestep_core.frame.strength import LEVELS
from verification.analysis.history import History
from verification.analysis.responses.catalogue import RESPONSES, hinge_usage
from verification.analysis.responses.response import Response
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.options import Targets
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED
from verification.step5.assessment.member_demands import MEMBER_CAPACITY
from verification.step5.assessment.unacceptable import UNACCEPTABLE
from verification.step5.existing.mechanisms import JOINT_STRENGTH, SHEAR_STRENGTH
from verification.step5.order.schedule import ScheduleLine
from verification.step5.stated_limits import has_stated_limits, stated_limits
from verification.step5.verdict.acceptance import PERFORMANCE, Criterion, code_criteria
from verification.step5.verdict.measures import measure_of
from verification.step5.verdict.structure_limits import STRENGTH_LOSS, structure_limits
from verification.step5.verdict.uplift import UPLIFT, allowed_pulls

COLLAPSE, STATED_DRIFT = "collapse", "stated_drift"
RATED_STROKE, RATED_FORCE = "rated_stroke", "rated_force"
END_STOP, DAMPER_FAILURE = "end_stop", "damper_failure"
MEMBER_STATES = {
    MEMBER_CAPACITY: "A member at its capacity",
    STRENGTH_LOSS: "A gravity member with no strength left",
}
# A code's limits that are the same at every hazard level.
_AT_EVERY_LEVEL = {
    SHEAR_STRENGTH: "A member at its shear strength",
    JOINT_STRENGTH: "A joint at its strength",
}
_OF_FORCES = (MEMBER_CAPACITY, FORCE_CONTROLLED, UNACCEPTABLE)
BRITTLE_STATES = (*MEMBER_STATES, *_AT_EVERY_LEVEL)  # the model stands on beyond these


class LimitState(NamedTuple):
    """A state that a history may reach.

    Attributes:
        name: Its key in JSON.
        title: For a person.
        usage: Of a history that stood: its demand over the limit.
        of_dampers: Whether it is the dampers' own. Collapse counts as reaching any other.
        levels_off: Whether its usage stops rising, as that of a force does once the frame yields.
    """

    name: str
    title: str
    usage: Callable[[History], float]
    of_dampers: bool = False
    levels_off: bool = False


def peak_over(response: str, limit: Floats | float, history: History) -> float:
    """The largest of a response's peaks, each over its limit."""
    return float(np.max(history.peaks[response] / limit, initial=0.0))


def _largest_usage(
    usage: Response, history: History, judged: Sequence[bool] | bool = True
) -> float:
    return float(usage.peaks_in(history).max(where=judged, initial=0.0))


def drift_limit(ratio: float, name: str = STATED_DRIFT) -> LimitState:
    """A limit state on the drift ratio of any column."""
    return LimitState(
        name, f"Drift of {100 * ratio:.3g} %", partial(peak_over, "drift_ratio", ratio)
    )


def limited_responses(targets: Targets) -> list[Response]:
    """The responses with a limit of their own. A reduction is no limit state, and is left out."""
    limited = {response.target: response for response in RESPONSES.values()}
    return [limited[name] for name in targets.given if name in limited]


def _uplift_usage(allowed: Floats, history: History) -> float:
    return float((UPLIFT.peaks_in(history) / allowed).max())


def _targets(design: Design) -> Iterator[LimitState]:
    targets = design.project.targets
    for response in limited_responses(targets):
        limit = targets.given[response.target]
        if response.name == "drift_ratio":
            yield drift_limit(limit, response.target)
        elif response is UPLIFT:
            usage = partial(_uplift_usage, allowed_pulls(design, limit))
            basis = "" if design.frame.has_loads else ", with assumed gravity"
            yield LimitState(response.target, f"Target net uplift{basis}", usage)
        else:
            title = f"Target {response.title.lower().removeprefix('largest ')}"
            usage = partial(peak_over, response.source, limit)
            yield LimitState(response.target, title, usage, response.part == "dampers")


def _ratings(design: Design, schedule: Sequence[ScheduleLine]) -> Iterator[LimitState]:
    rated = {label: line.rated for line in schedule for label in line.dampers}
    for name, title, response, field in (
        (RATED_STROKE, "Rated stroke", "stroke", "stroke"),
        (RATED_FORCE, "Rated force", "damper_force", "force"),
    ):
        sizes = np.array([getattr(rated.get(d.label), field, math.inf) for d in design.dampers])
        if (sizes > 0).all():  # they are unknown if the frame collapses under the design records
            yield LimitState(name, title, partial(peak_over, response, sizes), of_dampers=True)


def _of_the_devices(dampers: Sequence[Damper]) -> Iterator[LimitState]:
    for name, title, response, limits in zip(
        (END_STOP, DAMPER_FAILURE),
        ("A damper at its end stop", "A damper or its brace fails"),
        ("stroke", "damper_force"),
        stated_limits(dampers),
        strict=True,
    ):
        if np.isfinite(limits).any():
            yield LimitState(name, title, partial(peak_over, response, limits), of_dampers=True)


def _of_the_members(design: Design) -> Iterator[LimitState]:
    level = design.design_level
    building = shaken_building(design, next(iter(design.directions)))
    for name in structure_limits(design, level):
        if name in MEMBER_STATES:
            usage = measure_of(name, design, level).response
            judged = [place.is_judged for place in usage.places(building)]
            largest = partial(_largest_usage, usage, judged=judged)
            yield LimitState(name, MEMBER_STATES[name], largest, levels_off=name in _OF_FORCES)


def _usage_of(criterion: Criterion, judged: Sequence[bool], history: History) -> float:
    return _largest_usage(criterion.response, history, judged) / criterion.limit


def _of_the_code(design: Design) -> Iterator[LimitState]:
    """Each limit that the code sets at any hazard level, here under one record at a time."""
    buildings = [shaken_building(design, direction) for direction in design.directions]
    for level in design.levels.values():
        for name, criterion in code_criteria(design, level).items():
            if name in _AT_EVERY_LEVEL and not level.is_design:
                continue
            by_direction = [
                [p.is_judged for p in criterion.response.places(on)] for on in buildings
            ]
            usage = partial(_usage_of, criterion, np.any(by_direction, axis=0).tolist())
            title = f"{level.name}: {name.replace('_', ' ')}"
            if name == PERFORMANCE and level.acceptance.performance:
                title = f"{level.name}: {level.acceptance.performance}"
            if name in _AT_EVERY_LEVEL:
                yield LimitState(name, _AT_EVERY_LEVEL[name], usage, levels_off=True)
            else:
                yield LimitState(
                    f"{level.name} {name}", title, usage, levels_off=name in _OF_FORCES
                )


def limit_states(
    design: Design, schedule: Sequence[ScheduleLine], drift: float, dampers: Sequence[Damper]
) -> list[LimitState]:
    """The targets, the limits of hinges, members, code and devices, `drift` and collapse.

    `dampers` have the stops and the strengths of the histories.
    """
    limits, hinges = list(_targets(design)), design.yielding
    for number, level in enumerate(() if design.survey else LEVELS):
        if hinges is not None and np.isfinite(hinges.limits[:, number]).any():
            usage = partial(_largest_usage, hinge_usage(hinges, level))
            limits.append(LimitState(level, f"A hinge at {level}", usage))
    limits += (*_of_the_members(design), *_of_the_code(design), *_ratings(design, schedule))
    limits += _of_the_devices(dampers)
    if has_stated_limits(dampers):
        # A stop ends the rise of a stroke, and a failure that of a force.
        limits = [own._replace(levels_off=own.levels_off or own.of_dampers) for own in limits]
    if not design.can_collapse or drift < design.project.analysis.collapse_drift_ratio:
        limits.append(drift_limit(drift))
    if design.can_collapse:
        limits.append(LimitState(COLLAPSE, "Collapse", lambda _: 0.0))
    return limits
