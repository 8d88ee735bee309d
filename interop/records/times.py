"""The time column of a plain record."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError


def is_time(column: Floats) -> bool:
    """Whether a column rises as times do."""
    # A few steps may be wrong: that is then reported, and the column not taken for acceleration.
    return len(column) > 2 and bool(np.mean(np.diff(column) > 0) > 0.9)


def _last_digit(times: Floats) -> float:
    """The value of one unit in the last printed decimal of these times."""
    for decimals in range(10):
        if np.abs(times - times.round(decimals)).max() < 1e-10:
            return 10.0**-decimals
    return 0.0


def _step_before_rounding(times: Floats) -> float | None:
    """The even step that gives these times when rounded: 1/256 s for 0.004, 0.008 ... 0.023."""
    numbers = np.arange(len(times))
    digit = _last_digit(times)
    fitted = float(np.polyfit(numbers, times, 1)[0])
    if not 0 < 2 * digit <= fitted:  # coarser rounding could hide a missing sample
        return None
    whole_rate = max(round(1 / fitted), 1)
    for step in (1 / whole_rate, fitted):
        if np.ptp(times - step * numbers) <= 1.1 * digit:
            return step
    return None


def even_step(times: Floats) -> float:
    """The step between times, in their unit. Raises an `InputError` if it varies."""
    step = float(times[-1] - times[0]) / (len(times) - 1)
    drift = np.abs(times - np.linspace(times[0], times[-1], len(times)))
    if step > 0 and drift.max() <= 0.11 * step:
        return float(f"{step:.10g}")
    if step > 0 and np.isfinite(step) and (exact := _step_before_rounding(times)):
        return exact
    steps = np.diff(times)
    at = int(np.abs(steps - np.median(steps)).argmax())
    if steps[at] < 0 and times[at + 1] == times[0]:
        raise InputError(
            f"its times start again after {times[at]:g}, so it holds a second block of data. "
            "Keep one acceleration history to a file."
        )
    raise InputError(
        f"its time steps are uneven: {steps[at]:g} from time {times[at]:g}, where most are "
        f"{np.median(steps):g}. Resample it at one step."
    )
