"""The peaks of many responses at once, such as every member force, without tracing each."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats, Indices, Singles
from verification.analysis.accumulator import AT_ITS_PEAK

_STRIDE = 8  # steps from one corner to the next
_ROWS_AT_A_TIME = 128  # so that their values stay in the processor's cache


def _outline(values: Singles) -> tuple[Singles, Singles]:
    """Each row at the corners, and how far it strays from straight lines between them.

    That is at most its largest second difference, times an eighth of the stride's square.
    """
    corners = np.hstack([values[:, ::_STRIDE], values[:, -1:]])
    bends = np.abs(np.diff(values, 2)).max(axis=1, initial=0.0)
    return corners, bends * (_STRIDE**2 / 8)


class PeakFinder:
    """Peaks of `rows` times some variables. Single precision halves the cost, and is ample.

    Every row is worked out only at every few instants, the corners. Those bound it in between, and
    it is worked out in full only if the bound comes near its peak.
    """

    def __init__(self, rows: Floats) -> None:
        single = rows.astype(np.float32)
        # The two ends of a member share their axial force, shears and torsion, but for the sign.
        signs = np.sign(single[np.arange(len(single)), np.abs(single).argmax(axis=1)])
        numbers: dict[bytes, int] = {}
        self._same_as = np.array(
            [
                numbers.setdefault(row.tobytes(), len(numbers))
                for row in signs[:, None] * single + 0.0
            ],
            dtype=np.intp,
        )
        self._rows = single[np.unique(self._same_as, return_index=True)[1]]
        self._sizes = np.abs(self._rows)

    def no_peaks(self) -> Floats:
        """The peaks before the first step, for `update` to work on."""
        return np.zeros(len(self._rows))

    def update(self, peaks: Floats, variables: Floats) -> Floats:
        """Raise `peaks` by the instants that are the rows of `variables`.

        Returns each row's largest size in those instants, or zero if that is well below its peak.
        """
        values = np.ascontiguousarray(variables.T, dtype=np.float32)
        corners, strays = _outline(values)
        bounds = np.abs(corners.T @ self._rows.T).max(axis=0) + self._sizes @ strays
        near = np.flatnonzero(~(bounds <= AT_ITS_PEAK * peaks))
        reached = np.zeros(len(peaks))
        for start in range(0, len(near), _ROWS_AT_A_TIME):
            chosen = near[start : start + _ROWS_AT_A_TIME]
            found = self._rows[chosen] @ values
            reached[chosen] = np.abs(found, out=found).max(axis=1)
        np.maximum(peaks, reached, out=peaks)
        return np.asarray(np.where(reached >= AT_ITS_PEAK * peaks, reached, 0.0)[self._same_as])

    def courses(self, numbers: Indices, variables: Floats) -> Singles:
        """These rows at every instant, each but for its sign."""
        return np.asarray(self._rows[self._same_as[numbers]] @ variables.astype(np.float32).T)
