"""What the engineer must know before using the capacities."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fivestep_core.codes.acceptance import Acceptance
from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from interop.display import Display
from verification.analysis.bounds import BRACKET
from verification.design.design import Design
from verification.findings import Finding, merged
from verification.ida.damper_limits import WITHOUT_LIMITS, LimitedDamper
from verification.ida.limits import BRITTLE_STATES, RATED_FORCE, RATED_STROKE
from verification.ida.result import ModelCurves
from verification.project.model_names import NONLINEAR

_STEP_TOLERANCE = 0.05
_LIKELY_RESERVE = 2.0  # a device is seldom built for more than this times its rated force
_RECORDS_FOR_A_DISPERSION = 11
_OF_LIMITED_DAMPERS = (
    "An end stop is elastic. A damper fails at once and for good, at the same force in tension and "
    "in compression. Its connections, and any braces that are members of the frame, set no limit "
    "to its force. That force does not fade with heat."
)
_OF_UNLIMITED_DAMPERS = (
    "The dampers never reach the end of their stroke or fail, and their braces and connections "
    "never buckle or yield. Their force does not fade with heat."
)
_OF_OUR_FRAME = (
    "Geometry is linear. P-Delta, where it is on, is that of the gravity load, and the dampers "
    "keep their first angles.",
    "A hinge loses strength by its backbone alone, and not by cycles or fatigue. A column's "
    "strength does not follow its changing axial force.",
    "Only the hinges yield. A member that passes its capacity is a limit state, but goes on "
    "carrying load unless a hinge says otherwise.",
)
_OF_A_SCRIPT = (
    "The frame fails only in the ways that its script models. The dampers keep their first angles.",
)
_OF_THE_RECORDS = (
    "A record is scaled as a whole. Rare, strong shaking has another spectral shape, and lasts "
    "longer. The dispersion is that between these records, with no uncertainty of the model."
)
_OF_THE_CODE = (
    "Each of the code's limits is set against one record at a time, and against the design level's "
    "records. The code's mean, its allowance for one unacceptable response and its other rules are "
    "judged only by `verify`."
)


def left_out(design: Design) -> tuple[str, ...]:
    """What no setting brings into the model, as sentences for the report."""
    of_the_frame = _OF_A_SCRIPT if design.frame.script else _OF_OUR_FRAME
    has_limits = any(level.acceptance != Acceptance() for level in design.levels.values())
    is_limited = design.project.analysis.ida_damper_limits
    of_the_dampers = _OF_LIMITED_DAMPERS if is_limited else _OF_UNLIMITED_DAMPERS
    return of_the_dampers, *of_the_frame, _OF_THE_RECORDS, *[_OF_THE_CODE] * has_limits


def _of_the_model(design: Design) -> Iterator[str]:
    hinges, options = design.yielding, design.project.analysis
    if not design.can_yield and design.elastic_links is not None:
        yield (
            "The members are elastic, so the frame collapses only by passing the drift limit or by "
            "overturning. No real frame reaches that drift without yielding."
        )
    elif not design.can_yield:
        yield (
            "The frame is elastic, so it cannot collapse. Its capacity here is only the intensity "
            "at the stated drift, which no real frame reaches without yielding."
        )
        return
    if hinges is None:
        yield (
            "Collapse is as the script models it. If its materials never lose strength, these "
            "capacities are too high."
        )
    elif np.isinf(hinges.losses).all():
        yield (
            "No hinge loses strength, however far it turns, so these capacities are too high. "
            "Give the sections a, b and c."
        )
    if options.property_bounds or options.accidental_eccentricity:
        yield "The curves are nominal: property bounds and eccentricity enter only the ratings."


def _of_missing_limits(design: Design, dampers: Sequence[LimitedDamper]) -> Iterator[str]:
    if not design.project.analysis.ida_damper_limits:
        yield (
            "The dampers have no end stops and never fail, since ida_damper_limits is false. So "
            "the capacities with them are upper bounds."
        )
        return
    acting = {number for d in design.directions for number in design.placement.acting(d)}
    dampers = [own for number, own in enumerate(dampers) if number in acting]
    if overrated := {
        own.damper.label: own.over_rating
        for own in dampers
        if own.strength_from == "brace" and own.over_rating > _LIKELY_RESERVE
    }:
        yield (
            f"Damper {listed(overrated)} fails only with its brace, at up to "
            f"{max(overrated.values()):.1f} times its rated force. Until then, a damper at its "
            "stop holds its storey like a stiff brace, which puts off the limits on drift and "
            "hinges. The device or its connections may break sooner, so ask the maker for its "
            "strength, and state it."
        )
    if endless := [own.damper.label for own in dampers if own.damper.stroke_limit is None]:
        yield (
            f"Damper {listed(endless)} has no end stop, since it has no rated stroke. So the "
            "capacities may be too high. Give it a stroke_limit."
        )
    if unbroken := [own.damper.label for own in dampers if own.damper.strength is None]:
        yield (
            f"Damper {listed(unbroken)} never fails: it states no strength, and the schedule has "
            "no tube for its brace. So the capacities may be too high. Give it a strength."
        )


def _of_the_limits(
    damped: ModelCurves, unlimited: ModelCurves, display: Display
) -> Iterator[Finding]:
    if (share := damped.median_bounds.over(unlimited.median_bounds)).high * BRACKET < 1:
        least = "" if share.is_known else "at least "
        sentence = (
            f"The dampers' end stops and failure take {least}{{}} off the median capacity. To "
            f"reach the capacity without them, a damper needs {least}a stroke of {{}} and a force "
            "of {}."
        )
        values = (f"{1 - share.high:.0%}", *_needs(unlimited, display))
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    elif share.low > BRACKET:
        sentence = (
            "The end stops raise the median capacity, since a damper at its stop holds its storey "
            "like a brace. That needs a force of {} in a damper. Unless the device and its "
            "connections are built for that, count on no more than the capacity without stops, "
            "Sa = {}."
        )
        without = display.text(unlimited.median_bounds.low, "acceleration", 3)
        yield Finding(sentence, (_needs(damped, display)[1], without), priority=Priority.GRAVE)


def _needs(damped: ModelCurves, display: Display) -> tuple[str, str]:
    """The largest stroke and force of any damper, at the capacity."""
    return (
        display.text(damped.at_capacity("stroke"), "displacement", 3),
        display.text(damped.at_capacity("damper_force"), "force", 3),
    )


def _of_the_dampers(
    damped: ModelCurves, others: Mapping[str, ModelCurves], display: Display
) -> Iterator[Finding]:
    ratings = [damped.limits[n] for n in (RATED_STROKE, RATED_FORCE) if n in damped.limits]
    capacity = damped.median_bounds
    if not ratings:
        yield Finding("The dampers have no ratings, since the design records bring collapse.")
    elif WITHOUT_LIMITS in others:
        yield from _of_the_limits(damped, others[WITHOUT_LIMITS], display)
    elif (first := min(rating.median_bounds.high for rating in ratings)) < capacity.high:
        least = "" if capacity.is_known else "at least "
        sentence = (
            "Half of the records take a damper past its rating by Sa = {}, but the model lets it "
            f"work on. At the damped capacity it needs {least}a stroke of {{}} and a force of {{}}."
        )
        values = (display.text(first, "acceleration", 3), *_needs(damped, display))
        yield Finding(sentence, values, priority=Priority.SERIOUS)


def _of_the_members(damped: ModelCurves, display: Display) -> Iterator[Finding]:
    for name in (name for name in BRITTLE_STATES if name in damped.limits):
        result = damped.limits[name]
        if (first := result.median_bounds.high) * BRACKET < damped.median_bounds.low:
            sentence = (
                f'With the dampers, half of the records reach "{result.limit.title}" by Sa = {{}}, '
                "but the model stands on. The building may fail there, so do not count on more."
            )
            yield Finding(
                sentence, (display.text(first, "acceleration", 3),), priority=Priority.GRAVE
            )


def _of_the_isolators(models: Mapping[str, ModelCurves], display: Display) -> Iterator[Finding]:
    for name, model in models.items():
        sentence = (
            f"At the capacity of {name} the isolators move {{}}. In the model they never fail or "
            "reach a rim, so that capacity holds only if the real ones can move so far."
        )
        moved = display.text(model.at_capacity("isolator_displacement"), "displacement", 3)
        yield Finding(sentence, (moved,), priority=Priority.GRAVE)


def _of_the_curves(models: Mapping[str, ModelCurves]) -> Iterator[Finding]:
    for name, model in models.items():
        if failed := [cause for curve in model.curves for cause in curve.failures.values()]:
            sentence = (
                f"{{}} histories of {name} did not converge, even at a quarter of the step. They "
                "count neither as standing nor as collapse, so their records' brackets are wider."
            )
            yield Finding(sentence, (str(len(failed)),), priority=Priority.SERIOUS)
        if short := sum(curve.bracket[1] == math.inf for curve in model.curves):
            sentence = (
                f"Under {{}} records, {name} has not reached its end at the highest intensity."
            )
            yield Finding(sentence, (str(short),))
        if early := sum(not curve.standing and bool(curve.points) for curve in model.curves):
            sentence = f"Under {{}} records, {name} collapses at the lowest intensity that was run."
            yield Finding(sentence, (str(early),), priority=Priority.SERIOUS)
        if coarse := sum(bounds.is_coarse for bounds in model.capacity_bounds):
            sentence = f"Under {{}} records, only bounds are known of the capacity of {name}."
            if not model.curves[0].is_searched:
                sentence += " To find the capacity, run ida without --intensity."
            yield Finding(sentence, (str(coarse),), priority=Priority.SERIOUS)
        if model.step_change > _STEP_TOLERANCE:
            sentence = (
                f"Halving the step changes a drift of {name} by {{}}. Set a shorter time_step."
            )
            yield Finding(sentence, (f"{model.step_change:.0%}",))


def ida_notes(
    design: Design,
    directions: Mapping[Direction, Mapping[str, ModelCurves]],
    dampers: Sequence[LimitedDamper],
    other_limits: Mapping[Direction, Mapping[str, ModelCurves]],
) -> Iterator[Note]:
    """The warnings about the model, the records and the curves."""
    display = Display(design.project.report.units)
    for text in (*_of_the_model(design), *_of_missing_limits(design, dampers)):
        yield Note("warning", text, priority=Priority.SERIOUS)
    yield from merged(
        [
            (direction, finding)
            for direction, models in directions.items()
            for finding in (
                *_of_the_members(models[NONLINEAR], display),
                *_of_the_dampers(models[NONLINEAR], other_limits[direction], display),
                *(_of_the_isolators(models, display) if design.isolators else ()),
                *_of_the_curves(models),
            )
        ]
    )
    count = len(next(iter(directions.values()))[NONLINEAR].distinct_records)
    if not design.project.has_recorded_motions:
        text = (
            "The records are artificial and share one spectrum, so the dispersions are too small."
        )
        yield Note("warning", f"{text} List recorded motions under [motions].")
    elif count < _RECORDS_FOR_A_DISPERSION:
        yield Note("warning", f"{count} records give only a rough median, and no sound dispersion.")
