"""What a member is made of, whether a table or a commercial model says so."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.frame.axes import is_horizontal, is_upright
from fivestep_core.frame.model import TOLERANCE, Frame, Member
from fivestep_core.frame.reinforcement import Bar, Ties
from fivestep_core.frame.strength import Strength
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.rules import AutomaticHinge, MemberMaterial, ScaledHinge
from fivestep_core.hinges.span_lengths import span_supports
from fivestep_core.hinges.steel import SteelMember
from fivestep_core.hinges.tapers import section_at
from fivestep_core.ledger import Note
from fivestep_core.mending.yield_stress import unfactored

_END_ZONE = 0.25  # of a beam's span


def _is_in_span(frame: Frame, member: Member, place: float) -> bool:
    """Whether a member's section lies in the middle half of its span, however that is divided."""
    ends = [frame.index[member.node_i], frame.index[member.node_j]]
    point = np.array([1 - place, place]) @ frame.places[ends]
    distances = [math.dist(point, support) for support in span_supports(frame, member)]
    return min(distances) >= _END_ZONE * sum(distances) - TOLERANCE


def section_material(
    frame: Frame, member: Member, place: float, length: float
) -> MemberMaterial | None:
    """What the `Strength` of a member's section says it is made of, for a length in m."""
    section = section_at(member, place)
    if (given := section.strength) is None or given.fy is None:
        return None
    is_column = is_upright(frame, member)
    if given.fc is None or given.outline is None:
        edition, interaction = frame.hinge_choices
        is_coupled = interaction and is_column and given.hysteresis == "kinematic"
        steel = (unfactored(section), given.plastic_shape, given.fy)
        return SteelMember(*steel, length, is_column, given, edition, is_coupled)
    # Of sloping members, a raked column has bars all round, and a rafter at its top and bottom.
    is_column |= given.bars is not None and not is_horizontal(frame, member)
    is_in_span = given.bars_bottom_span is not None and _is_in_span(frame, member, place)
    bars, ties = _reinforcement(given, is_in_span)
    clear = length - sum(member.offsets)
    return ConcreteMember(
        given.outline, given.fc, given.fy, bars, clear, is_column, ties, given=given
    )


@lru_cache(maxsize=1024)
def _reinforcement(given: Strength, is_in_span: bool) -> tuple[tuple[Bar, ...], Ties | None]:
    return given.placed_bars(is_in_span), given.placed_ties()


def member_material(
    frame: Frame, member: Member, place: float, unbraced: float
) -> MemberMaterial | None:
    """A member's steel or concrete section; None if it is not known, or is a placeholder.

    Args:
        frame: The frame as it was read. Hinges that have been generated have lost their section.
        member: One of its members.
        place: A fraction of the member's clear length, from end i.
        unbraced: The length over which the member buckles, in m.
    """
    by_distance = sorted(member.assigned_hinges, key=lambda hinge: abs(hinge.place - place))
    for hinge in by_distance:
        if isinstance(hinge.rule, AutomaticHinge | ScaledHinge):
            material = hinge.rule.member
            if isinstance(material, ConcreteMember):
                # A commercial model states a beam's bars only at its ends.
                holds_here = material.is_column or not _is_in_span(frame, member, place)
                return material if material.has_real_bars and holds_here else None
            return replace(material, length=unbraced)
    return section_material(frame, member, place, unbraced)


def concrete_notes(frame: Frame) -> Iterator[Note]:
    """How the bars and ties of a frame's sections were understood, and which ties are unknown."""
    sections = {s.label: s.strength for s in frame.sections if s.strength and s.strength.fc}
    if sections:
        text = (
            "Concrete hinges follow from the bars by ASCE 41-17's default rules, taken from "
            "secondary sources and not checked against the standard. Lap splices, anchorage and "
            "beam-column joints are taken as sound."
        )
        yield Note("assumed", text)
    for label, given in sections.items():
        bars, ties = _reinforcement(given, False)
        text = f'section "{label}" has {sum(bar.area for bar in bars) * 1e6:.0f} mm2 of bars'
        if ties is not None:
            legs = " and ".join(f"{area * 1e6:.0f}" for area in ties.areas)
            text += f", and ties of {legs} mm2 along axes 2 and 3, at {ties.spacing * 1e3:.0f} mm"
        yield Note("assumed", f"{text}.")
    if untied := [label for label, given in sections.items() if not given.ties]:
        text = (
            f"Section {listed(untied)} gives no ties, so its shear strength cannot be calculated "
            "from its bars. Its hinges have the lowest ductility unless a and b are given."
        )
        yield Note("warning", text, "hinges")
