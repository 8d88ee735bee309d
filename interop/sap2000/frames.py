"""Frame objects and what is assigned to them."""

from __future__ import annotations

import math
import re

from fivestep_core.frame.model import END_FORCES, TOLERANCE, Six
from interop.csi.objects import Line, ObjectModel
from interop.csi.tables import CsiRow, Tables
from interop.sap2000.joints import Axes
from interop.sap2000.sections import Sections

_MODIFIERS = ("AMod", "AS2Mod", "AS3Mod", "JMod", "I22Mod", "I33Mod", "MassMod", "WeightMod")


def _fixity(released: CsiRow, springs: CsiRow | None, end: str) -> Six:
    def stiffness(number: int, force: str) -> float:
        if not released.flag(force + end):
            return math.inf
        return (
            0.0 if springs is None else springs.size(force + end, 0.0, 1, -1 if number < 3 else 1)
        )

    return tuple(stiffness(number, force) for number, force in enumerate(END_FORCES))


def _modify(row: CsiRow, line: Line, model: ObjectModel) -> None:
    line.modify(*(row.size(name, 1.0) for name in _MODIFIERS))
    if row.number("EAModifier", 1.0) != 1 or row.number("EIModifier", 1.0) != 1:
        # They come from a steel design run, and apply to the analysis that follows it.
        line.modify(row.size("EAModifier", 1.0), 1, 1, 1, *[row.size("EIModifier", 1.0)] * 2, 1, 1)
        model.ledger.add(
            "warning", "The design modifiers of EA and EI of frame {} are applied.", line.label
        )


def _end_offsets(row: CsiRow, line: Line, model: ObjectModel) -> None:
    line.rigid_factor = row.size("RigidFactor", 0.0)
    if row.text("LengthI") or row.text("LengthJ") or row.word("Type") != "automatic":
        line.offsets = (row.size("LengthI", 0.0, length=1), row.size("LengthJ", 0.0, length=1))
    else:
        line.offsets = None


def _force_limits(row: CsiRow, line: Line, model: ObjectModel) -> None:
    tension, compression = (
        row.number(value, 0.0, 1) if row.flag(switch) else None
        for switch, value in (("TensLimit", "Tension"), ("CompLimit", "Compression"))
    )
    row.take("Tension", "Compression")
    row.insist()
    model.limit_axial_force(line, tension, compression)


def _meshing(row: CsiRow, line: Line, model: ObjectModel) -> None:
    meshed = row.flag("AutoMesh", row.flag("AutoDivide", True))
    line.at_joints = meshed and row.flag("AtJoints", row.flag("AtPoints", True))
    if meshed:
        line.at_crossings = row.flag("AtFrames")
        line.at_joints |= line.at_crossings
        line.least_parts = max(row.count("NumSegments", 0, most=200), 1)
        line.longest_part = row.size("MaxLength", 0.0, length=1)


def _insertion(row: CsiRow, line: Line, model: ObjectModel, axes: Axes) -> None:
    number = re.match(r"\d{1,2}", row.text("CardinalPt", "10"))
    if number is None or not row.flag("Transform"):
        row.take("Mirror3")
        return
    turn = model.axes(line) if row.word("CoordSys") == "local" else axes.of(row)
    offsets = [
        [row.number(f"JtOffset{axis}{end}", 0.0, length=1) for axis in "XYZ"] for end in "IJ"
    ]
    model.insert(line, int(number[0]), row.flag("Mirror2"), offsets @ turn)


def _add_line(
    label: str, row: CsiRow, assigned: dict[str, CsiRow], model: ObjectModel, sections: Sections
) -> None:
    first = row.known("JointI", model.joints, "joint")
    last = row.known("JointJ", model.joints, "joint")
    line = Line(label, first, last, [])
    if label not in assigned:
        raise row.error(f'frame "{label}" has no row in FRAME SECTION ASSIGNMENTS.')
    if model.length(line) < TOLERANCE:
        raise row.error(f'frame "{label}" has zero length. Delete it.')
    if assigned[label].word("AnalSect") == "none":
        model.ledger.add("ignored", "Frame {} has no section.", label)
        assigned[label].take_all()
        return
    if row.flag("IsCurved"):
        model.ledger.add("unsupported", "the curve of frame {}.", label)
    line.segments = sections.segments(assigned[label], model.length(line))
    model.lines[label] = line


def read_frames(tables: Tables, model: ObjectModel, axes: Axes, sections: Sections) -> None:
    """Add the frame objects to `model`, with their assignments."""
    assigned = tables.keyed("Frame", "FRAME SECTION ASSIGNMENTS")
    weightless = set()
    for label, row in tables.keyed("Frame", "CONNECTIVITY - FRAME").items():
        with model.ledger.gathering():
            _add_line(label, row, assigned, model, sections)
        if label not in model.lines:
            weightless.add(label)

    def each(*titles: str) -> list[tuple[CsiRow, Line]]:
        rows = []
        for row in tables.rows(*titles):
            if row.label("Frame") not in weightless:
                rows.append(row)
            elif "massperlen" not in row.cells:  # the rest acts only through a section
                row.take_all()
        return [(row, model.lines[row.known("Frame", model.lines, "frame")]) for row in rows]

    for row, line in each("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL"):
        line.angle = row.angle("Angle")
    springs = tables.keyed("Frame", "FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY")
    for row, line in each("FRAME RELEASE ASSIGNMENTS 1 - GENERAL"):
        line.fixity = (
            _fixity(row, springs.get(line.label), "I"),
            _fixity(row, springs.get(line.label), "J"),
        )
    for row, line in each("FRAME ADDED MASS ASSIGNMENTS"):
        line.added_mass += row.size("MassPerLen", None, 1, -2)
    for titles, read in (
        (("FRAME PROPERTY MODIFIERS",), _modify),
        (("FRAME TENSION AND COMPRESSION LIMITS",), _force_limits),
        (("FRAME OFFSET ALONG LENGTH ASSIGNMENTS",), _end_offsets),
        (("FRAME AUTO MESH ASSIGNMENTS", "FRAME AUTO SUBDIVISION ASSIGNMENTS"), _meshing),
    ):
        for row, line in each(*titles):
            with model.ledger.gathering():
                read(row, line, model)
    for row, line in each("FRAME INSERTION POINT ASSIGNMENTS"):
        _insertion(row, line, model, axes)
