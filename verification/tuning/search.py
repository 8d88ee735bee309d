"""The search: steps on estimates, each of them judged by histories.

Each round measures what every group of dampers does on its own, around the best design so far.
Annealing proposes layouts and sizes from those effects. Each proposal is run, and its sizes are
corrected until it meets the limits. Where that gains nothing, the next round reaches less far.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.errors import InputError
from verification.project.options import Objective
from verification.tuning.annealing import PENALTY
from verification.tuning.choice import Block, Goal, best_choice
from verification.tuning.estimates import Effects
from verification.tuning.menus import Menu
from verification.tuning.problem import Problem
from verification.tuning.rough import Reading, RoughTrials

# Reaches are logarithms of the factor by which a c may change.
_WIDEST_REACH = math.log(2.5)
_FIRST_CORRECTION, _FINE_CORRECTION = 0.3, 0.1
_MOST_ROUNDS, _MOST_IDLE_ROUNDS = 10, 2
_MOST_CORRECTIONS = 6
_HOPELESS = 0.15  # a layout that is still this much worse after two corrections is given up
# For each proposal of a round: how many groups it may put in or leave out. The estimates are the
# worse the more change at once.
_CHANGES = (0, 4, math.inf, 4)
_PRICE_OF_MENDING = 4.0  # roughly what it costs to bring a design back within a limit
_WORTH_TRYING = 0.03  # a layout that is estimated to be this much worse may still prove better
_WORTH_A_ROUND = 0.005
_WORTH_A_CORRECTION = 0.0005
_SCALINGS = 4
_USAGE_EXPONENT = 0.7  # a first guess: usage goes as c to minus this
_BAYS_KEPT = 4  # of those left out, in each storey, direction and side


class Point(NamedTuple):
    """A design and its real reading."""

    c: Floats
    reading: Reading


class Search:
    """One search. `limit`, `objective` and `too_weak` may be changed between its steps.

    Attributes:
        limit: The usage to stay within; below 1 it leaves a margin.
        objective: What is minimised.
        too_weak: Groups with a c from the catalogue that cannot take their demands.
        is_final: Whether the dampers have real braces.
    """

    def __init__(self, problem: Problem, trials: RoughTrials) -> None:
        self._problem, self._trials = problem, trials
        self.limit, self.is_final = 1.0, False
        self.objective: Objective = "total_force"
        self.too_weak: set[tuple[int, float]] = set()
        self._in_play = list(range(len(problem.groups)))
        self._measured_at = problem.start

    @property
    def goal(self) -> Goal:
        """The goal, with the present objective, limit and sizes that are too weak."""
        rows = self._trials.row_directions
        return Goal(self._problem, self.objective, self.limit, rows, self.too_weak)

    def point(self, c: Floats) -> Point:
        """Run one design."""
        return Point(c, self._trials.read([c], self.is_final)[0])

    def _merit(self, point: Point) -> float:
        return self.goal.merit(*point)

    def _mended_merit(self, point: Point) -> float:
        return self._merit(point) - (PENALTY - _PRICE_OF_MENDING) * self.goal.excess(*point)

    def scaled_to_the_limit(self, c: Floats) -> Floats:
        """Each direction's dampers times one factor, so that it roughly meets the limit."""
        rows = np.array(self._trials.row_directions)
        problem = self._problem
        points = [self.point(c)]
        for _ in range(_SCALINGS):
            c, usage = points[-1].c.copy(), points[-1].reading.usage
            for direction in problem.directions:
                step = math.log(max(usage[rows == direction].max(), 0.01) / self.limit)
                if abs(step) > 0.02:
                    c[problem.along(direction)] *= math.exp(
                        np.clip(step / _USAGE_EXPONENT, -1, 0.7)
                    )
            points.append(self.point(c))
        return min(points, key=self._merit).c

    def _effects(self) -> Effects:
        """Measured again after each calibration, mostly from trials that are remembered."""
        return Effects.around(self._problem, self._trials, self._measured_at, self._in_play)

    def _keep_promising(self, point: Point, effects: Effects) -> None:
        """Keep the candidate bays that relieve the limits most for their force."""
        usage, count = point.reading.usage, len(point.c)
        reliefs = -effects.whole[:, : len(usage)] @ (usage / usage.max()).clip(min=0) ** 4
        forces = np.maximum(effects.whole[:, -count:].sum(axis=1), 1e-9)
        rivals = defaultdict(list)
        for number in sorted(self._in_play, key=lambda n: -round(reliefs[n] / forces[n], 14)):
            if not point.c[number]:
                rivals[self._problem.groups[number][1:]].append(number)
        kept = {number for own in rivals.values() for number in own[:_BAYS_KEPT]}
        self._in_play = [number for number in self._in_play if point.c[number] or number in kept]

    def _layout_blocks(self, c: Floats, menu: Menu, reach: float) -> list[Block]:
        """Every group on its own: left out, or at a size within reach."""
        problem = self._problem
        factor = math.exp(reach)
        blocks = []
        for direction in problem.directions:
            own = [n for n in self._in_play if problem.groups[n].direction == direction]
            present = np.unique([c[n] for n in own if c[n]]).tolist()
            sizes = menu(direction, present[0] / factor, present[-1] * factor)
            sizes = sorted({*sizes, *(s for size in present for s in menu(direction, size, size))})
            blocks += [Block((number,), tuple(sizes), may_leave=True) for number in own]
        return blocks

    def _size_blocks(self, c: Floats, menu: Menu, reach: float) -> list[Block]:
        """The groups of each size together, near that size."""
        problem = self._problem
        factor = math.exp(reach)
        blocks = []
        for direction in problem.directions:
            own = problem.along(direction)
            for size in np.unique(c[own & (c > 0)]).tolist():
                groups = np.flatnonzero(own & (c == size)).tolist()
                blocks.append(
                    Block(tuple(groups), tuple(menu(direction, size / factor, size * factor)))
                )
        return blocks

    def corrected(
        self, c: Floats, menu: Menu, is_on_menu: bool = True, bar: float | None = None
    ) -> Point:
        """The same layout with the sizes from the menu that just meet the limits.

        With `bar`, a merit to beat, it is only made good enough to be compared with that.
        """
        effects, reach = self._effects(), _FIRST_CORRECTION
        last = self.point(c)
        points = [last] if is_on_menu else []
        least_gain = _WORTH_A_CORRECTION if bar is None else _WORTH_A_ROUND
        for count in range(_MOST_CORRECTIONS):
            merit = min(map(self._merit, points), default=math.inf)
            if bar is not None and count >= 2 and merit > bar + _HOPELESS:
                break
            blocks = self._size_blocks(last.c, menu, reach)
            if (found := best_choice(self.goal, blocks, effects, last)) is None:
                break
            is_new = not any(np.allclose(found[0], point.c, rtol=1e-9) for point in points)
            if is_new and self.goal.merit(*found) < merit - least_gain:
                move = np.abs(np.log(found[0][c > 0] / last.c[c > 0])).max()
                points.append(self.point(found[0]))
                effects = effects.updated(last, points[-1])
                last = points[-1]
                has_gained = self._mended_merit(last) < merit - _WORTH_A_ROUND
                reach = max(min(reach if has_gained else reach / 1.5, move), reach / 4)
            elif reach <= _FINE_CORRECTION / (4 if bar is None else 1):
                break
            else:
                reach /= 4
        return min(points or [last], key=self._merit)

    def _crossed(self, points: Sequence[Point]) -> list[Point]:
        """Where the directions do not feel each other, each may come from a different design."""
        problem = self._problem
        if len(problem.directions) < 2 or any(
            (problem.felt_along(d) != problem.along(d)).any() for d in problem.directions
        ):
            return []
        first = problem.along(problem.directions[0])
        return [self.point(np.where(first, a.c, b.c)) for a, b in itertools.permutations(points, 2)]

    def _round(
        self, best: Point, menu: Menu, reach: float, bar: float, tried: list[Flags]
    ) -> list[Point]:
        """New layouts that are estimated to come near the merit `bar`, each corrected."""
        self._measured_at = best.c
        effects = self._effects()
        self._keep_promising(best, effects)
        blocks = self._layout_blocks(best.c, menu, reach)
        points: list[Point] = []
        if bar < math.inf:
            # The layouts' menu is too coarse to find the last per cents of this one.
            points.append(self.corrected(best.c, menu, bar=bar))
            bar = min(bar, self._merit(points[-1]))
        for changes in _CHANGES:
            others = tried if changes else []
            found = best_choice(self.goal, blocks, effects, best, others, changes)
            allowance = _WORTH_TRYING if changes else -_WORTH_A_ROUND
            if found is None or self.goal.merit(*found) > bar + allowance:
                if not changes:
                    tried.append(best.c > 0)
                continue
            tried.append(found[0] > 0)
            points.append(self.corrected(found[0], menu, bar=bar))
            bar = min(bar, self._merit(points[-1]))
        return points

    def improved(
        self, c: Floats, menu: Menu, is_on_menu: bool = True, most_rounds: int = _MOST_ROUNDS
    ) -> Point:
        """The best design found from this one, with its layout open."""
        best = self.point(c)
        idle = 0
        tried: list[Flags] = []
        merit = self._merit(best) if is_on_menu else math.inf
        centre = best
        for _ in range(most_rounds):
            points = self._round(centre, menu, _WIDEST_REACH / 3**idle, merit, tried)
            may_lack_sizes = self.too_weak or (self.is_final and self._problem.made_to_order)
            if not points and merit == math.inf and not may_lack_sizes:
                names = dict.fromkeys(rule.name for rule in self._problem.count_rules)
                raise InputError(f"[tuning]: no layout keeps all of: {'; '.join(names)}.")
            points += self._crossed([*points, best] if merit < math.inf else points)
            found = min(points, key=self._merit, default=best)
            gain = merit - self._merit(found) if merit < math.inf else math.inf
            if gain > 0:
                best, merit = found, self._merit(found)
            # A cheap design that just misses a limit may be mended from its own estimates.
            hope = min(points, key=self._mended_merit, default=best)
            is_worth_it = centre is best and self._mended_merit(hope) < merit - _WORTH_TRYING
            centre = hope if gain < _WORTH_A_ROUND and is_worth_it else best
            if gain < _WORTH_A_ROUND and centre is best:
                idle += 1
            if idle == _MOST_IDLE_ROUNDS:
                break
        return best
