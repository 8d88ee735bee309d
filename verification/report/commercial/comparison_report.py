"""A comparison with another program, for the terminal and for a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fivestep_core.errors import listed
from interop.display import Display
from verification.commercial.comparison import Comparison, ComparisonRow
from verification.commercial.result import CaseResult, PushCurve
from verification.report.commercial.case_tables import LINKS
from verification.report.page.document import (
    Banner,
    Bullets,
    Heading,
    Picture,
    ReportBlock,
    ReportTable,
    Text,
    render_html,
    subtitle,
)

_MOST_ROWS = 60


def _table(comparison: Comparison, display: Display) -> ReportTable:
    def value(row: ComparisonRow, number: float) -> str:
        return f"{number:.4f}" if row.kind == "ratio" else display.text(number, row.kind, 5)

    worst = sorted(
        comparison.rows,
        key=lambda row: (row.group != "period", -abs(row.difference) / row.tolerance),
    )
    shown = set(worst[:_MOST_ROWS])
    rows = [
        [
            row.quantity,
            value(row, row.ours),
            value(row, row.theirs),
            f"{row.difference:+z.2%}",
            f"{100 * row.tolerance:g}%",
            "pass" if row.ok else "FAIL",
        ]
        for row in comparison.rows
        if row in shown
    ]
    caption = (
        f"The periods and the worst of {len(worst)} results." if len(rows) < len(worst) else ""
    )
    return ReportTable(["Quantity", "Ours", "Theirs", "Difference", "Allowed", ""], rows, caption)


def comparison_picture(comparison: Comparison) -> Picture:
    """Each difference against its tolerance."""
    from verification.report.page.canvas import BLUE, ORANGE, canvas

    groups = list(dict.fromkeys(row.group for row in comparison.rows))
    with canvas(1, len(groups), 2.6, legend_rows=0, wspace=0.4) as page:
        for axes, group in zip(page.axes, groups, strict=True):
            rows = [row for row in comparison.rows if row.group == group]
            differences = 100 * np.array([row.difference for row in rows])
            axes.axhspan(
                -100 * rows[0].tolerance, 100 * rows[0].tolerance, color="#e8f5ec", zorder=0
            )
            colours = [BLUE if row.ok else ORANGE for row in rows]
            axes.scatter(
                np.arange(1, len(rows) + 1),
                differences,
                s=12,
                c=colours,
                rasterized=len(rows) > 2000,
            )
            axes.set(title=group.capitalize(), xlabel="Result, in order", xlim=(0, len(rows) + 1))
        page.axes[0].set_ylabel("Ours less theirs [%]")
        return Picture(page.svg(), "Each difference. The green band is the tolerance.")


def comparison_blocks(comparison: Comparison, display: Display) -> Iterator[ReportBlock]:
    """The verdict, the advice and the table of results."""
    misses = sum(not row.ok for row in comparison.rows)
    count = len(comparison.rows)
    if misses:
        yield Banner(
            "DIFFERENT", f"{misses} of {count} results lie outside their tolerance.", "fail"
        )
    elif comparison.skipped:
        detail = (
            f"The {count} results compared lie within their tolerance, but case "
            f"{listed(comparison.skipped)} could not be run."
        )
        yield Banner("INCOMPLETE", detail, "fail")
    else:
        yield Banner("AGREED", f"All {count} results compared lie within their tolerance.", "pass")
    if comparison.advice:
        yield Heading("What to look at first", 3)
        yield Bullets(comparison.advice)
    yield _table(comparison, display)


def comparison_html(
    comparison: Comparison, title: str, result_files: Sequence[str], display: Display
) -> str:
    """The whole page."""
    verdict, *rest = comparison_blocks(comparison, display)
    warnings = Bullets(comparison.warnings, warning=True)
    blocks = [verdict, warnings, comparison_picture(comparison), *rest]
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
    yield Text("--json gives every joint and member.")
