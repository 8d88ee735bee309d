"""The outcome of a verification."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.time_histories import data_frames_of
from verification.comparison.result import Comparison
from verification.design.building_entries import building_entries
from verification.design.damper_table import damper_entries
from verification.design.design import Design
from verification.design.not_checked import not_checked
from verification.project.model_names import NONLINEAR
from verification.project.under_code import risk_category
from verification.step5.basis import basis_entry
from verification.step5.cases import Results, damped_at
from verification.step5.existing.element_results import (
    ELEMENT_RESULTS,
    ElementResult,
    to_strengthen,
)
from verification.step5.existing.mechanisms import mechanisms_of
from verification.step5.existing.safety_index import SafetyIndex
from verification.step5.json_entries import (
    FORMAT,
    direction_entry,
    level_entry,
    level_folders,
    versions,
    with_nulls,
)
from verification.step5.level_result import LevelResult
from verification.step5.order.added_forces import AddedForces, added_forces
from verification.step5.order.braces import Brace, size_braces
from verification.step5.order.prices import OrderPrice, order_price
from verification.step5.order.ratings import is_covered
from verification.step5.order.schedule import ScheduleLine, damper_schedule
from verification.step5.outcomes import outcome_entries
from verification.step5.running.design_level import DirectionResult
from verification.step5.running.one_history import history_source, named_case, named_record
from verification.step5.variations import NOMINAL
from verification.step5.verdict.check import Check
from verification.step5.verdict.code_rules import RuleResult
from verification.step5.verdict.damper_loss import LossEffect, loss_effects
from verification.step5.verdict.device_limits import DEVICE_LIMITS, StatedLimitCheck

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Verification(Presentable):
    """All results of Step 5, in SI units.

    Attributes:
        design: The project with its modes and sized dampers.
        engine: "auto", "condensed" or "opensees".
        directions: The histories and assessments of each direction, at the design level.
        checks: Each target, and then each check of the analysis, in each direction.
        notes: The whole ledger, warnings included.
        comparison: The comparison with another program's results, if the project names any.
        levels: The other hazard levels, by name, each with its own checks and warnings.
        rules: The rules of the project's code, each met, not met or not checked.
        safety_index: NTC's zeta_E without and with the dampers, under the code "ntc-existing".
    """

    design: Design
    engine: str
    directions: Mapping[Direction, DirectionResult]
    checks: tuple[Check, ...]
    notes: tuple[Note, ...]
    comparison: Comparison | None = None
    levels: Mapping[str, LevelResult] = field(default_factory=dict)
    rules: tuple[RuleResult, ...] = ()
    safety_index: SafetyIndex | None = None

    @property
    def passed(self) -> bool:
        """Whether every check is met."""
        return all(check.ok for check in self.checks)

    @property
    def results(self) -> Results:
        """The records, responses and step checks of every case."""
        return next(iter(self.directions.values())).results

    @cached_property
    def all_levels(self) -> list[LevelResult]:
        """The design level, with all that belongs to no other level, and then the others."""
        others = list(self.levels.values())
        of_others = {note for level in others for note in level.notes}
        checks = (check for check in self.checks if check.name != "level")
        notes = (note for note in self.notes if note not in of_others)
        main = LevelResult.of(self.design, self.results, self.design.design_level, checks, notes)
        return [main, *others]

    @property
    def checks_by_level(self) -> list[tuple[str, Check]]:
        """Every check of the verdict, with its level's name; empty for an unnamed design level."""
        return [(each.level.label, check) for each in self.all_levels for check in each.checks]

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see before trusting the verdict, the gravest first."""
        return warnings_in(self.notes)

    @property
    def diagnosis(self) -> list[str]:
        """The warnings that say why the design fails or lacks damping, and what to try."""
        return warnings_in(note for note in self.notes if note.topic == "diagnosis")

    @property
    def strength(self) -> str:
        """How far the frame's strength was checked, in a sentence or two."""
        return " ".join(note.text for note in self.notes if note.topic == "strength")

    @property
    def not_checked(self) -> list[str]:
        """The ways in which the structure can fail that the verdict does not cover."""
        return not_checked(self.design)

    @property
    def damped(self) -> list[ModelResponse]:
        """The responses of D-NL at the design level, in every direction and variant."""
        return damped_at(self.results.responses, self.design.design_level.name)

    @property
    def device_level(self) -> LevelResult | None:
        """The level that the dampers are rated at, unless that is the design level."""
        return self.levels.get(self.design.rating_level.name)

    @cached_property
    def schedule(self) -> list[ScheduleLine]:
        """The types of damper to order, each with its demands and ratings."""
        return damper_schedule(self.design, self.results.responses)

    @cached_property
    def price(self) -> OrderPrice | None:
        """What the dampers cost by their catalogue; None if it has a price for none of them."""
        return order_price(self.design, self.schedule)

    @property
    def provisional(self) -> str:
        """Why the schedule must not be ordered from yet; empty if it is final."""
        if (missing := self.design.missing_rating_level) is not None:
            return f"the project has no {missing} level to rate the devices at"
        if not is_covered(self.design, self.design.design_level):
            return f"its ratings come from {self.design.rating_level.name}, below the design level"
        failed = [c for _, c in self.checks_by_level if c.name == DEVICE_LIMITS and not c.ok]
        if any(isinstance(check, StatedLimitCheck) for check in failed):
            return "a damper reaches a stated limit"
        if failed:
            return "a damper exceeds its ratings"
        return "" if self.passed else "a check fails"

    @cached_property
    def braces(self) -> list[Brace]:
        """The steel tube of each damper that stands for a whole diagonal."""
        return size_braces(self.design, self.schedule)

    @cached_property
    def loss_effects(self) -> list[LossEffect]:
        """The worst drift, stroke and force with one damper lost, if the project asks for them."""
        return loss_effects(self.design, self.results, self.schedule)

    @cached_property
    def added_forces(self) -> AddedForces:
        """The forces on connections, columns and foundations.

        They are the envelope over all levels, bounds and eccentricities.
        """
        return added_forces(self.design, self.schedule, self.results.responses)

    @property
    def is_assessed(self) -> bool:
        """Whether any member was checked by a European code for existing buildings."""
        return bool(mechanisms_of(self.design))

    @cached_property
    def strengthening(self) -> list[ElementResult]:
        """The members and joints that fail with the dampers, the worst first.

        Only a European code for existing buildings gives any.
        """
        return to_strengthen(element for level in self.all_levels for element in level.elements)

    def _assessment_entry(self) -> dict[str, Any] | None:
        if (survey := self.design.survey) is None:
            return None
        return {
            "confidence_factor": survey.basis.confidence,
            "levels": {
                result.level.name: {model: own.to_dict() for model, own in result.standings.items()}
                for result in self.all_levels
            },
            "strengthening": list(map(ELEMENT_RESULTS.entry, self.strengthening)),
        }

    def history(
        self,
        record: str | int,
        direction: str | None = None,
        model: str = NONLINEAR,
        level: str | None = None,
        variant: str = NOMINAL,
        *,
        responses: Iterable[str] = (),
        places: Iterable[str] = (),
    ) -> dict[str, DataFrame]:
        """Run one history again, and return the whole course of each response.

        Each DataFrame is indexed by time, in s, and has a column for each place, in SI units. Its
        peaks are those of the report.

        Args:
            record: A record's name, or its position from 0.
            direction: The direction of the record's first component. By default "x", or "y" if only
                that is verified.
            model: "UND", "D-L" or "D-NL".
            level: The name of a hazard level. By default, the design level.
            variant: "nominal", or a bound and an eccentricity, as in "upper bound, mass +5 %".
            responses: The names of the responses that are wanted, such as "member_force". By
                default, all.
            places: The labels of the storeys, nodes, members and dampers that are wanted. By
                default, all.
        """
        case = named_case(self.design, level, direction, model, variant)
        records = self.results.records[case.level][case.direction]
        name = named_record(records, record)
        step = self.results.responses[case._replace(variant=NOMINAL)].history_of(name).step
        source = history_source(self.design, case, records, name, step, self.engine == "opensees")
        return data_frames_of(source.follow(responses, places))

    def _code_entry(self) -> dict[str, Any] | None:
        if (code := self.design.project.rules) is None:
            return None
        project, levels = self.design.project, self.design.levels.values()
        return {
            "name": code.name,
            "title": code.title,
            "rules": [rule.to_dict() for rule in self.rules],
            "risk_category": risk_category(project) if "risk_category" in code.keys else None,
            "objective": code.objective or None,
            "performance": {
                level.name: name for level in levels if (name := level.acceptance.performance)
            },
        }

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json. Keys may be added, but are never changed or removed."""
        design, losses = self.design, [effect._asdict() for effect in self.loss_effects]
        document = {
            "format": FORMAT,
            "title": design.project.title,
            "passed": self.passed,
            "checks": [check.to_dict() for check in self.checks],
            "warnings": self.warnings,
            "diagnosis": self.diagnosis,
            "strength": self.strength,
            "not_checked": self.not_checked,
            "engine": self.engine,
            **design.modes.to_dict(),
            "storey_levels": design.structure.storeys.levels.tolist(),
            "storey_names": list(design.structure.storey_names),
            **building_entries(design.structure),
            "dampers": damper_entries(design),
            "schedule": [line.to_dict() for line in self.schedule],
            "schedule_level": None if self.device_level is None else self.device_level.level.name,
            "provisional": self.provisional or None,
            "price": None if self.price is None else self.price.to_dict(),
            "braces": [brace.to_dict() for brace in self.braces],
            "added_forces": self.added_forces.to_dict(),
            "damper_loss": losses if design.project.analysis.damper_loss else None,
            "code": self._code_entry(),
            "assessment": self._assessment_entry(),
            "safety_index": self.safety_index and self.safety_index.to_dict(),
            "design_level": design.design_level.name,
            "levels": {
                name: level_entry(self.levels[name], folder)
                for name, folder in level_folders(self.levels).items()
            },
            "directions": {
                d: direction_entry(design, result) for d, result in self.directions.items()
            },
            "outcomes": outcome_entries(design, self.results),
            "basis": basis_entry(design),
            "comparison": None if self.comparison is None else self.comparison.to_dict(),
            "ledger": [note.to_dict() for note in self.notes],
            "versions": versions(),
        }
        has_unknowns = design.can_collapse or design.frame.script is not None or design.survey
        return dict(with_nulls(document)) if has_unknowns or design.isolators else document
