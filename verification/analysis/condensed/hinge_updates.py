"""The compiled update of one hinge, by its law. `hinge_table` names the rows."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place
from verification.analysis.condensed import backbone_updates as backbone
from verification.analysis.condensed.hinge_table import (
    EXPONENT,
    FORCE,
    FURTHEST,
    HARDENING,
    KEPT,
    LAST_LOSS,
    LOWER,
    NEXT_LOSS,
    PEAK_ORIENTED,
    PLASTIC,
    RELOADED_FROM,
    RESIDUAL,
    RISE_POINTS,
    RUNAWAY,
    SCALE,
    SPRING_STIFFNESS,
    STRENGTH,
    UPPER,
)


@compiled_in_place
def _branch(table: Floats, hinge: int, side: int, at: float) -> tuple[float, float, float]:
    """Of the branch through a deformation: its force at zero, its slope, and where it ends."""
    if table[RISE_POINTS, hinge]:
        return backbone.branch(table, hinge, side, at)
    strength = table[STRENGTH + side, hinge]
    hardening = table[HARDENING, hinge]
    furthest = table[FURTHEST + side, hinge]
    start = table[RELOADED_FROM + side, hinge]
    if table[PEAK_ORIENTED, hinge] and at < furthest and start < furthest:
        slope = (strength + hardening * furthest) / (furthest - start)
        return -slope * start, slope, furthest
    return strength, hardening, math.inf


@compiled_in_place
def _wen_after(z: float, travel: float, exponent: float) -> float:
    """Wen's z after loading by `travel` yield deformations, by the Runge-Kutta method."""
    longest = 0.5 / exponent
    while travel > 0 and z < 1 - 1e-12:
        step = min(travel, longest)
        first = 1 - z**exponent
        second = 1 - (z + step / 2 * first) ** exponent
        third = 1 - (z + step / 2 * second) ** exponent
        fourth = 1 - (z + step * third) ** exponent
        z += step * (first + 2 * (second + third) + fourth) / 6
        travel -= step
    return min(z, 1.0)


@compiled_in_place
def _wen_yield(
    table: Floats, hinge: int, sense: float, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """`yielded` for Wen's law, mirrored. The spring's travel is found by Newton's method."""
    strength = table[STRENGTH, hinge]
    hardening = table[HARDENING, hinge]
    exponent = table[EXPONENT, hinge]
    start = sense * table[PLASTIC, hinge]
    unit = strength / (table[SPRING_STIFFNESS, hinge] + hardening)  # of plastic deformation
    first_z = min(max((sense * table[FORCE, hinge] - hardening * start) / strength, 0.0), 1.0)
    resisting = max(stiffness + hardening, 1e-9 * table[SPRING_STIFFNESS, hinge]) * unit
    travel, z, low, high = 0.0, first_z, 0.0, math.inf
    for _ in range(100):
        excess = trial - hardening * start - strength * z - resisting * (travel - z + first_z)
        if abs(excess) <= 1e-10 * strength:
            break
        low, high = (travel, high) if excess > 0 else (low, travel)
        travel += excess / (strength * (1 - z**exponent) + resisting * z**exponent)
        if not low < travel < high:
            travel = (low + high) / 2
        z = _wen_after(first_z, travel, exponent)
    move = max(unit * (travel - z + first_z), 0.0)
    slope = hardening + strength / unit * (1 / max(z**exponent, 1e-9) - 1)
    return move, hardening * (start + move) + strength * z, slope


@compiled_in_place
def yielded(
    table: Floats, hinge: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """A hinge's plastic move in this step, its force and its tangent stiffness.

    `trial` is its force if it stays rigid, which is beyond its bounds. That force falls by
    `stiffness` for each unit of the move.
    """
    side = 0 if trial > table[UPPER, hinge] else 1
    sense = 1.0 - 2 * side
    if table[EXPONENT, hinge] < math.inf:
        move, force, slope = _wen_yield(table, hinge, sense, sense * trial, stiffness)
        return sense * move, sense * force, slope
    start = at = sense * table[PLASTIC, hinge]
    while True:
        offset, slope, end = _branch(table, hinge, side, at)
        resisting = max(stiffness + slope, 1e-9 * table[SCALE, hinge])
        move = (sense * trial - offset - slope * start) / resisting
        if not (start + move > end > at and end < table[RUNAWAY, hinge]):
            break
        at = end
    move = max(min(move, table[RUNAWAY, hinge] - start), 0.0)
    return sense * move, sense * (offset + slope * (start + move)), slope


@compiled_in_place
def set_bounds(table: Floats, hinge: int) -> None:
    """Find the forces between which a hinge is rigid in the next step."""
    plastic = table[PLASTIC, hinge]
    if table[EXPONENT, hinge] < math.inf:
        # It is rigid only while z returns to zero.
        centre = table[HARDENING, hinge] * plastic
        force = table[FORCE, hinge]
        table[LOWER, hinge] = min(centre, force)
        table[UPPER, hinge] = max(centre, force)
        return
    offset, slope, _ = _branch(table, hinge, 0, plastic)
    table[UPPER, hinge] = offset + slope * plastic
    offset, slope, _ = _branch(table, hinge, 1, -plastic)
    table[LOWER, hinge] = slope * plastic - offset


@compiled_in_place
def _lose_strength(table: Floats, hinge: int) -> None:
    table[STRENGTH, hinge] *= table[RESIDUAL, hinge]
    table[STRENGTH + 1, hinge] *= table[RESIDUAL, hinge]
    table[KEPT, hinge] *= table[RESIDUAL, hinge]
    table[HARDENING, hinge] = table[RESIDUAL, hinge] = 0.0
    table[NEXT_LOSS, hinge] = table[LAST_LOSS, hinge]
    table[LAST_LOSS, hinge] = math.inf


@compiled_in_place
def remember(table: Floats, hinge: int, move: float, force: float) -> None:
    """End a step in which a hinge may have moved."""
    table[PLASTIC, hinge] += move
    table[FORCE, hinge] = force
    if move != 0:
        side = 0 if move > 0 else 1
        reached = (1 - 2 * side) * table[PLASTIC, hinge]
        table[FURTHEST + side, hinge] = max(table[FURTHEST + side, hinge], reached)
        table[RELOADED_FROM + 1 - side, hinge] = -reached
        if table[RISE_POINTS, hinge]:
            backbone.remember_move(table, hinge, side, reached)
        else:
            while abs(reached) > table[NEXT_LOSS, hinge]:
                _lose_strength(table, hinge)
    if move != 0 or table[EXPONENT, hinge] < math.inf:
        set_bounds(table, hinge)
