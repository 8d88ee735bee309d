"""Telling a copy of a ground motion from another motion."""

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.motions.copies import is_copy, mean_weights, original_motions, record_origins
from tests.helpers.code_inputs import noise

FIRST, SECOND, THIRD = (noise(seed, f"r{seed}") for seed in range(3))
VALUES = FIRST.acceleration


@pytest.mark.parametrize(
    "values",
    [
        VALUES,
        -981 * VALUES,
        np.round(0.3 * VALUES / FIRST.pga, 3),
        np.r_[VALUES, np.zeros(500)],
        np.r_[np.zeros(7), -VALUES],
    ],
)
def test_scale_sign_rounding_and_padding_do_not_hide_a_copy(values):
    assert original_motions([FIRST, SECOND, fs.Motion("other", 0.02, values)]) == [0, 1, 0]


def test_other_values_or_another_time_step_make_another_motion():
    assert not is_copy(FIRST, fs.Motion("faster", 0.01, VALUES))
    # This one has the same length, and the same peaks at the same times.
    is_small = np.abs(VALUES) < 0.9 * min(VALUES.max(), -VALUES.min())
    assert not is_copy(FIRST, fs.Motion("alike", 0.02, np.where(is_small, -VALUES, VALUES)))
    assert original_motions([noise(seed, "") for seed in range(100)]) == list(range(100))


def test_a_pair_in_the_other_order_is_the_same_record():
    pairs = [(FIRST, SECOND), (SECOND, FIRST), (THIRD, SECOND), (FIRST, SECOND)]
    origins = record_origins([fs.Record(*pair) for pair in pairs])
    assert origins == [(0, 0), (0, 1), (2, 2), (0, 0)]


def test_the_scales_of_a_record_share_its_weight_and_exact_copies_change_nothing():
    records = [fs.Record(motion) for motion in (FIRST, FIRST, FIRST.scaled(2), SECOND)]
    assert mean_weights(record_origins(records)).tolist() == [0.25, 0.25, 0.5, 1.0]
    assert mean_weights(record_origins(records[2:])) is None
