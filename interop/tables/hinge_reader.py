"""Hinges with backbones of their own, and the point loads of gravity, from their rows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast, get_args

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import END_FORCES, MOMENTS, Frame, GravityLoad, Spring
from fivestep_core.frame.strength import LEVELS
from fivestep_core.laws.backbone import BackboneLaw, CyclicRule
from fivestep_core.laws.curves import FAR, Backbone, CurvePoints
from fivestep_core.laws.fibres import Fibre, Fibres
from fivestep_core.ledger import Note
from fivestep_core.mending.checks import hinge_faults
from interop.tables.columns import LOAD_COMPONENTS
from interop.tables.labels import Labels
from interop.tables.strengths import no_strength_note
from interop.tables.table import Row, plain_name
from interop.tables.words import parse_hinges
from interop.unused import Unused, unused_notes

_NOT_NAMED = "No row of the hinges table names it."
_RULES = {plain_name(rule): cast(CyclicRule, rule) for rule in get_args(CyclicRule)}


class _Point(NamedTuple):
    line: int
    deformation: float
    force: float


def _in_both_senses(own: Mapping[str, float], other: Mapping[str, float]) -> tuple[float, ...]:
    """The acceptance limits of one sense.

    A missing level takes the other sense's limit, but no more than this sense's limits at later
    levels.
    """
    limits = []
    for at, level in enumerate(LEVELS):
        later = (own[name] for name in LEVELS[at:] if name in own)
        limit = own.get(level, min([other[level], *later]) if level in other else math.inf)
        limits.append(limit if limit < FAR else math.inf)
    return tuple(limits)


@dataclass
class _Curve:
    """The rows of one backbone. `limits` are sizes, by sense: positive and then negative."""

    is_rotation: bool
    points: list[_Point] = field(default_factory=list)
    limits: tuple[dict[str, float], ...] = field(default_factory=lambda: ({}, {}))
    hysteresis: CyclicRule | None = None

    @property
    def has_positive_yield(self) -> bool:
        return any(not point.deformation and point.force > 0 for point in self.points)

    def add_limit(self, level: str, is_negative: bool, size: float) -> None:
        """Add an acceptance limit. If one level has two limits, the stricter holds."""
        limits = self.limits[is_negative]
        limits[level] = min(size, limits.get(level, math.inf))

    def can_take(self, other: _Curve) -> bool:
        """Whether another backbone's rows could belong to this one. A backbone yields only once."""
        return (
            self.is_rotation == other.is_rotation
            and len({self.hysteresis, other.hysteresis} - {None}) < 2
            and not (self.has_positive_yield and other.has_positive_yield)
        )

    def take(self, other: _Curve) -> None:
        self.points = sorted(self.points + other.points)
        self.hysteresis = self.hysteresis or other.hysteresis
        for is_negative, limits in zip((False, True), other.limits, strict=True):
            for level, size in limits.items():
                self.add_limit(level, is_negative, size)

    def _sizes(self, sign: int) -> CurvePoints:
        own = (point for point in self.points if sign * (point.force + point.deformation) > 0)
        return tuple((abs(point.deformation), abs(point.force)) for point in own)

    def _has_strength(self, sign: int) -> bool:
        return any(force for _, force in self._sizes(sign))

    @property
    def sense_without_strength(self) -> int | None:
        """1 or -1 if the points of that sense have no force, as a strut's in tension."""
        for sign in (1, -1):
            is_stated = self._sizes(sign) or (sign > 0 and (0, 0) in (p[1:] for p in self.points))
            if is_stated and not self._has_strength(sign) and self._has_strength(-sign):
                return sign
        return None

    def properties(self) -> HingeProperties:
        senses = {sign: self._sizes(sign) for sign in (1, -1)}
        if senses[-1] and senses[-1][0][0] > senses[-1][-1][0]:
            senses[-1] = senses[-1][::-1]  # listed from the far end, as the commercial programs do
        forward, backward = self.limits
        limits = {1: _in_both_senses(forward, backward), -1: _in_both_senses(backward, forward)}
        if weak := self.sense_without_strength:
            senses[weak] = ((0.0, 0.0),)
            limits[weak] = _in_both_senses(self.limits[weak < 0], {})  # it may open freely
        curves = Backbone(senses[1]), Backbone(senses[-1] or senses[1])
        law = BackboneLaw(*curves, self.hysteresis or "kinematic")
        return HingeProperties(law.with_token_strength() if weak else law, limits[1], limits[-1])


