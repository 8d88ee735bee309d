"""The verdict, as a pure function of the results and the project's rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note
from verification.design.design import Design
from verification.findings import Finding, merged
from verification.step5.cases import Results
from verification.step5.order.braces import size_braces
from verification.step5.order.schedule import ScheduleLine, damper_schedule
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.check import Check
from verification.step5.verdict.checks import catalogue_checks, failed_level_checks, level_checks
from verification.step5.verdict.code_rules import RuleResult, broken_rule_checks, judge_rules
from verification.step5.verdict.damper_loss import loss_checks, loss_notes
from verification.step5.verdict.damper_supports import support_checks
from verification.step5.verdict.device_limits import device_advice, device_checks
from verification.step5.verdict.diagnosis import diagnosis
from verification.step5.verdict.existing_rules import brittle_notes
from verification.step5.verdict.order_findings import (
    brace_notes,
    capacity_notes,
    lost_moment_notes,
    rating_notes,
)
from verification.step5.verdict.strength_findings import strength_note
from verification.step5.verdict.uplift import uplift_notes
from verification.step5.verdict.warnings import history_findings, study_findings


class Verdict(NamedTuple):
    """What the results show.

    Attributes:
        checks: The checks, by the name of each hazard level. The design level's checks alone give
            the verdict: they include one check for each other level that fails, and the checks of
            the code and the catalogue.
        notes: The warnings and remarks, by the name of each hazard level.
        rules: The rules of the project's code.
    """

    checks: Mapping[str, tuple[Check, ...]]
    notes: Mapping[str, tuple[Note, ...]]
    rules: tuple[RuleResult, ...]


def _own_checks(
    design: Design,
    results: Results,
    studies: Mapping[Direction, DirectionResult],
    schedule: Sequence[ScheduleLine],
) -> dict[str, list[Check]]:
    """The checks that concern one level alone, by level."""
    checks = {}
    for level in results.levels:
        crossed = {d: study.cross_check for d, study in studies.items() if level.is_design}
        checks[level.name] = level_checks(design, results, level, crossed)
        checks[level.name] += device_checks(design, results, level, schedule)
        checks[level.name] += loss_checks(design, results, level)
    return checks


def _checks(
    own: Mapping[str, Sequence[Check]], of_project: Iterable[Check]
) -> dict[str, tuple[Check, ...]]:
    """All checks, by level.

    The design level, which is the first, also gets the checks that give the whole verdict.
    """

    def in_order(*checks: Check) -> tuple[Check, ...]:
        return tuple(sorted(checks, key=lambda check: check.numerical))

    main, *others = own
    by_level = {name: in_order(*own[name]) for name in others}
    return {main: in_order(*own[main], *failed_level_checks(by_level), *of_project), **by_level}


def _findings(
    design: Design,
    results: Results,
    studies: Mapping[Direction, DirectionResult],
    checks: Mapping[str, Sequence[Check]],
) -> dict[str, list[tuple[Direction, Finding]]]:
    """The findings, by level.

    A cause of failure is reported once, at the first level that it explains.
    """
    by_level: dict[str, list[tuple[Direction, Finding]]] = {}
    told: set[tuple[Direction, Finding]] = set()
    for level in results.levels:
        findings = by_level[level.name] = []
        for direction, shaking in results.at(level).items():
            causes = diagnosis(design, shaking, studies[direction], checks[level.name])
            own = [cause for cause in causes if (direction, cause) not in told]
            told.update((direction, cause) for cause in causes)
            own += history_findings(design, shaking)
            own += study_findings(design, studies[direction]) if level.is_design else ()
            findings += [(direction, finding) for finding in own]
    return by_level


def _ledger(design: Design, findings: Sequence[tuple[Direction, Finding]]) -> list[Note]:
    """The design's own notes, without any on undamped storeys that the diagnosis repeats."""
    diagnosed = {direction for direction, finding in findings if finding.topic == "diagnosis"}
    is_repeated = all(d in diagnosed for d in design.directions if design.undamped_storeys(d))
    notes = [note for note in design.notes if not (is_repeated and note.topic == "undamped")]
    return [*notes, strength_note(design)]


def judge(
    design: Design, results: Results, studies: Mapping[Direction, DirectionResult]
) -> Verdict:
    """Judge every hazard level. `studies` are those of the design level, by direction."""
    schedule = damper_schedule(design, results.responses)
    own_checks = _own_checks(design, results, studies, schedule)
    rules = tuple(judge_rules(design, results, own_checks))
    of_project = [*broken_rule_checks(rules, next(iter(studies))), *catalogue_checks(schedule)]
    of_project += support_checks(design, schedule)
    checks = _checks(own_checks, of_project)
    findings = _findings(design, results, studies, checks)
    notes = {}
    for level in results.levels:
        own = _ledger(design, findings[level.name]) if level.is_design else []
        own += (note for records in results.records[level.name].values() for note in records.notes)
        own += merged(findings[level.name], level.label)
        own += device_advice(design, level, checks[level.name])
        own += loss_notes(design, results, level, schedule, checks[level.name])
        own += rating_notes(design) if level.is_design else ()
        own += capacity_notes(schedule) if level.is_design else ()
        own += brittle_notes(design, results, level)
        own += uplift_notes(design, results, level)
        own += lost_moment_notes(design, results) if level.is_design else ()
        own += (
            brace_notes(design, size_braces(design, schedule), studies) if level.is_design else ()
        )
        notes[level.name] = tuple(dict.fromkeys(own))
    return Verdict(checks, notes, rules)
