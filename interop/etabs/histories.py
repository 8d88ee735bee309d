"""A model's own modal and direct histories."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import CaseDamping, HistoryCase, ModalCase
from fivestep_core.loading.loads import Loads
from fivestep_core.motions.motion import Motion
from interop.csi.applied import (
    CONTINUED,
    as_case_sees_links,
    ground_direction,
    integration_notes,
    state_not_known,
)
from interop.csi.functions import sampled
from interop.csi.nonlinear import before_history, modal_history_frame, needs_gravity
from interop.csi.tables import CsiRow, merge
from interop.etabs.functions import function_points
from interop.etabs.model import EtabsModel
from interop.etabs.pushes import as_given

_KEYS_OF_A_LOAD = {"name", "accel", "loadpat", "func", "sf", "ang", "timefactor", "arrivaltime"}


def _proportional(case: CsiRow) -> tuple[float, float]:
    """A case's Rayleigh damping coefficients, on mass and on stiffness."""
    kind = case.word("ProDampType", "Direct")
    if case.text("ProDampType") or case.text("MassCoeff") or case.text("StiffCoeff"):
        case.take("T1", "T2", "Damp1", "Damp2")  # they are read below, or gave the coefficients
    if kind in ("direct", "none") or case.text("MassCoeff") or case.text("StiffCoeff"):
        return case.size("MassCoeff", 0.0), case.size("StiffCoeff", 0.0)
    if kind != "period":
        raise case.error("give the proportional damping by periods or by its coefficients.")
    periods, ratios = ([case.size(f"{key}{n}") for n in "12"] for key in ("T", "Damp"))
    if periods[0] == periods[1] or not all(periods):
        raise case.error("the two periods of the damping must differ, and be above zero.")
    omega = 2 * math.pi / np.array(periods)
    mass, stiffness = np.linalg.solve(np.column_stack([1 / omega, omega]) / 2, ratios)
    return float(mass), float(stiffness)


def modal_damping(rows: list[CsiRow], default: float = 0.0) -> CaseDamping:
    """The damping of a modal history or a spectrum case.

    `default` is the ratio if none is stated.
    """
    case = merge(rows)
    overrides = {
        row.count("ModalOverrideMode") - 1: row.size("ModalOverrideDamping")
        for row in rows
        if row.text("ModalOverrideMode")
    }
    table = [
        (row.size("InterpolatedPeriod"), row.size("InterpolatedDamping"))
        for row in rows
        if row.text("InterpolatedPeriod")
    ]
    kind = case.word("ModalDampType", "Constant")
    if kind in ("constant", "none"):
        table = [(1.0, case.size("ConstDamp", default) if kind == "constant" else 0.0)]
    if table:
        return CaseDamping(by_period=tuple(table), overrides=overrides)
    if not case.text("ProDampType"):
        raise case.error(f'modal damping of type "{case.text("ModalDampType")}" is not read.')
    return CaseDamping(*_proportional(case), overrides=overrides)


def _loads(
    model: EtabsModel, rows: list[CsiRow], step: float, steps: int, notes: list[Note]
) -> tuple[tuple[Vector | Loads, Motion], ...]:
    loads: list[tuple[Vector | Loads, Motion]] = []
    for row in (row for row in rows if row.text("Func")):
        if unknown := row.cells.keys() - _KEYS_OF_A_LOAD:
            notes.append(Note("unsupported", f"{row.names[min(unknown)]} of a history's load."))
        _, times, values = function_points(model, row, notes)
        function = sampled(row.label("Func"), row, times, values, step, steps)
        if row.text("Accel"):
            direction = ground_direction(row, "Accel", row.angle("Ang"), np.eye(3))
            loads.append((as_vector(direction * row.number("SF", length=1)), function))
        else:
            pattern, lost = model.loading.loads([(row.label("LoadPat"), row.number("SF", 1.0))])
            loads.append((pattern, function))
            notes += lost
    if not loads:
        raise rows[0].error("the case has no loads.")
    return tuple(loads)


def _has_hinges_in_links(model: EtabsModel) -> bool:
    return any(row.word("Name") == "yes" for row in model.layout.tables.rows("MODELHINGESINLINKS"))


def _at_start(model: EtabsModel, case: CsiRow, frame: Frame) -> Frame:
    """The frame as a nonlinear history starts: under the loads of the cases that it continues."""
    names = model.earlier_cases(case)
    geometry = case.word("NLGeomType", "None")
    if "modal" in case.word("Type"):
        frame = modal_history_frame(frame, _has_hinges_in_links(model))
    if all(model.is_nonlinear_static(name) or model.is_ramp(name) for name in names):
        return before_history(model.loading, frame, [as_given(model, n) for n in names], geometry)
    frame = before_history(model.loading, frame, [], geometry)
    return frame.noting(state_not_known(names[-1])) if needs_gravity(frame) else frame


def read_history(model: EtabsModel, rows: list[CsiRow], modal: ModalCase | None) -> HistoryCase:
    """The case in these lines: a modal history on the modes of `modal`, or else a direct one."""
    case = merge(rows)
    name = case.label("Name")
    step = case.size("OutputStepSize")
    steps = case.count("NumberOutputSteps")
    if not (step and steps) or any(cell.lower() == "periodic" for cell in case.cells.values()):
        raise case.error(
            "only a transient history can be run, and its step size and number of steps must be "
            "above zero."
        )
    notes = [] if case.word("InitCond", "None") in ("none", "preset") else [CONTINUED]
    if modal:
        frame, damping = modal.frame, modal_damping(rows)
    else:
        frame = model.stressed(case)
        damping = CaseDamping(*_proportional(case))
        notes += integration_notes(case)
        if case.word("ModalDampType", "None") != "none" and case.number("ConstDamp", 1.0):
            notes.append(Note("unsupported", "the added modal damping of this direct history."))
    loads = _loads(model, rows, step, steps, notes)
    if yields := not case.word("Type").startswith("linear"):
        keys = ("Type", "MassSource", "InitCond", "ModalCase", "NLGeomType")
        frame = model.once(tuple(map(case.text, keys)), partial(_at_start, model, case, frame))
    frame = as_case_sees_links(frame, model.objects, linear=not yields)
    modes, ritz = (modal.modes, modal.ritz) if modal else (None, False)
    elements = None if modal or _has_hinges_in_links(model) else model.objects.hinge_elements
    return HistoryCase(
        name, frame.noting(*notes), step, steps, loads, damping, modes, ritz, yields, elements
    )
