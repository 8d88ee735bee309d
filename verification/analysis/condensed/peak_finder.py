"""The peaks of many responses at once, such as every member force, without tracing each.

A response is a weighted sum of variables, which change smoothly. Two bounds rule out most of the
time. The first is the sum of the variables' sizes in a block of steps, each times the size of its
weight. The second is the response at every few steps, plus the most that the variables stray from
straight lines between those steps. A response is worked out at every step only where both bounds
are above its peak so far. So no peak can be missed.
"""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices, Singles
from verification.analysis.condensed.peak_blocks import BLOCK, Blocks

# Blocks are kept until they hold about this many values, and are then searched.
_MOST_VALUES = 1_400_000
_WEIGHTS_AT_A_TIME = 2**17
_JUST_UNDER = 1 - 1e-6  # so that the instant of a peak is above that share of the peak


def _distinct(rows: Singles, is_signed: Flags) -> tuple[Indices, Indices]:
    """The numbers of the distinct rows, unsigned ones first, and which of those each row equals.

    The two ends of a member share their axial force, shears and torsion, but for the sign.
    """
    sums = rows @ np.cos(np.arange(rows.shape[1], dtype=np.float32))
    signs = np.where(is_signed | (sums >= 0), np.float32(1), np.float32(-1))
    order = np.lexsort((signs * sums, is_signed))  # this puts equal rows side by side
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff((signs * sums)[order]).astype(bool) | np.diff(is_signed[order])
    for later in np.array_split(np.flatnonzero(~is_new), rows.size // _WEIGHTS_AT_A_TIME + 1):
        own, before = order[later], order[later - 1]
        turned = (signs[own] * signs[before])[:, None] * rows[before]
        is_new[later] = (rows[own] != turned).any(axis=1)
    return order[is_new], (np.cumsum(is_new) - 1)[np.argsort(order)]


class PeakFinder:
    """Weighted sums of some variables, whose peaks are found in single precision.

    Args:
        rows: Response by variable: the weights.
        is_signed: For each row, whether its peak is its largest value, and not its largest size.
        shares: For each row, the share of its peak from which its instants are wanted. It is
            infinite if none are wanted.
    """

    def __init__(self, rows: Floats | Singles, is_signed: Flags, shares: Floats) -> None:
        single = np.ascontiguousarray(rows, dtype=np.float32)
        distinct, self.same_as = _distinct(single, is_signed)
        self.rows, self.is_signed = single[distinct], is_signed[distinct]
        least = np.full(len(distinct), np.inf)
        np.minimum.at(least, self.same_as, shares)
        self.timed = np.flatnonzero(least < np.inf)
        self.timed_shares = _JUST_UNDER * least[self.timed]


class PeakSearch:
    """The search for a finder's peaks in one history, which starts at rest.

    The history has so many `steps`, and at most `at_a_time` of them are added at once.
    """

    def __init__(self, finder: PeakFinder, steps: int, at_a_time: int) -> None:
        self._finder = finder
        count, width = finder.rows.shape
        kept = min(steps, max(_MOST_VALUES // width // at_a_time, 1) * at_a_time)
        self._blocks = Blocks.empty(-(-kept // BLOCK), width)
        self._peaks, self._last_row = np.zeros(count), np.zeros(width)
        self._count = 0

    def has_room(self, steps: int) -> bool:
        """Whether so many more steps can be added before `finish_blocks` is called."""
        return steps <= (len(self._blocks.order) - self._count) * BLOCK

    def add(self, variables: Floats) -> None:
        """Add instants, with a row for each. Only the last call may leave a block unfilled."""
        from verification.analysis.condensed.peak_kernel import add_blocks  # it loads Numba

        if not self.has_room(len(variables)):
            raise ValueError("the blocks are full")
        add_blocks(self._blocks, self._count, self._last_row, np.ascontiguousarray(variables))
        self._last_row = variables[-1].copy()
        self._count += -(-len(variables) // BLOCK)

    def finish_blocks(self) -> Singles:
        """Search the instants that were added, and make room for more.

        Returns:
            The variables at the instants that the finder's `shares` ask for, with a row for each.
            The first instant is always among them.
        """
        from verification.analysis.condensed.peak_kernel import search

        finder, blocks, count = self._finder, self._blocks, self._count
        # The strongest blocks go first, because their peaks rule out most of the others.
        blocks.order[:count] = np.argsort(-blocks.strengths[:count])
        search(blocks, count, finder.rows, finder.is_signed, self._peaks, np.zeros(0, bool))
        marks, timed = np.arange(count * BLOCK) == 0, finder.timed
        if timed.size:
            levels = finder.timed_shares * self._peaks[timed]
            search(blocks, count, finder.rows[timed], finder.is_signed[timed], levels, marks)
        self._count = 0
        return blocks.at(np.flatnonzero(marks))

    @property
    def peaks(self) -> Floats:
        """Each row's peak in the finished blocks, or zero if that is more."""
        return self._peaks[self._finder.same_as]
