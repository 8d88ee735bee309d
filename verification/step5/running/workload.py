"""How much work a verification is, before any of it is done."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from fivestep_core.constants import Direction
from verification.analysis.costs import condensed_step_seconds, opensees_step_seconds
from verification.analysis.engines import EngineName
from verification.design.design import Design
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.cross_check import cross_check_seconds
from verification.step5.variations import variations

_USUAL_STEPS_PER_PERIOD = 80
# For each model, under one record: the check of its step, and its traces.
_SINGLE_HISTORIES = 4


class Workload(NamedTuple):
    """Time steps, and a guess of their time on one core in s. The cross-check's time is apart."""

    steps: int
    seconds: float
    cross_check_seconds: float = 0.0


def _steps_of_records(
    design: Design, records: RecordSet, direction: Direction, step: float | None = None
) -> list[int]:
    step = step or design.project.analysis.time_step
    step = step or design.periods[direction] / _USUAL_STEPS_PER_PERIOD
    return [case.refined(step).steps for case in design.load_cases(records, direction)]


def condensed_seconds(design: Design) -> float:
    """The time in s of one step of a design in the condensed engine."""
    coordinates = len(design.modes.reduced.modal_masses)
    hinges = len(design.acting_hinges or ())
    return condensed_step_seconds(coordinates, len(design.dampers), hinges)


def one_model_workload(design: Design, records: Mapping[Direction, RecordSet]) -> Workload:
    """The workload of one model under every record, in every direction, in the condensed engine."""
    steps = sum(sum(_steps_of_records(design, records[d], d)) for d in design.directions)
    return Workload(steps, steps * condensed_seconds(design))


def verification_workload(cases: CaseRunner, engine: EngineName) -> Workload:
    """The workload of the histories of Step 5 that follow the choice of the time step."""
    design, level = cases.design, cases.design.design_level.name
    # Of the screened variants, about as many are run as there are poses.
    variants = sum(
        not variation.pose.is_screened or name == variation.unbounded
        for name, variation in variations(design).items()
    )
    counts = {BARE: 1, LINEAR: 1, NONLINEAR: variants}
    condensed, full, checking = 0, 0, 0.0
    for direction in design.directions:
        records = cases.records(level)[direction]
        for model, count in counts.items():
            step = cases.step(Case(level, direction, model))
            steps = _steps_of_records(design, records, direction, step)
            condensed += _SINGLE_HISTORIES * steps[0]
            if engine == "opensees":
                full += count * len(design.levels) * sum(steps)
            else:
                condensed += count * len(design.levels) * sum(steps)
            if engine == "auto" and model == NONLINEAR:
                checking += cross_check_seconds(design, step, steps[0])
    in_full = opensees_step_seconds(
        design.frame, len(design.dampers), len(design.acting_hinges or ())
    )
    seconds = condensed * condensed_seconds(design) + full * in_full
    return Workload(condensed + full, seconds, checking)
