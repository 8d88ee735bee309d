"""The loads of a nonlinear static stage, and the displacement by which it is followed."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.loading.cases import PushStage
from fivestep_core.loading.loads import equivalent_loads
from fivestep_core.structure.structure import Structure
from verification.analysis.modal import Modes

_SAME_PERIOD = 0.001
_LEAST_MONITORED_SHARE = 0.01  # of the largest displacement


class StageLoads(NamedTuple):
    """The loads of one stage, for a load factor of 1.

    Attributes:
        nodal: The load on each freedom, in N and N m.
        fixed_ends: What the loads on members add to their end forces.
        monitor: One row over the freedoms: the monitored displacement, along the push.
        heading: The unit vector of that displacement.
        rate: The size of that displacement in the elastic frame, in m.
    """

    nodal: Floats
    fixed_ends: Floats
    monitor: sparse.csr_array | None = None
    heading: Floats | None = None
    rate: float = 1.0


def _mode_load(modes: Modes, number: int, stage: PushStage) -> Floats:
    """The load of one mode: omega^2 M phi, with phi of unit modal mass.

    Its sign moves the monitored joint forward. Any blend of modes with one period is a mode too.
    The blend along the push is taken.
    """
    structure, reduced = modes.structure, modes.reduced
    if number >= reduced.modes:
        raise InputError(
            f'case "{stage.name}" asks for mode {number + 1}, but there are only {reduced.modes} '
            "modes."
        )
    masses = structure.masses.ravel()
    periods = reduced.periods[: reduced.modes]
    alike = reduced.shapes[np.flatnonzero(np.abs(periods / periods[number] - 1) < _SAME_PERIOD)]
    pulls = alike @ (stage.axis @ structure.ground_inertia())
    shape = pulls @ alike if len(alike) > 1 and pulls.any() else reduced.shapes[number]
    moves = shape.reshape(-1, 6)[:, :3] @ stage.axis
    sign = np.sign(moves[structure.index.get(stage.joint, np.abs(moves).argmax())]) or 1.0
    unit = sign * shape / np.sqrt(shape**2 @ masses)
    return np.asarray((2 * np.pi / periods[number]) ** 2 * masses * unit)


def _nodal_loads(structure: Structure, stage: PushStage, modes: Modes | None) -> StageLoads:
    nodal, fixed_ends = equivalent_loads(structure, stage.loads)
    inertia = stage.acceleration @ structure.ground_inertia()
    nodal -= inertia * ~structure.grounded.ravel()
    if modes is not None and stage.modes:
        if stage.target is None or nodal.any():
            raise InputError(
                f'case "{stage.name}": the size of a load by modes depends on the program\'s own '
                "units. Use modes alone, under displacement control."
            )
        nodal = np.sum([factor * _mode_load(modes, n, stage) for n, factor in stage.modes], axis=0)
    return StageLoads(nodal, fixed_ends)


def stage_loads(solver: SparseSolver, stage: PushStage, modes: Modes | None) -> StageLoads:
    """The loads of a stage. `modes` are those of its modal case, if modes load it."""
    structure = solver.structure
    loads = _nodal_loads(structure, stage, modes)
    if not (loads.nodal.any() and stage.target != 0):
        raise InputError(f'case "{stage.name}" has no load, or no displacement to reach.')
    if stage.target is None:
        return loads
    if stage.joint and stage.joint not in structure.index:
        raise InputError(f'case "{stage.name}": joint "{stage.joint}" is connected to nothing.')
    moves = solver.displacements(loads.nodal).reshape(-1, 6)[: len(structure.frame.nodes), :3]
    along = moves @ stage.axis
    joint = structure.index.get(stage.joint, int(np.abs(along).argmax()))
    if abs(along[joint]) <= _LEAST_MONITORED_SHARE * np.abs(moves).max():
        label = structure.frame.nodes[joint].label
        raise InputError(
            f'case "{stage.name}": its loads hardly move joint "{label}" '
            "in the monitored direction. Check the direction, and the number of any mode."
        )
    heading = np.sign(along[joint]) * np.array(stage.axis)
    row = np.zeros((1, structure.masses.size))
    row[0, 6 * joint : 6 * joint + 3] = heading
    return loads._replace(monitor=sparse.csr_array(row), heading=heading, rate=abs(along[joint]))
