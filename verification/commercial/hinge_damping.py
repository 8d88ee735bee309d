"""The damping that SAP2000 and ETABS put on hinges within frame elements.

They multiply an element's initial stiffness by the rate of its whole deformation, plastic or not.
That is a dashpot beside each hinge, and a stiff one if the element is short.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from builders.hinge_matrices import hinge_matrices
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure

HINGES_ARE_DAMPED = Note(
    "warning",
    "As in the commercial program, the case's stiffness-proportional damping also resists the "
    "hinges while they yield. That adds strength which the building does not have. `verify` and "
    "`ida` leave it out, and find larger drifts.",
)
ISOLATORS_ARE_DAMPED = Note(
    "warning",
    "As in the commercial program, the case's stiffness-proportional damping acts on the "
    "isolators' first stiffness, also while they slide or yield. The building has no such "
    "damping. `verify` and `ida` leave it out, and find larger displacements.",
)


def with_damped_isolators(isolators: IsolatorSet, lag: float) -> IsolatorSet:
    """The isolators, each with a dashpot beside it: its first stiffness times `lag`, in s."""
    stiffness = isolators.stiffness.copy()
    stiffness[:, 1:] = isolators.first_stiffness[:, None]
    return replace(isolators, dashpots=isolators.dashpots + lag * stiffness)


def _damped(
    structure: Structure, hinges: HingeSet, lag: float, elements: Mapping[str, float]
) -> Iterator[Hinge]:
    whole = hinge_matrices(structure, hinges.hinges).stiffness.diagonal().tolist()
    for hinge, stiffness in zip(hinges.hinges, whole, strict=True):
        if hinge.in_spring or hinge.is_elastic_link:
            yield hinge
            continue
        member = structure.frame.members[hinge.element]
        in_element, section = stiffness, member.section
        if length := elements.get(member.drawn_label):
            in_element = stiffness * structure.frame.length(member) / length
            if inertia := {"m3": section.i33, "m2": section.i22}.get(hinge.force):
                in_element = section.modulus * inertia / length
        yield replace(hinge, dashpot=lag * in_element)


def with_dashpots(
    structure: Structure, hinges: HingeSet, lag: float, elements: Mapping[str, float]
) -> HingeSet:
    """The hinges, each with the dashpot that stiffness-proportional damping puts beside it.

    `lag` is the coefficient on stiffness, in s. `elements` are those of a `HistoryCase`.
    """
    return replace(hinges, hinges=tuple(_damped(structure, hinges, lag, elements)))
