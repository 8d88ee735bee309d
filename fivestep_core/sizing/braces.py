"""The steel tube that holds a damper: the area that its stiffness needs, and its buckling."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from fivestep_core.frame.buckling import buckling_stress
from fivestep_core.frame.chevron import Tube as Tube

MOST_SLENDERNESS = 200.0


class TubeStock(NamedTuple):
    """The tubes that braces are chosen from.

    Attributes:
        description: The tubes' kind, steel and design code, as users see them.
        tubes: The tubes, lightest first.
        design_stress: Gives the design stress in compression, in Pa, given E in Pa and the
            slenderness L / r.
    """

    description: str
    tubes: tuple[Tube, ...]
    design_stress: Callable[[float, float], float]

    def resistance(self, tube: Tube, length: float, modulus: float) -> float:
        """A pin-ended tube's buckling load in N, or 0 if too slender. `length` is in m, E in Pa."""
        slenderness = length / tube.radius
        if slenderness > MOST_SLENDERNESS:
            return 0.0
        return tube.area * self.design_stress(modulus, slenderness)


def brace_area(stiffness: float, length: float, modulus: float, device: float = math.inf) -> float:
    """The brace area A = L / (E (1 / k - 1 / k_device)), in m2.

    It is infinite if no brace is stiff enough.

    Args:
        stiffness: The wanted stiffness k of device and brace together, in N/m.
        length: The length of the brace, in m.
        modulus: E, in Pa.
        device: The device's own stiffness, in N/m.
    """
    flexibility = 1 / stiffness - 1 / device
    return length / (modulus * flexibility) if flexibility > 0 else math.inf


def eurocode_stress(fy: float, modulus: float, slenderness: float) -> float:
    """The design stress chi f_y / gamma_M1, in Pa. EN 1993-1-1, 6.3.1.2, on curve a.

    gamma_M1 is NTC's 1.05, which is above the 1.0 that EN 1993 recommends.

    Args:
        fy: Yield stress, in Pa.
        modulus: E, in Pa.
        slenderness: L / r.
    """
    relative = slenderness / (math.pi * math.sqrt(modulus / fy))
    phi = (1 + 0.21 * (relative - 0.2) + relative**2) / 2
    return min(1 / (phi + math.sqrt(phi**2 - relative**2)), 1.0) * fy / 1.05


def aisc_stress(fy: float, modulus: float, slenderness: float) -> float:
    """The design stress 0.9 F_cr, in Pa. AISC 360, E3.

    Args:
        fy: Yield stress, in Pa.
        modulus: E, in Pa.
        slenderness: L / r.
    """
    return 0.9 * buckling_stress(fy, modulus, slenderness)
