"""Cuts drawn areas into triangles and quadrilaterals."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely.geometry.base import BaseGeometry

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE
from interop import limits
from interop.csi.ledger import Ledger
from interop.csi.objects import Area
from interop.csi.outline import NEAR, Outline, is_convex
from interop.points import Points

Cell = tuple[str, ...]


def _narrowest(outline: Outline) -> float:
    """The least spacing of the mesh's grid lines, in m.

    A node nearer than this to a grid line gets triangles, and no grid line of its own.
    """
    return outline.small_length(0.05, most=0.05)


def _grid_lines(
    fixed: Iterable[float], wished: Iterable[float], longest: float, narrowest: float
) -> list[float]:
    kept = list(fixed)
    for value in sorted(wished):
        if min(abs(value - other) for other in kept) > narrowest:
            kept.append(value)
    lines = [min(kept)]
    for low, high in pairwise(sorted(kept)):
        parts = math.ceil((high - low) / longest - 1e-4) if longest else 1
        limits.within_limit("the mesh of an area", "divisions", parts, 500)
        lines += np.linspace(low, high, max(parts, 1) + 1)[1:].tolist()
    return lines


def _mapped_cells(area: Area, outline: Outline, points: Points) -> Iterator[Cell]:
    """The cells of a quadrilateral area, divided between its opposite sides."""
    a, b, c, d = outline.corners
    shares = []
    for side, edges in enumerate((((a, b), (d, c)), ((a, d), (b, c)))):
        length = max(math.dist(*edge) for edge in edges)
        even = np.linspace(0, length, area.divisions[side] + 1).tolist()
        met = [length * s for edge in edges for s in points.along(*edge)] if area.at_joints else []
        lines = _grid_lines(even, met, area.longest_sides[side], _narrowest(outline))
        shares.append(np.array(lines) / length)
    u = shares[0][:, None, None]
    v = shares[1][None, :, None]
    places = (1 - v) * (a + u * (b - a)) + v * (d + u * (c - d))
    grid = [[points.at(place) for place in row] for row in places.tolist()]
    grid[0][0], grid[-1][0], grid[-1][-1], grid[0][-1] = area.joints
    for i, j in product(range(len(grid) - 1), range(len(grid[0]) - 1)):
        yield grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]


def _is_sliver(figure: BaseGeometry) -> bool:
    return bool(figure.area <= NEAR * figure.length / 2)


def _cut_cells(area: Area, outline: Outline, cuts: Floats, points: Points) -> Iterator[Cell]:
    """The cells of any area, cut along `cuts` and by a grid through its corners and nodes."""
    region = outline.region
    is_fine = any(area.longest_sides)
    marks = list(shapely.get_coordinates(region)) if is_fine or not area.at_lines else []
    if is_fine and area.at_joints:
        marks += outline.nodes(points).values()
    low, high = np.reshape(region.bounds, (2, 2))
    columns, rows = (
        _grid_lines(
            (low[n], high[n]),
            (mark[n] for mark in marks),
            area.longest_sides[n] or (high[n] - low[n]) / area.divisions[n],
            _narrowest(outline),
        )[1:-1]
        for n in (0, 1)
    )
    limits.within_limit("the mesh of an area", "cells", len(columns) * len(rows), limits.NODES)
    lines = [
        *(((x, low[1] - 1), (x, high[1] + 1)) for x in columns),
        *(((low[0] - 1, y), (high[0] + 1, y)) for y in rows),
        *cuts,
    ]
    edges = shapely.union_all([region.boundary, *map(shapely.LineString, lines)], grid_size=1e-5)
    for whole in shapely.get_parts(shapely.polygonize([edges])):
        face = whole.simplify(TOLERANCE / 2)
        if _is_sliver(face) or not region.contains(face.representative_point()):
            continue
        corners = outline.spatial(shapely.get_coordinates(face)[:-1])
        fits = len(corners) <= 4 and is_convex(corners)
        for part in [face] if fits else shapely.constrained_delaunay_triangles(face).geoms:
            ring = outline.spatial(shapely.get_coordinates(shapely.orient_polygons(part))[:-1])
            if not _is_sliver(part) and len(cell := dict.fromkeys(map(points.at, ring))) > 2:
                yield tuple(cell)


def mesh_area(area: Area, outline: Outline, lines: Floats, points: Points) -> list[Cell]:
    """Cut an area into cells.

    `lines` are the beams and wall edges at which the area may be cut, each as two ends.
    """
    corners, cuts = outline.corners, np.empty((0, 2, 2))
    if outline.is_empty:
        return []
    if area.at_lines:
        cuts = outline.local(lines[outline.reached_by(lines)])[..., :2]
        inner = outline.region.buffer(-_narrowest(outline))
        cuts = cuts[shapely.intersects(inner, shapely.linestrings(cuts))]
    if not (len(cuts) or outline.has_openings):
        is_whole = area.divisions == (1, 1) and not any(area.longest_sides)
        if len(corners) == 3 and is_whole:
            return [tuple(area.joints)]
        if len(corners) == 4 and is_convex(corners):
            if is_whole and not (area.at_joints and outline.has_other_nodes(points, area.joints)):
                return [tuple(area.joints)]
            return list(_mapped_cells(area, outline, points))
    return list(_cut_cells(area, outline, cuts, points))


def joined_to_nodes(cells: list[Cell], outline: Outline, points: Points) -> list[Cell]:
    """The cells, with triangles in place of each cell that has further nodes on or within it."""
    if not cells or (len(cells) == 1 and not outline.has_other_nodes(points, cells[0])):
        return cells
    nodes = outline.nodes(points)
    labels = list(nodes)
    tree = shapely.STRtree(np.asarray(shapely.points(np.reshape([*nodes.values()], (-1, 2)))))
    # A triangle repeats a corner, so that all the cells fit one array.
    numbers = {label: number for number, label in enumerate(labels)}
    rings = np.array(
        [[numbers.setdefault(n, len(numbers)) for n in (*cell, cell[-1])[:4]] for cell in cells]
    )
    flat = outline.local(np.array([points.nodes[label].point for label in numbers]))[rings, :2]
    boxes = shapely.box(*(flat.min(axis=1) - TOLERANCE).T, *(flat.max(axis=1) + TOLERANCE).T)
    pairs = tree.query(boxes)
    pairs = pairs[:, (rings[pairs[0]] != pairs[1, :, None]).all(axis=1)]
    touch = shapely.dwithin(shapely.polygons(flat[pairs[0]]), tree.geometries[pairs[1]], TOLERANCE)
    met = defaultdict(list)
    for number, node in pairs[:, touch].T.tolist():
        met[number].append(labels[node])
    joined = []
    for number, cell in enumerate(cells):
        if number not in met:
            joined.append(cell)
            continue
        corners = flat[number, : len(cell)]
        extra = [
            label
            for label in sorted(met[number])
            if np.linalg.norm(corners - nodes[label], axis=1).min() > NEAR
        ]
        if not extra:
            joined.append(cell)
            continue
        names = [*cell, *extra]
        places = np.vstack([corners, *(nodes[label] for label in extra)])
        joined += [
            tuple(names[n] for n in triangle)
            for triangle in Delaunay(places).simplices
            if not _is_sliver(shapely.Polygon(places[triangle]))
        ]
    return joined


def turned_to_axes(
    cells: list[Cell], area: Area, outline: Outline, points: Points, ledger: Ledger
) -> list[Cell]:
    """The cells, each starting with the side that is nearest to the area's local axis 1.

    The cells of an isotropic area stay as they are.
    """
    shell = area.shell
    if shell is None or (
        shell.membrane[0] == shell.membrane[1] and shell.bending[0] == shell.bending[1]
    ):
        return cells
    turned = []
    for cell in cells:
        places = np.array([points.nodes[label].point for label in cell])
        sides = np.roll(places, -1, axis=0) - places
        cosines = np.abs(sides @ outline.axes[0]) / np.linalg.norm(sides, axis=1)
        first = int(cosines.argmax())
        if cosines[first] < math.cos(math.radians(10)):
            text = (
                "The modifiers of area {} act along the sides of its elements, which are more "
                "than 10° from the area's local axes."
            )
            ledger.add("warning", text, area.label)
        turned.append(cell[first:] + cell[:first])
    return turned
