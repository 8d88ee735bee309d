"""Wen's force law, of a spring that yields with a smooth knee.

Forces and deformations are in N and m or, for a moment, in N m and rad.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from fivestep_core.laws.bilinear import plastic_stiffness
from fivestep_core.laws.law import BackbonePoints, LawConstants, LawKind
from fivestep_core.laws.opensees import OpenSeesMaterial

# OpenSees's Series divides by each tangent. With no hardening at all, it never sees an unloading.
_LEAST_RATIO = 1e-8


class WenLaw(NamedTuple):
    """A spring that yields gradually: f = r k d + (1 - r) fy z.

    dz = (k / fy) (1 - |z|^n) dd while z and dd have one sign, and otherwise (k / fy) dd.

    Attributes:
        strength: The yield force fy.
        stiffness: The initial stiffness k.
        ratio: r, the stiffness after yield over k.
        exponent: n, at least 1. The larger it is, the sharper the knee.
    """

    strength: float
    stiffness: float
    ratio: float
    exponent: float

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.WEN

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def is_gradual(self) -> bool:
        """Whether the law is a smooth curve, rather than straight branches."""
        return True

    @property
    def positive(self) -> float:
        """The strength in the positive sense."""
        return self.strength

    @property
    def negative(self) -> float:
        """The size of the strength in the negative sense, which is the same as in the positive."""
        return self.strength

    @property
    def moves_below_yield(self) -> bool:
        """Whether its plastic deformation may change at a force below its strength."""
        return True

    @property
    def least_yield(self) -> float:
        """The plastic deformation from which it counts as having yielded: well into its knee."""
        return 0.1 * self.strength / self.stiffness

    @property
    def losses(self) -> tuple[float, float]:
        """The deformation at which strength falls, in each sense. This law never loses strength."""
        return math.inf, math.inf

    @property
    def is_exact_in_opensees(self) -> bool:
        """Whether the OpenSees materials follow the law's own cyclic rule."""
        return True

    def as_cross_checked(self) -> WenLaw:
        """The law itself, since both engines follow it exactly."""
        return self

    def backbone_points(self) -> tuple[BackbonePoints, ...]:
        """No points: the compiled constants describe the whole law."""
        return ()

    def reversed(self) -> WenLaw:
        """The law with its two senses exchanged, which is itself."""
        return self

    def compiled_constants(self) -> LawConstants:
        """The law for the condensed engine."""
        hardening = plastic_stiffness(self.stiffness, self.ratio)
        return LawConstants(
            self.strength,
            self.strength,
            hardening,
            stiffness=self.stiffness,
            exponent=self.exponent,
        )

    def opensees_materials(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The law in series with a spring of this stiffness. The element takes the last."""
        if stiffness == self.stiffness:
            return [self._whole_spring(next(tags))]
        whole = self._replace(ratio=max(self.ratio, _LEAST_RATIO))._whole_spring(next(tags))
        # BoucWen's curve depends on its own stiffness. A negative spring takes that give out.
        relief = ("Elastic", next(tags), 1 / (1 / stiffness - 1 / self.stiffness))
        return [whole, relief, ("Series", next(tags), whole[1], relief[1])]

    def _whole_spring(self, tag: int) -> OpenSeesMaterial:
        # OpenSees's z is ours times the yield deformation.
        knee = self.strength / self.stiffness
        shape = (self.exponent, 0.5 / knee**self.exponent, 0.5 / knee**self.exponent, 1.0)
        no_degradation = (0.0, 0.0, 0.0)
        search = (1e-9 * knee, 1000)
        return ("BoucWen", tag, self.ratio, self.stiffness, *shape, *no_degradation, *search)
