"""Draws a script's model as a frame with one node at each joint, for the survey of the building."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from builders.script_model.constraints import Tie
from builders.script_model.domain import Element
from builders.script_model.joints import find_joints, groups_of
from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import (
    CONTINUOUS,
    NOTHING,
    TOLERANCE,
    Member,
    Node,
    Section,
    Shell,
    Spring,
)

# Shares of the base shear: of a part that only links hold, and of an end line of a plane frame.
_LEANING_PART, _LEANING_LINE = 0.1, 0.01


class Outline(NamedTuple):
    """Lines and panels between joints. They have no stiffness: that is the script's.

    Attributes:
        centres: A node at the centre of each panel zone that has none there.
        followed: For each centre, the number of the real node that it moves with.
        members: One for each element or rigid link between two joints.
        springs: One for each other constraint between two joints, and from each centre.
        shells: One for each element with three or more joints.
        joints: The number of joints.
        joint_size: The largest distance between two nodes of one joint, in m.
    """

    centres: tuple[Node, ...]
    followed: tuple[int, ...]
    members: tuple[Member, ...]
    springs: tuple[Spring, ...]
    shells: tuple[Shell, ...]
    joints: int
    joint_size: float


def _real_node(nodes: Sequence[Node], own: list[int], centre: Floats, leading: set[int]) -> int:
    """The node that represents a joint, and that a damper is attached to."""

    def rank(number: int) -> tuple[float, ...]:
        node = nodes[number]
        offset = np.abs(node.point - centre) / TOLERANCE
        is_level, is_central = offset[2] <= 1, offset.max() <= 1
        return len(node.restraints), is_level, max(node.mass), is_central, number in leading

    return max(own, key=rank)


def draw_outline(
    nodes: Sequence[Node], elements: Sequence[Element], ties: Sequence[Tie]
) -> Outline:
    """The outline of a script's nodes, elements and constraints."""
    places = np.array([node.point for node in nodes])
    by_joint: dict[int, list[int]] = defaultdict(list)
    for number, joint in enumerate(find_joints(places, elements, ties).tolist()):
        by_joint[joint].append(number)
    leading = {tie.leader for tie in ties} | {
        tie.follower for tie in ties if tie.command == "rigidDiaphragm"
    }
    drawn: dict[int, str] = {}  # for each node, the label of the node that its joint is drawn at
    centres, followed, springs, size = [], [], [], 0.0
    for own in by_joint.values():
        low, high = places[own].min(axis=0), places[own].max(axis=0)
        real = _real_node(nodes, own, centre := (low + high) / 2, leading)
        label, size = nodes[real].label, max(size, float(np.linalg.norm(high - low)))
        if np.abs(places[real] - centre).max() > TOLERANCE:
            centres.append(Node(f"{label} centre", *as_vector(centre), generated=True))
            followed.append(real)
            springs.append(Spring(centres[-1].label, centres[-1].label, label, CONTINUOUS))
            label = centres[-1].label
        drawn |= dict.fromkeys(own, label)
    members, shells = [], []
    links = [(f"rigidLink {nodes[t.follower].label}", t) for t in ties if t.command == "rigidLink"]
    lines = [(str(tag), kind, own) for tag, kind, own in elements]
    lines += [(name, "rigidLink", (tie.leader, tie.follower)) for name, tie in links]
    for name, kind, own_nodes in lines:
        ends = tuple(dict.fromkeys(drawn[node] for node in own_nodes))
        if len(ends) == 2:
            members.append(
                Member(name, ends[0], ends[1], Section(kind, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
            )
        elif len(ends) > 2:
            shells.append(Shell(name, ends[: 3 if len(ends) == 6 else 4], 0.0, 0.0, 0.0))
    for tie in ties:
        ends = drawn[tie.leader], drawn[tie.follower]
        if tie.command == "equalDOF" and ends[0] != ends[1]:
            springs.append(Spring(f"equalDOF {nodes[tie.follower].label}", *ends, NOTHING))
    spanned = {end for member in members for end in (member.node_i, member.node_j)}
    joints = len(spanned.union(*(shell.nodes for shell in shells)))
    return Outline(
        tuple(centres), tuple(followed), tuple(members), tuple(springs), tuple(shells), joints, size
    )


def _end_lines(places: Floats, shares: Floats) -> Iterator[float]:
    """The X of each outer column line of a plane frame that takes no shear."""
    lines = sorted(set(places[shares != 0, 0].round(2).tolist()))
    for end in (0, -1):
        while len(lines) > 2 and shares[places[:, 0].round(2) == lines[end]].sum() < _LEANING_LINE:
            yield lines.pop(end)


def leaning_joints(nodes: Sequence[Node], outline: Outline, shears: Floats) -> frozenset[str]:
    """The joints of columns that stand for the gravity frames, and are not in a real bay.

    Args:
        nodes: The frame's nodes, with the outline's centres.
        outline: The outline of those nodes.
        shears: Direction by node: the share of the base shear that each support takes in sway.
    """
    index = {node.label: number for number, node in enumerate(nodes)}
    places = np.array([node.point for node in nodes])
    pairs = [(index[s.node_i], index[s.node_j]) for s in outline.springs if any(s.stiffness)]
    pairs += [(index[s.nodes[0]], index[corner]) for s in outline.shells for corner in s.nodes]
    for member in outline.members:
        i, j = index[member.node_i], index[member.node_j]
        is_level = abs(places[i, 2] - places[j, 2]) <= TOLERANCE
        if not (is_level and "truss" in member.section.label.lower()):
            pairs.append((i, j))
    parts = groups_of(len(nodes), pairs)
    by_part = np.max([np.bincount(parts, shares) for shares in shears], axis=0)
    is_leaning = by_part[parts] < _LEANING_PART * by_part.max()
    if np.ptp(places[:, 1]) <= TOLERANCE:
        is_leaning |= np.isin(places[:, 0].round(2), list(_end_lines(places, shears[0])))
    ends = {number for pair in pairs for number in pair}
    return frozenset(nodes[number].label for number in ends if is_leaning[number])
