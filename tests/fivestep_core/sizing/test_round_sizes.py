"""Rounding damper sizes, and gathering like ones."""

import numpy as np
import pytest

from fivestep_core.sizing.grouping import gather
from fivestep_core.sizing.rounding import round_up


@pytest.mark.parametrize(("value", "up"), [(401, 410), (400, 400), (0.0991, 0.1), (1001, 1100)])
def test_rounding_goes_up_to_two_digits(value, up):
    assert round_up(value) == up


def test_like_values_share_a_size_and_unlike_ones_are_cut_at_the_widest_gap():
    assert gather(np.array([100.0, 103.0, 101.0]), 3) == [[0, 1, 2]]
    assert gather(np.array([400.0, 100.0, 130.0, 480.0, 170.0]), 2) == [[1, 2, 4], [0, 3]]
