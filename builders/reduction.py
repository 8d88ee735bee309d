"""Reduces the bare frame to a few uncoupled coordinates.

The basis is the frame's static shapes under inertia loads and under a force across each damper.
With few masses it holds every mode exactly. Scaled to unit stiffness and uncoupled, coordinate k
has the mass 1 / omega_k^2. The coordinates with no mass are the give of columns and beams under
damper forces.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from builders.sparse_statics import SparseSolver
from builders.statics import UNSTABLE, StaticSolver
from fivestep_core.arrays import Floats, Indices
from fivestep_core.errors import AnalysisError
from fivestep_core.structure.structure import Structure

# Up to this many massed freedoms, finding every mode costs no more than finding the lowest.
_MOST_MASSES_KEPT_WHOLE = 200
_MOST_FORCES_STORED = 2_000_000  # 16 MB, for each position of the mass
_FORCES_AT_A_TIME = 2048
# Modes whose masses differ by less than this share have one period, and any mix of them is a mode.
_SAME_PERIOD = 1e-7
# So nearly have those within this share, which a square plan's slightest asymmetry turns askew.
_NEARLY_SAME_PERIOD = 1e-5


@dataclass(frozen=True)
class ReducedModel:
    """Each array has one row for each coordinate, longest period first."""

    modal_masses: Floats  # 1 / omega^2, in s2, since each shape has unit stiffness
    shapes: Floats  # over the structure's freedoms
    loaded: Indices  # the freedoms on which any of the `loads` acts
    loads_there: Floats  # over those
    reactions: Floats  # over the grounded freedoms, in the order of their numbers
    # The `member_forces`. A large frame has instead the rows that give them from displacements.
    end_forces: Floats | sparse.csr_array
    modes: int  # the leading coordinates that are true modes; the others are Ritz vectors
    complete: bool  # whether those are all the modes

    @property
    def loads(self) -> Floats:
        """The loads that cause the shapes, so that coordinates = loads @ displacements."""
        loads = np.zeros(self.shapes.shape)
        loads[:, self.loaded] = self.loads_there
        return loads

    @property
    def has_member_forces(self) -> bool:
        """Whether the members' forces were found."""
        return self.end_forces.size > 0

    @property
    def member_forces(self) -> Floats:
        """12 for each member: the forces on its two ends, in its own axes, in N and N m."""
        return self.member_forces_in(np.float64)

    def member_forces_in(self, precision: DTypeLike) -> Floats:
        """The `member_forces` in at least this precision. A large frame's are worked out anew."""
        if isinstance(self.end_forces, np.ndarray):
            return self.end_forces
        forces = np.empty((self.end_forces.shape[0], len(self.shapes)), precision)
        for start in range(0, len(forces), _FORCES_AT_A_TIME):
            part = slice(start, start + _FORCES_AT_A_TIME)
            forces[part] = self.end_forces[part] @ self.shapes.T
        return forces.T

    def member_force_sums(self, weights: sparse.csr_array) -> Floats:
        """Sum by coordinate. Each row of `weights` gives one sum of the `member_forces`."""
        if isinstance(self.end_forces, np.ndarray):
            return np.asarray(weights @ self.end_forces.T)
        return np.asarray(weights @ self.end_forces @ self.shapes.T)

    def first_modes(self, count: int) -> ReducedModel:
        """The model with only so many of its modes, and no other coordinate."""
        is_stored = isinstance(self.end_forces, np.ndarray)
        return replace(
            self,
            modal_masses=self.modal_masses[:count],
            shapes=self.shapes[:count],
            loads_there=self.loads_there[:count],
            reactions=self.reactions[:count],
            end_forces=self.end_forces[:count] if is_stored else self.end_forces,
            modes=count,
        )

    @property
    def periods(self) -> Floats:
        """The periods of the true modes, in s."""
        return np.asarray(2 * np.pi * np.sqrt(self.modal_masses[: self.modes]))

    @property
    def masses(self) -> Floats:
        """Another name for `modal_masses`, which released programs may use."""
        return self.modal_masses


class _StaticShapes:
    """Static shapes, kept orthonormal in stiffness as they are added."""

    def __init__(
        self, solver: StaticSolver, structure: Structure, capacity: int, forces: bool
    ) -> None:
        self._solver = solver
        self._free = ~(structure.fixed | structure.grounded).ravel()
        widths = (self._free.size, self._free.size, int(structure.grounded.sum()))
        self.shapes, self.loads, self.reactions = (np.zeros((capacity, n)) for n in widths)
        members = len(structure.frame.members) if forces else 0
        self.member_forces = np.zeros((capacity, 12 * members))
        self.size = 0

    def add(self, load: Floats) -> Floats | None:
        """Add what is new in the response to `load`, and return it, if anything is."""
        load = load * self._free
        known = 0.0
        for _ in range(2):  # the second pass removes the round-off of the first
            shares = self.shapes[: self.size] @ load
            load = load - shares @ self.loads[: self.size]
            known += float(shares @ shares)
        if not load.any():
            return None
        shape = self._solver.displacements(load)
        energy = float(load @ shape)
        if energy < -1e-6 * known:
            raise AnalysisError(UNSTABLE)
        if energy <= 1e-11 * known:
            return None
        arrays = (self.shapes, self.loads, self.reactions, self.member_forces)
        for array, row in zip(
            arrays, (shape, load, *self._solver.forces(bool(self.member_forces.size))), strict=True
        ):
            array[self.size] = row / np.sqrt(energy)
        self.size += 1
        return np.asarray(self.shapes[self.size - 1])


