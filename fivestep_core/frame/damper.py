"""A damper between two nodes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from fivestep_core.frame.freedoms import (
    Vector,
)
from fivestep_core.laws.damper_limits import LEAST_STOP_GIVE, DamperLimits
from fivestep_core.laws.oil import OilLaw
from fivestep_core.laws.viscous import ViscousLaw

DamperLaw = ViscousLaw | OilLaw


@dataclass(frozen=True)
class Damper:
    """A dashpot, F = c sign(v) |v|^alpha, in series with a spring.

    Attributes:
        label: Its name.
        node_i: The label of its first node.
        node_j: The label of its second node.
        c: The damping coefficient, in N (s/m)^alpha. If it is not given, the damper is still to be
            sized.
        alpha: The velocity exponent.
        k: Stiffness of device and brace together, in N/m; infinite if rigid.
        axis: The direction in which it acts. By default, the line between its nodes.
        gain: The ratio of its stroke to the movement along that line, as in a toggle.
        relief_force: For an oil damper, whose alpha is 1: the force at which its valve opens, in N.
        relief_ratio: For an oil damper: its coefficient with the valve open, divided by c.
        slack: The free travel in its pins each time that its force reverses, in m.
        stroke_limit: Its stroke each way, in m, at which the piston bears on the cylinder.
        strength: The force, in N, at which the device or its brace fails.
        on_chevron: Whether its nodes are only the diagonal of a panel, in which a project builds a
            chevron. The damper then runs from the chevron's apex to the upper of those nodes.
    """

    label: str
    node_i: str
    node_j: str
    c: float | None = None
    alpha: float | None = None
    k: float | None = None
    axis: Vector | None = None
    gain: float = 1.0
    relief_force: float | None = None
    relief_ratio: float | None = None
    slack: float = 0.0
    stroke_limit: float | None = None
    strength: float | None = None
    on_chevron: bool = False

    @property
    def law(self) -> DamperLaw:
        """The force law of a damper that has been sized."""
        if self.c is None or self.alpha is None or self.k is None:
            raise ValueError(f'damper "{self.label}" has not been sized')
        if self.relief_force is not None and self.relief_ratio is not None:
            return OilLaw(self.c, self.k, self.relief_force, self.relief_ratio)
        return ViscousLaw(self.c, self.alpha, self.k)

    @property
    def limits(self) -> DamperLimits:
        """The slack, the end stop and the strength of a damper that has been sized."""
        limits = DamperLimits(self.slack, strength=self.strength or math.inf)
        if self.stroke_limit is None:
            return limits
        stiffness = min(self.law.k, self.law.force(1.0) / LEAST_STOP_GIVE)
        return limits._replace(stroke_limit=self.stroke_limit, stop_stiffness=stiffness)

    @property
    def has_limits(self) -> bool:
        """Whether it has slack, an end stop or a strength."""
        return bool(self.slack or self.stroke_limit or self.strength)

    def without_limits(self) -> Damper:
        """The damper with no slack, no end stop and no failure."""
        return replace(self, slack=0.0, stroke_limit=None, strength=None)

    @property
    def line_law(self) -> DamperLaw:
        """The law of a plain damper along the same line that does the same work as this one."""
        return self.law.geared(self.gain)

    def with_law(self, law: DamperLaw) -> Damper:
        """The damper in the same place with another force law."""
        force, ratio = (
            (law.relief_force, law.relief_ratio) if isinstance(law, OilLaw) else (None,) * 2
        )
        return replace(
            self, c=law.c, alpha=law.alpha, k=law.k, relief_force=force, relief_ratio=ratio
        )
