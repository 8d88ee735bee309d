"""The forces that act together when one force of a group is at its peak."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats, Indices

# A force that yielding caps has no one instant for its peak, so the others of its group are read
# whenever it is within this share of that.
AT_ITS_PEAK = 0.99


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
        """A text that holds all in the reader that determines a result."""
        return repr(self)

    def sets(self, peaks: Floats) -> Floats:
        """A history's peaks as candidates for `extremes`: group by force by set."""
        return peaks.reshape(-1, 2 * self.size, self.size).transpose(0, 2, 1)

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        """The peaks so far, from those `before` and from further values, row by instant."""
        now = extremes(values.reshape(-1, self.size, values.shape[1]))[0].ravel()
        both = [self.sets(np.zeros_like(now) if before is None else before), self.sets(now)]
        return extremes(np.concatenate(both, axis=2))[0].ravel()


class ConcurrentPeaks:
    """The largest size of each force of a group while one of them, the lead, is `AT_ITS_PEAK`.

    There are `count` groups of `size` forces. The result does not depend on the order in which
    the instants are added, or on how they are split.
    """

    def __init__(self, count: int, size: int) -> None:
        self._size, self._largest = size, np.zeros(count * size)
        # For each instant at which a lead may be at its peak: its row, and its group's sizes.
        self._leads, self._groups = np.zeros(0, np.intp), np.zeros((0, size))

    def add(self, values: Floats) -> None:
        """Add instants, which are the columns. The forces of one group are in neighbouring rows."""
        sizes, size = np.abs(values), self._size
        now = sizes.max(axis=1)
        self._largest = np.maximum(self._largest, now)
        least = AT_ITS_PEAK * self._largest
        if not (rows := np.flatnonzero((now >= least) & (now > 0))).size:
            return
        near, instants = np.nonzero(sizes[rows] >= least[rows, None])
        groups = sizes.reshape(-1, size, sizes.shape[1])[rows[near] // size, :, instants]
        leads, groups = np.r_[self._leads, rows[near]], np.vstack([self._groups, groups])
        is_kept = groups[np.arange(len(leads)), leads % size] >= least[leads]
        self._leads, self._groups = leads[is_kept], groups[is_kept]

    def peaks(self) -> Floats:
        """The sizes in one row: by group, by lead and by force."""
        peaks = np.zeros((len(self._largest), self._size))
        np.maximum.at(peaks, self._leads, self._groups)
        return peaks.ravel()
