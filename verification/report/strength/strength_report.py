"""The part of a verification's report on the frame's strength."""

from __future__ import annotations

from collections.abc import Iterator

from interop.display import Display
from verification.design.design import Design
from verification.report.page.document import Heading, ReportBlock
from verification.report.strength.hinge_figures import Mark, hinges_picture, pushovers_picture
from verification.report.strength.strength_tables import (
    axial_table,
    energy_text,
    hinge_counts,
    hinges_table,
    links_table,
    members_table,
)
from verification.step5.assessment.link_results import link_results
from verification.step5.assessment.member_demands import worst_demands
from verification.step5.assessment.strength import axial_ranges, hinge_demands
from verification.step5.cases import Shaking
from verification.step5.verification import Verification


def hinge_blocks(design: Design, shaking: Shaking, display: Display) -> Iterator[ReportBlock]:
    """The members, elastic links, hinges and columns of one direction at one level."""
    if members := worst_demands(design, shaking):
        yield members_table(members, display)
    if links := link_results(design, shaking):
        yield links_table(links, display)
    if not (demands := hinge_demands(design, shaking)):
        return
    if design.yielding is not None:
        yield energy_text(shaking, demands, display)
    marks = {
        model: [
            Mark(demand.hinges.hinges[n], demand.deformations[n], demand.level(n))
            for n in demand.formed
        ]
        for model, demand in demands.items()
        if demand.is_known
    }
    if any(marks.values()):
        yield hinges_picture(
            design.structure, shaking.direction, marks, display, shaking.level.title
        )
    if marks:
        yield hinges_table(design, demands, display)
    if ranges := axial_ranges(design, shaking):
        yield axial_table(ranges, display)


def strength_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The pushovers, and the design level's hinges and columns. Nothing without strengths."""
    design = verification.design
    has_strengths = design.hinges or design.capacities.limits or design.pushovers
    if not (has_strengths or design.elastic_links):
        return
    yield Heading("Strength of the frame" if has_strengths else "Links and one-way members")
    yield from hinge_counts(verification, display)
    if design.pushovers:
        yield pushovers_picture(list(design.pushovers.values()), display)
    for direction, shaking in () if design.frame.script else verification.directions.items():
        yield Heading(f"Along {direction}", 3)
        yield from hinge_blocks(design, shaking, display)
