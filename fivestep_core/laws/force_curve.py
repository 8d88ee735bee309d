"""The curve of a link that is elastic but not linear, such as a gap or a hook."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats

_MOST_POINTS = 50


class ForceCurve(NamedTuple):
    """A force that follows one curve in loading and in unloading. Tension is positive.

    Attributes:
        points: Deformation and force, in m and N or in rad and N m, by rising deformation. The
            curve passes through zero, and goes on at its first and its last slope.
    """

    points: tuple[tuple[float, float], ...]

    @classmethod
    def gap(cls, stiffness: float, opening: float = 0.0) -> ForceCurve:
        """A gap, which takes compression once it has closed by `opening` m.

        The stiffness is in N/m.
        """
        return cls(((-opening - 1.0, -stiffness), (0.0 - opening, 0.0), (1.0, 0.0)))

    @classmethod
    def hook(cls, stiffness: float, opening: float = 0.0) -> ForceCurve:
        """A hook, which takes tension once it has stretched by `opening` m.

        The stiffness is in N/m.
        """
        return cls(((-1.0, 0.0), (opening, 0.0), (opening + 1.0, stiffness)))

    @property
    def slopes(self) -> Floats:
        """The stiffness between each two points, in N/m or N m/rad."""
        deformations, forces = np.transpose(self.points)
        return np.asarray(np.diff(forces) / np.diff(deformations))

    @property
    def bears(self) -> tuple[int, float] | None:
        """For a gap or a hook: the sign of its force, and the deformation at which that begins."""
        if len(self.points) != 3 or self.carries(1) == self.carries(-1):
            return None
        return (1 if self.carries(1) else -1), self.points[1][0]

    def carries(self, sense: int) -> bool:
        """Whether the curve has a force at any deformation with this sign."""
        is_rising = self.slopes[-1 if sense > 0 else 0] != 0
        return bool(is_rising) or any(f for d, f in self.points if d * sense > 0)

    def slope(self, deformation: float) -> float:
        """The stiffness at a deformation."""
        corners = [corner for corner, _ in self.points[1:-1]]
        return float(self.slopes[np.searchsorted(corners, deformation)])

    def force(self, deformation: float) -> float:
        """The force at a deformation."""
        deformations, forces = np.transpose(self.points)
        piece = int(np.searchsorted(deformations[1:-1], deformation))
        return float(forces[piece] + self.slopes[piece] * (deformation - deformations[piece]))

    def scaled(self, deformation: float, force: float) -> ForceCurve:
        """The curve with these factors on its two axes. Two negative ones exchange its senses."""
        return ForceCurve(tuple(sorted((d * deformation, f * force) for d, f in self.points)))

    def faults(self) -> Iterator[str]:
        """A sentence for each value that is wrong."""
        if not 2 <= len(self.points) <= _MOST_POINTS:
            yield f"its curve has {len(self.points)} points; it needs 2 to {_MOST_POINTS}."
        elif not all(math.isfinite(sum(point)) for point in self.points):
            yield "the points of its curve must be finite."
        elif not (np.diff(self.points, axis=0)[:, 0] > 0).all():
            yield "each point of its curve needs a larger deformation than the point before."
        elif not self.slopes.max() > 0:
            yield "its curve has no stiffness."
        elif abs(self.force(0.0)) > 1e-9 * np.abs(self.points)[:, 1].max():
            yield "its curve must have no force at zero deformation."
