"""Sorts every member force: a hinge models it, a limit checks it, or its strength is unknown."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.force_limits import (
    ForceLimit,
    Mode,
    force_limit,
    planes_round,
    surface_limit,
)
from fivestep_core.capacity.known_strengths import KnownStrengths, hardening_ratio
from fivestep_core.capacity.roles import carries_gravity, is_column, is_loaded_across
from fivestep_core.frame.axes import is_horizontal, member_axes
from fivestep_core.frame.model import BOTH_ENDS, TOLERANCE, Member
from fivestep_core.hinges.hinge import Hinge, is_coupled
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.hinges.releases import can_act
from fivestep_core.hinges.tapers import has_uniform_strength
from fivestep_core.hinges.unbraced_lengths import unbraced_lengths
from fivestep_core.loading.gravity_state import GravityState
from fivestep_core.structure.structure import Structure

_STATIONS, _CLOSE_STATIONS = 21, 51  # along a member's clear length, and where its strength varies
_HINGE_REACH = 0.15  # of the span: nearer than this, a moment is the hinge's own
_NOTABLE_LOAD = 0.08  # of a member's point loads; smaller ones stand for a distributed load
_SHEAR_WITH = {"m3": "v2", "m2": "v3"}


class Gap(Enum):
    """A failure mode of a member that cannot be checked, because its strength is unknown."""

    BENDING = auto()
    SPAN_MOMENT = auto()
    AXIAL_FORCE = auto()
    BUCKLING = auto()
    SHEAR = auto()
    INTERACTION = auto()


@dataclass(frozen=True, eq=False)
class Capacities:
    """The strengths that the histories are checked against, besides the limits of the hinges.

    Attributes:
        limits: The limits on the members' forces.
        gaps: For each kind of `Gap`, the labels of the drawn members that have it.
        column_hinges: The numbers of the columns' axial hinges.
        hinges_on_surfaces: The numbers of the moment hinges that an interaction surface replaces.
        gravity_hinges: The numbers of the hinges that can lose all their strength, in what
            carries gravity.
    """

    limits: tuple[ForceLimit, ...] = ()
    gaps: Mapping[Gap, tuple[str, ...]] = field(default_factory=dict)
    column_hinges: tuple[int, ...] = ()
    hinges_on_surfaces: tuple[int, ...] = ()
    gravity_hinges: tuple[int, ...] = ()


@dataclass(frozen=True)
class _MemberReview:
    """One member, with the hinges of the whole drawn member that it is a part of."""

    structure: Structure
    gravity: GravityState
    number: int
    hinges: Sequence[Hinge]
    ends: tuple[KnownStrengths, KnownStrengths]
    yields: bool
    surfaces: dict[bytes, Floats]  # shared by all members, since most sections repeat

    @property
    def _member(self) -> Member:
        return self.ends[0].member

    @cached_property
    def _is_beam(self) -> bool:
        return is_horizontal(self.structure.frame, self._member)

    def _name(self, forces: str, where: str = "") -> str:
        return f'{forces} of member "{self._member.label}"{where}'

    def _own(self, force: str) -> list[Hinge]:
        return [h for h in self.hinges if (h.element, h.force) == (self.number, force)]

    def _can_act(self, force: str, share: float = 0.5) -> bool:
        return can_act(self.structure.frame, self._member, force, share)

    @cached_property
    def _is_loaded(self) -> bool:
        return is_loaded_across(self.gravity.loads, self.number)

    @cached_property
    def _stations(self) -> list[tuple[float, KnownStrengths]]:
        """The places where a force may peak, as fractions of the length, with their strengths."""
        length, (near, far) = self.gravity.loads.lengths[self.number], self._member.offsets
        first, last = near / length, 1 - far / length
        is_uniform = has_uniform_strength(self._member)
        count = (_STATIONS if self._is_loaded else 2) if is_uniform else _CLOSE_STATIONS
        shares = np.linspace(first, last, count).tolist()
        points = self.gravity.loads.points.get(self.number, []) if self._is_loaded else []
        sizes = np.array([np.abs(load[1:]).max() for _, load in points])
        for at in np.flatnonzero(sizes > _NOTABLE_LOAD * sizes.sum()).tolist():
            share = points[at][0]
            shares += [share, share + 1e-9] if first < share < last else []
        places = [(share - first) / (last - first) for share in sorted(shares)]
        known = (
            self.ends[round(at)] if is_uniform else replace(self.ends[0], place=at) for at in places
        )
        return list(zip(sorted(shares), known, strict=True))

    @cached_property
    def _moments(self) -> list[str]:
        """The moments that can arise in the member. A floor stops a beam from bending sideways."""
        axes = member_axes(self.structure.frame, self._member)
        is_upright = {"m3": abs(axes[1, 2]) > 0.1, "m2": abs(axes[2, 2]) > 0.1}
        return [
            force
            for force in ("m3", "m2")
            if self._can_act(force)
            and (is_upright[force] or not self._is_beam)
            and (self._is_loaded or any(self._can_act(force, end) for end in BOTH_ENDS))
        ]

    def _limit(
        self, mode: Mode, name: str, force: str, strengths: Sequence[tuple[float, ...]]
    ) -> ForceLimit:
        return force_limit(self.gravity, self.number, mode, name, force, strengths)

    def _axial(self) -> Iterator[ForceLimit | Gap]:
        if self._is_beam or not self._can_act("p"):
            return
        only = self._member.only
        if self.ends[0].may_buckle_sooner and only != "tension":
            yield Gap.BUCKLING
            if (euler := self.ends[0].buckling_load) < math.inf:
                name = self._name("Compression", ", against Euler's load")
                yield self._limit(Mode.COMPRESSION, name, "p", [(0.5, math.inf, euler)])
        if any(hinge.force == "p" for hinge in self.hinges):
            return
        ends = self._stations[0], self._stations[-1]
        pulled = [(place, known.yield_forces("p")[0], math.inf) for place, known in ends]
        pushed = [(place, math.inf, known.yield_forces("p")[1]) for place, known in ends]
        if any(strength == math.inf for *_, strength in pushed):
            yield Gap.AXIAL_FORCE
            return
        if only != "tension":
            yield self._limit(Mode.COMPRESSION, self._name("Compression"), "p", pushed)
        if only != "compression":
            yield self._limit(Mode.ELASTIC_FORCE, self._name("Tension"), "p", pulled)

    def _shear(self, force: str) -> Iterator[ForceLimit | Gap]:
        if not self._can_act(force) or any(hinge.force == force for hinge in self.hinges):
            return
        strengths = [(place, *[known.shear(force)] * 2) for place, known in self._stations]
        if any(size == math.inf for *_, size in strengths):
            yield Gap.SHEAR
            return
        yield self._limit(Mode.SHEAR, self._name(force.upper()), force, strengths)

    def _point(self, member: int, share: float) -> Floats:
        structure, piece = self.structure, self.structure.frame.members[member]
        ends = structure.points[[structure.index[piece.node_i], structure.index[piece.node_j]]]
        return np.asarray([1 - share, share] @ ends)

    def _bending(self, force: str) -> Iterator[ForceLimit | Gap]:
        """The limits on a bending moment, wherever no hinge models it."""
        member, hinges = self._member, [hinge for hinge in self.hinges if hinge.force == force]
        if self.yields and self._own(force) and not member.has_placed_hinges:
            return
        span = sum(map(self.structure.frame.length, self.ends[0].pieces))
        reach = _HINGE_REACH * span if self.yields and has_uniform_strength(member) else TOLERANCE
        at_hinges = [self._point(hinge.element, hinge.place or 0.0) for hinge in hinges]
        stations = [
            (place, known)
            for place, known in self._stations
            if all(math.dist(self._point(self.number, place), at) > reach for at in at_hinges)
            and (self._is_loaded or self._can_act(force, known.place))
        ]
        if not stations:
            return
        sizes = np.array([known.yield_forces(force) for _, known in stations])
        if not (is_known := bool(np.isfinite(sizes).all())):
            yield Gap.SPAN_MOMENT if hinges else Gap.BENDING
            if not hinges:
                return
            sizes[:] = np.max([(h.law.positive, h.law.negative) for h in hinges], axis=0)
        if self.yields:
            ratios = (hardening_ratio(hinge.law, hinge.limits) for hinge in hinges)
            sizes *= max(self.ends[0].hardening(force), *ratios, 1.0)
        strengths = [(place, *own) for (place, _), own in zip(stations, sizes, strict=True)]
        mode = Mode.SPAN_MOMENT if self.yields else Mode.ELASTIC_FORCE
        name = self._name(force.upper(), ", where it has no hinge")
        yield self._limit(mode, name, force, strengths)._replace(is_known=is_known)

    def _interaction(self) -> list[ForceLimit]:
        """The interaction limits at both ends of an elastic column or brace that has a surface."""
        if self.yields and any(hinge.is_rotation for hinge in self.hinges):
            return []
        limits = []
        for (place, known), end in zip((self._stations[0], self._stations[-1]), "ij", strict=True):
            if not (points := known.surface_points()).size:
                return []
            if (key := points.tobytes()) not in self.surfaces:
                self.surfaces[key] = planes_round(points)
            name = self._name("P, M2 and M3", f", end {end}")
            limits.append(surface_limit(self.gravity, self.number, name, place, self.surfaces[key]))
        return limits

    def __iter__(self) -> Iterator[ForceLimit | Gap]:
        yield from self._axial()
        is_beam_column = bool(self._moments) and not self._is_beam
        on_surface = self._interaction() if is_beam_column else []
        yield from on_surface
        if is_beam_column and not (on_surface or is_coupled(self.hinges)):
            yield Gap.INTERACTION
        for force in self._moments:
            yield from self._shear(_SHEAR_WITH[force])
            if self._is_loaded or not on_surface:
                yield from self._bending(force)


def _reviews(
    structure: Structure, gravity: GravityState, hinges: Sequence[Hinge], yields: bool
) -> Iterator[tuple[Member, _MemberReview]]:
    frame = structure.frame
    pieces: dict[str, list[Member]] = defaultdict(list)
    hinges_of: dict[str, list[Hinge]] = defaultdict(list)
    for member in frame.members:
        pieces[member.drawn_label].append(member)
    for hinge in (hinge for hinge in hinges if not (hinge.in_spring or hinge.is_axial_part)):
        hinges_of[frame.members[hinge.element].drawn_label].append(hinge)
    surfaces: dict[bytes, Floats] = {}
    for number, unbraced in enumerate(unbraced_lengths(frame)):
        if (member := frame.members[number]).label in frame.chevron_parts:
            continue  # the schedule's braces check it
        axial_force = float(gravity.section_forces(number, 0.5)[0])
        near, far = (
            KnownStrengths(frame, member, end, pieces[member.drawn_label], unbraced, axial_force)
            for end in BOTH_ENDS
        )
        own = hinges_of[member.drawn_label]
        yield member, _MemberReview(structure, gravity, number, own, (near, far), yields, surfaces)


def find_capacities(
    structure: Structure, gravity: GravityState, hinges: HingeSet | None, yields: bool
) -> Capacities:
    """Review every member of a frame with these hinges, which either yield or stay elastic."""
    frame, every_hinge = structure.frame, hinges.hinges if hinges else ()
    if hinges is None and not any(section.strength for section in frame.sections):
        return Capacities()
    limits: list[ForceLimit] = []
    gaps: dict[Gap, dict[str, None]] = defaultdict(dict)
    for member, review in _reviews(structure, gravity, every_hinge, yields):
        for outcome in review:
            if isinstance(outcome, Gap):
                gaps[outcome][member.drawn_label] = None
            else:
                limits.append(outcome)
    on_surfaces = {limit.member for limit in limits if limit.mode is Mode.INTERACTION}
    in_members = {
        n: hinge
        for n, hinge in enumerate(every_hinge)
        if not (hinge.in_spring or hinge.is_axial_part)
    }
    can_fail = np.flatnonzero(np.isfinite(hinges.failures).any(axis=0)).tolist() if hinges else []
    return Capacities(
        limits=tuple(limits),
        gaps={gap: tuple(gaps[gap]) for gap in Gap if gap in gaps},
        column_hinges=tuple(
            number
            for number, hinge in in_members.items()
            if hinge.force == "p"
            and is_column(structure, frame.members[hinge.element])
            and frame.members[hinge.element].only != "tension"
        ),
        hinges_on_surfaces=tuple(
            number
            for number, hinge in in_members.items()
            if hinge.is_rotation and hinge.end and hinge.element in on_surfaces
        ),
        gravity_hinges=tuple(
            number
            for number in can_fail
            if hinges and yields and carries_gravity(structure, gravity.loads, hinges, number)
        ),
    )
