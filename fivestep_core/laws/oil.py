"""The force law of an oil damper with a relief valve."""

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


class OilLaw(NamedTuple):
    """A linear dashpot whose valve opens at a stated force, in series with a spring.

    The force is c v up to `relief_force`. Beyond that it rises at `relief_ratio` times c.

    Attributes:
        c: Damping coefficient while the valve is closed, in N s/m.
        k: Stiffness of the spring, in N/m; infinite where it is rigid.
        relief_force: The force at which the valve opens, in N.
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

    def in_units(self, force: float, length: float) -> OilLaw:
        """The law in a script's units: `force` is its unit in N, and `length` its unit in m."""
        c, k = self.c * length / force, self.k * length / force
        return self._replace(c=c, k=k, relief_force=self.relief_force / force)

    def _device(self, tag: int, second_tag: int) -> list[OpenSeesMaterial]:
        if self.is_rigid:
            raise InputError(
                "is a rigid oil damper, which OpenSees cannot solve. Give it a finite k, or use "
                "the condensed engine."
            )
        c, k, relief_force, relief_ratio = map(float, self)
        integration = damper_integration(c)
        return [
            ("BilinearOilDamper", tag, k, c, relief_force, relief_ratio, *integration),
            # That material reports c as its damping, which in a short step is far too stiff a
            # tangent. This one cancels it, and has no force since it has no spring.
            ("BilinearOilDamper", second_tag, 0.0, -c),
        ]

    def opensees_materials(self, tag: int, inner_tag: int) -> list[OpenSeesMaterial]:
        """The materials to define, in order. The element takes the last, which has `tag`.

        The others have three tags from `inner_tag`.
        """
        return [
            *self._device(inner_tag, inner_tag + 1),
            ("Parallel", inner_tag + 2, inner_tag, inner_tag + 1),
            damper_tangent(tag, inner_tag + 2, self.k),
        ]

    def tcl_materials(
        self, tag: int, first_inner_tag: int, at_rest: str | None = None
    ) -> list[OpenSeesMaterial]:
        """Materials that act side by side. The first has `tag`, and carries the device's force.

        `at_rest` is Tcl that gives any stroke which the link has when it is put in.
        """
        device = self._device(tag, first_inner_tag + 2)
        return [*device, *tcl_tangent(first_inner_tag, self.k, self.c, at_rest)]
