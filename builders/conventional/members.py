"""A member as a chain of beam-column elements, with springs at its hinges and releases."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, heading
from builders.conventional.domain import Domain
from builders.conventional.fibres import FIBRES, FibreSections, takes_fibres
from builders.conventional.sections import Beams, Piece, solvable, stiffened, tapered
from builders.conventional.springs import RIGID_RATIO, Link, Springs
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES, TOLERANCE, Member
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.loading.gravity_loads import FrameLoads
from fivestep_core.structure.member_springs import BendingPlane
from fivestep_core.structure.spring_sets import member_set

# A hinge's stiffness over its member's. It lengthens the periods by about half its inverse.
# At 500, a history of the yielding school takes over three times as long, in failed steps.
HINGE_RATIO = 200.0
_LOOSE = 1e-8  # of the member's stiffness: what holds a coupled hinge once it has failed
_TAPER_PIECES = 10
_FIBRE_POINTS = 5


class Span(NamedTuple):
    """One element of a member: its tag, its nodes, and its ends as shares of the whole length."""

    tag: int
    nodes: tuple[int, int]
    start: float
    stop: float


def _with_plain_releases(member: Member) -> Member:
    """The member with releases in place of a zero A, I or J.

    Releases that would leave the member free to move are removed.
    """
    first, last = list(member.fixity_i), list(member.fixity_j)
    sections = (member.section, member.section_j or member.section)
    for force, name in ((0, "area"), (3, "j"), (4, "i22"), (5, "i33")):
        if not all(getattr(section, name) for section in sections):
            first[force] = last[force] = 0.0
    for force in range(4):
        if not (first[force] or last[force]):
            first[force] = math.inf
    return replace(member, fixity_i=tuple(first), fixity_j=tuple(last))


def _own_stiffness(member: Member, length: float) -> list[float]:
    """A member's stiffness in each of `END_FORCES`, as a frame's sway deforms it."""
    section = solvable(member.section)
    bending = [6 * section.modulus * inertia / length for inertia in (section.i22, section.i33)]
    shear = [2 * value / length**2 for value in reversed(bending)]
    twist = section.shear_modulus * section.j / length
    return [section.modulus * section.area / length, *shear, twist, *bending]


class Members:
    """Writes the members of a conventional model.

    Member `m`, counted from zero, has `m + 1` as the tag of its longest element.
    """

    def __init__(self, domain: Domain, springs: Springs, loads: FrameLoads) -> None:
        self.domain, self.springs, self.loads = domain, springs, loads
        self.beams, self.fibre_sections = Beams(domain), FibreSections(domain)
        self.lines = member_set(domain.structure.frame, domain.structure.points)

    def add(self, hinges: Iterable[Hinge], fibres: bool) -> list[list[Span]]:
        """Write every member, with fibres where they are asked for, and return its elements."""
        by_member = defaultdict(list)
        for hinge in hinges:
            by_member[hinge.element].append(hinge)
        spans = []
        for number, member in enumerate(self.domain.structure.frame.members):
            own = by_member[number]
            has_fibres = fibres and takes_fibres(member)
            if has_fibres:
                self.domain.approximate(FIBRES)
            elif fibres and own:
                text = "A member keeps its hinges unless it is a uniform steel I or has bars."
                self.domain.approximate(text, member.drawn_label)
            own = [hinge for hinge in own if hinge.is_elastic_link or not has_fibres]
            spans.append(_Chain(self, number, own, has_fibres).write())
        return spans


class _Chain:
    """Writes one member from end i to end j. Places are in m from end i."""

    def __init__(self, all_: Members, number: int, hinges: Sequence[Hinge], fibres: bool) -> None:
        self._all, self._domain, self._number, self._has_fibres = all_, all_.domain, number, fibres
        self._member = member = _with_plain_releases(self._domain.structure.frame.members[number])
        self._length = length = float(all_.lines.lengths[number])
        self._joints = (all_.lines.ends[number] + 1).tolist()
        self._local = self._domain.space.local(all_.lines.axes[number])
        self._own = _own_stiffness(member, length)
        self._flexible = [
            BendingPlane(member, length, plane).flexible
            for plane in (0, 1)
            if plane + 1 in self._local.directions
        ]
        self._cuts = [0.0, length]
        self._faces = self._cut(member.offsets[0]), self._cut(length - member.offsets[1])
        self._hinges: dict[float, dict[int, Hinge]] = defaultdict(dict)
        self._coupled: dict[float, dict[int, Hinge]] = defaultdict(dict)
        slip = next((hinge for hinge in hinges if hinge.is_elastic_link), None)
        self._slips = {self._faces[0]: {0: slip}} if slip else {}
        hinges = [hinge for hinge in hinges if not hinge.is_elastic_link]
        axial = [hinge for hinge in hinges if hinge.force == "p" and not hinge.surface]
        for hinge in hinges:
            # A lone axial hinge can be anywhere. In the span, its node would be free to buckle.
            at_face = axial == [hinge]
            place = self._faces[0] if at_face else self._cut((hinge.place or 0.0) * length)
            if (force := END_FORCES.index(hinge.force)) in self._local.directions:
                (self._coupled if hinge.surface else self._hinges)[place][force] = hinge
        # A face needs a node only if something happens there.
        ends = zip(self._faces, (member.fixity_i, member.fixity_j), strict=True)
        self._fixities = {
            face: loose
            for face, fixity in ends
            if (loose := {f: fixity[f] for f in self._local.directions if fixity[f] < math.inf})
        }
        self._cuts = [0.0, length, *self._hinges, *self._coupled, *self._slips, *self._fixities]
        for place in (*np.ravel(self._flexible).tolist(), *self._section_changes()):
            self._cut(place)

    def _cut(self, place: float) -> float:
        """The place of the node to use: `place` itself, unless another node is very near."""
        nearest = min(self._cuts, key=lambda cut: abs(cut - place))
        if abs(nearest - place) < TOLERANCE:
            return nearest
        self._cuts.append(place)
        return place

    def _section_changes(self) -> list[float]:
        member, strength = self._member, self._member.section.strength
        if member.section_j:
            text = f"A tapered member is {_TAPER_PIECES} uniform elements."
            self._domain.approximate(text, member.drawn_label)
            return list(np.linspace(*self._faces, _TAPER_PIECES + 1).tolist())
        if self._has_fibres and strength and strength.bars_bottom_span:
            return [*self._faces, *np.linspace(*self._faces, 5)[[1, 3]].tolist()]
        return list(self._faces) if self._has_fibres else []

    def _point(self, place: float) -> Floats:
        start, end = (self._domain.places[joint] for joint in self._joints)
        share = place / self._length
        return end if share == 1 else np.asarray(start + share * (end - start))

    def _links(self, place: float) -> list[tuple[dict[int, float], dict[int, Hinge]]]:
        """The springs and the hinges of each zeroLength at a place, from end i onward."""
        fixity, hinges = self._fixities.get(place, {}), self._hinges.get(place, {})
        links = [(fixity, hinges)]
        if any(fixity.values()):  # a spring is damped, and a hinge is not
            links = [(fixity, {}), ({}, hinges)]
        links += [({}, self._coupled.get(place, {})), ({}, self._slips.get(place, {}))]
        return [link for link in links if any(link)][:: 1 if place == self._faces[0] else -1]

    def _write_link(
        self, ends: tuple[int, int], fixity: dict[int, float], hinges: dict[int, Hinge]
    ) -> None:
        springs, own = self._all.springs, self._own
        others: list[tuple[int, Argument]] = []
        for force in self._local.directions:
            if fixity.get(force):
                others.append((force, springs.elastic(force, fixity[force])))
            elif force not in fixity and force not in hinges:
                stiffest = max(own[:3] if force < 3 else own[3:])
                others.append((force, springs.elastic(force, RIGID_RATIO * stiffest, True)))
        yielding = {f: (hinge, HINGE_RATIO * own[f], own[f]) for f, hinge in hinges.items()}
        comment = "hinge" if hinges else "release"
        link = Link(ends, self._local)
        if any(hinge.surface for hinge in hinges.values()):
            others += [(force, springs.elastic(force, _LOOSE * own[force])) for force in hinges]
            springs.write(link, others, "coupled hinge")
            springs.add_coupled_hinge(link, yielding)
        else:
            springs.add_hinges(link, yielding, others, comment, is_damped=any(fixity.values()))

    def _beam(self, start: float, stop: float) -> tuple[str, list[Argument]]:
        member, beams, middle = self._member, self._all.beams, (start + stop) / 2
        share = (middle - self._faces[0]) / (self._faces[1] - self._faces[0])
        base = solvable(member.section)
        if self._has_fibres and 0 < share < 1:
            is_in_span = bool(base.strength and base.strength.bars_bottom_span)
            tag = self._all.fibre_sections.of(base, self._local, is_in_span and 0.25 < share < 0.75)
            return "forceBeamColumn", beams.force_based(self._local, "Lobatto", tag, _FIBRE_POINTS)
        section = tapered(member, min(max(share, 0.0), 1.0)) if member.section_j else base
        are_rigid = [not first < middle < last for first, last in self._flexible]
        section = stiffened(section, are_rigid[0], are_rigid[-1])
        points = self._all.loads.points.get(self._number, ())
        has_points = any(start < place * self._length < stop for place, _ in points)
        return beams.elastic(Piece(section, base), self._local, has_points, member.drawn_label)

    def write(self) -> list[Span]:
        """Write the member, and return its beam-column elements."""
        domain, label, cuts = self._domain, self._member.label, sorted(set(self._cuts))
        pieces = list(pairwise(cuts))
        longest = max(pieces, key=lambda piece: piece[1] - piece[0])
        if is_chain := len(pieces) > 1 or bool(
            self._hinges or self._coupled or self._slips or self._fixities
        ):
            domain.commands.append(heading(f"Member {label}"))
        remaining = len(pieces) + sum(len(self._links(place)) for place in cuts)
        node, spans = self._joints[0], []

        def step(place: float) -> tuple[int, int]:
            nonlocal node, remaining
            before, remaining = node, remaining - 1
            node = domain.node(self._point(place), "") if remaining else self._joints[1]
            return before, node

        for start, stop in zip(cuts, [*cuts[1:], None], strict=True):
            for fixity, hinges in self._links(start):
                self._write_link(step(start), fixity, hinges)
            if stop is not None:
                ends, (kind, args) = step(stop), self._beam(start, stop)
                tag = self._number + 1 if (start, stop) == longest else None
                tag = domain.element(kind, *ends, *args, tag=tag, comment="" if is_chain else label)
                spans.append(Span(tag, ends, start / self._length, stop / self._length))
        return spans
