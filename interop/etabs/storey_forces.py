"""The floor forces of an automatic seismic load, from the storey shears that ETABS exported."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE
from interop.csi.seismic import SeismicStep
from interop.csi.tables import CsiRow
from interop.etabs.layout import Layout
from interop.etabs.loads import factored

STOREY_TABLE = "Story Forces"


def _case_of(layout: Layout, pattern: str) -> tuple[str, float] | None:
    """The linear static case that holds this pattern alone, and the pattern's factor in it."""
    cases = layout.tables.grouped("Name", "LOADCASE")
    static = {n: rows for n, rows in cases.items() if rows[0].word("Type") == "linearstatic"}
    for name, rows in static.items():
        loads = factored(rows, "LoadPat", "SF")
        if len(loads) == 1 and loads[0][0] == pattern and loads[0][1]:
            return name, loads[0][1]
    return None if static else (pattern, 1.0)


def _is_of_step(row: CsiRow, case: str, number: int) -> bool:
    name = row.text(row.first("OutputCase", "LoadCaseCombo"))
    if row.word("Location") != "bottom" or row.word("StepType") in ("max", "min"):
        return False
    return name == f"{case} {number}" or (
        name == case and (row.count("StepNumber", 1) or 1) == number
    )


def exported_forces(layout: Layout, pattern: str, number: int, step: SeismicStep) -> Floats | None:
    """The force on each node along the step's axis, in N, if the export has its storey shears.

    Args:
        layout: The model's objects and tables.
        pattern: The name of the load pattern.
        number: The number of the step, counted from 1.
        step: The step, with its direction and its bottom and top levels.
    """
    if not (layout.export and (case := _case_of(layout, pattern))):
        return None
    rows = [row for row in layout.export.rows(STOREY_TABLE) if _is_of_step(row, case[0], number)]
    if not rows:
        return None
    shears = {
        row.label("Story"): abs(row.number(("VX", "VY")[step.axis], force=1) / case[1])
        for row in rows
    }
    frame, masses = step.frame, step.masses
    z, forces, above = frame.places[:, 2], np.zeros(len(masses)), 0.0
    if any(
        node.restraints & {"ux", "uy"} and node.z > step.bottom + TOLERANCE for node in frame.nodes
    ):
        raise rows[0].error(
            "the model has supports above the bottom storey, so the floor forces cannot be found "
            "from these shears."
        )
    levels = sorted(layout.levels.items(), key=lambda pair: -pair[1])
    for (story, level), foot in zip(
        levels, [*(low for _, low in levels[1:]), -np.inf], strict=True
    ):
        shares = masses * (z > foot + TOLERANCE) * (z < level + TOLERANCE)
        if not shares.any():
            continue
        if story not in shears:
            raise rows[0].error(f'case "{case[0]}" has no row for the bottom of storey "{story}".')
        if shears[story] < above:
            raise rows[0].error(
                f'the shear of case "{case[0]}" falls in storey "{story}": it is less than in the '
                "storey above."
            )
        forces += (shears[story] - above) * shares / shares.sum()
        above = shears[story]
    return forces
