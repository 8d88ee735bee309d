"""The frame that every reader returns. Z is up; member axes follow SAP2000."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.assigned_hinges import HingeChoices
from fivestep_core.frame.chevron import Chevron
from fivestep_core.frame.damper import Damper, DamperLaw
from fivestep_core.frame.freedoms import (
    ALL_DOFS,
    BOTH_ENDS,
    CONTINUOUS,
    END_FORCES,
    MOMENTS,
    NOTHING,
    PLANE_XZ,
    PLANE_YZ,
    TRANSLATIONS,
    Six,
    Vector,
    released,
)
from fivestep_core.frame.given_sections import GivenSection
from fivestep_core.frame.grid_line import GridLine
from fivestep_core.frame.member import Member, Section
from fivestep_core.frame.spring import Spring
from fivestep_core.ledger import Note
from fivestep_core.presentation import Presentable, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame

    from fivestep_core.frame.script import OpenSeesScript

__all__ = [
    "ALL_DOFS",
    "BOTH_ENDS",
    "CONTINUOUS",
    "END_FORCES",
    "MOMENTS",
    "NOTHING",
    "PLANE_XZ",
    "PLANE_YZ",
    "TOLERANCE",
    "TRANSLATIONS",
    "Damper",
    "DamperLaw",
    "Floor",
    "Frame",
    "GravityLoad",
    "Member",
    "Node",
    "Section",
    "Shell",
    "Six",
    "Spring",
    "Vector",
    "released",
    "with_effective_stiffness",
    "without_stand_ins",
]

# Points whose coordinates differ by less than this, in m, are at one place or on one level.
TOLERANCE = 1e-3


@dataclass(frozen=True)
class Node:
    """A joint.

    Attributes:
        label: Its name.
        x: The global X coordinate, in m.
        y: The global Y coordinate, in m.
        z: The global Z coordinate, in m, upward.
        restraints: The restrained degrees of freedom, out of "ux", "uy", "uz", "rx", "ry", "rz".
        mass: Three masses in kg, and three rotary inertias in kg m2.
        generated: Whether a reader added it, so that the user's own model does not have it.
        load: Gravity load, in N, downward. It adds no mass.
    """

    label: str
    x: float
    y: float
    z: float
    restraints: frozenset[str] = frozenset()
    mass: Six = NOTHING
    generated: bool = field(default=False, compare=False)
    load: float = 0.0

    @property
    def point(self) -> Vector:
        """x, y and z, in m."""
        return (self.x, self.y, self.z)

    @property
    def is_ground_anchor(self) -> bool:
        """Whether a reader added the node as the fixed end of a joint's springs or links."""
        return self.generated and self.restraints == ALL_DOFS


@dataclass(frozen=True)
class Shell:
    """A flat triangle or quadrilateral without mass.

    Attributes:
        label: Its name.
        nodes: The labels of its corners. Axis 1 runs from the first to the second.
        modulus: E, in Pa.
        poisson: Poisson's ratio.
        thickness: The thickness, in m.
        membrane: Factors on its stiffness in its plane: along axes 1 and 2, and in shear.
        bending: Factors on its stiffness in bending along axes 1 and 2, and in twist.
        thick: Whether it deforms in transverse shear.
    """

    label: str
    nodes: tuple[str, ...]
    modulus: float
    poisson: float
    thickness: float
    membrane: Vector = (1.0, 1.0, 1.0)
    bending: Vector = (1.0, 1.0, 1.0)
    thick: bool = False


@dataclass(frozen=True)
class Floor:
    """A floor's horizontal mass and, if it is rigid, a diaphragm through its nodes.

    Attributes:
        label: Its name.
        z: Its level, in m.
        mass: The floor's mass, in kg.
        x: The X coordinate of its centre of mass, in m. By default, the centre of a uniform slab
            over its nodes.
        y: The Y coordinate of its centre of mass, in m, with the same default as `x`.
        inertia: The polar moment of inertia about the centre of mass, in kg m2. By default, that of
            a uniform slab over its nodes.
        rigid: Whether it is rigid in its plane.
        nodes: The labels of its nodes. By default, all the nodes at its level.
    """

    label: str
    z: float
    mass: float = 0.0
    x: float | None = None
    y: float | None = None
    inertia: float | None = None
    rigid: bool = True
    nodes: tuple[str, ...] = ()


