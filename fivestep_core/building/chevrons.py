"""Builds chevrons into a frame: an apex, two legs and a guide for the dampers of a panel.

Until it is built, a chevron's damper lies on a diagonal of its panel, with `on_chevron` set.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.building.layout import diagonals_in
from fivestep_core.building.panels import Panel, PanelFinder
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import as_vector, local_axes
from fivestep_core.frame.chevron import Chevron, LegStatics, Tube
from fivestep_core.frame.model import Damper, Frame, Member, Node, Section, Spring, released
from fivestep_core.structure.structure import Structure

# In N/m and N m/rad. In a flat panel the guide carries no force, so any value serves.
GUIDE_STIFFNESS = 1e8
_MOST_WARP = 0.02  # of the storey's height: how far a foot may lie from the plane under the beam
_STEEL_POISSON = 0.3

_Corners = tuple[tuple[int, int], tuple[int, int]]  # the points of two feet, and of their heads


def dampers_in(structure: Structure, panels: Sequence[Panel]) -> tuple[Damper, ...]:
    """One damper for each diagonal, and two for each chevron, with labels that are free."""
    crossing = []
    for panel in panels:
        crossing.append(panel)
        if panel.type == "chevron":
            crossing.append(panel._replace(first=panel.second, second=panel.first))
    pairs = zip(diagonals_in(structure, crossing), crossing, strict=True)
    return tuple(replace(damper, on_chevron=panel.type == "chevron") for damper, panel in pairs)


def _foot_and_head(structure: Structure, damper: Damper) -> list[int]:
    ends = (structure.index[damper.node_i], structure.index[damper.node_j])
    return sorted(ends, key=lambda point: structure.points[point, 2])


def _corners(structure: Structure, finder: PanelFinder, damper: Damper) -> _Corners:
    """The corners of the panel whose diagonal a damper lies on, with the damper's foot first."""
    foot, head = _foot_and_head(structure, damper)
    name = f'the chevron of damper "{damper.label}", from "{damper.node_i}" to "{damper.node_j}",'
    if damper.gain != 1 or damper.axis is not None:
        raise InputError(f"{name} is built with real legs, so remove its gain and its axis.")
    lefts, rights = (finder.posts.line(point) for point in (foot, head))
    posts = [
        (left.column, rights[storey].column)
        for storey, left in lefts.items()
        if storey in rights and (left.column.foot, rights[storey].column.head) == (foot, head)
        if left.ends and rights[storey].ends
    ]
    if not posts or foot in structure.frame.isolator_ends[0]:
        raise InputError(
            f"{name} needs a panel with a joint at each of its four corners. Give as its two "
            "nodes the bottom of one column and the top of another column in the same storey."
        )
    first, second = posts[0]
    feet, heads = (first.foot, second.foot), (first.head, second.head)
    start, end = structure.points[list(heads)]
    offsets = structure.points[list(feet)] - start
    across = np.cross(end - start, [0.0, 0.0, 1.0])
    span = np.linalg.norm(across)
    if not span or (np.abs(offsets @ across) > _MOST_WARP * span * np.abs(offsets[:, 2])).any():
        raise InputError(f"{name} needs its four corners in one vertical plane. Use a diagonal.")
    return feet, heads


def _free_names(frame: Frame) -> Iterator[tuple[str, ...]]:
    """For each new chevron, the labels of its apex, its two legs and its guide."""
    if frame.script is not None:
        for tag in itertools.count(frame.script.free_tag, 4):
            yield tuple(str(tag + part) for part in range(4))
    lines: tuple[Member | Spring | Damper, ...] = (*frame.members, *frame.springs, *frame.dampers)
    taken = {label.casefold() for label in (*frame.node, *(line.label for line in lines))}
    for number in itertools.count(1):
        names = tuple(f"Apex{number}{end}" for end in ("", "-leg1", "-leg2", "-guide"))
        if taken.isdisjoint(map(str.casefold, names)):
            yield names


