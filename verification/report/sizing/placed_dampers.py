"""Where each damper of a design is, as `size` lists it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from fivestep_core.building.panels import PanelFinder
from interop.display import Display
from verification.design.damper_table import DAMPER_LAW, damper_entries
from verification.design.design import Design
from verification.report.page.document import ReportTable
from verification.table import Column, Table


def placed_entries(design: Design) -> list[dict[str, Any]]:
    """`damper_entries`, each with the names of its bay's two column lines and its type of brace."""
    frame, names = design.structure.frame, PanelFinder(design.structure).names
    entries = damper_entries(design)
    for entry, damper in zip(entries, design.dampers, strict=True):
        chevron = frame.chevron_of(damper)
        ends = chevron.feet if chevron else (damper.node_i, damper.node_j)
        entry["bay"] = [names.short_name(frame.index[end]) for end in ends]
        entry["type"] = frame.brace_type(damper)
    return entries


def placed_table(
    design: Design, entries: Sequence[Mapping[str, Any]], display: Display
) -> ReportTable:
    """A row for each of a design's `placed_entries`."""
    title = design.structure.storey_title
    table = Table(
        Column("damper", "Damper"),
        Column("storey", "Storey", get=lambda entry: title(entry["storey"] - 1)),
        Column("bay", "Bay", get=lambda entry: " to ".join(entry["bay"])),
        Column("type", "Type"),
        Column("nodes", "Nodes", get=lambda entry: f"{entry['node_i']} to {entry['node_j']}"),
        Column("direction", "Along"),
        DAMPER_LAW["c"],
        DAMPER_LAW["alpha"],
        Column("force", "Force", "force"),
        Column("stroke", "Stroke", "displacement"),
    )
    return ReportTable.of(table, entries, display, "The dampers, and where they are.", labels=6)
