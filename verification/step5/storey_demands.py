"""What a loss study needs of each storey under each record, beyond a model's usual peaks."""

from __future__ import annotations

from typing import Any

import numpy as np

from fivestep_core.constants import Direction, across
from verification.analysis.model import Recorder
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.rows import storey_drift_rows
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.cases import Shaking

_DRIFT, _ACCELERATION = "drift_across", "acceleration_across"
_RESIDUAL = RESPONSES["residual_drift_ratio"]


def across_recorders(design: Design, direction: Direction) -> dict[str, Recorder]:
    """The floors' movement along the records' second component, if they have one."""
    if not design.has_paired_records:
        return {}
    structure, axis = design.structure, across(direction)
    return {
        _DRIFT: Recorder("displacement", storey_drift_rows(structure, axis)),
        _ACCELERATION: Recorder("acceleration", structure.floor_rows(axis)),
    }


def storey_demands(design: Design, shaking: Shaking) -> dict[str, dict[str, Any]]:
    """The peaks by storey of the nominal UND and D-NL, for each record with no collapse.

    They are the drift (m) and the acceleration (m/s2) across the direction of shaking, and by axis
    the largest residual drift ratio of any column.
    """
    places = _RESIDUAL.places(shaken_building(design, shaking.direction))
    storeys = range(len(design.structure.storeys))
    is_in = {
        axis: np.array([[(at.axis, at.storey) == (axis, n) for at in places] for n in storeys])
        for axis in (design.structure.directions if design.can_yield else ())
    }
    entries: dict[str, dict[str, Any]] = {BARE: {}, NONLINEAR: {}}
    for model, by_record in entries.items():
        for record, history in shaking.models[model].histories.items():
            peaks = history.peaks
            entry = {
                name: peaks[name].tolist() for name in (_DRIFT, _ACCELERATION) if name in peaks
            }
            if is_in and _RESIDUAL.source in peaks:
                entry[_RESIDUAL.name] = {
                    axis: (rows * peaks[_RESIDUAL.source]).max(axis=1).tolist()
                    for axis, rows in is_in.items()
                }
            by_record[record] = entry
    return entries
