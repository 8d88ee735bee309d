"""Joins a member to the nodes that it runs through, where that must have been meant."""

from __future__ import annotations

import itertools
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.frame.assigned_hinges import AssignedHinge
from fivestep_core.frame.model import (
    BOTH_ENDS,
    CONTINUOUS,
    TOLERANCE,
    Frame,
    GravityLoad,
    Member,
    Spring,
)
from fivestep_core.ledger import Note, Priority
from fivestep_core.mending.joints import UP, Approach, Joints, Line, are_parallel, is_level

_Meaning = Literal["joint", "apart", "unsure"]


def _is_inside(frame: Frame, found: Approach) -> bool:
    return min(found.share, 1 - found.share) * frame.length(found.member) > TOLERANCE


def _slides_along(joints: Joints, found: Approach) -> bool:
    """Whether a tie joins the node to the member's line, as at the apex of a chevron brace."""
    label = found.node.label
    along = joints.direction(found.member, found.member.node_i)
    for tie in joints.ties[label]:
        direction = joints.direction(tie, label)
        is_rigid_arm = isinstance(tie, Spring) and tie.stiffness == CONTINUOUS
        if is_rigid_arm or are_parallel(direction, along):
            return True
        if not direction.any() and not any(
            joints.frame.node[end].is_ground_anchor for end in (tie.node_i, tie.node_j)
        ):
            return True
    return False


def _is_brace_crossing(joints: Joints, found: Approach) -> bool:
    """Whether one straight line passes through the node, and it or the member slopes."""
    label = found.node.label
    lines: list[Line] = [*joints.members[label], *joints.ties[label]]
    if len(lines) != 2 or label in joints.in_shells:
        return False
    first, second = (joints.direction(line, label) for line in lines)
    passing = joints.direction(found.member, found.member.node_i)
    is_framing = all(is_level(way) or are_parallel(way, UP) for way in (first, passing))
    return are_parallel(first, second) and not is_framing


def _meaning(joints: Joints, found: Approach, on_rigid_floors: set[str]) -> _Meaning:
    frame, node, member = joints.frame, found.node, found.member
    is_framed = node.label in frame.framed
    if node.is_ground_anchor:
        return "apart"
    if not is_framed and node.label in on_rigid_floors and not node.restraints:
        return "apart"  # the floor holds it, to carry a mass or a damper
    if is_framed and (_slides_along(joints, found) or _is_brace_crossing(joints, found)):
        return "apart"
    if member.passes_nodes:
        # An imported model stays as its program has it, but its author may not have meant it.
        return "unsure" if frame.source and is_framed and not node.generated else "apart"
    length = frame.length(member)
    is_clear = member.offsets[0] < found.share * length < length - member.offsets[1]
    return "joint" if is_clear and member.section_j is None else "unsure"


def _hinges_of_part(member: Member, length: float, start: float, end: float) -> tuple[float, ...]:
    """The hinges of the part of a member between two fractions of its length.

    Hinges at both ends repeat at each joint.
    """
    face_i = member.offsets[0] / length
    face_j = 1 - member.offsets[1] / length
    start, end = max(start, face_i), min(end, face_j)
    places = [face_i + share * (face_j - face_i) for share in member.hinges]
    shares = {round((place - start) / (end - start), 9) for place in places}
    if set(BOTH_ENDS) <= set(member.hinges):
        shares.update(BOTH_ENDS)
    return tuple(sorted(share for share in shares if 0 <= share <= 1))


def _assigned_to_part(
    member: Member, length: float, start: float, end: float
) -> Iterator[AssignedHinge]:
    """The assigned hinges of a part of a member.

    A hinge on a joint goes to the part that starts there.
    """
    for hinge in member.assigned_hinges:
        alone = replace(member, hinges=(hinge.place,))
        for share in _hinges_of_part(alone, length, start, end):
            if share < 1 or end == 1:
                yield hinge._replace(place=share)


def _on_parts(load: GravityLoad, parts: list[Member], cuts: list[Approach]) -> GravityLoad:
    if load.place is None or not cuts:
        return load
    edges = [0.0, *(cut.share for cut in cuts), 1.0]
    at = min(bisect_right(edges, load.place), len(parts)) - 1
    return GravityLoad(
        parts[at].label, (load.place - edges[at]) / (edges[at + 1] - edges[at]), load.load
    )


