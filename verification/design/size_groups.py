"""Dampers that are ordered as one size of a catalogue, and the sizes that they could be."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fivestep_core.frame.model import DamperLaw
from interop.tables.catalogue import Device


def capacity_usage(device: Device, force: float, stroke: float) -> tuple[float, float]:
    """A force in N and a stroke in m, over the device's capacities; zero where it has none."""
    return force / (device.force or math.inf), stroke / (device.stroke or math.inf)


def is_shorter(device: Device, stroke: float) -> bool:
    """Whether a size states a shorter stroke than this one, in m, by more than round-off."""
    return (device.stroke or math.inf) < (1 - 1e-9) * stroke


def size_rank(device: Device, force: float, stroke: float) -> tuple[float, ...]:
    """Sizes that carry this force and stroke come first: the cheapest, or else the smallest.

    Of the others, the least overloaded comes first.
    """
    shortfall = max(*capacity_usage(device, force, stroke), 1.0)
    return shortfall, *(value or math.inf for value in (device.price, device.force, device.stroke))


class Offer(NamedTuple):
    """One size, as a group of dampers would have it.

    Attributes:
        device: The catalogue's row.
        laws: The law of each damper of the group, with its k.
        share: The damping that it adds, over the damping that the design asks for.
        step: Sizes with the same step add about the same damping, so the price decides between
            them. A higher step adds more.
    """

    device: Device
    laws: tuple[DamperLaw, ...]
    share: float
    step: int = 0


@dataclass(frozen=True)
class SizeGroup:
    """Dampers that take one size.

    Attributes:
        numbers: The numbers of its dampers, from zero.
        offers: The sizes that add enough damping, by rising step.
        chosen: The size whose laws the dampers have.
        is_rated: Whether histories have settled that choice.
    """

    numbers: tuple[int, ...]
    offers: tuple[Offer, ...]
    chosen: Offer
    is_rated: bool = False

    def has_any(self, numbers: Iterable[int]) -> bool:
        """Whether any of the dampers with these numbers is in it."""
        return not set(self.numbers).isdisjoint(numbers)

    @property
    def as_analysed(self) -> list[Offer]:
        """The sizes that have the chosen one's laws, and so can take its place with no new run."""
        return [offer for offer in self.offers if offer.laws == self.chosen.laws]

    @property
    def telling_stiffness(self) -> float:
        """The chosen size's k, in N/m, if other sizes of its step have other laws; else zero."""
        peers = (offer for offer in self.offers if offer.step == self.chosen.step)
        has_rivals = any(offer.laws != self.chosen.laws for offer in peers)
        return (self.chosen.device.k or 0.0) if has_rivals else 0.0

    @property
    def changes_law(self) -> bool:
        """Whether the demands on its dampers could lead to a size with another c, k or law."""
        can_fail = any(o.device.force or o.device.stroke for o in self.offers if not o.step)
        return can_fail and len(self.as_analysed) < len(self.offers)
