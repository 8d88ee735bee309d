"""The results of one history, or their statistic over several."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.codes.acceptance import MEDIAN_FACTOR
from fivestep_core.constants import AXIS, Direction
from fivestep_core.frame.model import Damper
from verification.analysis.history import History
from verification.analysis.responses.catalogue import reported_peaks
from verification.analysis.responses.response import Peak

STATISTICS = ("mean", "worst")


def statistic_of(
    values: ArrayLike, statistic: str, weights: Floats | None = None, axis: int = 0
) -> Any:
    """The "mean" or the "worst" of the records' values, which run along `axis`.

    `weights` are those of the records in a mean. By default, all are equal.
    """
    peaks = np.asarray(values)
    if statistic != "mean":
        return peaks.max(axis=axis)
    if weights is None:
        return peaks.mean(axis=axis)
    # np.average refuses the empty peaks of a model with no dampers.
    return np.moveaxis(peaks, axis, -1) @ weights / weights.sum()


def with_one_unacceptable(values: ArrayLike, weights: Floats | None = None, axis: int = 0) -> Any:
    """ASCE's design value if one record is unacceptable: 1.2 times the median, or else the mean.

    `values` are those of the other records, along `axis`. The median is that of the whole set, in
    which the unacceptable record counts as the largest. The mean leaves that record out.
    """
    peaks = np.moveaxis(np.asarray(values), axis, -1)
    weights = np.ones(peaks.shape[-1]) if weights is None else weights
    order = np.abs(peaks).argsort(axis=-1)
    sizes = np.take_along_axis(np.abs(peaks), order, axis=-1)
    past_middle = weights[order].cumsum(axis=-1) - (weights.sum() + 1) / 2
    middles = np.stack([(past_middle > edge).argmax(axis=-1) for edge in (-1e-9, 1e-9)], axis=-1)
    median = np.take_along_axis(sizes, middles, axis=-1).mean(axis=-1)
    mean = peaks @ weights / weights.sum()
    return np.copysign(np.maximum(MEDIAN_FACTOR * median, np.abs(mean)), mean)


class Peaks(SimpleNamespace):
    """Absolute peaks of one history, or their mean or worst over several, in SI units.

    Values are along the direction shaken, unless they say otherwise. Arrays run over the storeys,
    bottom first, or over all the dampers. It has an attribute for each `Peak` that is declared;
    those below are listed for type checkers.

    Attributes:
        roof_displacement: At the top level's centre of mass.
        base_shear: At the supports, with the dampers that bear on them.
        frame_shear: The same without those dampers.
        damper_force: The largest of the direction's own dampers.
        damper_stroke: The largest of those too. It is the whole change of length of a damper.
        displacement: Of each level's centre of mass.
        drift: Between those centres.
        edge_drift: The larger of those on the two outermost column lines.
        velocity: Between the centres of mass.
        acceleration: Of the centres of mass, absolute.
        damper_forces: Of each damper.
        damper_strokes: Of each damper.
        damper_velocities: Of each damper's piston.
        drift_ratio: The largest of any column or wall edge, along either axis.
        peak_acceleration: The largest of any mass, along either axis. A rigid floor's mass is at
            its centre.
        storey_shear: Of frame and dampers together.
        storey_frame_shear: Of the frame alone.
        plastic_rotation: The largest of any hinge, in rad.
        residual_drift_ratio: The largest that the plastic deformations leave in any column.
        largest_acceleration: The largest of any mass or edge of a rigid floor, along either axis.
        isolator_displacement: The largest resultant of any isolator.
        isolator_uplift: The most that any slider lifts off.
        isolator_residual: The largest at which any isolator comes to rest.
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
    plastic_rotation: float
    residual_drift_ratio: float
    largest_acceleration: float
    isolator_displacement: float
    isolator_uplift: float
    isolator_residual: float

    @classmethod
    def of(
        cls,
        history: History,
        direction: Direction,
        dampers: Sequence[Damper],
        own: Sequence[int] | None = None,
    ) -> Peaks:
        """One history's peaks; NaN if it collapsed. `own` numbers the direction's own dampers."""
        history = history.without_peaks() if history.collapse else history
        values = {}
        for response, peak in reported_peaks():
            if response.part not in ("frame", "dampers") and response.source not in history.peaks:
                values[peak.key] = peak.read(np.zeros(1), 0)
                continue
            peaks = response.peaks_in(history, dampers)
            if (
                (response.part, peak.scope) == ("dampers", "overall")
                and dampers
                and own is not None
            ):
                peaks = peaks[list(own)]
            values[peak.key] = peak.read(peaks, AXIS[direction])
        return cls(**values)

    @classmethod
    def combined(
        cls, many: Sequence[Peaks], statistic: str, weights: Floats | None = None
    ) -> Peaks:
        """The "mean" or "worst" of each value over the records, with any weights in a mean."""
        return cls.over(many, lambda values: statistic_of(values, statistic, weights))

    @classmethod
    def over(cls, many: Sequence[Peaks], statistic: Callable[[ArrayLike], Any]) -> Peaks:
        """A statistic of each value. `statistic` is given that value under each record."""
        values = {}
        for name in vars(many[0]):
            value = statistic([getattr(peaks, name) for peaks in many])
            values[name] = value if value.ndim else float(value)
        return cls(**values)

    def of_dampers(self, numbers: Sequence[int]) -> Peaks:
        """The same peaks, with the values of only the dampers that have these numbers."""
        keys = (peak.key for _, peak in reported_peaks("damper"))
        return Peaks(**vars(self) | {key: getattr(self, key)[list(numbers)] for key in keys})

    def headline(self, peak: Peak, first_counted: int, isolation: int | None = None) -> float:
        """The one number that stands for a value: its largest, or that of the first counted storey.

        The movement of the storey with the number `isolation` is no drift, and is left out.
        """
        values = getattr(self, peak.key)
        if isolation is not None and peak.key in ("drift", "velocity"):
            values = values * (np.arange(len(values)) != isolation)
        return float(values[first_counted] if peak.at_base else np.max(values))

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}
