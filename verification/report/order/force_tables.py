"""The forces that the dampers add to connections, columns and foundations."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from fivestep_core.errors import listed
from interop.display import Display
from verification.design.load_path import COLUMN_FORCES
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.order.added_forces import (
    CONNECTION_FORCES,
    FORCES_IN_COLUMNS,
    FOUNDATION_FORCES,
    SUPPORT_FORCES,
    ColumnForce,
    ConnectionForce,
    SupportForce,
    fallen_cases,
)
from verification.step5.verification import Verification

_MOST_LISTED = 6


def _whole(*forces: float) -> tuple[int, ...]:
    """Free of round-off. A rating is unknown if the frame collapses at the level that gives it."""
    return tuple(0 if math.isnan(force) else round(force) for force in forces)


def _connection_table(found: Sequence[ConnectionForce], display: Display) -> ReportTable:
    worst: dict[tuple[int, ...], ConnectionForce] = {}
    for row in sorted(found, key=lambda row: _whole(-row.rated, -row.analysis)):
        worst.setdefault(_whole(row.horizontal, row.vertical), row)
    caption = "Connections, at both ends of a damper. connection_forces.csv has every damper."
    return ReportTable.of(CONNECTION_FORCES, [*worst.values()][:_MOST_LISTED], display, caption, 3)


def _column_table(found: Sequence[ColumnForce], display: Display) -> ReportTable:
    rows = []
    by_load = sorted(found, key=lambda row: -round(row.added))
    for member in list(dict.fromkeys(row.member for row in by_load))[:_MOST_LISTED]:
        own = [row for row in found if row.member == member]
        axial = max((r for r in own if r.largest == "p"), key=lambda r: r.m2 + r.m3)
        bending = max((r for r in own if r.largest != "p"), key=lambda r: getattr(r, r.largest))
        rows += [row._replace(largest=row.largest.upper()) for row in (axial, bending)]
    caption = (
        "The columns that the dampers load most: the forces that act together at the largest axial "
        "force, and at the largest moment. column_forces.csv has the rest, and names each case."
    )
    table = FORCES_IN_COLUMNS.only("member", "end", "largest", "added", *COLUMN_FORCES)
    return ReportTable.of(table, rows, display, caption, labels=3)


def _support_table(found: Sequence[SupportForce], display: Display) -> ReportTable:
    vertical = [row for row in found if row.largest == "fz"] or found
    rows = sorted(vertical, key=lambda row: -round(row.added_fz))[:_MOST_LISTED]
    caption = (
        "The foundations that the dampers load most: the reactions that act together at the "
        "largest vertical one, in global axes. foundation_forces.csv has the rest."
    )
    table = FOUNDATION_FORCES.only("node", *(f"added_f{axis}" for axis in "xyz"), *SUPPORT_FORCES)
    return ReportTable.of(table, rows, display, caption)


def added_force_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The largest of them. There are none if every history collapses."""
    found = verification.added_forces
    if not all(row.analysis >= 0 for row in found.connections):
        return
    yield Heading("Forces that the dampers add")
    yield Text(
        "From D-NL, enveloped over every hazard level, bound and eccentricity. They act in either "
        "sense, and gravity is not included. The dampers' part is what their forces cause while "
        "the floors do not sway, as at peak velocity; it is within the totals, at its own instant."
    )
    if fallen := fallen_cases(verification.results.responses):
        yield Text(f"Left out, since every history collapses: {listed(fallen)}.")
    yield _connection_table(found.connections, display)
    if found.columns:
        yield _column_table(found.columns, display)
    if found.foundations:
        yield _support_table(found.foundations, display)
