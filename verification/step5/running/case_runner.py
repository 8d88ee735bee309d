"""Runs any case of a design: for a verification, a tuning, an export or a single history."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from weakref import WeakValueDictionary

from fivestep_core.constants import Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner, Solver
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.route import Excuse, Run, respond
from verification.analysis.stepping import (
    CheckedPeaks,
    StepCheck,
    check_step,
    choose_step,
    longest_step,
)
from verification.analysis.suite import SuiteModel
from verification.design.design import Design
from verification.project.levels import level_records
from verification.project.model_names import BARE, MODELS, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.unacceptable import Unacceptable
from verification.step5.cases import Case
from verification.step5.running.case_models import CaseModels
from verification.step5.variations import NOMINAL

_MOST_RERUNS = 2


class CaseRunner:
    """Knows the records and the time step of each case.

    Args:
        design: With its sized dampers and its hazard levels.
        runner: Where the histories run.
        like: Another runner, whose models and time steps are to be tried under this design's
            records.
    """

    def __init__(self, design: Design, runner: Runner, like: CaseRunner | None = None) -> None:
        self.design, self.runner = design, runner
        self.models: CaseModels = like.models if like else CaseModels(design)
        self.condensed: CondensedEngine = (
            like.condensed if like else CondensedEngine(runner, design.modes)
        )
        self._like = like
        self._records = {design.design_level.name: design.record_sets()}
        self._pilots: dict[tuple[Direction, str], SuiteModel] = {}
        self._solvers: WeakValueDictionary[tuple[str, bool], Solver] = WeakValueDictionary()
        self._steps: dict[Case, float] = {}
        self._unacceptable: dict[str, Unacceptable] = {}

    def with_other_dampers(self, design: Design) -> CaseRunner:
        """The runner of this design with other laws in its dampers. It keeps the reduced frames."""
        other = CaseRunner(design, self.runner)
        other._records = self._records
        if design.modes is self.design.modes:
            other.condensed = self.condensed
        return other

    def records(self, level: str) -> dict[Direction, RecordSet]:
        """The records of the level with this name, by direction."""
        if level not in self._records:
            design = self.design
            at_design = self._records[design.design_level.name]
            self._records[level] = level_records(design, design.levels[level], at_design)
        return self._records[level]

    def load_cases(self, case: Case) -> dict[str, Excitation]:
        """A case's records by name, acting on the building, each at its own time step."""
        records = self.records(case.level)[case.direction]
        pose = self.models.variations[case.variant].pose
        loads = pose.load_cases(self.design, records, case.direction)
        return dict(zip(records.names, loads, strict=True))

    def history_count(self, cases: Iterable[Case]) -> int:
        """The number of histories in these cases: one for each of their records."""
        return sum(len(self.records(case.level)[case.direction].names) for case in cases)

    def damped_cases(self, level: str) -> list[Case]:
        """D-NL at the level with this name, in every direction and unscreened variant."""
        return [
            Case(level, direction, NONLINEAR, variant)
            for direction in self.design.directions
            for variant, variation in self.models.variations.items()
            if not variation.pose.is_screened
        ]

    def alike(self, case: Case) -> Case:
        """The first case that has the same model: a bound changes nothing in UND."""
        if case.model != BARE:
            return case
        return case._replace(variant=self.models.variations[case.variant].unbounded)

    def reduce(self, model: AnalysisModel) -> None:
        """Reduce a model's frame now. That serves any later model with some of its dampers."""
        self.condensed.modes_for(model)

    def _pilot(self, nominal: Case) -> SuiteModel:
        """The condensed engine finds the step for both engines, and records no member forces."""
        if (key := (nominal.direction, nominal.model)) not in self._pilots:
            model = self.models.model(nominal)
            self._pilots[key] = SuiteModel("", self.condensed.prepare(model), longest_step(model))
        return self._pilots[key]._replace(title=self.title(nominal))

    def _checked(self, case: Case, model: AnalysisModel | None = None) -> CheckedPeaks:
        targets = self.design.levels[case.level].targets.given
        return CheckedPeaks.of(model or self.models.model(case), targets)

    def step(self, case: Case) -> float:
        """The time step, in s: the project's, or one that suits the first record, until `settle`.

        Another level starts from the step of the design level.
        """
        design = self.design
        if self._like is not None:
            return self._like.step(case._replace(level=self._like.design.design_level.name))
        at_design = Case(design.design_level.name, case.direction, case.model)
        if at_design not in self._steps:
            self._steps[at_design] = design.project.analysis.time_step or choose_step(
                self.runner,
                self._pilot(at_design),
                next(iter(self.load_cases(at_design).values())),
                design.modes,
                case.direction,
                self._checked(at_design),
            )
        return self._steps.get(case._replace(variant=NOMINAL), self._steps[at_design])

    def place(self, case: Case) -> str:
        """A case's direction and level in words, such as "along x at SLC"."""
        is_design = self.design.levels[case.level].is_design
        return f"along {case.direction}" + ("" if is_design else f" at {case.level}")

    def title(self, case: Case) -> str:
        """A case in words, for messages."""
        variant = "" if case.variant == NOMINAL else f" ({case.variant})"
        return f"{case.model} {self.place(case)}{variant}"

    def _excuse(self, case: Case) -> Excuse | None:
        level = self.design.levels[case.level]
        if case.model != NONLINEAR or (rule := level.acceptance.unacceptable) is None:
            return None
        if case.level not in self._unacceptable:
            self._unacceptable[case.level] = Unacceptable(self.design, rule)
        return self._unacceptable[case.level].excused

    def run(
        self,
        case: Case,
        model: AnalysisModel | None = None,
        in_opensees: bool = False,
        step: float | None = None,
        may_be_linear: bool = False,
    ) -> Run:
        """A case, ready for `respond`. `model` and `step` take the place of its own.

        A script's model runs in OpenSees, unless its tangent stiffness serves: `may_be_linear`.
        """
        model = model or self.models.model(case)
        if self.design.frame.script is not None:
            in_opensees = not may_be_linear
        # Cases that differ only in how the records act share a solver, while any of them is in use.
        if (solver := self._solvers.get(key := (model.fingerprint, in_opensees))) is None:
            engine = OpenSeesEngine() if in_opensees else self.condensed
            if case.model == BARE and case.variant != NOMINAL and not in_opensees:
                # UND shares D-NL's reduction, whichever of them a command runs first.
                self.reduce(self.models.model(case._replace(model=NONLINEAR)))
            solver = self._solvers[key] = engine.prepare(model)
        return Run(
            model=SuiteModel(self.title(case), solver, step or self.step(case)),
            load_cases=self.load_cases(case),
            direction=case.direction,
            dampers=model.dampers,
            statistic=self.records(case.level)[case.direction].statistic,
            own_dampers=self.design.own_dampers(case.direction),
            origins=self.records(case.level)[case.direction].origins,
            excuse=self._excuse(case),
        )

    def responses(
        self, stage: str, models: Mapping[Case, AnalysisModel | None], in_opensees: bool = False
    ) -> dict[Case, ModelResponse]:
        """Each case's response to all its records. A model that is None is the case's own."""
        # The slowest model is the last, and starts first so that no worker is left with it.
        # Cases with one model follow each other, so that they share its solver.
        by_model: dict[str, dict[Case, AnalysisModel]] = defaultdict(dict)
        for case, given in reversed(list(models.items())):
            model = given or self.models.model(case)
            by_model[model.fingerprint][case] = model
            self.step(case)  # its choice is a stage of its own
        in_order = {case: model for own in by_model.values() for case, model in own.items()}
        runs = (self.run(case, model, in_opensees) for case, model in in_order.items())
        count = self.history_count(models)
        responses = dict(zip(in_order, respond(self.runner, stage, runs, count=count), strict=True))
        return {case: responses[case] for case in models}

    def _step_check(
        self, case: Case, model: AnalysisModel | None, response: ModelResponse, governing: int
    ) -> StepCheck:
        """On the governing record or, if the model collapses under that, on its own."""
        if response.order[governing] in response.collapses:
            governing = response.governing
        if self.design.frame.script is None:
            pilot, model = self._pilot(case)._replace(longest_step=self.step(case)), None
        else:
            pilot = self.run(case, model).model
        load_case = self.load_cases(case)[response.order[governing]]
        return check_step(self.runner, pilot, load_case, self._checked(case, model))

    def settle(
        self,
        damped: Case,
        models: Mapping[str, AnalysisModel | None] | None = None,
        in_opensees: bool = False,
    ) -> tuple[dict[Case, ModelResponse], dict[Case, StepCheck]]:
        """Run the nominal models, and again at half the step where the governing record asks.

        Args:
            damped: The nominal case of D-NL, at the level and along the direction to settle.
                Settle the design level before any other.
            models: By name, in place of the cases' own. By default UND, D-L and D-NL run.
            in_opensees: Whether the histories run in OpenSees. Only a script's step checks do too.
        """
        named = models or dict.fromkeys(MODELS)
        cases = {damped._replace(model=name): model for name, model in named.items()}
        may_halve = self.design.project.analysis.time_step is None
        reruns_left = (
            _MOST_RERUNS if may_halve and self.design.levels[damped.level].is_judged else 0
        )
        while True:
            responses = self.responses(f"Histories {self.place(damped)}", cases, in_opensees)
            governing = responses[damped].governing
            checks = {
                case: self._step_check(case, model, responses[case], governing)
                for case, model in cases.items()
            }
            coarse = {case: check.step / 2 for case, check in checks.items() if not check.ok}
            if not (reruns_left and coarse):
                return responses, checks
            self._steps |= coarse
            reruns_left -= 1

    def settled_step(self, case: Case) -> float:
        """The time step, in s, at which a verification runs a case."""
        if self.design.project.analysis.time_step is None:
            for level in dict.fromkeys((self.design.design_level.name, case.level)):
                self.settle(Case(level, case.direction), dict.fromkeys((case.model, NONLINEAR)))
        return self.step(case)
