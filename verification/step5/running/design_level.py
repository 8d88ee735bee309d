"""What is studied at the design level alone: the formulas, the braces and the cross-check."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.motions.excitation import Excitation
from fivestep_core.sizing.direct import DamperSize
from verification.analysis.engines import EngineName
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.peaks import Peaks
from verification.analysis.route import Run, respond
from verification.design.design import DirectionDesign
from verification.project.model_names import BARE, MODELS, NONLINEAR
from verification.step5.assessment.assessment import Assessment
from verification.step5.assessment.predictions import Prediction, predict
from verification.step5.cases import Case, Results, Shaking
from verification.step5.order.braces import with_practical_brace
from verification.step5.running.all_cases import shown_model
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.cross_check import CrossCheck, CrossChecker


@dataclass(frozen=True)
class DirectionResult(Shaking):
    """The results at the design level along one direction, with the studies that go with them.

    Attributes:
        design: Steps 1 to 4.
        predictions: Of the analytic methods, by name.
        governing: The load case that drifts D-NL most.
        shown: By model: the traced history under that load case.
        shown_dampers: The numbers of the dampers that those trace.
        assessment: The other methods, the damping obtained and the static estimates.
        cross_check: Against the full OpenSees model, if it was run.
        practical_braces: The judged peaks of the nominal D-NL with practical braces, if some k is
            more than those give.
    """

    design: DirectionDesign
    predictions: Mapping[str, Prediction]
    governing: Excitation
    shown: Mapping[str, History]
    shown_dampers: tuple[int, ...]
    assessment: Assessment
    cross_check: CrossCheck | None = None
    practical_braces: Peaks | None = None

    @property
    def bare(self) -> ModelResponse:
        """The nominal response of UND."""
        return self.models[BARE]

    @property
    def mce(self) -> dict[str, ModelResponse]:
        """By variant: D-NL at an MCE level that is not judged on its own. Usually there is none."""
        unjudged = (level for level in self.results.levels if not level.is_judged)
        views = (self.results.at(level)[self.direction] for level in unjudged)
        return next((view.by_variant() for view in views), {})


def dampers_to_show(cases: CaseRunner, direction: Direction) -> tuple[int, ...]:
    """The most loaded damper of the lowest, middle and highest damped storeys."""
    design = cases.design
    run = cases.run(Case(design.design_level.name, direction), may_be_linear=True)
    first = next(iter(run.load_cases.values()))
    (response,) = respond(cases.runner, "Pilot history", [run.under(first)])
    forces = response.history_of(first.name).peaks["damper_force"]
    by_force = sorted(design.own_dampers(direction), key=lambda n: round(float(forces[n])))
    most_loaded = {design.placement.storey(number): number for number in by_force}
    storeys = sorted(most_loaded)
    chosen = dict.fromkeys((storeys[0], storeys[len(storeys) // 2], storeys[-1]))
    return tuple(most_loaded[storey] for storey in chosen)


def _governing(cases: CaseRunner, shaking: Shaking) -> Excitation:
    return cases.load_cases(shaking.case())[shaking.governing_record]


def _shown(
    cases: CaseRunner, shaking: Shaking, dampers: tuple[int, ...], in_opensees: bool
) -> dict[str, History]:
    load_case = _governing(cases, shaking)
    runs = [
        cases.run(case, shown_model(cases, case, dampers), in_opensees).under(load_case)
        for case in map(shaking.case, MODELS)
    ]
    traced = respond(cases.runner, "Tracing the governing record", runs)
    return {
        name: response.history_of(load_case.name)
        for name, response in zip(MODELS, traced, strict=True)
    }


def _with_dampers(cases: CaseRunner, shaking: Shaking, dampers: Iterable[Damper]) -> Run:
    case = shaking.case()
    return cases.run(case, replace(cases.models.model(case), dampers=tuple(dampers)))


def _with_rigid_braces(cases: CaseRunner, shaking: Shaking) -> Peaks | None:
    if cases.design.frame.script is not None:
        return None  # OpenSees cannot solve them
    rigid = (replace(damper, k=math.inf) for damper in cases.design.dampers)
    run = _with_dampers(cases, shaking, rigid).under(_governing(cases, shaking))
    return respond(cases.runner, "Rigid braces", [run])[0].worst


def _with_practical_braces(cases: CaseRunner, shaking: Shaking) -> Peaks | None:
    design = cases.design
    softer = tuple(with_practical_brace(design, *damper) for damper in enumerate(design.dampers))
    if softer == design.dampers:
        return None
    return respond(cases.runner, "Practical braces", [_with_dampers(cases, shaking, softer)])[
        0
    ].judged


def study_design_level(
    cases: CaseRunner,
    results: Results,
    engine: EngineName,
    methods: Mapping[Direction, Mapping[str, DamperSize]],
    shown_dampers: Mapping[Direction, tuple[int, ...]],
    checker: CrossChecker | None,
) -> dict[Direction, DirectionResult]:
    """Run and gather the studies of each direction, and finish any cross-check.

    `methods` are each direction's sizes by each method.
    """
    design = cases.design
    shakings = results.at(design.design_level)
    governing, shown = {}, {}
    for direction, shaking in shakings.items():
        governing[direction] = _governing(cases, shaking).refined(cases.step(shaking.case()))
        shown[direction] = _shown(cases, shaking, shown_dampers[direction], engine == "opensees")
    studies = {
        direction: DirectionResult(
            results,
            shaking.level,
            direction,
            design=design.sized[direction],
            predictions=predict(design, direction),
            governing=governing[direction],
            shown=shown[direction],
            shown_dampers=shown_dampers[direction],
            assessment=Assessment.of(
                design,
                direction,
                shaking.models,
                methods[direction],
                _with_rigid_braces(cases, shaking),
                shaking.responses_of(NONLINEAR),
            ),
            practical_braces=_with_practical_braces(cases, shaking),
        )
        for direction, shaking in shakings.items()
    }
    cross_checks = checker.results() if checker else {}
    return {d: replace(study, cross_check=cross_checks.get(d)) for d, study in studies.items()}
