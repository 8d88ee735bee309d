"""The tables of a verification and of each of its hazard levels, in display units."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.frame.model import END_FORCES, MOMENTS, TRANSLATIONS
from interop.display import Display
from interop.tables.writer import Cell
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.peaks import STATISTICS
from verification.design.damper_table import (
    DAMPER_LAW,
    DAMPER_PLACES,
    DAMPER_SIZES,
    damper_cells,
    damper_entries,
)
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import MODELS, NONLINEAR
from verification.report.model.mode_tables import mode_rows
from verification.report.order.schedule_tables import acceptance_rows, schedule_rows
from verification.report.step5.peak_columns import peak_columns, storey_values
from verification.step5.assessment.link_results import LINK_RESULTS, link_results
from verification.step5.assessment.member_demands import MEMBER_DEMANDS, worst_demands
from verification.step5.assessment.member_forces import member_envelope
from verification.step5.assessment.strength import AXIAL_RANGES, axial_ranges, hinge_demands
from verification.step5.existing.element_results import ELEMENT_RESULTS
from verification.step5.json_entries import support_reactions
from verification.step5.level_result import LevelResult
from verification.step5.order.added_forces import (
    CONNECTION_FORCES,
    FORCES_IN_COLUMNS,
    FOUNDATION_FORCES,
    AddedForces,
)
from verification.step5.order.braces import BRACES
from verification.step5.order.collector_forces import COLLECTOR_FORCES
from verification.step5.order.ratings import DEMAND_KINDS
from verification.step5.order.schedule import damper_demands
from verification.step5.order.support_results import SUPPORT_RESULTS
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.check import Check
from verification.step5.verdict.code_rules import RULES
from verification.step5.verdict.isolation_effects import ISOLATOR_RESULTS, isolator_results
from verification.step5.verdict.measures import WorstPlaces
from verification.step5.verdict.readings import governing
from verification.step5.verification import Verification
from verification.table import Column, Table, TableCells

_Cells = list[list[Cell]]
_Row = dict[str, object]
_Studies = Mapping[Direction, DirectionResult]


def _in_row_unit(key: str) -> Column:
    """A column of forces and moments, each in the unit that its row's "unit" gives."""
    return Column(key, kind=itemgetter("unit"), drops_round_off=True)


_UNIT = Column("unit", kind="unit")
_CHECKS = Table(
    Column("check", get=itemgetter("name")),
    Column("direction"),
    *(Column(key, kind=itemgetter("kind")) for key in ("value", "limit")),
    _UNIT._replace(get=itemgetter("kind")),
    *map(Column, ("result", "where", "level")),
)
_CASES = Table(
    *map(Column, ("direction", "response", "model", "shaking", "variant")),
    _UNIT,
    Column("value", kind=itemgetter("unit")),
    *map(Column, ("governs", "place", "bare_shaking", "bare_variant")),
)
_DAMPERS = Table(
    *DAMPER_PLACES,
    *DAMPER_LAW.columns,
    *(size._replace(key=f"design_{size.key}", get=itemgetter(size.key)) for size in DAMPER_SIZES),
    *(Column(f"history_{name}", kind=kind) for name, kind in DEMAND_KINDS.items()),
)
_REACTIONS = Table(*map(Column, ("direction", "node", "freedom")), _UNIT, _in_row_unit("history"))
_MEMBERS = Table(
    *map(Column, ("direction", "member", "force")),
    _UNIT,
    *map(_in_row_unit, ("esa1", "esa2", "envelope", "history")),
    Column("static_estimate"),
)
_HINGES = Table(
    *map(Column, ("direction", "model", "element", "force", "end", "place")),
    _UNIT,
    *map(_in_row_unit, ("strength", "strength_negative", "gravity")),
    Column("demand_capacity"),
    Column("plastic_rotation", kind="rotation"),
    Column("plastic_deformation", kind="displacement"),
    Column("level"),
)
_CAPACITIES = Table(
    Column("direction"), *(column.of(itemgetter("demand")) for column in MEMBER_DEMANDS.columns)
)
_ISOLATORS = Table(Column("direction"), *ISOLATOR_RESULTS.columns)
_COLUMNS = Table(
    Column("direction"), *(column.of(itemgetter("range")) for column in AXIAL_RANGES.columns)
)


def _check_rows(checks: Iterable[tuple[str, Check]]) -> Iterator[_Row]:
    for level, check in checks:
        yield {**vars(check), "result": "pass" if check.ok else "fail", "level": level}


def _damper_rows(result: LevelResult) -> Iterator[_Row]:
    damped = result.damped
    for number, entry in enumerate(damper_entries(result.design)):
        if entry["direction"] in result.directions:
            demands = damper_demands(damped, [number])._asdict()
            entry.update({f"history_{name}": value for name, value in demands.items()})
        yield entry


