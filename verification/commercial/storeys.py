"""Measures an ETABS model's storeys as ETABS's own tables do."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Structure

ByStorey = dict[str, dict[str, float]]  # by axis, and then by the storey's name


def _joints_on_levels(structure: Structure) -> Iterator[tuple[str, float, Indices]]:
    frame = structure.frame
    drawn = np.array([not node.generated for node in frame.nodes])
    for name, level in frame.named_levels:
        yield name, level, np.flatnonzero(drawn & (abs(frame.places[:, 2] - level) <= TOLERANCE))


class StoreyDrifts:
    """The storey drifts of an ETABS model.

    `rows` give the drift ratio of each joint on a level over the joint one level below it.
    """

    def __init__(self, structure: Structure) -> None:
        plan = structure.frame.places[:, :2]
        levels = list(_joints_on_levels(structure))
        self._owners: list[tuple[str, str]] = []
        freedoms: list[int] = []
        weights: list[float] = []
        for (_, foot, below), (name, head, above) in pairwise(levels):
            if not (len(below) and len(above) and head > foot):
                continue
            gaps, nearest = map(np.asarray, KDTree(plan[below]).query(plan[above]))
            stacked = gaps <= TOLERANCE
            for upper, lower in zip(above[stacked], below[nearest[stacked]], strict=True):
                for dof, axis in enumerate("xy"):
                    self._owners.append((axis, name))
                    freedoms += [6 * upper + dof, 6 * lower + dof]
                    weights += [1 / (head - foot), -1 / (head - foot)]
        places = (np.arange(len(freedoms)) // 2, np.array(freedoms, dtype=np.intp))
        self.rows = sparse.csr_array((weights, places), (len(self._owners), structure.masses.size))

    def _by_storey(self, ratios: Floats, choose: Callable[[list[float]], float]) -> ByStorey:
        groups: dict[str, dict[str, list[float]]] = {}
        for (axis, name), ratio in zip(self._owners, ratios.tolist(), strict=True):
            groups.setdefault(axis, {}).setdefault(name, []).append(ratio)
        return {axis: {name: choose(own[name]) for name in own} for axis, own in groups.items()}

    def largest(self, ratios: Floats) -> ByStorey:
        """The largest absolute drift ratio in each storey, from one value for each of `rows`."""
        return self._by_storey(np.abs(ratios), max)

    def average(self, ratios: Floats) -> ByStorey:
        """The size of the mean of each storey's two extremes, which ETABS calls its average."""
        return self._by_storey(ratios, lambda own: abs(max(own) + min(own)) / 2)


def storey_shear_rows(structure: Structure) -> sparse.csr_array:
    """For each named storey, along X and then Y: a row that adds the forces above its bottom."""
    feet = np.array([level for _, level in structure.frame.named_levels][:-1])
    above = structure.points[:, 2] > feet[:, None] + TOLERANCE
    return sparse.csr_array(sparse.kron(sparse.csr_array(above.astype(float)), np.eye(2, 6)))


def storey_shears(structure: Structure, values: Floats) -> ByStorey:
    """The absolute storey shears, from one value for each of the `storey_shear_rows`."""
    names = [name for name, _ in structure.frame.named_levels[1:]]
    by_axis = zip("xy", np.abs(values).reshape(-1, 2).T.tolist(), strict=True)
    return {axis: dict(zip(names, own, strict=True)) for axis, own in by_axis}


def largest_displacements(structure: Structure, displacements: Floats) -> ByStorey:
    """The largest absolute displacement of any joint on each level, in m."""
    found: ByStorey = {}
    for name, _, joints in _joints_on_levels(structure):
        for dof, axis in enumerate("xy" if len(joints) else ""):
            found.setdefault(axis, {})[name] = float(np.abs(displacements[joints, dof]).max())
    return found
