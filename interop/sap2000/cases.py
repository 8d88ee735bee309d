"""A model's own load cases."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import (
    CaseDamping,
    HistoryCase,
    LinearCase,
    LoadCase,
    ModalCase,
    PushStage,
    SpectrumCase,
    SpectrumLoad,
    StaticCase,
)
from fivestep_core.loading.loads import Loads
from fivestep_core.motions.motion import Motion
from interop.csi.applied import (
    CONTINUED,
    as_case_sees_links,
    case_named,
    ground_direction,
    integration_notes,
    modal_case,
)
from interop.csi.combinations import ONLY_LINEAR, combination_rule, combined
from interop.csi.nonlinear import (
    NonlinearStatic,
    before_history,
    modal_history_frame,
    monitored_axis,
    nonlinear_static,
)
from interop.csi.seismic import with_eccentricity
from interop.csi.tables import CsiRow
from interop.sap2000.functions import history_function, spectrum_function
from interop.sap2000.model import SapModel
from interop.sap2000.seismic import floors_of


def _first(model: SapModel, case: CsiRow, title: str) -> CsiRow:
    if not (rows := model.case_rows(case, title)):
        raise case.error(f'case "{case.label("Case")}" has no row in a table "CASE - {title}".')
    return rows[0]


def _as_case_sees_links(model: SapModel, frame: Frame, case: CsiRow) -> Frame:
    return as_case_sees_links(frame, model.objects, case.word("Type").startswith("lin"))


def _ground_direction(model: SapModel, load: CsiRow) -> Vector:
    """The direction of a ground load times its scale, in m/s2 for each unit of its function."""
    direction = ground_direction(load, "LoadName", load.angle("Angle"), model.axes.of(load))
    return as_vector(direction * load.number("TransAccSF", length=1))


def _damping(model: SapModel, case: CsiRow, family: str, first: int) -> CaseDamping:
    """A case's damping.

    `first` is the number of the table of interpolated damping. The tables of proportional damping
    and of overrides follow it.
    """
    general, between, proportional, overrides = (
        model.case_rows(case, f"{family} {n}") for n in (1, first, first + 1, first + 2)
    )
    table = [
        (
            r.size("Period") if r.text("Period") else 1 / max(r.size("Frequency"), 1e-9),
            r.size("Damping"),
        )
        for r in between
    ]
    damping = CaseDamping(
        overrides={row.count("Mode") - 1: row.size("Damping") for row in overrides}
    )
    if general[0].text("ConstDamp") or proportional or table:
        general[0].take("DampingType")
    if general[0].text("ConstDamp"):
        return replace(damping, by_period=((1.0, general[0].size("ConstDamp")),))
    if proportional:
        return replace(
            damping,
            mass=proportional[0].number("MassCoeff"),
            stiffness=proportional[0].number("StiffCoeff"),
        )
    return replace(damping, by_period=tuple(table)) if table else damping


def _modal(model: SapModel, case: CsiRow) -> ModalCase:
    if case.word("Type") != "linmodal":
        case = model.cases[case.known("ModalCase", model.cases, "modal case")]
        case.take("Type")  # only a modal case has a row in the next table
    general = _first(model, case, "MODAL 1")
    count = general.count("MaxNumModes", most=5000)
    ritz = general.word("ModeType") == "ritz"
    return modal_case(case.label("Case"), model.stressed(case), count, ritz)


def _acceleration(model: SapModel, case: CsiRow) -> Vector:
    rows = (r for r in model.case_rows(case, "STATIC 1") if r.word("LoadType").startswith("accel"))
    return as_vector(
        np.sum([(0.0, 0.0, 0.0), *(_ground_direction(model, r) for r in rows)], axis=0)
    )


def _static(model: SapModel, case: CsiRow) -> StaticCase:
    loads, notes = model.loading.loads(model.patterns_of(case))
    frame = _as_case_sees_links(model, model.stressed(case), case).noting(*notes)
    ground = _acceleration(model, case)
    return StaticCase(case.label("Case"), replace(frame, dampers=()), loads, ground)


def _mode_number(row: CsiRow) -> int:
    if not (found := re.search(r"[1-9]\d{0,3}", row.text("LoadName"))):
        raise row.error(f'"{row.text("LoadName")}" is not the number of a mode.')
    return int(found[0]) - 1


def _as_given(model: SapModel, case: CsiRow) -> NonlinearStatic:
    rows = (row for row in model.case_rows(case, "STATIC 1") if row.word("LoadType") == "mode")
    modes = tuple((_mode_number(row), row.number("LoadSF", 1.0)) for row in rows)
    stage = PushStage(case.label("Case"), Loads(), _acceleration(model, case), modes)
    if model.is_controlled(case):
        control = _first(model, case, "STATIC 2")
        if control.text("GenDispl"):
            raise control.error("a pushover must monitor a joint, not a generalized displacement.")
        joint = control.text("MonitorJt") and control.known(
            "MonitorJt", model.objects.joints, "joint"
        )
        axis = model.axes.of_joints.get(joint, np.eye(3))[monitored_axis(control, "MonitorDOF")]
        target = abs(control.number("TargetDispl", length=1))
        stage = replace(stage, target=target, joint=joint, axis=as_vector(axis))
    return NonlinearStatic(stage, tuple(model.patterns_of(case)), model.geometry(case))


def _earlier(model: SapModel, case: CsiRow) -> list[NonlinearStatic]:
    return [_as_given(model, row) for row in reversed(model.earlier_cases(case))]


def _nonlinear_static(model: SapModel, case: CsiRow) -> LoadCase:
    def modal_frame_of(label: str) -> Frame:
        return _modal(model, model.cases[label]).frame

    chain = [*_earlier(model, case), _as_given(model, case)]
    return nonlinear_static(model.loading, model.unloaded(case), chain, modal_frame_of)


def _combination(model: SapModel, name: str, within: tuple[str, ...] = ()) -> LinearCase:
    combinations = model.tables.grouped("ComboName", "COMBINATION DEFINITIONS")
    rows = combinations[name]
    if name in within:
        raise rows[0].error("it holds itself.")
    rule, parts = combination_rule(rows[0], "ComboType"), list[tuple[LinearCase, float]]()
    for row in rows:
        label = row.known("CaseName", [*model.cases, *combinations], "case")
        if label not in model.cases:
            part = _combination(model, label, (*within, name))
        elif (kind := model.cases[label].word("Type")) in ("linstatic", "linrespspec"):
            part = (_static if kind == "linstatic" else _spectrum)(model, model.cases[label])
        else:
            raise row.error(ONLY_LINEAR)
        parts.append((part, row.number("ScaleFactor")))
    return combined(name, rule, parts)


def _spectrum(model: SapModel, case: CsiRow) -> SpectrumCase:
    general = _first(model, case, "RESPONSE SPECTRUM 1")
    modal = _modal(model, case)
    rule: Any = general.word("ModalCombo")
    if rule not in ("srss", "cqc", "abs", "10percent") or general.word("DirCombo") not in (
        "srss",
        "abs",
    ):
        raise general.error(
            "modes can be combined only by SRSS, CQC, ABS or 10 Percent, and directions only by "
            "SRSS or ABS."
        )
    frame = _as_case_sees_links(model, modal.frame, case)
    if general.number("GMCf2", 0.0):
        text = f'the rigid response of case "{case.label("Case")}".'
        frame = frame.noting(Note("unsupported", text))
    notes: list[Note] = []
    loads = tuple(
        SpectrumLoad(
            _ground_direction(model, row),
            *spectrum_function(model.tables, row, model.path.parent, notes),
        )
        for row in model.case_rows(case, "RESPONSE SPECTRUM 2")
    )
    if not loads:
        raise case.error("the case has no loads.")
    frame = frame.noting(*notes)
    share = general.size("ABSSF", 1.0) if general.word("DirCombo") == "abs" else None
    spectrum = SpectrumCase(
        case.label("Case"),
        frame,
        modal.modes,
        loads,
        _damping(model, case, "RESPONSE SPECTRUM", 3),
        rule,
        share,
    )
    ratio, overrides = (
        general.number("EccenRatio", 0.0),
        model.case_rows(case, "RESPONSE SPECTRUM 6"),
    )
    if not (ratio or overrides):
        return spectrum
    return with_eccentricity(spectrum, floors_of(overrides, ratio, frame), by_shears=False)


def _history(model: SapModel, case: CsiRow) -> HistoryCase:
    modal = _modal(model, case) if "mod" in case.word("Type") else None
    family = "MODAL HISTORY" if modal else "DIRECT HISTORY"
    general, notes = _first(model, case, f"{family} 1"), []
    step = general.size("StepSize")
    steps = general.count("OutSteps")
    if not (step and steps) or general.word("HistoryType", "Transient") != "transient":
        raise general.error(
            "only a transient history can be run, and its step size and number of steps must be "
            "above zero."
        )
    if modal:
        frame = modal.frame
        damping = _damping(model, case, family, 3)
    else:
        rows = model.case_rows(case, f"{family} 3")
        frame = model.stressed(case)
        if rows:
            general.take("DampingType", "VDampType")
        damping = (
            CaseDamping(rows[0].size("MassCoeff"), rows[0].size("StiffCoeff"))
            if rows
            else CaseDamping()
        )
        if any(model.case_rows(case, f"{family} {n}") for n in (6, 7, 8)) or general.number(
            "ConstDamp", 0.0
        ):
            notes.append(Note("unsupported", "the added modal damping of this direct history."))
        for row in model.case_rows(case, f"{family} 4"):
            notes += integration_notes(row)
    if model.earlier_cases(case):
        notes.append(CONTINUED)
    if is_nonlinear := case.word("Type").startswith("non"):
        frame = modal_history_frame(frame, False) if modal else frame
        geometry = "none" if modal else model.geometry(case)
        frame = before_history(model.loading, frame, _earlier(model, case), geometry)
    loads: list[tuple[Vector | Loads, Motion]] = []
    for row in model.case_rows(case, f"{family} 2"):
        function = history_function(model.tables, row, model.path.parent, step, steps, notes)
        if row.word("LoadType").startswith("accel"):
            loads.append((_ground_direction(model, row), function))
        else:
            pattern, lost = model.loading.loads(
                [(row.label("LoadName"), row.number("LoadSF", 1.0))]
            )
            loads.append((pattern, function))
            notes += lost
    if not loads:
        raise case.error("the case has no loads.")
    frame = _as_case_sees_links(model, frame, case).noting(*notes)
    return HistoryCase(
        case.label("Case"),
        frame,
        step,
        steps,
        tuple(loads),
        damping,
        modal.modes if modal else None,
        bool(modal and modal.ritz),
        yields=is_nonlinear,
        hinge_elements=None if modal else model.objects.hinge_elements,
    )


_READERS: dict[str, Callable[[SapModel, CsiRow], LoadCase]] = {
    "linstatic": _static,
    "nonstatic": _nonlinear_static,
    **dict.fromkeys(("linmodhist", "nonmodhist", "lindirhist", "nondirhist"), _history),
    "linmodal": _modal,
    "linrespspec": _spectrum,
}


def read_case(model: SapModel, name: str) -> LoadCase:
    """A load case or a combination, named in any letter case."""
    combinations = model.tables.grouped("ComboName", "COMBINATION DEFINITIONS")
    label = case_named(name, [*model.cases, *combinations], model.path.name)
    if label not in model.cases:
        case: LoadCase = _combination(model, label)
    elif read := _READERS.get((row := model.cases[label]).word("Type")):
        case = read(model, row)
    else:
        raise row.error(f'a case of type "{row.text("Type")}" cannot be run.')
    return replace(case, frame=case.frame.noting(*model.unread_in(label)))
