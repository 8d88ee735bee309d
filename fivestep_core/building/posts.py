"""What stands on a column line in each storey: a column, a wall's edge, an isolator or nothing."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fivestep_core.building.bays import BayFinder
from fivestep_core.frame.model import TOLERANCE, Member, Spring
from fivestep_core.structure.columns import Column, shell_points
from fivestep_core.structure.structure import Structure

# Two nodes on one column line are within this many m in plan, or this share of a small model.
_SAME_LINE, _SAME_LINE_SHARE = 0.01, 0.002
_LEAST_POST_SHARE = 0.75  # of a storey's height: anything shorter is a stub or a hanger


class Post(NamedTuple):
    """What stands on a column line in one storey.

    Attributes:
        column: The post's two ends. They lie beyond the storey if the post has no joint at that
            floor.
        starts: Whether its foot is on the storey's floor, or on the ground within the storey.
        ends: Whether its head is at the storey's level.
    """

    column: Column
    starts: bool = True
    ends: bool = True


ColumnLine = dict[int, Post]  # by storey, from zero


class PostFinder:
    """Finds the posts on the vertical line through a joint."""

    def __init__(self, structure: Structure, bays: BayFinder) -> None:
        self._structure = structure
        frame = structure.frame
        size = np.ptp(frame.places, axis=0).max()
        self.reach = float(np.clip(_SAME_LINE_SHARE * size, TOLERANCE, _SAME_LINE))
        self.reach += frame.script.joint_size if frame.script else 0.0  # any node of a panel zone
        self._plan = KDTree(frame.places[:, :2])
        # By storey and joint, the first column with an end there, and its number.
        self._standing: dict[tuple[int, int], tuple[int, Column]] = {}
        for storey in range(len(structure.storeys)):
            for number, column in enumerate(bays.columns(storey)):
                for end in (column.foot, column.head):
                    self._standing.setdefault((storey, end), (number, column))
        self._lines: dict[tuple[int, ...], ColumnLine] = {}
        self._joined: dict[int, set[int]] = defaultdict(set)
        elements: tuple[Member | Spring, ...] = (*frame.members, *frame.springs)
        pairs = [(frame.index[line.node_i], frame.index[line.node_j]) for line in elements]
        for shell in frame.shells:
            corners = shell_points(structure, shell)
            pairs += zip(corners, [*corners[1:], corners[0]], strict=True)
        # A column that is set off from its joints has none of its own nodes on their line.
        pairs += [(column.foot, column.head) for column in bays.drawn_columns]
        for first, second in pairs:
            self._joined[first].add(second)
            self._joined[second].add(first)

    def line(self, joint: int) -> ColumnLine:
        """The column line through a joint."""
        frame = self._structure.frame
        near = self._plan.query_ball_point(frame.places[joint, :2], self.reach, return_sorted=True)
        framed = [n for n in near if n in self._joined and not frame.nodes[n].is_ground_anchor]
        joints = tuple(sorted(framed, key=lambda point: frame.nodes[point].generated))
        if joints not in self._lines:
            self._lines[joints] = self._search(joints)
        return self._lines[joints]

    def _search(self, joints: tuple[int, ...]) -> ColumnLine:
        frame, storeys = self._structure.frame, self._structure.storeys
        z = {joint: frame.nodes[joint].z for joint in joints}
        pieces = sorted((z[a], z[b]) for a in z for b in self._joined[a] if z.get(b, z[a]) > z[a])

        def at_level(level: float) -> int | None:
            return next((joint for joint in z if abs(z[joint] - level) <= TOLERANCE), None)

        posts = {}
        for storey, (floor, level) in enumerate(zip(storeys.feet, storeys.levels, strict=True)):
            # A column knows its own ends, also on a slope or on a spring.
            if standing := [self._standing[storey, j] for j in z if (storey, j) in self._standing]:
                posts[storey] = Post(min(standing)[1])
            elif _covered(pieces, floor, level) >= _LEAST_POST_SHARE * (level - floor):
                foot, head = at_level(floor), at_level(level)
                low = foot if foot is not None else self._next_end(z, storey, -1)
                high = head if head is not None else self._next_end(z, storey, 1)
                column = Column(frame.nodes[low].label, low, high, False, True)
                posts[storey] = Post(column, foot is not None, head is not None)
        return posts

    def _next_end(self, z: dict[int, float], storey: int, sense: int) -> int:
        """The end, downward or upward, of a post that passes a floor with no joint there."""
        storeys = self._structure.storeys
        passed = (storeys.levels if sense > 0 else storeys.feet)[storey]
        beyond = [joint for joint in z if sense * (z[joint] - passed) > 0]
        if not beyond:
            return max(z, key=lambda joint: sense * z[joint])
        nodes = self._structure.frame.nodes
        return min(beyond, key=lambda joint: (nodes[joint].generated, abs(z[joint] - passed)))


def _covered(pieces: list[tuple[float, float]], low: float, high: float) -> float:
    """The height, in m, that the ordered pieces fill between two levels."""
    length = 0.0
    for start, end in pieces:
        if (top := min(end, high)) > (bottom := max(start, low)):
            length += top - bottom
            low = top
    return length
