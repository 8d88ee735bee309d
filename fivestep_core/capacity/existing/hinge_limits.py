"""The limits of the hinges that no chord rotation covers, as in braces and springs."""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.existing.sections import steel_class
from fivestep_core.codes.existing import steel
from fivestep_core.frame.model import Frame
from fivestep_core.frame.strength import rising
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.hinges.materials import member_material
from fivestep_core.hinges.steel import SteelMember, rigidity


class LimitedHinge(NamedTuple):
    """A hinge whose deformation is checked.

    Attributes:
        number: The hinge's number among the frame's hinges.
        flexibility: Its member's elastic stretch for a unit force, in m/N, if that stretch counts.
        limits: The deformation allowed, in m or rad, indexed by sense and limit state.
        is_slender: Whether it is in a steel brace whose class does not let it buckle.
    """

    number: int
    flexibility: float
    limits: Floats
    is_slender: bool = False


def _of_steel(frame: Frame, number: int, hinge: Hinge, confidence: float) -> LimitedHinge | None:
    """Annex B's limits on the total change of length, for a steel member's axial hinge only."""
    if hinge.in_spring or hinge.force != "p":
        return None
    member = frame.members[hinge.element]
    material = member_material(frame, member, 0.5, frame.length(member))
    if not isinstance(material, SteelMember):
        return None
    multiples = (steel.BRACE_STRETCHES, steel.brace_shortenings(steel_class(material, True)))
    if material.is_column:  # its force is judged in compression
        multiples = (steel.COLUMN_STRETCHES, (np.inf,) * 3)
    plastic = [
        rising(material.given.axial_limits(sense), own)
        for sense, own in zip((1, -1), multiples, strict=True)
    ]
    flexibility = frame.length(member) / rigidity(material.section, "p")
    at_yield = flexibility * np.array([[hinge.law.positive], [hinge.law.negative]])
    limits = at_yield * (1 + np.array(plastic)) / confidence
    return LimitedHinge(number, flexibility, limits, is_slender=not any(plastic[1]))


def limited_hinges(
    frame: Frame, hinges: HingeSet, covered: Container[int], confidence: float
) -> Iterator[LimitedHinge]:
    """Each hinge that has limits and is not `covered`: with Annex B's limits, or else its own.

    A hinge's own IO, LS and CP stand for the three limit states. A missing limit takes the value of
    the next.
    """
    for number, hinge in enumerate(hinges.hinges):
        own = hinges.limits[:, :, number]
        if number not in covered and np.isfinite(own).any():
            limits = np.minimum.accumulate(own[:, ::-1], axis=1)[:, ::-1]
            yield _of_steel(frame, number, hinge, confidence) or LimitedHinge(number, 0.0, limits)
