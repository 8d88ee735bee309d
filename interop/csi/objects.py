"""A model as it was drawn, before meshing. Readers fill it in, in SI units and global axes."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.assigned_hinges import HingeRule
from fivestep_core.frame.axes import as_vector, local_axes
from fivestep_core.frame.model import (
    ALL_DOFS,
    CONTINUOUS,
    NOTHING,
    TOLERANCE,
    Damper,
    Node,
    Section,
    Shell,
    Six,
    Spring,
)
from fivestep_core.loading.loads import NotedLoads
from interop.csi.ledger import Ledger

LOCAL_DOFS = ("U1", "U2", "U3", "R1", "R2", "R3")
Sense = Literal["tension", "compression"]
OneWay = tuple[tuple[int, Sense], ...]  # freedoms that act in one sense, by their place in six
_NUMBERS = [entry.name for entry in fields(Section) if entry.name not in ("label", "strength")]


@dataclass(frozen=True)
class Profile:
    """A section with its weight for each metre, its outer size and its material's name."""

    section: Section
    weight: float = 0.0
    depth: float = 0.0
    width: float = 0.0
    symmetric: bool = True
    material: str = ""
    unmodified: Section | None = None  # the section before any modifiers

    @cached_property
    def massless_section(self) -> Section:
        """The section of its members, whose mass the mass source puts on the nodes."""
        return replace(self.section, mass_per_length=0.0)

    def reach(self, axes: Floats, along: Floats) -> float:
        """How far the section extends from its axis along a direction, in m, with these axes."""
        return float(np.abs(axes[1:] @ along) @ (self.depth, self.width) / 2)

    def to_face(self, axes: Floats, along: Floats) -> float:
        """The distance from the section's axis to its face along a direction, in m.

        It is less than `reach` if the direction is oblique.
        """
        cosines = np.abs(axes[1:] @ along).tolist()
        sizes = zip((self.depth, self.width), cosines, strict=True)
        exits = (size / 2 / cosine for size, cosine in sizes if cosine > 1e-6)
        return min(exits, default=0.0) * math.hypot(*cosines) ** 2

    def modified(
        self,
        area: float,
        as2: float,
        as3: float,
        j: float,
        i22: float,
        i33: float,
        mass: float,
        weight: float,
    ) -> Profile:
        """The profile with each property times its modifier."""
        s = self.section
        stiffness = {"area": area, "as2": as2, "as3": as3, "j": j, "i22": i22, "i33": i33}
        values = {name: getattr(s, name) * factor for name, factor in stiffness.items()}
        section = replace(s, mass_per_length=s.mass_per_length * mass, **values)
        unmodified = self.unmodified or s
        return replace(self, section=section, weight=self.weight * weight, unmodified=unmodified)


class Segment(NamedTuple):
    """A stretch of a line that ends at `until`, a share of the clear length."""

    until: float
    start: Profile
    end: Profile
    taper: tuple[float, float] = (1.0, 1.0)

    def profile_at(self, share: float) -> Profile:
        """The profile at a fraction of the segment's length."""
        first, last = self.start, self.end
        if first is last or first == last or share <= 0 or share >= 1:
            return last if share >= 1 else first
        powers = {"i33": self.taper[0], "i22": self.taper[1]}

        def blend(name: str) -> float:
            power = powers.get(name, 1.0)
            ends = (getattr(profile.section, name) ** (1 / power) for profile in (first, last))
            return float(np.interp(share, (0, 1), list(ends)) ** power)

        section = replace(first.section, **{name: blend(name) for name in _NUMBERS})  # type: ignore[arg-type]
        return replace(
            first, section=section, weight=(1 - share) * first.weight + share * last.weight
        )


class HingePlace(NamedTuple):
    """A hinge's position: a fraction of the clear length from end i, plus a distance in m.

    With `of_flexible_length`, the fraction is of the length between the line's rigid zones.
    """

    share: float
    beyond: float = 0.0
    of_flexible_length: bool = False


class LineHinge(NamedTuple):
    """One force that yields at one place of a line."""

    force: str
    rule: HingeRule
    place: HingePlace


