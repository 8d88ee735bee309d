"""EN 1998-3's Annex B on steel members, to which the Circolare's C8.7.2.4 refers."""

from __future__ import annotations

import math

MOST_AXIAL_RATIO = 0.3  # of A fy, up to which a member may turn beyond yield
SLENDER_CLASS = 3  # and class 4: the annex gives them no plastic deformation
_NONE = (0.0, 0.0, 0.0)
_PLASTIC_ROTATIONS = {1: (1.0, 6.0, 8.0), 2: (0.25, 2.0, 3.0)}
_SHORTENINGS = {1: (0.25, 4.0, 6.0), 2: (0.25, 1.0, 2.0)}
BRACE_STRETCHES = (0.25, 7.0, 9.0)  # Table B.3, in multiples of the stretch at yield
COLUMN_STRETCHES = (0.25, 3.0, 5.0)  # Table B.4, in multiples of the stretch at yield


def section_class(fy: float, flange: float, web: float, is_compressed: bool) -> int:
    """EN 1993-1-1, Table 5.2: the class of an I shape, where 3 also stands for 4.

    Args:
        fy: The yield stress, in Pa.
        flange: The flange's outstand over its thickness.
        web: The web's clear depth over its thickness.
        is_compressed: Whether the web is in compression, and not in bending.
    """
    epsilon = math.sqrt(235e6 / fy)
    webs = (33, 38) if is_compressed else (72, 83)
    for number, (most_flange, most_web) in enumerate(zip((9, 10), webs, strict=True), start=1):
        if flange <= most_flange * epsilon and web <= most_web * epsilon:
            return number
    return SLENDER_CLASS


def plastic_rotations(steel_class: int) -> tuple[float, ...]:
    """Table B.1: the plastic rotation at each limit state, in multiples of the yield rotation."""
    return _PLASTIC_ROTATIONS.get(steel_class, _NONE)


def brace_shortenings(steel_class: int) -> tuple[float, ...]:
    """Table B.2: a brace's shortening at each limit state, in multiples of that at buckling."""
    return _SHORTENINGS.get(steel_class, _NONE)


def yield_rotation(moment: float, shear_span: float, rigidity: float) -> float:
    """The yield rotation M L_V / 3 E I, in rad.

    The plastic moment M is in N m, L_V in m and E I in N m2.
    """
    return moment * shear_span / (3 * rigidity)
