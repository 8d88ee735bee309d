"""A frame's hinges in the coordinates of its reduced model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import psutil
from scipy import sparse

from builders.hinge_matrices import hinge_matrices
from builders.sparse_statics import LOADS_AT_A_TIME, Flexibility, SparseSolver
from fivestep_core.arrays import Floats, Singles
from fivestep_core.errors import AnalysisError
from fivestep_core.hinges.hinge_set import HingeSet


@dataclass(frozen=True, eq=False)
class ReducedHinges:
    """In N, m and rad.

    Attributes:
        hinges: With their laws and their forces under gravity.
        loads: B, hinge by freedom.
        couplings: Bq, hinge by coordinate: the force for a unit value of the coordinate.
        stiffness: S, hinge by hinge: the fall of the force for a unit plastic deformation, while
            the coordinates are held. Single precision halves its size, and is ample.
        flexibility: Of the elastic frame.
        support_rows: Its stiffness matrix's rows for the grounded freedoms.
        own_stiffness: The diagonal of Ktt: each hinge's stiffness while every joint is held.
    """

    hinges: HingeSet
    loads: sparse.csr_array
    couplings: Floats
    stiffness: Singles
    flexibility: Flexibility
    support_rows: sparse.csr_array
    own_stiffness: Floats


def reduce_hinges(
    solver: SparseSolver, hinges: HingeSet, shapes: Floats, held_forces: Floats | float = 0.0
) -> ReducedHinges:
    """For coordinates with these shapes, each of unit stiffness: S = Ktt - B K^-1 B' + Bq Bq'.

    `held_forces`, hinge by coordinate, are those of any loads on members that go with the shapes.
    """
    count = len(hinges)
    if (needed := 4 * count**2) > psutil.virtual_memory().total / 2:
        raise AnalysisError(
            f"its {count:,} hinges need {needed / 1e9:.0f} GB, which is over half of this "
            "computer's memory. Give strengths only where the frame may yield"
        )
    loads, own = hinge_matrices(solver.structure, hinges.hinges)
    couplings = np.ascontiguousarray(loads @ shapes.T + held_forces)
    flexibility = solver.flexibility
    stiffness = np.empty((count, count), np.float32)
    for start in range(0, count, LOADS_AT_A_TIME):
        part = slice(start, start + LOADS_AT_A_TIME)
        rest = own[part].toarray() - flexibility.between(loads[part], loads)
        rest += couplings[part] @ couplings.T
        # Round-off this small would be slow to multiply in single precision.
        stiffness[part] = np.where(np.abs(rest) < 1e-20, 0.0, rest)
    return ReducedHinges(
        hinges, loads, couplings, stiffness, flexibility, solver.support_rows, own.diagonal()
    )
