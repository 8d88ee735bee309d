"""What a check measures, case by case. The verdict and the report's tables both read it here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Case, Shaking, reference_cases
from verification.step5.variations import variations
from verification.step5.verdict.measures import Measure, Worst, WorstPlaces


class Reading(NamedTuple):
    """A measure in one case.

    Attributes:
        case: Its level, direction of shaking, model and variant.
        worst: Its value in SI units, and its worst place and record.
        bare_case: For a reduction: the case of UND that it is measured against.
    """

    case: Case
    worst: Worst
    bare_case: Case | None = None

    @property
    def value(self) -> float:
        """The value in SI units; NaN if every history collapsed."""
        return self.worst.value

    @property
    def parts(self) -> tuple[Reading, Reading] | None:
        """For a reduction: the readings of D-NL and of UND, whose quotient it is."""
        if self.worst.parts is None or self.bare_case is None:
            return None
        damped, bare = self.worst.parts
        return Reading(self.case, damped), Reading(self.bare_case, bare)

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        entry = {
            "value": self.value,
            "shaking": self.case.direction,
            "variant": self.case.variant,
            "place": self.worst.place.name,
            "by_record": dict(self.worst.by_record),
        }
        return entry | {part.case.model: part.to_dict() for part in self.parts or ()}


def read_cases(
    design: Design, shaking: Shaking, places: WorstPlaces, measure: Measure, model: str = NONLINEAR
) -> tuple[Reading, ...]:
    """A measure of one model at a level: in each variant, and each direction of shaking.

    `places` are the places that the direction of `shaking` judges.
    """
    responses, every_variant = shaking.results.responses, variations(design)
    ways = shaking.results.at(shaking.level).values()
    readings = []
    for case in (way.case(model, variant) for variant in every_variant for way in ways):
        if case not in responses:
            continue
        references = reference_cases(design, every_variant, case) if measure.is_reduction else []
        # Every pose of UND is run only where a reduction is a target.
        bare = [own for own in references if own in responses]
        bare[1:] = [own for own in bare[1:] if responses[own].histories]
        if worst := places.measured(measure, responses[case], [responses[own] for own in bare]):
            bare_case = bare[worst.parts[1].source] if worst.parts else None
            readings.append(Reading(case, worst, bare_case))
    return tuple(readings)


def governing(readings: Iterable[Reading]) -> Reading:
    """The reading with the largest value, which is the one that is judged."""
    return max(readings, key=lambda reading: reading.value)
