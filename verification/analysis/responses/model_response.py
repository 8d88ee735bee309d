"""The peaks of one model over a set of records."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import Damper
from fivestep_core.presentation import Presentable
from verification.analysis.history import History
from verification.project.records import STATISTICS


@dataclass(frozen=True)
class Peaks:
    """Absolute peaks of one history, or their mean or worst over several, in SI units.

    Values are along the direction shaken, unless they say otherwise. Arrays run over the storeys,
    bottom first, or over all the dampers.

    Attributes:
        roof_displacement: At the top level's centre of mass.
        base_shear: At the supports, with the dampers that bear on them.
        frame_shear: The same without those dampers.
        damper_force: The largest of the direction's own dampers.
        damper_stroke: Likewise. A stroke is the whole change of length between a damper's nodes.
        displacement: Of each level's centre of mass.
        drift: Between those centres.
        edge_drift: The larger of those on the two outermost column lines.
        velocity: Between the centres of mass.
        acceleration: Of the centres of mass, absolute.
        damper_forces: Of each damper.
        damper_strokes: Of each damper.
        damper_velocities: Of each damper's piston.
        drift_ratio: The largest of any column or wall edge, along either axis.
        peak_acceleration: The largest of any mass, along either axis.
        storey_shear: Of frame and dampers together.
        storey_frame_shear: Of the frame alone.
        plastic_rotation: The largest of any hinge, in rad.
        residual_drift_ratio: The largest that the plastic deformations leave in any column.
    """

    roof_displacement: float
    base_shear: float
    frame_shear: float
    damper_force: float
    damper_stroke: float
    displacement: Floats
    drift: Floats
    edge_drift: Floats
    velocity: Floats
    acceleration: Floats
    damper_forces: Floats
    damper_strokes: Floats
    damper_velocities: Floats
    drift_ratio: float
    peak_acceleration: float
    storey_shear: Floats
    storey_frame_shear: Floats
    plastic_rotation: float = 0.0
    residual_drift_ratio: float = 0.0

    @classmethod
    def of(
        cls,
        history: History,
        direction: Direction,
        dampers: Sequence[Damper],
        own: Sequence[int] | None = None,
    ) -> Peaks:
        """Of one history; unknown if it collapsed. `own` numbers the direction's own dampers."""
        peaks = (history.without_peaks() if history.collapse else history).peaks
        chosen = list(own) if own is not None and dampers else slice(None)
        forces = zip(dampers, peaks["damper_force"], strict=True)
        return cls(
            roof_displacement=float(peaks["displacement"][-1]),
            base_shear=float(peaks["base_shear"][AXIS[direction]]),
            frame_shear=float(peaks["frame_shear"][AXIS[direction]]),
            damper_force=float(peaks["damper_force"][chosen].max(initial=0.0)),
            damper_stroke=float(peaks["stroke"][chosen].max(initial=0.0)),
            displacement=peaks["displacement"],
            drift=peaks["drift"],
            edge_drift=peaks["edge_drift"].reshape(-1, 2).max(axis=1),
            velocity=peaks["velocity"],
            acceleration=peaks["acceleration"],
            damper_forces=peaks["damper_force"],
            damper_strokes=peaks["stroke"],
            damper_velocities=np.array([damper.law.piston_velocity(f) for damper, f in forces]),
            drift_ratio=float(peaks["drift_ratio"].max()),
            peak_acceleration=float(peaks["peak_acceleration"].max()),
            storey_shear=peaks["storey_shear"].reshape(2, -1)[AXIS[direction]],
            storey_frame_shear=peaks["storey_frame_shear"].reshape(2, -1)[AXIS[direction]],
            plastic_rotation=float(np.max(peaks.get("plastic_rotation", 0.0))),
            residual_drift_ratio=float(np.max(peaks.get("residual_drift_ratio", 0.0))),
        )

    @classmethod
    def combined(cls, many: Sequence[Peaks], statistic: str) -> Peaks:
        """The "mean" or "worst" of each value over the records."""
        combine = STATISTICS[statistic]
        values: dict[str, Any] = {}
        for name in (entry.name for entry in fields(cls)):
            value = combine([getattr(one, name) for one in many], axis=0)
            values[name] = value if value.ndim else float(value)
        return cls(**values)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}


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
    """

    direction: Direction
    dampers: tuple[Damper, ...]
    histories: Mapping[str, History]
    statistic: str
    failures: Mapping[str, str] = field(default_factory=dict)
    own_dampers: tuple[int, ...] | None = None
    collapses: Mapping[str, History] = field(default_factory=dict)
    order: tuple[str, ...] = ()

    def with_histories(self, histories: Mapping[str, History]) -> ModelResponse:
        """The response with these histories, sorted into those that stood and those that fell."""
        return replace(
            self,
            histories={name: one for name, one in histories.items() if one.collapse is None},
            collapses={name: one for name, one in histories.items() if one.collapse is not None},
            order=tuple(histories),
        )

    @property
    def counted(self) -> Mapping[str, History]:
        """What the statistics are taken over: `histories` or, with none, one of unknown peaks."""
        if self.histories or not self.collapses:
            return self.histories
        name, first = next(iter(self.collapses.items()))
        return {name: first.without_peaks()}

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
        peaks = list(self.records.values()) or [self._peaks(one) for one in self.counted.values()]
        return Peaks.combined(peaks, statistic)

    @cached_property
    def mean(self) -> Peaks:
        """Of each peak over the records."""
        return self._combined("mean")

    @cached_property
    def worst(self) -> Peaks:
        """Of each peak over the records."""
        return self._combined("worst")

    @property
    def judged(self) -> Peaks:
        """The mean, or the worst where there are fewer than seven records."""
        return self.mean if self.statistic == "mean" else self.worst

    @property
    def governing(self) -> int:
        """The number of the record with the largest storey drift, from zero, short of collapse."""
        drifts = {name: peaks.drift.max() for name, peaks in self.records.items()}
        return int(np.argmax([drifts.get(name, -1.0) for name in self.order or drifts]))

    @property
    def has_yielded(self) -> bool:
        """Whether any hinge yields under any record."""
        moved = (one.peaks.get("hinge_deformation", 0.0) for one in self.histories.values())
        return bool(self.collapses) or any(np.any(one) for one in moved)

    def _record_entry(self, name: str) -> dict[str, Any]:
        history = self.histories.get(name) or self.collapses[name]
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
        }


def enveloped(responses: Iterable[ModelResponse], read: Callable[[History], Floats]) -> Floats:
    """The largest over the responses of the judged statistic of some peaks over their records."""
    judged = [
        STATISTICS[response.statistic]([read(one) for one in response.counted.values()], axis=0)
        for response in responses
    ]
    return np.asarray(np.max(judged, axis=0))