@dataclass
class Line:
    """A drawn column, beam or brace, with all that is assigned to it."""

    label: str
    joint_i: str
    joint_j: str
    segments: list[Segment]
    angle: float = 0.0
    fixity: tuple[Six, Six] = (CONTINUOUS, CONTINUOUS)
    offsets: tuple[float, float] | None = (0.0, 0.0)  # None: from the members that it meets
    rigid_factor: float = 0.0
    eccentricity: Floats | None = None  # from each joint to the centroid
    added_mass: float = 0.0
    at_joints: bool = True
    only_at: frozenset[str] | None = None  # the joints of its program's own mesh, if they are known
    at_crossings: bool = False
    least_parts: int = 1
    longest_part: float = 0.0
    weighs_clear_length: bool = False
    soil: Six = NOTHING  # springs to the ground for each metre, in its own axes
    hinges: list[LineHinge] = field(default_factory=list)
    hinge_element: float = 0.0  # the share of its length that is cut out around each hinge
    soil_only: OneWay = ()
    only: Sense | None = None  # the only sign of axial force that it takes

    @property
    def joints(self) -> tuple[str, str]:
        """The joints at the line's two ends."""
        return self.joint_i, self.joint_j

    @property
    def ends(self) -> tuple[tuple[str, Profile], tuple[str, Profile]]:
        """The joint and the profile at each end."""
        return (self.joint_i, self.segments[0].start), (self.joint_j, self.segments[-1].end)

    def profile_at(self, share: float) -> Profile:
        """The profile at a fraction of the line's length, with its outer size.

        Offsets are ignored.
        """
        start = 0.0
        for segment in self.segments:
            if share <= segment.until or segment is self.segments[-1]:
                break
            start = segment.until
        share = (share - start) / (segment.until - start)
        first, last = segment.start, segment.end
        depth = first.depth + share * (last.depth - first.depth)
        width = first.width + share * (last.width - first.width)
        return replace(segment.profile_at(share), depth=depth, width=width)

    def modify(self, *factors: float) -> None:
        """Apply modifiers, in the order of `Profile.modified`, to every segment."""
        if all(factor == 1 for factor in factors):
            return
        self.segments = [
            segment._replace(
                start=segment.start.modified(*factors), end=segment.end.modified(*factors)
            )
            for segment in self.segments
        ]


@dataclass
class Area:
    """A drawn slab, wall or panel.

    `shell` holds its properties, or None if it only carries load.
    """

    label: str
    joints: list[str]
    shell: Shell | None = None
    mass: float = 0.0  # for each m2, as are the next two
    added_mass: float = 0.0
    weight: float = 0.0
    angle: float = 0.0
    divisions: tuple[int, int] = (1, 1)
    longest_sides: tuple[float, float] = (0.0, 0.0)
    at_joints: bool = False
    at_lines: bool = False  # cut along the beams and walls that cross it
    edge_restraints: bool = False  # new nodes on an edge are held and tied as both its ends are
    spanning: int = 0  # of its own mass and weight, as in `AreaLoad`
    diaphragm: str = ""  # that all nodes on it belong to
    soil: Six = NOTHING  # springs to the ground for each m2, in its own axes
    is_element: bool = False  # of the program's own mesh, which puts its mass at its corners
    soil_only: OneWay = ()


class PanelZone(NamedTuple):
    """Rotational springs, in N m/rad, between `beams` and a joint, about column axes 2 and 3."""

    beams: frozenset[str]
    axes: Floats
    stiffness: tuple[float, float]


class LineLoad(NamedTuple):
    """A load per metre between two fractions of a line; a point load if the two are equal."""

    line: str
    start: float
    end: float
    first: Floats
    last: Floats


class AreaLoad(NamedTuple):
    """A uniform load on an area: `pressure` is a global vector, in Pa."""

    area: str
    pressure: Floats
    spanning: int = 0  # 1 or 2: one-way or two-way to the lines; 0: to the area's own joints


@dataclass
class Pattern:
    """The loads of one load pattern, on drawn objects."""

    self_weight: float = 0.0
    kind: str = ""  # such as "dead" or "superdead"
    automatic: Callable[[], list[NotedLoads]] | None = None  # each step of a seismic load
    on_joints: list[tuple[str, Floats]] = field(default_factory=list)
    on_lines: list[LineLoad] = field(default_factory=list)
    on_areas: list[AreaLoad] = field(default_factory=list)
    line_weights: list[tuple[str, Floats]] = field(default_factory=list)  # multiples of self weight
    area_weights: list[tuple[str, Floats]] = field(default_factory=list)
    link_weights: list[tuple[str, Floats]] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)  # loads of this pattern that are not converted
    unread_weight: list[str] = field(default_factory=list)  # those of them that may be weight


@dataclass(frozen=True)
class MassSource:
    """What counts as mass: the elements' own, added masses, and factored load patterns."""

    elements: bool = True
    added: bool = True
    patterns: tuple[tuple[str, float], ...] = ()
    lateral: bool = True
    vertical: bool = True
    levels: tuple[float, ...] = ()  # to which the lateral mass between them is moved


