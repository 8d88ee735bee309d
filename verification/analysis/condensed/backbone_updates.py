"""The compiled update of a hinge that has a `BackboneLaw`. Each sense is mirrored."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place
from verification.analysis.condensed import hinge_table as row


@compiled_in_place
def _stretch(table: Floats, hinge: int, side: int, at: float) -> tuple[float, float, float]:
    """Of the rise through a deformation: the force there, the slope, and where it ends."""
    start = row.POINTS + side
    for _ in range(int(table[row.RISE_POINTS, hinge]) - 2):
        if table[start + row.POINT_ROWS + row.RISE_AT, hinge] > at:
            break
        start += row.POINT_ROWS
    end = start + row.POINT_ROWS
    first = table[start + row.RISE_AT, hinge]
    last = table[end + row.RISE_AT, hinge]
    force = table[start + row.RISE_FORCE, hinge]
    slope = (table[end + row.RISE_FORCE, hinge] - force) / (last - first)
    return force + slope * (at - first), slope, last


@compiled_in_place
def branch(table: Floats, hinge: int, side: int, at: float) -> tuple[float, float, float]:
    """Of the branch through a deformation: its force at zero, its slope, and where it ends."""
    kept = table[row.KEPT, hinge]
    furthest = table[row.FURTHEST + side, hinge]
    if table[row.ISOTROPIC, hinge]:
        furthest = max(furthest, table[row.FURTHEST + 1 - side, hinge])
        if at < furthest:
            return kept * _stretch(table, hinge, side, furthest)[0], 0.0, furthest
    start = table[row.RELOADED_FROM + side, hinge]
    if table[row.PEAK_ORIENTED, hinge] and at < furthest and start < furthest:
        slope = kept * _stretch(table, hinge, side, furthest)[0] / (furthest - start)
        return -slope * start, slope, furthest
    force, slope, end = _stretch(table, hinge, side, at)
    return kept * (force - slope * at), kept * slope, end


@compiled_in_place
def _push_points(table: Floats, hinge: int, side: int, reached: float) -> None:
    """The kinematic rule: points that were passed come along, and pull their twins as far."""
    force = _stretch(table, hinge, side, reached)[0]
    for point in range(int(table[row.RISE_POINTS, hinge]) - 1):
        first = row.POINTS + point * row.POINT_ROWS
        if table[first + row.RISE_AT + side, hinge] > reached:
            break
        for pair, value in ((first + row.RISE_AT, reached), (first + row.RISE_FORCE, force)):
            table[pair + 1 - side, hinge] -= value - table[pair + side, hinge]
            table[pair + side, hinge] = value


@compiled_in_place
def _lose_strength(table: Floats, hinge: int, side: int, reached: float) -> None:
    """Strength is lost at the end of a step, so that no step's equations have a falling slope."""
    kept, last_at, next_at = 1.0, 0.0, math.inf
    for point in range(int(table[row.LOSS_POINTS + side, hinge])):
        first = row.POINTS + point * row.POINT_ROWS + side
        at = table[first + row.LOSS_AT, hinge]
        share = table[first + row.LOSS_KEPT, hinge]
        if at >= reached:
            if point:
                kept += (share - kept) * (reached - last_at) / (at - last_at)
            next_at = at
            break
        kept, last_at = share, at
    table[row.KEPT, hinge] = min(table[row.KEPT, hinge], kept)
    table[row.NEXT_LOSS, hinge] = next_at


@compiled_in_place
def remember_move(table: Floats, hinge: int, side: int, reached: float) -> None:
    """End a step in which the hinge moved in this sense, to this deformation."""
    if not (table[row.ISOTROPIC, hinge] or table[row.PEAK_ORIENTED, hinge]):
        _push_points(table, hinge, side, reached)
    _lose_strength(table, hinge, side, reached)
