"""What an export adds to a SAP2000 or ETABS model, and what it reports of the written file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fivestep_core.damping import InherentDamping
from fivestep_core.errors import listed
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion


class AddedLink(NamedTuple):
    """A sized damper, with the coefficient of its equivalent linear device, in N s/m."""

    damper: Damper
    c_linear: float

    @property
    def effective_damping(self) -> float:
        """The damping coefficient that the program's linear cases use for the link, in N s/m."""
        law = self.damper.line_law
        return law.c if law.is_rigid else self.c_linear * self.damper.gain**2


class GroundLoad(NamedTuple):
    """A motion times a factor, along global X (axis 0), Y (axis 1) or Z (axis 2)."""

    axis: int
    motion: Motion
    factor: float = 1.0


class AddedHistory(NamedTuple):
    """One history case to add. It is called `name` if that name is free. `step` is in s."""

    name: str
    loads: tuple[GroundLoad, ...]
    step: float
    steps: int
    damping: InherentDamping


@dataclass(frozen=True)
class Additions:
    """All that goes into one copy of a model.

    Attributes:
        frame: The frame as it was analysed, with its load for P-Delta and the gravity on its
            hinges.
        links: Every damper that the copy is to have.
        histories: The cases to add.
        hinges: The hinges that acted in the analysis. A frame that is written whole gets them.
        damping_ratio: The inherent damping, for a program that takes only one ratio.
    """

    frame: Frame
    links: Sequence[AddedLink]
    histories: Sequence[AddedHistory]
    hinges: Sequence[Hinge]
    damping_ratio: float

    @property
    def needs_gravity(self) -> bool:
        """Whether the histories had gravity on hinges, isolators, gaps or one-way members."""
        return bool(self.hinges or self.frame.isolators) or self.frame.has_elastic_links

    @property
    def limit_notes(self) -> list[Note]:
        """A warning that names the dampers' limits, which no link of these programs has."""
        lost = [
            f"the {name} of damper {listed(labels)}"
            for name in ("slack", "stroke_limit", "strength")
            if (labels := [own.label for own, _ in self.links if getattr(own, name)])
        ]
        text = (
            f"A link in this program cannot model {'; '.join(lost)}. The written dampers have no "
            "such limit, so the program's results differ from ours wherever a limit is reached."
        )
        return [Note("warning", text)] if lost else []

    @property
    def hinge_damping_notes(self) -> list[Note]:
        """The warning for direct histories, if they have both hinges and damping on stiffness."""
        if not (self.hinges and any(history.damping.stiffness for history in self.histories)):
            return []
        text = (
            "The program's stiffness-proportional damping can also resist the hinges and plastic "
            "links while they yield. That adds strength, so its drifts may be smaller than ours. "
            "To compare the two without it, set inherent_damping = 0 under [analysis]."
        )
        return [Note("warning", text)]


@dataclass(frozen=True)
class WrittenModel:
    """A copy of a model with its additions.

    Attributes:
        content: The content of the model's file.
        cases: The name that each added history got, in the order in which they were given.
        links: By a damper's label, the name of the link that holds the damper along local axis 1.
        joints: The labels of the joints whose results the program gives in global axes.
        notes: What the user must know about the copy. A warning says why its results may differ
            from ours.
        records: By file name, the text of each record file that the model reads from its own
            folder.
    """

    content: bytes
    cases: Sequence[str]
    links: Mapping[str, str]
    joints: frozenset[str]
    notes: Sequence[Note]
    records: Mapping[str, str] = field(default_factory=dict)
