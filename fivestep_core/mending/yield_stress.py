"""Keeps `fy` from making solid steel of a section that is of another material."""

from __future__ import annotations

from dataclasses import replace

from fivestep_core.errors import listed
from fivestep_core.frame.model import Frame, Section
from fivestep_core.ledger import Note, Priority

_LEAST_MODULUS_OF_METAL = 60e9  # Pa: above that of concrete and timber, below that of aluminium


def unfactored(section: Section) -> Section:
    """A steel section with the moduli of its material, before any `stiffness_factor`."""
    if section.strength is None or (factor := section.strength.stiffness_factor) is None:
        return section
    moduli = (section.modulus / factor, section.shear_modulus / factor)
    strength = replace(section.strength, stiffness_factor=None)
    return replace(section, modulus=moduli[0], shear_modulus=moduli[1], strength=strength)


def has_modulus_of_metal(section: Section) -> bool:
    """Whether a section's E is high enough for the rules of steel hinges to apply."""
    return unfactored(section).modulus >= _LEAST_MODULUS_OF_METAL


def _without_fy(section: Section) -> Section:
    """The section with only the yield moments and forces that it states, if there are any."""
    given = section.strength
    if given is None or not given.is_steel or has_modulus_of_metal(section):
        return section
    stated = replace(given, fy=None)
    is_left = stated.makes_hinges or stated.vy2 or stated.vy3
    return replace(section, strength=stated if is_left else None)


def with_fy_only_on_steel(frame: Frame) -> Frame:
    """The frame without the `fy` of any section whose E is far from steel's, with a warning."""
    mended = {section: _without_fy(section) for section in frame.sections}
    if not (changed := [section for section, new in mended.items() if new is not section]):
        return frame
    members = tuple(
        replace(m, section=mended[m.section], section_j=m.section_j and mended[m.section_j])
        for m in frame.members
    )
    modulus = unfactored(changed[0]).modulus
    text = (
        f"fy is not used in section {listed(dict.fromkeys(s.label for s in changed))}: E is "
        f'{modulus / 1e9:.3g} GPa in "{changed[0].label}", far from the 200 GPa of steel, and fy '
        "would make the whole section solid steel. Only the yield moments and forces that you "
        "give are used. For concrete, give fc, cover and bars too, or My33 and My22."
    )
    return replace(frame, members=members).noting(Note("warning", text, priority=Priority.SERIOUS))
