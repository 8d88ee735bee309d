"""studies.html: the papers' side studies. None of them enters the verdict."""

from __future__ import annotations

from collections.abc import Iterator

from interop.display import Display
from verification.report.page.document import Contents, Heading, Link, ReportBlock, Text
from verification.report.sizing.design_tables import methods_table
from verification.report.step5 import assessment_tables
from verification.report.step5.assessment_figures import trade_off_picture
from verification.step5.verification import Verification

REPORT_FILE, STUDIES_FILE = "report.html", "studies.html"


def has_studies(verification: Verification) -> bool:
    """The papers are about buildings on a fixed base, so an isolated one has no studies."""
    return verification.design.structure.isolation is None


def study_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The whole of studies.html."""
    yield Text(
        "These studies repeat those of the papers on the five-step procedure, for this building at "
        f"{verification.design.design_level.title}. They do not enter the verdict."
    )
    yield Link("The verdict and the checks are in", REPORT_FILE)
    yield Contents()
    yield Heading("Other sizing methods, and other damping ratios")
    for direction, result in verification.directions.items():
        if result.assessment.methods:
            yield methods_table(direction, result.assessment.methods, display)
    yield trade_off_picture(verification, display)
    yield Heading("Higher modes")
    yield assessment_tables.higher_modes_table(verification)
    if verification.design.frame.script is not None:
        return
    yield Heading("Static estimates of member forces")
    yield Text(
        "ESA1 is the bare frame under m Sa. ESA2 is the frame with rigid braces in place of its "
        "dampers, under a roof force 2 ξ m Sa."
    )
    for direction, result in verification.directions.items():
        yield Heading(f"Along {direction}", 3)
        yield from assessment_tables.member_blocks(verification.design, result, display)
