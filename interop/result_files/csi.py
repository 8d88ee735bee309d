"""The result tables and solver logs of SAP2000 and ETABS."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from fivestep_core.frame.model import END_FORCES
from interop.csi.tables import CsiRow, Tables
from interop.etabs.layout import at_story
from interop.numbers import parse_number
from interop.result_files.csi_masses import read_masses
from interop.result_files.values import QUANTITIES, Key, Results

_FRAME_KINDS = ("Frame", "Column", "Beam", "Brace")
FOUND_MODE = re.compile(
    r"Found mode\s+(\d{1,6})\s+of.*?T=\s*(-?[\d.,]+(?:E[-+]?\d+)?)", re.IGNORECASE
)


def read_log(content: str, results: Results) -> None:
    """Add the periods in a solver log to `results`. Of several runs, the last one counts."""
    found = list(FOUND_MODE.finditer(content))
    first = max((at for at, match in enumerate(found) if int(match[1]) == 1), default=0)
    for match in found[first:]:
        results.mode(int(match[1])).period = parse_number(match[2].replace(",", "."))
    stiffness = re.findall(r"USING STIFFNESS AT (\w+)", content[: found[first].start()])
    results.p_delta = stiffness[-1] != "ZERO" if stiffness else None


def _case(row: CsiRow) -> str:
    return re.sub(r" (Max|Min)$", "", row.text(row.first("OutputCase", "LoadCaseCombo", "Case")))


def _time(row: CsiRow) -> float | None:
    """The time of a history's row, in s; None if the row is not one instant, such as an extreme."""
    is_instant = row.word("StepType") in ("time", "stepbystep") and "hist" in row.word("CaseType")
    field = row.first("StepNum", "StepNumber")
    return row.number(field) if is_instant and row.text(field) else None


def _object(row: CsiRow, *names: str) -> str:
    """The label of the object in a row. ETABS names an object by its label and its storey."""
    label = row.label(row.first(*names))
    return at_story(label, row.label("Story")) if row.text("Story") else label


def _read_modes(tables: Tables, results: Results) -> None:
    rows = tables.rows("Modal Periods And Frequencies", "Modal Participating Mass Ratios")
    for row in rows:
        if _case(row) == _case(rows[0]):
            mode = results.mode(row.count("Mode" if row.text("Mode") else "StepNum"))
            mode.period = row.number("Period")
            for name, axis in (("UX", "x"), ("UY", "y"), ("UZ", "z"), ("RZ", "rz")):
                if row.text(name):
                    mode.mass_ratios[axis] = row.size(name)


def _drift_ratio(row: CsiRow) -> float:
    """The drift ratio in a row. Later versions may write it as a fraction, such as 1/250."""
    if fraction := re.fullmatch(r"1/(\d{1,30})", row.text("Drift")):
        return 1 / (int(fraction[1]) or math.inf)  # no drift is written 1/0
    return row.number("Drift")


def _read_storeys(
    rows: list[CsiRow], quantity: str, value: Callable[[CsiRow], float], results: Results
) -> None:
    for row in rows:
        axis = row.known("Direction", ("X", "Y"), "direction").lower()
        results.add(Key(_case(row), quantity, row.label("Story"), axis), value(row))


def _read_curves(tables: Tables, results: Results) -> None:
    """Add the pushover curves to `results`.

    Excel cuts a sheet's name short, so titles are matched by their start.
    """
    titles = ("Base Shear vs Monitored", "Pushover Capacity Curve", "Pushover Curve")
    points: list[tuple[float, float]] = []
    last_case = None
    for row in (row for title in titles for row in tables.starting(title)):
        moved = row.first("MonitoredDispl", "Displacement", "MonitoredDisplacement")
        if not (row.text(moved) or row.text("BaseForce")):
            continue
        case = _case(row) or row.text("LoadCase")
        if case != last_case or not row.number("Step", 1.0):
            points, last_case = [], case
            if results.curves.setdefault(case, points) is not points:
                results.warnings.append(
                    f"{row.place}: a second pushover curve for the same case, or for none, is "
                    'not compared. Give each a column "Case".'
                )
        points.append((row.number(moved, length=1), row.number("BaseForce", force=1)))


