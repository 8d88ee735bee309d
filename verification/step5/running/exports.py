"""A sized design, or a bare frame, as what an exported script holds."""

from __future__ import annotations

import math
from itertools import repeat

from builders.scripts import ScriptedModel
from fivestep_core.damping import isolated_damping, rayleigh_damping
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Damper, Frame
from fivestep_core.isolation.linear_isolators import with_shear_stiffness
from fivestep_core.notices import notify
from fivestep_core.structure.gravity import with_p_delta_if_it_yields
from fivestep_core.structure.structure import Structure, assemble
from verification.analysis.execution.runner import Runner
from verification.analysis.gravity import load_hinges
from verification.analysis.isolators import load_isolators
from verification.analysis.modal import Modes, analyse_modes, modes_at_rest
from verification.analysis.responses.rows import drift_ratio_rows
from verification.design.design import Design
from verification.design.layout import analysed_frame, surveyed
from verification.project.model_names import BARE, NONLINEAR
from verification.project.project import Project
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner


def _listed_modes(modes: Modes) -> int:
    return min(modes.count, max(3, min(6, (modes.reduced.modes - 1) // 2)))


def scripted_model(design: Design, model: str, runner: Runner) -> ScriptedModel:
    """The design with its records, at the time steps that a verification settles on."""
    dampers = design.model_dampers(model)
    cases, histories = CaseRunner(design, runner), {}
    for direction in design.directions:
        case = Case(design.design_level.name, direction, model)
        step = cases.settled_step(case)
        histories[direction] = [load.refined(step) for load in cases.load_cases(case).values()]
    return ScriptedModel(
        title=f"{design.project.title}, {model}",
        structure=design.structure,
        dampers=dampers,
        period=design.modes.period(0),
        modes=_listed_modes(design.modes),
        damping={direction: design.inherent_damping(direction) for direction in histories},
        histories=histories,
        own_dampers={d: design.own_dampers(d) if dampers else () for d in histories},
        hinges=design.acting_hinges,
        collapse_drift_ratio=design.project.analysis.collapse_drift_ratio,
        drift_rows=drift_ratio_rows(design.structure),
        isolators=design.isolators,
        stand_in=design.modes.stand_in,
    )


def _given_dampers(frame: Frame, model: str) -> list[Damper]:
    """The dampers of a frame that has no project to size them."""
    if model == BARE:
        return []
    if model != NONLINEAR:
        raise InputError(f'without a project, the model is {NONLINEAR} or {BARE}, not "{model}".')
    given = [damper for damper in frame.dampers if damper.c is not None]
    if lacking := [damper.label for damper in given if None in (damper.alpha, damper.k)]:
        raise InputError(
            f"{frame.name}: damper {listed(lacking)} has c, but no alpha or no k. Give both, or "
            "export a project."
        )
    if unsized := [damper.label for damper in frame.dampers if damper.c is None]:
        notify(f"Damper {listed(unsized)} has no c, and is left out. A project would size it.")
    return given


def _fixed_base_period(structure: Structure, runner: Runner) -> float:
    """The longest period, in s, with the isolators rigid in shear."""
    held = with_shear_stiffness(structure, repeat(math.inf))
    return analyse_modes(held, runner).period(0)


def scripted_frame(frame: Frame, model: str, runner: Runner) -> tuple[ScriptedModel, Modes]:
    """A frame with no records, and with the damping and P-Delta that a project has by default."""
    project = Project(frame)
    structure = with_p_delta_if_it_yields(assemble(analysed_frame(project)))
    if not len(structure.storeys):
        raise InputError(f"{frame.name}: no mass above the base can move sideways.")
    dampers = _given_dampers(structure.frame, model)
    structure, _ = surveyed(structure, runner)
    modes, options = modes_at_rest(structure, runner), project.analysis
    anchors = {
        d: (modes.period(modes.governing(d)), modes.period(modes.last_significant(d)))
        for d in structure.directions
    }
    damping = {d: rayleigh_damping(options.inherent_damping, anchors[d]) for d in anchors}
    if structure.storeys.isolation is not None:
        period = _fixed_base_period(structure, runner)
        damping = dict.fromkeys(anchors, isolated_damping(options.inherent_damping, period))
    scripted = ScriptedModel(
        title=frame.name,
        structure=structure,
        dampers=dampers,
        period=modes.period(0),
        modes=_listed_modes(modes),
        damping=damping,
        histories=dict.fromkeys(anchors, ()),
        own_dampers=dict.fromkeys(anchors, range(len(dampers))),
        hinges=load_hinges(structure, runner),
        collapse_drift_ratio=options.collapse_drift_ratio,
        drift_rows=drift_ratio_rows(structure),
        isolators=load_isolators(structure, runner),
        stand_in=modes.stand_in,
    )
    return scripted, modes
