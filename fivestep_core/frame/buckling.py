"""The flexural buckling of a steel member."""

from __future__ import annotations

import math


def buckling_stress(fy: float, modulus: float, member_slenderness: float) -> float:
    """Flexural buckling stress, in Pa, by AISC 360's column curve.

    Args:
        fy: Yield stress, in Pa.
        modulus: E, in Pa.
        member_slenderness: K L / r.
    """
    euler = (math.pi / member_slenderness) ** 2 * modulus
    return math.pow(0.658, fy / euler) * fy if fy / euler <= 2.25 else 0.877 * euler
