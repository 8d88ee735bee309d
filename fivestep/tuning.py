"""Finds the smallest dampers that meet a project's targets."""

from __future__ import annotations

from pathlib import Path

from fivestep.api import ProjectSource, as_project, check_results_folder, runs_in_opensees
from fivestep.project_file.loading import find_project
from fivestep.project_file.saving import project_files
from fivestep_core.errors import InputError
from fivestep_core.notices import notify
from interop.display import Display
from interop.outputs import check_folder, refuse_inputs, remove_own_outputs, write_files
from interop.tables.frame_reader import table_files
from verification.analysis.engines import EngineName
from verification.analysis.execution.runner import Progress, Runner
from verification.report.page.document import render_html, subtitle
from verification.report.page.json_file import json_text
from verification.report.tuning.tuning_report import tuning_blocks
from verification.tuning.result import Tuning


def _check_folder(folder: Path, inputs: frozenset[Path]) -> None:
    """Refuse a folder that cannot take the tuned project, before the search and not after it."""
    check_folder(folder, "tune", "project.toml", "tuning.html", "tuning.json")
    check_results_folder(folder / "results")
    if not folder.is_dir():
        return
    project_there = [*table_files(folder), *filter(None, [find_project(folder)])]
    if project_there and not (folder / "tuning.json").exists():
        raise InputError(f"{folder}: holds a project that tuning would overwrite. Choose another.")
    refuse_inputs(project_there, inputs)


def _write(tuning: Tuning, folder: Path, runner: Runner) -> None:
    from verification.report.step5.verification_report import remove_outdated_tables, report_files

    tuned = tuning.project
    blocks = list(tuning_blocks(tuning, Display(tuned.report.units)))
    results = report_files(tuning.verification, folder / "results", runner)
    files = {
        **project_files(tuned, folder),
        **results,
        folder / "tuning.json": json_text(tuning.to_dict()),
        folder / "tuning.html": render_html(tuned.title, subtitle("Tuning of the dampers"), blocks),
    }
    kinds = {path: "verify" if path in results else "tune" for path in files}
    write_files(files, kinds, tuned.frame.inputs)
    remove_outdated_tables(folder / "results", files)
    others = [path for path in table_files(folder) if path not in files]
    for path in remove_own_outputs(others, "tune"):
        notify(
            f"{path} is left as it is, but has the name of a table of the tuned project. "
            "Move it, unless it should be read with that project."
        )


def tune(
    project: ProjectSource,
    out: str | Path | None = None,
    *,
    engine: EngineName | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Tuning:
    """Find the smallest dampers that meet a project's targets.

    Args:
        project: A project, or the path of its file or folder.
        out: A folder for the tuned project, tuning.html and its verification.
        engine: The engine that verifies the tuned project: "auto", "condensed" or "opensees". By
            default, the project's. The search itself always uses the condensed engine.
        jobs: The number of cores to use. By default, all.
        progress: Called with a stage's title, the jobs done and the jobs in all.
    """
    loaded = as_project(project)
    folder = None if out is None else Path(out)
    if folder is not None:
        _check_folder(folder, loaded.frame.inputs)
    from verification.tuning.tune import tune_project  # it loads Numba, which is slow

    with Runner(jobs, progress=progress, opensees_only=runs_in_opensees(loaded, engine)) as runner:
        tuning = tune_project(loaded, runner, engine)
        if folder is not None:
            _write(tuning, folder, runner)
    return tuning
