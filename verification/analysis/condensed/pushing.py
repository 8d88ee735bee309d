"""A pushover in the condensed engine, from one hinge's yield to the next.

The one coordinate is the displacement on which the loads do work. Holding it keeps the equations
symmetric, and follows a falling curve.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from builders.hinge_matrices import hinge_matrices
from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.active_hinges import static_step
from verification.analysis.condensed.hinge_slots import HingeState
from verification.analysis.condensed.hinge_states import SettledHinges
from verification.analysis.condensed.reduced_hinges import reduce_hinges
from verification.analysis.hinge_record import mechanism
from verification.analysis.push import NOT_CONVERGED, Push, PushSteps

_LEAST_STEPS = 100
_MOST_STEPS = (300, 2000)  # with many hinges, and with few
_HINGE_STEPS = 1_000_000
# Shares of a hinge's strength: a loss that the curve shows as a drop, and one that is negligible.
_SUDDEN_LOSS, _SETTLED_LOSS = 0.02, 1e-5


def _to_next_corner(table: Floats, turn: Floats) -> Floats:
    """How far each hinge can go on as it is going before its backbone bends."""
    corners = table[rows.POINTS :].reshape(-1, rows.POINT_ROWS, len(turn))
    ahead = np.where(turn > 0, corners[:, rows.RISE_AT], corners[:, rows.RISE_AT + 1])
    ahead = ahead - np.sign(turn) * table[rows.PLASTIC]
    return np.asarray(np.where(ahead > 1e-9, ahead, np.inf).min(axis=0, initial=np.inf))


def _steps_to_next_event(table: Floats, steps: PushSteps) -> float:
    """How many more steps like the last bring a hinge to yield, a corner or the brink of a loss."""
    rise = steps.forces[-1] - steps.forces[-2]
    turn = steps.deformations[-1] - steps.deformations[-2]
    if turn[table[rows.GRADUAL] != 0].any():
        return 0.0  # a gradual law bends all the way
    if table[rows.KEEPS_SLOT, table[rows.SURFACE] >= 0].any():
        return 0.0  # so does a coupled hinge, from the time when it nears its surface
    margin = np.where(rise > 0, table[rows.UPPER], table[rows.LOWER]) - table[rows.FORCE]
    is_rigid = (turn == 0) & (np.abs(rise) > 1e-9 * table[rows.SCALE])
    is_turning = turn * table[rows.PLASTIC] > 0
    is_moving = turn != 0
    to_loss = table[rows.NEXT_LOSS] - np.abs(table[rows.PLASTIC])
    distances = (
        np.abs(margin[is_rigid] / rise[is_rigid]),
        0.999 * to_loss[is_turning] / np.abs(turn[is_turning]),
        _to_next_corner(table, turn)[is_moving] / np.abs(turn[is_moving]),
    )
    return float(np.concatenate(distances).min(initial=np.inf))


def _advance(state: HingeState, coordinate: Floats) -> float | None:
    """One step. Returns the largest share of its strength that a hinge lost; None on failure.

    Strength is lost at the end of a step, so a gradual loss is solved again until it settles.
    """
    total = 0.0
    for _ in range(_LEAST_STEPS):
        kept = state.table[rows.KEPT].copy()
        if not static_step(state, coordinate, np.zeros(1)):
            return None
        lost = float((kept - state.table[rows.KEPT]).max())
        if lost > _SUDDEN_LOSS:
            return lost
        total += lost
        if lost < _SETTLED_LOSS:
            break
    return min(total, _SUDDEN_LOSS)


def _push(
    solver: SparseSolver, push: Push, after: HingeState | None
) -> tuple[PushSteps, HingeState]:
    hinges = push.hinges
    assert hinges is not None  # a script's model is pushed in OpenSees
    shape = solver.displacements(push.loads)
    work = push.loads @ shape
    if push.held_forces.any():
        # Loads on members also work on their own bending, even between joints that are held.
        own = hinge_matrices(push.structure, hinges.hinges).stiffness.diagonal()
        work += push.held_forces**2 @ (1 / np.where(own > 0, own, np.inf))
    root_of_work = float(np.sqrt(work))
    scaled = (shape[None] / root_of_work, push.held_forces[:, None] / root_of_work)
    reduced = reduce_hinges(solver, hinges, *scaled)
    settled = SettledHinges(hinges, reduced.couplings, reduced.stiffness, after)
    state = settled.start(np.zeros(1))
    steps = PushSteps(push.target, least_shear=push.least_shear)
    table = state.table
    roof_per_shear = 1.0
    roof_per_turn = np.zeros(len(hinges))
    if push.roof is not None:
        roof_per_shear = float((push.roof @ shape)[0])
        (roof_per_turn,) = reduced.flexibility.between(push.roof, reduced.loads)
    steps.add(0.0, 0.0, table[rows.FORCE], table[rows.PLASTIC])
    most_steps = int(np.clip(_HINGE_STEPS // len(hinges), *_MOST_STEPS))
    whole = push.target * root_of_work / roof_per_shear  # the coordinate, if nothing yielded
    coordinate, step = np.zeros(1), whole / most_steps
    changing = (table, state.fibres, state.surfaces) if hinges.links else ()
    while not steps.is_finished:
        before = [array.copy() for array in changing]
        coordinate += step
        if len(steps.roof) > 10 * most_steps or (lost := _advance(state, coordinate)) is None:
            steps.stopped = mechanism(hinges, table[rows.PLASTIC]) or NOT_CONVERGED
            break
        turns = table[rows.PLASTIC] - settled.deformations
        shear = float(coordinate[0] - turns @ reduced.couplings[:, 0]) / root_of_work
        roof = roof_per_shear * shear + roof_per_turn @ turns
        if before and roof > (1 + 1e-6) * push.target and step > 1e-12 * coordinate[0]:
            # A stiff gap may have closed within the step, so its end cannot be interpolated.
            for array, values in zip(changing, before, strict=True):
                array[:] = values
            coordinate -= step
            step /= 2
            continue
        steps.add(roof, shear, table[rows.FORCE], table[rows.PLASTIC])
        reach = max(whole, coordinate[0])
        gained = steps.roof[-1] - steps.roof[-2]
        shortest = reach / most_steps
        longest = reach / _LEAST_STEPS
        # The next push starts from this one's last step, which must therefore end on its target.
        left = step * (push.target - roof) / gained if step and gained > 0 else np.inf
        if lost > _SUDDEN_LOSS:
            step = 0.0  # the others take up the lost force before the push goes on
        elif step and not lost:
            step = min(max(step * _steps_to_next_event(table, steps), shortest), longest, left)
        else:
            step = min(shortest, left)
    return steps, state


def push_condensed(solver: SparseSolver, pushes: Sequence[Push]) -> list[PushSteps]:
    """Gravity, and then each push from where the last ended, until one stops short."""
    found, state = [], None
    for push in pushes:
        steps, state = _push(solver, push, state)
        found.append(steps)
        if steps.stopped:
            break
    return found
