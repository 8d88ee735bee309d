"""The formulas of the five-step procedure."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from fivestep_core.sizing import direct, energy


@pytest.mark.parametrize(("damping", "eta"), [(0.05, 1.0), (0.15, 0.70711), (0.30, 0.53452)])
def test_reduction_goes_both_ways(damping, eta):
    assert direct.reduction_factor(damping) == pytest.approx(eta, abs=1e-5)
    assert direct.damping_for_reduction(eta) == pytest.approx(damping, abs=1e-5)


@pytest.mark.parametrize(
    ("period", "line", "factor"),
    [(0.5, "2016", 1), (2, "2016", 1.47), (2, "2017", 1.66), (0.4, "2017", 1), (2, "none", 1)],
)
def test_magnification(period, line, factor):
    assert direct.magnification_factor(period, line) == pytest.approx(factor)


@pytest.mark.parametrize("profile", ["A", "B"])
@pytest.mark.parametrize("storeys", [1, 3, 30])
def test_profiles_carry_the_whole_base_shear(profile, storeys):
    assert np.cumsum(direct.drift_shares(profile, storeys)).mean() == pytest.approx(1)


def test_profile_a_is_the_sway_of_a_uniform_shear_frame_under_a_triangular_load():
    shears = np.cumsum(np.arange(6, 0, -1))[::-1]
    expected = direct.shape_drift_shares(list(np.cumsum(shears)), [1.0] * 6)
    assert direct.drift_shares("A", 6) == pytest.approx(expected)


@pytest.mark.parametrize("alpha", [0.15, 0.5, 1, 2])
def test_cycle_energy_is_the_integral_of_the_power(alpha):
    integral = 4 * quad(lambda t: math.cos(t) ** (1 + alpha), 0, math.pi / 2)[0]
    assert energy.cycle_energy_factor(alpha) == pytest.approx(integral)
