"""A structure whose isolators' linear springs have another stiffness in shear."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from fivestep_core.structure.structure import Structure


def with_shear_stiffness(structure: Structure, stiffness: Iterable[float]) -> Structure:
    """The structure with this stiffness, in N/m, in both shears of each isolator.

    The numbering stays the same.
    """
    values = iter(stiffness)
    springs = tuple(
        replace(own, stiffness=(own.stiffness[0], *[next(values)] * 2, *own.stiffness[3:]))
        if own.bearing
        else own
        for own in structure.frame.springs
    )
    return replace(structure, frame=replace(structure.frame, springs=springs))


def before_sliding(structure: Structure) -> Structure:
    """The structure for the gravity analysis: any isolators have their initial stiffness."""
    laws = [spring.bearing for spring in structure.frame.springs if spring.bearing]
    return with_shear_stiffness(structure, (law.stiffness for law in laws)) if laws else structure
