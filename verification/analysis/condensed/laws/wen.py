"""The compiled code of `WenLaw`. The negative sense is mirrored."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import hinge_table as rows


@compiled_in_place
def _z_after(z: float, travel: float, exponent: float) -> float:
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
def update(
    table: Floats, hinge: int, side: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    """The plastic move, the force and the tangent stiffness, by Newton's method on the travel."""
    sense = 1.0 - 2 * side
    strength = table[rows.STRENGTH, hinge]
    hardening = table[rows.HARDENING, hinge]
    exponent = table[rows.EXPONENT, hinge]
    start = sense * table[rows.PLASTIC, hinge]
    unit = strength / (table[rows.SPRING_STIFFNESS, hinge] + hardening)  # of plastic deformation
    first_z = min(max((sense * table[rows.FORCE, hinge] - hardening * start) / strength, 0.0), 1.0)
    resisting = max(stiffness + hardening, 1e-9 * table[rows.SPRING_STIFFNESS, hinge]) * unit
    travel, z, low, high = 0.0, first_z, 0.0, math.inf
    for _ in range(100):
        excess = trial - hardening * start - strength * z - resisting * (travel - z + first_z)
        if abs(excess) <= 1e-10 * strength:
            break
        low, high = (travel, high) if excess > 0 else (low, travel)
        travel += excess / (strength * (1 - z**exponent) + resisting * z**exponent)
        if not low < travel < high:
            travel = (low + high) / 2
        z = _z_after(first_z, travel, exponent)
    move = max(unit * (travel - z + first_z), 0.0)
    slope = hardening + strength / unit * (1 / max(z**exponent, 1e-9) - 1)
    return move, hardening * (start + move) + strength * z, slope


@inlined
def bounds(table: Floats, hinge: int) -> tuple[float, float]:
    """The lowest and the highest force at which the spring is elastic: while z returns to zero."""
    centre = table[rows.HARDENING, hinge] * table[rows.PLASTIC, hinge]
    force = table[rows.FORCE, hinge]
    return min(centre, force), max(centre, force)


@inlined
def commit(table: Floats, hinge: int, side: int, reached: float) -> None:
    """End a step. There is nothing to keep, since z follows from the force."""
