"""The design acceleration of IS 1893 (Part 1), editions 2002 and 2016.

Written from memory, and not checked against the standard.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats

ZONE_FACTORS = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}
# The end of the plateau in s, and T Sa/g beyond it.
SOILS = {"I": (0.40, 1.00), "II": (0.55, 1.36), "III": (0.67, 1.67)}
RAMP_END = 0.1  # s
LONGEST_PERIOD = 4.0  # s: the ordinate is constant beyond it
HEIGHT_EXPONENT = 2.0
_LEAST_COEFFICIENTS = (0.007, 0.011, 0.016, 0.024)


def spectral_shape(periods: ArrayLike, soil: str, has_ramp: bool = True) -> Floats:
    """Sa/g at 5 % damping. Clause 6.4.2 of 2016, and 6.4.5 of 2002.

    Args:
        periods: The periods, in s.
        soil: "I" (rock), "II" (medium) or "III" (soft).
        has_ramp: False for the equivalent static method of 2016, whose plateau starts at 0 s.
    """
    t = np.asarray(periods, dtype=float)
    corner, velocity = SOILS[soil]
    short = np.minimum(1 + 15 * t, 2.5) if has_ramp else 2.5
    return np.asarray(np.where(t <= corner, short, velocity / np.clip(t, corner, LONGEST_PERIOD)))


def design_factor(zone_factor: float, importance: float, r: float) -> float:
    """(Z / 2)(I / R), which turns Sa/g into the design coefficient A_h. Clause 6.4.2."""
    return zone_factor / 2 * importance / r


def least_coefficient(edition: int, zone_factor: float, period: float) -> float:
    """The least base shear, as a share of the weight: table 7 of 2016, or 6.4.2 of 2002.

    Args:
        edition: 2002 or 2016.
        zone_factor: Z. Between two zones, the value of table 7 is interpolated.
        period: The fundamental period, in s.
    """
    if edition == 2002:
        return zone_factor / 2 if period <= RAMP_END else 0.0
    return float(np.interp(zone_factor, list(ZONE_FACTORS.values()), _LEAST_COEFFICIENTS))
