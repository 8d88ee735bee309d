"""Hinges as OpenSees must have them: stiff links in series with their members.

A member keeps its whole length, between two inner nodes. From each of its joints a chain of links
leads through the places of the hinges on that half, and back to the inner node. The links' own
flexibility is taken out of the member, so that the elastic frame stays exactly as it was.

A spring's hinge is likewise a stiff link, in series with a damped link for its elastic deformation.
Only a spring whose whole deformation is damped is a single link.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from builders.stand_ins import finite_springs
from builders.surface_sections import StageSection, nominal_stiffness, stage_values, yield_stretch
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES, TOLERANCE
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.fibres import is_concrete
from fivestep_core.laws.surface import SurfaceLaw
from fivestep_core.structure.member_springs import MemberSprings
from fivestep_core.structure.spring_sets import member_set
from fivestep_core.structure.structure import Structure

FIRST_LINK_TAG = 3_000_001
FIRST_SECTION_TAG = 4_000_001  # of the coupled hinges' sections, and of their elements
# A link's stiffness over its member's. A stiffer hinge would converge less readily.
_YIELDING_RATIO = 150.0
_RIGID_RATIO = 1e4
_SQUARE_ON = 1e-9  # one less the cosine between two axes that are parallel
# Steel fibres yield one by one, long before their hinge does, so they must be the stiffer.
_FIBRE_RATIOS = {"steel": 3000.0, "concrete": 600.0}


class Link(NamedTuple):
    """Six springs between two points, which are numbered from zero.

    Attributes:
        ends: The two points.
        axes: Its axes 1, 2 and 3, as rows.
        length: Its lever arm, in m; zero where like freedoms are simply joined.
        position: Where its two shear springs sit, as shares of that length.
        stiffness: In the order of `END_FORCES`, in N/m or N m/rad.
        hinges: For each spring that yields, by its place in that order: the hinge's number.
        name: Its name, for the reader of a script.
        is_damped: Whether the frame's stiffness-proportional damping acts in it.
        surface: The law that couples its hinges, if one does. Sections beside it then carry those
            hinges' forces.
        stretch: The elongation at which the fibres of those sections yield, in m.
    """

    ends: tuple[int, int]
    axes: Floats
    length: float
    position: tuple[float, float]
    stiffness: Floats
    hinges: Mapping[int, int]
    name: str
    is_damped: bool = False
    surface: SurfaceLaw | None = None
    stretch: float = 0.0


class InnerPoint(NamedTuple):
    """A point within a member or a spring: its place, in m, and the label of that element."""

    place: Floats
    label: str
    stays_in_plane: bool


class HingeSpring(NamedTuple):
    """Where a hinge is: its link's element tag, its place among that link's materials, and k."""

    tag: int
    material: int
    stiffness: float


def _stiffness_at_ends(springs: MemberSprings, length: float) -> Floats:
    """A member's stiffness against each of the six movements of one end.

    A released movement gets a value of similar size.
    """
    stiffness = np.array(springs.stiffness)
    arms = length * np.maximum(springs.shear_position, 1 - np.array(springs.shear_position))
    stiffness[[5, 4]] += stiffness[[1, 2]] * arms**2
    like = 1e-3 * (stiffness[:3].max() or 1e6) * np.repeat([1.0, length**2], 3)
    return np.where(stiffness > 0, stiffness, like)


def _less_give(
    springs: MemberSprings, length: float, places: Floats, gives: Floats
) -> MemberSprings:
    """A member with its links' flexibilities taken out.

    `gives` has a row for each link and a column for each force. `places` are fractions of the
    length.
    """
    stiffness = np.array(springs.stiffness)
    centres = list(springs.shear_position)
    for force in (0, 3):
        stiffness[force] /= 1 - stiffness[force] * gives[:, force].sum()
    for plane, (shear, bending) in enumerate(((1, 5), (2, 4))):
        sway_taken = gives[:, shear].sum()
        turns = gives[:, bending]
        centre = centres[plane]
        if stiffness[bending]:
            whole = 1 / stiffness[bending]
            stiffness[bending] = 1 / (whole - turns.sum())
            centres[plane] = float((whole * centre - turns @ places) * stiffness[bending])
            sway_taken -= whole * ((centre - centres[plane]) * length) ** 2
        sway_taken += turns @ ((places - centres[plane]) * length) ** 2
        stiffness[shear] /= 1 - stiffness[shear] * sway_taken
    return MemberSprings(tuple(stiffness.tolist()), (centres[0], centres[1]))


class _Station(NamedTuple):
    """A share of a member's length, and the law that couples the hinges of one link there."""

    place: float
    surface: SurfaceLaw | None
    is_slip: bool = False  # of a one-way member, in series with any axial hinge


