"""What the targets judge, and where in the building each is at its worst."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import Direction
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.catalogue import RESPONSES, hinge_usage
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.project.options import Targets
from verification.step5.assessment.member_demands import (
    MEMBER_CAPACITY,
    elastic_allowance,
    member_demands,
)
from verification.step5.verdict.acceptance import ACCEPTANCE_CHECKS, code_criteria
from verification.step5.verdict.structure_limits import (
    HINGE_LEVEL,
    STRENGTH_LOSS,
    strength_loss,
    usage_of_cp,
)


def reduction_title(title: str) -> str:
    """The title of the reduction of the response with this title."""
    return f"{title}, {NONLINEAR} over {BARE}"


class Measure(NamedTuple):
    """What a target judges: a response of D-NL or, as a reduction, its ratio to that of UND.

    Attributes:
        response: What is measured.
        is_reduction: Whether its ratio to that of UND is judged.
        is_structural: Whether it is one of the `structure_limits`, and no target.
        by_place: Whether the statistic is taken at each place, and not of each record's largest
            peak anywhere.
        statistic: "worst" if every record must meet the limit, but for one that the code excuses.
            By default, the level's statistic.
    """

    response: Response
    is_reduction: bool = False
    is_structural: bool = False
    by_place: bool = False
    statistic: str = ""

    @property
    def title(self) -> str:
        """The measure's name, as the report prints it."""
        return reduction_title(self.response.title) if self.is_reduction else self.response.title

    @property
    def kind(self) -> str:
        """The quantity, for the choice of unit."""
        return "ratio" if self.is_reduction else self.response.kind


def is_target(name: str) -> bool:
    """Whether a check with this name is that of a target."""
    return name in Targets.model_fields


def measure_of(target: str, design: Design, level: Level) -> Measure:
    """What the limit with this name judges at a hazard level."""
    hinges = design.yielding
    if target in ACCEPTANCE_CHECKS:
        response, _, is_of_each = code_criteria(design, level)[target]
        statistic = "worst" if is_of_each else ""
        return Measure(response, is_structural=True, by_place=not is_of_each, statistic=statistic)
    if target == MEMBER_CAPACITY:
        demands = member_demands(design, elastic_allowance(design, level))
        return Measure(demands, is_structural=True, by_place=True)
    if target == STRENGTH_LOSS and hinges:
        loss = strength_loss(hinges, design.capacities.gravity_hinges)
        return Measure(loss, is_structural=True, statistic="worst")
    if target == HINGE_LEVEL and hinges:
        if level.targets.hinge_level:
            return Measure(hinge_usage(hinges, level.targets.hinge_level))
        return Measure(usage_of_cp(hinges, level.targets), is_structural=True)
    return next(
        Measure(response, target == response.reduction_target)
        for response in RESPONSES.values()
        if target in (response.target, response.reduction_target)
    )


class Worst(NamedTuple):
    """The largest peak anywhere, over the records.

    Attributes:
        value: The records' mean, or worst, of the largest peak that each causes anywhere.
        place: Where that statistic of the peaks is largest.
        record: The name of the one that causes the largest peak there.
        shaken: The direction along which that record's first component acts.
        by_storey: Like `value`, within each storey and then above the top one.
        at_places: The records' mean, or worst, at each judged place.
        by_record: By the name of each record, the peak that `value` is the statistic of.
        source: The position of the response that gives `value`, among those searched.
        parts: Of a reduction: the worst of D-NL and of UND, whose quotient it is.
    """

    value: float
    place: Place
    record: str
    shaken: Direction
    by_storey: Floats
    at_places: Floats
    by_record: Mapping[str, float]
    source: int = 0
    parts: tuple[Worst, Worst] | None = None


