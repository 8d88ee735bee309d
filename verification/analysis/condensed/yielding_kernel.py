"""The compiled time loop of a frame with hinges. The dampers and the hinges are solved in turn."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled, inlined
from verification.analysis.condensed import active_hinges as active
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.arithmetic import aligned_copy, dot, multiply
from verification.analysis.condensed.damper_forces import damper_table, solve_dampers
from verification.analysis.condensed.devices.solving import commit_devices, solve_devices
from verification.analysis.condensed.hinge_slots import HELD, HELD_AT, MOVE, HingeState, shift
from verification.analysis.condensed.laws.device_state import DeviceState

FINISHED, RAN_AWAY, FAILED = range(3)
_MOST_ROUNDS = 3000
# Friction follows the axial force, so the turns may swing for ever. At these, the ties tighten.
_TIGHTER_TIES = (200, 1000, 2000)
_SLOW = 0.6  # a turn that leaves more of the last one's error is not converging well


class HingeOutput(NamedTuple):
    """Each array has a row for each instant of a stretch. The first repeats the last stretch's.

    Attributes:
        loads: Bq't on each coordinate, with t the plastic deformations since gravity.
        damped_loads: Bq'(t + s t') on each coordinate.
        deformations: t, of each hinge; or of none, if no response needs it.
        forces: Of each hinge, with gravity's share; or of none, if they are not traced.
        works: In the step that ends there: the work of the hinges' forces, and the damping work
            that the plastic deformations take away from that of the elastic frame.
        strain: t'S t / 2, less the work of gravity's forces in the hinges.
        relieved: q'Bq't, which the plastic deformations take away from the strain energy.
    """

    loads: Floats
    damped_loads: Floats
    deformations: Floats
    forces: Floats
    works: Floats
    strain: Floats
    relieved: Floats


@compiled
def _hold(state: HingeState, strokes: Floats, flexibility: Floats) -> None:
    """Start again, with each hinge tied to its last move as stiffly as locked dampers could.

    A hinge in series with a damper cannot be solved under a fixed damper force. The ties bound
    the dampers' stiffness from above, so the turns then converge.
    """
    slots, count = state.slots, state.in_use[0]
    pulls = np.empty((count, len(strokes)))
    for slot in range(count):
        shift(slots, state.matrix, count, slot, -slots[MOVE, slot])
        hinge = state.hinge_in[slot]
        gives = state.table[rows.MOVE_FACTOR, hinge] * state.couplings[hinge] * state.compliance
        for damper in range(len(strokes)):
            pulls[slot, damper] = abs(dot(strokes[damper], gives))
    shared = pulls.sum(axis=0) / (np.diag(flexibility) + 1e-30)
    for slot in range(count):
        slots[HELD, slot] = dot(pulls[slot], shared)


def stroke_sensitivities(state: HingeState, strokes: Floats, flexibility: Floats) -> Floats:
    """For each damper, while locked: the most that a unit stroke changes any hinge's force.

    That change is a share of the hinge's strength, so the values are in 1 / m.
    """
    pulls = np.abs((strokes * state.compliance) @ state.couplings.T)
    pulls *= state.table[rows.RATE_FACTOR] / state.table[rows.SCALE]
    return np.asarray(pulls.max(axis=1) / (np.diag(flexibility) + 1e-30))


@inlined
def _disturbance(spread: Floats, sensitivities: Floats, change: Floats, strokes: Floats) -> float:
    """How far the dampers could change a hinge's force, in answer to a change of the coordinates.

    The result is a share of that hinge's strength. `strokes` is room for each damper's stroke.
    """
    multiply(spread, change, strokes)
    worst = 0.0
    for damper in range(len(strokes)):
        worst = max(worst, abs(strokes[damper]) * sensitivities[damper])
    return worst


@inlined
def _record(
    state: HingeState,
    before: Floats,
    after: Floats,
    row: int,
    output: HingeOutput,
) -> None:
    """Write the hinges' deformations and energies, with the coordinates `before` and `after`."""
    table = state.table
    deformations = output.deformations[row]
    earlier = output.deformations[row - 1]
    for hinge in range(len(deformations)):
        deformations[hinge] = earlier[hinge]
    for hinge in range(output.forces.shape[1]):
        output.forces[row, hinge] = table[rows.NEW_FORCE, hinge]
    work = elastic_work = stored = in_links = 0.0
    for slot in range(state.in_use[0]):
        move = state.slots[MOVE, slot]
        if move != 0:
            hinge = state.hinge_in[slot]
            if len(deformations):
                deformations[hinge] += move
            own = move * (table[rows.FORCE, hinge] + table[rows.NEW_FORCE, hinge]) / 2
            work += own
            in_links += own if hinge >= state.first_link else 0.0  # they store it
            stored -= move * (table[rows.AT_REST, hinge] - table[rows.RELIEF, hinge] / 2)
    loads, earlier_loads = output.loads[row], output.loads[row - 1]
    damped, earlier_damped = output.damped_loads[row], output.damped_loads[row - 1]
    for k in range(len(after)):
        of_rates = (damped[k] - loads[k]) + (earlier_damped[k] - earlier_loads[k])
        of_moves = (loads[k] - earlier_loads[k]) * (before[k] + after[k])
        elastic_work += (of_moves - of_rates * (after[k] - before[k])) / 2
    output.relieved[row] = dot(loads, after)
    output.works[row, 0] = work - in_links
    output.works[row, 1] = work - elastic_work + stored
    output.strain[row] = output.strain[row - 1] + stored + in_links


