"""The outcome of a verification."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from verification.analysis.responses.model_response import ModelResponse
from verification.commercial.comparison import Comparison
from verification.design.design import Design, building_entries
from verification.project.levels import missing_device_level
from verification.step5.json_entries import (
    FORMAT,
    damper_entries,
    direction_entry,
    level_entry,
    versions,
    with_nulls,
)
from verification.step5.order.added_forces import AddedForces
from verification.step5.order.braces import Brace, size_braces
from verification.step5.order.schedule import ScheduleLine, damper_schedule
from verification.step5.result import Check, DirectionResult, LevelResult
from verification.step5.verdict.code_rules import RuleResult


@dataclass(frozen=True)
class Verification(Presentable):
    """All results of Step 5, in SI units.

    Attributes:
        design: The project with its modes and sized dampers.
        engine: "auto", "condensed" or "opensees".
        directions: The histories and assessments of each direction verified.
        checks: Each target, and then each check of the analysis, in each direction.
        notes: The whole ledger, warnings included.
        comparison: With another program's results, if the project names any.
        levels: The other hazard levels, by name, each with its own checks.
        rules: Those of the project's code, each met, not met or not checked.
    """

    design: Design
    engine: str
    directions: Mapping[Direction, DirectionResult]
    checks: tuple[Check, ...]
    notes: tuple[Note, ...]
    comparison: Comparison | None = None
    levels: Mapping[str, LevelResult] = field(default_factory=dict)
    rules: tuple[RuleResult, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every check is met."""
        return all(check.ok for check in self.checks)

    @property
    def checks_by_level(self) -> list[tuple[str, Check]]:
        """Every check of every level, each with that level's name; empty for the design level."""
        own = [("", check) for check in self.checks if check.name != "level"]
        return own + [(name, check) for name, one in self.levels.items() for check in one.checks]

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see before trusting the verdict, the gravest first."""
        return warnings_in(self.notes)

    @property
    def diagnosis(self) -> list[str]:
        """Those warnings that say why the design fails or lacks damping, and what to try."""
        return warnings_in(note for note in self.notes if note.topic == "diagnosis")

    @property
    def strength(self) -> str:
        """How far the frame's strength was checked, in a sentence or two."""
        return " ".join(note.text for note in self.notes if note.topic == "strength")

    @property
    def damped(self) -> list[ModelResponse]:
        """The responses of D-NL at the design level, in every direction and variant."""
        return [v.damped for one in self.directions.values() for v in one.variants.values()]

    @property
    def device_level(self) -> LevelResult | None:
        """The level that the dampers are rated at, unless that is the design level."""
        return next((one for one in self.levels.values() if one.level.rates_devices), None)

    @cached_property
    def schedule(self) -> list[ScheduleLine]:
        """The types of damper to order, each with its demands and ratings."""
        level = self.device_level
        return damper_schedule(self.design, self.damped, level.damped if level else [])

    @property
    def provisional(self) -> str:
        """Why the schedule must not be ordered from yet; nothing if it may."""
        if (missing := missing_device_level(self.design)) is not None:
            return f"the project has no {missing} level to rate the devices at"
        return "" if self.passed else "a check fails"

    @cached_property
    def braces(self) -> list[Brace]:
        """The steel tube of each damper that stands for a whole diagonal."""
        return size_braces(self.design, self.schedule)

    @cached_property
    def added_forces(self) -> AddedForces:
        """On connections, columns and foundations, over all levels, bounds and eccentricities."""
        cases = {
            f"design level, along {direction}, {name}": variant.damped
            for direction, result in self.directions.items()
            for name, variant in result.variants.items()
        }
        for level, one in self.levels.items():
            for direction, found in one.directions.items():
                for name, response in found.damped.items():
                    cases[f"{level} level, along {direction}, {name}"] = response
        return AddedForces.of(self.design, self.schedule, cases)

    def _code_entry(self) -> dict[str, Any] | None:
        if (code := self.design.project.rules) is None:
            return None
        return {"name": code.name, "title": code.title, "rules": [r.to_dict() for r in self.rules]}

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json. Keys may be added, but are never changed or removed."""
        design = self.design
        document = {
            "format": FORMAT,
            "title": design.project.title,
            "passed": self.passed,
            "checks": [check.to_dict() for check in self.checks],
            "warnings": self.warnings,
            "diagnosis": self.diagnosis,
            "strength": self.strength,
            "engine": self.engine,
            **design.modes.to_dict(),
            "storey_levels": design.structure.storeys.levels.tolist(),
            "storey_names": list(design.structure.storey_names),
            **building_entries(design.structure),
            "dampers": damper_entries(design),
            "schedule": [line.to_dict() for line in self.schedule],
            "schedule_level": None if self.device_level is None else self.device_level.level.name,
            "provisional": self.provisional or None,
            "braces": [brace.to_dict() for brace in self.braces],
            "added_forces": self.added_forces.to_dict(),
            "code": self._code_entry(),
            "levels": {name: level_entry(design, one) for name, one in self.levels.items()},
            "directions": {d: direction_entry(design, one) for d, one in self.directions.items()},
            "comparison": None if self.comparison is None else self.comparison.to_dict(),
            "ledger": [note.to_dict() for note in self.notes],
            "versions": versions(),
        }
        return document if design.yielding is None else dict(with_nulls(document))
