"""A model's own nonlinear static cases."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.frame.axes import as_vector
from fivestep_core.loading.cases import PushStage
from fivestep_core.loading.loads import Loads
from interop.csi.applied import ground_direction
from interop.csi.nonlinear import NonlinearStatic, monitored_axis
from interop.csi.tables import CsiRow, merge
from interop.etabs.layout import at_story
from interop.etabs.model import EtabsModel


def _monitored_joint(model: EtabsModel, case: CsiRow) -> str:
    if case.word("MonitoredDispl", "Joint") != "joint":
        raise case.error("a pushover must monitor a joint, not a generalized displacement.")
    if not case.text("Joint"):
        return ""
    if (
        name := at_story(case.label("Joint"), case.label("Joint2"))
    ) not in model.layout.joint_names:
        raise case.error(f'the monitored joint "{name}" is not in the model.')
    return model.layout.joint_names[name]


def as_given(model: EtabsModel, name: str) -> NonlinearStatic:
    """The nonlinear static case with this name, or the static equivalent of a slow ramp."""
    rows, case = model.cases[name], merge(model.cases[name])
    if not (model.is_nonlinear_static(name) or model.is_ramp(name)):
        raise case.error(f'the state at the end of case "{name}" cannot be found.')
    accelerations = (
        ground_direction(row, "Accel", 0.0, np.eye(3)) * row.number("SF", length=1)
        for row in rows
        if row.text("Accel")
    )
    modes = tuple(
        (max(row.count("Mode", most=5000), 1) - 1, row.number("SF", 1.0))
        for row in rows
        if row.text("Mode")
    )
    stage = PushStage(
        name, Loads(), as_vector(np.sum([np.zeros(3), *accelerations], axis=0)), modes
    )
    if model.is_controlled(name):
        stage = replace(
            stage,
            target=abs(case.number("DisplMag", length=1)),
            joint=_monitored_joint(model, case),
            axis=as_vector(np.eye(3)[monitored_axis(case, "DOF")]),
        )
    return NonlinearStatic(stage, model.patterns_of(name), case.word("NLGeomType", "None"))
