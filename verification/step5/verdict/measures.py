"""What the targets judge, and where in the building each is at its worst."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import AXIS, Direction
from fivestep_core.frame.strength import LEVELS
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.rows import (
    recorded_columns,
    recorded_masses,
    storeys_without_columns,
)
from verification.design.design import Design
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import STATISTICS


class Measure(NamedTuple):
    """What a target judges.

    Attributes:
        title: For a person.
        kind: The quantity, for the choice of unit. A "ratio" is D-NL's value over UND's.
        response: The name of the peaks in a history.
    """

    title: str
    kind: str
    response: str


def _reduction(subject: str, response: str) -> Measure:
    return Measure(f"{subject}, {NONLINEAR} over {BARE}", "ratio", response)


MEASURES: Mapping[str, Measure] = {
    "drift_reduction": _reduction("Largest drift ratio", "drift_ratio"),
    "displacement_reduction": _reduction("Roof displacement", "roof"),
    "shear_reduction": _reduction("Frame shear", "storey_frame_shear"),
    "base_shear_reduction": _reduction("Total base shear", "base_shear"),
    "acceleration_reduction": _reduction("Largest acceleration", "peak_acceleration"),
    "drift_ratio": Measure("Largest drift ratio", "percent", "drift_ratio"),
    "floor_acceleration": Measure("Largest acceleration", "acceleration", "peak_acceleration"),
    "damper_force": Measure("Damper force", "force", "damper_force"),
    "damper_stroke": Measure("Damper stroke", "displacement", "stroke"),
    "plastic_rotation": Measure("Largest plastic rotation", "rotation", "plastic_rotation"),
    "hinge_level": Measure("Plastic rotation over that allowed", "usage", "hinge_usage"),
    "residual_drift_ratio": Measure("Residual drift ratio", "percent", "residual_drift_ratio"),
}
_OF_HINGES = ("plastic_rotation", "hinge_usage")


class Place(NamedTuple):
    """Where a peak is recorded. `storey` counts from zero, and is past the last above the top."""

    name: str
    storey: int
    points: tuple[int, ...] = ()  # of the structure, which it lies between


class Worst(NamedTuple):
    """The largest peak anywhere, over the records.

    Attributes:
        value: The records' mean, or worst, of the largest peak that each causes anywhere.
        place: Where that statistic of the peaks is largest.
        record: The name of the one that causes the largest peak there.
        shaken: The direction along which that record's first component acts.
        by_storey: Like `value`, within each storey and then above the top one.
    """

    value: float
    place: Place
    record: str
    shaken: Direction
    by_storey: Floats


def _under(response: ModelResponse, records: Sequence[str]) -> ModelResponse:
    known = {**response.histories, **response.collapses}
    return replace(response, histories={record: known[record] for record in records})


class WorstPlaces:
    """Finds the worst of one direction's responses, whichever way the ground was shaken.

    A direction is judged on the movement along its own axis. The drift and acceleration along an
    axis that is not verified in its own right count too, so that none goes unjudged.
    """

    def __init__(self, design: Design, direction: Direction) -> None:
        self._design, self._direction = design, direction
        structure = design.structure
        self._axes = [direction, *(d for d in structure.directions if d not in design.directions)]
        self._known: dict[str, tuple[Indices, list[Place]]] = {}

    def _at_point(self, subject: str, point: int, *others: int) -> Place:
        structure = self._design.structure
        storey = structure.storeys.storey_at(structure.points[point, 2])
        where = "above the top storey"
        if storey < len(structure.storeys):
            where = f"storey {structure.storey_title(storey)}"
        return Place(f"{subject}, {where}", storey, (point, *others))

    def _whole_storey(self, storey: int, name: str = "") -> Place:
        structure = self._design.structure
        points = tuple(structure.storeys.points[storey].tolist())
        return Place(name or f"storey {structure.storey_title(storey)}", storey, points)

    def _columns(self) -> list[Place]:
        structure, places = self._design.structure, []
        for column in recorded_columns(structure):
            subject = f'column "{column.label}"'
            if column.is_wall:
                subject = f'wall "{column.label}" at "{structure.frame.nodes[column.head].label}"'
            places.append(self._at_point(subject, column.head, column.foot))
        return places + [self._whole_storey(n) for n in storeys_without_columns(structure)]

    def _masses(self) -> list[Place]:
        structure = self._design.structure
        names = [f'node "{node.label}"' for node in structure.frame.nodes]
        names += [f'floor "{diaphragm.label}"' for diaphragm in structure.diaphragms]
        return [self._at_point(names[point], point) for point in recorded_masses(structure)]

    def _hinges(self) -> list[Place]:
        structure, hinges = self._design.structure, self._design.hinges
        places = []
        for hinge in hinges.hinges if hinges else ():
            ends = (structure.index[label] for label in hinge.nodes(structure.frame))
            highest_first = sorted(ends, key=lambda point: -structure.points[point, 2])
            places.append(self._at_point(hinge.name, *highest_first))
        return places

    def _peaks(self, name: str, history: History) -> Floats:
        hinges, level = self._design.hinges, self._design.project.targets.hinge_level
        if name == "hinge_usage" and hinges and level:
            return np.asarray(
                hinges.usages(history.peaks["hinge_deformation"])[LEVELS.index(level)]
            )
        return history.peaks[name]

    def _judged_rows(self, response: str) -> tuple[Indices, list[Place]]:
        """The rows of a history's peaks that this direction judges, and the place of each."""
        design, axis = self._design, AXIS[self._direction]
        storeys = design.structure.storeys
        rows: list[int] = []
        places: list[Place] = []
        if response in _OF_HINGES:
            places = self._hinges()
            rows = list(range(len(places)))
        elif response in ("drift_ratio", "residual_drift_ratio", "peak_acceleration"):
            recorded = self._masses() if response == "peak_acceleration" else self._columns()
            for along in self._axes:
                rows += range(AXIS[along] * len(recorded), (AXIS[along] + 1) * len(recorded))
                suffix = "" if along == self._direction else f", along {along}"
                places += [place._replace(name=place.name + suffix) for place in recorded]
        elif response == "storey_frame_shear":
            first = storeys.counted.start
            rows = [axis * len(storeys) + first]
            places = [self._whole_storey(first)]
        elif response == "roof":
            rows = [axis]
            places = [self._whole_storey(len(storeys) - 1, "the roof")]
        elif response == "base_shear":
            rows, places = [axis], [Place("the supports", 0)]
        else:
            rows = list(design.own_dampers(self._direction))
            for number in rows:
                damper = design.dampers[number]
                storey = design.placement.storey(number)
                name = f'damper "{damper.label}", storey {design.structure.storey_title(storey)}'
                ends = tuple(design.structure.index[n] for n in (damper.node_i, damper.node_j))
                places.append(Place(name, storey, ends))
        return np.array(rows, dtype=np.intp), places

    def _worst_under(self, name: str, response: ModelResponse) -> Worst:
        if name not in self._known:
            self._known[name] = self._judged_rows(name)
        rows, places = self._known[name]
        statistic = STATISTICS[response.statistic]
        peaks = np.array(
            [self._peaks(name, history)[rows] for history in response.counted.values()]
        )
        in_storeys = np.zeros((len(self._design.structure.storeys) + 1, len(peaks)))
        with np.errstate(invalid="ignore"):  # the peaks are unknown if every history collapsed
            np.maximum.at(in_storeys, [place.storey for place in places], peaks.T)
        at_places = statistic(peaks, axis=0)
        # The first among equals, so that round-off does not choose in a symmetric building.
        worst = int(np.argmax(at_places >= (1 - 1e-6) * at_places.max()))
        return Worst(
            value=float(statistic(peaks.max(axis=1))),
            place=places[worst],
            record=list(response.counted)[int(peaks[:, worst].argmax())],
            shaken=response.direction,
            by_storey=statistic(in_storeys, axis=1),
        )

    def worst(self, name: str, responses: Iterable[ModelResponse]) -> Worst:
        """Of the peaks with this name, over any number of responses."""
        if name in _OF_HINGES:  # a hinge has no axis of its own
            responses = [one for one in responses if one.direction == self._direction]
        found = [self._worst_under(name, response) for response in responses]
        by_storey = np.max([one.by_storey for one in found], axis=0)
        return max(found, key=lambda one: one.value)._replace(by_storey=by_storey)

    def _ratio(self, name: str, pairs: Sequence[tuple[ModelResponse, ModelResponse]]) -> Worst:
        worst = self.worst(name, [damped for damped, _ in pairs])
        reference = self.worst(name, [bare for _, bare in pairs]).value
        return worst._replace(value=worst.value / reference, by_storey=worst.by_storey / reference)

    def _reduction(self, name: str, pairs: Sequence[tuple[ModelResponse, ModelResponse]]) -> Worst:
        """D-NL over UND, on the records under which both stand.

        Where UND alone collapses, it would have gone further than it did. That record is judged
        on its own, against the peak that UND had reached.
        """
        standing, saved = [], []
        for damped, bare in pairs:
            if both := [record for record in damped.histories if record in bare.histories]:
                standing.append((_under(damped, both), _under(bare, both)))
            for record in (record for record in damped.histories if record in bare.collapses):
                saved.append([(_under(damped, [record]), _under(bare, [record]))])
        ratios = [self._ratio(name, group) for group in (standing, *saved) if group]
        return max(ratios or [self._ratio(name, pairs)], key=lambda one: one.value)

    def measured(
        self, target: str, damped: Iterable[ModelResponse], bare: Iterable[ModelResponse]
    ) -> Worst:
        """What the named target judges, from D-NL and UND under each direction of shaking."""
        measure = MEASURES[target]
        if measure.kind != "ratio":
            return self.worst(measure.response, damped)
        return self._reduction(measure.response, list(zip(damped, bare, strict=True)))
