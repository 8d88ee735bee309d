"""What the force laws of all isolators share. `rubber.py` and `slider.py` hold the laws."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from fivestep_core.laws.law import LawKind
from fivestep_core.laws.opensees import OpenSeesMaterial


class BearingConstants(NamedTuple):
    """The compiled constants of a `BearingLaw`. Each law's update reads those that it needs."""

    stiffness: float
    strength: float = 0.0
    hardening: float = 0.0
    friction: float = 0.0
    slow_friction: float = 0.0
    rate: float = 0.0
    curvature: float = 0.0
    axial_damping: float = 0.0


class BilinearLoop(NamedTuple):
    """An isolator's loop in shear, as its designer draws it.

    Attributes:
        stiffness: The stiffness before it yields or slides, in N/m.
        second_stiffness: The stiffness after it yields or slides, in N/m.
        strength: The force at zero displacement, Q, in N.
    """

    stiffness: float
    second_stiffness: float
    strength: float

    def effective_stiffness(self, displacement: float) -> float:
        """The force over the displacement, in N/m, at an amplitude in m."""
        return min(self.second_stiffness + self.strength / displacement, self.stiffness)

    def cycle_energy(self, displacement: float) -> float:
        """The energy, in J, that one cycle of this amplitude, in m, dissipates."""
        softening = self.stiffness - self.second_stiffness
        knee = self.strength / softening if softening > 0 else displacement
        return 4 * self.strength * max(displacement - knee, 0.0)


class BearingElement(NamedTuple):
    """An isolator in OpenSees.

    Attributes:
        name: The name of its OpenSees element.
        values: The element's arguments between its nodes and its materials.
        axial: The material along its axis.
        friction: The arguments of its `frictionModel` command; empty if it has none.
    """

    name: str
    values: tuple[int | float, ...]
    axial: OpenSeesMaterial
    friction: tuple[str | int | float, ...] = ()


class BearingLaw(Protocol):
    """How an isolator's two shears follow from its movement and its axial force."""

    @property
    def kind(self) -> LawKind:
        """Which law this is."""

    @property
    def stiffness(self) -> float:
        """The shear stiffness before the isolator yields or slides, in N/m."""

    @property
    def title(self) -> str:
        """The isolator's type, as the table of isolators names it."""

    @property
    def can_lift(self) -> bool:
        """Whether the isolator takes no tension, and so can lift off."""

    @property
    def moment_shares(self) -> tuple[float, float]:
        """The fractions of the P-Delta moment that act on the isolator's foot and head."""

    @property
    def dashpots(self) -> tuple[float, float, float]:
        """The dashpots in parallel with the law, axially and in each shear, in N s/m."""

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""

    def loop(self, weight: float) -> BilinearLoop:
        """The isolator's loop in fast cycles, under a compression in N."""

    def compiled_constants(self) -> BearingConstants:
        """The numbers that the law's compiled update reads, in the condensed engine."""

    def in_units(self, force: float, length: float) -> BearingLaw:
        """The law in a script's units: `force` is its unit in N, and `length` its unit in m."""

    def opensees_element(self, tag: int, axial_stiffness: float) -> BearingElement:
        """The isolator's OpenSees element.

        Its axial material and its friction model have `tag`. The axial stiffness is in N/m.
        """
