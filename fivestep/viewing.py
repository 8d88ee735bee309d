"""One page on which to turn, inspect and animate a model or its results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from fivestep.inspection import layout_project
from fivestep.project_file.loading import find_project, open_frame, read_frame
from fivestep_core.building.layout import perimeter_dampers
from fivestep_core.errors import FivestepError
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.ledger import Note
from fivestep_core.notices import notify
from fivestep_core.structure.structure import Structure, assemble
from interop.display import Display, UnitSystem
from interop.outputs import check_file, write_files
from interop.units import DeclaredUnits
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import Modes, modes_at_rest
from verification.analysis.script_reading import ModelBuilder
from verification.design.layout import lay_out, surveyed_building
from verification.project.project import Project
from verification.report.view.layout import layout_entry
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


def model_scene(model: Frame | Project, display: Display) -> dict[str, Any]:
    """What the page shows of a frame or a project.

    A model that cannot be analysed is still drawn, since that is how its fault is found. The bays
    of a bare frame are those that a project with no options would have.
    """
    project = model if isinstance(model, Project) else Project(model)
    structure: Structure | None = None
    building: Structure | None = None  # as the sizing sees it
    modes: Modes | None = None
    proposed: Sequence[Damper] = ()
    warnings: list[Note] = []

    @contextmanager
    def going_on(consequence: str) -> Iterator[None]:
        try:
            yield
        except FivestepError as error:
            if not project.frame.nodes:
                raise
            # One cause, such as a loose frame, is told once.
            cause = "" if any(str(error) in note.text for note in warnings) else f" {error}"
            warnings.append(Note("warning", consequence + cause))
            notify(warnings[-1].text)

    if not any(note.topic == "incomplete" for note in project.frame.ledger):
        with going_on("The modes are not shown, nor the bays."):
            structure = assemble(project.frame, needs_mass=False)
    if structure is not None and structure.masses.any():
        with Runner(1) as runner:
            with going_on("The seismic base and the roof are not known, so every storey counts."):
                building, sways = surveyed_building(project, runner)
            if building is not None and model is project:
                structure = building
                if not (project.bays or project.frame.dampers):
                    directions = project.design.directions or building.directions
                    with going_on("No proposed dampers are shown."):
                        proposed = perimeter_dampers(building, directions, sways)
            if building is not None and any(damper.on_chevron for damper in project.frame.dampers):
                with going_on("The dampers of chevrons are drawn as diagonals."):
                    structure = lay_out(replace(project, bays=()), runner)
            with going_on("The modes are not shown."):
                modes = modes_at_rest(structure, runner)
    frame, building = structure.frame if structure else project.frame, building or structure
    notes = [*(structure or frame).ledger, *warnings]
    scene = frame_scene(frame, structure, modes, notes, display)
    if building is not None:
        scene["plan_angle"] = building.plan_angle
        scene["layout"] = layout_entry(building, project.bays, frame.index, proposed)
    return scene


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
        units: "si" or "us". Results keep the units of their report.
        length_unit: The length unit, such as "mm", of a script, a drawing or table columns that
            state no unit.
        force_unit: The force unit, such as "kip", of a script or of table columns that state no
            unit.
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
        scene = model_scene(model, Display(units))
        inputs = (model if isinstance(model, Frame) else model.frame).inputs
    elif is_results_folder(path := Path(model)):
        folder = path if path.is_dir() else path.parent
        scene = read_scene(folder)
        inputs = frozenset(folder.absolute() / name for name in (SCENE_FILE, "results.json"))
    else:
        frame = open_frame(
            path, DeclaredUnits(length_unit, force_unit), allow_unsupported, sketch=True
        )
        file = find_project(path)
        scene = model_scene(layout_project(frame, file) if file else frame, Display(units))
        inputs = frame.inputs
    write_files({Path(out): view_html(scene)}, "view", inputs)
    return Path(out)
