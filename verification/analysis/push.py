"""What either engine is given to push a frame, and what it gives back."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.structure.structure import Structure

NOT_CONVERGED = "no further equilibrium was found"


class Push(NamedTuple):
    """A push of a frame that is under gravity.

    Attributes:
        structure: The bare frame.
        hinges: Its hinges. A script's model has none that we know.
        loads: The load on each freedom, in N, for a load factor of 1.
        roof: One row over the freedoms: the roof's displacement along the push. With None, the
            load factor itself is followed.
        target: How far the roof is to go, in m; or that load factor.
        held_forces: The force in each hinge under the loads on its member, while every joint is
            held.
    """

    structure: Structure
    hinges: HingeSet | None
    loads: Floats
    roof: sparse.csr_array | None
    target: float
    held_forces: Floats

    @property
    def least_shear(self) -> float:
        """The load factor below which the frame may only be taking up the slack in its links."""
        if self.hinges is None or self.hinges.links is None or not self.loads.any():
            return -math.inf
        return float(self.hinges.links.usual_forces.min() / np.abs(self.loads).sum()) / 100


@dataclass
class PushSteps:
    """The state after each step of one push. Forces and deformations are the hinges'.

    `roof` is counted from the start of the push, and `shear` is the factor on its loads.
    """

    target: float
    roof: list[float] = field(default_factory=list)
    shear: list[float] = field(default_factory=list)
    forces: list[Floats] = field(default_factory=list)
    deformations: list[Floats] = field(default_factory=list)
    stopped: str = ""  # why it ends short of its target
    least_shear: float = -math.inf  # until it passes this, the frame is only taking up its slack

    @property
    def is_finished(self) -> bool:
        """Whether the roof has reached its target, or the frame can go no further."""
        return bool(self.stopped) or self.roof[-1] >= (1 - 1e-6) * self.target

    def add(self, roof: float, shear: float, forces: Floats, deformations: Floats) -> None:
        """Add a step. One that passes the target, or zero shear, is cut short there."""
        share = 1.0
        if roof > self.target:
            share = (self.target - self.roof[-1]) / (roof - self.roof[-1])
        if self.shear and shear <= 1e-4 * max(self.shear) and max(self.shear) > self.least_shear:
            self.stopped = "the frame has no strength left"
            share = min(share, self.shear[-1] / (self.shear[-1] - shear)) if shear < 0 else share
        if share < 1:
            roof = self.roof[-1] + share * (roof - self.roof[-1])
            shear = self.shear[-1] + share * (shear - self.shear[-1])
            forces = self.forces[-1] + share * (forces - self.forces[-1])
            deformations = self.deformations[-1] + share * (deformations - self.deformations[-1])
        self.roof.append(float(roof))
        self.shear.append(max(float(shear), 0.0))
        self.forces.append(np.array(forces))
        self.deformations.append(np.array(deformations))
