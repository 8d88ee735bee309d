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


def _bounds_give_a_fit(lows: Floats, highs: Floats) -> bool:
    """Whether the likelihood of capacities within these bounds has a peak at some dispersion."""
    if lows.max() <= highs.min():
        return False  # one capacity would explain every record, so the dispersion tends to zero
    if ((lows > 0) & np.isfinite(highs)).any():
        return True
    # Each record has one bound. The dispersion tends to infinity unless those that reached the
    # limit were run at higher intensities than those that did not.
    return bool(np.log(highs[np.isfinite(highs)]).mean() > np.log(lows[lows > 0]).mean())


def _fit_to_bounds(lows: Floats, highs: Floats) -> Fragility | None:
    from scipy import stats

    if np.isfinite(highs).sum() < 2 or not _bounds_give_a_fit(lows, highs):
        return None
    with np.errstate(divide="ignore"):
        logs = np.log(np.column_stack([lows, highs]))
    logs = logs[np.isfinite(logs).any(axis=1)]
    ends = logs[np.isfinite(logs)]
    data = stats.CensoredData.interval_censored(*logs.T)
    mean, deviation = stats.norm.fit(data, loc=ends.mean(), scale=max(ends.std(), 0.1))
    return Fragility(float(np.exp(mean)), float(deviation))


def fit_fragility(
    capacities: Floats, highest: Floats, reached_by: Floats | None = None
) -> Fragility | None:
    """The lognormal fit by maximum likelihood, with left, interval and right censoring.

    It is None unless at least two records reached the limit. It is also None if the capacities
    are bounded too loosely to give a dispersion, as when all may be the same.

    Args:
        capacities: The intensity at which each record reached the limit. It is infinite if the
            record never did, and NaN if it did at an intensity that is only bounded.
        highest: For each of those two kinds of record, the highest intensity at which it had not
            reached the limit; zero if there is none.
        reached_by: For each record with NaN, the lowest intensity at which it had reached it.
    """
    from scipy import stats

    is_reached, is_bounded = np.isfinite(capacities), np.isnan(capacities)
    if reached_by is not None and is_bounded.any():
        lows = np.where(is_reached, capacities, highest)
        return _fit_to_bounds(lows, np.where(is_bounded, reached_by, capacities))
    logs = np.log(capacities[is_reached])
    if len(logs) < 2:
        return None
    mean, deviation = logs.mean(), logs.std()
    if (survived := highest[~is_reached & (highest > 0)]).size:
        data = stats.CensoredData(uncensored=logs, right=np.log(survived))
        mean, deviation = stats.norm.fit(data, loc=mean, scale=max(deviation, 0.1))
    return Fragility(float(np.exp(mean)), float(deviation))


def fractile(values: Floats, percent: float) -> float:
    """A percentile, interpolated between the sorted values.

    It is infinite if it depends on an infinite value.
    """
    place = percent / 100 * (len(values) - 1)
    low, high = np.sort(values)[[int(np.floor(place)), int(np.ceil(place))]].tolist()
    return float(high if high == np.inf else low + (high - low) * (place % 1))
