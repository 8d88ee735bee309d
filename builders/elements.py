"""Members, shells, springs and geometric stiffness as OpenSees elements, tagged in that order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from builders.commands import Argument, Command, command, titled
from builders.hinge_layout import HingeLayout
from builders.links import link_options
from builders.shell_sections import ShellSections
from builders.stand_ins import finite_springs, geometric_springs, loaded_lines
from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import Member, Shell
from fivestep_core.structure.member_springs import MemberSprings, member_springs
from fivestep_core.structure.spring_sets import SpringSet
from fivestep_core.structure.structure import Prestress, Structure


class Elements:
    """Shares transformations, materials and sections between the elements that it writes."""

    def __init__(self, structure: Structure, for_tcl: bool = False) -> None:
        self._for_tcl = for_tcl
        self._structure, self._frame = structure, structure.frame
        self._pending: list[Command] = []
        self._count = 0
        self._transformations: dict[tuple[float, ...], int] = {}
        self._materials: dict[float, int] = {}
        self._sections = ShellSections()
        self.shell_tags: list[list[int]] = []
        self.geometric_tags: dict[int, int] = {}  # the member's number, by its P-Delta links' tags

    def take(self, title: str) -> list[Command]:
        """The commands written since the last call, under a heading."""
        commands, self._pending = self._pending, []
        return titled(title, commands)

    def _points(self, *labels: str) -> list[int]:
        return [self._structure.index[label] for label in labels]

    def _add(self, kind: str, points: Sequence[int], *args: Argument, comment: str) -> int:
        self._count += 1
        tags = [point + 1 for point in points]
        self._pending.append(command("element", kind, self._count, *tags, *args, comment=comment))
        return self._count

    def _transformation(self, axis3: Floats) -> int:
        key = tuple(round(float(part), 12) for part in axis3)
        if key not in self._transformations:
            self._transformations[key] = tag = len(self._transformations) + 1
            self._pending.append(command("geomTransf", "Linear", tag, *key))
        return self._transformations[key]

    def _link(
        self,
        ends: Sequence[int],
        stiffness: Sequence[float],
        axes: Floats,
        shear_position: tuple[float, float] | None,
        comment: str,
    ) -> None:
        directions = [number for number, value in enumerate(stiffness, start=1) if value] or [1]
        values = [float(stiffness[number - 1]) for number in directions]
        for value in values:
            if value not in self._materials:
                self._materials[value] = tag = len(self._materials) + 1
                self._pending.append(command("uniaxialMaterial", "Elastic", tag, value))
        materials = {at: self._materials[v] for at, v in zip(directions, values, strict=True)}
        kind, options = link_options(materials, axes, shear_position, True, self._for_tcl)
        self._add(kind, ends, *options, comment=comment)

    def add_hinged_member(
        self, member: Member, ends: Sequence[int], springs: MemberSprings
    ) -> None:
        """Write a member between the points within its hinges."""
        comment = f"{member.label}: {member.section.label}, as springs at its elastic centre"
        axes = member_axes(self._frame, member)
        self._link(ends, springs.stiffness, axes, springs.shear_position, comment)

    def add_member(self, member: Member) -> None:
        """Write a member as the simplest element that is exact for it."""
        s = member.section
        ends = self._points(member.node_i, member.node_j)
        axes = member_axes(self._frame, member)
        comment = f"{member.label}: {s.label}"
        # A plane with no bending stiffness has no use for its shear area.
        as2 = s.as2 if s.i33 else s.as3
        as3 = s.as3 if s.i22 else s.as2
        if member.plain and not (as2 or as3):
            values = map(float, (s.area, s.modulus, s.shear_modulus, s.j, s.i22, s.i33))
            self._add(
                "elasticBeamColumn", ends, *values, self._transformation(axes[2]), comment=comment
            )
        elif member.plain and as2 and as3:
            values = map(float, (s.modulus, s.shear_modulus, s.area, s.j, s.i22, s.i33, as2, as3))
            tag = self._transformation(axes[2])
            self._add("ElasticTimoshenkoBeam", ends, *values, tag, comment=comment)
        else:
            # No stock beam has releases, rigid zones and shear deformation; this link is exact.
            stiffness, position = member_springs(member, self._frame.length(member))
            self._link(
                ends, stiffness, axes, position, f"{comment}, as springs at its elastic centre"
            )

    def add_shell(self, shell: Shell) -> None:
        """Write a shell as one element for each of its layers."""
        self.shell_tags.append([])
        for kind, section in self._sections.of(shell, self._pending):
            tag = self._add(kind, self._points(*shell.nodes), section, comment=shell.label)
            self.shell_tags[-1].append(tag)

    def add_springs(self, springs: SpringSet, comments: Sequence[str]) -> None:
        """Write each element of a set as a link."""
        for comment, ends, axes, length, position, stiffness in zip(
            comments, *springs, strict=True
        ):
            self._link(ends.tolist(), stiffness, axes, tuple(position) if length else None, comment)

    def add_geometric_stiffness(
        self, prestress: Prestress, inner_ends: Mapping[int, tuple[int, int]]
    ) -> None:
        """Write the links of P-Delta. A member with `inner_ends` bows between those points."""
        loaded = np.flatnonzero(loaded_lines(prestress)[: len(self._frame.members)]).tolist()
        for comment, springs in geometric_springs(self._structure, prestress, inner_ends).items():
            self.geometric_tags.update(enumerate(loaded, start=self._count + 1))
            self.add_springs(springs, [comment] * len(springs.ends))


def write_elements(
    structure: Structure,
    for_tcl: bool = False,
    layout: HingeLayout | None = None,
    for_bearings: bool = False,
) -> tuple[list[Command], Elements]:
    """The commands of the frame's elements, and the writer that knows their tags.

    With a `layout`, members lie within their hinges, and the springs that yield are left out.
    `for_bearings` leaves each isolator only its stiffness in torsion and bending.
    """
    frame = structure.frame
    elements = Elements(structure, for_tcl)
    layout = layout or HingeLayout(len(structure.points))
    for number, member in enumerate(frame.members):
        if number in layout.inner_ends:
            inner = layout.inner_ends[number]
            elements.add_hinged_member(member, inner, layout.member_springs[number])
        else:
            elements.add_member(member)
    commands = elements.take("Members")
    for shell in frame.shells:
        elements.add_shell(shell)
    commands += elements.take("Slabs and walls")
    elastic = [number for number in range(len(frame.springs)) if number not in layout.springs]
    springs = finite_springs(structure)
    if for_bearings:
        springs.stiffness[[spring.bearing is not None for spring in frame.springs], :3] = 0.0
    springs = springs.only(np.isin(range(len(frame.springs)), elastic))
    elements.add_springs(springs, [frame.springs[number].label for number in elastic])
    commands += elements.take("Springs, links and rigid ties")
    if structure.prestress is not None:
        elements.add_geometric_stiffness(structure.prestress, layout.inner_ends)
    commands += elements.take("P-Delta: the geometric stiffness of the gravity loads")
    return commands, elements
