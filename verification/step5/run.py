"""Runs Step 5 for a sized design."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fivestep_core.ledger import Note
from fivestep_core.structure.gravity import with_gravity
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Runner
from verification.commercial.comparison import Comparison
from verification.design.design import Design
from verification.design.methods import compare_methods
from verification.findings import merged
from verification.project.model_names import NONLINEAR
from verification.step5.result import Check
from verification.step5.running.cross_check import cross_check
from verification.step5.running.direction_run import DirectionRun
from verification.step5.running.level_runs import run_levels
from verification.step5.running.pushovers import with_pushovers
from verification.step5.running.workload import verification_workload
from verification.step5.verdict.checks import all_checks, catalogue_checks, failed_level_checks
from verification.step5.verdict.code_rules import (
    Evidence,
    RuleResult,
    broken_rule_checks,
    judge_rules,
)
from verification.step5.verdict.diagnosis import diagnosis
from verification.step5.verdict.order_findings import order_notes
from verification.step5.verdict.strength_findings import strength_note
from verification.step5.verdict.warnings import history_findings, level_findings
from verification.step5.verification import Verification


def _comparison(design: Design, runner: Runner) -> Comparison | None:
    project = design.project
    if not project.compare:
        return None
    from verification.commercial.comparing import compare_frame

    frame = with_gravity(project.frame, project.analysis.p_delta)
    return compare_frame(frame, [Path(path) for path in project.compare], runner)


def _judged_rules(found: Verification) -> list[RuleResult]:
    if (code := found.design.project.rules) is None:
        return []
    records = {"the design level": [one.records for one in found.directions.values()]}
    for name, level in found.levels.items():
        records[name] = [one.records for one in level.directions.values()]
    damped = found.damped
    if code.devices.level_is_mce and found.device_level is not None:
        damped = [*damped, *found.device_level.damped]  # the structure is judged there too
    return judge_rules(Evidence(found.design, code, records, damped))


def _checks(found: Verification, rules: Sequence[RuleResult]) -> tuple[Check, ...]:
    checks = [
        *all_checks(found.design, found.directions.values()),
        *failed_level_checks(found.levels.values()),
        *broken_rule_checks(rules, next(iter(found.directions))),
        *catalogue_checks(found.schedule),
    ]
    return tuple(sorted(checks, key=lambda check: check.numerical))


def _notes(
    found: Verification, checks: Sequence[Check], of_methods: Sequence[Note]
) -> tuple[Note, ...]:
    design, results = found.design, found.directions
    notes = [*design.notes, *of_methods, strength_note(design)]
    findings, undiagnosed = [], set()
    for direction, result in results.items():
        notes += result.records.notes
        if not (causes := diagnosis(design, result, checks)):
            undiagnosed.add(direction)
        own = [*causes, *history_findings(design, result, results.values())]
        findings += [(direction, finding) for finding in own]
    if not any(design.undamped_storeys(direction) for direction in undiagnosed):
        notes = [note for note in notes if note.topic != "undamped"]  # the diagnosis names them
    for name, level in found.levels.items():
        for direction, one in level.directions.items():
            notes += one.records.notes
            findings += [(direction, finding) for finding in level_findings(name, one)]
    notes += merged(findings)
    notes += order_notes(found)
    if found.comparison is not None and not found.comparison.passed:
        text = "Some results differ from the other program's, or were skipped: see the comparison."
        notes.append(Note("warning", text))
    return tuple(dict.fromkeys(notes))


def verify_design(design: Design, runner: Runner, engine: EngineName | None = None) -> Verification:
    """Run and judge the histories of every direction. `engine` overrides the project's."""
    engine = engine_name(engine or design.project.analysis.engine)
    comparison = _comparison(design, runner)
    records = design.record_sets()
    work = verification_workload(design, records, engine)
    runner.expect(f"Verifying, in about {work.steps:,} time steps", work.seconds)
    methods, method_notes = compare_methods(design, records, runner)
    design = with_pushovers(design, runner)
    runs = {d: DirectionRun(design, d, records[d], runner) for d in design.directions}
    results = {direction: run.result(engine, methods[direction]) for direction, run in runs.items()}
    levels = run_levels(design, runs, engine)
    for unjudged in (one for one in levels.values() if not one.level.is_judged):
        results = {d: replace(r, mce=unjudged.directions[d].damped) for d, r in results.items()}
    if engine == "auto":
        governing = {d: (one.governing, one.shown[NONLINEAR]) for d, one in results.items()}
        for direction, check in cross_check(design, runner, governing).items():
            results[direction] = replace(results[direction], cross_check=check)
    found = Verification(design, engine, results, (), (), comparison, levels)
    rules = tuple(_judged_rules(found))
    checks = _checks(found, rules)
    return replace(found, checks=checks, rules=rules, notes=_notes(found, checks, method_notes))
