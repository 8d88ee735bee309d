"""The frame's own damping. It never acts on the dampers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

# The part of a yielding spring's deformation on which stiffness-proportional damping acts.
SpringDamping = Literal["elastic", "whole"]


@dataclass(frozen=True)
class InherentDamping:
    """C = `mass` M + `stiffness` K, and an added ratio for each of the lowest modes."""

    mass: float = 0.0
    stiffness: float = 0.0
    modal: tuple[float, ...] = ()

    def ratio(self, mode: int, period: float) -> float:
        """The damping ratio of a mode, counted from zero, whose period is `period`, in s."""
        omega = 2 * math.pi / period
        added = self.modal[mode] if mode < len(self.modal) else 0.0
        return self.mass / (2 * omega) + self.stiffness * omega / 2 + added


def rayleigh_damping(ratio: float, periods: tuple[float, float]) -> InherentDamping:
    """Damping in proportion to mass and stiffness, C = a0 M + a1 K.

    Args:
        ratio: The damping ratio at both periods.
        periods: The two periods at which the damping is `ratio`, in s.
    """
    first, second = (2 * math.pi / period for period in periods)
    stiffness = 2 * ratio / (first + second)
    return InherentDamping(stiffness * first * second, stiffness)


def modal_damping(ratio: float, periods: Sequence[float]) -> InherentDamping:
    """One ratio in the lowest modes, and damping in proportion to stiffness in higher ones.

    Args:
        ratio: The damping ratio.
        periods: The periods of the lowest modes, in s, longest first.
    """
    shortest = periods[-1]
    added = tuple(ratio * (1 - shortest / period) for period in periods)
    return InherentDamping(0.0, ratio * shortest / math.pi, added)


def isolated_damping(ratio: float, fixed_base_period: float) -> InherentDamping:
    """The damping of a building on isolators: this ratio at its fixed-base period, in s.

    It is on the stiffness alone. Damping on the mass would also resist the isolators' movement.
    """
    return InherentDamping(stiffness=ratio * fixed_base_period / math.pi)
