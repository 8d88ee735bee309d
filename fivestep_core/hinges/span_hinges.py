"""Adds a hinge within a beam's span wherever gravity lets one form there."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import listed
from fivestep_core.frame.model import END_FORCES, MOMENTS, TOLERANCE, Frame
from fivestep_core.hinges.beam_spans import BeamSpans, MemberEnd
from fivestep_core.hinges.hinge import Hinge, MemberHinges, spring_hinges
from fivestep_core.hinges.span_moments import LASTING, SpanMoments
from fivestep_core.hinges.steel import rigidity
from fivestep_core.hinges.tapers import has_uniform_strength
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.ledger import Note
from fivestep_core.loading.gravity_state import GravityState

_SECTIONS = np.linspace(0, 1, 51)  # of a member's clear length
_DECIMALS = 3  # of such a share: a shorter link would be ill-conditioned in OpenSees


class _Piece(NamedTuple):
    """The sections of one member, in the order and with the signs of its span.

    Attributes:
        shares: The sections' places, as fractions of the member's clear length from end i.
        distances: The sections' distances from the node by which the span enters it, in m.
        moments: The moments under gravity, in N m.
        strengths: The positive strengths, and the sizes of the negative strengths, at each section,
            in N m.
    """

    shares: Floats
    distances: Floats
    moments: Floats
    strengths: Floats


def _residual_share(hinge: Hinge) -> float:
    law = hinge.law
    if isinstance(law, BackboneLaw):
        return min(force for _, force in law.backward.points if force) / law.negative
    return law.c if isinstance(law, HingeLaw) and law.a < math.inf else 1.0


class _SpanPlacer:
    """Changes the default hinges of a frame's members, one span and one moment at a time."""

    def __init__(self, frame: Frame, maker: MemberHinges, gravity: GravityState) -> None:
        self._frame, self._maker, self._gravity = frame, maker, gravity
        self.hinges = [maker.of_member(number) for number in range(len(frame.members))]
        every_hinge = [hinge for own in self.hinges for hinge in own] + spring_hinges(frame)
        self.spans = BeamSpans(frame, every_hinge)

    def _is_loaded(self, span: Sequence[MemberEnd]) -> bool:
        loads, number = self._gravity.loads, span[0].member
        is_across = np.abs(loads.along[number, 1:]).max() > 1e-9 * abs(loads.along[number, 0])
        return len(span) > 1 or number in loads.points or bool(is_across)

    def _piece(self, entry: MemberEnd, inner: Sequence[Hinge], sign: float) -> _Piece:
        """The sections of one member.

        `inner` has a hinge in each half of the member, and these give its strengths.
        """
        member, loads = self._frame.members[entry.member], self._gravity.loads
        length, force = loads.lengths[entry.member], inner[0].force
        start, clear = member.offsets[0], length - sum(member.offsets)
        under_loads = [
            (place * length - start) / clear + step * 10.0**-_DECIMALS
            for place, load in loads.points.get(entry.member, ())
            for step in ((-1, 1) if load[3:].any() else (0,))  # a couple makes the moment jump
        ]
        shares = np.unique(np.clip([*_SECTIONS, *under_loads], 0, 1).round(_DECIMALS))
        shares = shares[::-1] if entry.end else shares
        places = (start + shares * clear) / length
        index = END_FORCES.index(force)
        joints = self._gravity.joint_forces[entry.member]
        moments = loads.held_forces(entry.member, places)[:, index]
        moments += (places - 1) * joints[index] + places * joints[6 + index]
        # A positive M2 of a hinge turns against axis 2.
        moments *= -sign if force == "m2" else sign
        hinges = [inner[int(share > 0.5)] for share in shares]
        if not has_uniform_strength(member):
            within = shares.clip(10.0**-_DECIMALS, 1 - 10.0**-_DECIMALS)  # a pin has no hinge
            made = (self._maker.of_member(entry.member, (share,)) for share in within.tolist())
            hinges = [next(hinge for hinge in own if hinge.force == force) for own in made]
        laws = np.array([(hinge.law.positive, hinge.law.negative) for hinge in hinges])
        strengths = laws.T[:: int(sign)]
        return _Piece(shares, length * np.abs(entry.end - places), moments, strengths)

    def _signs(self, span: Sequence[MemberEnd], force: str) -> list[float]:
        """The sign of each member's moment.

        It is -1 if a positive moment compresses the opposite face to that in the first member.
        """
        faces = [self.spans.axes[entry.member][1 if force == "m3" else 2] for entry in span]
        return list(np.cumprod([1.0, *(np.sign(one @ two) for one, two in pairwise(faces))]))

    def _moments(
        self, span: Sequence[MemberEnd], pieces: Sequence[_Piece], at_ends: Sequence[Hinge]
    ) -> SpanMoments | None:
        """The moments of a span; None if gravity hardly bends it.

        `at_ends` has the laws of its two ends.
        """
        starts = np.cumsum([0.0, *(self._gravity.loads.lengths[entry.member] for entry in span)])
        distances = np.concatenate([p.distances + x for p, x in zip(pieces, starts, strict=False)])
        places = (distances - distances[0]) / (distances[-1] - distances[0])
        moments = np.concatenate([piece.moments for piece in pieces])
        strengths = np.hstack([piece.strengths for piece in pieces])
        sag = moments - np.interp(places, (0, 1), moments[[0, -1]])
        if np.abs(sag).max() <= LASTING * strengths.min():
            return None
        if sag.max() < -sag.min():
            moments, strengths = -moments, strengths[::-1]
        force, ends = at_ends[0].force, (span[0], span[-1].opposite)
        is_cantilever = any(map(self.spans.is_free, ends))
        ranges, residuals, flexibilities = [], [], []
        for end, section, hinge in zip(ends, (0, -1), at_ends, strict=True):
            restraint = self.spans.restraint(end, force)
            sagging, hogging = strengths[:, section]
            if restraint.strength and not is_cantilever:
                ranges.append((-min(hogging, restraint.strength), sagging))
                residuals.append(-min(_residual_share(hinge) * hogging, restraint.strength))
            else:
                ranges.append((moments[section], moments[section]))
                residuals.append(moments[section])
            stiffness = rigidity(self._frame.members[end.member].section, force) / starts[-1]
            flexibilities.append(restraint.flexibility + 3 / stiffness)
        pivot = _pivot(flexibilities, [least == most for least, most in ranges])
        return SpanMoments(
            places,
            moments,
            strengths[0],
            strengths[1],
            np.array(ranges),
            np.array(residuals),
            pivot,
        )

    def place(self, span: Sequence[MemberEnd]) -> None:
        """Give one span the hinges that it needs, in each plane in which gravity bends it."""
        if not self._is_loaded(span):
            return
        halves = [self._maker.of_member(entry.member, (0.25, 0.75)) for entry in span]
        for force in MOMENTS[1:]:
            inner = [[hinge for hinge in own if hinge.force == force] for own in halves]
            # A member with no strength in this moment divides the span.
            members = zip(span, inner, strict=True)
            for can_yield, part in groupby(members, lambda member: len(member[1]) == 2):
                if can_yield:
                    self._place_moment(force, *zip(*part, strict=True))

    def _place_moment(
        self, force: str, span: Sequence[MemberEnd], inner: Sequence[Sequence[Hinge]]
    ) -> None:
        pieces = list(map(self._piece, span, inner, self._signs(span, force)))
        at_ends = inner[0][span[0].end], inner[-1][1 - span[-1].end]
        if (moments := self._moments(span, pieces, at_ends)) is None:
            return
        shares = np.concatenate([piece.shares for piece in pieces])
        members = np.repeat([entry.member for entry in span], [len(p.shares) for p in pieces])
        at_nodes = np.isin(shares, (0, 1))
        for section in np.flatnonzero(moments.needed_hinges(at_nodes) & ~at_nodes):
            made = self._maker.of_member(int(members[section]), (float(shares[section]),))
            self.hinges[members[section]] += (hinge for hinge in made if hinge.force == force)
        for twin in self._twins(span, pieces):
            self.hinges[twin.member] = [
                hinge
                for hinge in self.hinges[twin.member]
                if (hinge.force, hinge.end) != (force, "ij"[twin.end])
            ]

    def _twins(self, span: Sequence[MemberEnd], pieces: Sequence[_Piece]) -> Iterator[MemberEnd]:
        """One of each pair of equal hinges at a node, where each would show half the rotation."""
        lengths = self._gravity.loads.lengths
        for (before, first), (after, second) in pairwise(zip(span, pieces, strict=True)):
            gap = lengths[before.member] - first.distances[-1] + second.distances[0]
            changes = (
                second.moments[0] - first.moments[-1],
                *(second.strengths[:, 0] - first.strengths[:, -1]),
            )
            if gap < TOLERANCE and np.abs(changes).max() <= LASTING * first.strengths[:, -1].min():
                # The longer member's hinge hardens more nearly as that of the whole span would.
                is_longer = lengths[after.member] > lengths[before.member] + TOLERANCE
                yield before.opposite if is_longer else after


