"""An area as a figure in its own plane."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fivestep_core.arrays import Flags, Floats
from fivestep_core.frame.model import TOLERANCE, Vector
from interop.points import Points

NEAR = 2 * TOLERANCE


# Most outlines have four corners, and for so few plain arithmetic is far faster than NumPy.
def _cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def _unit(vector: Sequence[float]) -> Vector:
    length = math.hypot(*vector)
    return (vector[0] / length, vector[1] / length, vector[2] / length)


def sides(nodes: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The pairs of nodes along each side of a closed outline."""
    return pairwise([*nodes, nodes[0]])


def area_vector(corners: Floats) -> Floats:
    """The normal vector of a polygon, whose length is the polygon's area."""
    offsets = (corners[1:] - corners[0]).tolist()
    wedges = [_cross(first, second) for first, second in pairwise(offsets)]
    return np.array([sum(parts) / 2 for parts in zip(*wedges, strict=True)])


def has_area(corners: Floats) -> bool:
    """Whether an outline encloses more than a sliver."""
    return len(corners) > 2 and math.hypot(*area_vector(corners)) >= TOLERANCE**2


def is_convex(corners: Floats) -> bool:
    """Whether an outline turns the same way at every corner."""
    ring = np.vstack([corners, corners[:2]])
    edges = (ring[1:] - ring[:-1]).tolist()
    turns = [_cross(first, second) for first, second in pairwise(edges)] @ area_vector(corners)
    return bool(min(turns) > 1e-6 * max(turns))


def area_axes(corners: Floats, angle: float) -> Floats:
    """An area's local axes, by CSI's rule.

    Axis 3 is the normal. Axis 2 points up or, in a horizontal area, along +Y.
    """
    three = _unit(area_vector(corners).tolist())
    up = (0.0, 1.0, 0.0) if math.hypot(*three[:2]) < 1e-3 else (0.0, 0.0, 1.0)
    level = _unit(_cross(up, three))
    cos, sin = math.cos(angle), math.sin(angle)
    one = [cos * a + sin * b for a, b in zip(level, _cross(three, level), strict=True)]
    return np.array([one, _cross(three, one), three])


class Outline:
    """An area's corners, its axes, and what its openings leave of it."""

    def __init__(self, corners: Floats, angle: float, openings: Iterable[Floats] = ()) -> None:
        self.corners = corners
        self.axes = area_axes(corners, angle)
        in_plane = [
            opening for opening in openings if np.abs(self.local(opening)[:, 2]).max() <= NEAR
        ]
        self.has_openings = False
        for opening in in_plane:
            smaller = self.region.difference(self._figure(opening))
            self.has_openings |= smaller.area < self.region.area - NEAR**2
            self.region = smaller

    @cached_property
    def region(self) -> BaseGeometry:
        """The area less the openings in its plane, in its own axes 1 and 2."""
        return self._figure(self.corners)

    @property
    def is_empty(self) -> bool:
        """Whether openings cover the whole area."""
        return self.has_openings and self.region.is_empty

    def small_length(self, share: float, most: float) -> float:
        """A fraction of the area's narrower side, in m.

        The cap `most` keeps a large area's details.
        """
        return min(share * float(np.ptp(self.local(self.corners)[:, :2], axis=0).min()), most)

    def _figure(self, corners: Floats) -> BaseGeometry:
        return shapely.Polygon(self.local(corners)[:, :2]).buffer(0)

    @property
    def is_level(self) -> bool:
        """Whether the area is nearer to horizontal than to vertical."""
        return bool(abs(self.axes[2, 2]) > math.sqrt(0.5))

    def local(self, places: Floats) -> Floats:
        """Global points in the area's own axes, from its first corner."""
        return np.asarray((places - self.corners[0]) @ self.axes.T)

    def spatial(self, flat: Floats) -> Floats:
        """Points of the area's plane in global coordinates."""
        return np.asarray(self.corners[0] + flat @ self.axes[:2])

    def reached_by(self, ends: Floats, gap: float = NEAR) -> Flags:
        """Which lines, each as two ends, lie in the area's plane and run over or beside it."""
        own = self.local(self.corners)
        low, high = own.min(axis=0) - gap, own.max(axis=0) + gap
        normal = self.axes[2]
        heights = (ends.reshape(-1, 3) @ normal - self.corners[0] @ normal).reshape(-1, 2)
        in_plane = (heights >= low[2]) & (heights <= high[2])
        reached = in_plane[:, 0] & in_plane[:, 1]
        first, last = self.local(ends[reached])[..., :2].transpose(1, 0, 2)
        overlap = np.minimum(np.maximum(first, last), high[:2])
        overlap -= np.maximum(np.minimum(first, last), low[:2])
        reached[reached] = (np.minimum(*overlap.T) >= 0) & (np.maximum(*overlap.T) > 3 * gap)
        return np.asarray(reached)

    def _nearby(self, points: Points) -> tuple[list[str], Floats]:
        centre = self.corners.sum(axis=0) / len(self.corners)
        return points.near(centre, math.sqrt(((self.corners - centre) ** 2).sum(axis=1).max()))

    def has_other_nodes(self, points: Points, own: Collection[str]) -> bool:
        """Whether any node but these lies on the region or its edge."""
        is_any_near = not set(self._nearby(points)[0]) <= set(own)
        return is_any_near and not self.nodes(points).keys() <= set(own)

    def nodes(self, points: Points) -> dict[str, Floats]:
        """The nodes on the region or its edge, with their places in the plane."""
        labels, places = self._nearby(points)
        local = self.local(places)
        level = np.flatnonzero(np.abs(local[:, 2]) <= NEAR)
        on_it = shapely.dwithin(self.region, shapely.points(local[level, :2]), NEAR)
        return {labels[index]: local[index, :2] for index in level[on_it]}
