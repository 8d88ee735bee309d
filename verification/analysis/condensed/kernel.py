"""The compiled time loop of an elastic frame. docs/method.md derives it."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled
from verification.analysis.condensed.arithmetic import aligned_copy, dot, multiply
from verification.analysis.condensed.damper_forces import damper_table, solve_dampers
from verification.analysis.condensed.devices.solving import commit_devices, solve_devices
from verification.analysis.condensed.laws.device_state import DeviceState


@compiled
def advance(
    masses: Floats,
    compliance: Floats,
    strokes: Floats,
    flexibility: Floats,
    laws: Floats,
    linear_stiffness: Floats,
    step: float,
    loads: Floats,
    states: Floats,
    pistons: Floats,
    scale: float,
    devices: DeviceState | None = None,
) -> int:
    """Fill the rows of `states` after the first. Returns the row that failed, or 0.

    A row holds the coordinates, their rates, the damper forces and the piston speeds. `pistons`
    holds the dashpots' travel and is updated; `scale` is the largest force so far. `laws` has a
    column for each damper: its law's `compiled_constants`. Where all are linear, the forces are
    `linear_stiffness` times the free elongations; otherwise that has no rows. With `devices`, the
    forces are those on all their rows. Numba compiles the loop apart with and without them.
    """
    dampers, modes = strokes.shape
    to_strokes, to_loads = aligned_copy(np.ascontiguousarray(strokes.T)), aligned_copy(strokes)
    position = states[0, :modes].copy()
    rate = states[0, modes : 2 * modes].copy()
    if devices is None:
        table, padded, free, force, speed = damper_table(flexibility, laws, states[0, 2 * modes :])
    else:
        free, force, speed = devices.free, devices.forces, devices.speeds
    pull, coasted = np.zeros(modes), np.zeros(modes)
    multiply(to_loads, force, pull)
    inertia, per_half_step = 4 * masses / step, 2 / step
    for row in range(1, len(loads)):
        before = loads[row - 1]
        now = loads[row]
        state = states[row]
        for k in range(modes):
            push = before[k] + now[k] - pull[k] - 2 * position[k]
            coasted[k] = position[k] + compliance[k] * (push + inertia[k] * rate[k])
        multiply(to_strokes, coasted, free)
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
            free[i] -= pistons[i]
        if devices is not None:
            if not solve_devices(devices, pistons, step / 2, scale):
                return row
        elif len(linear_stiffness):
            multiply(linear_stiffness, free, force)
            for i in range(dampers):
                speed[i] = force[i] / laws[0, i]
        elif not solve_dampers(table, padded, step / 2, scale):
            return row
        multiply(to_loads, force, pull)
        for k in range(modes):
            moved = coasted[k] - compliance[k] * pull[k]
            rate[k] = per_half_step * (moved - position[k]) - rate[k]
            position[k] = moved
        for k in range(modes):
            state[k], state[modes + k] = position[k], rate[k]
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
            scale = max(scale, abs(force[i])) if i < laws.shape[1] else scale
            state[2 * modes + i], state[2 * modes + dampers + i] = force[i], speed[i]
        if devices is not None:
            commit_devices(devices, step / 2)
    return 0


@compiled
def step_energies(
    states: Floats, loads: Floats, masses: Floats, dashpots: Floats, springs: Floats, step: float
) -> tuple[Floats, Floats]:
    """For each step between the rows of `states`: four energies in J, and each damper's work.

    They are the input's and the inherent damping's work, and the strain and kinetic energy at its
    end. `loads` are on the coordinates, and `springs` is each damper's 1 / k.
    """
    modes = len(masses)
    dampers = len(springs)
    steps = len(states) - 1
    energies = np.empty((4, steps))
    works = np.empty((steps, dampers))
    moves, dashpot_forces, momenta = np.empty(modes), np.empty(modes), np.empty(modes)
    spring_moves = np.empty(dampers)
    for row in range(steps):
        before, now, work = states[row], states[row + 1], works[row]
        positions, rates = now[:modes], now[modes : 2 * modes]
        for k in range(modes):
            moves[k] = positions[k] - before[k]
            dashpot_forces[k] = dashpots[k] * moves[k]
            momenta[k] = masses[k] * rates[k]
        forces, speeds = now[2 * modes : 2 * modes + dampers], now[2 * modes + dampers :]
        old_forces, old_speeds = before[2 * modes :], before[2 * modes + dampers :]
        for i in range(dampers):
            work[i] = (old_forces[i] + forces[i]) * (old_speeds[i] + speeds[i]) * (step / 4)
            spring_moves[i] = springs[i] * forces[i]
        energies[0, row] = (dot(moves, loads[row]) + dot(moves, loads[row + 1])) / 2
        energies[1, row] = dot(moves, dashpot_forces) / step
        energies[2, row] = (dot(positions, positions) + dot(forces, spring_moves)) / 2
        energies[3, row] = dot(rates, momenta) / 2
    return energies, works
