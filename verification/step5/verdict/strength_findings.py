"""What an engineer must be told of the frame's strength."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from verification.design.design import Design
from verification.findings import Finding
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.strength import (
    NOTABLE_CHANGE,
    HingeDemands,
    axial_ranges,
    hinge_demands,
)
from verification.step5.cases import NOMINAL, Shaking
from verification.step5.verdict.member_capacity import column_shortening, member_limits

_MOST_COLLAPSES_TOLD = 3
_NOTABLE_RESIDUAL = 0.005


def strength_note(design: Design) -> Note:
    """How far strength was checked. The first screen shows it."""
    if design.hinges is None:
        text = "Strength was not checked: the model has no strengths, so the frame stays elastic."
        return Note("ignored", text, "strength")
    frame, hinges = design.structure.frame, design.hinges.hinges
    text = f"The frame can yield at {len(hinges)} hinges, under gravity."
    if design.yielding is None:
        text = f"The frame is elastic, and its forces are set against {len(hinges)} strengths."
    hinged = {hinge.element for hinge in hinges if not hinge.in_spring}
    sheared = {hinge.element for hinge in hinges if not hinge.in_spring and hinge.force[0] == "v"}
    unchecked = []
    if hinged - sheared:
        unchecked.append(
            "members in shear that have no shear hinge" if sheared else "members in shear"
        )
    if others := len(frame.members) - len(hinged):
        unchecked.append(f"{others} of {len(frame.members)} members, which have no hinge")
    if frame.shells:
        unchecked.append("walls and slabs")
    text += f" Not checked: {'; '.join(unchecked)}." if unchecked else ""
    return Note("assumed", text, "strength")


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


def _hinge_findings(design: Design, shaking: Shaking, damped: HingeDemands) -> Iterator[Finding]:
    hinges, formed = damped.hinges, damped.formed
    worst = np.zeros((2, len(hinges)))
    for response in shaking.responses_of(NONLINEAR):
        for history in response.histories.values():
            worst = np.maximum(worst, history.peaks["hinge_deformation"].reshape(2, -1))
    buckled = [
        number
        for number in formed
        if (hinge := hinges.hinges[number]).force == "p" and hinge.law.negative < hinge.law.positive
    ]
    for what, numbers in (
        (
            "turn further than CP allows",
            [n for n in formed if damped.usages[2, n] > 1],
        ),
        (
            "lose strength under some record",
            np.flatnonzero((worst > hinges.losses).any(axis=0)).tolist(),
        ),
        ("yield axially, and would lose strength if they buckled", buckled),
    ):
        if numbers:
            values = (str(len(numbers)), hinges.hinges[numbers[0]].name)
            sentence = f"In {NONLINEAR}, {{}} hinges {what}, such as {{}}."
            yield Finding(sentence, values, priority=Priority.SERIOUS)
    usage = np.outer([1, -1], hinges.gravity_forces) / hinges.strengths
    if (early := np.flatnonzero(usage.max(axis=0) > 1)).size and shaking.level.is_design:
        sentence = (
            "Gravity alone makes {} hinges yield, such as {}. Check their strengths and loads."
        )
        values = (str(early.size), hinges.hinges[early[0]].name)
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    residual = shaking.envelope().residual_drift_ratio
    if residual > _NOTABLE_RESIDUAL and shaking.level.targets.residual_drift_ratio is None:
        sentence = (
            "With its dampers the frame is left leaning by a drift ratio of {}, which may be past "
            "repair. No target judges it: set residual_drift_ratio {}."
        )
        yield Finding(
            sentence, (f"{residual:.1%}", shaking.level.targets_table), priority=Priority.SERIOUS
        )
    judges_hinges = {"hinge_level", "plastic_rotation"} & set(shaking.level.targets.given)
    if not judges_hinges and (turned := [n for n in formed if hinges.are_rotations[n]]):
        sentence = (
            "With its dampers the frame yields at {} hinges, which turn by up to {} rad. No target "
            "judges them: set hinge_level or plastic_rotation {}."
        )
        most = f"{damped.deformations[turned[0]]:.4f}"
        yield Finding(sentence, (str(len(turned)), most, shaking.level.targets_table))


def _crushing_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """A mean may pass `member_capacity`, though some record crushes a column."""
    if design.yielding is None or shaking.records.statistic != "mean" or not member_limits(design):
        return
    shortening = column_shortening(design)
    crushed = [
        (record, int(ratios.argmax()))
        for response in shaking.responses_of(NONLINEAR)
        for record, history in response.histories.items()
        if (ratios := shortening.peaks_in(history)).max() > 1
    ]
    if crushed:
        sentence = (
            f"In {NONLINEAR}, a column is crushed or buckles under record {{}}, as at {{}}. The "
            "check judges only the mean of the records."
        )
        hinge = design.yielding.hinges[crushed[0][1]]
        yield Finding(sentence, (listed(dict(crushed)), hinge.name), priority=Priority.GRAVE)


def _elastic_findings(demands: dict[str, HingeDemands]) -> Iterator[Finding]:
    damped, bare = demands[NONLINEAR], demands[BARE]
    if (over := int((damped.demand_ratios > 1).sum())) > 0:
        sentence = (
            f"In {NONLINEAR}, {{}} forces exceed their strength, by up to {{}} times at {{}}. The "
            "frame would yield, so these elastic results do not hold: remove yielding = false."
        )
        worst = damped.hinges.hinges[damped.most_loaded].name
        values = (str(over), f"{damped.demand_ratios.max():.2f}", worst)
        yield Finding(sentence, values, priority=Priority.SERIOUS)
    elif bare.demand_ratios.max() > 1:
        sentence = (
            f"{BARE} reaches {{}} times its strength, so the reductions are against a bare frame "
            "that could not stay elastic."
        )
        yield Finding(sentence, (f"{bare.demand_ratios.max():.2f}",))


def strength_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """Those of one direction at one hazard level. There are none if the frame has no strengths."""
    if not (demands := hinge_demands(design, shaking)):
        return
    yield from _collapses(shaking)
    if design.yielding is None:
        yield from _elastic_findings(demands)
    else:
        yield from _hinge_findings(design, shaking, demands[NONLINEAR])
        yield from _crushing_findings(design, shaking)
    if changed := [
        axial_range
        for axial_range in axial_ranges(design, shaking)
        if axial_range.change > NOTABLE_CHANGE
    ]:
        sentence = (
            f"The columns' strengths are those at gravity load. In {NONLINEAR} the axial force "
            "would change that of {} columns by over 10 %, and by about {} in {}."
        )
        yield Finding(
            sentence, (str(len(changed)), f"{changed[0].change:.0%}", f'"{changed[0].member}"')
        )
