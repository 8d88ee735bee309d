"""Combines the peaks of modes, and the extremes of load cases."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats


def cqc_correlation(periods: Floats, ratios: Floats) -> Floats:
    """Der Kiureghian's (1981) coefficients for modes of unequal damping.

    Args:
        periods: The periods of the modes, in s.
        ratios: The damping ratios of the modes.
    """
    r = periods[:, None] / periods
    own = np.maximum(ratios, 1e-9)[:, None]
    other = np.maximum(ratios, 1e-9)
    top = 8 * np.sqrt(own * other) * (own + r * other) * r**1.5
    bottom = (1 - r**2) ** 2 + 4 * own * other * r * (1 + r**2) + 4 * (own**2 + other**2) * r**2
    return np.asarray(top / bottom)


def combine_modes(peaks: Floats, periods: Floats, ratios: Floats, rule: str) -> Floats:
    """The combined peak of each response.

    Args:
        peaks: The signed peaks, with a row for each mode.
        periods: The periods of the modes, in s.
        ratios: The damping ratios of the modes.
        rule: "cqc", "srss", "abs" or "10percent".
    """
    if rule == "cqc":
        weights = cqc_correlation(periods, ratios)
    else:
        apart = np.maximum(periods[:, None] / periods, periods / periods[:, None])
        close = {"srss": np.eye(len(periods)), "abs": apart > 0, "10percent": apart <= 1.1}
        weights = np.asarray(close[rule], dtype=float)
        peaks = np.abs(peaks)
    return np.asarray(np.sqrt(np.maximum(np.sum(peaks * (weights @ peaks), axis=0), 0.0)))


def combine_extremes(least: Floats, most: Floats, rule: str) -> tuple[Floats, Floats]:
    """The least and the most value of each response in a load combination.

    Args:
        least: The smallest values, with a row for each factored case.
        most: The largest values, with a row for each factored case.
        rule: "add", "envelope", "abs", "srss" or "range".
    """
    if rule == "add":
        return least.sum(axis=0), most.sum(axis=0)
    if rule == "envelope":
        return least.min(axis=0), most.max(axis=0)
    if rule == "range":
        return np.minimum(least, 0.0).sum(axis=0), np.maximum(most, 0.0).sum(axis=0)
    sizes = np.maximum(-least, most)
    total = sizes.sum(axis=0) if rule == "abs" else np.linalg.norm(sizes, axis=0)
    return -total, total


def damping_scale(ratios: Floats, reference: float) -> Floats:
    """Newmark and Hall's (1982) factor in the velocity range, from one damping ratio to others.

    Args:
        ratios: The damping ratios wanted.
        reference: The damping ratio of the spectrum, or 0 if the spectrum holds for any ratio.
    """
    if not reference:
        return np.ones(len(ratios))
    amplification = 2.31 - 0.41 * np.log(100 * np.maximum([*ratios, reference], 0.005))
    return np.asarray(amplification[:-1] / amplification[-1])
