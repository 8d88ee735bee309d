"""Estimates a design's reading from trials that change one group of dampers at a time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.arrays import Floats
from verification.tuning.annealing import USAGE_OFFSET
from verification.tuning.problem import Problem
from verification.tuning.rough import Reading, RoughTrials

_PROBE = 0.1  # the share by which a c is raised to find its slope


def straightened(usage: Floats) -> Floats:
    """A rising function of the usage that is nearly linear in c, as one over a drift is."""
    return -1 / (usage + USAGE_OFFSET)


def unstraightened(values: Floats) -> Floats:
    """The usage that `straightened` turns into these values."""
    return np.asarray(-1 / np.minimum(values, -0.01) - USAGE_OFFSET)


def reading_vector(reading: Reading) -> Floats:
    """The straightened usage, followed by the three rows of forces."""
    return np.concatenate([straightened(reading.usage), *reading[1:]])


@dataclass(frozen=True)
class Effects:
    """How each group changes `reading_vector`, on its own, around one design.

    Attributes:
        sizes: By group, the c at which it was tried.
        whole: Group by entry: the change from leaving it out to that size.
        slopes: Group by entry: the change for a further unit of c.
        tilts: Group by entry: a slope that is added at every size, from later trials.
    """

    sizes: Floats
    whole: Floats
    slopes: Floats
    tilts: Floats

    @classmethod
    def around(
        cls, problem: Problem, trials: RoughTrials, c: Floats, groups: Sequence[int]
    ) -> Effects:
        """Measure the effects of `groups`: enlarge and remove those in use, and add the others."""
        sizes, probes = c.copy(), []
        for group in groups:
            fellows = c[problem.along(problem.groups[group].direction)]
            sizes[group] = c[group] or fellows[fellows > 0].mean()
            for size in ((1 + _PROBE) * c[group], 0.0) if c[group] else (sizes[group],):
                probes.append(np.where(np.arange(len(c)) == group, size, c))
        here, *found = map(reading_vector, trials.read([c, *probes]))
        whole, slopes = np.zeros((2, len(c), len(here)))
        changes = (value - here for value in found)
        for group in groups:
            change = next(changes)
            slopes[group] = change / (_PROBE * c[group] or sizes[group])
            whole[group] = -next(changes) if c[group] else change
        return cls(sizes, whole, slopes, np.zeros_like(slopes))

    def of(self, group: int, c: float) -> Floats:
        """The change from leaving a group out to this c.

        It is a parabola up to the size tried. Beyond that the forces go on rising, but the gain in
        usage fades, as that of a damper does when it begins to lock.
        """
        size = self.sizes[group]
        whole = self.whole[group]
        slope = self.slopes[group]
        if not size:
            return np.zeros(len(whole))
        change = whole + slope * (c - size) + (slope * size - whole) * max(1 - c / size, 0.0) ** 2
        if c > size:
            rows = len(whole) - 3 * len(self.sizes)
            change[:rows] = whole[:rows] + slope[:rows] * size * math.log(c / size)
        return np.asarray(change + self.tilts[group] * c)

    def updated(self, before: tuple[Floats, Reading], after: tuple[Floats, Reading]) -> Effects:
        """The effects, changed least so as to explain a step within one layout (Broyden)."""
        old, new = before[0], after[0]
        moved = np.flatnonzero(old != new).tolist()
        estimated = sum(self.of(group, new[group]) - self.of(group, old[group]) for group in moved)
        error = reading_vector(after[1]) - reading_vector(before[1]) - estimated
        weights = np.zeros(len(old))
        weights[moved] = (new - old)[moved] / old[moved] ** 2
        # An entry is changed only by the groups that act on it, as a direction's own do.
        shares = weights[:, None] * (self.slopes != 0)
        total = (new - old) @ shares
        return replace(self, tilts=self.tilts + shares * error / np.where(total > 0, total, np.inf))
