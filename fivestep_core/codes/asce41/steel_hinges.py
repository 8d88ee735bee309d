"""ASCE 41's default hinges of steel members. The rules are second-hand: see docs/codes.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fivestep_core.frame.assigned_hinges import Edition

HARDENING = 0.03
# At IO, LS and CP, in stretches at yield: ASCE 41-13's Table 9-7, from memory.
COLUMN_IN_TENSION = (0.5, 6.0, 7.0)
_KSI = 6.894757e6
_MOST_AXIAL_RATIO = 0.6  # at which a column may yield
LEAST_ROTATION = 1e-4  # rad: what is left to a column that the table allows none


class Ductility(NamedTuple):
    """A hinge's plastic rotations, in rad, and its residual ratio `c`, as in a `Strength`."""

    a: float
    b: float
    c: float
    io: float
    ls: float
    cp: float


class SteelTables(NamedTuple):
    """The rows that differ between the editions.

    Attributes:
        title: The source of the rows, for the ledger.
        compact_beam: The row of a compact beam, in multiples of the yield rotation.
        compact_column: Gives a, b and c from 1 - p, L / ry and h / tw.
    """

    title: str
    compact_beam: Ductility
    compact_column: Callable[[float, float, float], tuple[float, float, float]]


def _compact_column_17(left: float, length: float, web: float) -> tuple[float, float, float]:
    return (
        0.8 * left**2.2 / (0.1 * length + 0.8 * web) - 0.0035,
        7.4 * left**2.3 / (0.5 * length + 2.9 * web) - 0.006,
        0.9 * left,
    )


def _compact_column_23(left: float, length: float, web: float) -> tuple[float, float, float]:
    return (
        min(5.5 * web**-0.95 * length**-0.5 * left**2.4, 0.07),
        min(20 * web**-0.9 * length**-0.5 * left**3.4, 0.07),
        0.4 * left,
    )


_COMPACT_BEAM_13 = Ductility(9.0, 11.0, 0.6, 1.0, 9.0, 11.0)
_COMPACT_BEAM_17 = _COMPACT_BEAM_13._replace(io=2.25)
_SLENDER_BEAM = Ductility(4.0, 6.0, 0.2, 0.25, 3.0, 4.0)
STEEL_TABLES: dict[Edition | None, SteelTables] = {
    None: SteelTables(
        "ASCE 41-17, with the stricter IO of 41-13 for beams", _COMPACT_BEAM_13, _compact_column_17
    ),
    "41-17": SteelTables("ASCE 41-17", _COMPACT_BEAM_17, _compact_column_17),
    "41-23": SteelTables("ASCE 41-23 and AISC 342", _COMPACT_BEAM_17, _compact_column_23),
}


def moment_left(axial_ratio: float) -> float:
    """The share of Z Fye that remains under an axial force: 1 - p / 2, or 9/8 (1 - p) from 0.2.

    Args:
        axial_ratio: p, the size of the axial force over A Fye.
    """
    return max(min(1 - axial_ratio / 2, 9 / 8 * (1 - axial_ratio)), 0.0)


def slenderness_share(fy: float, flange: float | None, web: float | None) -> float:
    """0 for a compact I shape, 1 for a slender one or any other shape, and linear between.

    Args:
        fy: Expected yield stress, in Pa.
        flange: bf / (2 tf): compact up to 52 / sqrt(Fye in ksi), and slender from 65.
        web: h / tw: compact up to 418 / sqrt(Fye in ksi), and slender from 640.
    """
    if flange is None or web is None:
        return 1.0
    root = math.sqrt(fy / _KSI)
    of_flange = np.interp(flange * root, (52, 65), (0, 1))
    return float(max(of_flange, np.interp(web * root, (418, 640), (0, 1))))


def beam_ductility(
    yield_rotation: float, slenderness: float, edition: Edition | None = None
) -> Ductility:
    """The ductility of a beam in flexure.

    Args:
        yield_rotation: My L / (6 E I), in rad.
        slenderness: The section's `slenderness_share`.
        edition: The edition of ASCE 41.
    """
    compact = STEEL_TABLES[edition].compact_beam
    mixed = (1 - slenderness) * np.array(compact) + slenderness * np.array(_SLENDER_BEAM)
    return Ductility(*(yield_rotation * mixed).tolist())._replace(c=float(mixed[2]))


