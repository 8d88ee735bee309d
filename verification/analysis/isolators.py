"""Puts gravity on a frame's isolators."""

from __future__ import annotations

import numpy as np

from builders.hinge_matrices import hinge_matrices
from builders.isolator_rows import isolator_set
from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.errors import listed, raise_problems
from fivestep_core.frame.model import TOLERANCE, Spring
from fivestep_core.hinges.elastic_links import elastic_links
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.isolation.linear_isolators import before_sliding
from fivestep_core.loading.gravity_loads import gravity_loads
from fivestep_core.structure.structure import Structure
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import held_forces, settled_links
from verification.analysis.statics import run_sparse

_LEAST_LOAD = 1.0  # N: less is round-off


def _under_gravity(solver: SparseSolver, assumed: bool) -> tuple[Floats, Floats]:
    """The gravity load on each freedom, and the displacements under gravity."""
    structure = solver.structure
    loads = of_slips = np.zeros(structure.masses.size)
    if assumed or structure.frame.has_loads:
        on_frame = gravity_loads(structure)[0]
        loads = on_frame.nodal
        if links := elastic_links(structure):  # a slack tie-down takes none of the weight
            slips, _ = settled_links(solver, links, loads, held_forces(on_frame, links))
            of_slips = slips @ hinge_matrices(structure, links).loads
    return loads, solver.displacements(loads + of_slips)


def _hangs(structure: Structure, isolator: Spring, weight: float) -> bool:
    """Whether an isolator has no height, and seems to be upside down."""
    frame = structure.frame
    foot_is_held, head_is_held = (
        bool(structure.grounded[structure.index[label], :2].any())
        for label in frame.foot_and_head(isolator)
    )
    is_inverted = weight < -_LEAST_LOAD or (head_is_held and not foot_is_held)
    return frame.length(isolator) < TOLERANCE and is_inverted


def _faults(
    structure: Structure, isolators: IsolatorSet, needs_weight: bool
) -> dict[str, list[str]]:
    faults: dict[str, list[str]] = {}
    weights = (-isolators.axial_forces).tolist()
    for spring, law, weight in zip(structure.frame.isolators, isolators.laws, weights, strict=True):
        loop, fault = law.loop(weight), ""
        if needs_weight and _hangs(structure, spring, weight):
            fault = (
                "has no height, and seems to be upside down. Its first node must be its foot: "
                "exchange its two nodes."
            )
        elif law.can_lift and weight < -_LEAST_LOAD:
            fault = "is in tension under gravity, but a slider takes no tension. Check the loads."
        elif law.can_lift and needs_weight and weight < _LEAST_LOAD:
            fault = (
                "carries no weight, so it has no friction. Its head must be free to move "
                "vertically, and carry a load."
            )
        elif loop.second_stiffness >= loop.stiffness and law.can_lift:
            fault = "has a first stiffness below its weight over its radius. Check k and its unit."
        if fault:
            faults.setdefault(fault, []).append(spring.label)
    return faults


def load_isolators(
    structure: Structure, runner: Runner, assumes_gravity: bool = True
) -> IsolatorSet | None:
    """A structure's isolators with their axial forces, or None if it has none.

    Without `assumes_gravity`, a frame that has no loads of its own carries none.
    """
    if not structure.frame.isolators:
        return None
    gripping = before_sliding(structure)
    at_rest = run_sparse(runner, "Gravity analysis", _under_gravity, gripping, assumes_gravity)
    isolators = isolator_set(structure, *at_rest)
    raise_problems(
        f"{structure.frame.name}: isolator {listed(labels)} {fault}"
        for fault, labels in _faults(structure, isolators, assumes_gravity).items()
    )
    return isolators