def plan_chevrons(structure: Structure, tube: Tube, modulus: float) -> list[Chevron]:
    """A chevron for each panel with dampers `on_chevron`. Its legs have this tube, and E in Pa."""
    frame, finder = structure.frame, PanelFinder(structure)
    by_panel: dict[frozenset[int], tuple[_Corners, list[str]]] = {}
    for damper in (damper for damper in frame.dampers if damper.on_chevron):
        feet, heads = corners = _corners(structure, finder, damper)
        by_panel.setdefault(frozenset((*feet, *heads)), (corners, []))[1].append(damper.label)
    labels, is_spatial = [node.label for node in frame.nodes], {"ux", "uy"} <= frame.active
    return [
        Chevron(
            apex=names[0],
            feet=(labels[feet[0]], labels[feet[1]]),
            heads=(labels[heads[0]], labels[heads[1]]),
            legs=(names[1], names[2]),
            guide=names[3] if is_spatial else "",
            dampers=tuple(dampers),
            tube=tube,
            modulus=modulus,
            statics=LegStatics.of(structure.points[list(feet)], structure.points[list(heads)]),
        )
        for ((feet, heads), dampers), names in zip(
            by_panel.values(), _free_names(frame), strict=False
        )
    ]


def apex_node(frame: Frame, chevron: Chevron, drop: float = 0.0) -> Node:
    """The apex, midway between the heads, and `drop` m below the line that joins them."""
    middle = np.mean([frame.node[head].point for head in chevron.heads], axis=0)
    return Node(chevron.apex, *as_vector(middle - [0.0, 0.0, drop]), generated=True)


def leg_members(chevron: Chevron) -> list[Member]:
    """The two legs: pin-ended tubes with no mass, from the feet to the apex."""
    tube, modulus = chevron.tube, chevron.modulus
    inertia, shear_modulus = tube.area * tube.radius**2, modulus / (2 + 2 * _STEEL_POISSON)
    section = Section(
        f"Leg-{tube.name}", modulus, shear_modulus, tube.area, inertia, inertia, 2 * inertia
    )
    pins = released(("m2", "m3")), released(("t", "m2", "m3"))
    return [
        Member(label, foot, chevron.apex, section, 0.0, *pins, passes_nodes=True)
        for label, foot in zip(chevron.legs, chevron.feet, strict=True)
    ]


def guide_springs(frame: Frame, chevron: Chevron, apex: Node) -> list[Spring]:
    """Any guide: a spring to a head that stops the apex from turning or leaving its plane."""
    along, up, _ = map(as_vector, local_axes(apex.point, frame.node[chevron.heads[0]].point))
    stiffness = (0.0, 0.0, *[GUIDE_STIFFNESS] * 4)
    guide = Spring(chevron.guide, apex.label, chevron.heads[0], stiffness, (along, up), (0.0, 0.0))
    return [guide] if chevron.guide else []


def built_dampers(dampers: Sequence[Damper], chevrons: Sequence[Chevron]) -> tuple[Damper, ...]:
    """The dampers, with those of these chevrons moved so that they run from the apex to a head."""
    by_label = {label: chevron for chevron in chevrons for label in chevron.dampers}

    def built(damper: Damper, chevron: Chevron) -> Damper:
        head = damper.node_j if damper.node_j in chevron.heads else damper.node_i
        return replace(damper, node_i=chevron.apex, node_j=head, on_chevron=False)

    return tuple(built(d, by_label[d.label]) if d.label in by_label else d for d in dampers)


def with_chevrons(frame: Frame, mended: Frame, chevrons: Sequence[Chevron]) -> Frame:
    """The frame with the parts of these chevrons, which were planned on its `mended` form."""
    apexes = [apex_node(mended, chevron) for chevron in chevrons]
    guides = map(guide_springs, itertools.repeat(mended), chevrons, apexes)
    return replace(
        frame,
        nodes=(*frame.nodes, *apexes),
        members=(*frame.members, *itertools.chain(*map(leg_members, chevrons))),
        springs=(*frame.springs, *itertools.chain(*guides)),
    )


def without_chevrons(frame: Frame) -> Frame:
    """The frame without its chevrons' apexes, legs, guides and dampers."""
    apexes, parts = {chevron.apex for chevron in frame.chevrons}, frame.chevron_parts
    return replace(
        frame,
        nodes=tuple(node for node in frame.nodes if node.label not in apexes),
        members=tuple(member for member in frame.members if member.label not in parts),
        springs=tuple(spring for spring in frame.springs if spring.label not in parts),
        dampers=tuple(damper for damper in frame.dampers if not frame.chevron_of(damper)),
        chevrons=(),
    )
