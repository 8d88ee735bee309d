"""The hinges that a member gets from the `Strength` of its section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fivestep_core.frame.assigned_hinges import AssignedHinge, LawWithLimits
from fivestep_core.frame.axes import is_horizontal, is_upright
from fivestep_core.frame.model import Frame, Member
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.strength import Strength
from fivestep_core.hinges.steel import SteelMember, rigidity
from fivestep_core.laws.bilinear import HingeLaw

_STRENGTH_NAMES = {"m3": "my33", "m2": "my22", "p": "py"}


@dataclass(frozen=True)
class StrengthRule:
    """The `HingeRule` of a bilinear hinge. An axial one loses no strength, and has no limits.

    Attributes:
        strength: The section's strength, with any defaults of steel filled in.
        stiffness: The member's 6 E I / L in N m/rad, or its E A / L in N/m.
    """

    strength: Strength
    stiffness: float

    def generate(self, force: str, under_gravity: Sequence[float]) -> LawWithLimits:
        """The law and limits for "p", "m2" or "m3". The strength already allows for gravity."""
        strength, name = self.strength, _STRENGTH_NAMES[force]
        law = HingeLaw(
            positive=getattr(strength, name),
            negative=getattr(strength, f"{name}_negative") or getattr(strength, name),
            hardening=(strength.hardening or 0.0) * self.stiffness,
            peak_oriented=strength.hysteresis == "peak-oriented",
        )
        if force == "p":
            return LawWithLimits(law)
        b = strength.b or math.inf
        law = law._replace(a=min(strength.a or b, b), b=b, c=strength.c or 0.0)
        limits = (strength.io, strength.ls, strength.cp)
        return LawWithLimits(law, tuple(limit or math.inf for limit in limits))


def section_hinges(
    frame: Frame, member: Member, span: float, unbraced: float, axial_force: float
) -> Iterator[AssignedHinge]:
    """A member's moment hinges from end i to end j, and then its axial hinge.

    Args:
        frame: The frame that holds the member.
        member: A beam, column or brace.
        span: The length of the drawn member that it is a part of, in m.
        unbraced: The length over which it buckles, in m.
        axial_force: Its force under gravity, in N.
    """
    length, is_column = frame.length(member), is_upright(frame, member)
    is_beam = is_horizontal(frame, member) and (member.fixity_i[5] or member.fixity_j[5])
    moments = [(force, share) for share in sorted(set(member.hinges)) for force in ("m3", "m2")]
    for force, share in (*moments, ("p", 0.5)):
        section = member.section_j if member.section_j and share > 0.5 else member.section
        if (given := section.strength) is None:
            continue
        strength = given
        if given.fy is not None:
            slenderness = (given.flange_slenderness, given.web_slenderness)
            shape = PlasticShape(given.z33 or 0.0, given.z22 or 0.0, *slenderness)
            reach = unbraced if force == "p" else length if is_column else span
            steel = SteelMember(section, shape, given.fy, reach, is_column)
            strength = steel.with_defaults(given, force, axial_force)
        if force == "p" and is_beam and given.py is None:
            continue  # fy gives an axial hinge only to columns and braces
        stiffness = rigidity(member.section, force) / length
        if getattr(strength, _STRENGTH_NAMES[force]) is not None and (stiffness or force == "p"):
            yield AssignedHinge(force, StrengthRule(strength, stiffness), share)
