"""The capacities of members and joints by the Circolare of 2019, C8.7.2."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.existing import concrete, steel
from fivestep_core.codes.existing.concrete import BentSection, Values
from fivestep_core.codes.existing.member_rules import LIFE_SAFETY_SHARE, MemberRules


def yield_rotation(section: BentSection, compression: Values) -> Floats:
    """C8.7.2.7a, or C8.7.2.7b for a wall: the chord rotation at yield, in rad."""
    of_shear = np.where(
        section.is_wall,
        0.002 * np.maximum(1 - 0.125 * section.slenderness, 0.0),
        0.0013 * (1 + 1.5 / section.slenderness),
    )
    length = section.shear_span / 3 + 0.13 * concrete.slip_length(section)
    return np.asarray(concrete.yield_curvature(section, compression) * length + of_shear)


def lap_factor(section: BentSection) -> Floats:
    """The factor for laps: C8.7.2.3 for ribbed bars, and C8.7.2.4 for plain bars.

    Laps of plain bars need hooks.
    """
    diameters = np.minimum(40.0, section.lap / section.diameter)
    is_held = np.logical_or(section.has_bar_hooks, np.isinf(section.lap))
    return concrete.lesser_of_bar_types(
        section, 0.025 * diameters, 0.02 * (10 + diameters) * is_held
    )


def ultimate_rotation(section: BentSection, compression: Values) -> Floats:
    """C8.7.2.3.2: the total chord rotation at SLC, in rad, with the section's detailing."""
    detailing = np.where(section.has_seismic_details, 1.0, 0.85)
    factor = detailing * lap_factor(section) / np.where(section.is_wall, 1.6, 1.0)
    return np.asarray(factor * concrete.ultimate_rotation(section, compression))


def strut_stress(section: BentSection, compression: Values) -> Floats:
    """alpha_c nu f_cd of Eq. 4.1.28, in Pa."""
    ratio = compression / (section.area * section.fcd)
    gain = np.interp(ratio, (0.0, 0.25, 0.5, 1.0), (1.0, 1.25, 1.25, 0.0))
    return np.asarray(0.5 * gain * section.fcd)


def shear_strength(section: BentSection, compression: Values, ductility: Values) -> Floats:
    """The shear strength of C8.7.2.3.5, in N.

    The static strength counts up to a ductility of 2, and does not count from 3.
    """
    stress = strut_stress(section, compression)

    def cyclic(at: Values) -> Floats:
        strength = concrete.cyclic_shear_strength(section, compression, at)
        return np.asarray(np.minimum(strength, concrete.strut_strength(section, stress)))

    early = np.maximum(cyclic(np.minimum(ductility, 2.0)), concrete.truss_strength(section, stress))
    late = cyclic(np.maximum(ductility, 3.0))
    return np.asarray(early + np.clip(ductility - 2, 0.0, 1.0) * (late - early))


def joint_strengths(fc: float) -> tuple[float, float]:
    """C8.7.2.11 and C8.7.2.12: the diagonal tension and compression allowed, in Pa."""
    fcd = fc / concrete.CONCRETE_FACTOR
    return 0.3 * float(concrete.root(fcd)), 0.5 * fcd


def steel_rotations(steel_class: int) -> tuple[float, ...]:
    """C8.7.2.4: yield at SLD, Annex B's rotation at SLC, and three quarters of that at SLV."""
    ultimate = 1 + steel.plastic_rotations(steel_class)[-1]
    return 1.0, max(LIFE_SAFETY_SHARE * ultimate, 1.0), ultimate


NTC_MEMBERS = MemberRules(
    yield_rotation=yield_rotation,
    ultimate_rotation=ultimate_rotation,
    shear_strength=shear_strength,
    joint_strengths=joint_strengths,
    exterior_joint_share=1.0,
    checks_confined_joints=False,
    steel_rotations=steel_rotations,
    steel_factor=1.05,
)
