"""The hinges that a member gets from the `Strength` of its section."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fivestep_core.frame.assigned_hinges import (
    NO_LIMITS,
    AssignedHinge,
    HingeProperties,
    LawWithLimits,
)
from fivestep_core.frame.axes import is_horizontal, is_upright
from fivestep_core.frame.model import Frame, Member
from fivestep_core.frame.strength import Strength, rising
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.materials import section_material
from fivestep_core.hinges.rules import AutomaticHinge, MemberMaterial
from fivestep_core.hinges.steel import SteelMember, rigidity
from fivestep_core.hinges.tapers import section_at
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.fibres import Fibres

_STRENGTH_NAMES = {"m3": "my33", "m2": "my22", "p": "py"}


@dataclass(frozen=True)
class StrengthRule:
    """The `HingeRule` of a bilinear hinge. An axial one loses no strength.

    Attributes:
        strength: The section's strength, with any defaults of steel filled in.
        stiffness: The member's 6 E I / L in N m/rad, or its E A / L in N/m.
        axial_limits: The plastic stretches, and the shortenings, allowed at IO, LS and CP, in m.
        fibres: The fibres of a steel column's section.
    """

    strength: Strength
    stiffness: float
    axial_limits: tuple[tuple[float, ...], ...] = (NO_LIMITS,)
    fibres: Fibres = ()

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
            return LawWithLimits(law, *self.axial_limits)
        b = strength.b or math.inf
        law = law._replace(a=min(strength.a or b, b), b=b, c=strength.c or 0.0)
        limits = tuple(limit or math.inf for limit in (strength.io, strength.ls, strength.cp))
        return LawWithLimits(law, limits, fibres=self.fibres)


def _axial_rule(
    strength: Strength, stiffness: float, material: MemberMaterial | None
) -> StrengthRule:
    """An axial hinge's rule, with the limits that are given and steel's defaults for the rest."""
    defaults = material.axial_limits() if isinstance(material, SteelMember) else (NO_LIMITS,) * 2
    multiples = [
        rising(strength.axial_limits(s), d) for s, d in zip((1, -1), defaults, strict=True)
    ]
    if not stiffness or multiples == [NO_LIMITS] * 2:
        return StrengthRule(strength, stiffness)
    forces = (strength.py or 0.0, strength.py_negative or strength.py or 0.0)
    unfactored = stiffness / (strength.stiffness_factor or 1.0)
    limits = (
        tuple(multiple * force / unfactored for multiple in series)
        for force, series in zip(forces, multiples, strict=True)
    )
    return StrengthRule(strength, stiffness, tuple(limits))


def _within_ends(member: Member, strength: Strength) -> Strength:
    """A tapered member's axial strengths, which are no more than its smaller end can take."""
    if member.section_j is None or strength.py is None:
        return strength
    most = math.inf
    for end in (member.section, member.section_j):
        if (own := end.strength) and own.is_steel and own.fy:
            most = min(most, own.py or end.area * own.fy)
        elif own and own.py:
            most = min(most, own.py)
    pushed = strength.py_negative and min(
        strength.py_negative, most if strength.is_steel else math.inf
    )
    return replace(strength, py=min(strength.py, most), py_negative=pushed)


def _concrete_rule(
    concrete: ConcreteMember, force: str, stiffness: float, axial_force: float, load: float
) -> HingeProperties:
    """The moment hinge that a commercial model would get. `load` is the member's, in N/m."""
    given = concrete.given
    if not concrete.is_column:
        concrete = concrete.in_sway(abs(load) * concrete.length / 2)
    hardening = None if given.hardening is None else given.hardening * stiffness
    rule = AutomaticHinge(concrete, concrete.is_column, given.hysteresis, hardening=hardening)
    return rule.generate(force, (axial_force, 0.0, 0.0))


def section_hinges(
    frame: Frame, member: Member, span: float, unbraced: float, axial_force: float
) -> Iterator[AssignedHinge]:
    """A member's moment hinges from end i to end j, and then its axial hinge.

    Args:
        frame: The frame that holds the member.
        member: A beam, column or brace.
        span: The length of the drawn member or the beam's span that it is a part of, in m.
        unbraced: The length over which it buckles, in m.
        axial_force: Its force under gravity, in N.
    """
    length, is_column = frame.length(member), is_upright(frame, member)
    is_beam = is_horizontal(frame, member) and (member.fixity_i[5] or member.fixity_j[5])
    moments = [(force, share) for share in sorted(set(member.hinges)) for force in ("m3", "m2")]
    for force, share in (*moments, ("p", 0.5)):
        section = section_at(member, share)
        if (strength := section.strength) is None:
            continue
        stiffness = rigidity(section, force) / length
        if force == "p" and is_beam and strength.py is None:
            continue  # a material gives an axial hinge only to columns and braces
        if force != "p" and not stiffness:
            continue
        reach = unbraced if force == "p" or is_column else span
        material = section_material(frame, member, share, reach)
        if isinstance(material, SteelMember):
            strength = material.with_defaults(strength, force, axial_force)
        elif material is not None and force == "p" and material.is_column:
            tension, crushing = material.yield_forces(force, 0.0)
            strength = replace(strength, py=tension, py_negative=crushing)
        elif material is not None and (force == "m3" or material.is_column):
            rule = _concrete_rule(material, force, stiffness, axial_force, member.load)
            yield AssignedHinge(force, rule, share)
            continue
        if getattr(strength, _STRENGTH_NAMES[force]) is None:
            continue
        if force == "p":
            yield AssignedHinge(
                force, _axial_rule(_within_ends(member, strength), stiffness, material), share
            )
        else:
            fibres = material.fibres if material and is_column else ()
            yield AssignedHinge(force, StrengthRule(strength, stiffness, fibres=fibres), share)
