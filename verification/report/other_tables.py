"""The tables of every result but a verification, as rows in display units."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from fivestep_core.frame.model import END_FORCES
from interop.display import Display
from interop.tables.writer import Cell
from verification.analysis.modal import Modes
from verification.analysis.pushover import Pushover
from verification.analysis.responses.model_response import ModelResponse
from verification.commercial.comparison import Comparison
from verification.commercial.result import CaseResult
from verification.design.design import Design
from verification.report.step5.csv_tables import mode_rows
from verification.report.table_rows import PEAK_COLUMNS, Columns, Tables, displayed_rows
from verification.step5.json_entries import damper_entries
from verification.tuning.result import CURVE_FACTORS, Tuning


def modal_tables(modes: Modes, display: Display) -> Tables:
    """The periods and mass ratios, and each mode's shape at the floors' centres of mass."""
    names = modes.structure.storey_names
    shapes = (
        [mode + 1, direction, storey + 1, names[storey], value]
        for direction, by_mode in modes.to_dict()["shapes"].items()
        for mode, shape in enumerate(by_mode)
        for storey, value in enumerate(shape)
    )
    columns = dict.fromkeys(("mode", "direction", "storey", "storey_name", "shape"))
    return {"modes": mode_rows(modes), "shapes": displayed_rows(columns, shapes, display)}


def design_tables(design: Design, display: Display) -> Tables:
    """Steps 1 to 4 for each damper, and the modes."""
    columns: dict[str, str | None] = {
        **dict.fromkeys(("damper", "node_i", "node_j", "direction", "storey", "alpha")),
        "k": "stiffness",
        "c_linear": "linear coefficient",
        "force": "force",
        "stroke": "displacement",
        "v_max": "velocity",
    }
    entries = damper_entries(design)
    header, *rows = displayed_rows(
        columns, ([entry[n] for n in columns] for entry in entries), display
    )
    sizes = (entry["c"] * display.factor("coefficient", entry["alpha"]) for entry in entries)
    dampers = [
        [*header, display.header("c", "coefficient")],
        *([*row, c] for row, c in zip(rows, sizes, strict=True)),
    ]
    return {"dampers": dampers, "modes": mode_rows(design.modes)}


def pushover_tables(push: Pushover, display: Display) -> Tables:
    """The curve, and the hinges in the order in which they form."""
    curve = {"roof_displacement": "displacement", "base_shear": "force"}
    points = np.column_stack([push.roof_displacement, push.base_shear]).tolist()
    entries = [one.to_dict() for one in push.hinges]
    kinds = {**curve, "plastic_deformation": "displacement"}
    columns = {name: kinds.get(name) for entry in entries for name in entry}
    hinges = displayed_rows(
        columns, ([entry.get(name) for name in columns] for entry in entries), display
    )
    return {"curve": displayed_rows(curve, points, display), "hinges": hinges}


def case_tables(result: CaseResult, display: Display) -> Tables:
    """The joints, members, links and base shear, and any storey drifts or pushover."""
    document = result.to_dict()
    joints = document.get("displacement", document["peak_displacement"])
    forces = {
        f"{name}_{end}": "force" if at < 3 else "moment"
        for end in "ij"
        for at, name in enumerate(END_FORCES)
    }
    by_storey = result.storey_drifts.items()
    layouts: dict[str, tuple[Columns, Iterable[Sequence[Cell]]]] = {
        "joints": (
            {"joint": None, **dict.fromkeys(("ux", "uy", "uz"), "displacement")},
            ([label, *values] for label, values in joints.items()),
        ),
        "members": (
            {"member": None, **forces},
            ([label, *(ends[n] for n in forces)] for label, ends in result.member_ends.items()),
        ),
        "links": (
            {"link": None, "force": "force", "stroke": "displacement"},
            ([label, *values] for label, values in result.links.items()),
        ),
        "base_shear": ({"axis": None, "force": "force"}, document["base_shear"].items()),
        "storeys": (
            dict.fromkeys(("axis", "storey", "drift_ratio")),
            ([axis, *item] for axis, drifts in by_storey for item in drifts.items()),
        ),
    }
    if curve := document.get("pushover"):
        kinds = {"roof_displacement": "displacement", "base_shear": "force"}
        layouts["curve"] = (kinds, zip(*(curve[name] for name in kinds), strict=True))
    return {
        name: displayed_rows(columns, rows, display) for name, (columns, rows) in layouts.items()
    }


def comparison_tables(comparison: Comparison, display: Display) -> Tables:
    """One row for each result compared, with its own unit."""
    rows: list[list[Cell]] = [
        ["quantity", "unit", "ours", "theirs", "difference", "tolerance", "result"]
    ]
    for row in comparison.rows:
        has_unit = display.has_unit(row.kind)
        factor, unit = (display.factor(row.kind), display.unit(row.kind)) if has_unit else (1.0, "")
        values = (factor * row.ours, factor * row.theirs, row.difference, row.tolerance)
        rows.append([row.quantity, unit, *values, "pass" if row.ok else "fail"])
    return {"comparison": rows}


def response_tables(response: ModelResponse, display: Display) -> Tables:
    """The peaks under each record that reached its end: overall, and by storey."""
    peaks = response.records.items()
    overall = ([name, *(getattr(one, key) for key in PEAK_COLUMNS)] for name, one in peaks)
    kinds = {"drift": "displacement", "velocity": "velocity", "acceleration": "acceleration"}
    storeys: Iterable[list[Cell]] = (
        [name, storey + 1, *(getattr(one, key)[storey] for key in kinds)]
        for name, one in peaks
        for storey in range(len(one.drift))
    )
    return {
        "records": displayed_rows({"record": None, **PEAK_COLUMNS}, overall, display),
        "storeys": displayed_rows({"record": None, "storey": None, **kinds}, storeys, display),
    }


def tuning_tables(tuning: Tuning, display: Display) -> Tables:
    """The designs that the search went through, and the tuned one at other sizes."""
    kinds = {
        **dict.fromkeys(("total_force", "largest_force", "base_shear"), "force"),
        **dict.fromkeys(("usage", "limiting", "drift_ratio")),
        "peak_acceleration": "acceleration",
    }
    designs: list[list[Cell]] = []
    curve: list[list[Cell]] = []
    for direction, entry in tuning.to_dict()["directions"].items():
        for name in ("direct", "searched", "tuned", "confirmed"):
            designs.append([direction, name, *(entry[name][key] for key in kinds)])
        for factor, trial in zip(CURVE_FACTORS, entry["curve"], strict=True):
            curve.append([direction, factor, *(trial[key] for key in kinds)])
    return {
        "designs": displayed_rows({"direction": None, "design": None, **kinds}, designs, display),
        "curve": displayed_rows({"direction": None, "factor": None, **kinds}, curve, display),
    }
