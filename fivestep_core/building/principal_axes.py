"""The two horizontal axes along which a building is designed."""

from __future__ import annotations

import math

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import damper_axes
from fivestep_core.structure.columns import is_beam, is_wall, shell_points
from fivestep_core.structure.structure import Structure

_QUARTER_TURN = math.pi / 2
_PARALLEL = math.radians(0.5)
# The grid's axes serve unless a sway along one needs this share of its force along the other.
_MOST_COUPLING = 0.1
_TWIST_BANDS = 6  # each costs one static solution


def _within_45_degrees(angles: Floats | float) -> Floats:
    return np.asarray((angles + _QUARTER_TURN / 2) % _QUARTER_TURN - _QUARTER_TURN / 2)


def grid_angle(structure: Structure) -> float:
    """The angle from X, in rad, along or across which most beams, walls and dampers run."""
    frame, index, points = structure.frame, structure.index, structure.points
    spans = [points[index[m.node_j]] - points[index[m.node_i]] for m in frame.members]
    for shell in frame.shells:
        corners = points[shell_points(structure, shell)]
        if is_wall(corners):
            spans += list(np.roll(corners, 1, axis=0) - corners)
    spans = [span for span in spans if is_beam(span)]
    spans += [damper_axes(frame, damper)[0] for damper in frame.dampers]
    if not spans:
        return 0.0
    x, y, _ = np.transpose(spans)
    angles = _within_45_degrees(np.arctan2(y, x))
    lengths = np.hypot(x, y)
    # One line from each narrow band of angles is enough to try.
    candidates = angles[np.unique(np.round(4 * angles / _PARALLEL), return_index=True)[1]]
    offsets = _within_45_degrees(angles - candidates[:, None])
    weights = np.where(np.abs(offsets) <= _PARALLEL, lengths, 0.0)
    best = int(weights.sum(axis=1).argmax())
    if not weights[best].any():
        return 0.0
    return float(candidates[best] + np.average(offsets[best], weights=weights[best]))


def survey_loads(structure: Structure) -> Floats:
    """Rows over the freedoms: inertia forces along X and along Y, and then some pure torques.

    Each torque turns a band of storeys about their own centres of mass, with no net force.
    """
    storeys, masses = structure.storeys, structure.masses
    nearest = np.abs(structure.points[:, 2, None] - storeys.levels).argmin(axis=1)
    torques = np.zeros((min(len(storeys), _TWIST_BANDS), *masses.shape))
    for storey in range(len(storeys)):
        on_it = nearest == storey
        torque = torques[storey * len(torques) // len(storeys)]
        for moves, across, sign in ((0, 1, -1.0), (1, 0, 1.0)):
            weights = masses[on_it, moves]
            places = structure.points[on_it, across]
            if weights.any():
                torque[on_it, moves] = (
                    sign * weights * (places - np.average(places, weights=weights))
                )
        torque[on_it, 5] = masses[on_it, 5]
    along_axes = structure.rigid_motions()[:2] * masses.ravel()
    return np.vstack([along_axes, torques.reshape(len(torques), -1)])


def principal_angle(structure: Structure, flexibility: Floats) -> float:
    """The angle, in rad and within 45 degrees, from global X to the building's axis x.

    The axes are those of the lateral stiffness with the twist held, so that an eccentric mass does
    not turn them. Where the grid's axes are nearly those, or any would do, they are the grid's.

    Args:
        structure: The building.
        flexibility: The work of each of the `survey_loads` on the displacements under each.
    """
    along_x, along_y = structure.masses[:, :2].sum(axis=0)
    if not math.isclose(along_x, along_y, rel_tol=0.02):
        return 0.0  # a plane frame, or one that its supports tie to the global axes
    coupling = flexibility[:2, 2:]
    twisting = flexibility[2:, 2:]
    # The small addition is for a band that cannot twist, or has no inertia to twist with.
    twisting = twisting + 1e-9 * flexibility[0, 0] * np.eye(len(twisting))
    stiffness = np.linalg.inv(
        flexibility[:2, :2] - coupling @ np.linalg.solve(twisting, coupling.T)
    )
    angle = grid_angle(structure)
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    on_grid = axes @ stiffness @ axes.T
    if abs(on_grid[0, 1]) > _MOST_COUPLING * math.sqrt(on_grid[0, 0] * on_grid[1, 1]):
        angle = math.atan2(2 * stiffness[0, 1], stiffness[0, 0] - stiffness[1, 1]) / 2
    angle = float(_within_45_degrees(angle))
    return angle if abs(angle) > _PARALLEL else 0.0
