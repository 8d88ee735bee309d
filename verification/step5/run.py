"""Runs Step 5 for a sized design."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note
from fivestep_core.notices import notify
from fivestep_core.structure.gravity import with_gravity
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Runner
from verification.comparison.result import Comparison
from verification.design.design import Design
from verification.design.methods import compare_methods, design_project, with_legs_resized
from verification.project.project import Project
from verification.step5.cases import Results
from verification.step5.governing_cases import with_governing_cases
from verification.step5.level_result import LevelResult
from verification.step5.lost_dampers import with_lost_dampers
from verification.step5.order.stepping_up import SizeSearch
from verification.step5.running.all_cases import Responses, run_all_cases
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.cross_check import CrossChecker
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


def _run_until_rated(
    cases: CaseRunner,
    in_opensees: bool,
    after_nominal: Callable[[Responses], None] = lambda _: None,
) -> tuple[CaseRunner, Results, dict[Direction, tuple[int, ...]]]:
    """Run every case, and again while a catalogue's size steps up to another law.

    Returns:
        The last design's runner and results, and the dampers that its report draws.
    """
    search = SizeSearch(cases.design)
    while True:
        shown = {d: dampers_to_show(cases, d) for d in cases.design.directions}
        results = run_all_cases(cases, in_opensees, shown, after_nominal)
        results = with_governing_cases(cases, results, in_opensees)
        if (design := search.next_design(cases.design, results.responses)) is None:
            cases.design = search.settled(cases.design)
            return cases, results, shown
        cases = cases.with_other_dampers(with_legs_resized(design, cases.runner))


def _is_in_opensees(design: Design) -> bool:
    return design.project.analysis.engine == "opensees" or design.frame.script is not None


def _may_step_up(design: Design) -> bool:
    """Whether the demands could make a size from a catalogue step up to another law."""
    return any(group.changes_law for group in design.size_groups)


def with_rated_sizes(design: Design, runner: Runner) -> Design:
    """The design with the sizes that `verify` orders.

    It runs the verification's histories only if their ratings could change a damper's law.
    """
    if not _may_step_up(design):
        return design
    return _run_until_rated(CaseRunner(design, runner), _is_in_opensees(design))[0].design


def design_as_verified(project: Project, runner: Runner) -> Design:
    """A project's design `with_rated_sizes`. The user is told of any step up."""
    design = with_rated_sizes(design_project(project, runner), runner)
    for note in design.notes:
        if note.topic == "stepped up":
            notify(note.text)
    return design


def _engine_notes(design: Design, engine: EngineName) -> Iterator[Note]:
    """The other commands step up with the project's engine, whose demands differ a little."""
    is_other = (engine == "opensees") != _is_in_opensees(design)
    if is_other and _may_step_up(design):
        text = (
            f'The sizes were chosen with the engine "{engine}". `export`, `history` and `ida` use '
            "the project's, and could choose otherwise where a size is just at its capacity. To "
            f'be sure of the same sizes, set engine = "{engine}" under [analysis].'
        )
        yield Note("warning", text)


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
    methods, notes = compare_methods(design, records, runner)
    # The histories so far record little, and would make the forecast too short.
    work = verification_workload(cases, engine)
    job = f"Verifying, in about {work.steps:,} time steps"
    runner.expect(job, work.seconds, work.cross_check_seconds)
    checker = None

    def start_cross_check(nominal: Responses) -> None:
        """OpenSees then works beside the variants, unless a size may still change its law."""
        nonlocal checker
        if engine == "auto" and not _may_step_up(design):
            checker = CrossChecker(cases, nominal)
            runner.start(checker.jobs)

    cases, results, shown_dampers = _run_until_rated(cases, engine == "opensees", start_cross_check)
    design = cases.design
    notes += _engine_notes(design, engine)
    if comparison is not None and not comparison.passed:
        text = "Some results differ from the other program's, or were skipped: see the comparison."
        notes.append(Note("warning", text))
    results = with_lost_dampers(cases, results, engine == "opensees")
    if engine == "auto" and checker is None:
        checker = CrossChecker(cases, results.responses)
    studies = study_design_level(cases, results, engine, methods, shown_dampers, checker)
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
