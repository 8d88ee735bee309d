"""Hinges whose properties follow from their member, once its gravity forces are known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fivestep_core.codes.asce41.steel_hinges import HARDENING
from fivestep_core.frame.assigned_hinges import HingeChoices, HingeProperties
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.laws.backbone import BackboneLaw, CyclicRule
from fivestep_core.laws.curves import Backbone

MemberMaterial = SteelMember | ConcreteMember


@dataclass(frozen=True)
class AutomaticHinge:
    """ASCE 41's default hinge. A steel brace's hardens in tension, and loses no strength.

    Attributes:
        member: Its section and material.
        interacts: Whether its strength follows the axial force.
        hysteresis: Its cyclic rule.
        fails: Whether it carries nothing beyond the rotation b.
        hardening: Its plastic stiffness up to the rotation a, in N m/rad. By default, the rule's.
    """

    member: MemberMaterial
    interacts: bool = False
    hysteresis: CyclicRule = "isotropic"
    fails: bool = True
    hardening: float | None = None

    def chosen(self, choices: HingeChoices) -> AutomaticHinge:
        """The same rule, under a project's choices."""
        if not isinstance(self.member, SteelMember):
            return self
        is_coupled = choices.interaction and self.interacts and self.hysteresis != "peak-oriented"
        member = replace(self.member, edition=choices.edition, is_coupled=is_coupled)
        return replace(self, member=member)

    def generate(self, force: str, under_gravity: Sequence[float]) -> HingeProperties:
        """The properties of a hinge in one of `END_FORCES`.

        `under_gravity` has the axial force and the two shears at the hinge, in N.
        """
        member, backbones, limits = self.member, [], []
        strengths = member.yield_forces(force, under_gravity[0] if self.interacts else 0.0)
        if force == "p" and isinstance(member, SteelMember):
            hardening = HARDENING / member.yield_deformation(force, 1.0)
            tension, buckling = strengths
            pulled = Backbone(((0.0, tension), (1.0, tension + hardening)))
            for strength, multiples in zip(strengths, member.axial_limits(), strict=True):
                at_yield = member.yield_deformation(force, strength)
                limits.append(tuple(at_yield * multiple for multiple in multiples))
            return HingeProperties(BackboneLaw(pulled, Backbone(((0.0, buckling),))), *limits)
        for sense, strength in zip((1, -1), strengths, strict=True):
            a, b, c, *allowed = member.ductility(force, sense, strength, under_gravity)
            peak = member.peak_ratio(force, strength, a)
            if self.hardening is not None:
                peak = 1 + self.hardening * a / strength
            points = [(0.0, 1.0), (a, peak), (a, c), (b, c)]
            points += [(b, 0.0)] if self.fails else []
            backbones.append(Backbone(tuple(points)).scaled(1.0, strength))
            limits.append(tuple(allowed))
        tables = []
        if isinstance(member, ConcreteMember) and member.is_column:
            tables = [member.column_table(force, own, under_gravity[0]) for own in strengths]
        law = BackboneLaw(backbones[0], backbones[1], self.hysteresis)
        fibres = member.fibres if self.interacts and member.is_column else ()
        return HingeProperties(law, *limits, by_compression=tuple(tables), fibres=fibres)


@dataclass(frozen=True)
class ScaledHinge:
    """A curve in multiples of its member's force at yield, of its deformation at yield, or both."""

    curve: HingeProperties
    member: MemberMaterial
    by_yield_force: bool
    by_yield_deformation: bool

    def generate(self, force: str, under_gravity: Sequence[float]) -> HingeProperties:
        """The properties of a hinge in one of `END_FORCES`.

        The other forces have no effect on it.
        """
        strengths = self.member.yield_forces(force, 0.0)
        deformations = [
            self.member.yield_deformation(force, strength) if self.by_yield_deformation else 1.0
            for strength in strengths
        ]
        return self.curve.scaled(deformations, strengths if self.by_yield_force else (1.0, 1.0))
