"""Columns, beams and braces, and what is assigned to them."""

from __future__ import annotations

import math
import re

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES, TOLERANCE, Six
from interop.csi.merging import Junctions
from interop.csi.objects import Line, ObjectModel
from interop.csi.tables import CsiRow
from interop.etabs.frame_sections import FrameSections
from interop.etabs.layout import Layout
from interop.etabs.soil import SoilSprings

FRAME_MODIFIERS = tuple(f"PropMod{key}" for key in ("A", "A2", "A3", "T", "I22", "I33", "M", "W"))
_OF_A_SECTION = re.compile(
    r"ang|release|parfix|propmod|rigidzone|lengthoff|(auto)?mesh|transformstiff|selfweightoption"
)
RELEASES = tuple(f"{force}{end}" for force in END_FORCES for end in "ij")


def _fixity(row: CsiRow, end: str) -> Six:
    words = row.text("Release").lower().replace("pinned", "ti m2i m2j m3i m3j").split()
    if unknown := set(words) - set(RELEASES):
        raise row.error(f'the release "{min(unknown)}" is not known.')
    return tuple(
        row.size(f"ParFix{force}{end}", 0.0, 1, -1 if at < 3 else 1)
        if force + end in words
        else math.inf
        for at, force in enumerate(END_FORCES)
    )


def _meshing(row: CsiRow, line: Line) -> None:
    old = row.word("Mesh", "PointsAndLines")
    meshed = row.flag("AutoMesh", "points" in old)
    line.at_joints = meshed and row.flag("MeshAtJoints", True)
    if meshed:
        line.at_crossings = row.flag("MeshAtIntersections", "lines" in old)
        line.at_joints |= line.at_crossings
        line.least_parts = max(
            row.count(row.first("MinMeshSegments", "MeshMinSegments"), 1, 200), 1
        )
        longest = row.first("MaxMeshSegmentLength", "MeshMaxSegmentLength")
        line.longest_part = row.size(longest, 0.0, length=1)


def _insertion(row: CsiRow, line: Line, model: ObjectModel) -> None:
    if row.flag("TransformStiff"):
        local = row.word("OffsetSys") == "local"
        offsets = [
            [
                row.number(row.first(f"Offset{axis}{end}", f"Offset{n}{end}"), 0.0, length=1)
                for n, axis in enumerate("XYZ", start=1)
            ]
            for end in "IJ"
        ]
        turn = model.axes(line) if local else np.eye(3)
        model.insert(line, row.count("CardinalPt", 10), row.flag("Mirror2"), offsets @ turn)
    else:
        row.take("Mirror3")


def _assign(row: CsiRow, line: Line, kind: str, model: ObjectModel) -> None:
    line.angle = row.angle("Ang")
    line.modify(*(row.size(key, 1.0) for key in FRAME_MODIFIERS))
    line.fixity = (_fixity(row, "i"), _fixity(row, "j"))
    line.added_mass = row.size(row.first("Mass", "LineMass", "AddedMass"), 0.0, 1, -2)
    line.rigid_factor = row.size("RigidZone", 0.0)
    if line.rigid_factor > 1:
        raise row.error(f"the rigid-zone factor is {line.rigid_factor:g}; it cannot exceed 1.")
    given = row.text("LengthOffI") or row.text("LengthOffJ")
    lengths = (row.size("LengthOffI", 0.0, length=1), row.size("LengthOffJ", 0.0, length=1))
    line.offsets = lengths if given else None
    weighing = row.word("SelfWeightOption", "Auto")
    line.weighs_clear_length = weighing.startswith("clear") or (weighing, kind) == ("auto", "beam")
    _meshing(row, line)
    _insertion(row, line, model)
    tension, compression = (
        row.number(key, None, 1) if row.text(key) else None
        for key in ("LimitTension", "LimitCompression")
    )
    model.limit_axial_force(line, tension, compression)


def add_automatic_offsets(layout: Layout, junctions: Junctions) -> None:
    """Give the lines their automatic end offsets.

    A beam's offsets reach the faces of its columns. A column's offset reaches the soffit of its
    deepest beam.
    """
    model = junctions.model
    axes = {label: model.axes(line) for label, line in model.lines.items()}

    def offset(kind: str, joint: str, far: str, inward: Floats) -> float:
        is_top = model.joints[joint].z > model.joints[far].z
        offsets = [0.0]
        for other in junctions.at(joint):
            label = other.line.label
            if (kinds := (kind, layout.lines[label].kind)) == ("beam", "column"):
                reach = other.profile.to_face(axes[label], inward)
            elif kinds == ("column", "beam") and is_top:
                reach = 2 * other.profile.reach(axes[label], inward)
            else:
                continue
            offsets.append(junctions.offset(joint, inward, other, reach))
        return max(offsets)

    for label, line in model.lines.items():
        if line.offsets is None:
            kind, along, (first, last) = layout.lines[label].kind, axes[label][0], line.joints
            line.offsets = (offset(kind, first, last, along), offset(kind, last, first, -along))


def _note_null_line(row: CsiRow, line: Line, model: ObjectModel) -> None:
    row.take(*filter(_OF_A_SECTION.match, row.cells))
    if any(line.soil):
        model.ledger.add("unsupported", "the springs of line {}, which has no section.", line.label)
    elif not row.text("LinkProp"):
        model.ledger.add("ignored", "Frame {} has no section.", line.label)


def read_frames(layout: Layout, model: ObjectModel, sections: FrameSections) -> None:
    """Add the columns, beams and braces to `model`."""
    soil = SoilSprings("line", layout.tables, model.ledger)
    for label, (kind, (first, last), _, row) in layout.lines.items():
        line = Line(label, first, last, [], only_at=layout.line_joints.get(label))
        with model.ledger.gathering():
            line.soil, line.soil_only = soil.of(row, label)
            if row.word("Section", "None") == "none":
                _note_null_line(row, line, model)
                continue
            if model.length(line) < TOLERANCE:
                raise row.error(f'frame "{label}" has zero length. Delete it.')
            row.insist()
            line.segments = sections.segments(row, model.length(line))
            _assign(row, line, kind, model)
            model.lines[label] = line
