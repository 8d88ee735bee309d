"""The weights on a structure's degrees of freedom that give its floors, columns and storeys."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import compress

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.columns import Column
from fivestep_core.structure.damper_hardware import hardware_points, neighbours
from fivestep_core.structure.leaning import upright_springs
from fivestep_core.structure.structure import Structure, lumped_masses
from verification.analysis.model import Recorder
from verification.analysis.responses.building import ShakenBuilding

_GROUND = -1
_HARDWARE_MASS_SHARE = 0.01  # of the heaviest storey's


def _bodies(structure: Structure) -> list[int]:
    """For each point, the number that it shares with all that move rigidly with it in plan."""
    bodies = np.arange(len(structure.points))
    for diaphragm in structure.diaphragms:
        bodies[list(diaphragm.nodes)] = diaphragm.centre
    bodies[structure.fixed[:, :2].all(axis=1)] = _GROUND
    return list(bodies.tolist())


def _outermost(groups: Sequence[Hashable], places: Floats) -> list[int]:
    """From each group, the items that lie furthest along and against x and y.

    On a rigid floor a movement along one axis varies linearly along the other, so no other item of
    the group can have a larger peak. This keeps a big building cheap.
    """
    members: dict[Hashable, list[int]] = defaultdict(list)
    for number, group in enumerate(groups):
        members[group].append(number)
    kept = set()
    for numbers in members.values():
        if len(numbers) == 1:
            kept.add(numbers[0])
        else:
            own = places[numbers].round(6)
            kept.update(numbers[at] for at in (*own.argmin(axis=0), *own.argmax(axis=0)))
    return sorted(kept)


def _spring_columns(structure: Structure) -> Iterator[Column]:
    """The springs that stand for columns, unless their storey's drift already stands for theirs."""
    storeys, z = structure.storeys, structure.points[:, 2]
    measured_whole = set(storeys_without_columns(structure)) - {storeys.isolation}
    for spring in compress(structure.frame.springs, upright_springs(structure)):
        ends = (structure.index[spring.node_i], structure.index[spring.node_j])
        foot, head = sorted(ends, key=lambda point: z[point])
        is_plumb = math.dist(structure.points[foot, :2], structure.points[head, :2]) <= TOLERANCE
        if (
            is_plumb
            and any(spring.stiffness[1:3])
            and storeys.storey_at(z[head]) not in measured_whole
        ):
            yield Column(spring.label, foot, head, is_wall=False, is_plumb=True)


def recorded_columns(structure: Structure) -> list[Column]:
    """The columns whose drift may be the largest."""
    bodies, columns = _bodies(structure), [*structure.columns, *_spring_columns(structure)]
    spans = (
        structure.points[[c.head for c in columns]] - structure.points[[c.foot for c in columns]]
    )
    groups = [
        (bodies[column.foot], bodies[column.head], *span)
        for column, span in zip(columns, spans.round(3).tolist(), strict=True)
    ]
    places = structure.plan_places[[column.head for column in columns]]
    return [columns[number] for number in _outermost(groups, places)]


def storeys_without_columns(structure: Structure) -> list[int]:
    """The storeys whose drift is taken between the centres of mass, such as one of springs."""
    z, storeys = structure.points[:, 2], structure.storeys
    feet = z[[column.foot for column in structure.columns]]
    heads = z[[column.head for column in structure.columns]]
    return [
        number
        for number, (floor, level) in enumerate(zip(storeys.feet, storeys.levels, strict=True))
        if not ((feet < level - TOLERANCE) & (heads > floor + TOLERANCE)).any()
    ]


def recorded_masses(structure: Structure) -> list[int]:
    """The points with mass whose acceleration may be the largest. A rigid floor's is its centre.

    A light joint between a damper and its braces is left out: it is part of the device.
    """
    has_mass = np.asarray(structure.masses[:, :2].any(axis=1))
    own_mass = lumped_masses(structure.frame)[:, :2].max(axis=1) > 0
    for diaphragm in structure.diaphragms:
        has_mass[list(diaphragm.nodes)] = own_mass[list(diaphragm.nodes)]
    frame, storeys = structure.frame, structure.storeys
    hardware = {
        structure.index[end] for damper in frame.dampers for end in (damper.node_i, damper.node_j)
    }
    hardware -= {end for column in structure.columns for end in (column.foot, column.head)}
    for point in hardware:
        if 0 < structure.masses[point, :2].max() < _HARDWARE_MASS_SHARE * storeys.masses.max():
            has_mass[point] = False
    points = np.flatnonzero(has_mass).tolist()
    bodies = _bodies(structure)
    kept = _outermost([bodies[point] for point in points], structure.plan_places[points])
    return [points[number] for number in kept]


def _damper_anchors(structure: Structure) -> set[int]:
    """The points that nothing reaches but dampers and their braces."""
    dampers = structure.frame.dampers
    hardware, joined = hardware_points(structure, dampers), neighbours(structure)
    reached = {structure.index[end] for damper in dampers for end in (damper.node_i, damper.node_j)}
    reached.update(*(joined[point] for point in hardware))
    return {point for point in reached if joined[point] <= hardware}


def floor_edges(structure: Structure) -> dict[int, str]:
    """The outermost nodes of each rigid floor that can twist, each with its floor's label.

    A node that is on a floor only to anchor a damper is no edge. A floor with no polar inertia is
    left out: nothing resists the acceleration of its twist, which therefore means nothing.
    """
    twisting = [floor for floor in structure.diaphragms if structure.masses[floor.centre, 5]]
    anchors = _damper_anchors(structure) if twisting else set()
    floors = {node: floor for floor in twisting for node in floor.nodes if node not in anchors}
    nodes = list(floors)
    kept = _outermost([floor.centre for floor in floors.values()], structure.plan_places[nodes])
    return {nodes[number]: floors[nodes[number]].label for number in kept}


