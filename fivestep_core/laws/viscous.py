"""The force law of a fluid viscous damper."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.laws.law import LawKind
from fivestep_core.laws.opensees import (
    OpenSeesMaterial,
    damper_integration,
    damper_tangent,
    tcl_tangent,
)


class ViscousLaw(NamedTuple):
    """A dashpot, F = c sign(v) |v|^alpha, in series with a spring.

    Attributes:
        c: Damping coefficient, in N (s/m)^alpha.
        alpha: Velocity exponent; 1 for a linear dashpot.
        k: Stiffness of the spring, in N/m; infinite where it is rigid.
    """

    c: float
    alpha: float
    k: float

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.VISCOUS

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def is_rigid(self) -> bool:
        """Whether the dashpot takes the whole stroke."""
        return self.k == math.inf

    @property
    def is_ideal_dashpot(self) -> bool:
        """Whether the force is simply c times the velocity between the ends."""
        return self.alpha == 1 and self.is_rigid

    def force(self, velocity: float) -> float:
        """The dashpot's force, in N, at a positive piston velocity in m/s."""
        return self.c * math.pow(velocity, self.alpha)

    def piston_velocity(self, force: ArrayLike) -> Floats:
        """The dashpot's velocity, in m/s, under each force, in N."""
        return np.asarray(np.sign(force) * (np.abs(force) / self.c) ** (1 / self.alpha))

    def scaled(self, factor: float) -> ViscousLaw:
        """The law with its coefficient times `factor`, as for a property bound."""
        return self._replace(c=factor * self.c)

    def geared(self, gain: float) -> ViscousLaw:
        """The law on a line whose movement, times `gain`, is this device's stroke."""
        return ViscousLaw(self.c * math.pow(gain, 1 + self.alpha), self.alpha, self.k * gain**2)

    def compiled_constants(self) -> tuple[float, float, float]:
        """What the condensed engine's compiled update reads: c, alpha and 1 / k."""
        return (self.c, self.alpha, 1 / self.k)

    def in_units(self, force: float, length: float) -> ViscousLaw:
        """The law in a script's units: `force` is its unit in N, and `length` its unit in m."""
        return ViscousLaw(self.c * length**self.alpha / force, self.alpha, self.k * length / force)

    def _device(self, tag: int) -> OpenSeesMaterial:
        c, alpha, k = map(float, self)
        if not self.is_rigid:
            return ("ViscousDamper", tag, k, c, alpha, *damper_integration(c))
        if alpha < 1:
            raise InputError(
                "is rigid with alpha below 1, which OpenSees cannot solve. Give it a finite k, or "
                "use the condensed engine."
            )
        return ("Viscous", tag, c, alpha)

    def opensees_materials(self, tag: int, inner_tag: int) -> list[OpenSeesMaterial]:
        """The materials to define, in order. The element takes the last, which has `tag`."""
        if self.is_rigid:
            return [self._device(tag)]
        return [self._device(inner_tag), damper_tangent(tag, inner_tag, self.k)]

    def tcl_materials(
        self, tag: int, first_inner_tag: int, at_rest: str | None = None
    ) -> list[OpenSeesMaterial]:
        """Materials that act side by side. The first has `tag`, and carries the device's force.

        `at_rest` is Tcl that gives any stroke which the link has when it is put in.
        """
        others = [] if self.is_rigid else tcl_tangent(first_inner_tag, self.k, self.c, at_rest)
        return [self._device(tag), *others]
