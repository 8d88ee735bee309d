"""The places of a building at which responses are recorded, in the order of their rows."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from fivestep_core.constants import AXIS, DOFS, Direction
from fivestep_core.frame.model import END_FORCES, MOMENTS
from fivestep_core.structure.structure import Structure
from fivestep_core.structure.supports import find_supports
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.response import Place
from verification.analysis.responses.rows import (
    floor_edges,
    recorded_columns,
    recorded_masses,
    storeys_without_columns,
)


def at_point(structure: Structure, label: str, subject: str, *points: int) -> Place:
    """The place of `subject`, between these points. The first point sets the storey."""
    storey = structure.storeys.storey_at(structure.points[points[0], 2])
    where = "above the top storey"
    if storey < len(structure.storeys):
        where = f"storey {structure.storey_title(storey)}"
    return Place(label, f"{subject}, {where}", storey, points)


def _along_both(
    building: ShakenBuilding, places: Sequence[Place], judged: Collection[Direction]
) -> list[Place]:
    """The places along x, and then along y."""
    moving = building.structure.directions
    return [
        place._replace(
            axis=axis, is_judged=place.is_judged and axis in judged, exists=axis in moving
        )
        for axis in AXIS
        for place in places
    ]


def storeys(building: ShakenBuilding) -> list[Place]:
    """Each storey or its level, bottom first, along the direction shaken."""
    structure = building.structure
    return [
        Place(name, f"storey {structure.storey_title(number)}", number, tuple(points.tolist()))
        for number, (name, points) in enumerate(
            zip(structure.storey_names, structure.storeys.points, strict=True)
        )
    ]


def storey_edges(building: ShakenBuilding) -> list[Place]:
    """The two outermost column lines of each storey, the one at the lesser coordinate first."""
    across = "y" if building.direction == "x" else "x"
    edges = (f"least {across}", f"largest {across}")
    return [place._replace(detail=edge) for place in storeys(building) for edge in edges]


def storey_sections(building: ShakenBuilding) -> list[Place]:
    """A cut through each storey, along each axis. The one above the seismic base is judged."""
    first = building.structure.storeys.counted.start
    cuts = [place._replace(is_judged=place.storey == first) for place in storeys(building)]
    return _along_both(building, cuts, [building.direction])


def roof(building: ShakenBuilding) -> list[Place]:
    """The top level's centre of mass, along each axis."""
    top = storeys(building)[-1]._replace(name="the roof")
    return _along_both(building, [top], [building.direction])


def base(building: ShakenBuilding) -> list[Place]:
    """All the supports together, along x, y and z."""
    return [Place(axis, "the supports", is_judged=axis == building.direction) for axis in "xyz"]


def columns(building: ShakenBuilding) -> list[Place]:
    """The columns whose drift may be the largest, and storeys that have none, along each axis."""
    structure, places = building.structure, []
    for column in recorded_columns(structure):
        head = structure.frame.nodes[column.head].label if column.is_wall else ""
        subject = f'wall "{column.label}" at "{head}"' if head else f'column "{column.label}"'
        place = at_point(structure, column.label, subject, column.head, column.foot)
        places.append(place._replace(detail=head))
    whole = storeys(building)
    places += [whole[number] for number in storeys_without_columns(structure)]
    return _along_both(building, places, [building.direction, *building.unverified])


def _masses(structure: Structure) -> dict[int, Place]:
    points = [("node", node.label) for node in structure.frame.nodes]
    points += [("floor", diaphragm.label) for diaphragm in structure.diaphragms]
    places = {}
    for point in recorded_masses(structure):
        what, label = points[point]
        places[point] = at_point(structure, label, f'{what} "{label}"', point)
    return places


def masses(building: ShakenBuilding) -> list[Place]:
    """The nodes and floors' centres whose acceleration may be the largest, along each axis."""
    places = list(_masses(building.structure).values())
    return _along_both(building, places, [building.direction, *building.unverified])


