"""Quick trials for the search: few cases at a long time step, scaled to the full verdict."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from verification.analysis.responses.model_response import enveloped
from verification.step5.cases import Case
from verification.tuning.judge import Judge, Limit, Performance
from verification.tuning.problem import Problem

_NEAR_GOVERNING = 0.7  # of a direction's worst usage
_FLOOR = 0.02  # added to a usage before it is scaled, since a hinge that stays rigid has none


class Reading(NamedTuple):
    """What the search sees of one design.

    Attributes:
        usage: Of every limit that it follows, by storey.
        least_forces: The least peak force of a damper in each group, in N.
        largest_forces: The largest.
        total_forces: Their sum.
    """

    usage: Floats
    least_forces: Floats
    largest_forces: Floats
    total_forces: Floats


def group_forces(problem: Problem, outcome: Performance) -> Floats:
    """Three rows by group, in N: the least, the largest and the sum of its dampers' peak forces."""
    responses = outcome.responses(problem.design.design_level.name)
    forces = enveloped(responses, lambda history: history.peaks["damper_force"])
    own = (forces[list(group.dampers)] for group in problem.groups)
    return np.array([(values.min(), values.max(), values.sum()) for values in own]).T


def _by_storey(usage: Floats) -> Floats:
    """The storeys' usages, raised together until the largest is the overall one.

    That one jumps from storey to storey as the dampers change, and so cannot be estimated itself.
    """
    storeys = usage[1:]
    return (
        storeys * usage[0] / storeys.max()
        if storeys.any()
        else np.resize(usage[0], max(len(storeys), 1))
    )


class RoughTrials:
    """Runs only the cases that govern. Call `follow` or `calibrate` first."""

    def __init__(self, problem: Problem, judge: Judge) -> None:
        self._problem, self._judge = problem, judge
        self._cases: dict[Direction, list[Case]] = {d: [] for d in problem.design.directions}
        self._known: dict[tuple[Direction, bytes, bool], tuple[dict[Limit, Floats], Floats]] = {}
        self._scales: dict[Limit, Floats] = {}
        self._force_scales = np.ones((3, len(problem.groups)))

    @property
    def row_directions(self) -> list[Direction]:
        """The direction of each entry of a reading's usage."""
        return [limit.direction for limit, scales in self._scales.items() for _ in scales]

    def _raw(
        self, designs: Sequence[Floats], is_final: bool
    ) -> list[tuple[dict[Limit, Floats], Floats]]:
        problem = self._problem

        def key(c: Floats, direction: Direction) -> tuple[Direction, bytes, bool]:
            return direction, c[problem.felt_along(direction)].tobytes(), is_final

        new = {key(c, d): c for c in designs for d in self._cases if key(c, d) not in self._known}
        trials = [(problem.layout(c, is_final), self._cases[own[0]]) for own, c in new.items()]
        outcomes = self._judge.outcomes(trials, "Searching", is_rough=True, only_limits=True)
        for own, outcome in zip(new, outcomes, strict=True):
            forces = group_forces(problem, outcome) * problem.along(own[0])
            self._known[own] = (
                {limit: _by_storey(v) for limit, v in outcome.usage.items()},
                forces,
            )
        found = []
        for c in designs:
            parts = [self._known[key(c, direction)] for direction in self._cases]
            usage = {limit: values for own, _ in parts for limit, values in own.items()}
            found.append((usage, np.sum([forces for _, forces in parts], axis=0)))
        return found

    def read(self, designs: Sequence[Floats], is_final: bool = False) -> list[Reading]:
        """A reading for each design. A direction is run again only if its dampers changed."""
        readings = []
        for usage, forces in self._raw(designs, is_final):
            rows = [
                (usage[limit] + _FLOOR) * scale - _FLOOR for limit, scale in self._scales.items()
            ]
            readings.append(Reading(np.concatenate(rows), *(forces * self._force_scales)))
        return readings

    def follow(self, outcome: Performance) -> None:
        """Add the cases that govern, or nearly do, for any limit that has none yet."""
        at_design = self._judge.design_level
        for direction, cases in self._cases.items():
            before, worst = list(cases), outcome.worst(direction)
            for limit, usage in sorted(outcome.usage.items(), key=lambda item: -item[1].max()):
                is_near = usage.max() >= _NEAR_GOVERNING * worst or limit.level == at_design
                is_followed = any(case.level == limit.level for case in cases)
                if limit.direction == direction and is_near and not is_followed:
                    cases.append(outcome.governing[limit])
            if not any(case.level == at_design for case in cases):
                cases.append(Case(at_design, direction))  # for the forces
            if cases != before:
                self._known = {k: known for k, known in self._known.items() if k[0] != direction}
        for limit, usage in outcome.usage.items():
            if any(case.level == limit.level for case in self._cases[limit.direction]):
                self._scales.setdefault(limit, np.ones(len(_by_storey(usage))))

    def calibrate(self, c: Floats, outcomes: Sequence[Performance], is_final: bool = False) -> None:
        """Scale the readings so that this design's are the worst of these full outcomes.

        The forces follow the first outcome, which is that under the project's own records.
        """
        for outcome in outcomes:
            self.follow(outcome)
        ((usage, forces),) = self._raw([c], is_final)
        self._scales = {
            limit: (
                np.max([_by_storey(outcome.usage[limit]) for outcome in outcomes], axis=0) + _FLOOR
            )
            / (rough + _FLOOR)
            for limit, rough in usage.items()
        }
        in_full = group_forces(self._problem, outcomes[0])
        for direction in self._problem.directions:
            own = self._problem.along(direction)
            self._force_scales[:, own] = in_full[2, own].sum() / forces[2, own].sum()
        self._force_scales[:, c > 0] = in_full[:, c > 0] / np.maximum(forces[:, c > 0], 1e-300)
