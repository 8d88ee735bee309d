"""The crossings of a model's grid lines, and the ways in which people write them."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.grid_line import GridLine

_LEAST_SINE = 0.1  # lines that meet at a smaller angle do not fix a place
_BETWEEN_LABELS = re.compile(r"\s*[-/,–]\s*|\s+")


class Crossing(NamedTuple):
    """Two grid lines that cross."""

    first: GridLine
    second: GridLine

    @property
    def name(self) -> str:
        """The crossing's name, such as "B/1"."""
        return f"{self.first.label}/{self.second.label}"

    @property
    def full_name(self) -> str:
        """The crossing's name with its grid system, such as "G1:B/1"."""
        return f"{self.first.system}:{self.name}"

    @property
    def place(self) -> Floats:
        """The crossing's global X and Y, in m."""
        normals = np.array([_normal(line) for line in self])
        return np.linalg.solve(normals, [_normal(line) @ line.point for line in self])

    @property
    def rank(self) -> tuple[bool, bool]:
        """A sort key that puts the likelier meaning of a name first.

        Lines of one grid system, and lines that are shown, are likelier.
        """
        return self.first.system != self.second.system, any(line.is_hidden for line in self)


def _normal(line: GridLine) -> Floats:
    return np.array([-line.heading[1], line.heading[0]])


def _cross(first: GridLine, second: GridLine) -> bool:
    return bool(abs(_normal(first) @ second.heading) >= _LEAST_SINE)


def _label_pairs(name: str) -> Iterator[tuple[str, str]]:
    """Every way to split a name into two labels. Neither "12" nor "AB" is split."""
    for mark in _BETWEEN_LABELS.finditer(name):
        yield name[: mark.start()], name[mark.end() :]
    for at in range(1, len(name)):
        if not ((pair := name[at - 1 : at + 1]).isdigit() or pair.isalpha()):
            yield name[:at], name[at:]


class Grid:
    """A model's grid lines."""

    def __init__(self, lines: Sequence[GridLine]) -> None:
        self.lines = lines
        self._labelled: dict[str, list[GridLine]] = defaultdict(list)
        for line in lines:
            self._labelled[line.label.casefold()].append(line)
        self._normals = np.array([_normal(line) for line in lines]).reshape(-1, 2)
        self._offsets = np.array([_normal(line) @ line.point for line in lines])

    def named(self, name: str) -> list[Crossing]:
        """The crossings that a name such as "B1", "b-1", "1/B" or "G1:B/1" may mean."""
        system, _, rest = name.casefold().rpartition(":")
        crossings = [
            Crossing(first, second)
            for left, right in _label_pairs(rest.strip())
            for first in self._labelled.get(left, ())
            for second in self._labelled.get(right, ())
            if system.strip() in ("", first.system.casefold()) and _cross(first, second)
        ]
        best = min((crossing.rank for crossing in crossings), default=None)
        return [crossing for crossing in crossings if crossing.rank == best]

    def near(self, place: Floats, reach: float) -> list[Crossing]:
        """The crossings of shown lines that pass within `reach` m of a place, the nearest first."""
        passing = np.flatnonzero(np.abs(self._normals @ place - self._offsets) <= reach).tolist()
        lines = [self.lines[number] for number in passing if not self.lines[number].is_hidden]
        lines.sort(key=lambda line: line.label[0].isdigit())  # people write the letter first
        crossings = [Crossing(*pair) for pair in itertools.combinations(lines, 2) if _cross(*pair)]
        return sorted(crossings, key=lambda c: (c.rank, np.linalg.norm(c.place - place).round(3)))
