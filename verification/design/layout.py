"""A project's building as the sizing sees it: its axes, its counted storeys and its dampers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import degrees

import numpy as np

from builders.statics import static_shapes
from fivestep_core.arrays import Floats
from fivestep_core.building.chevrons import built_dampers, dampers_in, plan_chevrons, with_chevrons
from fivestep_core.building.layout import perimeter_dampers
from fivestep_core.building.main_storeys import main_storeys
from fivestep_core.building.panel_notes import panel_notes
from fivestep_core.building.panels import chosen_panels
from fivestep_core.building.principal_axes import principal_angle, survey_loads
from fivestep_core.constants import Direction
from fivestep_core.errors import AnalysisError, InputError, listed
from fivestep_core.frame.assigned_hinges import HingeChoices
from fivestep_core.frame.chevron import Tube
from fivestep_core.frame.model import TOLERANCE, Frame, without_stand_ins
from fivestep_core.ledger import Note
from fivestep_core.mending.connectivity import with_likely_causes
from fivestep_core.structure.gravity import with_gravity, with_p_delta_if_it_yields
from fivestep_core.structure.structure import Structure, assemble
from interop.brace_tubes import practical_tubes
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import modes_at_rest, with_p_delta
from verification.analysis.script_reading import with_script_chevrons
from verification.analysis.statics import run_statics
from verification.design.inputs import with_displacement_factor
from verification.design.script_damping import with_projects_damping
from verification.design.stability import least_stable, storey_stability
from verification.project.project import Project

_NEAR_SWAY_BUCKLING = 0.7  # a stability coefficient. Columns that bow buckle from about 0.82


def with_hinge_choices(frame: Frame, project: Project) -> Frame:
    """The frame with a project's edition of the hinge tables, and its choice of interaction."""
    edition = project.rules.hinge_edition if project.rules else None
    is_coupled = project.analysis.interaction and project.analysis.yielding is not False
    return replace(frame, hinge_choices=HingeChoices(edition, is_coupled))


def analysed_frame(project: Project) -> Frame:
    """The frame as nonlinear histories see it."""
    frame = project.frame
    if stand_ins := [spring.label for spring in frame.springs if spring.linear_only]:
        text = (
            f"The effective stiffness of link {listed(stand_ins)} is for linear cases, and is left "
            "out here. The periods may differ from those of `fivestep modal`."
        )
        frame = without_stand_ins(frame).noting(Note("warning", text))
    frame = with_hinge_choices(frame, project)
    return with_gravity(with_projects_damping(frame, project.analysis), project.analysis.p_delta)


def _survey(structure: Structure, runner: Runner) -> tuple[Structure, dict[Direction, Floats]]:
    loads = survey_loads(structure)
    shapes = run_statics(runner, "Modal analysis", static_shapes, structure, loads)
    structure = replace(structure, plan_angle=principal_angle(structure, loads @ shapes.T))
    sways = {d: structure.heading(d) @ shapes[:2] for d in structure.directions}
    structure = replace(structure, storeys=main_storeys(structure, sways))
    summary = (Note("assumed", text) for text in building_summary(structure))
    return replace(structure, ledger=(*structure.ledger, *summary)), sways


def _unstable_under_gravity(structure: Structure, runner: Runner) -> AnalysisError:
    """Why a structure cannot be solved with P-Delta. It raises if P-Delta is not the cause."""
    first_order, _ = _survey(replace(structure, prestress=None), runner)
    text = f"{structure.frame.name}: with P-Delta, the frame is unstable under its gravity load."
    if worst := least_stable(storey_stability(first_order, runner)):
        text += (
            f" Its largest stability coefficient is {worst.coefficient:.2f}, in storey "
            f"{structure.storey_title(worst.storey)} along {worst.direction}."
        )
        if worst.coefficient < _NEAR_SWAY_BUCKLING:
            text += (
                " That is well below 1, so look for a member that buckles or a floor that twists."
            )
    return AnalysisError(f"{text} Check the loads, the stiffnesses and their units.")


def surveyed(structure: Structure, runner: Runner) -> tuple[Structure, dict[Direction, Floats]]:
    """The structure with its axes and counted storeys, and its sway along each of those axes."""
    structure = with_p_delta(structure, runner)
    try:
        return _survey(structure, runner)
    except AnalysisError:
        if structure.prestress is None:
            raise
    raise _unstable_under_gravity(structure, runner)