def _storey_rows(result: LevelResult, studies: _Studies) -> Iterator[_Row]:
    structure = result.design.structure
    storeys = range(len(structure.storeys))

    def row(direction: Direction, source: str, storey: int, values: Mapping[str, float]) -> _Row:
        place = {"storey": storey + 1, "storey_name": structure.storey_names[storey]}
        return {"direction": direction, "source": source, **place, **values}

    for direction, shaking in result.directions.items():
        places = WorstPlaces(shaken_building(result.design, direction))
        for model, statistic in itertools.product(MODELS, STATISTICS):
            peaks = shaking.envelope(model, statistic)
            responses = [
                replace(response, statistic=statistic) for response in shaking.responses_of(model)
            ]
            worst = {
                name: places.worst(RESPONSES[name], responses).by_storey
                for name in ("drift_ratio", "largest_acceleration")
            }
            for storey in storeys:
                values = storey_values(peaks, storey) | {n: own[storey] for n, own in worst.items()}
                yield row(direction, f"{model} {statistic}", storey, values)
        for source, predicted in studies[direction].predictions.items() if studies else ():
            for storey in storeys[structure.storeys.counted]:
                values = {"drift": predicted.drift[storey], "velocity": predicted.velocity[storey]}
                yield row(direction, source, storey, values)


def _reaction_rows(result: LevelResult) -> Iterator[tuple[object, ...]]:
    for direction, shaking in result.directions.items():
        for node, reactions in support_reactions(result.design, shaking).items():
            for freedom, value in reactions.items():
                kind = "force" if freedom in TRANSLATIONS else "moment"
                yield direction, node, freedom, kind, value


def _record_rows(result: LevelResult) -> Iterator[_Row]:
    for direction, shaking in result.directions.items():
        for name, model in shaking.models.items():
            case = {"direction": direction, "model": name}
            for record, peaks in (
                *model.records.items(),
                ("mean", model.mean),
                ("worst", model.worst),
            ):
                yield {**case, "record": record, **vars(peaks)}
            for record in model.collapses:
                yield {**case, "record": f"{record} (collapsed)"}


def _member_rows(result: LevelResult, studies: _Studies) -> Iterator[tuple[object, ...]]:
    """The rows of member forces. Only the design level has the static estimates."""
    ends = list(itertools.product(result.design.frame.members, END_FORCES))
    for direction, shaking in result.directions.items():
        history = member_envelope(shaking.responses_of(NONLINEAR)).ravel().tolist()
        estimates: Sequence[Sequence[float | None]] = [[None] * 3] * len(ends)
        unsafe = [False] * len(ends)
        if studies and (static := studies[direction].assessment.members):
            estimates = (
                np.dstack([static.esa1, static.esa2, static.envelope]).reshape(-1, 3).tolist()
            )
            unsafe = static.unsafe.ravel().tolist()
        for number, (member, force) in enumerate(ends):
            kind = "moment" if force in MOMENTS else "force"
            flag = "unsafe" if unsafe[number] else ""
            yield direction, member.label, force, kind, *estimates[number], history[number], flag


def _hinge_rows(result: LevelResult) -> Iterator[tuple[object, ...]]:
    for direction, shaking in result.directions.items():
        for model, demands in hinge_demands(result.design, shaking).items():
            hinges = demands.hinges
            for number, hinge in enumerate(hinges.hinges):
                if hinge.is_axial_part:
                    continue
                deformation = demands.deformations[number]
                yield (
                    *(direction, model, hinge.label, hinge.force, hinge.end, hinge.place),
                    "moment" if hinge.is_rotation else "force",
                    *hinges.strengths[:, number].tolist(),
                    float(hinges.gravity_forces[number]),
                    demands.demand_ratios[number],
                    *((deformation, None) if hinge.is_rotation else (None, deformation)),
                    demands.level(number) if deformation > 0 else None,
                )


def _column_rows(result: LevelResult) -> Iterator[_Row]:
    for direction, shaking in result.directions.items():
        for axial in axial_ranges(result.design, shaking):
            yield {"direction": direction, "range": axial}


def _capacity_rows(result: LevelResult) -> Iterator[_Row]:
    for direction, shaking in result.directions.items():
        for demand in worst_demands(result.design, shaking):
            yield {"direction": direction, "demand": demand}


def _isolator_rows(result: LevelResult) -> Iterator[_Row]:
    for direction, shaking in result.directions.items():
        for row in isolator_results(result.design, shaking):
            yield {"direction": direction, **vars(row)}


def _case_rows(result: LevelResult) -> Iterator[tuple[object, ...]]:
    for direction, values in result.judged.items():
        for name, value in values.items():
            for model, readings in value.by_model.items():
                worst = governing(readings)
                for reading in readings:
                    case, parts = reading.case, reading.parts
                    yield (
                        *(direction, name, model, case.direction, case.variant),
                        *("ratio" if parts else value.kind, reading.value),
                        *("yes" if reading is worst else "", reading.worst.place.name),
                        *((parts[1].case.direction, parts[1].case.variant) if parts else ("", "")),
                    )


_LINKS = Table(
    Column("direction", get=lambda row: row[0]),
    *(column.of(lambda row: row[1]) for column in LINK_RESULTS.columns),
)


def _link_rows(result: LevelResult) -> Iterator[object]:
    for direction, shaking in result.directions.items():
        yield from ([direction, row] for row in link_results(result.design, shaking))


