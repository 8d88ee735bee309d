"""The length over which a column or a brace buckles, when it is modelled as several members."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import combinations

import numpy as np

from fivestep_core.frame.axes import is_horizontal, member_axes
from fivestep_core.frame.model import TOLERANCE, Frame, Member, Node
from fivestep_core.hinges.span_lengths import are_in_line

_LEAST_SINE = math.sin(math.radians(45))  # of a column's slope
_LEAST_HOLD = 0.25  # the cosine between a member and the direction in which it holds a column


def _is_steep(frame: Frame, member: Member) -> bool:
    rise = abs(frame.node[member.node_j].z - frame.node[member.node_i].z)
    return rise >= _LEAST_SINE * frame.length(member) - TOLERANCE


def _held_nodes(frame: Frame) -> set[str]:
    """The nodes that a support, a floor, a spring or a wall holds.

    In a stick model, a mass stands for a floor.
    """
    is_stick = all(_is_steep(frame, member) for member in frame.members)

    def is_held(node: Node) -> bool:
        on_floor = any(
            node.label in floor.nodes if floor.nodes else abs(floor.z - node.z) <= TOLERANCE
            for floor in frame.floors
        )
        is_supported = node.restraints & frame.active & {"ux", "uy"}
        return bool(on_floor or is_supported or (is_stick and any(node.mass[:2])))

    held = {node.label for node in frame.nodes if is_held(node)}
    held.update(label for spring in frame.springs for label in (spring.node_i, spring.node_j))
    return held.union(*(shell.nodes for shell in frame.shells))


def _members_at_nodes(frame: Frame, held: set[str]) -> dict[str, set[int]]:
    """The numbers of the members at each node, except brackets, whose free ends hold nothing."""
    at_node = {label: set(numbers) for label, numbers in frame.members_at.items()}
    tips = list(at_node)
    while tips:
        if len(numbers := at_node[tip := tips.pop()]) == 1 and tip not in held:
            member = frame.members[number := next(iter(numbers))]
            if not _is_steep(frame, member):
                for end in (member.node_i, member.node_j):
                    at_node[end].discard(number)
                    tips.append(end)
    return at_node


def _spliced(frame: Frame, label: str, numbers: set[int]) -> tuple[int, ...]:
    """The two pieces of the one column or brace that runs on through a node, if there is one."""

    def runs_on(first: Member, second: Member) -> bool:
        ends = (end for piece in (first, second) for end in (piece.node_i, piece.node_j))
        heights = [frame.node[end].z for end in ends]
        is_straight = are_in_line(frame, first, second)
        are_steep = _is_steep(frame, first) and _is_steep(frame, second)
        return min(heights) < frame.node[label].z < max(heights) and (is_straight or are_steep)

    sloping = sorted(n for n in numbers if not is_horizontal(frame, frame.members[n]))
    pairs = [
        pair for pair in combinations(sloping, 2) if runs_on(*(frame.members[n] for n in pair))
    ]
    return pairs[0] if len(pairs) == 1 else ()


def _lengths(
    frame: Frame, splices: Mapping[str, tuple[int, ...]], is_free: Callable[[str], bool]
) -> list[float]:
    """Each member's length, with that of the pieces that join it at splices which are free."""
    runs = [{number} for number in range(len(frame.members))]
    for below, above in (pieces for label, pieces in splices.items() if is_free(label)):
        joined = runs[below] | runs[above]
        for number in joined:
            runs[number] = joined
    return [sum(frame.length(frame.members[number]) for number in sorted(run)) for run in runs]


def unbraced_lengths(frame: Frame) -> list[float]:
    """Each member's unbraced length, in m: the length of all pieces between two lateral supports.

    In a 3D frame a beam holds a column only along that beam. The length is then the one that gives
    the larger slenderness of the two planes, with the section's least radius of gyration.
    """
    held = _held_nodes(frame)
    at_node = _members_at_nodes(frame, held)
    splices = {
        label: pieces
        for label in at_node.keys() - held
        if (pieces := _spliced(frame, label, at_node[label]))
    }

    def is_free(label: str, axis: int) -> bool:
        others = [frame.members[n] for n in at_node[label].difference(splices[label])]
        if not {"ux", "uy"} <= frame.active:
            return not others
        sideways = member_axes(frame, frame.members[splices[label][0]])[axis]
        return all(abs(member_axes(frame, other)[0] @ sideways) < _LEAST_HOLD for other in others)

    along_2 = _lengths(frame, splices, lambda label: is_free(label, 1))
    along_3 = _lengths(frame, splices, lambda label: is_free(label, 2))
    lengths = []
    for member, in_depth, across in zip(frame.members, along_2, along_3, strict=True):
        inertias = np.array([member.section.i33, member.section.i22])
        radii = np.sqrt(inertias / inertias.min()) if inertias.all() else np.ones(2)
        lengths.append(max(in_depth / float(radii[0]), across / float(radii[1])))
    return lengths
