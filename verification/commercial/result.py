"""The result of a load case."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import END_FORCES
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.ledger import Note
from fivestep_core.presentation import Presentable
from fivestep_core.structure.member_springs import link_deformations
from fivestep_core.structure.structure import Structure
from verification.analysis.history import Collapse
from verification.analysis.time_histories import HistorySource, TimeHistory, data_frames_of
from verification.commercial.storeys import ByStorey, largest_displacements

if TYPE_CHECKING:
    from pandas import DataFrame


def link_rows(structure: Structure) -> tuple[list[str], sparse.csr_array, Floats]:
    """The links that are axial springs: labels, rows for their elongation, and stiffness."""
    frame = structure.frame
    springs = [s for s in frame.springs if s.is_link and 0 < s.stiffness[0] < np.inf]
    rows = sparse.lil_array((len(springs), structure.masses.size))
    for number, spring in enumerate(springs):
        freedoms = [
            6 * structure.index[end] + dof
            for end in (spring.node_i, spring.node_j)
            for dof in range(6)
        ]
        rows[number, freedoms] = link_deformations(frame, spring)[0]
    return (
        [s.label for s in springs],
        sparse.csr_array(rows),
        np.array([s.stiffness[0] for s in springs]),
    )


def link_hinges(structure: Structure, hinges: HingeSet | None) -> Floats:
    """Link by hinge, in the order of `link_rows`: 1 where the hinge is that link's axial one."""
    labels = link_rows(structure)[0]
    each = hinges.hinges if hinges else ()
    found = np.zeros((len(labels), len(each)))
    for number, hinge in enumerate(each):
        if hinge.in_spring and hinge.force == "p" and hinge.label in labels:
            found[labels.index(hinge.label), number] = 1.0
    return found


class PushCurve(NamedTuple):
    """A pushover curve along the push, counted from the frame under gravity.

    A push that reverses another goes back.

    Attributes:
        roof_displacement: The displacement of the monitored joint, in m.
        base_shear: The base shear, in N.
        stopped: Why it ends short of its target, if it does.
    """

    roof_displacement: Floats
    base_shear: Floats
    stopped: str = ""

    def to_dict(self) -> dict[str, Any]:
        """The curve's entry in JSON."""
        return {
            "roof_displacement": self.roof_displacement.tolist(),
            "base_shear": self.base_shear.tolist(),
            "stopped": self.stopped or None,
        }


@dataclass(frozen=True)
class CaseResult(Presentable):
    """The results of a load case. A static case keeps its signs; the others hold peaks.

    Attributes:
        name: The name of the case.
        kind: "static", "spectrum", "history" or "pushover".
        structure: The frame as the case sees it.
        displacements: The global ux, uy and uz of each point of the structure, in m.
        base_reaction: The base reaction along x, y and z, in N.
        member_forces: The 12 end forces of each member, in its local axes, in N and N m.
        links: Each link's force in N and stroke in m, by its label.
        notes: The ledger.
        storey_drifts: The largest drift ratio at any joint, by axis and storey. Only an ETABS model
            has them.
        on_own_modes: For a modal history with dampers: its results on the case's eigenmodes alone,
            as the commercial program solves it.
        pushover: The curve of a case under displacement control.
        collapse: When and how the frame gave way in a history, whose peaks then end there.
        source: What is needed to run a history case again.
        reactions: The reaction on each supported degree of freedom, in the order of their numbers,
            in N or N m.
        storey_shears: The absolute storey shear in N, by axis and storey. Only an ETABS model has
            them.
        average_drifts: Like `storey_drifts`, but the mean of the largest ratio and the least.
    """

    name: str
    kind: str
    structure: Structure
    displacements: Floats
    base_reaction: Floats
    member_forces: Floats
    links: dict[str, tuple[float, float]]
    notes: tuple[Note, ...] = ()
    storey_drifts: ByStorey = field(default_factory=dict)
    on_own_modes: CaseResult | None = None
    pushover: PushCurve | None = None
    collapse: Collapse | None = None
    source: HistorySource | None = field(default=None, repr=False, compare=False)
    reactions: Floats = field(default_factory=lambda: np.zeros(0), kw_only=True)
    storey_shears: ByStorey = field(default_factory=dict, kw_only=True)
    average_drifts: ByStorey = field(default_factory=dict, kw_only=True)

    def time_histories(
        self, responses: Iterable[str] = (), places: Iterable[str] = ()
    ) -> dict[str, TimeHistory]:
        """What `history` returns, as plain arrays with the kind of each column."""
        if self.source is None:
            raise InputError(
                f'case "{self.name}" is a {self.kind} case, and has no time histories.'
            )
        return self.source.follow(responses, places)

    def history(
        self, *, responses: Iterable[str] = (), places: Iterable[str] = ()
    ) -> dict[str, DataFrame]:
        """Run a history case again, and return the whole course of each response.

        Each DataFrame is indexed by time, in s, and has a column for each place, in SI units.

        Args:
            responses: The names of the responses that are wanted, such as "displacement". By
                default, all.
            places: The labels of the joints, members and links that are wanted. By default, all.
        """
        return data_frames_of(self.time_histories(responses, places))

    @cached_property
    def storey_displacements(self) -> ByStorey:
        """By axis and ETABS storey: the largest displacement of any joint on its level, in m."""
        return largest_displacements(self.structure, self.displacements)

    @property
    def joint_displacements(self) -> Floats:
        """The displacements of the frame's nodes, in m, without the diaphragms' centres."""
        return self.displacements[: len(self.structure.frame.nodes)]

    @cached_property
    def member_ends(self) -> dict[str, dict[str, float]]:
        """For each drawn member, the size of each force at its two joints, such as "m3_i"."""
        found: dict[str, dict[str, float]] = {}
        for member, forces in zip(
            self.structure.frame.members, np.abs(self.member_forces).tolist(), strict=True
        ):
            ends = found.setdefault(member.drawn_label, {})
            for name, first, last in zip(END_FORCES, forces[:6], forces[6:], strict=True):
                ends.setdefault(f"{name}_i", first)
                ends[f"{name}_j"] = last
        return found

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `fivestep run`."""
        rows = zip(self.structure.frame.nodes, self.joint_displacements.tolist(), strict=True)
        joints = {node.label: row for node, row in rows if not node.generated}
        return {
            "case": self.name,
            "type": self.kind,
            "peak_displacement": {
                label: [abs(value) for value in row] for label, row in joints.items()
            },
            **({"displacement": joints} if self.kind == "static" else {}),
            "base_shear": dict(zip("xyz", np.abs(self.base_reaction).tolist(), strict=True)),
            "storey_drift_ratio": self.storey_drifts,
            "storey_displacement": self.storey_displacements,
            "links": {
                label: {"force": abs(f), "stroke": abs(s)} for label, (f, s) in self.links.items()
            },
            **({"pushover": self.pushover.to_dict()} if self.pushover else {}),
            **({"collapse": self.collapse._asdict()} if self.collapse else {}),
            "members": self.member_ends,
            "ledger": [note.to_dict() for note in dict.fromkeys(self.notes)],
        }
