"""Adds to the results the loss of each damper in turn, under every record."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.analysis.route import respond
from verification.step5.cases import Case, Results, reference_cases
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.some_dampers import in_every_place, with_some_dampers
from verification.step5.verdict.case_values import CaseValues
from verification.step5.verdict.damper_loss import loss_limits

_IDLE = 1e-3  # of the largest force: a damper with less takes no part


def _losses_in(
    cases: CaseRunner, results: Results, case: Case, in_opensees: bool
) -> dict[int, ModelResponse]:
    """The responses in a nominal case of D-NL, by the number of the damper that is lost."""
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
    forces = enveloped([intact], lambda history: history.peaks["damper_force"])
    working = np.flatnonzero(forces > _IDLE * forces.max()).tolist()
    kept = [[n for n in range(len(design.dampers)) if n != lost] for lost in working]
    models = (with_some_dampers(model, own, [design.dampers[n] for n in own]) for own in kept)
    runs = [cases.run(case, rest, in_opensees) for rest in models]
    responses = respond(cases.runner, f"Loss of one damper {cases.place(case)}", runs)
    return {
        lost: in_every_place(response, numbers, design.dampers)
        for lost, numbers, response in zip(working, kept, responses, strict=True)
    }


def with_lost_dampers(cases: CaseRunner, results: Results, in_opensees: bool) -> Results:
    """The results with their `losses`, if the project asks for them."""
    if not cases.design.project.analysis.damper_loss:
        return results
    nominal = (Case(level.name, d) for level in results.levels for d in cases.design.directions)
    losses = {
        case: _losses_in(cases, results, case, in_opensees)
        for case in nominal
        if not results.responses[case].unexcused.collapses  # that fails already
    }
    return replace(results, losses=losses)
