"""Adds to the results those screened cases that could govern a check or the schedule."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.route import Run, respond
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Case, Results, reference_cases
from verification.step5.order.ratings import is_covered
from verification.step5.order.schedule import ScheduleLine, damper_schedule, damper_types
from verification.step5.running.all_cases import recording_model
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.screening import Effort, screened_responses
from verification.step5.verdict.case_values import CaseValues
from verification.step5.verdict.checks import level_limits
from verification.step5.verdict.structure_limits import structure_limits


def _damped_responses(
    cases: CaseRunner,
    known: Mapping[Case, ModelResponse],
    values: CaseValues,
    in_opensees: bool = False,
) -> dict[Case, ModelResponse]:
    """The screened cases of D-NL at one level. Only those that are run in full use OpenSees."""

    @cache
    def light(case: Case) -> Run:
        return cases.run(case, cases.models.model(case).only(values.sources))

    def run(chosen: Sequence[Case], effort: Effort) -> dict[Case, ModelResponse]:
        if effort == "in full":
            models = {case: recording_model(cases, case) for case in chosen}
            return cases.responses("Variants that may govern", models, in_opensees)
        runs = map(light, chosen)
        if effort == "one record":
            runs = map(Run.under_a_pair, runs)
        count = len(chosen) if effort == "one record" else cases.history_count(chosen)
        responses = respond(cases.runner, "Screening variants", runs, count=count)
        return dict(zip(chosen, responses, strict=True))

    return screened_responses(cases.models.variations, known, values, run)


def _level_responses(
    cases: CaseRunner, results: Results, level: Level, in_opensees: bool
) -> dict[Case, ModelResponse]:
    design, variations = cases.design, cases.models.variations
    responses = dict(results.responses)

    def add_bare(damped: Sequence[Case]) -> None:
        bare = [case._replace(model=BARE) for case in damped]
        missing = (case for case in map(cases.alike, bare) if case not in responses)
        new = {case: recording_model(cases, case) for case in missing}
        responses.update(cases.responses("Variants of the bare frame", new, in_opensees))
        responses.update({case: responses[cases.alike(case)] for case in bare})

    limits = {
        direction: level_limits(design, level, direction) | structure_limits(design, level)
        for direction in design.directions
    }
    values = CaseValues(
        design,
        level,
        limits,
        list(damper_types(design).values()),
        lambda case: [responses[bare] for bare in reference_cases(design, variations, case)],
    )
    if values.needs_bare_frame:
        poses = dict.fromkeys(variation.unbounded for variation in variations.values())
        add_bare(
            [Case(level.name, d, NONLINEAR, name) for d in design.directions for name in poses]
        )
    known = {case: responses[case] for case in cases.damped_cases(level.name)}
    damped = _damped_responses(cases, known, values, in_opensees)
    add_bare(list(damped))
    return responses | damped


def with_governing_cases(cases: CaseRunner, results: Results, in_opensees: bool) -> Results:
    """The results with every screened case that could govern, in D-NL and in UND."""
    if any(variation.pose.is_screened for variation in cases.models.variations.values()):
        for level in results.levels:
            responses = _level_responses(cases, results, level, in_opensees)
            results = replace(results, responses=responses)
    return results


def level_alone(cases: CaseRunner, level: Level, in_opensees: bool) -> Mapping[Case, ModelResponse]:
    """The responses of UND and D-NL at one level, in the cases that a verification judges."""
    damped = cases.damped_cases(level.name)
    bare = [case._replace(model=BARE) for case in damped]
    distinct = dict.fromkeys([*map(cases.alike, bare), *damped])
    responses = cases.responses(f"Histories at {level.title}", distinct, in_opensees)
    responses |= {case: responses[cases.alike(case)] for case in bare}
    return with_governing_cases(cases, Results((level,), {}, responses, {}), in_opensees).responses


def schedule_alone(cases: CaseRunner) -> list[ScheduleLine]:
    """The schedule that a verification gives, from only the histories that it needs."""
    design = cases.design
    responses: dict[Case, ModelResponse] = {}
    for name, level in design.levels.items():
        if not (level.is_design or is_covered(design, level)):
            continue
        known = cases.responses("Device ratings", dict.fromkeys(cases.damped_cases(name)))
        values = CaseValues(design, level, {}, list(damper_types(design).values()))
        responses |= known | _damped_responses(cases, known, values)
    return damper_schedule(design, responses)
