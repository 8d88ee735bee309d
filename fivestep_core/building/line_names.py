"""The names of a building's column lines: joints, grid crossings, columns and points."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from fivestep_core.building.bays import drawn_joints
from fivestep_core.building.grid_crossings import Crossing, Grid
from fivestep_core.errors import InputError, listed, nearest
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure

Kind = Literal[
    "joint", "grid", "column", "point"
]  # a name that has several meanings takes the first

_OFF_GRID = 0.3  # m: a column this near a crossing stands on it, as where its face is on the line
_AS_NEAR = 0.05  # m: as at a movement joint, with a column on each side of the grid line
_WITH_KIND = re.compile(rf"({'|'.join(get_args(Kind))})[\s:]+(.+)", re.IGNORECASE)
_GRID_MARK = re.compile(r"(?<=[a-z])/(?=\d+$)|(?<=^[a-z])-(?=\d+$)")  # "b/1" for joints "B1-0"
_STEM = re.compile(r"(.+?)@.*|(.+)[-_./: ][^-_./: ]+")  # "C12@Story2", or "A1-0"


class Meaning(NamedTuple):
    """One thing that a name may stand for.

    Attributes:
        kind: The kind of thing that is named.
        spelling: A way to write it that has no other meaning.
        joint: The number of a joint on that line. None if nothing stands at a grid crossing.
    """

    kind: Kind
    spelling: str
    joint: int | None


def _with_stem(label: str) -> Iterator[str]:
    """A label, and the part of it that does not change from storey to storey."""
    yield label
    if stem := _STEM.fullmatch(label):
        yield stem[1] or stem[2]


class LineNames:
    """Finds the joints that a bay's names stand for, and the best name for a joint's line.

    Args:
        structure: The building.
        reach: The largest distance in plan, in m, between two joints on one column line.
    """

    def __init__(self, structure: Structure, reach: float) -> None:
        self._structure, self._reach = structure, reach
        self._grid = Grid(structure.frame.grid_lines)
        self._plan = structure.frame.places[:, :2]
        self._meanings: dict[str, list[Meaning]] = {}

    @cached_property
    def _drawn(self) -> list[int]:
        return drawn_joints(self._structure)

    @cached_property
    def _post_ends(self) -> list[int]:
        """The user's own joints at the ends of columns, walls' edges and isolators."""
        frame = self._structure.frame
        ends = [end for column in self._structure.columns for end in (column.foot, column.head)]
        joints = dict.fromkeys(self._drawn[end] for end in (*ends, *frame.isolator_ends[1]))
        return [joint for joint in joints if not frame.nodes[joint].generated]

    @cached_property
    def _labelled(self) -> dict[Kind, dict[str, list[tuple[str, int]]]]:
        """Each name as it is written, with its joint, by kind and by name in lower case."""
        labelled: dict[Kind, dict[str, list[tuple[str, int]]]] = {
            "column": defaultdict(list),
            "point": defaultdict(list),
        }
        for column in self._structure.columns:
            for name in () if column.is_wall else _with_stem(column.label):
                labelled["column"][name.casefold()].append((name, self._drawn[column.head]))
        for joint, node in enumerate(self._structure.frame.nodes):
            for name in () if node.generated else _with_stem(node.label):
                labelled["point"][name.casefold()].append((name, joint))
        return labelled

    def _are_in_line(self, first: int | None, second: int | None) -> bool:
        if first is None or second is None:
            return False
        return math.dist(self._plan[first], self._plan[second]) <= self._reach

    def _posts_at(self, crossing: Crossing) -> list[int]:
        """A joint on the line nearest to a crossing, and on any other line that is as near."""
        distances = np.linalg.norm(self._plan[self._post_ends] - crossing.place, axis=1)
        least = distances.min(initial=math.inf)
        farthest = least if least <= self._reach else min(least + _AS_NEAR, _OFF_GRID)
        joints: list[int] = []
        for number in np.flatnonzero(distances <= farthest):
            if not any(self._are_in_line(self._post_ends[number], joint) for joint in joints):
                joints.append(self._post_ends[number])
        return joints

    def _at_crossings(self, name: str) -> list[Meaning]:
        """The meanings of a name as a grid crossing.

        Where grid systems share their labels, crossings with no column are left out.
        """
        crossings, nodes = self._grid.named(name), self._structure.frame.nodes
        meanings = []
        for crossing in crossings:
            spelling = crossing.full_name if len(crossings) > 1 else crossing.name
            joints = self._posts_at(crossing)
            meanings += [
                Meaning("grid", spelling if len(joints) == 1 else nodes[joint].label, joint)
                for joint in joints
            ]
        return meanings or [Meaning("grid", crossing.name, None) for crossing in crossings[:1]]

    def _all_meanings(self, written: str) -> list[Meaning]:
        index, name = self._structure.frame.index, written.strip()
        kinds: Iterable[str] = get_args(Kind)
        if written in index:
            name = written
        elif prefixed := _WITH_KIND.fullmatch(name):
            kinds, name = [prefixed[1].lower()], prefixed[2]
        meanings = [Meaning("joint", f"joint {name}", index[name])] if name in index else []
        meanings += self._at_crossings(name)
        for kind, labelled in self._labelled.items():
            # SAP2000 numbers joints and members alike, so a bare number is never a member.
            if not (kind == "column" and written.strip().isdigit()):
                own = labelled.get(name.casefold())
                if not (own or self._grid.lines) and kind == "point":
                    own = labelled.get(_GRID_MARK.sub("", name.casefold()))
                if own and all(self._are_in_line(own[0][1], joint) for _, joint in own):
                    meanings.append(Meaning(kind, f"{kind} {own[0][0]}", own[0][1]))
        return [meaning for meaning in meanings if meaning.kind in kinds]

    def meanings(self, name: str) -> list[Meaning]:
        """Everything that a name may stand for, in the order of `Kind`."""
        if name not in self._meanings:
            self._meanings[name] = self._all_meanings(name)
        return self._meanings[name]

    def _unknown(self, name: str) -> str:
        frame = self._structure.frame
        if any(name.strip().casefold() in labelled for labelled in self._labelled.values()):
            return (
                f'bay node "{name}" is on more than one column line. Give the full label of one '
                "joint."
            )
        known = [own[0][0] for labelled in self._labelled.values() for own in labelled.values()]
        places = np.unique(self._plan[self._post_ends].round(3), axis=0)
        known += [own.name for place in places for own in self._grid.near(place, _OFF_GRID)]
        text = f'bay node "{name}" is not in the frame{nearest(name, [*known, *frame.index])}.'
        if labels := dict.fromkeys(line.label for line in frame.grid_lines):
            return f"{text} Its straight grid lines are {listed(labels, 30)}."
        return f"{text} The model has no grid lines, so name a joint or a column."

    def _meant(self, name: str, partner: str) -> Meaning:
        """The meaning to take for a name.

        It is the first of a kind that the bay's other name also has, or else the first of all.
        """
        if not (meanings := self.meanings(name)):
            raise InputError(self._unknown(name))
        shared = {meaning.kind for meaning in self.meanings(partner)}
        is_joint = meanings[0].kind == "joint"
        meant = meanings[0] if is_joint else max(meanings, key=lambda own: own.kind in shared)
        others = self._others(name, meant)
        if meant.joint is None:
            text = f'no column or wall\'s edge stands at grid crossing "{meant.spelling}".'
            hints = (f' For the {own.kind} "{name}", write "{own.spelling}".' for own in others)
            raise InputError(text + "".join(hints))
        if rivals := [own.spelling for own in others if own.kind == meant.kind]:
            raise InputError(
                f'"{name}" fits more than one column line. Write one of '
                f"{listed([meant.spelling, *rivals])}."
            )
        return meant

    def _others(self, name: str, meant: Meaning) -> list[Meaning]:
        """The meanings of a name that lie on other column lines."""
        placed = (own for own in self.meanings(name) if own.joint is not None)
        return [own for own in placed if not self._are_in_line(own.joint, meant.joint)]

    def joints(self, between: tuple[str, str]) -> tuple[int, int]:
        """The number of a joint on each of a bay's two column lines."""
        joints: list[int] = []
        problems: list[str] = []
        for name, partner in (between, between[::-1]):
            try:
                joints.append(self._meant(name, partner).joint or 0)
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        return joints[0], joints[1]

    def notes(self, between: tuple[str, str]) -> Iterator[Note]:
        """How each of a bay's names was read, where it could be read in another way."""
        for name, partner in (between, between[::-1]):
            meant = self._meant(name, partner)
            label = self._structure.frame.nodes[meant.joint or 0].label
            others = [
                o for o in self._others(name, meant) if meant.kind != "joint" or o.kind == "grid"
            ]
            if others:
                text = (
                    f'In a bay, "{name}" is read as "{meant.spelling}", on the line of joint '
                    f'"{label}". It could also mean {listed(own.spelling for own in others)}, '
                    "which is elsewhere. Write the one that you mean."
                )
                yield Note("warning", text)
            if meant.kind == "grid":
                place = self._plan[meant.joint or 0]
                off = min(math.dist(own.place, place) for own in self._grid.named(meant.spelling))
                if off > self._reach:
                    text = (
                        f'The column at grid crossing "{meant.spelling}" is taken to be that on '
                        f'joint "{label}", {off:.2f} m away.'
                    )
                    yield Note("assumed", text)

    def name(self, joint: int) -> str:
        """What to write for the column line through a joint: its grid crossing, or the joint."""
        for crossing in self._grid.near(self._plan[joint], _OFF_GRID):
            for name in (crossing.name, crossing.full_name):
                meanings = self.meanings(name)
                if meanings and all(self._are_in_line(own.joint, joint) for own in meanings):
                    return name
        return self._structure.frame.nodes[joint].label

    def short_name(self, joint: int) -> str:
        """The `name` of a column line, without its storey where that is still clear.

        For example, "22" for "22@Story1".
        """
        name = self.name(joint)
        stem = list(_with_stem(self._structure.frame.nodes[joint].label))[-1]
        meanings = self.meanings(stem) if name in self._structure.frame.index else []
        is_clear = meanings and all(self._are_in_line(own.joint, joint) for own in meanings)
        return stem if is_clear else name
