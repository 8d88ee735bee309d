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
from verification.step5.order.totals import SECTION_FORCES, SUPPORT_FORCES, force_column
from verification.step5.verification import Verification
from verification.table import Column, Table

_MOST_LISTED, _MOST_LIFTING = 6, 9


def _whole(*forces: float) -> tuple[int, ...]:
    """Forces rounded to whole numbers, and so free of round-off; 0 for an unknown force.

    A rating is unknown if the frame collapses at the level that gives it.
    """
    return tuple(0 if math.isnan(force) else round(force) for force in forces)


def _connection_table(found: Sequence[ConnectionForce], display: Display) -> ReportTable:
    worst: dict[tuple[int, ...], ConnectionForce] = {}
    for row in sorted(found, key=lambda row: _whole(-row.rated, -row.analysis)):
        worst.setdefault(_whole(row.horizontal, row.vertical), row)
    caption = (
        "Connections, at both ends of a damper. The horizontal and vertical parts are those of the "
        "force to design for. The force in the analysis is that one damper's, so it can be a "
        "little below the largest damper force. connection_forces.csv has every damper."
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


def _own_peak(name: str) -> Column:
    """The column of one reaction's own peak, from a support's rows by their leading reaction."""
    column = FOUNDATION_FORCES[name]
    return column._replace(get=lambda rows: column.value(rows[name]) if name in rows else 0.0)


def _support_tables(forces: Sequence[SupportForce], display: Display) -> Iterator[ReportTable]:
    by_node: dict[str, dict[str, SupportForce]] = {}
    for row in sorted(forces, key=lambda row: _whole(-row.added_fz, -row.added_fx - row.added_fy)):
        by_node.setdefault(row.node, {})[row.largest] = row
    peaks = [_own_peak(name) for name in SUPPORT_FORCES]
    nodes = list(by_node)[:_MOST_LISTED]
    nodes += (max(by_node, key=lambda n: _whole(peak.value(by_node[n]))) for peak in peaks)
    shared = FOUNDATION_FORCES.only("node", *(f"added_f{axis}" for axis in "xyz")).columns
    node, *parts = (column.of(lambda rows: next(iter(rows.values()))) for column in shared)
    caption = (
        "The foundations that the dampers load most, in global axes. Each value is that force's "
        "own peak, so the values in a row do not act at the same time. foundation_forces.csv has "
        "every foundation that the dampers load."
    )
    rows = [by_node[label] for label in dict.fromkeys(nodes)]
    yield ReportTable.of(Table(node, *peaks, *parts), rows, display, caption)
    caption = (
        "The first of those foundations: in each row, the reactions that act at the same time."
    )
    together = [row._replace(largest=row.largest.capitalize()) for row in rows[0].values()]
    table = FOUNDATION_FORCES.only("node", "largest", *SUPPORT_FORCES)
    yield ReportTable.of(table, together, display, caption, labels=2)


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
        "up. An anchor holds only dampers. Each value is that force's own peak. "
        "support_forces.csv has every support, with the reactions that act together."
    )
    caption += f" {ASSUMED_GRAVITY}" if rows[0].gravity_basis == "assumed" else ""
    return ReportTable.of(table, rows[:_MOST_LISTED], display, caption, labels=2)


def lifting_table(
    supports: Sequence[SupportResult], level: str, display: Display
) -> Iterator[ReportTable]:
    """The supports that lift at the hazard level with this title, if any do."""
    lifting = [row for row in supports if (row.uplift or 0.0) > 0]
    lifting.sort(key=lambda row: -round(row.uplift or 0.0))
    # The warnings name as many footings, and as many anchors.
    rows = [
        row
        for is_anchor in (False, True)
        for row in [own for own in lifting if own.support.is_anchor == is_anchor][:_MOST_LIFTING]
    ]
    table = Table(
        SUPPORT_RESULTS["node"],
        SUPPORT_RESULTS["min_case"]._replace(title="Governing case"),
        SUPPORT_RESULTS["gravity"],
        force_column("pull", "Pull of the earthquake", _pull),
        SUPPORT_RESULTS["uplift"],
    )
    if rows:
        caption = f"At {level}: the supports that lift most. Net uplift is the pull less gravity."
        yield ReportTable.of(table, rows, display, caption, labels=2)


def _pull(support: SupportResult) -> float:
    return support.totals["fz"].gravity + (support.uplift or 0.0)


def added_force_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The largest forces that the dampers add. There are none if every history collapses."""
    found = verification.added_forces
    if not all(row.analysis >= 0 for row in found.connections):
        return
    yield Heading("Forces that the dampers add")
    yield Text(
        "These forces are from D-NL, in the worst of all hazard levels and cases. They act in "
        "either sense, and do not include gravity. The dampers' part is the force that the dampers "
        "alone cause, with the floors held still. The whole force already includes that part, so "
        "do not add the two. They reach their peaks at different times."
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
        yield from _support_tables(found.foundations, display)
    if supports := [row for row in found.supports if row.support.can_lift]:
        yield Heading("Totals with gravity", 3)
        yield Text(
            "These have signs, and include gravity with no load factor. They leave out the weight "
            "of the footings, and vertical shaking unless the records have a vertical component."
        )
        if found.columns:
            yield _column_totals_table(found.columns, display)
        yield _uplift_table(supports, display)
