"""The peaks of many responses at once, such as every member force, without tracing each.

A building moves in few patterns, and smoothly. So the main patterns at every few instants give
each response roughly, and what they leave out bounds the error. A response is then worked out in
full only in the blocks of time where that bound lets it reach its peak. No peak can be missed.
"""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices, Singles

_BLOCK = 64  # steps
_PATTERNS = 32
_STRIDES = (16, 8, 4, 2)  # steps between the instants of the rough values; each divides a block
_MOST_STRAY = 0.06  # of a typical peak, for a stride to be used
_SAMPLE_ROWS = 128
_LEAST_WEIGHT = 1e-3  # of the largest: a smaller one would be lost in the others' round-off
_CACHED_VALUES = 2**17  # so many stay in the processor's cache
# The bounds cost about as much as working out this many rows for each variable, or so many weights.
_LEAST_ROWS_PER_VARIABLE, _LEAST_WEIGHTS = 3, 60_000


def _distinct(rows: Singles, is_signed: Flags) -> tuple[Indices, Indices]:
    """The numbers of the distinct rows, unsigned ones first, and which of those each row equals.

    The two ends of a member share their axial force, shears and torsion, but for the sign.
    """
    sums = rows @ np.cos(np.arange(rows.shape[1], dtype=np.float32))
    signs = np.where(is_signed | (sums >= 0), np.float32(1), np.float32(-1))
    order = np.lexsort((signs * sums, is_signed))  # this puts equal rows side by side
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff((signs * sums)[order]).astype(bool) | np.diff(is_signed[order])
    for later in np.array_split(np.flatnonzero(~is_new), rows.size // _CACHED_VALUES + 1):
        own, before = order[later], order[later - 1]
        turned = (signs[own] * signs[before])[:, None] * rows[before]
        is_new[later] = (rows[own] != turned).any(axis=1)
    return order[is_new], (np.cumsum(is_new) - 1)[np.argsort(order)]


def _block_sizes(values: Singles) -> Singles:
    """Block by column: the largest size. `values` is overwritten."""
    return np.asarray(np.abs(values, out=values).reshape(-1, _BLOCK, values.shape[1]).max(axis=1))


def _strays(courses: Singles, stride: int) -> Singles:
    """Block by column: how far the courses are from straight lines between every few instants."""
    corners = courses[::stride, None]
    along = np.arange(stride, dtype=np.float32)[:, None] / stride
    lines = corners[:-1] + along * np.diff(corners, axis=0)
    return _block_sizes(np.asarray(courses[:-1] - lines.reshape(-1, courses.shape[1]), np.float32))


class PeakFinder:
    """Finds the peaks of weighted sums of some variables, in single precision.

    Args:
        rows: Response by variable: the weights.
        is_signed: For each row, whether its peak is its largest value, and not its largest size.
    """

    def __init__(self, rows: Floats | Singles, is_signed: Flags | None = None) -> None:
        is_signed = np.zeros(len(rows), bool) if is_signed is None else is_signed
        single = np.ascontiguousarray(rows, dtype=np.float32)
        distinct, self._same_as = _distinct(single, is_signed)
        self._rows = single[distinct]
        self._unsigned = int(np.count_nonzero(~is_signed[distinct]))

    def peaks(self, variables: Floats | Singles) -> Floats:
        """Each row's peak, or zero if that is more. `variables` has a row for each instant.

        It is quickest for thousands of instants at once.
        """
        values = np.asarray(variables, dtype=np.float32)
        count, width = self._rows.shape
        peaks = np.zeros(count, np.float32)
        # The blocks end at the instant `bounded`. From there on, every row is worked out.
        bounded = (len(values) - 1) // _BLOCK * _BLOCK
        is_small = count < _LEAST_ROWS_PER_VARIABLE * width or count * width < _LEAST_WEIGHTS
        if is_small or bounded < 4 * width:
            bounded = 0
        at_a_time = max(_CACHED_VALUES // max(count, 1), _BLOCK)
        for start in range(bounded, len(values), at_a_time):
            reached = self._sizes(values[start : start + at_a_time] @ self._rows.T, self._unsigned)
            np.maximum(peaks, reached.max(axis=0), out=peaks)
        if bounded:
            bounds = self._bounds(values[: bounded + 1])
            # Each row's likeliest block goes first, since its peak rules out most of the others.
            likeliest = (bounds == bounds.max(axis=0)) & (bounds > peaks)
            self._raise(peaks, values, likeliest)
            self._raise(peaks, values, ~likeliest & (bounds > peaks))
        return peaks[self._same_as].astype(np.float64)

    @staticmethod
    def _sizes(values: Singles, unsigned: int) -> Singles:
        """Take the sign from so many of the first columns, in place."""
        np.abs(values[:, :unsigned], out=values[:, :unsigned])
        return values

    def _raise(self, peaks: Singles, values: Singles, wanted: Flags) -> None:
        """Work out in full what is `wanted`, which is block by row."""
        for block in np.flatnonzero(wanted.any(axis=1)).tolist():
            chosen = wanted[block].nonzero()[0]
            courses = values[block * _BLOCK : (block + 1) * _BLOCK] @ self._rows[chosen].T
            reached = self._sizes(courses, int(chosen.searchsorted(self._unsigned))).max(axis=0)
            peaks[chosen] = np.maximum(peaks[chosen], reached)

    def _patterns(self, values: Singles) -> tuple[Singles, Singles, Singles]:
        """The principal components of the variables, the largest first.

        Returns their courses, the variables for a unit of each, and a typical row's weights on
        them over that row's peak. Only the speed depends on how well they are chosen.
        """
        sample, seen = self._rows[:: len(self._rows) // _SAMPLE_ROWS + 1], values[::8]
        sample = sample / (np.abs(seen @ sample.T).max(axis=0)[:, None] + 1e-20)
        sizes = np.maximum(values.max(axis=0), -values.min(axis=0)).astype(np.float64)
        weights = np.abs(sample).mean(axis=0) * sizes
        weights = np.maximum(weights / (weights.max() or 1.0), _LEAST_WEIGHT)
        scales = np.divide(weights, sizes, out=np.zeros(len(sizes)), where=sizes > 1e-30)
        scaled = seen * scales.astype(np.float32)
        turn = np.linalg.eigh(scaled.T @ scaled)[1][:, ::-1]
        patterns = ((sizes / weights)[:, None] * turn).astype(np.float32)
        courses = values @ (scales[:, None] * turn).astype(np.float32)
        return courses, patterns, np.abs(sample @ patterns).mean(axis=0)

    def _bounds(self, values: Singles) -> Singles:
        """Block by row: the most that the row can reach. `values` has one instant past the end."""
        courses, patterns, typical = self._patterns(values)
        main = courses[:, :_PATTERNS].copy()
        errors = _block_sizes(courses[:-1])
        for stride in _STRIDES:
            errors[:, :_PATTERNS] = _strays(main, stride)
            if (errors[:, :_PATTERNS] @ typical[:_PATTERNS]).mean() <= _MOST_STRAY:
                break
        corners = np.ascontiguousarray(main[::stride])
        bounds = np.empty((len(errors), len(self._rows)), np.float32)
        at_a_time = max(_CACHED_VALUES // len(corners), _BLOCK)
        for start in range(0, len(self._rows), 8 * at_a_time):
            weights = self._rows[start : start + 8 * at_a_time] @ patterns
            own = bounds[:, start : start + len(weights)]
            for first in range(0, len(weights), at_a_time):
                rough = corners @ weights[first : first + at_a_time, :_PATTERNS].T
                self._sizes(rough, max(self._unsigned - start - first, 0))
                inner = rough[:-1].reshape(len(errors), -1, rough.shape[1]).max(axis=1)
                ends = rough[_BLOCK // stride :: _BLOCK // stride]
                np.maximum(inner, ends, out=own[:, first : first + at_a_time])
            own += errors @ np.abs(weights, out=weights).T
        return bounds
