"""What people and programs read of an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from interop.brace_tubes import tube_stock
from interop.display import UNKNOWN, Display
from interop.tables.data_frames import csv_files
from verification.analysis.bounds import BRACKET, Bounds
from verification.design.not_checked import not_checked_text
from verification.ida.curves import Curve
from verification.ida.damper_limits import (
    LIMITED_DAMPERS,
    LONGER_STROKE,
    MORE_STROKE,
    WITHOUT_LIMITS,
)
from verification.ida.findings import left_out
from verification.ida.limits import peak_over
from verification.ida.result import IncrementalAnalysis, LimitResult
from verification.project.model_names import BARE, NONLINEAR
from verification.report.existing.safety_tables import safety_blocks, safety_text
from verification.report.model.model_tables import ledger_blocks
from verification.report.page.bounds_text import intensity_text, ratio_text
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
from verification.report.page.json_file import json_text
from verification.step5.order.schedule import SCHEDULE
from verification.table import Column, Table, TableCells

_PEAKS = {"drift_ratio": "drift ratio", "stroke": "displacement", "damper_force": "force"}
_HISTORIES = Table(
    *map(Column, ("direction", "model", "record")),
    Column("Sa", kind="acceleration"),
    Column("status"),
    *(Column(key, kind=kind) for key, kind in _PEAKS.items()),
)


def _end(analysis: IncrementalAnalysis) -> str:
    drift = f"a drift of {100 * analysis.last_drift_ratio:.3g} %"
    return f"collapse or {drift}" if analysis.design.can_collapse else drift


def _gain_text(gain: Bounds) -> str:
    return "an unknown factor" if gain == (0, math.inf) else ratio_text(gain, in_words=True)


def _verdict(analysis: IncrementalAnalysis) -> Banner:
    gains = {direction: analysis.gain_bounds(direction) for direction in analysis.directions}
    factors = (f"{_gain_text(gain)} along {direction}" for direction, gain in gains.items())
    is_limited = any(analysis.other_limits.values())
    proviso = "with their end stops and failure" if is_limited else "as long as they keep working"
    detail = (
        f"With the dampers, the median intensity at {_end(analysis)} is multiplied by "
        f"{' and '.join(factors)}, {proviso}."
    )
    medians = [m.median_bounds for models in analysis.directions.values() for m in models.values()]
    if all(median.high == math.inf for median in medians):
        detail = f"Too few records reach {_end(analysis)} to compare the medians."
    elif all(gain == (0, math.inf) for gain in gains.values()):
        detail = (
            f"The intensities that were run give only bounds on the median at {_end(analysis)}, "
            "so the gain from the dampers is not known."
        )
    elif not all(gain.is_known for gain in gains.values()):
        detail += " The intensities that were run give only bounds."
    return Banner("CAPACITY", detail, "plain")


def _limit_cells(result: LimitResult | None, display: Display) -> list[str]:
    if result is None:
        return [""] * 3
    median, dispersion = result.fragility or (math.nan, math.nan)
    return [
        intensity_text(result.median_bounds, display),
        display.number(median, "acceleration", 3),
        f"{dispersion:.2f}" if dispersion > 0 else UNKNOWN,
    ]


def _limits_table(
    analysis: IncrementalAnalysis, direction: Direction, display: Display
) -> ReportTable:
    bare = analysis.directions[direction][BARE].limits
    damped = analysis.directions[direction][NONLINEAR].limits
    at_design = Bounds.exactly(analysis.design_intensity(direction))
    rows = []
    for name, result in damped.items():
        median = result.median_bounds
        gain = ratio_text(median.over(bare[name].median_bounds)) if name in bare else ""
        cells = [*_limit_cells(bare.get(name), display), *_limit_cells(result, display)]
        rows.append([result.limit.title, *cells, gain, ratio_text(median.over(at_design))])
    header = [f"Along {direction}"]
    for model in (BARE, NONLINEAR):
        header += [display.header(f"{model} {what}", "acceleration") for what in ("median", "fit")]
        header.append(f"{model} β")
    caption = (
        f"Sa at which each limit is reached; the design level is "
        f"{intensity_text(at_design, display)} g. The median is counted. The fit is the "
        "lognormal's median, and β its dispersion."
    )
    if not all(result.median_bounds.is_known for result in (*bare.values(), *damped.values())):
        caption += ' A value with "<", ">" or "to" is only a bound, from the intensities run.'
    return ReportTable([*header, "Gain", f"{NONLINEAR} / design"], rows, caption)


def _cost_blocks(analysis: IncrementalAnalysis, display: Display) -> Iterator[ReportBlock]:
    """What the dampers' limits cost, and what more stroke would buy."""
    titles = {
        NONLINEAR: f"With their limits ({NONLINEAR})",
        LONGER_STROKE: f"With {MORE_STROKE:g} times the stroke",
        WITHOUT_LIMITS: "With no stop and no failure",
    }
    rows = []
    for direction, others in analysis.other_limits.items():
        bare, damped = (analysis.directions[direction][name] for name in (BARE, NONLINEAR))
        for name, curves in {NONLINEAR: damped, **others}.items() if others else ():
            median = curves.median_bounds
            change = "" if name == NONLINEAR else ratio_text(median.over(damped.median_bounds))
            gain = ratio_text(median.over(bare.median_bounds))
            rows.append([titles[name], direction, intensity_text(median, display), change, gain])
    if rows:
        header = ["Dampers", "Along", display.header("Median capacity", "acceleration")]
        caption = (
            "The capacity that is lost to the limits, and that more stroke would gain, in Sa at "
            f"{_end(analysis)}. Each capacity is bracketed within {BRACKET - 1:.0%}, so a smaller "
            "change is noise."
        )
        yield ReportTable([*header, f"Over {NONLINEAR}", f"Over {BARE}"], rows, caption, labels=2)


