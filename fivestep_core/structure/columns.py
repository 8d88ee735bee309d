"""Finds every column and wall edge, each from one level that holds it to the next."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.frame.model import TOLERANCE, Frame, Shell
from fivestep_core.structure.diaphragms import Diaphragm
from fivestep_core.structure.storeys import Storeys

# Slopes, as plan length over rise or the reverse.
_PLUMB = 0.02
_MOST_RAKE = 1.0
_STEEPEST_BEAM = math.tan(math.radians(30))
_STRAIGHT = math.cos(math.radians(10))
# Holds nearer than this share of a storey, such as beams at slightly different levels, are one.
_LEAST_LENGTH_SHARE = 0.1
_LUMPED_MASS_SHARE = 0.05  # of its level's mass: a node that carries this stands for a floor


class NumberedFrame(Protocol):
    """The part of a `Structure` that its columns are found from."""

    @property
    def frame(self) -> Frame:
        """The checked frame."""

    @property
    def points(self) -> Floats:
        """The coordinates of the nodes, and then of the floors' centres, in m."""

    @property
    def grounded(self) -> Flags:
        """Whether the ground takes a reaction, by point and degree of freedom."""

    @property
    def masses(self) -> Floats:
        """The masses, by point and degree of freedom, in kg and kg m2."""

    @property
    def diaphragms(self) -> tuple[Diaphragm, ...]:
        """The rigid floors."""

    @property
    def storeys(self) -> Storeys:
        """The storeys and their levels."""


class Column(NamedTuple):
    """A column or a wall's edge, between two points of the structure.

    Attributes:
        label: The label of the drawn member or the shell at its foot.
        foot: The number of its lower point.
        head: The number of its upper point.
        is_wall: Whether it is a line on a wall.
        is_plumb: Whether it is vertical, and not raked.
    """

    label: str
    foot: int
    head: int
    is_wall: bool
    is_plumb: bool


def is_wall(corners: Floats) -> bool:
    """Whether a shell with these corners is nearer to upright than to level."""
    normal = np.cross(corners[2] - corners[0], corners[-1] - corners[1])
    return bool(abs(normal[2]) < np.hypot(normal[0], normal[1]))


def is_beam(span: Floats) -> bool:
    """Whether a member with this vector from end to end is level enough to be a floor's."""
    return bool(abs(span[2]) <= _STEEPEST_BEAM * math.hypot(span[0], span[1]))


def shell_points(structure: NumberedFrame, shell: Shell) -> list[int]:
    """The numbers of a shell's corners."""
    return [structure.frame.index[label] for label in shell.nodes]


def _upright_pieces(structure: NumberedFrame) -> Iterator[Column]:
    """The members and the sides of wall shells that rise at least as far as they lean."""
    index, points = structure.frame.index, structure.points
    lines = [
        (member.drawn_label, index[member.node_i], index[member.node_j], False)
        for member in structure.frame.members
        if member.label not in structure.frame.chevron_parts
    ]
    for shell in structure.frame.shells:
        corners = shell_points(structure, shell)
        if is_wall(points[corners]):
            sides = zip(corners, [*corners[1:], corners[0]], strict=True)
            lines += [(shell.label, first, second, True) for first, second in sides]
    coordinates = points.tolist()
    for label, first, second, on_wall in lines:
        foot, head = sorted((first, second), key=lambda point: coordinates[point][2])
        rise = coordinates[head][2] - coordinates[foot][2]
        lean = math.dist(coordinates[head][:2], coordinates[foot][:2])
        if rise > TOLERANCE and lean <= _MOST_RAKE * rise + TOLERANCE:
            yield Column(label, foot, head, on_wall, lean <= _PLUMB * rise)


def _held_points(structure: NumberedFrame) -> Flags:
    """The points where a support, a floor, a beam or a spring holds a column sideways."""
    frame, index, points = structure.frame, structure.frame.index, structure.points
    held: Flags = np.asarray(structure.grounded[:, :2].any(axis=1))
    for diaphragm in structure.diaphragms:
        held[list(diaphragm.nodes)] = True
    for member in frame.members:
        ends = [index[member.node_i], index[member.node_j]]
        if is_beam(points[ends[1]] - points[ends[0]]):
            held[ends] = True
    for spring in frame.springs:
        held[[index[spring.node_i], index[spring.node_j]]] = True
    for shell in frame.shells:
        corners = shell_points(structure, shell)
        if not is_wall(points[corners]):
            held[corners] = True
    # A stick model or a bare wall has no floors. Its storey levels stand for them.
    for level in structure.storeys.points:
        masses = structure.masses[level, :2].max(axis=1)
        stands_for_floor = masses >= _LUMPED_MASS_SHARE * masses.sum()
        held[level[stands_for_floor] if held[level].any() else level] = True
    return held


def _runs(pieces: list[Column], points: Floats, held: Flags, shortest: float) -> Iterator[Column]:
    """Pieces that follow one another in a straight line, joined between lateral supports."""
    rising_from: dict[int, list[Column]] = defaultdict(list)
    for piece in pieces:
        rising_from[piece.foot].append(piece)

    def following(run: Column) -> Column | None:
        along = points[run.head] - points[run.foot]
        for piece in rising_from.get(run.head, ()):
            onward = points[piece.head] - points[piece.foot]
            if along @ onward >= _STRAIGHT * np.linalg.norm(along) * np.linalg.norm(onward):
                return piece
        return None

    used: set[tuple[int, int]] = set()
    # The sort is stable, so a member goes before the side of a shell that lies along it.
    for first in sorted(pieces, key=lambda piece: points[piece.foot, 2]):
        if (first.foot, first.head) in used:
            continue
        used.add((first.foot, first.head))
        run = first
        while not held[run.head] or points[run.head, 2] - points[run.foot, 2] < shortest:
            if (onward := following(run)) is None:
                break
            used.add((onward.foot, onward.head))
            run = run._replace(head=onward.head)
        if points[run.head, 2] - points[run.foot, 2] >= shortest:
            yield run


def find_columns(structure: NumberedFrame) -> tuple[Column, ...]:
    """The columns over which drift is measured.

    Braces, and posts that carry a damper, are not columns.
    """
    storeys, points = structure.storeys, structure.points
    if not len(storeys):
        return ()
    held = _held_points(structure)
    pieces = list(_upright_pieces(structure))
    shortest = _LEAST_LENGTH_SHARE * float(np.median(storeys.heights))
    levels = np.array([storeys.base, *storeys.levels])
    on_level = np.abs(points[:, 2, None] - levels).min(axis=1) <= TOLERANCE
    is_end = held | on_level
    damper_ends = {
        structure.frame.index[label]
        for damper in structure.frame.dampers
        for label in (damper.node_i, damper.node_j)
    }

    def is_whole(run: Column) -> bool:
        """Whether a run starts at a lateral support, and ends at another or at a free mass."""
        carries_mass = structure.masses[run.head].any() and run.head not in damper_ends
        return bool(is_end[run.foot] and (is_end[run.head] or (carries_mass and not run.is_wall)))

    plumb = _runs([piece for piece in pieces if piece.is_plumb], points, held, shortest)
    columns = list(filter(is_whole, plumb))
    feet = {column.foot for column in columns}
    heads = {column.head for column in columns}
    for run in _runs([piece for piece in pieces if not piece.is_plumb], points, held, shortest):
        is_brace = run.foot in feet or run.head in heads
        if is_whole(run) and not is_brace:
            columns.append(run)
    return tuple(columns)
