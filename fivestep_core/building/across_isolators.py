"""Places dampers across an isolation level, from one isolator's foot to another's head."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.structure.structure import Structure

Diagonal = tuple[int, int]  # the numbers of its two points

_ON_LINE = 0.3  # m: a node this near to an isolator in plan stands on it
_MOST_SKEW = 0.2  # across over along: two isolators are then in one line


def diagonal_in_bay(structure: Structure, bay: tuple[str, str]) -> Diagonal:
    """The diagonal between the two isolators that lie under, or over, two nodes."""
    feet, heads = structure.frame.isolator_ends
    chosen = []
    for label in bay:
        place = structure.points[structure.index[label], :2]
        distances = np.linalg.norm(structure.points[heads, :2] - place, axis=1)
        chosen.append(int(distances.argmin()) if distances.min() <= _ON_LINE else -1)
    if min(chosen) < 0 or chosen[0] == chosen[1]:
        raise InputError(
            f'bay "{bay[0]}" to "{bay[1]}" does not lie between two isolators. In an isolated '
            "building, the dampers of a bay go across the isolation level."
        )
    return feet[chosen[0]], heads[chosen[1]]


def _neighbours(places: Floats) -> Iterator[tuple[int, int]]:
    """Each isolator with the next one along its line. `places` are along and across."""
    for number, place in enumerate(places):
        along, across = (places - place).T
        if (
            in_line := np.flatnonzero((along > _ON_LINE) & (abs(across) <= _MOST_SKEW * along))
        ).size:
            yield number, int(in_line[along[in_line].argmin()])


def bays_between_isolators(
    structure: Structure, direction: Direction, outermost: bool
) -> list[list[Diagonal]]:
    """The bays along a direction, line by line across the plan; or on its two outermost lines."""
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
