"""The force law of an oil damper with a relief valve."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.laws.law import LawKind
from fivestep_core.laws.opensees import OpenSeesMaterial, damper_integration


class OilLaw(NamedTuple):
    """A linear dashpot whose valve opens at a stated force, in series with a spring.

    The force is c v up to `relief_force`. Beyond that it rises at `relief_ratio` times c.

    Attributes:
        c: Damping coefficient while the valve is closed, in N s/m.
        k: Stiffness of the spring, in N/m; infinite where it is rigid.
        relief_force: At which the valve opens, in N.
        relief_ratio: The coefficient with the valve open, over c. It is above zero.
    """

    c: float
    k: float
    relief_force: float
    relief_ratio: float

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.OIL

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def alpha(self) -> float:
        """The velocity exponent, which is 1 on both branches."""
        return 1.0

    @property
    def is_rigid(self) -> bool:
        """Whether the dashpot takes the whole stroke."""
        return self.k == math.inf

    @property
    def is_ideal_dashpot(self) -> bool:
        """Whether the force is simply c times the velocity between the ends. It never is."""
        return False

    @property
    def relief_velocity(self) -> float:
        """The piston velocity at which the valve opens, in m/s."""
        return self.relief_force / self.c

    def force(self, velocity: float) -> float:
        """The dashpot's force, in N, at a positive piston velocity in m/s."""
        beyond_relief = max(velocity - self.relief_velocity, 0.0)
        return self.c * (velocity - (1 - self.relief_ratio) * beyond_relief)

    def piston_velocity(self, force: ArrayLike) -> Floats:
        """The dashpot's velocity, in m/s, under each force, in N."""
        closed = np.clip(force, -self.relief_force, self.relief_force)
        return np.asarray((closed + (force - closed) / self.relief_ratio) / self.c)

    def equivalent_coefficient(self, velocity: float) -> float:
        """The linear c, in N s/m, with the same energy in a harmonic cycle of this peak, in m/s."""
        closed = min(self.relief_velocity / velocity, 1.0) if velocity else 1.0
        share = 2 / math.pi * (math.asin(closed) + closed * math.sqrt(1 - closed**2))
        return self.c * (self.relief_ratio + (1 - self.relief_ratio) * share)

    def scaled(self, factor: float) -> OilLaw:
        """The law with its force at every velocity times `factor`, as for a property bound."""
        return self._replace(c=factor * self.c, relief_force=factor * self.relief_force)

    def geared(self, gain: float) -> OilLaw:
        """The law on a line whose movement, times `gain`, is this device's stroke."""
        return self._replace(
            c=self.c * gain**2, k=self.k * gain**2, relief_force=self.relief_force * gain
        )

    def compiled_constants(self) -> tuple[float, float, float]:
        """What the condensed engine reads while the valve is closed: c, alpha and 1 / k."""
        return (self.c, 1.0, 1 / self.k)

    def opensees_materials(self, tag: int, slack: float = 0.0) -> list[OpenSeesMaterial]:
        """The one material of the device, with a total `slack` in its pins, in m."""
        if self.is_rigid:
            raise InputError(
                "is a rigid oil damper, which OpenSees cannot solve. Give it a finite k, or use "
                "the condensed engine."
            )
        values = map(float, (self.k, self.c, self.relief_force, self.relief_ratio))
        return [("BilinearOilDamper", tag, *values, *damper_integration(self.c, slack))]
