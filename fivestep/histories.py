"""One history of a project, in full, without a whole verification."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from fivestep.api import runs_in_opensees
from interop.display import Display
from interop.outputs import check_folder
from verification.analysis.execution.runner import Runner
from verification.project.project import Project
from verification.report.time_history_files import write_time_histories
from verification.step5.run import design_as_verified
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.one_history import history_source, named_case, named_record


def write_history(
    project: Project,
    folder: Path,
    record: str,
    case: tuple[str | None, str | None, str, str],
    responses: Iterable[str] = (),
    places: Iterable[str] = (),
) -> tuple[str, list[Path]]:
    """Write a CSV file for each response, at the time step that `verify` settles on.

    Args:
        project: The project, which also sets the engine and the units of the files.
        folder: Where the files go.
        record: A record's name or, failing that, its position from 0.
        case: The names of the level, the direction, the model and the variant.
        responses: The names of the responses to write. By default, all.
        places: The labels of the storeys, nodes, members and dampers to write. By default, all.

    Returns:
        The history in words, and the files.
    """
    check_folder(folder, "history")
    in_opensees = runs_in_opensees(project)
    with Runner(opensees_only=in_opensees) as runner:
        design = design_as_verified(project, runner)
        chosen = named_case(design, *case)
        cases = CaseRunner(design, runner)
        records = cases.records(chosen.level)[chosen.direction]
        is_position = record not in records.names and record.strip().isdecimal()
        name = named_record(records, int(record) if is_position else record)
        step = cases.settled_step(chosen)
    courses = history_source(design, chosen, records, name, step, in_opensees).follow(
        responses, places
    )
    files = write_time_histories(
        courses, folder, Display(project.report.units), project.frame.inputs
    )
    return f'{cases.title(chosen)}, under "{name}"', files
