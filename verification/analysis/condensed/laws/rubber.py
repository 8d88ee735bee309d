"""The compiled code of `RubberLaw`. A pair of numbers is a complex one, with axis 2 as its real."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import inlined
from verification.analysis.condensed.laws import device_state as at

_LONGEST_TRAVEL = 0.05  # of the yield displacement: one step of the midpoint rule for z


@inlined
def _z_rate(z: complex, heading: complex) -> complex:
    return heading - z * (max(z.real * heading.real, 0.0) + max(z.imag * heading.imag, 0.0))


@inlined
def update(bearing: Floats, move: complex, force: complex, give: float) -> tuple[complex, complex]:
    """A better movement and shear, by one step of Newton's method with the first stiffness.

    The frame holds the bearing at `move` under the shear `force`, and lets it move by `give` for
    each unit by which that shear falls.
    """
    stiffness, strength = float(bearing[at.STIFFNESS]), float(bearing[at.STRENGTH])
    shear = stiffness * move
    if strength < math.inf:
        z = complex(bearing[at.SLIP], bearing[at.SLIP + 1])
        change = move - complex(bearing[at.MOVE + 1], bearing[at.MOVE + 2])
        distance = math.sqrt(change.real**2 + change.imag**2)
        travel, heading = distance * stiffness / strength, change * (1 / max(distance, 1e-300))
        while 0 < travel < math.inf:
            part = min(travel, _LONGEST_TRAVEL)
            z += part * _z_rate(z + part / 2 * _z_rate(z, heading), heading)
            travel -= part
        bearing[at.TRIAL_SLIP], bearing[at.TRIAL_SLIP + 1] = z.real, z.imag
        shear = bearing[at.HARDENING] * shear + (1 - bearing[at.HARDENING]) * strength * z
    correction = (force - shear) * (give / (1 + give * stiffness))
    return move + correction, shear + stiffness * correction
