"""Tables of the records, and of the peaks of the histories."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interop.display import Display, decimals
from verification.analysis.responses.peaks import Peaks
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.project.model_names import NONLINEAR
from verification.project.records import RecordSet
from verification.report.page.check_text import check_number
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.report.step5.peak_columns import headline_peaks
from verification.step5.assessment.mode_strokes import stroke_corrections
from verification.step5.assessment.predictions import PREDICTION_TITLES, Prediction
from verification.step5.cases import Shaking
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.code_rules import fit_requirement
from verification.step5.verdict.measures import WorstPlaces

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
    """The largest responses of the three models in the nominal case."""
    storeys, models = design.structure.storeys, shaking.models
    at = storeys.counted.start, storeys.isolation
    places = WorstPlaces(shaken_building(design, shaking.direction))
    are_alike = not any(model.collapses for model in models.values())
    rows = []
    for response, peak in headline_peaks(design.parts):
        peaks = [model.judged.headline(peak, *at) for model in models.values()]
        if response.target and response.part != "dampers" and places.count(response):
            # As its check measures it: along this axis, where `Peaks` takes either axis.
            peaks = [places.worst(response, [model]).value for model in models.values()]
        values = [check_number(value, response.kind, display) for value in peaks]
        if response.part == "dampers":
            values[0] = ""
        rows.append([display.heading(peak.title, response.kind), *values])
    caption = (
        f"The three models in one case: nominal, with shaking along {shaking.direction}. The "
        "checks judge the governing case, which can be worse. Storey and floor values are at the "
        "centres of mass. The frame shear is just above the seismic base. The total base shear is "
        "at the supports, and includes the dampers' share."
    )
    if not are_alike:
        caption += " Histories that collapsed are left out, so the columns cannot be compared."
    if shaking.nonlinear.excused is not None:
        caption += f" One record is unacceptable, so {NONLINEAR} has 1.2 times the median, if more."
    header = [f"{shaking.records.statistic.capitalize()} peak", *(f"{m}, nominal" for m in models)]
    return ReportTable(header, rows, caption)


def predictions_table(design: Design, result: DirectionResult, display: Display) -> ReportTable:
    """The largest responses of D-NL beside each prediction."""
    storeys = design.structure.storeys
    counted = storeys.counted
    within = "" if len(storeys.heights[counted]) == len(storeys) else ", in the counted storeys"
    lines: tuple[tuple[str, str, Callable[[Peaks | Prediction], float]], ...] = (
        ("Roof displacement", "displacement", lambda source: source.roof_displacement),
        (f"Storey drift{within}", "displacement", lambda own: own.drift[counted].max()),
        (f"Storey velocity{within}", "velocity", lambda own: own.velocity[counted].max()),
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
    header = [
        "Largest",
        f"{NONLINEAR}, nominal",
    ]
    header += (PREDICTION_TITLES[name] for name in result.predictions)
    caption = "In brackets is the prediction divided by D-NL. Below 1, the prediction is unsafe."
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
