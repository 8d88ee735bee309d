"""Every place where the search may put a damper, gathered into the groups that it decides on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.building.layout import candidate_dampers, dampers_in_bays
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.sizing.placement import place_dampers
from verification.design.design import Design
from verification.design.inputs import stated_stiffness, with_displacement_factor

_TWIST = 0.02  # of the governing mode's movement, between the two sides
_SAME_BAY = 0.1  # of a bay's width: how far a damper in it may lie from its plane
_ON_THE_CENTRE = 0.01  # m, as the rules for devices count the sides


class Group(NamedTuple):
    """Dampers of one storey and direction that are put in or left out together, at one size.

    Attributes:
        dampers: Their numbers.
        direction: That which they are sized for.
        storey: From zero.
        sides: How many lie on either side of the storey's centre of mass.
    """

    dampers: tuple[int, ...]
    direction: Direction
    storey: int
    sides: tuple[int, int]


def _middle(frame: Frame, damper: Damper) -> Floats:
    return np.asarray(
        frame.places[[frame.index[damper.node_i], frame.index[damper.node_j]]].mean(0)
    )


def _lies_in(frame: Frame, damper: Damper, bay: Sequence[str]) -> bool:
    """Whether a damper lies between two column lines, in plan."""
    start, end = frame.places[[frame.index[label] for label in bay], :2]
    span = end - start
    offset = _middle(frame, damper)[:2] - start
    along = offset @ span
    aside = offset @ [-span[1], span[0]]
    return bool(0 < along < span @ span and abs(aside) <= _SAME_BAY * (span @ span))


def _is_taken(frame: Frame, candidate: Damper, dampers: Sequence[Damper]) -> bool:
    ends = (candidate.node_i, candidate.node_j)
    low, high = sorted(frame.node[label].z for label in ends)
    beside = (damper for damper in dampers if low < _middle(frame, damper)[2] <= high)
    return any(_lies_in(frame, damper, ends) for damper in beside)


def _named(design: Design, key: str, bays: Sequence[tuple[str, str]]) -> tuple[Damper, ...]:
    try:
        return dampers_in_bays(design.structure, bays)
    except InputError as error:
        raise error.within(f"[tuning] {key}") from None


def _like_their_fellows(design: Design, added: Sequence[Damper]) -> Iterator[Damper]:
    """Each with the mean law and the strictest limits of its direction, if that has dampers."""
    structure, factor = design.structure, design.project.design.displacement_factor
    shapes = {direction: design.modes.sway_shape(direction) for direction in structure.directions}
    placement = place_dampers(structure, [replace(damper, c=1.0) for damper in added], shapes)
    for damper, direction in zip(added, placement.owners, strict=True):
        if direction in design.directions:
            fellows = [design.dampers[number] for number in design.own_dampers(direction)]
            placed = with_displacement_factor(structure.frame, damper, factor) if factor else damper
            c = float(np.mean([fellow.law.c for fellow in fellows]))
            k = float(np.mean([fellow.law.k for fellow in fellows]))
            k = stated_stiffness(design.project.design, structure.frame, placed) or k
            law = fellows[0].law
            yield replace(
                placed.with_law(law.scaled(c / law.c)._replace(c=c, k=k)),
                slack=max(fellow.slack for fellow in fellows),
                stroke_limit=min(filter(None, (own.stroke_limit for own in fellows)), default=None),
                strength=min(filter(None, (own.strength for own in fellows)), default=None),
            )


def all_places(design: Design) -> tuple[list[Damper], list[Damper]]:
    """The design's own dampers, and one for each further bay that the project allows."""
    options, frame = design.project.tuning, design.structure.frame
    added: Sequence[Damper] = ()
    if isinstance(options.candidates, str):
        is_perimeter = options.candidates == "perimeter"
        added = candidate_dampers(design.structure, list(design.directions), is_perimeter)
    elif options.candidates:
        added = _named(design, "candidates", options.candidates)
    _named(design, "forbidden", options.forbidden)
    distinct: list[Damper] = []
    for damper in added:
        if not _is_taken(frame, damper, [*design.dampers, *distinct]):
            distinct.append(damper)
    allowed = [place for place in distinct if not is_forbidden(design, place)]
    return list(design.dampers), list(_like_their_fellows(design, allowed)) if allowed else []


def is_forbidden(design: Design, damper: Damper) -> bool:
    """Whether a damper lies in a bay that the project forbids."""
    frame = design.structure.frame
    return any(_lies_in(frame, damper, bay) for bay in design.project.tuning.forbidden)


def _plan_offsets(design: Design, direction: Direction, numbers: Sequence[int]) -> Floats:
    """Each damper's offset from its storey's centre of mass, in m: along and across a direction."""
    structure, axis = design.structure, AXIS[direction]
    places = structure.plan_places[:, [axis, 1 - axis]]
    offsets = []
    for number in numbers:
        damper = design.dampers[number]
        level = structure.storeys.points[design.placement.storey(number)]
        centre = np.average(places[level], axis=0, weights=structure.masses[level, :2].sum(axis=1))
        ends = [structure.index[damper.node_i], structure.index[damper.node_j]]
        offsets.append(places[ends].mean(axis=0) - centre)
    return np.asarray(np.reshape(offsets, (-1, 2)) * [1, design.project.is_spatial])


def twists(design: Design, direction: Direction) -> bool:
    """Whether the governing mode moves the dampers on one side of the plan the more."""
    structure = design.structure
    numbers = design.own_dampers(direction)
    across = _plan_offsets(design, direction, numbers)[:, 1]
    if not across.min() < -_ON_THE_CENTRE < _ON_THE_CENTRE < across.max():
        return False
    ends = ((design.dampers[n].node_i, design.dampers[n].node_j) for n in numbers)
    heads = [
        structure.index[max(pair, key=lambda end: structure.frame.node[end].z)] for pair in ends
    ]
    shape = design.modes.reduced.shapes[design.modes.governing(direction)].reshape(-1, 6)
    moves = np.abs(shape[heads, :2] @ structure.heading(direction))
    return bool(abs(moves[across > 0].mean() - moves[across < 0].mean()) > _TWIST * moves.mean())


def damper_groups(design: Design, direction: Direction, own: int) -> list[Group]:
    """The groups of one direction. The first `own` dampers are those of the project's layout.

    Without candidates a group is a storey. With them it is a bay and its mirror image across the
    plan. Where the frame twists, the two sides of the plan are apart.
    """
    numbers = [
        n
        for n in design.placement.owned_by(direction)
        if not is_forbidden(design, design.dampers[n])
    ]
    offsets = dict(zip(numbers, _plan_offsets(design, direction, numbers).tolist(), strict=True))
    is_by_side = twists(design, direction)
    is_by_bay = bool(design.project.tuning.candidates)
    gathered: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for number, (along, across) in offsets.items():
        side = np.sign(across) if is_by_side and abs(across) > _ON_THE_CENTRE else 0
        bay = (round(along, 1), round(abs(across), 1), number < own) if is_by_bay else ()
        gathered[design.placement.storey(number), side, *bay].append(number)
    groups = []
    for members in (gathered[key] for key in sorted(gathered)):
        across_plan = np.array([offsets[number][1] for number in members])
        sides = (
            int((across_plan < -_ON_THE_CENTRE).sum()),
            int((across_plan > _ON_THE_CENTRE).sum()),
        )
        groups.append(Group(tuple(members), direction, design.placement.storey(members[0]), sides))
    return groups
