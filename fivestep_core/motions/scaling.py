"""Scales a set of records, and measures how it fits the target spectrum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.motions.motion import Record
from fivestep_core.motions.response_spectrum import largest_direction_spectrum, response_spectrum
from fivestep_core.spectra import Spectrum

LEAST_MEAN_RATIO = 0.9


@dataclass(frozen=True)
class FitRule:
    """What a code asks of the mean 5 % spectrum of a set of records.

    Attributes:
        low: The shortest period that counts, in s.
        high: The longest.
        least_ratio: Of the mean to the target.
        combination: How a pair becomes one spectrum: the "mean" or the "srss" of its two, or
            "rotd100", that along the worst direction.
        covers_pga: Whether the mean PGA must reach the target's too.
        most_ratio: Of the mean to the target.
    """

    low: float
    high: float
    least_ratio: float = LEAST_MEAN_RATIO
    combination: Literal["mean", "srss", "rotd100"] = "mean"
    covers_pga: bool = False
    most_ratio: float = math.inf

    @property
    def srss(self) -> bool:
        """Whether a pair counts as the SRSS of its two spectra."""
        return self.combination == "srss"

    @classmethod
    def of(cls, spectrum: Spectrum, periods: Sequence[float], recorded: bool) -> FitRule:
        """The rule where a project names no code, for these governing periods, in s."""
        lows, highs = zip(*map(spectrum.fit_range, periods), strict=True)
        if spectrum.code == "asce7" and recorded:
            return cls(min(lows), max(highs), least_ratio=1.0, combination="srss")
        return cls(min(lows), max(highs), covers_pga=spectrum.code == "ec8")

    def periods(self) -> Floats:
        """Zero, a fine grid over the range, and a coarse one on either side of it."""
        count = max(round(50 * math.log10(self.high / self.low)), 2)
        below = np.geomspace(min(0.05, self.low / 2), self.low, 6)[:-1]
        above = np.geomspace(self.high, max(4.0, 1.3 * self.high), 7)[1:]
        return np.concatenate([[0.0], below, np.geomspace(self.low, self.high, count), above])

    def ordinates(self, record: Record, periods: Floats) -> Floats:
        """A record's 5 % spectrum, in m/s2, with its components combined by the rule."""
        if self.combination == "rotd100" and record.across is not None:
            return largest_direction_spectrum(record.along, record.across, periods)
        spectra = np.array([response_spectrum(motion, periods) for motion in record.components])
        return np.asarray(np.linalg.norm(spectra, axis=0) if self.srss else spectra.mean(axis=0))


@dataclass(frozen=True)
class Fit:
    """The records' spectra beside the target."""

    rule: FitRule
    periods: Floats
    target: Floats
    spectra: Floats  # record by period
    weights: Floats | None = None  # of each record in the mean; by default, all are equal

    @classmethod
    def of(
        cls,
        records: Sequence[Record],
        spectrum: Spectrum,
        rule: FitRule,
        weights: Floats | None = None,
    ) -> Fit:
        """The fit of these records to a target, with any weights on them in their mean."""
        periods = rule.periods()
        spectra = np.array([rule.ordinates(record, periods) for record in records])
        return cls(rule, periods, spectrum(periods), spectra, weights)

    @classmethod
    def damped(
        cls, records: Sequence[Record], rule: FitRule, periods: Floats, target: Floats, ratio: float
    ) -> Fit:
        """The fit of every component at the damping `ratio`, to a `target` in m/s2 at `periods`."""
        motions = (motion for record in records for motion in record.components)
        spectra = np.array([response_spectrum(motion, periods, ratio) for motion in motions])
        return cls(rule, periods, target, spectra)

    @property
    def mean(self) -> Floats:
        """The records' mean spectrum, in m/s2."""
        return np.asarray(np.average(self.spectra, axis=0, weights=self.weights))

    def _in_range(self, values: Floats) -> Floats:
        return values[..., (self.periods >= self.rule.low) & (self.periods <= self.rule.high)]

    @property
    def lowest_ratio(self) -> float:
        """The lowest ratio of the mean to the target, within the rule's range."""
        return float(self._in_range(self.mean / self.target).min())

    @property
    def highest_ratio(self) -> float:
        """The highest ratio of the mean to the target, within the rule's range."""
        return float(self._in_range(self.mean / self.target).max())

    @property
    def typical_ratios(self) -> Floats:
        """The ratio of each record to the target: the geometric mean within the rule's range."""
        return np.asarray(np.exp(np.log(self.ratios).mean(axis=1)))

    @property
    def shortfall(self) -> float:
        """The common factor that would just meet the rule; at most 1 if it is met."""
        pga = self.target[0] / self.mean[0] if self.rule.covers_pga else 0.0
        return max(self.rule.least_ratio / self.lowest_ratio, float(pga))

    @property
    def met(self) -> bool:
        """Whether the records meet the rule."""
        return self.shortfall <= 1 + 1e-9

    @property
    def is_too_strong(self) -> bool:
        """Whether the mean passes the rule's upper limit."""
        return self.highest_ratio > self.rule.most_ratio + 1e-9

    @property
    def ratios(self) -> Floats:
        """Record by period within the rule's range: each spectrum over the target."""
        return self._in_range(self.spectra / self.target)

    def scaled(self, factors: Floats) -> Fit:
        """The fit with each record times its factor."""
        return replace(self, spectra=self.spectra * factors[:, None])

    def matching_factors(self) -> Floats:
        """Each record's best fit in logarithms, then the least factor that meets the rule."""
        own = np.exp(np.log(self._in_range(self.target / self.spectra)).mean(axis=1))
        return np.asarray(own * self.scaled(own).shortfall)
