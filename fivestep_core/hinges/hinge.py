"""Where a frame yields, and by what law."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fivestep_core.errors import InputError, listed, raise_problems
from fivestep_core.frame.assigned_hinges import NO_LIMITS, HingeProperties
from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import (
    END_FORCES,
    MOMENTS,
    NOTHING,
    PLANE_XZ,
    PLANE_YZ,
    Frame,
    Member,
    Spring,
)
from fivestep_core.frame.strength import LEVELS, Strength
from fivestep_core.hinges.steel import steel_strength
from fivestep_core.laws.bilinear import HingeLaw, plastic_stiffness
from fivestep_core.laws.law import YieldLaw
from fivestep_core.laws.wen import WenLaw
from fivestep_core.ledger import Note, Priority

# A hinge that turns this far, in rad, or stretches by this share of its member, is a mechanism.
RUNAWAY = 0.5
_ENDS = {0.0: "i", 1.0: "j"}

# P, V2 and V3 under gravity, in N, for a member's number and a share of its length.
GravityForces = Callable[[int, float], Sequence[float]]


@dataclass(frozen=True)
class Hinge:
    """One force of a member or a spring that can yield.

    Attributes:
        element: The number of its member or spring, from zero.
        label: That member's or spring's.
        force: One of `END_FORCES`. Tension is positive; see `Strength` for moments.
        law: Of its plastic deformation.
        place: In a member, its share of the length from node i. None in a spring.
        end: "i" or "j" if it is at the face of that joint, and otherwise "".
        limits: The plastic deformations allowed at IO, LS and CP; infinite if not known.
        runaway: The plastic deformation, in m or rad, at which the frame has collapsed.
        negative_limits: The sizes of `limits` in the negative sense, if they differ.
        dashpot: Beside it, in N m s/rad or N s/m. Only a commercial model's own histories have one.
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

    @property
    def in_spring(self) -> bool:
        """Whether it is a spring's, and not a member's."""
        return self.place is None

    @property
    def is_rotation(self) -> bool:
        """Whether it turns under a moment, rather than stretching under a force."""
        return self.force in MOMENTS

    @property
    def name(self) -> str:
        """For a message, such as `M3 of member "B1", end i`."""
        if self.place is None:
            return f'{self.force.upper()} of spring "{self.label}"'
        where = f", end {self.end}" if self.end else f", at {self.place:.2f} of its length"
        is_whole = self.force == "p" and self.place == 0.5
        return f'{self.force.upper()} of member "{self.label}"{"" if is_whole else where}'

    def nodes(self, frame: Frame) -> tuple[str, str]:
        """The labels of the two nodes of its member or spring."""
        element = frame.springs[self.element] if self.in_spring else frame.members[self.element]
        return element.node_i, element.node_j

    def level_of(self, usages: Sequence[float]) -> str | None:
        """The first of "IO", "LS" and "CP" whose limit is used up to 1, or such as "beyond CP".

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
        """`level_of` one plastic deformation, with its sign."""
        limits = (self.negative_limits if deformation < 0 else None) or self.limits
        return self.level_of([abs(deformation) / limit for limit in limits])

    def to_dict(self, deformation: float) -> dict[str, Any]:
        """Its entry in JSON, with a plastic deformation that it reached, in rad or m."""
        return {
            "spring" if self.in_spring else "member": self.label,
            "end": self.end or None,
            "place": self.place,
            "force": self.force,
            "plastic_rotation" if self.is_rotation else "plastic_deformation": deformation,
            "level": self.level(deformation),
        }


def _moment_law(strength: Strength, force: str, stiffness: float) -> HingeLaw | None:
    positive, negative = (
        (strength.my33, strength.my33_negative)
        if force == "m3"
        else (strength.my22, strength.my22_negative)
    )
    if positive is None or not stiffness:
        return None
    b = strength.b or math.inf
    return HingeLaw(
        positive=positive,
        negative=negative or positive,
        hardening=(strength.hardening or 0.0) * stiffness,
        peak_oriented=strength.hysteresis == "peak-oriented",
        a=min(strength.a or b, b),
        b=b,
        c=strength.c or 0.0,
    )


def _can_bend(frame: Frame, member: Member, force: str) -> bool:
    """A plane frame has no moments about the axes in its plane."""
    if frame.active not in (PLANE_XZ, PLANE_YZ):
        return True
    axis = member_axes(frame, member)[2 if force == "m3" else 1]
    return bool(abs(axis[1 if frame.active == PLANE_XZ else 0]) > 1e-6)


def _place(member: Member, length: float, share: float) -> float:
    """A share of the clear length as one of the whole."""
    return (member.offsets[0] + share * (length - sum(member.offsets))) / length


def _can_act(frame: Frame, member: Member, force: str, share: float) -> bool:
    """Whether a force can arise at that share of the clear length."""
    at = END_FORCES.index(force)
    passes = (member.fixity_i[at], member.fixity_j[at])
    is_at_release = share in (0, 1) and not passes[int(share)]
    if is_at_release or not (all(passes) or force in ("m3", "m2")):
        return False
    plane = {"v2": "m3", "v3": "m2"}.get(force, force)
    return plane not in ("m3", "m2") or _can_bend(frame, member, plane)


class _MemberHinges:
    def __init__(self, frame: Frame, number: int, span: float, axial_force: float) -> None:
        self._frame, self._number, self._span, self._axial_force = frame, number, span, axial_force
        self._member = frame.members[number]
        self._length = frame.length(self._member)

    def _strength(self, share: float, force: str) -> Strength | None:
        member = self._member
        section = member.section_j if member.section_j and share > 0.5 else member.section
        if section.strength is None or section.strength.fy is None:
            return section.strength
        return steel_strength(self._frame, member, section, force, self._span, self._axial_force)

    def _moment_hinge(self, share: float, force: str) -> Hinge | None:
        member, length = self._member, self._length
        strength = self._strength(share, force)
        if strength is None or not _can_act(self._frame, member, force, share):
            return None
        inertia = member.section.i33 if force == "m3" else member.section.i22
        law = _moment_law(strength, force, 6 * member.section.modulus * inertia / length)
        if law is None:
            return None
        place = _place(member, length, share)
        end = _ENDS.get(share, "")
        limits = tuple(limit or math.inf for limit in (strength.io, strength.ls, strength.cp))
        return Hinge(self._number, member.label, force, law, place, end, limits, RUNAWAY)

    def _axial_hinge(self) -> Hinge | None:
        member = self._member
        strength = self._strength(0.0, "p")
        if strength is None or strength.py is None or not _can_act(self._frame, member, "p", 0.5):
            return None
        law = HingeLaw(
            positive=strength.py,
            negative=strength.py_negative or strength.py,
            hardening=(strength.hardening or 0.0)
            * (member.section.modulus * member.section.area / self._length),
            peak_oriented=strength.hysteresis == "peak-oriented",
        )
        return Hinge(self._number, member.label, "p", law, 0.5, runaway=RUNAWAY * self._length)

    def __iter__(self) -> Iterator[Hinge]:
        shares = sorted(set(self._member.hinges))
        moments = [self._moment_hinge(share, force) for share in shares for force in ("m3", "m2")]
        return filter(None, [*moments, self._axial_hinge()])


def _spring_hinges(number: int, spring: Spring) -> Iterator[Hinge]:
    for force, strength, k in zip(END_FORCES, spring.strength, spring.stiffness, strict=True):
        if strength < math.inf:
            law: YieldLaw = WenLaw(strength, k, spring.hardening, spring.exponent)
            if spring.exponent == math.inf:
                law = HingeLaw(strength, strength, plastic_stiffness(k, spring.hardening))
            yield Hinge(number, spring.label, force, law)
    for force, rule, *_ in spring.assigned_hinges:
        found = rule.generate(force, NOTHING)
        yield Hinge(
            number,
            spring.label,
            force,
            found.law,
            limits=found.limits,
            negative_limits=found.negative_limits,
        )


def _assigned(frame: Frame, number: int) -> Iterator[Hinge]:
    member = frame.members[number]
    length = frame.length(member)
    for hinge in member.assigned_hinges:
        force, share = hinge.force, hinge.place
        found = hinge.rule.generate(force, NOTHING)
        if _can_act(frame, member, force, share):
            yield Hinge(
                element=number,
                label=member.label,
                force=force,
                law=found.law,
                place=hinge.share_of_length(length, member.offsets),
                end=_ENDS.get(share, ""),
                limits=found.limits,
                runaway=RUNAWAY * (1.0 if force in MOMENTS else length),
                negative_limits=found.negative_limits,
            )


def with_generated_hinges(frame: Frame, under_gravity: GravityForces) -> tuple[Frame, list[Note]]:
    """The frame with plain properties in each assigned hinge, and warnings of any that has none."""
    members, lost = list(frame.members), defaultdict(list)
    for number, member in enumerate(frame.members):
        if all(isinstance(hinge.rule, HingeProperties) for hinge in member.assigned_hinges):
            continue
        generated = []
        for hinge in member.assigned_hinges:
            try:
                place = hinge.share_of_length(frame.length(member), member.offsets)
                found = hinge.rule.generate(hinge.force, under_gravity(number, place))
                raise_problems(found.faults())
                generated.append(hinge._replace(rule=found))
            except InputError as error:
                lost[error.problems[0].rstrip(".")].append(member.drawn_label)
        members[number] = replace(member, assigned_hinges=tuple(generated))
    texts = (
        f"A hinge of {listed(dict.fromkeys(labels))} stays elastic: {cause}."
        for cause, labels in lost.items()
    )
    notes = [Note("warning", text, "hinges", Priority.SERIOUS) for text in texts]
    return replace(frame, members=tuple(members)), notes


def spring_hinges(frame: Frame) -> list[Hinge]:
    """One for each force in which a spring can yield."""
    return [hinge for n, spring in enumerate(frame.springs) for hinge in _spring_hinges(n, spring)]


def find_hinges(frame: Frame, axial_forces: Sequence[float]) -> tuple[Hinge, ...]:
    """Those of the members, and then those of the springs.

    Args:
        frame: A connected frame, whose assigned hinges have been generated.
        axial_forces: Of its members under gravity, in N, tension positive.
    """
    spans: dict[str, float] = defaultdict(float)
    for member in frame.members:
        spans[member.drawn_label] += frame.length(member)
    hinges: list[Hinge] = []
    for number, member in enumerate(frame.members):
        if member.assigned_hinges:
            hinges += _assigned(frame, number)
        elif member.can_yield:
            span = spans[member.drawn_label]
            try:
                hinges += _MemberHinges(frame, number, span, axial_forces[number])
            except InputError as error:
                raise error.within(f'{frame.name}: member "{member.label}"') from None
    return (*hinges, *spring_hinges(frame))
