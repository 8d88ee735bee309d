"""Puts gravity on a frame, and finds its hinges with the forces that they then carry."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from builders.hinge_matrices import hinge_matrices, hinge_sign
from builders.sparse_statics import SparseSolver
from fivestep_core.arrays import Floats
from fivestep_core.codes.asce41.steel_hinges import STEEL_TABLES
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.frame.model import END_FORCES, Frame
from fivestep_core.hinges.coupling import coupled_hinges
from fivestep_core.hinges.elastic_links import elastic_links
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.hinges.materials import concrete_notes
from fivestep_core.hinges.span_hinges import hinges_with_spans, span_notes
from fivestep_core.hinges.under_gravity import with_generated_hinges
from fivestep_core.isolation.linear_isolators import before_sliding
from fivestep_core.ledger import Note
from fivestep_core.loading.gravity_loads import FrameLoads, gravity_loads, point_loads
from fivestep_core.loading.gravity_state import GravityState
from fivestep_core.loading.loads import Loads
from fivestep_core.notices import notify
from fivestep_core.structure.structure import Structure
from verification.analysis.condensed.reduced_hinges import reduce_hinges
from verification.analysis.execution.runner import Runner
from verification.analysis.responses.rows import drift_ratio_rows
from verification.analysis.statics import run_sparse

_STEEL_RULES = (
    "Steel hinges follow from fy by the tables of {}, taken from secondary sources and not "
    "checked against the standard. Shapes other than I count as slender. A brace keeps its "
    "buckling load, for its whole length between pins, however far it shortens."
)


def held_forces(loads: FrameLoads, hinges: Sequence[Hinge]) -> Floats:
    """The force in each hinge under the loads on its member, while every joint is held fixed."""
    found = np.zeros(len(hinges))
    for number, hinge in enumerate(hinges):
        if hinge.place is not None:
            forces = loads.held_forces(hinge.element, hinge.place)
            found[number] = hinge_sign(hinge) * forces[END_FORCES.index(hinge.force)]
    return found


def settled_links(
    solver: SparseSolver, links: Sequence[Hinge], load: Floats, held: Floats
) -> tuple[Floats, Floats]:
    """The slip and the force of each elastic link under a static load, while nothing yields.

    `load` is on each freedom, and `held` are the links' `held_forces`.
    """
    if not links:
        return np.zeros(0), np.zeros(0)
    from verification.analysis.condensed.hinge_states import SettledHinges  # it loads Numba

    rigid = held + hinge_matrices(solver.structure, links).loads @ solver.displacements(load)
    loaded = HingeSet(tuple(links), load, held, rigid, np.zeros(0), np.zeros((0, len(links))))
    reduced = reduce_hinges(solver, loaded, np.zeros((1, load.size)))
    settled = SettledHinges(loaded, reduced.couplings, reduced.stiffness)
    return settled.deformations, settled.forces


class _UnderGravity:
    """The elastic frame under its gravity load. Unless `assumed`, a frame with no loads has none.

    `shape` has the displacements with no slip in the elastic links. All else includes the slips.
    """

    def __init__(self, solver: SparseSolver, assumed: bool = True) -> None:
        structure = solver.structure
        if assumed or structure.frame.has_loads:
            self.loads, note = gravity_loads(structure)
            self.notes = [note]
        else:
            self.loads = point_loads(structure, Loads())
            self.notes = []
        self.shape = solver.displacements(self.loads.nodal)
        self.links = links = elastic_links(structure)
        self.slips, _ = settled_links(
            solver, links, self.loads.nodal, held_forces(self.loads, links)
        )
        self.slipped, relief = self.shape, np.zeros(1)
        if links:
            pulls = self.slips @ hinge_matrices(structure, links).loads
            self.slipped = solver.displacements(self.loads.nodal + pulls)
            relief = solver.end_forces.relief_rows(links) @ self.slips
        self.reactions, forces = solver.forces()
        self.joint_forces = (forces - relief).reshape(-1, 12)
        self.frame, lost = with_generated_hinges(structure.frame, self.forces)
        self.notes += lost

    def forces(self, member: int, place: float) -> list[float]:
        """The axial force and the two shears at a share of a member's length."""
        found = self.joint_forces[member, 6:] + self.loads.held_forces(member, place)
        return [float(force) for force in found[:3]]


