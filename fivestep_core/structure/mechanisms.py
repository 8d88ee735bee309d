"""Finds ways in which a frame can move without straining anything."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import qr
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.sparse.linalg import SuperLU, splu

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import Frame
from fivestep_core.structure.diaphragms import Diaphragm, tie_matrix
from fivestep_core.structure.spring_sets import SpringSet, member_set, spring_set

_SHIFT = 1e-13


class IdleMotions(NamedTuple):
    """The ways in which one node can move with no stiffness, mass or damper to act on it.

    Attributes:
        node: The node's number.
        motions: A row of six freedoms for each way.
    """

    node: int
    motions: Floats

    @property
    def freedoms(self) -> Indices:
        """The fewest of the node's six degrees of freedom that stop these motions when held."""
        return np.asarray(qr(self.motions, pivoting=True)[2][: len(self.motions)], dtype=np.intp)


class IdleTurns(NamedTuple):
    """The massless rotations, some of which have no stiffness, alone or together.

    Attributes:
        freedoms: The numbers of their degrees of freedom.
        are_held: Which of them are held, to stop those motions.
        shapes: The degrees of freedom (rows) that move with each rotation (column), as a floor's
            nodes do with its centre.
        strains: The deformations (rows) for each rotation (column), which is scaled by its entry in
            `scales`.
        scales: The factors that give the columns of `strains` unit length.
    """

    freedoms: Indices
    are_held: Flags
    shapes: sparse.csr_array
    strains: sparse.csr_array
    scales: Floats

    @property
    def held(self) -> Indices:
        """The numbers of the freedoms that are held."""
        return self.freedoms[self.are_held]

    def unresisted(self, loads: Floats) -> Floats:
        """The moment that each hold would take from the loads on all freedoms, in N m."""
        moments = self.scales * (self.shapes.T @ loads)
        held, others = np.flatnonzero(self.are_held), np.flatnonzero(~self.are_held)
        # A skew axis, or a member that spins, brings a hold the moments on other rotations too.
        if moments[others].any():
            strains = self.strains[:, others]
            strained = strains @ _factorise(strains).solve(moments[others])
            moments[held] -= self.strains[:, held].T @ strained
        return np.asarray(moments[held] / self.scales[held])


def _rigid_joins(frame: Frame, members: SpringSet, count: int) -> sparse.csr_array:
    """Whether a member without releases, or a shell, joins each pair of points."""
    # A shell counts as joining its nodes in every freedom, so the solver has the last word.
    index = frame.index
    rigid = members.ends[(members.stiffness > 0).all(axis=1)]
    corners = [(index[s.nodes[0]], index[label]) for s in frame.shells for label in s.nodes[1:]]
    first, second = np.vstack([rigid, np.array(corners, dtype=np.intp).reshape(-1, 2)]).T
    return sparse.csr_array((np.ones(len(first)), (first, second)), shape=(count, count))


def _is_built_in(frame: Frame, points: Floats, joins: sparse.csr_array, fixed: Flags) -> bool:
    """Whether supports stop every rigidly joined part from moving, as in most buildings."""
    count, bodies = connected_components(joins, directed=False)
    held, freedoms = np.nonzero(fixed)
    arms = (points[held] - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1.0)
    # What each support feels of its body's six rigid motions.
    rows = np.eye(6)[freedoms]
    rows[:, 3:] += np.cross(arms, rows[:, :3])
    holds = np.zeros((count, 6, 6))
    np.add.at(holds, bodies[held], rows[:, :, None] * rows[:, None, :])
    return bool((np.linalg.eigvalsh(holds[np.unique(bodies[: len(frame.nodes)])]) > 1e-6).all())


def _spanning_joins(joins: sparse.csr_array) -> Indices:
    """Enough of the rigid joins to hold the same bodies together, along the shortest paths.

    Redundant joins add no rank, and would make the factorisation of a large frame slow.
    """
    roots = np.unique(connected_components(joins, directed=False)[1], return_index=True)[1]
    parents = dijkstra(joins, False, roots, True, unweighted=True, min_only=True)[1]
    children = np.flatnonzero(parents >= 0)
    return np.column_stack([parents[children], children]).astype(np.intp)


def _strains(
    frame: Frame, points: Floats, members: SpringSet, joins: sparse.csr_array
) -> sparse.csr_array:
    """One row for each deformation that the elements resist."""
    is_rigid = np.asarray((members.stiffness > 0).all(axis=1))
    pairs = _spanning_joins(joins)
    sets = (
        members.only(~is_rigid),
        spring_set(frame, points),
        SpringSet.along(points, pairs, np.ones((len(pairs), 6))),
    )
    blocks = [
        element_set.deformation_rows(6 * len(points))[element_set.stiffness.ravel() > 0]
        for element_set in sets
    ]
    strains = sparse.csr_array(sparse.vstack(blocks))
    strains.data[np.abs(strains.data) < 1e-9] = 0.0
    return strains


