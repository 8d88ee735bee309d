"""The governing histories of a verification, thinned to what the viewer can play."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats, Indices
from fivestep_core.structure.structure import Structure
from interop.display import Display
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel, Recorder
from verification.analysis.suite import SuiteModel, histories_of
from verification.design.design import Design
from verification.design.layout import surveyed_building
from verification.design.models import analysis_model
from verification.project.model_names import BARE, NONLINEAR
from verification.report.view.layout import layout_entry
from verification.report.view.scene import frame_scene, node_movements, packed
from verification.step5.running.design_level import DirectionResult
from verification.step5.verification import Verification

_SECONDS_A_PICTURE = 0.04
_MOST_PICTURES = 750  # of a longer record, the strongest stretch is played
_MOST_SHAPES = 10
_MOST_HINGES = 600  # those that deform most


def _formed_hinges(design: Design, history: History) -> Indices:
    if design.yielding is None:
        return np.zeros(0, dtype=np.intp)
    largest = history.peaks["hinge_deformation"].reshape(2, -1).max(axis=0)
    order = np.argsort(-largest, kind="stable")[:_MOST_HINGES]
    return np.asarray(order[largest[order] > 0], dtype=np.intp)


def _traced(design: Design, model: AnalysisModel, hinges: Indices, step: float) -> AnalysisModel:
    """The model set to trace its reduced coordinates, from which every node's movement follows."""
    coordinates = sparse.csr_array(design.modes.reduced.loads)
    recorders = {"drift_ratio": model.recorders["drift_ratio"]}
    recorders["coordinates"] = Recorder("displacement", coordinates)
    traced = {"coordinates": coordinates.shape[0], "damper_force": len(model.dampers)}
    if model.hinges is not None and hinges.size:
        chosen = sparse.csr_array(sparse.eye_array(len(model.hinges), format="csr")[hinges])
        nothing = sparse.csr_array((hinges.size, coordinates.shape[1]))
        recorders["plastic"] = Recorder("displacement", nothing, hinge_weights=chosen)
        traced["plastic"] = hinges.size
    rows = {name: tuple(range(count)) for name, count in traced.items()}
    stride = max(round(_SECONDS_A_PICTURE / 2 / step), 1)
    return replace(model, recorders=recorders, traced=rows, trace_stride=stride)


def _at(history: History, name: str, times: Floats) -> Floats:
    """A trace at these times. A history that ends in a collapse keeps its last values."""
    from_rest = np.pad(history.traces[name], ((1, 0), (0, 0)))
    rows = np.round(times / (history.step * history.trace_stride)).astype(int)
    return np.asarray(from_rest[np.minimum(rows, len(from_rest) - 1)])


def _hinge_entries(design: Design, numbers: Indices) -> list[list[Any]]:
    entries, frame = [], design.structure.frame
    for hinge in (design.yielding.hinges[number] for number in numbers) if design.yielding else ():
        element = (frame.springs if hinge.in_spring else frame.members)[hinge.element]
        place = float(np.clip(0.5 if hinge.place is None else hinge.place, 0.08, 0.92))
        entries.append(
            [frame.index[element.node_i], frame.index[element.node_j], place, hinge.name]
        )
    return entries


def _model_entry(
    design: Design, history: History, hinges: Indices, times: Floats, display: Display
) -> dict[str, Any]:
    # A few shapes hold nearly all the movement, so the file stays small however big the frame.
    weights, sizes, mixing = np.linalg.svd(_at(history, "coordinates", times), full_matrices=False)
    shapes = sizes[:_MOST_SHAPES, None] * mixing[:_MOST_SHAPES] @ design.modes.reduced.shapes
    movements = node_movements(design.structure, shapes)
    plastic = _at(history, "plastic", times) if hinges.size else np.zeros(0)
    return {
        "weights": packed(weights[:, :_MOST_SHAPES]),
        "shapes": [packed(shape) for shape in movements],
        "largest": float(np.abs(weights[:, 0]).max() * np.abs(movements[0]).max()),
        "forces": packed(display.factor("force") * _at(history, "damper_force", times)),
        "hinges": _hinge_entries(design, hinges),
        "plastic": packed(plastic),
        "collapse": history.collapse and history.collapse.time,
    }


def _history_entry(
    design: Design, result: DirectionResult, runner: Runner, display: Display
) -> dict[str, Any]:
    direction = result.design.direction
    engine = OpenSeesEngine() if design.frame.script else CondensedEngine(runner, design.modes)
    hinges = {name: _formed_hinges(design, result.shown[name]) for name in (BARE, NONLINEAR)}
    models = []
    for name, formed in hinges.items():
        step = result.step_checks[name].step
        traced = _traced(design, analysis_model(design, direction, name), formed, step)
        models.append(SuiteModel(f"{name} along {direction}", engine.prepare(traced), step))
    load_case = design.load_cases(result.records, direction)[result.nonlinear.governing]
    histories = histories_of(
        runner, "Tracing for the viewer", ((model, load_case) for model in models)
    )
    damped = result.shown[NONLINEAR]
    strongest = damped.times()[np.abs(damped.traces["displacement"][:, 0]).argmax()]
    stretch = load_case.around(float(strongest), _MOST_PICTURES * _SECONDS_A_PICTURE)
    start = stretch.start - stretch.start % _SECONDS_A_PICTURE  # so that each picture is traced
    times = np.arange(start, start + stretch.end - stretch.start, _SECONDS_A_PICTURE)
    return {
        "title": f"{load_case.name}, along {direction}",
        "start": start,
        "step": _SECONDS_A_PICTURE,
        "pictures": len(times),
        "models": [
            _model_entry(design, history, formed, times, display)
            for formed, history in zip(hinges.values(), histories, strict=True)
        ],
    }


def _building(design: Design, runner: Runner) -> Structure:
    """The structure before the project's bays were given their dampers."""
    if design.frame.chevrons:  # whose legs would count as braces
        return surveyed_building(design.project, runner)[0]
    frame = replace(design.structure.frame, dampers=design.project.frame.dampers)
    return replace(design.structure, frame=frame)


def results_scene(verification: Verification, runner: Runner) -> dict[str, Any]:
    """The frame, and each direction's governing history of UND and of D-NL."""
    design = verification.design
    display = Display(design.project.report.units)
    scene = frame_scene(design.frame, design.structure, design.modes, verification.notes, display)
    histories = [
        _history_entry(design, r, runner, display) for r in verification.directions.values()
    ]
    layout = layout_entry(_building(design, runner), design.project.bays, design.frame.index)
    return {**scene, "title": design.project.title, "layout": layout, "histories": histories}
