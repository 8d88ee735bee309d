"""The outline, bars and ties of a reinforced concrete section."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats

_SIDES_OF_CIRCLE = 120


class ConcreteOutline(NamedTuple):
    """A rectangle, a circle or a tee, in m.

    Attributes:
        depth: The size along axis 2.
        width: The size along axis 3. For a tee, the width of its web.
        is_round: Whether it is a circle of diameter `depth`.
        flange: The width and thickness of a tee's flange, at the top.
    """

    depth: float
    width: float
    is_round: bool = False
    flange: tuple[float, float] = (0.0, 0.0)

    @property
    def area(self) -> float:
        """The gross area, in m2."""
        if self.is_round:
            return math.pi * self.depth**2 / 4
        return self.depth * self.width + self._overhang_area

    @property
    def _overhang_area(self) -> float:
        return max(self.flange[0] - self.width, 0.0) * self.flange[1]

    @property
    def centroid(self) -> float:
        """The height of the centroid above mid-depth, in m."""
        return self._overhang_area * (self.depth - self.flange[1]) / 2 / self.area

    def corners(self) -> Floats:
        """The corners, as rows of coordinates along axes 2 and 3.

        They are measured from the middle of the web, and go round from axis 2 to axis 3.
        """
        top, side = self.depth / 2, self.width / 2
        if self.is_round:
            step = 2 * math.pi / _SIDES_OF_CIRCLE
            angles = step * np.arange(_SIDES_OF_CIRCLE)
            radius = top * math.sqrt(step / math.sin(step))  # which keeps the area
            return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])
        half = [(top, side), (-top, side)]
        if self._overhang_area:
            tip, soffit = self.flange[0] / 2, top - self.flange[1]
            half = [(top, tip), (soffit, tip), (soffit, side), (-top, side)]
        return np.array([*half, *((up, -across) for up, across in reversed(half))])


def concrete_outline(shape: str, sizes: Mapping[str, float]) -> ConcreteOutline | None:
    """The outline of one of `shapes.SHAPES`, from its dimensions in m.

    None if the shape cannot hold bars.
    """
    if shape == "circle":
        return ConcreteOutline(sizes["diameter"], sizes["diameter"], is_round=True)
    if shape == "tee":
        return ConcreteOutline(sizes["depth"], sizes["tw"], flange=(sizes["width"], sizes["tf"]))
    return ConcreteOutline(sizes["depth"], sizes["width"]) if shape == "rectangle" else None


class Bar(NamedTuple):
    """An area of steel, in m2, and its place along the section's axes 2 and 3, in m."""

    area: float
    along_2: float
    along_3: float = 0.0


class Ties(NamedTuple):
    """Ties: the yield stress in Pa, the spacing in m, and the legs' area along axes 2 and 3."""

    fy: float
    spacing: float
    areas: tuple[float, float]


def rectangle_of_bars(
    half_sizes: tuple[float, float], counts: tuple[int, int], area: float, corner_area: float
) -> tuple[Bar, ...]:
    """Bars round a rectangle, with `counts` on each face along axes 2 and 3. Sizes are in m."""
    along_2, along_3 = (
        np.linspace(-h, h, n).tolist() for h, n in zip(half_sizes, counts, strict=True)
    )
    bars = []
    for i, first in enumerate(along_2):
        for j, second in enumerate(along_3):
            if faces := (i in (0, counts[0] - 1)) + (j in (0, counts[1] - 1)):
                bars.append(Bar(corner_area if faces == 2 else area, first, second))
    return tuple(bars)


def circle_of_bars(radius: float, count: int, area: float) -> tuple[Bar, ...]:
    """Equal bars round a circle."""
    angles = (2 * math.pi * number / count for number in range(count))
    return tuple(Bar(area, radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)
