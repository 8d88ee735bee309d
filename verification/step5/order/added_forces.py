"""The forces on connections, collectors, columns and foundations, over all levels and variants.

Forces are in N and N m. All but the `Totals` are absolute values without gravity. Those that act
together are read at the instant when one of them peaks, in each history. They then take the
records' mean, or with few records are those of the worst one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices
from fivestep_core.frame.axes import damper_axes
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design
from verification.design.load_path import COLUMN_FORCES, SUPPORT_FREEDOMS
from verification.project.model_names import NONLINEAR
from verification.step5.cases import Case
from verification.step5.order.collector_forces import (
    COLLECTOR_FORCES,
    CollectorForce,
    collector_forces,
)
from verification.step5.order.schedule import ScheduleLine
from verification.step5.order.support_results import SUPPORT_RESULTS, SupportResult, support_results
from verification.step5.order.totals import (
    SECTION_FORCES,
    SUPPORT_FORCES,
    Totals,
    column_totals,
    force_column,
    total_columns,
)
from verification.table import Column, Table


class ConnectionForce(NamedTuple):
    """The forces at each end of a damper: in the analysis, as rated, and to design for.

    `horizontal` and `vertical` are the parts of `design`.
    """

    damper: str
    node_i: str
    node_j: str
    analysis: float
    rated: float
    horizontal: float
    vertical: float
    design: float


class ColumnForce(NamedTuple):
    """The forces at one end of a column, at the instant when the force `largest` peaks.

    `added` is the peak of the dampers' own part of its axial force, whenever that occurs. `case`
    names the level, the direction of shaking and the variant. `totals` are the signed extremes of
    the same force, with gravity.
    """

    member: str
    end: str
    added: float
    largest: str
    p: float
    m2: float
    m3: float
    case: str
    totals: Totals


class SupportForce(NamedTuple):
    """The reactions at one support, in global axes, when the reaction `largest` peaks.

    The `added` ones are the peaks of the dampers' own part. `totals` are the signed extremes of the
    same reaction, with gravity. `uplift` and `gravity_basis` are the `SupportResult`'s.
    """

    node: str
    added_fx: float
    added_fy: float
    added_fz: float
    largest: str
    fx: float
    fy: float
    fz: float
    mx: float
    my: float
    case: str
    totals: Totals
    uplift: float | None
    gravity_basis: str


def _with_gravity(names: Sequence[str]) -> list[Column]:
    """The totals at the highest and the lowest value of a row's leading force."""
    return [
        *total_columns("max", names, attrgetter("totals.highest")),
        *total_columns("min", names, attrgetter("totals.lowest")),
    ]


CONNECTION_FORCES = Table(
    Column("damper", "Damper"),
    Column("node_i", "From"),
    Column("node_j", "To"),
    force_column("analysis", "In the analysis"),
    force_column("rated", "Rated"),
    force_column("horizontal", "Horizontal part"),
    force_column("vertical", "Vertical part"),
    force_column("design", "To design for"),
)
FORCES_IN_COLUMNS = Table(
    Column("member", "Column"),
    Column("end", "End"),
    force_column("added", "Dampers' part of P"),
    Column("largest", "At the peak of"),
    *(force_column(name, name.upper()) for name in COLUMN_FORCES),
    Column("case"),
    *_with_gravity(SECTION_FORCES),
)
FOUNDATION_FORCES = Table(
    Column("node", "Support"),
    *(force_column(f"added_f{axis}", f"Dampers' F{axis}") for axis in "xyz"),
    Column("largest", "At the peak of"),
    *(force_column(name, name.capitalize()) for name in SUPPORT_FORCES),
    Column("case"),
    *_with_gravity(SUPPORT_FORCES),
    force_column("uplift", "Net uplift"),
    Column("gravity_basis"),
)


def _of_largest(candidates: Floats) -> tuple[Floats, Indices]:
    """Along the first axis: for each group and leading force, the set in which that is largest."""
    chosen = candidates.diagonal(axis1=2, axis2=3).argmax(axis=0)
    return np.take_along_axis(candidates, chosen[None, :, :, None], axis=0)[0], chosen


