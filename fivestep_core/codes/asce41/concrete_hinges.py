"""ASCE 41's default hinges of concrete members. The rules are second-hand: see docs/codes.md."""

from __future__ import annotations

import math

import numpy as np

from fivestep_core.codes.asce41.steel_hinges import LEAST_ROTATION, Ductility

PEAK_OVER_YIELD = 1.1  # as SAP2000 and ETABS generate them
_MPA = 1e6
_LEAST_TIE_RATIO = 0.0005
# Table 10-7, by (rho - rho') / rho_bal of 0 and 0.5, and by shear of 0.25 and 0.5: a, b and IO.
_CONFORMING_BEAMS = np.array(
    [[(0.025, 0.05, 0.010), (0.02, 0.04, 0.005)], [(0.02, 0.03, 0.005), (0.015, 0.02, 0.005)]]
)
_OTHER_BEAMS = np.array(
    [[(0.02, 0.03, 0.005), (0.01, 0.015, 0.0015)], [(0.01, 0.015, 0.005), (0.005, 0.01, 0.0015)]]
)


def block_depth_factor(fc: float) -> float:
    """ACI 318's beta_1: the depth of the stress block over that of the neutral axis.

    Args:
        fc: The concrete's strength, in Pa.
    """
    return min(max(0.85 - 0.05 * (fc / _MPA - 28) / 7, 0.65), 0.85)


def balanced_ratio(fc: float, fy: float) -> float:
    """rho_bal = 0.85 beta_1 (fc / fy) 600 / (600 + fy in MPa).

    Args:
        fc: The concrete's strength, in Pa.
        fy: The bars' yield stress, in Pa.
    """
    return 0.85 * block_depth_factor(fc) * fc / fy * 600 / (600 + fy / _MPA)


def beam_ductility(
    steel_ratio: float, shear_stress: float, fc: float, conforming: bool
) -> Ductility:
    """The ductility of a beam in flexure, by Table 10-7 of ASCE 41-13 and 41-17, interpolated.

    Args:
        steel_ratio: (rho - rho') / rho_bal.
        shear_stress: V / (b d), in Pa.
        fc: The concrete's strength, in Pa.
        conforming: Whether the beam's ties are conforming.
    """
    by_steel = float(np.interp(steel_ratio, (0.0, 0.5), (0, 1)))
    by_shear = float(np.interp(shear_stress / math.sqrt(fc * _MPA), (0.25, 0.5), (0, 1)))
    weights = np.outer([1 - by_steel, by_steel], [1 - by_shear, by_shear])
    a, b, io = np.tensordot(weights, _CONFORMING_BEAMS if conforming else _OTHER_BEAMS).tolist()
    return Ductility(a, b, 0.2, io, a, b)


def column_ductility(
    axial_ratio: float, tie_ratio: float, shear_ratio: float, fc_over_fyt: float
) -> Ductility:
    """The ductility of a tied column, by Table 10-8 of ASCE 41-17.

    Args:
        axial_ratio: n = N / (Ag fc), compression positive. It counts from 0.1 in LS and CP.
        tie_ratio: rho_t = Av / (b s), which counts up to 0.0175.
        shear_ratio: Vy / Vcol, which counts from 0.2.
        fc_over_fyt: The concrete's strength over the ties'.
    """
    n = max(axial_ratio, 0.0)
    ties = min(tie_ratio, 0.0175)
    a = max(0.042 - 0.043 * n + 0.63 * ties - 0.023 * max(shear_ratio, 0.2), LEAST_ROTATION)

    def b_under(n: float) -> float:
        b = 0.5 / (5 + min(n, 0.5) / 0.8 * fc_over_fyt / ties) - 0.01
        return max(a, float(np.interp(n, (0.5, 0.7), (b, 0.0))))

    # The table does not hold for lighter ties, so it gives them nothing beyond a.
    b, accepted = (b_under(n), b_under(max(n, 0.1))) if ties >= _LEAST_TIE_RATIO else (a, a)
    c = max(0.24 - 0.4 * n, 0.0)
    return Ductility(a, b, c, min(0.15 * a, 0.005), 0.5 * accepted, 0.7 * accepted)


def spliced_beam_ductility(has_close_ties: bool) -> Ductility:
    """The ductility of a beam with poor development or splices, by Table 10-7 of ASCE 41-17.

    Args:
        has_close_ties: Whether its ties are within d / 2 of each other.
    """
    b = 0.02 if has_close_ties else 0.01
    return Ductility(0.003, b, 0.0, 0.0015, b / 2, b)


def spliced_column_ductility(
    sound: Ductility, axial_ratio: float, tie_ratio: float, bars_over_ties: float
) -> Ductility:
    """The ductility of a column with poor development or splices, by Table 10-8 of ASCE 41-17.

    Args:
        sound: The ductility of the same column with sound splices. The result cannot exceed it.
        axial_ratio: n = N / (Ag fc), compression positive.
        tie_ratio: rho_t = Av / (b s), which counts up to 0.0075.
        bars_over_ties: rho_l fyl / fyt.
    """
    ties = min(tie_ratio, 0.0075)
    a = min(max(ties / (8 * bars_over_ties), LEAST_ROTATION), 0.025, sound.a)
    b = min(max(0.012 - 0.085 * max(axial_ratio, 0.0) + 12 * ties, a), 0.06, sound.b)
    c = min(0.15 + 36 * ties, 0.4, sound.c)
    ls, cp = min(0.5 * b, sound.ls), min(0.7 * b, sound.cp)
    return Ductility(a, b, c, min(LEAST_ROTATION, ls), ls, cp)


def column_shear_strength(
    fc: float, area: float, compression: float, span_ratio: float, of_ties: float
) -> float:
    """Vcol, in N: of_ties + 0.5 sqrt(fc) / (M / V d) sqrt(1 + N / (0.5 sqrt(fc) Ag)) 0.8 Ag.

    ASCE 41-17, Eq. 10-3, in MPa, with no reduction for ductility.

    Args:
        fc: The concrete's strength, in Pa.
        area: Ag, in m2.
        compression: N, in N. Tension counts as none.
        span_ratio: M / (V d), which counts between 2 and 4.
        of_ties: Av fyt d / s, in N.
    """
    cracking = 0.5 * math.sqrt(fc * _MPA)
    gain = math.sqrt(1 + max(compression, 0.0) / (cracking * area))
    return of_ties + cracking / min(max(span_ratio, 2.0), 4.0) * gain * 0.8 * area


def beam_shear_strength(
    fc: float, width: float, depth: float, tension: float, tie_force: float, spacing: float
) -> float:
    """ACI 318-14's Vc + Vs, in N, with ASCE 41-17's factor 2 (1 - s / d) on ties beyond d / 2.

    Vc = 0.17 (1 - tension / 3.5) sqrt(fc) b d in MPa, and Vs is at most 0.66 sqrt(fc) b d.

    Args:
        fc: The concrete's strength, in Pa.
        width: b, of the web, in m.
        depth: d, the effective depth, in m.
        tension: N / Ag, in Pa. Compression counts as none.
        tie_force: Av fyt, in N.
        spacing: s, in m.
    """
    web = math.sqrt(fc * _MPA) * width * depth
    uncracked = float(np.interp(tension / _MPA, (0.0, 3.5), (1, 0)))
    crossing = float(np.interp(spacing / depth, (0.5, 1.0), (1, 0)))
    return 0.17 * uncracked * web + min(crossing * tie_force * depth / spacing, 0.66 * web)
