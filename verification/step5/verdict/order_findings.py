"""What an engineer must be told before the dampers are ordered."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import TOLERANCE, Damper, Frame
from fivestep_core.ledger import Note, Priority
from interop.display import Display
from verification.analysis.responses.model_response import enveloped
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Results
from verification.step5.order.braces import Brace, largest_area
from verification.step5.order.ratings import (
    capacity_usage,
    directions_without_dampers,
    has_redundancy,
    is_softer,
)
from verification.step5.order.schedule import ScheduleLine
from verification.step5.running.design_level import DirectionResult

_ROUNDED_AXIS = 0.01  # in rad: an axis that is written with two digits is off by less


def rating_notes(design: Design) -> Iterator[Note]:
    """Warnings if the ratings lack their code's level, or count on dampers that are not there."""
    is_reduced = design.device_rules.redundant_factor is not None and has_redundancy(design)
    if is_reduced and (bare := directions_without_dampers(design)):
        text = (
            "The ratings use the lower factor for redundant dampers. This is valid only if every "
            f"storey also gets four dampers along {bare[0]}, where this project has none."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    # A level that the code requires has a warning of its own.
    if (missing := design.missing_rating_level) is not None and not design.missing_levels:
        text = (
            f"The schedule is provisional: {design.device_rules.title} rates devices at the "
            f"collapse level, {missing}, which the project lacks. The strokes will be longer "
            f"there. Add [levels.{missing}] with its spectrum before you order."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _beyond_stated_limits(schedule: Sequence[ScheduleLine]) -> Iterator[Note]:
    for rating, limit, remedy in (
        ("stroke", "stroke_limit", "Order a longer stroke"),
        ("force", "strength", "Use a stronger device and brace"),
    ):
        shares = {
            line.name: getattr(line.rated, rating) / getattr(line.limits, limit)
            for line in schedule
        }
        if beyond := {name: share for name, share in shares.items() if share > 1}:
            text = (
                f"The rated {rating} of damper type {listed(beyond)} is up to "
                f"{max(beyond.values()):.2f} times its stated {limit}, so that device lacks the "
                f"reserve that the factors ask for. {remedy}, and state the new {limit}."
            )
            yield Note("warning", text, priority=Priority.GRAVE)


def _overloaded_sizes(schedule: Sequence[ScheduleLine]) -> Iterator[Note]:
    for line in schedule:
        if (
            line.device is None
            or not 1 < max(capacity_usage(line.device, line.required)) < math.inf
        ):
            continue
        usages = zip(("force", "stroke"), capacity_usage(line.device, line.required), strict=True)
        needs = " and ".join(f"{usage:.3f} times its {name}" for name, usage in usages if usage > 1)
        nearest = f', "{line.device.name}",' if line.device.name else ""
        given = " with its given c" * line.has_given_c
        text = (
            f"No size in the catalogue carries damper type {line.name}{given}. The nearest size"
            f"{nearest} would need {needs} capacity. Add a larger size, or use more dampers."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _softer_sizes(schedule: Sequence[ScheduleLine]) -> Iterator[Note]:
    for line in schedule:
        if (device := line.device) and is_softer(device, line.law):
            text = (
                f"The size for damper type {line.name} has only "
                f"{(device.k or 0) / line.law.k:.0%} of the k that its dampers are given and were "
                "analysed with. Remove their k, so that they take the k of the size."
            )
            yield Note("warning", text, priority=Priority.SERIOUS)


def _sizes_under_their_tests(schedule: Sequence[ScheduleLine]) -> Iterator[Note]:
    for line in schedule:
        capacity = (line.device and line.device.force) or math.inf
        if line.required.force <= capacity < (most := line.test_forces[-1].most):
            text = (
                f"The size for damper type {line.name} carries its factored force, but its test at "
                f"the rated velocity may give {most / capacity:.3f} times its force capacity. "
                "Agree that test with the maker, or order a larger size."
            )
            yield Note("warning", text)


def capacity_notes(schedule: Sequence[ScheduleLine]) -> Iterator[Note]:
    """A warning for each rating beyond a stated limit, and each capacity that a catalogue lacks."""
    yield from _beyond_stated_limits(schedule)
    yield from _overloaded_sizes(schedule)
    yield from _softer_sizes(schedule)
    yield from _sizes_under_their_tests(schedule)
    for name, header in (("force", "force [kN]"), ("stroke", "stroke [mm]")):
        if types := [
            line.name for line in schedule if line.device and getattr(line.device, name) is None
        ]:
            text = (
                f"The {name} of damper type {listed(types)} is not checked: the catalogue gives "
                f"no {name} capacity for its size. The rating in the schedule is the capacity "
                "that the size needs, not the capacity that it has. Give the capacity in a column "
                f'"{header}".'
            )
            yield Note("warning", text, priority=Priority.GRAVE)


def brace_cost(results: Mapping[Direction, DirectionResult]) -> str:
    """What practical braces would do to the drift, in words; empty if all are practical."""
    changes = [
        f"from {now:.2%} to {softer:.2%} under shaking along {direction}"
        for direction, result in results.items()
        if result.practical_braces is not None
        for now, softer in [
            (result.nonlinear.judged.drift_ratio, result.practical_braces.drift_ratio)
        ]
        if math.isfinite(now + softer)
    ]
    return (
        f"the nominal drift ratio along either axis would go {' and '.join(changes)}"
        if changes
        else ""
    )


def brace_notes(
    design: Design, braces: Sequence[Brace], results: Mapping[Direction, DirectionResult]
) -> Iterator[Note]:
    """A warning if some braces would need too much steel, or would buckle."""
    display = Display(design.project.report.units)
    sentences = []
    if too_stiff := [brace for brace in braces if brace.is_too_stiff]:
        most = max(brace.area for brace in too_stiff)
        largest = largest_area(design)
        need = f"up to {display.text(most, 'area', 3)} of steel"
        need = need if math.isfinite(most) else "more than any steel can give"
        practical = display.text(largest, "area", 3)
        cost = brace_cost(results) or "the frame collapses"
        sentences.append(
            f"{len(too_stiff)} braces are impractical: their k needs {need}. With {practical}, "
            f"the largest practical area, {cost}. Set that area as brace_area under [design], or "
            "use more and smaller dampers."
        )
    has_force = (brace for brace in braces if math.isfinite(brace.force))
    if weak := [
        brace.damper for brace in has_force if brace.tube is None and not brace.is_too_stiff
    ]:
        sentences.append(
            f"No practical tube in stock can carry the rated force of damper {listed(weak)} "
            "without buckling. The damper needs a built-up brace, or a shorter one."
        )
    if sentences:
        yield Note("warning", " ".join(sentences))


def _lever_arm(frame: Frame, damper: Damper) -> float:
    """The distance between the lines of its two end forces, in m, if the frame could feel that."""
    span = np.subtract(frame.node[damper.node_j].point, frame.node[damper.node_i].point)
    # A shear building neither overturns nor twists.
    is_felt = [{"uy", "uz"} <= frame.active, {"ux", "uz"} <= frame.active, "rz" in frame.active]
    arm = float(np.linalg.norm(np.cross(span, damper_axes(frame, damper)[0]) * is_felt))
    return arm if arm > max(_ROUNDED_AXIS * frame.length(damper), TOLERANCE) else 0.0


def lost_moment_notes(design: Design, results: Results) -> Iterator[Note]:
    """A warning if a damper's axis misses one of its nodes, with the moment that is then lost."""
    arms = np.array([_lever_arm(design.frame, damper) for damper in design.dampers])
    if not arms.any():
        return
    offset = [damper.label for damper, arm in zip(design.dampers, arms, strict=True) if arm]
    display, size = Display(design.project.report.units), ""
    moments = {
        case: enveloped([response], lambda history: history.peaks["damper_force"])
        * arms
        * [damper.gain for damper in design.dampers]
        for case, response in results.responses.items()
        if case.model == NONLINEAR and response.histories
    }
    if moments:
        case = max(moments, key=lambda case: moments[case].max())
        worst = int(moments[case].round().argmax())
        size = (
            f" It is up to {display.text(moments[case][worst], 'moment', 3)}, from "
            f'"{design.dampers[worst].label}" with a lever arm of '
            f"{display.text(arms[worst], 'length', 3)}, at {design.levels[case.level].title}."
        )
    text = (
        f"The axis of damper {listed(offset)} does not pass through both its nodes, so the moment "
        f"of its force is not carried to the frame.{size} The forces in the columns and the uplift "
        'leave it out, and may be too small. For a chevron, give its bay type = "chevron" under '
        "[dampers] in place of this damper. Otherwise model the braces as members."
    )
    yield Note("warning", text, priority=Priority.SERIOUS)
