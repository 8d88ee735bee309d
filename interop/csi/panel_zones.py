"""Panel zones: a rotational spring between a column and the beams at its top."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from interop.csi.merging import Junctions, Meeting
from interop.csi.objects import Line, ObjectModel, PanelZone
from interop.csi.tables import CsiRow

AXES = ("minor", "major")


def _noted(stiffness: float, axis: str, name: str, model: ObjectModel) -> float:
    """A zone's stiffness about one axis, with a warning if that makes it no spring."""
    if stiffness == 0:
        text = f"Panel zone {{}} has zero {axis} stiffness, so its beams are pinned to the column."
        model.ledger.add("warning", text, name)
    elif stiffness == math.inf:
        text = (
            f"Panel zone {{}} is rigid about the column's {axis} axis: it states no stiffness, or "
            "takes it from a column whose shear area, with its modifiers, is zero."
        )
        model.ledger.add("warning", text, name)
    return stiffness


class FrameJoint(NamedTuple):
    """The columns and the beams that meet at a joint, and the nodes that are merged into it."""

    columns: list[Meeting]
    beams: list[Meeting]
    nodes: tuple[str, ...]

    def column(self, model: ObjectModel) -> Meeting:
        """The lowest column, to which a panel zone belongs."""
        return min(self.columns, key=lambda own: model.corners(own.line.joints)[:, 2].sum())

    def elastic_stiffness(self, model: ObjectModel, doubler: float) -> tuple[float, float]:
        """G times the column's shear area times the beams' depth, about its axes 2 and 3.

        They are in N m/rad. `doubler` is the thickness of any plate on its web, in m.
        """
        column, profile, _ = self.column(model)
        upward, section = model.axes(column)[0], profile.section
        depth = max(2 * own.reach(model.axes(beam), upward) for beam, own, _ in self.beams)
        areas = (section.as3, section.as2 and section.as2 + doubler * profile.depth)
        minor, major = (section.shear_modulus * area * depth or math.inf for area in areas)
        return minor, major

    def add_zone(
        self,
        joint: str,
        name: str,
        stiffness: tuple[float, float],
        model: ObjectModel,
        active: Collection[str] = AXES,
    ) -> None:
        """Put the panel zone `name` on `joint`. It is rigid about an axis that is not `active`."""
        minor, major = (
            _noted(value, axis, name, model) if axis in active else math.inf
            for axis, value in zip(AXES, stiffness, strict=True)
        )
        stiffness = (minor, major)
        for node in self.nodes:
            if (earlier := model.panel_zones.pop(node, None)) and earlier.stiffness != stiffness:
                text = (
                    "Joint {} is merged with a joint that has another panel zone. The first "
                    "joint's panel zone is used."
                )
                model.ledger.add("warning", text, joint)
        if min(stiffness) < math.inf:
            labels = frozenset(beam.line.label for beam in self.beams)
            axes = model.axes(self.column(model).line)
            model.panel_zones[joint] = PanelZone(labels, axes, stiffness)
            text = "Panel zone {} is an elastic rotational spring between the column and its beams."
            model.ledger.add("approximated", text, name)


def frame_joints(
    junctions: Junctions, joints: Iterable[str], kind_of: Callable[[Line], str]
) -> dict[str, FrameJoint]:
    """The `joints` at which a beam meets a column. `kind_of` says "beam" or "column"."""
    found = {}
    for joint in joints:
        columns, beams = (
            [own for own in junctions.at(joint) if kind_of(own.line) == kind]
            for kind in ("column", "beam")
        )
        if columns and beams:
            found[joint] = FrameJoint(columns, beams, junctions.merged(joint))
    return found


def given_stiffness(row: CsiRow, *fields: str) -> tuple[float, float]:
    """The minor and the major stiffness in these two fields, in N m/rad; rigid if not given."""
    minor, major = (row.size(name, None, 1, 1) if row.text(name) else math.inf for name in fields)
    return minor, major
