"""The one type that says what a response is, where it is recorded and how it is judged."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from verification.analysis.history import History
from verification.analysis.model import Recorder
from verification.analysis.responses.building import ShakenBuilding

# A script may yield with no known hinges.
Part = Literal["frame", "dampers", "hinges", "yielding", "isolators"]
Scope = Literal["overall", "storey", "damper"]


class Place(NamedTuple):
    """Where one row of a response is recorded.

    Attributes:
        label: That of the storey, node, member or damper.
        name: For a sentence, such as `column "C1", storey 2`.
        storey: From zero. It is past the last storey for a place above the top one.
        points: The numbers of the structure's points that the place lies between.
        axis: Along which the response is measured, where it has a row for each axis.
        detail: What tells apart the rows with one label, such as "m3_i".
        kind: The quantity, where the rows of one response differ in it.
        is_judged: Whether a target on the response counts this row.
        exists: False for a row that only fills its place, such as one across a plane frame.
    """

    label: str
    name: str = ""
    storey: int = 0
    points: tuple[int, ...] = ()
    axis: Direction | None = None
    detail: str = ""
    kind: str = ""
    is_judged: bool = True
    exists: bool = True

    @property
    def column(self) -> str:
        """Its column in a time history."""
        return " ".join(filter(None, (self.label, self.detail, self.axis)))


def _largest(peaks: Floats, axis: int) -> Floats | float:
    return float(peaks.max(initial=0.0))


class Peak(NamedTuple):
    """One value of a history's results, such as `roof_displacement`.

    Attributes:
        key: Its name in `Peaks`, in JSON and in the CSV files.
        title: Its row in the report. With none, the report leaves it out.
        read: Gives it from the response's peak at each place, and the number of the axis that is
            shaken. By default it is the largest peak.
        scope: Whether it is one value, or one for each storey or damper.
        reduction: Its key under `reduction` in JSON, which holds D-NL's value over UND's.
        at_base: Whether the report shows the first counted storey's value, and not the largest.
    """

    key: str
    title: str = ""
    read: Callable[[Floats, int], Floats | float] = _largest
    scope: Scope = "overall"
    reduction: str = ""
    at_base: bool = False


class StepTolerance(NamedTuple):
    """How closely two solutions of one history must agree in a response.

    Attributes:
        share: The most by which halving the time step may change a peak.
        largest_only: Whether only the largest peak is compared, and not that of each place.
        if_judged: Whether it is compared only where a target judges the response.
        least_peak: A smaller peak is measured against this size, in SI units.
    """

    share: float
    largest_only: bool = False
    if_judged: bool = False
    least_peak: float = 0.0


@dataclass(frozen=True)
class Response:
    """A quantity that histories record at some places. `RESPONSES` holds each of them.

    Attributes:
        name: Its key in a time history.
        title: For a person.
        kind: The quantity, for the choice of unit.
        places: Gives the place of each of its rows.
        recorder: Says how to record it. None where the engines record it themselves, or where only
            the models that need it are given a recorder.
        step_tolerance: None if the time step is not checked on it.
        peaks: What the results hold of it. By default its largest peak, under its own name.
        part: What a model must have, for the response to exist.
        target: The key of `Targets` that limits it.
        reduction_target: The key of `Targets` that limits D-NL's value over UND's.
        recorded_as: The key of `History.peaks` that it is read from, if not its name.
        traced_as: The key of `History.traces`, if not that one. None if it has no time history.
        convert: Gives it from the values that are recorded, and the model's dampers.
        from_peaks: Gives its peaks from all of a history's, if it needs more than one of them.
        if_excused: What is read in its place, in a set of records of which one is excused.
        beside_stops: The key that it is read from instead, where any damper has an end stop.
    """

    name: str
    title: str
    kind: str
    places: Callable[[ShakenBuilding], list[Place]]
    recorder: Callable[[ShakenBuilding], Recorder] | None = None
    step_tolerance: StepTolerance | None = None
    peaks: tuple[Peak, ...] | None = None
    part: Part = "frame"
    target: str = ""
    reduction_target: str = ""
    recorded_as: str = ""
    traced_as: str | None = ""
    convert: Callable[[Floats, Sequence[Damper]], Floats] | None = None
    from_peaks: Callable[[Mapping[str, Floats]], Floats] | None = None
    if_excused: Response | None = None
    beside_stops: str = ""

    def in_set(self, excused: str | None) -> Response:
        """What to read in a set of records, given the name of any that is excused."""
        return self if excused is None else self.if_excused or self

    @property
    def source(self) -> str:
        """The key of `History.peaks` that it is read from."""
        return self.recorded_as or self.name

    @property
    def reported(self) -> tuple[Peak, ...]:
        """The values that a history's results hold of it."""
        return (Peak(self.name, self.title),) if self.peaks is None else self.peaks

    def trace_key(self, dampers: Sequence[Damper]) -> str:
        """The key of `History.traces` that it is read from, in a model with these dampers."""
        if self.beside_stops and any(damper.stroke_limit for damper in dampers):
            return self.beside_stops
        return self.traced_as or self.source

    def values(self, recorded: Floats, dampers: Sequence[Damper]) -> Floats:
        """The response, in SI units, from what was recorded. The last axis runs over the rows."""
        return recorded if self.convert is None else self.convert(recorded, dampers)

    def peaks_in(self, history: History, dampers: Sequence[Damper] = ()) -> Floats:
        """Its absolute peak at each place, in SI units, in a history with these dampers."""
        if self.from_peaks is not None:
            return self.from_peaks(history.peaks)
        return self.values(
            history.peaks.get(self.beside_stops, history.peaks[self.source]), dampers
        )
