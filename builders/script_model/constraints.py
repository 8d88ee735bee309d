"""A script's constraints as equations, solved for the degrees of freedom that they tie."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from builders.commands import Argument
from builders.script_model.domain import Domain
from fivestep_core.frame.script import Call

_ROUND_OFF = 1e-10
Terms = dict[int, float]  # weights on degrees of freedom


class Tie(NamedTuple):
    """A constraint between two nodes.

    Attributes:
        command: The command that made it.
        leader: The number of the retained node.
        follower: The number of the constrained node.
        equations: Each constrained degree of freedom, with the terms that it equals.
    """

    command: str
    leader: int
    follower: int
    equations: dict[int, Terms]


class _Ties:
    def __init__(self, domain: Domain) -> None:
        self._domain, self._starts = domain, domain.starts.tolist()
        self._number = {tag: number for number, tag in enumerate(domain.tags.tolist())}

    def _freedoms(self, node: int) -> dict[int, int]:
        """The numbers of a node's degrees of freedom, by their kind."""
        own = range(self._starts[node], self._starts[node] + self._domain.counts[node])
        return {int(self._domain.kinds[freedom]): freedom for freedom in own}

    def _rigid(self, name: str, leader: int, follower: int, kinds: Iterable[int]) -> Tie:
        """A tie that moves the follower with the leader as one body, in the freedoms of `kinds`."""
        arm = self._domain.places[follower] - self._domain.places[leader]
        body = np.eye(6)
        body[:3, 3:] = np.cross(np.eye(3), arm).T
        leading, following = self._freedoms(leader), self._freedoms(follower)
        shared = [kind for kind in kinds if kind in leading and kind in following]
        equations = {
            following[kind]: {leading[k]: float(body[kind, k]) for k in shared if body[kind, k]}
            for kind in shared
        }
        return Tie(name, leader, follower, equations)

    def _equal(self, nodes: Sequence[int], pairs: Iterable[tuple[Argument, Argument]]) -> Tie:
        leader, follower = (self._starts[node] - 1 for node in nodes)
        equations = {follower + int(tied): {leader + int(own): 1.0} for own, tied in pairs}
        return Tie("equalDOF", nodes[0], nodes[1], equations)

    def _joint(self, args: Sequence[Argument]) -> Iterator[Tie]:
        """The ties of a Joint2D. Its arms turn with the centre's third or fourth freedom."""
        *ends, centre = (self._number[int(tag)] for tag in args[2:7])
        stated = [arg for arg in args[7:] if not isinstance(arg, str)]
        materials = stated[:4] if len(stated) >= 5 else [0] * 4
        for at, (end, material) in enumerate(zip(ends, materials, strict=True)):
            x, y, _ = (self._domain.places[end] - self._domain.places[centre]).tolist()
            own, first = self._starts[end], self._starts[centre]
            arm, other = first + 2 + at % 2, first + 3 - at % 2
            equations = {own: {first: 1.0, arm: -y}, own + 1: {first + 1: 1.0, arm: x}}
            yield Tie(
                "Joint2D", centre, end, equations | ({} if material else {own + 2: {other: 1}})
            )

    def _nodes(self, tags: Iterable[Argument]) -> list[int]:
        return [self._number[int(tag)] for tag in tags]

    def of(self, name: str, args: tuple[Argument, ...]) -> Iterator[Tie]:
        if name == "equalDOF":
            nodes = self._nodes(args[:2])
            tied = args[2:] or range(1, int(self._domain.counts[nodes[1]]) + 1)
            yield self._equal(nodes, zip(tied, tied, strict=True))
        elif name == "equalDOF_Mixed":
            yield self._equal(self._nodes(args[:2]), zip(args[3::2], args[4::2], strict=False))
        elif name == "rigidLink":
            leader, follower = self._nodes(args[1:3])
            yield self._rigid(name, leader, follower, range(3 if "bar" in str(args[0]) else 6))
        elif name == "rigidDiaphragm":
            normal, (leader, *followers) = int(args[0]) - 1, self._nodes(args[1:])
            in_plane = [*(axis for axis in range(3) if axis != normal), 3 + normal]
            places = self._domain.places
            for follower in followers:
                # OpenSees leaves out a node that is off the plane by any amount.
                is_tied = places[follower, normal] == places[leader, normal]
                kinds = in_plane if self._domain.dimensions == 3 else [1 - normal]
                yield self._rigid(name, leader, follower, kinds if is_tied else ())
        elif name == "element" and args[0] == "Joint2D":
            yield from self._joint(args)


def find_ties(domain: Domain, calls: Iterable[Call]) -> list[Tie]:
    """The constraints that these commands make. One that OpenSees ignores has no equations."""
    finder, ties = _Ties(domain), list[Tie]()
    for name, args in calls:
        if name == "remove" and args[0] in ("mp", "MPconstraint"):
            ties = [tie for tie in ties if domain.tags[tie.follower] != args[1]]
        ties += finder.of(name, args)
    return ties


def tie_matrix(domain: Domain, ties: Iterable[Tie]) -> sparse.csr_array:
    """The matrix that gives every degree of freedom from the independent and the fixed ones.

    The other columns are empty.
    """
    solved: dict[int, Terms] = {}
    users: dict[int, set[int]] = defaultdict(set)  # the solved freedoms whose terms hold each

    def substituted(terms: Terms) -> Terms:
        total: Terms = defaultdict(float)
        for freedom, weight in terms.items():
            for own, share in solved.get(freedom, {freedom: 1.0}).items():
                total[own] += weight * share
        return {freedom: weight for freedom, weight in total.items() if abs(weight) > _ROUND_OFF}

    for tied, terms in (equation for tie in ties for equation in tie.equations.items()):
        row = substituted({**terms, tied: -1.0})
        if not (free := [freedom for freedom in row if not domain.fixed[freedom]]):
            continue  # it follows from the others, or joins two supports
        pivot = tied if tied in free else max(free, key=lambda freedom: abs(row[freedom]))
        solved[pivot] = {own: -weight / row[pivot] for own, weight in row.items() if own != pivot}
        for user in (pivot, *users.pop(pivot, ())):
            solved[user] = substituted(solved[user])
            for own in solved[user]:
                users[own].add(user)
    size = len(domain.kinds)
    entries = [
        (freedom, own, weight)
        for freedom in range(size)
        for own, weight in solved.get(freedom, {freedom: 1.0}).items()
    ]
    rows, columns, weights = zip(*entries, strict=True)
    return sparse.csr_array((weights, (rows, columns)), (size, size))
