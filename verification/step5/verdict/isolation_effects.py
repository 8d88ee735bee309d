"""What the histories show of the isolators, and what the dampers cost the floors above them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Structure
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.analysis.responses.response import Place
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Shaking
from verification.step5.verdict.measures import Measure, WorstPlaces
from verification.step5.verdict.readings import governing, read_cases
from verification.table import Column, Table

_OF_ISOLATORS = ("displacement", "residual", "uplift", "tension", "compression", "shear")
_OF_THE_FLOORS = ("drift_ratio", "largest_acceleration")


@dataclass(frozen=True)
class IsolatorResult:
    """One isolator under D-NL: the level's statistic of its peaks, in the worst variant.

    Attributes:
        isolator: The isolator's label.
        type: "rubber", "lead-rubber", "flat" or "pendulum".
        weight: Its compression under gravity, in N.
        effective_stiffness: The stiffness that the periods and the sizing use, in N/m.
        displacement: The resultant displacement in plan, in m.
        residual: Where it would rest with no shear at the end of a history, in m.
        uplift: How far a slider lifts off, in m.
        tension: The tension in a rubber bearing, with gravity, in N.
        compression: The compression, with gravity, in N.
        shear: The resultant shear, in N.
        worst_displacement: The largest displacement under any one record, in m.
    """

    isolator: str
    type: str
    weight: float
    effective_stiffness: float
    displacement: float
    residual: float
    uplift: float
    tension: float
    compression: float
    shear: float
    worst_displacement: float


ISOLATOR_RESULTS = Table(
    Column("isolator", "Isolator"),
    Column("type", "Type"),
    Column("weight", "Weight", "force"),
    Column("effective_stiffness", "k_eff", "stiffness"),
    Column("displacement", "Displacement", "displacement"),
    Column("worst_displacement", "In the worst record", "displacement"),
    Column("residual", "Residual", "displacement"),
    Column("uplift", "Lift-off", "displacement"),
    Column("tension", "Tension", "force", drops_round_off=True),
    Column("compression", "Compression", "force"),
    Column("shear", "Shear", "force"),
)


def isolator_peaks(responses: Sequence[ModelResponse], name: str, worst: bool = False) -> Floats:
    """Each isolator's peak, such as its "uplift": the judged statistic, or the worst record's."""
    if worst:
        responses = [replace(response, statistic="worst") for response in responses]
    return enveloped(responses, RESPONSES[f"isolator_{name}"].peaks_in)


def isolator_results(design: Design, shaking: Shaking) -> list[IsolatorResult]:
    """A row for each isolator; none if the frame has none."""
    if (isolators := design.isolators) is None:
        return []
    damped = shaking.responses_of(NONLINEAR)
    peaks = [isolator_peaks(damped, name) for name in _OF_ISOLATORS]
    peaks.append(isolator_peaks(damped, "displacement", worst=True))
    rows = np.column_stack([-isolators.axial_forces, isolators.stiffness[:, 1], *peaks]).tolist()
    return [
        IsolatorResult(label, law.title, *row)
        for label, law, row in zip(isolators.labels, isolators.laws, rows, strict=True)
    ]


class Effect(NamedTuple):
    """One response without and with the dampers, in SI units: the largest anywhere."""

    name: str
    title: str
    kind: str
    bare: float
    damped: float

    @property
    def change(self) -> float | None:
        """What the dampers add, as a share of the bare value; None if that is zero or unknown."""
        return self.damped / self.bare - 1 if self.bare > 0 and self.damped >= 0 else None


def _is_above_the_isolators(structure: Structure, place: Place) -> bool:
    frame = structure.frame
    heads = (frame.node[frame.foot_and_head(isolator)[1]] for isolator in frame.isolators)
    return bool(
        structure.points[list(place.points), 2].min() >= min(n.z for n in heads) - TOLERANCE
    )


def effect_measures(design: Design, direction: Direction) -> dict[str, tuple[WorstPlaces, Measure]]:
    """What is compared without and with the dampers, and where. Empty without isolators."""
    if design.isolators is None:
        return {}
    building = shaken_building(design, direction)
    places, can_lift = WorstPlaces(building), design.isolators.can_lift
    names = ["displacement", "residual", *["uplift"] * bool(can_lift.any())]
    names += ["tension"] * (not can_lift.all())
    names = [*(f"isolator_{name}" for name in names), *_OF_THE_FLOORS, "base_shear"]
    measures = {name: (places, Measure(RESPONSES[name])) for name in names}
    above = WorstPlaces(building, partial(_is_above_the_isolators, design.structure))
    for name in _OF_THE_FLOORS if design.structure.isolation is not None else ():
        if above.count(RESPONSES[name]) == places.count(RESPONSES[name]):
            continue  # nothing is below the isolators, so the value needs no second name
        title = f"{RESPONSES[name].title} above the isolators"
        own = replace(RESPONSES[name], name=f"{name}_above_isolators", title=title)
        measures[name] = above, Measure(replace(own, recorded_as=name, reduction_target=""))
    return measures


def damper_effects(
    design: Design, shaking: Shaking, with_other_shaking: bool = True
) -> list[Effect]:
    """The dampers' effects on the isolators and on the floors above, each in its worst variant.

    As in a check, shaking along the other direction counts too, if `with_other_shaking`.
    """

    def worst(places: WorstPlaces, measure: Measure, model: str) -> float:
        return governing(
            reading
            for reading in read_cases(design, shaking, places, measure, model)
            if with_other_shaking or reading.case.direction == shaking.direction
        ).value

    return [
        Effect(name, own.title, own.kind, worst(places, own, BARE), worst(places, own, NONLINEAR))
        for name, (places, own) in effect_measures(design, shaking.direction).items()
    ]


def isolation_entry(design: Design, shaking: Shaking) -> dict[str, Any] | None:
    """The `isolation` entry of a direction's JSON; None if the frame has no isolators."""
    if design.isolators is None:
        return None
    effects = {
        effect.name: {BARE: effect.bare, NONLINEAR: effect.damped, "change": effect.change}
        for effect in damper_effects(design, shaking, with_other_shaking=False)
    }
    return {
        **effects,
        "isolators": list(map(ISOLATOR_RESULTS.entry, isolator_results(design, shaking))),
    }
