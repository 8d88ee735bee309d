"""Scales a level's records, all alike, until the verdict's checks of the structure are just met."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.retries import outcomes_with_retries
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.member_demands import CAPACITY_SOURCES
from verification.step5.cases import Case
from verification.step5.existing.mechanisms import mechanisms_of
from verification.step5.existing.safety_index import (
    COLLAPSE,
    Capacity,
    Ladder,
    SafetyIndex,
    Usage,
    Usages,
    ranked_capacities,
)
from verification.step5.running.case_runner import CaseRunner
from verification.step5.variations import NOMINAL
from verification.step5.verdict.measures import WorstPlaces, measure_of
from verification.step5.verdict.structure_limits import structure_limits


def indexed_level(design: Design) -> Level | None:
    """The first of the code's levels for zeta_E that the project has; None under other codes."""
    code = design.project.rules
    if code is None or not mechanisms_of(design):
        return None
    levels = design.levels.values()
    return next((own for name in code.indexed_at for own in levels if own.is_called(name)), None)


class _Search:
    """One model's search. It starts from the responses of that model's cases at the level."""

    def __init__(
        self,
        cases: CaseRunner,
        level: Level,
        known: Mapping[Case, ModelResponse],
        in_opensees: bool,
    ) -> None:
        design = cases.design
        self._cases, self._known, self._in_opensees = cases, known, in_opensees
        self._limits = structure_limits(design, level)
        self._measures = {name: measure_of(name, design, level) for name in self._limits}
        self._places = {d: WorstPlaces(shaken_building(design, d)) for d in design.directions}
        self._usages = {1.0: {case: self._measured(case, own) for case, own in known.items()}}

    def _measured(self, case: Case, response: ModelResponse) -> Usages:
        of_case = f"along {case.direction}" + f"; {case.variant}" * (case.variant != NOMINAL)
        for record in response.failures:
            return {COLLAPSE: Usage(math.inf, f'record "{record}" did not converge; {of_case}')}
        for record in response.collapses:
            return {COLLAPSE: Usage(math.inf, f'record "{record}"; {of_case}')}
        usages = {}
        for name, measure in self._measures.items():
            if worst := self._places[case.direction].measured(measure, response, ()):
                where = f"{worst.place.name}; {of_case}"
                usages[name] = Usage(worst.value / self._limits[name], where)
        return usages

    def _run(self, factor: float, chosen: Sequence[Case]) -> None:
        cases, pairs = self._cases, []
        for case in chosen:
            model = cases.models.model(case).only({"drift_ratio", *CAPACITY_SOURCES})
            run = cases.run(case, replace(model, reads_collapses=False), self._in_opensees)
            pairs += [(run, load_case.scaled(factor)) for load_case in run.load_cases.values()]
        stage = f"Safety index of {chosen[0].model}, at {factor:.2f}"
        outcomes = iter(outcomes_with_retries(cases.runner, stage, pairs))
        for case in chosen:
            own = {record: next(outcomes) for record in cases.load_cases(case)}
            failures = {name: end.cause for name, end in own.items() if end.history is None}
            histories = {name: end.history for name, end in own.items() if end.history is not None}
            response = replace(self._known[case].with_histories(histories), failures=failures)
            self._usages.setdefault(factor, {})[case] = self._measured(case, response)

    def _worst_cases(self, factor: float) -> dict[str, Case]:
        """For each mechanism, the case with the highest usage among those run at a factor."""
        by_case, worst = self._usages[factor], dict[str, Case]()
        for case, usages in by_case.items():
            for name, usage in usages.items():
                if name not in worst or usage.value > by_case[worst[name]][name].value * (1 + 1e-6):
                    worst[name] = case
        return {COLLAPSE: worst[COLLAPSE]} if COLLAPSE in worst else worst

    def _ladder(self) -> Ladder:
        return Ladder(
            {
                factor: {name: own[case][name] for name, case in self._worst_cases(factor).items()}
                for factor, own in self._usages.items()
            }
        )

    def _leaders(self, factor: float, wanted: Sequence[str]) -> list[Case]:
        """The worst cases at a factor, in the code's mechanisms and in any that is reached."""
        usages = self._usages[factor]
        worst = self._worst_cases(factor).items()
        return [case for name, case in worst if name in wanted or usages[case][name].value > 1]

    def capacities(self) -> tuple[Capacity, ...]:
        """The capacity in each mechanism.

        Only the worst cases are followed. Every case is then run at the last safe factor.
        """
        wanted = tuple(mechanisms_of(self._cases.design))
        leaders = self._leaders(1.0, wanted)
        while True:
            ladder = self._ladder()
            if (factor := ladder.next_factor(wanted)) is not None:
                self._run(factor, list(dict.fromkeys(leaders)))
                continue
            safe = ladder.bracket[0]
            if not (others := [c for c in self._known if safe and c not in self._usages[safe]]):
                break
            self._run(safe, others)
            leaders += self._leaders(safe, ())
        can_collapse = self._cases.design.can_collapse
        return ranked_capacities(ladder, (*self._limits, *[COLLAPSE] * can_collapse))


def safety_index(
    cases: CaseRunner, responses: Mapping[Case, ModelResponse], in_opensees: bool
) -> SafetyIndex | None:
    """zeta_E without and with the dampers, if the project's code has it.

    Args:
        cases: Runs the histories.
        responses: The responses of UND and D-NL at the `indexed_level`, in every case that could
            govern.
        in_opensees: Whether the histories run in OpenSees.
    """
    design = cases.design
    if design.survey is None or (level := indexed_level(design)) is None:
        return None
    capacities = {}
    for model in (BARE, NONLINEAR):
        known = {
            cases.alike(case): response
            for case, response in responses.items()
            if (case.level, case.model) == (level.name, model)
        }
        capacities[model] = _Search(cases, level, known, in_opensees).capacities()
    is_partial = design.survey.has_gaps or bool(design.frame.wall_nodes)
    return SafetyIndex(level.name, float(level.spectrum(0.0)), capacities, is_partial)
