"""The capacities of members and joints by EN 1998-3:2005, with its later corrections."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.existing import concrete, steel
from fivestep_core.codes.existing.concrete import MPA, BentSection, Values
from fivestep_core.codes.existing.member_rules import MemberRules

_LEAST_PLAIN_LAP = 15  # bar diameters


def _continuous_yield_rotation(section: BentSection, compression: Values) -> Floats:
    """The yield rotation with continuous bars: A.10b, or A.11b for a wall.

    No shear crack is assumed, which gives the lower value.
    """
    of_shear = np.where(section.is_wall, 0.0013, 0.0014 * (1 + 1.5 / section.slenderness))
    length = section.shear_span / 3 + concrete.slip_length(section) / 8
    return np.asarray(concrete.yield_curvature(section, compression) * length + of_shear)


def yield_rotation(section: BentSection, compression: Values) -> Floats:
    """A.3.2.4: the chord rotation at yield, in rad. A short lap of ribbed bars slips sooner."""
    developed = np.minimum(section.lap / (0.3 * concrete.slip_length(section)), 1.0)
    share = concrete.lesser_of_bar_types(section, developed, 1.0)
    return np.asarray(share * _continuous_yield_rotation(section, compression))


def ultimate_rotation(section: BentSection, compression: Values) -> Floats:
    """A.3.2.2: the total chord rotation at NC, in rad, with the section's detailing.

    A lap gets no credit for confinement, nor for its doubled bars in compression.
    """
    whole = concrete.ultimate_rotation(section, compression) * np.where(section.is_wall, 0.58, 1.0)
    continuous = whole / np.where(section.has_seismic_details, 1.0, 1.2)
    plastic = np.maximum(continuous - _continuous_yield_rotation(section, compression), 0.0)
    developed = np.minimum(section.lap / (concrete.slip_length(section) / 1.05), 1.0)
    ribbed = np.minimum(yield_rotation(section, compression) + developed * plastic, continuous)
    diameters = np.minimum(40.0, section.lap / section.diameter)
    is_held = np.logical_or(section.has_bar_hooks, np.isinf(section.lap))
    is_held &= diameters >= _LEAST_PLAIN_LAP - 1e-9
    plain = whole / 1.2 * 0.019 * (10 + diameters) * is_held
    return concrete.lesser_of_bar_types(section, ribbed, plain)


def _cracked_share(fc: Values) -> Values:
    """EN 1992-1-1's 6.6N: the share of its strength that concrete keeps when shear cracks it."""
    return 0.6 * (1 - fc / (250 * MPA))


def strength_without_ties(section: BentSection, compression: Values) -> Floats:
    """EN 1992-1-1's 6.2a and 6.2b: V_Rd,c in N."""
    size = np.minimum(1 + np.sqrt(0.2 / section.effective_depth), 2.0)
    bars = np.minimum(np.minimum(section.pulled, section.pushed) / section.shear_area, 0.02)
    of_bars = 0.18 / concrete.CONCRETE_FACTOR * size * np.cbrt(100 * bars * section.fc / MPA) * MPA
    least = 0.035 * size**1.5 * concrete.root(section.fc)
    of_load = 0.15 * np.minimum(compression / section.area, 0.2 * section.fcd)
    return np.asarray((np.maximum(of_bars, least) + of_load) * section.shear_area)


def web_crushing_strength(section: BentSection, compression: Values, ductility: Values) -> Floats:
    """The web crushing strength, in N.

    It is A.15 for a wall, A.16 for a column with L_V / h up to 2, and otherwise infinite.
    """
    plastic, span = concrete.plastic_ductility(ductility), section.slenderness
    load = np.maximum(compression, 0.0) / (section.shear_area * section.fcd)
    web = section.width * section.tie_arm / concrete.SHEAR_MODEL_FACTOR
    of_wall = (
        0.85
        * (1 - 0.06 * plastic)
        * (1 + 1.8 * np.minimum(0.15, load))
        * (1 + 0.25 * np.maximum(1.75, section.steel_percentage))
        * (1 - 0.2 * np.minimum(2.0, span))
        * concrete.root(section.fcd)
    )
    of_column = (
        4
        / 7
        * (1 - 0.02 * plastic)
        * (1 + 1.35 * load)
        * (1 + 0.45 * section.steel_percentage)
        * concrete.root(np.minimum(40 * MPA, section.fcd))
        * np.sin(2 * np.arctan(0.5 / span))
    )
    is_squat = np.logical_and(section.is_column, span <= 2)
    return np.asarray(
        web * np.where(section.is_wall, of_wall, np.where(is_squat, of_column, np.inf))
    )


def shear_strength(section: BentSection, compression: Values, ductility: Values) -> Floats:
    """A.3.3.1, in N: the least of the cyclic strength, web crushing and EN 1992-1-1's strength."""
    of_truss = concrete.truss_strength(section, _cracked_share(section.fc) * section.fcd)
    static = np.maximum(of_truss, strength_without_ties(section, compression))
    cyclic = np.minimum(
        concrete.cyclic_shear_strength(section, compression, ductility),
        web_crushing_strength(section, compression, ductility),
    )
    return np.asarray(np.minimum(static, cyclic))


def joint_strengths(fc: float) -> tuple[float, float]:
    """A.3.4, by EN 1998-1's 5.35 with no hoops and its 5.33: f_ctd and eta f_cd, in Pa."""
    tension = 0.7 * 0.3 * (fc / MPA) ** (2 / 3) * MPA
    compression = float(_cracked_share(fc)) * fc
    return tension / concrete.CONCRETE_FACTOR, compression / concrete.CONCRETE_FACTOR


def steel_rotations(steel_class: int) -> tuple[float, ...]:
    """B.5.2: the rotation at yield, with the plastic rotations of Table B.1."""
    return tuple(1 + plastic for plastic in steel.plastic_rotations(steel_class))


EC8_MEMBERS = MemberRules(
    yield_rotation=yield_rotation,
    ultimate_rotation=ultimate_rotation,
    shear_strength=shear_strength,
    joint_strengths=joint_strengths,
    exterior_joint_share=0.8,
    checks_confined_joints=True,
    steel_rotations=steel_rotations,
    steel_factor=1.0,
)
