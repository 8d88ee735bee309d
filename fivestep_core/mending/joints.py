"""What meets at each node of a frame, and which members pass near it."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE, Damper, Frame, Member, Node, Spring

Line = Member | Damper | Spring
# Lines whose directions differ by less than this sine are taken as parallel.
_PARALLEL_SINE = 0.05
UP = np.array([0.0, 0.0, 1.0])


class Approach(NamedTuple):
    """A node near a member that does not end at it."""

    node: Node
    member: Member
    share: float  # of the member's length, from its end i to the nearest point
    gap: float  # m


def are_parallel(first: Floats, second: Floats) -> bool:
    """Whether two unit vectors lie along one line, in either sense."""
    return bool(1 - (first @ second) ** 2 < _PARALLEL_SINE**2)


def is_level(direction: Floats) -> bool:
    """Whether a unit vector is horizontal, or slopes no more than a roof does."""
    return bool(abs(direction[2]) < _PARALLEL_SINE)


def far_end(line: Line, label: str) -> str:
    """The label of a line's other node."""
    return line.node_j if line.node_i == label else line.node_i


class Joints:
    """The members, and the ties (dampers and springs), that end at each node, by its label."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.places = frame.places
        self.members: dict[str, list[Member]] = defaultdict(list)
        self.ties: dict[str, list[Damper | Spring]] = defaultdict(list)
        for member in frame.members:
            for end in (member.node_i, member.node_j):
                self.members[end].append(member)
        ties: tuple[Damper | Spring, ...] = (*frame.dampers, *frame.springs)
        for tie in ties:
            for end in (tie.node_i, tie.node_j):
                self.ties[end].append(tie)
        self.in_shells = {label for shell in frame.shells for label in shell.nodes}

    def direction(self, line: Line, label: str) -> Floats:
        """The unit vector along a line, away from one of its nodes; zero if it has no length."""
        start = self.frame.node[label].point
        end = self.frame.node[far_end(line, label)].point
        length = math.dist(start, end)
        return np.subtract(end, start) / length if length > TOLERANCE else np.zeros(3)

    def is_free_end(self, node: Node) -> bool:
        """Whether one member ends at a node, and nothing else holds it but perhaps a floor."""
        label = node.label
        is_held = node.restraints or self.ties[label] or label in self.in_shells
        return len(self.members[label]) == 1 and not is_held

    def approaches(self, reach: Floats) -> Iterator[Approach]:
        """Each node and member that are no further apart than the node's `reach`, in m."""
        from scipy.spatial import KDTree

        frame = self.frame
        if not frame.members:
            return
        index = frame.index
        ends = np.array([(index[m.node_i], index[m.node_j]) for m in frame.members])
        starts = self.places[ends[:, 0]]
        spans = self.places[ends[:, 1]] - starts
        lengths = np.linalg.norm(spans, axis=1)
        found = KDTree(self.places).query_ball_point(starts + spans / 2, lengths / 2 + reach.max())
        members = np.repeat(np.arange(len(ends)), [len(near) for near in found])
        nodes = np.fromiter(itertools.chain.from_iterable(found), dtype=np.intp)
        offsets = self.places[nodes] - starts[members]
        squares = np.maximum(lengths[members], TOLERANCE) ** 2
        shares = np.clip((offsets * spans[members]).sum(axis=1) / squares, 0.0, 1.0)
        gaps = np.linalg.norm(offsets - shares[:, None] * spans[members], axis=1)
        is_own_end = (ends[members] == nodes[:, None]).any(axis=1)
        for at in np.flatnonzero((gaps <= reach[nodes]) & ~is_own_end):
            node = frame.nodes[nodes[at]]
            member = frame.members[members[at]]
            yield Approach(node, member, float(shares[at]), float(gaps[at]))