@compiled
def advance_yielding(
    masses: Floats,
    strokes: Floats,
    flexibility: Floats,
    sensitivities: Floats,
    laws: Floats,
    step: float,
    lag: float,
    loads: Floats,
    states: Floats,
    pistons: Floats,
    scale: float,
    hinges: HingeState,
    output: HingeOutput,
    devices: DeviceState | None = None,
) -> tuple[int, int]:
    """As `kernel.advance`. Returns the number of steps done, and why no more were.

    Within a step, `coasted` is where the coordinates would go with no damper force and no new
    yielding, `pull` the dampers' load on them, and `of_moves` that of the hinges' moves. `moved` is
    q at the end of the step, and `damped` is q + s q', of which `memory` comes from the last step.
    """
    dampers, modes = strokes.shape
    pulls, spread = aligned_copy(strokes), aligned_copy(strokes.T)
    compliance = hinges.compliance
    position = states[0, :modes].copy()
    rate = states[0, modes : 2 * modes].copy()
    if devices is None:
        table, padded, free, force, speed = damper_table(flexibility, laws, states[0, 2 * modes :])
    else:
        free, force, speed = devices.free, devices.forces, devices.speeds
    pull, coasted = np.zeros(modes), np.zeros(modes)
    moved, damped = np.zeros(modes), np.zeros(modes)
    of_moves, of_plain_moves = np.zeros(modes), np.zeros(modes)  # with and without their rates
    memory, unseen = np.zeros(modes), np.zeros(modes)
    unseen_strokes = np.zeros(dampers)
    inertia, per_half_step, rate_factor = 4 * masses / step, 2 / step, 1 + 2 * lag / step
    multiply(pulls, force, pull)
    active.modal_loads(hinges, True, of_moves)
    for row in range(1, len(loads)):
        for k in range(modes):
            push = loads[row - 1, k] + loads[row, k] - pull[k] - 2 * position[k]
            push += output.damped_loads[row - 1, k] + output.loads[row - 1, k]
            coasted[k] = position[k] + compliance[k] * (push + inertia[k] * rate[k])
            memory[k] = lag * (per_half_step * position[k] + rate[k])
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
        rounds, held, last_error, error_before = 0, 0, np.inf, np.inf
        while True:
            rounds += 1
            is_slow = active.SETTLED < last_error < np.inf and last_error > _SLOW * error_before
            if (is_slow or held) and held < hinges.in_use[0]:
                held = hinges.in_use[0]
                _hold(hinges, strokes, flexibility)
                active.modal_loads(hinges, True, of_moves)
            is_swinging = devices is not None and rounds in _TIGHTER_TIES
            for slot in range(held):
                hinges.slots[HELD_AT, slot] = hinges.slots[MOVE, slot]
                if is_swinging:
                    hinges.slots[HELD, slot] += hinges.slots[HELD, slot] + hinges.matrix[slot, slot]
            # The dampers, with the hinges' moves as they are.
            for k in range(modes):
                moved[k] = coasted[k] + compliance[k] * of_moves[k]
            multiply(spread, moved, free)
            for i in range(dampers):
                free[i] -= pistons[i]
            if devices is None:
                is_solved = solve_dampers(table, padded, step / 2, scale)
            else:
                is_solved = solve_devices(devices, pistons, step / 2, scale)
            if rounds > _MOST_ROUNDS or not is_solved:
                return row - 1, FAILED
            multiply(pulls, force, pull)
            # The hinges that have slots, under those damper forces.
            if hinges.in_use[0]:
                for k in range(modes):
                    moved[k] = coasted[k] - compliance[k] * pull[k]
                    damped[k] = rate_factor * moved[k] - memory[k]
                active.set_trials(hinges, damped, moved)
                error = active.relax(hinges, dampers > 0 and not held)
                if error < 0:
                    return row - 1, FAILED
                for k in range(modes):
                    unseen[k] = of_moves[k]
                active.modal_loads(hinges, True, of_moves)
                allowed = active.SETTLED / (
                    10 if held and (devices is None or rounds < _TIGHTER_TIES[1]) else 1
                )
                if error <= allowed:
                    # A mechanism with no mass moves far with no change of its hinges' forces. Only
                    # the dampers resist it, and they have not yet seen that move.
                    for k in range(modes):
                        unseen[k] = compliance[k] * (of_moves[k] - unseen[k])
                    error = max(error, _disturbance(spread, sensitivities, unseen, unseen_strokes))
                error_before, last_error = last_error, error
                if dampers and error > allowed:
                    continue
            # Both have settled. The step is done unless another hinge yields.
            for k in range(modes):
                moved[k] = coasted[k] + compliance[k] * (of_moves[k] - pull[k])
                damped[k] = rate_factor * moved[k] - memory[k]
            if active.check_all(hinges, damped, moved):
                break
            last_error = error_before = np.inf
        if held:
            hinges.slots[HELD] = 0.0
        active.modal_loads(hinges, False, of_plain_moves)
        for k in range(modes):
            output.damped_loads[row, k] = output.loads[row - 1, k] + of_moves[k]
            output.loads[row, k] = output.loads[row - 1, k] + of_plain_moves[k]
        _record(hinges, position, moved, row, output)
        for k in range(modes):
            rate[k] = per_half_step * (moved[k] - position[k]) - rate[k]
            position[k] = moved[k]
        for k in range(modes):
            states[row, k], states[row, modes + k] = moved[k], rate[k]
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
            scale = max(scale, abs(force[i])) if i < laws.shape[1] else scale
            states[row, 2 * modes + i], states[row, 2 * modes + dampers + i] = force[i], speed[i]
        if devices is not None:
            if len(devices.bearings):
                multiply(spread, moved, devices.lengths)  # with the hinges' last moves
            commit_devices(devices, step / 2)
        if active.commit(hinges):
            return row, RAN_AWAY
    return len(loads) - 1, FINISHED
