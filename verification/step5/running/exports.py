"""A sized design as what an exported script holds."""

from __future__ import annotations

from builders.scripts import ScriptedModel
from verification.analysis.execution.runner import Runner
from verification.analysis.responses.rows import drift_ratio_rows
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner


def scripted_model(design: Design, model: str, runner: Runner) -> ScriptedModel:
    """The design with its records, at the time steps that a verification settles on."""
    dampers = design.model_dampers(model)
    cases, histories = CaseRunner(design, runner), {}
    for direction in design.directions:
        case = Case(design.design_level.name, direction, model)
        step = cases.settled_step(case)
        histories[direction] = [load.refined(step) for load in cases.load_cases(case).values()]
    return ScriptedModel(
        title=f"{design.project.title}, {model}",
        structure=design.structure,
        dampers=dampers,
        period=design.modes.period(0),
        modes=min(design.modes.count, max(3, min(6, (design.modes.reduced.modes - 1) // 2))),
        damping={direction: design.inherent_damping(direction) for direction in histories},
        histories=histories,
        own_dampers={d: design.own_dampers(d) if dampers else () for d in histories},
        hinges=design.yielding,
        collapse_drift_ratio=design.project.analysis.collapse_drift_ratio,
        drift_rows=drift_ratio_rows(design.structure),
    )
