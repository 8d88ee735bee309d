"""The strengths of a member that follow from its section, whether or not it has hinges."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.assigned_hinges import LawWithLimits
from fivestep_core.frame.model import Frame, Member
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.materials import member_material
from fivestep_core.hinges.rules import MemberMaterial
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.hinges.strength_rule import section_hinges
from fivestep_core.hinges.tapers import section_at
from fivestep_core.laws.law import YieldLaw

_LEAST_HARDENING = 1.1
_SLENDER_CONCRETE = 40  # L / r, up to which ACI 318 lets a braced column count as short
_USUAL_ROTATION = 0.02  # rad, of a hinge that has neither a limit nor a loss of strength


def hardening_ratio(law: YieldLaw, limits: Sequence[float]) -> float:
    """The largest moment that a hinge reaches within its limits, over that at yield."""
    reach = min(*law.losses, limits[-1])
    reach = _USUAL_ROTATION if reach == math.inf else reach
    moment = law.positive + law.compiled_constants().hardening * reach
    if senses := law.backbone_points():
        moment = float(np.interp(reach, *senses[0].rise.T))
    return max(moment / law.positive, _LEAST_HARDENING)


@dataclass(frozen=True)
class KnownStrengths:
    """The strengths of a member at one section. An unknown strength is infinite.

    Attributes:
        frame: The frame as it was read.
        member: One of the frame's members.
        place: The section's place, as a fraction of the member's clear length from end i.
        pieces: The parts of the drawn member, which share its material.
        unbraced: The length over which the member buckles, in m.
        axial_force: The axial force under gravity, in N, tension positive.
    """

    frame: Frame
    member: Member
    place: float
    pieces: Sequence[Member]
    unbraced: float
    axial_force: float

    @cached_property
    def material(self) -> MemberMaterial | None:
        """The member's steel or concrete section, if that is known."""
        alike = (piece for piece in self.pieces if piece.section == self.member.section)
        found = (
            member_material(self.frame, piece, self.place, self.unbraced)
            for piece in (self.member, *alike)
        )
        return next(filter(None, found), None)

    @cached_property
    def _of_section(self) -> dict[str, LawWithLimits]:
        """The hinge that the section's strength would give the member, for each force."""
        hinged = replace(self.member, hinges=(self.place,))
        span = sum(map(self.frame.length, self.pieces))
        with suppress(InputError):  # gravity alone may leave it no strength
            hinges = section_hinges(self.frame, hinged, span, self.unbraced, self.axial_force)
            under_gravity = (self.axial_force, 0.0, 0.0)
            return {h.force: h.rule.generate(h.force, under_gravity) for h in hinges}
        return {}

    def yield_forces(self, force: str) -> tuple[float, float]:
        """The sizes of "p", "m2" or "m3" at yield, positive and then negative, in N or N m."""
        if hinge := self._of_section.get(force):
            return hinge.law.positive, hinge.law.negative
        # A commercial model gives the bars of a concrete beam only at its ends.
        if self.material and (force == "p" or isinstance(self.material, SteelMember)):
            with suppress(InputError):
                return self.material.yield_forces(force, 0.0 if force == "p" else self.axial_force)
        return math.inf, math.inf

    @property
    def buckling_load(self) -> float:
        """A concrete column's Euler buckling load, in N.

        It is an upper bound, since cracking lowers it.
        """
        section = self.member.section
        if not isinstance(self.material, ConcreteMember):
            return math.inf
        return (
            (math.pi / self.unbraced) ** 2
            * section.modulus
            * (min(section.i33, section.i22 or math.inf) or math.inf)
        )

    @property
    def may_buckle_sooner(self) -> bool:
        """Whether the compressive strength from the material leaves out some kind of buckling."""
        section = self.member.section
        if self.material is None or any(self.material.given.stated("p")):
            return False
        if isinstance(self.material, SteelMember):
            return not section.i22
        radius = math.sqrt(min(section.i33, section.i22 or math.inf) / section.area)
        return self.unbraced > _SLENDER_CONCRETE * radius

    def hardening(self, force: str) -> float:
        """The `hardening_ratio` of the hinge that its section would give it in "m2" or "m3"."""
        hinge = self._of_section.get(force)
        return hardening_ratio(hinge.law, hinge.limits) if hinge else _LEAST_HARDENING

    def shear(self, force: str) -> float:
        """The shear strength in "v2" or "v3", in N."""
        if self.material is not None:
            return self.material.shear_strength(force, self.axial_force)
        given = section_at(self.member, self.place).strength
        return (given and given.stated(force)[0]) or math.inf

    def surface_points(self) -> Floats:
        """Rows of P, M2 and M3 on the interaction surface, in N and N m; none if it is unknown.

        A moment that the section gives overrules that of its material, under the gravity load.
        """
        with suppress(InputError):  # gravity alone may leave it no strength
            if self.material is not None:
                return self.material.surface_points(self.axial_force)
        return np.zeros((0, 3))
