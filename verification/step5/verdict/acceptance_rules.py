"""Compares the checks of each hazard level with the code's rules on levels and acceptance."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from fivestep_core.capacity.capacities import Gap
from fivestep_core.codes.acceptance import RECORDS_TO_ALLOW_ONE, ForceFactors
from fivestep_core.codes.rules import RuleName
from fivestep_core.errors import listed
from fivestep_core.frame.strength import LEVELS
from fivestep_core.ledger import Priority
from fivestep_core.spectra import Spectrum
from verification.design.design import Design
from verification.findings import Finding
from verification.project.levels import Level, code_levels
from verification.project.model_names import NONLINEAR
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED
from verification.step5.assessment.member_demands import MEMBER_CAPACITY
from verification.step5.assessment.unacceptable import UNACCEPTABLE, Unacceptable
from verification.step5.cases import Results, Shaking, damped_at
from verification.step5.existing.mechanisms import MECHANISMS
from verification.step5.variations import NOMINAL
from verification.step5.verdict.acceptance import DRIFT_LIMIT, PERFORMANCE, RESIDUAL_LIMIT
from verification.step5.verdict.evidence import Evidence, Judgement, outcome
from verification.step5.verdict.existing_rules import KNOWLEDGE_JUDGES, MEMBER_JUDGES, survey_gap
from verification.step5.verdict.structure_limits import STRENGTH_LOSS

ROUNDING = 0.98  # a level's spectrum is entered to two or three digits
_NO_LEVEL = "the project has no such level"
_OF_A_SCRIPT = "the script's members are not known"


def least_ratio(run: Evidence, upper: Spectrum, lower: Spectrum) -> float:
    """The smallest ratio of one spectrum to another, at the periods that the records must fit."""
    rule = run.record_sets[0].fit.rule
    periods = np.geomspace(rule.low, rule.high, 40)
    return float((upper(periods) / lower(periods)).min())


def _hazard_levels(run: Evidence) -> Judgement:
    design = run.design
    first, *others = declared = code_levels(design.project, design.spectrum)
    required = " and ".join(level.name for level in declared if level.is_required)
    rule = f"The building is assessed at {required}"
    if missing := design.missing_levels:
        return Judgement(rule, f"no level is called {listed(own.name for own in missing)}", False)
    spectra = {own.of_code.name: own.spectrum for own in design.levels.values() if own.of_code}
    ratios = []
    for level in (
        own for own in others if own.least_factor and {own.name, first.name} <= {*spectra}
    ):
        ratio = least_ratio(run, spectra[level.name], spectra[first.name])
        ratios.append(f"{level.name} is {ratio:.2f} times {first.name}")
        if ratio < ROUNDING * level.least_factor:
            return Judgement(rule, f"{ratios[-1]}, and not at least {level.least_factor:g}", False)
    return Judgement(rule, "; ".join(ratios) or "it is in the project", True)


def _hinges_without_limits(design: Design, results: Results, level: Level) -> Iterator[str]:
    """The names of the hinges that yield at a level, in a sense that lacks a needed limit."""
    hinges, rule = design.yielding, level.acceptance.hinges
    if hinges is None or rule is None:
        return
    needed = [LEVELS.index(name) for name in rule.levels]
    lacks = np.isinf(hinges.limits[:, needed].max(axis=1))
    lacks[1, list(design.capacities.column_hinges)] = False  # compression is force-controlled
    yielded = np.zeros_like(lacks)
    for response in damped_at(results.responses, level.name):
        for history in response.histories.values():
            yielded |= history.peaks["hinge_deformation"].reshape(2, -1) > 0
    for number in np.flatnonzero((lacks & yielded & hinges.can_yield).any(axis=0)):
        yield hinges.hinges[number].name


def _performance_gap(run: Evidence, levels: Sequence[Level]) -> str:
    design = run.design
    if design.frame.script is not None:
        return _OF_A_SCRIPT
    if gap := survey_gap(design):
        return gap
    if design.hinges is None:
        return "the frame has no strengths in bending, so it cannot yield"
    if members := design.capacities.gaps.get(Gap.BENDING):
        return f'{len(members)} members have no moment strength, such as "{members[0]}"'
    for level in levels:
        if names := list(_hinges_without_limits(design, run.results, level)):
            return (
                f"{len(names)} hinges yield at {level.name} with no limit for "
                f"{level.acceptance.performance}, such as {names[0]}"
            )
    return ""


def performance_text(levels: Sequence[Level]) -> str:
    """The performance levels as text; empty if no level has one.

    For example, "Life Safety at BSE-1E and Collapse Prevention at BSE-2E".
    """
    judged = (level for level in levels if level.acceptance.performance)
    return " and ".join(f"{level.acceptance.performance} at {level.name}" for level in judged)


def _performance(run: Evidence) -> Judgement:
    if not (levels := [level for level in run.results.levels if level.acceptance.performance]):
        return Judgement("The members deform within the limits of each level", _NO_LEVEL, None)
    name = PERFORMANCE if run.design.yielding is not None else MEMBER_CAPACITY
    rule = f"The members deform within the limits of {performance_text(levels)}"
    if run.design.survey:
        rule = f"The members and joints meet {performance_text(levels)}"
    if not all(check.ok for check in run.checks_of(levels, "collapse")):
        return Judgement(rule, "it collapses", False)
    return outcome(rule, run.checks_of(levels, name, *MECHANISMS), _performance_gap(run, levels))


def _drift_limit(run: Evidence) -> Judgement:
    if not (
        levels := [own for own in run.results.levels if own.acceptance.drift_ratio is not None]
    ):
        level = "damage" if run.design.survey else "MCE"
        return Judgement(f"Drift is limited at the {level} level", _NO_LEVEL, None)
    limits = (f"{own.acceptance.drift_ratio:.2%} at {own.name}" for own in levels)
    rule = f"The {run.record_sets[0].statistic} drift ratio is at most {' and '.join(limits)}"
    checks = run.checks_of(levels, DRIFT_LIMIT, RESIDUAL_LIMIT)
    judged = outcome(rule, checks, "" if checks else "every history collapsed")
    if judged.met and run.design.project.lacks_r_and_cd:
        advice = "R and C_d may lower the limit: give r and cd under [asce7]"
        return Judgement(rule, f"{judged.found}. {advice}", None)
    return judged


def factored_text(factors: ForceFactors) -> str:
    """The left side of a check, such as "1.3 (Q - Q_G) + Q_G"."""
    most = max(factors.gravity)
    return f"{factors.seismic:.3g} (Q - Q_G) + {'' if most == 1 else f'{most:.3g} '}Q_G"


def _force_gap(design: Design) -> str:
    if design.frame.script is not None:
        return _OF_A_SCRIPT
    gaps = design.capacities.gaps
    kinds = (Gap.SHEAR, Gap.AXIAL_FORCE, Gap.BUCKLING)
    if members := {label for gap in kinds for label in gaps.get(gap, ())}:
        return f"{len(members)} members lack a strength in shear or compression"
    return "" if design.force_actions else "no member has a strength in shear or compression"


def _force_controlled(run: Evidence) -> Judgement:
    levels = [level for level in run.results.levels if level.acceptance.forces]
    demands = " and ".join(
        f"{factored_text(forces.critical)} at {level.name}"
        for level in levels
        if (forces := level.acceptance.forces)
    )
    rule = f"Compression and shear are within the code's strength, as {demands or 'factored'}"
    checks = run.checks_of(levels, FORCE_CONTROLLED)
    gap = _force_gap(run.design) or ("" if checks else "every history collapsed")
    return outcome(rule, checks, gap if levels else _NO_LEVEL)


def _unacceptable_responses(run: Evidence) -> Judgement:
    levels = [level for level in run.results.levels if level.acceptance.unacceptable]
    rule = "No record gives an unacceptable response"
    if lenient := [o.name for o in levels if (own := o.acceptance.unacceptable) and own.allows_one]:
        rule += f", but one in {RECORDS_TO_ALLOW_ONE} may at {' and '.join(lenient)}"
    if not levels:
        return Judgement(rule, _NO_LEVEL, None)
    checks = run.checks_of(levels, UNACCEPTABLE, STRENGTH_LOSS, "collapse")
    if failed := [check.record for check in checks if not check.ok]:
        return Judgement(rule, f"record {listed(dict.fromkeys(failed))} does", False)
    found = excused_text(run.results) or "none does"
    if gap := _force_gap(run.design):
        return Judgement(rule, f"{found}, but {gap}", None)
    return Judgement(rule, found, True)


def excused_text(results: Results) -> str:
    """The records whose unacceptable response is allowed, such as 'record "A" at BSE-2E'."""
    by_level = {
        level.title: [
            own.excused for own in damped_at(results.responses, level.name) if own.excused
        ]
        for level in results.levels
    }
    return " and ".join(
        f"record {listed(dict.fromkeys(names))} at {title}"
        for title, names in by_level.items()
        if names
    )


def unacceptable_findings(design: Design, shaking: Shaking) -> Iterator[Finding]:
    """Names each record whose response is unacceptable, and says whether the code allows that."""
    if (rule := shaking.level.acceptance.unacceptable) is None:
        return
    unacceptable = Unacceptable(design, rule)
    told: dict[bool, dict[str, str]] = {True: {}, False: {}}
    for variant, response in shaking.by_variant().items():
        for record in unacceptable.records(response):
            cause = unacceptable.cause(response.history_of(record))
            case = "" if variant == NOMINAL else f"{variant}; "
            told[record == response.excused].setdefault(record, f'"{record}" ({case}{cause})')
    if told[True]:
        sentence = (
            f"{NONLINEAR} has an unacceptable response under record {{}}. The code allows one "
            "such record in a set. Each judged value of that set is then 1.2 times its median, "
            "and at least the mean of the other records."
        )
        yield Finding(sentence, ("; ".join(told[True].values()),), priority=Priority.GRAVE)
    if told[False]:
        allowed = f"one, in a set of {RECORDS_TO_ALLOW_ONE} or more" if rule.allows_one else "none"
        sentence = (
            f"{NONLINEAR} has an unacceptable response under {{}}. The code allows {allowed}."
        )
        yield Finding(sentence, (f"record {listed(told[False])}",), priority=Priority.GRAVE)


# These rules restate checks that the levels already have, so breaking one adds no further check.
RESTATED: Mapping[RuleName, Callable[[Evidence], Judgement]] = {
    "performance": _performance,
    "drift_limit": _drift_limit,
    "force_controlled": _force_controlled,
    "unacceptable_responses": _unacceptable_responses,
    **MEMBER_JUDGES,
}
ACCEPTANCE_JUDGES: Mapping[RuleName, Callable[[Evidence], Judgement]] = {
    "hazard_levels": _hazard_levels,
    **RESTATED,
    **KNOWLEDGE_JUDGES,
}