def _concurrent(responses: Sequence[ModelResponse], name: str, size: int) -> tuple[Floats, Indices]:
    """The concurrent forces, and the position of the response that each set is from.

    The axes of the forces are group, leading force and force.
    """
    by_response = []
    for response in responses:
        by_record = np.array([history.peaks[name] for history in response.counted.values()])
        by_record = by_record.reshape(len(by_record), by_record.shape[1] // size**2, size, size)
        is_mean = response.statistic == "mean"
        by_response.append(
            response.over_records(by_record) if is_mean else _of_largest(by_record)[0]
        )
    return _of_largest(np.array(by_response))


def _connections(
    design: Design, schedule: Sequence[ScheduleLine], responses: Sequence[ModelResponse]
) -> Iterator[ConnectionForce]:
    lines = {label: line for line in schedule for label in line.dampers}
    found = enveloped(responses, lambda history: history.peaks["damper_force"]).tolist()
    for damper, in_analysis in zip(design.dampers, found, strict=True):
        if (line := lines.get(damper.label)) is not None:
            rated, to_resist = line.rated.force, line.connection_force
            axis = damper.gain * to_resist * damper_axes(design.frame, damper)[0]
            parts = math.hypot(axis[0], axis[1]), abs(float(axis[2]))
            ends = damper.node_i, damper.node_j
            yield ConnectionForce(damper.label, *ends, in_analysis, rated, *parts, to_resist)


def _columns(design: Design, cases: Mapping[str, ModelResponse]) -> Iterator[ColumnForce]:
    responses, names = list(cases.values()), list(cases)
    added = enveloped(responses, lambda history: history.peaks["added_axial"]).tolist()
    forces, sources = _concurrent(responses, "column_forces", len(COLUMN_FORCES))
    members, totals = design.structure.frame.members, column_totals(design, cases)
    for (row, lead), source in np.ndenumerate(sources):
        column, end = divmod(row, 2)
        label = members[design.load_path.columns[column]].label
        p, m2, m3 = forces[row, lead].tolist()
        largest = COLUMN_FORCES[lead]
        yield ColumnForce(
            label, "ij"[end], added[column], largest, p, m2, m3, names[source], totals[row][largest]
        )


def _supports(
    design: Design, cases: Mapping[str, ModelResponse], results: Sequence[SupportResult]
) -> Iterator[SupportForce]:
    by_label = {result.support.label: result for result in results}
    responses = list(cases.values())
    names = list(cases)
    path = design.load_path
    added = enveloped(responses, lambda history: history.peaks["added_reaction"]).reshape(-1, 3)
    forces, sources = _concurrent(responses, "support_forces", SUPPORT_FREEDOMS)
    for row, lead in np.argwhere(path.is_held).tolist():
        node = design.structure.frame.nodes[path.supports[row]].label
        together = np.where(path.is_held[row], forces[row, lead], 0.0).tolist()
        case, largest, result = names[sources[row, lead]], SUPPORT_FORCES[lead], by_label[node]
        signed = result.totals[largest], result.uplift, result.gravity_basis
        yield SupportForce._make([node, *added[row].tolist(), largest, *together, case, *signed])


@dataclass(frozen=True)
class AddedForces:
    """The forces at each scheduled damper, and in what the dampers load.

    `foundations` are the supports that the dampers load, and `supports` are all of them.
    """

    connections: tuple[ConnectionForce, ...]
    columns: tuple[ColumnForce, ...]
    foundations: tuple[SupportForce, ...]
    collectors: tuple[CollectorForce, ...] = ()
    supports: tuple[SupportResult, ...] = ()

    @classmethod
    def of(
        cls, design: Design, schedule: Sequence[ScheduleLine], cases: Mapping[str, ModelResponse]
    ) -> AddedForces:
        """The forces in these `cases`.

        They are the responses of D-NL, by a name for their level, direction and variant.
        """
        connections = tuple(_connections(design, schedule, list(cases.values())))
        supports = support_results(design, cases)
        return cls(
            connections,
            tuple(_columns(design, cases)),
            tuple(_supports(design, cases, supports)),
            tuple(collector_forces(design, cases)),
            supports,
        )

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        return {
            "connections": list(map(CONNECTION_FORCES.entry, self.connections)),
            "columns": list(map(FORCES_IN_COLUMNS.entry, self.columns)),
            "foundations": list(map(FOUNDATION_FORCES.entry, self.foundations)),
            "collectors": list(map(COLLECTOR_FORCES.entry, self.collectors)),
            "supports": list(map(SUPPORT_RESULTS.entry, self.supports)),
        }


def _case_name(case: Case) -> str:
    return f"{case.level} level, along {case.direction}, {case.variant}"


def fallen_cases(responses: Mapping[Case, ModelResponse]) -> list[str]:
    """The names of the cases of D-NL in which every history collapses."""
    return [
        _case_name(case)
        for case, response in responses.items()
        if case.model == NONLINEAR and not response.histories
    ]


def added_forces(
    design: Design, schedule: Sequence[ScheduleLine], responses: Mapping[Case, ModelResponse]
) -> AddedForces:
    """The forces that the dampers add, enveloped over the cases of D-NL among these.

    As in every statistic, histories that collapse are left out. If all do, the forces are NaN.
    """
    named = {
        _case_name(case): response
        for case, response in responses.items()
        if case.model == NONLINEAR
    }
    standing = {name: response for name, response in named.items() if response.histories}
    return AddedForces.of(design, schedule, standing or named)
