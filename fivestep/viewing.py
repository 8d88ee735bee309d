"""One page on which to turn, inspect and animate a model or its results."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from fivestep.project_file.loading import find_project, open_frame, read_frame
from fivestep_core.errors import FivestepError
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import Note
from fivestep_core.notices import notify
from fivestep_core.structure.structure import Structure, assemble
from interop.display import Display, UnitSystem
from interop.outputs import check_file, write_files
from interop.units import DeclaredUnits
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import Modes, modes_at_rest
from verification.analysis.script_reading import ModelBuilder
from verification.project.project import Project
from verification.report.view.page import SCENE_FILE, read_scene, view_html
from verification.report.view.playback import results_scene
from verification.report.view.scene import frame_scene
from verification.step5.verification import Verification


def is_results_folder(path: Path) -> bool:
    """Whether a path is a folder that `verify` wrote, or its results.json."""
    if path.name == "results.json":
        return path.is_file()
    return (path / "results.json").is_file() and (
        (path / SCENE_FILE).is_file() or not find_project(path)
    )


def _model_scene(frame: Frame, project_file: Path | None, display: Display) -> dict[str, Any]:
    """A model that cannot be analysed is still drawn, since that is how its fault is found."""
    from fivestep.inspection import as_designed

    structure: Structure | None = None
    modes: Modes | None = None
    notes = list(frame.ledger)
    try:
        if not any(note.topic == "incomplete" for note in notes):
            structure = assemble(frame, needs_mass=False)
            structure = as_designed(frame, project_file) if project_file else structure
            notes = list(structure.ledger)
        if structure is not None and structure.masses.any():
            with Runner(1) as runner:
                modes = modes_at_rest(structure, runner)
    except FivestepError as error:
        if not frame.nodes:
            raise
        notes.append(Note("warning", f"The modes are not shown. {error}"))
        notify(notes[-1].text)
    return frame_scene(structure.frame if structure else frame, structure, modes, notes, display)


def view(
    model: Frame | Project | Verification | str | Path | ModelBuilder,
    out: str | Path = "view.html",
    *,
    units: UnitSystem = "si",
    length_unit: str | None = None,
    force_unit: str | None = None,
    allow_unsupported: bool = False,
) -> Path:
    """Write one page, which needs no network, and return its path.

    Args:
        model: A frame or a project, or the path of either, to turn, inspect, animate and pick bays
            in. A verification, or the folder of its results, also plays the governing histories.
        out: The HTML file to write.
        units: "si" or "us". Results keep those of their report.
        length_unit: Such as "mm": that of a script or a drawing, or of columns that state none.
        force_unit: Such as "kip": that of a script, or of columns that state none.
        allow_unsupported: Go on without what cannot be converted.
    """
    check_file(Path(out))
    inputs: frozenset[Path] = frozenset()
    if callable(model):
        model = read_frame(model, length_unit=length_unit, force_unit=force_unit)
    if isinstance(model, Verification):
        with Runner() as runner:
            scene = results_scene(model, runner)
            inputs = model.design.frame.inputs
    elif isinstance(model, Frame | Project):
        frame = model if isinstance(model, Frame) else model.frame
        scene = _model_scene(frame, None, Display(units))
        inputs = frame.inputs
    elif is_results_folder(path := Path(model)):
        folder = path if path.is_dir() else path.parent
        scene = read_scene(folder)
        inputs = frozenset(folder.absolute() / name for name in (SCENE_FILE, "results.json"))
    else:
        frame = open_frame(
            path, DeclaredUnits(length_unit, force_unit), allow_unsupported, sketch=True
        )
        scene = _model_scene(frame, find_project(path), Display(units))
        inputs = frame.inputs
    write_files({Path(out): view_html(scene)}, "view", inputs)
    return Path(out)
