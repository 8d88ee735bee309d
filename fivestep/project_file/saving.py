"""Writes a project as a folder that stands on its own."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from builders.script_model.texts import model_text
from fivestep.project_file.origin import origin_keys
from fivestep_core.ledger import warnings_in
from fivestep_core.motions.motion import Motion, Record
from fivestep_core.spectra import CodeSpectrum, Spectrum
from interop.files import read_bytes
from interop.records.writer import at2_files
from interop.tables.data_frames import csv_files, frame_data_frames
from interop.tables.writer import csv_bytes
from verification.design.layout import with_hinge_choices
from verification.design.strengths import with_plain_hinges
from verification.project.counted_records import as_records
from verification.project.options import Options
from verification.project.project import Project

_ACCELERATIONS = ("pga", "floor_acceleration")


def toml_value(value: Any) -> str:
    """A value as it is written in TOML, on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return '"rigid"' if value == math.inf else json.dumps(value, ensure_ascii=False)


def _stated(options: Options) -> dict[str, Any]:
    """The options that the user set.

    An option set to its default still overrides a code's value.
    """
    return {
        key: f"{value!r} m/s2" if key in _ACCELERATIONS else value
        for key, value in options.model_dump(exclude_unset=True, exclude_none=True).items()
    }


class _Folder:
    """Gathers the files of a saved project. Each method returns the value that names its file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files: dict[Path, str | bytes] = {}

    def spectrum(self, spectrum: Spectrum, file: str) -> dict[str, Any]:
        if isinstance(spectrum, CodeSpectrum):
            given = {key: value for key, value in spectrum.parameters if value is not None}
            return {"code": spectrum.code, **given}
        points = zip(spectrum.periods, spectrum.ordinates, strict=True)
        self.files[self.path / file] = csv_bytes([("period [s]", "Sa [m/s2]"), *points], 14)
        return {"code": "table", "file": file}

    def records(self, given: Sequence[Motion | Record], folder: str) -> list[dict[str, str]]:
        records = as_records(given)
        texts = at2_files(records)
        self.files.update({self.path / folder / name: text for name, text in texts.items()})
        names = (f"{folder}/{name}" for name in texts)
        entries = []
        for record in records:
            parts = {"file": record.along, "pair": record.across, "vertical": record.vertical}
            entry = {key: next(names) for key, motion in parts.items() if motion is not None}
            entries.append({**entry, "event": record.event} if record.event else entry)
        return entries

    def catalogue(self, path: Path) -> str:
        name = f"catalogue{path.suffix.lower()}"
        self.files[self.path / name] = read_bytes(path)
        return name


def _toml(tables: dict[str, dict[str, Any]]) -> str:
    lines = []
    for name, values in tables.items():
        given = {key: value for key, value in values.items() if value not in (None, (), [], {})}
        entries = [f"{key} = {toml_value(value)}" for key, value in given.items()]
        lines += [f"[{name}]", *entries, ""] if entries else []
    return "\n".join(lines)


def project_files(project: Project, path: Path) -> dict[Path, str | bytes]:
    """The content of each file of a project in this folder: tables, records and project.toml."""
    frame = with_plain_hinges(with_hinge_choices(project.frame, project))
    folder = _Folder(path)
    tables: dict[str, dict[str, Any]] = {
        "units": {"length": "m", "force": "N", "mass": "kg"},
        "frame": {
            "path": ".",
            "storeys": frame.storey_levels,
            "storey_names": frame.named_levels,
            "base": frame.base,
            "roof": frame.roof,
            "warnings": warnings_in(frame.ledger),
            **origin_keys(project, path),
        },
    }
    model = frame_data_frames(replace(frame, script=None))
    if (script := frame.script) is not None:
        model = {"dampers": model["dampers"]}
        folder.files[path / "model.py"] = model_text(frame.name, script)
        tables["frame"] |= {"path": "model.py", "up": script.up, "script_units": script.units.names}
        tables["dampers"] = {"path": "dampers.csv"}
    folder.files.update(csv_files(model, path, 14))
    tables["spectrum"] = {"name": project.design_level or None}
    if project.spectrum is not None:
        tables["spectrum"] |= folder.spectrum(project.spectrum, "spectrum.csv")
    if project.code is not None:
        tables["code"] = _stated(project.code)
    for number, (name, level) in enumerate(project.levels.items(), start=1):
        tables[f"levels.{toml_value(name)}"] = {
            "factor": level.factor,
            "spectrum": level.spectrum
            and folder.spectrum(level.spectrum, f"spectrum-{number}.csv"),
            "devices": level.devices or None,
            "targets": _stated(level.targets),
        }
    for name in ("design", "motions", "analysis", "targets", "asce7", "schedule", "report"):
        tables[name] = _stated(getattr(project, name))
    tables["report"]["title"] = project.title
    tables["motions"]["records"] = folder.records(project.records, "records")
    tables["motions"]["library"] = folder.records(project.library, "library")
    if project.has_round_sizes and project.catalogue is not None:
        tables["design"]["catalogue"] = folder.catalogue(project.catalogue)
    return {**folder.files, path / "project.toml": _toml(tables)}
