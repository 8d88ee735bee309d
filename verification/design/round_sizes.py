"""Gathers the sized dampers into a few sizes that can be ordered."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.ledger import Note
from fivestep_core.sizing.grouping import gather
from interop.tables.catalogue import Device, read_catalogue
from verification.design.catalogue_use import catalogue_use_notes
from verification.design.design import Design
from verification.design.offers import (
    NEAR_ENOUGH,
    Offering,
    devices_on_offer,
    devices_with_law,
    with_stiffness,
)
from verification.design.size_groups import Offer, SizeGroup, size_rank

USUAL_SIZES = 2
_FAR_OFF = 1.5
_ANY_SIZE = Device(None, None, None, None, None)


def _alike(design: Design, numbers: Iterable[int]) -> list[list[int]]:
    """These dampers, in groups whose dashpots are the same to four digits."""
    groups: dict[tuple[str, ...], list[int]] = {}
    for number in numbers:
        dashpot = design.dampers[number].law._replace(k=0.0)
        groups.setdefault(tuple(f"{value:.4g}" for value in dashpot), []).append(number)
    return list(groups.values())


def _groups(design: Design, direction: Direction) -> Iterator[list[int]]:
    """The groups of dampers that were sized here. Those that were given a c stay as they are."""
    by_kind: dict[tuple[float | None, ...], list[int]] = {}
    for number in design.placement.owned_by(direction):
        given, sized = design.structure.frame.dampers[number], design.dampers[number]
        if given.c is None:
            kind = (sized.alpha, sized.relief_ratio, given.relief_force)
            by_kind.setdefault(kind, []).append(number)
    project = design.project
    for key, numbers in list(by_kind.items()) if not project.design.sizes else ():
        if not any(d.c for d in devices_on_offer(project, design.dampers[numbers[0]].law)):
            yield from _alike(design, by_kind.pop(key))  # each is made with its own c
    most = project.design.sizes or USUAL_SIZES
    if len(by_kind) > most:
        what = "alpha or of their relief" if any(ratio for _, ratio, _ in by_kind) else "alpha"
        raise InputError(
            f"[design] sizes: the dampers along {direction} have {len(by_kind)} values of {what}, "
            f"so they cannot be grouped into {most} sizes."
        )
    for numbers in by_kind.values():
        c = np.array([design.dampers[number].law.c for number in numbers])
        for group in gather(c, most // len(by_kind)):
            yield [numbers[at] for at in group]


def _size_group(design: Design, numbers: Sequence[int], offers: Sequence[Offer]) -> SizeGroup:
    """A group of dampers with its first choice of size.

    Until histories rate the dampers, the estimates of Step 4 choose within the lowest step.
    """
    sizes = [design.size_of(number) for number in numbers]
    force, stroke = max(size.force for size in sizes), max(size.stroke for size in sizes)
    chosen = min(offers, key=lambda offer: (offer.step, size_rank(offer.device, force, stroke)))
    return SizeGroup(tuple(numbers), tuple(offers), chosen)


def _given_groups(design: Design, direction: Direction) -> Iterator[SizeGroup]:
    """Dampers with a c and no k keep their dashpot, and take the k of their size."""
    given = design.structure.frame.dampers
    without_k = (n for n in design.placement.owned_by(direction) if given[n].c and not given[n].k)
    for numbers in _alike(design, without_k):
        laws = [design.dampers[number].law for number in numbers]
        devices = devices_with_law(design.project, laws[0])
        if any(device.k for device in devices):
            offers = [Offer(d, with_stiffness(design, numbers, laws, d), 1.0) for d in devices]
            yield _size_group(design, numbers, offers)


def _with_laws(design: Design, laws: Mapping[int, DamperLaw]) -> Design:
    dampers = (d.with_law(laws[n]) if n in laws else d for n, d in enumerate(design.dampers))
    return replace(design, dampers=tuple(dampers))


def with_size_groups(design: Design, groups: Sequence[SizeGroup]) -> Design:
    """The design with these groups, and each group's dampers at its chosen size."""
    laws = {
        number: law
        for group in groups
        for number, law in zip(group.numbers, group.chosen.laws, strict=True)
    }
    return replace(_with_laws(design, laws), size_groups=tuple(groups))


def size_notes(design: Design) -> Iterator[Note]:
    """The ledger's entries that follow from the sizes which a design now has."""
    for group in design.size_groups:
        if not group.chosen.step and not NEAR_ENOUGH <= group.chosen.share <= _FAR_OFF:
            text = (
                f"The catalogue's nearest size has {group.chosen.share:.0%} of the c that "
                f"damper {listed(design.dampers[n].label for n in group.numbers)} needs."
            )
            yield Note("warning", text)
    if any(group.chosen.device.c is None for group in design.size_groups):
        yield Note(
            "assumed",
            "A size with no c in the catalogue is assumed to be made to order, with the design's "
            "c.",
        )
    unrated = (g for g in design.size_groups if not g.is_rated and g.changes_law)
    if labels := [design.dampers[number].label for group in unrated for number in group.numbers]:
        text = (
            f"The size of damper {listed(labels)} is a first choice, not yet checked by time "
            "histories. If its force or stroke capacity is too small, `verify` takes a size with "
            "another c or k."
        )
        yield Note("warning", text)
    yield from catalogue_use_notes(design)


def with_round_sizes(design: Design) -> Design:
    """The design with the sizes that its project asks for, if it asks for any."""
    project = design.project
    if not project.has_round_sizes:
        return design
    groups: list[SizeGroup] = []
    laws: dict[int, DamperLaw] = {}
    for direction in design.sized:
        for numbers in _groups(design, direction):
            offering = Offering(design, direction, numbers)
            if project.catalogue is None:
                laws |= zip(numbers, offering.offer(_ANY_SIZE).laws, strict=True)
            else:
                groups.append(_size_group(design, numbers, offering.offers()))
        groups += _given_groups(design, direction)
    design = with_size_groups(_with_laws(design, laws), groups)
    unused = read_catalogue(project.catalogue).notes if project.catalogue else []
    said = {note.text for note in project.frame.ledger}  # a project's file has them already
    notes = [note for note in unused if note.text not in said]
    return replace(design, notes=(*design.notes, *notes, *size_notes(design)))
