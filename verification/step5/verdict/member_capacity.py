"""Whether the columns carry their axial force, with that of gravity and of the dampers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import is_upright
from fivestep_core.frame.model import Damper, Member
from fivestep_core.hinges.steel import rigidity
from fivestep_core.structure.structure import Structure
from verification.analysis.history import History
from verification.analysis.responses import places
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design

MEMBER_CAPACITY = "member_capacity"
_MOST_DETOUR = 1.005  # a column may have a kink of 10 degrees


@dataclass(frozen=True)
class _Shortening(Response):
    """Each column's shortening over that at which it reaches its strength in compression.

    Up to that strength, it equals the force over the strength. Unlike the force, it goes on rising.
    """

    hinges: dict[int, tuple[float, float]] = field(default_factory=dict, compare=False)

    def peaks_in(self, history: History, dampers: Sequence[Damper] = ()) -> Floats:
        """The peak ratio at each hinge; zero at those that are not axial hinges of columns."""
        forces, shortenings = (
            history.peaks[name].reshape(2, -1)[1] for name in ("hinge_force", "hinge_deformation")
        )
        numbers = list(self.hinges)
        strength, stiffness = np.transpose(list(self.hinges.values()))
        ratios = np.zeros(len(forces))
        ratios[numbers] = (forces[numbers] + stiffness * shortenings[numbers]) / strength
        return ratios


def _is_column(structure: Structure, member: Member) -> bool:
    """Whether it is upright, or a part of a raked column whose drift is measured."""
    if is_upright(structure.frame, member):
        return True
    ends = structure.points[[structure.index[member.node_i], structure.index[member.node_j]]]
    for column in (c for c in structure.columns if not (c.is_plumb or c.is_wall)):
        foot, head = structure.points[[column.foot, column.head]]
        by_way_of_end = np.linalg.norm(ends - foot, axis=1) + np.linalg.norm(ends - head, axis=1)
        if (by_way_of_end <= _MOST_DETOUR * np.linalg.norm(head - foot)).all():
            return True
    return False


def _column_hinges(design: Design) -> dict[int, tuple[float, float]]:
    """By the number of each column's axial hinge: its strength in N, and its E A / L in N/m."""
    frame, hinges, columns = design.structure.frame, design.yielding, {}
    for number, hinge in enumerate(hinges.hinges if hinges else ()):
        if hinge.force != "p" or hinge.in_spring or not 0 < hinge.law.negative < np.inf:
            continue
        member = frame.members[hinge.element]
        if _is_column(design.structure, member):
            stiffness = rigidity(member.section, "p") / frame.length(member)
            columns[number] = hinge.law.negative, stiffness
    return columns


def member_limits(design: Design) -> dict[str, float]:
    """The limit that holds at every level, whatever its targets, if a column can yield axially."""
    return {MEMBER_CAPACITY: 1.0} if _column_hinges(design) else {}


def column_shortening(design: Design) -> Response:
    """What `member_limits` judges. Above 1, a column is crushed or buckles."""
    columns = _column_hinges(design)

    def judged_places(building: ShakenBuilding) -> list[Place]:
        return [
            place._replace(is_judged=number in columns)
            for number, place in enumerate(places.hinges(building))
        ]

    title = "Column's shortening, over that at its strength"
    return _Shortening(
        MEMBER_CAPACITY, title, "usage", judged_places, part="hinges", hinges=columns
    )
