"""The analyses, as functions. A `project` is a `Project`, or the path of its file or folder."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from fivestep.project_file.loading import find_project, load_project, read_frame
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Record
from fivestep_core.structure.gravity import with_gravity
from fivestep_core.structure.structure import Structure, assemble
from interop.outputs import check_folder, write_files
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Progress, Runner
from verification.analysis.modal import Modes, analyse_modes, modes_at_rest
from verification.analysis.opensees import replay
from verification.analysis.script_reading import ModelBuilder
from verification.design.design import Design
from verification.design.methods import design_project, sizing_structure
from verification.project.model_names import NONLINEAR
from verification.project.project import Project
from verification.step5.run import design_as_verified, verify_design
from verification.step5.running.live_model import LiveModel, build_live
from verification.step5.verification import Verification

ProjectSource = Project | str | Path


def as_project(project: ProjectSource) -> Project:
    """The project itself, or the one at a path."""
    return project if isinstance(project, Project) else load_project(project)


def _on_linear_isolators(structure: Structure, model: object, runner: Runner) -> Structure:
    """An isolated building as its project sizes it or, with no project, as its model states it."""
    if isinstance(model, str | Path) and find_project(Path(model)):
        model = load_project(model)
    if isinstance(model, Project):
        return sizing_structure(model, runner)
    text = (
        "The periods have the isolators' stated effective stiffness, or else their first "
        "stiffness. With a project, they have the stiffness at the displacement reached."
    )
    return replace(structure, ledger=(*structure.ledger, Note("warning", text)))


def modal(
    model: Frame | ProjectSource | ModelBuilder,
    modes: int | None = None,
    *,
    engine: EngineName = "auto",
) -> Modes:
    """Periods, mass ratios and shapes of the bare frame.

    Args:
        model: A frame, a project, or the path of either. A project's `p_delta` applies, and its
            isolators have their effective stiffness at the displacement that they reach.
        modes: How many to list. By default three for each storey, from 12 to 30.
        engine: "opensees" finds them in OpenSees, and the others with our own sparse solver.
    """
    if modes is not None and modes < 1:
        raise InputError(f"modes must be 1 or more, not {modes}.")
    if isinstance(model, Project):
        frame = with_gravity(model.frame, model.analysis.p_delta)
    else:
        frame = model if isinstance(model, Frame) else read_frame(model)
    structure = assemble(frame)
    with Runner(1, opensees_only=engine_name(engine) == "opensees") as runner:
        if structure.storeys.isolation is not None:
            structure = _on_linear_isolators(structure, model, runner)
        # A commercial model's own modal case takes its links as linear.
        analyse = analyse_modes if structure.frame.source else modes_at_rest
        return analyse(structure, runner, modes)


def runs_in_opensees(project: Project, engine: EngineName | None = None) -> bool:
    """Whether everything is to run in OpenSees. `engine` overrides the project's."""
    is_asked = engine_name(engine or project.analysis.engine) == "opensees"
    return is_asked or project.frame.script is not None


def size(project: ProjectSource) -> Design:
    """Steps 1 to 4 on the project's frame. `verify` may step up a size from a catalogue.

    Args:
        project: A project, or the path of its file or folder.
    """
    loaded = as_project(project)
    with Runner(1, opensees_only=runs_in_opensees(loaded)) as runner:
        return design_project(loaded, runner)


def motions(project: ProjectSource) -> dict[Direction, tuple[Record, ...]]:
    """The records that `verify` uses in each direction, generated and scaled.

    Args:
        project: A project, or the path of its file or folder.
    """
    design = size(project)
    sets = design.record_sets()
    return {direction: record_set.records for direction, record_set in sets.items()}


def check_results_folder(folder: Path) -> None:
    """Raise an `InputError` if a verification could not be written there."""
    pages = ("report.html", "studies.html")
    check_folder(folder, "verify", *pages, "results.json", "schedule.xlsx", "schedule.csv")


def verify(
    project: ProjectSource,
    out: str | Path | None = None,
    *,
    engine: EngineName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Size the dampers and run Step 5.

    Args:
        project: A project, or the path of its file or folder.
        out: A folder for the report, results.json and the tables. This run's histories are kept
            there for the next.
        engine: "auto", "condensed" or "opensees". By default, the project's.
        jobs: The number of local cores to use. By default, all.
        scheduler: The address of a Dask cluster to run the histories on.
        executor: Any `concurrent.futures` executor to run them on.
        progress: Called with a stage's title, the jobs done and the jobs in all.
    """
    loaded = as_project(project)
    store = None if out is None else Path(out) / "histories"
    if store is not None:
        check_results_folder(store.parent)
        check_folder(store, "verify")
    with Runner(
        jobs,
        scheduler=scheduler,
        executor=executor,
        store=store,
        progress=progress,
        opensees_only=runs_in_opensees(loaded, engine),
    ) as runner:
        if engine_name(engine or loaded.analysis.engine) != "condensed":
            runner.start_worker(replay.__name__)
        verification = verify_design(design_project(loaded, runner), runner, engine)
        if out is not None:
            from verification.report.step5.verification_report import (
                remove_outdated_tables,
                report_files,
            )

            files = report_files(verification, Path(out), runner)
            write_files(files, "verify", loaded.frame.inputs)
            remove_outdated_tables(Path(out), [*files, *loaded.frame.inputs])
            runner.prune_store()
    return verification


def live_model(
    project: ProjectSource | Design, model: str = NONLINEAR, direction: Direction | None = None
) -> LiveModel:
    """Build a model in this process's OpenSees domain, replacing what is there.

    It has its inherent damping and a transient analysis, but no loads: add a pattern and call
    `ops.analyze`. A frame that yields already carries its gravity, as pattern 1000.

    Args:
        project: A design, a project, or the path of a project's file or folder.
        model: "UND", "D-L" or "D-NL".
        direction: Whose inherent damping to apply. By default, the first that is verified.
    """
    if isinstance(project, Design):
        design = project
    else:
        loaded = as_project(project)
        with Runner(1, opensees_only=runs_in_opensees(loaded)) as runner:
            design = design_as_verified(loaded, runner)
    if direction is not None and direction not in design.structure.directions:
        raise InputError(f'the frame does not move along "{direction}".')
    return build_live(design, model, direction or next(iter(design.directions)))
