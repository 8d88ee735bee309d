"""Groups many dampers into a few sizes."""

from __future__ import annotations

import math
from functools import cache
from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats

_ALIKE = 1.1  # values within this ratio of each other are not worth two sizes


def gather(values: Floats, most: int) -> list[list[int]]:
    """The positions of positive values, in at most so many groups, the smallest values first.

    The groups have the least spread in logarithms (Fisher's optimal partition). Fewer are made
    where the values of each are then alike.

    Args:
        values: The values to group, such as the coefficient of each damper.
        most: The number of groups allowed.
    """
    logs, places, counts = np.unique(
        np.log(values).round(6), return_inverse=True, return_counts=True
    )

    @cache
    def spread(start: int, end: int) -> float:
        part, weights = logs[start:end], counts[start:end]
        return float(weights @ (part - np.average(part, weights=weights)) ** 2)

    @cache
    def best_edges(end: int, groups: int) -> tuple[float, tuple[int, ...]]:
        if groups == 1:
            return spread(0, end), (0, end)
        ways = ((best_edges(cut, groups - 1), cut) for cut in range(groups - 1, end))
        return min((cost + spread(cut, end), (*edges, end)) for (cost, edges), cut in ways)

    for groups in range(1, min(most, len(logs)) + 1):
        runs = list(pairwise(best_edges(len(logs), groups)[1]))
        if all(logs[end - 1] - logs[start] <= math.log(_ALIKE) for start, end in runs):
            break
    return [np.flatnonzero((places >= start) & (places < end)).tolist() for start, end in runs]
