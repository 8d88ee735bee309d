"""The sizes that the search may choose between: any, round ones, or a catalogue's."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fivestep_core.constants import Direction
from interop.display import Display
from verification.tuning.problem import Problem

# Given a direction and a range of c, the sizes to try there, the smallest first.
Menu = Callable[[Direction, float, float], list[float]]

_POINTS = 17
_SMALLEST, _LARGEST = 0.01, 10.0  # times the c of the project's own design


def any_size(problem: Problem) -> Menu:
    """Evenly spread over the range."""

    def menu(direction: Direction, low: float, high: float) -> list[float]:
        usual = problem.usual_c(direction)
        sizes = np.clip(np.geomspace(low, high, _POINTS), _SMALLEST * usual, _LARGEST * usual)
        return sorted(set(sizes.tolist()))

    return menu


def round_sizes(problem: Problem) -> Menu:
    """A menu of the sizes that have two significant digits in the units of the order."""
    display = Display(problem.direct.project.order_units)
    spread = any_size(problem)

    def menu(direction: Direction, low: float, high: float) -> list[float]:
        alpha = float(problem.alphas[problem.along(direction)][0])
        return sorted(
            {display.rounded_up(c, "coefficient", alpha) for c in spread(direction, low, high)}
        )

    return menu


def catalogue_sizes(problem: Problem) -> Menu:
    """A menu of the catalogue's sizes in and next to a range, or of any size made to order."""
    to_order = round_sizes(problem)

    def menu(direction: Direction, low: float, high: float) -> list[float]:
        devices = problem.catalogue[direction]
        sizes = sorted({device.c for device in devices if device.c})
        if not all(device.c for device in devices):
            return sorted(
                {*to_order(direction, low, high), *(c for c in sizes if low <= c <= high)}
            )
        first, last = np.searchsorted(sizes, [low, high]).tolist()
        return sizes[max(first - 1, 0) : last + 1]

    return menu
