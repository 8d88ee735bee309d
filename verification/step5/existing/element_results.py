"""Each member and joint of an existing building, before and after the dampers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.force_limits import Mode
from fivestep_core.capacity.roles import is_column
from fivestep_core.frame.axes import is_horizontal
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.responses.response import Place, Response
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.levels import Level
from verification.project.model_names import BARE, NONLINEAR
from verification.step5.assessment.member_demands import has_member_demands, member_demands
from verification.step5.cases import Results
from verification.step5.existing.mechanisms import (
    JOINT_STRENGTH,
    MECHANISMS,
    MechanismUsage,
    mechanism_usage,
    mechanisms_of,
)
from verification.table import Column, Table


class ElementResult(NamedTuple):
    """The worst place of one member or joint in one mechanism and plane, at one hazard level.

    The values are the level's statistic over the records that stand, in the worst direction and
    variant. What is not known is None.

    Attributes:
        level: The name of the hazard level.
        element: "column", "beam", "brace", "spring" or "joint".
        label: The label of the member, the spring or the joint's node.
        mechanism: The mechanism, such as "shear".
        place: The worst place, in words.
        kind: The quantity of the demand, for the choice of unit.
        ratio: Demand over capacity, with the dampers.
        bare_ratio: Demand over capacity without the dampers, at the place that is worst without
            them.
        worst_ratio: The `ratio` under the worst record.
        demand: The demand with the dampers, in rad, N, Pa or m.
        compression: The axial force at which the capacity is taken, in N.
        ductility: The chord rotation over that at yield.
        plane: 0 for the plane of the section's depth, or 1 for the plane of its width.
    """

    level: str
    element: str
    label: str
    mechanism: str
    place: str
    kind: str
    ratio: float | None
    bare_ratio: float | None
    worst_ratio: float | None
    demand: float | None
    compression: float | None
    ductility: float | None
    plane: int

    @property
    def capacity(self) -> float | None:
        """The capacity, as the demand divided by `ratio`. Each record has a capacity of its own."""
        return self.demand / self.ratio if self.demand and self.ratio else None

    @property
    def excess(self) -> float:
        """The fraction by which the capacity must increase; 0 if it is enough."""
        return max((self.ratio or 0.0) - 1, 0.0)

    @property
    def shortfall(self) -> float | None:
        """What must be added to the capacity, in the unit of the demand."""
        return None if self.capacity is None else self.excess * self.capacity


def _own_kind(result: ElementResult) -> str:
    return result.kind


ELEMENT_RESULTS = Table(
    Column("level", "Level"),
    Column("element", "Element"),
    Column("label"),
    Column("mechanism", "Mechanism"),
    Column("place", "Where"),
    Column("bare_ratio", "Ratio without dampers", "usage", missing="n/a", digits=2),
    Column("ratio", "Ratio", "usage", missing="n/a", digits=2),
    Column("worst_ratio", "Worst record", "usage", missing="n/a", digits=2),
    Column("demand", "Demand", _own_kind),
    Column("capacity", "Capacity", _own_kind),
    Column("shortfall", "To add", _own_kind),
    Column("unit", "Unit", "unit", _own_kind, json_key=None),
    Column("excess", "To add", "percent", digits=2),
    Column("compression", "N", "force", drops_round_off=True),
    Column("ductility", "μ", "ratio", digits=2),
)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _worst_case(usage: Response, responses: Sequence[ModelResponse], count: int) -> Floats:
    """A row of values for each place, in its worst case.

    They are the ratio, the worst record's ratio, the demand, the axial force and the ductility.
    """
    by_case = []
    for response in (response for response in responses if response.histories):
        values = np.full((len(response.histories), 4, count), np.nan)
        for own, history in zip(values, response.histories.values(), strict=True):
            if isinstance(usage, MechanismUsage):
                demands = usage.demands(history.peaks)
                own[:] = demands.usage, demands.demand, demands.compression, demands.ductility
            else:
                own[0] = usage.peaks_in(history)
        # Where the worst record is judged, all the values are those of that one record.
        of_worst = values[values[:, 0].argmax(axis=0), :, np.arange(count)].T
        judged = response.over_records(values) if response.statistic == "mean" else of_worst
        by_case.append(np.insert(judged, 1, of_worst[0], axis=0))
    if not by_case:
        return np.full((count, 5), np.nan)
    cases = np.array(by_case)
    worst = cases[cases[:, 0].argmax(axis=0), :, np.arange(count)]
    worst[:, 1] = cases[:, 1].max(axis=0)
    return np.asarray(worst)


def _usages(design: Design, level: Level) -> Iterator[Response]:
    yield from (mechanism_usage(design, level, name) for name in mechanisms_of(design))
    if has_member_demands(design):
        yield member_demands(design)


def _elements(design: Design) -> dict[str, str]:
    structure = design.structure
    return {
        member.label: "column"
        if is_column(structure, member)
        else ("beam" if is_horizontal(structure.frame, member) else "brace")
        for member in structure.frame.members
    }


def _rows_by_member(found: Sequence[Place], planes: Sequence[int]) -> Iterable[list[int]]:
    """The rows of each member.

    A moment where the model has no hinge is a fault of the model, and not a mechanism.
    """
    rows: dict[tuple[str, str, int], list[int]] = {}
    for row, place in enumerate(found):
        if place.is_judged and place.detail != Mode.SPAN_MOMENT.value:
            rows.setdefault((place.label, place.detail, planes[row]), []).append(row)
    return rows.values()


def responses_at(results: Results, level: Level, model: str) -> list[ModelResponse]:
    """The distinct responses of UND or D-NL at a level, in every direction and variant."""
    views = results.at(level).values()
    return list({id(own): own for view in views for own in view.responses_of(model)}.values())


def element_results(design: Design, results: Results, level: Level) -> list[ElementResult]:
    """Every member and joint in every mechanism, the worst first. Empty under other codes."""
    if design.survey is None:
        return []
    building, elements = shaken_building(design, next(iter(design.directions))), _elements(design)
    members = []
    for usage in _usages(design, level):
        found = usage.places(building)
        bare, damped = (
            _worst_case(usage, responses_at(results, level, model), len(found))
            for model in (BARE, NONLINEAR)
        )
        mechanism = MECHANISMS.get(usage.name)
        planes = mechanism.planes(design.survey) if mechanism else [0] * len(found)
        for rows in _rows_by_member(found, planes):
            row = rows[int(np.nan_to_num(damped[rows, 0]).round(6).argmax())]
            ratio, _, demand, compression, ductility = map(_known, damped[row].tolist())
            place = found[row]
            is_joint = place.detail == JOINT_STRENGTH
            members.append(
                ElementResult(
                    level.name,
                    "joint" if is_joint else elements.get(place.label, "spring"),
                    place.label,
                    MECHANISMS[place.detail].noun if place.detail in MECHANISMS else place.detail,
                    place.name,
                    place.kind if place.detail in MECHANISMS else "ratio",
                    ratio,
                    _known(float(bare[rows, 0].max())),
                    _known(float(damped[rows, 1].max())),
                    demand,
                    compression,
                    ductility,
                    planes[row],
                )
            )
    return sorted(members, key=lambda member: -round(member.ratio or 0.0, 6))


def to_strengthen(members: Iterable[ElementResult]) -> list[ElementResult]:
    """The members and joints that fail with the dampers, the worst first.

    Each is listed at its worst level.
    """
    failing: dict[tuple[str, str, str, int], ElementResult] = {}
    for member in sorted(members, key=lambda member: -round(member.excess, 6)):
        if member.excess:
            key = (member.element, member.label, member.mechanism, member.plane)
            failing.setdefault(key, member)
    return list(failing.values())
