"""Gathers the sized dampers into a few sizes that can be ordered."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.laws.oil import OilLaw
from fivestep_core.ledger import Note
from fivestep_core.sizing.grouping import gather
from interop.display import Display
from interop.tables.catalogue import Device, read_catalogue
from verification.design.catalogue_use import catalogue_use_notes, softer
from verification.design.design import Design
from verification.design.inputs import device_stiffness_factor
from verification.design.size_groups import Offer, SizeGroup, size_rank
from verification.project.project import Project

USUAL_SIZES = 2
_NEAR_ENOUGH = 0.95  # of the c wanted: a catalogue's size that is this large serves
_NEAR_STOCK = 1.1
_FAR_OFF = 1.5
_ANY_SIZE = Device(None, None, None, None, None)


def devices_on_offer(project: Project, law: DamperLaw, may_be_none: bool = False) -> list[Device]:
    """The catalogue's sizes of this law's kind, by rising c; none without a catalogue."""
    if project.catalogue is None:
        return []
    devices = read_catalogue(project.catalogue).devices
    suitable = [device for device in devices if device.is_of_kind(law)]
    # Where some sizes state a valve, the others have none.
    suitable = [device for device in suitable if device.has_valve] or suitable
    if suitable or may_be_none:
        return sorted(suitable, key=lambda device: device.c or 0.0)
    if isinstance(law, OilLaw):
        raise InputError(
            f"{project.catalogue}: no size is an oil damper, as the design's are. Give such sizes "
            "alpha 1, a relief_force and a relief_ratio."
        )
    offered = ", ".join(sorted({"oil dampers" if d.has_valve else f"{d.alpha:g}" for d in devices}))
    raise InputError(
        f"{project.catalogue}: no size has the design's alpha, {law.alpha:g}. It has {offered}."
    )


def _alike(design: Design, numbers: Iterable[int]) -> list[list[int]]:
    """These dampers, in groups that have one dashpot to four digits."""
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
            f"and so cannot be {most} sizes."
        )
    for numbers in by_kind.values():
        c = np.array([design.dampers[number].law.c for number in numbers])
        for group in gather(c, most // len(by_kind)):
            yield [numbers[at] for at in group]


def _common_c(design: Design, direction: Direction, numbers: Sequence[int]) -> float:
    """The one c with which these dampers add the same damping as with their own."""
    sized = design.sized[direction]
    rows = [sized.acting.index(number) for number in numbers]
    sizes = [sized.sizing.sizes[row] for row in rows]
    linear_per_c = np.array([size.c_linear / size.c_nonlinear for size in sizes])
    weights = sized.sizing.inputs.damping_shares()[rows] * linear_per_c
    c = [size.c_nonlinear for size in sizes]
    return float(np.average(c, weights=weights if weights.any() else None))


class _Offering:
    """Makes the offers for a group of dampers that were sized here."""

    def __init__(self, design: Design, direction: Direction, numbers: Sequence[int]) -> None:
        self._design, self._numbers = design, numbers
        sized = design.sized[direction]
        self._sizes = [sized.sizing.sizes[sized.acting.index(number)] for number in numbers]
        self._c = _common_c(design, direction, numbers)
        self._law = design.dampers[numbers[0]].law
        self._stated_relief = design.structure.frame.dampers[numbers[0]].relief_force
        self._display = Display(design.project.order_units)

    def _share(self, dashpot: DamperLaw) -> float:
        if not isinstance(dashpot, OilLaw):
            return dashpot.c / self._c
        c_linear = sum(dashpot.equivalent_coefficient(size.v_max) for size in self._sizes)
        return c_linear / sum(size.c_linear for size in self._sizes)

    def _round_dashpot(self) -> DamperLaw:
        law, display = self._law, self._display
        law = law._replace(c=display.rounded_up(self._c, "coefficient", law.alpha))
        if not isinstance(law, OilLaw):
            return law
        mean = float(np.mean([size.relief_force or 0.0 for size in self._sizes]))
        return law._replace(relief_force=self._stated_relief or display.rounded_up(mean, "force"))

    def offer(self, device: Device) -> Offer:
        """A size that is made to order has the design's own c, rounded if `sizes` asks."""
        design, options = self._design, self._design.project.design
        own = [design.dampers[number].law for number in self._numbers]
        if device.c is None and not options.sizes:
            laws = [device.made_for(law) for law in own]
        else:
            dashpot = device.made_for(self._round_dashpot())
            # Step 4's least stiffness goes with c, and the whole size takes the largest.
            frame = design.structure.frame
            factors = [device_stiffness_factor(frame, frame.dampers[n]) for n in self._numbers]
            least = max(dashpot.c * law.k / law.c / f for law, f in zip(own, factors, strict=True))
            least = self._display.rounded_up(least, "stiffness")
            laws = [dashpot._replace(k=factor * least) for factor in factors]
        share = float(np.mean([self._share(law) for law in laws]))
        return Offer(device, _with_stiffness(design, self._numbers, laws, device), share)

    def offers(self) -> list[Offer]:
        """The catalogue's sizes that add enough damping, or else those that add the most."""
        project, stated = self._design.project, self._stated_relief
        devices = [
            device
            for device in devices_on_offer(project, self._law)
            if not stated or math.isclose(device.relief_force or stated, stated, rel_tol=1e-6)
        ]
        if not devices:
            raise InputError(
                f'{project.catalogue}: no size has the relief_force of damper "'
                f'{self._design.dampers[self._numbers[0]].label}". Leave that force out, to take a '
                "size's own."
            )
        offers = [self.offer(device) for device in devices]
        is_open = [d.c is None and (stated or d.relief_force is None) for d in devices]
        enough = min(_NEAR_ENOUGH, max(offer.share for offer in offers))
        # Beside sizes that are made to order, one from stock competes if it is about as large.
        ranked = [
            (0.0 if made or (any(is_open) and o.share <= _NEAR_STOCK) else round(o.share, 9), o)
            for o, made in zip(offers, is_open, strict=True)
            if made or o.share >= enough
        ]
        steps = sorted({rank for rank, _ in ranked})
        offers = [offer._replace(step=steps.index(rank)) for rank, offer in ranked]
        return sorted(offers, key=lambda offer: offer.step)


