"""Each limit of the structure at a hazard level, judged without the dampers and with them."""

from __future__ import annotations

import math
from typing import NamedTuple

from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Results
from verification.step5.existing.element_results import responses_at
from verification.step5.verdict.measures import WorstPlaces, measure_of
from verification.step5.verdict.structure_limits import structure_limits


class Standing(NamedTuple):
    """How one model stands at one hazard level, in its worst direction and variant.

    Attributes:
        usages: Each check's value divided by its limit, by the check's name; NaN if every record
            collapses.
        collapses: The names of the records under which it collapses.
    """

    usages: dict[str, float]
    collapses: tuple[str, ...]

    @property
    def failures(self) -> list[str]:
        """The names of the checks that it fails, the worst first."""
        over = sorted((n for n in self.usages if self.usages[n] > 1), key=lambda n: -self.usages[n])
        return ["collapse"] * bool(self.collapses) + over

    def to_dict(self) -> dict[str, object]:
        """The entry in results.json."""
        return {"passed": not self.failures, **self.usages, "collapsed": list(self.collapses)}


def standings(design: Design, results: Results, level: Level) -> dict[str, Standing]:
    """The standings of UND and D-NL, by the checks that the verdict makes of D-NL's structure."""
    limits = structure_limits(design, level)
    measures = {name: measure_of(name, design, level) for name in limits}
    directions = [WorstPlaces(shaken_building(design, d)) for d in design.directions]
    by_model = {}
    for model in (BARE, NONLINEAR):
        responses = responses_at(results, level, model)
        standing = [response for response in responses if response.histories]
        usages = {}
        for name, measure in measures.items():
            each = (places.measured(measure, own, ()) for places in directions for own in standing)
            usages[name] = max((w.value for w in each if w), default=math.nan) / limits[name]
        fallen = dict.fromkeys(record for response in responses for record in response.collapses)
        by_model[model] = Standing(usages, tuple(fallen))
    return by_model
