"""Static solutions on a script's tangent stiffness, and the link to a structure's points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.cholesky import SparseCholesky
from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.structure.diaphragms import IN_PLANE, follow_centre
from fivestep_core.structure.structure import Structure


def from_nodes(structure: Structure) -> sparse.csr_array:
    """The matrix from the freedoms of the frame's nodes to all freedoms.

    A floor's centre follows its first node.
    """
    rows = sparse.lil_array(sparse.eye_array(structure.masses.size, 6 * len(structure.frame.nodes)))
    for _, centre, (leader, *_) in structure.diaphragms:
        (follows,) = follow_centre(structure.points[[centre]] - structure.points[leader])
        for freedom, weights in zip(IN_PLANE, follows, strict=True):
            rows[6 * centre + freedom, 6 * leader + np.array(IN_PLANE)] = weights
    return sparse.csr_array(rows)


class NodeWeights(NamedTuple):
    """Values as weighted sums of all that OpenSees gives for the nodes with these tags, in turn."""

    tags: list[int]
    weights: sparse.csr_array

    @classmethod
    def of(cls, rows: sparse.csr_array, tags: Indices, counts: Indices) -> NodeWeights:
        """The weights from rows over every degree of freedom of the nodes with these tags.

        `counts` has the number of degrees of freedom of each node.
        """
        owners = np.repeat(np.arange(len(tags)), counts)
        used = np.unique(owners[rows.nonzero()[1]])
        return cls(
            tags[used].tolist(), sparse.csr_array(rows[:, np.isin(owners, used).nonzero()[0]])
        )


class ScriptStatics:
    """A script's tangent stiffness, factorised once. It knows no forces in members or shells."""

    def __init__(self, structure: Structure, script: OpenSeesScript) -> None:
        self.structure, tangent = structure, script.tangent
        self._shapes = sparse.csr_array(from_nodes(structure) @ tangent.shapes)
        self._grounded = np.flatnonzero(structure.grounded)
        self._reactions = sparse.csr_array(tangent.reactions[self._grounded])
        self._factor = SparseCholesky(tangent.stiffness, script.owners[tangent.freedoms])
        self._load, self._moves = np.zeros(structure.masses.size), np.zeros(len(tangent.freedoms))

    def displacements(self, load: Floats) -> Floats:
        """The displacement of every freedom, in m and rad, under a load on every freedom."""
        self._load, self._moves = load, self._factor.solve(load @ self._shapes)
        return np.asarray(self._shapes @ self._moves)

    def forces(self, of_members: bool = True) -> tuple[Floats, Floats]:
        """Reactions under the last load, and zeros in the places of the members' end forces."""
        reactions = self._reactions @ self._moves - self._load[self._grounded]
        return reactions, np.zeros(12 * len(self.structure.frame.members) * of_members)

    def shell_forces(self) -> Iterator[tuple[Indices, Floats]]:
        """No forces, since those in a script's shells are not known."""
        return iter(())

    def strain_energies(self, freedoms: Indices, forces: Floats) -> Floats:
        """The elastic energy, in J, under each row of forces on these freedoms."""
        loads = np.asarray(self._shapes[freedoms].T @ forces.T)
        return np.asarray(np.sum(loads * self._factor.solve_many(loads), axis=0) / 2)
