"""How isolators act on the elastic frame."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from builders.stand_ins import finite_springs
from fivestep_core.arrays import Floats
from fivestep_core.isolation.isolator_set import AXIAL, ROWS, SHEARS, IsolatorSet
from fivestep_core.structure.spring_sets import SpringSet
from fivestep_core.structure.structure import Structure


def isolator_springs(structure: Structure) -> SpringSet:
    """The linear springs of the isolators, with their rigid freedoms made very stiff."""
    springs = structure.frame.springs
    return finite_springs(structure).only(np.array([bool(own.bearing) for own in springs], bool))


def isolator_rows(structure: Structure) -> sparse.csr_array:
    """The `IsolatorSet.rows` of a structure; none if it has no isolators."""
    isolators, freedoms = structure.frame.isolators, structure.masses.size
    if not isolators:
        return sparse.csr_array((0, freedoms))
    springs = isolator_springs(structure)
    deformations = springs.deformation_rows(freedoms)
    rows = sparse.lil_array((ROWS * len(isolators), freedoms))
    for number, (ends, axes) in enumerate(zip(springs.ends.tolist(), springs.axes, strict=True)):
        first = ROWS * number
        rows[first : first + 3] = deformations[6 * number : 6 * number + 3].toarray()
        foot_first = ends if axes[0, 2] > 0 else ends[::-1]
        for row, point in zip((first + 3, first + 5), foot_first, strict=True):
            rows[row : row + 2, 6 * point + 3 : 6 * point + 6] = np.array([axes[2], -axes[1]])
    matrix = sparse.csr_array(rows)
    matrix.eliminate_zeros()
    return matrix


def isolator_set(structure: Structure, gravity: Floats, shape: Floats) -> IsolatorSet:
    """The isolators under a load on each freedom, which gives the frame these displacements.

    They are those of the frame `before_sliding`.
    """
    frame, rows = structure.frame, isolator_rows(structure)
    springs = isolator_springs(structure)
    stiffness, from_first = springs.stiffness[:, :3], springs.positions.mean(axis=1)
    from_foot = np.where(springs.axes[:, 0, 2] > 0, from_first, 1 - from_first)
    laws = tuple(own.bearing for own in frame.springs if own.bearing)
    moves = (rows @ shape).reshape(-1, ROWS)
    return IsolatorSet(
        labels=tuple(isolator.label for isolator in frame.isolators),
        springs=tuple(number for number, own in enumerate(frame.springs) if own.bearing),
        laws=laws,
        rows=rows,
        stiffness=stiffness,
        dashpots=np.array([law.dashpots for law in laws]),
        gravity=gravity,
        axial_forces=stiffness[:, AXIAL] * moves[:, AXIAL],
        shears=np.array([[law.stiffness] for law in laws]) * moves[:, SHEARS],
        arms=np.column_stack([from_foot, 1 - from_foot]) * springs.lengths[:, None],
    )