def _lowest_mode_loads(solver: StaticSolver, masses: Floats, count: int) -> Floats:
    massed = np.flatnonzero(masses)
    roots = np.sqrt(masses[massed])

    def as_load(vector: Floats) -> Floats:
        load = np.zeros(masses.size)
        load[massed] = roots * vector.ravel()
        return load

    def flexibility(vector: Floats) -> Floats:
        return np.asarray(roots * solver.displacements(as_load(vector))[massed])

    operator = LinearOperator((massed.size, massed.size), matvec=flexibility, dtype=np.float64)
    start = np.random.default_rng(0).standard_normal(massed.size)
    vectors = eigsh(operator, k=count, v0=start, tol=1e-9)[1]
    return np.array([as_load(vector) for vector in vectors.T[::-1]])


def align_repeated_modes(
    structure: Structure, masses: Floats, mixing: Floats, shapes: Floats
) -> None:
    """Turn modes that share a period so that each moves along one axis, as far as they can.

    The modes are `mixing` times `shapes`, and `masses` are their 1 / omega^2. `mixing` is changed.
    """
    twist = structure.rigid_motions()[3] * structure.masses.ravel()
    along_axes = [structure.inertia_forces("x"), structure.inertia_forces("y"), twist]
    participation = shapes @ np.transpose(along_axes)
    edges = np.flatnonzero(masses[1:] < (1 - _NEARLY_SAME_PERIOD) * masses[:-1]) + 1
    for group in np.split(np.arange(len(masses)), edges):
        if len(group) > 1 and masses[group[0]] > 0:
            shares = mixing[group] @ participation
            present = np.linalg.norm(shares, axis=0) > 1e-6 * np.abs(shares).max()
            same = masses[group[-1]] >= (1 - _SAME_PERIOD) * masses[group[0]]
            if present[:2].all() or (same and present.any()):
                turn = np.linalg.qr(shares[:, present], mode="complete")[0]
                mixing[group] = turn.T @ mixing[group]


def _mixed(mixing: Floats, rows: Floats) -> Floats:
    """`mixing` times the first rows. It is stored by columns, as sparse products need it."""
    return np.asarray(rows[: len(mixing)].T @ mixing.T).T


def reduce_model(
    solver: StaticSolver, loads: Floats, modes: int, ritz: int, forces: bool
) -> ReducedModel:
    """A model that is statically exact under each row of `loads`.

    Where masses are many it keeps `modes` true modes and `ritz` load-dependent vectors for each
    rigid motion. It has member forces only with `forces`.
    """
    structure = solver.structure
    masses = structure.masses.ravel()
    massed = np.flatnonzero(masses)
    inertia = structure.rigid_motions() * masses
    complete = massed.size <= max(_MOST_MASSES_KEPT_WHOLE, 2 * modes + 1)
    room = massed.size if complete else modes + len(inertia) * ritz + len(loads)
    force_rows = None
    is_large = (room + len(loads)) * 12 * len(structure.frame.members) > _MOST_FORCES_STORED
    if forces and is_large and isinstance(solver, SparseSolver):
        force_rows = solver.end_forces.displacement_rows()
    basis = _StaticShapes(solver, structure, room + len(loads), forces and force_rows is None)
    if complete:
        for freedom in massed:
            basis.add(np.eye(1, masses.size, int(freedom))[0])
        chains = [(load, 1) for load in loads]
    else:
        chains = [(load, 1) for load in _lowest_mode_loads(solver, masses, modes)]
        chains += [(load, ritz) for load in inertia] + [(load, 2) for load in loads]
    for first, length in chains:
        load = first
        for _ in range(length):
            if (shape := basis.add(load)) is None:
                break
            load = masses * shape

    shapes = basis.shapes[: basis.size]
    values, vectors = np.linalg.eigh((shapes[:, massed] * masses[massed]) @ shapes[:, massed].T)
    values = values[::-1].copy()
    mixing = vectors.T[::-1].copy()
    values[values < 1e-13 * values[0]] = 0.0
    values[massed.size :] = 0.0
    align_repeated_modes(structure, values, mixing, shapes)
    with_mass = int(np.count_nonzero(values))
    loaded = np.flatnonzero(basis.loads[: basis.size].any(axis=0))
    return ReducedModel(
        modal_masses=values,
        shapes=_mixed(mixing, basis.shapes),
        loaded=loaded,
        loads_there=_mixed(mixing, basis.loads[:, loaded]),
        reactions=_mixed(mixing, basis.reactions),
        end_forces=_mixed(mixing, basis.member_forces) if force_rows is None else force_rows,
        modes=with_mass if complete else min(modes, with_mass),
        complete=complete,
    )
