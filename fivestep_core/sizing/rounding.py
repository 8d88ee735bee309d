"""Round numbers for an order."""

from __future__ import annotations

import math

_ROUND_OFF = 1e-9


def round_up_to(value: float, step: float) -> float:
    """The least multiple of `step` that is at least `value`. What is not finite stays so."""
    return step * math.ceil(value / step - _ROUND_OFF) if math.isfinite(value) else value


def round_up(value: float, digits: int = 2) -> float:
    """The least number with so many significant digits that is at least `value`."""
    if not 0 < value < math.inf:
        return value
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{round_up_to(value, step):.{digits}g}")
