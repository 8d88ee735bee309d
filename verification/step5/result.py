"""The results of one direction, and the checks made on them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse, Peaks, enveloped
from verification.analysis.stepping import StepCheck
from verification.design.design import DirectionDesign
from verification.project.levels import Level
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.assessment import Assessment
from verification.step5.assessment.predictions import Prediction
from verification.step5.running.cross_check import CrossCheck
from verification.step5.running.variants import NOMINAL, Variant


@dataclass(frozen=True)
class DirectionResult:
    """The histories of one direction, and all that follows from them."""

    design: DirectionDesign
    records: RecordSet
    predictions: Mapping[str, Prediction]
    models: Mapping[str, ModelResponse]
    step_checks: Mapping[str, StepCheck]  # by model
    governing: Excitation  # the record that drifts D-NL most
    shown: Mapping[str, History]  # by model: traced histories under that record
    shown_dampers: tuple[int, ...]
    variants: Mapping[str, Variant]  # the nominal design, and any bounds and eccentricities
    mce: Mapping[str, ModelResponse]  # their D-NL at an MCE level that is not judged on its own
    assessment: Assessment
    cross_check: CrossCheck | None = None
    practical_braces: Peaks | None = None  # of the nominal D-NL, if some k is more than they give

    @property
    def bare(self) -> ModelResponse:
        """The response of UND."""
        return self.models[BARE]

    @property
    def nonlinear(self) -> ModelResponse:
        """The response of D-NL."""
        return self.models[NONLINEAR]

    @property
    def has_yielded(self) -> bool:
        """Whether the frame yields, with or without its dampers."""
        return self.bare.has_yielded or any(v.damped.has_yielded for v in self.variants.values())

    def responses_of(self, model: str) -> list[ModelResponse]:
        """A model's response under every bound and eccentricity. D-L has only the nominal one."""
        if model == LINEAR:
            return [self.models[LINEAR]]
        return [one.bare if model == BARE else one.damped for one in self.variants.values()]

    def envelope(self, model: str = NONLINEAR, statistic: str | None = None) -> Peaks:
        """The largest over those responses of each peak's "mean" or "worst"; by default, judged."""
        statistic = statistic or self.records.statistic
        peaks = [one.mean if statistic == "mean" else one.worst for one in self.responses_of(model)]
        return Peaks.combined(peaks, "worst")

    @property
    def reactions(self) -> Floats:
        """Of D-NL on each grounded freedom, in N or N m, enveloped over the variants."""
        return enveloped(self.responses_of(NONLINEAR), lambda history: history.peaks["reaction"])


@dataclass(frozen=True)
class Check:
    """A value against its limit.

    Attributes:
        name: A key of the targets, or "collapse", "towers", "time_step", "cross_check",
            "period_check", "catalogue_force" or "catalogue_stroke". "level" stands for those that
            fail at another hazard level, and "code_" leads the name of a rule that is broken.
        direction: The axis that is judged.
        title: For a person.
        value: In SI units; NaN if the frame collapsed under every record.
        limit: The most that passes.
        kind: The quantity, for the choice of unit.
        numerical: Whether it is a check of the analysis, and not of the design.
        where: The worst place and record, and any bound or eccentricity, in words.
        record: The name of that record.
        storey: That of the worst place, from zero; past the last if it is above the top.
        points: The numbers of the structure's points that the worst place lies between.
    """

    name: str
    direction: Direction
    title: str
    value: float
    limit: float
    kind: str = "ratio"
    numerical: bool = False
    where: str = ""
    record: str | None = None
    storey: int | None = None
    points: tuple[int, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether the value is within the limit."""
        return self.value <= self.limit

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        keys = ("name", "direction", "title", "value", "limit", "ok", "where", "record")
        return {key: getattr(self, key) for key in keys}


@dataclass(frozen=True)
class LevelDirection:
    """The histories of one direction at another hazard level.

    Attributes:
        records: That level's.
        damped: The response of D-NL, by variant.
        bare: Likewise, of UND. It is not run at a level that serves only to rate the devices.
        step_checks: By model, if the level has a time step of its own.
    """

    records: RecordSet
    damped: Mapping[str, ModelResponse]
    bare: Mapping[str, ModelResponse]
    step_checks: Mapping[str, StepCheck]

    @property
    def variants(self) -> dict[str, Variant]:
        """Both responses by variant; none if UND was not run."""
        return {name: Variant(bare, self.damped[name]) for name, bare in self.bare.items()}

    @property
    def models(self) -> dict[str, ModelResponse]:
        """The nominal response of each model that was run."""
        both = {BARE: self.bare, NONLINEAR: self.damped}
        return {name: responses[NOMINAL] for name, responses in both.items() if responses}

    def envelope(self, model: str = NONLINEAR) -> Peaks:
        """The largest over the variants of each judged peak."""
        responses = self.bare if model == BARE else self.damped
        return Peaks.combined([one.judged for one in responses.values()], "worst")


@dataclass(frozen=True)
class LevelResult:
    """One hazard level beside the design one: its histories by direction, and its checks."""

    level: Level
    directions: Mapping[Direction, LevelDirection]
    checks: tuple[Check, ...]

    @property
    def damped(self) -> list[ModelResponse]:
        """Every response of D-NL."""
        return [one for direction in self.directions.values() for one in direction.damped.values()]
