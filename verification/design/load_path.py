"""The beams, columns and supports that carry the dampers' forces to the ground.

What the dampers add is the frame's response to their forces while no floor sways or twists. That is
the state at peak velocity: the floors' inertia takes the horizontal part, and the rest goes down
the columns. It holds for any arrangement, with chevrons, walls and transfer beams.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.frame.axes import is_upright
from fivestep_core.frame.model import END_FORCES, Damper
from fivestep_core.structure.structure import Structure
from fivestep_core.structure.supports import reaction_rows
from verification.analysis.extremes import SignedExtremes
from verification.analysis.modal import Modes
from verification.analysis.model import ConcurrentForces, Recorder
from verification.design.collectors import Collector, find_collectors

COLUMN_FORCES = ("p", "m2", "m3")
SUPPORT_FREEDOMS = 5  # three forces, and the two overturning moments
# Of a member's 12 end forces: its axial force and its four moments. Its shears follow from them.
COLUMN_END_FORCES = [6, 4, 5, 10, 11]
FIVE_FORCES = SignedExtremes(5)  # of a column or of a support
_NOTABLE_SHARE = 0.1  # of the largest force of the dampers


def support_rows(structure: Structure) -> sparse.csr_array:
    """`SUPPORT_FREEDOMS` rows over the reactions, for every support of the structure."""
    points = np.flatnonzero(structure.grounded[:, :3].any(axis=1))
    return reaction_rows(structure, 6 * points[:, None] + np.arange(SUPPORT_FREEDOMS))


def _floor_movements(structure: Structure) -> Floats:
    """Rows over the freedoms that weigh each level's two sways and its twist."""
    patterns = (structure.rigid_motions() * structure.masses.ravel())[[0, 1, 3]]
    rows = []
    for points in structure.storeys.points:
        at_level = np.repeat(np.isin(np.arange(len(structure.points)), points), 6)
        rows += [row / np.abs(row).max() for row in patterns * at_level if row.any()]
    return np.array(rows)


def _held_coordinates(modes: Modes, dampers: Sequence[Damper]) -> Floats:
    """The frame's shape under a unit tension in each damper (row), with the floors held."""
    structure, shapes = modes.structure, modes.reduced.shapes
    free = -np.asarray(structure.stroke_rows(dampers) @ shapes.T)
    # Each coordinate has unit stiffness, so holding the floors takes out their part.
    floors = _floor_movements(structure) @ shapes.T
    floors /= np.linalg.norm(floors, axis=1, keepdims=True)
    return np.asarray(free - np.linalg.lstsq(floors.T, free.T, rcond=1e-8)[0].T @ floors)


@dataclass(frozen=True)
class LoadPath:
    """The columns and supports that the dampers load with at least a tenth of the largest force.

    That force is the peak force of the most loaded damper.

    Attributes:
        columns: The numbers of those members.
        supports: The numbers of those points.
        in_columns: The axial force in each column (row) for a unit tension in each damper.
        in_supports: For a unit tension in each damper: each support's reactions along X, Y and Z in
            turn.
        reaction_rows: The number of each reaction, by support and degree of freedom.
        is_held: Whether each reaction exists, by support and degree of freedom.
        collectors: Every joint of a floor that a damper loads, however little.
    """

    columns: Indices
    supports: Indices
    in_columns: Floats
    in_supports: Floats
    reaction_rows: Indices
    is_held: Flags
    collectors: tuple[Collector, ...]

    @classmethod
    def of(cls, modes: Modes, dampers: Sequence[Damper], forces: Floats) -> LoadPath:
        """The load path of these dampers, whose peak `forces` are roughly known, in N."""
        structure, reduced = modes.structure, modes.reduced
        frame = structure.frame
        held = _held_coordinates(modes, dampers)
        least = _NOTABLE_SHARE * forces.max()
        axial = (held @ reduced.member_forces[:, :: 2 * len(END_FORCES)]).T
        columns = [
            number
            for number in np.flatnonzero(np.abs(axial) @ forces >= least).tolist()
            if is_upright(frame, frame.members[number])
        ]
        grounded = np.flatnonzero(structure.grounded)
        reactions = np.zeros((structure.masses.size, len(dampers)))
        on_supports = structure.stroke_rows(dampers)[:, grounded].toarray()
        reactions[grounded] = (held @ reduced.reactions + on_supports).T
        reactions = reactions.reshape(-1, 6, len(dampers))[:, :3]
        supports = np.flatnonzero((np.abs(reactions) @ forces).max(axis=1) >= least)
        freedoms = 6 * supports[:, None] + np.arange(SUPPORT_FREEDOMS)
        return cls(
            columns=np.array(columns, dtype=np.intp),
            supports=supports,
            in_columns=axial[columns],
            in_supports=reactions[supports].reshape(-1, len(dampers)),
            reaction_rows=np.minimum(np.searchsorted(grounded, freedoms), len(grounded) - 1),
            is_held=structure.grounded.ravel()[freedoms],
            collectors=() if frame.script else find_collectors(modes, dampers, held),
        )

    def recorders(self, freedoms: int) -> dict[str, Recorder]:
        """The recorders of the forces that the dampers add, for this many degrees of freedom."""
        sums = [collector.sums for collector in self.collectors]
        weights = {
            "added_axial": self.in_columns,
            "added_reaction": self.in_supports,
            "collector": np.reshape(sums, (-1, self.in_columns.shape[1])),
        }
        return {
            name: Recorder("resisting_force", sparse.csr_array((len(rows), freedoms)), rows)
            for name, rows in weights.items()
        }

    def signed_recorders(self, structure: Structure) -> dict[str, Recorder]:
        """The recorders of the signed forces in these columns, and in all the supports."""
        ends = 2 * len(END_FORCES)
        end_forces = sparse.eye_array(ends * len(structure.frame.members), format="csr")
        in_columns = end_forces[(ends * self.columns[:, None] + COLUMN_END_FORCES).ravel()]
        return {
            "column_totals": Recorder("member_force", in_columns, reader=FIVE_FORCES),
            "support_totals": Recorder("reaction", support_rows(structure), reader=FIVE_FORCES),
        }

    @property
    def concurrent(self) -> dict[str, ConcurrentForces]:
        """The whole forces: at the two ends of each column in turn, and at each support."""
        ends = len(END_FORCES) * (2 * self.columns[:, None] + [0, 1]).reshape(-1, 1)
        rows = np.asarray(ends + np.array([END_FORCES.index(n) for n in COLUMN_FORCES]), np.intp)
        return {
            "column_forces": ConcurrentForces("member_force", rows),
            "support_forces": ConcurrentForces("reaction", self.reaction_rows),
        }
