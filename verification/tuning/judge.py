"""Judges trial dampers as a verification would: by its own histories, measures and limits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from verification.analysis.history import History, converged_histories
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.suite import SuiteModel, run_pairs
from verification.design.design import Design
from verification.project.levels import hazard_levels
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.running.direction_run import DirectionRun
from verification.step5.running.level_runs import runs_at_level
from verification.step5.running.variants import bounded
from verification.step5.verdict.checks import design_limits
from verification.step5.verdict.measures import MEASURES, WorstPlaces
from verification.tuning.problem import Layout

DESIGN_LEVEL = ""
COLLAPSE = "collapse"
_BY_DAMPER = ("damper_force", "stroke", "damper_energy")
# A rough trial takes up to this many times the step, while a period still has this many.
_ROUGH_STEP_FACTOR, _ROUGH_STEPS_PER_PERIOD = 4, 50


class Case(NamedTuple):
    """The records of one level along one direction, on one of its bounds and eccentricities."""

    level: str
    direction: Direction
    variant: int


class Limit(NamedTuple):
    """One target of one level, along one direction."""

    level: str
    direction: Direction
    name: str

    @property
    def title(self) -> str:
        """Its name, led by that of any other level."""
        return f"{self.level}: {self.name}" if self.level else self.name


@dataclass(frozen=True)
class Performance:
    """How one set of dampers does in some cases.

    Attributes:
        usage: Each response over its limit, in the worst case: overall, and then by storey, which
            tells the search where the trouble lies. Up to 1 passes.
        governing: The variant in which each is worst.
        damped: The responses, with zeros for the places that have no damper.
    """

    usage: Mapping[Limit, Floats]
    governing: Mapping[Limit, int]
    damped: Mapping[Case, ModelResponse]

    def worst(self, direction: Direction | None = None) -> float:
        """The largest usage, along one direction or any."""
        own = (v.max() for limit, v in self.usage.items() if direction in (None, limit.direction))
        return float(max(own, default=0.0))

    def responses(self, level: str) -> list[ModelResponse]:
        """Those of one level."""
        return [one for case, one in self.damped.items() if case.level == level]


def _with_dampers(model: AnalysisModel, layout: Layout, bound: float) -> AnalysisModel:
    numbers = [number for number, _ in layout]
    recorders = {
        name: one
        if one.damper_weights is None
        else one._replace(damper_weights=one.damper_weights[:, numbers])
        for name, one in model.recorders.items()
    }
    dampers = bounded([damper for _, damper in layout], bound)
    return replace(model, dampers=dampers, recorders=recorders)


def _spread(history: History, layout: Layout, places: int) -> History:
    """The history with its dampers' peaks in their places among all."""
    peaks = dict(history.peaks)
    for name in (name for name in _BY_DAMPER if name in peaks):
        peaks[name] = np.zeros(places)
        peaks[name][[number for number, _ in layout]] = history.peaks[name]
    return replace(history, peaks=peaks)


def _up_to_collapse(response: ModelResponse) -> ModelResponse:
    fallen = {name: replace(one, collapse=None) for name, one in response.collapses.items()}
    return response.with_histories({**response.histories, **fallen})


