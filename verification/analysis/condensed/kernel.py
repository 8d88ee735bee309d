"""The compiled time loop of the condensed engine. docs/method.md derives it.

Under the trapezoidal rule each step leaves one equation for each damper,

    (G + 1/k) F + (h / 2) w(F) = free elongation,    w = sign(F) (|F| / c)^(1 / alpha),

which is solved by Newton's method, with conjugate gradients for its near-diagonal Jacobian.
"""

from __future__ import annotations

import math

import numpy as np

from fivestep_core.arrays import Floats
from verification.analysis.condensed.compiling import compiled, compiled_in_place, dot, multiply

_FORCE_TOLERANCE = 1e-5  # as a share of the largest damper force so far
_MOST_ITERATIONS = 200
# The line search weights the residuals by the Jacobian's diagonal, which is quick but may go round
# in circles as that changes. After this many iterations the weights are fixed, so it cannot.
_REWEIGHTED_ITERATIONS = 20
_MOST_HALVINGS = 60
# Rows of the scratch array.
_SLOPE, _WEIGHT, _RESIDUAL, _MOVE, _REST, _SEARCH, _IMAGE, _SCALE, _OLD_FORCE, _OLD_SPEED = range(
    10
)
DAMPER_WORK_ROWS = _OLD_SPEED + 1


@compiled_in_place
def _newton_move(flexibility: Floats, work: Floats, accuracy: float) -> None:
    """Solve (flexibility + slopes) move = residual by Jacobi-preconditioned conjugate gradients."""
    slope, weight, move = work[_SLOPE], work[_WEIGHT], work[_MOVE]
    rest, search, image = work[_REST], work[_SEARCH], work[_IMAGE]
    count = len(move)
    for i in range(count):
        move[i], rest[i] = 0.0, work[_RESIDUAL, i]
        search[i] = rest[i] * weight[i]
    size = dot(rest, search)
    goal = accuracy * size
    for _ in range(3 * count):
        multiply(flexibility, search, image)
        for i in range(count):
            image[i] += slope[i] * search[i]
        curvature = dot(image, search)
        if not curvature > 0:
            return
        length, previous = size / curvature, size
        for i in range(count):
            move[i] += length * search[i]
            rest[i] -= length * image[i]
            image[i] = rest[i] * weight[i]
        size = dot(rest, image)
        if size <= goal:
            return
        turn = size / previous
        for i in range(count):
            search[i] = image[i] + turn * search[i]


@compiled_in_place
def _power(value: float, exponent: float, near: float, near_power: float) -> float:
    """sign(value) |value|^exponent, by its series from a known point if that is very close."""
    change = value / near - 1
    if abs(change) < 1e-3:
        bend = (exponent - 1) / 2 * change * (1 + (exponent - 2) / 3 * change)
        return near_power * (1 + exponent * change * (1 + bend))
    return math.copysign(abs(value) ** exponent, value)