def building_summary(structure: Structure) -> Iterator[str]:
    """Sentences on where the building as it is sized differs from the model as it is drawn."""
    storeys, frame = structure.storeys, structure.frame
    if structure.plan_angle:
        angle = degrees(structure.plan_angle)
        yield (
            f"x and y are the building's principal axes, at {angle:.1f}° and {angle + 90:.1f}° "
            "anticlockwise from the model's X."
        )
    if storeys.isolation is not None:
        storey = structure.storey_title(storeys.isolation)
        yield (
            f"The building stands on isolators, in storey {storey}. Their movement is not a "
            "drift, and is left out of the drift and collapse checks."
        )
    elif storeys.seismic_base > storeys.base + TOLERANCE:
        yield (
            f"The seismic base is {'found' if frame.base is None else 'given'} at z = "
            f"{storeys.seismic_base:g} m. What lies below it is checked, but does not count in "
            "the sizing. To move the base, set base under [frame]."
        )
    roof = storeys.levels[storeys.counted][-1]
    heads = structure.points[[column.head for column in structure.columns], 2]
    if max(storeys.levels[-1], heads.max(initial=roof)) > roof + TOLERANCE:
        yield (
            f"What stands above z = {roof:g} m is an appendage. It is checked, but does not count "
            "as a storey in the sizing. To move that level, set roof under [frame]."
        )
    feet = structure.points[[column.foot for column in structure.columns], 2]
    supported = structure.grounded[[column.foot for column in structure.columns], :2].any(axis=1)
    if (feet[supported] > storeys.seismic_base + TOLERANCE).any():
        yield (
            f"Columns stand on supports from z = {storeys.seismic_base:g} to "
            f"{np.max(feet[supported]):g} m. Each drift ratio is calculated with the column's own "
            "height."
        )


def surveyed_building(
    project: Project, runner: Runner
) -> tuple[Structure, dict[Direction, Floats]]:
    """A project's frame, assembled and `surveyed`, before any damper is added to it."""
    structure = assemble(analysed_frame(project))
    if project.analysis.p_delta is None and project.analysis.yielding is not False:
        structure = with_p_delta_if_it_yields(structure)
    if not len(structure.storeys):
        error = InputError(f"{project.frame.name}: no mass above the base can move sideways.")
        raise with_likely_causes(error, structure.frame)
    if stuck := [d for d in project.design.directions or () if d not in structure.directions]:
        raise InputError(f"[design] directions: the frame has no mass that moves along {stuck[0]}.")
    return surveyed(structure, runner)


def _with_built_chevrons(
    project: Project, planned: Structure, tubes: Sequence[Tube], runner: Runner
) -> Structure:
    """The structure again, with a chevron in each panel whose dampers are `on_chevron`."""
    largest = practical_tubes(project.order_units, project.schedule.largest_brace)[-1]
    chevrons = plan_chevrons(planned, largest, project.design.brace_modulus)
    if tubes:
        chevrons = [replace(own, tube=tube) for own, tube in zip(chevrons, tubes, strict=True)]
    if project.frame.script is None:
        frame = with_chevrons(project.frame, planned.frame, chevrons)
    else:
        frame = with_script_chevrons(project.frame, chevrons)
    dampers = built_dampers(planned.frame.dampers, chevrons)
    frame = replace(frame, dampers=dampers, chevrons=tuple(chevrons))
    return surveyed_building(replace(project, frame=frame), runner)[0]


def lay_out(project: Project, runner: Runner, tubes: Sequence[Tube] = ()) -> Structure:
    """The checked frame with all its dampers in place, sized or not.

    `tubes` has the tube for each chevron's legs. By default the legs have the largest practical
    tube.
    """
    structure, sways = surveyed_building(project, runner)
    try:
        panels = chosen_panels(structure, project.bays)
    except InputError as error:
        raise error.within("[dampers] bays") from None
    notes, added = panel_notes(structure, panels, project.bays), dampers_in(structure, panels)
    if not added and not project.frame.dampers:
        wanted = project.design.directions or structure.directions
        added = perimeter_dampers(structure, wanted, sways)
        text = (
            f"No dampers were given, so {len(added)} diagonals are proposed in the outermost free "
            "bays. Check that they can be built there."
        )
        notes.append(Note("warning", text))
    dampers = (*project.frame.dampers, *added)
    if (factor := project.design.displacement_factor) is not None:
        dampers = tuple(with_displacement_factor(structure.frame, d, factor) for d in dampers)
    linear = structure
    if structure.frame.has_elastic_links:
        linear = modes_at_rest(structure, runner).stand_in or structure
    structure = replace(structure, frame=replace(structure.frame, dampers=dampers))
    if any(damper.on_chevron for damper in dampers):
        structure = _with_built_chevrons(project, structure, tubes, runner)
    ledger, stability = (*structure.ledger, *notes), storey_stability(linear, runner)
    return replace(structure, ledger=ledger, stability=stability)