def _parts(member: Member, length: float, cuts: list[Approach], taken: set[str]) -> list[Member]:
    """The member cut at these nodes. Its releases and offsets stay at its own two ends."""
    names = (f"{member.label}~{number}" for number in itertools.count(1))
    free_names = (name for name in names if name not in taken)
    shares = {member.node_i: 0.0, **{cut.node.label: cut.share for cut in cuts}, member.node_j: 1.0}
    parts = []
    for start, end in itertools.pairwise(shares):
        is_first = start == member.node_i
        is_last = end == member.node_j
        hinges = _hinges_of_part(member, length, shares[start], shares[end])
        part = replace(
            member,
            label=next(free_names),
            node_i=start,
            node_j=end,
            fixity_i=member.fixity_i if is_first else CONTINUOUS,
            fixity_j=member.fixity_j if is_last else CONTINUOUS,
            offsets=(member.offsets[0] if is_first else 0.0, member.offsets[1] if is_last else 0.0),
            parent=member.drawn_label,
            hinges=hinges,
            ends_only=hinges == BOTH_ENDS and (member.ends_only or member.hinges != BOTH_ENDS),
            assigned_hinges=tuple(_assigned_to_part(member, length, shares[start], shares[end])),
        )
        parts.append(part)
    return parts


def _places(found: list[Approach]) -> str:
    first = found[0]
    place = f'Member "{first.member.drawn_label}" runs through node '
    rest = f" (and so at {len(found) - 1} more places)" if len(found) > 1 else ""
    return f'{place}"{first.node.label}"{rest}'


def joined_at_nodes(frame: Frame) -> Frame:
    """The frame with its members split at the nodes on them, and a note of those that are not."""
    joints = Joints(frame)
    on_members = joints.approaches(np.full(len(frame.nodes), TOLERANCE))
    inside = [found for found in on_members if _is_inside(frame, found)]
    if not inside:
        return frame
    on_rigid_floors = {n.label for f in frame.floors if f.rigid for n in frame.floor_nodes(f)}
    cuts: dict[str, list[Approach]] = defaultdict(list)
    by_meaning: dict[_Meaning, list[Approach]] = defaultdict(list)
    for found in sorted(inside, key=lambda split: split.share):
        meaning = _meaning(joints, found, on_rigid_floors)
        earlier = cuts[found.member.label]
        if meaning == "joint" and earlier:
            step = (found.share - earlier[-1].share) * frame.length(found.member)
            meaning = "joint" if step > TOLERANCE else "unsure"
        if meaning == "joint":
            earlier.append(found)
        by_meaning[meaning].append(found)
    taken = {member.label for member in frame.members}
    members: list[Member] = []
    parts: dict[str, list[Member]] = defaultdict(list)
    for member in frame.members:
        own = cuts[member.label]
        parts[member.label] = _parts(member, frame.length(member), own, taken) if own else [member]
        members += parts[member.label]
    loads = (_on_parts(load, parts[load.label], cuts[load.label]) for load in frame.gravity_loads)
    notes = []
    if joined := by_meaning["joint"]:
        text = (
            f"{_places(joined)}, and is joined there. To keep a member separate, set "
            "passes_nodes = yes."
        )
        notes.append(Note("assumed", text))
    if unsure := by_meaning["unsure"]:
        text = (
            f"{_places(unsure)}, and is not joined there. If they should be joined, divide the "
            "member at that node."
        )
        notes.append(Note("warning", text, "connectivity", Priority.SERIOUS))
    if apart := [
        found.node.label
        for found in by_meaning["apart"]
        if found.node.label in frame.framed and not found.member.passes_nodes
    ]:
        text = (
            f"Node {listed(dict.fromkeys(apart))} is not joined to the member that it lies on: "
            "braces cross there, or a damper or spring acts between the two."
        )
        notes.append(Note("assumed", text))
    return replace(frame, members=tuple(members), gravity_loads=tuple(loads)).noting(*notes)
