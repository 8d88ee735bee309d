"""The outcome of an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.fragility import Fragility, fit_fragility
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from verification.analysis.bounds import Bounds, fractile_bounds, lowest_of
from verification.design.design import Design
from verification.design.not_checked import not_checked
from verification.ida.curves import Curve
from verification.ida.damper_limits import (
    LIMITED_DAMPERS,
    LONGER_STROKE,
    MORE_STROKE,
    WITHOUT_LIMITS,
    LimitedDamper,
)
from verification.ida.limits import LimitState, drift_limit, peak_over
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.existing.safety_index import SafetyIndex
from verification.step5.json_entries import versions
from verification.step5.order.schedule import ScheduleLine

FRACTILES = (16, 50, 84)
_DRIFTS_OF_FRACTILES = 40


def _or_null(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _values(capacities: Sequence[Bounds]) -> Floats:
    return np.array([bounds.value for bounds in capacities])


class _Reached(NamedTuple):
    limit: LimitState
    capacities: Floats
    fragility: Fragility | None


class LimitResult(_Reached):
    """The intensities, in m/s2, at which the records reach one limit.

    Attributes:
        limit: What they reach.
        capacities: By record; infinite if it never does, and NaN if only bounds are known.
        fragility: The lognormal fit; None unless at least two records reach the limit. Its values
            are NaN if the bounds of the capacities give no fit.
        bounds: By record: the intensities between which its capacity lies.
        median_bounds: Those between which the counted median lies.
    """

    # These are no fields of the tuple, which programs unpack into three.
    bounds: tuple[Bounds, ...]
    median_bounds: Bounds

    @property
    def median(self) -> float:
        """The counted median; infinite unless over half reach the limit, NaN if only bounded."""
        return self.median_bounds.value

    @property
    def has_fit(self) -> bool:
        """Whether the capacities give a lognormal fit."""
        return self.fragility is not None and math.isfinite(self.fragility.median)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in JSON."""
        fit = self.fragility and {k: _or_null(v) for k, v in self.fragility._asdict().items()}
        return {
            "title": self.limit.title,
            "capacities": list(map(_or_null, self.capacities.tolist())),
            "median_capacity": _or_null(self.median),
            "fragility": fit,
            "capacity_bounds": [bounds.to_list() for bounds in self.bounds],
            "median_bounds": self.median_bounds.to_list(),
        }


