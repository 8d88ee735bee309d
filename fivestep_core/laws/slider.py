"""The force law of a flat slider or a single friction pendulum."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from fivestep_core.laws.bearing import BearingConstants, BearingElement, BilinearLoop
from fivestep_core.laws.law import LawKind
from fivestep_core.laws.opensees import OpenSeesMaterial

_MOST_FRICTION = 1.0


class SliderLaw(NamedTuple):
    """f = N d / R + friction, where N is the force normal to the sliding surface.

    The friction is elastic until its resultant reaches mu N, and then slides. Its coefficient is
    mu = fast - (fast - slow) exp(-rate |v|). The bearing takes no tension: once it has lifted, it
    carries nothing.

    Attributes:
        stiffness: The shear stiffness before it slides, including the stiffness from the curvature,
            in N/m.
        friction: The coefficient in fast sliding.
        slow_friction: The coefficient at rest.
        rate: The rate parameter of the friction, in s/m. With zero, the coefficient is always
            `slow_friction`.
        radius: R, the effective radius, in m; infinite for a flat slider.
        axial_damping: A dashpot along its axis while it is in contact, in N s/m.
    """

    stiffness: float
    friction: float
    slow_friction: float
    rate: float = 0.0
    radius: float = math.inf
    axial_damping: float = 0.0

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.SLIDER

    @property
    def title(self) -> str:
        """The isolator's type, as the table of isolators names it."""
        return "flat" if self.radius == math.inf else "pendulum"

    @property
    def can_lift(self) -> bool:
        """Whether the isolator takes no tension, and so can lift off."""
        return True

    @property
    def moment_shares(self) -> tuple[float, float]:
        """The fractions of the P-Delta moment that act on the foot and the head.

        The sliding surface is the lower part, so the foot takes all of N times d.
        """
        return (1.0, 0.0)

    @property
    def dashpots(self) -> tuple[float, float, float]:
        """No dashpot is in parallel with this law.

        `axial_damping` is part of the law, and ends at lift-off.
        """
        return 0.0, 0.0, 0.0

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        if not 0 < self.stiffness < math.inf:
            yield f"its shear stiffness must be above zero and not rigid, not {self.stiffness:g}."
        if not 0 < self.slow_friction <= self.friction <= _MOST_FRICTION:
            yield (
                f"its friction is {self.slow_friction:g} when slow and {self.friction:g} when "
                "fast. Each must be above 0 and at most 1, and the slow friction must not exceed "
                "the fast friction."
            )
        if not (0 <= self.rate < math.inf and 0 <= self.axial_damping < math.inf):
            yield "its rate and its axial damping cannot be negative."
        if not self.radius > 0:
            yield f"its radius must be above zero, not {self.radius:g}."

    def loop(self, weight: float) -> BilinearLoop:
        """The isolator's loop in fast cycles, under a compression in N."""
        friction = self.friction if self.rate else self.slow_friction
        return BilinearLoop(self.stiffness, weight / self.radius, friction * weight)

    def compiled_constants(self) -> BearingConstants:
        """The law for the condensed engine."""
        return BearingConstants(
            self.stiffness,
            friction=self.friction,
            slow_friction=self.slow_friction,
            rate=self.rate,
            curvature=1 / self.radius,
            axial_damping=self.axial_damping,
        )

    def in_units(self, force: float, length: float) -> SliderLaw:
        """The law in a script's units: `force` is its unit in N, and `length` its unit in m."""
        return self._replace(
            stiffness=self.stiffness * length / force,
            rate=self.rate * length,
            radius=self.radius / length,
            axial_damping=self.axial_damping * length / force,
        )

    def opensees_element(self, tag: int, axial_stiffness: float) -> BearingElement:
        """The isolator's OpenSees element.

        Its axial material and its friction model have `tag`. The axial stiffness is in N/m.
        """
        speeds = map(float, (self.slow_friction, self.friction, self.rate))
        friction: OpenSeesMaterial = ("VelDependent", tag, *speeds)
        # The element itself lets go in tension.
        axial = ("Elastic", tag, axial_stiffness, float(self.axial_damping))
        stiffness = float(self.stiffness)
        if self.radius == math.inf:
            return BearingElement("flatSliderBearing", (tag, stiffness), axial, friction)
        values = (tag, float(self.radius), stiffness)
        return BearingElement("singleFPBearing", values, axial, friction)