class _Source(NamedTuple):
    """What a level's tables are made from. `studies` are empty but at the design level."""

    result: LevelResult
    studies: _Studies
    display: Display

    @property
    def design(self) -> Design:
        return self.result.design

    def cells(
        self, table: Table, rows: Iterable[object], is_wanted: object = True
    ) -> _Cells | None:
        return table.cells(rows, self.display) if is_wanted else None

    def cells_if_any(self, table: Table, rows: Iterable[object]) -> _Cells | None:
        listed = list(rows)
        return self.cells(table, listed, listed)


def _storey_table(design: Design) -> Table:
    places = map(Column, ("direction", "source", "storey"))
    return Table(*places, *peak_columns("storey", design.parts)).adding(
        Column("drift_ratio"),
        Column("storey_name"),
        Column("largest_acceleration", kind="acceleration"),
        after="storey_frame_shear",
    )


def _record_table(design: Design) -> Table:
    cases = map(Column, ("direction", "model", "record"))
    return Table(*cases, *peak_columns("overall", design.parts))


# Each table is declared once, by its file's name. It is None where the project has no such table.
_OF_EACH_LEVEL: dict[str, Callable[[_Source], _Cells | None]] = {
    "damper_results": lambda at: damper_cells(_DAMPERS, list(_damper_rows(at.result)), at.display),
    "storey_results": lambda at: at.cells(
        _storey_table(at.design), _storey_rows(at.result, at.studies)
    ),
    "record_results": lambda at: at.cells(_record_table(at.design), _record_rows(at.result)),
    "member_results": lambda at: at.cells(
        _MEMBERS, _member_rows(at.result, at.studies), at.design.frame.script is None
    ),
    "reaction_results": lambda at: at.cells(_REACTIONS, _reaction_rows(at.result)),
    "hinge_results": lambda at: at.cells(
        _HINGES, _hinge_rows(at.result), at.design.hinges is not None
    ),
    "column_results": lambda at: at.cells(
        _COLUMNS, _column_rows(at.result), at.design.hinges is not None
    ),
    "link_results": lambda at: at.cells(
        _LINKS, _link_rows(at.result), at.design.elastic_links is not None
    ),
    "capacity_results": lambda at: at.cells_if_any(_CAPACITIES, _capacity_rows(at.result)),
    "isolator_results": lambda at: at.cells_if_any(_ISOLATORS, _isolator_rows(at.result)),
    "assessment_results": lambda at: at.cells_if_any(ELEMENT_RESULTS, at.result.elements),
    "case_results": lambda at: at.cells(_CASES, _case_rows(at.result)),
}
_OF_FORCES = {
    "connection_forces": (CONNECTION_FORCES, "connections"),
    "column_forces": (FORCES_IN_COLUMNS, "columns"),
    "foundation_forces": (FOUNDATION_FORCES, "foundations"),
    "collector_forces": (COLLECTOR_FORCES, "collectors"),
    "support_forces": (SUPPORT_RESULTS, "supports"),
}
_OF_THE_PROJECT: dict[str, Callable[[Verification, _Source], _Cells | None]] = {
    "schedule": lambda whole, at: schedule_rows(whole, at.display),
    "schedule_tests": lambda whole, at: acceptance_rows(whole.schedule, at.display),
    "modes": lambda whole, at: mode_rows(whole.design.modes, at.display),
    "checks": lambda whole, at: at.cells(_CHECKS, _check_rows(whole.checks_by_level)),
    "brace_results": lambda whole, at: at.cells(BRACES, whole.braces),
    "strengthening": lambda whole, at: at.cells(
        ELEMENT_RESULTS, whole.strengthening, whole.is_assessed
    ),
    "code_rules": lambda whole, at: at.cells_if_any(RULES, whole.rules),
}
TABLE_NAMES = (*_OF_THE_PROJECT, *_OF_EACH_LEVEL, *_OF_FORCES)


def force_tables(forces: AddedForces, display: Display) -> TableCells:
    """The tables of the forces on connections, collectors, columns and foundations."""
    return {
        name: table.cells(getattr(forces, rows), display)
        for name, (table, rows) in _OF_FORCES.items()
    }


def _response_tables(source: _Source) -> TableCells:
    return {name: cells for name, make in _OF_EACH_LEVEL.items() if (cells := make(source))}


def level_tables(result: LevelResult, display: Display) -> TableCells:
    """The tables of one hazard level alone."""
    checks = _check_rows((result.level.label, check) for check in result.checks)
    return {
        "checks": _CHECKS.cells(checks, display),
        **_response_tables(_Source(result, {}, display)),
        **force_tables(result.added_forces, display),
    }


def result_tables(verification: Verification, display: Display) -> TableCells:
    """The tables of the design level, and those that span all levels.

    No input table has their names.
    """
    source = _Source(verification.all_levels[0], verification.directions, display)
    own = {name: make(verification, source) for name, make in _OF_THE_PROJECT.items()}
    return {
        **{name: cells for name, cells in own.items() if cells},
        **_response_tables(source),
        **force_tables(verification.added_forces, display),
    }
