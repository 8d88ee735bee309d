"""Finds the parts of a building that stand apart above some level."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import Direction
from fivestep_core.frame.model import TOLERANCE, Member, Spring
from fivestep_core.structure.columns import shell_points
from fivestep_core.structure.structure import Structure

_LEAST_MASS_SHARE = 0.05  # of all that stands above the level; a lighter part is an appendage
_LEAST_PERIOD_RATIO = 1.1


class Towers(NamedTuple):
    """Parts that sway apart above `level`, in m. `nodes` has the label of a top node of each."""

    level: float
    nodes: tuple[str, ...]


def joined_points(structure: Structure) -> Indices:
    """Pairs of points that something with stiffness joins. Dampers have none."""
    frame, index = structure.frame, structure.index
    lines: Iterable[Member | Spring] = (*frame.members, *frame.springs)
    pairs = [(index[line.node_i], index[line.node_j]) for line in lines]
    for shell in frame.shells:
        corners = shell_points(structure, shell)
        pairs += zip(corners, [*corners[1:], corners[0]], strict=True)
    pairs += [(floor.centre, node) for floor in structure.diaphragms for node in floor.nodes]
    return np.array(pairs, dtype=np.intp).reshape(-1, 2)


def parts_above(structure: Structure, joins: Indices, level: float) -> Indices:
    """A part number for each point.

    Points that are joined above `level`, in m, have the same number.
    """
    size = len(structure.points)
    first, second = joins[(structure.points[joins, 2] > level + TOLERANCE).all(axis=1)].T
    graph = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def _sway_apart(structure: Structure, parts: list[Indices], sway: Floats) -> bool:
    """Whether the parts have different periods.

    By Rayleigh's quotient, the square of a period is in proportion to sum m u^2 / sum m u.
    """
    masses = structure.masses[:, :2].max(axis=1)
    moves = np.linalg.norm(sway.reshape(-1, 6)[:, :2], axis=1)
    squares = [masses[p] @ moves[p] ** 2 / max(masses[p] @ moves[p], 1e-300) for p in parts]
    return bool(max(squares) > _LEAST_PERIOD_RATIO**2 * min(squares))


def find_towers(structure: Structure, sways: Mapping[Direction, Floats]) -> Towers | None:
    """The lowest level above which two heavy parts have periods of their own, if there is one.

    Args:
        structure: The building, with its counted storeys known.
        sways: The building's displacements under a steady ground acceleration along each direction.
    """
    storeys = structure.storeys
    z = structure.points[:, 2]
    joins = joined_points(structure)
    for level in storeys.feet[storeys.counted].tolist():
        numbers = parts_above(structure, joins, level)
        masses = np.where(z > level + TOLERANCE, structure.masses[:, :2].max(axis=1), 0.0)
        heavy = np.bincount(numbers, masses) >= _LEAST_MASS_SHARE * masses.sum()
        parts = [np.flatnonzero(numbers == number) for number in np.flatnonzero(heavy)]
        if len(parts) > 1 and any(_sway_apart(structure, parts, sway) for sway in sways.values()):
            nodes = structure.frame.nodes
            tops = (max(part[part < len(nodes)], key=lambda point: z[point]) for part in parts)
            return Towers(level, tuple(nodes[top].label for top in tops))
    return None