def masses_and_edges(building: ShakenBuilding) -> list[Place]:
    """The `masses` and then the edges of the rigid floors, along each axis."""
    structure = building.structure
    places = _masses(structure)
    for point, floor in floor_edges(structure).items():
        label = structure.frame.nodes[point].label
        places[point] = at_point(structure, label, f'node "{label}" of floor "{floor}"', point)
    return _along_both(building, [*places.values()], [building.direction, *building.unverified])


def dampers(building: ShakenBuilding) -> list[Place]:
    """Each damper. Those of the direction shaken are judged."""
    structure, places = building.structure, []
    for number, damper in enumerate(building.dampers):
        ends = (structure.index[damper.node_i], structure.index[damper.node_j])
        name, storey = f'damper "{damper.label}"', 0
        if building.damper_storeys:
            storey = building.damper_storeys[number]
            name += f", storey {structure.storey_title(storey)}"
        is_own = number in building.own_dampers
        places.append(Place(damper.label, name, storey, ends, is_judged=is_own))
    return places


def isolators(building: ShakenBuilding) -> list[Place]:
    """Each isolator."""
    structure, places = building.structure, []
    for isolator in structure.frame.isolators:
        foot, head = (structure.index[end] for end in structure.frame.foot_and_head(isolator))
        place = at_point(structure, isolator.label, "", head, foot)
        places.append(place._replace(name=f'isolator "{isolator.label}"'))
    return places


def isolator_axes(building: ShakenBuilding) -> list[Place]:
    """Each isolator along its axis 1, which is upright, and along its axes 2 and 3."""
    return [place._replace(detail=axis) for place in isolators(building) for axis in END_FORCES[:3]]


def hinges(building: ShakenBuilding) -> list[Place]:
    """Each hinge, with the kind of its force."""
    structure, places = building.structure, []
    for hinge in building.hinges.hinges if building.hinges else ():
        ends = (structure.index[label] for label in hinge.nodes(structure.frame))
        highest_first = sorted(ends, key=lambda point: -structure.points[point, 2])
        along = hinge.end or ("" if hinge.place is None else f"{hinge.place:.3g}")
        place = at_point(structure, hinge.label, hinge.resultant_name, *highest_first)
        detail = f"{hinge.force}_{along}" if along else hinge.force
        places.append(
            place._replace(detail=detail, kind="moment" if hinge.is_rotation else "force")
        )
    return places


def on_member(structure: Structure, number: int, name: str) -> Place:
    """The member with this number, as a place with this name."""
    member = structure.frame.members[number]
    ends = [structure.index[member.node_i], structure.index[member.node_j]]
    ends.sort(key=lambda point: -structure.points[point, 2])
    return at_point(structure, member.label, name, *ends)


def turning_hinges(building: ShakenBuilding) -> list[Place]:
    """Each hinge, of which only those under a moment have a rotation."""
    return [place._replace(kind="", exists=place.kind == "moment") for place in hinges(building)]


def stretching_hinges(building: ShakenBuilding) -> list[Place]:
    """Each hinge, of which only those under an axial force or a shear stretch."""
    return [place._replace(kind="", exists=place.kind == "force") for place in hinges(building)]


def member_ends(building: ShakenBuilding) -> list[Place]:
    """The six forces on end i, and then on end j, of each member. A script's are not read."""
    frame = building.structure.frame
    return [
        Place(member.label, detail=f"{force}_{end}", kind="moment" if force in MOMENTS else "force")
        for member in (() if frame.script else frame.members)
        for end in "ij"
        for force in END_FORCES
    ]


def supports(building: ShakenBuilding) -> list[Place]:
    """Each degree of freedom that the ground holds."""
    nodes = building.structure.frame.nodes
    return [
        Place(nodes[point].label, detail=DOFS[dof], kind="force" if dof < 3 else "moment")
        for point, dof in np.argwhere(building.structure.grounded).tolist()
    ]


def footings(building: ShakenBuilding) -> list[Place]:
    """Each support that has a vertical reaction."""
    structure = building.structure
    return [
        at_point(structure, support.label, "", support.point)._replace(name=support.name)
        for support in find_supports(structure)
        if support.can_lift
    ]