def _stations(own: Mapping[int, Hinge]) -> dict[_Station, dict[int, int]]:
    """The hinges' numbers by station and by force. A lone axial hinge can go at any station."""
    slips = [number for number, hinge in own.items() if hinge.is_elastic_link]
    own = {number: hinge for number, hinge in own.items() if number not in slips}
    axial = [number for number, hinge in own.items() if hinge.force == "p" and not hinge.surface]
    places = [hinge.place or 0.0 for number, hinge in own.items() if number not in axial]
    stations: dict[_Station, dict[int, int]] = defaultdict(dict)
    for number, hinge in own.items():
        place = min(places, default=0.0) if axial == [number] else hinge.place or 0.0
        stations[_Station(place, hinge.surface)][END_FORCES.index(hinge.force)] = number
    for number in slips:
        stations[_Station(0.0, None, is_slip=True)][0] = number
    return stations


@dataclass
class HingeLayout:
    """The points and links that hinges add to a structure's OpenSees model.

    Attributes:
        first_point: The number of the first added point.
        points: The added points.
        links: Link `n`, counted from zero, is element `FIRST_LINK_TAG + n`.
        inner_ends: For each member with hinges, by its number: the points that it lies between.
        member_springs: For each member with hinges: its stiffness between those points.
        springs: The numbers of the frame's springs that are among the links.
    """

    first_point: int
    points: list[InnerPoint] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    inner_ends: dict[int, tuple[int, int]] = field(default_factory=dict)
    member_springs: dict[int, MemberSprings] = field(default_factory=dict)
    springs: set[int] = field(default_factory=set)

    def add_point(self, place: Floats, label: str, stays_in_plane: bool = True) -> int:
        """Add a point within a member or a spring, and return its number."""
        self.points.append(InnerPoint(place, label, stays_in_plane))
        return self.first_point + len(self.points) - 1

    def hinge_springs(self) -> dict[int, HingeSpring]:
        """The spring of each hinge that is not coupled, by the hinge's number."""
        return {
            number: HingeSpring(
                tag, int(np.count_nonzero(link.stiffness[:force])), float(link.stiffness[force])
            )
            for tag, link in enumerate(self.links, start=FIRST_LINK_TAG)
            for force, number in link.hinges.items()
            if link.surface is None
        }

    def stage_elements(self) -> dict[int, list[StageSection]]:
        """The elements of each coupled hinge, by the position of its link, first stage first."""
        tags = itertools.count(FIRST_SECTION_TAG)
        return {
            position: [
                StageSection(next(tags), *stage_values(law, number, link.stretch))
                for number in range(len(law.stages))
            ]
            for position, link in enumerate(self.links)
            if (law := link.surface)
        }


class _MemberChains:
    """Adds the links of one member to a layout."""

    def __init__(
        self, layout: HingeLayout, label: str, places: Floats, axes: Floats, springs: MemberSprings
    ) -> None:
        self._layout, self._label, self._places, self._axes = layout, label, places, axes
        self._springs = springs
        self._length = float(np.linalg.norm(places[1] - places[0]))
        self._own = _stiffness_at_ends(springs, self._length)
        self._gives: list[tuple[float, Floats]] = []

    def _coupled(self, link: Link, law: SurfaceLaw) -> Link:
        stiffness = link.stiffness.copy()
        least = self._own * _FIBRE_RATIOS["concrete" if is_concrete(law.fibres) else "steel"]
        stretch = yield_stretch(law, dict(zip(END_FORCES, least.tolist(), strict=True)))
        for force, nominal in nominal_stiffness(law, stretch).items():
            stiffness[END_FORCES.index(force)] = nominal
        return link._replace(stiffness=stiffness, surface=law, stretch=stretch)

    def _step(
        self,
        point: int,
        start: float,
        stop: float,
        hinges: Mapping[int, int],
        surface: SurfaceLaw | None = None,
    ) -> int:
        """A link from a point at one share of the length to a new point, with its springs there."""
        place = self._places[0] + stop * (self._places[1] - self._places[0])
        # In a plane frame, the hinges of a member that is turned about its axis leave the plane.
        is_square = bool((np.abs(self._axes[1:]).max(axis=1) > 1 - _SQUARE_ON).any())
        new = self._layout.add_point(place, self._label, is_square)
        ratios = [_YIELDING_RATIO if force in hinges else _RIGID_RATIO for force in range(6)]
        runs_forward = stop > start or (stop == start and start <= 0.5)
        link = Link(
            ends=(point, new) if runs_forward else (new, point),
            axes=self._axes,
            length=abs(stop - start) * self._length,
            position=(1.0, 1.0) if runs_forward else (0.0, 0.0),
            stiffness=self._own * ratios,
            hinges=hinges,
            name=f"{self._label}: {'hinge' if hinges else 'rigid arm'} at {stop:.3g}",
        )
        link = self._coupled(link, surface) if surface else link
        self._layout.links.append(link)
        self._gives.append((stop, 1 / link.stiffness))
        return new

    def inner_end(
        self, joint: int, end: float, stations: Mapping[_Station, Mapping[int, int]]
    ) -> int:
        """Add links from the joint at `end`, 0 or 1, through these stations and back.

        Returns the member's inner point at that end.
        """
        point, here = joint, end
        for station in sorted(stations, key=lambda at: (abs(at.place - end), bool(at.surface))):
            place, surface, _ = station
            stop = end if abs(place - end) * self._length < TOLERANCE else place
            if surface and stop != here:  # a section has no lever arm
                point, here = self._step(point, here, stop, {}), stop
            point = self._step(point, here, stop, stations[station], surface)
            here = stop
        return point if here == end else self._step(point, here, end, {})

    def member_springs(self) -> MemberSprings:
        """The end springs of the member between its inner ends."""
        places, gives = map(np.array, zip(*self._gives, strict=True))
        return _less_give(self._springs, self._length, places, gives)


