"""Finds a script's real joints among its hinge and panel-zone nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from builders.script_model.constraints import Tie
from builders.script_model.domain import Element
from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.model import TOLERANCE

_LARGEST_PANEL = 1.5  # m: no beam or column is deeper
_MOST_PANEL_PIECES = 8


def groups_of(size: int, pairs: Iterable[tuple[int, int]]) -> Indices:
    """A group number for each of `size` nodes. Nodes that these pairs connect share a number."""
    first, second = np.array([*pairs, (0, 0)]).T
    links = sparse.csr_array((np.ones(len(first)), (first, second)), (size, size))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)


def _loop(corner: int, neighbours: dict[int, set[int]]) -> list[int]:
    """The shortest closed run of pieces through a corner; nothing if no short run closes."""
    start, end = neighbours[corner]
    paths = [[corner, start]]
    for path in paths:
        if path[-1] == end:
            return path
        if len(path) < _MOST_PANEL_PIECES:
            paths += ([*path, onward] for onward in neighbours[path[-1]].difference(path))
    return []


def _is_square(places: Floats, node: int, others: set[int]) -> bool:
    """Whether just two pieces meet at a node, at a right angle."""
    if len(others) != 2:
        return False
    first, second = places[list(others)] - places[node]
    return bool(abs(first @ second) < 0.1 * np.linalg.norm(first) * np.linalg.norm(second))


def _panel_zones(
    places: Floats, points: Indices, elements: Sequence[Element]
) -> Iterator[tuple[int, int]]:
    """Pairs of nodes on one small closed frame of short elements, or on one joint element."""
    a_node = dict(zip(points.tolist(), range(len(points)), strict=True))
    neighbours: dict[int, set[int]] = defaultdict(set)
    for _, kind, nodes in elements:
        ends = {a_node[points[node]] for node in nodes}
        is_small = np.ptp(places[list(nodes)], axis=0).max() <= _LARGEST_PANEL
        if "joint" in kind.lower():
            yield from ((nodes[0], node) for node in nodes)
        elif is_small and len(nodes) == len(ends) == 2:
            for end in ends:
                neighbours[end] |= ends - {end}
    corners = {node for node, others in neighbours.items() if _is_square(places, node, others)}
    for corner in corners:
        loop = _loop(corner, neighbours)
        if len(corners.intersection(loop)) == 4 and np.ptp(places[loop], 0).max() <= _LARGEST_PANEL:
            yield from ((corner, node) for node in loop)


def find_joints(places: Floats, elements: Sequence[Element], ties: Sequence[Tie]) -> Indices:
    """For each node, a number that it shares with the other nodes of its joint.

    Args:
        places: The coordinates of the nodes, in m.
        elements: All the model's elements.
        ties: The model's constraints.
    """
    pairs = [(nodes[0], node) for _, _, nodes in elements for node in nodes[1:]]
    pairs += [(tie.leader, tie.follower) for tie in ties]
    together = [(i, j) for i, j in pairs if np.abs(places[i] - places[j]).max() <= TOLERANCE]
    points = groups_of(len(places), together)
    return groups_of(len(places), [*together, *_panel_zones(places, points, elements)])
