"""The forces that the dampers add to connections, columns and foundations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from interop.display import Display
from interop.tables.writer import Cell
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.report.table_rows import displayed_rows
from verification.step5.order.added_forces import ColumnForce, ConnectionForce, SupportForce
from verification.step5.verification import Verification

_MOST_LISTED = 6
_MOMENTS = ("m2", "m3", "mx", "my")
_Force = ConnectionForce | ColumnForce | SupportForce


def _kind(field: str) -> str:
    return "moment" if field in _MOMENTS else "force"


def _rows(table: type[_Force], found: Iterable[_Force], display: Display) -> Iterator[list[Cell]]:
    """A field that holds text is shown as it is, and any other in its unit."""
    columns = {
        name: None if "str" in str(annotation) else _kind(name)
        for name, annotation in table.__annotations__.items()
    }
    rounded = ([cell if isinstance(cell, str) else round(cell, 3) for cell in row] for row in found)
    return displayed_rows(columns, rounded, display)


def connection_rows(verification: Verification, display: Display) -> Iterator[list[Cell]]:
    """The rows of connection_forces.csv."""
    return _rows(ConnectionForce, verification.added_forces.connections, display)


def column_rows(verification: Verification, display: Display) -> Iterator[list[Cell]]:
    """The rows of column_forces.csv."""
    return _rows(ColumnForce, verification.added_forces.columns, display)


def foundation_rows(verification: Verification, display: Display) -> Iterator[list[Cell]]:
    """The rows of foundation_forces.csv."""
    return _rows(SupportForce, verification.added_forces.foundations, display)


def _table(
    found: Sequence[_Force],
    labels: Mapping[str, str],
    values: Mapping[str, str],
    caption: str,
    display: Display,
) -> ReportTable:
    """`labels` and `values` give the title of each field that is shown."""
    header = [*labels.values(), *(display.header(t, _kind(name)) for name, t in values.items())]
    rows = [
        [
            *(getattr(row, name) for name in labels),
            *(display.number(round(getattr(row, name)), _kind(name), 3) for name in values),
        ]
        for row in found
    ]
    return ReportTable(header, rows, caption, labels=len(labels))


def _connection_table(found: Sequence[ConnectionForce], display: Display) -> ReportTable:
    worst: dict[tuple[int, int], ConnectionForce] = {}
    for row in sorted(found, key=lambda row: (-round(row.rated), -round(row.analysis))):
        worst.setdefault((round(row.horizontal), round(row.vertical)), row)
    values = {
        "analysis": "In the analysis",
        "rated": "Rated",
        "horizontal": "Its horizontal part",
        "vertical": "Its vertical part",
    }
    caption = "Connections, at both ends of a damper. connection_forces.csv has every damper."
    labels = {"damper": "Damper", "node_i": "From", "node_j": "To"}
    return _table(list(worst.values())[:_MOST_LISTED], labels, values, caption, display)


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
    labels = {"member": "Column", "end": "End", "largest": "At the peak of"}
    values = {"added": "Dampers' part of P", "p": "P", "m2": "M2", "m3": "M3"}
    return _table(rows, labels, values, caption, display)


def _support_table(found: Sequence[SupportForce], display: Display) -> ReportTable:
    vertical = [row for row in found if row.largest == "fz"] or found
    rows = sorted(vertical, key=lambda row: -round(row.added_fz))[:_MOST_LISTED]
    caption = (
        "The foundations that the dampers load most: the reactions that act together at the "
        "largest vertical one, in global axes. foundation_forces.csv has the rest."
    )
    values = {f"added_f{axis}": f"Dampers' F{axis}" for axis in "xyz"}
    values.update({name: name.capitalize() for name in ("fx", "fy", "fz", "mx", "my")})
    return _table(rows, {"node": "Support"}, values, caption, display)


def added_force_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The largest of them. There are none if some history set has no record that stands."""
    found = verification.added_forces
    if not all(row.analysis >= 0 for row in found.connections):
        return
    yield Heading("Forces that the dampers add")
    yield Text(
        "From D-NL, enveloped over every hazard level, bound and eccentricity. They act in either "
        "sense, and gravity is not included. The dampers' part is what their forces cause while "
        "the floors do not sway, as at peak velocity; it is within the totals, at its own instant."
    )
    yield _connection_table(found.connections, display)
    if found.columns:
        yield _column_table(found.columns, display)
    if found.foundations:
        yield _support_table(found.foundations, display)
