"""The force law of a rubber or lead-rubber bearing, whose two shears are coupled."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from fivestep_core.laws.bearing import BearingConstants, BearingElement, BilinearLoop
from fivestep_core.laws.law import LawKind

_NO_YIELD = 1e5  # m or mm: the yield displacement in OpenSees of a bearing that stays linear


class RubberLaw(NamedTuple):
    """Park, Wen and Ang's smooth law: f = r k d + (1 - r) fy z, with z within the unit circle.

    Along one axis it is Wen's law with an exponent of 2. The axial force is linear, in tension too.

    Attributes:
        stiffness: k, in shear before yield, in N/m.
        strength: fy, the shear at yield, in N; infinite for plain rubber, which stays linear.
        hardening: r, the stiffness after yield over k.
        damping: A dashpot beside each shear, in N s/m, which stands for the rubber's own loop.
        axial_damping: A dashpot along its axis, in N s/m.
    """

    stiffness: float
    strength: float = math.inf
    hardening: float = 0.0
    damping: float = 0.0
    axial_damping: float = 0.0

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.RUBBER

    @property
    def title(self) -> str:
        """The isolator's type, as the table of isolators names it."""
        return "rubber" if self.strength == math.inf else "lead-rubber"

    @property
    def can_lift(self) -> bool:
        """Whether the isolator takes no tension.

        A rubber bearing is bolted, so it takes tension.
        """
        return False

    @property
    def moment_shares(self) -> tuple[float, float]:
        """The fractions of the P-Delta moment that act on the isolator's foot and head."""
        return (0.5, 0.5)

    @property
    def dashpots(self) -> tuple[float, float, float]:
        """The dashpots in parallel with the law, axially and in each shear, in N s/m."""
        return self.axial_damping, self.damping, self.damping

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        if not 0 < self.stiffness < math.inf:
            yield f"its shear stiffness must be above zero and not rigid, not {self.stiffness:g}."
        if not self.strength > 0:
            yield f"its yield force must be above zero, not {self.strength:g}."
        if not 0 <= self.hardening < 1:
            yield (
                f"hardening is {self.hardening:g}; it must be a fraction of the initial "
                "stiffness, below 1."
            )
        if not all(0 <= dashpot < math.inf for dashpot in self.dashpots):
            yield "its damping cannot be negative."

    def loop(self, weight: float) -> BilinearLoop:
        """The bearing's loop, which is the same under any compression."""
        if self.strength == math.inf:
            return BilinearLoop(self.stiffness, self.stiffness, 0.0)
        second = self.hardening * self.stiffness
        return BilinearLoop(self.stiffness, second, (1 - self.hardening) * self.strength)

    def compiled_constants(self) -> BearingConstants:
        """The law for the condensed engine."""
        return BearingConstants(self.stiffness, self.strength, self.hardening)

    def in_units(self, force: float, length: float) -> RubberLaw:
        """The law in a script's units: `force` is its unit in N, and `length` its unit in m."""
        return self._replace(
            stiffness=self.stiffness * length / force, strength=self.strength / force
        )

    def opensees_element(self, tag: int, axial_stiffness: float) -> BearingElement:
        """The bearing's OpenSees element, whose axial material has `tag`.

        The axial stiffness is in N/m.
        """
        at_zero = (1 - self.hardening) * min(self.strength, _NO_YIELD * self.stiffness)
        no_stiffening, shape = (0.0, 2.0), (2.0, 0.5, 0.5)
        values = (self.stiffness, at_zero, self.hardening, *no_stiffening, *shape)
        axial = ("Elastic", tag, axial_stiffness)
        return BearingElement("elastomericBearingBoucWen", tuple(map(float, values)), axial)
