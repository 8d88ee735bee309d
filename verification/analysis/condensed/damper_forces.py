"""Solves the dampers of one step together. docs/method.md derives it.

Under the trapezoidal rule each step leaves one equation for each damper,

    (G + 1/k) F + (h / 2) w(F) = free elongation,    w = sign(F) (|F| / c)^(1 / alpha),

which is solved by Newton's method, with conjugate gradients for its near-diagonal Jacobian.
"""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled, compiled_in_place, inlined
from verification.analysis.condensed.arithmetic import (
    aligned_copy,
    aligned_zeros,
    larger,
    largest,
    multiply,
    signed_power,
    total,
)
from verification.analysis.condensed.lanes import WIDTH, load, spread, store, where

_FORCE_TOLERANCE = 1e-5  # as a share of the largest damper force so far
_MOST_ITERATIONS = 200
# The line search weights the residuals by the Jacobian's diagonal, which is quick but may go round
# in circles as that changes. After this many iterations the weights are fixed, so it cannot.
_REWEIGHTED_ITERATIONS = 20
_MOST_HALVINGS = 60

# The rows of the table, which has a column for each damper. First, those that a time loop uses.
FREE, FORCE, SPEED = range(3)
_C, _ALPHA, _OWN, _ELASTIC = range(3, 7)  # G + 1/k: its diagonal, and its product with F
_SLOPE, _WEIGHT, _SCALE, _RESIDUAL, _OLD_FORCE, _OLD_SPEED = range(7, 13)  # Newton's method
_MOVE, _REST, _SEARCH, _IMAGE = range(13, 17)  # conjugate gradients


