"""Lognormal fragility: the chance that a limit has been reached at an intensity."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats


class Fragility(NamedTuple):
    """P = Phi(ln(intensity / median) / dispersion).

    Attributes:
        median: The intensity at which the chance is one half.
        dispersion: The standard deviation of the logarithm of the capacities.
    """

    median: float
    dispersion: float

    def chance(self, intensities: Floats) -> Floats:
        """The probability of having reached the limit, at intensities above zero."""
        from scipy.special import ndtr

        return np.asarray(ndtr(np.log(intensities / self.median) / max(self.dispersion, 1e-12)))


def fit_fragility(capacities: Floats, highest: Floats) -> Fragility | None:
    """By maximum likelihood. None unless at least two records reached the limit.

    Args:
        capacities: The intensity at which each record reached it; infinite if one never did.
        highest: The highest intensity of each record. It is all that is known of those others.
    """
    from scipy import stats

    is_reached = np.isfinite(capacities)
    logs = np.log(capacities[is_reached])
    if len(logs) < 2:
        return None
    mean, deviation = logs.mean(), logs.std()
    if (survived := highest[~is_reached & (highest > 0)]).size:
        data = stats.CensoredData(uncensored=logs, right=np.log(survived))
        mean, deviation = stats.norm.fit(data, loc=mean, scale=max(deviation, 0.1))
    return Fragility(float(np.exp(mean)), float(deviation))


def fractile(values: Floats, percent: float) -> float:
    """Interpolated between the sorted values; infinite if it rests on one that is."""
    place = percent / 100 * (len(values) - 1)
    low, high = np.sort(values)[[int(np.floor(place)), int(np.ceil(place))]].tolist()
    return float(high if high == np.inf else low + (high - low) * (place % 1))
