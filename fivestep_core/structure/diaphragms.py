"""Rigid floors: one centre point that carries a floor's in-plane mass and restraints."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Flags, Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import spring_axes
from fivestep_core.frame.model import END_FORCES, Floor, Frame
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.floor_mass import centre_and_inertia

_LEVEL = 0.7  # an axis that rises less than this acts mainly sideways
IN_PLANE = [0, 1, 5]  # ux, uy, rz


class Diaphragm(NamedTuple):
    """A rigid floor, by the numbers of its points."""

    label: str
    centre: int  # index of the point that the nodes follow
    nodes: tuple[int, ...]


def follow_centre(offsets: Floats) -> Floats:
    """For each node, the 3 x 3 map from the centre's ux, uy, rz to its own."""
    maps = np.tile(np.eye(3), (len(offsets), 1, 1))
    maps[:, 0, 2] = -offsets[:, 1]
    maps[:, 1, 2] = offsets[:, 0]
    return maps


def tie_matrix(points: Floats, diaphragms: Sequence[Diaphragm]) -> sparse.csr_array:
    """The map from independent freedoms to all freedoms; a tied freedom's column is empty."""
    size = 6 * len(points)
    is_own = np.ones(size, dtype=bool)
    rows, columns, values = [], [], []
    for _, centre, nodes in diaphragms:
        tied = 6 * np.array(nodes)[:, None] + IN_PLANE
        maps = follow_centre(points[list(nodes)] - points[centre])
        is_own[tied] = False
        rows.append(np.repeat(tied, 3))
        columns.append(np.tile(6 * centre + np.array(IN_PLANE), tied.size))
        values.append(maps.ravel())
    own = np.flatnonzero(is_own)
    places = (np.concatenate([own, *rows]), np.concatenate([own, *columns]))
    ties = sparse.csr_array((np.concatenate([np.ones(len(own)), *values]), places), (size, size))
    ties.eliminate_zeros()
    return ties


def gather_mass(floor: Floor, plan: Floats, nodal: Floats) -> tuple[Floats, Floats]:
    """The centre of a floor's own and nodal (ux, uy, rz) masses, and their sums about it."""
    centre, inertia = centre_and_inertia(floor, plan)
    places = np.vstack([plan, centre])
    along_x, along_y, turning = np.vstack([nodal, [floor.mass, floor.mass, inertia]]).T
    # Mass that moves along y fixes the centre's x, and the reverse, so the sums stay uncoupled.
    x = along_y @ places[:, 0] / along_y.sum() if along_y.any() else centre[0]
    y = along_x @ places[:, 1] / along_x.sum() if along_x.any() else centre[1]
    polar = turning.sum() + along_x @ (places[:, 1] - y) ** 2 + along_y @ (places[:, 0] - x) ** 2
    return np.array([x, y]), np.array([along_x.sum(), along_y.sum(), polar])


def gather_restraints(label: str, offsets: Floats, fixed: Flags) -> Flags:
    """Which of the centre's ux, uy, rz the nodes' in-plane restraints hold."""
    rows = follow_centre(offsets)[fixed]
    stiffness, motions = np.linalg.eigh(rows.T @ rows)
    free = motions[:, stiffness < 1e-9 * max(stiffness[-1], 1.0)]
    held: Flags = np.linalg.norm(free, axis=1) < 1e-6
    if held.sum() + free.shape[1] != 3 or (held.any() and not held[2]):
        raise InputError(
            f'rigid floor "{label}" is held sideways by supports that still let it turn. Remove '
            "those supports, or make the floor flexible."
        )
    return held


def tied_gaps(frame: Frame, floor: Floor, labels: Collection[str]) -> Iterator[Note]:
    """A warning of gaps and hooks that a rigid floor with these nodes keeps from moving.

    Raises:
        InputError: If the floor has both ends of one only since they are at its level.
    """
    tied = []
    for spring in (s for s in frame.springs if s.node_i in labels and s.node_j in labels):
        rises = np.abs(spring_axes(spring)[:, 2])
        sideways = {force for force, rise in zip(END_FORCES, rises, strict=False) if rise < _LEVEL}
        if any(force in sideways for force, _ in spring.curves):
            tied.append(spring.label)
    if tied:
        text = (
            f'rigid floor "{floor.label}" holds both ends of spring {listed(tied)}, so that '
            "spring cannot move, and the two sides are tied together."
        )
        if not floor.nodes:
            raise InputError(f"{text} Use on_floor to say which nodes belong to the floor.")
        yield Note("warning", f"The {text}", priority=Priority.GRAVE)
