"""What the code accepts at each hazard level, and ASCE 41's linear procedure, in the report."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep_core.codes.acceptance import RECORDS_TO_ALLOW_ONE, Acceptance
from fivestep_core.codes.asce41.linear import MOST_DAMPING, MOST_DEVICE_SHARE
from interop.display import Display
from verification.project.model_names import NONLINEAR
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.assessment.member_demands import MEMBER_DEMANDS, worst_demands
from verification.step5.assessment.predictions import asce41_response
from verification.step5.level_result import LevelResult
from verification.step5.verdict.acceptance_rules import factored_text
from verification.step5.verification import Verification

_MOST_LISTED = 8
_CHORD_ROTATIONS = ("θy", "0.75 θu", "θu")  # of concrete, by the limit state


def _cells(accepted: Acceptance) -> dict[str, str]:
    cells = {"Performance level": accepted.performance, "Hinges": str(accepted.hinges or "")}
    cells["Chord rotation"] = "" if accepted.damage is None else _CHORD_ROTATIONS[accepted.damage]
    for title, limit in (
        ("Mean drift ratio", accepted.drift_ratio),
        ("Mean residual drift ratio", accepted.residual_drift_ratio),
    ):
        cells[title] = "" if limit is None else f"{limit:.2%}"
    if (forces := accepted.forces) is not None:
        for title, factors in (
            ("Critical compression and shear", forces.critical),
            (
                "Ordinary compression and shear",
                forces.ordinary if forces.ordinary_members else None,
            ),
            ("Or the shear that a mechanism caps", forces.capped),
        ):
            if factors is not None:
                ratios = ", ".join(f"{ratio:.2f}" for ratio in factors.strengths)
                cells[title] = f"{factored_text(factors)} ≤ ({ratios}) Q_CE"
    if (rule := accepted.unacceptable) is not None:
        allowed = f"one in {RECORDS_TO_ALLOW_ONE}" if rule.allows_one else "none"
        cells["Unacceptable responses"] = allowed
    return cells


def _forces_table(result: LevelResult, display: Display) -> Iterator[ReportTable]:
    demands = [
        demand
        for shaking in result.directions.values()
        for demand in worst_demands(result.design, shaking)
        if demand.factored_ratio is not None
    ]
    demands.sort(key=lambda demand: -round(demand.factored_ratio or 0.0, 6))
    worst = {(demand.member, demand.mode): demand for demand in reversed(demands)}
    rows = [demand for demand in demands if worst[demand.member, demand.mode] is demand]
    if rows:
        over = sum((row.factored_ratio or 0.0) > 1 for row in rows)
        caption = (
            f"Force-controlled actions of {NONLINEAR} at {result.level.title}: {over} of "
            f"{len(rows)} are over their capacity. The first two ratios are of the expected "
            "strength, with no factors. capacity_results.csv has them all."
        )
        table = MEMBER_DEMANDS.only("mode", "place", "ratio", "worst_ratio", "factored_ratio")
        yield ReportTable.of(table, rows[:_MOST_LISTED], display, caption, labels=2)


def acceptance_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The code's limits at each hazard level, and the worst force-controlled actions."""
    results = [own for own in verification.all_levels if own.level.acceptance != Acceptance()]
    if not results:
        return
    yield Heading("What the code accepts", 3)
    columns = [_cells(result.level.acceptance) for result in results]
    titles = dict.fromkeys(title for column in columns for title, text in column.items() if text)
    rows = [[title, *(column.get(title, "") for column in columns)] for title in titles]
    caption = (
        "Q is the force in a history, Q_G that under gravity, and Q_CE the expected strength. The "
        "factors on Q_CE are for steel, for concrete in compression and for concrete in shear. "
        "A member that is not of steel counts as concrete."
    )
    caption *= any(result.level.acceptance.forces for result in results)
    header = ["", *(result.level.name for result in results)]
    yield ReportTable(header, rows, caption, labels=len(header))
    for result in results:
        yield from _forces_table(result, display)


def linear_procedure_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """ASCE 41's linear static procedure beside the histories, at every hazard level."""
    design, rows = verification.design, []
    counted = design.structure.storeys.counted
    for result in verification.all_levels:
        for direction, shaking in result.directions.items():
            linear = asce41_response(design, direction, result.level.spectrum)
            drifts = linear.drifts.max(), shaking.nonlinear.judged.drift[counted].max()
            shears = linear.frame_shears[0], linear.damper_shears[0], linear.combined_shears[0]
            limits = {
                "the damping is capped": linear.damping > MOST_DAMPING,
                "the dampers are too strong": linear.device_share > MOST_DEVICE_SHARE,
                "the frame yields": shaking.nonlinear.has_yielded,
            }
            rows.append(
                [
                    f"{result.level.label or 'Design'}, {direction}",
                    ", ".join(limit for limit, is_passed in limits.items() if is_passed) or "no",
                    f"{100 * linear.damping:.1f}",
                    f"{linear.b1:.2f}",
                    *(display.number(drift, "displacement", 3) for drift in drifts),
                    *(display.number(shear, "force", 3) for shear in shears),
                ]
            )
    header = ["Level", "Beyond its limits", "β_eff [%]", "B_1"]
    drifts_of = ("Predicted storey drift", f"Storey drift of {NONLINEAR}, nominal")
    header += [display.header(title, "displacement") for title in drifts_of]
    stages = ("drift", "velocity", "acceleration")
    header += [display.header(f"V at peak {stage}", "force") for stage in stages]
    yield Heading("ASCE 41 linear static procedure")
    yield Text(
        "This is a prediction, and does not enter the verdict. It is for an elastic frame "
        "(C1 = C2 = Cm = 1) with the inherent damping of the histories, nominal dampers and "
        f"rigid braces. B_1 takes at most {MOST_DAMPING:.0%} damping, and a storey's dampers may "
        f"resist at most {MOST_DEVICE_SHARE:.0%} of its frame's shear. The formulas are from a "
        "secondary source on an earlier edition."
    )
    yield ReportTable(header, rows, "The largest storey drift, and the first storey's shear V.", 2)
