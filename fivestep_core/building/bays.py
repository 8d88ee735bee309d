"""The bays of each storey: the gaps between two columns that a diagonal could cross."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fivestep_core.arrays import Floats
from fivestep_core.building.towers import joined_points, parts_above
from fivestep_core.frame.model import CONTINUOUS, TOLERANCE
from fivestep_core.structure.columns import Column, is_beam, is_wall, shell_points
from fivestep_core.structure.structure import Structure

_OFF_LEVEL_SHARE = 0.25  # of a storey's height: a column that ends this near a level reaches it
_STRAIGHT = math.cos(math.radians(5))
_NEIGHBOURS_SEARCHED = 24
_IN_PLANE_SHARE = 0.05  # of a bay's width: a wall or brace this near its plane fills it


class Posts(Enum):
    """The kinds of post that may stand on either side of a bay, best first."""

    COLUMNS = auto()
    WALL_EDGES_TOO = auto()
    TALL_COLUMNS_TOO = auto()  # that pass the storey's floor, as between split levels


class Bay(NamedTuple):
    """Two columns of one storey, each from floor to floor, and whether a wall or brace is there."""

    first: Column
    second: Column
    is_filled: bool


def drawn_joints(structure: Structure) -> list[int]:
    """The user's own joint for each point.

    That is the point itself, unless a reader offset it on a rigid arm.
    """
    joints = list(range(len(structure.points)))
    nodes = structure.frame.nodes
    for spring in structure.frame.springs:
        if spring.stiffness == CONTINUOUS:
            first = structure.index[spring.node_i]
            second = structure.index[spring.node_j]
            for tip, joint in ((first, second), (second, first)):
                if nodes[tip].generated and not nodes[joint].generated:
                    joints[tip] = joint
    return joints


def _neighbours(plan: Floats) -> Iterator[tuple[int, int]]:
    """Pairs of points with no third that is nearer to both than they are to each other."""
    count = min(_NEIGHBOURS_SEARCHED, len(plan))
    distances, nearest = (np.asarray(found) for found in KDTree(plan).query(plan, count))
    for point, (reach, others) in enumerate(zip(distances, nearest, strict=True)):
        between = np.linalg.norm(plan[others, None] - plan[others], axis=2)
        blocked = (np.maximum(reach, between) < reach[:, None] - TOLERANCE).any(axis=1)
        yield from ((point, int(other)) for other in others[~blocked] if other != point)


class BayFinder:
    """Finds bays whose corners are all joints of the user's own model."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._joins = joined_points(structure)
        joints = drawn_joints(structure)
        points = structure.points
        index = structure.index
        self.drawn_columns = [
            column._replace(foot=joints[column.foot], head=joints[column.head])
            for column in structure.columns
        ]
        self._below = {column.head: column for column in reversed(self.drawn_columns)}
        self._found: dict[tuple[int, Posts], list[Bay]] = {}
        self._beams: dict[int, list[int]] = defaultdict(list)
        fillings = []
        for member in structure.frame.members:
            first = joints[index[member.node_i]]
            second = joints[index[member.node_j]]
            span = points[second] - points[first]
            if is_beam(span):
                self._beams[first].append(second)
                self._beams[second].append(first)
            if abs(span[2]) > TOLERANCE and np.hypot(span[0], span[1]) > TOLERANCE:
                fillings.append((points[first] + points[second]) / 2)
        for shell in structure.frame.shells:
            corners = points[shell_points(structure, shell)]
            if is_wall(corners):
                fillings.append(corners.mean(axis=0))
        self._fillings = np.array(fillings).reshape(-1, 3)

    def columns(self, storey: int, tall_too: bool = False) -> list[Column]:
        """The columns that rise to a storey's level, from its floor or from ground within it.

        With `tall_too` they may start lower down, but not below the seismic base.
        """
        storeys = self._structure.storeys
        z = self._structure.points[:, 2]
        floor = storeys.feet[storey]
        level = storeys.levels[storey]
        slack = _OFF_LEVEL_SHARE * (level - floor)
        lowest = (min(storeys.seismic_base, floor) if tall_too else floor) - slack
        nodes, found = self._structure.frame.nodes, []
        for column in self.drawn_columns:
            if abs(z[column.head] - level) <= slack:
                foot = column.foot
                while z[foot] > floor + slack and foot in self._below:
                    foot = self._below[foot].foot
                is_drawn = not (nodes[foot].generated or nodes[column.head].generated)
                if is_drawn and lowest <= z[foot] <= level - slack:
                    found.append(column._replace(foot=foot))
        return found

    def _along_beams(self, heads: dict[int, int]) -> Iterator[tuple[int, int]]:
        """Pairs of columns with a straight run of beams between their heads."""
        plan = self._structure.points[:, :2]

        def is_onward(start: int, here: int, there: int) -> bool:
            run = plan[here] - plan[start]
            step = plan[there] - plan[here]
            return bool(run @ step > _STRAIGHT * np.linalg.norm(run) * np.linalg.norm(step))

        for start, number in heads.items():
            for first_step in self._beams[start]:
                here: int | None = first_step
                while here is not None and here not in heads:
                    here = next((n for n in self._beams[here] if is_onward(start, here, n)), None)
                if here is not None:
                    yield number, heads[here]

    def are_apart(self, first: Column, second: Column) -> bool:
        """Whether the heads of two posts are at different places in plan."""
        return math.dist(*self._structure.points[[first.head, second.head], :2]) > TOLERANCE

    def is_filled(self, storey: int, first: Column, second: Column) -> bool:
        """Whether a wall or a brace stands between two posts of a storey."""
        points, z = self._structure.points, self._fillings[:, 2]
        floor = min(points[first.foot, 2], points[second.foot, 2])
        fillings = self._fillings[(z > floor) & (z < self._structure.storeys.levels[storey])]
        return self._is_filled(first, second, fillings)

    def _is_filled(self, first: Column, second: Column, fillings: Floats) -> bool:
        start, end = self._structure.points[[first.head, second.head], :2]
        span, offsets = end - start, fillings[:, :2] - start
        along = offsets @ span / (span @ span)
        aside = offsets @ [-span[1], span[0]] / (span @ span)
        return bool(((np.abs(along - 0.5) < 0.4) & (np.abs(aside) <= _IN_PLANE_SHARE)).any())

    def bays(self, storey: int, posts: Posts) -> list[Bay]:
        """The bays between neighbouring posts that end at a storey's level."""
        if (storey, posts) not in self._found:
            self._found[storey, posts] = self._search(storey, posts)
        return self._found[storey, posts]

    def best_bays(self, storey: int) -> list[Bay]:
        """A storey's bays, between the best kind of posts that gives any bay."""
        return next(filter(None, (self.bays(storey, posts) for posts in Posts)), [])

    def _search(self, storey: int, posts: Posts) -> list[Bay]:
        structure, storeys = self._structure, self._structure.storeys
        columns = self.columns(storey, tall_too=posts is Posts.TALL_COLUMNS_TOO)
        if posts is Posts.COLUMNS:
            columns = [column for column in columns if not column.is_wall]
        if (script := structure.frame.script) is not None:
            nodes = structure.frame.nodes
            columns = [c for c in columns if nodes[c.head].label not in script.leaning]
        if len(columns) < 2:
            return []
        heads = [column.head for column in columns]
        plan = structure.points[heads, :2]
        parts = parts_above(structure, self._joins, float(storeys.feet[storey]))[heads]
        pairs = [*self._along_beams({head: n for n, head in enumerate(heads)}), *_neighbours(plan)]
        z = self._fillings[:, 2]
        floor = structure.points[[c.foot for c in columns], 2].min()
        fillings = self._fillings[(z > floor) & (z < storeys.levels[storey])]
        return [
            Bay(columns[i], columns[j], self._is_filled(columns[i], columns[j], fillings))
            for i, j in sorted({(min(pair), max(pair)) for pair in pairs})
            if parts[i] == parts[j] and math.dist(plan[i], plan[j]) > TOLERANCE
        ]
