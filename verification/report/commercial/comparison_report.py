"""A comparison with another program, for the terminal and for a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.errors import listed
from interop.display import Display
from verification.commercial.result import CaseResult, PushCurve
from verification.comparison.result import Comparison
from verification.comparison.rows import STAGES, ComparisonRow
from verification.report.commercial.case_tables import LINKS
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    ReportBlock,
    ReportTable,
    Text,
    render_html,
    subtitle,
)

_MOST_ROWS, _LEAST_ROWS_OF_A_STAGE = 60, 12


def _value(row: ComparisonRow, number: float, display: Display) -> str:
    return f"{number:.4f}" if row.kind == "ratio" else display.text(number, row.kind, 5)


def _outcome(row: ComparisonRow) -> str:
    return "FAIL" if row.fails else "pass" if row.ok else "not judged"


def _shown_rows(rows: Sequence[ComparisonRow]) -> list[ComparisonRow]:
    """The rows to show: failures first, in a checker's order, with each stage's worst results."""
    worst = sorted(rows, key=lambda row: (not row.fails, -row.excess))
    by_stage = ([row for row in worst if row.stage == stage] for stage in STAGES)
    kept = [row for own in by_stage for row in own[:_LEAST_ROWS_OF_A_STAGE]]
    shown = set(list(dict.fromkeys([*kept, *worst]))[:_MOST_ROWS])
    in_order = (row for row in rows if row in shown)
    return sorted(in_order, key=lambda row: (not row.fails, STAGES.index(row.stage)))


def _table(comparison: Comparison, display: Display) -> ReportTable:
    rows = [
        [
            row.quantity,
            _value(row, row.ours, display),
            _value(row, row.theirs, display),
            f"{row.difference:+z.2%}",
            f"{100 * row.tolerance:g}%",
            _outcome(row),
        ]
        for row in _shown_rows(comparison.rows)
    ]
    count = len(comparison.rows)
    caption = f"The worst of {count} results. " * (len(rows) < count)
    if not all(row.ok or row.fails for row in comparison.rows):
        caption += (
            "A mode with little mass is not judged if it could not be paired with confidence. "
        )
    if comparison.series:
        caption += "A result over time is a root mean square, as is its difference."
    header = ["Quantity", "Ours", "Theirs", "Difference", "Allowed", ""]
    return ReportTable(header, rows, caption.strip())


def _stage_table(comparison: Comparison) -> ReportTable:
    rows = []
    for stage in STAGES:
        if own := [row for row in comparison.rows if row.stage == stage and row.is_judged]:
            worst = max(own, key=lambda row: row.excess)
            counts = (str(len(own)), str(sum(row.fails for row in own)))
            rows.append(
                [
                    stage.capitalize(),
                    worst.quantity,
                    *counts,
                    f"{worst.difference:+z.2%}",
                    _outcome(worst),
                ]
            )
        else:
            rows.append([stage.capitalize(), "not compared", "", "", "", ""])
    header = ["In order", "Worst result", "Compared", "Differ", "Difference", ""]
    return ReportTable(header, rows, labels=2)


def _banner(comparison: Comparison) -> Banner:
    judged = [row for row in comparison.rows if row.is_judged]
    if stage := comparison.first_difference:
        detail = (
            f"The first difference is in the {stage}. In all, "
            f"{sum(row.fails for row in judged)} of {len(judged)} results lie outside their "
            "tolerance."
        )
        return Banner("DIFFERENT", detail, "fail")
    if not comparison.passed:
        detail = "Each result compared lies within its tolerance."
        if comparison.skipped:
            detail += f" Case {listed(comparison.skipped)} could not be compared."
        return Banner("INCOMPLETE", " ".join([detail, *comparison.gaps]), "fail")
    detail = f"All {len(judged)} results compared lie within their tolerance."
    if differing := sum(not row.ok for row in comparison.rows):
        detail += f" {differing} more differ, in modes with little mass that are not judged."
    return Banner("AGREED", detail, "pass")


def _summary(comparison: Comparison) -> Iterator[ReportBlock]:
    yield _banner(comparison)
    if comparison.advice:
        yield Heading("Likely causes" if comparison.causes else "What to look at first", 3)
        yield Bullets(comparison.advice)
    if comparison.causes:
        yield Text(
            "Each cause is a change to our model that was run. The results below are without it."
        )
    yield _stage_table(comparison)


def comparison_blocks(comparison: Comparison, display: Display) -> Iterator[ReportBlock]:
    """The verdict, its causes, and the tables of stages and of results."""
    yield from (*_summary(comparison), _table(comparison, display))


def comparison_page(comparison: Comparison, display: Display) -> Iterator[ReportBlock]:
    """The `comparison_blocks`, with the warnings and the figures."""
    from verification.report.commercial.comparison_figures import comparison_pictures

    yield from _summary(comparison)
    yield Bullets(comparison.warnings, warning=True)
    yield from comparison_pictures(comparison, display)
    yield _table(comparison, display)


def comparison_html(
    comparison: Comparison, title: str, result_files: Sequence[str], display: Display
) -> str:
    """The whole page."""
    blocks = list(comparison_page(comparison, display))
    return render_html(title, subtitle(f"Comparison with {', '.join(result_files)}"), blocks)


def _curve_table(curve: PushCurve, display: Display) -> ReportTable:
    roof, shear = curve.roof_displacement, curve.base_shear
    travel = np.abs(roof - roof[0])
    peak = int(np.abs(shear).argmax())
    tenths = (int((travel >= tenth / 10 * travel[-1] - 1e-12).argmax()) for tenth in range(1, 10))
    rows = [
        [
            {len(roof) - 1: "End", peak: "Peak"}.get(step, ""),
            display.number(roof[step], "displacement"),
            display.number(round(shear[step], 3), "force"),
        ]
        for step in sorted({*tenths, peak, len(roof) - 1})
    ]
    header = [
        display.header("Monitored joint", "displacement"),
        display.header("Base shear", "force"),
    ]
    return ReportTable(["Pushover", *header], rows, "--json has the whole curve.")


def case_blocks(result: CaseResult, display: Display) -> Iterator[ReportBlock]:
    """The largest displacements, the reactions and the links of a load case."""
    yield Heading(f'Case "{result.name}" ({result.kind})', 3)
    moves = np.abs(result.joint_displacements)
    nodes = result.structure.frame.nodes
    rows = [
        [
            axis,
            nodes[int(moves[:, n].argmax())].label,
            display.number(round(moves[:, n].max(), 12), "displacement"),
            display.number(abs(round(result.base_reaction[n], 3)), "force"),
        ]
        for n, axis in enumerate("xyz")
    ]
    header = [
        display.header("Largest displacement", "displacement"),
        display.header("Base reaction", "force"),
    ]
    yield ReportTable(["Along", "Joint", *header], rows, labels=2)
    if result.pushover is not None:
        yield _curve_table(result.pushover, display)
    if result.storey_drifts:
        along_x = result.storey_drifts["x"]
        along_y = result.storey_drifts["y"]
        rows = [
            [
                name,
                *(
                    display.number(round(along[name], 12), "drift ratio")
                    for along in (along_x, along_y)
                ),
            ]
            for name in reversed(along_x)
        ]
        header = [display.header(f"Drift along {axis}", "drift ratio") for axis in "xy"]
        yield ReportTable(["Storey", *header], rows)
    if result.links:
        links = ((label, *map(abs, peaks)) for label, peaks in result.links.items())
        yield ReportTable.of(LINKS, links, display)
    if generated := [note.text for note in result.notes if note.topic == "seismic load"]:
        yield Bullets(generated)
    yield Text("--json gives every joint and member.")
