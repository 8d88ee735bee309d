"""Adds to the results the loss of any one damper, in those cases that could be the worst."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.analysis.route import respond
from verification.design.design import Design
from verification.step5.cases import Case, Results, reference_cases
from verification.step5.order.schedule import ScheduleLine, damper_schedule
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.screening import (
    ExtendedMeasure,
    Measure,
    screened_losses,
    with_stated_limits,
)
from verification.step5.running.some_dampers import in_every_place, with_some_dampers
from verification.step5.verdict.case_values import CaseValues
from verification.step5.verdict.damper_loss import loss_limits, rating_shares

_PROBES = 2  # the records that every loss is tried under
_IDLE = 1e-3  # of the largest force: a damper with less takes no part


def _probes(intact: ModelResponse) -> list[str]:
    """The records that drift the intact design most."""
    drifts = {name: peaks.drift_ratio for name, peaks in intact.records.items()}
    return sorted(drifts, key=lambda name: -drifts[name])[:_PROBES]


def _measure(design: Design, values: CaseValues, schedule: Sequence[ScheduleLine]) -> Measure:
    def of_ratings(response: ModelResponse) -> Floats:
        return np.asarray(rating_shares(response, schedule).max(axis=1))

    extended = ExtendedMeasure(values, of_ratings, np.full(2, math.inf))
    return with_stated_limits(extended, design.dampers)


def losses_in(
    cases: CaseRunner, results: Results, case: Case, in_opensees: bool, is_exhaustive: bool = False
) -> dict[int, ModelResponse]:
    """By the number of the damper that is lost: the responses that could be a case's worst.

    Args:
        cases: Runs them.
        results: Those of the intact design.
        case: A nominal case of D-NL.
        in_opensees: Whether the losses that are run under all records use OpenSees.
        is_exhaustive: Whether to run every loss under all records.
    """
    design, intact = cases.design, results.responses[case]
    level, variations = design.levels[case.level], cases.models.variations
    values = CaseValues(
        design,
        level,
        {d: loss_limits(design, shaking) for d, shaking in results.at(level).items()},
        [],
        lambda own: [results.responses[bare] for bare in reference_cases(design, variations, own)],
    )
    model = cases.models.model(case).only(values.sources)

    def run(lost: Sequence[int], records: Sequence[str] | None) -> dict[int, ModelResponse]:
        kept = [[n for n in range(len(design.dampers)) if n != number] for number in lost]
        runs = []
        for numbers in kept:
            rest = with_some_dampers(model, numbers, [design.dampers[n] for n in numbers])
            own = cases.run(case, rest, in_opensees and records is None)
            if records is not None:
                probes = {name: own.load_cases[name] for name in records}
                own = own._replace(load_cases=probes, origins=None, excuse=None)
            runs.append(own)
        responses = respond(cases.runner, f"Loss of one damper {cases.place(case)}", runs)
        return {
            number: in_every_place(response, numbers, design.dampers)
            for number, numbers, response in zip(lost, kept, responses, strict=True)
        }

    forces = enveloped([intact], lambda history: history.peaks["damper_force"])
    working = np.flatnonzero(forces > _IDLE * forces.max()).tolist()
    if is_exhaustive:
        return run(working, None)
    measure = _measure(design, values, damper_schedule(design, results.responses))
    return screened_losses(case, intact, working, _probes(intact), measure, run)


def with_lost_dampers(cases: CaseRunner, results: Results, in_opensees: bool) -> Results:
    """The results with their `losses`, if the project asks for them."""
    if not cases.design.project.analysis.damper_loss:
        return results
    nominal = (Case(level.name, d) for level in results.levels for d in cases.design.directions)
    losses = {
        case: losses_in(cases, results, case, in_opensees)
        for case in nominal
        if not results.responses[case].unexcused.collapses  # that fails already
    }
    return replace(results, losses=losses)
