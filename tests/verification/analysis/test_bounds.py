"""The intensity at which a limit is crossed."""

import itertools

import numpy as np
import pytest

from verification.analysis.bounds import crossing


def test_a_hinge_reaches_cp_no_sooner_than_ls():
    rotations, life_safety, collapse_prevention = (0.0045, 0.06), 0.02, 0.025
    at_ls, at_cp = (
        crossing((4.0, rotations[0] / limit), (6.0, rotations[1] / limit))
        for limit in (life_safety, collapse_prevention)
    )
    assert 4 < at_ls < at_cp < 6


def test_a_higher_usage_never_crosses_later():
    usages = itertools.product(np.linspace(0, 0.99, 34), np.geomspace(1, 30, 20))
    table = np.reshape([crossing((4.0, least), (6.0, most)) for least, most in usages], (34, 20))
    assert max(np.diff(table, axis=0).max(), np.diff(table, axis=1).max()) < 1e-12


@pytest.mark.parametrize(("power", "low"), [(1, 0.5), (1, 2.0), (2, 4.0)])
def test_a_power_law_is_followed_exactly(power, low):
    below, above = ((at, (at / 5) ** power) for at in (low, 6.0))
    assert crossing(below, above) == pytest.approx(5)
