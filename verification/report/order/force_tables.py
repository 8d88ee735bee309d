"""The forces that the dampers add to connections, collectors, columns and foundations."""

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
    ColumnForce,
    ConnectionForce,
    SupportForce,
    fallen_cases,
)
from verification.step5.order.collector_forces import COLLECTOR_FORCES, CollectorForce
from verification.step5.order.support_results import ASSUMED_GRAVITY, SUPPORT_RESULTS, SupportResult
from verification.step5.order.totals import SECTION_FORCES, SUPPORT_FORCES
from verification.step5.verification import Verification
from verification.table import Table

_MOST_LISTED = 6


def _whole(*forces: float) -> tuple[int, ...]:
    """Free of round-off. A rating is unknown if the frame collapses at the level that gives it."""
    return tuple(0 if math.isnan(force) else round(force) for force in forces)


def _connection_table(found: Sequence[ConnectionForce], display: Display) -> ReportTable:
    worst: dict[tuple[int, ...], ConnectionForce] = {}
    for row in sorted(found, key=lambda row: _whole(-row.rated, -row.analysis)):
        worst.setdefault(_whole(row.horizontal, row.vertical), row)
    caption = (
        "Connections, at both ends of a damper. The two parts are of the force to design for. "
        "connection_forces.csv has every damper."
    )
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


def _collector_table(collectors: Sequence[CollectorForce], display: Display) -> ReportTable:
    rows = sorted(collectors, key=lambda row: -round(row.axial))[:_MOST_LISTED]
    caption = (
        "The beams and connections that collect the dampers' forces. In a rigid floor the axial "
        "force is an upper bound on the dampers' part: it holds wherever along the line of "
        "beams the slab takes the force out. With no beam in line, the slab "
        "must take the force. In a flexible floor it is the beam's own force in the histories. "
        "collector_forces.csv has every joint."
    )
    table = COLLECTOR_FORCES.only("joint", "beams", "floor", "delivered", "axial")
    return ReportTable.of(table, rows, display, caption, labels=3)


def _column_totals_table(columns: Sequence[ColumnForce], display: Display) -> ReportTable:
    worst: dict[str, ColumnForce] = {}
    axial = (row for row in columns if row.largest == "p")
    for row in sorted(axial, key=lambda row: -round(row.totals.highest.forces["p"])):
        worst.setdefault(row.member, row)
    table = Table(
        *FORCES_IN_COLUMNS.only("member", "end").columns,
        FORCES_IN_COLUMNS["min_p"]._replace(title="Lowest P"),
        FORCES_IN_COLUMNS["max_p"]._replace(title="Highest P"),
        *FORCES_IN_COLUMNS.only(*(f"max_{name}" for name in SECTION_FORCES[1:])).columns,
    )
    caption = (
        "Of the columns that the dampers load, those that come nearest to tension, which is "
        "positive. The shears and moments act with the highest P. column_forces.csv has the rest."
    )
    return ReportTable.of(table, [*worst.values()][:_MOST_LISTED], display, caption, labels=2)


def _uplift_table(supports: Sequence[SupportResult], display: Display) -> ReportTable:
    rows = sorted(supports, key=lambda row: round(row.totals["fz"].lowest.forces["fz"]))
    table = Table(
        *SUPPORT_RESULTS.only("node", "kind", "gravity").columns,
        SUPPORT_RESULTS["max_fz"]._replace(title="Highest Fz"),
        SUPPORT_RESULTS["min_fz"]._replace(title="Lowest Fz"),
        *SUPPORT_RESULTS.only("uplift", "shear_x", "shear_y").columns,
    )
    caption = (
        "The supports that lift most, or come nearest to it. Fz is positive when the ground pushes "
        "up. An anchor holds only dampers. support_forces.csv has every support, with the "
        "reactions that act together."
    )
    caption += f" {ASSUMED_GRAVITY}" if rows[0].gravity_basis == "assumed" else ""
    return ReportTable.of(table, rows[:_MOST_LISTED], display, caption, labels=2)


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
    rules = verification.design.device_rules
    if rules.connection_factor != 1:
        yield Text(
            f"{rules.title} puts a factor of {rules.connection_factor:g} on the force-controlled "
            "parts of the damping system. The connections' force to design for has it. The other "
            "tables do not."
        )
    yield _connection_table(found.connections, display)
    if found.collectors:
        yield _collector_table(found.collectors, display)
    if found.columns:
        yield _column_table(found.columns, display)
    if found.foundations:
        yield _support_table(found.foundations, display)
    if supports := [row for row in found.supports if row.support.can_lift]:
        yield Heading("Totals with gravity", 3)
        yield Text(
            "These have signs, and include gravity with no load factor. They leave out the weight "
            "of the footings, and vertical shaking unless the records have a vertical component."
        )
        if found.columns:
            yield _column_totals_table(found.columns, display)
        yield _uplift_table(supports, display)
