"""The strengths and rotations of a steel member, from its shape and its yield stress."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce41 import steel_hinges as rules
from fivestep_core.errors import InputError
from fivestep_core.frame.assigned_hinges import NO_LIMITS, Edition
from fivestep_core.frame.buckling import buckling_stress
from fivestep_core.frame.model import Section
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.strength import Strength
from fivestep_core.hinges import surfaces
from fivestep_core.hinges.section_fibres import is_closed, is_round, steel_fibres
from fivestep_core.laws.fibres import Fibres, axial_strengths, moment_strengths, surface_corners

_SHEAR_YIELD = 0.6  # of fy


def rigidity(section: Section, force: str) -> float:
    """A member's stiffness against one force, times its length: 6 E I, E A or G As."""
    return {
        "p": section.modulus * section.area,
        "v2": section.shear_modulus * section.as2,
        "v3": section.shear_modulus * section.as3,
        "m2": 6 * section.modulus * section.i22,
        "m3": 6 * section.modulus * section.i33,
    }.get(force, 0.0)


@dataclass(frozen=True)
class SteelMember:
    """The properties of a steel member from which its hinges are calculated.

    Attributes:
        section: The section, without modifiers.
        shape: Its plastic properties.
        fy: Its expected yield stress, in Pa.
        length: The length of the member, in m.
        is_column: Whether its hinges follow the rules for columns.
        given: The strengths that its section states. They overrule those of its shape.
        edition: The edition of ASCE 41 whose tables it follows.
        is_coupled: Whether its moments are those of its surface, and not of ASCE 41's formula.
    """

    section: Section
    shape: PlasticShape
    fy: float
    length: float
    is_column: bool = False
    given: Strength = field(default_factory=Strength)
    edition: Edition | None = None
    is_coupled: bool = False

    @property
    def _slenderness(self) -> float:
        section = self.section
        least_inertia = min(section.i33, section.i22 or math.inf)
        return self.length / math.sqrt(least_inertia / section.area or math.inf)

    @property
    def fibres(self) -> Fibres:
        """The fibres that stand for the section in its interaction surface."""
        return steel_fibres(self.section, self.shape, self.fy)

    def _plastic_moment(self, force: str, axial_force: float) -> float:
        """The size of "m2" or "m3" on its interaction surface, in N m."""
        return float(moment_strengths(self.fibres, force, axial_force)[0])

    def moment(self, force: str, axial_force: float) -> float:
        """The strength in "m2" or "m3" under an axial force, in N m; zero if it is not known."""
        modulus = self.shape.z33 if force == "m3" else self.shape.z22
        if self.is_coupled and modulus:
            return self._plastic_moment(force, axial_force)
        return modulus * self.fy * rules.moment_left(self._axial_ratio(axial_force))

    def _axial_ratio(self, axial_force: float) -> float:
        return abs(axial_force) / (self.section.area * self.fy)

    def yield_forces(self, force: str, axial_force: float) -> tuple[float, float]:
        """The yield forces in the two senses, in N or N m, under an axial force."""
        section = self.section
        positive, negative = self.given.stated(force)
        if positive:
            return positive, negative or positive
        if force == "p":
            fy, slenderness = self.fy, self._slenderness
            buckling = buckling_stress(fy, section.modulus, slenderness) if slenderness else fy
            return section.area * fy, negative or section.area * buckling
        strength = _SHEAR_YIELD * self.fy * {"v2": section.as2, "v3": section.as3}.get(force, 0.0)
        if force in ("m3", "m2"):
            strength = self.moment(force, axial_force)
        if not strength:
            raise InputError(f"its shape and gravity load leave it no strength in {force.upper()}")
        return strength, negative or strength

    def shear_strength(self, force: str, axial_force: float) -> float:
        """The shear strength 0.6 fy Aw in "v2" or "v3", in N; infinite if unknown.

        The axial force has no effect on it. A slender web buckles first, by AISC 360-16's G2.1 with
        no stiffeners.
        """
        if stated := self.given.stated(force)[0]:
            return stated
        shape, section = self.shape, self.section
        area = (shape.aw2 or section.as2) if force == "v2" else (shape.aw3 or section.as3)
        if force == "v2" and shape.web_slenderness:
            stocky = 1.1 * math.sqrt(5.34 * section.modulus / self.fy)
            area *= min(stocky / shape.web_slenderness, 1.0)
        return _SHEAR_YIELD * self.fy * area or math.inf

    def surface_points(self, gravity_force: float = 0.0) -> Floats:
        """Rows of P, M2 and M3 on the section's interaction surface, without buckling.

        They are in N and N m, with tension positive. M2 does not count if its strength is unknown.

        Args:
            gravity_force: The axial force, in N, under which any given yield moment holds.
        """
        given, points = self.given, surface_corners(self.fibres)
        self._carried_ratio(gravity_force)

        def own_strengths(force: str) -> tuple[float, float]:
            if force == "p":
                return axial_strengths(self.fibres)
            strength = self._plastic_moment(force, gravity_force)
            return strength, strength

        # Py_negative is a buckling load, which is the member's strength and not the section's.
        given = replace(given, py_negative=None)
        points = surfaces.stretched_to_given(points, given, own_strengths)
        return points if self.shape.z22 or given.my22 else surfaces.without_limit_on_m2(points)

    def yield_deformation(self, force: str, strength: float) -> float:
        """The whole member's deformation under that force: M L / 6 E I, P L / E A or V L / G As."""
        if not rigidity(self.section, force):
            raise InputError(f"it has no stiffness, so its {force.upper()} hinge cannot be scaled")
        return strength * self.length / rigidity(self.section, force)

    def peak_ratio(self, force: str, strength: float, a: float) -> float:
        """The force at which a default hinge loses strength, over that at yield."""
        return 1 + rules.HARDENING * a / self.yield_deformation(force, strength)

    def ductility(
        self, force: str, sense: int, strength: float, under_gravity: Sequence[float]
    ) -> rules.Ductility:
        """ASCE 41's ductility of a moment hinge of this strength, given gravity's P, V2 and V3."""
        if force not in ("m3", "m2"):
            raise InputError(f"ASCE 41 has no default {force.upper()} hinge for steel here")
        return self._ductility(self.yield_deformation(force, strength), under_gravity[0])

    def _brace_slenderness_share(self) -> float:
        section, shape = self.section, self.shape
        if shape.web_slenderness is not None or not is_closed(section):
            return rules.slenderness_share(self.fy, shape.flange_slenderness, shape.web_slenderness)
        # A thin tube's size over its wall, at mid-wall, is 8 pi I / A^2 if round, or 24 I / A^2.
        is_pipe = is_round(section)
        spread = max(section.i22, section.i33) / section.area**2
        wall = 8 * math.pi * spread + 1 if is_pipe else 24 * spread - 2
        return rules.wall_slenderness_share(wall, is_pipe, section.modulus / self.fy)

    def axial_limits(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """IO, LS and CP in tension and in compression, as multiples of `yield_deformation`.

        A column has none in compression, where its force is judged.
        """
        if self.is_column:
            return rules.COLUMN_IN_TENSION, NO_LIMITS
        slenderness = self._slenderness / math.sqrt(self.section.modulus / self.fy)
        is_i_shape = self.shape.web_slenderness is not None
        return rules.brace_limits(is_i_shape, slenderness, self._brace_slenderness_share())

    def _carried_ratio(self, axial_force: float) -> float:
        """The axial force over A fy, of a member that must be able to carry it."""
        if (axial_ratio := self._axial_ratio(axial_force)) >= 1:
            raise InputError(f"gravity alone loads it to {axial_ratio:.2f} times A fy.")
        return axial_ratio

    def _ductility(self, yield_rotation: float, axial_force: float) -> rules.Ductility:
        """The ductility from ASCE 41's tables.

        The columns' table is for I shapes, so other shapes get the values of a slender beam.
        """
        flange, web = self.shape.flange_slenderness, self.shape.web_slenderness
        share = rules.slenderness_share(self.fy, flange, web)
        as_beam = rules.beam_ductility(yield_rotation, share, self.edition)
        if not self.is_column:
            return as_beam
        axial_ratio = self._carried_ratio(axial_force)
        if flange is None or web is None:
            return rules.as_column(as_beam, axial_ratio)
        stiffness = self.section.modulus / self.fy
        slenderness = (self._slenderness, flange, web)
        return rules.column_ductility(axial_ratio, *slenderness, stiffness, self.edition)

    def with_defaults(self, given: Strength, force: str, axial_force: float) -> Strength:
        """A strength with its missing values for "p", "m2" or "m3" filled in.

        The axial force is in N.
        """
        self._carried_ratio(axial_force)
        defaults: dict[str, Any] = {"hardening": rules.HARDENING}
        if force != "p":
            name = "my33" if force == "m3" else "my22"
            moment = getattr(given, name) or self.moment(force, axial_force)
            if moment and rigidity(self.section, force):
                rotation = moment / rigidity(self.section, force) * self.length
                defaults.update({name: moment, **self._ductility(rotation, axial_force)._asdict()})
        elif given.py is None:
            defaults["py"], defaults["py_negative"] = self.yield_forces(force, axial_force)
        lacking = {key: value for key, value in defaults.items() if getattr(given, key) is None}
        return replace(given, **lacking)
