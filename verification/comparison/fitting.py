"""Fits the one number of a slip, by running the model with it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from verification.comparison.rows import ComparisonRow
from verification.comparison.slip import Slip

_MOST_RUNS = 8
_SETTLED = 0.002  # a step along a slip's axis
_LONGEST_STEP = math.log(30.0)
_PROMISING = 0.75  # of the misfit without the slip: a fit that cannot get under it is given up
_LEAST_RATIO = 1e-5
_NOT_OF_SIZES = ("mass ratio", "centre", "time history")
_Residuals = dict[tuple[str, object], tuple[float, float]]


def _residual(row: ComparisonRow) -> float:
    """A row's difference as a logarithm, so that a factor of 981 is found as readily as 1.1."""
    if row.group in _NOT_OF_SIZES:
        return math.copysign(math.log1p(abs(row.difference)), row.difference)
    least = _LEAST_RATIO * max(row.ours, abs(row.theirs))
    return math.log(max(row.ours, least) / max(abs(row.theirs), least))


def _residuals(rows: Iterable[ComparisonRow]) -> _Residuals:
    """Each row's residual and weight. Every quantity of every case weighs the same in all."""
    alike = defaultdict(list)
    for row in rows:
        alike[row.group, row.key.case, row.key.quantity].append(row)
    residuals: _Residuals = {}
    for own in alike.values():
        total = len(alike) * sum(row.weight for row in own) or 1.0
        residuals |= {(row.group, row.key): (_residual(row), row.weight / total) for row in own}
    return residuals


def misfit(rows: Iterable[ComparisonRow]) -> float:
    """The weighted mean size of the differences. A few outliers do not dominate it."""
    return sum(abs(residual) * weight for residual, weight in _residuals(rows).values())


class Trial(NamedTuple):
    """One run of a slip: its number, the comparison rows that it gives, and their `misfit`."""

    value: float
    rows: Sequence[ComparisonRow]
    misfit: float


def _weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    return float(values[order][np.searchsorted(weights[order].cumsum(), weights.sum() / 2)])


def _secant(slip: Slip, best: Trial, other: Trial) -> tuple[float, float]:
    """The place on the slip's axis with the least misfit, and that misfit, if all were linear."""
    here, there = _residuals(best.rows), _residuals(other.rows)
    start = slip.to_axis(best.value)
    table = np.reshape([(*here[key], there.get(key, here[key])[0]) for key in here], (-1, 3))
    residuals, weights, slopes = table.T
    slopes = (slopes - residuals) / (slip.to_axis(other.value) - start)
    if not (moves := np.abs(slopes) * weights > 1e-12).any():
        return start, best.misfit
    step = _weighted_median(-residuals[moves] / slopes[moves], (np.abs(slopes) * weights)[moves])
    place = slip.to_axis(slip.from_axis(start + step))
    return place, float(np.abs(residuals + (place - start) * slopes) @ weights)


def fitted(
    slip: Slip, run: Callable[[float], Sequence[ComparisonRow] | None], before: Trial
) -> Trial | None:
    """The best trial of a slip; None if none could be run.

    Args:
        slip: What is tried.
        run: Gives the rows with a number, or None if the model then fails.
        before: The model without the slip.
    """

    def tried(value: float) -> list[Trial]:
        return [] if (rows := run(value)) is None else [Trial(value, rows, misfit(rows))]

    trials = [trial for value in slip.starts for trial in tried(value)]
    known = [] if slip.neutral is None else [before._replace(value=slip.neutral)]
    for count in range(_MOST_RUNS if slip.bounds else 0):
        if len(points := sorted([*trials, *known], key=lambda trial: trial.misfit)) < 2:
            break
        best, places = points[0], [slip.to_axis(trial.value) for trial in points]
        nearest = min(range(1, len(points)), key=lambda n: abs(places[n] - places[0]))
        place, expected = _secant(slip, best, points[nearest])
        place = places[0] + min(max(place - places[0], -_LONGEST_STEP), _LONGEST_STEP)
        if expected > before.misfit * (_PROMISING if count else 0.95):
            break
        if min(abs(place - other) for other in places) < _SETTLED:
            break
        # A step may go so far that the model fails. Half of it is then tried.
        more = tried(slip.from_axis(place)) or tried(slip.from_axis((place + places[0]) / 2))
        if not more:
            break
        trials += more
    # Among equals, as for more modes than a frame has, the first is taken.
    return min(trials, key=lambda trial: round(trial.misfit, 5), default=None)
