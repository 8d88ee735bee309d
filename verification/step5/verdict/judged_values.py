"""Every value that a target can judge at a hazard level, whether or not a target is set."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, get_args

from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.response import Part
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Shaking
from verification.step5.verdict.check import Check
from verification.step5.verdict.isolation_effects import effect_measures
from verification.step5.verdict.measures import Measure, WorstPlaces, measure_of
from verification.step5.verdict.readings import Reading, governing, read_cases
from verification.step5.verdict.structure_limits import HINGE_LEVEL, structure_limits
from verification.step5.verdict.uplift import UPLIFT


class JudgedValue(NamedTuple):
    """One response along one axis at one level, measured in each case as a check measures it.

    Attributes:
        title: The title of its check.
        kind: The kind of quantity, which decides the unit.
        damped: The readings of D-NL.
        bare: The readings of UND; none for a damper's response, and for most checks of members.
        reductions: The readings of D-NL over UND; none unless a target could limit that.
    """

    title: str
    kind: str
    damped: tuple[Reading, ...]
    bare: tuple[Reading, ...] = ()
    reductions: tuple[Reading, ...] = ()

    @property
    def by_model(self) -> dict[str, tuple[Reading, ...]]:
        """The readings, under the keys "UND", "D-NL" and "reduction" where they exist."""
        readings = {BARE: self.bare, NONLINEAR: self.damped, "reduction": self.reductions}
        return {name: own for name, own in readings.items() if own}

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json, with the cases that govern."""
        governed = {name: governing(own).to_dict() for name, own in self.by_model.items()}
        return {"title": self.title, **governed}


def _value(design: Design, shaking: Shaking, places: WorstPlaces, measure: Measure) -> JudgedValue:
    value = JudgedValue(measure.title, measure.kind, read_cases(design, shaking, places, measure))
    if measure.response.part == "dampers":
        return value
    value = value._replace(bare=read_cases(design, shaking, places, measure, BARE))
    if measure.response.reduction_target and not measure.is_structural:
        reduction = measure._replace(is_reduction=True)
        return value._replace(reductions=read_cases(design, shaking, places, reduction))
    return value


def response_values(design: Design, shaking: Shaking) -> dict[str, JudgedValue]:
    """The responses along the direction of `shaking` that a target can limit, by name."""
    places = WorstPlaces(shaken_building(design, shaking.direction))
    parts = design.parts
    drifts_first = sorted(
        RESPONSES.values(), key=lambda own: (get_args(Part).index(own.part), own.kind != "percent")
    )
    measures = {
        response.name: (places, Measure(response))
        for response in drifts_first
        if response is not UPLIFT and (response.target or response.reduction_target)
        if response.part in parts and places.count(response)
    }
    of_isolators = effect_measures(design, shaking.direction).values()
    measures |= {measure.response.name: (own, measure) for own, measure in of_isolators}
    return {name: _value(design, shaking, *own) for name, own in measures.items()}


def judged_values(
    design: Design, shaking: Shaking, checks: Iterable[Check]
) -> dict[str, JudgedValue]:
    """The `response_values`, and the values of those of a level's `checks` that judge others.

    An existing building's structure is also judged without its dampers.
    """
    values = response_values(design, shaking)
    limits = structure_limits(design, shaking.level)
    places = WorstPlaces(shaken_building(design, shaking.direction))
    for name in limits if design.survey else ():
        values[name] = _value(design, shaking, places, measure_of(name, design, shaking.level))
    for check in checks:
        is_measured = check.readings and (check.name in limits or check.name == HINGE_LEVEL)
        if is_measured and check.direction == shaking.direction:
            values.setdefault(check.name, JudgedValue(check.title, check.kind, check.readings))
    return values
