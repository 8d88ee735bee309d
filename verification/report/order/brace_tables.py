"""The dampers' braces, in the report and as a table."""

from __future__ import annotations

import math
from collections.abc import Iterator

from interop.brace_tubes import tube_stock
from interop.display import Display
from interop.tables.writer import Cell
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.order.braces import Brace, largest_area
from verification.step5.verdict.order_findings import brace_cost
from verification.step5.verification import Verification

_MOST_LISTED = 16
_IMPRACTICAL = "impractical"


def brace_rows(verification: Verification, display: Display) -> Iterator[list[Cell]]:
    """The rows of brace_results.csv."""
    kinds = {
        "length": "length",
        "area_needed": "area",
        "section_area": "area",
        "force": "force",
        "buckling_resistance": "force",
    }
    yield ["damper", "type", "section", *(display.header(*item) for item in kinds.items())]
    for brace in verification.braces:
        area = brace.area if math.isfinite(brace.area) else None
        values = (brace.length, area, brace.tube and brace.tube.area, brace.force, brace.resistance)
        cells = [
            None if value is None else value * display.factor(kind)
            for value, kind in zip(values, kinds.values(), strict=True)
        ]
        yield [brace.damper, brace.type, brace.tube.name if brace.tube else _IMPRACTICAL, *cells]


def brace_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """Each type's braces, by their section."""
    design, braces = verification.design, verification.braces
    yield Heading("Braces", 3)
    if others := sum(len(line.dampers) for line in verification.schedule) - len(braces):
        yield Text(
            f"{others} dampers act through braces of the frame, or along an axis of their own. "
            "Those braces are not sized here."
        )
    if not braces:
        return
    groups: dict[tuple[str, str], list[Brace]] = {}
    for brace in sorted(braces, key=lambda one: (len(one.type), one.type)):
        section = brace.tube.name if brace.tube else _IMPRACTICAL
        groups.setdefault((brace.type, section), []).append(brace)
    rows = []
    for (name, section), own in list(groups.items())[:_MOST_LISTED]:
        area = max(one.area for one in own)
        resistance = min(one.resistance or 0.0 for one in own)
        rows.append(
            [
                name,
                section,
                str(len(own)),
                display.number(max(one.length for one in own), "length", 3),
                display.number(area, "area", 3) if math.isfinite(area) else "unbounded",
                display.number(max(one.force for one in own), "force", 3),
                display.number(resistance, "force", 3) if resistance else "",
            ]
        )
    kinds = {"Length": "length", "Area for k": "area", "Force": "force", "Resistance": "force"}
    header = ["Type", "Section", "Count", *(display.header(*item) for item in kinds.items())]
    device = "The device is taken as rigid: give device_stiffness once the maker states it."
    if (stiffness := design.project.design.device_stiffness) is not None:
        device = f"The device's own stiffness is {display.text(stiffness, 'stiffness')}."
    caption = (
        f"The lightest {tube_stock(design.project.order_units).description}, that gives k and "
        f"resists buckling at the rated force, pinned from node to node. {device} The piston rod, "
        "the gussets and the tube's own weight are not checked. brace_results.csv has every brace."
    )
    yield ReportTable(header, rows, caption, labels=2)
    if cost := brace_cost(verification.directions):
        largest = display.text(largest_area(design), "area", 3)
        yield Text(f"With no brace over {largest}, and at nominal properties, {cost}.")
