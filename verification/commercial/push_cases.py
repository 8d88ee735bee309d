"""Nonlinear static cases: gravity on the hinges, and then pushes or further loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from builders.hinge_matrices import hinge_matrices
from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import with_effective_stiffness
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import PushoverCase
from fivestep_core.loading.gravity_loads import point_loads
from fivestep_core.loading.loads import Loads, equivalent_loads
from fivestep_core.structure.structure import Structure, assemble
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import held_forces, hinges_and_notes
from verification.analysis.modal import Modes, analyse_modes, with_p_delta
from verification.analysis.push import Push, PushSteps
from verification.analysis.pushover import run_pushes
from verification.analysis.statics import run_sparse
from verification.commercial.linear_cases import case_responses, case_result
from verification.commercial.push_loads import StageLoads, stage_loads
from verification.commercial.result import CaseResult, PushCurve, link_hinges, link_rows

_STATES_IN_ENVELOPE = 40
_SIGNS_OF_MODES = (
    "The sign of a mode is arbitrary. Each is taken to move the monitored joint forward, which "
    "may not be the commercial program's choice."
)


class _State(NamedTuple):
    """The factors on gravity and on each stage's loads, and the hinges' plastic deformations."""

    factors: Floats
    deformations: Floats


def _responses(
    solver: SparseSolver, hinges: HingeSet | None, loads: Sequence[StageLoads], states: list[_State]
) -> Floats:
    """The `case_responses`, with a row for each state.

    A plastic deformation acts on the elastic frame as a misfit.
    """
    structure = solver.structure
    each = hinges.hinges if hinges else ()
    pulls = hinge_matrices(structure, each).loads
    relief = solver.end_forces.relief_rows(each)
    nodal = np.array([stage_load[0] for stage_load in loads])
    fixed_ends = np.array([stage_load[1] for stage_load in loads])
    factors, deformations = (np.array(part) for part in zip(*states, strict=True))
    found = []
    for state in states:
        shape = solver.displacements(state.factors @ nodal + state.deformations @ pulls)
        reactions, forces = solver.forces()
        found.append((shape, reactions, forces - relief @ state.deformations))
    shapes, reactions, forces = (np.array(part) for part in zip(*found, strict=True))
    elastic = shapes @ link_rows(structure)[1].T - deformations @ link_hinges(structure, hinges).T
    return case_responses(structure, shapes, reactions, forces + factors @ fixed_ends, elastic)


def _elastic_steps(target: float | None, loads: StageLoads) -> PushSteps:
    reach, nothing = target or 1.0, np.zeros(0)
    return PushSteps(reach, [0.0, reach], [0.0, reach / loads.rate], [nothing] * 2, [nothing] * 2)


def _steps(
    case: PushoverCase,
    structure: Structure,
    hinges: HingeSet | None,
    loads: Sequence[StageLoads],
    runner: Runner,
) -> list[PushSteps]:
    if hinges is None:
        return [
            _elastic_steps(s.target, stage_load)
            for s, stage_load in zip(case.stages, loads, strict=True)
        ]
    pushes = []
    for stage, one in zip(case.stages, loads, strict=True):
        held = held_forces(point_loads(structure, stage.loads), hinges.hinges)
        pushes.append(Push(structure, hinges, one.nodal, one.monitor, stage.target or 1.0, held))
    found = run_pushes(runner, f'Case "{case.name}"', pushes)
    stage, last = case.stages[len(found) - 1], found[-1]
    if last.stopped and (stage.target is None or len(found) < len(pushes)):
        share = max(last.roof) / last.target
        raise AnalysisError(f'case "{stage.name}" gets {share:.1%} of the way: {last.stopped}')
    return found


def _states(found: Sequence[PushSteps], numbers: Sequence[int]) -> list[_State]:
    """The states at these steps of the last stage."""
    earlier = [1.0, *(steps.shear[-1] for steps in found[:-1])]
    last = found[-1]
    return [_State(np.array([*earlier, last.shear[n]]), last.deformations[n]) for n in numbers]


def _curve(found: Sequence[PushSteps], loads: Sequence[StageLoads]) -> PushCurve:
    """The last stage's curve, along the first push that shares its line, and from its start."""
    roof = shear = np.zeros(1)
    first = own = np.asarray(loads[-1].heading)
    is_first = True
    for steps, stage_load in zip(found, loads, strict=True):
        if stage_load.heading is not None and abs(stage_load.heading @ own) > 0.999:
            if is_first:
                first = stage_load.heading
                is_first = False
            total = stage_load.nodal.reshape(-1, 6)[:, :3].sum(axis=0) @ first
            # After a drop the joint may spring back. A jack that held it would not let it.
            is_onward = np.array(steps.roof) >= np.maximum.accumulate(steps.roof)
            roof = roof[-1] + np.sign(stage_load.heading @ first) * np.array(steps.roof)[is_onward]
            shear = shear[-1] + total * np.array(steps.shear)[is_onward]
    return PushCurve(roof, shear, found[-1].stopped)


def _notes(case: PushoverCase, found: Sequence[PushSteps], yields: bool) -> Iterator[Note]:
    if not yields:
        yield Note("warning", f'Nothing in the frame can yield, so case "{case.name}" is elastic.')
    if any(len(stage.modes) > 1 for stage in case.stages):
        yield Note("warning", _SIGNS_OF_MODES)
    if (last := found[-1]).stopped:
        text = f"ends after {last.roof[-1]:.3g} m, short of {last.target:.3g} m: {last.stopped}"
        yield Note("warning", f'Case "{case.name}" {text}.')


def _modes(case: PushoverCase, runner: Runner) -> Modes | None:
    if case.modal_frame is None:
        return None
    count = max(number for stage in case.stages for number, _ in stage.modes) + 3
    return analyse_modes(assemble(with_effective_stiffness(case.modal_frame)), runner, count)


def run_pushover_case(case: PushoverCase, runner: Runner) -> CaseResult:
    """Run a nonlinear static case.

    A push gives its curve and peaks, and a full load gives signed results. Both include gravity.
    """
    modes = _modes(case, runner)
    structure = with_p_delta(assemble(case.frame, needs_mass=modes is not None), runner)
    hinges, notes = hinges_and_notes(structure, runner, assumes_gravity=False)
    title = f'Case "{case.name}"'

    def all_loads(solver: SparseSolver) -> list[StageLoads]:
        return [stage_loads(solver, stage, modes) for stage in case.stages]

    loads = run_sparse(runner, title, all_loads, structure)
    found = _steps(case, structure, hinges, loads, runner)
    gravity = StageLoads(*equivalent_loads(structure, Loads.of(case.frame.gravity_loads)))
    is_push = case.stages[-1].target is not None
    count = len(found[-1].roof)
    numbers = [count - 1]
    if is_push:
        spread = np.linspace(0, count - 1, _STATES_IN_ENVELOPE).astype(int).tolist()
        numbers = sorted({*spread, *np.argmax([found[-1].shear, found[-1].roof], axis=1).tolist()})
    states = _states(found, numbers)
    responses = run_sparse(runner, title, _responses, structure, hinges, [gravity, *loads], states)
    if is_push:
        result = case_result(case.name, "pushover", structure, np.abs(responses).max(axis=0))
        result = replace(result, pushover=_curve(found, loads))
    else:
        result = case_result(case.name, "static", structure, responses[0])
    if hinges is not None and runner.opensees_only and len(case.stages) > 1:
        notes += hinges.opensees_notes(is_in_opensees=True)
    return replace(result, notes=(*result.notes, *notes, *_notes(case, found, hinges is not None)))
