"""The bilinear force law of a plastic hinge, which may lose its strength.

Forces and deformations are in N and m or, for a moment, in N m and rad.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from fivestep_core.laws.curves import FAR
from fivestep_core.laws.law import LEAST_YIELD, BackbonePoints, LawConstants, LawKind
from fivestep_core.laws.opensees import NO_PINCHING_OR_DAMAGE, OpenSeesMaterial, failing_material


class HingeLaw(NamedTuple):
    """A hinge that is rigid until it yields, and then bilinear in its plastic deformation.

    After a step that takes that deformation past `a` in either sense, both strengths fall for good
    to `c` times their first values, with no hardening. Past `b` they are zero.

    Attributes:
        positive: The force at yield in the positive sense.
        negative: The size of the force at yield in the negative sense.
        hardening: Its stiffness once it has yielded.
        peak_oriented: Whether it reloads from zero force towards its furthest point so far
            (Clough's rule). If not, its elastic range moves with it (kinematic hardening).
        a: The plastic deformation at which it loses strength.
        b: The plastic deformation at which it fails.
        c: The fraction of its strength that remains between `a` and `b`.
    """

    positive: float
    negative: float
    hardening: float = 0.0
    peak_oriented: bool = False
    a: float = math.inf
    b: float = math.inf
    c: float = 0.0

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.BILINEAR

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def is_gradual(self) -> bool:
        """Whether the law is a smooth curve, rather than straight branches."""
        return False

    @property
    def moves_below_yield(self) -> bool:
        """Whether its plastic deformation may change at a force below its strength."""
        return self.peak_oriented

    @property
    def least_yield(self) -> float:
        """The plastic deformation from which a hinge counts as yielded: more than round-off."""
        return LEAST_YIELD

    @property
    def losses(self) -> tuple[float, float]:
        """The plastic deformation at which strength starts to fall, in each sense."""
        return self.a, self.a

    @property
    def is_exact_in_opensees(self) -> bool:
        """Whether the OpenSees materials follow the law's own cyclic rule."""
        return True

    def as_cross_checked(self) -> HingeLaw:
        """The law itself, since both engines follow it exactly."""
        return self

    def backbone_points(self) -> tuple[BackbonePoints, ...]:
        """No points: the compiled constants describe the whole law."""
        return ()

    def reversed(self) -> HingeLaw:
        """The law with its two senses exchanged."""
        return self._replace(positive=self.negative, negative=self.positive)

    def scaled(self, factor: float) -> HingeLaw:
        """The law with its strengths times `factor`."""
        return self._replace(positive=factor * self.positive, negative=factor * self.negative)

    def compiled_constants(self) -> LawConstants:
        """The law for the condensed engine."""
        return LawConstants(*map(float, self))

    def _without_loss(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        plastic = self.hardening * stiffness / (self.hardening + stiffness)  # the two in series
        if self.peak_oriented:
            backbone: list[float] = []
            for force in (self.positive, -self.negative):
                for beyond in (0.0, math.copysign(FAR, force)):
                    backbone += [force + plastic * beyond, force / stiffness + beyond]
            return [("Hysteretic", next(tags), *backbone, *NO_PINCHING_OR_DAMAGE)]
        if self.positive == self.negative:
            return [("Steel01", next(tags), self.positive, stiffness, plastic / stiffness)]
        yielding, hardening = next(tags), next(tags)
        strains = (self.positive / stiffness, -self.negative / stiffness)
        return [
            ("ElasticPP", yielding, stiffness - plastic, *strains),
            ("Elastic", hardening, plastic),
            ("Parallel", next(tags), yielding, hardening),
        ]

    def _until(self, limit: float, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The law with no loss, which carries nothing once it has passed a plastic deformation."""
        materials = self._without_loss(tags, stiffness)
        if limit == math.inf:
            return materials
        most = limit + (self.positive + self.hardening * limit) / stiffness
        least = limit + (self.negative + self.hardening * limit) / stiffness
        return [*materials, failing_material(next(tags), int(materials[-1][1]), most, least)]

    def opensees_materials(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The law in series with a spring of this stiffness. The element takes the last."""
        lost = self.scaled(1 - self.c)._until(self.a, tags, (1 - self.c) * stiffness)
        if not self.c:
            return lost
        kept = self.scaled(self.c)._replace(hardening=0.0)._until(self.b, tags, self.c * stiffness)
        return [*lost, *kept, ("Parallel", next(tags), lost[-1][1], kept[-1][1])]


def plastic_stiffness(stiffness: float, ratio: float) -> float:
    """The hardening of a hinge that leaves a spring in series with it `ratio` of its stiffness."""
    return ratio * stiffness / (1 - ratio)
