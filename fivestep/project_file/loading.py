"""Loads a project and the files that it names."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from fivestep.project_file.hazard import load_hazard_of
from fivestep.project_file.idle_keys import idle_key_notes
from fivestep.project_file.parsing import parse_project_file
from fivestep.project_file.paths import matching_files, resolve
from fivestep.project_file.schema import FrameTable, ProjectFile
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.model import Frame
from fivestep_core.frame.script import OUR_AXES, ScriptAxis
from fivestep_core.ledger import Note, Priority
from fivestep_core.motions.motion import Motion
from fivestep_core.notices import notify
from fivestep_core.spectra import Spectrum
from fivestep_core.structure.gravity import with_gravity
from interop.csi.table_files import export_files
from interop.dxf.layers import DrawingOptions, Layer
from interop.files import find_ignoring_case, missing_file
from interop.models import ReadOptions, model_format, read_model
from interop.records.library import library_files
from interop.tables.catalogue import catalogue_sheet, read_catalogue
from interop.tables.frame_reader import read_dampers, read_given_sections, table_files
from interop.tables.grids import read_grids
from interop.tables.spectrum_reader import spectrum_sheet
from interop.tables.unread import note_unread_files, unread_sheet_note
from interop.units import DeclaredUnits
from verification.analysis.script_reading import ModelBuilder, is_script, read_script
from verification.project.options import DesignOptions, MotionOptions, TuningOptions
from verification.project.project import ModelOrigin, Project

PROJECT_NAME = "project.toml"
_WithCatalogue = TypeVar("_WithCatalogue", DesignOptions, TuningOptions)


def find_project(path: Path) -> Path | None:
    """The project file that `path` is or holds, if any."""
    if path.is_dir():
        return find_ignoring_case(path, PROJECT_NAME)
    return path if path.suffix.lower() == ".toml" else None


def _drawing(tables: ProjectFile, folder: Path, sketch: bool) -> DrawingOptions:
    table = tables.drawing
    sections, floors = (
        resolve(folder, name) if name else None for name in (table.sections, table.floors)
    )
    layers = {
        name: Layer(**entry.model_dump(exclude_unset=True)) for name, entry in tables.layers.items()
    }
    return DrawingOptions(layers, sections, floors, table.up, table.snap, sketch)


def _named_files(folder: Path, tables: ProjectFile) -> list[Path]:
    """Every file that a project names besides its model, whether or not this command reads it."""
    motions = (*tables.motions.records, *tables.motions.library)
    names = [
        (tables.spectrum or {}).get("file"),
        tables.frame.sections,
        tables.frame.origin,
        tables.drawing.sections,
        tables.drawing.floors,
        tables.design.catalogue,
        tables.tuning.catalogue,
        *((level.spectrum or {}).get("file") for level in tables.levels.values()),
        *tables.compare.results,
        *(name for entry in motions for name in (entry.file, entry.pair)),
    ]
    files: list[Path] = []
    for name in filter(None, names):
        with suppress(InputError):  # a missing file is an error only where it is needed
            for path in matching_files(folder, str(name)):
                files += library_files(path) if path.is_dir() else [path]
    return files


def _given_sections(
    project: Path, tables: ProjectFile, units: DeclaredUnits
) -> tuple[tuple[GivenSection, ...], list[Note]]:
    if tables.frame.sections is None:
        return (), []
    sections, notes = read_given_sections(resolve(project.parent, tables.frame.sections), units)
    return tuple(sections), notes


def _less_notes_on_own_sheets(
    frame: Frame, model: Path, folder: Path, tables: ProjectFile
) -> Frame:
    """The frame without the notes that call its catalogue or spectrum sheet unread.

    A model's workbook may also hold those two sheets, which are read later.
    """
    readers = (
        (tables.design.catalogue or tables.tuning.catalogue, catalogue_sheet),
        ((tables.spectrum or {}).get("file"), spectrum_sheet),
    )
    stale = []
    for name, sheet_among in readers:
        with suppress(InputError):  # a missing file is an error only where it is needed
            if name and resolve(folder, str(name)).resolve() == model.resolve():
                stale.append(unread_sheet_note(sheet_among(read_grids(model)), frame))
    return replace(frame, ledger=tuple(note for note in frame.ledger if note not in stale))


def _noting_once(frame: Frame, notes: list[Note]) -> Frame:
    """The frame with those of `notes` that its ledger does not have yet.

    A saved project carries the warnings of its source, which its own files may repeat.
    """
    said = {note.text for note in frame.ledger}
    return frame.noting(*(note for note in notes if note.text not in said))


def _read_model(model: Path, options: ReadOptions, table: FrameTable | None = None) -> Frame:
    """Read a model file, or run a script.

    A script is run only here, where the user or the project has named it.
    """
    if model.is_dir() and not table_files(model):
        scripts = sorted(path.name for path in model.iterdir() if is_script(path))
        if scripts and not export_files(model):
            raise InputError(
                f"{model}: has no tables. A script is code, and is run only when it is named: give "
                f"the path of {listed(scripts, 3)}, if that is your model."
            )
    if not is_script(model):
        return read_model(model, options)
    table = table or FrameTable()
    units = DeclaredUnits(*table.script_units) if table.script_units else options.units
    return read_script(model, units, table.up)


def _frame(path: Path, tables: ProjectFile, options: ReadOptions) -> Frame:
    allowed = options.allow_unsupported or tables.frame.allow_unsupported
    drawing = _drawing(tables, path.parent, options.drawing.sketch)
    model = resolve(path.parent, tables.frame.path)
    sections, notes = _given_sections(path, tables, options.units)
    reading = ReadOptions(options.units, allowed, drawing, sections)
    frame = _read_model(model, reading, tables.frame).noting(*notes)
    frame = _less_notes_on_own_sheets(frame, model, path.parent, tables)
    if tables.dampers.path is not None:
        frame = read_dampers(resolve(path.parent, tables.dampers.path), frame, options.units)
    frame = note_unread_files(frame.reading(path, *_named_files(path.parent, tables)), model)
    is_drawing = frame.source is None and frame.script is None and model_format(model) == "dxf"
    frame = frame.noting(*idle_key_notes(tables, frame, is_drawing))
    frame = _noting_once(frame, [Note("warning", text) for text in tables.frame.warnings])
    levels = tables.frame.storeys or frame.storey_levels
    if names := tables.frame.storey_names:
        frame = replace(frame, named_levels=tuple(sorted(names, key=lambda entry: entry[1])))
    return replace(frame, storey_levels=levels, base=tables.frame.base, roof=tables.frame.roof)


def _options(
    units: DeclaredUnits, given: DeclaredUnits, allow_unsupported: bool, sketch: bool = False
) -> ReadOptions:
    units = replace(units, length=given.length or units.length, force=given.force or units.force)
    return ReadOptions(units, allow_unsupported, DrawingOptions(sketch=sketch))


def model_of(path: Path) -> tuple[Path, ReadOptions]:
    """The model's path and the options for reading it, from the path of a model or a project."""
    if (project := find_project(path)) is None:
        return path, ReadOptions()
    tables, units = parse_project_file(project)
    sections, _ = _given_sections(project, tables, units)
    options = ReadOptions(units, tables.frame.allow_unsupported, sections=sections)
    return resolve(project.parent, tables.frame.path), options