class Judge:
    """Every level, direction, bound and eccentricity of a project, under one set of records."""

    def __init__(
        self,
        design: Design,
        runs: Mapping[Direction, DirectionRun],
        limits: Mapping[Limit, float] | None = None,
    ) -> None:
        self.design = design
        self._runner = next(iter(runs.values())).runner
        self.runs = {DESIGN_LEVEL: dict(runs)}
        self.device_level = DESIGN_LEVEL
        for level in hazard_levels(design):
            is_needed = level.targets.given or design.yielding is not None
            if is_needed or (level.rates_devices and design.project.catalogue is not None):
                self.runs[level.name] = runs_at_level(design, level, runs)
                self.device_level = level.name if level.rates_devices else self.device_level
        self._bare: dict[tuple[str, Direction, int, bool], ModelResponse] = {}
        self._places = {
            (level, direction): WorstPlaces(run.design, direction)
            for level, own in self.runs.items()
            for direction, run in own.items()
        }
        self.limits = self._limits() if limits is None else limits

    def under(self, design: Design) -> Judge:
        """The same models, limits and time steps, under the records of a variant of the design."""
        records = design.record_sets()
        runs = {d: run.under(records[d]) for d, run in self.runs[DESIGN_LEVEL].items()}
        return Judge(design, runs, self.limits)

    @property
    def cases(self) -> list[Case]:
        """All of them."""
        return [
            Case(level, direction, variant)
            for level, own in self.runs.items()
            for direction, run in own.items()
            for variant in range(len(run.variant_models))
        ]

    def _limits(self) -> dict[Limit, float]:
        limits = {}
        for level, direction in self._places:
            design = self.runs[level][direction].design
            given = design.project.targets.given
            if level == DESIGN_LEVEL and not given:
                own = (case for case in self.cases if case[:2] == (level, direction))
                yields = design.yielding is not None and any(
                    self._bare_response(case, False).has_yielded for case in own
                )
                given = design_limits(design, direction, yields)
            limits.update({Limit(level, direction, name): value for name, value in given.items()})
            if design.yielding is not None:
                limits[Limit(level, direction, COLLAPSE)] = (
                    design.project.analysis.collapse_drift_ratio
                )
        return limits

    def _respond(
        self, name: str, models: Sequence[tuple[Case, AnalysisModel]], is_rough: bool, stage: str
    ) -> list[list[History]]:
        pairs, counts = [], []
        for case, model in models:
            run = self.runs[case.level][case.direction]
            step = run.steps[name]
            if is_rough:
                longest = self.design.periods[case.direction] / _ROUGH_STEPS_PER_PERIOD
                step = max(min(_ROUGH_STEP_FACTOR * step, longest), step)
            title = f"{name} along {case.direction}"
            prepared = SuiteModel(title, run.condensed.prepare(model), step)
            pairs += [(prepared, load_case) for load_case in run.load_cases]
            counts.append(len(run.load_cases))
        histories = iter(converged_histories(run_pairs(self._runner, stage, pairs)))
        self._runner.forget()
        return [[next(histories) for _ in range(count)] for count in counts]

    def _response(self, case: Case, histories: Sequence[History], layout: Layout) -> ModelResponse:
        design = self.design
        records = self.runs[case.level][case.direction].records
        bound = self.runs[case.level][case.direction].variant_models[case.variant].bound
        tried = bounded([damper for _, damper in layout], bound)
        dampers = list(design.dampers)
        for (number, _), damper in zip(layout, tried, strict=True):
            dampers[number] = damper
        spread = (_spread(one, layout, len(dampers)) for one in histories)
        own = design.own_dampers(case.direction)
        response = ModelResponse(case.direction, tuple(dampers), {}, records.statistic, {}, own)
        return response.with_histories(dict(zip(records.names, spread, strict=True)))

    def _bare_response(self, case: Case, is_rough: bool) -> ModelResponse:
        model = self.runs[case.level][case.direction].variant_models[case.variant].bare
        key = (case.level, case.direction, id(model.structure), is_rough)
        if key not in self._bare:
            (histories,) = self._respond(BARE, [(case, model)], is_rough, "The bare frame")
            self._bare[key] = self._response(case, histories, ())
        return self._bare[key]

    def _usage(self, limit: Limit, damped: Mapping[Case, ModelResponse], is_rough: bool) -> Floats:
        """In one variant, under every direction of shaking that was run."""
        places = self._places[limit[:2]]
        fallen = sum(len(r.collapses) for r in damped.values())
        # The peaks up to a collapse only steer the search away. Such a trial is never chosen.
        responses = [_up_to_collapse(response) for response in damped.values()]
        if limit.name == COLLAPSE:
            worst = [replace(response, statistic="worst") for response in responses]
            usage = places.worst("drift_ratio", worst).value / self.limits[limit]
            return np.array([1.1 + 0.1 * fallen if fallen else usage])
        is_ratio = MEASURES[limit.name].kind == "ratio"
        bare = [self._bare_response(case, is_rough) for case in damped] if is_ratio else []
        found = places.measured(limit.name, responses, bare)
        return np.asarray(np.array([found.value, *found.by_storey]) / self.limits[limit])

    def _outcome(self, damped: Mapping[Case, ModelResponse], is_rough: bool) -> Performance:
        by_variant: dict[tuple[str, int], dict[Case, ModelResponse]] = defaultdict(dict)
        for case, response in damped.items():
            by_variant[case.level, case.variant][case] = response
        usage, governing = {}, {}
        for limit in self.limits:
            found = {
                variant: self._usage(limit, own, is_rough)
                for (level, variant), own in by_variant.items()
                if Case(limit.level, limit.direction, variant) in own
            }
            if found:
                usage[limit] = np.max(list(found.values()), axis=0)
                governing[limit] = max(found, key=lambda variant: round(found[variant].max(), 6))
        return Performance(usage, governing, {c: _up_to_collapse(r) for c, r in damped.items()})

    def _model(self, case: Case, layout: Layout, needed: Collection[str] | None) -> AnalysisModel:
        variant = self.runs[case.level][case.direction].variant_models[case.variant]
        model = variant.damped
        if needed is not None:
            model = replace(
                model, recorders={n: r for n, r in model.recorders.items() if n in needed}
            )
        return _with_dampers(model, layout, variant.bound)

    def outcomes(
        self,
        trials: Sequence[tuple[Layout, Sequence[Case]]],
        stage: str,
        *,
        is_rough: bool = False,
        only_limits: bool = False,
    ) -> list[Performance]:
        """Of each set of dampers in its own cases. They run together, so every core has work.

        Args:
            trials: The dampers, and the cases to run them in.
            stage: A title for the progress bar.
            is_rough: Whether to take longer time steps.
            only_limits: Whether to record only what the limits judge.
        """
        needed = None
        if only_limits:
            measures = (MEASURES[one.name] for one in self.limits if one.name != COLLAPSE)
            needed = {"drift_ratio", *(measure.response for measure in measures)}
        models = [(c, self._model(c, layout, needed)) for layout, cases in trials for c in cases]
        histories = iter(self._respond(NONLINEAR, models, is_rough, stage))
        return [
            self._outcome({c: self._response(c, next(histories), layout) for c in cases}, is_rough)
            for layout, cases in trials
        ]

    def outcome(self, layout: Layout, stage: str) -> Performance:
        """In every case, at the time steps of a verification."""
        return self.outcomes([(layout, self.cases)], stage)[0]
