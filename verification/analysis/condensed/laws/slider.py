"""The compiled code of `SliderLaw`. A pair of numbers is a complex one, with axis 2 as its real."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import inlined
from verification.analysis.condensed.laws import device_state as at

_MOST_PRESSING = 0.5  # of the weight: what the shear adds to the normal force, on a steep dish
_FRICTION_TOLERANCE = 1e-8
_MOST_ITERATIONS = 50


@inlined
def _size(pair: complex) -> float:
    return math.sqrt(pair.real**2 + pair.imag**2)


@inlined
def _excess(bearing: Floats, friction: float, speed: complex) -> float:
    """A trial coefficient of friction, less that of the law at this speed.

    The speed's real part is along the friction. Against it, the bearing only springs back.
    """
    speed = complex(max(speed.real, 0.0), speed.imag)
    spread = bearing[at.FRICTION] - bearing[at.SLOW_FRICTION]
    at_speed = bearing[at.FRICTION] - spread * math.exp(-bearing[at.RATE] * _size(speed))
    return float(friction - at_speed)


@inlined
def _coefficient(bearing: Floats, speed: complex, slowing: float, sticks_at: float) -> float:
    """The friction at the speed that it leaves, by regula falsi. Newton's method would overshoot.

    The speed is `speed` less `slowing` times the friction, which is at most `sticks_at`.
    """
    low, high = float(bearing[at.SLOW_FRICTION]), float(bearing[at.FRICTION])
    if not bearing[at.RATE] or high == low or sticks_at <= low:
        return low
    below = _excess(bearing, low, speed - slowing * low)
    above = _excess(bearing, high, speed - slowing * min(high, sticks_at))
    friction, last = high, 0.0
    for _ in range(_MOST_ITERATIONS if above > below else 0):
        friction = (low * above - high * below) / (above - below)
        excess = _excess(bearing, friction, speed - slowing * min(friction, sticks_at))
        if abs(excess) < _FRICTION_TOLERANCE:
            break
        stalling = 0.5 if excess * last > 0 else 1.0
        if excess > 0:
            high, above, below = friction, excess, below * stalling
        else:
            low, below, above = friction, excess, above * stalling
        last = excess
    return friction


@inlined
def update(
    bearing: Floats,
    unloaded: complex,
    give: float,
    weight: float,
    tilt: complex,
    per_half_step: float,
) -> tuple[complex, complex]:
    """The movement and the shear, where the movement is `unloaded` less `give` times the shear.

    `weight` is the compression, `tilt` the turn of the sliding surface, and `per_half_step` 2 / h.
    """
    if weight <= 0:
        bearing[at.TRIAL_SLIP], bearing[at.TRIAL_SLIP + 1] = unloaded.real, unloaded.imag
        return unloaded, 0j
    normal = weight * bearing[at.NORMAL_FACTOR]
    last = complex(bearing[at.MOVE + 1], bearing[at.MOVE + 2])
    curvature = bearing[at.CURVATURE]
    restoring = normal * curvature
    gripping = max(bearing[at.STIFFNESS] - restoring, 1e-6 * bearing[at.STIFFNESS])
    softening = 1 / (1 + give * restoring)
    frictionless, own_give = (unloaded + give * normal * tilt) * softening, give * softening
    slip = complex(bearing[at.SLIP], bearing[at.SLIP + 1])
    friction = (frictionless - slip) * (gripping / (1 + own_give * gripping))
    size = _size(friction)
    if size > bearing[at.SLOW_FRICTION] * normal:
        heading = friction * (1 / size)
        # The step's mean speed is used, since that at its end rings on a foot with no mass.
        speed = per_half_step / 2 * (frictionless - last) * heading.conjugate()
        slowing = per_half_step / 2 * own_give * normal
        friction = heading * min(
            normal * _coefficient(bearing, speed, slowing, size / normal), size
        )
    move = frictionless - own_give * friction
    shear, slip = friction + restoring * move - normal * tilt, move - friction * (1 / gripping)
    bearing[at.TRIAL_SLIP], bearing[at.TRIAL_SLIP + 1] = slip.real, slip.imag
    # On the slope of a dish the shear presses on the surface too.
    pressing = curvature * (shear.real * move.real + shear.imag * move.imag) / weight
    bearing[at.NORMAL_FACTOR] = 1 + min(pressing, _MOST_PRESSING)
    return move, shear
