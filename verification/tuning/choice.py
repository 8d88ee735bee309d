"""The best design by the estimates: which groups are there, and at which of a few sizes."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.constants import Direction
from verification.design.options import Objective
from verification.tuning.estimates import Effects, as_vector, straightened, unstraightened
from verification.tuning.integer_program import Program
from verification.tuning.problem import Problem
from verification.tuning.rough import Reading

# A limit that is passed by 1 % counts as this many % of the objective. Raising the dampers to meet
# it would cost 2 to 4 %, so a design that meets every limit comes first.
PENALTY = 20.0
_TOTAL_BESIDE_LARGEST = 0.02  # so that dampers which do not set the largest force stay small too
_AIM_INSIDE = 0.0005  # of a limit, so that a small error of the estimates does not cross it
_AIM_ABOVE_SHARE = 1.01


class Block(NamedTuple):
    """Groups of one direction that take one of these sizes together. Zero leaves them out."""

    groups: tuple[int, ...]
    sizes: tuple[float, ...]


@dataclass(frozen=True)
class Goal:
    """What makes one design better than another.

    Attributes:
        problem: With its rules.
        objective: What is minimised.
        limit: The most usage that is accepted.
        row_directions: The direction of each entry of the usage.
        price: Of one damper of a group, given the group's number and its c.
    """

    problem: Problem
    objective: Objective
    limit: float
    row_directions: Sequence[Direction]
    price: Callable[[int, float], float]

    def cost(self, c: Floats, reading: Reading) -> float:
        """The objective: in N, or in the catalogue's currency."""
        problem, total = self.problem, float(reading.total_forces.sum())
        if self.objective == "price":
            return float(
                sum(problem.counts[g] * self.price(g, c[g]) for g in np.flatnonzero(c).tolist())
            )
        if self.objective == "total_force":
            return total
        largest = (reading.largest_forces[problem.along(d)].max() for d in problem.directions)
        return float(sum(largest) + _TOTAL_BESIDE_LARGEST * total / problem.counts.sum())

    def excess(self, c: Floats, reading: Reading) -> float:
        """How far a design is past its limits, summed over the directions; zero if it is within."""
        problem, rows = self.problem, np.array(self.row_directions)
        over = sum(
            max(reading.usage[rows == d].max() - self.limit, 0.0) for d in set(self.row_directions)
        )
        forces = reading.least_forces[c > 0].min() / reading.largest_forces.max()
        alike = (c[(c > 0) & (problem.alphas == alpha)] for alpha in set(problem.alphas[c > 0]))
        share = min(one.min() / one.max() for one in alike)
        return float(
            over + max(problem.least_share - share - 1e-9, problem.least_force_share - forces, 0.0)
        )

    def merit(self, c: Floats, reading: Reading) -> float:
        """The less the better."""
        if not self.problem.keeps_count_rules(c):
            return math.inf
        return math.log(self.cost(c, reading)) + PENALTY * self.excess(c, reading)