def _with_stiffness(
    design: Design, numbers: Sequence[int], laws: Sequence[DamperLaw], device: Device
) -> tuple[DamperLaw, ...]:
    """Each law with the damper's own k, or else the lower of the size's and the project's."""
    states_stiffness, given = design.project.design.states_stiffness, design.structure.frame.dampers
    return tuple(
        law._replace(
            k=given[number].k
            or softer(device.k, design.dampers[number].k if states_stiffness else None)
            or law.k
        )
        for number, law in zip(numbers, laws, strict=True)
    )


def _size_group(design: Design, numbers: Sequence[int], offers: Sequence[Offer]) -> SizeGroup:
    """Until histories rate the dampers, the estimates of Step 4 choose within the lowest step."""
    sizes = [design.size_of(number) for number in numbers]
    force, stroke = max(size.force for size in sizes), max(size.stroke for size in sizes)
    chosen = min(offers, key=lambda offer: (offer.step, size_rank(offer.device, force, stroke)))
    return SizeGroup(tuple(numbers), tuple(offers), chosen)


def _given_groups(design: Design, direction: Direction) -> Iterator[SizeGroup]:
    """Dampers with a c and no k keep their law, but a size that is made for them brings its k."""
    given = design.structure.frame.dampers
    without_k = (n for n in design.placement.owned_by(direction) if given[n].c and not given[n].k)
    for numbers in _alike(design, without_k):
        laws = [design.dampers[number].law for number in numbers]
        offered = devices_on_offer(design.project, laws[0], may_be_none=True)
        devices = [device for device in offered if device.has_law(laws[0])]
        if any(device.k and device.c is None for device in devices):
            offers = [Offer(d, _with_stiffness(design, numbers, laws, d), 1.0) for d in devices]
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
        if not group.chosen.step and not _NEAR_ENOUGH <= group.chosen.share <= _FAR_OFF:
            text = (
                f"The catalogue's nearest size has {group.chosen.share:.0%} of the c that "
                f"damper {listed(design.dampers[n].label for n in group.numbers)} needs."
            )
            yield Note("warning", text)
    if any(group.chosen.device.c is None for group in design.size_groups):
        yield Note("assumed", "A size with no c in the catalogue can be made with the design's c.")
    unrated = (g for g in design.size_groups if not g.is_rated and g.changes_law)
    if labels := [design.dampers[number].label for group in unrated for number in group.numbers]:
        text = (
            f"The size of damper {listed(labels)} is a first choice, which no history has rated. "
            "If it does not carry its force and stroke, `verify` takes a size with another c or k."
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
            offering = _Offering(design, direction, numbers)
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
