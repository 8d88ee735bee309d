"""Everything by which one case could govern the verdict or the schedule, as one list of numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.constants import Direction
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED
from verification.step5.assessment.member_demands import CAPACITY_SOURCES
from verification.step5.cases import Case
from verification.step5.verdict.measures import Measure, WorstPlaces, measure_of
from verification.step5.verdict.uplift import UPLIFT, allowed_pulls

_DRIFT = RESPONSES["drift_ratio"]
_DAMPER_DEMANDS = [RESPONSES[f"damper_{name}"] for name in ("force", "stroke", "velocity")]


def _judged(design: Design, level: Level, name: str, limit: float) -> tuple[Measure, float]:
    if name != UPLIFT.target:
        return measure_of(name, design, level), limit
    allowed = allowed_pulls(design, limit)
    usage = replace(UPLIFT, convert=lambda peaks, dampers: UPLIFT.values(peaks, dampers) / allowed)
    return Measure(usage, by_place=True), 1.0


def _lists_failures(design: Design, measure: Measure) -> bool:
    """Whether the results name every member that fails it, and not just the worst."""
    is_of_members = measure.by_place and measure.response.kind == "usage"
    return is_of_members and (
        design.survey is not None or measure.response.name == FORCE_CONTROLLED
    )


class CaseValues:
    """The `Measure` by which cases of D-NL are screened.

    Args:
        design: With its sized dampers.
        level: That of the cases.
        limits: Those of that level, by direction and by name.
        damper_groups: The numbers of the dampers of each type.
        references: Gives the responses of UND that a case's reductions are measured against.
    """

    def __init__(
        self,
        design: Design,
        level: Level,
        limits: Mapping[Direction, Mapping[str, float]],
        damper_groups: Sequence[Sequence[int]],
        references: Callable[[Case], Sequence[ModelResponse]] = lambda _: (),
    ) -> None:
        self._hinges, self._references = design.yielding, references
        self._groups = [list(group) for group in damper_groups]
        self._measures: list[tuple[WorstPlaces, Measure, int]] = []
        judged = [(math.inf, True, 0.0)] * (len(_DAMPER_DEMANDS) * len(self._groups))
        for direction in design.directions:
            places = WorstPlaces(shaken_building(design, direction))
            own = [_judged(design, level, *item) for item in limits.get(direction, {}).items()]
            own.append((Measure(_DRIFT), math.inf))
            if design.can_collapse:  # one record is enough for a collapse
                own.append((Measure(_DRIFT, statistic="worst"), math.inf))
            for measure, limit in own:
                listed = places.count(measure.response) if _lists_failures(design, measure) else 0
                self._measures.append((places, measure, listed))
                judged += [
                    (limit, not measure.is_structural, 0.0),
                    *[(limit, True, limit)] * listed,
                ]
        judged += [(math.inf, False, 0.0)] * (design.yielding is not None)
        columns = np.reshape(judged, (-1, 3)).T
        self.limits: Floats = columns[0]
        self.are_exact: Flags = columns[1] > 0
        self.least_wanted: Floats = columns[2]

    @property
    def sources(self) -> set[str]:
        """The names of the recorders that the values need, and those that any target would need.

        A history that is stored then serves again when only a target has changed.
        """
        responses = [own for own in RESPONSES.values() if own.target or own.reduction_target]
        responses += [measure.response for _, measure, _ in self._measures]
        return {*CAPACITY_SOURCES, *(response.source for response in responses)}

    @property
    def needs_bare_frame(self) -> bool:
        """Whether any value is a reduction."""
        return any(measure.is_reduction for _, measure, _ in self._measures)

    def _of_dampers(self, response: ModelResponse) -> Iterator[float]:
        for demand in _DAMPER_DEMANDS:
            histories = response.counted.values()
            peaks = np.array([demand.peaks_in(history, response.dampers) for history in histories])
            yield from (response.over_records(peaks[:, own].max(axis=1)) for own in self._groups)

    def __call__(self, case: Case, response: ModelResponse) -> Floats:
        """The values of one case, in the same order for every case."""
        values = list(self._of_dampers(response))
        bare = self._references(case) if self.needs_bare_frame else ()
        if len(response.order) == 1:
            bare = [own.under(response.order) for own in bare]
        for places, measure, listed in self._measures:
            worst = places.measured(measure, response, bare)
            values.append(0.0 if worst is None else worst.value)
            values += [0.0] * listed if worst is None else worst.at_places[:listed].tolist()
        if self._hinges is not None:
            # Before anything yields, only this tells a record from its reverse.
            forces = (history.peaks["hinge_force"] for history in response.counted.values())
            values.append(
                min(float(np.max(np.array([*forces]) / self._hinges.rated_strengths.ravel())), 1.0)
            )
        return np.array(values).clip(min=0.0)
