"""A whole beam or column between two joints, however many members it is cut into."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.force_limits import signed_section
from fivestep_core.frame.axes import is_horizontal, member_axes
from fivestep_core.frame.model import END_FORCES, TOLERANCE, Frame, Member
from fivestep_core.hinges.releases import can_act
from fivestep_core.hinges.span_lengths import are_in_line, members_meeting, span_supports
from fivestep_core.loading.gravity_state import GravityState
from fivestep_core.structure.member_springs import BendingPlane

BENDING, SHEARS = ("m3", "m2"), ("v2", "v3")  # by the plane: that of the depth, and of the width
_CROSSING = 0.9  # the largest cosine between a member and an axis about which it bends
_LONGEST_LINK = 0.5  # m
_ROTATIONS = ("rx", "ry", "rz")


class Signal(NamedTuple):
    """A value that is linear in the members' end forces.

    Attributes:
        terms: Each member's number, with the weights on its 12 end forces.
        at_rest: The value under gravity.
    """

    terms: tuple[tuple[int, Floats], ...] = ()
    at_rest: float = 0.0

    def times(self, factor: float) -> Signal:
        """The value multiplied by a factor."""
        terms = tuple((member, factor * weights) for member, weights in self.terms)
        return Signal(terms, factor * self.at_rest)

    def plus(self, other: Signal) -> Signal:
        """The sum of two values."""
        return Signal(self.terms + other.terms, self.at_rest + other.at_rest)


def section_force(gravity: GravityState, member: int, force: str, share: float) -> Signal:
    """One of `END_FORCES` at a fraction of a member's length, with the hinges' sign convention."""
    weights, at_rest = signed_section(gravity, member, share)
    at = END_FORCES.index(force)
    return Signal(((member, weights[at]),), float(at_rest[at]))


def face_share(frame: Frame, member: Member, end: int) -> float:
    """The fraction of a member's length at which the face of joint i (0) or joint j (1) lies."""
    share = member.offsets[end] / frame.length(member)
    return 1 - share if end else share


def is_link(frame: Frame, member: Member) -> bool:
    """Whether a member is so short that it is part of a joint, as an offset or a rigid zone is."""
    return frame.length(member) <= _LONGEST_LINK + TOLERANCE


def _point(frame: Frame, member: Member, share: float) -> Floats:
    ends = [frame.index[member.node_i], frame.index[member.node_j]]
    return np.asarray([1 - share, share] @ frame.places[ends])


class Station(NamedTuple):
    """A section of one member, in one of its planes of bending.

    Attributes:
        member: The member's number.
        share: The section's place, as a fraction of the member's length from node i.
        plane: 0 for M3 and V2, or 1 for M2 and V3.
        sign: 1 if the member's positive moment is that of its span, and otherwise -1.
    """

    member: int
    share: float
    plane: int
    sign: int


