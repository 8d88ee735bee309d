"""Runs every case that a verification judges."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping
from dataclasses import replace

from fivestep_core.constants import AXIS, Direction
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.stepping import StepCheck
from verification.design.models import with_forces
from verification.project.model_names import BARE, LINEAR, MODELS, NONLINEAR
from verification.step5.assessment.member_demands import CAPACITY_SOURCES
from verification.step5.cases import Case, Results
from verification.step5.running.case_runner import CaseRunner
from verification.step5.storey_demands import across_recorders

Responses = Mapping[Case, ModelResponse]
_SUPPORTS = "support_totals"


def recording_model(cases: CaseRunner, case: Case) -> AnalysisModel:
    """A case's model as a verification runs it.

    D-NL records its member forces and reactions. UND records only those that `outcomes` sets
    beside them.
    """
    design, model = cases.design, cases.models.model(case)
    if case.model == LINEAR:
        return model
    recorders = {**model.recorders, **across_recorders(design, case.direction)}
    if case.model == NONLINEAR:
        return with_forces(design, replace(model, recorders=recorders))
    damped = cases.models.model(case._replace(model=NONLINEAR)).recorders
    recorders |= {name: damped[name] for name in CAPACITY_SOURCES if name in damped}
    recorders[_SUPPORTS] = design.load_path.signed_recorders(model.structure)[_SUPPORTS]
    return replace(model, recorders=recorders)


def shown_model(cases: CaseRunner, case: Case, dampers: tuple[int, ...]) -> AnalysisModel:
    """A case's model, tracing what the report draws: the roof, the shears and these dampers."""
    model, axis = recording_model(cases, case), AXIS[case.direction]
    traced: dict[str, tuple[int, ...]] = {
        "displacement": (len(model.structure.storeys) - 1,),
        "base_shear": (axis,),
        "frame_shear": (axis,),
    }
    if model.dampers:
        traced.update(stroke=dampers, damper_force=dampers)
    if model.isolators is not None:
        rows = tuple(range(3 * len(model.isolators)))
        traced.update(isolator_deformation=rows, isolator_force=rows)
    return replace(model, traced=traced)


def _with_variants(
    cases: CaseRunner, nominal: Responses, in_opensees: bool
) -> dict[Case, ModelResponse]:
    """The nominal responses of one level and direction, and those of its unscreened variants."""
    first = next(iter(nominal))
    variants = [
        case
        for damped in cases.damped_cases(first.level)
        if damped.direction == first.direction and damped not in nominal
        for case in (damped._replace(model=BARE), damped)
    ]
    known = dict(nominal)
    new = (case for case in dict.fromkeys(map(cases.alike, variants)) if case not in known)
    if recording := {case: recording_model(cases, case) for case in new}:
        known |= cases.responses(f"Variants {cases.place(first)}", recording, in_opensees)
    return {**nominal, **{case: known[cases.alike(case)] for case in variants}}


def run_all_cases(
    cases: CaseRunner,
    in_opensees: bool,
    shown_dampers: Mapping[Direction, tuple[int, ...]],
    after_nominal: Callable[[Responses], None] = lambda _: None,
) -> Results:
    """UND, D-L and D-NL at every level and along every direction, in the unscreened variants.

    Args:
        cases: The design's runner.
        in_opensees: Whether the histories run in OpenSees.
        shown_dampers: Those that the report draws. OpenSees is too slow to run the governing
            record again for the figures, so at the design level it traces them under every record.
        after_nominal: Called with the responses of all the nominal cases, before any variant runs.
    """
    design = cases.design
    settled: list[Responses] = []
    step_checks: dict[Case, StepCheck] = {}
    for level, direction in itertools.product(design.levels.values(), design.directions):
        nominal = {name: Case(level.name, direction, name) for name in MODELS}
        models = {
            name: shown_model(cases, case, shown_dampers[direction])
            if in_opensees and level.is_design
            else recording_model(cases, case)
            for name, case in nominal.items()
        }
        of_models, checks = cases.settle(nominal[NONLINEAR], models, in_opensees)
        settled.append(of_models)
        step_checks |= checks
    after_nominal({case: response for own in settled for case, response in own.items()})
    responses: dict[Case, ModelResponse] = {}
    for own in settled:
        responses |= _with_variants(cases, own, in_opensees)
    records = {name: cases.records(name) for name in design.levels}
    return Results(tuple(design.levels.values()), records, responses, step_checks)
