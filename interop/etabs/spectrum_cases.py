"""Response-spectrum cases. Version 9's RSCASE lines are put in the terms of later versions."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import ModalCase, SpectrumCase, SpectrumLoad
from interop.csi.applied import as_case_sees_links, ground_direction
from interop.csi.seismic import with_eccentricity
from interop.csi.tables import CsiRow, merge
from interop.etabs.eccentricity import floors_of
from interop.etabs.functions import function_damping, function_points
from interop.etabs.histories import modal_damping
from interop.etabs.model import EtabsModel
from interop.etabs.old_histories import old_modes
from interop.etabs.workbook_cases import DAMPING_TABLE, FUNCTION_TABLE

_OLD_KEYS = {"damp": "constdamp", "eccentricity": "eccenratiotypical"}
_FIRST_BY_SHEARS = 15  # the version of ETABS 2015


def old_spectra(model: EtabsModel) -> dict[str, list[CsiRow]]:
    """The lines of each RSCASE of version 9, by its name."""
    return model.layout.tables.grouped("Name", "RSCASE")


def _takes_torsion_by_shears(model: EtabsModel) -> bool:
    versions = (row.text("Version") for row in model.layout.tables.rows("PROGRAM"))
    major = re.match(r"\d{1,4}", next(filter(None, versions), ""))
    return int(major[0]) >= _FIRST_BY_SHEARS if major else not old_spectra(model)


def _load(model: EtabsModel, row: CsiRow, notes: list[Note]) -> SpectrumLoad:
    if row.word("CoordSys", "Global") != "global":
        raise row.error("only the global coordinate system is read.")
    if model.layout.export and row.label("Func") not in model.functions:
        raise row.error(
            f'function "{row.label("Func")}" is missing. Export "{FUNCTION_TABLE} - ...".'
        )
    function, periods, ordinates = function_points(model, row, notes)
    heading = ground_direction(row, "Accel", row.angle("Ang"), np.eye(3))
    direction = heading * row.number("SF", length=1)
    return SpectrumLoad(as_vector(direction), periods, ordinates, function_damping(function))


def read_spectrum(model: EtabsModel, rows: list[CsiRow], modal: ModalCase) -> SpectrumCase:
    """The case in these lines, on the modes of `modal`."""
    case = merge(rows)
    name = case.label("Name")
    frame = as_case_sees_links(modal.frame, model.objects, linear=True)
    rule: Any = {"absolute": "abs"}.get(word := case.word("ModeCombo", "CQC"), word)
    if rule not in ("srss", "cqc", "abs") or case.word("DirCombo", "SRSS") != "srss":
        raise case.error(
            "modes can be combined only by SRSS, CQC or their absolute sum, and directions only "
            "by SRSS."
        )
    notes: list[Note] = []
    if case.flag("IncludeRigidResponse"):
        notes.append(Note("unsupported", f'the rigid response of case "{name}".'))
    if model.layout.export:
        case.take("MassSource")  # the modal case gives the mass
        if not case.text("ConstDamp") and case.word("ModalDampType") != "none":
            text = f'Case "{name}" is taken to have 5 % damping: "{DAMPING_TABLE}" gives it none.'
            notes.append(Note("warning", text))
    if not (loads := tuple(_load(model, row, notes) for row in rows if row.text("Accel"))):
        raise case.error("the case has no loads.")
    damping = modal_damping(rows, 0.05)
    spectrum = SpectrumCase(name, frame.noting(*notes), modal.modes, loads, damping, rule, None)
    ratio = case.number("EccenRatioTypical", 0.0)
    if not (ratio or any(row.text("OverDiaph") for row in rows)):
        return spectrum
    floors = floors_of(rows, ratio, frame, model.semi_rigid)
    return with_eccentricity(spectrum, floors, _takes_torsion_by_shears(model))


def read_old_spectrum(model: EtabsModel, name: str) -> SpectrumCase:
    """An RSCASE, on the modes that the DYNAMICS line asks for."""
    lines = old_spectra(model)[name]
    angle = merge(lines).text("Ang", "0")
    rows = [row.renamed(_OLD_KEYS) for row in lines]
    rows += (
        row.renamed({"name": "name", f"func{n}": "func", f"sf{n}": "sf"}, only=True).adding(
            Accel=f"U{n}", Ang=angle
        )
        for row in lines
        for n in "123"
        if f"func{n}" in row.cells
    )
    for row in lines:
        row.insist()
    return read_spectrum(model, rows, old_modes(model, name, "spectrum cases"))
