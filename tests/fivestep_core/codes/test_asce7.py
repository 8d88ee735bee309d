"""The factors and procedures of ASCE 7 for buildings with dampers."""

import math

import numpy as np
import pytest

import fivestep as fs
from fivestep_core.codes.asce7 import factors
from fivestep_core.codes.asce7.modes import Building, Hazard, fundamental_mode
from fivestep_core.codes.asce7.procedures import equivalent_lateral_force

G = 9.80665


@pytest.mark.parametrize(
    ("damping", "period", "b"), [(0.01, 1, 0.8), (0.25, 1, 1.65), (1.5, 1, 4.0), (0.3, 0.05, 1.4)]
)
def test_damping_coefficient(damping, period, b):
    assert factors.damping_coefficient(damping, period, 0.1) == pytest.approx(b)


def test_elf_of_one_storey_with_a_nonlinear_damper_is_self_consistent():
    one = np.ones(1)
    building = Building(1e5 * one, 1.0, one, np.eye(1), 8e4 * one, 0.3 * one, 0.05)
    hazard = Hazard(fs.asce7_spectrum(sds=1, sd1=0.6))
    (mode,) = equivalent_lateral_force(building, hazard, fundamental_mode(building, hazard)).modes
    u, omega = mode.roof_displacement, 2 * math.pi
    added = 3.6746 * 8e4 * omega**0.3 * u**1.3 / (2 * math.pi * 1e5 * omega**2 * u**2)
    assert mode.viscous_damping == pytest.approx(added, rel=1e-4)
    assert u == pytest.approx(
        0.6 * G / omega**2 / np.interp(0.05 + added, [0.1, 0.2], [1.2, 1.5]), rel=1e-4
    )


@pytest.mark.parametrize(
    ("ductility", "period", "expected"),
    [(1, 1, 0), (2, 2, 0.1475), (2, 0.3, 0.295), (4, 0.536, 0.331875)],
)
def test_hysteretic_damping(ductility, period, expected):
    assert factors.hysteretic_damping(ductility, 0.05, period, 0.6) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("period", "effective", "expected"), [(0.3, 0.5, 5), (0.7, 1, 3), (0.5, 0.7, 4)]
)
def test_largest_ductility(period, effective, expected):
    assert factors.largest_ductility(3, period, effective, 0.6) == pytest.approx(expected)


@pytest.mark.parametrize("damping", [0.1, 0.2, 0.3, 0.5, 0.7])
def test_force_coefficients_of_linear_dampers_follow_the_closed_form(damping):
    angle = math.atan(2 * damping)
    assert factors.force_coefficients(damping, 1, 0.9) == pytest.approx(
        (math.cos(angle), math.sin(angle)), abs=0.02
    )
    assert factors.force_coefficients(damping, 0.15) == (1, 1)
    assert factors.force_coefficients(damping, 1, 2.5)[0] == 1


@pytest.mark.parametrize(
    ("period", "s1", "expected"), [(0.3, 0, 0.125), (1, 0, 0.075), (3, 0, 0.044), (3, 0.8, 0.05)]
)
def test_response_coefficient(period, s1, expected):
    assert factors.response_coefficient(
        period, sds=1, sd1=0.6, tl=8, r=8, importance=1, s1=s1
    ) == pytest.approx(expected)


def test_period_limit_and_minimum_shear():
    assert factors.limited_period(1.58, 13.028, 0.6, "steel") == pytest.approx(
        1.4 * 0.0724 * 13.028**0.8
    )
    assert [
        factors.minimum_shear(100, b, ok) for b, ok in ((1.25, True), (2, True), (2, False))
    ] == [80, 75, 100]
