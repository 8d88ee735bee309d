"""A sized design as what an exported script holds."""

from __future__ import annotations

from builders.scripts import ScriptedModel
from verification.analysis.execution.runner import Runner
from verification.analysis.responses.rows import drift_ratio_rows
from verification.design.design import Design
from verification.step5.running.direction_run import DirectionRun


def scripted_model(design: Design, model: str, runner: Runner) -> ScriptedModel:
    """The design with its records, at the time steps that a verification settles on."""
    dampers = design.model_dampers(model)
    histories = {}
    record_sets = design.record_sets()
    for direction, records in record_sets.items():
        step = DirectionRun(design, direction, records, runner).settled_steps()[model]
        histories[direction] = [
            case.refined(step) for case in design.load_cases(records, direction)
        ]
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
