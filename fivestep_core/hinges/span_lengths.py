"""The whole span of a beam that is modelled as several members."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import combinations

from fivestep_core.frame.axes import is_horizontal, is_upright, member_axes
from fivestep_core.frame.model import Frame, Member, Vector

_IN_LINE = 0.98  # the cosine of the sharpest kink within a span


def are_in_line(frame: Frame, first: Member, second: Member) -> bool:
    """Whether two members have nearly the same axis, in either sense."""
    return bool(abs(member_axes(frame, first)[0] @ member_axes(frame, second)[0]) > _IN_LINE)


def members_meeting(frame: Frame, member: Member, label: str) -> list[int]:
    """The numbers of the other members at a node, except those that only stick out sideways."""
    return [
        number
        for number in frame.members_at[label]
        if (other := frame.members[number]).label != member.label
        and (frame.overhangs.get(number) != label or are_in_line(frame, member, other))
    ]


def _onward(frame: Frame, member: Member, label: str) -> Member | None:
    """The next member of a span; None at a column, a support, a wall or a crossing beam."""
    others = [frame.members[number] for number in members_meeting(frame, member, label)]
    if any(is_upright(frame, other) for other in others) or label in frame.wall_nodes:
        return None
    in_line = [other for other in others if are_in_line(frame, member, other)]
    is_crossed = any(are_in_line(frame, *pair) for pair in combinations(others, 2))
    is_supported = "uz" in frame.node[label].restraints & frame.active
    return in_line[0] if len(in_line) == 1 and not (is_crossed or is_supported) else None


def span_supports(frame: Frame, member: Member) -> list[Vector]:
    """The points, in m, at which a member's span ends beyond its end i and its end j."""
    points = []
    for end in (member.node_i, member.node_j):
        piece, label = member, end
        for _ in frame.members:  # a ring has no end
            if (onward := _onward(frame, piece, label)) is None:
                break
            piece, label = onward, onward.node_j if onward.node_i == label else onward.node_i
        points.append(frame.node[label].point)
    return points


def span_lengths(frame: Frame) -> list[float]:
    """For each member, in m: the length of the member that was drawn, or a beam's whole span."""
    drawn: dict[str, float] = defaultdict(float)
    for member in frame.members:
        drawn[member.drawn_label] += frame.length(member)
    return [
        math.dist(*span_supports(frame, member))
        if member.section.strength and is_horizontal(frame, member)
        else drawn[member.drawn_label]
        for member in frame.members
    ]
