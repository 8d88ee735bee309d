"""The demands of a FEMA P-58 loss study, as the tables that pelicun reads.

A column is named EVENT-TYPE-LOCATION-DIRECTION. Location 0 is the ground, and storey n lies between
floors n - 1 and n. Direction 1 is x and direction 2 is y.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from interop.tables.writer import Cell
from verification.choosing.stored import Entry, StoredResults, number
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import RECORDS_FOR_A_MEAN

MODEL_TITLES = {BARE: "bare", NONLINEAR: "damped"}
PELICUN_FOLDER, PELICUN_OUTPUT = "pelicun", "export --to pelicun"
LEAST_DEMAND = 1e-6  # pelicun takes logarithms, so it cannot calibrate on a zero
_DIRECTIONS = {"x": 1, "y": 2}
_TURNED = ", turned by 90 degrees"
_UNITS = {"PFA": "mps2", "PID": "unitless", "RID": "unitless", "SA": "g"}

_Demands = dict[tuple[str, int, int], float]  # by type, location and direction


class DemandTable(NamedTuple):
    """One model at one hazard level.

    Attributes:
        level: Its name.
        model: "bare" or "damped".
        rows: The header, the units, and a row for each record under which the model stands. It is
            empty if there is no such record.
        records: The name of each record, in the order of the rows' numbers.
        collapsed: The numbers of the records that have no row, from 0.
        spectrum: The level's, in words; empty if it was not stored.
    """

    level: str
    model: str
    rows: list[list[Cell]]
    records: list[str]
    collapsed: list[int]
    spectrum: str = ""


class LossDemands(NamedTuple):
    """The demand `tables`, a description of each location, and the notes for the user."""

    tables: list[DemandTable]
    locations: list[str]
    notes: list[Note]


class _Storeys(NamedTuple):
    heights: list[float]
    isolation: int | None  # counted from 1


def _too_old(results: StoredResults, lacking: str) -> InputError:
    return InputError(
        f"{results.path}: was stored by an earlier release, without {lacking}. Run "
        "`fivestep verify` again."
    )


def _storeys(results: StoredResults) -> _Storeys:
    document = results.document
    if basis := document.get("basis"):
        return _Storeys(list(map(number, basis["storey_heights"])), basis["isolation_storey"])
    if document.get("counted_storeys", [0])[0] != 1 or document.get("isolation"):
        raise _too_old(results, "the heights of its storeys")
    levels = [document["seismic_base"], *document["storey_levels"]]
    return _Storeys(np.diff(list(map(number, levels))).tolist(), None)


def _along_axis(
    shaking: Entry, model: str, position: int, axis: str, is_across: bool, storeys: _Storeys
) -> _Demands | None:
    """One history's demands along one axis, with Sa as type "SA"; None if it did not stand."""
    motion, peaks = shaking["motions"]["records"][position], shaking["models"][model]["records"]
    own = {entry["name"]: entry for entry in peaks}[motion["name"]]
    if own["status"] != "converged":
        return None
    more = shaking["storey_demands"][model][motion["name"]] if "storey_demands" in shaking else {}
    ground = motion.get("components", {"along": motion})["across" if is_across else "along"]
    drifts = more["drift_across"] if is_across else own["drift"]
    accelerations = more["acceleration_across"] if is_across else own["acceleration"]
    by_type = {
        "PFA": dict(enumerate([ground["pga"], *accelerations])),
        "PID": dict(enumerate(np.divide(list(map(number, drifts)), storeys.heights).tolist(), 1)),
        "RID": dict(enumerate(more.get("residual_drift_ratio", {}).get(axis, ()), 1)),
        "SA": {0: ground["sa"] / GRAVITY} if "sa" in ground else {},
    }
    return {
        (kind, location, _DIRECTIONS[axis]): number(value)
        for kind, values in by_type.items()
        for location, value in values.items()
        if kind == "PFA" or location != storeys.isolation
    }


def _is_pair(shaking: Entry, position: int) -> bool:
    return bool(shaking["motions"]["records"][position]["across"])


