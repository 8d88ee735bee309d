"""demo, verify, history and export."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from fivestep.cli.app import (
    AllowUnsupported,
    AsJson,
    EngineChoice,
    Jobs,
    LengthUnit,
    Places,
    ProjectPath,
    Responses,
    Scheduler,
    Units,
    app,
)
from fivestep.cli.arguments import default_output, open_project
from fivestep.cli.terminal import progress_bar, show, warn
from fivestep_core.errors import InputError
from fivestep_core.ledger import warnings_in
from verification.project.model_names import NONLINEAR
from verification.report.page.document import Text

if TYPE_CHECKING:
    from fivestep_core.frame.model import Frame
    from verification.project.project import Project

_IN_THE_RESULTS = Path("<RESULTS>/pelicun")


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("fivestep-demo"),
    engine: EngineChoice = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """Copy the school sample into a folder and verify it."""
    from fivestep.demo import copy_school

    copy_school(folder)
    verify(folder, engine=engine, jobs=jobs, as_json=as_json)


@app.command()
def verify(
    project: ProjectPath,
    out: Annotated[
        Path | None, typer.Option(help="By default, results/ beside the project.")
    ] = None,
    engine: EngineChoice = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    whole_records: Annotated[
        bool, typer.Option("--whole-records", help="Cross-check a whole record, in full.")
    ] = False,
    damper_loss: Annotated[
        bool, typer.Option("--damper-loss", help="Also judge the loss of any one damper.")
    ] = False,
    units: Units = None,
    length_unit: LengthUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Size the dampers, run the histories of Step 5 and write the report."""
    from fivestep.api import verify as run_verification
    from interop.display import Display
    from verification.report.step5.studies_report import REPORT_FILE, STUDIES_FILE, has_studies
    from verification.report.step5.summary import other_warnings, summary_blocks

    loaded = open_project(project, units, length_unit, allow_unsupported)
    flagged: dict[str, object] = {"cross_check": "whole"} if whole_records else {}
    flagged |= {"damper_loss": True} if damper_loss else {}
    if flagged:
        loaded = replace(loaded, analysis=loaded.analysis.model_copy(update=flagged))
    folder = out or default_output(project)
    with progress_bar() as progress:
        chosen = cast(Any, engine and engine.value)
        result = run_verification(
            loaded, folder, engine=chosen, jobs=jobs, scheduler=scheduler, progress=progress
        )
    warn(result.warnings if as_json else other_warnings(result))
    blocks = summary_blocks(result, Display(loaded.report.units), with_warnings=False)
    if has_studies(result):
        blocks.append(Text(f"Side studies: {folder / STUDIES_FILE}"))
    blocks.append(Text(f"Report: {folder / REPORT_FILE}"))
    show(as_json, as_json and result.to_dict(), blocks)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
def history(
    project: ProjectPath,
    record: Annotated[
        str, typer.Option(metavar="NAME", help="A record's name, or its position from 0.")
    ],
    direction: Annotated[str | None, typer.Option(help="x or y. By default, the first.")] = None,
    model: Annotated[str, typer.Option(help="D-NL, D-L or UND.")] = NONLINEAR,
    level: Annotated[
        str | None, typer.Option(metavar="NAME", help="By default, the design level.")
    ] = None,
    variant: Annotated[str, typer.Option(help='Such as "upper bound, mass +5 %".')] = "nominal",
    response: Responses = None,
    place: Places = None,
    out: Annotated[
        Path | None, typer.Option(help="By default, history/ beside the project.")
    ] = None,
    engine: EngineChoice = None,
    units: Units = None,
    length_unit: LengthUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Run one history, and write the whole course of each response as a CSV file."""
    from fivestep.histories import write_history

    loaded = open_project(project, units, length_unit, allow_unsupported)
    if engine is not None:
        loaded = replace(
            loaded, analysis=loaded.analysis.model_copy(update={"engine": engine.value})
        )
    folder, case = out or default_output(project, "history"), (level, direction, model, variant)
    title, files = write_history(loaded, folder, record, case, response or (), place or ())
    warn(warnings_in(loaded.frame.ledger))
    blocks = [Text(f"{title}."), *(Text(f"Wrote {path}") for path in files)]
    show(as_json, {"history": title, "files": list(map(str, files))}, blocks)


def _default_out(context: typer.Context, to: str) -> str:
    """Every format but pelicun needs --out."""
    if to.lower() == "pelicun":
        context.default_map = {"out": _IN_THE_RESULTS}
    return to


@app.command()
def export(
    project: Annotated[
        Path,
        typer.Argument(
            metavar="PROJECT",
            help="Except for s2k and e2k, any model will do. For pelicun, a folder of results.",
        ),
    ],
    to: Annotated[
        str,
        typer.Option(
            help="opensees-py, opensees-tcl, s2k, e2k, dxf, csv or pelicun.",
            callback=_default_out,
            is_eager=True,
        ),
    ],
    out: Annotated[
        Path,
        typer.Option(
            help="The file to write; a folder if conventional; for csv, a folder or an .xlsx. "
            f"For pelicun it may be left out, and is then {_IN_THE_RESULTS}."
        ),
    ],
    model: Annotated[str, typer.Option(help="D-NL, D-L or UND.")] = NONLINEAR,
    style: Annotated[
        str, typer.Option(help="Of an OpenSees script: exact, or conventional for one to edit.")
    ] = "exact",
    fibres: Annotated[
        bool, typer.Option("--fibres", help="Conventional, with fibre sections for the hinges.")
    ] = False,
    cases: Annotated[
        str,
        typer.Option(
            help="For s2k and e2k: design, or all for every level and bound, with our peaks."
        ),
    ] = "design",
    length_unit: LengthUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Write the damped model for another program, or the demands for a loss study."""
    from fivestep import exporting
    from fivestep.project_file.loading import find_project, model_of, read_frame

    source: Project | Frame | Path
    if to.lower() == "pelicun":
        source, frame = project, None
    elif model_of(project)[0].resolve() == out.resolve():
        raise InputError(f"{out}: is the model itself. Write somewhere else.")
    elif find_project(project) is None:
        source = frame = read_frame(
            project, length_unit=length_unit, allow_unsupported=allow_unsupported
        )
    else:
        source = open_project(project, None, length_unit, allow_unsupported)
        frame = source.frame
    files = exporting.export(
        source,
        cast(Any, to.lower()),
        None if out == _IN_THE_RESULTS else out,
        model=model.upper(),
        style=cast(Any, style.lower()),
        fibres=fibres,
        cases=cast(Any, cases.lower()),
    )
    warn(warnings_in(frame.ledger if frame else ()))
    entries: dict[str, Any] = {"files": list(map(str, files))}
    lines = [f"Wrote {path}" for path in files]
    if (differences := files.differences) is not None:
        entries["differences"] = differences.to_dict()
        lines += [*differences.measured(), *differences.approximations]
    if files.notes:
        entries["notes"] = [note.to_dict() for note in files.notes]
        lines += [note.text for note in files.notes if note.kind != "warning"]
    show(as_json, entries, list(map(Text, lines)))
