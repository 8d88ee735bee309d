"""Sizing by the project's method, and every method side by side."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.frame.chevron import Tube
from fivestep_core.ledger import Note
from fivestep_core.motions.copies import mean_weights
from fivestep_core.sizing.direct import DamperSize
from fivestep_core.sizing.placement import IdleDamperError
from fivestep_core.structure.structure import Structure
from verification.analysis.engines import CondensedEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.isolators import load_isolators
from verification.analysis.modal import modes_for_histories
from verification.analysis.responses.peaks import statistic_of
from verification.analysis.route import Run, respond
from verification.analysis.stepping import CheckedPeaks, choose_step
from verification.analysis.suite import SuiteModel
from verification.design.code_inputs import check_ordinary_members
from verification.design.design import Design
from verification.design.existing import survey_notes, with_survey
from verification.design.isolation import with_effective_isolators
from verification.design.layout import lay_out
from verification.design.legs import leg_tube
from verification.design.models import analysis_model
from verification.design.notes import design_notes
from verification.design.round_sizes import with_round_sizes
from verification.design.script_damping import with_scripts_damping
from verification.design.sizing import size_project
from verification.design.strengths import with_hinges
from verification.project.levels import hazard_levels
from verification.project.model_names import LINEAR
from verification.project.project import Project
from verification.project.records import RecordSet
from verification.project.under_code import under_code

METHOD_TITLES = {
    "direct_a": "Direct, A",
    "direct_b": "Direct, B",
    "direct_mode": "Direct, mode",
    "original": "Original",
    "mceer": "MCEER",
}


def _resized(
    design: Design, velocities: Mapping[Direction, float] | None = None, **options: str
) -> Design:
    project = replace(design.project, design=design.project.design.model_copy(update=options))
    resized = size_project(project, design.modes, design.spectrum, velocities)
    return replace(resized, isolators=design.isolators)


def _storey_velocity(
    design: Design, direction: Direction, records: RecordSet, runner: Runner
) -> float:
    """The storey velocity, in m/s, that explains the fastest damper in the histories of D-L."""
    model = analysis_model(design, direction, LINEAR)
    solver = CondensedEngine(runner, design.modes).prepare(model)
    linear = SuiteModel(f"{LINEAR} along {direction}", solver)
    load_cases = design.load_cases(records, direction)
    step = design.project.analysis.time_step
    if step is None:
        checked = CheckedPeaks.of(model, design.project.targets.given)
        step = choose_step(runner, linear, load_cases[0], design.modes, direction, checked)
    by_name = dict(zip(records.names, load_cases, strict=True))
    run = Run(linear, by_name, direction, model.dampers, records.statistic).at_step(step)
    (response,) = respond(runner, "Linear histories for Step 3", [run])
    standing_or_not = map(response.history_of, records.names)
    forces = [history.peaks["damper_force"] for history in standing_or_not]
    c_linear = np.array([law.c for law in model.laws])
    weights = mean_weights(list(records.origins.values()))
    velocities = statistic_of(forces, records.statistic, weights) / c_linear
    sized = design.sized[direction]
    by_damper = velocities[list(sized.acting)] / sized.sizing.inputs.factors.sum(axis=1)
    return float(by_damper[np.isin(sized.acting, design.own_dampers(direction))].max())


def _original(design: Design, records: Mapping[Direction, RecordSet], runner: Runner) -> Design:
    """The original procedure, whose Step 3 takes the velocity from histories of D-L."""
    direct = _resized(design, method="direct")
    velocities = {
        direction: _storey_velocity(direct, direction, chosen, runner)
        for direction, chosen in records.items()
    }
    return _resized(design, velocities, method="original")


def sizing_structure(project: Project, runner: Runner, tubes: Sequence[Tube] = ()) -> Structure:
    """A project's frame with its dampers in place, and isolators at their effective stiffness.

    `tubes` has the tubes of the chevrons' legs. By default the legs have the largest practical
    tube.
    """
    structure = lay_out(project, runner, tubes)
    return with_effective_isolators(under_code(project, structure), structure, runner)


def _with_sized_legs(design: Design, given: Project, runner: Runner) -> Design:
    """The design with its chevrons' legs sized.

    Legs have no mass and add no stiffness, so the dampers' sizes stay as they are.
    """
    chevrons = design.frame.chevrons
    tubes = [leg_tube(design, chevron) for chevron in chevrons]
    if tubes == [chevron.tube for chevron in chevrons]:
        return design
    structure = sizing_structure(given, runner, tubes)
    return replace(design, modes=modes_for_histories(structure, runner))


def with_legs_resized(design: Design, runner: Runner) -> Design:
    """A finished design whose dampers have changed, with its chevrons' legs chosen again."""
    if (resized := _with_sized_legs(design, design.project, runner)) is design:
        return design
    return replace(with_survey(with_hinges(resized, runner)), notes=design.notes)