def _turned_pairs(level: Entry) -> list[int]:
    """The positions of the pairs that were also run with their components the other way round."""
    first, *others = (own["motions"]["records"] for own in level["directions"].values())
    return [
        position
        for records in others
        for position, (usual, other) in enumerate(zip(first, records, strict=True))
        if usual["across"] and other["components"]["along"] != usual["components"]["across"]
    ]


def _under_record(
    level: Entry, model: str, position: int, storeys: _Storeys, is_turned: bool = False
) -> _Demands | None:
    """The demands under one record, along both axes.

    A pair gives both axes in one history. A single component has a history along each.
    """
    shakings = level["directions"]
    first, shaking = list(shakings.items())[is_turned]
    if _is_pair(shaking, position):
        parts = [
            _along_axis(shaking, model, position, axis, axis != first, storeys)
            for axis in _DIRECTIONS
        ]
    else:
        parts = [
            _along_axis(own, model, position, axis, False, storeys)
            for axis, own in shakings.items()
        ]
    if None in parts:
        return None
    demands = {key: value for part in parts for key, value in (part or {}).items()}
    # FEMA P-58 measures the intensity by the geometric mean of the two components.
    if ordinates := [demands.pop(key) for key in list(demands) if key[0] == "SA"]:
        demands["SA", 0, 1] = math.prod(ordinates) ** (1 / len(ordinates))
    return demands


def _table(results: StoredResults, name: str, model: str, storeys: _Storeys) -> DemandTable:
    level = results.levels[name]
    shakings = list(level["directions"].values())
    motions = [shaking["motions"]["records"] for shaking in shakings]
    if "storey_demands" not in shakings[0]:
        if any(record["across"] for record in motions[0]):
            raise _too_old(results, "the response to the records' second components")
        if not all(shaking["models"][model].get("records") for shaking in shakings):
            raise _too_old(results, "the peaks under each record")
    names = [
        own[0]["name"]
        if own[0]["across"]
        else " and ".join(dict.fromkeys(record["name"] for record in own))
        for own in zip(*motions, strict=True)
    ]
    each = [_under_record(level, model, position, storeys) for position in range(len(names))]
    for position in _turned_pairs(level):
        names.append(motions[1][position]["name"] + _TURNED)
        each.append(_under_record(level, model, position, storeys, is_turned=True))
    standing = {position: demands for position, demands in enumerate(each) if demands}
    # With one direction verified, a set of pairs and single components has gaps in the other.
    keys = sorted(set.intersection(*map(set, standing.values()))) if standing else []
    period = results.document.get("basis", {}).get("mean_period")
    header = [
        f"1-{f'SA_{period:.2f}' if kind == 'SA' else kind}-{location}-{direction}"
        for kind, location, direction in keys
    ]
    rows: list[list[Cell]] = [["", *header], ["Units", *(_UNITS[kind] for kind, *_ in keys)]]
    rows += [[n, *(max(own[key], LEAST_DEMAND) for key in keys)] for n, own in standing.items()]
    collapsed = [position for position in range(len(names)) if position not in standing]
    stored = results.document.get("basis", {}).get("levels", {}).get(name, level)
    spectrum = str(stored.get("spectrum") or "")
    return DemandTable(
        name, MODEL_TITLES[model], rows if standing else [], names, collapsed, spectrum
    )


def _table_notes(results: StoredResults, table: DemandTable, model: str) -> Iterator[Note]:
    where = f'At level "{table.level}", the {table.model} frame'
    fallen = [table.records[position] for position in table.collapsed]
    if fallen:
        consequence = (
            "Its file has only the other records, so it understates the loss unless you add the "
            "collapses through a collapse fragility."
            if table.rows
            else "It has no file: take it as a collapse."
        )
        text = f"{where} collapses under {len(fallen)} of {len(table.records)} records"
        yield Note("warning", f"{text} ({listed(fallen, 12)}). {consequence}")
    level = results.levels[table.level]
    outcome = results.document.get("outcomes", {}).get(table.level, {}).get(model, {})
    anywhere = len(outcome.get("collapsed", ()))
    if anywhere > len(fallen) or (
        model == NONLINEAR and not fallen and any(c["name"] == "collapse" for c in level["checks"])
    ):
        yield Note(
            "warning",
            f"{where} collapses in cases that are not written: at a bound, or with the mass "
            "moved. See the report.",
        )
    count = len({table.records[int(str(row[0]))].removesuffix(_TURNED) for row in table.rows[2:]})
    if 0 < count < RECORDS_FOR_A_MEAN:
        text = f"{where} has {count} record{'s' * (count > 1)}: too few for a dispersion."
        yield Note("warning", text)


