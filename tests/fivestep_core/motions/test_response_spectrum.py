"""The response spectra of records."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.motions.response_spectrum import largest_direction_spectrum
from tests.helpers.models import shaking


def test_spectrum_of_a_sudden_constant_acceleration_is_twice_it():
    assert fs.response_spectrum(fs.Motion("step", 0.01, np.ones(200)), [0, 1], 0) == pytest.approx(
        [1, 2]
    )


def test_rotd100_is_the_worst_of_all_directions():
    first, second, periods = shaking(seed=1), shaking(seed=2), np.array([0.0, 0.3, 1.0])
    turned = [
        replace(
            first, acceleration=np.cos(a) * first.acceleration + np.sin(a) * second.acceleration
        )
        for a in np.linspace(0, math.pi, 360)
    ]
    worst = np.max([fs.response_spectrum(motion, periods) for motion in turned], axis=0)
    assert largest_direction_spectrum(first, second, periods) == pytest.approx(worst, rel=1e-4)
