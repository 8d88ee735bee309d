"""The part of a verification's report on the frame's strength."""

from __future__ import annotations

from collections.abc import Iterator

from interop.display import Display
from verification.report.page.document import Heading, ReportBlock
from verification.report.strength.hinge_figures import Mark, hinges_picture, pushovers_picture
from verification.report.strength.strength_tables import axial_table, energy_text, hinges_table
from verification.step5.assessment.strength import axial_ranges, hinge_demands
from verification.step5.verification import Verification


def strength_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The pushovers, and each direction's hinges and columns. Nothing if there are no strengths."""
    design = verification.design
    if design.hinges is None:
        return
    yield Heading("Strength of the frame")
    if design.pushovers:
        yield pushovers_picture(list(design.pushovers.values()), display)
    for direction, result in verification.directions.items():
        demands = hinge_demands(design, result)
        yield Heading(f"Along {direction}", 3)
        if design.yielding is not None:
            yield energy_text(result, demands, display)
        marks = {
            model: [
                Mark(design.hinges.hinges[n], one.deformations[n], one.level(n)) for n in one.formed
            ]
            for model, one in demands.items()
            if one.is_known
        }
        if any(marks.values()):
            yield hinges_picture(design.structure, direction, marks, display)
        if marks:
            yield hinges_table(design, demands, display)
        if ranges := axial_ranges(design, result):
            yield axial_table(ranges, display)
