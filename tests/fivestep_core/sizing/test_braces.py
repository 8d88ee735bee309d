"""The buckling stress of a brace."""

import math

import pytest

from fivestep_core.sizing.braces import aisc_stress, eurocode_stress


def test_buckling_follows_the_codes_tables():
    # Curve a gives chi = 0.6656 at a relative slenderness of 1; AISC's table 21.7 ksi at 100.
    slenderness = math.pi * math.sqrt(210e9 / 355e6)
    assert eurocode_stress(355e6, 210e9, slenderness) == pytest.approx(
        0.6656 * 355e6 / 1.05, rel=1e-4
    )
    assert aisc_stress(50, 29000, 100) == pytest.approx(21.7, abs=0.05)
