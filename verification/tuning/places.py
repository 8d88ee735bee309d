"""Every place where the search may put a damper, gathered into the groups that it decides on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.building.chevrons import dampers_in
from fivestep_core.building.layout import candidate_panels
from fivestep_core.building.panel_notes import dampers_within
from fivestep_core.building.panels import GivenBay, Panel, PanelFinder, as_choice, chosen_panels
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from fivestep_core.sizing.placement import place_dampers
from verification.design.design import Design
from verification.design.inputs import (
    device_stiffness_factor,
    stated_stiffness,
    with_displacement_factor,
)

_TWIST = 0.02  # of the governing mode's movement, between the two sides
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


def _within(design: Design, dampers: Sequence[Damper], panels: Sequence[Panel]) -> list[list[str]]:
    """For each panel, the labels of those of these dampers that lie in it."""
    frame = design.structure.frame
    frame = replace(frame, dampers=tuple(map(frame.as_given, dampers)))
    return dampers_within(replace(design.structure, frame=frame), panels)


def _named(design: Design, key: str, bays: Sequence[GivenBay]) -> list[Panel]:
    try:
        return chosen_panels(design.structure, bays)
    except InputError as error:
        raise error.within(f"[tuning] {key}") from None


def forbidden_labels(design: Design, dampers: Sequence[Damper]) -> set[str]:
    """Of those of these dampers that lie in a forbidden bay. One with no storeys has them all."""
    if not (bays := design.project.tuning.forbidden):
        return set()
    panels, finder = _named(design, "forbidden", bays), PanelFinder(design.structure)
    for choice in map(as_choice, bays):
        panels += finder.bay(choice.between).panels if choice.storeys is None else ()
    return set().union(*_within(design, dampers, panels))


def _like_their_fellows(design: Design, added: Sequence[Damper]) -> Iterator[Damper]:
    """Each with the mean law and the strictest limits of its direction, if that has dampers."""
    structure, factor = design.structure, design.project.design.displacement_factor
    frame = structure.frame
    shapes = {direction: design.modes.sway_shape(direction) for direction in structure.directions}
    placement = place_dampers(structure, [replace(damper, c=1.0) for damper in added], shapes)
    for damper, direction in zip(added, placement.owners, strict=True):
        if direction in design.directions:
            fellows = [design.dampers[number] for number in design.own_dampers(direction)]
            placed = with_displacement_factor(frame, damper, factor) if factor else damper
            c = float(np.mean([fellow.law.c for fellow in fellows]))
            k = float(np.mean([own.law.k / device_stiffness_factor(frame, own) for own in fellows]))
            k *= device_stiffness_factor(frame, damper)
            k = stated_stiffness(design.project.design, frame, placed) or k
            law = fellows[0].law
            yield replace(
                placed.with_law(law.scaled(c / law.c)._replace(c=c, k=k)),
                slack=max(fellow.slack for fellow in fellows),
                stroke_limit=min(filter(None, (own.stroke_limit for own in fellows)), default=None),
                strength=min(filter(None, (own.strength for own in fellows)), default=None),
            )


def _candidate_panels(design: Design) -> list[Panel]:
    """A panel with dampers keeps its type of brace, unless a list offers it the other type."""
    options, structure, frame = design.project.tuning, design.structure, design.frame
    is_listed = not isinstance(options.candidates, str)
    if isinstance(options.candidates, str):
        is_perimeter = options.candidates == "perimeter"
        free = candidate_panels(structure, list(design.directions), is_perimeter)
        types = options.types if structure.storeys.isolation is None else ("diagonal",)
        panels = [panel._replace(type=kind) for panel in free for kind in types]
    else:
        panels = _named(design, "candidates", options.candidates or ())
    type_of = {damper.label: frame.brace_type(damper) for damper in design.dampers}
    distinct: dict[tuple[object, ...], Panel] = {}
    for panel, held in zip(panels, _within(design, design.dampers, panels), strict=True):
        if not any(type_of[label] == panel.type or not is_listed for label in held):
            distinct.setdefault((frozenset(panel.corners), panel.type), panel)
    return list(distinct.values())


def all_places(design: Design) -> tuple[list[Damper], list[Damper]]:
    """The design's own dampers, and those of each further panel that the project allows.

    No chevron among them is built yet.
    """
    added = dampers_in(design.structure, _candidate_panels(design))
    forbidden = forbidden_labels(design, added)
    allowed = [place for place in added if place.label not in forbidden]
    own = list(map(design.frame.as_given, design.dampers))
    return own, list(_like_their_fellows(design, allowed)) if allowed else []


def _ends(design: Design, number: int) -> list[int]:
    """The points of a damper, the lower first; on a chevron, those of its panel's diagonal."""
    frame = design.structure.frame
    damper = frame.as_given(design.dampers[number])
    ends = (frame.index[damper.node_i], frame.index[damper.node_j])
    return sorted(ends, key=lambda point: frame.nodes[point].z)


