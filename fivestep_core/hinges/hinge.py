"""Where a frame yields, and by what law."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fivestep_core.errors import InputError
from fivestep_core.frame.assigned_hinges import NO_LIMITS, AssignedHinge, LimitsByCompression
from fivestep_core.frame.model import END_FORCES, MOMENTS, NOTHING, Frame
from fivestep_core.frame.strength import LEVELS
from fivestep_core.hinges.releases import can_act
from fivestep_core.hinges.span_lengths import span_lengths
from fivestep_core.hinges.strength_rule import section_hinges
from fivestep_core.hinges.unbraced_lengths import unbraced_lengths
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.bilinear import HingeLaw, plastic_stiffness
from fivestep_core.laws.elastic import ElasticLaw
from fivestep_core.laws.fibres import Fibres
from fivestep_core.laws.law import YieldLaw
from fivestep_core.laws.surface import SurfaceLaw
from fivestep_core.laws.wen import WenLaw

# A hinge that turns this far, in rad, or stretches by this share of its member, is a mechanism.
RUNAWAY = 0.5
_ENDS = {0.0: "i", 1.0: "j"}


@dataclass(frozen=True)
class Hinge:
    """One force of a member or a spring that can yield, or that follows an elastic curve.

    Attributes:
        element: The number of its member or spring, from zero.
        label: The label of that member or spring.
        force: One of `END_FORCES`. Tension is positive; see `Strength` for moments.
        law: The force law of its plastic deformation.
        place: The hinge's place in a member, as a fraction of the length from node i. None in a
            spring.
        end: "i" or "j" if it is at the face of that joint, and otherwise "".
        limits: The plastic deformations allowed at IO, LS and CP; infinite if not known.
        runaway: The plastic deformation, in m or rad, at which the frame has collapsed.
        negative_limits: The sizes of `limits` in the negative sense, if they differ.
        dashpot: The coefficient of a dashpot in parallel with the hinge, in N m s/rad or N s/m.
            Only a commercial model's own histories have one.
        is_damped_whole: Whether stiffness-proportional damping acts on its spring's whole
            deformation, and so adds to the force of its law. If not, that damping acts on the
            elastic deformation only, as it always does in a member.
        by_compression: For each sense, what lowers its limits in an earthquake; empty if nothing.
        fibres: The fibres of its section, if that has an interaction surface.
        surface: The law that it shares with the other forces at its place, if it is coupled. Its
            own `law` then only describes it: that is how it would yield alone, under gravity.
    """

    element: int
    label: str
    force: str
    law: YieldLaw
    place: float | None = None
    end: str = ""
    limits: tuple[float, ...] = NO_LIMITS
    runaway: float = math.inf
    negative_limits: tuple[float, ...] | None = None
    dashpot: float = 0.0
    is_damped_whole: bool = False
    by_compression: tuple[LimitsByCompression, ...] = field(default=(), repr=False)
    fibres: Fibres = field(default=(), repr=False)
    surface: SurfaceLaw | None = field(default=None, repr=False)

    @property
    def in_spring(self) -> bool:
        """Whether the hinge is in a spring, and not in a member."""
        return self.place is None

    @property
    def is_elastic_link(self) -> bool:
        """Whether it follows an elastic curve and never yields, like a gap or a slack brace."""
        return isinstance(self.law, ElasticLaw)

    @property
    def elastic_law(self) -> ElasticLaw:
        """The law of an elastic link."""
        assert isinstance(self.law, ElasticLaw)
        return self.law

    @property
    def is_rotation(self) -> bool:
        """Whether the hinge rotates under a moment, rather than stretching under a force."""
        return self.force in MOMENTS

    @property
    def is_axial_part(self) -> bool:
        """Whether it is the axial force of a coupled hinge, which is judged by its rotation."""
        return self.force == "p" and self.surface is not None

    @property
    def name(self) -> str:
        """The hinge's name in messages, such as `M3 of member "B1", end i`."""
        if self.place is None:
            return f'{self.force.upper()} of spring "{self.label}"'
        where = f", end {self.end}" if self.end else f", at {self.place:.2f} of its length"
        is_whole = self.force == "p" and self.place == 0.5
        return f'{self.force.upper()} of member "{self.label}"{"" if is_whole else where}'

    @property
    def resultant_name(self) -> str:
        """The hinge's `name`, with both moments if they are judged by their resultant rotation."""
        if self.is_rotation and self.surface and len(self.surface.moments) > 1:
            return self.name.replace(self.force.upper(), "M2 and M3", 1)
        return self.name

    def nodes(self, frame: Frame) -> tuple[str, str]:
        """The labels of the two nodes of its member or spring."""
        element = frame.springs[self.element] if self.in_spring else frame.members[self.element]
        return element.node_i, element.node_j

    def level_of(self, usages: Sequence[float]) -> str | None:
        """The first of "IO", "LS" and "CP" whose usage is at most 1, or a text like "beyond CP".

        None if it has no limits.
        """
        limits = map(min, self.limits, self.negative_limits or self.limits)
        known = [
            (name, usage)
            for name, limit, usage in zip(LEVELS, limits, usages, strict=True)
            if limit < math.inf
        ]
        for name, usage in known:
            if usage <= 1:
                return name
        return f"beyond {known[-1][0]}" if known else None

    def level(self, deformation: float) -> str | None:
        """The performance level, as in `level_of`, of one plastic deformation with its sign."""
        limits = (self.negative_limits if deformation < 0 else None) or self.limits
        return self.level_of([abs(deformation) / limit for limit in limits])

    def to_dict(self, deformation: float) -> dict[str, Any]:
        """The hinge's JSON entry, with a plastic deformation that it reached, in rad or m."""
        return {
            "spring" if self.in_spring else "member": self.label,
            "end": self.end or None,
            "place": self.place,
            "force": self.force,
            "plastic_rotation" if self.is_rotation else "plastic_deformation": deformation,
            "level": self.level(deformation),
        }