class WorstPlaces:
    """Finds the worst of one direction's responses, whichever way the ground was shaken.

    A direction is judged on the movement along its own axis. The drift and acceleration along an
    axis that is not verified in its own right count too, so that none goes unjudged.
    `is_wanted` narrows the search to some places, unless a response has none of them.
    """

    def __init__(
        self, building: ShakenBuilding, is_wanted: Callable[[Place], bool] = lambda _: True
    ) -> None:
        self._building, self._is_wanted = building, is_wanted
        self._known: dict[Response, tuple[Indices, list[Place]]] = {}

    def _judged_rows(self, response: Response) -> tuple[Indices, list[Place]]:
        """The rows of a history's peaks that this direction judges, and the place of each."""
        if response not in self._known:
            own, across = {}, {}
            for row, place in enumerate(response.places(self._building)):
                if place.is_judged and place.axis in (None, self._building.direction):
                    own[row] = place
                elif place.is_judged:
                    across[row] = place._replace(name=f"{place.name}, along {place.axis}")
            judged = own | across
            judged = {row: at for row, at in judged.items() if self._is_wanted(at)} or judged
            self._known[response] = np.array(list(judged), np.intp), list(judged.values())
        return self._known[response]

    def count(self, response: Response) -> int:
        """The number of places at which this direction judges a response."""
        return len(self._judged_rows(response)[0])

    def _worst_under(self, judged: Response, response: ModelResponse, by_place: bool) -> Worst:
        rows, places = self._judged_rows(judged)
        statistic: Callable[..., Any] = response.over_records
        peaks = np.array(
            [
                judged.in_set(response.excused).peaks_in(history, response.dampers)[rows]
                for history in response.counted.values()
            ]
        )
        at_places = statistic(peaks, axis=0)
        counted = peaks
        if by_place:  # the statistic has been taken, and must not be taken again
            counted, statistic = at_places[None], np.max
        in_storeys = np.zeros((len(self._building.structure.storeys) + 1, len(counted)))
        with np.errstate(invalid="ignore"):  # the peaks are unknown if every history collapsed
            np.maximum.at(in_storeys, [place.storey for place in places], counted.T)
        # The first among equals, so that round-off does not choose in a symmetric building.
        worst = int(np.argmax(at_places >= (1 - 1e-6) * at_places.max()))
        is_judged = [record != response.excused for record in response.counted]
        by_record = peaks[:, worst] if by_place else peaks.max(axis=1)
        return Worst(
            value=float(statistic(counted.max(axis=1))),
            place=places[worst],
            record=list(response.counted)[int(np.where(is_judged, peaks[:, worst], -1).argmax())],
            shaken=response.direction,
            by_storey=statistic(in_storeys, axis=1),
            at_places=at_places,
            by_record=dict(zip(response.counted, by_record.tolist(), strict=True)),
        )

    def worst(
        self, judged: Response, responses: Iterable[ModelResponse], by_place: bool = False
    ) -> Worst:
        """The worst of one response's peaks, over any number of models and directions."""
        candidates = [self._worst_under(judged, response, by_place) for response in responses]
        by_storey = np.max([worst.by_storey for worst in candidates], axis=0)
        source = max(range(len(candidates)), key=lambda number: candidates[number].value)
        return candidates[source]._replace(by_storey=by_storey, source=source)

    def _ratio(self, judged: Response, damped: ModelResponse, *bare: ModelResponse) -> Worst:
        worst, reference = self.worst(judged, [damped]), self.worst(judged, bare)
        size = reference.value or math.nan
        return worst._replace(
            value=worst.value / size, by_storey=worst.by_storey / size, parts=(worst, reference)
        )

    def _reduction(
        self, judged: Response, damped: ModelResponse, bare: Sequence[ModelResponse]
    ) -> Worst:
        """D-NL over UND, on the records under which both stand.

        Where UND alone collapses, it would have gone further than it did. That record is judged
        on its own, against the peak that UND had reached.
        """
        own, others = bare[0], [other for other in bare[1:] if other.histories]
        ratios = []
        if both := [record for record in damped.histories if record in own.histories]:
            ratios.append(self._ratio(judged, damped.under(both), own.under(both), *others))
        for record in (record for record in damped.histories if record in own.collapses):
            reached = replace(own, histories={record: own.collapses[record]})
            ratios.append(self._ratio(judged, damped.under([record]), reached))
        return max(ratios or [self._ratio(judged, damped, own)], key=lambda worst: worst.value)

    def measured(
        self, measure: Measure, damped: ModelResponse, bare: Sequence[ModelResponse]
    ) -> Worst | None:
        """What a limit judges in one case of D-NL; None if the other direction judges that case.

        `bare` are the responses of UND in that case's `reference_cases`, for a reduction.
        """
        judged = measure.response
        # A hinge or an isolator has no axis of its own, so it takes that of the shaking.
        has_axis = judged.part not in ("hinges", "isolators") or any(
            p.axis for p in self._judged_rows(judged)[1]
        )
        if not has_axis and damped.direction != self._building.direction:
            return None
        if measure.is_reduction:
            alike = [own for own in bare if has_axis or own.direction == damped.direction]
            return self._reduction(judged, damped, alike)
        if measure.statistic:
            damped = replace(damped.unexcused, statistic=measure.statistic)
        return self.worst(judged, [damped], measure.by_place)
