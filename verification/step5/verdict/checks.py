"""Judges the histories against the targets, and the analysis against its tolerances."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping

from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.sizing.direct import reduction_factor
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.stepping import STEP_TOLERANCES, StepCheck
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.step5.order.schedule import ScheduleLine
from verification.step5.result import Check, DirectionResult, LevelDirection, LevelResult
from verification.step5.running.cross_check import CROSS_CHECK_TOLERANCE, PERIOD_TOLERANCE
from verification.step5.running.variants import NOMINAL
from verification.step5.verdict.measures import MEASURES, WorstPlaces


def target_reduction(design: Design, direction: Direction) -> float:
    """Eta of the project's target or, if it has none, of the given dampers."""
    options = design.project.design
    if options.target_damping is None:
        return design.sized[direction].sizing.reduction
    return max(reduction_factor(options.target_damping), options.least_reduction)


def design_limits(design: Design, direction: Direction, yields: bool = False) -> dict[str, float]:
    """The limits by target. Given dampers with no target at all are described, and not judged.

    The shear of a frame that `yields` is capped by its strength, so it is not judged by default.
    """
    if limits := design.project.targets.given:
        return limits
    if design.project.design.target_damping is None:
        return {}
    eta = target_reduction(design, direction)
    return {"drift_reduction": eta} if yields else {"shear_reduction": eta, "drift_reduction": eta}


def target_checks(
    design: Design,
    direction: Direction,
    results: Collection[DirectionResult | LevelDirection],
    limits: dict[str, float],
) -> Iterator[Check]:
    """Each limit against its worst place, direction of shaking, bound and eccentricity."""
    places = WorstPlaces(design, direction)
    for name, limit in limits.items():
        by_variant = {}
        for variant in next(iter(results)).variants:
            damped = [result.variants[variant].damped for result in results]
            bare = [result.variants[variant].bare for result in results]
            by_variant[variant] = places.measured(name, damped, bare)
        variant, worst = max(by_variant.items(), key=lambda item: item[1].value)
        where = f'{worst.place.name}; record "{worst.record}"'
        if worst.shaken != direction:
            where += f" along {worst.shaken}"
        if variant != NOMINAL:
            where += f"; {variant}"
        if math.isnan(worst.value):
            where = "every history collapsed"
        elif not worst.value:
            where = "nothing yields"
        yield Check(
            name=name,
            direction=direction,
            title=MEASURES[name].title,
            value=worst.value,
            limit=limit,
            kind=MEASURES[name].kind,
            where=where,
            record=worst.record,
            storey=worst.place.storey,
            points=worst.place.points if worst.value > 0 else (),
        )


def collapse_check(direction: Direction, responses: Mapping[str, ModelResponse]) -> Iterator[Check]:
    """Fails if D-NL collapses in any variant. Without its dampers, the frame may."""
    if fallen := [(name, record) for name, one in responses.items() for record in one.collapses]:
        where = "record " + listed(dict.fromkeys(record for _, record in fallen))
        if NOMINAL not in (variants := dict.fromkeys(name for name, _ in fallen)):
            where += f"; {next(iter(variants))}"
        yield Check(
            name="collapse",
            direction=direction,
            title=f"Histories of {NONLINEAR} that collapse",
            value=len(fallen),
            limit=0,
            kind="count",
            where=where,
            record=fallen[0][1],
        )


def tower_check(design: Design) -> Iterator[Check]:
    """Fails where a size or a reduction rests on taking several towers as one."""
    if design.towers is None:
        return
    direction = next(iter(design.directions))
    sized_here = not all(damper.c for damper in design.structure.frame.dampers)
    if sized_here or any(MEASURES[n].kind == "ratio" for n in design_limits(design, direction)):
        where = f"above z = {design.towers.level:g} m, at node {listed(design.towers.nodes)}"
        count = len(design.towers.nodes)
        yield Check("towers", direction, "Towers that sway apart", count, 1, "count", where=where)


