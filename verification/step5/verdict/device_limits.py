"""Checks the dampers against their ratings and their stated limits at every hazard level."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note, Priority
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Case, Results
from verification.step5.order.ratings import is_covered
from verification.step5.order.schedule import ScheduleLine, damper_types
from verification.step5.stated_limits import (
    has_stated_limits,
    limit_usage,
    stated_limits,
)
from verification.step5.variations import NOMINAL
from verification.step5.verdict.check import Check
from verification.step5.verdict.measures import WorstPlaces

DEVICE_LIMITS = "device_limits"
_ROUND_OFF = 1.001  # with factors of 1, a rating is the very demand that it is checked against


# In the order of the rows of `stated_limits`: the response, and the limit's name in the table.
_STATED = (("damper_stroke", "stroke_limit"), ("damper_force", "strength"))


class StatedLimitCheck(Check):
    """A damper's peak under one record, against its own stroke limit or strength."""


def stated_limit_checks(
    design: Design, responses: Mapping[Case, ModelResponse]
) -> Iterator[StatedLimitCheck]:
    """For each direction and kind of stated limit, the nearest that any one record comes to it."""
    if not has_stated_limits(design.dampers):
        return
    limits = stated_limits(design.dampers)
    worst: dict[tuple[Direction, int], tuple[float, Case, str, int]] = {}
    for case, response in responses.items():
        usage = limit_usage(response)
        for row, damper in np.argwhere(np.isfinite(limits)).tolist():
            owner = design.placement.owners[damper]
            key = owner if owner in design.directions else case.direction, row
            record = int(usage[:, row, damper].argmax())
            # The first among equals, so that round-off does not choose in a symmetric building.
            if key not in worst or usage[record, row, damper] > (1 + 1e-9) * worst[key][0]:
                worst[key] = float(usage[record, row, damper]), case, response.order[record], damper
    for (direction, row), (share, case, name, damper) in worst.items():
        demand, limit = RESPONSES[_STATED[row][0]], float(limits[row, damper])
        place = demand.places(shaken_building(design, direction))[damper]
        where = f'{place.name}; record "{name}"'
        where += f" along {case.direction}" if case.direction != direction else ""
        yield StatedLimitCheck(
            name=DEVICE_LIMITS,
            direction=direction,
            title=f"{demand.title}, against its {_STATED[row][1]}",
            # To reach the limit is to fail.
            value=math.nextafter(limit, math.inf) if share == 1 else share * limit,
            limit=limit,
            kind=demand.kind,
            where=where if case.variant == NOMINAL else f"{where}; {case.variant}",
            record=name,
            storey=place.storey,
            points=place.points,
        )


def _beyond_ratings(
    design: Design, results: Results, level: Level, line: ScheduleLine, dampers: Sequence[int]
) -> Iterator[Check]:
    """A check for each rating that one type exceeds, in each case that it does so."""
    building = replace(shaken_building(design, line.direction), own_dampers=tuple(dampers))
    places = WorstPlaces(building)
    for case, response in results.responses.items():
        if (case.level, case.model) != (level.name, NONLINEAR):
            continue
        for name, rating in line.rated._asdict().items():
            demand = RESPONSES[f"damper_{name}"]
            worst = places.worst(demand, [response])
            # After a collapse either may be unknown, and the collapse has its own check.
            if worst.value > _ROUND_OFF * rating:
                where = f'type {line.name}, {worst.place.name}; record "{worst.record}"'
                where += f" along {case.direction}" if case.direction != line.direction else ""
                yield Check(
                    name=DEVICE_LIMITS,
                    direction=line.direction,
                    title=f"{demand.title}, against its rating",
                    value=worst.value,
                    limit=rating,
                    kind=demand.kind,
                    where=where if case.variant == NOMINAL else f"{where}; {case.variant}",
                    record=worst.record,
                    storey=worst.place.storey,
                    points=worst.place.points,
                )


def device_checks(
    design: Design, results: Results, level: Level, schedule: Sequence[ScheduleLine]
) -> Iterator[Check]:
    """The `stated_limit_checks` at a level, and each direction's worst check of a rating.

    Against a rating, the demands have no factor, and are by the level's statistic in every bound
    and eccentricity. Like a collapse, that check is listed only if it fails.
    """
    damped = {
        case: response
        for case, response in results.responses.items()
        if (case.level, case.model) == (level.name, NONLINEAR)
    }
    yield from stated_limit_checks(design, damped)
    failed = [
        check
        for line, dampers in zip(schedule, damper_types(design).values(), strict=True)
        for check in _beyond_ratings(design, results, level, line, dampers)
    ]
    for direction in design.directions:
        if own := [check for check in failed if check.direction == direction]:
            # The stroke goes first, since a piston that reaches its stop breaks the device.
            strokes = [check for check in own if check.kind == "displacement"]
            yield min(strokes or own, key=lambda check: round(check.limit / check.value, 6))


def _stated_limit_advice(where: str, kinds: set[str]) -> Iterator[Note]:
    texts = {
        "displacement": (
            f"At {where}, a piston reaches the end of its stroke, and strikes the cylinder. Use a "
            "device with a longer stroke_limit, or add damping in its storey. The strike is "
            "so brief that it may also fail the checks of the analysis."
        ),
        "force": (
            f"At {where}, a damper reaches its strength, and then carries nothing. Use a stronger "
            "device and brace, or lower its force: with a smaller c, a lower alpha or relief "
            "force, or more dampers."
            + " A strike at the end of the stroke adds to that force."
            * ("displacement" in kinds)
        ),
    }
    for text in (text for kind, text in texts.items() if kind in kinds):
        advice = f"{text} One record is enough to fail this check."
        yield Note("warning", advice, "diagnosis", Priority.SERIOUS)


def device_advice(design: Design, level: Level, checks: Iterable[Check]) -> Iterator[Note]:
    """Why the dampers exceed their limits or ratings in a level's checks, and what to do."""
    failed = [check for check in checks if check.name == DEVICE_LIMITS and not check.ok]
    where = f'level "{level.name}"' if level.is_named else level.title
    if stated := {check.kind for check in failed if isinstance(check, StatedLimitCheck)}:
        yield from _stated_limit_advice(where, stated)
    if all(isinstance(check, StatedLimitCheck) for check in failed):
        return
    stronger = (other for other in design.levels.values() if not is_covered(design, other))
    strongest = max(stronger, key=lambda other: other.strength(design), default=level)
    rated_at = design.rating_level.title
    remedy = f'give level "{strongest.name}", and no other, devices = true'
    if strongest.is_design:
        remedy = f'remove devices = true from level "{rated_at}", or correct its spectrum'
    text = (
        f"At {where}, the demands on the dampers exceed their ratings, because their ratings come "
        f"from {rated_at}, which is weaker. Rate them at the strongest level: {remedy}."
    )
    yield Note("warning", text, "diagnosis", Priority.SERIOUS)
