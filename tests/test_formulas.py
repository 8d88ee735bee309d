import math

import numpy as np
import pytest
from scipy.integrate import quad

import fivestep as fs
from fivestep_core.codes.asce7 import factors
from fivestep_core.codes.asce7.modes import Building, Hazard, fundamental_mode
from fivestep_core.codes.asce7.procedures import equivalent_lateral_force
from fivestep_core.frame import shapes
from fivestep_core.sizing import direct, energy
from fivestep_core.structure.floor_mass import uniform_slab

G = 9.80665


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
    ("spectrum", "periods", "ordinates"),
    [
        (
            fs.ec8_spectrum(ag=0.2, soil="C"),
            [0, 0.1, 0.4, 1.2, 3],
            [0.23, 0.4025, 0.575, 0.2875, 0.07667],
        ),
        (fs.ec8_spectrum(ag=0.1, soil="d", type=2, importance=1.2), [0.2, 0.6], [0.54, 0.27]),
        (fs.ec8_spectrum(ag=0.2, soil="A", td=2.5), [2.5], [0.08]),
        (
            fs.asce7_spectrum(sds=1, sd1=0.6, tl=4),
            [0, 0.06, 0.5, 2, 6],
            [0.4, 0.7, 1, 0.3, 0.06667],
        ),
        (
            fs.ntc_spectrum(ag=0.25, f0=2.4, tc_star=0.3, soil="A", topography="T2"),
            [0, 0.2, 0.6, 3],
            [0.3, 0.72, 0.36, 0.0624],
        ),
        (fs.table_spectrum([0, 1, 2], [G, 2 * G, G]), [0.5, 4], [1.5, 0.25]),
    ],
)
def test_design_spectra(spectrum, periods, ordinates):
    assert spectrum(periods) / G == pytest.approx(ordinates, rel=1e-4)


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        (shapes.rectangle(0.5, 0.4), (0.2, 0.00416667, 0.00266667, 0.00547417)),
        (shapes.circle(2), (math.pi, math.pi / 4, math.pi / 4, math.pi / 2)),
        (shapes.pipe(2, 0.5), (0.75 * math.pi, *[15 * math.pi / 64] * 2, 15 * math.pi / 32)),
        (shapes.i_shape(10, 6, 1, 0.5), (16, 265.3333, 36.08333)),
        (shapes.box(10, 6, 1, 1), (28, 329.3333, 137.3333, 289.2857)),
    ],
)
def test_shapes(shape, expected):
    assert shape[: len(expected)] == pytest.approx(expected, rel=1e-5)


def test_uniform_slab_of_a_rectangle_ignores_where_inner_nodes_lie():
    slab = uniform_slab(np.array([[0, 0], [21, 0], [21, 15], [0, 15], [1, 1], [2, 1.0]]))
    assert (*slab.centre, slab.gyration) == pytest.approx((10.5, 7.5, (21**2 + 15**2) / 12))


def test_spectrum_of_a_sudden_constant_acceleration_is_twice_it():
    assert fs.response_spectrum(fs.Motion("step", 0.01, np.ones(200)), [0, 1], 0) == pytest.approx(
        [1, 2]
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