def _damper_limits_table(analysis: IncrementalAnalysis, display: Display) -> ReportTable:
    values = Table(*LIMITED_DAMPERS.columns[1:])
    header, texts = values.texts(analysis.dampers, display)
    alike: dict[tuple[str, ...], list[str]] = {}
    for own, cells in zip(analysis.dampers, texts, strict=True):
        alike.setdefault(tuple(cells), []).append(own.damper.label)
    caption = (
        "The stops and the strengths in the histories. A brace fails at its tube's design "
        "resistance to buckling, divided by any leverage of a toggle or chevron. The tubes are "
        f"{tube_stock(analysis.design.project.order_units).description}."
    )
    rows = [[listed(labels), *cells] for cells, labels in alike.items()]
    return ReportTable(["Dampers", *header], rows, caption)


def ida_summary(analysis: IncrementalAnalysis, display: Display) -> Iterator[ReportBlock]:
    """The gain, what is not checked, the cost of the dampers' limits, and the limit states."""
    yield _verdict(analysis)
    if analysis.safety_index is not None:
        yield safety_text(analysis.safety_index)
    yield Text(not_checked_text(analysis.design))
    yield from _cost_blocks(analysis, display)
    yield from (_limits_table(analysis, direction, display) for direction in analysis.directions)


def _records_table(
    analysis: IncrementalAnalysis, direction: Direction, display: Display
) -> ReportTable:
    models, rows = analysis.directions[direction], []
    for number, first in enumerate(models[BARE].curves):
        cells = [
            intensity_text(model.capacity_bounds[number], display) for model in models.values()
        ]
        ends = ([None, *m.curves[number].points.values()][-1] for m in models.values())
        causes = (end.collapse.cause if end and end.collapse else "" for end in ends)
        rows.append([first.record, *causes, *cells])
    header = ["Record", *(f"Collapse of {name}" for name in models)]
    header += [display.header(name, "acceleration") for name in models]
    return ReportTable(header, rows, f"Each record's capacity along {direction}.", labels=3)


