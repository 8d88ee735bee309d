"""Finds where the moment of one span can peak at its strength, by plastic analysis.

An earthquake adds a straight line to the moment diagram of gravity. Each sense of sway ends in a
mechanism of two hinges, and gravity may move one of them from the end into the span.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Flags, Floats

# Two hinges closer than this share of the span would divide the rotation of one plastic zone
# between them, so that each would look too small beside its limit.
LEAST_SPACING = 0.1
# A section gets a hinge if, without one, its moment would pass its strength by these shares:
LASTING = 0.01  # at rest, or in a mechanism, whose rotations add up cycle by cycle
_PASSING = 0.05  # on the way to a mechanism
_BESIDE_HINGE = 0.1  # within `LEAST_SPACING` of another hinge in the span


@dataclass(frozen=True, eq=False)
class SpanMoments:
    """The sections of a span, from end to end. Moments are in N m, positive as gravity sags it.

    Attributes:
        places: The places of the sections, as fractions of the span.
        gravity: The moments under gravity.
        sagging: The strengths in the positive sense.
        hogging: The sizes of the strengths in the negative sense.
        end_ranges: The smallest and the largest moment that each end can have.
        residual_ends: The least moment of each end, once it has lost strength.
        pivot: The place at which the sway of the elastic frame gives no moment. None if sway gives
            none anywhere, as in a cantilever or between two pins.
    """

    places: Floats
    gravity: Floats
    sagging: Floats
    hogging: Floats
    end_ranges: Floats
    residual_ends: Floats
    pivot: float | None

    def needed_hinges(self, hinged: Flags) -> Flags:
        """Which sections need a hinge, given those that have one. Both ends must be among them."""
        hinged = hinged.copy()
        if self.pivot is not None:
            self._add_mechanisms(hinged)
            shape = self.places - self.pivot
            first_yields = [self._first_yield(sway * shape, hinged) for sway in (1, -1)]
            for section, moments in first_yields:
                self._add(hinged, section, moments, _PASSING)
        for least in (self.end_ranges[:, 0], self.residual_ends):
            ends = self.gravity[[0, -1]]
            relief = np.maximum(least - ends, 0.0)
            moments = self.gravity + np.interp(self.places, (0, 1), relief)
            for section in self._peaks(moments):
                self._add(hinged, section, moments, LASTING)
        return hinged

    def _ratios(self, moments: Floats) -> Floats:
        return np.maximum(moments / self.sagging, -moments / self.hogging)

    def _peaks(self, moments: Floats) -> list[int]:
        """The inner sections at which the moment over the strength peaks, the highest first."""
        ratios = self._ratios(moments).round(9)
        peaks = 1 + np.flatnonzero((ratios[1:-1] > ratios[:-2]) & (ratios[1:-1] >= ratios[2:]))
        return sorted(peaks.tolist(), key=lambda section: -ratios[section])

    def _add(self, hinged: Flags, section: int, moments: Floats, tolerance: float) -> None:
        """Give a section a hinge, if these moments are too far over the strength without it."""
        ratios = self._ratios(moments)
        is_near = hinged & (np.abs(self.places - self.places[section]) < LEAST_SPACING - 1e-9)
        is_near[[0, -1]] = False
        allowed = (1 + _BESIDE_HINGE) * ratios[is_near].max(initial=1.0)
        if ratios[section] > (allowed if is_near.any() else 1 + tolerance):
            hinged[section] = True

    def _margins(self) -> tuple[Floats, Floats]:
        """The least and the most moment that sway can add at each section."""
        least, most = -self.hogging, self.sagging.copy()
        least[[0, -1]], most[[0, -1]] = self.end_ranges.T
        return least - self.gravity, most - self.gravity

    def _mechanism(self, sway: int, hinged: Flags) -> tuple[list[int], Floats]:
        """The two of these hinges that let the span sway with the least shear, and its moments."""
        least, most = self._margins()
        sections, along = np.flatnonzero(hinged), sway * self.places
        arms = along[sections, None] - along[sections]
        swings = most[sections, None] - least[sections]
        slopes = np.divide(swings, arms, out=np.full(arms.shape, np.inf), where=arms > 1e-9)
        sags, hogs = sections[list(np.unravel_index(slopes.argmin(), slopes.shape))].tolist()
        return [sags, hogs], self.gravity + most[sags] + slopes.min() * (along - along[sags])

    def _add_mechanisms(self, hinged: Flags) -> None:
        pairs = {sway: self._mechanism(sway, np.ones_like(hinged))[0] for sway in (1, -1)}
        first, second = self.places[[pairs[1][0], pairs[-1][0]]]
        if abs(first - second) < LEAST_SPACING - 1e-9:  # one hinge serves both senses of sway
            middle = int(np.abs(self.places - (first + second) / 2).round(9).argmin())
            for sway in pairs:
                self._add(hinged, middle, self._mechanism(sway, hinged)[1], LASTING)
        for sway, moments in [(sway, self._mechanism(sway, hinged)[1]) for sway in pairs]:
            for section in pairs[sway]:
                self._add(hinged, section, moments, LASTING)

    def _first_yield(self, shape: Floats, hinged: Flags) -> tuple[int, Floats]:
        """The section that moments of this shape first yield, and the moments when a hinge does."""
        least, most = self._margins()
        factors = np.full(len(shape), np.inf)
        np.divide(np.where(shape > 0, most, least), shape, out=factors, where=np.abs(shape) > 1e-9)
        section = int(factors.argmin())
        if factors[section] <= 0:
            return 0, self.gravity  # it yields under gravity alone
        return section, self.gravity + factors[hinged].min() * shape
