"""Static analyses of the bare frame, by either solver."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.structure.structure import Prestress, Structure

UNSTABLE = (
    "the stiffness matrix is not positive definite: the frame is unstable (under P-Delta, "
    "perhaps), or its stiffnesses differ too widely to be solved"
)


class StaticSolver(Protocol):
    """A structure whose stiffness is factorised."""

    structure: Structure

    def displacements(self, load: Floats) -> Floats:
        """The displacement of every freedom, in m and rad, under a load on every freedom."""

    def forces(self, of_members: bool = True) -> tuple[Floats, Floats]:
        """Reactions and member end forces under the last load."""

    def shell_forces(self) -> Iterator[tuple[Indices, Floats]]:
        """Groups of like shells: their points, and the forces on those under the last load."""


def solve_static(solver: StaticSolver, loads: Floats) -> list[tuple[Floats, Floats, Floats]]:
    """Displacements, reactions and member end forces under each row of `loads`."""
    solutions = []
    for load in loads:
        shape = solver.displacements(load)
        if load @ shape < 0:
            raise AnalysisError(UNSTABLE)
        solutions.append((shape, *solver.forces()))
    return solutions


def static_shapes(solver: StaticSolver, loads: Floats) -> Floats:
    """The displacements alone under each row of `loads`."""
    shapes = np.array([solver.displacements(load) for load in loads])
    if (np.sum(loads * shapes, axis=1) < 0).any():
        raise AnalysisError(UNSTABLE)
    return shapes


def _shell_bars(solver: StaticSolver) -> Iterator[tuple[int, int, float]]:
    """Forces in bars between each shell's nodes that match its membrane forces."""
    for points, forces in solver.shell_forces():
        count, corners = points.shape
        pairs = list(itertools.combinations(range(corners), 2))
        places = solver.structure.points[points]
        pulls = np.zeros((count, corners, 3, len(pairs)))
        for bar, (i, j) in enumerate(pairs):
            along = places[:, j] - places[:, i]
            along /= np.linalg.norm(along, axis=1, keepdims=True)
            pulls[:, j, :, bar], pulls[:, i, :, bar] = along, -along
        fits = np.linalg.pinv(pulls.reshape(count, -1, len(pairs)), 1e-2)
        bars = (fits @ forces.reshape(count, -1, 1)).ravel().tolist()
        firsts, seconds = points[:, pairs].reshape(-1, 2).T.tolist()
        yield from zip(firsts, seconds, bars, strict=True)


def find_prestress(solver: StaticSolver) -> Prestress:
    """The axial forces under the frame's gravity loads."""
    structure = solver.structure
    load = np.zeros(structure.masses.shape)
    for label, force in structure.frame.gravity:
        load[structure.index[label], :3] += force
    solver.displacements(load.ravel())
    return Prestress(solver.forces()[1][6::12], tuple(_shell_bars(solver)))