def _general_notes(
    results: StoredResults, tables: list[DemandTable], storeys: _Storeys
) -> Iterator[Note]:
    document = results.document
    first, shaking = next(iter(document["directions"].items()))
    pairs = [bool(record["across"]) for record in shaking["motions"]["records"]]
    headers = {str(cell) for table in tables if table.rows for cell in table.rows[0]}
    yield Note(
        "assumed",
        "The demands are those of the nominal dampers and mass, without bounds or accidental "
        "eccentricity. PID and PFA are at the floors' centres of mass, and PFA is absolute.",
    )
    if any(record.endswith(_TURNED) for table in tables for record in table.records):
        yield Note(
            "assumed",
            "A pair of components has two rows: with its first component along x, and along y. "
            "The two are not independent, and each counts as a record among the collapses.",
        )
    elif any(pairs):
        text = f"A pair of components gives one history, with its first component along {first}."
        yield Note(
            "warning",
            f"{text} If that component is the stronger one, the demands along the other axis are "
            "too low.",
        )
    if not all(pairs) and len(document["directions"]) > 1:
        text = "A record of one component was run along x and along y. Its row joins the two runs."
        yield Note("assumed", text)
    for axis, direction in _DIRECTIONS.items():
        if headers and f"1-PFA-0-{direction}" not in headers:
            yield Note(
                "warning",
                f"The frame was not shaken along {axis} by every record, so there is no direction "
                f"{direction}. pelicun finds no damage in components of that direction, unless "
                "you clone the demands.",
            )
    if storeys.isolation:
        text = f"Storey {storeys.isolation} holds the isolators, and has no PID or RID."
        yield Note("warning", f"{text} The floor on them is location {storeys.isolation}.")
    elif (lowest := document["counted_storeys"][0]) > 1:
        text = f"Location 0 is the foundation. The first storey above the seismic base is {lowest}."
        yield Note("warning", text)
    if any(cell == LEAST_DEMAND for table in tables for row in table.rows for cell in row[1:]):
        yield Note(
            "warning",
            f"Demands of zero, such as the RID of a storey that stays elastic, are written as "
            f"{LEAST_DEMAND:g}. Give RID the empirical distribution, and not the lognormal one.",
        )
    if headers and not any("RID" in header for header in headers):
        text = "There is no RID: the model does not yield, or an earlier release stored it."
        yield Note("ignored", f"{text} pelicun can estimate RID from PID.")
    checks = [check for level in results.levels.values() for check in level["checks"]]
    failed = (own for own in checks if not own["ok"] and own["name"] != "level")
    if titles := dict.fromkeys(check["title"] for check in failed):
        yield Note("warning", f"The verification fails these checks: {'; '.join(titles)}.")


def _locations(document: Entry) -> list[str]:
    names, levels = document["storey_names"], document["storey_levels"]
    return ["the ground, at the supports"] + [
        f'storey "{name}", and the floor on top of it at z = {level:g} m'
        for name, level in zip(names, levels, strict=True)
    ]


def loss_demands(results: StoredResults) -> LossDemands:
    """The demands of the bare and the damped frame at each hazard level."""
    with results.reading() as document:
        storeys, tables, notes = _storeys(results), [], []
        for name in results.levels:
            for model in MODEL_TITLES:
                if model not in next(iter(results.levels[name]["directions"].values()))["models"]:
                    text = f'At level "{name}", an earlier release did not run the bare frame.'
                    notes.append(Note("warning", f"{text} Run `fivestep verify` again."))
                    continue
                tables.append(_table(results, name, model, storeys))
                notes += _table_notes(results, tables[-1], model)
        notes += _general_notes(results, tables, storeys)
        return LossDemands(tables, _locations(document), notes)