def _read_reactions(rows: list[CsiRow], results: Results) -> None:
    for row in rows:
        joint = _object(row, "Label", "JointLabel", "Joint")
        for at, component in enumerate(QUANTITIES["reaction"]):
            if row.text(name := row.first(component, f"{'FM'[at // 3]}{at % 3 + 1}")):
                key = Key(_case(row), "reaction", joint, component)
                results.add(key, row.number(name, None, 1, at // 3))


def _read_storey_forces(forces: list[CsiRow], stiffness: list[CsiRow], results: Results) -> None:
    """Add the storey shears and stiffnesses to `results`.

    A storey's shear is that at its bottom. Its stiffness counts along the main shear alone.
    """
    for row in (row for row in forces if row.word("Location", "Bottom") == "bottom"):
        for axis in (axis for axis in "xy" if row.text(f"V{axis}")):
            key = Key(_case(row), "storey_shear", row.label("Story"), axis)
            results.add(key, row.number(f"V{axis}", force=1))
    for row in stiffness:
        axis = max("xy", key=lambda axis: abs(row.number(f"Shear{axis}", 0.0, force=1)))
        if value := row.number(row.first(f"Stiff{axis}", f"Stiffness{axis}"), 0.0, 1, -1):
            results.add(Key(_case(row), "storey_stiffness", row.label("Story"), axis), value)


def read_result_tables(tables: Tables, results: Results) -> None:
    """Add the masses, modes, pushovers, movements and forces in CSI's tables to `results`."""

    def each(*titles: str) -> list[CsiRow]:
        return [
            row
            for row in tables.rows(*titles)
            if "modal" not in row.word("CaseType") and row.word("StepType") != "mode"
        ]

    _read_modes(tables, results)
    _read_curves(tables, results)
    read_masses(tables, results)
    for quantity, *titles in (
        ("displacement", "Joint Displacements", "Diaphragm Center of Mass Displacements"),
        ("acceleration", "Joint Accelerations - Absolute"),
    ):
        for row in each(*titles):
            joint = _object(row, "Diaphragm", "Label", "Joint")
            for number, component in enumerate(QUANTITIES[quantity], start=1):
                if row.text(name := row.first(f"U{number}", component)):
                    key = Key(_case(row), quantity, joint, component)
                    results.add(key, row.number(name, length=1), _time(row))
    _read_reactions(each("Joint Reactions"), results)
    _read_storey_forces(each("Story Forces"), each("Story Stiffness"), results)
    if loop := tables.rows("Link Object Hysteresis"):
        results.warnings.append(
            f"{loop[0].place}: this loop names no link and no case, and is not compared. Give its "
            'columns titles such as "QUAKE: link K1 force [kN]", in a table of its own.'
        )
    drifts = each("Story Drifts")
    readable = [row for row in drifts if not row.text("Drift").endswith("(a date)")]
    if lost := len(drifts) - len(readable):
        results.warnings.append(
            f"Excel has turned {lost} drifts such as 1/2000 into dates, and they are not compared. "
            "Have ETABS show drifts as decimals."
        )
    _read_storeys(readable, "storey_drift", _drift_ratio, results)
    _read_storeys(
        each("Story Max/Avg Displacements", "Story Max Over Avg Displacements"),
        "storey_displacement",
        lambda row: row.number("Maximum", length=1),
        results,
    )
    for row in each("Base Reactions"):
        for name in QUANTITIES["base_reaction"]:
            value = row.number(name if row.text(name) else f"Global{name}", force=1)
            results.add(Key(_case(row), "base_reaction", "", name), value, _time(row))
    for component, name, powers, *titles in (
        ("force", "P", (1, 0), "Element Forces - Links", "Link Forces"),
        ("stroke", "U1", (0, 1), "Element Deformations - Links", "Link Deformations"),
    ):
        for row in each(*titles):
            key = Key(_case(row), "link", row.label(row.first("Link", "Label")), component)
            results.add(key, row.number(name, None, *powers), _time(row))
    _read_member_forces(
        each(
            *(t for kind in _FRAME_KINDS for t in (f"Element Forces - {kind}s", f"{kind} Forces"))
        ),
        results,
    )


def _read_member_forces(rows: list[CsiRow], results: Results) -> None:
    """Add the member forces at the two end stations to `results`. We have only end forces."""
    placed = [(row, _object(row, *_FRAME_KINDS), row.number("Station")) for row in rows]
    stations: dict[str, list[float]] = {}
    for _, label, station in placed:
        stations.setdefault(label, []).append(station)
    last = {label: max(values) for label, values in stations.items()}
    for row, label, station in placed:
        for at, name in enumerate(END_FORCES if station in (0, last[label]) else ()):
            if row.text(name):
                key = Key(_case(row), "member", label, f"{name}_{'j' if station else 'i'}")
                results.add(key, row.number(name, None, 1, at >= 3))
