"""A building's objects in their places, whichever kind of file they came from."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from fivestep_core.frame.model import Node, Vector
from interop import limits
from interop.csi.tables import CsiRow, Tables
from interop.points import Points


def at_story(label: str, story: str) -> str:
    """An object's label with its storey, such as "C1@Story2".

    ETABS repeats a label on every storey.
    """
    return f"{label}@{story}"


def object_name(row: CsiRow) -> str:
    """The label of the object that a row is about, such as "C1@Story2"."""
    return at_story(row.label("Name"), row.label("Story"))


class Placed(NamedTuple):
    """One object on its storey. `row` holds its assignments, under the keys of .e2k text."""

    kind: str
    joints: list[str]
    story: str
    row: CsiRow


@dataclass
class Layout:
    """A building's objects in their places.

    `tables` holds the definitions and loads, under the keywords of .e2k text.
    """

    tables: Tables
    headings: dict[str, str] = field(default_factory=dict)  # that each keyword stands under
    levels: dict[str, float] = field(default_factory=dict)
    export: Tables | None = None  # the exported tables that `tables` was made from
    joints: list[Placed] = field(default_factory=list)
    lines: dict[str, Placed] = field(default_factory=dict)
    areas: dict[str, list[Placed]] = field(default_factory=lambda: defaultdict(list))  # in parts
    links: dict[str, Placed] = field(default_factory=dict)
    joint_names: dict[str, str] = field(default_factory=dict)  # the joint that each name stands for
    line_joints: dict[str, frozenset[str]] = field(default_factory=dict)  # in ETABS's own mesh
    stated_mass: float = 0.0  # on the diaphragms, where ETABS's own total is known
    points: Points = field(default_factory=lambda: Points(()))

    def add_joint(self, name: str, place: Vector, generated: bool = False) -> str:
        """Add a joint, and return its label. As in ETABS, names at one place are one joint."""
        if name not in self.joint_names:
            limits.within_limit("the model", "joints", len(self.joint_names), limits.NODES)
            node = Node(name, *place, generated=generated)
            self.joint_names[name] = self.points.find(place) or self.points.add(node)
        return self.joint_names[name]