def design_project(project: Project, runner: Runner, *, sizes_legs: bool = True) -> Design:
    """Lay out a project's dampers, find its modes and size the dampers by its method.

    Without `sizes_legs`, the legs of any chevron keep the largest practical tube.
    """
    given, structure = project, sizing_structure(project, runner)
    modes = modes_for_histories(structure, runner)
    project = with_scripts_damping(under_code(project, structure), modes)
    design = replace(size_project(project, modes), isolators=load_isolators(structure, runner))
    if project.design.method == "original" and not all(
        sized.given for sized in design.sized.values()
    ):
        records = design.record_sets()
        design = _original(design, records, runner)
    hazard_levels(project, design.spectrum)  # a faulty one is refused before any history is run
    check_ordinary_members(design)
    design = with_round_sizes(design)
    design = _with_sized_legs(design, given, runner) if sizes_legs else design
    design = with_survey(with_hinges(design, runner))
    return replace(design, notes=(*design_notes(design), *survey_notes(design), *design.notes))


def _unsized(design: Design, direction: Direction) -> Design:
    """The design with its dampers unsized, and the damping of this direction as the target."""
    sized = design.sized[direction]
    options = {
        "damping": sized.sizing.damping + sized.sizing.inputs.counted_inherent,
        "reduction": None,
        "alpha": sized.size.alpha,
        "directions": (direction,),
        "relief_ratio": None,  # each oil damper has its own by now
    }
    if (relief_force := sized.size.relief_force) is not None:
        options["relief_share"] = relief_force / (sized.size.c_nonlinear * sized.size.v_max)
    usual = design.project.design.relief_ratio  # a catalogue's size may have brought another
    dampers = tuple(
        replace(
            d,
            c=None,
            relief_force=None,
            relief_ratio=d.relief_ratio and (own.relief_ratio or usual),
        )
        for d, own in zip(design.dampers, design.structure.frame.dampers, strict=True)
    )
    structure = replace(design.structure, frame=replace(design.structure.frame, dampers=dampers))
    return replace(
        design,
        modes=replace(design.modes, structure=structure),
        project=replace(design.project, design=design.project.design.model_copy(update=options)),
    )


def compare_methods(
    design: Design,
    records: Mapping[Direction, RecordSet] | None = None,
    runner: Runner | None = None,
) -> tuple[dict[Direction, dict[str, DamperSize]], list[Note]]:
    """The size of the most loaded damper by each method, for the same damping.

    The original method needs records. Given dampers may lie where none could be sized. There is
    then no comparison, and a note.
    """
    if design.structure.isolation is not None:  # the other methods are for a fixed base
        return {direction: {} for direction in design.directions}, []
    found: dict[Direction, dict[str, DamperSize]] = {}
    for direction in design.directions:
        unsized = _unsized(design, direction)
        try:
            designs = {
                f"direct_{profile.lower()}": _resized(unsized, method="direct", profile=profile)
                for profile in ("A", "B", "mode")
            }
        except IdleDamperError as error:
            note = Note("ignored", f"The sizing methods are not compared: {error.problems[0]}")
            return {direction: {} for direction in design.directions}, [note]
        if records is not None and runner is not None:
            designs["original"] = _original(unsized, {direction: records[direction]}, runner)
        designs["mceer"] = _resized(unsized, method="mceer")
        found[direction] = {name: other.sized[direction].size for name, other in designs.items()}
    return found, []
