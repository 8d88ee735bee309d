"""Shares an area's load between its own nodes, or the members in its plane."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fivestep_core.arrays import Floats
from interop.csi.area_mesh import Cell
from interop.csi.line_mesh import Piece
from interop.csi.objects import ObjectModel
from interop.csi.outline import Outline
from interop.points import Points

_SAMPLES = 128  # across the area, each way
_STRETCHES = 3  # of a member


def _corner_areas(corners: Floats) -> Floats:
    """The tributary area of each corner, in m2, for cells with the same number of corners.

    It follows from the corner's shape function.
    """
    offsets = corners - corners[:, :1]
    sizes = np.linalg.norm(np.cross(offsets, np.roll(offsets, -1, axis=1)).sum(axis=1), axis=1) / 2
    before = np.roll(corners, 1, axis=1) - corners
    after = np.roll(corners, -1, axis=1) - corners
    weights = sizes[:, None] + np.linalg.norm(np.cross(before, after), axis=2) / 2
    return np.asarray(sizes[:, None] * weights / weights.sum(axis=1, keepdims=True))


class MeshedObjects(Protocol):
    """A model's drawn objects, with the cells and pieces that they are cut into."""

    model: ObjectModel
    points: Points
    outlines: dict[str, Outline]
    cells: dict[str, list[Cell]]
    pieces: dict[str, list[Piece]]

    def corners(self, cell: Cell | list[str]) -> Floats:
        """The coordinates of a cell's nodes, in m, one row each."""


def corner_areas(corners: Floats) -> Floats:
    """The tributary area of each corner of one triangle or quadrilateral, in m2."""
    return np.asarray(_corner_areas(corners[None])[0])


def node_areas(mesh: MeshedObjects) -> dict[str, dict[str, float]]:
    """For each drawn area, the tributary area of each of its nodes, in m2."""
    by_count = defaultdict(list)
    for label, area in mesh.model.areas.items():
        for cell in mesh.cells.get(label, [tuple(area.joints)]):
            by_count[len(cell)].append((label, cell))
    found: dict[str, dict[str, float]] = {label: {} for label in mesh.model.areas}
    for count, cells in by_count.items():
        corners = mesh.corners([node for _, cell in cells for node in cell]).reshape(-1, count, 3)
        for (label, cell), sizes in zip(cells, _corner_areas(corners).tolist(), strict=True):
            shares = found[label]
            for node, size in zip(cell, sizes, strict=True):
                shares[node] = shares.get(node, 0.0) + size
    for label, outline in mesh.outlines.items():
        if outline.has_openings and label not in mesh.cells:
            left = outline.region.area / sum(found[label].values())
            found[label] = {node: left * size for node, size in found[label].items()}
    return found


def _two_point_loads(shares: Floats, sizes: Floats) -> Iterator[tuple[float, float]]:
    """For each stretch of a member, two equal loads with the centroid and spread of its own."""
    stretches = np.minimum((shares * _STRETCHES).astype(int), _STRETCHES - 1)
    moments = (np.bincount(stretches, sizes * shares**power).tolist() for power in (0, 1, 2))
    for total, first, second in zip(*moments, strict=True):
        if total:
            centre = first / total
            spread = math.sqrt(max(second / total - centre**2, 0.0))
            spread = min(spread, max(centre, 0.0), max(1 - centre, 0.0))
            yield from ((centre - spread, total / 2), (centre + spread, total / 2))


@lru_cache(maxsize=1024)
def _shared_out(
    region: BaseGeometry, members: bytes, spanning: int
) -> tuple[tuple[int, float, float], ...]:
    """The `tributary_areas` of a region scaled to unit size. Most floors repeat a few panels."""
    low, high = np.reshape(region.bounds, (2, 2))
    grid = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    places = low + (high - low) * np.dstack(np.meshgrid(grid, grid)).reshape(-1, 2)
    places = places[shapely.contains_xy(region, places[:, 0], places[:, 1])]
    if not len(places):
        return ()
    ends = np.frombuffer(members).reshape(-1, 2, 2)
    spans = ends[:, 1] - ends[:, 0]
    dx, dy = places.T[:, None] - ends[:, 0].T[..., None]
    span_x, span_y = spans.T[..., None]
    shares = np.clip((dx * span_x + dy * span_y) / (span_x**2 + span_y**2), 0, 1)
    distances = np.hypot(dx - shares * span_x, dy - shares * span_y)
    if spanning == 1:
        across = dy / np.where(np.abs(span_y) > 1e-7, span_y, np.nan)
        met = (across >= 0) & (across <= 1)
        reach = np.where(met, np.abs(dx - across * span_x), np.inf)
        shares = np.where(met, across, shares)
        distances = np.where(met.any(axis=0), reach, distances)
    nearest = distances <= distances.min(axis=0) + 1e-7
    sizes = 1 / (nearest.sum(axis=0) * len(places))
    return tuple(
        (member, share, size)
        for member, (own, along) in enumerate(zip(nearest, shares, strict=True))
        for share, size in _two_point_loads(along[own], sizes[own])
    )


def tributary_areas(
    outline: Outline, members: Floats, spanning: int
) -> list[tuple[int, float, float]]:
    """The tributary areas of members, each as (member, fraction of its length, area).

    `members` holds the two end points of each member. Each point of the area goes to the nearest
    member: in any direction if it spans two ways, and along its axis 1 if it spans one way.
    """
    near = np.flatnonzero(outline.reached_by(members, outline.small_length(0.02, most=0.02)))
    if not near.size:
        return []
    low, high = np.reshape(outline.region.bounds, (2, 2))

    def scaled(places: Floats) -> Floats:
        return np.asarray(((places - low) / (high - low).max()).round(9) + 0.0)

    region = shapely.transform(outline.region, scaled)
    ends = scaled(outline.local(members[near])[..., :2])
    return [
        (int(near[member]), share, size * outline.region.area)
        for member, share, size in _shared_out(region, ends.tobytes(), spanning)
    ]
