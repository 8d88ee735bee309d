"""Responses with too many rows to work out at every step."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from fivestep_core.arrays import Floats
from verification.analysis.accumulator import HistoryAccumulator
from verification.analysis.condensed.peak_finder import PeakFinder, PeakSearch


class StackedMaps(NamedTuple):
    """The maps of one quantity, stacked so that one product gives them all."""

    rows: NDArray[np.floating[Any]]
    parts: dict[str, slice]

    @classmethod
    def of(cls, maps: Mapping[str, Floats], precision: DTypeLike = np.float64) -> StackedMaps:
        """Stack the rows of these responses, in this precision."""
        ends = np.cumsum([len(rows) for rows in maps.values()]).tolist()
        parts = {
            name: slice(end - len(maps[name]), end) for name, end in zip(maps, ends, strict=True)
        }
        rows = np.empty((ends[-1], next(iter(maps.values())).shape[1]), precision)
        return cls(np.concatenate(list(maps.values()), out=rows), parts)


class LargeResponses:
    """The responses of one quantity whose peaks are searched for.

    Args:
        maps: The rows of each response, by its name.
        signed: The names of those whose two senses are kept apart.
        shares: By the name of each response whose rows are read together. It is read only at the
            instants when one of its rows has this share of its own peak.
    """

    def __init__(
        self, maps: Mapping[str, Floats], signed: Collection[str], shares: Mapping[str, float]
    ) -> None:
        senses = {n: np.vstack([rows, -rows]) if n in signed else rows for n, rows in maps.items()}
        rows, parts = StackedMaps.of(senses, np.float32)
        counts = [*map(len, senses.values())]
        is_signed = np.repeat([name in signed for name in senses], counts)
        of_rows = np.repeat([shares.get(name, np.inf) for name in senses], counts)
        self.finder = PeakFinder(rows, is_signed, of_rows)
        self._parts = {name: part for name, part in parts.items() if name not in shares}
        self._read_together = {name: rows for name, rows in maps.items() if name in shares}

    def finish_blocks(self, search: PeakSearch, accumulator: HistoryAccumulator) -> None:
        """Search the instants that wait in `search`, and pass on those that are read together."""
        variables = search.finish_blocks().astype(np.float64).T
        accumulator.add_peaks({n: rows @ variables for n, rows in self._read_together.items()})

    def peaks(self, search: PeakSearch) -> dict[str, Floats]:
        """The peaks of the responses whose rows are read one by one."""
        peaks = search.peaks
        return {name: peaks[part] for name, part in self._parts.items()}
