"""Chooses the next size of a catalogue to analyse, until every size carries its ratings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fivestep_core.errors import listed
from fivestep_core.frame.model import DamperLaw
from fivestep_core.ledger import Note
from interop.display import Display
from interop.tables.catalogue import Device
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.notes import design_notes
from verification.design.round_sizes import size_notes, with_size_groups
from verification.design.size_groups import Offer, SizeGroup, capacity_usage, size_rank
from verification.step5.cases import Case
from verification.step5.order.ratings import DEMAND_KINDS, Demands, device_factors
from verification.step5.order.schedule import damper_demands, damper_types, rating_responses

_WORTH_A_RUN = 1.1  # the overload that another k, with about the same c, might remove


def _usage(offer: Offer, required: Demands) -> float:
    return max(capacity_usage(offer.device, required.force, required.stroke))


def _rank(offer: Offer, required: Demands) -> tuple[float, ...]:
    return size_rank(offer.device, required.force, required.stroke)


def _best_as_analysed(group: SizeGroup, required: Demands) -> Offer:
    return min(group.as_analysed, key=lambda offer: _rank(offer, required))


class _Trail:
    """The sizes that one group has tried.

    A size that has failed is returned to only as the last move, so the search ends.
    """

    def __init__(self, group: SizeGroup, required: Demands) -> None:
        self.first, self.first_required = _best_as_analysed(group, required), required
        self._tried: dict[tuple[DamperLaw, ...], Demands] = {}
        self._has_given_up = False

    def next_offer(self, group: SizeGroup, required: Demands) -> Offer:
        """The size to have next, given what the present one must carry."""
        now, tried = _best_as_analysed(group, required), self._tried
        tried[now.laws] = Demands(*map(max, required, tried.get(now.laws, required)))
        if self._has_given_up:
            return now

        def expected(offer: Offer) -> Demands:
            return required if offer.laws == now.laws else tried.get(offer.laws, required)

        def force_ratio(offer: Offer) -> float:
            if offer.laws in tried or not required.velocity:
                return 1.0
            return offer.laws[0].force(required.velocity) / now.laws[0].force(required.velocity)

        def may_carry(offer: Offer) -> bool:
            if offer.step == now.step:
                return _usage(offer, required) <= _WORTH_A_RUN
            # More damping shortens the stroke, but does not lower the force.
            least_force = required.force * min(force_ratio(offer), 1.0)
            return offer.step > now.step and least_force <= (offer.device.force or math.inf)

        def likely_rank(offer: Offer) -> tuple[float, ...]:
            return _rank(offer, expected(offer).times(Demands(force_ratio(offer), 1.0, 1.0)))

        peers = (offer for offer in group.offers if offer.step == now.step)
        best = min(peers, key=lambda offer: (_rank(offer, expected(offer)), offer != now))
        if _usage(best, expected(best)) <= 1:
            return best
        if hopeful := [o for o in group.offers if o.laws not in tried and may_carry(o)]:
            return min(hopeful, key=lambda offer: (offer.step, likely_rank(offer)))
        nearest = min(group.offers, key=lambda offer: (likely_rank(offer), offer != now))
        self._has_given_up = nearest.laws in tried
        return nearest


def _requirements(design: Design, responses: Mapping[Case, ModelResponse]) -> dict[int, Demands]:
    """What each group of the schedule must carry, by its position among the design's groups."""
    for_ratings, groups = rating_responses(design, responses), design.size_groups

    def required(numbers: Sequence[int]) -> Demands:
        demands = damper_demands(for_ratings, list(numbers))
        return demands.times(device_factors(design, design.dampers[numbers[0]].law, demands))

    by_group: dict[int, Demands] = {}
    for numbers in damper_types(design).values():
        own = {at: required(g.numbers) for at, g in enumerate(groups) if g.has_any(numbers)}
        # Groups that have come to one type must also carry each other's demands.
        if all(_usage(_best_as_analysed(groups[at], r), r) <= 1 for at, r in own.items()):
            own = {at: required([*numbers, *groups[at].numbers]) for at in own}
        by_group |= {at: Demands(*map(max, r, by_group.get(at, r))) for at, r in own.items()}
    # A collapse rates nothing, and fails the design whatever its sizes.
    return {at: demands for at, demands in by_group.items() if math.isfinite(sum(demands))}


def _size_text(device: Device, law: DamperLaw, display: Display) -> str:
    name = f'"{device.name}"' if device.name else "the size"
    c = display.text(law.c, "coefficient", 4, law.alpha)
    return f"{name} (c = {c}, k = {display.text(law.k, 'stiffness')})"


def _reason(trail: _Trail, display: Display) -> str:
    shortfalls = [
        f"a {name} of {display.text(needed, kind)}, and has {display.text(capacity, kind)}"
        for name, kind in list(DEMAND_KINDS.items())[:2]
        for needed, capacity in [
            (getattr(trail.first_required, name), getattr(trail.first.device, name))
        ]
        if capacity and needed > capacity
    ]
    if not shortfalls:
        return (
            "The first size was not the cheapest size that carries its ratings (or the smallest, "
            "if there are no prices)."
        )
    return f"The first size needed {'; it needed '.join(shortfalls)}."


class SizeSearch:
    """Steps up a design's sizes. Call `next_design` after each run, and then `settled`."""

    def __init__(self, design: Design) -> None:
        self._start = design
        self._trails: dict[int, _Trail] = {}
        self._groups = list(design.size_groups)

    def next_design(self, design: Design, responses: Mapping[Case, ModelResponse]) -> Design | None:
        """The design to run after this one, with its D-NL `responses`; None if it is the last."""
        has_changed = False
        for at, required in _requirements(design, responses).items() if self._groups else ():
            group = self._groups[at]
            offer = self._trails.setdefault(at, _Trail(group, required)).next_offer(group, required)
            has_changed |= offer.laws != group.chosen.laws
            self._groups[at] = replace(group, chosen=offer)
        return with_size_groups(design, self._groups) if has_changed else None

    def _step_notes(self, design: Design) -> Iterator[Note]:
        display = Display(design.project.report.units)
        for at, trail in self._trails.items():
            group, first = design.size_groups[at], trail.first
            if (last := group.chosen).laws == first.laws:
                continue
            verb = "changed" if _usage(first, trail.first_required) <= 1 else "stepped up"
            damping = f" It adds {last.share:.0%} of the damping that was asked for."
            between = " No size between the two was enough." * (last.step > first.step + 1)
            text = (
                f"Damper {listed(design.dampers[number].label for number in group.numbers)} was "
                f"{verb} from {_size_text(first.device, first.laws[0], display)} to "
                f"{_size_text(last.device, last.laws[0], display)}. {_reason(trail, display)}"
                f"{between} All results are those of the new size."
                f"{damping * (last.step != first.step)}"
            )
            yield Note("warning", text, topic="stepped up")

    def settled(self, design: Design) -> Design:
        """The last design, whose ledger says what was stepped up and is otherwise its own."""
        if not self._groups:
            return design
        design = with_size_groups(design, [replace(g, is_rated=True) for g in self._groups])
        before, after = ([*design_notes(own), *size_notes(own)] for own in (self._start, design))
        notes = [note for note in design.notes if note in after or note not in before]
        notes += (note for note in after if note not in before)
        return replace(design, notes=(*self._step_notes(design), *notes))
