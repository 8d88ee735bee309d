"""The outcome of an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.fragility import Fragility, fit_fragility, fractile
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from verification.design.design import Design
from verification.ida.curves import Curve
from verification.ida.limits import LimitState, drift_limit, peak_over
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.json_entries import versions
from verification.step5.order.schedule import ScheduleLine

FRACTILES = (16, 50, 84)
_DRIFTS_OF_FRACTILES = 40


def _or_null(value: float) -> float | None:
    return value if math.isfinite(value) else None


class LimitResult(NamedTuple):
    """The intensities, in m/s2, at which the records reach one limit.

    Attributes:
        limit: What they reach.
        capacities: By record; infinite if it never does.
        fragility: The lognormal fit, if at least two records reach it.
    """

    limit: LimitState
    capacities: Floats
    fragility: Fragility | None

    @property
    def median(self) -> float:
        """The counted median; infinite unless over half of the records reach the limit."""
        return fractile(self.capacities, 50)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in JSON."""
        return {
            "title": self.limit.title,
            "capacities": list(map(_or_null, self.capacities.tolist())),
            "median_capacity": _or_null(self.median),
            "fragility": self.fragility and self.fragility._asdict(),
        }


@dataclass(frozen=True)
class ModelCurves:
    """One model along one direction. Intensities are Sa at the governing period, in m/s2.

    Attributes:
        curves: One for each record.
        limit_states: Those that apply to the model.
        step_change: The share by which halving the time step changes the drift of the median
            record at half its capacity.
    """

    curves: tuple[Curve, ...]
    limit_states: tuple[LimitState, ...]
    step_change: float = 0.0

    def reaching(self, limit: LimitState) -> LimitResult:
        """Where each record reaches a limit."""
        capacities = np.array([curve.capacity(limit) for curve in self.curves])
        highest = np.array([max(curve.standing, default=0.0) for curve in self.curves])
        return LimitResult(limit, capacities, fit_fragility(capacities, highest))

    @cached_property
    def limits(self) -> dict[str, LimitResult]:
        """By the name of each limit state."""
        return {limit.name: self.reaching(limit) for limit in self.limit_states}

    def _capacities(self, drift_ratio: float) -> Floats:
        return np.array([curve.capacity(drift_limit(drift_ratio)) for curve in self.curves])

    @cached_property
    def capacities(self) -> Floats:
        """By record: the intensity of collapse or of the stated drift, whichever is lower."""
        return self._capacities(self.curves[0].last_drift_ratio)

    @property
    def median_capacity(self) -> float:
        """The counted median of `capacities`; infinite unless over half are known."""
        return fractile(self.capacities, 50)

    @cached_property
    def fractiles(self) -> tuple[Floats, dict[int, Floats]]:
        """Drift ratios, and by percent the intensity at which so many records have reached each."""
        drifts = (
            self.curves[0].last_drift_ratio * np.linspace(0, 1, _DRIFTS_OF_FRACTILES + 1)[1:] ** 2
        )
        reached = [self._capacities(drift) for drift in drifts.tolist()]
        return drifts, {p: np.array([fractile(one, p) for one in reached]) for p in FRACTILES}

    def at_capacity(self, response: str) -> float:
        """The median over the records of a response's largest peak, just short of their ends."""
        last = (curve.points.get(curve.bracket[0]) for curve in self.curves)
        return float(np.median([peak_over(response, 1.0, one) for one in last if one] or math.nan))

    def to_dict(self, intensities: Sequence[float]) -> dict[str, Any]:
        """Its entry in JSON. `drift_ratio` is by record, and by these shared intensities."""
        drifts, fractiles = self.fractiles
        return {
            "drift_ratio": [[curve.drift_ratio(at) for at in intensities] for curve in self.curves],
            "median_capacity": _or_null(self.median_capacity),
            "capacities": list(map(_or_null, self.capacities.tolist())),
            "curves": list(map(_curve_entry, self.curves)),
            "fractiles": {
                "drift_ratio": drifts.tolist(),
                **{str(p): list(map(_or_null, one.tolist())) for p, one in fractiles.items()},
            },
            "limits": {name: one.to_dict() for name, one in self.limits.items()},
            "step_change": self.step_change,
        }


def _curve_entry(curve: Curve) -> dict[str, Any]:
    points = curve.points
    collapse = next((one.collapse for one in points.values() if one.collapse), None)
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
    """

    design: Design
    intensities: tuple[float, ...]
    last_drift_ratio: float
    directions: Mapping[Direction, Mapping[str, ModelCurves]]
    schedule: tuple[ScheduleLine, ...]
    notes: tuple[Note, ...] = ()

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see before trusting the capacities, the gravest first."""
        return warnings_in(self.notes)

    def design_intensity(self, direction: Direction) -> float:
        """The design spectrum's ordinate at the governing period."""
        return float(self.design.spectrum(self.design.periods[direction]))

    def gain(self, direction: Direction) -> float:
        """The median capacity with the dampers over that without; NaN if either is not known."""
        bare = self.directions[direction][BARE].median_capacity
        damped = self.directions[direction][NONLINEAR].median_capacity
        return damped / bare if max(bare, damped) < math.inf else math.nan

    def to_dict(self) -> dict[str, Any]:
        """The content of ida.json."""
        directions = {
            direction: {
                "period": self.design.periods[direction],
                "design_intensity": self.design_intensity(direction),
                "records": [curve.record for curve in models[BARE].curves],
                "gain": _or_null(self.gain(direction)),
                **{name: one.to_dict(self.intensities) for name, one in models.items()},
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
            "warnings": self.warnings,
            "ledger": [note.to_dict() for note in self.notes],
            "versions": versions(),
        }
