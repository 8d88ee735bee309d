"""Springs between two nodes, written so that OpenSees has nothing to warn of."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, Command, Variable
from builders.conventional.domain import Domain
from builders.conventional.hinge_materials import hinge_material
from builders.conventional.space import LocalAxes, tidied
from builders.hinge_matrices import hinge_sign
from builders.stand_ins import finite_springs
from builders.surface_sections import SurfaceSections, stage_table, yield_stretch
from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import local_axes
from fivestep_core.frame.model import END_FORCES
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.curves import FAR

RIGID_RATIO = 1e4  # the least stiffness of a rigid spring, over that of what it holds
_SAME_PLACE = 1e-6  # m
_TCL_Y_AXIS = Variable("y_axis")  # the template defines it


class Link(NamedTuple):
    """An element that is still to get its materials.

    Attributes:
        ends: The tags of its nodes.
        local: Its axes, and the direction in which each force acts.
        shear_position: Where its two shear springs sit, as shares of its length. None if its nodes
            are at one place.
    """

    ends: tuple[int, int]
    local: LocalAxes
    shear_position: tuple[float, float] | None = None


class Springs:
    """Writes `zeroLength` and `twoNodeLink` elements, and shares their elastic materials."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self._elastic: dict[tuple[float, bool], Argument] = {}
        tags = (domain.material_tags, domain.section_tags)
        self._sections = SurfaceSections(*tags, domain.for_tcl, domain.space.is_plane)

    def elastic(self, force: int, stiffness: float, is_rigid: bool = False) -> Argument:
        """The material of a spring in one of `END_FORCES`, with a stiffness in N/m or N m/rad."""
        domain = self._domain
        value = domain.units.of(stiffness, 1, 1 if force >= 3 else -1)
        power = math.ceil(math.log10(value)) if is_rigid else 0
        value = 10.0**power if is_rigid else value
        if (key := (value, is_rigid)) not in self._elastic:
            tag = next(domain.material_tags)
            self._elastic[key] = domain.variable(f"RIGID_1e{power}", tag) if is_rigid else tag
            domain.add("uniaxialMaterial", "Elastic", self._elastic[key], value)
        return self._elastic[key]

    @cached_property
    def unit_stress(self) -> Argument:
        """A material that starts with a stress of 1, so that a bar's area is its force."""
        tag = self._domain.variable("UNIT_STRESS", next(self._domain.material_tags))
        self._domain.add("uniaxialMaterial", "ElasticPP", tag, 1.0, FAR, -FAR, -1.0)
        return tag

    def write(
        self,
        link: Link,
        materials: Sequence[tuple[int, Argument]],
        comment: str,
        is_damped: bool = False,
        tag: int | None = None,
    ) -> int:
        """Write a link with these pairs of a force's position and a material. Return its tag."""
        domain, (ends, local, position) = self._domain, link
        directions = [local.directions[force][0] for force, _ in materials]
        options: list[Argument] = ["-mat", *(tag for _, tag in materials), "-dir", *directions]
        axes = local.axes.round(12)
        if position is None:
            options += ["-doRayleigh", 1] if is_damped else []
            is_global = np.array_equal(axes, np.eye(3))
            options += [] if is_global else ["-orient", *axes[0], *axes[1]]
            return domain.element("zeroLength", *ends, *options, tag=tag, comment=comment)
        options += ["-doRayleigh"] if is_damped else []
        if position != (0.5, 0.5):
            shears = (position[force - 1] for force in (1, 2) if force in local.directions)
            options += ["-shearDist", *shears]
        if not domain.space.is_plane:
            options += [_TCL_Y_AXIS if domain.for_tcl else "-orient", *axes[1]]
        return domain.element("twoNodeLink", *ends, *options, tag=tag, comment=comment)

    def _along(self, ends: tuple[int, int], position: float = 0.5) -> Link:
        start, end = (tuple(self._domain.places[tag]) for tag in ends)
        return Link(ends, self._domain.space.local(local_axes(start, end)), (position, position))

    def _follower(self, ends: tuple[int, int], turns: bool, stiffness: float, label: str) -> int:
        """A node at the second end that moves, or only turns, as the first end does."""
        domain = self._domain
        node = domain.node(domain.places[ends[1]], f"{label}: follows node {ends[0]}")
        domain.add("fix", node, *(int((dof >= 3) != turns) for dof in domain.space.freedoms))
        tie = self._along((ends[0], node), position=0.0)  # so that the first end gets no moment
        forces = [force for force in tie.local.directions if (force >= 3) == turns]
        rigid = [(force, self.elastic(force, stiffness, is_rigid=True)) for force in forces]
        self.write(tie, rigid, f"{label}: rigid tie")
        return node

    def joining(
        self, ends: tuple[int, int], axes: Floats, stiffness: Mapping[int, float], label: str
    ) -> list[Link]:
        """Links that join like freedoms of two nodes, with no lever arm between those nodes.

        Args:
            ends: The tags of the nodes.
            axes: Axes 1, 2 and 3, as rows.
            stiffness: The stiffness in each of `END_FORCES` that is joined, by its position, in N/m
                or N m/rad.
            label: The label of the spring or the damper.
        """
        domain, local = self._domain, self._domain.space.local(axes)

        def link(ends: tuple[int, int], forces: Sequence[int]) -> Link:
            return Link(ends, LocalAxes(local.axes, {f: local.directions[f] for f in forces}))

        if math.dist(*(domain.places[tag] for tag in ends)) < _SAME_PLACE:
            return [link(ends, list(stiffness))]
        if list(stiffness) == [0]:
            line = self._along(ends)
            cosines = line.local.axes @ domain.space.axes @ axes[0]
            at = int(np.abs(cosines).argmax())
            cannot_turn = domain.structure.fixed[np.array(ends) - 1, 3:].all()
            if abs(cosines[at]) > 1 - 1e-9 and (at == 0 or cannot_turn):
                direction = {0: (at + 1, int(np.sign(cosines[at])))}
                return [line._replace(local=LocalAxes(line.local.axes, direction))]
        links = []
        for turns in (False, True):
            if forces := [force for force in stiffness if (force >= 3) == turns]:
                # A spring that is itself rigid must not make its tie stiffer still by much.
                rigid = RIGID_RATIO / 10 * max(stiffness[force] for force in forces)
                links.append(link((self._follower(ends, turns, rigid, label), ends[1]), forces))
        return links

    def add_hinges(
        self,
        link: Link,
        hinges: Mapping[int, tuple[Hinge, float, float]],
        others: Sequence[tuple[int, Argument]],
        comment: str,
        is_damped: bool = False,
    ) -> None:
        """Write a link whose first materials are those of its hinges, if it has any.

        `hinges` maps each force to the arguments `hinge`, `stiffness` and `own` of
        `hinge_material`.
        """
        materials: list[tuple[int, Argument]] = []
        for force, (hinge, stiffness, own) in hinges.items():
            sign = hinge_sign(hinge) * link.local.directions[force][1]
            materials.append((force, hinge_material(self._domain, hinge, sign, stiffness, own)))
        tag = self.write(link, [*materials, *others], comment, is_damped)
        if hinges:
            self._domain.hinges[tag] = [at for at, force in enumerate(hinges) if force >= 3]

    def add_coupled_hinge(
        self, link: Link, hinges: Mapping[int, tuple[Hinge, float, float]]
    ) -> None:
        """Write the fibre sections beside a link. `hinges` is as in `add_hinges`."""
        domain, units = self._domain, self._domain.units
        moments = {force: own for force, own in hinges.items() if force >= 3}
        force, (hinge, stiffness, _) = next(iter(moments.items()))
        assert hinge.surface is not None
        law = hinge.surface.in_units(units.force, units.length)
        least = {END_FORCES[at]: units.of(own[1], 1, 1) for at, own in moments.items()}
        if domain.space.is_plane:
            law = law.in_plane(hinge.force, hinge_sign(hinge) * link.local.directions[force][1])
            least = {"m3": units.of(stiffness, 1, 1)}
        definitions: list[Command] = []
        sections = self._sections.of(law, yield_stretch(law, least), definitions)
        domain.commands += (own._replace(args=tidied(own.args)) for own in definitions)
        options = ("-orient", *link.local.axes[:2].round(12).ravel(), "-doRayleigh", 0)
        elements = [
            section._replace(
                tag=domain.element("zeroLengthSection", *link.ends, section.tag, *options)
            )
            for section in sections
        ]
        domain.coupled.append(stage_table(elements))

    def add_frame_springs(self, hinges: Sequence[Hinge], for_bearings: bool = False) -> None:
        """Write the frame's springs, links and rigid ties. `hinges` are those in its springs.

        `for_bearings` leaves each isolator only its stiffness in torsion and bending.
        """
        domain = self._domain
        by_place = {(hinge.element, END_FORCES.index(hinge.force)): hinge for hinge in hinges}
        rows = zip(domain.structure.frame.springs, *finite_springs(domain.structure), strict=True)
        for number, (spring, points, axes, length, position, values) in enumerate(rows):
            ends, local = (int(points[0]) + 1, int(points[1]) + 1), domain.space.local(axes)
            first = 3 if for_bearings and spring.bearing else 0
            stiffness = {f: float(values[f]) for f in local.directions if values[f] and f >= first}
            if not stiffness:
                continue
            links = (
                [Link(ends, local, tuple(position))]
                if length
                else self.joining(ends, axes, stiffness, spring.label)
            )
            for link in links:
                own = {f: k for f, k in stiffness.items() if f in link.local.directions}
                yielding = {
                    f: (by_place[number, f], k, k)
                    for f, k in own.items()
                    if (number, f) in by_place
                }
                elastic = [(f, self.elastic(f, k)) for f, k in own.items() if f not in yielding]
                # An open gap must carry no damping force.
                curved = {
                    f: yielding.pop(f)
                    for f in own
                    if f in yielding and yielding[f][0].is_elastic_link
                }
                if yielding or elastic:
                    self.add_hinges(link, yielding, elastic, spring.label, is_damped=True)
                if curved:
                    self.add_hinges(link, curved, [], spring.label)