def _in_series(layout: HingeLayout, spring: Link, places: Floats) -> Iterator[Link]:
    """A spring as an undamped hinge, in series with its damped elastic part.

    The forces that stay elastic pass straight from one of its joints to the other. The inner points
    are held in those directions by springs that carry nothing.
    """
    start, end = spring.ends
    yields = np.isin(range(6), list(spring.hinges))
    yielding = spring.stiffness * yields
    holding = np.where(yields, 0.0, yielding.max())
    elastic = spring._replace(hinges={})
    if (others := spring.stiffness - yielding).any():
        yield elastic._replace(stiffness=others)
    inner = layout.add_point(places[1 if spring.length else 0], spring.name, stays_in_plane=False)
    hinge = spring._replace(name=f"{spring.name}: hinge", is_damped=False)
    yield hinge._replace(ends=(start, inner), stiffness=_YIELDING_RATIO * yielding)
    give = 1 / _YIELDING_RATIO
    if spring.length:
        # Each link needs the whole lever arm, so a rigid arm leads back to the first joint's place.
        back = layout.add_point(places[0], spring.name, stays_in_plane=False)
        arm = hinge._replace(ends=(back, inner), hinges={}, name=f"{spring.name}: rigid arm")
        yield arm._replace(stiffness=_RIGID_RATIO * yielding + holding)
        inner, give = back, give + 1 / _RIGID_RATIO
    yield elastic._replace(ends=(inner, end), stiffness=yielding / (1 - give) + holding)


def _by_element(
    hinges: Sequence[Hinge], in_springs: bool
) -> Iterator[tuple[int, dict[int, Hinge]]]:
    grouped: dict[int, dict[int, Hinge]] = defaultdict(dict)
    for number, hinge in enumerate(hinges):
        if hinge.in_spring == in_springs:
            grouped[hinge.element][number] = hinge
    return iter(grouped.items())


def hinge_layout(structure: Structure, hinges: Sequence[Hinge]) -> HingeLayout:
    """The layout of these hinges. With none, it is empty."""
    layout = HingeLayout(len(structure.points))
    frame = structure.frame
    if not hinges:
        return layout
    members = member_set(frame, structure.points)
    springs = finite_springs(structure)
    for number, own in _by_element(hinges, in_springs=False):
        elastic = MemberSprings(tuple(members.stiffness[number]), tuple(members.positions[number]))
        joints = members.ends[number].tolist()
        label = frame.members[number].label
        chains = _MemberChains(
            layout, label, structure.points[joints], members.axes[number], elastic
        )
        stations = _stations(own)
        near = {at: forces for at, forces in stations.items() if at.place <= 0.5}
        far = {at: forces for at, forces in stations.items() if at.place > 0.5}
        inner = chains.inner_end(joints[0], 0.0, near), chains.inner_end(joints[1], 1.0, far)
        layout.inner_ends[number] = inner
        layout.member_springs[number] = chains.member_springs()
    for number, own in _by_element(hinges, in_springs=True):
        link = Link(
            ends=tuple(springs.ends[number].tolist()),
            axes=springs.axes[number],
            length=float(springs.lengths[number]),
            position=tuple(springs.positions[number].tolist()),
            stiffness=springs.stiffness[number],
            hinges={END_FORCES.index(hinge.force): n for n, hinge in own.items()},
            name=frame.springs[number].label,
            is_damped=True,
        )
        if whole := {force: n for force, n in link.hinges.items() if own[n].is_damped_whole}:
            rest = {force: n for force, n in link.hinges.items() if force not in whole}
            in_rest = link.stiffness * np.isin(range(6), list(rest))
            layout.links.append(link._replace(stiffness=link.stiffness - in_rest, hinges=whole))
            link = link._replace(stiffness=in_rest, hinges=rest)
        if link.hinges:
            layout.links += _in_series(layout, link, structure.points[list(link.ends)])
        layout.springs.add(number)
    return layout