@dataclass
class ObjectModel:
    """All the drawn objects, assignments and load patterns of a model."""

    name: str
    active: frozenset[str] = ALL_DOFS
    merge_tolerance: float = TOLERANCE  # m: its program joins what is nearer than this
    merges_joints: bool = False  # whether that holds for two joints, and not only for meshing
    joints: dict[str, Node] = field(default_factory=dict)
    lines: dict[str, Line] = field(default_factory=dict)
    areas: dict[str, Area] = field(default_factory=dict)
    panel_zones: dict[str, PanelZone] = field(default_factory=dict)  # by joint
    openings: list[list[str]] = field(default_factory=list)
    springs: list[Spring] = field(default_factory=list)
    dampers: list[Damper] = field(default_factory=list)
    linear_dampers: list[Damper] = field(default_factory=list)  # as linear cases see them
    diaphragms: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    detached: set[str] = field(default_factory=set)  # joints that follow no area's diaphragm
    added_masses: dict[str, Floats] = field(
        default_factory=lambda: defaultdict(lambda: np.zeros(6))
    )
    link_masses: dict[str, Floats] = field(default_factory=lambda: defaultdict(lambda: np.zeros(6)))
    link_weights: dict[str, tuple[tuple[str, str], float]] = field(default_factory=dict)  # N
    patterns: dict[str, Pattern] = field(default_factory=dict)
    ledger: Ledger = field(default_factory=Ledger)

    def point(self, joint: str) -> Floats:
        """A joint's coordinates, in m."""
        return np.array(self.joints[joint].point)

    def corners(self, joints: Iterable[str]) -> Floats:
        """The coordinates of these joints, in m, one row each."""
        return np.array([self.joints[joint].point for joint in joints])

    def length(self, line: Line) -> float:
        """A line's length from joint to joint, in m."""
        return math.dist(self.joints[line.joint_i].point, self.joints[line.joint_j].point)

    def axes(self, line: Line) -> Floats:
        """A line's local axes 1, 2 and 3, as rows."""
        return local_axes(
            self.joints[line.joint_i].point, self.joints[line.joint_j].point, line.angle
        )

    @cached_property
    def hinge_elements(self) -> dict[str, float]:
        """For each line that is cut around its hinges: the length of those elements, in m."""
        cut = (line for line in self.lines.values() if line.hinge_element)
        return {line.label: line.hinge_element * self.length(line) for line in cut}

    def ground_at(self, joint: str) -> str:
        """A fixed point at a joint, for its springs and links to the ground."""
        label = f"{joint}~ground"
        self.joints[label] = Node(label, *self.joints[joint].point, ALL_DOFS, generated=True)
        return label

    def add_ground_spring(
        self, joint: str, stiffness: Sequence[float], axes: Floats, kind: str = "spring"
    ) -> None:
        """Join a joint to the ground by six springs along `axes`, in N/m and N m/rad."""
        turn = (as_vector(axes[0]), as_vector(axes[1]))
        self.springs.append(
            Spring(f"{joint}: {kind}", self.ground_at(joint), joint, tuple(stiffness), turn)
        )

    def limit_axial_force(
        self, line: Line, tension: float | None, compression: float | None
    ) -> None:
        """Give a line its axial force limits, in N. A single limit of zero makes it act one way."""
        if (tension, compression) in ((None, 0), (0, None)):
            line.only = "tension" if tension is None else "compression"
        elif (tension, compression) != (None, None):
            text = (
                "Frame {} stays elastic: its tension and compression limits are not used. We use "
                "only a single limit of zero, which makes a frame act one way."
            )
            self.ledger.add("warning", text, line.label, "yielding")

    def insert(self, line: Line, cardinal: int, mirrored: bool, offsets: Floats) -> None:
        """Hang a line's section from a cardinal point, which lies at `offsets` from its joints."""
        shifts = np.array(offsets, dtype=float)
        axes = self.axes(line)
        up, right = divmod(cardinal - 1, 3)
        sideways = (right - 1) * (-1 if mirrored else 1)
        for shift, (_, profile) in zip(shifts, line.ends, strict=True):
            if 1 <= cardinal <= 9:
                shift[:] += [(1 - up) * profile.depth, sideways * profile.width] @ axes[1:] / 2
                if not profile.symmetric:
                    text = "The centroid of section {} is taken at the middle of its outline."
                    self.ledger.add("warning", text, profile.section.label)
        if np.abs(shifts).max() > TOLERANCE:
            line.eccentricity = shifts
