"""The spans of a frame's beams, each of one or more members, and what holds their ends."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import DOFS
from fivestep_core.frame.axes import is_horizontal, is_upright, member_axes, spring_axes
from fivestep_core.frame.model import CONTINUOUS, END_FORCES, MOMENTS, Frame
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.steel import rigidity

_IN_LINE = 0.7  # the cosine of the sharpest kink within a span
_SQUARE = 0.1  # a cosine under which two axes count as square to each other


class MemberEnd(NamedTuple):
    """A member's number, and 0 for its end i or 1 for its end j."""

    member: int
    end: int

    @property
    def opposite(self) -> MemberEnd:
        """The other end of the same member."""
        return MemberEnd(self.member, 1 - self.end)


class Restraint(NamedTuple):
    """How the rest of the frame holds one end of a span against turning.

    Attributes:
        strength: The most moment that the joint can take, in N m. Infinite if it stays elastic.
        flexibility: The rotation of the joint for a unit moment as the frame sways, in rad/(N m).
    """

    strength: float
    flexibility: float


class BeamSpans:
    """Joins the members that have default hinges into spans, from support to support."""

    def __init__(self, frame: Frame, hinges: Sequence[Hinge]) -> None:
        self._frame = frame
        self.axes = [member_axes(frame, member) for member in frame.members]
        self._ends_at: dict[str, list[MemberEnd]] = defaultdict(list)
        for number, member in enumerate(frame.members):
            self._ends_at[member.node_i].append(MemberEnd(number, 0))
            self._ends_at[member.node_j].append(MemberEnd(number, 1))
        self._springs_at: dict[str, list[int]] = defaultdict(list)
        for number, spring in enumerate(frame.springs):
            self._springs_at[spring.node_i].append(number)
            self._springs_at[spring.node_j].append(number)
        # By element, end and force. A spring has no end, and a member's hinge must be near it.
        self._strengths: dict[tuple[int, int | None, str], float] = {}
        for hinge in hinges:
            if hinge.place is None or not 0.25 < hinge.place < 0.75:
                end = None if hinge.place is None else round(hinge.place)
                strength = max(hinge.law.positive, hinge.law.negative)
                self._strengths[hinge.element, end, hinge.force] = strength

    def __iter__(self) -> Iterator[list[MemberEnd]]:
        """Each span, as the end by which it enters each of its members in turn."""
        onward = dict(self._splices())
        numbers = [number for number in range(len(self.axes)) if self._has_default_hinges(number)]
        seen: set[int] = set()
        ends = (MemberEnd(number, end) for end in (0, 1) for number in numbers)
        for first in sorted(ends, key=onward.__contains__):  # a closed ring has no first member
            span = []
            entry: MemberEnd | None = first
            while entry is not None and entry.member not in seen:
                seen.add(entry.member)
                span.append(entry)
                entry = onward.get(entry.opposite)
            if span:
                yield span

    def _has_default_hinges(self, number: int) -> bool:
        member = self._frame.members[number]
        return member.can_yield and not member.has_placed_hinges

    def _node(self, end: MemberEnd) -> str:
        member = self._frame.members[end.member]
        return member.node_j if end.end else member.node_i

    def _fixity(self, end: MemberEnd) -> tuple[float, ...]:
        member = self._frame.members[end.member]
        return member.fixity_j if end.end else member.fixity_i

    def _is_held(self, label: str) -> bool:
        """Whether a support, a spring or a wall holds a node."""
        restraints = self._frame.node[label].restraints & self._frame.active - {"ux", "uy", "rz"}
        return bool(restraints or label in self._springs_at or label in self._frame.wall_nodes)

    def _are_in_line(self, first: MemberEnd, second: MemberEnd) -> bool:
        cosine = self.axes[first.member][0] @ self.axes[second.member][0]
        return bool((cosine if first.end != second.end else -cosine) > _IN_LINE)

    def _splices(self) -> Iterator[tuple[MemberEnd, MemberEnd]]:
        """The pairs of ends at which a span runs on, in both orders. Other beams may join there."""
        frame = self._frame
        for label, ends in self._ends_at.items():
            if self._is_held(label) or any(is_upright(frame, frame.members[n]) for n, _ in ends):
                continue
            sloping = {end for end in ends if not is_horizontal(frame, frame.members[end.member])}
            whole = [
                end
                for end in ends
                if self._has_default_hinges(end.member) and self._fixity(end) == CONTINUOUS
            ]
            for first, second in combinations(whole, 2):
                cosines = np.diag(self.axes[first.member] @ self.axes[second.member].T)
                is_alike = self._are_in_line(first, second) and np.abs(cosines).min() > _IN_LINE
                if is_alike and sloping <= {first, second}:
                    yield from ((first, second), (second, first))

    def is_free(self, end: MemberEnd) -> bool:
        """Whether a member's end is the tip of a cantilever."""
        label = self._node(end)
        return len(self._ends_at[label]) == 1 and not self._is_held(label)

    def _resisting(self, axes: Floats, fixity: Sequence[float], axis: Floats) -> dict[str, float]:
        """The moments of an element that resist a turn about `axis`, each with its cosine."""
        parts = zip(MOMENTS, np.abs(axes @ axis).tolist(), fixity[3:], strict=True)
        return {force: cosine for force, cosine, k in parts if k and cosine > _SQUARE}

    def restraint(self, end: MemberEnd, force: str) -> Restraint:
        """The restraint of one end against "m2" or "m3". The torsion of members is left out."""
        frame, label = self._frame, self._node(end)
        if not (connection := self._fixity(end)[END_FORCES.index(force)]):
            return Restraint(0.0, math.inf)
        axis = self.axes[end.member][MOMENTS.index(force)]
        held = [math.inf if dof in frame.node[label].restraints else 0.0 for dof in DOFS]
        if label in self._frame.wall_nodes or self._resisting(np.eye(3), held, axis):
            return Restraint(math.inf, 1 / connection)
        strength = stiffness = 0.0
        for number in self._springs_at.get(label, ()):
            spring = frame.springs[number]
            for own, cosine in self._resisting(spring_axes(spring), spring.stiffness, axis).items():
                strength += cosine * self._strengths.get((number, None, own), math.inf)
                stiffness += cosine**2 * spring.stiffness[END_FORCES.index(own)]
        others = [other for other in self._ends_at[label] if other != end]
        in_line = [other for other in others if self._are_in_line(end, other)]
        for other in others:
            member = frame.members[other.member]
            resisting = self._resisting(self.axes[other.member], self._fixity(other), axis)
            for own, cosine in resisting.items():
                if own != "t":
                    strength += cosine * self._strengths.get((*other, own), math.inf)
                if other not in in_line:
                    stiffness += cosine**2 * rigidity(member.section, own) / frame.length(member)
        # The next beam in line sways too, and takes its share of the columns' stiffness.
        flexibility = (1 + len(in_line)) / stiffness if stiffness else math.inf
        return Restraint(strength, flexibility + 1 / connection)
