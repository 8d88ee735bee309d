"""Finds the nodes that lie just off their floor, and moves those that must belong on it."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from fivestep_core.errors import likewise
from fivestep_core.frame.model import TOLERANCE, Floor, Frame, Node
from fivestep_core.ledger import Note
from fivestep_core.mending.joints import UP, Joints, are_parallel, far_end, is_level

# Of the storey height: 90 mm in a storey of 3 m. A step in a floor is higher.
_NEAR_SHARE = 0.03


def _storey_height(frame: Frame) -> float:
    if frame.floors:
        levels = np.unique([min(node.z for node in frame.nodes), *(f.z for f in frame.floors)])
        rises = np.diff(levels)
    else:
        rises = np.abs([frame.node[m.node_i].z - frame.node[m.node_j].z for m in frame.members])
    return float(rises @ rises / rises.sum()) if rises.any() else 0.0


def _belongs_on_a_floor(joints: Joints, node: Node) -> bool:
    """Whether a node is a joint of beams or columns, and not a chevron's apex under its floor."""
    label = node.label
    if node.generated or node.restraints:
        return False
    if any(is_level(joints.direction(tie, label)) for tie in joints.ties[label]):
        return False
    directions = [joints.direction(member, label) for member in joints.members[label]]
    return any(is_level(way) or are_parallel(way, UP) for way in directions)


def _has_own_node_there(frame: Frame, floor: Floor, node: Node) -> bool:
    """Whether the floor has a node right above or below, as at the end of a stub or an offset."""
    return any(
        math.dist(other.point[:2], node.point[:2]) <= TOLERANCE
        for other in frame.floor_nodes(floor)
    )


def _off_level_joints(joints: Joints, reach: float) -> list[tuple[Node, float]]:
    """Each column joint that is just off the level of a beam's far end, where more nodes lie."""
    frame, found = joints.frame, []
    counts = Counter(round(node.z / TOLERANCE) for node in frame.nodes)
    for node in frame.nodes:
        members = joints.members[node.label]
        beside = [frame.node[far_end(member, node.label)] for member in members]
        levels = [
            other.z
            for other in beside
            if TOLERANCE < abs(other.z - node.z) <= reach
            and counts[round(other.z / TOLERANCE)] >= counts[round(node.z / TOLERANCE)]
            and math.dist(other.point[:2], node.point[:2]) > reach
        ]
        if levels and _belongs_on_a_floor(joints, node):
            directions = (joints.direction(member, node.label) for member in members)
            if any(are_parallel(direction, UP) for direction in directions):
                found.append((node, levels[0]))
    return found


def _described(found: list[tuple[Node, float]]) -> str:
    node, level = found[0]
    rest = likewise([other.label for other, _ in found[1:]])
    return (
        f'Node "{node.label}" at z = {node.z:g} m is {1e3 * abs(node.z - level):.3g} mm off the '
        f"level at {level:g} m{rest}"
    )


def levelled(frame: Frame) -> Frame:
    """The frame with nodes that nearly lie on a floor moved onto it, and a note of any not moved.

    A floor that lists its own nodes takes no others.
    """
    joints = Joints(frame)
    reach = _NEAR_SHARE * _storey_height(frame)
    heights = joints.places[:, 2]
    floor_levels = np.array([floor.z for floor in frame.floors])
    is_on_a_floor = (np.abs(heights[:, None] - floor_levels) <= TOLERANCE).any(axis=1)
    moves: dict[str, tuple[Node, float]] = {}
    for floor in frame.floors:
        if floor.nodes or not frame.floor_nodes(floor):
            continue
        for number in np.flatnonzero((np.abs(heights - floor.z) <= reach) & ~is_on_a_floor):
            node = frame.nodes[number]
            if _belongs_on_a_floor(joints, node) and not _has_own_node_there(frame, floor, node):
                moves[node.label] = (node, floor.z)
    if moves:
        nodes = [replace(n, z=moves[n.label][1]) if n.label in moves else n for n in frame.nodes]
        text = f"{_described(list(moves.values()))}, and has been moved onto that floor."
        frame = replace(frame, nodes=tuple(nodes)).noting(Note("warning", text))
        joints = Joints(frame)
    on_floors = {node.label for floor in frame.floors for node in frame.floor_nodes(floor)}
    if off := [
        off_level
        for off_level in _off_level_joints(joints, reach)
        if off_level[0].label not in on_floors
    ]:
        text = (
            f"{_described(off)}, and is not part of that floor. If it belongs to the floor, move "
            "it to that level."
        )
        frame = frame.noting(Note("warning", text, "connectivity"))
    return frame
