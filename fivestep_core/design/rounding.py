"""Round numbers for an order, and few sizes for many dampers."""

from __future__ import annotations

import math
from functools import cache
from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats

_ROUND_OFF = 1e-9
_ALIKE = 1.1  # values within this ratio of each other are not worth two sizes


def round_up_to(value: float, step: float) -> float:
    """The least multiple of `step` that is at least `value`. What is not finite stays so."""
    return step * math.ceil(value / step - _ROUND_OFF) if math.isfinite(value) else value


def round_up(value: float, digits: int = 2) -> float:
    """The least number with so many significant digits that is at least `value`."""
    if not 0 < value < math.inf:
        return value
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{round_up_to(value, step):.{digits}g}")


def gather(values: Floats, most: int) -> list[list[int]]:
    """The positions of positive values, in at most so many groups, the smallest values first.

    The groups have the least spread in logarithms (Fisher's optimal partition). Fewer are made
    where the values of each are then alike.

    Args:
        values: Such as the coefficient of each damper.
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
