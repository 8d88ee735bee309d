"""The ways in which an existing building reaches a limit state, each as a response."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from fivestep_core.capacity.existing.survey import Survey
from fivestep_core.codes.existing.member_rules import Damage
from verification.analysis.responses import places
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design
from verification.project.levels import Level
from verification.step5.existing.demands import Demands, RecordedPeaks, SurveyDemands

CHORD_ROTATION, SHEAR_STRENGTH = "chord_rotation", "shear_strength"
JOINT_STRENGTH, HINGE_LIMIT = "joint_strength", "hinge_limit"


def _turning_places(survey: Survey, building: ShakenBuilding) -> list[Place]:
    structure = building.structure
    return [
        places.on_member(structure, section.station.member, section.name)._replace(kind="rotation")
        for section in survey.turning
    ]


def _sheared_places(survey: Survey, building: ShakenBuilding) -> list[Place]:
    structure = building.structure
    return [
        places.on_member(structure, section.station.member, section.name)._replace(kind="force")
        for section in survey.sheared
    ]


def _joint_places(survey: Survey, building: ShakenBuilding) -> list[Place]:
    structure = building.structure
    return [
        places.at_point(
            structure, panel.node, f"Diagonal {stress} in {panel.name}", structure.index[panel.node]
        )._replace(kind="stress")
        for stress in ("tension", "compression")
        for panel in survey.joints.panels
    ]


def _hinge_places(survey: Survey, building: ShakenBuilding) -> list[Place]:
    every = places.hinges(building)
    own = (every[hinge.number] for hinge in survey.hinges)
    return [p._replace(kind="rotation" if p.kind == "moment" else "displacement") for p in own]


class Mechanism(NamedTuple):
    """One kind of check.

    Attributes:
        name: The name of the check, and its key in JSON.
        noun: Its name in a table, such as "chord rotation".
        title: The title of the check.
        places: Gives the places at which it is checked, each with the kind of its demand.
        demands: Gives a history's demands at those places.
        planes: Gives the plane of each of those places. A member's planes are listed apart.
    """

    name: str
    noun: str
    title: str
    places: Callable[[Survey, ShakenBuilding], list[Place]]
    demands: Callable[[SurveyDemands, RecordedPeaks, Damage], Demands]
    planes: Callable[[Survey], list[int]]


_DECLARED = (
    Mechanism(
        CHORD_ROTATION,
        "chord rotation",
        "Chord rotation over its capacity",
        _turning_places,
        SurveyDemands.chord_rotations,
        lambda survey: [section.station.plane for section in survey.turning],
    ),
    Mechanism(
        SHEAR_STRENGTH,
        "shear",
        "Shear over its strength",
        _sheared_places,
        SurveyDemands.shears,
        lambda survey: [section.station.plane for section in survey.sheared],
    ),
    Mechanism(
        JOINT_STRENGTH,
        "joint",
        "Stress in a joint over its strength",
        _joint_places,
        SurveyDemands.joint_stresses,
        lambda survey: [panel.plane for panel in survey.joints.panels] * 2,
    ),
    Mechanism(
        HINGE_LIMIT,
        "hinge or brace",
        "Deformation of a hinge or brace over its limit",
        _hinge_places,
        SurveyDemands.hinge_deformations,
        lambda survey: [0] * len(survey.hinges),
    ),
)
MECHANISMS = {mechanism.name: mechanism for mechanism in _DECLARED}


@dataclass(frozen=True)
class MechanismUsage(Response):
    """Demand over capacity in one mechanism. `demands` gives the values behind it."""

    demands: Callable[[RecordedPeaks], Demands] = field(kw_only=True, compare=False)


def mechanisms_of(design: Design) -> list[str]:
    """The names of the mechanisms that a design is checked for.

    There are none unless its code is for existing buildings.
    """
    survey = design.survey
    return [name for name, own in MECHANISMS.items() if survey and own.planes(survey)]


def damage_at(level: Level) -> Damage:
    """The limit state of a hazard level.

    A level that the code does not name gets the last limit state.
    """
    damage = level.acceptance.damage
    return Damage.NEAR_COLLAPSE if damage is None else damage


@lru_cache(maxsize=1)  # every check of every level asks for the same one
def _reader(survey: Survey, hinges: int) -> SurveyDemands:
    return SurveyDemands(survey, hinges)


def mechanism_usage(design: Design, level: Level, name: str) -> MechanismUsage:
    """Demand over capacity in one of `mechanisms_of` a design, at a level's limit state."""
    mechanism, survey = MECHANISMS[name], design.survey
    assert survey is not None
    reader = _reader(survey, len(design.yielding or ()))
    damage = damage_at(level)

    def demands(peaks: RecordedPeaks) -> Demands:
        return mechanism.demands(reader, peaks, damage)

    def at_places(building: ShakenBuilding) -> list[Place]:
        return [place._replace(detail=name) for place in mechanism.places(survey, building)]

    return MechanismUsage(
        name,
        mechanism.title,
        "usage",
        at_places,
        part="hinges",
        traced_as=None,
        from_peaks=lambda peaks: demands(peaks).usage,
        demands=demands,
    )
