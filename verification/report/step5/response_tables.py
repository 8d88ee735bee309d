"""Tables of the records, and of the peaks of the histories."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interop.display import Display, decimals
from verification.analysis.responses.peaks import Peaks
from verification.design.design import Design
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.project.records import RecordSet
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.report.step5.peak_columns import headline_peaks, peak_columns
from verification.step5.assessment.mode_strokes import stroke_corrections
from verification.step5.assessment.predictions import PREDICTION_TITLES, Prediction
from verification.step5.cases import Shaking
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.code_rules import fit_requirement
from verification.table import Column, Table

_MOST_RECORDS_LISTED = 30


def record_blocks(records: RecordSet, display: Display) -> Iterator[ReportBlock]:
    """How the records fit the spectrum, and a table of them."""
    for kind, fit in records.fits.items():
        of_kind = f" of the {records.called(kind)}" if len(records.fits) > 1 else ""
        yield Text(
            f"Required{of_kind}: {fit_requirement(fit.rule)}. It lies between "
            f"{fit.lowest_ratio:.0%} and {fit.highest_ratio:.0%}, and the rule is "
            f"{'met' if fit.met and not fit.is_too_strong else 'not met'}."
        )
    yield Text(f"{records.range_modes}.")
    if (damped := records.damped_fit) is not None:
        yield Text(
            f"At {records.damping:.0%} damping the artificial records' mean lies between "
            f"{damped.lowest_ratio:.0%} and {damped.highest_ratio:.0%} of the code's damped "
            "spectrum."
        )
    events = {
        motion: record.event for record in records.records for motion in record.all_components
    }
    has_events = any(events.values())
    motions = [motion for record in records.records for motion in record.all_components]
    rows = [
        [
            m.name,
            *([events[m]] if has_events else []),
            f"{m.scale:.3f}",
            display.number(m.pga, "acceleration", 3),
            f"{m.dt:g}",
            f"{m.duration:.1f}",
        ]
        for m in motions[:_MOST_RECORDS_LISTED]
    ]
    caption = "results.json lists the rest." if len(motions) > len(rows) else ""
    labels = ["Record", "Earthquake"] if has_events else ["Record"]
    header = [*labels, "Scale", "PGA [g]", "Step [s]", "Length [s]"]
    yield ReportTable(header, rows, caption, len(labels))


def peaks_table(design: Design, shaking: Shaking, display: Display) -> ReportTable:
    """The largest responses of the three models, and their ratios."""
    storeys, models = design.structure.storeys, shaking.models
    at = storeys.counted.start, storeys.isolation
    are_alike = not any(model.collapses for model in models.values())
    rows = []
    for response, peak in headline_peaks(design.parts):
        bare, *damped = (model.judged.headline(peak, *at) for model in models.values())
        values = [display.number(value, response.kind, 3) for value in (bare, *damped)]
        shares = [f"{value / bare:.2f}" if bare and are_alike else "" for value in damped]
        if response.part == "dampers":
            values[0] = ""
        rows.append([display.heading(peak.title, response.kind), *values, *shares])
    caption = (
        "The worst column and the largest acceleration, which includes the floors' edges, are "
        "along either axis; floor values are at the centres of mass. The total base shear is at "
        "the supports, with the dampers' share."
    )
    if shaking.level.is_design:
        eta = target_reduction(design, shaking.direction)
        of_what = " of the isolators' displacement" if design.structure.isolation else ""
        caption = f"The target reduction{of_what} is {eta:.2f}. {caption}"
    if not are_alike:
        caption += " Histories that collapsed are left out, so the columns cannot be compared."
    if shaking.nonlinear.excused is not None:
        caption += f" One record is unacceptable, so {NONLINEAR} has 1.2 times the median, if more."
    if len(shaking.variants) > 1:
        caption += " These are the nominal design's."
    ratios = [f"{name} / {BARE}" for name in (LINEAR, NONLINEAR)]
    header = [f"{shaking.records.statistic.capitalize()} peak", *models, *ratios]
    return ReportTable(header, rows, caption)


def predictions_table(design: Design, result: DirectionResult, display: Display) -> ReportTable:
    """The largest responses of D-NL beside each prediction."""
    counted = design.structure.storeys.counted
    lines: tuple[tuple[str, str, Callable[[Peaks | Prediction], float]], ...] = (
        ("Roof displacement", "displacement", lambda source: source.roof_displacement),
        ("Storey drift", "displacement", lambda source: source.drift[counted].max()),
        ("Storey velocity", "velocity", lambda source: source.velocity[counted].max()),
        ("Damper force", "force", lambda source: source.damper_force),
        ("Damper stroke", "displacement", lambda source: source.damper_stroke),
    )
    rows = []
    for title, kind, read in lines:
        found = read(result.nonlinear.judged)
        predicted = [read(prediction) for prediction in result.predictions.values()]
        cells = [
            f"{display.number(value, kind, 3)} ({decimals(value / found, 2)})"
            for value in predicted
        ]
        rows.append([display.header(title, kind), display.number(found, kind, 3), *cells])
    header = ["Largest", NONLINEAR, *(PREDICTION_TITLES[name] for name in result.predictions)]
    caption = "In brackets: prediction over D-NL. Below 1, the prediction is unsafe."
    if design.structure.isolation is not None:
        caption += " Here the storey that drifts most is the isolation level."
        return ReportTable(header, rows, caption)
    if stroke_corrections(design, result.design.direction) is not None:
        caption += " Strokes are from the real mode, since drift times cos θ is far from them."
    if result.has_yielded:
        caption += " The frame yields, which only ELF allows for."
    if not result.assessment.elf_applies:
        caption += " ASCE 7's own limits rule out ELF for this building."
    return ReportTable(header, rows, caption)


def variants_table(shaking: Shaking, display: Display) -> ReportTable:
    """The peaks of D-NL under each bound and eccentricity."""
    peaks = {name: response.judged for name, response in shaking.by_variant().items()}
    peaks["envelope"] = shaking.envelope()
    table = Table(Column("variant", NONLINEAR), *peak_columns("overall"))
    return ReportTable.of(
        table.only("variant", "drift_ratio", "base_shear", "damper_force", "damper_stroke"),
        ({"variant": name.capitalize(), **vars(own)} for name, own in peaks.items()),
        display,
        "The checks, the schedule, the member forces and the reactions take the worst variant.",
    )
