"""Judges trial dampers as a verification would: by its own histories, measures and limits."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.route import Run, respond
from verification.design.design import Design
from verification.design.legs import as_on_its_own_legs
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import BARE
from verification.step5.assessment.member_demands import CAPACITY_SOURCES
from verification.step5.cases import Case, bounded, damped_at, reference_cases
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.screening import Effort, screened_responses
from verification.step5.running.some_dampers import in_every_place, with_some_dampers
from verification.step5.stated_limits import has_stated_limits, limit_usage, unlimited
from verification.step5.verdict.case_values import CaseValues
from verification.step5.verdict.checks import level_limits
from verification.step5.verdict.device_limits import DEVICE_LIMITS
from verification.step5.verdict.measures import Measure, WorstPlaces, measure_of
from verification.step5.verdict.structure_limits import structure_limits
from verification.step5.verdict.uplift import UPLIFT, uplift_usage
from verification.tuning.problem import Layout

COLLAPSE = "collapse"
_WITHOUT_A_MEASURE = (COLLAPSE, DEVICE_LIMITS)
# A rough trial takes up to this many times the step, while a period still has this many.
_ROUGH_STEP_FACTOR, _ROUGH_STEPS_PER_PERIOD = 4, 50


class Limit(NamedTuple):
    """One target of the level with this name, along one direction."""

    level: str
    direction: Direction
    name: str


@dataclass(frozen=True)
class Performance:
    """How one set of dampers does in some cases.

    Attributes:
        usage: Each response over its limit, in the worst case: overall, and then by storey, which
            tells the search where the trouble lies. Up to 1 passes.
        governing: The case in which each is worst.
        damped: The responses, with zeros for the places that have no damper.
    """

    usage: Mapping[Limit, Floats]
    governing: Mapping[Limit, Case]
    damped: Mapping[Case, ModelResponse]

    def worst(self, direction: Direction | None = None) -> float:
        """The largest usage, along one direction or any."""
        own = (v.max() for limit, v in self.usage.items() if direction in (None, limit.direction))
        return float(max(own, default=0.0))

    def responses(self, level: str) -> list[ModelResponse]:
        """The responses at the hazard level with this name."""
        return damped_at(self.damped, level)


def _up_to_collapse(response: ModelResponse) -> ModelResponse:
    fallen = {name: replace(history, collapse=None) for name, history in response.collapses.items()}
    return response.with_histories({**response.histories, **fallen})


def _with_likely_residuals(response: ModelResponse) -> ModelResponse:
    """A linear model ends upright, so its peak drift steers the search in place of the residual."""
    histories = {
        name: replace(own, peaks={**own.peaks, "residual_drift_ratio": own.peaks["drift_ratio"]})
        for name, own in response.histories.items()
    }
    return response.with_histories(histories)


def _skipping_samples(run: Run) -> Run:
    """The run at its longest step, even where the records' own step is shorter."""
    step = run.model.longest_step
    return run._replace(load_cases={n: own.coarsened(step) for n, own in run.load_cases.items()})


def _is_needed(design: Design, level: Level) -> bool:
    """Whether a trial can fail at this level."""
    of_structure = design.can_collapse or structure_limits(design, level)
    rates_catalogue = level.rates_devices and design.project.catalogue is not None
    of_devices = rates_catalogue or has_stated_limits(design.dampers)
    return bool(level.is_design or level.targets.given or of_structure or of_devices)


def _limits(cases: CaseRunner, levels: Iterable[Level]) -> dict[Limit, float]:
    design = cases.design
    limits: dict[Limit, float] = {}
    for level, direction in itertools.product(levels, design.directions):
        yields = False
        if level.is_design and not level.targets.given and design.can_yield:
            has_code = design.project.code is not None  # as in the verdict, any direction counts
            own = (
                c for c in cases.damped_cases(level.name) if has_code or c.direction == direction
            )
            bare = dict.fromkeys(cases.alike(case._replace(model=BARE)) for case in own)
            yields = any(
                response.has_yielded
                for response in cases.responses("The bare frame", bare).values()
            )
        given = level_limits(design, level, direction, yields) | structure_limits(design, level)
        if design.can_collapse:
            given[COLLAPSE] = design.project.analysis.collapse_drift_ratio
        if has_stated_limits(design.dampers):
            given[DEVICE_LIMITS] = 1.0
        limits |= {Limit(level.name, direction, name): value for name, value in given.items()}
    return limits


