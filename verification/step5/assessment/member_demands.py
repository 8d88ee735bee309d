"""Each member's demand over its capacity, from signed forces with gravity at the same instant."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.codes import CODES
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.steel import rigidity
from verification.analysis.hinge_record import COLUMN_COMPRESSION
from verification.analysis.history import History
from verification.analysis.responses import places
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.analysis.responses.response import Place, Response
from verification.analysis.survey_recorders import SURVEY_SOURCES
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import NONLINEAR
from verification.step5.assessment.factored_forces import FORCE_CONTROLLED, factored_forces
from verification.step5.cases import Shaking
from verification.table import Column, Table

MEMBER_CAPACITY = "member_capacity"
# The recorders that the checks of members and hinges read, where a model has them.
CAPACITY_SOURCES = (
    MEMBER_CAPACITY,
    "elastic_hinge_force",
    COLUMN_COMPRESSION,
    FORCE_CONTROLLED,
    *SURVEY_SOURCES,
)


def elastic_allowance(design: Design, level: Level) -> float:
    """How many times its strength a ductile member may carry, while it is modelled as elastic."""
    code = design.project.rules or (CODES["asce7-16"] if level.is_added else None)
    return code.elastic_limit if code else 1.0


@dataclass(frozen=True)
class MemberDemands(Response):
    """The response that `member_demands` gives."""

    design: Design = field(kw_only=True, compare=False)
    rows: Sequence[int] = field(kw_only=True, compare=False)
    allowances: Floats = field(kw_only=True, compare=False)
    stiffnesses: Floats = field(kw_only=True, compare=False)

    def peaks_in(self, history: History, dampers: Sequence[Damper] = ()) -> Floats:
        """The `ratios` of a history."""
        return self.ratios(history.peaks)

    def ratios(self, peaks: Mapping[str, Floats]) -> Floats:
        """Each place's largest demand over its capacity, which includes any allowance."""
        hinges, ratios = self.design.hinges, []
        if hinges is not None and self.design.yielding is None:
            forces = peaks["elastic_hinge_force"].reshape(2, -1).clip(min=0.0)
            ratios.append(
                (forces + np.outer([1, -1], hinges.gravity_forces)) / hinges.rated_strengths
            )
        elif hinges is not None:
            # A column's force stops at its strength, and its shortening goes on.
            forces, plastic = (
                peaks[n].reshape(2, -1) for n in ("hinge_force", "hinge_deformation")
            )
            ratios.append((forces + self.stiffnesses * plastic) / hinges.rated_strengths)
        ratios.append(peaks.get(MEMBER_CAPACITY, np.zeros(0)))
        chosen: Floats = np.concatenate(ratios, axis=None)[self.rows]
        return np.asarray(chosen.clip(min=0.0) / self.allowances)


def _hinge_rows(design: Design) -> list[tuple[int, int, Mode]]:
    """The number, the sense (0 is positive) and the mode of each force that a hinge gives."""
    capacities = design.capacities
    crushed = [(number, 1, Mode.COMPRESSION) for number in capacities.column_hinges]
    if design.hinges is None or design.yielding is not None:
        return crushed
    taken = {(number, 1) for number in capacities.column_hinges}
    taken |= {(number, sense) for number in capacities.hinges_on_surfaces for sense in (0, 1)}
    every = ((number, sense) for number in range(len(design.hinges)) for sense in (0, 1))
    return crushed + [(*force, Mode.ELASTIC_FORCE) for force in every if force not in taken]


def has_member_demands(design: Design) -> bool:
    """Whether any member or spring has a strength for `member_demands` to judge."""
    return bool(_hinge_rows(design)) or any(limit.is_known for limit in design.capacities.limits)


