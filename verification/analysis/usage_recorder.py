"""Records each member's demand over its capacity, from forces at the same instant."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Floats, Indices
from fivestep_core.capacity.force_limits import ForceLimit
from verification.analysis.model import Recorder


@dataclass(frozen=True, eq=False)
class _UsageReader:
    """The arguments of `raise_usages` that stay the same in every history."""

    rows: Indices
    at_rest: Floats
    planes: Floats
    parts: Indices

    @cached_property
    def fingerprint(self) -> str:
        arrays = (self.rows, self.at_rest, self.planes, self.parts)
        return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()

    def peaks(self, values: Floats, before: Floats | None) -> Floats:
        from verification.analysis.usage_kernel import raise_usages  # it loads Numba

        peaks = np.zeros(len(self.rows)) if before is None else before.copy()
        values = np.ascontiguousarray(values)
        raise_usages(peaks, values, self.rows, self.at_rest, self.planes, self.parts)
        return peaks


def usage_recorder(limits: Sequence[ForceLimit], members: int) -> Recorder:
    """A recorder of each limit's largest demand over capacity, in a frame of so many members."""
    numbers: dict[tuple[int, tuple[float, ...]], int] = {}
    starts: dict[int, int] = {}
    rows, planes, parts, count = [], [], [], 0
    for limit in limits:
        # Limits share the forces of their member, and members share their section's surface.
        keys = ((limit.member * any(row), tuple(row)) for row in limit.weights.tolist())
        rows.append([numbers.setdefault(key, len(numbers)) for key in keys])
        if id(limit.planes) not in starts:
            starts[id(limit.planes)] = count
            planes.append(limit.planes)
            count += len(limit.planes)
        parts.append(starts[id(limit.planes)] + np.array([0, len(limit.planes)]))
    owners, weights = (np.array(part) for part in zip(*numbers, strict=True))
    row, force = np.nonzero(weights)
    entries = weights[row, force], (row, 12 * owners[row] + force)
    reader = _UsageReader(
        np.array(rows, np.intp),
        np.array([limit.at_rest for limit in limits]),
        np.vstack(planes),
        np.array(parts, np.intp),
    )
    return Recorder(
        "member_force", sparse.csr_array(entries, (len(owners), 12 * members)), reader=reader
    )
