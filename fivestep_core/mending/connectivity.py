"""Checks that a frame is joined as intended.

It corrects the faults that are certain, and reports the rest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fivestep_core.errors import InputError, likewise, listed
from fivestep_core.frame.model import TOLERANCE, TRANSLATIONS, Frame, Member, Node
from fivestep_core.ledger import Note, Priority
from fivestep_core.mending.checks import check_layout, check_values
from fivestep_core.mending.joining import joined_at_nodes
from fivestep_core.mending.joints import UP, Approach, Joints, are_parallel, far_end
from fivestep_core.mending.levelling import levelled
from fivestep_core.mending.script_checks import with_checked_dampers
from fivestep_core.mending.yield_stress import with_fy_only_on_steel

# How near a member is a miss, as shares of the shortest member at the node. A beam that is drawn
# to a column's face stops about a twentieth of its span short.
_FREE_END_REACH = 0.1
_JOINT_REACH = 0.02


def _doubled_members(frame: Frame) -> Iterator[str]:
    by_ends: dict[frozenset[str], list[Member]] = defaultdict(list)
    for member in frame.members:
        by_ends[frozenset((member.node_i, member.node_j))].append(member)
    if doubled := [members for members in by_ends.values() if len(members) > 1]:
        names = [[m.drawn_label for m in members] for members in doubled]
        first = doubled[0][0]
        yield (
            f'Members {listed(names[0])} each join nodes "{first.node_i}" and "{first.node_j}"'
            f"{likewise(list(dict.fromkeys(group[-1] for group in names))[1:])}, so their "
            "stiffness and mass add up. Remove any that is listed twice."
        )


def _tied_to(joints: Joints, label: str) -> set[str]:
    """The node and all that springs and dampers join it to, directly or through one other."""
    near = {far_end(tie, label) for tie in joints.ties[label]}
    return {label, *near, *(far_end(tie, joint) for joint in near for tie in joints.ties[joint])}


def _coincident_nodes(joints: Joints) -> Iterator[str]:
    from scipy.spatial import KDTree

    frame, pairs = joints.frame, []
    for numbers in sorted(KDTree(joints.places).query_pairs(TOLERANCE)):
        first, second = nodes = [frame.nodes[number] for number in numbers]
        if any(node.generated for node in nodes) or second.label in _tied_to(joints, first.label):
            continue
        are_framed = [node.label in frame.framed for node in nodes]
        are_held = [node.restraints >= TRANSLATIONS & frame.active for node in nodes]
        is_mass_point = [any(node.mass) and node.label not in frame.framed for node in nodes]
        if any(are_framed) and not all(are_held) and not any(is_mass_point):
            pairs.append((first.label, second.label))
    if pairs:
        yield (
            f"Nodes {listed(pairs[0])} are at one place but are not "
            f"joined{likewise([second for _, second in pairs[1:]])}. Merge them into one node, "
            "unless this is a movement joint."
        )


def _reach(joints: Joints, node: Node) -> float:
    members = joints.members[node.label]
    if node.generated or node.restraints or joints.ties[node.label] or not members:
        return 0.0
    shortest = min(joints.frame.length(member) for member in members)
    return shortest * (_FREE_END_REACH if joints.is_free_end(node) else _JOINT_REACH)


def _is_a_miss(joints: Joints, found: Approach) -> bool:
    """Whether there is a gap, and nothing next to the node joins the two anyway."""
    label = found.node.label
    ends = (found.member.node_i, found.member.node_j)
    neighbours = {far_end(member, label) for member in joints.members[label]}
    is_bridged = any(neighbours & _tied_to(joints, end) for end in ends)
    return found.gap > TOLERANCE and not is_bridged and label not in joints.in_shells


def _near_misses(joints: Joints) -> Iterator[str]:
    reach = np.array([_reach(joints, node) for node in joints.frame.nodes])
    misses = [found for found in joints.approaches(reach) if _is_a_miss(joints, found)]
    if misses:
        misses.sort(key=lambda found: (not joints.is_free_end(found.node), round(found.gap, 6)))
        node, member, _, gap = misses[0]
        own = joints.members[node.label][0]
        place = ", ".join(f"{value:.4g}" for value in node.point)
        labels = list(dict.fromkeys(found.node.label for found in misses))
        yield (
            f'Member "{own.drawn_label}" ends at node "{node.label}" ({place} m), '
            f'{1e3 * gap:.3g} mm short of member "{member.drawn_label}"'
            f"{likewise(labels[1:])}. They are not joined: close the gap if they should be."
        )


def _unsupported_feet(joints: Joints) -> Iterator[str]:
    """Columns that end in the air at, or just above, a level where others have supports."""
    frame, feet = joints.frame, []
    levels = np.unique([node.z for node in frame.nodes if "uz" in node.restraints])
    for node in filter(joints.is_free_end, frame.nodes):
        member = joints.members[node.label][0]
        direction = joints.direction(member, node.label)
        is_at_base = (np.abs(levels - node.z) <= _FREE_END_REACH * frame.length(member)).any()
        if is_at_base and direction[2] > 0 and are_parallel(direction, UP):
            feet.append(node.label)
    if feet:
        yield (
            f"Node {listed(feet)} is the foot of a column, at the level of other supports, but "
            "has no support. The column hangs from the frame. Add a support if it should have one."
        )


def _lying_down(joints: Joints) -> Iterator[str]:
    _, depth, height = np.ptp(joints.places, axis=0)
    supports = joints.places[[bool(node.restraints) for node in joints.frame.nodes]]
    advice = "Z is up here: if the model has Y up, exchange its y and z."
    if depth <= TOLERANCE:
        return
    if height <= TOLERANCE:
        yield f"The frame has no height: all its nodes are at one z. {advice}"
    elif len(supports) > 2 and np.ptp(supports[:, 2]) > height / 2:
        is_at_least_y = supports[:, 1] - joints.places[:, 1].min() <= TOLERANCE
        if is_at_least_y.all():
            yield f"All the supports are on one side of the frame, at its smallest y. {advice}"


def with_likely_causes(error: InputError, frame: Frame) -> InputError:
    """An error in a frame, followed by the doubts about its joints that may explain it."""
    doubts = [note.text for note in frame.ledger if note.topic == "connectivity"]
    return InputError(*error.problems, *doubts)


def connected(frame: Frame) -> Frame:
    """The frame checked and mended, with a ledger entry for each mend and each doubt.

    Raises:
        InputError: If the frame cannot be analysed. The error lists every fault.
    """
    if frame.script is not None:
        return with_checked_dampers(frame, frame.script)
    frame = with_fy_only_on_steel(frame)
    check_values(frame)
    frame = joined_at_nodes(levelled(frame))
    joints = Joints(frame)
    doubts = [
        *_lying_down(joints),
        *_doubled_members(frame),
        *_coincident_nodes(joints),
        *_near_misses(joints),
        *_unsupported_feet(joints),
    ]
    notes = [Note("warning", text, "connectivity", Priority.GRAVE) for text in doubts]
    frame = replace(frame, ledger=tuple(dict.fromkeys([*frame.ledger, *notes])))
    try:
        check_layout(frame)
    except InputError as error:
        raise with_likely_causes(error, frame) from None
    return frame
