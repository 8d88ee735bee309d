"""The compiled code of `HingeLaw`. The negative sense is mirrored."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import inlined
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.laws.branches import Branch, follow, forces_at


@inlined
def _branch(table: Floats, hinge: int, side: int, at: float) -> Branch:
    """The straight branch that passes through a plastic deformation."""
    strength = table[rows.STRENGTH + side, hinge]
    hardening = table[rows.HARDENING, hinge]
    furthest = table[rows.FURTHEST + side, hinge]
    start = table[rows.RELOADED_FROM + side, hinge]
    if table[rows.PEAK_ORIENTED, hinge] and at < furthest and start < furthest:
        slope = (strength + hardening * furthest) / (furthest - start)
        return -slope * start, slope, furthest
    return strength, hardening, math.inf


@inlined
def update(
    table: Floats, hinge: int, side: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """The plastic move, the force and the tangent stiffness."""
    start = (1 - 2 * side) * table[rows.PLASTIC, hinge]
    branch = _branch(table, hinge, side, start)
    move, force, is_past_end = follow(table, hinge, branch, start, trial, stiffness)
    if is_past_end:  # it has reloaded to its furthest point, and hardens from there
        branch = _branch(table, hinge, side, branch[2])
        move, force, _ = follow(table, hinge, branch, start, trial, stiffness)
    return move, force, branch[1]


@inlined
def bounds(table: Floats, hinge: int) -> tuple[float, float]:
    """The lowest and the highest force at which the hinge stays rigid."""
    at = table[rows.PLASTIC, hinge]
    return forces_at(at, _branch(table, hinge, 0, at), _branch(table, hinge, 1, -at))


@inlined
def commit(table: Floats, hinge: int, side: int, reached: float) -> None:
    """End a step in which the hinge moved. Past `a`, and again past `b`, it loses strength."""
    while abs(reached) > table[rows.NEXT_LOSS, hinge]:
        table[rows.STRENGTH, hinge] *= table[rows.RESIDUAL, hinge]
        table[rows.STRENGTH + 1, hinge] *= table[rows.RESIDUAL, hinge]
        table[rows.KEPT, hinge] *= table[rows.RESIDUAL, hinge]
        table[rows.HARDENING, hinge] = table[rows.RESIDUAL, hinge] = 0.0
        table[rows.NEXT_LOSS, hinge] = table[rows.LAST_LOSS, hinge]
        table[rows.LAST_LOSS, hinge] = math.inf
