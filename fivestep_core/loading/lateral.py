"""Static lateral forces that follow from a frame's mass, and the torques of their eccentricity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from fivestep_core.loading.loads import Loads


class EccentricFloor(NamedTuple):
    """A diaphragm whose lateral force acts beside its centre of mass.

    Attributes:
        label: Its name.
        nodes: The labels of its nodes.
        is_rigid: Whether it is rigid in its plane.
        arms: How far, in m, a force along X is moved along Y, and a force along Y along X.
    """

    label: str
    nodes: tuple[str, ...]
    is_rigid: bool
    arms: tuple[float, float]


def node_masses(frame: Frame) -> Floats:
    """Each node's mass along X and along Y, in kg, in a frame whose mass is at its nodes."""
    return np.array([node.mass[:2] for node in frame.nodes]).reshape(-1, 2)


def eccentric_floors(
    frame: Frame,
    ratio: float,
    semi_rigid: Mapping[str, Sequence[str]],
    lengths: Mapping[str, float],
) -> tuple[EccentricFloor, ...]:
    """Each diaphragm, with its eccentricity.

    Args:
        frame: The frame, whose floors are the rigid diaphragms.
        ratio: The eccentricity, as a share of a diaphragm's width across the force.
        semi_rigid: The nodes of each other diaphragm, by its label.
        lengths: Eccentricities in m that replace the ratio, by a diaphragm's label.
    """
    rigid = {floor.label: floor.nodes for floor in frame.floors if floor.rigid}
    floors = []
    for label, nodes in {**semi_rigid, **rigid}.items():
        widths = np.ptp(frame.places[[frame.index[node] for node in nodes], :2], axis=0)
        along_y, along_x = (lengths.get(label, ratio * float(width)) for width in widths[::-1])
        floors.append(EccentricFloor(label, tuple(nodes), label in rigid, (along_y, along_x)))
    return tuple(floors)


def add_torque(loads: Loads, frame: Frame, floor: EccentricFloor, torque: float) -> None:
    """Add a moment about Z, in N m, on a diaphragm.

    A semi-rigid one gets the forces that would spin its mass, since its nodes barely resist a turn.
    """
    if not torque:
        return
    if floor.is_rigid:
        loads.on_nodes[floor.nodes[0]][5] += torque
        return
    masses = np.array([max(frame.node[label].mass[:2]) for label in floor.nodes])
    plan = frame.places[[frame.index[label] for label in floor.nodes], :2]
    if np.count_nonzero(masses) < 2:
        raise InputError(
            f'diaphragm "{floor.label}" has no mass spread in plan, so a torque cannot be applied '
            "to it."
        )
    offsets = plan - np.average(plan, axis=0, weights=masses)
    spin = masses[:, None] * offsets[:, ::-1] * [-1, 1] / (masses @ (offsets**2).sum(axis=1))
    for label, force in zip(floor.nodes, torque * spin, strict=True):
        loads.on_nodes[label][:2] += force


def lateral_loads(
    frame: Frame, forces: Floats, floors: Sequence[EccentricFloor] = (), side: float = 1.0
) -> Loads:
    """Horizontal forces on the nodes, with the torque of their eccentricity on each diaphragm.

    Args:
        frame: The frame that they act on.
        forces: The force on each node, along X and Y, in N.
        floors: The diaphragms on which they are eccentric.
        side: 1 moves them towards positive Y or X, and -1 the other way.
    """
    loads = Loads()
    for number in np.flatnonzero(forces.any(axis=1)):
        loads.on_nodes[frame.nodes[number].label][:2] += forces[number]
    for floor in floors:
        along_x, along_y = forces[[frame.index[label] for label in floor.nodes]].sum(axis=0)
        torque = side * (along_y * floor.arms[1] - along_x * floor.arms[0])
        add_torque(loads, frame, floor, torque)
    return loads
