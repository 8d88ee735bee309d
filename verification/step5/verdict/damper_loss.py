"""Judges the loss of any one damper, and compares its worst effects with the intact design."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Case, Results, Shaking
from verification.step5.order.schedule import ScheduleLine
from verification.step5.stated_limits import limited_peaks
from verification.step5.variations import NOMINAL
from verification.step5.verdict.check import Check
from verification.step5.verdict.checks import (
    collapse_check,
    has_yielded,
    level_limits,
    target_checks,
)
from verification.step5.verdict.device_limits import stated_limit_checks
from verification.step5.verdict.measures import WorstPlaces
from verification.step5.verdict.structure_limits import STRENGTH_LOSS, structure_limits

DAMPER_LOSS = "damper_loss"
_DEMANDS = ("damper_stroke", "damper_force")  # the rows of `limited_peaks`


class LossEffect(NamedTuple):
    """The loss that raises one response most, at one level and along one direction.

    Attributes:
        level: The name of the hazard level.
        direction: The direction of shaking.
        response: "drift_ratio", "damper_stroke" or "damper_force".
        lost: The label of the damper that is lost.
        place: Where the response is at its worst. For a damper's response, the damper nearest to
            its rating.
        intact: The response with every damper, in SI units: a damper's own, or the largest drift.
        value: The response without that damper.
        limit: The damper's rating, or the target drift ratio if there is one.
    """

    level: str
    direction: Direction
    response: str
    lost: str
    place: str
    intact: float
    value: float
    limit: float | None


def loss_limits(design: Design, shaking: Shaking) -> dict[str, float]:
    """The limits that hold with a damper lost, by name. They are those of the intact design."""
    level, yields = shaking.level, has_yielded(design, shaking)
    return level_limits(design, level, shaking.direction, yields) | structure_limits(design, level)


def _ratings(response: ModelResponse, schedule: Sequence[ScheduleLine]) -> Floats:
    rated = {name: (own.rated.stroke, own.rated.force) for own in schedule for name in own.dampers}
    ratings = np.array([rated.get(d.label, (math.inf, math.inf)) for d in response.dampers]).T
    return np.where(ratings > 0, ratings, math.inf)


def rating_shares(response: ModelResponse, schedule: Sequence[ScheduleLine]) -> Floats:
    """Each damper's stroke and force, by the level's statistic, over its ratings, as two rows."""
    return np.asarray(enveloped([response], limited_peaks) / _ratings(response, schedule))


def _checks_without(
    design: Design, results: Results, case: Case, response: ModelResponse
) -> Iterator[Check]:
    """The checks of a level, with this response in place of a nominal case's."""
    level = design.levels[case.level]
    kept = {
        other: own
        for other, own in results.responses.items()
        if other.model != NONLINEAR or other.variant == NOMINAL
    }
    with_loss = replace(results, responses={**kept, case: response}).at(level)
    yield from collapse_check(case.direction, {NOMINAL: response})
    yield from stated_limit_checks(design, {case: response})
    for direction, intact in results.at(level).items():
        for check in target_checks(design, with_loss[direction], loss_limits(design, intact)):
            if not (math.isnan(check.value) or (check.name == STRENGTH_LOSS and check.ok)):
                yield check


def loss_checks(design: Design, results: Results, level: Level) -> Iterator[Check]:
    """Each of a level's checks, under the loss that is worst for it."""
    worst: dict[tuple[Direction, str], tuple[float, Check]] = {}
    for case, by_damper in results.losses.items():
        for number, response in by_damper.items() if case.level == level.name else ():
            for check in _checks_without(design, results, case, response):
                key, usage = (check.direction, check.title), check.value / (check.limit or 1.0)
                if key not in worst or usage > worst[key][0]:
                    own = {
                        "name": DAMPER_LOSS,
                        "title": f"{check.title}, one damper lost",
                        "where": f'without "{design.dampers[number].label}": {check.where}',
                        "mode": "",
                    }
                    worst[key] = usage, Check(**{**vars(check), **own})
    yield from (check for _, check in worst.values())


def _effects(
    design: Design,
    case: Case,
    intact: ModelResponse,
    losses: Mapping[int, ModelResponse],
    schedule: Sequence[ScheduleLine],
) -> Iterator[LossEffect]:
    building = shaken_building(design, case.direction)
    places, drift = WorstPlaces(building), RESPONSES["drift_ratio"]
    drifts = {number: places.worst(drift, [response]) for number, response in losses.items()}
    lost = max(drifts, key=lambda number: drifts[number].value)
    yield LossEffect(
        *(case.level, case.direction, drift.name, design.dampers[lost].label),
        place=drifts[lost].place.name,
        intact=places.worst(drift, [intact]).value,
        value=drifts[lost].value,
        limit=design.levels[case.level].targets.drift_ratio,
    )
    shares = {number: rating_shares(response, schedule) for number, response in losses.items()}
    for row, name in enumerate(_DEMANDS):
        _, lost = max((own[row].max(), number) for number, own in shares.items())
        if shares[lost][row, other := int(shares[lost][row].argmax())] > 0:
            yield LossEffect(
                *(case.level, case.direction, name, design.dampers[lost].label),
                place=RESPONSES[name].places(building)[other].name,
                intact=float(enveloped([intact], limited_peaks)[row, other]),
                value=float(enveloped([losses[lost]], limited_peaks)[row, other]),
                limit=float(_ratings(intact, schedule)[row, other]),
            )


def loss_effects(
    design: Design, results: Results, schedule: Sequence[ScheduleLine]
) -> list[LossEffect]:
    """The worst drift, stroke and force in each case, of the losses with no collapse."""
    effects: list[LossEffect] = []
    for case, losses in results.losses.items():
        if standing := {n: own for n, own in losses.items() if not own.unexcused.collapses}:
            effects += _effects(design, case, results.responses[case], standing, schedule)
    return effects


def loss_notes(
    design: Design,
    results: Results,
    level: Level,
    schedule: Sequence[ScheduleLine],
    checks: Sequence[Check],
) -> Iterator[Note]:
    """What to do if a loss fails one of a level's `checks`, or takes a damper past its rating."""
    where = f'level "{level.name}"' if level.is_named else level.title
    if any(check.name == DAMPER_LOSS and not check.ok for check in checks):
        text = (
            f"At {where}, a check fails once one damper is lost. Share that storey's damping among "
            "more dampers, on both sides of the plan, or add damping there."
        )
        yield Note("warning", text, "diagnosis", Priority.SERIOUS)
    if beyond := [
        effect
        for effect in loss_effects(design, results, schedule)
        if effect.level == level.name
        and effect.response in _DEMANDS
        and effect.value > (effect.limit or math.inf)
    ]:
        names = " and ".join(dict.fromkeys(e.response.removeprefix("damper_") for e in beyond))
        text = (
            f"At {where}, the loss of damper {listed(dict.fromkeys(e.lost for e in beyond))} "
            f"takes another damper to {max(e.value / (e.limit or math.inf) for e in beyond):.2f} "
            f"times its rated {names}. The ratings are those of the intact design. To cover a "
            "loss, raise the factors under [schedule]."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
