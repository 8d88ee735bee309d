"""The isolators of a building, and what the dampers do to them and to the floors above."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from interop.display import Display
from verification.design.design import Design
from verification.project.model_names import BARE, NONLINEAR
from verification.report.page.canvas import MODEL_COLOURS, canvas, short_label
from verification.report.page.check_text import check_number
from verification.report.page.document import Heading, Picture, ReportBlock, ReportTable, Text
from verification.step5.running.design_level import DirectionResult
from verification.step5.verdict.isolation_effects import (
    ISOLATOR_RESULTS,
    damper_effects,
    isolator_results,
)
from verification.step5.verification import Verification

_MOST_LISTED = 12
NOT_OUR_JOB = (
    "fivestep takes the isolators as given, and does not design or judge them. Give their "
    "displacements and forces to their designer."
)


def isolation_summary(verification: Verification, display: Display) -> list[ReportBlock]:
    """For the first screen: the isolators and the floors above, without and with the dampers."""
    design, rows = verification.design, []
    if design.isolators is None:
        return []
    directions = list(verification.directions)
    for result in verification.all_levels:
        by_direction = [damper_effects(design, result.directions[d]) for d in directions]
        for effects in zip(*by_direction, strict=True):
            title = display.heading(effects[0].title, effects[0].kind)
            row = [f"{result.level.label}: {title}" if result.level.label else title]
            for effect in effects:
                row += (check_number(v, effect.kind, display) for v in (effect.bare, effect.damped))
                row.append("" if effect.change is None else f"{effect.change:+z.0%}")
            rows.append(row)
    header = [f"{d}: {name}" for d in directions for name in (BARE, NONLINEAR, "change")]
    caption = (
        "Each model is in its own governing case, and the change compares those two values. An "
        "isolator's displacement is the resultant in plan."
    )
    return [
        Heading("Isolators, without and with the dampers", 3),
        ReportTable(["", *header], rows, caption),
        Text(NOT_OUR_JOB, is_caution=True),
    ]


def _loops_picture(design: Design, result: DirectionResult, display: Display) -> Picture:
    """The loops of the isolators that carry the least and the most weight."""
    assert design.isolators is not None
    isolators, heading = design.isolators, design.structure.heading(result.direction)
    chosen = dict.fromkeys([isolators.axial_forces.argmax(), isolators.axial_forces.argmin()])
    with canvas(1, len(chosen), 2.7, wspace=0.25) as page:
        for axes, number in zip(page.axes, chosen, strict=True):
            first, second = np.array(design.frame.isolators[number].axes)
            along = np.sign(first[2]) * np.array([second, np.cross(first, second)])[:, :2] @ heading
            for model in (BARE, NONLINEAR):
                moves, forces = (
                    result.shown[model].traces[name][:, 3 * number + 1 : 3 * number + 3] @ along
                    for name in ("isolator_deformation", "isolator_force")
                )
                loop = display.factor("displacement") * moves, display.factor("force") * forces
                axes.plot(*loop, color=MODEL_COLOURS[model], lw=0.5, label=model)
            weight = display.text(-isolators.axial_forces[number], "force", 3)
            axes.set(
                title=f"{short_label(isolators.labels[number])}, under {weight}",
                xlabel=display.header(f"Displacement along {result.direction}", "displacement"),
            )
        page.axes[0].set_ylabel(display.header("Shear", "force"))
        page.legend()
        return Picture(page.svg(), f"The isolators' loops under record “{result.governing.name}”.")


def isolation_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The part on the isolators at the design level, if the frame has any."""
    design = verification.design
    if design.isolators is None:
        return
    yield Heading("Isolators")
    yield Text(f"{NOT_OUR_JOB} isolator_results.csv has them all, and each level has that table.")
    for direction, result in verification.directions.items():
        rows = sorted(isolator_results(design, result), key=lambda row: -round(row.displacement, 5))
        caption = (
            f"{NONLINEAR} at {result.level.title}: the {result.records.statistic} of the records' "
            "peaks, in the worst variant. Those that move most are first."
        )
        yield Heading(f"Along {direction}", 3)
        yield ReportTable.of(ISOLATOR_RESULTS, rows[:_MOST_LISTED], display, caption, labels=2)
        yield _loops_picture(design, result, display)
