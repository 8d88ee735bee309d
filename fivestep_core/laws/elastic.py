"""The law of a link or member that is elastic but not linear, such as a gap or a slack brace.

The elastic frame holds the curve's steepest slope k. The rest of the deformation d is the slip
t = d - f(d) / k. It acts on the frame as a plastic deformation does, but unloading recovers it.
Forces and deformations are in N and m or, for a moment, in N m and rad.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.laws.curves import FAR
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.law import LEAST_YIELD, BackbonePoints, LawConstants, LawKind
from fivestep_core.laws.opensees import OpenSeesMaterial

SAME_SLIP = 1e-12  # m or rad
_LEAST_SLOPE = 1e-10  # a share of k: OpenSees cannot push along a stretch that is quite flat
_HAIR = 1e-18  # m or rad
_STEEPEST = 1 - 1e-9  # a share of k: the slip does not change along such a slope


@lru_cache(maxsize=4096)
def _slip_points(curve: ForceCurve) -> Floats:
    points, slopes = np.array(curve.points, dtype=float), curve.slopes
    points[0] -= FAR * np.array([1.0, slopes[0]])
    points[-1] += FAR * np.array([1.0, slopes[-1]])
    shares = slopes / slopes.max()
    slips = np.diff(points[:, 0]) * np.where(shares < _STEEPEST, 1 - shares, 0.0)
    slips = np.concatenate([[0.0], slips.cumsum()])
    slips -= np.interp(0.0, points[:, 0], slips)
    return np.column_stack([np.where(np.abs(slips) < SAME_SLIP, 0.0, slips), points[:, 1]])


class ElasticLaw(NamedTuple):
    """A force that follows one curve in loading and in unloading.

    Attributes:
        curve: The force as a function of the total deformation.
        usual_force: The force that the engines' tolerances are relative to.
    """

    curve: ForceCurve
    usual_force: float = 1.0

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.ELASTIC

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def stiffness(self) -> float:
        """The curve's steepest slope, which the elastic frame holds."""
        return float(self.curve.slopes.max())

    def forces_at(self, slip: float) -> tuple[float, float]:
        """The lowest and the highest force at a slip. They differ along the steepest slope."""
        slips, forces = _slip_points(self.curve).T
        if (there := forces[np.abs(slips - slip) <= SAME_SLIP]).size:
            return float(there[0]), float(there[-1])
        force = float(np.interp(slip, slips, forces))
        return force, force

    def deformation(self, slip: float, force: float) -> float:
        """The whole deformation at a slip. The force counts only along the steepest slope."""
        slips = _slip_points(self.curve)[:, 0]
        nearest = float(slips[np.abs(slips - slip).argmin()])
        slip = nearest if abs(nearest - slip) < LEAST_YIELD else slip
        return slip + float(np.clip(force, *self.forces_at(slip))) / self.stiffness

    @property
    def positive(self) -> float:
        """The tension up to which the link does not slip."""
        return max(self.forces_at(0.0)[1], 0.0)

    @property
    def negative(self) -> float:
        """The size of the compression up to which the link does not slip."""
        return max(-self.forces_at(0.0)[0], 0.0)

    @property
    def is_gradual(self) -> bool:
        """Whether the law is a smooth curve, rather than straight branches."""
        return False

    @property
    def moves_below_yield(self) -> bool:
        """Whether a plastic deformation goes on changing as the frame comes to rest."""
        return False

    @property
    def least_yield(self) -> float:
        """The slip that is more than round-off."""
        return LEAST_YIELD

    @property
    def losses(self) -> tuple[float, float]:
        """The deformation at which strength falls, in each sense. This law never loses strength."""
        return math.inf, math.inf

    @property
    def is_exact_in_opensees(self) -> bool:
        """Whether the OpenSees materials follow the law's own cyclic rule."""
        return True

    def as_cross_checked(self) -> ElasticLaw:
        """The law itself, since both engines follow it exactly."""
        return self

    def reversed(self) -> ElasticLaw:
        """The law with its two senses exchanged."""
        return self._replace(curve=self.curve.scaled(-1.0, -1.0))

    def backbone_points(self) -> tuple[BackbonePoints, ...]:
        """The whole curve of force by slip, and then its mirror image."""
        points, no_loss = _slip_points(self.curve), np.zeros((0, 2))
        return BackbonePoints(points, no_loss), BackbonePoints(-points[::-1], no_loss)

    def compiled_constants(self) -> LawConstants:
        """The law for the condensed engine."""
        return LawConstants(self.positive, self.negative, 0.0, stiffness=self.stiffness)

    def opensees_materials(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The slip in series with a spring of this stiffness."""
        deformations, forces = np.array(self.curve.points, dtype=float).T
        forces += _LEAST_SLOPE * self.stiffness * deformations
        strains = deformations + forces * (1 / stiffness - 1 / self.stiffness)
        at_zero = int(np.searchsorted(deformations, 0.0))
        if 0 < at_zero < len(forces) - 1 and not deformations[at_zero]:
            # OpenSees starts on the slope beyond zero. With every gap open, gravity could find an
            # overturned equilibrium. So the stiffer slope goes on for a hair's breadth.
            before, after = self.curve.slopes[at_zero - 1 : at_zero + 1]
            if before > after:
                strains[at_zero] = _HAIR
                forces[at_zero] = _HAIR * forces[at_zero - 1] / strains[at_zero - 1]
        points = ("-strain", *strains.tolist(), "-stress", *forces.tolist())
        return [("ElasticMultiLinear", next(tags), *points)]
