"""Damping ratios from the energy that dampers dissipate in one cycle (the MCEER method)."""

from __future__ import annotations

import math

import numpy as np

from fivestep_core.arrays import Floats


def cycle_energy_factor(alpha: float) -> float:
    """Lambda: a harmonic cycle of amplitude u dissipates lambda c omega^alpha u^(1 + alpha).

    Args:
        alpha: The velocity exponent. For 1, lambda is pi.
    """
    return math.pow(2, 2 + alpha) * math.gamma(1 + alpha / 2) ** 2 / math.gamma(2 + alpha)


def equal_loop_exponent(fullness: float) -> float:
    """The alpha, from 0 to 1, of a damper whose loop is as full as a given one.

    Args:
        fullness: The loop's energy over that of the ellipse with the same peak force and stroke.
    """
    exponents = np.linspace(1, 0, 101)
    factors = [cycle_energy_factor(alpha) for alpha in exponents]
    return float(np.interp(math.pi * fullness, factors, exponents))


def equal_energy_coefficient(c_linear: float, v_max: float, alpha: float) -> float:
    """The coefficient, in N (s/m)^alpha, that dissipates as much in a cycle as c_L does.

    Args:
        c_linear: The linear coefficient c_L, in N s/m.
        v_max: The cycle's peak velocity, in m/s.
        alpha: The velocity exponent.
    """
    return c_linear * math.pi / cycle_energy_factor(alpha) * math.pow(v_max, 1 - alpha)


def energy_coefficient(damping: float, omega: float, masses: Floats, drifts: Floats) -> float:
    """The horizontal coefficient, in N s/m, of equal storeys that damps a shape as asked.

    Args:
        damping: The added damping ratio.
        omega: Circular frequency, in rad/s.
        masses: The masses of the floors, in kg, bottom first.
        drifts: The drifts of the storeys in that shape, to any scale.
    """
    return float(2 * damping * omega * (masses @ np.cumsum(drifts) ** 2) / (drifts @ drifts))


def viscous_damping(
    c: Floats, alpha: Floats, strokes: Floats, omega: float, masses: Floats, amplitudes: Floats
) -> float:
    """Damping ratio that dampers add to a harmonic motion. ASCE 7-10, Eqs. 18.6-6 and 18.6-7.

    Args:
        c: Each damper's coefficient, in N (s/m)^alpha.
        alpha: Each damper's exponent.
        strokes: Each damper's amplitude, in m.
        omega: Circular frequency, in rad/s.
        masses: The masses of the floors, in kg.
        amplitudes: The displacement amplitudes of the floors, in m.
    """
    factors = np.array([cycle_energy_factor(exponent) for exponent in alpha])
    dissipated = np.sum(factors * c * omega**alpha * np.abs(strokes) ** (1 + alpha))
    stored = omega**2 * (masses @ amplitudes**2) / 2
    return float(dissipated / (4 * math.pi * stored))


def mceer_drifts(shape: Floats, masses: Floats, sa: float, omega: float) -> Floats:
    """Storey drifts, in m, of a first mode under a spectral ordinate.

    For a linear shape and equal masses each is 3 Sa / ((2N + 1) omega^2).

    Args:
        shape: The floors' displacements, bottom first, to any scale.
        masses: The masses of the floors, in kg.
        sa: The damped ordinate, in m/s2.
        omega: Circular frequency, in rad/s.
    """
    participation = (masses @ shape) / (masses @ shape**2)
    return np.asarray(np.diff(shape, prepend=0.0) * participation * sa / omega**2)
