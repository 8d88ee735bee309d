"""Judges the histories against the targets, and the analysis against its tolerances."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping

from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.sizing.direct import reduction_factor
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.stepping import StepCheck, step_tolerance
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.design.size_groups import is_shorter
from verification.project.levels import Level
from verification.project.model_names import BARE, LINEAR, MODELS, NONLINEAR
from verification.step5.cases import Results, Shaking
from verification.step5.order.ratings import is_softer
from verification.step5.order.schedule import ScheduleLine
from verification.step5.running.cross_check import (
    CROSS_CHECK_TOLERANCE,
    PERIOD_TOLERANCE,
    CrossCheck,
)
from verification.step5.variations import NOMINAL
from verification.step5.verdict.check import Check
from verification.step5.verdict.measures import WorstPlaces, measure_of
from verification.step5.verdict.readings import governing, read_cases
from verification.step5.verdict.structure_limits import STRENGTH_LOSS, structure_limits
from verification.step5.verdict.uplift import UPLIFT, uplift_check

CROSS_CHECK_TITLE = "Difference from full OpenSees"


def target_reduction(design: Design, direction: Direction) -> float:
    """Eta of the project's target or, if it has none, of the given dampers.

    In an isolated building it is the share of the isolators' displacement that is to remain.
    """
    options = design.project.design
    if (isolation := design.structure.isolation) is not None:
        return isolation.reduction
    if options.target_damping is None:
        return design.sized[direction].sizing.reduction
    return max(reduction_factor(options.target_damping), options.least_reduction)


def level_limits(
    design: Design, level: Level, direction: Direction, yields: bool = False
) -> dict[str, float]:
    """The limits at a hazard level, by target.

    A design level with no targets is held to the reduction that its damping stands for. Given
    dampers with no target at all are described, and not judged. The shear of a frame that `yields`
    is capped by its strength, so it is not judged by default. A code's performance level takes the
    place of these defaults.
    """
    has_limits = level.targets.given or level.acceptance.performance
    if has_limits or not level.is_design or design.project.design.target_damping is None:
        return level.targets.given
    eta = target_reduction(design, direction)
    if design.structure.isolation is not None:
        return {"isolator_reduction": eta}
    return {"drift_reduction": eta} if yields else {"shear_reduction": eta, "drift_reduction": eta}


def target_checks(design: Design, shaking: Shaking, limits: Mapping[str, float]) -> Iterator[Check]:
    """Each limit against its worst place, direction of shaking, bound and eccentricity."""
    direction = shaking.direction
    places = WorstPlaces(shaken_building(design, direction))
    for name, limit in limits.items():
        if name == UPLIFT.target:
            yield uplift_check(design, shaking, limit)
            continue
        measure = measure_of(name, design, shaking.level)
        readings = read_cases(design, shaking, places, measure)
        case, worst, _ = governing(readings)
        where = f'{worst.place.name}; record "{worst.record}"'
        if worst.shaken != direction:
            where += f" along {worst.shaken}"
        if case.variant != NOMINAL:
            where += f"; {case.variant}"
        if math.isnan(worst.value):
            where = "every history collapsed"
        elif not worst.value:
            where = "nothing yields"
        yield Check(
            name=name,
            direction=direction,
            title=measure.title,
            value=worst.value,
            limit=limit,
            kind=measure.kind,
            where=where,
            record=worst.record,
            storey=worst.place.storey,
            points=worst.place.points if worst.value > 0 else (),
            mode=worst.place.detail if measure.is_structural else "",
            readings=readings,
        )


def collapse_check(direction: Direction, responses: Mapping[str, ModelResponse]) -> Iterator[Check]:
    """The check that fails if D-NL collapses in any variant, unless its code allows that.

    The bare frame may collapse.
    """
    if fallen := [
        (name, record)
        for name, response in responses.items()
        for record in response.unexcused.collapses
    ]:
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
    """The check that fails if a size or a reduction treats several towers as one building."""
    if design.towers is None:
        return
    direction = next(iter(design.directions))
    sized_here = not all(damper.c for damper in design.structure.frame.dampers)
    level = design.design_level
    limits = level_limits(design, level, direction)
    if sized_here or any(measure_of(n, design, level).is_reduction for n in limits):
        where = f"above z = {design.towers.level:g} m, at node {listed(design.towers.nodes)}"
        count = len(design.towers.nodes)
        yield Check("towers", direction, "Towers that sway apart", count, 1, "count", where=where)


def step_check(direction: Direction, by_model: Mapping[str, StepCheck]) -> Check:
    """The step check of the model that halving the time step changes most."""
    model, step = max(by_model.items(), key=lambda item: item[1].usage)
    return Check(
        name="time_step",
        direction=direction,
        title="Change on halving the step",
        value=step.changes[step.worst],
        limit=step_tolerance(step.worst),
        kind="percent",
        numerical=True,
        where=f'{step.worst.replace("_", " ")} of {model}; record "{step.record}"',
        record=step.record,
    )


def cross_checks(design: Design, direction: Direction, cross: CrossCheck | None) -> Iterator[Check]:
    """The differences from the full OpenSees model, if that was run."""
    if cross is not None:
        response = max(sorted(cross.differences), key=lambda name: cross.differences[name])
        level = "" if design.levels[cross.level].is_design else f" at {cross.level}"
        yield Check(
            name="cross_check",
            direction=direction,
            title=CROSS_CHECK_TITLE,
            value=cross.largest,
            limit=CROSS_CHECK_TOLERANCE,
            kind="percent",
            numerical=True,
            where=f'{response.replace("_", " ")} of {NONLINEAR}{level}; record "{cross.record}"',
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


def models_with_judged_steps(level: Level) -> tuple[str, ...]:
    """The models whose time step must pass its check.

    D-L enters only the design level's results.
    """
    if level.is_design:
        return MODELS
    return (BARE, NONLINEAR) if level.is_judged else ()


def _structure_checks(design: Design, shaking: Shaking) -> Iterator[Check]:
    """The checks of the structure's limits.

    Like a collapse, a loss of all strength is listed only if it happens.
    """
    for check in target_checks(design, shaking, structure_limits(design, shaking.level)):
        if not (math.isnan(check.value) or (check.name == STRENGTH_LOSS and check.ok)):
            yield check


def has_yielded(design: Design, shaking: Shaking) -> bool:
    """Whether the frame yields. Under a code any direction counts, as the listing decides which."""
    if design.project.code is None:
        return shaking.has_yielded
    at_level = (
        r
        for case, r in shaking.results.responses.items()
        if case.level == shaking.level.name and case.model != LINEAR
    )
    return any(response.has_yielded for response in at_level)


def level_checks(
    design: Design, results: Results, level: Level, crossed: Mapping[Direction, CrossCheck | None]
) -> list[Check]:
    """The checks at one hazard level: those of the design, and then those of the analysis."""
    checks: list[Check] = []
    for direction, shaking in results.at(level).items():
        checks += collapse_check(direction, shaking.by_variant())
        limits = level_limits(design, level, direction, has_yielded(design, shaking))
        checks += target_checks(design, shaking, limits)
        checks += _structure_checks(design, shaking)
    checks += tower_check(design) if level.is_design else ()
    for direction, shaking in results.at(level).items():
        if judged := models_with_judged_steps(level):
            checks.append(
                step_check(direction, {name: shaking.step_checks[name] for name in judged})
            )
        checks += cross_checks(design, direction, crossed.get(direction))
    return checks


def failed_level_checks(by_level: Mapping[str, Iterable[Check]]) -> Iterator[Check]:
    """A check for each level that fails, so that the design level's list gives the verdict."""
    for name, checks in by_level.items():
        if failed := [check for check in checks if not check.ok]:
            yield Check(
                name="level",
                direction=failed[0].direction,
                title=f"Checks that fail at {name}",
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
        # Like a collapse, these are listed only if they fail.
        if device.stroke and is_shorter(device, line.least_stroke):
            title = "least_stroke, against the catalogue's stroke"
            values = line.least_stroke, device.stroke, "displacement"
            yield Check("catalogue_least_stroke", line.direction, title, *values, where=where)
        if device.k and is_softer(device, line.law):
            title = "Analysed k, against the catalogue's"
            values = line.law.k, device.k, "stiffness"
            yield Check("catalogue_stiffness", line.direction, title, *values, where=where)
