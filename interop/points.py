"""The nodes of a mesh, found by place."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np
from scipy.spatial import KDTree

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import TOLERANCE, Node, Vector
from interop import limits

_CELL_SIZE = 37.0  # tolerances; an odd size keeps round coordinates off the cells' edges
_LINES_AT_A_TIME = 500


class Points:
    """The nodes of a mesh.

    New nodes at one place are merged. Given nodes never are, since models rely on coincident
    joints.
    """

    def __init__(self, nodes: Iterable[Node], tolerance: float = TOLERANCE) -> None:
        self.nodes = {node.label: node for node in nodes}
        self.tolerance = tolerance
        self._joinable: list[Node] = []
        self._cells: dict[tuple[int, ...], list[Node]] = {}
        for node in self.nodes.values():
            if not node.is_ground_anchor:
                self.add(node)

    def add(self, node: Node) -> str:
        """Add a node that other objects may be joined to, and return its label."""
        self.nodes[node.label] = node
        self._joinable.append(node)
        self._cells.setdefault(self._cell(node.point), []).append(node)
        return node.label

    def _cell(self, point: Vector) -> tuple[int, ...]:
        size = _CELL_SIZE * self.tolerance
        return (round(point[0] / size), round(point[1] / size), round(point[2] / size))

    def _cells_around(self, point: Vector) -> Iterable[tuple[int, ...]]:
        (x, y, z), reach = point, self.tolerance
        low = self._cell((x - reach, y - reach, z - reach))
        high = self._cell((x + reach, y + reach, z + reach))
        return [low] if low == high else itertools.product(*map(set, zip(low, high, strict=True)))

    def apart(self, point: Iterable[float], named: bool = False) -> str:
        """Add a node that nothing else will be joined to. A `named` node is the user's joint."""
        limits.within_limit("the mesh", "nodes", len(self.nodes), limits.NODES)
        prefix = "N" if named else "~"
        number = len(self.nodes) + 1
        while (label := f"{prefix}{number}") in self.nodes:
            number += 1
        self.nodes[label] = Node(label, *as_vector(point), generated=not named)
        return label

    def find(self, point: Iterable[float]) -> str | None:
        """The label of the nearest node within the tolerance of a point, if there is one."""
        place = as_vector(point)
        found = None
        least = self.tolerance * (1 + 1e-9)
        for cell in self._cells_around(place):
            for node in self._cells.get(cell, ()):
                if (distance := math.dist(node.point, place)) < least:
                    found, least = node.label, distance
        return found

    def at(self, point: Iterable[float], named: bool = False) -> str:
        """The label of the node at a point, which is added if there is none."""
        place = as_vector(point)
        return self.find(place) or self.add(self.nodes[self.apart(place, named)])

    def freeze(self) -> None:
        """Make `near` and `along` see the nodes that there are now."""
        nodes = self._joinable
        places = np.array([node.point for node in nodes]).reshape(-1, 3)
        self._frozen = ([node.label for node in nodes], KDTree(places))

    def near(self, centre: Floats, radius: float) -> tuple[list[str], Floats]:
        """The labels and coordinates of the nodes within `radius`, in m, of `centre`."""
        labels, tree = self._frozen
        found = sorted(tree.query_ball_point(centre, radius + self.tolerance))
        return [labels[index] for index in found], tree.data[found]

    def may_lie_between(self, ends: Floats) -> Flags:
        """For many pairs of points, a quick test of whether `along` could find a node."""
        radii = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2 - 1.001 * self.tolerance
        return np.asarray(self._frozen[1].query(ends.mean(axis=1))[0] <= radii)

    def along(self, start: Floats, end: Floats) -> dict[float, str]:
        """The nodes that lie between two points, by their share of the distance."""
        length = math.dist(start, end)
        labels, places = self.near((start + end) / 2, length / 2 - 2.001 * self.tolerance)
        if not labels or length < 2 * self.tolerance:
            return {}
        shares = (places - start) @ (end - start) / length**2
        aside = np.linalg.norm(places - start - shares[:, None] * (end - start), axis=1)
        found: dict[float, str] = {}
        on_it = np.flatnonzero(aside <= self.tolerance)
        for index in on_it[np.argsort(shares[on_it], kind="stable")]:
            if not found or (shares[index] - next(reversed(found))) * length > self.tolerance:
                found[float(shares[index])] = labels[index]
        return found


def _near_pairs(
    starts: Floats, ends: Floats, chosen: Indices, tolerance: float
) -> Iterator[Indices]:
    """The pairs of a chosen line and any line whose bounding box meets its own.

    They come in batches, each as two rows.
    """
    middles = (starts + ends) / 2
    halves = np.abs(ends - starts) / 2
    lengths = 2 * np.linalg.norm(halves, axis=1)
    tree = KDTree(middles)
    for start in range(0, len(chosen), _LINES_AT_A_TIME):
        lines = chosen[start : start + _LINES_AT_A_TIME]
        near = tree.query_ball_point(middles[lines], (lengths[lines] + lengths.max()) / 2)
        own = np.repeat(lines, [len(neighbours) for neighbours in near])
        others = np.concatenate(list(near))
        for axis in (2, 0, 1):
            gaps = np.abs(middles[own, axis] - middles[others, axis])
            meet = gaps <= halves[own, axis] + halves[others, axis] + tolerance
            own, others = own[meet], others[meet]
        yield np.array([own, others])


def crossings(
    starts: Floats, ends: Floats, chosen: Iterable[int], tolerance: float
) -> list[tuple[int, int, Floats]]:
    """Each chosen line, any other that it crosses away from the ends of both, and the point."""
    spans = ends - starts
    points: list[tuple[int, int, Floats]] = []
    lengths = np.linalg.norm(spans, axis=1)
    for lines, others in _near_pairs(starts, ends, np.fromiter(chosen, np.intp), tolerance):
        normals = np.cross(spans[lines], spans[others])
        squares = (normals**2).sum(axis=1)
        skew = squares > 1e-8 * (lengths[lines] * lengths[others]) ** 2
        squares[~skew] = np.inf
        gaps = starts[others] - starts[lines]
        own = (np.cross(gaps, spans[others]) * normals).sum(axis=1) / squares
        theirs = (np.cross(gaps, spans[lines]) * normals).sum(axis=1) / squares
        meet = skew & (np.abs((gaps * normals).sum(axis=1)) <= tolerance * np.sqrt(squares))
        meet &= np.minimum(own, 1 - own) * lengths[lines] > tolerance
        meet &= np.minimum(theirs, 1 - theirs) * lengths[others] > tolerance
        places = starts[lines[meet]] + own[meet, None] * spans[lines[meet]]
        points += zip(lines[meet].tolist(), others[meet].tolist(), places, strict=True)
    return points
