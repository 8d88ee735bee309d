"""Turns the rules of a frame's assigned hinges into plain properties, once gravity is on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from fivestep_core.errors import InputError, listed, raise_problems
from fivestep_core.frame.assigned_hinges import HingeProperties
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.hinges.rules import AutomaticHinge
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.hinges.unbraced_lengths import unbraced_lengths
from fivestep_core.ledger import Note, Priority

# P, V2 and V3 under gravity, in N, for a member's number and a share of its length.
GravityForces = Callable[[int, float], Sequence[float]]


def _of_whole_column(rule: AutomaticHinge, unbraced: float) -> AutomaticHinge:
    """The rule with the limits of the whole length, in m, of a steel column drawn in pieces."""
    steel = rule.member
    if isinstance(steel, SteelMember) and steel.is_column and unbraced > steel.length + TOLERANCE:
        return replace(rule, member=replace(steel, length=unbraced))
    return rule


def with_generated_hinges(frame: Frame, under_gravity: GravityForces) -> tuple[Frame, list[Note]]:
    """The frame with plain properties in each assigned hinge, and warnings of any that has none."""
    members, lost = list(frame.members), defaultdict(list)
    unbraced = unbraced_lengths(frame) if any(own.assigned_hinges for own in members) else []
    for number, member in enumerate(frame.members):
        if all(isinstance(hinge.rule, HingeProperties) for hinge in member.assigned_hinges):
            continue
        generated = []
        for hinge in member.assigned_hinges:
            try:
                place = hinge.share_of_length(frame.length(member), member.offsets)
                rule = hinge.rule
                if isinstance(rule, AutomaticHinge):
                    rule = _of_whole_column(rule.chosen(frame.hinge_choices), unbraced[number])
                properties = rule.generate(hinge.force, under_gravity(number, place))
                raise_problems(properties.faults())
                generated.append(hinge._replace(rule=properties))
            except InputError as error:
                lost[error.problems[0].rstrip(".")].append(member.drawn_label)
        members[number] = replace(member, assigned_hinges=tuple(generated))
    texts = (
        f"A hinge of {listed(dict.fromkeys(labels))} stays elastic: {cause}."
        for cause, labels in lost.items()
    )
    notes = [Note("warning", text, "hinges", Priority.SERIOUS) for text in texts]
    return replace(frame, members=tuple(members)), notes