def _files_of_project_beside(model: Path) -> list[Path]:
    """The files of a project that lies beside this model.

    A command that is given the model alone must not overwrite them.
    """
    if (project := find_project(model.parent)) is None:
        return []
    with suppress(InputError):
        return [project, *_named_files(project.parent, parse_project_file(project)[0])]
    return [project]


def _project_of_script(model: Path) -> tuple[FrameTable | None, DeclaredUnits]:
    """The [frame] table and the units of a project that lies beside this script.

    A script that is named alone takes its units and its vertical axis from them.
    """
    if is_script(model) and (project := find_project(model.parent)) is not None:
        with suppress(InputError):
            tables, units = parse_project_file(project)
            if resolve(project.parent, tables.frame.path).resolve() == model.resolve():
                return tables.frame, units
    return None, DeclaredUnits()


def open_frame(path: Path, given: DeclaredUnits, allow_unsupported: bool, sketch: bool) -> Frame:
    """Read the frame of a model or a project.

    With `sketch`, a drawing is read even if its sections or its unit are still missing.
    """
    if (project := find_project(path)) is None:
        table, units = _project_of_script(path)
        frame = _read_model(path, _options(units, given, allow_unsupported, sketch), table)
        return note_unread_files(frame.reading(*_files_of_project_beside(path)), path)
    tables, units = parse_project_file(project)
    frame = _frame(project, tables, _options(units, given, allow_unsupported, sketch))
    return with_gravity(frame, tables.analysis.p_delta)