def step_check(direction: Direction, by_model: Mapping[str, StepCheck]) -> Check:
    """Of the model that halving the time step changes most."""
    model, step = max(by_model.items(), key=lambda item: item[1].usage)
    return Check(
        name="time_step",
        direction=direction,
        title="Change on halving the step",
        value=step.changes[step.worst],
        limit=STEP_TOLERANCES[step.worst],
        kind="percent",
        numerical=True,
        where=f'{step.worst.replace("_", " ")} of {model}; record "{step.record}"',
        record=step.record,
    )


def analysis_checks(result: DirectionResult) -> Iterator[Check]:
    """The time step and, if it was run, the cross-check."""
    direction = result.design.direction
    yield step_check(direction, result.step_checks)
    if (cross := result.cross_check) is not None:
        response = max(cross.differences, key=lambda name: cross.differences[name])
        yield Check(
            name="cross_check",
            direction=direction,
            title="Difference from full OpenSees",
            value=cross.largest,
            limit=CROSS_CHECK_TOLERANCE,
            kind="percent",
            numerical=True,
            where=f'{response.replace("_", " ")} of {NONLINEAR}; record "{cross.record}"',
            record=cross.record,
        )
    if cross is not None and (periods := cross.period_differences):
        mode = max(periods, key=periods.__getitem__)
        yield Check(
            name="period_check",
            direction=direction,
            title="Periods against full OpenSees",
            value=periods[mode],
            limit=PERIOD_TOLERANCE,
            kind="percent",
            numerical=True,
            where=f"mode {mode}",
        )


def all_checks(design: Design, results: Collection[DirectionResult]) -> list[Check]:
    """Those of the design in each direction, and then those of the analysis."""
    checks: list[Check] = []
    for result in results:
        direction = result.design.direction
        damped = {name: variant.damped for name, variant in result.variants.items()}
        damped.update({"MCE" if n == NOMINAL else f"MCE, {n}": r for n, r in result.mce.items()})
        checks += collapse_check(direction, damped)
        limits = design_limits(design, direction, result.has_yielded)
        checks += target_checks(design, direction, results, limits)
    checks += tower_check(design)
    return checks + [check for result in results for check in analysis_checks(result)]


def level_checks(design: Design, results: Mapping[Direction, LevelDirection]) -> list[Check]:
    """Those of another hazard level, whose targets `design` has."""
    checks: list[Check] = []
    for direction, result in results.items():
        checks += collapse_check(direction, result.damped)
        checks += target_checks(design, direction, results.values(), design.project.targets.given)
    return checks + [step_check(d, result.step_checks) for d, result in results.items()]


def failed_level_checks(levels: Iterable[LevelResult]) -> Iterator[Check]:
    """One for each level that fails, so that the design level's list alone gives the verdict."""
    for one in levels:
        if failed := [check for check in one.checks if not check.ok]:
            yield Check(
                name="level",
                direction=failed[0].direction,
                title=f"Checks that fail at {one.level.name}",
                value=len(failed),
                limit=0,
                kind="count",
                numerical=all(check.numerical for check in failed),
                where=", ".join(dict.fromkeys(check.name for check in failed)),
            )


def catalogue_checks(schedule: Iterable[ScheduleLine]) -> Iterator[Check]:
    """What each of the catalogue's sizes must take, against any capacity that it has."""
    for line in schedule:
        if (device := line.device) is None:
            continue
        where = f"type {line.name}" + (f', size "{device.name}"' if device.name else "")
        for name, value, limit, kind in (
            ("force", line.required.force, device.force, "force"),
            ("stroke", line.required.stroke, device.stroke, "displacement"),
        ):
            if limit is not None:
                title = f"Factored {name}, against the catalogue's"
                yield Check(
                    f"catalogue_{name}", line.direction, title, value, limit, kind, where=where
                )
