"""What the engineer should know of a design before any history is run."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from fivestep_core.sizing import direct
from fivestep_core.structure.plausibility import unit_slips
from verification.design.code_inputs import missing_level_notes
from verification.design.design import Design, DirectionDesign
from verification.design.inputs import brace_softening
from verification.design.isolation_notes import isolation_notes
from verification.design.legs import leg_notes
from verification.design.script_damping import damping_notes
from verification.design.stability import stability_notes
from verification.design.vertical import vertical_notes
from verification.findings import Finding, merged
from verification.project.records import spectrum_doubts

_LEAST_GOVERNING_MASS = 0.6
_MOST_MASS_RATIO = 1.5


def _direction_findings(design: Design, sized: DirectionDesign) -> Iterator[Finding]:
    inputs, direction, spectrum = sized.sizing.inputs, sized.direction, design.spectrum
    masses = inputs.masses
    is_isolated = design.structure.isolation is not None
    for text in (
        ()
        if is_isolated
        else direct.range_warnings(len(masses), inputs.period, sized.sizing.damping)
    ):
        yield Finding(text, priority=Priority.MINOR)
    share = sum(design.modes.mass_share(m, direction) for m in design.modes.close_modes(direction))
    if share < _LEAST_GOVERNING_MASS:
        sentence = "The governing mode has only {} of the mass; the formulas assume one mode."
        yield Finding(sentence, (f"{share:.0%}",))
    if undamped := design.undamped_storeys(direction):
        sentence = "There are no dampers in storey {}; the procedure assumes some in every one."
        if is_isolated:
            sentence = "No damper crosses the isolation level, storey {}, where most movement is."
        yield Finding(sentence, (design.structure.storey_ranges(undamped),), topic="undamped")
    typical = np.median(masses)
    lightest_floor = masses[:-1].min(initial=typical)  # a roof may well be light
    if max(masses.max() / typical, typical / lightest_floor) > _MOST_MASS_RATIO and not is_isolated:
        sentence = "The floor masses differ by over 50 %; the formulas assume that they are equal."
        yield Finding(sentence, kind="remark")
    if inputs.period > spectrum.longest_period:
        yield Finding(f"The spectrum ends at {spectrum.longest_period:g} s and has been extended.")
    if inputs.period < spectrum.first_period:
        yield Finding(
            "The spectrum's table starts at a longer period than the frame's, so its first "
            "ordinate is used."
        )


def _stiffness_notes(design: Design) -> Iterator[Note]:
    options, given = design.project.design, design.structure.frame.dampers
    if soft := [design.dampers[number].label for number in design.soft_dampers]:
        yield Note("warning", f"Damper {listed(soft)} has less than the least stiffness of Step 4.")
    without_k = [damper for damper in given if damper.k is None]
    if without_k and not options.states_stiffness:
        yield Note("assumed", "A damper with no stated k has the least stiffness of Step 4.")
    if options.brace_area and any(
        brace_softening(design.structure.frame, d) > 1 for d in without_k
    ):
        text = (
            "The braces' stiffness is reduced for the leverage of a toggle with its knee at "
            "mid-length. For a final design, model the bars or state their stiffness."
        )
        yield Note("approximated", text)


def _inertia_notes(design: Design) -> Iterator[Note]:
    """A warning if an acceleration is judged, but cannot be at the edges of some floors."""
    structure = design.structure
    is_judged = any(
        level.targets.floor_acceleration or level.targets.acceleration_reduction
        for level in design.levels.values()
    )
    without = [
        label
        for label, centre, _ in structure.diaphragms
        if structure.masses[centre].any()
        and not (structure.masses[centre, 5] or structure.fixed[centre, 5])
    ]
    if is_judged and without:
        text = (
            f"Floor {listed(without)} has no polar inertia, so its acceleration is judged only at "
            "its centre. The acceleration at its edges may be much larger. Give the floor its "
            "inertia."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def design_notes(design: Design) -> Iterator[Note]:
    """The frame's ledger, and where the design leaves the procedure's assumptions."""
    structure = design.structure
    yield from structure.ledger
    yield from unit_slips(structure, design.modes.period(0))
    yield from spectrum_doubts(design.spectrum)
    yield from missing_level_notes(design)
    yield from design.placement.notes
    if design.hinges is not None:
        yield from design.hinges.notes
    yield from isolation_notes(design)
    yield from vertical_notes(design.project, structure)
    yield from stability_notes(design)
    yield from damping_notes(design.project, structure.frame)
    yield from _inertia_notes(design)
    if (towers := design.towers) is not None:
        text = (
            f"Above z = {towers.level:g} m the building is {len(towers.nodes)} towers that sway "
            f"separately (at node {listed(towers.nodes)}). They cannot be sized or judged "
            "separately, and the formulas treat them as one building. Size each tower in a "
            "project of its own. Then verify the whole building with those dampers given, against "
            "limits such as drift_ratio."
        )
        yield Note("warning", text, priority=Priority.GRAVE)
    findings = [
        (direction, finding)
        for direction, sized in design.directions.items()
        for finding in _direction_findings(design, sized)
    ]
    if design.project.design.directions is None:
        unverified = Finding("No damper acts in this direction, so it is not verified.")
        findings += [(d, unverified) for d in structure.directions if d not in design.directions]
    yield from merged(findings)
    if left_out := [design.dampers[number].label for number in design.unverified_dampers]:
        text = (
            f"Damper {listed(left_out)} acts in the model, but is not in the schedule and has no "
            "ratings, since [design] directions leaves out its direction. Remove that key before "
            "you order."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    yield from _stiffness_notes(design)
    yield from leg_notes(design)
