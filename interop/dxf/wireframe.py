"""Turns drawn lines into nodes and bars: snapped, split where they meet, and without doubles."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.ledger import Note, NoteKind
from interop.points import Points, crossings


@dataclass(frozen=True)
class Bar:
    """A part of a drawn line. `first` and `last` say whether it reaches each end of that line."""

    node_i: str
    node_j: str
    layer: str
    first: bool = True  # whether it has its line's start
    last: bool = True


def aligned(ends: Floats, snap: float) -> Floats:
    """Move each coordinate to the most common value within `snap`, so that floors are flat."""
    result = ends.copy()
    for axis in range(3):
        values, places, counts = np.unique(
            ends[..., axis].round(9), return_inverse=True, return_counts=True
        )
        targets = np.full(len(values), np.nan)
        for index in np.argsort(-counts, kind="stable"):
            if np.isnan(targets[index]):
                near = targets[
                    slice(*np.searchsorted(values, [values[index] - snap, values[index] + snap]))
                ]
                near[np.isnan(near)] = values[index]
                targets[index] = values[index]
        result[..., axis] = targets[places].reshape(ends.shape[:2])
    return result


class Wireframe:
    """The nodes and bars that a drawing's lines make.

    `roles` says for each line whether it is a "member", a "brace" or a "damper".
    """

    def __init__(self, drawn: Floats, layers: list[str], roles: list[str], snap: float) -> None:
        self.points = Points((), snap)
        self.notes: list[Note] = []
        ends = aligned(drawn, snap)
        labels = [[self.points.at(point, named=True) for point in line] for line in ends]
        ends = np.array([[self.points.nodes[label].point for label in line] for line in labels])
        if (moves := np.linalg.norm(ends - drawn, axis=2)).max() > 1e-6:
            text = (
                f"{(moves > 1e-6).sum()} line ends were snapped, by at most "
                f"{1e3 * moves.max():.3g} mm."
            )
            self.notes.append(Note("approximated", text))
        long = [n for n, (first, last) in enumerate(labels) if first != last]
        self._count("ignored", len(labels) - len(long), "lines are too short to be members.")
        solid = [n for n in long if roles[n] != "damper"]
        if solid:
            self._join_crossings(ends[solid], [roles[n] == "brace" for n in solid], snap)
        self.points.freeze()
        bars, split = [], 0
        for n in solid:
            chain = [labels[n][0], *self.points.along(*ends[n]).values(), labels[n][1]]
            split += len(chain) > 2
            bars += [
                Bar(i, j, layers[n], i == chain[0], j == chain[-1]) for i, j in pairwise(chain)
            ]
        self._count("assumed", split, "lines were split where others meet them.")
        self.members = self._without_doubles(bars)
        self.dampers = self._without_doubles(
            [Bar(labels[n][0], labels[n][1], layers[n]) for n in long if roles[n] == "damper"],
            warn=True,
        )

    def _count(self, kind: NoteKind, count: int, text: str) -> None:
        if count:
            self.notes.append(Note(kind, f"{count} {text}"))

    def _join_crossings(self, ends: Floats, braces: list[bool], snap: float) -> None:
        spans = np.abs(ends[:, 1] - ends[:, 0])
        upright = spans[:, :2].max(axis=1) <= snap
        level = spans[:, 2] <= snap
        square = upright | (level & (spans[:, :2].min(axis=1) <= snap))
        passed = 0
        for first, second, place in crossings(ends[:, 0], ends[:, 1], range(len(ends)), snap):
            pair = [first, second]
            # Two level lines that are both skew in plan are taken for cross bracing.
            framing = (upright | level)[pair].all() and square[pair].any()
            if framing and not (braces[first] or braces[second]):
                self.points.at(place, named=True)
            else:
                passed += first < second
        self._count("assumed", passed, "crossings of braces or sloping lines are not joints.")

    def _without_doubles(self, bars: list[Bar], warn: bool = False) -> list[Bar]:
        kept: dict[frozenset[str], Bar] = {}
        rivals: Counter[tuple[str, str]] = Counter()
        for bar in bars:
            if (first := kept.setdefault(frozenset((bar.node_i, bar.node_j)), bar)) is not bar:
                rivals[first.layer, bar.layer] += 1
        for (layer, other), count in rivals.items():
            kind: NoteKind = "warning" if warn or layer != other else "ignored"
            self._count(
                kind,
                count,
                f'duplicate lines on layer "{other}" were dropped for those on "{layer}".',
            )
        return list(kept.values())
