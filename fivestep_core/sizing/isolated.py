"""Steps 1 to 3 for a building on isolators. The papers' formulas are for a fixed base."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.sizing import direct
from fivestep_core.sizing.sizing import SizingInputs


@dataclass(frozen=True)
class IsolatedInputs(SizingInputs):
    """One direction of an isolated building, in the mode of its isolators' effective stiffness.

    `shares` is each storey's drift in that mode, over Sa / omega^2.

    Attributes:
        effective_mass: The effective mass of that mode, in kg.
        isolator_share: The isolators' mean displacement in that mode, over Sa / omega^2.
        isolators_damping: The damping ratio that the isolators' own loops give that mode.
        wanted_damping: The ratio that the dampers are to add, if it is not the project's own.
    """

    effective_mass: float = 0.0
    isolator_share: float = 1.0
    isolators_damping: float = 0.0
    wanted_damping: float | None = None

    def added_damping(self, target: float) -> float:
        """The damping ratio that the dampers must add, for the project's target."""
        return target if self.wanted_damping is None else self.wanted_damping

    def reduction(self, added: float) -> float:
        """Step 1: eta, with the isolators' damping and this added damping ratio."""
        return max(direct.reduction_factor(added + self.isolators_damping), self.least_reduction)

    def strokes(self, added: float) -> Floats:
        """Each damper's stroke in the mode, in m."""
        return np.asarray(np.abs(self.factors @ self.shares) * self.ordinate(added) / self.omega**2)

    def storey_coefficient(self, added: float) -> float:
        """Step 2: the horizontal coefficient across the isolation level, 2 xi omega m_e / s^2."""
        return 2 * added * self.omega * self.effective_mass / self.isolator_share**2

    def damping_shares(self) -> Floats:
        """The damping ratio that each damper adds for each N s/m, by its energy in the mode."""
        return np.asarray(
            (self.factors @ self.shares) ** 2 / (2 * self.omega * self.effective_mass)
        )


def isolators_damping(cycle_energy: float, period: float, mass: float, ordinate: float) -> float:
    """The damping ratio E / (2 pi m_e omega^2 Sd^2) that a loop's energy stands for.

    Args:
        cycle_energy: E, that all the isolators dissipate in one cycle, in J.
        period: The period of the mode, in s.
        mass: Its effective mass m_e, in kg.
        ordinate: Its spectral displacement Sd in that cycle, in m.
    """
    return cycle_energy / (2 * math.pi * mass * (2 * math.pi / period * ordinate) ** 2)