def _bracketing(curves: Sequence[Curve]) -> str:
    rule = (
        f"An end that is bracketed within {BRACKET - 1:.0%} counts as known, and a collapse then "
        "counts at the last intensity at which the frame stood."
    )
    if curves[0].is_searched:
        return f"{rule} Other limits are interpolated."
    return (
        f"{rule} The same holds for every other limit, since the intensities were given. All "
        "other capacities are only bounds, and the fits treat them as censored."
    )


def _method(analysis: IncrementalAnalysis, display: Display) -> Iterator[ReportBlock]:
    models = [curves for by_name in analysis.directions.values() for curves in by_name.values()]
    curves = [curve for model in models for curve in model.curves]
    ladder = ", ".join(display.number(at, "acceleration", 2) for at in analysis.intensities)
    yield Text(
        f"{sum(len(curve.outcomes) for curve in curves):,} histories took {len(models[0].curves)} "
        f"records up to {_end(analysis)}, at Sa = {ladder} g. "
        f"{_bracketing(curves)} Halving the time "
        "step changes the median record's drift at half its capacity by at most "
        f"{max(model.step_change for model in models):.1%}."
    )
    table = SCHEDULE.only("type", "direction", "count", "rated_stroke", "rated_force")
    caption = (
        f"The ratings, from {analysis.design.rating_level.title}, as in the project's schedule."
    )
    yield ReportTable.of(table, analysis.schedule, display, caption, labels=2)
    if any(analysis.other_limits.values()):
        yield _damper_limits_table(analysis, display)


def _report(analysis: IncrementalAnalysis, display: Display) -> Iterator[ReportBlock]:
    from verification.report.ida.ida_figures import curves_picture, fragility_picture

    verdict, *tables = ida_summary(analysis, display)
    yield from (verdict, Bullets(analysis.warnings, warning=True), *tables)
    if analysis.safety_index is not None:
        yield Heading("Capacity over demand in PGA")
        yield from safety_blocks(analysis.safety_index, display)
    yield Heading("Curves and fragility")
    for direction in analysis.directions:
        yield curves_picture(analysis, direction, display)
        yield from filter(None, [fragility_picture(analysis, direction, display)])
    yield Heading("What the model leaves out at large drift")
    yield Bullets(left_out(analysis.design))
    yield from (Heading("Method"), *_method(analysis, display), Heading("Records"))
    yield from (_records_table(analysis, direction, display) for direction in analysis.directions)
    yield from (Heading("Assumptions"), *ledger_blocks(analysis.notes))


def _history_rows(analysis: IncrementalAnalysis) -> Iterator[dict[str, object]]:
    for direction, models in analysis.directions.items():
        for name, model in models.items():
            for curve in model.curves:
                for at, outcome in sorted(curve.outcomes.items()):
                    row = {"direction": direction, "model": name, "record": curve.record, "Sa": at}
                    if outcome.history is not None and outcome.status == "converged":
                        row |= {key: peak_over(key, 1.0, outcome.history) for key in _PEAKS}
                    yield {**row, "status": outcome.status}


def ida_tables(analysis: IncrementalAnalysis, display: Display) -> TableCells:
    """One row for each history that was run."""
    return {"ida_histories": _HISTORIES.cells(_history_rows(analysis), display)}


def ida_files(analysis: IncrementalAnalysis, folder: Path) -> dict[Path, str | bytes]:
    """The content of ida.html, ida.json and ida_histories.csv."""
    project = analysis.design.project
    display = Display(project.report.units)
    blocks = list(_report(analysis, display))
    return {
        folder / "ida.html": render_html(
            project.title, subtitle("Incremental dynamic analysis"), blocks
        ),
        folder / "ida.json": json_text(analysis.to_dict()),
        **csv_files(ida_tables(analysis, display), folder),
    }