@compiled
def damper_table(
    flexibility: Floats, laws: Floats, start: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """The table and G + 1/k for `solve_dampers`, filled out to whole lanes with idle dampers.

    After those come three views of the table, without the idle dampers: the free elongations, which
    a time loop sets, and the forces and piston speeds, which it reads.

    Args:
        flexibility: G + 1/k.
        laws: A column for each damper: its law's `compiled_constants`.
        start: The dampers' forces, followed by their piston speeds.
    """
    count = len(flexibility)
    width = count + -count % WIDTH
    table = aligned_zeros(_IMAGE + 1, width, np.float64(0))
    padded = aligned_copy(flexibility)
    for i in range(width):
        table[_C, i] = table[_ALPHA, i] = table[_OWN, i] = 1.0
    for i in range(count):
        table[FORCE, i], table[SPEED, i] = start[i], start[count + i]
        table[_C, i], table[_ALPHA, i], table[_OWN, i] = laws[0, i], laws[1, i], flexibility[i, i]
    multiply(padded, table[FORCE], table[_ELASTIC])
    return table, padded, table[FREE, :count], table[FORCE, :count], table[SPEED, :count]


@compiled_in_place
def change_law(
    table: Floats, flexibility: Floats, number: int, c: float, alpha: float, force: float
) -> None:
    """Give a damper another law, and a force to start from. That is zero unless alpha is 1."""
    table[_C, number], table[_ALPHA, number] = c, alpha
    table[FORCE, number], table[SPEED, number] = force, force / c
    multiply(flexibility, table[FORCE], table[_ELASTIC])


@compiled_in_place
def change_flexibility(table: Floats, padded: Floats, flexibility: Floats, gives: Floats) -> None:
    """Take G from the first rows and columns of `flexibility`. `gives` is each damper's 1 / k."""
    for i in range(len(gives)):
        for j in range(len(gives)):
            padded[i, j] = flexibility[i, j]
        padded[i, i] = table[_OWN, i] = flexibility[i, i] + gives[i]
    multiply(padded, table[FORCE], table[_ELASTIC])


@inlined
def _update_residuals(table: Floats, half_step: float) -> float:
    """Returns the weighted sum of their squares."""
    merit = spread(0.0)
    for i in range(0, table.shape[1], WIDTH):
        residual = (
            load(table[FREE], i) - load(table[_ELASTIC], i) - half_step * load(table[SPEED], i)
        )
        store(table[_RESIDUAL], i, residual)
        merit = merit + residual * residual * load(table[_SCALE], i)
    return total(merit)


@inlined
def _is_settled(table: Floats, largest_force: float) -> bool:
    forces, unsettled = spread(largest_force), spread(0.0)
    for i in range(0, table.shape[1], WIDTH):
        forces = larger(forces, abs(load(table[FORCE], i)))
    tolerance = _FORCE_TOLERANCE * largest(forces)
    for i in range(0, table.shape[1], WIDTH):
        allowed = tolerance * load(table[_OWN], i) + 1e-12 * abs(load(table[FREE], i)) + 1e-30
        unsettled = unsettled + where(abs(load(table[_RESIDUAL], i)) < allowed, 0.0, 1.0)
    return total(unsettled) == 0


@inlined
def _linearise(table: Floats, half_step: float, reweights: bool) -> float:
    """Find the slopes of (h / 2) w. Returns the weighted sum of the residuals' squares."""
    merit = spread(0.0)
    for i in range(0, table.shape[1], WIDTH):
        force = load(table[FORCE], i)
        speed = load(table[SPEED], i)
        alpha = load(table[_ALPHA], i)
        own = load(table[_OWN], i) + 1e-30
        at_rest = where(
            alpha > 1, 1e6 * own, where(alpha == 1, half_step / load(table[_C], i), 0.0)
        )
        # Rigid dampers side by side would make the Jacobian singular at rest, but for 1e-9.
        slope = where(force == 0, at_rest, half_step * speed / (alpha * force)) + 1e-9 * own
        weight = 1 / (own + slope)
        scale = weight if reweights else 1 / own
        residual = load(table[_RESIDUAL], i)
        merit = merit + residual * residual * scale
        store(table[_SLOPE], i, slope)
        store(table[_WEIGHT], i, weight)
        store(table[_SCALE], i, scale)
        store(table[_OLD_FORCE], i, force)
        store(table[_OLD_SPEED], i, speed)
    return total(merit)


@inlined
def _find_move(table: Floats, flexibility: Floats, accuracy: float) -> None:
    """Solve (flexibility + slopes) move = residual by Jacobi-preconditioned conjugate gradients."""
    slope = table[_SLOPE]
    weight = table[_WEIGHT]
    move = table[_MOVE]
    rest = table[_REST]
    search = table[_SEARCH]
    image = table[_IMAGE]
    width, sums = len(move), spread(0.0)
    for i in range(0, width, WIDTH):
        residual = load(table[_RESIDUAL], i)
        store(move, i, spread(0.0))
        store(rest, i, residual)
        store(search, i, residual * load(weight, i))
        sums = sums + residual * load(search, i)
    size = total(sums)
    goal = accuracy * size
    for _ in range(3 * width):
        multiply(flexibility, search, image)
        sums = spread(0.0)
        for i in range(0, width, WIDTH):
            store(image, i, load(image, i) + load(slope, i) * load(search, i))
            sums = sums + load(image, i) * load(search, i)
        curvature = total(sums)
        if not curvature > 0:
            return
        length = size / curvature
        previous = size
        sums = spread(0.0)
        for i in range(0, width, WIDTH):
            store(move, i, load(move, i) + length * load(search, i))
            store(rest, i, load(rest, i) - length * load(image, i))
            sums = sums + load(rest, i) * load(rest, i) * load(weight, i)
        size = total(sums)
        if size <= goal:
            return
        for i in range(0, width, WIDTH):
            store(search, i, load(rest, i) * load(weight, i) + size / previous * load(search, i))


@inlined
def _take_move(table: Floats, length: float, half_step: float) -> None:
    """Change the force or, where the dashpot dominates, the speed, which is then more linear."""
    for i in range(0, table.shape[1], WIDTH):
        c = load(table[_C], i)
        alpha = load(table[_ALPHA], i)
        slope = load(table[_SLOPE], i)
        change = length * load(table[_MOVE], i)
        by_speed = slope > load(table[_OWN], i)
        force = load(table[_OLD_FORCE], i) + change
        speed = load(table[_OLD_SPEED], i) + change * slope * (1 / half_step)
        base = where(by_speed, speed, force / c)
        power = where(alpha == 1, base, signed_power(base, where(by_speed, alpha, 1 / alpha)))
        store(table[FORCE], i, where(by_speed, c * power, force))
        store(table[SPEED], i, where(by_speed, speed, power))


@compiled_in_place
def solve_dampers(
    table: Floats, flexibility: Floats, half_step: float, largest_force: float
) -> bool:
    """Find the forces and speeds for the table's free elongations. Returns whether it could."""
    _update_residuals(table, half_step)
    for iteration in range(_MOST_ITERATIONS):
        if _is_settled(table, largest_force):
            return True
        is_early = iteration < _REWEIGHTED_ITERATIONS
        merit = _linearise(table, half_step, is_early)
        _find_move(table, flexibility, 1e-4 if is_early else 1e-14)
        length = 1.0
        for _ in range(_MOST_HALVINGS):
            _take_move(table, length, half_step)
            multiply(flexibility, table[FORCE], table[_ELASTIC])
            if _update_residuals(table, half_step) <= (1 - 0.1 * length) * merit:
                break
            length /= 2
    return False