def rival_groups(design: Design, groups: Sequence[Group]) -> list[tuple[int, int]]:
    """The numbers of each pair of groups that put a chevron and a diagonal into one panel."""
    frame = design.structure.frame
    group_of = {design.dampers[n].label: at for at, own in enumerate(groups) for n in own.dampers}
    pairs = (
        (group_of.get(chevron.dampers[0]), group_of.get(damper.label))
        for chevron in frame.chevrons
        for damper in design.dampers
        if {damper.node_i, damper.node_j} <= {*chevron.feet, *chevron.heads}
    )
    return sorted({(a, b) for a, b in pairs if a is not None and b is not None})


def _plan_offsets(design: Design, direction: Direction, numbers: Sequence[int]) -> Floats:
    """Each damper's offset from its storey's centre of mass, in m: along and across a direction."""
    structure, axis = design.structure, AXIS[direction]
    places = structure.plan_places[:, [axis, 1 - axis]]
    offsets = []
    for number in numbers:
        level = structure.storeys.points[design.placement.storey(number)]
        centre = np.average(places[level], axis=0, weights=structure.masses[level, :2].sum(axis=1))
        offsets.append(places[_ends(design, number)].mean(axis=0) - centre)
    return np.asarray(np.reshape(offsets, (-1, 2)) * [1, design.project.is_spatial])


def twists(design: Design, direction: Direction) -> bool:
    """Whether the governing mode moves the dampers on one side of the plan the more."""
    structure = design.structure
    numbers = design.own_dampers(direction)
    across = _plan_offsets(design, direction, numbers)[:, 1]
    if not across.min() < -_ON_THE_CENTRE < _ON_THE_CENTRE < across.max():
        return False
    heads = [_ends(design, number)[1] for number in numbers]
    shape = design.modes.reduced.shapes[design.modes.governing(direction)].reshape(-1, 6)
    moves = np.abs(shape[heads, :2] @ structure.heading(direction))
    return bool(abs(moves[across > 0].mean() - moves[across < 0].mean()) > _TWIST * moves.mean())


def damper_groups(design: Design, direction: Direction, own: int) -> list[Group]:
    """The groups of one direction. The first `own` dampers are those of the project's layout.

    Without candidates a group is a storey's diagonals, or its chevrons. With them it is a bay and
    its mirror image across the plan. Where the frame twists, the two sides of the plan are apart.
    """
    forbidden = forbidden_labels(design, design.dampers)
    owned = design.placement.owned_by(direction)
    numbers = [number for number in owned if design.dampers[number].label not in forbidden]
    offsets = dict(zip(numbers, _plan_offsets(design, direction, numbers).tolist(), strict=True))
    is_by_side = twists(design, direction)
    is_by_bay = bool(design.project.tuning.candidates)
    gathered: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for number, (along, across) in offsets.items():
        side = np.sign(across) if is_by_side and abs(across) > _ON_THE_CENTRE else 0
        bay = (round(along, 1), round(abs(across), 1), number < own) if is_by_bay else ()
        brace = design.structure.frame.brace_type(design.dampers[number])
        gathered[design.placement.storey(number), side, *bay, brace].append(number)
    groups = []
    for members in (gathered[key] for key in sorted(gathered)):
        across_plan = np.array([offsets[number][1] for number in members])
        sides = (
            int((across_plan < -_ON_THE_CENTRE).sum()),
            int((across_plan > _ON_THE_CENTRE).sum()),
        )
        groups.append(Group(tuple(members), direction, design.placement.storey(members[0]), sides))
    return groups
