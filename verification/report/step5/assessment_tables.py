"""Damping obtained, higher modes, variants and member forces."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.frame.model import END_FORCES
from fivestep_core.sizing.direct import magnification_factor
from fivestep_core.sizing.static_forces import LONGEST_PERIOD
from interop.display import UNKNOWN, Display, decimals
from verification.analysis.condensed.complex_modes import ComplexMode
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.step5.running.design_level import DirectionResult
from verification.step5.verification import Verification

_MOST_UNSAFE_LISTED = 10


def damping_table(verification: Verification, display: Display) -> ReportTable:
    """The damping aimed at and obtained, and what the braces' flexibility costs."""

    def mode(found: ComplexMode | None) -> str:
        return "overdamped" if found is None else f"{found.damping:.1%} at {found.period:.3f} s"

    columns = []
    for result in verification.directions.values():
        found, damped = result.assessment.damping, result.nonlinear
        real = damped.records.get(result.records.names[damped.governing], damped.worst)
        rigid = result.assessment.rigid_braces
        cost = real.roof_displacement / rigid.roof_displacement - 1 if rigid else np.nan
        roofs = (
            display.text(peaks.roof_displacement, "displacement", 3) if peaks else "not run"
            for peaks in (real, rigid)
        )
        columns.append(
            [
                f"{found.target:.1%}",
                f"{found.energy_estimate:.1%}",
                mode(found.rigid_braces),
                mode(found.real_braces),
                *roofs,
                UNKNOWN if np.isnan(cost) else f"{cost:+z.0%}",
            ]
        )
    titles = (
        "Step 2 plus inherent damping",
        "Energy estimate on the real mode",
        "Complex mode of D-L, rigid braces",
        "Complex mode of D-L, with the springs k",
        "Roof of D-NL, with the springs k",
        "Roof of D-NL, rigid braces",
        "Cost of the springs",
    )
    caption = "Damping ratios include the inherent damping."
    if verification.design.structure.isolation is not None:
        titles = ("Step 2", *titles[1:])
        caption = "Damping ratios are the dampers' alone, without the isolators'."
    caption += " Roof displacements are under the governing record."
    header = ["", *(f"Along {direction}" for direction in verification.directions)]
    return ReportTable(
        header, [[title, *cells] for title, *cells in zip(titles, *columns, strict=True)], caption
    )


def higher_modes_table(verification: Verification) -> ReportTable:
    """The measured factors H, L and M beside the papers' lines."""
    rows = []
    for direction, result in verification.directions.items():
        found, period = result.assessment.higher_modes, result.design.sizing.inputs.period
        if found is None:
            continue
        lines = (magnification_factor(period, "2016"), magnification_factor(period, "2017"))
        values = (found.total_over_first, found.first_over_predicted, found.magnification, *lines)
        rows.append([direction, *(decimals(value, 2) for value in values)])
    caption = (
        "At the first counted storey of D-L. H is the total velocity over the governing mode's, "
        "L is that over the prediction without M, and M = H L."
    )
    return ReportTable(
        ["Along", "H", "L", "M measured", "M, 2016 line", "M, 2017 line"], rows, caption
    )


def member_blocks(
    design: Design, result: DirectionResult, display: Display
) -> Iterator[ReportBlock]:
    """The static estimates of member forces beside the histories."""
    if (found := result.assessment.members) is None:
        return
    members = design.frame.members
    columns = (
        found.column_formula,
        *map(found.column_axial, (found.esa2, found.esa1, found.history)),
    )
    rows = [
        [
            design.structure.storey_title(n),
            *(display.number(round(values[n], 3), "force", 3) for values in columns),
        ]
        for n in range(len(columns[0]))
    ]
    caption = (
        f"The largest axial force in a column, in {display.unit('force')}, without gravity. The "
        "first two are what the dampers add."
    )
    yield ReportTable(["Storey", "Formula", "ESA2", "ESA1", NONLINEAR], rows, caption)
    beyond = ""
    if result.design.sizing.inputs.period > LONGEST_PERIOD:
        beyond = f" The static method is stated for periods below {LONGEST_PERIOD} s."
    if design.has_paired_records:
        beyond += " The estimates are for one component, and the records have two."
    if not result.nonlinear.histories:
        return
    count = int(found.unsafe.any(axis=1).sum())
    yield Text(
        f"In {count} of {len(members)} members a significant force of D-NL exceeds the envelope "
        f"of ESA1 and ESA2 by over 5 %.{beyond}"
    )
    ratios = found.history / np.maximum(found.envelope, 1e-9 * found.history.max(initial=1.0))
    worst = sorted(
        np.argwhere(found.unsafe).tolist(), key=lambda at: -round(ratios[at[0], at[1]], 3)
    )
    rows = [
        [
            members[m].label,
            END_FORCES[f].upper(),
            *(
                display.text(round(v[m, f], 3), "force" if f < 3 else "moment", 3)
                for v in (found.esa1, found.esa2, found.history)
            ),
        ]
        for m, f in worst[:_MOST_UNSAFE_LISTED]
    ]
    if rows:
        yield ReportTable(
            ["Member", "Force", "ESA1", "ESA2", NONLINEAR],
            rows,
            "The worst of them. member_results.csv has every member.",
            labels=2,
        )
