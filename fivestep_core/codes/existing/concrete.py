"""The equations for concrete that EN 1998-3's Annex A and the Circolare's C8.7.2.3 share.

Each takes numbers, or arrays that broadcast together. Compression is positive, in N.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats

Values = float | Floats
MPA = 1e6
CONCRETE_FACTOR, BAR_FACTOR = 1.5, 1.15  # the partial factors, for brittle mechanisms
SHEAR_MODEL_FACTOR = 1.15  # gamma_el of a primary member
_ROTATION_MODEL_FACTOR = 1.5  # gamma_el of a primary member
_BAR_MODULUS = 200e9
_MOST_SLENDERNESS = 9.0  # of the shear span over the depth
_FLATTEST_STRUT = 2.5  # its cotangent


class BentSection(NamedTuple):
    """A concrete section that is bent in one plane and in one sense. Sizes are in m, m2 and Pa.

    Attributes:
        depth: h, in the plane of bending.
        width: b, of the web.
        compressed_width: The width of the compressed face, which a flange may widen.
        area: The gross area.
        effective_depth: d, to the bars in tension.
        inset: d', to the bars in compression.
        pulled: The area of the outer row of bars in tension.
        pushed: The area of the outer row of bars in compression.
        between: The area of the other bars.
        diameter: The mean diameter of the bars.
        fc: The concrete's mean strength, divided by the confidence factor.
        fy: The bars' mean yield stress, divided by the confidence factor.
        fyt: The ties' mean yield stress, divided by the confidence factor.
        ties: The area of the ties' legs along the depth, over their spacing, in m2/m.
        confinement: The efficiency alpha of the ties.
        shear_span: The shear span L_V.
        shear_area: A_c of the shear strength: b d, or the core of a circle.
        tie_arm: The length over which ties cross a crack at 45 degrees in cyclic shear.
        truss_arm: The same length as `tie_arm`, but for static shear.
        lap: The length of the bars' laps; infinite if they are continuous.
        may_be_ribbed: 1 if the bars are ribbed, or if that is not known; otherwise 0.
        may_be_plain: 1 if the bars are plain, or if that is not known; otherwise 0.
        has_bar_hooks: 1 if plain bars end in hooks; otherwise 0.
        has_seismic_details: 1 if it is detailed as a new building would be; otherwise 0.
        is_column: 1 for a column or a wall, and 0 for a beam.
        is_wall: 1 for a column that is over four times as deep as it is wide; otherwise 0.
    """

    depth: Values
    width: Values
    compressed_width: Values
    area: Values
    effective_depth: Values
    inset: Values
    pulled: Values
    pushed: Values
    between: Values
    diameter: Values
    fc: Values
    fy: Values
    fyt: Values
    ties: Values
    confinement: Values
    shear_span: Values
    shear_area: Values
    tie_arm: Values
    truss_arm: Values
    lap: Values
    may_be_ribbed: Values
    may_be_plain: Values
    has_bar_hooks: Values
    has_seismic_details: Values
    is_column: Values
    is_wall: Values

    @property
    def slenderness(self) -> Values:
        """The shear span over the depth."""
        return self.shear_span / self.depth

    @property
    def steel_percentage(self) -> Values:
        """100 rho_tot, of all the bars."""
        return 100 * (self.pulled + self.pushed + self.between) / self.area

    @property
    def fcd(self) -> Values:
        """The concrete's strength in a brittle mechanism, in Pa."""
        return self.fc / CONCRETE_FACTOR

    @property
    def tie_force(self) -> Values:
        """The force that the ties carry in a brittle mechanism, in N for each m of the member."""
        return self.ties * self.fyt / BAR_FACTOR


def root(stress: Values) -> Floats:
    """The codes' square root of a strength in MPa.

    Here the argument and the result are both in Pa.
    """
    return np.asarray(np.sqrt(stress / MPA) * MPA)


def concrete_modulus(fc: Values) -> Floats:
    """EN 1992-1-1, Table 3.1: the secant modulus of concrete of this mean strength, in Pa."""
    return np.asarray(22e9 * np.power(fc / (10 * MPA), 0.3))


def confinement_efficiency(
    spacing: float, core: tuple[float, float], held_bars: tuple[int, int]
) -> float:
    """A.2 and C8.7.2.2: alpha of a rectangle whose ties have hooks of 135 degrees.

    Args:
        spacing: The spacing of the ties, in m.
        core: The two dimensions of the core, to the centre of the ties, in m.
        held_bars: How many bars the ties hold along each of those dimensions, with the corners.
    """
    gaps = sum(2 * size**2 / (count - 1) for size, count in zip(core, held_bars, strict=True))
    along = (max(1 - spacing / (2 * size), 0.0) for size in core)
    return float(np.prod([*along, max(1 - gaps / (6 * core[0] * core[1]), 0.0)]))


