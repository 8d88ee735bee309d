"""A device's series stiffness, and the codes' factors on its demands."""

from __future__ import annotations

import math


def series_stiffness(brace_rigidity: float, length: float, device: float) -> float:
    """The stiffness, in N/m, of a brace and a device in series: 1 / (L / EA + 1 / k).

    Args:
        brace_rigidity: E A of the brace, in N.
        length: The length of the brace, in m.
        device: The device's own stiffness, in N/m.
    """
    flexibility = length / brace_rigidity + 1 / device
    return 1 / flexibility if flexibility else math.inf


def toggle_softening(displacement_factor: float, slope: float) -> float:
    """How many times more a toggle's braces stretch along the device than one diagonal would.

    The toggle has its knee at mid-length, below the diagonal, and the device square to that. With
    each brace at phi to the diagonal, both carry F / (2 sin phi) and the stroke for a unit drift
    is f = cos(theta + phi) / (2 sin phi). Up to f = 1 there is no toggle, and the result is 1.

    Args:
        displacement_factor: The stroke over the drift, f.
        slope: The angle of the diagonal from the horizontal, theta, in rad.
    """
    if displacement_factor <= 1 + 1e-9:
        return 1.0
    phi = math.atan2(math.cos(slope), 2 * displacement_factor + math.sin(slope))
    return 1 / (4 * math.sin(phi) ** 2 * math.cos(phi))


def force_reliability(alpha: float, tolerance: float, velocity_factor: float) -> float:
    """The factor on a device's force, gamma_v = (1 + t_d) 1.5^alpha. NTC 2018, Eq. 11.9.8.

    Args:
        alpha: The velocity exponent.
        tolerance: The maker's tolerance t_d on the force, such as 0.15.
        velocity_factor: The factor on velocity: 1.5 in the code.
    """
    return (1 + tolerance) * math.pow(velocity_factor, alpha)


def is_redundant(one_side: int, other_side: int, count: int) -> bool:
    """Whether a storey has four devices, with two on each side, as ASCE 7 and ASCE 41 ask.

    Args:
        one_side: The storey's devices on one side of its centre of stiffness.
        other_side: The storey's devices on the other side.
        count: The number of all the storey's devices.
    """
    return count >= 4 and min(one_side, other_side) >= 2
