"""Tables of the records, the histories and the checks of the analysis."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interop.display import Display, decimals, significant
from verification.analysis.responses.model_response import Peaks
from verification.analysis.stepping import STEP_TOLERANCES
from verification.design.design import Design
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.project.records import RecordSet
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.step5.assessment.mode_strokes import stroke_corrections
from verification.step5.assessment.predictions import PREDICTION_TITLES, Prediction
from verification.step5.result import DirectionResult
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.code_rules import fit_requirement
from verification.step5.verification import Verification

_MOST_RECORDS_LISTED = 30
_NAMES = {
    "displacement": "Displacement",
    "drift": "Drift",
    "stroke": "Stroke",
    "damper_force": "Damper force",
    "base_shear": "Base shear",
    "frame_shear": "Frame shear",
    "velocity": "Velocity",
    "acceleration": "Acceleration",
    "drift_ratio": "Worst column",
    "peak_acceleration": "Worst mass",
    "plastic_rotation": "Worst hinge",
}


def record_blocks(records: RecordSet, display: Display) -> Iterator[ReportBlock]:
    """How the records fit the spectrum, and a table of them."""
    fit, rule = records.fit, records.fit.rule
    yield Text(
        f"Required: {fit_requirement(rule)}. It lies between "
        f"{fit.lowest_ratio:.0%} and {fit.highest_ratio:.0%}, and the rule is "
        f"{'met' if fit.met and not fit.is_too_strong else 'not met'}."
    )
    if (damped := records.damped_fit) is not None:
        yield Text(
            f"At {records.damping:.0%} damping the artificial records' mean lies between "
            f"{damped.lowest_ratio:.0%} and {damped.highest_ratio:.0%} of the code's damped "
            "spectrum."
        )
    events = {motion: one.event for one in records.records for motion in one.components}
    has_events = any(events.values())
    motions = [motion for record in records.records for motion in record.components]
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


def peaks_table(design: Design, result: DirectionResult, display: Display) -> ReportTable:
    """The largest responses of the three models, and their ratios."""
    first = design.structure.storeys.counted.start
    lines: tuple[tuple[str, str, Callable[[Peaks], float]], ...] = (
        ("Drift ratio of the worst column", "drift ratio", lambda peaks: peaks.drift_ratio),
        ("Acceleration of the worst mass", "acceleration", lambda peaks: peaks.peak_acceleration),
        ("Roof displacement", "displacement", lambda peaks: peaks.roof_displacement),
        ("Storey drift", "displacement", lambda peaks: peaks.drift.max()),
        ("Storey drift at an edge", "displacement", lambda peaks: peaks.edge_drift.max()),
        ("Storey velocity", "velocity", lambda peaks: peaks.velocity.max()),
        ("Floor acceleration", "acceleration", lambda peaks: peaks.acceleration.max()),
        ("Frame shear above the base", "force", lambda peaks: peaks.storey_frame_shear[first]),
        ("Total base shear", "force", lambda peaks: peaks.base_shear),
        ("Damper force", "force", lambda peaks: peaks.damper_force),
        ("Damper stroke", "displacement", lambda peaks: peaks.damper_stroke),
    )
    rows = []
    are_alike = not any(model.collapses for model in result.models.values())
    for title, kind, read in lines:
        bare, *damped = (read(model.judged) for model in result.models.values())
        values = [display.number(value, kind, 3) if value else "" for value in (bare, *damped)]
        shares = [f"{value / bare:.2f}" if bare and are_alike else "" for value in damped]
        rows.append([display.header(title, kind), *values, *shares])
    caption = (
        f"The target reduction is {target_reduction(design, result.design.direction):.2f}. The "
        "first two rows are along either axis; floor values are at the centres of mass. The total "
        "base shear is at the supports, with the dampers' share."
    )
    if not are_alike:
        caption += " Histories that collapsed are left out, so the columns cannot be compared."
    if len(result.variants) > 1:
        caption += " These are the nominal design's."
    ratios = [f"{name} / {BARE}" for name in (LINEAR, NONLINEAR)]
    header = [f"{result.records.statistic.capitalize()} peak", *result.models, *ratios]
    return ReportTable(header, rows, caption)


def predictions_table(design: Design, result: DirectionResult, display: Display) -> ReportTable:
    """The largest responses of D-NL beside each prediction."""
    counted = design.structure.storeys.counted
    lines: tuple[tuple[str, str, Callable[[Peaks | Prediction], float]], ...] = (
        ("Roof displacement", "displacement", lambda one: one.roof_displacement),
        ("Storey drift", "displacement", lambda one: one.drift[counted].max()),
        ("Storey velocity", "velocity", lambda one: one.velocity[counted].max()),
        ("Damper force", "force", lambda one: one.damper_force),
        ("Damper stroke", "displacement", lambda one: one.damper_stroke),
    )
    rows = []
    for title, kind, read in lines:
        found = read(result.nonlinear.judged)
        predicted = [read(one) for one in result.predictions.values()]
        cells = [
            f"{display.number(value, kind, 3)} ({decimals(value / found, 2)})"
            for value in predicted
        ]
        rows.append([display.header(title, kind), display.number(found, kind, 3), *cells])
    header = ["Largest", NONLINEAR, *(PREDICTION_TITLES[name] for name in result.predictions)]
    caption = "In brackets: prediction over D-NL. Below 1, the prediction is unsafe."
    if stroke_corrections(design, result.design.direction) is not None:
        caption += " Strokes are from the real mode, since drift times cos θ is far from them."
    if result.has_yielded:
        caption += " The frame yields, which only ELF allows for."
    if not result.assessment.code.elf_applies:
        caption += " ASCE 7's own limits rule out ELF for this building."
    return ReportTable(header, rows, caption)


def numerical_blocks(verification: Verification) -> Iterator[ReportBlock]:
    """The step checks, the cross-check and the energy balance."""
    names = dict(_NAMES)
    if verification.design.yielding is None:
        del names["plastic_rotation"]

    def percents(values: dict[str, float]) -> list[str]:
        return [f"{100 * values[name]:.2f}" if name in values else "" for name in names]

    steps, engines, remarks = [], [], []
    for direction, result in verification.directions.items():
        for model, check in result.step_checks.items():
            steps.append(
                [f"{model}, {direction}", f"{check.step:.3g}", *percents(dict(check.changes))]
            )
        if (cross := result.cross_check) is not None:
            stretch = f"{cross.start:.1f} to {cross.end:.1f}"
            engines.append(
                [f"{NONLINEAR}, {direction}", stretch, *percents(dict(cross.differences))]
            )
            if cross.retries:
                remarks.append(f"Along {direction}, OpenSees subdivided {cross.retries} steps.")
    steps.append(["Allowed", "", *percents(STEP_TOLERANCES)])
    caption = (
        "The largest change of any peak, in % of that peak, when the condensed engine halves its "
        "step on the governing record."
    )
    yield ReportTable(["Model", "Step [s]", *names.values()], steps, caption)
    if engines:
        caption = (
            "Difference of the peaks, in %, between the condensed engine and the full OpenSees "
            "model, both starting from rest on this stretch of the governing record. 2 % is "
            "allowed."
        )
        yield ReportTable(
            ["Model", "Stretch [s]", *names.values()], engines, " ".join([caption, *remarks])
        )
    elif verification.engine == "condensed":
        yield Text("The cross-check against the full OpenSees model was not run.")
    error = max(
        history.energy_error
        for result in verification.directions.values()
        for model in result.models.values()
        for history in (*model.histories.values(), *model.collapses.values())
    )
    yield Text(
        f"In every history the energy balances to within {significant(100 * error, 2)} % of the "
        "input."
    )
