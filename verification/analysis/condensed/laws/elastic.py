"""The compiled code of `ElasticLaw`, whose slip is the table's plastic deformation."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from fivestep_core.laws.elastic import SAME_SLIP
from verification.analysis.condensed import hinge_table as rows


@inlined
def _point(table: Floats, hinge: int, side: int, number: int) -> tuple[float, float]:
    first = rows.POINTS + number * rows.POINT_ROWS + side
    return table[first + rows.RISE_AT, hinge], table[first + rows.RISE_FORCE, hinge]


@compiled_in_place
def update(
    table: Floats, hinge: int, side: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """The move, the force and the tangent, at the first equilibrium ahead on the curve.

    Where the slip is constant the tangent is given as zero, and `to_corner` holds the link there.
    """
    start = (1 - 2 * side) * table[rows.PLASTIC, hinge]
    end, last = 1, int(table[rows.RISE_POINTS, hinge]) - 1
    slip, force = _point(table, hinge, side, end)
    while end < last and (slip < start - SAME_SLIP or trial - stiffness * (slip - start) > force):
        end += 1
        slip, force = _point(table, hinge, side, end)
    first_slip, first_force = _point(table, hinge, side, end - 1)
    least = max(first_slip - start, 0.0)
    if slip == first_slip:
        return least, trial - stiffness * least, 0.0
    slope = (force - first_force) / (slip - first_slip)
    at_start = first_force + slope * (start - first_slip)
    move = (trial - at_start) / max(stiffness + slope, 1e-9 * table[rows.SPRING_STIFFNESS, hinge])
    move = max(min(move, slip - start, table[rows.RUNAWAY, hinge] - start), least)
    return move, at_start + slope * move, slope


@compiled_in_place
def bounds(table: Floats, hinge: int) -> tuple[float, float]:
    """The lowest and the highest force at its present slip."""
    at, lowest, highest = table[rows.PLASTIC, hinge], math.inf, -math.inf
    for number in range(int(table[rows.RISE_POINTS, hinge])):
        slip, force = _point(table, hinge, 0, number)
        if abs(slip - at) <= SAME_SLIP:
            lowest, highest = min(lowest, force), max(highest, force)
        elif slip > at and lowest > highest:
            first_slip, first_force = _point(table, hinge, 0, number - 1)
            lowest = highest = force + (force - first_force) * (at - slip) / (slip - first_slip)
    return lowest, highest


@compiled_in_place
def to_corner(table: Floats, hinge: int, move: float, direction: float) -> float:
    """How far the slip can go on from a move before the curve bends. It is zero at a corner."""
    side = 0 if direction > 0 else 1
    at = (1 - 2 * side) * (table[rows.PLASTIC, hinge] + move)
    for number in range(int(table[rows.RISE_POINTS, hinge])):
        ahead = _point(table, hinge, side, number)[0] - at
        if ahead >= -SAME_SLIP:
            return float(min(ahead, table[rows.RUNAWAY, hinge] - at)) if ahead > SAME_SLIP else 0.0
    return 0.0


@inlined
def commit(table: Floats, hinge: int, side: int, reached: float) -> None:
    """End a step. There is nothing to keep, since the force follows from the slip."""
