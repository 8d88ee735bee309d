"""What a code's rules are judged on, and the outcome of judging one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fivestep_core.codes.rules import Code
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.records import RecordSet
from verification.step5.cases import Results
from verification.step5.verdict.check import Check


class Judgement(NamedTuple):
    """A rule and what was found, in words. `met` is None where the analysis cannot tell."""

    rule: str
    found: str
    met: bool | None


class Evidence(NamedTuple):
    """What the rules are judged on.

    Attributes:
        design: The design, with its project.
        code: The project's code.
        results: The results of every case.
        checks: The checks, by the name of each hazard level.
    """

    design: Design
    code: Code
    results: Results
    checks: Mapping[str, Sequence[Check]]

    @property
    def records(self) -> dict[str, list[RecordSet]]:
        """The record sets of every direction, by the title of the level."""
        results = self.results
        return {level.title: [*results.records[level.name].values()] for level in results.levels}

    @property
    def record_sets(self) -> list[RecordSet]:
        """The record sets of every level and direction."""
        return [record_set for sets in self.records.values() for record_set in sets]

    def checks_of(self, levels: Sequence[Level], *names: str) -> list[Check]:
        """The checks with these names, at these hazard levels."""
        return [own for level in levels for own in self.checks[level.name] if own.name in names]


def outcome(rule: str, checks: Sequence[Check], gap: str) -> Judgement:
    """The judgement of a rule.

    A failed check breaks the rule. If none fails, a `gap` leaves the rule not checked.
    """
    found = [gap] if gap else []
    if checks:
        usage = max(check.value / check.limit for check in checks)
        found.append(f"{'the others reach' if gap else 'up to'} {usage:.3f} times the limit")
    is_met = all(check.ok for check in checks)
    return Judgement(rule, "; ".join(found), None if is_met and gap else is_met)
