"""Hinges that are put at a place in a member or in a spring, each with properties of its own."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol, Self, get_args

from fivestep_core.laws.backbone import BackboneLaw, CyclicRule
from fivestep_core.laws.fibres import Fibre, Fibres
from fivestep_core.laws.law import YieldLaw

NO_LIMITS = (math.inf,) * 3
_MOST_FIBRES = 200


class _Unstated(tuple[float, ...]):
    """A type for default limits, so that they can be told from equal limits that are given."""


Edition = Literal["41-17", "41-23"]


class HingeChoices(NamedTuple):
    """What a project chooses for the hinges of its frame.

    Attributes:
        edition: The edition of ASCE 41 whose tables give the default hinges. None if the project
            names none.
        interaction: Whether a column's hinge yields on its section's surface in P, M2 and M3.
    """

    edition: Edition | None = None
    interaction: bool = True


class HingeRule(Protocol):
    """A rule that gives a hinge its properties, once gravity is on the frame."""

    def generate(self, force: str, under_gravity: Sequence[float]) -> LawWithLimits:
        """The law and limits of a hinge in one of `END_FORCES`.

        `under_gravity` has the axial force and the two shears at the hinge, in N.

        Raises:
            InputError: If the rule cannot give a hinge. The hinge then stays elastic.
        """


class LimitsByCompression(Protocol):
    """The limits of one sense of a column's hinge, which follow the largest compression."""

    def limits(self, compression: float) -> tuple[float, ...]:
        """IO, LS and CP in rad, under this axial compression in N."""


@dataclass(frozen=True)
class LawWithLimits:
    """What a rule gives a hinge: any law, with the plastic deformations that it is allowed.

    Attributes:
        law: The force as a function of the plastic deformation.
        limits: The plastic deformations allowed at IO, LS and CP, in m or rad; infinite if unknown.
        negative_limits: The sizes of the limits in the negative sense; None if they are the same.
        by_compression: For each sense, what lowers the limits in an earthquake; empty if nothing.
        fibres: The fibres of a column's section. With them, a moment hinge follows the axial force
            and the other moment, and its law is that under the gravity load.
    """

    law: YieldLaw
    limits: tuple[float, ...] = NO_LIMITS
    negative_limits: tuple[float, ...] | None = None
    by_compression: tuple[LimitsByCompression, ...] = field(
        default=(), compare=False, repr=False, kw_only=True
    )
    fibres: Fibres = field(default=(), repr=False, kw_only=True)

    def generate(self, force: str, under_gravity: Sequence[float]) -> Self:
        """The same law and limits, under any gravity load."""
        return self

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        if not all(limit > 0 for limit in (*self.limits, *(self.negative_limits or ()))):
            yield "IO, LS and CP must be above zero, or left out."
        if len(self.fibres) > _MOST_FIBRES:
            yield f"its surface has {len(self.fibres)} fibres; {_MOST_FIBRES} is the most."
        if not all(math.isfinite(sum(fibre)) and min(fibre[2:]) >= 0 for fibre in self.fibres):
            yield "a fibre's places must be finite, and its two strengths cannot be negative."


@dataclass(frozen=True)
class HingeProperties(LawWithLimits):
    """A backbone law, with the plastic deformations that it is allowed.

    Attributes:
        law: The force as a function of the plastic deformation.
        limits: The plastic deformations allowed at IO, LS and CP, in m or rad; infinite if unknown.
        negative_limits: The sizes of the limits in the negative sense. By default, the same.
        fibres: The fibres of a column's section, each as its places along axes 2 and 3 in m, and
            its strengths in tension and in compression in N. With them, a moment hinge yields on
            their surface.
    """

    law: BackboneLaw
    limits: tuple[float, ...] = NO_LIMITS
    negative_limits: tuple[float, ...] = _Unstated(NO_LIMITS)

    def __post_init__(self) -> None:
        if isinstance(self.negative_limits, _Unstated):
            object.__setattr__(self, "negative_limits", self.limits)
        if not (isinstance(self.fibres, tuple) and all(type(own) is Fibre for own in self.fibres)):
            object.__setattr__(self, "fibres", tuple(map(Fibre._make, self.fibres)))

    def scaled(self, deformations: Sequence[float], forces: Sequence[float]) -> HingeProperties:
        """The properties with these factors on the deformations and forces of the two senses."""
        law = self.law._replace(
            forward=self.law.forward.scaled(deformations[0], forces[0]),
            backward=self.law.backward.scaled(deformations[1], forces[1]),
        )
        return HingeProperties(
            law,
            tuple(deformations[0] * limit for limit in self.limits),
            tuple(deformations[1] * limit for limit in self.negative_limits),
            fibres=self.fibres,
        )

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        yield from dict.fromkeys([*self.law.forward.faults(), *self.law.backward.faults()])
        if self.law.hysteresis not in get_args(CyclicRule):
            yield f'hysteresis is "{self.law.hysteresis}"; write {", ".join(get_args(CyclicRule))}.'
        yield from super().faults()


class AssignedHinge(NamedTuple):
    """One force that can yield.

    Attributes:
        force: One of `END_FORCES`.
        rule: Its properties, or what generates them.
        place: The hinge's place in a member, as a fraction of the clear length from end i.
        inset: For a hinge at either end: how far it lies within the member's offset, in m.
    """

    force: str
    rule: HingeRule
    place: float = 0.0
    inset: float = 0.0

    def share_of_length(self, length: float, offsets: tuple[float, float]) -> float:
        """The hinge's place, as a fraction of the member's length from node i.

        `length` and `offsets` are the member's, in m.
        """
        outward = {0.0: -min(self.inset, offsets[0]), 1.0: min(self.inset, offsets[1])}
        distance = offsets[0] + self.place * (length - sum(offsets)) + outward.get(self.place, 0.0)
        return distance / length
