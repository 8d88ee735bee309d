"""Compares the checks of an existing building with its code's rules on members and joints."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from fivestep_core.capacity.existing.survey import Survey
from fivestep_core.codes.existing.member_rules import CONFIDENCE_FACTORS
from fivestep_core.codes.rules import RuleName
from fivestep_core.ledger import Note, Priority
from verification.design.design import Design
from verification.project.levels import Level
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Results
from verification.step5.existing.element_results import element_results
from verification.step5.existing.mechanisms import (
    CHORD_ROTATION,
    HINGE_LIMIT,
    JOINT_STRENGTH,
    MECHANISMS,
    SHEAR_STRENGTH,
)
from verification.step5.verdict.evidence import Evidence, Judgement, outcome

_LEAST_KNOWLEDGE = 1


def _lacking(labels: Sequence[str], noun: str, what: str) -> str:
    if len(labels) == 1:
        return f'{noun} "{labels[0]}" has {what}'
    return f'{len(labels)} {noun}s have {what}, such as "{labels[0]}"' if labels else ""


def _rotation_gap(survey: Survey) -> str:
    return _lacking(survey.without_rotation, "member", "no known capacity in chord rotation")


def _shear_gap(survey: Survey) -> str:
    return _lacking(survey.without_shear, "member", "no known shear strength")


def survey_gap(design: Design) -> str:
    """Why the members of an existing building are not all shown to be sound; "" if they are."""
    if (survey := design.survey) is None:
        return ""
    gaps = [_rotation_gap(survey), _shear_gap(survey)]
    if design.frame.wall_nodes:
        gaps.append("the walls have no known capacity")
    return "; ".join(filter(None, gaps))


def _of_mechanisms(run: Evidence, rule: str, gap: str, *names: str) -> Judgement:
    checks = run.checks_of(run.results.levels, *names)
    return outcome(rule, checks, gap or ("" if checks else "nothing of this kind could be checked"))


def _survey(run: Evidence) -> Survey:
    assert run.design.survey is not None
    return run.design.survey


def _knowledge_level(run: Evidence) -> Judgement:
    options, factor = run.design.project.code, _survey(run).basis.confidence
    rule = "Strengths take the confidence factor. Knowledge level 1 allows only linear analysis"
    if options is None or not (level := options.knowledge_level):
        return Judgement(rule, f"a factor of {factor:g}, with no knowledge level given", None)
    found = f"level {level}, and a factor of {factor:g}"
    if level == _LEAST_KNOWLEDGE and run.design.can_yield:
        return Judgement(rule, f"{found}, but the frame yields", False)
    if factor < CONFIDENCE_FACTORS[level]:
        return Judgement(rule, f"{found}: justify one below {CONFIDENCE_FACTORS[level]:g}", None)
    return Judgement(rule, found, True)


def _chord_rotation(run: Evidence) -> Judgement:
    survey = _survey(run)
    rule = "Chord rotations are within θy for damage, 0.75 θu for life safety and θu near collapse"
    own_limits = _lacking(survey.by_own_limits, "member", "only the limits of its own hinges")
    return _of_mechanisms(run, rule, _rotation_gap(survey) or own_limits, CHORD_ROTATION)


def _shear_strength(run: Evidence) -> Judgement:
    rule = "Shear is within the cyclic strength, at the history's ductility and axial force"
    return _of_mechanisms(run, rule, _shear_gap(_survey(run)), SHEAR_STRENGTH)


def _joint_strength(run: Evidence) -> Judgement:
    survey = _survey(run)
    joints, which = (
        survey.joints,
        "" if survey.basis.rules.checks_confined_joints else "unconfined ",
    )
    rule = f"The diagonal tension and compression of {which}joints are within their limits"
    gap = _lacking((*joints.unknown, *joints.strengthened), "joint", "no known capacity")
    if joints.confined and not (joints.panels or gap):
        return Judgement(rule, "every joint is confined", True)
    return _of_mechanisms(run, rule, gap, JOINT_STRENGTH)


def _steel_members(run: Evidence) -> Judgement:
    survey = _survey(run)
    rule = "Steel members and braces deform within the multiples of yield for their class"
    has_braces = any(hinge.flexibility for hinge in survey.hinges)
    if len(survey.concrete) == len(survey.materials) and not has_braces:
        return Judgement(rule, "no member is known to be of steel", bool(survey.materials) or None)
    return _of_mechanisms(run, rule, "", CHORD_ROTATION, HINGE_LIMIT)


# These rules restate checks that the levels already have.
MEMBER_JUDGES: Mapping[RuleName, Callable[[Evidence], Judgement]] = {
    "chord_rotation": _chord_rotation,
    "shear_strength": _shear_strength,
    "joint_strength": _joint_strength,
    "steel_members": _steel_members,
}
KNOWLEDGE_JUDGES: Mapping[RuleName, Callable[[Evidence], Judgement]] = {
    "knowledge_level": _knowledge_level
}


def brittle_notes(design: Design, results: Results, level: Level) -> Iterator[Note]:
    """A warning for each brittle mechanism that passes in the mean, but not under some record."""
    elements = element_results(design, results, level)
    for noun in (MECHANISMS[name].noun for name in (SHEAR_STRENGTH, JOINT_STRENGTH)):
        own = [element for element in elements if element.mechanism == noun]
        worst = max(own, key=lambda element: element.worst_ratio or 0.0, default=None)
        if worst and not own[0].excess and (worst.worst_ratio or 0.0) > 1:
            text = (
                f"At {level.title}, at least one record takes {NONLINEAR} beyond the strength of "
                f"a brittle mechanism: {worst.place}, reaches {worst.worst_ratio:.2f} times its "
                "capacity. The code judges only the mean of the records."
            )
            yield Note("warning", text, priority=Priority.SERIOUS)
