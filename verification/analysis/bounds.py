"""What is known of a capacity: its value, or only the intensities between which it lies."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.fragility import fractile

BRACKET = 1.05  # the intensities on either side of a capacity end no further apart than this
_LEAST_USAGE = 0.2  # a plastic rotation starts from nothing, which no power law does


def crossing(below: tuple[float, float], above: tuple[float, float]) -> float:
    """The intensity at a usage of 1, between two pairs of intensity and usage.

    It follows a power law or, from near zero, a line. A limit with the higher usages is never
    reached later, so the power law is capped by the line from the usage where the two rules meet.
    """
    (low, least), (high, most) = below, above
    start = min(least, _LEAST_USAGE)
    on_line = low + (high - low) * (1 - start) / (most - start)
    if least <= _LEAST_USAGE:
        return on_line
    return min(low * math.pow(high / low, -math.log(least) / math.log(most / least)), on_line)


class Bounds(NamedTuple):
    """An intensity in m/s2, or a ratio of two, that lies between `low` and `high`.

    The two are equal if the value is known. `low` is zero if there is no lower bound, and `high`
    is infinite if there is no upper bound.
    """

    low: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> Bounds:
        """The bounds of a value that is known."""
        return cls(value, value)

    @property
    def is_known(self) -> bool:
        """Whether the value itself is known."""
        return self.low == self.high

    @property
    def is_coarse(self) -> bool:
        """Whether the limit is reached, but at an intensity that is only bounded."""
        return self.low < self.high < math.inf

    @property
    def value(self) -> float:
        """The value if it is known; infinite if it has no upper bound, and otherwise NaN."""
        return math.nan if self.is_coarse else self.high

    def over(self, other: Bounds) -> Bounds:
        """The bounds of this value divided by another."""
        return Bounds(self.low / other.high, self.high / other.low if other.low else math.inf)

    def to_list(self) -> list[float | None]:
        """The bounds as a JSON entry, with null for no upper bound."""
        return [self.low, self.high if self.high < math.inf else None]


def lowest_of(capacities: Sequence[Bounds]) -> Bounds:
    """The bounds of the lowest of several capacities."""
    return Bounds(min(each.low for each in capacities), min(each.high for each in capacities))


def fractile_bounds(capacities: Sequence[Bounds], percent: float) -> Bounds:
    """The least and the most that a counted fractile of these capacities can be."""
    lows, highs = np.transpose(capacities)
    return Bounds(fractile(lows, percent), fractile(highs, percent))
