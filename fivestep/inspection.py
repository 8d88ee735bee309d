"""What was read from a model, without running its modes or histories."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fivestep.project_file.loading import find_project, open_frame
from fivestep.project_file.parsing import parse_project_file
from fivestep_core.errors import AnalysisError, InputError
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.structure.plausibility import unit_slips
from fivestep_core.structure.structure import Structure, assemble, total_mass
from interop.display import Display
from interop.outputs import write_files
from interop.units import DeclaredUnits
from verification.analysis.execution.runner import Runner
from verification.design.building_entries import building_entries
from verification.design.layout import lay_out
from verification.project.project import Project
from verification.report.model.frame_figures import frame_picture
from verification.report.model.model_tables import counts_text, ledger_blocks, storey_table
from verification.report.page.document import ReportBlock, Text


@dataclass(frozen=True)
class Inspection:
    """What `inspect` shows of a model: the JSON result, the text for the user and the ledger."""

    document: dict[str, Any]
    blocks: list[ReportBlock]
    ledger: list[Note]


def _inspection(
    frame: Frame,
    ledger: list[Note],
    picture: Path,
    display: Display,
    details: dict[str, Any],
    tables: list[ReportBlock],
) -> Inspection:
    counts = {name: len(getattr(frame, name)) for name in ("nodes", "members", "shells", "dampers")}
    size = np.ptp(frame.places, axis=0).tolist()
    document = {
        **counts,
        "size": size,
        **details,
        "ledger": [note.to_dict() for note in ledger],
        "picture": str(picture),
    }
    sides = " x ".join(f"{side * display.factor('length'):.4g}" for side in size)
    blocks = [
        counts_text(frame),
        Text(f"It measures {sides} {display.unit('length')}."),
        *tables,
        *ledger_blocks(ledger),
        Text(f"Picture: {picture}"),
    ]
    return Inspection(document, blocks, ledger)


def layout_project(frame: Frame, project_file: Path) -> Project:
    """A project of this frame, with the project file's options that affect the damper layout."""
    tables = parse_project_file(project_file)[0]
    return Project(frame, design=tables.design, bays=tables.dampers.bays, analysis=tables.analysis)


def as_designed(frame: Frame, project_file: Path) -> Structure:
    """The frame's structure with the axes, the seismic base and the dampers of its project."""
    project = layout_project(frame, project_file)
    try:
        with Runner(1) as runner:
            return lay_out(project, runner)
    except AnalysisError as error:
        text = f"The axes, the seismic base and any proposed dampers are not shown. {error}"
        return assemble(frame.noting(Note("warning", text)))


def inspect_model(
    path: Path, picture: Path, display: Display, units: DeclaredUnits, allow_unsupported: bool
) -> Inspection:
    """Read a model or a project, and describe what was read.

    A project is shown with the dampers that its bays, or the proposed layout, add.
    """
    frame = open_frame(path, units, allow_unsupported, sketch=True)
    if any(note.topic == "incomplete" for note in frame.ledger):
        write_files({picture: frame_picture(frame, display).svg}, "inspect", frame.inputs)
        return _inspection(frame, list(frame.ledger), picture, display, {}, [])
    try:
        if (file := find_project(path)) is None:
            structure = assemble(frame, needs_mass=False)
        else:
            structure = as_designed(frame, file)
    except InputError as error:
        if not frame.members:
            raise
        write_files({picture: frame_picture(frame, display).svg}, "inspect", frame.inputs)
        raise InputError(*error.problems, f"{picture} shows what was read.") from None
    frame, storeys = structure.frame, structure.storeys
    write_files({picture: frame_picture(frame, display, structure).svg}, "inspect", frame.inputs)
    details = {
        **(building_entries(structure) if file else {}),
        "storeys": len(storeys),
        "storey_levels": storeys.levels.tolist(),
        "storey_masses": storeys.masses.max(axis=1, initial=0.0).tolist(),
        "total_mass": total_mass(frame),
        "mass": dict(zip("xyz", structure.masses[:, :3].sum(axis=0).tolist(), strict=True)),
    }
    ledger = [*structure.ledger, *unit_slips(structure)]
    return _inspection(frame, ledger, picture, display, details, [storey_table(structure, display)])
