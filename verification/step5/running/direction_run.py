"""The histories of Step 5 for shaking along one direction."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fivestep_core.constants import AXIS, Direction
from fivestep_core.sizing.direct import DamperSize
from verification.analysis.engines import CondensedEngine, Engine, EngineName, OpenSeesEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse, Peaks
from verification.analysis.stepping import (
    CheckedPeaks,
    StepCheck,
    check_step,
    choose_step,
    longest_step,
)
from verification.analysis.suite import SuiteModel, run_suite
from verification.design.design import Design
from verification.design.models import analysis_model, checked_peaks, with_forces
from verification.project.levels import Level
from verification.project.model_names import BARE, MODELS, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.assessment import Assessment
from verification.step5.assessment.predictions import predict
from verification.step5.order.braces import with_practical_brace
from verification.step5.result import DirectionResult, LevelDirection
from verification.step5.running.variants import NOMINAL, Variant, VariantModels, variant_models

_MOST_RERUNS = 2


class DirectionRun:
    """Runs UND, D-L and D-NL. The condensed engine settles the time step for both engines."""

    def __init__(
        self, design: Design, direction: Direction, records: RecordSet, runner: Runner
    ) -> None:
        self.design, self.direction, self.records, self.runner = design, direction, records, runner
        self.load_cases = design.load_cases(records, direction)
        self._level = ""
        self.condensed = CondensedEngine(runner, design.modes)
        self.models = {name: analysis_model(design, direction, name) for name in MODELS}
        # These record no member forces, so they are the cheapest to find the step with.
        self._pilots = {
            name: SuiteModel(self._title(name), self.condensed.prepare(model), longest_step(model))
            for name, model in self.models.items()
        }
        self.variant_models = list(variant_models(design, direction))
        self.steps = {
            name: design.project.analysis.time_step
            or choose_step(
                runner, pilot, self.load_cases[0], design.modes, direction, self._checked(name)
            )
            for name, pilot in self._pilots.items()
        }

    def under(self, records: RecordSet) -> DirectionRun:
        """The same models under other records, starting from this run's time steps."""
        run = copy.copy(self)
        run.records, run.steps = records, dict(self.steps)
        run.load_cases = self.design.load_cases(records, self.direction)
        return run

    def at_level(self, level: Level, records: RecordSet) -> DirectionRun:
        """Likewise, with another level's targets."""
        run = self.under(records)
        run.design = level.judging(self.design)
        run._level = level.name
        return run

    def _checked(self, name: str) -> CheckedPeaks:
        return checked_peaks(self.design, self.models[name])

    @property
    def _place(self) -> str:
        return f"along {self.direction}" + (f" at {self._level}" if self._level else "")

    def _title(self, name: str, variant: str = NOMINAL) -> str:
        title = f"{name} {self._place}"
        return title if variant == NOMINAL else f"{title} ({variant})"

    def _pilot(self, name: str) -> SuiteModel:
        return self._pilots[name]._replace(longest_step=self.steps[name])

    def responses(
        self,
        stage: str,
        engine: Engine,
        models: Sequence[tuple[str, AnalysisModel]],
        variant: str = NOMINAL,
    ) -> list[ModelResponse]:
        """Under every record. Each model comes with the name of the one whose step it takes."""
        prepared = [
            SuiteModel(self._title(name, variant), engine.prepare(model), self.steps[name])
            for name, model in models
        ]
        suite = run_suite(self.runner, stage, prepared, self.load_cases)
        return [
            ModelResponse(
                self.direction,
                model.dampers,
                {},
                self.records.statistic,
                own_dampers=self.design.own_dampers(self.direction),
            ).with_histories(dict(zip(self.records.names, histories, strict=True)))
            for (_, model), histories in zip(models, suite.histories(), strict=True)
        ]

    def _under_one_record(
        self, stage: str, engine: Engine, models: Mapping[str, AnalysisModel], record: int
    ) -> dict[str, History]:
        prepared = [
            SuiteModel(self._title(name), engine.prepare(model), self.steps[name])
            for name, model in models.items()
        ]
        suite = run_suite(self.runner, stage, prepared, [self.load_cases[record]])
        return {name: row[0] for name, row in zip(models, suite.histories(), strict=True)}

    def _step_check(self, name: str, response: ModelResponse, governing: int) -> StepCheck:
        """On the governing record or, if the model collapses under that, on its own."""
        if self.records.names[governing] in response.collapses:
            governing = response.governing
        return check_step(
            self.runner, self._pilot(name), self.load_cases[governing], self._checked(name)
        )

    def _settled(
        self, engine: Engine, models: Mapping[str, AnalysisModel]
    ) -> tuple[dict[str, ModelResponse], dict[str, StepCheck]]:
        """All histories, run again at a smaller step if the governing record asks for one."""
        # The slowest model goes first, so that no worker is left with it at the end.
        slowest_first = list(models.items())[::-1]
        reruns_left = _MOST_RERUNS if self.design.project.analysis.time_step is None else 0
        while True:
            found = self.responses(f"Histories {self._place}", engine, slowest_first)
            responses = dict(zip(models, reversed(found), strict=True))
            governing = responses[NONLINEAR].governing
            checks = {name: self._step_check(name, responses[name], governing) for name in models}
            if reruns_left == 0 or all(check.ok for check in checks.values()):
                return responses, checks
            self.steps.update({n: check.step / 2 for n, check in checks.items() if not check.ok})
            reruns_left -= 1

    def settled_steps(self) -> dict[str, float]:
        """The time step, in s, at which a verification runs each model."""
        self._settled(self.condensed, self.models)
        return self.steps

    def _dampers_to_show(self) -> tuple[int, ...]:
        """The most loaded damper of the lowest, middle and highest damped storeys."""
        pilot = {NONLINEAR: self.models[NONLINEAR]}
        history = self._under_one_record("Pilot history", self.condensed, pilot, 0)[NONLINEAR]
        forces = history.peaks["damper_force"]
        own = self.design.own_dampers(self.direction)
        by_force = sorted(own, key=lambda number: round(float(forces[number])))
        most_loaded = {self.design.placement.storey(number): number for number in by_force}
        storeys = sorted(most_loaded)
        chosen = dict.fromkeys((storeys[0], storeys[len(storeys) // 2], storeys[-1]))
        return tuple(most_loaded[storey] for storey in chosen)

    def _with_traces(self, model: AnalysisModel, dampers: tuple[int, ...]) -> AnalysisModel:
        axis = AXIS[self.direction]
        roof = len(model.structure.storeys) - 1
        traced: dict[str, tuple[int, ...]] = {
            "displacement": (roof,),
            "base_shear": (axis,),
            "frame_shear": (axis,),
        }
        if model.dampers:
            traced.update(stroke=dampers, damper_force=dampers)
        return replace(model, traced=traced)

    def _damped(self, engine: Engine, variant: VariantModels) -> ModelResponse:
        model = [(NONLINEAR, with_forces(self.design, variant.damped))]
        return self.responses(f"Variants {self._place}", engine, model, variant.name)[0]

    def _variants(self, engine: Engine, nominal: Variant) -> dict[str, Variant]:
        """The nominal responses, and those at every other bound and eccentricity."""
        variants = {NOMINAL: nominal}
        bare = {id(self.design.structure): nominal.bare}
        for variant in self.variant_models[1:]:
            if (place := id(variant.bare.structure)) not in bare:
                model = [(BARE, variant.bare)]
                (bare[place],) = self.responses(
                    f"Variants {self._place}", engine, model, variant.name
                )
            variants[variant.name] = Variant(bare[place], self._damped(engine, variant))
        return variants

    def device_responses(self) -> list[ModelResponse]:
        """Only what the schedule needs: D-NL in every variant."""
        models = [(NONLINEAR, variant.damped) for variant in self.variant_models]
        return self.responses(f"Device ratings {self._place}", self.condensed, models)

    def level_result(self, engine_name: EngineName, is_judged: bool) -> LevelDirection:
        """D-NL in every variant. A level that is judged has UND too, and a checked time step."""
        engine = self._engine(engine_name)
        if not is_judged:
            damped = {one.name: self._damped(engine, one) for one in self.variant_models}
            return LevelDirection(self.records, damped, {}, {})
        in_full = with_forces(self.design, self.models[NONLINEAR])
        nominal, step_checks = self._settled(engine, {BARE: self.models[BARE], NONLINEAR: in_full})
        variants = self._variants(engine, Variant(nominal[BARE], nominal[NONLINEAR]))
        damped = {name: one.damped for name, one in variants.items()}
        bare = {name: one.bare for name, one in variants.items()}
        return LevelDirection(self.records, damped, bare, step_checks)

    def _engine(self, name: EngineName) -> Engine:
        return OpenSeesEngine() if name == "opensees" else self.condensed

    def _with_practical_braces(self) -> Peaks | None:
        design, model = self.design, self.models[NONLINEAR]
        dampers = tuple(with_practical_brace(design, *one) for one in enumerate(design.dampers))
        if dampers == design.dampers:
            return None
        softer = [(NONLINEAR, replace(model, dampers=dampers))]
        return self.responses("Practical braces", self.condensed, softer)[0].judged

    def _with_rigid_braces(self, record: int) -> Peaks:
        model = self.models[NONLINEAR]
        rigid = replace(model, dampers=tuple(replace(one, k=math.inf) for one in model.dampers))
        found = self._under_one_record("Rigid braces", self.condensed, {NONLINEAR: rigid}, record)
        own = self.design.own_dampers(self.direction)
        return Peaks.of(found[NONLINEAR], self.direction, rigid.dampers, own)

    def result(self, engine_name: EngineName, methods: Mapping[str, DamperSize]) -> DirectionResult:
        """Run all that the report of this direction needs. `methods` is passed on to it."""
        in_opensees = engine_name == "opensees"
        engine = self._engine(engine_name)
        shown_dampers = self._dampers_to_show()
        models = {**self.models, NONLINEAR: with_forces(self.design, self.models[NONLINEAR])}
        traced = {name: self._with_traces(model, shown_dampers) for name, model in models.items()}
        # OpenSees is too slow to run the governing record again, so it traces every record.
        responses, step_checks = self._settled(engine, traced if in_opensees else models)
        governing = responses[NONLINEAR].governing
        variants = self._variants(engine, Variant(responses[BARE], responses[NONLINEAR]))
        shown = self._under_one_record("Tracing the governing record", engine, traced, governing)
        rigid = self._with_rigid_braces(governing)
        assessment = Assessment.of(
            self.design,
            self.direction,
            responses,
            methods,
            rigid,
            [one.damped for one in variants.values()],
        )
        return DirectionResult(
            design=self.design.sized[self.direction],
            records=self.records,
            predictions=predict(self.design, self.direction),
            models=responses,
            step_checks=step_checks,
            governing=self.load_cases[governing].refined(self.steps[NONLINEAR]),
            shown=shown,
            shown_dampers=shown_dampers,
            variants=variants,
            mce={},
            assessment=assessment,
            practical_braces=self._with_practical_braces(),
        )
