"""Static analyses of the bare frame, by either solver."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np

from builders.stand_ins import finite_springs
from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import Vector
from fivestep_core.structure.leaning import leaning_bars, upright_springs
from fivestep_core.structure.structure import Bar, Prestress, Structure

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


def _shell_bars(solver: StaticSolver) -> Iterator[Bar]:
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


def _spring_bars(structure: Structure, shape: Floats) -> Iterator[Bar]:
    """The axial force in each spring that stands for a column, under these displacements."""
    if not (is_upright := upright_springs(structure)).any():
        return
    springs = finite_springs(structure).only(is_upright)
    forces = springs.end_forces(springs.deformation_rows(shape.size) @ shape)[:, 6:9]
    for (i, j), axes, force in zip(springs.ends.tolist(), springs.axes, forces, strict=True):
        span = structure.points[j] - structure.points[i]
        yield i, j, float(force @ axes @ span / np.linalg.norm(span))


def prestress_under(
    solver: StaticSolver, gravity: Iterable[tuple[str, Vector]], with_unframed: bool = False
) -> Prestress:
    """The axial forces under gravity loads.

    In a model with no vertical freedom, such as a shear building, the weight leans on the columns.

    Args:
        solver: A solver of the structure without P-Delta.
        gravity: Node labels with their forces, in N.
        with_unframed: Whether the weight on a node that only a rigid floor holds also leans on the
            columns.
    """
    structure, frame = solver.structure, solver.structure.frame
    load = np.zeros(structure.masses.shape)
    for label, force in gravity:
        load[structure.index[label], :3] += force
    shape = solver.displacements(load.ravel())
    leans = np.full(len(load), structure.fixed[:, 2].all())
    if with_unframed:
        leans[: len(frame.nodes)] |= [node.label not in frame.framed for node in frame.nodes]
    members = solver.forces()[1][6::12]
    leaning = leaning_bars(structure, -load[:, 2] * leans)
    return Prestress(members, (*_shell_bars(solver), *_spring_bars(structure, shape), *leaning))


def find_prestress(solver: StaticSolver) -> Prestress:
    """The axial forces under the frame's load for P-Delta."""
    return prestress_under(solver, solver.structure.frame.gravity)
