"""Joins the objects that lie within a model's merge tolerance, which may be larger than ours.

A rigid arm spans each gap. Moving a joint instead would tilt its column, and so turn its axes.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, combinations, compress
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import as_vector, local_axes
from fivestep_core.frame.model import CONTINUOUS, TOLERANCE, Node, Spring
from interop.csi.objects import Line, ObjectModel, Profile
from interop.csi.outline import sides
from interop.points import Points


def rigid_arm(label: str, points: Points, first: str, second: str) -> Spring:
    """A spring that joins two nodes rigidly, with the moment of its lever arm."""
    start = points.nodes[first].point
    end = points.nodes[second].point
    if math.dist(start, end) < 1e-6:
        return Spring(label, first, second, CONTINUOUS)
    one, two, _ = map(as_vector, local_axes(start, end))
    return Spring(label, first, second, CONTINUOUS, (one, two), (0.5, 0.5))


def _near_joints(model: ObjectModel, joints: list[Node], tree: KDTree) -> Iterator[tuple[str, str]]:
    """The pairs of nearby joints that are not yet joined, and of which at least one can move."""
    if not (model.merges_joints and (pairs := sorted(tree.query_pairs(model.merge_tolerance)))):
        return
    ends = [
        *(line.joints for line in model.lines.values()),
        *(area.joints for area in model.areas.values()),
        *((link.node_i, link.node_j) for link in model.springs),
        *((link.node_i, link.node_j) for link in model.dampers),
    ]
    joined = {frozenset(pair) for own in ends for pair in combinations(own, 2)}
    for first, second in ((joints[i], joints[j]) for i, j in pairs):
        are_supports = first.restraints and second.restraints
        if not are_supports and {first.label, second.label} not in joined:
            yield first.label, second.label


def _edges(model: ObjectModel) -> Iterator[tuple[str, str]]:
    """The lines and the sides of areas that are cut at the joints on them."""
    lines = model.lines.values()
    yield from (line.joints for line in lines if line.at_joints and line.only_at is None)
    for area in model.areas.values():
        if area.shell and area.at_joints:
            yield from sides(area.joints)


def _near_edges(
    model: ObjectModel, joints: list[Node], tree: KDTree, points: Points
) -> Iterator[tuple[str, str]]:
    """For each joint beside an edge: the node that is added on the edge for it, and the joint."""
    reach = model.merge_tolerance
    if not (ends := [joint for edge in _edges(model) for joint in edge]):
        return
    starts, stops = model.corners(ends).reshape(-1, 2, 3).transpose(1, 0, 2)
    lengths = np.linalg.norm(stops - starts, axis=1)
    edges = np.flatnonzero(lengths > 2 * reach)
    around = tree.query_ball_point((starts + stops)[edges] / 2, lengths[edges] / 2)
    # One entry for each pair of an edge and a joint around it.
    edges = np.repeat(edges, [len(own) for own in around])
    near = np.fromiter(chain.from_iterable(around), dtype=np.intp)
    start, length = starts[edges], lengths[edges]
    heading = (stops[edges] - start) / length[:, None]
    along = ((tree.data[near] - start) * heading).sum(axis=1)
    feet = start + along[:, None] * heading
    gaps = np.linalg.norm(tree.data[near] - feet, axis=1)
    misses = (gaps > TOLERANCE) & (gaps <= reach) & (np.minimum(along, length - along) > reach)
    for number, foot in zip(near[misses].tolist(), feet[misses], strict=True):
        yield points.at(foot), joints[number].label


class Meeting(NamedTuple):
    """A line at a junction, with its profile and its own node there."""

    line: Line
    profile: Profile
    node: str


class Junctions:
    """Which lines meet at each joint: by their ends, across a merged gap, or by running through.

    The model's lines, areas and links must have been read. A joint that is merged with a line or
    the side of an area adds a node on it to `points`.
    """

    def __init__(self, model: ObjectModel, points: Points | None = None) -> None:
        self.model = model
        self.points = points or Points(model.joints.values())
        self._pairs: list[tuple[str, str]] = []
        if model.merge_tolerance > 1.001 * TOLERANCE:
            joints = [joint for joint in model.joints.values() if not joint.is_ground_anchor]
            tree = KDTree(model.corners(joint.label for joint in joints))
            self._pairs += _near_joints(model, joints, tree)
            self._pairs += _near_edges(model, joints, tree, self.points)
        self._merged: dict[str, tuple[str, ...]] = {}
        for first, second in self._pairs:
            group = tuple(dict.fromkeys((*self.merged(first), *self.merged(second))))
            self._merged.update(dict.fromkeys(group, group))

    def merged(self, joint: str) -> tuple[str, ...]:
        """The joint, and all nodes that the merge tolerance joins to it."""
        return self._merged.get(joint, (joint,))

    def arms(self) -> list[Spring]:
        """The rigid arms from each joint to any joint, line or area side within the tolerance."""
        text = (
            "Joint {} is rigidly joined to a joint or a member that it misses by less than the "
            f"model's merge tolerance of {1e3 * self.model.merge_tolerance:.3g} mm."
        )
        arms = []
        for node, joint in dict.fromkeys(self._pairs):
            self.model.ledger.add("assumed", text, joint)
            arms.append(rigid_arm(f"{joint}: merged with {node}", self.points, node, joint))
        return arms

    def along(self, line: Line) -> dict[float, str]:
        """The nodes between a line's ends that it is joined to, by their share of its length."""
        model = self.model
        if not line.at_joints:
            return {}
        between = self.points.along(model.point(line.joint_i), model.point(line.joint_j))
        if model.merge_tolerance > TOLERANCE:
            # A line that overshoots its carrier ends there, and keeps its releases.
            ends = {*self.merged(line.joint_i), *self.merged(line.joint_j)}
            between = {
                share: joint
                for share, joint in between.items()
                if (joint in model.joints and joint not in ends)
                or min(share, 1 - share) * model.length(line) > model.merge_tolerance
            }
        if line.only_at is not None:
            between = {share: joint for share, joint in between.items() if joint in line.only_at}
        return between

    @cached_property
    def _at_nodes(self) -> dict[str, list[Meeting]]:
        found = defaultdict(list)
        lines = list(self.model.lines.values())
        for line in lines:
            for joint, profile in line.ends:
                found[joint].append(Meeting(line, profile, joint))
        self.points.freeze()
        ends = self.model.corners(joint for line in lines for joint in line.joints)
        for line in compress(lines, self.points.may_lie_between(ends.reshape(-1, 2, 3))):
            for share, node in self.along(line).items():
                found[node].append(Meeting(line, line.profile_at(share), node))
        return found

    def at(self, joint: str) -> list[Meeting]:
        """The lines that meet at a joint."""
        return [own for node in self.merged(joint) for own in self._at_nodes.get(node, ())]

    def offset(self, joint: str, inward: Floats, other: Meeting, reach: float) -> float:
        """The distance, in m, from a line's end to the face of another line.

        That face is `reach` beyond the other line's node. `inward` points along the first line. A
        merged gap is not part of its clear length.
        """
        if other.node == joint or reach < TOLERANCE:
            return reach
        gap = np.subtract(self.points.nodes[other.node].point, self.points.nodes[joint].point)
        return max(reach + float(gap @ inward), 0.0)