class _Choice:
    """One program. Each variable of `options` picks one size for one block."""

    def __init__(
        self, goal: Goal, blocks: Sequence[Block], effects: Effects, c: Floats, reading: Reading
    ) -> None:
        self.goal, self.blocks, self.program = goal, blocks, Program()
        self._problem, self._rows = goal.problem, len(reading.usage)
        self._cost_unit, self._force_unit = goal.cost(c, reading), reading.largest_forces.max()
        self.options = [(block, size) for block in blocks for size in block.sizes if size > 0]
        now = [effects.of(group, c[group]) for block in blocks for group in block.groups]
        # The estimate of a design is this, plus the column of each option that it takes.
        self._base = as_vector(reading) - np.sum(now, axis=0)
        self._columns = np.array(
            [sum(effects.of(group, size) for group in block.groups) for block, size in self.options]
        ).T
        for cost in self._option_costs():
            self.program.choice(cost / self._cost_unit)
        self._taken: dict[Block, list[int]] = defaultdict(list)
        for number, (block, _) in enumerate(self.options):
            self._taken[block].append(number)
        for block, numbers in self._taken.items():
            self.program.require(dict.fromkeys(numbers, 1.0), float(0.0 not in block.sizes), 1.0)

    def _forces(self, kind: int) -> slice:
        """The entries of the least (0), largest (1) or total (2) force of each group."""
        count = len(self._problem.groups)
        return slice(self._rows + kind * count, self._rows + (kind + 1) * count)

    def _option_costs(self) -> Floats:
        goal, counts = self.goal, self._problem.counts
        if goal.objective == "price":
            return np.array(
                [sum(counts[g] * goal.price(g, size) for g in b.groups) for b, size in self.options]
            )
        weight = 1.0 if goal.objective == "total_force" else _TOTAL_BESIDE_LARGEST / counts.sum()
        return np.asarray(weight * self._columns[self._forces(2)].sum(axis=0))

    def _terms(self, entry: int, unit: float = 1.0) -> dict[int, float]:
        return dict(enumerate((self._columns[entry] / unit).tolist()))

    def _direction(self, block: Block) -> Direction:
        return self._problem.groups[block.groups[0]].direction

    def limit_usage(self) -> None:
        """A limit may be passed, at the penalty, so that there is always a nearest design."""
        aim = np.array([self.goal.limit - _AIM_INSIDE, self.goal.limit + 0.01])
        most, slope = straightened(aim)[0], np.diff(straightened(aim))[0] / np.diff(aim)[0]
        over = {d: self.program.amount(PENALTY) for d in dict.fromkeys(self.goal.row_directions)}
        reach = sum(
            np.maximum(self._columns[:, own].max(axis=1), 0) for own in self._taken.values()
        )
        for row, direction in enumerate(self.goal.row_directions):
            if (self._base + reach)[row] > most:
                terms = {**self._terms(row), over[direction]: -slope}
                self.program.require(terms, most=most - self._base[row])

    def limit_forces(self) -> None:
        """Follow each direction's largest force, and keep every other above its share of that."""
        program, problem, unit = self.program, self._problem, self._force_unit
        cost = unit / self._cost_unit if self.goal.objective == "largest_force" else 0.0
        largest = {direction: program.amount(cost) for direction in problem.directions}
        overall, short = program.amount(), program.amount(PENALTY)
        for variable in largest.values():
            program.require({overall: 1.0, variable: -1.0}, least=0.0)
        share = _AIM_ABOVE_SHARE * problem.least_force_share
        for block, numbers in self._taken.items():
            for group in block.groups:
                low, high = (self._forces(kind).start + group for kind in (0, 1))
                terms = {**self._terms(high, unit), largest[self._direction(block)]: -1.0}
                program.require(terms, most=-self._base[high] / unit)
                # A group that is left out is excused by more than any force could be.
                terms, excuse = {**self._terms(low, unit), overall: -share, short: 1.0}, 3.0
                terms.update({number: terms[number] - excuse for number in numbers})
                program.require(terms, least=-self._base[low] / unit - excuse)

    def limit_sizes(self) -> None:
        """Few in each direction, and none under its share of the largest c."""
        program, problem = self.program, self._problem
        used: dict[tuple[Direction, float], int] = {}
        alphas = {}
        for number, (block, size) in enumerate(self.options):
            if (key := (self._direction(block), size)) not in used:
                used[key], alphas[key] = program.choice(), problem.alphas[block.groups[0]]
            program.require({number: 1.0, used[key]: -1.0}, most=0.0)
        for direction in problem.directions:
            own = [variable for key, variable in used.items() if key[0] == direction]
            program.require(dict.fromkeys(own, 1.0), most=problem.most_sizes)
        many = float(problem.most_sizes * len(problem.directions))
        for key, variable in used.items():
            too_large = [
                other
                for (direction, size), other in used.items()
                if alphas[direction, size] == alphas[key]
                and problem.least_share * size > key[1] * (1 + 1e-9)
            ]
            if too_large:
                program.require({**dict.fromkeys(too_large, 1.0), variable: many}, most=many)

    def limit_counts(self, excluded: Sequence[Flags]) -> None:
        """Keep the rules on the numbers of dampers, and differ from each `excluded` layout."""

        def weighted(weights: Floats) -> dict[int, float]:
            return {
                n: float(weights[list(b.groups)].sum()) for n, (b, _) in enumerate(self.options)
            }

        for rule in self._problem.count_rules:
            self.program.require(weighted(rule.weights), rule.least, rule.most)
        for present in excluded:
            self.program.require(weighted(np.where(present, -1.0, 1.0)), least=1.0 - present.sum())

    def design(self, solution: Floats) -> tuple[Floats, Reading]:
        """The c of each group in a solution, and its estimated reading."""
        taken, c = solution[: len(self.options)] > 0.5, np.zeros(len(self._problem.groups))
        for (block, size), is_taken in zip(self.options, taken, strict=True):
            c[list(block.groups)] += size * is_taken
        vector = self._base + self._columns @ taken
        forces = (np.maximum(vector[self._forces(kind)], 1e-9) * (c > 0) for kind in range(3))
        return c, Reading(unstraightened(vector[: self._rows]), *forces)


def best_choice(
    goal: Goal,
    blocks: Sequence[Block],
    effects: Effects,
    near: tuple[Floats, Reading],
    solver: Executor,
    excluded: Sequence[Flags] = (),
) -> tuple[Floats, Reading] | None:
    """The best design by the estimates, with its estimated reading; None if no design is allowed.

    Args:
        goal: What is minimised, and within which limits.
        blocks: What may be chosen. Any other group is left out.
        effects: Of each group.
        near: A design close by and its real reading, from which the estimates start.
        solver: A `solver_process`.
        excluded: Layouts, as which groups are there, that have been tried.
    """
    choice = _Choice(goal, blocks, effects, *near)
    choice.limit_usage()
    choice.limit_forces()
    choice.limit_sizes()
    choice.limit_counts(excluded)
    is_layout_open = any(0.0 in block.sizes for block in blocks)
    solution = solver.submit(choice.program.solve, 0.005 if is_layout_open else 1e-4).result()
    return None if solution is None else choice.design(solution)
