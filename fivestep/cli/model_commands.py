"""init, inspect, view, modal and pushover."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from fivestep.cli.app import (
    AllowUnsupported,
    AsJson,
    EngineChoice,
    ForceUnit,
    LengthUnit,
    ModelPath,
    Units,
    app,
)
from fivestep.cli.arguments import display_of
from fivestep.cli.terminal import show, warn
from fivestep_core.errors import InputError
from fivestep_core.ledger import warnings_in
from verification.report.page.document import Text


@app.command()
def init(
    model: ModelPath,
    out: Annotated[
        Path | None, typer.Option(help="By default, project.toml beside the model.")
    ] = None,
    length_unit: LengthUnit = None,
    force_unit: ForceUnit = None,
    as_json: AsJson = False,
    code: Annotated[
        str | None,
        typer.Option(help="Write the hazard levels of this code, such as ntc or asce41-17."),
    ] = None,
    risk_category: Annotated[
        str | None, typer.Option(help="I to IV, with ASCE 7 or ASCE 41 as the code.")
    ] = None,
    objective: Annotated[
        str | None, typer.Option(help="BPOE, BPON or limited, with ASCE 41 as the code.")
    ] = None,
) -> None:
    """Write a commented project file for a model."""
    from fivestep.project_file.draft import write_draft
    from verification.analysis.script_reading import is_script

    keys = {"name": code, "risk_category": risk_category, "objective": objective}
    stated = {key: value for key, value in keys.items() if value is not None}
    if stated and code is None:
        raise InputError("--risk-category and --objective need --code, such as --code asce41-17.")
    path, *tables = write_draft(model, out, length_unit, force_unit, stated)
    todo = f"fill in {' and '.join(map(str, tables))}, " if tables else ""
    todo += "state the script's units, " * (is_script(model) and not (length_unit and force_unit))
    advice = (
        f"Wrote {path}. Next, {todo}put in your site's spectrum, and run: fivestep verify {path}"
    )
    show(as_json, {"project": str(path), "tables": list(map(str, tables))}, [Text(advice)])


@app.command()
def inspect(
    model: ModelPath,
    out: Annotated[Path, typer.Option(help="Where to write the picture.")] = Path("frame.svg"),
    units: Units = None,
    length_unit: LengthUnit = None,
    force_unit: ForceUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Show what was read: counts, storeys, mass, ledger and a picture."""
    from fivestep.inspection import inspect_model
    from interop.units import DeclaredUnits

    display = display_of(units)
    given = DeclaredUnits(length_unit, force_unit)
    found = inspect_model(model, out, display, given, allow_unsupported)
    warn(warnings_in(found.ledger))
    show(as_json, found.document, found.blocks)


@app.command()
def view(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL", help="A model, a project or a folder of results.")
    ],
    out: Annotated[Path, typer.Option(help="The page to write.")] = Path("view.html"),
    units: Units = None,
    length_unit: LengthUnit = None,
    force_unit: ForceUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Write a page on which to turn the frame, pick bays, and play its modes and histories."""
    from fivestep import viewing

    system = display_of(units).system
    page = viewing.view(
        model,
        out,
        units=system,
        length_unit=length_unit,
        force_unit=force_unit,
        allow_unsupported=allow_unsupported,
    )
    show(as_json, {"file": str(page)}, [Text(f"Wrote {page}. Open it in a browser.")])


@app.command()
def modal(
    model: ModelPath,
    modes: Annotated[int | None, typer.Option(min=1, max=500, help="How many to list.")] = None,
    engine: EngineChoice = None,
    length_unit: LengthUnit = None,
    force_unit: ForceUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Periods, mass ratios and shapes of the bare frame."""
    from fivestep import api
    from fivestep.project_file.loading import find_project, read_frame
    from fivestep_core.structure.plausibility import unit_slips
    from verification.analysis.engines import engine_name
    from verification.report.model.model_tables import mode_blocks, shape_blocks

    frame = read_frame(
        model, length_unit=length_unit, force_unit=force_unit, allow_unsupported=allow_unsupported
    )
    is_sized = frame.isolators and find_project(model)  # their stiffness depends on the spectrum
    result = api.modal(
        model if is_sized else frame, modes, engine=engine_name(engine.value if engine else "auto")
    )
    ledger = [*result.structure.ledger, *unit_slips(result.structure, result.period(0))]
    warn(warnings_in(ledger))
    document = {**result.to_dict(), "ledger": [note.to_dict() for note in ledger]}
    show(as_json, document, [*mode_blocks(result), *shape_blocks(result)])


@app.command()
def pushover(
    model: ModelPath,
    direction: Annotated[str, typer.Option(help="x or y; -x or -y pushes the other way.")] = "x",
    pattern: Annotated[
        str, typer.Option(help="linear (mass times height), uniform or mode.")
    ] = "linear",
    to: Annotated[
        str | None,
        typer.Option(help='The roof\'s last displacement, such as "0.2 m". By default, "2 %".'),
    ] = None,
    out: Annotated[Path, typer.Option(help="Where to write the report.")] = Path("pushover.html"),
    engine: EngineChoice = None,
    units: Units = None,
    length_unit: LengthUnit = None,
    force_unit: ForceUnit = None,
    allow_unsupported: AllowUnsupported = False,
    as_json: AsJson = False,
) -> None:
    """Put gravity on the bare frame, and push it sideways as it yields."""
    from fivestep import pushing
    from fivestep.project_file.loading import read_frame
    from verification.report.strength.pushover_report import pushover_summary

    frame = read_frame(
        model, length_unit=length_unit, force_unit=force_unit, allow_unsupported=allow_unsupported
    )
    display = display_of(units)
    result = pushing.pushover(
        frame,
        direction,
        pattern=cast(Any, pattern),
        to=to,
        engine=cast(Any, engine or "auto"),
        out=out,
        units=display.system,
    )
    warn(result.warnings)
    document = {**result.to_dict(), "ledger": [note.to_dict() for note in result.notes]}
    show(as_json, document, [*pushover_summary(result, display), Text(f"Report: {out}")])