class GravityLoad(NamedTuple):
    """A part of the load that is on a frame before it is shaken or pushed. It adds no mass.

    Attributes:
        label: The label of the node or member that is loaded.
        place: The place on a member, as a fraction of its length from node i. None on a node.
        load: Three forces in N and three moments in N m, in global axes.
    """

    label: str
    place: float | None
    load: Six


@dataclass(frozen=True)
class Frame(Presentable):
    """A building as read from any source. Z is up.

    Attributes:
        nodes: Its joints.
        members: Its columns, beams and braces.
        floors: The floors, with their masses and diaphragms.
        dampers: The dampers, sized or not.
        active: The degrees of freedom that nodes have; fewer than six in a plane frame.
        storey_levels: The level of the top of each storey, in m. By default the levels are found
            from the floors and the mass.
        springs: Links, elastic supports and rigid ties.
        shells: Walls and slabs.
        gravity: Node labels with the forces, in N, whose P-Delta effect is included.
        name: The frame's name in reports and messages.
        source: Its SAP2000 or ETABS model, if it has one.
        ledger: What its reader assumed, approximated or left out.
        base: The level of the seismic base, in m. By default it is found.
        roof: The level above which everything is an appendage, in m. By default it is found.
        inputs: The files that it, and any project that it came with, are read from. No command
            replaces one of them.
        given_sections: The sections that its project gives in place of its ETABS model's own.
        named_levels: The names of its storeys, as an ETABS model has them, with
            their levels in m, lowest first.
        gravity_loads: Point loads, which act with the `load` of the members and nodes.
        link_ends: The nodes of a commercial model's links. A case that leaves a link out keeps its
            nodes, though nothing else may reach them.
        script: The user's own OpenSees model, if it was read from one. Its members, springs and
            shells are then only an outline, with no stiffness of their own.
        hinge_choices: The project's choices for the hinges, once the frame is being analysed.
        grid_lines: The grid lines of its ETABS or SAP2000 model, by which bays can be named.
        chevrons: The chevrons that its project has built into it. Their parts are among its nodes,
            members and springs.
    """

    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    floors: tuple[Floor, ...] = ()
    dampers: tuple[Damper, ...] = ()
    active: frozenset[str] = ALL_DOFS
    storey_levels: tuple[float, ...] = ()
    springs: tuple[Spring, ...] = ()
    shells: tuple[Shell, ...] = ()
    gravity: tuple[tuple[str, Vector], ...] = ()
    name: str = field(default="frame", compare=False)
    source: Path | None = field(default=None, compare=False)
    ledger: tuple[Note, ...] = field(default=(), compare=False)
    base: float | None = None
    roof: float | None = None
    inputs: frozenset[Path] = field(default=frozenset(), compare=False)
    given_sections: tuple[GivenSection, ...] = field(default=(), compare=False)
    named_levels: tuple[tuple[str, float], ...] = field(default=(), compare=False)
    gravity_loads: tuple[GravityLoad, ...] = ()
    link_ends: frozenset[str] = field(default=frozenset(), compare=False)
    script: OpenSeesScript | None = field(default=None, repr=False)
    hinge_choices: HingeChoices = field(default=HingeChoices(), repr=False)
    grid_lines: tuple[GridLine, ...] = field(default=(), compare=False, repr=False)
    chevrons: tuple[Chevron, ...] = field(default=(), compare=False, repr=False)

    @staticmethod
    def from_tables(
        tables: Mapping[str, DataFrame] | None = None, /, name: str = "frame", **more: DataFrame
    ) -> Frame:
        """Make a frame from pandas DataFrames that have the columns of the CSV tables.

        Args:
            tables: The DataFrames by table name, such as "nodes", as `tables()` gives them.
            name: The frame's name in reports and messages.
            **more: Tables by keyword, as in `nodes=...`. A named index counts as a column.
        """
        frame: Frame = frame_of({**(tables or {}), **more}, name)
        return frame

    @cached_property
    def node(self) -> dict[str, Node]:
        """The nodes by label."""
        return {node.label: node for node in self.nodes}

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each node in `nodes`, by its label."""
        return {node.label: number for number, node in enumerate(self.nodes)}

    @cached_property
    def places(self) -> Floats:
        """The nodes' coordinates, in m, one row each."""
        places = np.array([(node.x, node.y, node.z) for node in self.nodes], dtype=float)
        places.flags.writeable = False
        return places.reshape(-1, 3)

    @cached_property
    def members_at(self) -> dict[str, list[int]]:
        """The numbers of the members that end at each node, by the node's label."""
        numbers: dict[str, list[int]] = {node.label: [] for node in self.nodes}
        for number, member in enumerate(self.members):
            numbers[member.node_i].append(number)
            numbers[member.node_j].append(number)
        return numbers

    @cached_property
    def overhangs(self) -> dict[int, str]:
        """The node that carries each member which leads only to a free end, by member number.

        A balcony, a corbel and a post are such members. They hold nothing. A floor holds the end
        of a column, but not that of a beam.
        """
        held = {node.label for node in self.nodes if node.restraints & self.active}
        held.update(label for spring in self.springs for label in (spring.node_i, spring.node_j))
        held.update(*(shell.nodes for shell in self.shells))
        on_floors = {node.label for floor in self.floors for node in self.floor_nodes(floor)}
        left = {label: set(numbers) for label, numbers in self.members_at.items()}
        roots, tips = {}, list(left)
        while tips:
            if len(left[tip := tips.pop()]) == 1 and tip not in held:
                member = self.members[number := next(iter(left[tip]))]
                root = member.node_i if member.node_j == tip else member.node_j
                if tip not in on_floors or abs(self.node[tip].z - self.node[root].z) <= TOLERANCE:
                    left[tip].discard(number)
                    left[root].discard(number)
                    roots[number] = root
                    tips.append(root)
        return roots

    @cached_property
    def wall_nodes(self) -> frozenset[str]:
        """The labels of the corners of the shells that are not level."""
        heights = ([self.node[label].z for label in shell.nodes] for shell in self.shells)
        walls = (s for s, z in zip(self.shells, heights, strict=True) if np.ptp(z) > TOLERANCE)
        return frozenset(label for wall in walls for label in wall.nodes)

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """The distinct sections of the members, in order of first use."""
        ends = (section for m in self.members for section in (m.section, m.section_j))
        return tuple(dict.fromkeys(filter(None, ends)))

    @cached_property
    def framed(self) -> frozenset[str]:
        """The nodes that an element with stiffness reaches."""
        lines: tuple[Member | Spring, ...] = (*self.members, *self.springs)
        ends = {end for line in lines for end in (line.node_i, line.node_j)}
        return frozenset(ends.union(*(shell.nodes for shell in self.shells)))

    @cached_property
    def _framed_linearly(self) -> frozenset[str]:
        """The nodes of `framed` that something reaches besides springs with elastic curves."""
        plain = tuple(spring for spring in self.springs if not spring.curves)
        return self.framed if plain == self.springs else replace(self, springs=plain).framed

    @property
    def has_strengths(self) -> bool:
        """Whether any of the frame's members or springs can yield."""
        return any(m.can_yield for m in self.members) or any(s.can_yield for s in self.springs)

    @property
    def has_elastic_links(self) -> bool:
        """Whether any spring follows an elastic curve, or any member acts one way only."""
        return any(m.only for m in self.members) or any(s.curves for s in self.springs)

    @cached_property
    def isolators(self) -> tuple[Spring, ...]:
        """The springs that are isolators."""
        return tuple(spring for spring in self.springs if spring.bearing is not None)

    def foot_and_head(self, isolator: Spring) -> tuple[str, str]:
        """The labels of an isolator's lower and upper node. Its axis 1 runs from node i to j."""
        ends = (isolator.node_i, isolator.node_j)
        return ends if isolator.axes[0][2] > 0 else ends[::-1]

    @property
    def isolator_ends(self) -> tuple[list[int], list[int]]:
        """The numbers of the isolators' lower nodes, and those of their upper nodes."""
        ends = [self.foot_and_head(isolator) for isolator in self.isolators]
        return [self.index[foot] for foot, _ in ends], [self.index[head] for _, head in ends]

    @property
    def is_yielding_script(self) -> bool:
        """Whether the frame is a user's own OpenSees model with materials that can yield."""
        return self.script is not None and self.script.can_yield

    @property
    def has_loads(self) -> bool:
        """Whether any member or node has a gravity load of its own."""
        on_members = any(member.load for member in self.members)
        return on_members or any(node.load for node in self.nodes) or bool(self.gravity_loads)

    def reading(self, *paths: Path | None) -> Frame:
        """The frame with these files added to its inputs. A value of None is ignored."""
        return replace(self, inputs=self.inputs | {path.absolute() for path in paths if path})

    def noting(self, *notes: Note) -> Frame:
        """The frame with these notes added to its ledger."""
        return replace(self, ledger=(*self.ledger, *notes))

    def length(self, element: Member | Damper | Spring) -> float:
        """The distance between an element's two nodes, in m."""
        return math.dist(self.node[element.node_i].point, self.node[element.node_j].point)

    def has_lever_arm(self, spring: Spring) -> bool:
        """Whether a spring's shear forces give moments over the distance between its nodes."""
        return spring.shear_position is not None and self.length(spring) > TOLERANCE / 1000

    @cached_property
    def chevron_parts(self) -> frozenset[str]:
        """The labels of the chevrons' legs and guides, which are not part of the bare frame."""
        return frozenset(label for own in self.chevrons for label in (*own.legs, own.guide))

    @cached_property
    def _chevron_at(self) -> dict[str, Chevron]:
        return {chevron.apex: chevron for chevron in self.chevrons}

    def chevron_of(self, damper: Damper) -> Chevron | None:
        """The chevron that carries a damper, or None."""
        return self._chevron_at.get(damper.node_i)

    def brace_type(self, damper: Damper) -> Literal["diagonal", "chevron"]:
        """A damper's brace: "chevron" if it is, or will be, on a chevron, else "diagonal"."""
        return "chevron" if damper.on_chevron or self.chevron_of(damper) else "diagonal"

    def as_given(self, damper: Damper) -> Damper:
        """A damper as it was before its chevron was built: on a diagonal, with `on_chevron`."""
        if (chevron := self.chevron_of(damper)) is None:
            return damper
        foot = chevron.feet[1 - chevron.heads.index(damper.node_j)]
        return replace(damper, node_i=foot, on_chevron=True)

    @cached_property
    def _apexes(self) -> frozenset[str]:
        """The nodes that only braces hold, and from which a level damper runs to another joint."""

        def is_brace(member: Member) -> bool:
            span = np.subtract(self.node[member.node_i].point, self.node[member.node_j].point)
            return min(abs(span[2]), math.hypot(*span[:2])) > TOLERANCE

        return frozenset(
            end
            for damper in self.dampers
            for end, other in ((damper.node_i, damper.node_j), (damper.node_j, damper.node_i))
            if end in self.node and other in self.framed
            if abs(self.node[end].z - self.node[other].z) <= TOLERANCE
            and len(numbers := self.members_at[end]) > 1
            and all(is_brace(self.members[number]) for number in numbers)
        )

    def floor_nodes(self, floor: Floor) -> list[Node]:
        """The nodes that a floor lists, or else those at its level."""
        if floor.nodes:
            return [self.node[label] for label in floor.nodes]
        # An isolator with no height has its foot at the level of the floor that it carries.
        flat = (own for own in self.isolators if self.length(own) <= TOLERANCE)
        feet = {self.foot_and_head(isolator)[0] for isolator in flat}
        apart = feet | self._apexes  # a chevron's apex slides under the floor
        level = (n for n in self.nodes if abs(n.z - floor.z) <= TOLERANCE and n.label not in apart)
        # A support that no member reaches anchors a damper or a gap, and is no part of the floor.
        return [
            node
            for node in level
            if node.label in self._framed_linearly or not node.restraints >= TRANSLATIONS
        ]


def without_stand_ins(frame: Frame) -> Frame:
    """The frame without the springs that are only for linear cases."""
    return replace(
        frame, springs=tuple(spring for spring in frame.springs if not spring.linear_only)
    )


def with_effective_stiffness(frame: Frame) -> Frame:
    """The frame as a commercial model's linear cases see its links and one-way members."""
    springs = (
        spring
        if spring.effective_stiffness is None
        else replace(
            spring,
            stiffness=spring.effective_stiffness,
            strength=CONTINUOUS,
            assigned_hinges=(),
            curves=(),
            bearing=None,
        )
        for spring in frame.springs
    )
    members = tuple(
        replace(member, only=None) if member.only else member for member in frame.members
    )
    return replace(frame, members=members, springs=tuple(s for s in springs if any(s.stiffness)))