def _elastic_columns(frame: Frame, hinges: Sequence[Hinge]) -> Iterator[Note]:
    hinged = [frame.members[n] for n in {hinge.element for hinge in hinges if not hinge.in_spring}]
    is_assigned = any(member.assigned_hinges for member in hinged)
    has_columns = not all(is_horizontal(frame, member) for member in frame.members)
    if is_assigned and has_columns and all(is_horizontal(frame, member) for member in hinged):
        text = (
            "Only beams have hinges. The columns stay elastic however far the frame sways, even at "
            "their bases, so its strength is overstated once they would yield."
        )
        yield Note("warning", text, "hinges")


def _load_hinges(solver: SparseSolver, assumed: bool) -> tuple[HingeSet | None, list[Note]]:
    structure = solver.structure
    gravity = _UnderGravity(solver, assumed)
    frame, loads, shape, notes = gravity.frame, gravity.loads, gravity.shape, gravity.notes
    axial_forces = np.array([gravity.forces(n, 0.5)[0] for n in range(len(frame.members))])
    at_rest = GravityState(loads, gravity.joint_forces, gravity.reactions, not frame.has_loads)
    hinges = hinges_with_spans(frame, axial_forces.tolist(), at_rest) if frame.has_strengths else ()
    if not (hinges or gravity.links):
        return None, [note for note in notes if note.topic == "hinges"]
    edition, interaction = frame.hinge_choices
    if interaction:
        hinges, of_coupling = coupled_hinges(frame, hinges, axial_forces.tolist())
        notes += of_coupling
    of_hinges = [*_elastic_columns(frame, hinges), *span_notes(frame, hinges)]
    first_link, hinges = len(hinges), (*hinges, *gravity.links)
    held = held_forces(loads, hinges)
    rows, own = hinge_matrices(structure, hinges)
    drifts = drift_ratio_rows(structure) if len(structure.storeys) else sparse.csr_array(rows[:0])
    if any(s.strength is not None and s.strength.is_steel for s in frame.sections):
        notes.append(Note("assumed", _STEEL_RULES.format(STEEL_TABLES[edition].title)))
    notes += concrete_notes(frame)
    notes += of_hinges
    return HingeSet(
        hinges=hinges,
        gravity=loads.nodal,
        held_forces=held,
        gravity_forces=held + rows @ shape,
        axial_forces=axial_forces,
        residual_drifts=solver.flexibility.between(drifts, rows),
        notes=tuple(notes),
        slip_forces=rows @ (gravity.slipped - shape) - own[:, first_link:] @ gravity.slips,
    ), notes


def hinges_and_notes(
    structure: Structure, runner: Runner, assumes_gravity: bool = True
) -> tuple[HingeSet | None, list[Note]]:
    """The hinges of `load_hinges`, with their notes even if every hinge had to be left out.

    Without `assumes_gravity`, a frame that has no loads of its own carries none.
    """
    if not (structure.frame.has_strengths or structure.frame.has_elastic_links):
        return None, []
    return run_sparse(
        runner, "Gravity analysis", _load_hinges, before_sliding(structure), assumes_gravity
    )


def load_hinges(structure: Structure, runner: Runner) -> HingeSet | None:
    """The hinges and elastic links of a structure that has its P-Delta, or None if it has none."""
    hinges, notes = hinges_and_notes(structure, runner)
    for note in notes if hinges is None else ():
        notify(note.text)
    return hinges


def generated_hinges(solver: SparseSolver) -> Frame:
    """The frame with plain properties in its automatic hinges, so that tables can hold them."""
    gravity = _UnderGravity(solver)
    return gravity.frame.noting(*(note for note in gravity.notes if note.topic == "hinges"))
