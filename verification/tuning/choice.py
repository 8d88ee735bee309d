"""The best design by the estimates: which groups are there, and at which of a few sizes."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.constants import AXIS, Direction
from fivestep_core.cores import side_by_side
from verification.project.options import Objective
from verification.tuning.annealing import DRAWS_PER_MOVE, LEFT_OUT, PENALTY, Landscape, anneal
from verification.tuning.estimates import Effects, reading_vector, unstraightened
from verification.tuning.problem import CountRule, Problem
from verification.tuning.rough import Reading

_TOTAL_BESIDE_LARGEST = 0.02  # so that dampers which do not set the largest force stay small too
_AIM_INSIDE = 0.0005  # of a limit, so that a small error of the estimates does not cross it
_AIM_ABOVE_SHARE = 1.01
_MOVES_PER_BLOCK, _RESTARTS = 1500, 4


class Block(NamedTuple):
    """Groups of one direction that take one of these sizes together.

    Those that may be left out share a direction's sizes, and so one menu. Others have their own.
    """

    groups: tuple[int, ...]
    sizes: tuple[float, ...]
    may_leave: bool = False


@dataclass(frozen=True)
class Goal:
    """What makes one design better than another.

    Attributes:
        problem: With its rules.
        objective: What is minimised.
        limit: The most usage that is accepted.
        row_directions: The direction of each entry of the usage.
        too_weak: Groups with a c from the catalogue that cannot take their demands.
    """

    problem: Problem
    objective: Objective
    limit: float
    row_directions: Sequence[Direction]
    too_weak: Collection[tuple[int, float]]

    def cost(self, c: Floats, reading: Reading) -> float:
        """A design's value of the objective, in N or in the catalogue's currency."""
        problem = self.problem
        total = float(reading.total_forces.sum())
        if self.objective == "price":
            return float(
                sum(problem.counts[g] * problem.price(g, c[g]) for g in np.flatnonzero(c).tolist())
            )
        if self.objective == "total_force":
            return total
        largest = (reading.largest_forces[problem.along(d)].max() for d in problem.directions)
        return float(sum(largest) + _TOTAL_BESIDE_LARGEST * total / problem.counts.sum())

    def excess(self, c: Floats, reading: Reading) -> float:
        """How far a design is past its limits, summed over the directions; zero if it is within."""
        problem = self.problem
        rows = np.array(self.row_directions)
        over = sum(
            max(reading.usage[rows == d].max() - self.limit, 0.0) for d in set(self.row_directions)
        )
        forces = reading.least_forces[c > 0].min() / reading.largest_forces.max()
        alike = (c[(c > 0) & (problem.alphas == alpha)] for alpha in set(problem.alphas[c > 0]))
        share = min(sizes.min() / sizes.max() for sizes in alike)
        return float(
            over + max(problem.least_share - share - 1e-9, problem.least_force_share - forces, 0.0)
        )

    def is_too_weak(self, group: int, c: float) -> bool:
        """Whether the catalogue is known or expected to have no size for a group at this c."""
        estimate = self.problem.made_to_order.get(self.problem.groups[group].direction)
        return (group, c) in self.too_weak or bool(c and estimate and estimate.is_too_weak(c))

    def merit(self, c: Floats, reading: Reading) -> float:
        """How good a design is: its cost with a penalty for any excess. Less is better."""
        is_weak = any(self.is_too_weak(*sized) for sized in enumerate(c.tolist()))
        if is_weak or not self.problem.keeps_count_rules(c):
            return math.inf
        return math.log(self.cost(c, reading)) + PENALTY * self.excess(c, reading)


def _count_rules(
    problem: Problem, now: Flags, most_changes: float, excluded: Sequence[Flags]
) -> list[CountRule]:
    """The problem's own, and those that keep a layout near that `now` and off the `excluded`."""

    def changes_from(present: Flags, least: float, most: float) -> CountRule:
        return CountRule(
            "", np.where(present, -1.0, 1.0), least - present.sum(), most - present.sum()
        )

    others = (changes_from(present, 1, math.inf) for present in excluded)
    return [*problem.count_rules, changes_from(now, 0, most_changes), *others]


