"""The bilinear fit of a pushover curve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats

_SECANT_SHARE = 0.6
_SAME_SHEAR = 1e-4


class Bilinear(NamedTuple):
    """A bilinear fit, by its yield point and its end: displacements in m, and shears in N."""

    yield_displacement: float
    yield_strength: float
    end_displacement: float
    end_shear: float


def bilinear_fit(displacements: Floats, shears: Floats) -> Bilinear:
    """Two lines with the same area as the curve up to its peak, as in ASCE 41.

    The first is the secant at 60 % of the yield strength, and the second ends at the peak.

    Args:
        displacements: The roof displacements, in m, from zero upward.
        shears: The base shears, in N, from zero.
    """
    last = int(np.flatnonzero(shears >= (1 - _SAME_SHEAR) * shears.max())[-1])
    displacements = displacements[: last + 1]
    shears = shears[: last + 1]
    area = float(np.diff(displacements) @ (shears[1:] + shears[:-1]) / 2)
    end, peak = float(displacements[-1]), float(shears[-1])
    reached = np.maximum.accumulate(shears)
    strength = peak
    knee = end
    for _ in range(200):
        knee = float(np.interp(_SECANT_SHARE * strength, reached, displacements)) / _SECANT_SHARE
        strength = min((2 * area - peak * (end - knee)) / end, peak)
    return Bilinear(knee, strength, end, peak)
