"""The section of a tapered member between its ends, for its strength there."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from fivestep_core.frame.model import Member, Section

_INERTIAS = ("i33", "i22", "j")
_BENDING = ("z33", "z22", "my33", "my33_negative", "my22", "my22_negative")


def _between(name: str, near: float, far: float, share: float) -> float:
    if name in _INERTIAS:  # at mid-length, this gives nearly the buckling load of the whole
        return math.pow(near, 1 - share) * math.pow(far, share)
    if name in _BENDING:  # they go with the square of the depth
        return ((1 - share) * math.sqrt(near) + share * math.sqrt(far)) ** 2
    return near + share * (far - near)


def _sizes(near: dict[str, Any], far: dict[str, Any], share: float) -> dict[str, Any]:
    """The numbers that both ends give, at a share of the way from the nearer end."""
    return {
        name: _between(name, value, far[name], share)
        for name, value in near.items()
        if isinstance(value, float) and isinstance(far[name], float) and value != far[name]
    }


def section_at(member: Member, place: float) -> Section:
    """A member's section at a fraction of its clear length.

    Its bars are those of the nearer end.
    """
    near, far = member.section, member.section_j or member.section
    if place > 0.5:
        near, far, place = far, near, 1 - place
    if near is far or not place or near.strength is None or far.strength is None:
        return near
    strength = replace(near.strength, **_sizes(vars(near.strength), vars(far.strength), place))
    if strength.outline is not None and far.strength.outline is not None:
        sizes = _sizes(strength.outline._asdict(), far.strength.outline._asdict(), place)
        strength = replace(strength, outline=strength.outline._replace(**sizes))
    return replace(near, **_sizes(vars(near), vars(far), place), strength=strength)


def has_uniform_strength(member: Member) -> bool:
    """Whether a member neither tapers nor has other bars within its span."""
    strength = member.section.strength
    return member.section_j is None and not (strength and strength.bars_bottom_span)
