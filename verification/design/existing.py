"""A design's survey as an existing building, and the notes on it for the engineer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fivestep_core.capacity.existing.basis import ASSUMED_LAP, Detailing, SurveyBasis
from fivestep_core.capacity.existing.bent_sections import detailing_of
from fivestep_core.capacity.existing.sections import SteelSection
from fivestep_core.capacity.existing.survey import Survey, survey_frame
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.codes.existing.concrete import concrete_modulus
from fivestep_core.codes.existing.member_rules import CONFIDENCE_FACTORS
from fivestep_core.codes.existing.steel import SLENDER_CLASS
from fivestep_core.errors import listed, nearest, raise_problems
from fivestep_core.ledger import Note, Priority
from verification.design.design import Design
from verification.project.levels import code_levels
from verification.project.options import CodeOptions

_UNCRACKED_SHARE = 0.75  # of a rectangle's gross stiffness
_IF_UNKNOWN = {
    "seismic_details": "no seismic detailing",
    "hooked_ties": "ties with no 135° hooks",
    "bar_type": "the worse of ribbed and plain bars",
    "lap_diameters": f"laps of {ASSUMED_LAP} diameters at every end",
}


def confidence_factor(options: CodeOptions) -> float:
    """The confidence factor: as given, or from the knowledge level.

    With neither, it is the factor for the lowest knowledge level.
    """
    return options.confidence_factor or CONFIDENCE_FACTORS[options.knowledge_level or 1]


def _check_joint_names(design: Design, labels: Sequence[str]) -> None:
    nodes = design.structure.frame.node
    raise_problems(
        f'[code] strengthened_joints: no node is called "{label}"{nearest(label, nodes)}.'
        for label in labels
        if label not in nodes
    )


def with_survey(design: Design) -> Design:
    """The design with the places that its code checks, if that code is for existing buildings.

    The code's shear strength then takes the place of the usual one.
    """
    code, options = design.project.rules, design.project.code
    if code is None or code.members is None or options is None:
        return design
    _check_joint_names(design, options.strengthened_joints)
    detailing = Detailing(
        options.seismic_details, options.hooked_ties, options.bar_type, options.lap_diameters
    )
    joints = frozenset(options.strengthened_joints)
    basis = SurveyBasis(code.members, confidence_factor(options), detailing, joints)
    if design.gravity is None or design.frame.script is not None:
        return replace(design, survey=Survey(basis))
    survey = survey_frame(design.structure.frame, design.gravity, design.yielding, basis)
    sheared = {section.station.member for section in survey.sheared}
    limits = tuple(
        limit
        for limit in design.capacities.limits
        if not (limit.mode is Mode.SHEAR and limit.member in sheared)
    )
    return replace(design, survey=survey, capacities=replace(design.capacities, limits=limits))


def _sections(design: Design, members: Sequence[int]) -> str:
    frame = design.structure.frame
    return listed(dict.fromkeys(frame.members[number].section.label for number in members))


def _detailing_notes(design: Design, survey: Survey) -> Iterator[Note]:
    lacking: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for number, concrete in survey.concrete.items():
        if unknown := tuple(detailing_of(concrete, survey.basis).unknown):
            lacking[unknown].append(number)
    for unknown, members in lacking.items():
        assumed = ", ".join(_IF_UNKNOWN[name] for name in unknown)
        text = (
            f"The detailing of section {_sections(design, members)} is not fully given, so its "
            f"chord rotation capacity assumes {assumed}. Give {', '.join(unknown)} under [code], "
            "or the detailing in the sections table."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _is_uncracked(design: Design, number: int, survey: Survey) -> bool:
    concrete, section = survey.concrete[number], design.structure.frame.members[number].section
    depth, is_round = concrete.outline.depth, concrete.outline.is_round
    gross = concrete_modulus(concrete.fc) * concrete.area * depth**2 / (16 if is_round else 12)
    return bool(section.modulus * section.i33 > _UNCRACKED_SHARE * gross)


def _member_notes(design: Design, survey: Survey) -> Iterator[Note]:
    if stiff := [number for number in survey.concrete if _is_uncracked(design, number, survey)]:
        text = (
            f"Section {_sections(design, stiff)} has about the stiffness of uncracked concrete, so "
            "the drifts and chord rotations are too small. Give it a stiffness_factor of 0.5 or "
            "less."
        )
        yield Note("warning", text, priority=Priority.GRAVE)
    hinges = design.hinges.hinges if design.hinges else ()
    slender = [hinges[own.number].element for own in survey.hinges if own.is_slender]
    slender += [
        section.station.member
        for section in survey.turning
        if isinstance(section.capacity, SteelSection)
        and section.capacity.steel_class >= SLENDER_CLASS
    ]
    if slender:
        text = (
            f"Steel section {_sections(design, slender)} is of class 3 or 4, or its class is not "
            "known, so it is not allowed to yield or buckle. If it is of class 1 or 2, give "
            "steel_class."
        )
        yield Note("warning", text)
    if survey.by_own_limits:
        text = (
            f"Member {listed(survey.by_own_limits)} has no bars or steel shape for the code's "
            "chord rotation. The IO, LS and CP of its hinges are used as the three limit states."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    members = design.structure.frame.members
    if given := [
        section.station.member
        for section in survey.sheared
        if (own := members[section.station.member].section.strength) and (own.vy2 or own.vy3)
    ]:
        text = (
            f"The shear strength that section {_sections(design, given)} states is taken as its "
            "design value. It is not divided by any factor, and does not fall with ductility."
        )
        yield Note("warning", text, priority=Priority.MINOR)


def survey_notes(design: Design) -> Iterator[Note]:
    """What the assessment assumes. There is nothing under a code for new buildings."""
    survey, options = design.survey, design.project.code
    if survey is None or options is None:
        return
    text = (
        "The histories use the mean strengths of the materials. The capacities use these "
        f"strengths divided by the confidence factor, {survey.basis.confidence:g}, and for shear "
        "and joints also divided by the partial factors. Every member is primary. The code's "
        "capacities replace ASCE 41's IO, LS, CP and shear strength, but the hinges keep ASCE "
        "41's backbones."
    )
    yield Note("assumed", text)
    if not (options.knowledge_level or options.confidence_factor):
        text = (
            "No knowledge level is given, so the confidence factor is the largest, "
            f"{survey.basis.confidence:g}. Give knowledge_level or confidence_factor under [code]."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if unnamed := [level.title for level in design.levels.values() if level.of_code is None]:
        names = ", ".join(own.name for own in code_levels(design.project, design.spectrum))
        text = (
            f"The name of {' and of '.join(unnamed)} is not one of the code's limit states "
            f"({names}). There, only the capacities for near collapse are checked."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    yield from _detailing_notes(design, survey)
    yield from _member_notes(design, survey)


def survey_gaps(design: Design) -> Iterator[tuple[str, str, Sequence[str]]]:
    """The checks that the code asks for and that are not made.

    Each is a text with a `{}`, a noun, and the labels.
    """
    if (survey := design.survey) is None:
        return
    joints = survey.joints
    gaps = (
        ("the chord rotation of {} with no bars or steel shape", "member", survey.without_rotation),
        ("{} of steel, or of concrete with unknown bars", "joint", joints.unknown),
        ("{} that the project calls strengthened", "joint", joints.strengthened),
    )
    yield from (gap for gap in gaps if gap[2])


def unjudged_levels(design: Design) -> list[str]:
    """The names of the code's limit states that an existing building's project does not have."""
    declared = code_levels(design.project, design.spectrum) if design.survey else ()
    levels = design.levels.values()
    return [own.name for own in declared if not any(at.is_called(own.name) for at in levels)]
