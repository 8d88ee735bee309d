"""The cases of Step 5, and their results in one mapping."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from verification.analysis.history import Collapse
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.analysis.responses.peaks import Peaks
from verification.analysis.stepping import StepCheck
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.model_names import BARE, MODELS, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.variations import NOMINAL, Pose, Variations


class Case(NamedTuple):
    """One model under the records of one hazard level, along one direction.

    Attributes:
        level: The name of that level.
        direction: The direction of each record's first component.
        model: "UND", "D-L" or "D-NL".
        variant: The name of a bound on the dampers and a `Pose`, or "nominal".
    """

    level: str
    direction: Direction
    model: str = NONLINEAR
    variant: str = NOMINAL


def reference_cases(design: Design, variations: Variations, case: Case) -> list[Case]:
    """The cases of UND that a reduction in this case is measured against, its own first.

    The worst of them counts. Under a code they are all those with the mass in the same place, since
    the drawing and the listing of the records decide which of them is which.
    """
    _, pose, unbounded = variations[case.variant]

    def is_alike(direction: Direction, other: Pose) -> bool:
        if design.project.code is None or not design.has_paired_records:
            return other.eccentricity == pose.eccentricity
        place = pose.eccentricity, pose.mass_axis(case.direction)
        return (other.eccentricity, other.mass_axis(direction)) == place

    alike = (
        Case(case.level, direction, BARE, other.unbounded)
        for direction in design.directions
        for other in variations.values()
        if is_alike(direction, other.pose)
    )
    return list(dict.fromkeys([case._replace(model=BARE, variant=unbounded), *alike]))


def bounded(dampers: Sequence[Damper], factor: float) -> tuple[Damper, ...]:
    """The dampers at a property bound."""
    return tuple(damper.with_law(damper.law.scaled(factor)) for damper in dampers)


def damped_at(responses: Mapping[Case, ModelResponse], level: str) -> list[ModelResponse]:
    """The responses of D-NL at the level with this name, in every direction and variant."""
    return [
        response
        for case, response in responses.items()
        if (case.level, case.model) == (level, NONLINEAR)
    ]


@dataclass(frozen=True, repr=False)
class Results:
    """What the histories of Step 5 gave.

    Attributes:
        levels: The hazard levels, the design level first.
        records: The record sets, by the name of the level and by direction.
        responses: The responses of UND and D-NL in every variant that was run in full, and of the
            nominal D-L.
        step_checks: The time-step checks of the nominal cases.
        losses: On request, for each nominal case of D-NL and by the number of a damper: the
            response without that damper. A damper that carries no force has none.
    """

    levels: tuple[Level, ...]
    records: Mapping[str, Mapping[Direction, RecordSet]]
    responses: Mapping[Case, ModelResponse]
    step_checks: Mapping[Case, StepCheck]
    losses: Mapping[Case, Mapping[int, ModelResponse]] = field(default_factory=dict)

    def at(self, level: Level) -> dict[Direction, Shaking]:
        """The results at one hazard level, by the direction of shaking."""
        return {
            direction: Shaking(self, level, direction) for direction in self.records[level.name]
        }


@dataclass(frozen=True)
class Variant:
    """The responses of UND and D-NL at one bound and one place of the mass."""

    bare: ModelResponse
    damped: ModelResponse


@dataclass(frozen=True)
class Shaking:
    """A view of the results at one hazard level, under shaking along one direction."""

    results: Results
    level: Level
    direction: Direction

    def case(self, model: str = NONLINEAR, variant: str = NOMINAL) -> Case:
        """The case of a model and a variant, at this level and along this direction."""
        return Case(self.level.name, self.direction, model, variant)

    def by_variant(self, model: str = NONLINEAR) -> dict[str, ModelResponse]:
        """A model's response under each bound and eccentricity. D-L has only the nominal one."""
        return {
            case.variant: response
            for case, response in self.results.responses.items()
            if case == self.case(model, case.variant)
        }

    def responses_of(self, model: str) -> list[ModelResponse]:
        """The responses of `by_variant`, the nominal one first."""
        return list(self.by_variant(model).values())

    def collapses(self, model: str) -> dict[str, tuple[str, Collapse]]:
        """For each record under which a model collapses: the first variant that does, and how."""
        found: dict[str, tuple[str, Collapse]] = {}
        for variant, response in self.by_variant(model).items():
            for record, history in response.collapses.items():
                if history.collapse is not None:
                    found.setdefault(record, (variant, history.collapse))
        return found

    @property
    def records(self) -> RecordSet:
        """The records, as they are applied."""
        return self.results.records[self.level.name][self.direction]

    @property
    def models(self) -> dict[str, ModelResponse]:
        """The nominal response of UND, D-L and D-NL."""
        return {model: self.results.responses[self.case(model)] for model in MODELS}

    @property
    def nonlinear(self) -> ModelResponse:
        """The nominal response of D-NL."""
        return self.results.responses[self.case()]

    @property
    def variants(self) -> dict[str, Variant]:
        """The responses of UND and D-NL under each bound and eccentricity."""
        bare = self.by_variant(BARE)
        return {name: Variant(bare[name], damped) for name, damped in self.by_variant().items()}

    @property
    def step_checks(self) -> dict[str, StepCheck]:
        """How far halving the time step changes each model's peaks."""
        return {model: self.results.step_checks[self.case(model)] for model in MODELS}

    @property
    def governing_record(self) -> str:
        """The name of the record that causes the largest drift in the nominal D-NL."""
        return self.records.names[self.nonlinear.governing]

    @property
    def has_yielded(self) -> bool:
        """Whether the frame yields, with or without its dampers."""
        responses = (self.models[BARE], *self.responses_of(NONLINEAR))
        return any(response.has_yielded for response in responses)

    def envelope(self, model: str = NONLINEAR, statistic: str | None = None) -> Peaks:
        """The largest over the variants of each peak's "mean" or "worst"; by default, judged."""
        peaks = [getattr(response, statistic or "judged") for response in self.responses_of(model)]
        return Peaks.combined(peaks, "worst")

    @property
    def reactions(self) -> Floats:
        """The reactions of D-NL on each grounded freedom, in N or N m, in the worst variant."""
        return enveloped(self.responses_of(NONLINEAR), lambda history: history.peaks["reaction"])
