"""Where each storey's centre of stiffness lies in plan."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.structure.structure import Structure
from verification.analysis.modal import Modes


def _twist_rows(structure: Structure) -> Floats:
    """Rows that give, for each level, the rotation about Z that best fits its points' movement."""
    rows = np.zeros((len(structure.storeys), structure.masses.size))
    for row, points in zip(rows, structure.storeys.points, strict=True):
        arms = structure.points[points, :2] - structure.points[points, :2].mean(axis=0)
        if (polar := (arms**2).sum()) > 1e-9:
            row[6 * points], row[6 * points + 1] = -arms[:, 1] / polar, arms[:, 0] / polar
        else:
            row[6 * points + 5] = 1 / len(points)
    return rows


def stiffness_centres(modes: Modes, direction: Direction) -> Floats:
    """The centre of stiffness of each storey, in m across `direction`.

    It is the line of the bare frame's shear while no floor twists. The floors are pushed by forces
    that grow with mass and height, and torques hold them straight.
    """
    structure, shapes, axis = modes.structure, modes.reduced.shapes, AXIS[direction]
    storeys, across = structure.storeys, structure.plan_places[:, 1 - axis]
    weights = structure.masses[:, :2] @ structure.heading(direction) ** 2 + 1e-300
    of_mass = np.array([np.average(across[own], weights=weights[own]) for own in storeys.points])
    forces = storeys.masses[:, axis] * storeys.elevations
    # Each coordinate has unit stiffness, so its static value is the load on it.
    twists, sway = (
        _twist_rows(structure) @ shapes.T,
        forces @ (structure.floor_rows(direction) @ shapes.T),
    )
    torques = np.linalg.lstsq(twists.T, -sway, rcond=1e-7)[0]
    moments = forces * of_mass + (torques if direction == "y" else -torques)
    return np.asarray(moments[::-1].cumsum() / (forces[::-1].cumsum() + 1e-300))[::-1]