def _factorise(strains: sparse.csr_array) -> SuperLU[np.float64]:
    gram = strains.T @ strains + _SHIFT * sparse.eye_array(strains.shape[1])
    options = {"SymmetricMode": True}
    return splu(sparse.csc_array(gram), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)


def _needed_stiffness(frame: Frame) -> Floats:
    """For each node, 6 by 6: the translations along which a damper or gravity acts on it."""
    needs = np.zeros((len(frame.nodes), 6, 6))
    for damper in frame.dampers:
        axis = damper_axes(frame, damper)[0]
        for label in (damper.node_i, damper.node_j):
            needs[frame.index[label], :3, :3] += np.outer(axis, axis)
    weighed = {label for label, force in frame.gravity if any(force)}
    for number, node in enumerate(frame.nodes):
        needs[number, 2, 2] += bool(
            node.load or frame.members_at[node.label] or node.label in weighed
        )
    return needs


def _idle_motions(frame: Frame, strains: sparse.csr_array, loose: Flags) -> Iterator[IdleMotions]:
    """The idle motions of single nodes, among the `loose` (free, massless) degrees of freedom."""
    count = len(frame.nodes)
    loose = loose.reshape(-1, 6)[:count]
    gram = sparse.coo_array(strains[:, : 6 * count].T @ strains[:, : 6 * count])
    own = gram.row // 6 == gram.col // 6
    blocks = _needed_stiffness(frame)
    np.add.at(blocks, (gram.row[own] // 6, gram.row[own] % 6, gram.col[own] % 6), gram.data[own])
    blocks = np.where(loose[:, :, None] & loose[:, None, :], blocks, np.eye(6))
    values, vectors = np.linalg.eigh(blocks)
    are_idle = values < 1e-13 * values[:, -1:].clip(min=1.0)
    for node in np.flatnonzero(are_idle.any(axis=1)).tolist():
        yield IdleMotions(node, vectors[node].T[are_idle[node]])


def idle_freedoms(
    frame: Frame, points: Floats, diaphragms: Sequence[Diaphragm], fixed: Flags, masses: Floats
) -> tuple[IdleTurns | None, tuple[IdleMotions, ...]]:
    """The freedoms that have neither stiffness nor mass. Holding them changes no result.

    Returns:
        Any rotations, such as those of a truss joint. Then the motions in which a node is
        displaced, as it is across a link that has stiffness along its length alone.

    Raises:
        InputError: For any other mechanism, which it names.
    """
    members = member_set(frame, points)
    joins = _rigid_joins(frame, members, len(points))
    if _is_built_in(frame, points, joins, fixed):
        return None, ()
    ties = tie_matrix(points, diaphragms)
    unscaled = sparse.csr_array(_strains(frame, points, members, joins) @ ties)
    norms = np.sqrt(unscaled.multiply(unscaled).sum(axis=0))
    scales = 1 / np.where(norms > 0, norms, 1.0)
    strains = sparse.csr_array(unscaled @ sparse.diags_array(scales))
    free = ~fixed.ravel() & (abs(ties).sum(axis=0) > 0)

    idle = np.zeros(fixed.size, bool)
    turning = np.flatnonzero(free & (np.arange(fixed.size) % 6 >= 3) & (masses.ravel() == 0))
    if turning.size:
        factor = _factorise(strains[:, turning])
        idle[turning] = np.abs(factor.U.diagonal()[factor.perm_c]) < 1e-8

    free &= ~idle
    motions = tuple(_idle_motions(frame, unscaled, free & (masses.ravel() == 0)))
    for own in motions:
        free[6 * own.node + own.freedoms] = False

    moving = np.flatnonzero(free)
    if moving.size:
        factor = _factorise(strains[:, moving])
        motion = np.random.default_rng(0).standard_normal(moving.size)
        for _ in range(6):
            motion = factor.solve(motion)
            motion /= np.linalg.norm(motion)
        if np.linalg.norm(strains[:, moving] @ motion) < 1e-8:
            shape = ties[:, moving] @ (motion * scales[moving])
            raise InputError(_describe(frame, shape.reshape(-1, 6)))
    if not idle.any():
        return None, motions
    shapes = sparse.csr_array(ties[:, turning])
    return IdleTurns(turning, idle[turning], shapes, strains[:, turning], scales[turning]), motions


def _describe(frame: Frame, shape: Floats) -> str:
    size = np.abs(shape[: len(frame.nodes)])
    if size[:, :3].max() > 1e-6 * size.max():
        size[:, 3:] = 0
    dof = int(size.max(axis=0).argmax())
    moved = np.flatnonzero(size[:, dof] > 0.3 * size.max())
    flat = dof < 2 and np.ptp([node.point[dof] for node in frame.nodes]) == 0
    hint = (
        (" If this is a plane frame, switch off the degrees of freedom out of its plane.")
        if flat
        else ""
    )
    return (
        f"the frame is a mechanism: node {listed(frame.nodes[n].label for n in moved)} can move "
        f"in {DOFS[dof]} with nothing to resist it. Check the supports and releases there; "
        f"dampers give no stiffness.{hint}"
    )
