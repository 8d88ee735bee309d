"""The outcome of a verification at one hazard level."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.presentation import Presentable
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Results, Shaking
from verification.step5.existing.element_results import ElementResult, element_results
from verification.step5.order.added_forces import AddedForces, added_forces
from verification.step5.order.schedule import damper_schedule
from verification.step5.verdict.before_and_after import Standing, standings
from verification.step5.verdict.check import Check
from verification.step5.verdict.judged_values import JudgedValue, judged_values


@dataclass(frozen=True)
class LevelDirection(Shaking):
    """The results at one hazard level, under shaking along one direction."""

    @property
    def damped(self) -> dict[str, ModelResponse]:
        """The response of D-NL, by variant."""
        return self.by_variant(NONLINEAR)

    @property
    def bare(self) -> dict[str, ModelResponse]:
        """The response of UND, by variant."""
        return self.by_variant(BARE)


@dataclass(frozen=True)
class LevelResult(Presentable):
    """The results at one hazard level, in SI units.

    Attributes:
        level: The hazard level, with its name, spectrum and targets.
        directions: The responses, by the direction of shaking.
        checks: The checks of the level's targets, and then the checks of its analysis.
        notes: The level's own warnings and remarks.
        design: The project with its sized dampers.
    """

    level: Level
    directions: Mapping[Direction, LevelDirection]
    checks: tuple[Check, ...]
    notes: tuple[Note, ...]
    design: Design = field(repr=False)

    @classmethod
    def of(
        cls,
        design: Design,
        results: Results,
        level: Level,
        checks: Iterable[Check],
        notes: Iterable[Note],
    ) -> LevelResult:
        """One level's part of the results, with the checks and notes that the verdict gave it."""
        directions = {d: LevelDirection(results, level, d) for d in results.records[level.name]}
        return cls(level, directions, tuple(checks), tuple(notes), design)

    @property
    def passed(self) -> bool:
        """Whether every check at this level is met."""
        return all(check.ok for check in self.checks)

    @property
    def warnings(self) -> list[str]:
        """What an engineer must see of this level, the gravest first."""
        return warnings_in(self.notes)

    @property
    def damped(self) -> list[ModelResponse]:
        """The responses of D-NL, in every direction and variant."""
        return [
            response for shaking in self.directions.values() for response in shaking.damped.values()
        ]

    @property
    def _results(self) -> Results:
        return next(iter(self.directions.values())).results

    @cached_property
    def elements(self) -> list[ElementResult]:
        """Each member and joint of an existing building in each mechanism, the worst first."""
        return element_results(self.design, self._results, self.level)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        """How "UND" and "D-NL" meet the checks of an existing building. Empty under other codes."""
        return standings(self.design, self._results, self.level) if self.design.survey else {}

    @cached_property
    def judged(self) -> dict[Direction, dict[str, JudgedValue]]:
        """By axis and by name: each value that a check judges or could judge, case by case."""
        return {
            direction: judged_values(self.design, shaking, self.checks)
            for direction, shaking in self.directions.items()
        }

    @cached_property
    def added_forces(self) -> AddedForces:
        """The forces on connections, columns and foundations, at this level alone."""
        responses = self._results.responses
        own = {
            case: response for case, response in responses.items() if case.level == self.level.name
        }
        return added_forces(self.design, damper_schedule(self.design, responses), own)
