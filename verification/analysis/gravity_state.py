"""Finds the forces in a frame at rest, after any yielding that gravity alone causes."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.script import OpenSeesScript
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.loading.gravity_loads import gravity_loads
from fivestep_core.loading.gravity_state import GravityState
from fivestep_core.structure.structure import Structure
from verification.analysis.condensed.reduced_hinges import reduce_hinges


def _redistribution(solver: SparseSolver, hinges: HingeSet) -> tuple[Floats, Floats]:
    """The nodal loads of gravity's plastic deformations, and the end forces that they relieve."""
    from verification.analysis.condensed.hinge_states import SettledHinges  # it loads Numba

    reduced = reduce_hinges(solver, hinges, np.zeros((1, solver.structure.masses.size)))
    deformations = SettledHinges(hinges, reduced.couplings, reduced.stiffness).deformations
    return deformations @ reduced.loads, solver.end_forces.relief_rows(hinges.hinges) @ deformations


def gravity_state(solver: SparseSolver, hinges: HingeSet | None) -> GravityState:
    """The solver's frame under gravity. With no `hinges`, it is elastic."""
    structure = solver.structure
    loads, _ = gravity_loads(structure)
    plastic_loads, relief = np.zeros(len(loads.nodal)), np.zeros(12 * len(loads.lengths))
    if hinges is not None:
        is_over = np.outer([1, -1], hinges.gravity_forces) > hinges.strengths
        may_yield = is_over.any() or hinges.coupled.may_yield(hinges.gravity_forces)
        if may_yield or hinges.are_gradual.any() or hinges.links:
            # A frame that cannot carry its gravity can still be sized. Its histories say so.
            with suppress(AnalysisError):
                if hinges.links is not None:
                    plastic_loads, relief = _redistribution(solver, hinges.links)
                plastic_loads, relief = _redistribution(solver, hinges)
    solver.displacements(loads.nodal + plastic_loads)
    reactions, forces = solver.forces()
    return GravityState(
        loads, (forces - relief).reshape(-1, 12), reactions, not structure.frame.has_loads
    )


def script_gravity_state(structure: Structure, script: OpenSeesScript) -> GravityState:
    """A script's state under gravity, with the reactions of its own gravity analysis.

    The forces in its members are not known.
    """
    reactions = script.gravity_reactions[np.flatnonzero(structure.grounded)]
    unknown = np.full((len(structure.frame.members), 12), np.nan)
    return GravityState(gravity_loads(structure)[0], unknown, reactions, is_assumed=False)
