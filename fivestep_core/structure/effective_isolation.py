"""The isolators of a building as one linear spring with damping, at one displacement."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.laws.bearing import BilinearLoop


@dataclass(frozen=True)
class EffectiveIsolation:
    """The isolators in cycles of one amplitude.

    Attributes:
        loops: The loop of each isolator, under its gravity load.
        displacement: The amplitude of the cycles, in m.
        dashpot: The sum of the isolators' own dashpots in shear, in N s/m.
        added_damping: The ratio that dampers must add for the project's target, if it has one.
        bare_displacement: The amplitude that the building would reach without dampers, in m.
        fixed_base_period: The building's longest period if its isolators were rigid, in s.
        reduction: The share of the displacement that the dampers are expected to leave.
    """

    loops: tuple[BilinearLoop, ...]
    displacement: float
    dashpot: float = 0.0
    added_damping: float | None = None
    bare_displacement: float = 0.0
    fixed_base_period: float = 0.0
    reduction: float = 1.0

    @property
    def stiffness(self) -> Floats:
        """Each isolator's force over its displacement, in N/m."""
        return np.array([loop.effective_stiffness(self.displacement) for loop in self.loops])

    def cycle_energy(self, period: float) -> float:
        """The energy, in J, that all the isolators dissipate in one cycle of this period, in s."""
        in_dashpots = 2 * math.pi**2 / period * self.dashpot * self.displacement**2
        return in_dashpots + sum(loop.cycle_energy(self.displacement) for loop in self.loops)
