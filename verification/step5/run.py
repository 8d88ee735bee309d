"""Runs Step 5 for a sized design."""

from __future__ import annotations

import itertools
from dataclasses import replace
from pathlib import Path

from fivestep_core.ledger import Note
from fivestep_core.structure.gravity import with_gravity
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Runner
from verification.comparison.result import Comparison
from verification.design.design import Design
from verification.design.methods import compare_methods
from verification.step5.governing_cases import with_governing_cases
from verification.step5.level_result import LevelResult
from verification.step5.lost_dampers import with_lost_dampers
from verification.step5.running.all_cases import run_all_cases
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.design_level import dampers_to_show, study_design_level
from verification.step5.running.pushovers import with_pushovers
from verification.step5.running.workload import verification_workload
from verification.step5.safety_search import safety_index
from verification.step5.verdict.verdict import judge
from verification.step5.verification import Verification


def _comparison(design: Design, runner: Runner) -> Comparison | None:
    project = design.project
    if not project.compare:
        return None
    from verification.comparison.comparing import compare_frame

    frame = with_gravity(project.frame, project.analysis.p_delta)
    return compare_frame(frame, [Path(path) for path in project.compare], runner)


def verify_design(design: Design, runner: Runner, engine: EngineName | None = None) -> Verification:
    """Run and judge every case. `engine` overrides the project's."""
    engine = engine_name(engine or design.project.analysis.engine)
    if design.frame.script is not None:
        if engine == "condensed":
            text = 'The engine "condensed" is not used: a script\'s histories all run in OpenSees.'
            design = replace(design, notes=(*design.notes, Note("warning", text)))
        engine = "opensees"
    comparison = _comparison(design, runner)
    design = with_pushovers(design, runner)
    cases = CaseRunner(design, runner)
    records = cases.records(design.design_level.name)
    work = verification_workload(design, records, engine)
    runner.expect(f"Verifying, in about {work.steps:,} time steps", work.seconds)
    methods, notes = compare_methods(design, records, runner)
    if comparison is not None and not comparison.passed:
        text = "Some results differ from the other program's, or were skipped: see the comparison."
        notes.append(Note("warning", text))
    shown_dampers = {direction: dampers_to_show(cases, direction) for direction in records}
    results = run_all_cases(cases, engine == "opensees", shown_dampers)
    results = with_governing_cases(cases, results, engine == "opensees")
    results = with_lost_dampers(cases, results, engine == "opensees")
    studies = study_design_level(cases, results, engine, methods, shown_dampers)
    verdict = judge(design, results, studies)
    main, *others = results.levels
    return Verification(
        design=design,
        engine=engine,
        directions=studies,
        checks=verdict.checks[main.name],
        notes=tuple(dict.fromkeys(itertools.chain(*verdict.notes.values(), notes))),
        comparison=comparison,
        levels={
            level.name: LevelResult.of(
                design, results, level, verdict.checks[level.name], verdict.notes[level.name]
            )
            for level in others
        },
        rules=verdict.rules,
        safety_index=safety_index(cases, results.responses, engine == "opensees"),
    )