def _pivot(flexibilities: Sequence[float], are_pinned: Sequence[bool]) -> float | None:
    """The place where sway gives a span no moment.

    Each end's moment is inversely proportional to its flexibility.
    """
    if any(are_pinned):
        return None if all(are_pinned) else float(are_pinned[1])
    first, second = (1 / flexibility for flexibility in flexibilities)
    return first / (first + second) if first + second else 0.5


def hinges_with_spans(
    frame: Frame, axial_forces: Sequence[float], gravity: GravityState
) -> tuple[Hinge, ...]:
    """The hinges of `find_hinges`, with those that can form within the spans.

    Args:
        frame: A connected frame, whose assigned hinges have been generated.
        axial_forces: The force in each member under gravity, in N, tension positive.
        gravity: The elastic frame under its gravity load.
    """
    placer = _SpanPlacer(frame, MemberHinges(frame, axial_forces), gravity)
    for span in placer.spans:
        placer.place(span)
    hinges = []
    for member, own in zip(frame.members, placer.hinges, strict=True):
        in_order = sorted(
            own, key=lambda hinge: (hinge.force == "p", hinge.place, hinge.force != "m3")
        )
        hinges += own if member.has_placed_hinges else in_order
    return (*hinges, *spring_hinges(frame))


def span_notes(frame: Frame, hinges: Sequence[Hinge]) -> Iterator[Note]:
    """A note of how many hinges were added within spans, if any were."""
    within = (h for h in hinges if h.is_rotation and not (h.in_spring or h.end))
    members = (frame.members[hinge.element] for hinge in within)
    if labels := [member.drawn_label for member in members if not member.has_placed_hinges]:
        count = "1 hinge was" if len(labels) == 1 else f"{len(labels)} hinges were"
        text = (
            f"{count} added within the span of {listed(dict.fromkeys(labels))}, where the moment "
            "can reach the strength because of the gravity load. No hinge is added to a member "
            "whose hinges are given."
        )
        yield Note("assumed", text)
