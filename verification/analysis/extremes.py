"""The signed forces that act together when each force of a group is at its highest or lowest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices


def extremes(candidates: Floats) -> tuple[Floats, Indices]:
    """From sets of forces, group by force by set: the set that is extreme in each force.

    Returns:
        Those sets, as group by sense (highest, and then lowest) by leading force by force; and the
        number of each among the candidates.
    """
    chosen = np.stack([candidates.argmax(axis=2), candidates.argmin(axis=2)], axis=1)
    return candidates[np.arange(len(candidates))[:, None, None], :, chosen], chosen


class SignedExtremes(NamedTuple):
    """A `PeakReader` for rows in groups of `size`. Its peaks are their `extremes`, from rest."""

    size: int

    @property
    def fingerprint(self) -> str:
        """All in it that determines a result."""
        return repr(self)

    def sets(self, peaks: Floats) -> Floats:
        """A history's peaks as candidates for `extremes`: group by force by set."""
        return peaks.reshape(-1, 2 * self.size, self.size).transpose(0, 2, 1)

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        """The peaks so far, from those `before` and from further values, row by instant."""
        now = extremes(values.reshape(-1, self.size, values.shape[1]))[0].ravel()
        both = [self.sets(np.zeros_like(now) if before is None else before), self.sets(now)]
        return extremes(np.concatenate(both, axis=2))[0].ravel()
