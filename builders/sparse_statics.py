"""Static solutions of the bare frame, from our own sparse stiffness matrix."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from functools import reduce
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.cholesky import SparseCholesky
from builders.member_forces import MemberEndForces
from builders.shell_matrices import ShellMatrices
from builders.stand_ins import finite_springs, geometric_springs
from builders.statics import UNSTABLE
from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.structure.diaphragms import tie_matrix
from fivestep_core.structure.structure import Structure

LOADS_AT_A_TIME = 256


def _freedoms_of(points: Indices) -> Indices:
    return (6 * points[:, :, None] + np.arange(6)).reshape(len(points), -1)


def _shell_stiffness(shells: ShellMatrices, size: int) -> Iterator[sparse.csr_array]:
    for points, matrices in shells.blocks():
        freedoms = _freedoms_of(points).astype(np.int32)
        rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
        yield sparse.csr_array((matrices.ravel(), (rows.ravel(), columns.ravel())), (size, size))


class Flexibility(NamedTuple):
    """The inverse of a stiffness matrix. `ties` gives every freedom from the independent ones."""

    ties: sparse.csr_array
    factor: SparseCholesky

    def between(self, rows: sparse.csr_array, loads: sparse.csr_array) -> Floats:
        """Row by load: `rows` times the displacements under each row of `loads`."""
        rows = sparse.csr_array(rows @ self.ties)
        loads = sparse.csr_array(loads @ self.ties)
        found = np.empty((rows.shape[0], loads.shape[0]))
        for start in range(0, len(found), LOADS_AT_A_TIME):
            # By reciprocity the rows can be the loads. They are usually the fewer.
            part = slice(start, start + LOADS_AT_A_TIME)
            found[part] = (loads @ self.factor.solve_many(rows[part].T.toarray())).T
        return found


class SparseSolver:
    """The stiffness matrix of a structure, factorised once."""

    def __init__(self, structure: Structure, shells: ShellMatrices) -> None:
        self.structure, self._shells = structure, shells
        size = structure.masses.size
        self.end_forces = MemberEndForces(structure)
        sets = [self.end_forces.members, finite_springs(structure)]
        if structure.prestress is not None:
            sets += geometric_springs(structure, structure.prestress).values()
        parts = (springs.stiffness_matrix(size) for springs in sets)
        stiffness = reduce(operator.add, chain(parts, _shell_stiffness(shells, size)))
        self._grounded = np.flatnonzero(structure.grounded)
        self.support_rows = sparse.csr_array(stiffness[self._grounded])
        ties = tie_matrix(structure.points, structure.diaphragms)
        is_free = ~structure.fixed.ravel() & (abs(ties).sum(axis=0) > 0)
        self._ties = sparse.csr_array(ties[:, np.flatnonzero(is_free)])
        stiffness = sparse.csr_array(self._ties.T @ stiffness @ self._ties)
        try:
            self._factor = SparseCholesky(stiffness, np.flatnonzero(is_free) // 6)
        except np.linalg.LinAlgError:
            raise AnalysisError(UNSTABLE) from None
        self._load = self._shape = np.zeros(size)

    @property
    def flexibility(self) -> Flexibility:
        """For many loads at once."""
        return Flexibility(self._ties, self._factor)

    def displacements(self, load: Floats) -> Floats:
        """The displacement of every freedom, in m and rad, under a load on every freedom."""
        self._load, self._shape = load, self._ties @ self._factor.solve(load @ self._ties)
        if not np.isfinite(self._shape).all():
            raise AnalysisError(UNSTABLE)
        return self._shape

    def forces(self, of_members: bool = True) -> tuple[Floats, Floats]:
        """Reactions and member end forces under the last load."""
        reactions = self.support_rows @ self._shape - self._load[self._grounded]
        if not of_members:
            return reactions, np.zeros(0)
        return reactions, self.end_forces.under(self._shape)

    def shell_forces(self) -> Iterator[tuple[Indices, Floats]]:
        """Groups of like shells: their points, and the forces on those under the last load."""
        for points, matrices in self._shells.blocks():
            forces = matrices @ self._shape[_freedoms_of(points)][..., None]
            yield points, forces.reshape(len(points), -1, 6)[..., :3]
