"""NTC's zeta_E: the peak ground acceleration that a building resists, over that of a new design."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from verification.analysis.bounds import BRACKET, Bounds, crossing

COLLAPSE = "collapse"
_RUNG = 1.4  # from one factor on the records to the next
_LEAST_FACTOR, _MOST_FACTOR = 0.03, 3.0
_LEAST_GAIN = 1.02  # by which each further factor narrows a bracket


class Usage(NamedTuple):
    """A mechanism's demand over its capacity, and the worst place in words."""

    value: float
    where: str = ""


# By mechanism. After a collapse there is only `COLLAPSE`, whose usage is infinite.
Usages = Mapping[str, Usage]


@dataclass
class Ladder:
    """The usages of a whole set of records, by the factor on them. It chooses the next factor."""

    rungs: dict[float, Usages] = field(default_factory=dict)

    def _reached(self, factor: float) -> list[str]:
        return [name for name, usage in self.rungs[factor].items() if usage.value > 1]

    @property
    def bracket(self) -> tuple[float, float]:
        """The factors on either side of the first mechanism: from 0, and to infinity if none."""
        high = min(filter(self._reached, self.rungs), default=math.inf)
        return max((factor for factor in self.rungs if factor < high), default=0.0), high

    def _walk(self) -> Iterator[tuple[float, Usages]]:
        for factor in sorted(self.rungs):
            yield factor, self.rungs[factor]
            if COLLAPSE in self.rungs[factor]:
                return

    def bounds(self, name: str) -> tuple[Bounds, str]:
        """The factor at which a mechanism is reached, and its place there.

        It is interpolated between two factors at which the frame stands. A collapse that is
        bracketed within 5 % counts at the lower one.
        """
        low = 0.0
        for high, usages in self._walk():
            if name == COLLAPSE and name in usages:
                is_tight = high <= BRACKET * low * (1 + 1e-9)
                return Bounds.exactly(low) if is_tight else Bounds(low, high), usages[name].where
            if COLLAPSE in usages:
                break
            if name in usages and (usage := usages[name]).value > 1:
                if not low:
                    return Bounds(0.0, high), usage.where
                factor = crossing((low, self.rungs[low][name].value), (high, usage.value))
                return Bounds.exactly(factor), usage.where
            low = high
        return Bounds(low, math.inf), ""

    def _refinement(self) -> float | None:
        low, high = self.bracket
        if not low:
            return high / _RUNG if high > _LEAST_FACTOR else None
        if high == math.inf or high <= BRACKET * low:
            return None
        if COLLAPSE in self.rungs[high]:
            return math.sqrt(low * high)
        # Just beyond the estimate on its wider side, so that two more factors usually bracket it.
        estimate = min(self.bounds(name)[0].low for name in self._reached(high))
        beyond = _LEAST_GAIN if high / estimate > estimate / low else 1 / _LEAST_GAIN
        return min(max(estimate * beyond, low * _LEAST_GAIN), high / _LEAST_GAIN)

    def next_factor(self, wanted: tuple[str, ...]) -> float | None:
        """The next factor to try.

        It brackets the first mechanism, or rises towards the mechanisms that are `wanted`.
        """
        if (factor := self._refinement()) is not None:
            return factor
        top, usages = list(self._walk())[-1]
        is_open = any(self.bounds(name)[0].high == math.inf for name in wanted)
        is_open |= self.bracket[1] == math.inf
        if is_open and COLLAPSE not in usages and top < _MOST_FACTOR:
            return min(top * _RUNG, _MOST_FACTOR)
        return None


class Capacity(NamedTuple):
    """The factor on a level's records at which one mechanism is reached, and where."""

    mechanism: str
    factor: Bounds
    where: str

    def to_dict(self, demand: float) -> dict[str, Any]:
        """The entry in JSON, for this peak ground acceleration of the level, in m/s2."""
        value = self.factor.low if self.factor.is_known else None
        return {
            "zeta_e": value,
            "bounds": self.factor.to_list(),
            "pga_capacity": None if value is None else value * demand,
            "mechanism": self.mechanism,
            "where": self.where,
        }


@dataclass(frozen=True)
class SafetyIndex:
    """The ratio zeta_E of NTC's 8.3, without and with the dampers.

    Attributes:
        level: The name of the hazard level whose records are scaled.
        demand: Its peak ground acceleration a_g S, in m/s2.
        capacities: The capacity in each mechanism, for "UND" and for "D-NL". The governing
            mechanism is first.
        is_partial: Whether some members, joints or walls could not be checked, so that the true
            ratio may be lower.
    """

    level: str
    demand: float
    capacities: Mapping[str, tuple[Capacity, ...]]
    is_partial: bool

    def governing(self, model: str) -> Capacity:
        """The mechanism that "UND" or "D-NL" reaches first. Its factor is zeta_E."""
        first = self.capacities[model][0]
        return first._replace(mechanism="") if first.factor.high == math.inf else first

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json and ida.json."""
        models = {
            model: {
                **self.governing(model).to_dict(self.demand),
                "mechanisms": {own.mechanism: own.to_dict(self.demand) for own in capacities},
            }
            for model, capacities in self.capacities.items()
        }
        return {
            "level": self.level,
            "pga_demand": self.demand,
            "partial": self.is_partial,
            **models,
        }


def ranked_capacities(ladder: Ladder, names: tuple[str, ...]) -> tuple[Capacity, ...]:
    """The capacities of the named mechanisms, in the order in which they are reached."""
    capacities = (Capacity(name, *ladder.bounds(name)) for name in names)
    return tuple(sorted(capacities, key=lambda own: (own.factor.high, own.factor.low)))