def column_slenderness_share(
    axial_ratio: float, flange: float, web: float, modulus_over_fy: float
) -> float:
    """0 for an I column in the compact row of ASCE 41-17's Table 9-7.1, and 1 in the slender row.

    Args:
        axial_ratio: p, the gravity load over A Fye.
        flange: bf / (2 tf).
        web: h / tw.
        modulus_over_fy: E / Fye.
    """
    p, root = axial_ratio, math.sqrt(modulus_over_fy)
    webs = (2.45 * (1 - 0.71 * p), 3.76 * (1 - 1.83 * p))
    if p >= 0.2:
        webs = (max(0.77 * (2.93 - p), 1.49), max(1.12 * (2.33 - p), 1.49))
    of_flange = np.interp(flange / root, (0.30, 0.38), (0, 1))
    return float(max(of_flange, np.interp(web / root, webs, (0, 1))))


def column_ductility(
    axial_ratio: float,
    member_slenderness: float,
    flange: float,
    web: float,
    modulus_over_fy: float,
    edition: Edition | None = None,
) -> Ductility:
    """The ductility of an I column in flexure, between the compact row and the slender row.

    The rows are those of Table 9-7.1 in ASCE 41-17, or of Table C3.6 in AISC 342.

    Args:
        axial_ratio: p, the gravity load over A Fye.
        member_slenderness: L / ry.
        flange: bf / (2 tf).
        web: h / tw.
        modulus_over_fy: E / Fye.
        edition: The edition of ASCE 41.
    """
    left, length = 1 - axial_ratio, member_slenderness
    compact = STEEL_TABLES[edition].compact_column(left, length or 1.0, web)
    slender = (
        1.2 * left**1.2 / (1.4 * length + 0.1 * web + 0.9 * flange) - 0.0023,
        2.5 * left**1.8 / (0.1 * length + 0.2 * web + 2.7 * flange) - 0.0097,
        0.5 * left,
    )
    share = column_slenderness_share(axial_ratio, flange, web, modulus_over_fy)
    a, b, c = (np.array([1 - share, share]) @ np.maximum([compact, slender], 0.0)).tolist()
    a = max(a, LEAST_ROTATION)
    b = max(a, b)
    return as_column(Ductility(a, b, c, 0.5 * a, 0.75 * b, b), axial_ratio)


def as_column(ductility: Ductility, axial_ratio: float) -> Ductility:
    """A ductility with the limits of a column that must stay elastic, if a is 0 or p is over 0.6.

    Args:
        ductility: The ductility of the column's hinge.
        axial_ratio: p, the gravity load over A Fye.
    """
    if axial_ratio <= _MOST_AXIAL_RATIO and ductility.a > LEAST_ROTATION:
        return ductility
    return ductility._replace(io=0.5 * LEAST_ROTATION, ls=0.75 * LEAST_ROTATION, cp=LEAST_ROTATION)


def wall_slenderness_share(wall: float, is_round: bool, modulus_over_fy: float) -> float:
    """0 for a tube that is highly ductile by AISC 341, 1 for a slender one, and linear between.

    Args:
        wall: b / t of a box's wider flat, or D / t of a pipe.
        is_round: Whether it is a pipe.
        modulus_over_fy: E / Fye.
    """
    if is_round:
        return float(np.interp(wall / modulus_over_fy, (0.053, 0.11), (0, 1)))
    return float(np.interp(wall / math.sqrt(modulus_over_fy), (0.65, 1.4), (0, 1)))


def brace_limits(
    is_i_shape: bool, member_slenderness: float, section_slenderness: float
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """A brace's plastic deformations at IO, LS and CP, by ASCE 41-13's Table 9-7, from memory.

    They are multiples of the stretch at yield, and then of the shortening at buckling. A shape
    other than an I takes the least of the table's other rows.

    Args:
        is_i_shape: Whether the section is an I shape.
        member_slenderness: (K L / r) / sqrt(E / Fye): stocky up to 2.1, and slender from 4.2.
        section_slenderness: The section's slenderness, from 0 (compact) to 1 (slender). A slender
            section halves the limits in compression.
    """
    tension, stocky = ((10.0, 13.0), (7.0, 8.0)) if is_i_shape else ((7.0, 9.0), (6.0, 7.0))
    slender = float(np.interp(member_slenderness, (2.1, 4.2), (0, 1)))
    compression = (0.5, stocky[0] + slender, stocky[1] + 2 * slender)
    return (0.5, *tension), tuple((1 - section_slenderness / 2) * limit for limit in compression)
