"""Tells the braces, toggles and posts that carry dampers from the building's own frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fivestep_core.arrays import Flags
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.frame.model import TOLERANCE, Damper, Member, Spring
from fivestep_core.structure.columns import Column, NumberedFrame
from fivestep_core.structure.spring_sets import SpringSet, member_set, spring_set

_FLOOR_MASS_SHARE = 0.05  # of its level's mass: a node with more stands for a floor
_RIGID = 1e13  # N/m or N m/rad
_TRUSS = (1e9, 1e3, 1e3, 1e3, 1e3, 1e3)  # for a script's elements, whose sections are unknown
_LOOSE = 1e-3  # N/m: a point that nothing else holds keeps its own movement


class _WithColumns(NumberedFrame, Protocol):
    """The part of a `Structure` that its hardware is found from."""

    @property
    def columns(self) -> tuple[Column, ...]: ...


def neighbours(structure: _WithColumns) -> dict[int, set[int]]:
    """For each point's number, the points that a member, a spring or a shell joins it to."""
    frame = structure.frame
    joined: dict[int, set[int]] = defaultdict(set)
    lines: tuple[Member | Spring, ...] = (*frame.members, *frame.springs)
    groups = [(line.node_i, line.node_j) for line in lines] + [s.nodes for s in frame.shells]
    for labels in groups:
        points = {frame.index[label] for label in labels}
        for point in points:
            joined[point] |= points - {point}
    return joined


def _frame_joints(structure: _WithColumns) -> set[int]:
    """The supports, the ends of the columns, and the nodes of the floors."""
    frame, levels = structure.frame, structure.storeys.levels
    joints = set(np.flatnonzero(structure.grounded[:, :2].any(axis=1)).tolist())
    joints.update(point for diaphragm in structure.diaphragms for point in diaphragm.nodes)
    joints.update(end for column in structure.columns for end in (column.foot, column.head))
    beams = [(m.node_i, m.node_j) for m in frame.members if is_horizontal(frame, m)]
    spanned = {
        frame.index[n] for nodes in (*beams, *(s.nodes for s in frame.shells)) for n in nodes
    }
    joints.update(n for n in spanned if (abs(levels - structure.points[n, 2]) <= TOLERANCE).any())
    for level in structure.storeys.points:
        masses = structure.masses[level, :2].max(axis=1)
        joints.update(level[masses > _FLOOR_MASS_SHARE * masses.sum()].tolist())
    return joints


def hardware_points(structure: _WithColumns, dampers: Sequence[Damper]) -> set[int]:
    """The points between these dampers and the frame's joints, such as the apex of a chevron."""
    joints, joined = _frame_joints(structure), neighbours(structure)
    reached = {
        structure.frame.index[end] for damper in dampers for end in (damper.node_i, damper.node_j)
    }
    hardware: set[int] = set()
    while reached := reached - joints - hardware:
        hardware |= reached
        reached = {other for point in reached for other in joined[point]}
    return hardware


def _hardware_stiffness(structure: _WithColumns, hardware: list[int]) -> sparse.csr_array:
    """The stiffness matrix of the members and springs that end on these points."""
    frame, points = structure.frame, structure.points
    if frame.script is None:
        members = member_set(frame, points)
    else:
        ends = np.array([[frame.index[m.node_i], frame.index[m.node_j]] for m in frame.members])
        members = SpringSet.along(points, ends.reshape(-1, 2), np.tile(_TRUSS, (len(ends), 1)))
    matrices = (
        own._replace(stiffness=own.stiffness.clip(max=_RIGID))
        .only(np.asarray(np.isin(own.ends, hardware).any(axis=1)))
        .stiffness_matrix(6 * len(points))
        for own in (members, spring_set(frame, points))
    )
    return sparse.csr_array(next(matrices) + next(matrices))


def hardware_movements(structure: _WithColumns, is_fixed: Flags) -> sparse.csr_array:
    """The matrix by which the unloaded hardware of all dampers follows the frame's joints.

    Any other freedom follows itself. `is_fixed` is point by freedom.
    """
    identity = sparse.eye_array(is_fixed.size, format="csr")
    dampers = structure.frame.dampers
    if not (hardware := sorted(hardware_points(structure, dampers)) if dampers else []):
        return identity
    is_free = np.repeat(np.isin(np.arange(len(is_fixed)), hardware), 6) & ~is_fixed.ravel()
    free = np.flatnonzero(is_free)
    stiffness = _hardware_stiffness(structure, hardware)[free]
    touched = np.union1d(stiffness.indices, free)
    on_itself = sparse.csc_array(stiffness[:, free] + _LOOSE * sparse.eye_array(len(free)))
    shift = -splu(on_itself).solve(stiffness[:, touched].toarray())
    shift[np.abs(shift) < 1e-9] = 0.0
    return sparse.csr_array(
        identity + identity[:, free] @ sparse.csr_array(shift) @ identity[touched]
    )
