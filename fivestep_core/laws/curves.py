"""The curve of a hinge in one sense, split into what hardens and what is lost."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

FAR = 1e3  # a deformation that nothing reaches

CurvePoints = tuple[tuple[float, float], ...]


class Backbone(NamedTuple):
    """A hinge's backbone in one sense, as absolute plastic deformations and forces from yield.

    They are in m and N, or in rad and N m. Beyond the last point the last slope goes on, until the
    force is zero. After a sudden drop it stays level. Strength that is lost is never regained.
    """

    points: CurvePoints

    @property
    def strength(self) -> float:
        """The force at yield."""
        return self.points[0][1]

    @property
    def largest_force(self) -> float:
        """The largest force among its points."""
        return max(force for _, force in self.points)

    @property
    def _peak(self) -> int:
        falls = (
            at for at, (point, next_) in enumerate(pairwise(self.points)) if next_[1] < point[1]
        )
        return next(falls, len(self.points) - 1)

    @property
    def _last_slope(self) -> float:
        if len(self.points) < 2:
            return 0.0
        (start, first), (end, last) = self.points[-2:]
        return (last - first) / (end - start) if end > start else 0.0

    @property
    def regains_strength(self) -> bool:
        """Whether its points rise again after they have fallen."""
        return any(next_[1] > point[1] for point, next_ in pairwise(self.points[self._peak :]))

    def rise(self, count: int = 0) -> CurvePoints:
        """The points up to the peak, and on to `FAR`.

        The last segment is divided to give `count` points.
        """
        points = list(dict.fromkeys(self.points[: self._peak + 1]))
        slope = self._last_slope if self._peak == len(self.points) - 1 else 0.0
        start, force = points[-1]
        for end in np.linspace(start, FAR, max(count - len(points), 1) + 1)[1:].tolist():
            points.append((end, force + slope * (end - start)))
        return tuple(points)

    def loss(self) -> CurvePoints:
        """The deformations from the peak on, each with the fraction of peak force that is kept."""
        falling = list(self.points[self._peak :])
        if len(falling) == 1:
            return ((FAR, 1.0),)
        if self._last_slope < 0 < falling[-1][1]:
            falling.append((falling[-1][0] - falling[-1][1] / self._last_slope, 0.0))
        deformations, forces = np.transpose(falling)
        shares = np.minimum.accumulate(forces) / forces[0]
        return tuple(zip(deformations.tolist(), shares.tolist(), strict=True))

    def keeps_until(self, share: float) -> float:
        """The deformation at which the force has fallen to this fraction of its peak, or inf."""
        for (start, first), (end, last) in pairwise(self.loss()):
            if last <= share < first:
                return start + (end - start) * (first - share) / (first - last)
        return math.inf

    def scaled(self, deformation: float, force: float) -> Backbone:
        """The backbone with its deformations and its forces multiplied by these factors."""
        return Backbone(tuple((deformation * point[0], force * point[1]) for point in self.points))

    def faults(self) -> Iterator[str]:
        """A sentence for each fault in the curve's points."""
        if not self.points or not np.isfinite(self.points).all():
            yield (
                "its backbone needs at least the yield point, and all its values must be finite."
            )
        elif self.points[0][0] != 0 or self.strength <= 0:
            yield "its backbone must start at zero plastic deformation, with a force above zero."
        elif min(force for _, force in self.points) < 0 or self.points[-1][0] >= FAR:
            yield "a force of its backbone changes sign, or a deformation is too large."
        elif any(
            next_[0] < point[0] or (next_[0] == point[0] and next_[1] > point[1])
            for point, next_ in pairwise(self.points)
        ):
            yield "the deformations of its backbone must increase, except where the force drops."
