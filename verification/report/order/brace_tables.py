"""The dampers' braces, in the report and as a table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fivestep_core.sizing.braces import Tube
from interop.brace_tubes import tube_stock
from interop.display import Display
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.order.braces import BRACES, Brace, largest_area
from verification.step5.verdict.order_findings import brace_cost
from verification.step5.verification import Verification
from verification.table import Column, Table

_MOST_LISTED = 16


def _worst_of(braces: Sequence[Brace]) -> Brace:
    """For braces of one section: the largest of each demand, and the least resistance."""
    return replace(
        braces[0],
        length=max(brace.length for brace in braces),
        area=max(brace.area for brace in braces),
        force=max(brace.force for brace in braces),
        resistance=min(brace.resistance or 0.0 for brace in braces) or None,
    )


_GROUPS = Table(
    *(BRACES[key].of(_worst_of) for key in ("type", "kind", "section")),
    Column("count", "Count", get=len),
    BRACES["length"].of(_worst_of),
    BRACES["area_needed"].of(_worst_of)._replace(missing="unbounded"),
    *(BRACES[key].of(_worst_of) for key in ("force", "buckling_resistance")),
)


def brace_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """Each type's braces, by their section."""
    design, braces = verification.design, verification.braces
    yield Heading("Braces", 3)
    scheduled = {label for line in verification.schedule for label in line.dampers}
    sized = {brace.damper for brace in braces}
    if others := len(scheduled - sized):
        yield Text(
            f"{others} dampers act through braces of the frame, or along an axis of their own. "
            "Those braces are not sized here."
        )
    if not braces:
        return
    groups: dict[tuple[str, str, Tube | None], list[Brace]] = {}
    for brace in sorted(braces, key=lambda brace: (len(brace.type), brace.type)):
        groups.setdefault((brace.type, brace.kind, brace.tube), []).append(brace)
    device = "The device is taken as rigid: give device_stiffness once the maker states it."
    if (stiffness := design.project.design.device_stiffness) is not None:
        device = f"The device's own stiffness is {display.text(stiffness, 'stiffness')}."
    force = "the rated force"
    if (factor := design.device_rules.connection_factor) != 1:
        force += f" and at {factor:g} times the unfactored force"
    caption = (
        f"The lightest {tube_stock(design.project.order_units).description}, that gives k and "
        f"resists buckling at {force}, pinned from node to node. {device} The piston rod, "
        "the gussets and the tube's own weight are not checked. brace_results.csv has every brace."
    )
    if any(brace.leg for brace in braces):
        caption += (
            " A chevron's two legs are members of the analysed model, with the tube that is "
            "listed. They carry both of its dampers, whose k is that of the device alone."
        )
    yield ReportTable.of(_GROUPS, list(groups.values())[:_MOST_LISTED], display, caption, labels=3)
    if cost := brace_cost(verification.directions):
        largest = display.text(largest_area(design), "area", 3)
        yield Text(f"With no brace over {largest}, {cost}.")
