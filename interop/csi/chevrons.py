"""The parts of a design's chevrons, as they are added to a SAP2000 or ETABS model."""

from __future__ import annotations

from dataclasses import dataclass, replace

from fivestep_core.building.chevrons import apex_node, guide_springs, leg_members
from fivestep_core.frame.chevron import Chevron
from fivestep_core.frame.model import Frame, Member, Node, Section, Spring
from fivestep_core.ledger import Note
from interop.csi.additions import Additions

# Both programs join a beam to any joint that lies on it, which would lock the dampers. Their
# tolerance for that is 1 to 3 mm.
_APEX_DROP = 0.02


@dataclass(frozen=True)
class AddedChevrons:
    """The chevrons whose dampers are written into the model.

    Attributes:
        frame: The analysed frame, with the chevrons' apexes a little below the beams.
        chevrons: The chevrons as they were analysed.
    """

    frame: Frame
    chevrons: tuple[Chevron, ...]

    @classmethod
    def of(cls, additions: Additions) -> AddedChevrons:
        """The chevrons among these additions. The bare frame, which has no links, gets none."""
        frame = additions.frame
        chevrons = frame.chevrons if additions.links else ()
        lowered = {own.apex: apex_node(frame, own, _APEX_DROP) for own in chevrons}
        nodes = tuple(lowered.get(node.label, node) for node in frame.nodes)
        return cls(replace(frame, nodes=nodes) if lowered else frame, chevrons)

    @property
    def apexes(self) -> list[Node]:
        """The chevrons' apexes, which are new joints."""
        return [self.frame.node[chevron.apex] for chevron in self.chevrons]

    @property
    def legs(self) -> list[Member]:
        """The chevrons' legs, which are new members."""
        return [leg for chevron in self.chevrons for leg in leg_members(chevron)]

    @property
    def sections(self) -> list[Section]:
        """The distinct sections of the legs."""
        return list(dict.fromkeys(leg.section for leg in self.legs))

    @property
    def guides(self) -> tuple[Spring, ...]:
        """The chevrons' guides, which are new linear links."""
        pairs = zip(self.chevrons, self.apexes, strict=True)
        return tuple(guide for pair in pairs for guide in guide_springs(self.frame, *pair))

    @property
    def notes(self) -> list[Note]:
        """The notes for the user about the written chevrons."""
        text = (
            f"{len(self.chevrons)} chevrons are added, each with two pin-ended legs that have no "
            f"mass. Each apex lies {1e3 * _APEX_DROP:g} mm below its beam, so that the program "
            "does not join the two. Do not put an apex into a diaphragm: that locks its dampers."
        )
        return [Note("remark", text)] if self.chevrons else []
