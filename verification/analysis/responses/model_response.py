"""The peaks of one model over a set of records."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import Damper
from fivestep_core.motions.copies import Origin, mean_weights
from fivestep_core.presentation import Presentable
from verification.analysis.device_records import ISOLATOR_ENERGY
from verification.analysis.history import History, Outcome
from verification.analysis.responses.peaks import Peaks, statistic_of, with_one_unacceptable

_LEAST_YIELDING = 0.05  # of the input energy


@dataclass(frozen=True)
class ModelResponse(Presentable):
    """One model under a set of records along one direction.

    Attributes:
        direction: That of each record's first component.
        dampers: The model's.
        histories: Those that reached their end, by the record's name, in the records' order.
        statistic: What is judged: the "mean" or the "worst" over the records.
        failures: Why each other record did not converge, by its name.
        own_dampers: The numbers of the direction's own; by default, all are.
        collapses: The histories in which the frame collapsed. No statistic includes them; if
            there are no others, every statistic is NaN.
        order: The names of `histories` and `collapses` together, in the records' order.
        origins: By the name of each record, which record it is a copy of. Copies share one
            record's weight in a mean. If this is empty, all records weigh the same.
        excused: The name of the one record whose unacceptable response a code allows, if there is
            one. The judged statistic is then `with_one_unacceptable`.
    """

    direction: Direction
    dampers: tuple[Damper, ...]
    histories: Mapping[str, History]
    statistic: str
    failures: Mapping[str, str] = field(default_factory=dict)
    own_dampers: tuple[int, ...] | None = None
    collapses: Mapping[str, History] = field(default_factory=dict)
    order: tuple[str, ...] = ()
    origins: Mapping[str, Origin] = field(default_factory=dict)
    excused: str | None = None

    def with_histories(self, histories: Mapping[str, History]) -> ModelResponse:
        """The response with these histories, sorted into those that stood and those that fell."""
        return replace(
            self,
            histories={
                name: history for name, history in histories.items() if history.collapse is None
            },
            collapses={
                name: history for name, history in histories.items() if history.collapse is not None
            },
            order=tuple(histories),
        )

    def under(self, records: Iterable[str]) -> ModelResponse:
        """The response under only the records with these names."""
        histories = {record: self.history_of(record) for record in records}
        return replace(self, excused=None).with_histories(histories)

    @property
    def unexcused(self) -> ModelResponse:
        """The response under the records that must each be acceptable: all but any `excused`."""
        if self.excused is None:
            return self
        return self.under(record for record in self.order if record != self.excused)

    def history_of(self, record: str) -> History:
        """The history under the record with this name, whether or not it ended in collapse."""
        return self.histories.get(record) or self.collapses[record]

    def outcome_of(self, record: str) -> Outcome:
        """How the history under the record with this name ended."""
        if record in self.failures:
            return Outcome("failed", cause=self.failures[record])
        return Outcome.of(self.history_of(record))

    @property
    def counted(self) -> Mapping[str, History]:
        """What the statistics are taken over: `histories` or, with none, one of unknown peaks."""
        if self.histories or not self.collapses:
            return self.histories
        name, first = next(iter(self.collapses.items()))
        return {name: first.without_peaks()}

    @property
    def weights(self) -> Floats | None:
        """The weight of each of the `counted` histories in a mean; None if all weigh the same."""
        return mean_weights([self.origins[name] for name in self.counted if self.origins])

    def over_records(self, values: ArrayLike, axis: int = 0) -> Any:
        """The judged statistic of values, one for each `counted` history along `axis`."""
        if self.excused is None or self.statistic != "mean":
            return statistic_of(values, self.statistic, self.weights, axis)
        kept, weights = np.array([name != self.excused for name in self.counted]), self.weights
        others = np.compress(kept, np.asarray(values), axis)
        return with_one_unacceptable(others, None if weights is None else weights[kept], axis)

    def _peaks(self, history: History) -> Peaks:
        return Peaks.of(history, self.direction, self.dampers, self.own_dampers)

    @cached_property
    def records(self) -> dict[str, Peaks]:
        """The peaks under each record that reached its end, by its name."""
        return {name: self._peaks(history) for name, history in self.histories.items()}

    def _combined(self, statistic: str) -> Peaks:
        if self.failures:
            heading = f"There is no {statistic} peak, since not every history converged:"
            raise AnalysisError("\n".join([heading, *self.failures.values()]))
        peaks = list(self.records.values()) or [
            self._peaks(history) for history in self.counted.values()
        ]
        return Peaks.combined(peaks, statistic, self.weights)

    @cached_property
    def mean(self) -> Peaks:
        """The mean of each peak over the records."""
        return self._combined("mean")

    @cached_property
    def worst(self) -> Peaks:
        """The worst of each peak over the records."""
        return self._combined("worst")

    @cached_property
    def judged(self) -> Peaks:
        """The mean, or the worst where there are fewer than seven records. See also `excused`."""
        if self.excused is not None:
            return Peaks.over(list(self.records.values()), self.over_records)
        return self.mean if self.statistic == "mean" else self.worst

    @property
    def governing(self) -> int:
        """The number of the record with the largest storey drift, from zero, short of collapse."""
        drifts = {name: peaks.drift.max() for name, peaks in self.records.items()}
        return int(np.argmax([drifts.get(name, -1.0) for name in self.order or drifts]))

    @property
    def has_yielded(self) -> bool:
        """Whether any hinge yields under any record, or a script's model spends energy so."""
        return bool(self.collapses) or any(
            np.any(history.peaks.get("hinge_deformation", 0.0))
            or history.energy.hinges - np.sum(history.peaks.get(ISOLATOR_ENERGY, 0.0))
            > _LEAST_YIELDING * history.energy.input
            for history in self.histories.values()
        )

    def _record_entry(self, name: str) -> dict[str, Any]:
        history = self.history_of(name)
        return {
            "name": name,
            "status": "collapsed" if history.collapse else "converged",
            "collapse": history.collapse and history.collapse._asdict(),
            **(self.records.get(name) or self._peaks(history)).to_dict(),
            "time_step": history.step,
            "retries": history.retries,
            "energy": {**history.energy._asdict(), "error": history.energy_error},
        }

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        return {
            "mean": self.mean.to_dict(),
            "worst": self.worst.to_dict(),
            "records": [self._record_entry(name) for name in self.order or self.histories],
            "collapsed": list(self.collapses),
            "excused": self.excused,
        }


def enveloped(responses: Iterable[ModelResponse], read: Callable[[History], Floats]) -> Floats:
    """The largest over the responses of the judged statistic of some peaks over their records."""
    judged = [
        response.over_records([read(history) for history in response.counted.values()])
        for response in responses
    ]
    return np.asarray(np.max(judged, axis=0))