@dataclass(frozen=True)
class ModelCurves:
    """One model along one direction. Intensities are Sa at the governing period, in m/s2.

    Attributes:
        curves: One for each record.
        limit_states: Those that apply to the model.
        step_change: The share by which halving the time step changes the drift of the median
            record at half its capacity.
        originals: For each curve, the position of the first record that its record is a copy of.
            Copies count once in a fractile or a fit, with the lowest of their capacities.
    """

    curves: tuple[Curve, ...]
    limit_states: tuple[LimitState, ...]
    step_change: float = 0.0
    originals: tuple[int, ...] = ()

    @cached_property
    def distinct_records(self) -> list[list[int]]:
        """For each distinct record, the positions in `curves` of itself and its copies."""
        positions: dict[int, list[int]] = {}
        for number, original in enumerate(self.originals or range(len(self.curves))):
            positions.setdefault(original, []).append(number)
        return list(positions.values())

    def counted_once(self, by_curve: Sequence[Bounds]) -> list[Bounds]:
        """A capacity for each distinct record, from those of all the curves."""
        return [lowest_of([by_curve[n] for n in copies]) for copies in self.distinct_records]

    def _fractile(self, by_curve: Sequence[Bounds], percent: float) -> Bounds:
        capacities = self.counted_once(by_curve)
        bounds = fractile_bounds(capacities, percent)
        is_resolved = self.curves[0].is_searched and not any(c.is_coarse for c in capacities)
        # A record that was followed to its end, and did not reach the limit, ranks above the rest.
        return Bounds.exactly(bounds.high) if is_resolved and bounds.high < math.inf else bounds

    def reaching(self, limit: LimitState) -> LimitResult:
        """Where each record reaches a limit."""
        bounds = tuple(curve.bounds(limit) for curve in self.curves)
        counted = self.counted_once(bounds)
        lows, highs = np.transpose(counted)
        fragility = fit_fragility(_values(counted), lows, highs)
        if fragility is None and np.isfinite(highs).sum() >= 2:
            fragility = Fragility(math.nan, math.nan)
        result = LimitResult(limit, _values(bounds), fragility)
        result.bounds, result.median_bounds = bounds, self._fractile(bounds, 50)
        return result

    @cached_property
    def limits(self) -> dict[str, LimitResult]:
        """Where the records reach each limit state, by the limit state's name."""
        return {limit.name: self.reaching(limit) for limit in self.limit_states}

    @cached_property
    def capacity_bounds(self) -> tuple[Bounds, ...]:
        """By record: the intensities between which it collapses or reaches the stated drift."""
        return tuple(curve.bounds(drift_limit(curve.last_drift_ratio)) for curve in self.curves)

    @cached_property
    def capacities(self) -> Floats:
        """By record: the intensity of collapse or of the stated drift, whichever is lower.

        It is infinite if the record reaches neither, and NaN if only bounds are known.
        """
        return _values(self.capacity_bounds)

    @property
    def median_bounds(self) -> Bounds:
        """The intensities between which the counted median of the capacities lies."""
        return self._fractile(self.capacity_bounds, 50)

    @property
    def median_capacity(self) -> float:
        """The counted median of `capacities`; infinite if not reached, NaN if only bounded."""
        return self.median_bounds.value

    @cached_property
    def fractile_bounds(self) -> tuple[Floats, dict[int, list[Bounds]]]:
        """Drift ratios, and by percent the bounds of the `fractiles` at each."""
        drifts = (
            self.curves[0].last_drift_ratio * np.linspace(0, 1, _DRIFTS_OF_FRACTILES + 1)[1:] ** 2
        )
        reached = [
            [curve.bounds(drift_limit(drift), from_rest=True) for curve in self.curves]
            for drift in drifts.tolist()
        ]
        return drifts, {p: [self._fractile(by_curve, p) for by_curve in reached] for p in FRACTILES}

    @cached_property
    def fractiles(self) -> tuple[Floats, dict[int, Floats]]:
        """Drift ratios, and by percent the intensity at which so many records have reached each.

        An intensity is infinite if too few records reach the drift, and NaN if it is only bounded.
        """
        drifts, by_percent = self.fractile_bounds
        return drifts, {percent: _values(bounds) for percent, bounds in by_percent.items()}

    def at_capacity(self, response: str) -> float:
        """The median over the records of a response's largest peak, at their capacities.

        Where a capacity is only bounded, the peak is that at its lower bound.
        """

        def peak(number: int) -> float:
            standing = self.curves[number].standing
            peaks = [peak_over(response, 1.0, history) for history in standing.values()]
            return float(np.interp(self.capacity_bounds[number].low, [0, *standing], [0, *peaks]))

        peaks = (
            [peak(number) for number in copies if self.capacity_bounds[number].low > 0]
            for copies in self.distinct_records
        )
        return float(np.median([max(own) for own in peaks if own] or math.nan))

    def capacity_entry(self) -> dict[str, Any]:
        """The capacities, their median and the bounds of both, for JSON."""
        return {
            "median_capacity": _or_null(self.median_capacity),
            "capacities": list(map(_or_null, self.capacities.tolist())),
            "capacity_bounds": [bounds.to_list() for bounds in self.capacity_bounds],
            "median_bounds": self.median_bounds.to_list(),
        }

    def to_dict(self, intensities: Sequence[float]) -> dict[str, Any]:
        """Its entry in JSON. `drift_ratio` is by record, and by these shared intensities."""
        drifts, fractiles = self.fractiles
        return {
            "drift_ratio": [[curve.drift_ratio(at) for at in intensities] for curve in self.curves],
            **self.capacity_entry(),
            "curves": list(map(_curve_entry, self.curves)),
            "fractiles": {
                "drift_ratio": drifts.tolist(),
                **{str(p): list(map(_or_null, values.tolist())) for p, values in fractiles.items()},
            },
            "limits": {name: limit.to_dict() for name, limit in self.limits.items()},
            "step_change": self.step_change,
            "fractile_bounds": {
                str(percent): [bounds.to_list() for bounds in by_drift]
                for percent, by_drift in self.fractile_bounds[1].items()
            },
        }