class Judge:
    """Every level, direction, bound and eccentricity of a project, under one set of records."""

    def __init__(self, cases: CaseRunner, limits: Mapping[Limit, float]) -> None:
        self._cases, self.limits = cases, limits
        self.design = design = cases.design
        levels = [level.name for level in design.levels.values() if _is_needed(design, level)]
        self.records = {level: cases.records(level) for level in levels}
        self.design_level = design.design_level.name
        rating_level = design.rating_level.name
        self.device_level = rating_level if rating_level in levels else self.design_level
        self._bare: dict[tuple[Case, bool], ModelResponse] = {}
        self._measures: dict[Limit, Measure] = {}
        self._in_full: dict[Case, AnalysisModel] = {}  # with a damper in every place
        self._places = {d: WorstPlaces(shaken_building(design, d)) for d in design.directions}

    @classmethod
    def of(cls, cases: CaseRunner) -> Judge:
        """A judge with the project's limits. To find them, it may run the bare frame."""
        design = cases.design
        levels = (level for level in design.levels.values() if _is_needed(design, level))
        if not (limits := _limits(cases, levels)):
            raise InputError(
                "There is nothing to tune to: the frame has no strengths for its code to judge. "
                "Give the sections strengths, or set a limit under [targets]."
            )
        return cls(cases, limits)

    def under(self, design: Design) -> Judge:
        """The same models, limits and time steps, under the records of a variant of the design."""
        return Judge(CaseRunner(design, self._cases.runner, like=self._cases), self.limits)

    def _measure(self, limit: Limit) -> Measure:
        if limit not in self._measures:
            level = self.design.levels[limit.level]
            self._measures[limit] = measure_of(limit.name, self.design, level)
        return self._measures[limit]

    def _step(self, case: Case, is_rough: bool) -> float:
        step = self._cases.step(case)
        if not is_rough:
            return step
        longest = self.design.periods[case.direction] / _ROUGH_STEPS_PER_PERIOD
        return max(min(_ROUGH_STEP_FACTOR * step, longest), step)

    def _respond(
        self,
        cases: Sequence[Case],
        models: Iterable[AnalysisModel | None],
        is_rough: bool,
        stage: str,
        only_one: bool = False,
    ) -> list[ModelResponse]:
        """`models` may be a generator, so that each is made while the one before it runs."""
        steps = [self._step(case, is_rough) for case in cases]
        runs = (
            self._cases.run(case, model, step=step, may_be_linear=is_rough)
            for case, model, step in zip(cases, models, steps, strict=True)
        )
        count = len(cases) if only_one else self._cases.history_count(cases)
        runs = (run.under_a_pair() if only_one else run for run in runs)
        if is_rough and not self.design.can_collapse:
            runs = (_skipping_samples(run) for run in runs)
        responses = respond(self._cases.runner, stage, runs, count=count)
        if not only_one:  # a case that is run under one record is usually run under all next
            self._cases.runner.forget()
        if is_rough and self.design.frame.script is not None:
            return list(map(_with_likely_residuals, responses))
        return responses

    def _bare_response(self, damped: Case, is_rough: bool) -> ModelResponse:
        case = self._cases.alike(damped._replace(model=BARE))
        if (case, is_rough) not in self._bare:
            (self._bare[case, is_rough],) = self._respond(
                [case], [None], is_rough, "The bare frame"
            )
        return self._bare[case, is_rough]

    def _in_every_place(self, response: ModelResponse, layout: Layout) -> ModelResponse:
        return in_every_place(response, [number for number, _ in layout], self.design.dampers)

    def _references(self, case: Case, is_rough: bool) -> list[ModelResponse]:
        bare = reference_cases(self.design, self._cases.models.variations, case)
        return [self._bare_response(reference, is_rough) for reference in bare]

    def _of_stated_limits(self, direction: Direction, response: ModelResponse) -> Floats:
        design = self.design
        own = [*design.own_dampers(direction), *design.unverified_dampers]
        by_storey = np.zeros(len(design.structure.storeys) + 1)
        usage = limit_usage(response).max(axis=(0, 1))[own]
        np.maximum.at(by_storey, list(map(design.placement.storey, own)), usage)
        return np.array([by_storey.max(), *by_storey])

    def _usage(
        self, limit: Limit, case: Case, response: ModelResponse, is_rough: bool
    ) -> Floats | None:
        """In one case; None if the limit does not concern it."""
        places, fallen = self._places[limit.direction], len(response.unexcused.collapses)
        # The peaks up to a collapse only steer the search away. Such a trial is never chosen.
        response = _up_to_collapse(response)
        if limit.name == COLLAPSE:
            each = replace(response.unexcused, statistic="worst")
            worst = places.worst(RESPONSES["drift_ratio"], [each])
            return np.array([1.1 + 0.1 * fallen if fallen else worst.value / self.limits[limit]])
        if limit.name == DEVICE_LIMITS:
            return self._of_stated_limits(limit.direction, response)
        if limit.name == UPLIFT.target:
            is_own = case.direction == limit.direction
            return uplift_usage(self.design, [response], self.limits[limit]) if is_own else None
        measure = self._measure(limit)
        bare = self._references(case, is_rough) if measure.is_reduction else ()
        if (measured := places.measured(measure, response, bare)) is None:
            return None
        return np.asarray(np.array([measured.value, *measured.by_storey]) / self.limits[limit])

    def _outcome(self, damped: Mapping[Case, ModelResponse], is_rough: bool) -> Performance:
        usage, governing = {}, {}
        for limit in self.limits:
            at_level = [case for case in damped if case.level == limit.level]
            if not (own := [case for case in at_level if case.direction == limit.direction]):
                continue
            by_case = {
                case: values
                for case in at_level
                if (values := self._usage(limit, case, damped[case], is_rough)) is not None
            }
            usage[limit] = np.max(list(by_case.values()), axis=0)
            governing[limit] = max(own, key=lambda case: round(by_case[case].max(), 6))
        return Performance(usage, governing, {c: _up_to_collapse(r) for c, r in damped.items()})

    def _model(self, case: Case, layout: Layout, needed: Collection[str] | None) -> AnalysisModel:
        models = self._cases.models
        if case not in self._in_full:
            self._in_full[case] = models.model(case)
            self._cases.reduce(self._in_full[case])  # once for every layout
        model = self._in_full[case]
        model = model if needed is None else model.only(needed)
        # A stop or a failure would hide from the search how far a trial is beyond its limit.
        dampers = unlimited([as_on_its_own_legs(self.design, damper) for _, damper in layout])
        dampers = bounded(dampers, models.variations[case.variant].bound)
        return with_some_dampers(model, [number for number, _ in layout], dampers)

    def outcomes(
        self,
        trials: Sequence[tuple[Layout, Sequence[Case]]],
        stage: str,
        *,
        is_rough: bool = False,
        only_limits: bool = False,
    ) -> list[Performance]:
        """Each set of dampers' performance in its own cases. All run together, to use every core.

        Args:
            trials: The dampers, and the cases to run them in.
            stage: A title for the progress bar.
            is_rough: Whether to take longer time steps.
            only_limits: Whether to record only what the limits judge.
        """
        needed = None
        if only_limits:
            measures = (
                self._measure(limit)
                for limit in self.limits
                if limit.name not in _WITHOUT_A_MEASURE
            )
            needed = {
                "drift_ratio",
                *CAPACITY_SOURCES,
                *(measure.response.source for measure in measures),
            }
        in_order = [case for _, cases in trials for case in cases]
        models = (self._model(case, layout, needed) for layout, cases in trials for case in cases)
        responses = iter(self._respond(in_order, models, is_rough, stage))
        return [
            self._outcome(
                {c: self._in_every_place(next(responses), layout) for c in cases}, is_rough
            )
            for layout, cases in trials
        ]

    def _level_responses(self, level: str, layout: Layout, stage: str) -> dict[Case, ModelResponse]:
        """In every case of a level that could govern."""
        limits: dict[Direction, dict[str, float]] = defaultdict(dict)
        for limit, value in self.limits.items():
            if limit.level == level and limit.name not in _WITHOUT_A_MEASURE:
                limits[limit.direction][limit.name] = value
        groups: dict[tuple[Direction, float], list[int]] = defaultdict(list)
        for number, damper in layout:
            groups[self.design.placement.owners[number], damper.law.c].append(number)
        references = partial(self._references, is_rough=False)
        values = CaseValues(
            self.design, self.design.levels[level], limits, [*groups.values()], references
        )

        def run(cases: Sequence[Case], effort: Effort) -> dict[Case, ModelResponse]:
            needed = None if effort == "in full" else values.sources
            models = (self._model(case, layout, needed) for case in cases)
            responses = self._respond(cases, models, False, stage, effort == "one record")
            pairs = zip(cases, responses, strict=True)
            return {case: self._in_every_place(response, layout) for case, response in pairs}

        known = run(self._cases.damped_cases(level), "in full")
        return known | screened_responses(self._cases.models.variations, known, values, run)

    def outcome(self, layout: Layout, stage: str) -> Performance:
        """A layout's performance in every case that could govern, at a verification's steps."""
        damped: dict[Case, ModelResponse] = {}
        for level in self.records:
            damped |= self._level_responses(level, layout, stage)
        return self._outcome(damped, is_rough=False)
