"""The peaks of many linear oscillators under one record, which fitting needs again and again."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled


@compiled
def signed_peaks(recurrences: Floats, ground: Floats) -> tuple[Floats, Floats]:
    """Each oscillator's peak pseudo-acceleration, with its sign, and the sample at which it comes.

    Args:
        recurrences: A column for each oscillator: its `response_spectrum.recurrence`.
        ground: The ground acceleration.
    """
    a1, a2 = recurrences[0], recurrences[1]
    b0 = recurrences[2]
    b1 = recurrences[3]
    b2 = recurrences[4]
    first = recurrences[5]
    last = b0 * ground[1] + first * ground[0]
    before = np.zeros(len(a1))
    peaks, samples = last.copy(), np.ones(len(a1))
    for sample in range(2, len(ground)):
        now = ground[sample]
        previous = ground[sample - 1]
        earlier = ground[sample - 2]
        for k in range(len(last)):
            forcing = b0[k] * now + b1[k] * previous + b2[k] * earlier
            before[k], last[k] = last[k], forcing - a1[k] * last[k] - a2[k] * before[k]
        for k in range(len(last)):
            is_larger = abs(last[k]) > abs(peaks[k])  # with no branch, the loop is vectorised
            peaks[k] = last[k] if is_larger else peaks[k]
            samples[k] = sample if is_larger else samples[k]
    return peaks, samples
