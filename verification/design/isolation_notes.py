"""What is assumed of a design's isolators."""

from __future__ import annotations

import math
from collections.abc import Iterator

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import listed
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.ledger import Note, Priority
from interop.display import Display
from verification.design.design import Design

_MOST_SHEAR_AT_REST = 0.5  # of an isolator's strength: slow friction may be half of the fast
_MOST_WEIGHT_MISFIT = 0.15
_FIXED_BASE_OPTIONS = {
    "profile",
    "distribution",
    "magnification",
    "magnification_fit",
    "subtract_inherent",
}


def _on_inherent_damping(design: Design, fixed_base_period: float) -> Note:
    options = design.project.analysis
    if options.rayleigh_periods is not None:
        text = (
            "rayleigh_periods puts damping on the mass, which also resists the isolators' "
            "movement. Their displacement is then too small. Remove that key."
        )
        return Note("warning", text, priority=Priority.SERIOUS)
    text = (
        "Inherent damping is in proportion to the frame's stiffness alone: "
        f"{100 * options.inherent_damping:g} % at {fixed_base_period:.3g} s, the period on a "
        "fixed base. No inherent damping acts in the isolators."
    )
    if options.damping_model == "modal":
        return Note(
            "warning",
            f'{text} damping_model = "modal" is not used, because it would also damp the '
            "isolators.",
        )
    return Note("assumed", text)


def _sliding_at_rest(isolators: IsolatorSet) -> Iterator[Note]:
    loads = zip(
        isolators.labels, isolators.laws, isolators.axial_forces, isolators.shears, strict=True
    )
    if sliding := [
        label
        for label, law, axial, shears in loads
        if 0 < _MOST_SHEAR_AT_REST * law.loop(-axial).strength < math.hypot(*shears)
    ]:
        text = (
            "Gravity alone nearly or fully overcomes the strength in shear of isolator "
            f"{listed(sliding)}, so its results are approximate. Tie the tops of the isolators "
            "together, with beams or a rigid floor."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _on_the_weight(design: Design, isolators: IsolatorSet) -> Iterator[Note]:
    storeys, display = design.structure.storeys, Display(design.project.report.units)
    of_mass = GRAVITY * float(storeys.masses[storeys.isolation :].sum(axis=0).max())
    load = -float(isolators.axial_forces.sum())
    if isolators.can_lift.any() and abs(load / of_mass - 1) > _MOST_WEIGHT_MISFIT:
        text = (
            f"The gravity load on the isolators is {display.text(load, 'force', 3)}, but the mass "
            f"on them weighs {display.text(of_mass, 'force', 3)}. A slider's friction and its "
            "restoring force are proportional to that load, so it affects every result. Check the "
            "loads."
        )
        yield Note("warning", text, priority=Priority.GRAVE)


def isolation_notes(design: Design) -> Iterator[Note]:
    """The ledger's entries on the isolators, if the frame has any."""
    project, isolation = design.project, design.structure.isolation
    if design.isolators is None:
        return
    text = (
        "An isolator's axial force times its displacement acts as a moment: at the bottom of a "
        "slider, and half on each end of a rubber bearing. Its properties are nominal, and it has "
        "no rim and no limit."
    )
    yield Note("assumed", text)
    yield from _sliding_at_rest(design.isolators)
    if design.hinges is not None:
        yield Note("approximated", "In a pushover, the isolators are linear springs.")
    if isolation is None:
        text = (
            f"The building does not stand wholly on isolator {listed(design.isolators.labels)}: "
            "the frame bypasses it, or it carries little of the mass. The building is sized and "
            "judged as on a fixed base, with the stated effective stiffness in the periods."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
        return
    displacement = Display(project.report.units).text(isolation.displacement, "displacement", 3)
    text = (
        f"The periods and the sizing use the isolators' effective stiffness at {displacement}, "
        "which is their displacement from the damped spectrum. Any effective stiffness in the "
        "model is not used."
    )
    yield Note("assumed", text)
    yield from _on_the_weight(design, design.isolators)
    yield _on_inherent_damping(design, isolation.fixed_base_period)
    unused = sorted(_FIXED_BASE_OPTIONS & project.design.model_dump(exclude_defaults=True).keys())
    unused += ["base"] * (design.frame.base is not None)
    if unused:
        yield Note("warning", f"The key {listed(unused)} is for a fixed base, and is not used.")
    if design.device_rules.has_gamma_x and "gamma_x" not in project.schedule.model_fields_set:
        text = (
            "The dampers' strokes have no reliability factor. EN 1998-1 recommends 1.2 for the "
            "isolation of buildings: set gamma_x under [schedule]."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if (code := project.rules) is not None:
        text = (
            f"{code.title} has rules of its own for isolated buildings, such as bounds on the "
            "isolators, limits on drift and the records' range of periods. Only its rules for a "
            "fixed base are checked here."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
