"""Compares a verification with each rule of its project's code."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.codes.acceptance import Acceptance
from fivestep_core.codes.asce7.acceptance import MCE_FACTOR
from fivestep_core.codes.rules import Citation, RuleName
from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.motions.copies import has_two_components
from fivestep_core.motions.orientation import MOST_IMBALANCE, imbalance, pairs_to_exchange
from fivestep_core.motions.scaling import FitRule
from fivestep_core.sizing.direct import CODE_REDUCTION_FLOOR
from fivestep_core.spectra import TableSpectrum
from fivestep_core.structure.eccentricity import can_move_mass
from fivestep_core.structure.stability import NEGLIGIBLE_COEFFICIENT
from verification.design.design import Design
from verification.design.stability import least_stable
from verification.project.records import RECORDS_FOR_A_MEAN, RecordKind
from verification.project.under_code import required_bounds
from verification.step5.assessment.member_demands import largest_elastic_ratio
from verification.step5.cases import Results, damped_at
from verification.step5.order.ratings import (
    code_factors,
    directions_without_dampers,
    has_redundancy,
    rating_factors,
)
from verification.step5.verdict.acceptance_rules import (
    ACCEPTANCE_JUDGES,
    RESTATED,
    ROUNDING,
    least_ratio,
)
from verification.step5.verdict.check import Check
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.evidence import Evidence, Judgement
from verification.table import Column, Table

STATUS = {True: "met", False: "not met", None: "not checked"}
_COMBINATIONS = {"mean": "spectrum", "srss": "SRSS spectrum", "rotd100": "RotD100 spectrum"}


class RuleResult(NamedTuple):
    """One rule of the code, as it stands in this verification."""

    name: str
    rule: str
    found: str
    met: bool | None
    citation: Citation

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        return {**RULES.entry(self), "met": self.met}


RULES = Table(
    Column("name"),
    Column("rule", "Rule"),
    Column("found", "Found, or to do"),
    Column("status", get=lambda rule: STATUS[rule.met]),
    Column("clause", "Clause", get=lambda rule: rule.citation.clause),
    Column("source", "Source", get=lambda rule: str(rule.citation.source)),
)


def fit_requirement(rule: FitRule) -> str:
    """What a rule asks of the records, in words."""
    limits = f"at least {rule.least_ratio:.0%}"
    if math.isfinite(rule.most_ratio):
        limits = f"{rule.least_ratio:.0%} to {rule.most_ratio:.0%}"
    return (
        f"The mean {_COMBINATIONS[rule.combination]} is {limits} of the target from "
        f"{rule.low:.2f} to {rule.high:.2f} s"
        + (", and the mean PGA at least ag S" if rule.covers_pga else "")
    )


def _spectrum(run: Evidence) -> Judgement:
    rule = f"The spectrum is that of {run.code.title}"
    spectra = [level.spectrum for level in run.design.levels.values()]
    for spectrum in spectra:
        if not isinstance(spectrum, TableSpectrum) and spectrum.code != run.code.spectrum:
            return Judgement(rule, spectrum.name, False)
    if run.design.project.spectrum is None:
        return Judgement(rule, "there is none: the records' own mean serves", False)
    if any(isinstance(spectrum, TableSpectrum) for spectrum in spectra):
        return Judgement(rule, "a table", None)
    return Judgement(rule, "its shape, with the site's values as given", True)


def _components(run: Evidence) -> Judgement:
    rule = "Both horizontal components act together"
    if not run.design.project.is_spatial:
        return Judgement(rule, "a plane frame cannot show it", None)
    records = run.record_sets[0].records
    pairs = sum(map(has_two_components, records))
    return Judgement(rule, f"{pairs} of {len(records)} records are pairs", pairs == len(records))


def _record_count(run: Evidence) -> Judgement:
    least = run.code.least_records
    records = run.record_sets[0]
    rule = f"The mean of at least {least} records"
    if least < RECORDS_FOR_A_MEAN:
        rule = f"The worst of at least {least} records, or the mean of {RECORDS_FOR_A_MEAN}"
    count = records.count
    return Judgement(rule, f"the {records.statistic} of {count}", count >= least)


def _fit_of_kind(run: Evidence, kind: RecordKind) -> Judgement:
    fits = [(name, own.fits[kind]) for name, sets in run.records.items() for own in sets]
    broken = [(name, fit) for name, fit in fits if not fit.met or fit.is_too_strong]
    shown = [fit for _, fit in broken[:1] or fits]
    lowest = min(f.lowest_ratio for f in shown)
    highest = max(f.highest_ratio for f in shown)
    found = f"{lowest:.0%} to {highest:.0%}"
    if shown[0].rule.covers_pga:
        found += f", and a PGA of {min(fit.mean[0] / fit.target[0] for fit in shown):.0%}"
    if broken and len(run.records) > 1:
        found += f", at {broken[0][0]}"
    return Judgement(fit_requirement(shown[0].rule), found, not broken)


def _record_fit(run: Evidence) -> Judgement:
    by_kind = {kind: _fit_of_kind(run, kind) for kind in run.record_sets[0].fits}
    if len(by_kind) == 1:
        return next(iter(by_kind.values()))
    return Judgement(
        ". ".join(f"{kind.capitalize()} motions: {own.rule}" for kind, own in by_kind.items()),
        "; ".join(f"{kind}: {own.found}" for kind, own in by_kind.items()),
        all(own.met for own in by_kind.values()),
    )


def _record_directions(run: Evidence) -> Judgement:
    rule = (
        f"Each direction's mean spectrum is within {MOST_IMBALANCE:.0%} of that of all components"
    )
    if not run.design.has_paired_records:
        return Judgement(rule, "the records have one component", None)
    if run.design.project.motions.near_fault:
        return Judgement(
            rule, "near a fault, the pairs keep the directions that you gave them", None
        )
    worst = max(run.record_sets, key=lambda own: imbalance(own.records, own.fit.rule))
    if (misfit := imbalance(worst.records, worst.fit.rule)) <= MOST_IMBALANCE:
        return Judgement(rule, f"within {misfit:.1%}", True)
    names = [worst.names[number] for number in pairs_to_exchange(worst.records, worst.fit.rule)]
    remedy = f"exchange file and pair of {listed(names, len(names))}"
    if not (names and run.design.project.records):
        remedy = "take more or other records"
    return Judgement(rule, f"up to {misfit:.1%}: {remedy}", False)


def _redundancy(run: Evidence) -> Judgement:
    rule = "Each storey has four devices each way, two on each side of its centre of stiffness"
    is_met = has_redundancy(run.design)
    if is_met and (bare := directions_without_dampers(run.design)):
        return Judgement(rule, f"the project has no dampers along {bare[0]}", False)
    return Judgement(rule, "every storey has" if is_met else "some storey has fewer", is_met)


def _property_bounds(run: Evidence) -> Judgement:
    project = run.design.project
    lower, upper = required_bounds(project, run.code)
    rule = f"The devices are analysed at {lower:g} and {upper:g} times c, or beyond"
    if (given := project.analysis.property_bounds) is None:
        return Judgement(rule, "no bounds", False)
    is_wide = given[0] <= lower + 1e-9 and given[1] >= upper - 1e-9
    return Judgement(rule, f"{given[0]:g} and {given[1]:g}", is_wide)


def _eccentricity(run: Evidence) -> Judgement:
    least, given = run.code.eccentricity, run.design.project.analysis.accidental_eccentricity
    rule = f"The mass is moved aside by {least:.0%} of the plan's width"
    if not can_move_mass(run.design.structure, least):
        return Judgement(rule, "this model's mass cannot be moved aside", None)
    return Judgement(rule, f"{100 * given:g}% each way", given >= least)


def _inherent_damping(run: Evidence) -> Judgement:
    design, most = run.design, run.code.inherent_damping
    ratios = [
        design.inherent_damping(direction).ratio(sized.mode, design.modes.period(sized.mode))
        for direction, sized in design.directions.items()
    ]
    stated = design.project.analysis.inherent_damping
    found = f"{100 * stated:g}%"
    # Rayleigh anchors that lie off the governing mode give it more than the stated ratio.
    if max(ratios) > 1.01 * stated:
        found += f", which gives {max(ratios):.1%} in the governing mode"
    is_met = stated <= most and max(ratios) <= 1.01 * most
    return Judgement(f"Inherent damping is at most {most:.0%}", found, is_met)


def _eta_floor(run: Evidence) -> Judgement:
    design = run.design
    in_sizing = (sized.sizing.reduction for sized in design.directions.values())
    targets = (target_reduction(design, d) for d in design.directions)
    least = min([*in_sizing, *(() if design.structure.isolation else targets)])
    rule = f"η is at least {CODE_REDUCTION_FLOOR:g}"
    return Judgement(rule, f"{least:.3f}", least >= CODE_REDUCTION_FLOOR)


def _elastic_members(run: Evidence) -> Judgement:
    design, most = run.design, run.code.elastic_limit
    limit = "its strength" if most == 1 else f"{most:g} times its strength"
    rule = f"A member is modelled as elastic only up to {limit}"
    if design.frame.script is not None:
        return Judgement(rule, "the script's members are not checked", None)
    judged = (
        level for level in run.results.levels if level.is_design or level.acceptance != Acceptance()
    )
    damped = [own for level in judged for own in damped_at(run.results.responses, level.name)]
    ratio = largest_elastic_ratio(design, damped)
    if design.hinges is None and ratio is None:
        return Judgement(rule, "the model has no strengths", None)
    if ratio is not None and (design.yielding is None or ratio > most):
        return Judgement(rule, f"{ratio:.2f} times, where it has one", ratio <= most)
    frame = design.frame
    if (
        all(m.can_yield or m.label in frame.chevron_parts for m in frame.members)
        and not frame.shells
    ):
        return Judgement(rule, "every member can yield", True)
    return Judgement(rule, "the hinges yield; other members and walls stay elastic", None)


def _device_level(run: Evidence) -> Judgement:
    design, rules = run.design, run.code.devices
    named = [own.strength(design) for own in design.levels.values() if own.is_called(rules.level)]
    least = max([MCE_FACTOR if rules.level_is_mce else 1.0, *named])
    rule = f"The devices are rated at the {rules.level} level"
    if (level := run.design.rating_level).is_design:
        if level.is_called(rules.level):
            return Judgement(rule, f"{level.name}, which is the design level", True)
        met = False if rules.level_is_mce or named else None
        return Judgement(rule, "the project has no such level", met)
    strength = level.strength(design)
    if rules.level_is_mce:
        strength = min(strength, least_ratio(run, level.spectrum, design.spectrum))
        least = MCE_FACTOR if level.is_called(rules.level) else least
    found = f"{level.name}, {strength:.2f} times the design level"
    return Judgement(rule, found, strength >= ROUNDING * least)


def _device_factors(run: Evidence) -> Judgement:
    asked = code_factors(run.design, run.code.devices, 1.0)
    used = rating_factors(run.design, 1.0)
    rule = (
        f"Ratings take {asked.velocity:g} times the velocity and {asked.stroke:g} times the stroke"
    )
    is_met = bool(np.all(np.greater_equal(used, asked)))
    return Judgement(rule, f"{used.velocity:g} and {used.stroke:g}", is_met)


def _stability(run: Evidence) -> Judgement:
    structure = run.design.structure
    rule = f"P-Delta is included where the stability coefficient is over {NEGLIGIBLE_COEFFICIENT:g}"
    lacking = least_stable(storey for storey in structure.stability if storey.lacks_p_delta)
    if (worst := lacking or least_stable(structure.stability)) is None:
        return Judgement(rule, "no storey carries weight", None)
    found = (
        f"{worst.coefficient:.3f} in storey {structure.storey_title(worst.storey)} along "
        f"{worst.direction}, "
    )
    if worst.has_p_delta:
        return Judgement(rule, f"{found}with P-Delta", True)
    if structure.frame.gravity:
        found += f"with P-Delta on only {max(worst.included, 0.0):.0%} of the weight"
    else:
        found += "without P-Delta"
    if not lacking and run.design.can_yield and run.code.stability_takes_yielding:
        return Judgement(rule, f"{found}; the drift after yield gives more", None)
    return Judgement(rule, found, not lacking)


_JUDGES: Mapping[RuleName, Callable[[Evidence], Judgement]] = {
    "spectrum": _spectrum,
    "components": _components,
    "record_count": _record_count,
    "record_fit": _record_fit,
    "property_bounds": _property_bounds,
    "eccentricity": _eccentricity,
    "inherent_damping": _inherent_damping,
    "eta_floor": _eta_floor,
    "elastic_members": _elastic_members,
    "device_level": _device_level,
    "device_factors": _device_factors,
    "stability": _stability,
    "record_directions": _record_directions,
    "redundancy": _redundancy,
    **ACCEPTANCE_JUDGES,
}


def judge_rules(
    design: Design, results: Results, checks: Mapping[str, Sequence[Check]]
) -> list[RuleResult]:
    """Every rule of the project's code: those that the analysis can judge, and then the others.

    `checks` are those of each hazard level, by its name.
    """
    if (code := design.project.rules) is None:
        return []
    run = Evidence(design, code, results, checks)
    judged = [
        RuleResult(name, *_JUDGES[name](run), citation)
        for name, citation in run.code.citations.items()
    ]
    beyond = (RuleResult(r.name, r.rule, r.remedy, None, r.citation) for r in run.code.unchecked)
    return [*judged, *beyond]


def broken_rule_checks(rules: Sequence[RuleResult], direction: Direction) -> Iterator[Check]:
    """A failed check for each rule that is not met. It is entered under the first direction."""
    for rule in rules:
        if rule.met is False and rule.name not in RESTATED:
            yield Check(f"code_{rule.name}", direction, rule.rule, 1, 0, "count", where=rule.found)
