"""The length over which a column buckles, when it is modelled as several members."""

from __future__ import annotations

import math
from collections import defaultdict

from fivestep_core.frame.model import TOLERANCE, Frame, Member, Node

_LEAST_SINE = math.sin(math.radians(45))  # of a column's slope


def _is_steep(frame: Frame, member: Member) -> bool:
    rise = abs(frame.node[member.node_j].z - frame.node[member.node_i].z)
    return rise >= _LEAST_SINE * frame.length(member) - TOLERANCE


def _is_held(frame: Frame, node: Node) -> bool:
    """By a support or a floor. A mass of its own stands for a floor, as in a stick model."""
    on_floor = any(
        node.label in floor.nodes if floor.nodes else abs(floor.z - node.z) <= TOLERANCE
        for floor in frame.floors
    )
    return bool(on_floor or any(node.mass[:2]) or node.restraints & frame.active & {"ux", "uy"})


def unbraced_lengths(frame: Frame) -> list[float]:
    """Each member's length in m, with that of the column's other pieces between the same holds."""
    at_node: dict[str, list[int]] = defaultdict(list)
    for number, member in enumerate(frame.members):
        at_node[member.node_i].append(number)
        at_node[member.node_j].append(number)
    tied = {label for spring in frame.springs for label in (spring.node_i, spring.node_j)}
    tied.update(label for shell in frame.shells for label in shell.nodes)
    runs = [{number} for number in range(len(frame.members))]
    for label, numbers in at_node.items():
        if len(numbers) != 2 or label in tied or _is_held(frame, node := frame.node[label]):
            continue
        pieces = [frame.members[number] for number in numbers]
        heights = [frame.node[end].z for piece in pieces for end in (piece.node_i, piece.node_j)]
        if min(heights) < node.z < max(heights) and all(_is_steep(frame, p) for p in pieces):
            joined = runs[numbers[0]] | runs[numbers[1]]
            for number in joined:
                runs[number] = joined
    return [sum(frame.length(frame.members[number]) for number in sorted(run)) for run in runs]
