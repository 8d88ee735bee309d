"""The panel zones that are assigned to joints."""

from __future__ import annotations

from functools import partial

from interop.csi.merging import Junctions
from interop.csi.objects import Line, ObjectModel
from interop.csi.panel_zones import FrameJoint, frame_joints, given_stiffness
from interop.csi.tables import CsiRow, Tables

_SLIGHT_SLOPE = 0.35  # a sine: a line within 20 degrees of level is a beam, and of plumb a column


def _kind(model: ObjectModel, line: Line) -> str:
    rise = abs(model.axes(line)[0, 2])
    return "beam" if rise < _SLIGHT_SLOPE else "column" if 1 - rise**2 < _SLIGHT_SLOPE**2 else ""


def _stiffness(row: CsiRow, meeting: FrameJoint, model: ObjectModel) -> tuple[float, float] | None:
    """A panel zone's minor and major stiffness, in N m/rad.

    None if the zone is not a spring between the beams and the column, in the column's axes.
    """
    joins_beams = row.word("PZConnect", "Beams").startswith("beams")
    if not (joins_beams and row.word("AxesFrom", "Column") == "column"):
        return None
    if row.word("PZFrom") == "elastic":
        return meeting.elastic_stiffness(model, row.size("DoublerPl", 0.0, length=1))
    is_given = row.word("PZFrom") != "link" and row.text("MajorStiff")
    return given_stiffness(row, "MinorStiff", "MajorStiff") if is_given else None


def read_panel_zones(tables: Tables, model: ObjectModel) -> None:
    """Add the panel zones to `model`."""
    rows = tables.keyed("Joint", "JOINT PANEL ZONE ASSIGNMENTS")
    if not rows:
        return
    meetings = frame_joints(Junctions(model), rows, partial(_kind, model))
    for row in rows.values():
        with model.ledger.gathering():
            joint = row.known("Joint", model.joints, "joint")
            if joint in meetings and (stiffness := _stiffness(row, meetings[joint], model)):
                row.insist()
                meetings[joint].add_zone(joint, joint, stiffness, model)
                continue
            text = (
                f'table "{row.title}", for {{}}: the zone is a link, has axes of its own, or does '
                "not join beams to a column."
            )
            model.ledger.add("unsupported", text, joint)
            row.take(*row.cells)