@dataclass(frozen=True)
class Span:
    """Members in line, in one plane of bending.

    Attributes:
        frame: The frame that holds the members.
        members: The members' numbers, in order along the span.
        plane: The plane of the first member: 0 for M3, or 1 for M2.
    """

    frame: Frame
    members: tuple[int, ...]
    plane: int

    @cached_property
    def _axes(self) -> tuple[Floats, Floats]:
        """Two axes: along the span, and towards the face that a positive moment compresses."""
        first, last = (self.frame.members[self.members[at]] for at in (0, -1))
        axes = member_axes(self.frame, first)
        onward = _point(self.frame, last, 0.5) - _point(self.frame, first, 0.5)
        return -axes[0] if axes[0] @ onward < 0 else axes[0], axes[1 + self.plane]

    def position(self, member: int, share: float) -> float:
        """The position along the span of a section of a member, in m from an arbitrary origin."""
        return float(_point(self.frame, self.frame.members[member], share) @ self._axes[0])

    def station(self, member: int, share: float) -> Station:
        """The section at a fraction `share` of the length of one of the span's members."""
        cosines = member_axes(self.frame, self.frame.members[member])[1:] @ self._axes[1]
        plane = int(np.abs(cosines).argmax())
        return Station(member, share, plane, 1 if cosines[plane] > 0 else -1)

    def member_end(self, end: int) -> tuple[Member, int]:
        """The member at the span's start (0) or end (1), and which end of that member is there."""
        number = self.members[-end]
        is_forward = self.position(number, 1.0) > self.position(number, 0.0)
        return self.frame.members[number], end if is_forward else 1 - end

    @cached_property
    def faces(self) -> tuple[Station, ...]:
        """The sections at the faces of the span's two joints."""
        return tuple(
            self.station(self.members[-end], face_share(self.frame, *self.member_end(end)))
            for end in (0, 1)
        )

    def near_end(self, end: int, reach: float) -> list[Station]:
        """The joint face at one end of the span, and each change of section close to it.

        Args:
            end: 0 for the start of the span, or 1 for its end.
            reach: How far from the face to look, as a share of the clear length.
        """
        stations = [self.faces[end]]
        for number in self.members[:: -1 if end else 1][1:]:
            member = self.frame.members[number]
            faces = (face_share(self.frame, member, own) for own in (0, 1))
            distance, share = min((abs(self.share_at(number, at) - end), at) for at in faces)
            if (
                distance <= reach
                and member.section != self.frame.members[stations[-1].member].section
            ):
                stations.append(self.station(number, share))
        return stations

    @cached_property
    def _limits(self) -> list[float]:
        return [self.position(face.member, face.share) for face in self.faces]

    @property
    def length(self) -> float:
        """The span's clear length, in m."""
        return self._limits[1] - self._limits[0]

    def share_at(self, member: int, share: float) -> float:
        """The place of a member's section, as a fraction of the span's clear length."""
        return (self.position(member, share) - self._limits[0]) / self.length

    def passes_moment(self, end: int) -> bool:
        """Whether the span's start (0) or end (1) has no moment release."""
        member, own_end = self.member_end(end)
        return can_act(self.frame, member, BENDING[self.faces[end].plane], own_end)

    def _is_clamped(self, end: int) -> bool:
        """Whether something other than its own continuation resists the turning of an end."""
        frame, (member, own_end) = self.frame, self.member_end(end)
        label, axis = (member.node_i, member.node_j)[own_end], np.cross(*self._axes)
        rotation = _ROTATIONS[int(np.abs(axis).argmax())]
        if rotation in frame.node[label].restraints or rotation not in frame.active:
            return True
        if label in frame.wall_nodes or any(label in (s.node_i, s.node_j) for s in frame.springs):
            return True
        return any(
            not are_in_line(frame, member, other)
            and (abs(member_axes(frame, other)[0] @ axis) < _CROSSING or is_link(frame, other))
            and (other.fixity_i if other.node_i == label else other.fixity_j)[5] > 0
            for other in (frame.members[n] for n in members_meeting(frame, member, label))
        )

    @cached_property
    def shear_span(self) -> float:
        """The shear span L_V, in m.

        It is half the clear length if both ends are clamped, and otherwise the clear length.
        """
        both = all(self.passes_moment(end) and self._is_clamped(end) for end in (0, 1))
        return self.length / 2 if both else self.length

    def moment(self, gravity: GravityState, station: Station) -> Signal:
        """The moment at a section, in N m, with the span's own sign."""
        force = section_force(gravity, station.member, BENDING[station.plane], station.share)
        return force.times(station.sign)

    def end_rotation(self, gravity: GravityState, end: int) -> Signal:
        """What an earthquake adds to the elastic rotation of an end against the chord, in rad.

        It is the virtual work of a unit moment at that end, in bending and in shear.
        """
        rotation = Signal()
        for number in self.members:
            member, plane = self.frame.members[number], self.station(number, 0.0).plane
            length = self.frame.length(member)
            moments = [self.moment(gravity, self.station(number, at)) for at in (0.0, 1.0)]
            unit = [self.share_at(number, at) for at in (0.0, 1.0)]
            unit = unit if end else [1 - share for share in unit]
            weights = np.zeros(2)
            for place, bending, shear in BendingPlane(member, length, plane).strips():
                shape = np.array([1 - place / length, place / length])
                weights += bending * (shape @ unit) * shape
                weights += shear * (unit[1] - unit[0]) / length**2 * np.array([-1.0, 1.0])
            for moment, weight in zip(moments, weights.tolist(), strict=True):
                rotation = rotation.plus(moment.times(weight))
        return rotation._replace(at_rest=0.0)


def _column_groups(frame: Frame) -> Iterator[list[int]]:
    """Groups of members that are not level, joined through nodes where nothing else holds them."""
    held = {label for spring in frame.springs for label in (spring.node_i, spring.node_j)}
    held.update(label for shell in frame.shells for label in shell.nodes)
    held.update(node.label for floor in frame.floors for node in frame.floor_nodes(floor))
    held.update(n.label for n in frame.nodes if n.restraints & frame.active or any(n.mass[:2]))
    groups = {n: [n] for n, member in enumerate(frame.members) if not is_horizontal(frame, member)}
    for number in list(groups):
        member = frame.members[number]
        for label in {member.node_i, member.node_j} - held:
            others = members_meeting(frame, member, label)
            is_splice = len(others) == 1 and number not in groups.get(others[0], [number])
            if is_splice and are_in_line(frame, member, frame.members[others[0]]):
                joined = groups[number] + groups[others[0]]
                groups.update(dict.fromkeys(joined, joined))
    yield from {min(group): group for group in groups.values()}.values()


def _beam_groups(frame: Frame) -> Iterator[list[int]]:
    groups = defaultdict(list)
    for number, member in enumerate(frame.members):
        if is_horizontal(frame, member):
            groups[frozenset(span_supports(frame, member))].append(number)
    yield from groups.values()


def _planes(frame: Frame, first: Member) -> Iterator[int]:
    """The planes in which a span can bend. A floor stops a beam from bending sideways."""
    for plane, force in enumerate(BENDING):
        is_upright = abs(member_axes(frame, first)[1 + plane, 2]) > 0.1
        inertia = (first.section.i33, first.section.i22)[plane]
        is_free = is_upright or not is_horizontal(frame, first)
        if inertia and is_free and can_act(frame, first, force, 0.5):
            yield plane


def find_spans(frame: Frame) -> Iterator[Span]:
    """Every beam, column and brace of a frame, once for each plane in which it can bend."""
    for group in sorted((*_column_groups(frame), *_beam_groups(frame)), key=min):
        if frame.members[group[0]].label in frame.chevron_parts:
            continue
        along = member_axes(frame, frame.members[min(group)])[0]
        middles = [_point(frame, frame.members[number], 0.5) @ along for number in group]
        members = tuple(group[at] for at in np.argsort(middles))
        yield from (Span(frame, members, p) for p in _planes(frame, frame.members[members[0]]))