def storey_drift_rows(structure: Structure, direction: Direction) -> sparse.csr_array:
    """A row for each storey: the drift between the centres of mass."""
    count = len(structure.storeys)
    less_floor_below = sparse.eye_array(count) - sparse.eye_array(count, k=-1)
    return sparse.csr_array(less_floor_below @ structure.floor_rows(direction))


def _column_drift_rows(
    structure: Structure, columns: Sequence[Column], direction: Direction
) -> sparse.csr_array:
    heads = structure.sideways_rows([column.head for column in columns], direction)
    feet = structure.sideways_rows([column.foot for column in columns], direction)
    return sparse.csr_array(heads - feet)


def _drift_ratio_rows(
    structure: Structure, columns: Sequence[Column], direction: Direction
) -> sparse.csr_array:
    z = structure.points[:, 2]
    without = storeys_without_columns(structure)
    heights = [z[column.head] - z[column.foot] for column in columns]
    # An isolation level keeps its row, with no drift in it: a single floor has no other row.
    storeys = structure.storeys
    heights += [np.inf if n == storeys.isolation else storeys.heights[n] for n in without]
    drifts = sparse.vstack(
        [
            _column_drift_rows(structure, columns, direction),
            storey_drift_rows(structure, direction)[without],
        ]
    )
    return sparse.csr_array(sparse.diags_array(1 / np.array(heights)) @ drifts)


def edge_drift_rows(structure: Structure, direction: Direction) -> sparse.csr_array:
    """Two rows a storey, for the outermost column lines; the centre's row where there are none."""
    storeys = structure.storeys
    z = structure.points[:, 2]
    axis = AXIS[direction]
    places = structure.plan_places[:, [1 - axis, axis]].round(2).tolist()
    below = {column.head: column.foot for column in structure.columns}
    lines: dict[int, list[Column]] = defaultdict(list)
    feet = storeys.feet
    for column in structure.columns:
        storey = storeys.storey_at(z[column.head])
        if storey < len(storeys) and storeys.levels[storey] - z[column.head] <= TOLERANCE:
            foot = column.foot
            while z[foot] > feet[storey] + TOLERANCE and foot in below:
                foot = below[foot]
            if z[foot] >= feet[storey] - TOLERANCE:
                lines[storey].append(column._replace(foot=foot))
    centres = storey_drift_rows(structure, direction)
    rows = []
    for storey in range(len(storeys)):
        if ranked := sorted(lines[storey], key=lambda column: places[column.head]):
            rows.append(_column_drift_rows(structure, [ranked[0], ranked[-1]], direction))
        else:
            rows.append(centres[[storey, storey]])
    return sparse.csr_array(sparse.vstack(rows))


def _storey_shear_rows(structure: Structure, direction: Direction) -> sparse.csr_array:
    """Each row sums the forces along a direction on all that is free above a storey's floor."""
    above = structure.points[:, 2] > structure.storeys.feet[:, None] + TOLERANCE
    free = ~(structure.fixed | structure.grounded).ravel()
    every_point = structure.sideways_rows(range(len(structure.points)), direction)
    return sparse.csr_array((sparse.csr_array(above.astype(float)) @ every_point).multiply(free))


def _along_both(
    structure: Structure, rows: Mapping[Direction, sparse.csr_array]
) -> sparse.csr_array:
    """The rows along x, and then those along y. They are empty where nothing can move that way."""
    parts = [
        part if direction in structure.directions else sparse.csr_array(part.shape)
        for direction, part in rows.items()
    ]
    return sparse.csr_array(sparse.vstack(parts))


def drift_ratio_rows(structure: Structure) -> sparse.csr_array:
    """The `recorded_columns` and then the `storeys_without_columns`: along x, and then along y."""
    columns = recorded_columns(structure)
    return _along_both(structure, {d: _drift_ratio_rows(structure, columns, d) for d in AXIS})


def mass_rows(structure: Structure) -> sparse.csr_array:
    """The `recorded_masses`: along x, and then along y."""
    masses = recorded_masses(structure)
    return _along_both(structure, {d: structure.sideways_rows(masses, d) for d in AXIS})


def mass_and_edge_rows(structure: Structure) -> sparse.csr_array:
    """The `recorded_masses` and then the other `floor_edges`: along x, and then along y."""
    points = list(dict.fromkeys([*recorded_masses(structure), *floor_edges(structure)]))
    return _along_both(structure, {d: structure.sideways_rows(points, d) for d in AXIS})


def roof_rows(structure: Structure) -> sparse.csr_array:
    """The top level's centre of mass: along x, and then along y."""
    roof = [len(structure.storeys) - 1]
    return _along_both(structure, {d: structure.floor_rows(d)[roof] for d in AXIS})


def _storey_shears(building: ShakenBuilding) -> tuple[sparse.csr_array, Floats]:
    """The weights on the frame's forces, and on those of the dampers."""
    structure = building.structure
    shears = _along_both(structure, {d: _storey_shear_rows(structure, d) for d in AXIS})
    return shears, np.asarray((shears @ structure.stroke_rows(building.dampers).T).toarray())


def storey_shear(building: ShakenBuilding) -> Recorder:
    """The shear of frame and dampers together in each storey: along x, and then along y."""
    return Recorder("resisting_force", *_storey_shears(building))


def storey_frame_shear(building: ShakenBuilding) -> Recorder:
    """The `storey_shear` of the frame alone, without the braces that carry dampers."""
    shears, in_dampers = _storey_shears(building)
    delivered = (shears @ building.structure.delivery_rows(building.dampers).T).toarray()
    return Recorder("resisting_force", shears, in_dampers - delivered)