@compiled_in_place
def solve_dampers(
    flexibility: Floats,
    laws: Floats,
    half_step: float,
    free: Floats,
    force: Floats,
    speed: Floats,
    elastic: Floats,
    scale: float,
    work: Floats,
) -> bool:
    """Move `force`, `speed` and `elastic` (flexibility @ force) to this step's solution."""
    c, alpha = laws[0], laws[1]
    slope, weight, residual, move = work[_SLOPE], work[_WEIGHT], work[_RESIDUAL], work[_MOVE]
    scales, old_force, old_speed = work[_SCALE], work[_OLD_FORCE], work[_OLD_SPEED]
    count = len(force)
    for i in range(count):
        residual[i] = free[i] - elastic[i] - half_step * speed[i]
    for iteration in range(_MOST_ITERATIONS):
        unsettled, merit, largest = 0, 0.0, scale
        for i in range(count):
            largest = max(largest, abs(force[i]))
        for i in range(count):
            allowed = _FORCE_TOLERANCE * flexibility[i, i] * largest + 1e-12 * abs(free[i])
            unsettled += not abs(residual[i]) <= allowed + 1e-30
        if unsettled == 0:
            return True
        for i in range(count):
            own = flexibility[i, i] + 1e-30
            if alpha[i] == 1:
                slope[i] = half_step / c[i]
            elif force[i] == 0:
                slope[i] = 1e6 * own if alpha[i] > 1 else 0.0
            else:
                slope[i] = half_step * speed[i] / (alpha[i] * force[i])
            # Rigid dampers side by side would make the Jacobian singular at rest.
            slope[i] += 1e-9 * own
            weight[i] = 1 / (own + slope[i])
            scales[i] = weight[i] if iteration < _REWEIGHTED_ITERATIONS else 1 / own
            merit += residual[i] * residual[i] * scales[i]
            old_force[i], old_speed[i] = force[i], speed[i]
        _newton_move(flexibility, work, 1e-4 if iteration < _REWEIGHTED_ITERATIONS else 1e-14)
        length = 1.0
        for _ in range(_MOST_HALVINGS):
            for i in range(count):
                change = length * move[i]
                if alpha[i] == 1:
                    force[i] = old_force[i] + change
                    speed[i] = force[i] / c[i]
                elif slope[i] > flexibility[i, i]:
                    # Where the dashpot dominates, the equation is nearly linear in its speed.
                    speed[i] = old_speed[i] + change * slope[i] / half_step
                    force[i] = c[i] * _power(speed[i], alpha[i], old_speed[i], old_force[i] / c[i])
                else:
                    force[i] = old_force[i] + change
                    ratio, near = force[i] / c[i], old_force[i] / c[i]
                    speed[i] = _power(ratio, 1 / alpha[i], near, old_speed[i])
            multiply(flexibility, force, elastic)
            trial = 0.0
            for i in range(count):
                residual[i] = free[i] - elastic[i] - half_step * speed[i]
                trial += residual[i] * residual[i] * scales[i]
            if trial <= (1 - 0.1 * length) * merit:
                break
            length /= 2
    return False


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
) -> int:
    """Fill the rows of `states` after the first. Returns the row that failed, or 0.

    A row holds the coordinates, their rates, the damper forces and the piston speeds. `pistons`
    holds the dashpots' travel and is updated; `scale` is the largest force so far. `laws` has a
    column for each damper: its law's `compiled_constants`. Where all are linear, the forces are
    `linear_stiffness` times the free elongations; otherwise that has no rows.
    """
    dampers, modes = strokes.shape
    spread = np.ascontiguousarray(strokes.T)
    work = np.zeros((DAMPER_WORK_ROWS, dampers))
    position, rate = states[0, :modes].copy(), states[0, modes : 2 * modes].copy()
    force = states[0, 2 * modes : 2 * modes + dampers].copy()
    speed = states[0, 2 * modes + dampers :].copy()
    free, elastic = np.zeros(dampers), np.zeros(dampers)
    pull, coasted = np.zeros(modes), np.zeros(modes)
    multiply(strokes, force, pull)
    multiply(flexibility, force, elastic)
    for row in range(1, len(loads)):
        for k in range(modes):
            push = loads[row - 1, k] + loads[row, k] - pull[k] - 2 * position[k]
            coasted[k] = position[k] + compliance[k] * (push + 4 * masses[k] * rate[k] / step)
        multiply(spread, coasted, free)
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
            free[i] -= pistons[i]
        if len(linear_stiffness):
            multiply(linear_stiffness, free, force)
            for i in range(dampers):
                speed[i] = force[i] / laws[0, i]
        elif not solve_dampers(
            flexibility, laws, step / 2, free, force, speed, elastic, scale, work
        ):
            return row
        multiply(strokes, force, pull)
        for k in range(modes):
            moved = coasted[k] - compliance[k] * pull[k]
            rate[k] = 2 * (moved - position[k]) / step - rate[k]
            position[k] = moved
            states[row, k], states[row, modes + k] = moved, rate[k]
        for i in range(dampers):
            pistons[i] += step / 2 * speed[i]
            scale = max(scale, abs(force[i]))
            states[row, 2 * modes + i], states[row, 2 * modes + dampers + i] = force[i], speed[i]
    return 0


@compiled
def step_energies(
    states: Floats, loads: Floats, masses: Floats, dashpots: Floats, springs: Floats, step: float
) -> tuple[Floats, Floats]:
    """For each step between the rows of `states`: four energies in J, and each damper's work.

    They are the input's and the inherent damping's work, and the strain and kinetic energy at its
    end. `loads` are on the coordinates, and `springs` is each damper's 1 / k.
    """
    modes, dampers, steps = len(masses), len(springs), len(states) - 1
    energies, works = np.empty((4, steps)), np.empty((steps, dampers))
    for row in range(steps):
        applied = damped = strain = kinetic = 0.0
        for k in range(modes):
            position, rate = states[row + 1, k], states[row + 1, modes + k]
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
        energies[0, row], energies[1, row] = applied / 2, damped / step
        energies[2, row], energies[3, row] = strain / 2, kinetic / 2
    return energies, works
