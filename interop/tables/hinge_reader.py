"""Hinges with backbones of their own, and the point loads of gravity, from their rows."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import cast, get_args

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import END_FORCES, MOMENTS, Frame, GravityLoad, Spring
from fivestep_core.frame.strength import LEVELS
from fivestep_core.laws.backbone import BackboneLaw, CyclicRule
from fivestep_core.laws.curves import Backbone
from fivestep_core.mending.checks import hinge_faults
from interop.tables.columns import LOAD_COMPONENTS
from interop.tables.labels import Labels
from interop.tables.table import Row, plain_name
from interop.tables.words import parse_hinges

_RULES = {plain_name(rule): cast(CyclicRule, rule) for rule in get_args(CyclicRule)}


@dataclass
class _Curve:
    """Sizes, by sense: positive and then negative."""

    is_rotation: bool
    points: tuple[list[tuple[float, float]], ...] = field(default_factory=lambda: ([], []))
    limits: tuple[dict[str, float], ...] = field(default_factory=lambda: ({}, {}))
    hysteresis: CyclicRule | None = None

    def properties(self) -> HingeProperties:
        forward, backward = (tuple(points) for points in self.points)
        if backward and backward[0][0] > backward[-1][0]:
            backward = backward[::-1]  # listed from the far end, as the commercial programs do
        law = BackboneLaw(Backbone(forward), Backbone(backward or forward))
        limits = (self.limits[0], self.limits[1] or self.limits[0])
        sizes = (tuple(own.get(level, math.inf) for level in LEVELS) for own in limits)
        return HingeProperties(law._replace(hysteresis=self.hysteresis or "kinematic"), *sizes)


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
        self._springs = Labels("spring", "the springs table", {s.label for s in frame.springs})
        self._of_members: dict[str, list[AssignedHinge]] = defaultdict(list)
        self._of_springs: dict[int, list[AssignedHinge]] = defaultdict(list)

    def add_point(self, row: Row) -> None:
        """A point of a backbone, one of its limits, or both."""
        name = row.label("backbone")
        kind = _the_one_of(row, "rotation", "displacement")
        if name not in self._curves:
            self._curves[self._names.define(name, row.line)] = _Curve(kind == "rotation")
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
            curve.limits[deformation < 0][level] = abs(deformation)
        column = "moment" if curve.is_rotation else "force"
        if level and not row.text(column):
            return
        force = row.number(column)
        if force * deformation < 0:
            raise InputError("the force and the deformation of a point must have one sign.")
        if force or deformation:
            curve.points[force + deformation < 0].append((abs(deformation), abs(force)))

    def _spring(self, label: str, force: str) -> int:
        """A link's freedoms are springs that share its label."""
        for number, spring in enumerate(self._frame.springs):
            can_yield = 0 < spring.stiffness[END_FORCES.index(force)] < math.inf
            if spring.label == label and can_yield and not spring.linear_only:
                return number
        raise InputError(f'spring "{label}" needs a k_{force} that is above zero and not rigid.')

    def add_hinge(self, row: Row) -> None:
        """One for each place that the row names."""
        if (force := row.label("force").lower()) not in END_FORCES:
            raise InputError(f'force is "{force[:20]}"; write one of {", ".join(END_FORCES)}.')
        curve = self._curves[name := self._names.find(row.label("backbone"))]
        if curve.is_rotation != (force in MOMENTS):
            has = "moments" if curve.is_rotation else "forces"
            raise InputError(f'backbone "{name}" has {has}, which do not suit {force}.')
        found = curve.properties()
        raise_problems(f'backbone "{name}": {fault}' for fault in found.faults())
        if _the_one_of(row, "member", "spring") == "spring":
            own = self._of_springs[self._spring(self._springs.find(row.label("spring")), force)]
            own.append(AssignedHinge(force, found))
        else:
            own = self._of_members[self._members.find(row.label("member"))]
            places = {"0": "i", "1": "j"}.get(row.label("place"), row.text("place"))
            inset = row.size("inset") or 0.0
            own += [AssignedHinge(force, found, place, inset) for place in parse_hinges(places)]
        raise_problems(hinge_faults(own))

    def frame(self) -> Frame:
        """With the hinges that have been added."""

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
