"""What an engineer must be told of the frame's strength."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.capacity.capacities import Gap
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.supports import find_supports
from interop.display import Display, significant
from verification.analysis.responses.catalogue import RESPONSES
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.design.not_checked import not_checked_text
from verification.findings import Finding
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.link_results import link_results
from verification.step5.assessment.member_demands import worst_demands
from verification.step5.assessment.strength import (
    NOTABLE_CHANGE,
    HingeDemands,
    axial_ranges,
    hinge_demands,
)
from verification.step5.cases import Shaking
from verification.step5.variations import NOMINAL
from verification.step5.verdict.measures import Measure, WorstPlaces
from verification.step5.verdict.readings import governing, read_cases

_MOST_COLLAPSES_TOLD = 3
_NOTABLE_RESIDUAL = 0.005
_BRITTLE = {
    Mode.COMPRESSION: "a column is crushed or buckles",
    Mode.SHEAR: "a member fails in shear",
}


def strength_note(design: Design) -> Note:
    """How far strength was checked, and what was not. The first screen shows it."""
    count = design.hinges.count if design.hinges else 0
    text = f"The frame can yield at {count} hinges, under gravity."
    if design.yielding is None:
        count += len(design.capacities.limits)
        text = f"The frame is elastic, and its forces are compared with {count} strengths."
    if not count:
        text = "Strength was not checked: the model has no strengths, so the frame stays elastic."
    if (script := design.frame.script) is not None:
        behaviour = "whose materials can yield" if script.can_yield else "which is elastic"
        text = (
            f"The histories ran on the script's own model, {behaviour}. No member checks are made."
        )
    return Note("assumed" if count else "ignored", f"{text} {not_checked_text(design)}", "strength")


def _collapses(shaking: Shaking) -> Iterator[Finding]:
    for name in shaking.models:
        collapses = shaking.collapses(name)
        told = [
            f'"{record}"{"" if variant == NOMINAL else f" ({variant})"} at {collapse.time:.1f} s, '
            f"when {collapse.cause}"
            for record, (variant, collapse) in collapses.items()
        ]
        if len(told) > _MOST_COLLAPSES_TOLD:
            told[_MOST_COLLAPSES_TOLD:] = [listed(list(collapses)[_MOST_COLLAPSES_TOLD:])]
        if told:
            affected = "results and the schedule leave" if name == NONLINEAR else "results leave"
            sentence = f"{name} collapses under {{}}. Its {affected} those records out."
            priority = Priority.GRAVE if name == NONLINEAR else Priority.USUAL
            yield Finding(sentence, ("; ".join(told),), priority=priority)


def _residual_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    places = WorstPlaces(shaken_building(design, shaking.direction))
    measure = Measure(RESPONSES["residual_drift_ratio"])
    residual = governing(read_cases(design, shaking, places, measure)).value
    if residual > _NOTABLE_RESIDUAL and shaking.level.targets.residual_drift_ratio is None:
        sentence = (
            "With its dampers the frame has a residual drift ratio of {}, which may be too large "
            "to repair. No target judges it: set residual_drift_ratio {}."
        )
        values = (f"{significant(100 * residual, 3)} %", shaking.level.targets_table)
        yield Finding(sentence, values, priority=Priority.SERIOUS)


def _hinge_findings(design: Design, shaking: Shaking, damped: HingeDemands) -> Iterator[Finding]:
    hinges, formed = damped.hinges, damped.formed
    stages = np.stack([hinges.losses, hinges.failures], axis=1)
    worst, lost = np.zeros((2, 2, len(hinges)))
    for response in shaking.responses_of(NONLINEAR):
        for history in response.histories.values():
            own = history.peaks["hinge_deformation"].reshape(2, -1) * hinges.can_yield
            worst = np.maximum(worst, own)
            lost = np.maximum(lost, hinges.shares(own, stages))
    weakened, emptied = (np.flatnonzero(own > 1).tolist() for own in lost * damped.are_shown)
    buckled = [
        number
        for number in formed
        if (hinge := hinges.hinges[number]).force == "p" and hinge.law.negative < hinge.law.positive
    ]
    for what, numbers in (
        (
            "rotate further than CP allows",
            [n for n in formed if damped.usages[2, n] > 1 and not design.survey],
        ),
        ("lose strength under some record", weakened),
        (
            "lose all their strength under some record, but carry no gravity load",
            sorted(set(emptied) - set(design.capacities.gravity_hinges)),
        ),
        (
            "yield in tension or shear but have no CP limit for their deformation",
            [
                n
                for n in formed
                if worst[0, n] and not hinges.are_rotations[n] and np.isinf(hinges.limits[0, -1, n])
            ],
        ),
        ("yield axially, and would lose strength if they buckled", buckled),
    ):
        if numbers:
            values = (str(len(numbers)), hinges.hinges[numbers[0]].name)
            sentence = f"In {NONLINEAR}, {{}} hinges {what}, such as {{}}."
            yield Finding(sentence, values, priority=Priority.SERIOUS)
    usage = np.outer([1, -1], hinges.gravity_forces) / hinges.rated_strengths
    if (early := np.flatnonzero(usage.max(axis=0) > 1)).size and shaking.level.is_design:
        sentence = (
            "Gravity alone makes {} hinges yield, such as {}. Check their strengths and loads."
        )
        values = (str(early.size), hinges.hinges[early[0]].name)
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    yield from _residual_findings(design, shaking)
    judges_hinges = {"hinge_level", "plastic_rotation"} & set(shaking.level.targets.given)
    has_no_cp = hinges.are_rotations & np.isinf(hinges.limits[:, -1]).any(axis=0)
    if not judges_hinges and (turned := [n for n in formed if has_no_cp[n]]):
        sentence = (
            "With its dampers the frame yields at {} hinges with no CP, which rotate by up to {} "
            "rad. No target judges them: give them a CP, or set plastic_rotation {}."
        )
        most = f"{damped.deformations[turned[0]]:.4f}"
        yield Finding(sentence, (str(len(turned)), most, shaking.level.targets_table))


def _capacity_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    demands = worst_demands(design, shaking)
    # A code's rule on unacceptable responses judges each record.
    for mode, what in () if shaking.level.acceptance.unacceptable else _BRITTLE.items():
        own = [demand for demand in demands if demand.mode is mode]
        # A mean may pass `member_capacity`, though some record breaks the member.
        if own and own[0].ratio <= 1 < (worst := max(own, key=lambda d: d.worst_ratio)).worst_ratio:
            sentence = (
                f"In {NONLINEAR}, {what} under some record: {{}} reaches {{}} times its strength. "
                "The check judges only the mean of the records."
            )
            yield Finding(
                sentence, (worst.place, f"{worst.worst_ratio:.2f}"), priority=Priority.GRAVE
            )
    if unknown := [demand for demand in demands if not demand.is_judged and demand.ratio > 1]:
        sentence = (
            f"In {NONLINEAR}, {{}} members have a moment between their hinges of up to {{}} times "
            'the strength of those hinges, as in "{}". The strength there is not known. If a hinge '
            "forms there, the rotations are far larger: add a hinge within the span."
        )
        values = (str(len(unknown)), f"{unknown[0].ratio:.2f}", unknown[0].member)
        yield Finding(sentence, values, priority=Priority.SERIOUS)


def _elastic_findings(design: Design, demands: dict[str, HingeDemands]) -> Iterator[Finding]:
    damped, bare = demands[NONLINEAR], demands[BARE]
    ratios = damped.demand_ratios.copy()
    ratios[list(design.capacities.hinges_on_surfaces)] = 0.0  # their surfaces judge them
    if (over := int((ratios > 1).sum())) > 0:
        sentence = (
            f"In {NONLINEAR}, {{}} forces exceed their strength, by up to {{}} times at {{}}. The "
            "frame would yield, so these elastic results are not valid: remove yielding = false."
        )
        worst = damped.hinges.hinges[int(ratios.round(6).argmax())].name
        values = (str(over), f"{ratios.max():.2f}", worst)
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    elif bare.demand_ratios.max() > 1:
        sentence = (
            f"{BARE} reaches {{}} times its strength, so the reductions are relative to a bare "
            "frame that could not stay elastic."
        )
        yield Finding(sentence, (f"{bare.demand_ratios.max():.2f}",))


def _lift_off_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    if design.elastic_links is None:
        return
    lifting = {support.label for support in find_supports(design.structure) if support.lifts_off}
    if lifted := [
        (row.opening, row.link.label)
        for row in link_results(design, shaking)
        if row.opening and not row.link.is_rotation and lifting & {*row.link.nodes(design.frame)}
    ]:
        sentence = (
            f"In {NONLINEAR}, the building lifts off {{}} of its supports, by up to {{}} at "
            '"{}". No check limits that.'
        )
        opening, label = max(lifted)
        most = Display(design.project.report.units).text(opening, "displacement", 3)
        yield Finding(sentence, (str(len(lifted)), most, label), priority=Priority.SERIOUS)


def strength_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """The findings on strength for one direction at one hazard level.

    There are none if the frame has no strengths.
    """
    yield from _capacity_findings(design, shaking)
    yield from _lift_off_findings(design, shaking)
    if design.elastic_links is not None and design.hinges is None:
        yield from _collapses(shaking)
    if design.frame.is_yielding_script:
        yield from _collapses(shaking)
        yield from _residual_findings(design, shaking)
    if not (demands := hinge_demands(design, shaking)):
        return
    yield from _collapses(shaking)
    if design.yielding is None:
        yield from _elastic_findings(design, demands)
    else:
        yield from _hinge_findings(design, shaking, demands[NONLINEAR])
    if design.yielding is None and Gap.INTERACTION not in design.capacities.gaps:
        return  # every column was judged on its interaction surface
    if changed := [
        axial_range
        for axial_range in axial_ranges(design, shaking)
        if axial_range.change > NOTABLE_CHANGE and not axial_range.is_coupled
    ]:
        sentence = (
            f"The columns' strengths are those at gravity load. In {NONLINEAR} the axial force "
            "would change that of {} columns by over 10 %, and by about {} in {}."
        )
        yield Finding(
            sentence, (str(len(changed)), f"{changed[0].change:.0%}", f'"{changed[0].member}"')
        )
