"""The lognormal fit to capacities that are only bounded."""

import math

import numpy as np
import pytest
from scipy import stats

from fivestep_core.fragility import fit_fragility


def fit(*bounds):
    lows, highs = np.transpose(bounds)
    return fit_fragility(np.where((lows == highs) | np.isinf(highs), highs, np.nan), lows, highs)


def test_with_two_intensities_the_fit_passes_through_both_counted_shares():
    # Three classes and two parameters: the likelihood peaks where 2 in 10 and 7 in 10 are met.
    fragility = fit(*[(0, 1)] * 2, *[(1, 2)] * 5, *[(2, math.inf)] * 3)
    dispersion = math.log(2) / (stats.norm.ppf(0.7) - stats.norm.ppf(0.2))
    median = math.exp(-dispersion * stats.norm.ppf(0.2))
    assert fragility == pytest.approx((median, dispersion), rel=1e-3)


def test_known_and_bounded_capacities_together_recover_a_lognormal():
    capacities = stats.lognorm(0.4, scale=2.0).ppf((np.arange(400) + 0.5) / 400)
    edges = np.array([0, 1.5, 2.5, 3.5, math.inf])
    above = np.searchsorted(edges, capacities)
    bounds = list(zip(edges[above - 1], edges[above], strict=True))
    bounds[::3] = [(capacity, capacity) for capacity in capacities[::3]]
    assert fit(*bounds) == pytest.approx((2.0, 0.4), rel=0.01)


@pytest.mark.parametrize(
    "bounds",
    [
        [(0, 0.5)] * 7,
        [(0, 0.9)] * 5 + [(0.9, math.inf)] * 2,
        [(0.5, 1)] * 6 + [(1, 1.5)],
        [(0.5, 1), (0.7, 0.7), (0, 1)],
        [(0, 1), (0, 1), (2, math.inf)],
        [(0.5, 1), (2, math.inf), (0, math.inf)],
    ],
)
def test_there_is_no_fit_where_the_bounds_give_no_dispersion(bounds):
    assert fit(*bounds) is None
