"""Writes a damped model, or its demands, for other programs."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

from builders.conventional.files import conventional_files
from builders.conventional.model import conventional_model
from builders.conventional.space import Units
from builders.script_model.texts import dampers_text
from builders.scripts import Language, script_text
from fivestep.api import ProjectSource, as_project
from fivestep.choosing import write_loss_demands
from fivestep.handing_back import PROGRAMS, companions, hand_back
from fivestep.project_file.loading import find_project, read_frame
from fivestep.project_file.origin import on_its_origin, require_origin
from fivestep_core.building.chevrons import without_chevrons
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.notices import notify
from interop.models import model_format
from interop.outputs import (
    check_file,
    check_folder,
    is_own_output,
    refuse_inputs,
    remove_outdated,
    remove_own_outputs,
    write_files,
)
from interop.tables.data_frames import csv_files, frame_data_frames, workbook_of
from interop.tables.frame_reader import table_files
from interop.units import to_si
from verification.analysis.execution.runner import Runner
from verification.design.strengths import with_plain_hinges
from verification.project.model_names import NONLINEAR
from verification.project.project import Project
from verification.step5.run import design_as_verified
from verification.step5.running.export_differences import (
    Differences,
    compared_history,
    compared_periods,
)
from verification.step5.running.exports import scripted_frame, scripted_model
from verification.step5.verification import Verification

ExportFormat = Literal["opensees-py", "opensees-tcl", "s2k", "e2k", "dxf", "csv", "pelicun"]
_TABLES = "export --to csv"
_RECORDS = "export --style conventional"
ExportCases = Literal["design", "all"]
ExportStyle = Literal["exact", "conventional"]
_LANGUAGES: dict[str, Language] = {"opensees-py": "python", "opensees-tcl": "tcl"}


class ExportedFiles(list[Path]):
    """The files that `export` wrote.

    Attributes:
        differences: For the conventional style, how the script differs from our model.
        notes: For s2k and e2k, what the additions do to the model, and what is not written. For
            pelicun, what a loss study must allow for.
    """

    differences: Differences | None = None
    notes: tuple[Note, ...] = ()


def _frame_files(frame: Frame, to: ExportFormat, target: Path) -> dict[Path, str | bytes]:
    frame = with_plain_hinges(frame)
    if to == "dxf":
        from interop.dxf.writer import drawing_text

        return {target: drawing_text(frame)}
    tables = frame_data_frames(frame)
    if target.suffix.lower() == ".xlsx":
        return {target: workbook_of(tables)}
    return csv_files(tables, target, 14)


def _write_tables(files: dict[Path, str | bytes], folder: Path, inputs: frozenset[Path]) -> None:
    """Write a model's tables, and remove those of an earlier export.

    Any other table in the folder would be read with the model, so it raises an `InputError`.
    """
    others = [path for path in table_files(folder) if path not in files] if folder.is_dir() else []
    refuse_inputs([*files, *others], inputs)
    if users := [path.name for path in others if not is_own_output(path, _TABLES)]:
        raise InputError(
            f"{folder}: {listed(users)} would be read as part of the model. Choose another folder."
        )
    write_files(files, _TABLES, inputs)
    remove_own_outputs(others, _TABLES)


def _model_files(
    project: Project, to: ExportFormat, target: Path, model: str
) -> dict[Path, str | bytes]:
    with Runner() as runner:
        design = design_as_verified(project, runner)
        if (script := design.frame.script) is not None:
            title, dampers = f"{project.title}, {model}", design.model_dampers(model)
            return {target: dampers_text(title, design.structure, script, dampers, _LANGUAGES[to])}
        if to in ("dxf", "csv"):
            frame = replace(design.frame, dampers=design.model_dampers(model))
            # With no damper on it, an apex would be read as a joint of the floor.
            return _frame_files(frame if frame.dampers else without_chevrons(frame), to, target)
        scripted = scripted_model(design, model, runner)
    return {target: script_text(scripted, _LANGUAGES[to])}


def _script_units(source: Project | Frame) -> Units:
    if isinstance(source, Project) and source.report.units == "us":
        return Units("kip, inch and s", to_si("kip"), to_si("in"))
    return Units("kN, m, t and s", to_si("kN"), 1.0)


def _conventional_files(
    source: Project | Frame, language: Language, model: str, fibres: bool
) -> tuple[dict[str, str], Differences]:
    units, design = _script_units(source), None
    with Runner() as runner:
        if isinstance(source, Project):
            design = design_as_verified(source, runner)
            scripted, modes = scripted_model(design, model, runner), design.modes
        else:
            scripted, modes = scripted_frame(source, model, runner)
        written = conventional_model(scripted, units, for_tcl=False, fibres=fibres)
        differences = Differences(
            compared_periods(modes.periods.tolist(), scripted, written, runner),
            compared_history(design, model, scripted, written, runner) if design else None,
            written.approximations,
        )
    header = [*differences.measured(), *differences.approximations]
    if language == "tcl":
        written = conventional_model(scripted, units, for_tcl=True, fibres=fibres)
        header.append("The differences were measured on the same model in OpenSeesPy.")
    return conventional_files(scripted, written, language, header), differences


def _export_conventional(
    source: Project | Frame, to: ExportFormat, folder: Path, model: str, fibres: bool
) -> ExportedFiles:
    kind = f"export --to {to} --style conventional"
    inputs = (source if isinstance(source, Frame) else source.frame).inputs
    if folder.suffix.lower() in (".py", ".tcl") and not folder.is_dir():
        raise InputError(f"{folder}: the conventional style writes several files. Name a folder.")
    check_folder(folder, kind)
    check_folder(folder / "records", _RECORDS)
    texts, differences = _conventional_files(source, _LANGUAGES[to], model, fibres)
    files = {folder / name: text for name, text in texts.items()}
    # The scripts of both languages can share a folder, and its records.
    kinds = {path: kind if path.parent == folder else _RECORDS for path in files}
    write_files(files, kinds, inputs)
    remove_outdated(folder / "records", (), _RECORDS, [*files, *inputs])
    if not differences.are_small:
        notify(
            "The script is not known to be within 1 % of our periods and 3 % of our peaks. The "
            f"header of {next(iter(files))} gives the differences and their causes."
        )
    exported = ExportedFiles(files)
    exported.differences = differences
    return exported


def _export_to_program(
    project: Project, to: ExportFormat, target: Path, model: str, cases: ExportCases
) -> ExportedFiles:
    kind, origin = f"export --to {to}", None if project.frame.source else project.origin
    if origin is not None and model_format(require_origin(origin)) == PROGRAMS[to]:
        project = on_its_origin(project, origin)
    inputs = project.frame.inputs
    for path in (target, *(companions(target) if cases == "all" else ())):
        check_file(path, inputs)
    handed = hand_back(project, to, target, model, cases == "all")
    write_files(handed.files, kind, inputs)
    # An earlier export's peaks and bounds would pass for those of this model.
    earlier = [path for path in companions(target) if path.exists() and path not in handed.files]
    spared = {path.resolve() for path in inputs}
    unread = [path for path in earlier if path.resolve() not in spared]
    for path in remove_own_outputs(unread, kind):
        notify(f"{path} is not part of this export, and is left as it is.")
    for warning in warnings_in(handed.notes):
        notify(warning)
    exported = ExportedFiles(handed.files)
    exported.notes = tuple(handed.notes)
    return exported


def _export_demands(results: object, out: str | Path | None, model: str) -> ExportedFiles:
    if not isinstance(results, Verification | str | Path):
        raise InputError("pelicun takes results, and not a model. Run `verify` first.")
    if model != NONLINEAR:
        raise InputError("pelicun gets both the bare and the damped frame. Leave out the model.")
    files, notes = write_loss_demands(results, out)
    for warning in warnings_in(notes):
        notify(warning)
    exported = ExportedFiles(files)
    exported.notes = tuple(notes)
    return exported


def _check_choices(to: str, style: str, fibres: bool, cases: str) -> None:
    for name, given, choices in (
        ("format", to, ExportFormat),
        ("style", style, ExportStyle),
        ("choice of cases", cases, ExportCases),
    ):
        if given not in get_args(choices):
            raise InputError(f'the {name} is one of {", ".join(get_args(choices))}, not "{given}".')
    if style == "conventional" and to not in _LANGUAGES:
        raise InputError(f"the conventional style is for {' and '.join(_LANGUAGES)}, not {to}.")
    if fibres and style != "conventional":
        raise InputError("fibre sections need the conventional style.")
    if cases == "all" and to not in PROGRAMS:
        raise InputError(f"all cases can be exported only to {' and '.join(PROGRAMS)}, not {to}.")


def export(
    project: ProjectSource | Frame | Verification,
    to: ExportFormat,
    out: str | Path | None = None,
    *,
    model: str = NONLINEAR,
    style: ExportStyle = "exact",
    fibres: bool = False,
    cases: ExportCases = "design",
) -> ExportedFiles:
    """Write a model for another program, and return the list of the files written.

    Args:
        project: A project or its path. A frame, or a model's file, is written as it is, with no
            sizing and no records. It can go to any format but "s2k" and "e2k". Of a project
            whose model is an OpenSees script, only the dampers are written, to be added to it.
            "pelicun" takes results instead: a `Verification`, a results.json or its folder.
        to: "opensees-py", "opensees-tcl", "s2k", "e2k", "dxf" or "csv"; or "pelicun", for the
            demands of a loss study.
        out: The file to write; for "csv", a folder or an .xlsx file; for the conventional style, a
            folder. For "pelicun" it is a folder, by default pelicun/ beside results.json.
        model: "D-NL", "D-L" or "UND".
        style: The style of an OpenSees script. "exact" is our own model in one file. "conventional"
            is a model to read and edit; the list's `differences` then says how far it is from ours.
        fibres: Whether the conventional style has fibre sections in place of hinges.
        cases: The load cases to write, for "s2k" and "e2k". "design" writes the nominal cases of
            the design level. "all" writes those of every hazard level, in one model for each bound
            on the dampers, with a table of our peaks beside each. The list's `notes` say what is
            not written.
    """
    _check_choices(to, style, fibres, cases)
    if to == "pelicun":
        return _export_demands(project, out, model)
    if isinstance(project, Verification):
        raise InputError(f"{to} takes a project or a frame. Only pelicun takes results.")
    if out is None:
        raise InputError(f"{to} needs `out`, the place to write to.")
    if isinstance(project, str | Path):
        project = as_project(project) if find_project(Path(project)) else read_frame(project)
    frame = project if isinstance(project, Frame) else project.frame
    target = Path(out)
    if frame.source is not None and frame.source.resolve() == target.resolve():
        raise InputError(f"{target}: is the model itself. Write somewhere else.")
    is_for_script = isinstance(project, Project) and to in _LANGUAGES and style == "exact"
    if frame.script is not None and not is_for_script:
        raise InputError(
            f"{frame.name} is an OpenSees model already. Export its project to "
            f"{' or '.join(_LANGUAGES)}, with no style, for a file that adds its dampers."
        )
    if isinstance(project, Frame) and to != "csv" and any(d.on_chevron for d in frame.dampers):
        raise InputError(
            f"{frame.name} has dampers on chevrons, whose legs are sized with a project. "
            "`fivestep init` writes one."
        )
    if style == "conventional":
        return _export_conventional(project, to, target, model, fibres)
    if isinstance(project, Project) and to in PROGRAMS:
        return _export_to_program(project, to, target, model, cases)
    if to == "csv" and target.suffix.lower() != ".xlsx":
        check_folder(target, _TABLES)
    else:
        check_file(target, frame.inputs)
    if isinstance(project, Project):
        files = _model_files(project, to, target, model)
    elif to in ("dxf", "csv"):
        files = _frame_files(frame, to, target)
    elif to in _LANGUAGES:
        with Runner(1) as runner:
            files = {target: script_text(scripted_frame(frame, model, runner)[0], _LANGUAGES[to])}
    else:
        raise InputError(
            f"{to} files include the records, so this export needs a project. `fivestep init` "
            "writes one."
        )
    if target in files:
        write_files(files, f"export --to {to}", frame.inputs)
    else:
        _write_tables(files, target, frame.inputs)
    return ExportedFiles(files)