def _the_one_of(row: Row, first: str, second: str) -> str:
    if bool(row.text(first)) == bool(row.text(second)):
        raise InputError(f"give either {first} or {second}.")
    return first if row.text(first) else second


class HingeRows:
    """Gathers the rows of the backbones table, and then those of the hinges table."""

    def __init__(self, frame: Frame, members: Labels) -> None:
        self._frame, self._members = frame, members
        self._curves: dict[str, _Curve] = {}
        self._names = Labels("backbone", "the backbones table")
        self._same_as: dict[str, str] = {}  # names that differ from a backbone's in letter case
        self._used: set[str] = set()
        self._fibres: dict[str, list[Fibre]] = {}  # by a surface's name, in lower case
        self._surfaces = Labels("surface", "the fibres table")
        self._spare_surfaces: set[str] = set()
        self._springs = Labels("spring", "the springs table", {s.label for s in frame.springs})
        self._of_members: dict[str, list[AssignedHinge]] = defaultdict(list)
        self._of_springs: dict[int, list[AssignedHinge]] = defaultdict(list)

    def add_point(self, row: Row) -> None:
        """Read a row that holds a point of a backbone, one of its limits, or both."""
        name = row.label("backbone")
        kind = _the_one_of(row, "rotation", "displacement")
        if name not in self._curves:
            self._curves[name] = _Curve(kind == "rotation")
        curve = self._curves[name]
        deformation = row.number(kind)
        if curve.is_rotation != (kind == "rotation"):
            raise InputError(f'backbone "{name}" has both rotations and displacements.')
        if text := row.text("hysteresis"):
            rule = _RULES.get(plain_name(text))
            if rule is None or curve.hysteresis not in (None, rule):
                raise InputError(f"a backbone has one hysteresis: {', '.join(_RULES.values())}.")
            curve.hysteresis = rule
        if level := row.text("limit").upper():
            if level not in LEVELS:
                raise InputError(f'limit is "{level[:20]}"; write {", ".join(LEVELS)} or nothing.')
            curve.add_limit(level, deformation < 0, abs(deformation))
        column = "moment" if curve.is_rotation else "force"
        if level and not row.text(column):
            return
        force = row.number(column)
        if force * deformation < 0:
            raise InputError("the force and the deformation of a point must have one sign.")
        curve.points.append(_Point(row.line, deformation, force))

    def add_fibre(self, row: Row) -> None:
        """Read a fibre of an interaction surface. Its compressive strength may have either sign."""
        name = row.label("surface")
        if (tension := row.number("tension")) < 0:
            raise InputError(f"tension is {row.text('tension')}; it cannot be negative.")
        place = (row.number("along2"), row.number("along3"))
        fibre = Fibre(*place, tension, abs(row.number("compression")))
        if name.casefold() not in self._fibres:
            self._spare_surfaces.add(self._surfaces.define(name, row.line))
        self._fibres.setdefault(name.casefold(), []).append(fibre)

    def _fibres_of(self, row: Row, force: str) -> Fibres:
        if not row.has("surface"):
            return ()
        if not self._fibres or force not in ("m2", "m3") or row.text("spring"):
            row.leave(["surface"], "Only a member's m2 or m3 takes a surface, from a fibres table.")
            return ()
        self._spare_surfaces.discard(name := self._surfaces.find(row.label("surface")))
        return tuple(self._fibres[name.casefold()])

    def surface_notes(self, place: str) -> list[Note]:
        """The ledger's entries on the surfaces, whose table is at this place."""
        spare = sorted(self._spare_surfaces)
        return unused_notes(Unused(place, "surface", name, advice=_NOT_NAMED) for name in spare)

    def join_spellings(self) -> None:
        """Take names that differ in letter case as one, unless each has a whole backbone."""
        first_names: dict[str, str] = {}
        for name, curve in list(self._curves.items()):
            first = first_names.setdefault(name.casefold(), name)
            if first != name and self._curves[first].can_take(curve):
                self._curves[first].take(self._curves.pop(name))
                self._same_as[name] = first
            else:
                self._names.define(name, 0)

    def _spring(self, label: str, force: str) -> int:
        """The number of the spring with this label that can yield in `force`.

        A link's freedoms are springs that share its label.
        """
        for number, spring in enumerate(self._frame.springs):
            can_yield = 0 < spring.stiffness[END_FORCES.index(force)] < math.inf
            if spring.label == label and can_yield and not spring.linear_only:
                return number
        raise InputError(f'spring "{label}" needs a k_{force} that is above zero and not rigid.')

    def add_hinge(self, row: Row) -> None:
        """Add a hinge at each place that the row names."""
        if (force := row.label("force").lower()) not in END_FORCES:
            raise InputError(f'force is "{force[:20]}"; write one of {", ".join(END_FORCES)}.')
        written = row.label("backbone")
        curve = self._curves[name := self._names.find(self._same_as.get(written, written))]
        self._used.add(name)
        if curve.is_rotation != (force in MOMENTS):
            has = "moments" if curve.is_rotation else "forces"
            raise InputError(f'backbone "{name}" has {has}, which do not suit {force}.')
        found = curve.properties()
        raise_problems(f'backbone "{name}": {fault}' for fault in found.faults())
        found = replace(found, fibres=self._fibres_of(row, force))
        if _the_one_of(row, "member", "spring") == "spring":
            own = self._of_springs[self._spring(self._springs.find(row.label("spring")), force)]
            own.append(AssignedHinge(force, found))
        else:
            own = self._of_members[self._members.find(row.label("member"))]
            places = {"0": "i", "1": "j"}.get(row.label("place"), row.text("place"))
            shares, inset = parse_hinges(places), row.size("inset") or 0.0
            if inset and not {0.0, 1.0} & set(shares):
                row.leave(["inset"], "Only a hinge at an end has an inset.")
            own += [AssignedHinge(force, found, share, inset) for share in shares]
        raise_problems(hinge_faults(own))

    def notes(self, place: str) -> list[Note]:
        """The ledger's entries on the backbones, whose table is at this place."""
        notes = [
            Note("assumed", f'{place}: the rows of "{name}" are taken as those of "{first}".')
            for name, first in self._same_as.items()
        ]
        for name, curve in self._curves.items():
            if name in self._used and (sign := curve.sense_without_strength):
                sense = "its positive sense" if sign > 0 else "its negative sense"
                notes.append(no_strength_note(f'backbone "{name}"', sense))
        spare = (name for name in self._curves if name not in self._used)
        return notes + unused_notes(Unused(place, "backbone", n, advice=_NOT_NAMED) for n in spare)

    def frame(self) -> Frame:
        """The frame with the hinges that have been added."""

        def hinged(number: int, spring: Spring) -> Spring:
            return replace(spring, assigned_hinges=tuple(self._of_springs[number]))

        frame = self._frame
        members = (
            replace(m, assigned_hinges=tuple(self._of_members[m.label])) for m in frame.members
        )
        springs = (hinged(number, spring) for number, spring in enumerate(frame.springs))
        return replace(frame, members=tuple(members), springs=tuple(springs))


def gravity_load(row: Row, nodes: Labels, members: Labels) -> GravityLoad:
    """A load on a node, or at a point of a member."""
    if not any(map(row.text, LOAD_COMPONENTS)):
        raise InputError("it has no load. Give Fz, which is negative downward.")
    load = tuple(row.optional(name) or 0.0 for name in LOAD_COMPONENTS)
    if _the_one_of(row, "node", "member") == "node":
        return GravityLoad(nodes.find(row.label("node")), None, load)
    if not 0 <= (place := row.number("place")) <= 1:
        raise InputError(f"place is {row.text('place')}; it is a share of the length, from 0 to 1.")
    return GravityLoad(members.find(row.label("member")), place, load)
