"""Tells a building that stands on isolators from one that only has a few sliding joints."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.structure.diaphragms import Diaphragm

_LEAST_ISOLATED_MASS = 0.25  # of the whole: less is a tuned mass or a roof on bearings


def _bodies(frame: Frame, count: int, diaphragms: Sequence[Diaphragm]) -> Indices:
    """A body number for each point. Points that the frame itself joins have the same number."""
    groups = [(member.node_i, member.node_j) for member in frame.members]
    groups += [
        (spring.node_i, spring.node_j)
        for spring in frame.springs
        if spring.bearing is None and math.inf in spring.stiffness[1:3]
    ]
    joined = [[frame.index[label] for label in own] for own in groups]
    joined += [[frame.index[label] for label in shell.nodes] for shell in frame.shells]
    joined += [[floor.centre, *floor.nodes] for floor in diaphragms]
    pairs = np.reshape([(own[0], other) for own in joined for other in own[1:]], (-1, 2)).T
    graph = sparse.coo_array((np.ones(pairs.shape[1]), pairs.astype(np.intp)), (count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def isolated_level(
    frame: Frame, z: Floats, masses: Floats, grounded: Flags, diaphragms: Sequence[Diaphragm]
) -> float | None:
    """The level, in m, of the highest head of the isolators that the building stands on, if any.

    Args:
        frame: A connected frame.
        z: The level of each point, in m.
        masses: Each point's moving mass along x and y, in kg.
        grounded: Whether the ground holds each point along x and along y.
        diaphragms: The rigid floors.
    """
    if not frame.isolators:
        return None
    bodies = _bodies(frame, len(z), diaphragms)
    feet, heads = frame.isolator_ends
    moving = masses.any(axis=0)
    held = {*bodies[feet], *bodies[(grounded & moving).any(axis=1) & ~masses.any(axis=1)]}
    free = [head for head in heads if bodies[head] not in held]
    if not free:
        return None
    level = float(z[free].max())
    is_carried = (z >= z[free].min() - TOLERANCE) & ~np.isin(bodies, list(held))
    return level if masses[is_carried].sum() >= _LEAST_ISOLATED_MASS * masses.sum() else None