def member_demands(design: Design, allowance: float = 1.0) -> MemberDemands:
    """Demand over capacity wherever that is known. Each place's `detail` is its `Mode`'s value.

    A ductile force's capacity is `allowance` times its strength. An existing building's
    capacities are divided by its confidence factor, but for a span moment, which tests the model.
    """
    structure, limits, of_hinges = design.structure, design.capacities.limits, _hinge_rows(design)
    frame, hinges = structure.frame, design.hinges.hinges if design.hinges else ()
    modes = [mode for *_, mode in of_hinges] + [limit.mode for limit in limits]
    confidence = design.survey.basis.confidence if design.survey else 1.0
    divisors = np.where([mode is Mode.SPAN_MOMENT for mode in modes], 1.0, confidence)
    stiffnesses = np.zeros(len(hinges))
    for number in design.capacities.column_hinges:
        member = frame.members[hinges[number].element]
        stiffnesses[number] = rigidity(member.section, "p") / frame.length(member)

    def at_places(building: ShakenBuilding) -> list[Place]:
        at_hinges = places.hinges(replace(building, hinges=design.hinges))
        by_shortening = ", by its shortening" if design.yielding else ""
        found = [at_hinges[number] for number, *_ in of_hinges]
        found = [place._replace(name=place.name + by_shortening) for place in found]
        for limit in limits:
            place = places.on_member(structure, limit.member, limit.name)
            found.append(place._replace(is_judged=limit.is_known))
        allowed = "" if allowance == 1 else f", against {allowance:g} times its strength"
        return [
            place._replace(name=place.name + allowed * mode.is_ductile, detail=mode.value)
            for place, mode in zip(found, modes, strict=True)
        ]

    return MemberDemands(
        MEMBER_CAPACITY,
        "Member's demand over its capacity",
        "usage",
        at_places,
        part="hinges",
        design=design,
        rows=[sense * len(hinges) + number for number, sense, _ in of_hinges]
        + [2 * len(hinges) + number for number in range(len(limits))],
        allowances=np.where([mode.is_ductile for mode in modes], allowance, 1.0) / divisors,
        stiffnesses=stiffnesses,
    )


def largest_elastic_ratio(design: Design, damped: Sequence[ModelResponse]) -> float | None:
    """The largest ratio of demand to strength among ductile forces that are modelled as elastic."""
    standing = [response for response in damped if response.histories]
    demands = member_demands(design)
    found = demands.places(shaken_building(design, next(iter(design.directions))))
    is_elastic = [place.is_judged and Mode(place.detail).is_ductile for place in found]
    if not (standing and any(is_elastic)):
        return None
    return float(enveloped(standing, demands.peaks_in)[is_elastic].max())


class MemberDemand(NamedTuple):
    """One way in which one member or spring can reach its strength.

    Attributes:
        member: The label of the member or spring.
        mode: A `Mode`.
        place: The forces and their place, in words.
        ratio: Demand over capacity in D-NL: the level's statistic, in the worst variant.
        worst_ratio: Demand over capacity under the worst record.
        is_judged: False if the strength is not known, and that of the member's ends stands in.
        factored_ratio: Its `ratio` as a force-controlled action, if the level's code checks that.
    """

    member: str
    mode: Mode
    place: str
    ratio: float
    worst_ratio: float
    is_judged: bool
    factored_ratio: float | None = None


MEMBER_DEMANDS = Table(
    Column("member"),
    Column("mode", "Mode", get=lambda demand: demand.mode.value),
    Column("place", "Where"),
    Column("ratio", "Demand / capacity", "usage"),
    Column("worst_ratio", "Under the worst record", "usage"),
    Column("is_judged"),
    Column("factored_ratio", "With the code's factors", "usage"),
)


def _factored_ratios(
    design: Design, shaking: Shaking, damped: Sequence[ModelResponse]
) -> dict[tuple[str, str], float]:
    """By member and mode: the largest demand over capacity of its force-controlled actions."""
    if (rule := shaking.level.acceptance.forces) is None or not design.force_actions:
        return {}
    factored = factored_forces(design, rule)
    by_variant = [enveloped([own], factored.in_set(own.excused).peaks_in) for own in damped]
    ratios = np.max(by_variant, axis=0).tolist()
    members = design.structure.frame.members
    keys = ((members[own.limit.member].label, own.limit.mode.value) for own in design.force_actions)
    return dict(sorted(zip(keys, ratios, strict=True), key=lambda entry: entry[1]))


def worst_demands(design: Design, shaking: Shaking) -> list[MemberDemand]:
    """The worst place of each member in each mode, the largest first. Empty if all collapse."""
    damped = [response for response in shaking.responses_of(NONLINEAR) if response.histories]
    if not damped or not (design.capacities.limits or _hinge_rows(design)):
        return []
    response = member_demands(design, elastic_allowance(design, shaking.level))
    ratios = enveloped(damped, response.peaks_in)
    peaks = enveloped((replace(own, statistic="worst") for own in damped), response.peaks_in)
    found = response.places(shaken_building(design, shaking.direction))
    demands: dict[tuple[str, str], MemberDemand] = {}
    for row in np.argsort(-ratios.round(6), kind="stable").tolist():
        place, ratio, peak = found[row], float(ratios[row]), float(peaks[row])
        new = MemberDemand(
            place.label, Mode(place.detail), place.name, ratio, peak, place.is_judged
        )
        first = demands.setdefault((place.label, place.detail), new)
        demands[place.label, place.detail] = first._replace(
            worst_ratio=max(peak, first.worst_ratio)
        )
    factored = _factored_ratios(design, shaking, damped)
    return [demand._replace(factored_ratio=factored.get(key)) for key, demand in demands.items()]
