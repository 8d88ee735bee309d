"""Places dampers across an isolation level, from one isolator's foot to another's head."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.structure.columns import Column
from fivestep_core.structure.structure import Structure

Diagonal = tuple[int, int]  # the numbers of its two points

_ON_LINE = 0.3  # m: a node this near to an isolator in plan stands on it
_MOST_SKEW = 0.2  # across over along: two isolators are then in one line


def _as_post(structure: Structure, number: int) -> Column:
    frame = structure.frame
    foot, head = (frame.index[label] for label in frame.foot_and_head(frame.isolators[number]))
    return Column(frame.isolators[number].label, foot, head, False, True)


def isolator_under(structure: Structure, joint: int) -> Column | None:
    """The isolator that lies under, or over, a joint, as the post on one side of a bay."""
    _, heads = structure.frame.isolator_ends
    distances = np.linalg.norm(structure.points[heads, :2] - structure.points[joint, :2], axis=1)
    return _as_post(structure, int(distances.argmin())) if distances.min() <= _ON_LINE else None


def isolator_pairs(
    structure: Structure, directions: Sequence[Direction] = ("x", "y"), outermost: bool = False
) -> list[tuple[Column, Column]]:
    """The pairs of neighbouring isolators along each direction.

    With `outermost`, only the pairs on the two outermost lines.
    """
    posts = [_as_post(structure, number) for number in range(len(structure.frame.isolators))]
    by_foot, by_head = {post.foot: post for post in posts}, {post.head: post for post in posts}
    lines = (line for d in directions for line in bays_between_isolators(structure, d, outermost))
    return [(by_foot[foot], by_head[head]) for line in lines for foot, head in line]


def _neighbours(places: Floats) -> Iterator[tuple[int, int]]:
    """Each isolator with the next one on its line.

    `places` are coordinates along and across the direction.
    """
    for number, place in enumerate(places):
        along, across = (places - place).T
        if (
            in_line := np.flatnonzero((along > _ON_LINE) & (abs(across) <= _MOST_SKEW * along))
        ).size:
            yield number, int(in_line[along[in_line].argmin()])


def bays_between_isolators(
    structure: Structure, direction: Direction, outermost: bool
) -> list[list[Diagonal]]:
    """The bays along a direction, line by line across the plan.

    With `outermost`, only the bays on the two outermost lines.
    """
    feet, heads = structure.frame.isolator_ends
    places = structure.plan_places[heads][:, [AXIS[direction], 1 - AXIS[direction]]]
    lines: dict[int, list[Diagonal]] = {}
    for first, second in sorted(_neighbours(places), key=lambda pair: places[pair[0], 0]):
        line = round(float(places[[first, second], 1].mean()) / _ON_LINE)
        lines.setdefault(line, []).append((feet[first], heads[second]))
    kept = sorted({min(lines), max(lines)} if outermost and lines else lines)
    return [lines[line] for line in kept]


def perimeter_diagonals(structure: Structure, directions: Sequence[Direction]) -> list[Diagonal]:
    """The end bays of each direction's two outermost lines, as many on one side as on the other."""
    feet, heads = structure.frame.isolator_ends
    head_of, foot_of = dict(zip(feet, heads, strict=True)), dict(zip(heads, feet, strict=True))
    diagonals = []
    for direction in directions:
        if not (lines := bays_between_isolators(structure, direction, outermost=True)):
            raise InputError(
                f"no two isolators lie in a line along {direction}, so no damper can be proposed. "
                "Give the dampers in dampers.csv, each from the ground to the isolated floor."
            )
        for line in lines:
            diagonals.append(line[0])
            if min(map(len, lines)) > 1:  # the two lean towards each other, as their forces mirror
                diagonals.append((foot_of[line[-1][1]], head_of[line[-1][0]]))
    return diagonals