def read_frame(
    path: str | Path | ModelBuilder,
    *,
    length_unit: str | None = None,
    force_unit: str | None = None,
    up: ScriptAxis | None = None,
    allow_unsupported: bool = False,
) -> Frame:
    """The frame of a model file, a folder of tables, a project or an OpenSees model.

    Args:
        path: The file or folder, whose format is told by content. An OpenSees script (.py, .ipynb
            or .tcl) is run in a worker process. So is a function that builds an OpenSeesPy model.
        length_unit: The length unit, such as "mm", of a script, a drawing or table columns that
            state no unit.
        force_unit: The force unit, such as "kip", of a script or of table columns that state no
            unit.
        up: The vertical axis of a script or function: "x", "y" or "z". By default it is detected
            from the model.
        allow_unsupported: Go on without what cannot be converted, and note it in the ledger.
    """
    units = DeclaredUnits(length_unit, force_unit)
    if callable(path):
        return read_script(path, units, up)
    if up is not None:
        if up not in OUR_AXES or not is_script(Path(path)):
            raise InputError(f'up is "x", "y" or "z", and is for a script; not "{up}" for {path}.')
        return read_script(Path(path), units, up)
    return open_frame(Path(path), units, allow_unsupported, sketch=False)


def _project_file(path: Path) -> Path:
    if not path.exists():
        raise missing_file(path)
    if (file := find_project(path)) is None:
        raise InputError(
            f"{path}: is not a project. `fivestep init {path}` writes one for a model."
        )
    return file


def load_hazard(path: Path) -> tuple[Spectrum | None, list[Motion]]:
    """A project's spectrum and every component of its listed records, without its frame."""
    file = _project_file(path)
    hazard = load_hazard_of(file, *parse_project_file(file))
    for note in hazard.notes:
        notify(note.text)
    records = (*hazard.records, *hazard.library)
    return hazard.spectrum, [motion for record in records for motion in record.components]


def _with_catalogue_found(options: _WithCatalogue, folder: Path) -> _WithCatalogue:
    if options.catalogue is None:
        return options
    return options.model_copy(update={"catalogue": resolve(folder, str(options.catalogue))})


def _catalogue_notes(folder: Path, tables: ProjectFile) -> list[Note]:
    if name := tables.design.catalogue or tables.tuning.catalogue:
        with suppress(InputError):  # a faulty catalogue is an error only where it is needed
            return read_catalogue(resolve(folder, str(name))).notes
    return []


def _origin(folder: Path, table: FrameTable) -> ModelOrigin | None:
    if table.origin is None:
        return None
    sections = tuple(GivenSection(*values) for values in table.origin_sections)
    return ModelOrigin(resolve(folder, table.origin), sections)


def load_project(
    path: str | Path, *, length_unit: str | None = None, allow_unsupported: bool = False
) -> Project:
    """Read a project with its frame, spectrum and records.

    Args:
        path: A project.toml, or its folder.
        length_unit: The length unit, such as "mm", of a drawing or of table columns that state no
            unit.
        allow_unsupported: Go on without what cannot be converted, and note it in the ledger.
    """
    if callable(path):
        raise InputError("a function is no project. Give Project(read_frame(function, ...), ...).")
    file = _project_file(Path(path))
    tables, units = parse_project_file(file)
    hazard = load_hazard_of(file, tables, units)
    frame = _frame(file, tables, _options(units, DeclaredUnits(length_unit), allow_unsupported))
    frame = _noting_once(frame, [*hazard.notes, *_catalogue_notes(file.parent, tables)])
    if (tables.spectrum or {}).get("example"):
        text = "The spectrum is the example from `fivestep init`, and not that of your site."
        frame = frame.noting(Note("warning", text, priority=Priority.GRAVE))
    elif examples := [n for n, own in tables.levels.items() if (own.spectrum or {}).get("example")]:
        text = (
            f"The spectrum of level {listed(examples)} is the example from `fivestep init`, and "
            "not that of your site."
        )
        frame = frame.noting(Note("warning", text, priority=Priority.GRAVE))
    motions = tables.motions.model_dump(exclude={"records", "library"}, exclude_unset=True)
    return Project(
        frame,
        hazard.spectrum,
        design=_with_catalogue_found(tables.design, file.parent),
        bays=tables.dampers.bays,
        records=tuple(hazard.records),
        motions=MotionOptions(**motions),
        code=tables.code,
        levels=hazard.levels,
        design_level=hazard.design_level,
        library=tuple(hazard.library),
        analysis=tables.analysis,
        targets=tables.targets,
        asce7=tables.asce7,
        schedule=tables.schedule,
        tuning=_with_catalogue_found(tables.tuning, file.parent),
        report=tables.report,
        origin=_origin(file.parent, tables.frame),
        compare=tuple(
            path for name in tables.compare.results for path in matching_files(file.parent, name)
        ),
    )
