"""The compiled code of `BackboneLaw`. The negative sense is mirrored."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.laws.branches import Branch, follow, forces_at


@compiled_in_place
def _stretch(table: Floats, hinge: int, side: int, at: float) -> tuple[float, float, float]:
    """The force on the rise at a deformation, the slope there, and where that slope ends."""
    start = rows.POINTS + side
    for _ in range(int(table[rows.RISE_POINTS, hinge]) - 2):
        if table[start + rows.POINT_ROWS + rows.RISE_AT, hinge] > at:
            break
        start += rows.POINT_ROWS
    end = start + rows.POINT_ROWS
    first = table[start + rows.RISE_AT, hinge]
    last = table[end + rows.RISE_AT, hinge]
    force = table[start + rows.RISE_FORCE, hinge]
    slope = (table[end + rows.RISE_FORCE, hinge] - force) / (last - first)
    return force + slope * (at - first), slope, last


@compiled_in_place
def _branch(table: Floats, hinge: int, side: int, at: float) -> Branch:
    """The straight branch that passes through a plastic deformation."""
    kept = table[rows.KEPT, hinge]
    furthest = table[rows.FURTHEST + side, hinge]
    if table[rows.ISOTROPIC, hinge]:
        furthest = max(furthest, table[rows.FURTHEST + 1 - side, hinge])
        if at < furthest:
            return kept * _stretch(table, hinge, side, furthest)[0], 0.0, furthest
    start = table[rows.RELOADED_FROM + side, hinge]
    if table[rows.PEAK_ORIENTED, hinge] and at < furthest and start < furthest:
        slope = kept * _stretch(table, hinge, side, furthest)[0] / (furthest - start)
        return -slope * start, slope, furthest
    force, slope, end = _stretch(table, hinge, side, at)
    return kept * (force - slope * at), kept * slope, end


@compiled_in_place
def _push_points(table: Floats, hinge: int, side: int, reached: float) -> None:
    """The kinematic rule: points that were passed come along, and pull their twins as far."""
    force = _stretch(table, hinge, side, reached)[0]
    for point in range(int(table[rows.RISE_POINTS, hinge]) - 1):
        first = rows.POINTS + point * rows.POINT_ROWS
        if table[first + rows.RISE_AT + side, hinge] > reached:
            break
        for pair, value in ((first + rows.RISE_AT, reached), (first + rows.RISE_FORCE, force)):
            table[pair + 1 - side, hinge] -= value - table[pair + side, hinge]
            table[pair + side, hinge] = value


@compiled_in_place
def _lose_strength(table: Floats, hinge: int, side: int, reached: float) -> None:
    """Strength is lost at the end of a step, so that no step's equations have a falling slope."""
    kept, last_at, next_at = 1.0, 0.0, math.inf
    for point in range(int(table[rows.LOSS_POINTS + side, hinge])):
        first = rows.POINTS + point * rows.POINT_ROWS + side
        at = table[first + rows.LOSS_AT, hinge]
        share = table[first + rows.LOSS_KEPT, hinge]
        if at >= reached:
            if point:
                kept += (share - kept) * (reached - last_at) / (at - last_at)
            next_at = at
            break
        kept, last_at = share, at
    table[rows.KEPT, hinge] = min(table[rows.KEPT, hinge], kept)
    table[rows.NEXT_LOSS, hinge] = next_at


@inlined
def update(
    table: Floats, hinge: int, side: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """The plastic move, the force and the tangent stiffness, found branch by branch."""
    start = at = (1 - 2 * side) * table[rows.PLASTIC, hinge]
    while True:
        _, slope, end = branch = _branch(table, hinge, side, at)
        move, force, is_past_end = follow(table, hinge, branch, start, trial, stiffness)
        if not (is_past_end and end > at):
            return move, force, slope
        at = end


@inlined
def bounds(table: Floats, hinge: int) -> tuple[float, float]:
    """The lowest and the highest force at which the hinge stays rigid."""
    at = table[rows.PLASTIC, hinge]
    return forces_at(at, _branch(table, hinge, 0, at), _branch(table, hinge, 1, -at))


@inlined
def commit(table: Floats, hinge: int, side: int, reached: float) -> None:
    """End a step in which the hinge moved: shift its backbone, and take off any lost strength."""
    if not (table[rows.ISOTROPIC, hinge] or table[rows.PEAK_ORIENTED, hinge]):
        _push_points(table, hinge, side, reached)
    _lose_strength(table, hinge, side, reached)
