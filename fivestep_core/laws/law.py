"""What every force law gives the two engines, and what a law that yields gives besides.

Forces and deformations are in N and m or, for a moment, in N m and rad.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple, Protocol

from fivestep_core.arrays import Floats
from fivestep_core.laws.opensees import OpenSeesMaterial

LEAST_YIELD = 1e-7  # m or rad: a smaller plastic deformation is round-off


class LawKind(IntEnum):
    """Tells the laws apart in compiled code and in fingerprints, where they are only numbers."""

    VISCOUS = 0
    BILINEAR = 1
    BACKBONE = 2
    WEN = 3
    SURFACE = 4
    OIL = 5
    RUBBER = 6
    SLIDER = 7
    ELASTIC = 8


class Law(Protocol):
    """How a force follows from a movement. A law is frozen, and can be hashed."""

    @property
    def kind(self) -> LawKind:
        """Which law this is."""

    @property
    def size(self) -> int:
        """The number of forces that the law couples. A `SurfaceLaw` has more than one."""

    def compiled_constants(self) -> tuple[float, ...]:
        """The numbers that the law's compiled update reads, in the condensed engine."""

    def opensees_materials(self, *args: Any, **kwargs: Any) -> list[OpenSeesMaterial]:
        """The OpenSees materials to define, in order. The element takes the last.

        The arguments give their tags, and differ between a damper's law and a `YieldLaw`.
        """


class LawConstants(NamedTuple):
    """The compiled constants of a `YieldLaw`. Each law's update reads those that it needs."""

    positive: float
    negative: float
    hardening: float
    peak_oriented: float = 0.0  # 1 or 0
    a: float = math.inf
    b: float = math.inf
    c: float = 0.0
    stiffness: float = math.inf
    exponent: float = math.inf
    isotropic: float = 0.0  # 1 or 0


class BackbonePoints(NamedTuple):
    """A backbone in one sense, as two arrays with a row for each point.

    Attributes:
        rise: Plastic deformation and force, up to the peak.
        loss: Plastic deformation and the share of the strength that is kept, from the peak on.
    """

    rise: Floats
    loss: Floats


class YieldLaw(Law, Protocol):
    """The law of a hinge or of a spring that yields: its force, by its plastic deformation."""

    @property
    def positive(self) -> float:
        """The force at yield in the positive sense, in N or N m."""

    @property
    def negative(self) -> float:
        """The size of the force at yield in the negative sense, in N or N m."""

    @property
    def is_gradual(self) -> bool:
        """Whether the law is a smooth curve. The engines then follow it in small steps."""

    @property
    def moves_below_yield(self) -> bool:
        """Whether the plastic deformation may change at a force below the strength."""

    @property
    def least_yield(self) -> float:
        """The plastic deformation, in m or rad, from which a hinge counts as having yielded."""

    @property
    def losses(self) -> tuple[float, float]:
        """The plastic deformation, in m or rad, at which each sense starts to lose strength."""

    @property
    def is_exact_in_opensees(self) -> bool:
        """Whether the OpenSees materials follow the law's own cyclic rule."""

    def as_cross_checked(self) -> YieldLaw:
        """The nearest law that both engines follow exactly, which may be this one."""

    def reversed(self) -> YieldLaw:
        """The law with its two senses exchanged."""

    def backbone_points(self) -> tuple[BackbonePoints, ...]:
        """The points of the positive and the negative sense, or none if the constants say all."""

    def compiled_constants(self) -> LawConstants:
        """The numbers that the law's compiled update reads, in the condensed engine."""

    def opensees_materials(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The law in series with a spring of this stiffness. The element takes the last."""
