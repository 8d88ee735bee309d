"""The building that responses are recorded on."""

from __future__ import annotations

from dataclasses import dataclass

from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.structure.structure import Structure


@dataclass(frozen=True)
class ShakenBuilding:
    """A building that is shaken along one of its axes, with all that a response's places need.

    Attributes:
        structure: The bare frame.
        direction: That of each record's first component.
        dampers: The model's.
        hinges: Where the frame yields. With none, it is elastic.
        own_dampers: The numbers of the dampers that this direction judges.
        damper_storeys: The storey of each damper, from zero.
        unverified: The axes that are not shaken in their own right. Their drift and acceleration
            are judged with this direction, so that none goes unjudged.
    """

    structure: Structure
    direction: Direction
    dampers: tuple[Damper, ...] = ()
    hinges: HingeSet | None = None
    own_dampers: tuple[int, ...] = ()
    damper_storeys: tuple[int, ...] = ()
    unverified: tuple[Direction, ...] = ()
