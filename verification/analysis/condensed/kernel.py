"""The compiled time loop of an elastic frame. docs/method.md derives it."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled
from verification.analysis.condensed.arithmetic import multiply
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
    spread = np.ascontiguousarray(strokes.T)
    position = states[0, :modes].copy()
    rate = states[0, modes : 2 * modes].copy()
    if devices is None:
        table, padded, free, force, speed = damper_table(flexibility, laws, states[0, 2 * modes :])
    else:
        free, force, speed = devices.free, devices.forces, devices.speeds
    pull, coasted = np.zeros(modes), np.zeros(modes)
    multiply(strokes, force, pull)
    inertia, per_half_step = 4 * masses / step, 2 / step
    for row in range(1, len(loads)):
        before = loads[row - 1]
        now = loads[row]
        state = states[row]
        for k in range(modes):
            push = before[k] + now[k] - pull[k] - 2 * position[k]
            coasted[k] = position[k] + compliance[k] * (push + inertia[k] * rate[k])
        multiply(spread, coasted, free)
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
        multiply(strokes, force, pull)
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
    for row in range(steps):
        applied = damped = strain = kinetic = 0.0
        for k in range(modes):
            position = states[row + 1, k]
            rate = states[row + 1, modes + k]
            move = position - states[row, k]
            applied += (loads[row, k] + loads[row + 1, k]) * move
            damped += dashpots[k] * move * move
            strain += position * position
            kinetic += masses[k] * rate * rate
        for i in range(dampers):
            force, speed = 2 * modes + i, 2 * modes + dampers + i
            mean_force = (states[row, force] + states[row + 1, force]) / 2
            works[row, i] = mean_force * (states[row, speed] + states[row + 1, speed]) / 2 * step
            strain += springs[i] * states[row + 1, force] ** 2
        energies[0, row] = applied / 2
        energies[1, row] = damped / step
        energies[2, row] = strain / 2
        energies[3, row] = kinetic / 2
    return energies, works