def _curve_entry(curve: Curve) -> dict[str, Any]:
    points = curve.points
    collapse = next((point.collapse for point in points.values() if point.collapse), None)
    return {
        "record": curve.record,
        "intensities": list(points),
        "drift_ratio": list(map(curve.drift_ratio, points)),
        "bracket": list(map(_or_null, curve.bracket)),
        "collapse": collapse and collapse._asdict(),
        "failed": [{"intensity": at, "cause": cause} for at, cause in curve.failures.items()],
    }


@dataclass(frozen=True)
class IncrementalAnalysis(Presentable):
    """The records at rising intensity, with and without the dampers.

    An intensity is Sa of a record's first component at the direction's governing period, at 5 %
    damping, in m/s2.

    Attributes:
        design: The project with its sized dampers.
        intensities: Those that all records share. Each curve has more, around its own end.
        last_drift_ratio: A record is taken no higher once it has passed this, or collapsed.
        directions: By direction, and then by "UND" and "D-NL".
        schedule: The types of damper, with the ratings that `verify` gives them.
        notes: The whole ledger, warnings included.
        safety_index: NTC's zeta_E, under the code "ntc-existing", unless intensities are given.
        dampers: Each with the end stop and the strength that it has in "D-NL".
        other_limits: By direction: the curves "without_limits" and, with every stop 1.5 times as
            far, "longer_stroke". Only their ends are bracketed. A model that would be the same
            as "D-NL" is left out.
    """

    design: Design
    intensities: tuple[float, ...]
    last_drift_ratio: float
    directions: Mapping[Direction, Mapping[str, ModelCurves]]
    schedule: tuple[ScheduleLine, ...]
    notes: tuple[Note, ...] = ()
    safety_index: SafetyIndex | None = None
    dampers: tuple[LimitedDamper, ...] = ()
    other_limits: Mapping[Direction, Mapping[str, ModelCurves]] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see before trusting the capacities, the gravest first."""
        return warnings_in(self.notes)

    def design_intensity(self, direction: Direction) -> float:
        """The design spectrum's ordinate at the governing period."""
        return float(self.design.spectrum(self.design.periods[direction]))

    def gain_bounds(self, direction: Direction) -> Bounds:
        """The bounds of the median capacity with the dampers over that without."""
        models = self.directions[direction]
        return models[NONLINEAR].median_bounds.over(models[BARE].median_bounds)

    def gain(self, direction: Direction) -> float:
        """The median capacity with the dampers over that without; NaN if either is not known."""
        bounds = self.gain_bounds(direction)
        return bounds.value if bounds.is_known else math.nan

    def _other_entry(self, direction: Direction, name: str) -> dict[str, Any] | None:
        if (curves := self.other_limits.get(direction, {}).get(name)) is None:
            return None
        gain = curves.median_bounds.over(self.directions[direction][NONLINEAR].median_bounds)
        return {
            **curves.capacity_entry(),
            "over_limited": gain.value if gain.is_known else None,
            "over_limited_bounds": gain.to_list(),
            **({"stroke_factor": MORE_STROKE} if name == LONGER_STROKE else {}),
        }

    def to_dict(self) -> dict[str, Any]:
        """The content of ida.json."""
        directions = {
            direction: {
                "period": self.design.periods[direction],
                "design_intensity": self.design_intensity(direction),
                "records": [curve.record for curve in models[BARE].curves],
                "gain": _or_null(self.gain(direction)),
                "gain_bounds": self.gain_bounds(direction).to_list(),
                **{name: curves.to_dict(self.intensities) for name, curves in models.items()},
                **{
                    name: self._other_entry(direction, name)
                    for name in (WITHOUT_LIMITS, LONGER_STROKE)
                },
            }
            for direction, models in self.directions.items()
        }
        known = (
            line for line in self.schedule if all(map(math.isfinite, (*line.demands, *line.rated)))
        )
        return {
            "title": self.design.project.title,
            "intensities": list(self.intensities),
            "last_drift_ratio": self.last_drift_ratio,
            "directions": directions,
            "schedule": [line.to_dict() for line in known],
            "damper_limits": list(map(LIMITED_DAMPERS.entry, self.dampers)),
            "safety_index": self.safety_index and self.safety_index.to_dict(),
            "not_checked": not_checked(self.design),
            "warnings": self.warnings,
            "ledger": [note.to_dict() for note in self.notes],
            "versions": versions(),
        }