def is_coupled(hinges: Sequence[Hinge]) -> bool:
    """Whether one member's hinges include moments, and all of those follow the axial force."""
    moments = [hinge for hinge in hinges if hinge.force in ("m3", "m2")]
    return bool(moments) and all(hinge.surface for hinge in moments)


def _one_way(law: YieldLaw, only: str) -> YieldLaw:
    """A one-way member's axial law. The sense that goes slack must not buckle or yield first."""
    if only == "compression":
        return _one_way(law.reversed(), "tension").reversed()
    if isinstance(law, BackboneLaw):
        return law._replace(backward=law.forward)
    return law._replace(negative=law.positive) if isinstance(law, HingeLaw) else law


def _member_hinge(frame: Frame, number: int, assigned: AssignedHinge) -> Hinge:
    member, force = frame.members[number], assigned.force
    length = frame.length(member)
    properties = assigned.rule.generate(force, NOTHING)
    law = properties.law
    # A section's axial hinge stands for the whole member, whatever its offsets.
    is_whole = force == "p" and not member.assigned_hinges
    return Hinge(
        element=number,
        label=member.label,
        force=force,
        law=_one_way(law, member.only) if member.only and force == "p" else law,
        place=0.5 if is_whole else assigned.share_of_length(length, member.offsets),
        end=_ENDS.get(assigned.place, ""),
        limits=properties.limits,
        runaway=RUNAWAY * (1.0 if force in MOMENTS else length),
        negative_limits=properties.negative_limits,
        by_compression=properties.by_compression,
        fibres=properties.fibres,
    )


def spring_hinges(frame: Frame) -> list[Hinge]:
    """A hinge for each force in which a spring can yield."""
    hinges = []
    for number, spring in enumerate(frame.springs):
        for force, strength, k in zip(END_FORCES, spring.strength, spring.stiffness, strict=True):
            if strength < math.inf:
                law: YieldLaw = WenLaw(strength, k, spring.hardening, spring.exponent)
                if spring.exponent == math.inf:
                    law = HingeLaw(strength, strength, plastic_stiffness(k, spring.hardening))
                hinges.append(Hinge(number, spring.label, force, law))
        for force, rule, *_ in spring.assigned_hinges:
            properties = rule.generate(force, NOTHING)
            hinge = Hinge(number, spring.label, force, properties.law, limits=properties.limits)
            hinges.append(replace(hinge, negative_limits=properties.negative_limits))
    return hinges


class MemberHinges:
    """Makes the hinges of a frame's members. The arguments are those of `find_hinges`."""

    def __init__(self, frame: Frame, axial_forces: Sequence[float]) -> None:
        self._frame, self._axial_forces = frame, axial_forces
        self._spans = span_lengths(frame)
        self._unbraced = unbraced_lengths(frame)

    def of_member(self, number: int, shares: tuple[float, ...] | None = None) -> list[Hinge]:
        """One member's hinges. `shares` of its clear length take the place of its own `hinges`."""
        frame, member = self._frame, self._frame.members[number]
        if shares is not None:
            member = replace(member, hinges=shares)
        assigned = member.assigned_hinges
        if member.can_yield and not assigned:
            lengths = self._spans[number], self._unbraced[number]
            try:
                assigned = tuple(
                    section_hinges(frame, member, *lengths, self._axial_forces[number])
                )
            except InputError as error:
                raise error.within(f'{frame.name}: member "{member.label}"') from None
        acting = (hinge for hinge in assigned if can_act(frame, member, hinge.force, hinge.place))
        return [_member_hinge(frame, number, hinge) for hinge in acting]


def find_hinges(frame: Frame, axial_forces: Sequence[float]) -> tuple[Hinge, ...]:
    """The hinges of a frame's members, and then those of its springs. None is added in a span.

    Args:
        frame: A connected frame, whose assigned hinges have been generated.
        axial_forces: The force in each member under gravity, in N, tension positive.
    """
    maker = MemberHinges(frame, axial_forces)
    hinges = (hinge for number in range(len(frame.members)) for hinge in maker.of_member(number))
    return (*hinges, *spring_hinges(frame))
