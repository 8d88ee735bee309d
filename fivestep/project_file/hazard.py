"""Loads a project's spectra, hazard levels and records."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from fivestep.project_file.parsing import checked
from fivestep.project_file.paths import matching_files, resolve
from fivestep.project_file.schema import SPECTRUM_TABLES, LevelTable, ProjectFile, RecordEntry
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.ledger import Note, warnings_in
from fivestep_core.motions.motion import Record
from fivestep_core.notices import notify
from fivestep_core.spectra import (
    Spectrum,
    asce7_spectrum,
    asce41_spectrum,
    ec8_spectrum,
    ntc_spectrum,
)
from interop.records.library import read_library_folder
from interop.records.reader import read_motion
from interop.tables.spectrum_reader import read_spectrum
from interop.tables.table import plain_name
from interop.units import DeclaredUnits
from verification.project.project import HazardLevel

_CODES = {
    **dict.fromkeys(("ntc", "ntc2018", "ntc18", "ntc2008", "ntc08"), "ntc"),
    **dict.fromkeys(("ec8", "en1998", "en19981", "eurocode8"), "ec8"),
    **dict.fromkeys(("asce7", "asce", "asce710", "asce716"), "asce7"),
    **dict.fromkeys(("asce41", "asce4117", "asce4123"), "asce41"),
    "table": "table",
}
_FORMULAS: dict[str, Callable[..., Spectrum]] = {
    "ntc": ntc_spectrum,
    "ec8": ec8_spectrum,
    "asce7": asce7_spectrum,
    "asce41": asce41_spectrum,
}


class LoadedHazard(NamedTuple):
    """What a project file says of its earthquakes, and any notes on reading it."""

    spectrum: Spectrum | None
    levels: dict[str, HazardLevel]
    records: list[Record]
    library: list[Record]
    notes: list[Note]
    design_level: str | None = None


def _design_level_name(name: object) -> str | None:
    if name is not None and not (type(name) in (str, int) and str(name).strip()):
        raise InputError('[spectrum] name: write a text, such as "BSE-1E".')
    return None if name is None else str(name)


def _code_of(table: dict[str, Any]) -> str | None:
    return _CODES.get(plain_name(str(table.get("code", "table" if "file" in table else ""))))


def _spectrum(
    table: dict[str, Any], folder: Path, units: DeclaredUnits, notes: list[Note], *keys: str
) -> Spectrum:
    """The spectrum that a table of the project file defines.

    `keys` lead to the table, for messages. Notes on unused parts of a spectrum file are added to
    `notes`.
    """
    place = " ".join([f"[{keys[0]}]", *keys[1:]])
    if (code := _code_of(table)) is None:
        raise InputError(f"{place} code: write one of {', '.join(SPECTRUM_TABLES)}.")
    given = checked(SPECTRUM_TABLES[code], {**table, "code": code}, units, *keys)
    values = given.model_dump(exclude={"code", "example"})
    try:
        if code == "table":
            spectrum, unused = read_spectrum(resolve(folder, values["file"]))
            notes += [note for note in unused if note not in notes]
            return spectrum
        return _FORMULAS[code](**values)
    except InputError as error:
        raise error.within(place) from None


def _level(
    name: str,
    table: LevelTable,
    of_design: dict[str, Any],
    folder: Path,
    units: DeclaredUnits,
    notes: list[Note],
) -> HazardLevel:
    spectrum = None
    if (own := table.spectrum) is not None:
        is_alike = not {"code", "file"} & set(own) or _code_of(own) == _code_of(of_design)
        whole = {**of_design, **own} if is_alike else own
        spectrum = _spectrum(whole, folder, units, notes, f"levels.{name}", "spectrum")
    try:
        return HazardLevel(
            factor=table.factor, spectrum=spectrum, devices=table.devices, targets=table.targets
        )
    except InputError as error:
        raise error.within(f"[levels.{name}]") from None


def _records(entry: RecordEntry, folder: Path, notes: list[Note]) -> list[Record]:
    def read(written: str, channel: int | None, vertical: bool = False) -> list[Any]:
        motions = [
            read_motion(path, units=entry.units, dt=entry.dt, channel=channel, vertical=vertical)
            for path in matching_files(folder, written)
        ]
        suited = [motion for motion in motions if motion.vertical == vertical]
        if not suited or len(suited) == len(motions):
            return motions  # one that was asked for and does not suit is refused with its record
        if not (vertical or entry.vertical):
            names = ", ".join(motion.name for motion in motions if motion.vertical)
            text = f'Vertical components are left out of "{written}": {names}.'
            notes.append(Note("warning", text))
        return suited

    def beside(key: str, written: str | None, channel: int | None) -> list[Any]:
        motions = read(written, channel, key == "vertical") if written else [None] * len(along)
        if len(motions) != len(along):
            raise InputError(
                f'"{entry.file}" matches {len(along)} files, but its {key} {len(motions)}.'
            )
        return motions

    if entry.vertical_channel and not entry.vertical:
        raise InputError(f'"{entry.file}" has a vertical_channel. Name its file too, as vertical.')
    along = read(entry.file, entry.channel)
    across = beside("pair", entry.pair, entry.pair_channel)
    upward = beside("vertical", entry.vertical, entry.vertical_channel)
    return [
        Record(first, second, event=entry.event, vertical=third).scaled(entry.scale)
        for first, second, third in zip(along, across, upward, strict=True)
    ]


def _library(entry: RecordEntry, folder: Path, notes: list[Note]) -> list[Record]:
    if not (path := resolve(folder, entry.file)).is_dir():
        return _records(entry, folder, notes)
    if entry.model_fields_set != {"file"}:
        raise InputError(
            f'[motions] library: "{entry.file}" is a folder, which takes no other key. To give '
            'units or a pair, name its files, as in "records/*_NS.txt".'
        )
    records, found = read_library_folder(path)
    notes += found
    return records


def load_hazard_of(file: Path, tables: ProjectFile, units: DeclaredUnits) -> LoadedHazard:
    """Load the spectra, hazard levels and records that a project file's tables define."""
    folder, table = file.parent, dict(tables.spectrum or {})
    notes: list[Note] = []
    try:
        name = _design_level_name(table.pop("name", None))
        # With a name alone, the records' own mean spectrum serves, as with no table.
        has_none = tables.spectrum is None or (name and not table)
        spectrum = None if has_none else _spectrum(table, folder, units, notes, "spectrum")
        levels = {
            n: _level(n, level, table, folder, units, notes) for n, level in tables.levels.items()
        }
    except InputError as error:
        raise error.within(file.name) from None
    hazard = LoadedHazard(spectrum, levels, [], [], notes, name)
    problems: list[str] = []
    for entries, read, records in (
        (tables.motions.records, _records, hazard.records),
        (tables.motions.library, _library, hazard.library),
    ):
        for entry in entries:
            try:
                records.extend(read(entry, folder, hazard.notes))
            except InputError as error:
                problems += error.problems
    raise_problems(problems)
    return hazard


def read_library(folder: str | Path) -> list[Record]:
    """The ground motions in a folder as pairs, for `Project.library`.

    Args:
        folder: A folder of record files that state their units and time step. Folders within it are
            read too.
    """
    records, notes = read_library_folder(Path(folder))
    for text in warnings_in(notes):
        notify(text)
    return records