def yield_curvature(section: BentSection, compression: Values) -> Floats:
    """The curvature, in 1/m, at which the bars yield or the concrete stops being linear.

    It is from Panagiotakos and Fardis (2001), on whose tests both codes' equations rest.
    """
    d, modulus = section.effective_depth, concrete_modulus(section.fc)
    area, ratio = section.compressed_width * d, _BAR_MODULUS / modulus
    cover = section.inset / d
    steel = (section.pulled + section.pushed + section.between) / area
    moment = (section.pulled + section.pushed * cover + section.between * (1 + cover) / 2) / area

    def neutral_axis(a: Values, b: Values) -> Floats:
        return np.asarray(np.sqrt(np.maximum((ratio * a) ** 2 + 2 * ratio * b, 0.0)) - ratio * a)

    # Beyond the tension that opens the whole section, the curvature is that at its opening.
    load = np.maximum(compression / (area * section.fy), -moment)
    of_bars = section.fy / (_BAR_MODULUS * (1 - neutral_axis(steel + load, moment + load)) * d)
    load = compression / (1.8 * ratio * area * section.fc)
    of_concrete = 1.8 * section.fc / (modulus * neutral_axis(steel - load, moment) * d)
    return np.asarray(np.minimum(of_bars, of_concrete))


def slip_length(section: BentSection) -> Floats:
    """d_b fy / sqrt(fc), in m, to which the slip and the laps of the bars are in proportion."""
    return np.asarray(section.diameter * section.fy / root(section.fc))


def ultimate_rotation(section: BentSection, compression: Values) -> Floats:
    """A.1 and C8.7.2.1: the total chord rotation, in rad, of a well detailed primary member."""
    strength = section.area * section.fc
    pushed, pulled = (
        np.maximum(0.01, bars * section.fy / strength)
        for bars in (section.pushed, section.pulled + section.between)
    )
    confined = section.confinement * section.ties / section.width * section.fyt / section.fc
    return np.asarray(
        0.016
        * 0.3 ** (np.maximum(compression, 0.0) / strength)
        * (pushed / pulled * section.fc / MPA) ** 0.225
        * np.minimum(section.slenderness, _MOST_SLENDERNESS) ** 0.35
        * 25.0**confined
        / _ROTATION_MODEL_FACTOR
    )


def lesser_of_bar_types(section: BentSection, if_ribbed: Values, if_plain: Values) -> Floats:
    """The value for the section's type of bars, or the lesser if that type is not known."""
    ribbed = np.where(section.may_be_ribbed, if_ribbed, np.inf)
    return np.asarray(np.minimum(ribbed, np.where(section.may_be_plain, if_plain, np.inf)))


def plastic_ductility(ductility: Values) -> Floats:
    """The plastic part of the chord rotation over that at yield, which counts up to 5."""
    return np.asarray(np.clip(ductility - 1, 0.0, 5.0))


def cyclic_shear_strength(section: BentSection, compression: Values, ductility: Values) -> Floats:
    """A.12 and C8.7.2.8: the cyclic shear strength of a primary member, in N.

    `ductility` is its chord rotation over its chord rotation at yield.
    """
    strength = section.shear_area * section.fcd
    pushed = np.maximum(compression, 0.0)
    uncompressed = section.depth * np.maximum(0.75 - 0.85 * pushed / strength, 0.0)
    of_load = uncompressed / (2 * section.shear_span) * np.minimum(pushed, 0.55 * strength)
    of_concrete = (
        0.16
        * np.maximum(0.5, section.steel_percentage)
        * (1 - 0.16 * np.minimum(5.0, section.slenderness))
        * root(section.fcd)
        * section.shear_area
    )
    of_ties = section.tie_force * section.tie_arm
    left = 1 - 0.05 * plastic_ductility(ductility)
    return np.asarray((of_load + left * (of_concrete + of_ties)) / SHEAR_MODEL_FACTOR)


def strut_strength(section: BentSection, stress: Values, cotangent: Values = 1.0) -> Floats:
    """EN 1992-1-1's 6.9 and NTC's 4.1.28: the shear, in N, that crushes struts of this stress."""
    area = 0.9 * section.shear_area
    return np.asarray(area * stress * cotangent / (1 + np.square(cotangent)))


def truss_strength(section: BentSection, strut_stress: Values) -> Floats:
    """EN 1992-1-1's 6.2.3 and NTC's 4.1.29: the static shear strength, in N, at the best angle."""
    of_ties = section.tie_force * section.truss_arm
    balanced = 0.9 * section.shear_area * strut_stress / of_ties - 1
    cotangent = np.sqrt(np.clip(balanced, 1.0, _FLATTEST_STRUT**2))
    return np.asarray(
        np.minimum(of_ties * cotangent, strut_strength(section, strut_stress, cotangent))
    )


def joint_width(column_width: float, beam_width: float, column_depth: float) -> float:
    """EN 1998-1's 5.34 and NTC's 7.4.4.3.1: b_j, in m."""
    narrow, wide = sorted((column_width, beam_width))
    return min(wide, narrow + column_depth / 2)


def principal_stresses(normal: Values, shear: Values) -> tuple[Floats, Floats]:
    """C8.7.2.11 and C8.7.2.12: the diagonal tension and compression in a joint, in Pa."""
    radius = np.sqrt(np.square(normal / 2) + np.square(shear))
    return np.asarray(radius - normal / 2), np.asarray(radius + normal / 2)
