"""The tables of a verification, in display units."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from fivestep_core.frame.model import END_FORCES, TRANSLATIONS
from interop.display import Display
from interop.tables.data_frames import data_frames
from interop.tables.writer import Cell
from verification.analysis.modal import Modes
from verification.project.records import STATISTICS
from verification.report.order.brace_tables import brace_rows
from verification.report.order.force_tables import column_rows, connection_rows, foundation_rows
from verification.report.order.schedule_tables import acceptance_rows, schedule_rows
from verification.report.table_rows import PEAK_COLUMNS, displayed_rows
from verification.step5.assessment.strength import axial_ranges, hinge_demands
from verification.step5.json_entries import damper_entries, support_reactions
from verification.step5.order.schedule import damper_demands
from verification.step5.verdict.measures import WorstPlaces
from verification.step5.verification import Verification

if TYPE_CHECKING:
    from pandas import DataFrame

_Lines = Iterator[list[Cell]]


def mode_rows(modes: Modes) -> _Lines:
    """The rows of modes.csv."""
    yield ["mode", "period [s]", *(f"mass_ratio_{axis}" for axis in modes.mass_ratios)]
    for mode, period in enumerate(modes.periods):
        yield [mode + 1, period, *(round(ratios[mode], 9) for ratios in modes.mass_ratios.values())]


def _checks(verification: Verification, display: Display) -> _Lines:
    yield ["check", "direction", "value", "limit", "unit", "result", "where", "level"]
    for level, check in verification.checks_by_level:
        plain = check.kind in ("ratio", "percent", "count", "usage", "rotation")
        factor, unit = (
            (1.0, "") if plain else (display.factor(check.kind), display.unit(check.kind))
        )
        outcome = "pass" if check.ok else "fail"
        yield [
            check.name,
            check.direction,
            factor * check.value,
            factor * check.limit,
            unit,
            outcome,
            check.where,
            level,
        ]


def _rules(verification: Verification, display: Display) -> _Lines:
    keys = ["name", "rule", "found", "status", "clause", "source"]
    yield [*keys]
    for rule in verification.rules:
        yield [rule.to_dict()[key] for key in keys]


def _dampers(verification: Verification, display: Display) -> _Lines:
    places = ("damper", "node_i", "node_j", "direction", "storey")
    kinds = {
        "c_linear": "linear coefficient",
        "force": "force",
        "stroke": "displacement",
        "v_max": "velocity",
    }
    found = {"force": "force", "stroke": "displacement", "velocity": "velocity"}
    yield [
        *places,
        *(display.header("c", "coefficient"), "alpha", display.header("k", "stiffness")),
        *(display.header(f"design_{name}", kind) for name, kind in kinds.items()),
        *(display.header(f"history_{name}", kind) for name, kind in found.items()),
    ]
    design = verification.design
    for number, (entry, damper) in enumerate(
        zip(damper_entries(design), design.dampers, strict=True)
    ):
        demands = damper_demands(verification.damped, [number])
        law = damper.law
        known = entry["direction"] in verification.directions
        yield [
            *(entry[name] for name in places),
            law.c * display.factor("coefficient", law.alpha),
            law.alpha,
            "rigid" if law.is_rigid else law.k * display.factor("stiffness"),
            *(entry[name] * display.factor(kind) for name, kind in kinds.items()),
            *(
                v * display.factor(kind) if known else None
                for v, kind in zip(demands, found.values(), strict=True)
            ),
        ]


def _storeys(verification: Verification, display: Display) -> _Lines:
    kinds = {
        **dict.fromkeys(("drift", "edge_drift", "displacement"), "displacement"),
        "velocity": "velocity",
        "acceleration": "acceleration",
        **dict.fromkeys(("storey_shear", "storey_frame_shear"), "force"),
    }
    header = [display.header(name, kind) for name, kind in kinds.items()]
    yield ["direction", "source", "storey", *header, "drift_ratio", "storey_name"]
    design = verification.design
    storeys = range(len(design.structure.storeys))
    names = design.structure.storey_names
    for direction, result in verification.directions.items():
        places = WorstPlaces(design, direction)
        for model, statistic in itertools.product(result.models, STATISTICS):
            peaks = result.envelope(model, statistic)
            responses = [replace(one, statistic=statistic) for one in result.responses_of(model)]
            ratios = places.worst("drift_ratio", responses).by_storey
            for n in storeys:
                cells = [
                    getattr(peaks, key)[n] * display.factor(kind) for key, kind in kinds.items()
                ]
                yield [direction, f"{model} {statistic}", n + 1, *cells, ratios[n], names[n]]
        for source, predicted in result.predictions.items():
            for n in storeys[design.structure.storeys.counted]:
                known = {"drift": predicted.drift[n], "velocity": predicted.velocity[n]}
                values = [
                    known[key] * display.factor(kind) if key in known else None
                    for key, kind in kinds.items()
                ]
                yield [direction, source, n + 1, *values, None, names[n]]


def _reactions(verification: Verification, display: Display) -> _Lines:
    yield ["direction", "node", "freedom", "unit", "history"]
    for direction, result in verification.directions.items():
        for node, reactions in support_reactions(verification.design, result).items():
            for freedom, value in reactions.items():
                kind = "force" if freedom in TRANSLATIONS else "moment"
                shown = round(value, 3) * display.factor(kind)
                yield [direction, node, freedom, display.unit(kind), shown]


def _records(verification: Verification, display: Display) -> _Lines:
    fields = dict(PEAK_COLUMNS)
    if verification.design.yielding is not None:
        fields.update(plastic_rotation=None, residual_drift_ratio=None)
    rows: list[list[Cell]] = []
    for direction, result in verification.directions.items():
        for name, model in result.models.items():
            by_record = {**model.records, "mean": model.mean, "worst": model.worst}
            for record, peaks in by_record.items():
                rows.append([direction, name, record, *(getattr(peaks, f) for f in fields)])
            for record in model.collapses:
                rows.append([direction, name, f"{record} (collapsed)", *[None] * len(fields)])
    columns = {"direction": None, "model": None, "record": None, **fields}
    return displayed_rows(columns, rows, display)


def _members(verification: Verification, display: Display) -> _Lines:
    sources = ("esa1", "esa2", "envelope", "history")
    yield ["direction", "member", "force", "unit", *sources, "static_estimate"]
    for direction, result in verification.directions.items():
        found = result.assessment.members
        values = np.dstack([getattr(found, name) for name in sources])
        unsafe = found.unsafe
        for number, member in enumerate(verification.design.frame.members):
            for at, name in enumerate(END_FORCES):
                kind = "force" if at < 3 else "moment"
                cells = (values[number, at].round(3) * display.factor(kind)).tolist()
                yield [
                    direction,
                    member.label,
                    name,
                    display.unit(kind),
                    *cells,
                    "unsafe" if unsafe[number, at] else "",
                ]


def _hinges(verification: Verification, display: Display) -> _Lines:
    place = ["direction", "model", "element", "force", "end", "place", "unit"]
    forces = ["strength", "strength_negative", "gravity", "demand_capacity"]
    yield [
        *place,
        *forces,
        "plastic_rotation",
        display.header("plastic_deformation", "displacement"),
        "level",
    ]
    for direction, result in verification.directions.items():
        for model, demands in hinge_demands(verification.design, result).items():
            hinges = demands.hinges
            for number, hinge in enumerate(hinges.hinges):
                kind = "moment" if hinge.is_rotation else "force"
                deformation = demands.deformations[number]
                values = (*hinges.strengths[:, number], round(hinges.gravity_forces[number], 3))
                stretch = deformation * display.factor("displacement")
                yield [
                    *(direction, model, hinge.label, hinge.force, hinge.end, hinge.place),
                    display.unit(kind),
                    *(value * display.factor(kind) for value in values),
                    demands.demand_ratios[number],
                    *((deformation, None) if hinge.is_rotation else (None, stretch)),
                    demands.level(number) if deformation > 0 else None,
                ]


def _columns(verification: Verification, display: Display) -> _Lines:
    forces = [display.header(f"axial_{name}", "force") for name in ("gravity", "least", "most")]
    yield ["direction", "member", *forces, "strength_change"]
    for direction, result in verification.directions.items():
        for member, *axial, change in axial_ranges(verification.design, result):
            yield [direction, member, *(f * display.factor("force") for f in axial), change]


def result_tables(verification: Verification, display: Display) -> dict[str, DataFrame]:
    """Names that differ from those of the input tables, in case both share a folder."""
    makers: dict[str, Callable[[Verification, Display], Iterable[Sequence[Cell]]]] = {
        "schedule": schedule_rows,
        "schedule_tests": acceptance_rows,
        "modes": lambda found, _: mode_rows(found.design.modes),
        "checks": _checks,
        "damper_results": _dampers,
        "storey_results": _storeys,
        "record_results": _records,
        "member_results": _members,
        "reaction_results": _reactions,
        "brace_results": brace_rows,
        "connection_forces": connection_rows,
        "column_forces": column_rows,
        "foundation_forces": foundation_rows,
    }
    if verification.rules:
        makers["code_rules"] = _rules
    if verification.design.hinges is not None:
        makers.update(hinge_results=_hinges, column_results=_columns)
    return data_frames({name: make(verification, display) for name, make in makers.items()})
