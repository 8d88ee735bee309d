"""Tabulated and one-line factors."""

from __future__ import annotations

import numpy as np

_RATIOS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_DAMPING_COEFFICIENTS = (0.8, 1.0, 1.2, 1.5, 1.8, 2.1, 2.4, 2.7, 3.0, 3.3, 3.6, 4.0)
_ALPHAS = (0.25, 0.5, 0.75, 1.0)
# One row for each of _ALPHAS, over damping ratios from 0.05 up.
_DISPLACEMENT_STAGE = (
    (1.0,) * 11,
    (1.0, 1.0, 0.95, 0.92, 0.88, 0.84, 0.79, 0.75, 0.70, 0.66, 0.62),
    (1.0, 1.0, 0.94, 0.88, 0.81, 0.73, 0.64, 0.55, 0.50, 0.50, 0.50),
    (1.0, 1.0, 0.93, 0.86, 0.78, 0.71, 0.64, 0.58, 0.53, 0.50, 0.50),
)
_VELOCITY_STAGE = (
    (1.0,) * 11,
    (0.35, 0.44, 0.56, 0.64, 0.70, 0.75, 0.80, 0.83, 0.90, 1.0, 1.0),
    (0.20, 0.31, 0.46, 0.58, 0.69, 0.77, 0.84, 0.90, 0.94, 1.0, 1.0),
    (0.10, 0.20, 0.37, 0.51, 0.62, 0.71, 0.77, 0.81, 0.90, 1.0, 1.0),
)
_FULL_FORCE_DUCTILITY = (1.0, 1.0, 1.1, 1.2, 1.3, 1.4, 1.6, 1.7, 1.9, 2.1, 2.2)
PERIOD_PARAMETERS = {
    "steel": (0.0724, 0.8),
    "concrete": (0.0466, 0.9),
    "braced": (0.0731, 0.75),
    "other": (0.0488, 0.75),
}


def damping_coefficient(damping: float, period: float, t_0: float) -> float:
    """Damping coefficient B of Table 18.6-1.

    Args:
        damping: Effective damping ratio.
        period: The period of the mode, in s.
        t_0: The period, in s, below which B falls linearly to 1 at period zero.
    """
    full = float(np.interp(damping, _RATIOS, _DAMPING_COEFFICIENTS))
    return 1 + (full - 1) * min(period / t_0, 1.0)


def hysteretic_damping(ductility: float, inherent: float, period: float, t_s: float) -> float:
    """Hysteretic damping ratio, beta_H = q_H (0.64 - beta_I) (1 - 1 / mu).

    Eqs. 18.6-3 and 18.6-5, with q_H = 0.67 T_S / T_1 kept within 0.5 to 1.

    Args:
        ductility: Effective ductility mu, at least 1.
        inherent: Inherent damping ratio beta_I, such as 0.05.
        period: Elastic fundamental period T_1, in s.
        t_s: Corner period T_S, in s.
    """
    loop_factor = min(max(0.67 * t_s / period, 0.5), 1.0)
    return loop_factor * (0.64 - inherent) * (1 - 1 / ductility)


def largest_ductility(ratio: float, period: float, effective_period: float, t_s: float) -> float:
    """The most ductility allowed, mu_max. Eqs. 18.6-11 and 18.6-12.

    Args:
        ratio: R / (Omega_0 I_e).
        period: Elastic fundamental period T_1, in s.
        effective_period: T_1D, in s.
        t_s: Corner period T_S, in s.
    """
    short = (ratio**2 + 1) / 2
    if effective_period <= t_s or period >= t_s:
        return short if effective_period <= t_s else ratio
    return ratio + (short - ratio) * (t_s - period) / (effective_period - period)


def force_coefficients(damping: float, alpha: float, ductility: float = 1.0) -> tuple[float, float]:
    """C_FD and C_FV of Tables 18.7-1 and 18.7-2, for the stage of peak acceleration.

    Args:
        damping: Effective damping ratio, without its hysteretic part.
        alpha: The dampers' velocity exponent.
        ductility: Effective ductility mu.
    """
    displacement, velocity = (
        float(np.interp(alpha, _ALPHAS, [np.interp(damping, _RATIOS[1:], row) for row in table]))
        for table in (_DISPLACEMENT_STAGE, _VELOCITY_STAGE)
    )
    yielded = ductility >= np.interp(damping, _RATIOS[1:], _FULL_FORCE_DUCTILITY)
    return 1.0 if yielded else displacement, velocity


def approximate_period(height: float, system: str) -> float:
    """T_a, in s. Section 12.8.2.1.

    Args:
        height: The height of the roof above the base, in m.
        system: A key of `PERIOD_PARAMETERS`.
    """
    coefficient, power = PERIOD_PARAMETERS[system]
    return float(coefficient * height**power)


def height_exponent(period: float) -> float:
    """The exponent k of the floor forces, for a fundamental period in s. Section 12.8.3."""
    return float(np.interp(period, (0.5, 2.5), (1.0, 2.0)))


def limited_period(period: float, height: float, sd1: float, system: str) -> float:
    """The period for the base shear, in s: at most C_u T_a. Section 12.8.2.

    Args:
        period: The period from analysis, in s.
        height: The height of the roof above the base, in m.
        sd1: S_D1, in g.
        system: A key of `PERIOD_PARAMETERS`.
    """
    ceiling = np.interp(sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4))
    return min(period, float(ceiling) * approximate_period(height, system))


def response_coefficient(
    period: float, *, sds: float, sd1: float, tl: float, r: float, importance: float, s1: float
) -> float:
    """Seismic response coefficient C_s. Section 12.8.1.1.

    Args:
        period: Fundamental period, in s.
        sds: S_DS, in g.
        sd1: S_D1, in g.
        tl: Long-period transition T_L, in s.
        r: Response modification coefficient R.
        importance: Importance factor I_e.
        s1: Mapped S_1, in g.
    """
    elastic = min(sds, sd1 / period * min(tl / period, 1.0))
    near_fault = 0.5 * s1 * importance / r if s1 >= 0.6 else 0.0
    return max(elastic * importance / r, 0.044 * sds * importance, 0.01, near_fault)


def minimum_shear(undamped: float, b: float, redundant: bool) -> float:
    """V_min, in N: the larger of V / B and 0.75 V. Eqs. 18.2-1 and 18.2-2.

    Args:
        undamped: The base shear V of section 12.8, in N.
        b: Damping coefficient B for the viscous and inherent damping.
        redundant: Whether the devices are redundant and the frame regular. If not, V_min is V.
    """
    return max(undamped / b, 0.75 * undamped) if redundant else undamped
