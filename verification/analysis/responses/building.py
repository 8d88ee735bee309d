"""The building that responses are recorded on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from fivestep_core.arrays import Floats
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
        on_braces: For each direction, damper by storey: the shear that braces carry for a unit
            force in a damper on them. It is the dampers' share, and not the frame's.
        own_dampers: The numbers of the dampers that this direction judges.
        damper_storeys: The storey of each damper, from zero.
        unverified: The axes that are not shaken in their own right. Their drift and acceleration
            are judged with this direction, so that none goes unjudged.
    """

    structure: Structure
    direction: Direction
    dampers: tuple[Damper, ...] = ()
    hinges: HingeSet | None = None
    on_braces: Mapping[Direction, Floats] = field(default_factory=dict)
    own_dampers: tuple[int, ...] = ()
    damper_storeys: tuple[int, ...] = ()
    unverified: tuple[Direction, ...] = ()
