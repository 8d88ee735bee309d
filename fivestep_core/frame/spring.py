"""A spring between two nodes: a link, an elastic support, a rigid tie or an isolator."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

from fivestep_core.frame.assigned_hinges import AssignedHinge
from fivestep_core.frame.freedoms import (
    CONTINUOUS,
    END_FORCES,
    Six,
    Vector,
)
from fivestep_core.laws.bearing import BearingLaw
from fivestep_core.laws.force_curve import ForceCurve


@dataclass(frozen=True)
class Spring:
    """Six springs between two nodes.

    Attributes:
        label: Its name.
        node_i: The label of its first node.
        node_j: The label of its second node.
        stiffness: The six stiffnesses, in the order of `END_FORCES`, in N/m or N m/rad. An infinite
            stiffness is rigid.
        axes: Its axes 1 and 2.
        shear_position: Where the shear springs sit, as fractions of the length from node i, so that
            moments balance across it. Without it, each degree of freedom is simply joined to the
            same one at the other node.
        linear_only: Whether it is a nonlinear link's stand-in, for modes and linear cases.
        is_link: Whether it is a link object of a commercial model, whose force `run` reports.
        strength: The force at which each of the six springs yields, in N or N m; infinite where it
            stays elastic.
        hardening: The stiffness after yield, divided by the stiffness before yield.
        exponent: The exponent of Wen's law, which yields gradually; infinite for a bilinear spring.
        assigned_hinges: Backbones of plastic deformation, for forces that have no `strength`.
        effective_stiffness: What a commercial model's linear cases take in place of `stiffness`.
        curves: Each of `END_FORCES` that is elastic but not linear, with its curve. Its `stiffness`
            is the curve's steepest slope.
        bearing: For an isolator: the law of its two shears. Axis 1 is then upright, and the first
            three of `stiffness` are the axial stiffness and the effective stiffness in each shear.
    """

    label: str
    node_i: str
    node_j: str
    stiffness: Six
    axes: tuple[Vector, Vector] = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    shear_position: tuple[float, float] | None = None
    linear_only: bool = False
    is_link: bool = field(default=False, compare=False)
    strength: Six = CONTINUOUS
    hardening: float = 0.0
    exponent: float = math.inf
    assigned_hinges: tuple[AssignedHinge, ...] = ()
    effective_stiffness: Six | None = field(default=None, compare=False)
    curves: tuple[tuple[str, ForceCurve], ...] = ()
    bearing: BearingLaw | None = None

    def with_curve(self, force: str, curve: ForceCurve) -> Spring:
        """The spring with one of its `END_FORCES` following an elastic curve."""
        stiffness = list(self.stiffness)
        stiffness[END_FORCES.index(force)] = float(curve.slopes.max())
        return replace(self, stiffness=tuple(stiffness), curves=(*self.curves, (force, curve)))

    @property
    def can_yield(self) -> bool:
        """Whether any of the spring's forces can yield."""
        return bool(self.assigned_hinges) or self.strength != CONTINUOUS