class _Choice:
    """The estimates of every design that some blocks allow, as annealing takes them."""

    def __init__(
        self, goal: Goal, blocks: Sequence[Block], effects: Effects, c: Floats, reading: Reading
    ) -> None:
        self._goal, self._problem, self._blocks, self._c = goal, goal.problem, blocks, c
        now = [effects.of(group, c[group]) for block in blocks for group in block.groups]
        # The estimate of a design is this, plus the column of each block at its size.
        self._base = reading_vector(reading) - np.sum(now, axis=0)
        self._rows = len(reading.usage)
        longest = max(len(block.sizes) for block in blocks)
        self._sizes = np.array(
            [np.pad(b.sizes, (0, longest - len(b.sizes)), "edge") for b in blocks]
        )
        self._columns = np.array(
            [
                [sum(effects.of(group, size) for group in block.groups) for size in sizes]
                for block, sizes in zip(blocks, self._sizes.tolist(), strict=True)
            ]
        )

    def _direction(self, group: int) -> int:
        return AXIS[self._problem.groups[group].direction]

    def _classes(self) -> tuple[list[int], list[int], Indices, Indices]:
        """Each block's first class and their number; and the classes and places as they now are."""
        most, firsts, counts = self._problem.most_sizes, [], []
        class_places: list[int] = []
        shared: dict[int, tuple[int, list[float]]] = {}
        classes = []
        for block in self._blocks:
            group = block.groups[0]
            direction, own = self._direction(group), self._c[group]
            if not block.may_leave or direction not in shared:
                mine = self._c[self._problem.along(self._problem.groups[group].direction)]
                present = np.unique(mine[mine > 0]).tolist() if block.may_leave else [own]
                wanted = np.resize(present, most if block.may_leave else 1).tolist()
                shared[direction] = len(class_places), wanted
                class_places += [
                    int(np.abs(np.log(block.sizes) - math.log(c)).argmin()) for c in wanted
                ]
            first, wanted = shared[direction]
            firsts.append(first)
            counts.append(len(wanted))
            classes.append(
                first + int(np.abs(np.subtract(wanted, own)).argmin()) if own else LEFT_OUT
            )
        return firsts, counts, np.array(classes), np.array(class_places)

    def _costs(self, count: int) -> tuple[float, Floats]:
        """The part of the cost that adds up: its base, and block by size. `count` is of groups."""
        goal, counts = self._goal, self._problem.counts
        if goal.objective == "price":
            prices = [
                [
                    sum(counts[g] * goal.problem.price(g, size) for g in block.groups)
                    for size in sizes
                ]
                for block, sizes in zip(self._blocks, self._sizes.tolist(), strict=True)
            ]
            return 0.0, np.array(prices)
        weight = 1.0 if goal.objective == "total_force" else _TOTAL_BESIDE_LARGEST / counts.sum()
        return weight * self._base[-count:].sum(), weight * self._columns[..., -count:].sum(axis=2)

    def _landscape(
        self, rules: Sequence[CountRule], firsts: list[int], counts: list[int]
    ) -> Landscape:
        goal, problem, blocks = self._goal, self._problem, self._blocks
        count, shape = len(problem.groups), self._sizes.shape
        in_counts = np.array([[r.weights[list(b.groups)].sum() for r in rules] for b in blocks])
        # A size that is too weak for a group is refused like a count that is out.
        is_weak = [
            [any(goal.is_too_weak(group, size) for group in block.groups) for size in sizes]
            for block, sizes in zip(blocks, self._sizes.tolist(), strict=True)
        ]
        fixed_cost, costs = self._costs(count)
        parts = [
            self._columns[..., :-count],
            np.broadcast_to(in_counts[:, None], (*shape, len(rules))),
        ]
        group_blocks = np.full(count, LEFT_OUT)
        lengths = np.zeros(firsts[-1] + counts[-1], int)
        for number, block in enumerate(blocks):
            group_blocks[list(block.groups)] = number
            lengths[firsts[number] : firsts[number] + counts[number]] = len(block.sizes)
        alphas = problem.alphas[[block.groups[0] for block in blocks]]
        return Landscape(
            base=np.concatenate([self._base[:-count], np.zeros(len(rules) + 1), [fixed_cost]]),
            effects=np.ascontiguousarray(np.dstack([*parts, is_weak, costs])),
            sizes=self._sizes,
            menu_lengths=lengths,
            first_classes=np.array(firsts),
            class_counts=np.array(counts),
            may_leave=np.array([block.may_leave for block in blocks]),
            exponents=np.unique(alphas, return_inverse=True)[1],
            row_directions=np.array([AXIS[direction] for direction in goal.row_directions]),
            group_directions=np.array([self._direction(group) for group in range(count)]),
            group_blocks=group_blocks,
            count_limits=np.array(
                [[*(r.least for r in rules), 0.0], [*(r.most for r in rules), 0.0]]
            ),
            limit=goal.limit - _AIM_INSIDE,
            least_share=float(problem.least_share),
            least_force_share=_AIM_ABOVE_SHARE * problem.least_force_share,
            cost_of_largest=float(goal.objective == "largest_force"),
        )

    def best(self, rules: Sequence[CountRule]) -> tuple[Floats, Reading] | None:
        """The c of each group in the best design found, and its estimated reading."""
        firsts, counts, classes, class_places = self._classes()
        land = self._landscape(rules, firsts, counts)
        random = np.random.default_rng(0)
        moves = (_MOVES_PER_BLOCK * len(self._blocks), DRAWS_PER_MOVE)
        draws = (random.random(moves) for _ in range(_RESTARTS))
        runs = side_by_side(partial(anneal, land, classes, class_places), draws)
        places, merit = min(runs, key=lambda run: run[1])
        if merit == math.inf:
            return None
        c, vector = np.zeros(len(self._c)), self._base.copy()
        for number in np.flatnonzero(places != LEFT_OUT).tolist():
            c[list(self._blocks[number].groups)] = self._sizes[number, places[number]]
            vector += self._columns[number, places[number]]
        forces = np.maximum(vector[self._rows :].reshape(3, -1), 1e-9) * (c > 0)
        return c, Reading(unstraightened(vector[: self._rows]), *forces)


def best_choice(
    goal: Goal,
    blocks: Sequence[Block],
    effects: Effects,
    near: tuple[Floats, Reading],
    excluded: Sequence[Flags] = (),
    most_changes: float = math.inf,
) -> tuple[Floats, Reading] | None:
    """The best design by the estimates, with its estimated reading; None if none is allowed.

    Args:
        goal: What is minimised, and within which limits.
        blocks: What may be chosen. Any other group is left out.
        effects: Of each group.
        near: A design close by and its real reading, from which the estimates start.
        excluded: Layouts, as which groups are there, that have been tried.
        most_changes: How many groups may be put in or left out.
    """
    rules = _count_rules(goal.problem, near[0] > 0, most_changes, excluded)
    return _Choice(goal, blocks, effects, *near).best(rules)
