"""Which entries of a set of hinges share a surface, and how their deformations are judged."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.surface import SurfaceLaw


class CoupledSet:
    """The coupled hinges among some hinges. Each has one entry for each of its forces.

    Attributes:
        laws: The law of each coupled hinge.
        entries: For each coupled hinge, the numbers of its entries: P, and then its law's moments.
    """

    def __init__(self, hinges: Sequence[Hinge]) -> None:
        numbers = {(h.element, h.place, h.force): n for n, h in enumerate(hinges) if h.surface}
        along = {
            hinge.element: number
            for number, hinge in enumerate(hinges)
            if hinge.force == "p" and not (hinge.in_spring or hinge.surface)
        }
        self.laws: list[SurfaceLaw] = []
        self.entries: list[list[int]] = []
        owners = []
        for hinge in hinges:
            if hinge.force == "p" and (law := hinge.surface):
                self.laws.append(law)
                forces = ("p", *law.moments)
                self.entries.append([numbers[hinge.element, hinge.place, f] for f in forces])
                owners.append(along.get(hinge.element, -1))
        self._axial_hinges = np.array(owners, dtype=np.intp)
        self._reaches = np.array([np.linalg.norm(law.arms, axis=0).max() for law in self.laws])
        # A hinge with one moment has the same entry as its first and its last.
        columns = np.array([(own[0], own[1], own[-1]) for own in self.entries], dtype=np.intp)
        self._axial, self._first, self._last = columns.reshape(-1, 3).T
        self._has_two = self._first != self._last

    def __len__(self) -> int:
        return len(self.laws)

    def may_yield(self, forces: Floats) -> bool:
        """False if these forces, one for each entry, surely leave every surface rigid."""
        bounds = (law.inner_bound() for law in self.laws)
        return any(
            (planes @ np.abs(forces[own] - centre)).max() > 1
            for own, (centre, planes) in zip(self.entries, bounds, strict=True)
        )

    def resultants(self, deformations: Floats) -> Floats:
        """Each hinge's resultant rotation, from deformations whose last axis is by entry."""
        second = deformations[..., self._last] * self._has_two
        return np.asarray(np.hypot(deformations[..., self._first], second))

    def _by_size(self, sizes: Floats) -> tuple[Indices, Indices]:
        """For each hinge, the moment entry with the larger of these sizes, and the other entry."""
        is_last = sizes[self._last] > (1 + 1e-9) * sizes[self._first]
        return np.where(is_last, self._last, self._first), np.where(
            is_last, self._first, self._last
        )

    def are_shown(self, sizes: Floats) -> Flags:
        """Which entries stand for a hinge. A coupled hinge has only the moment that turns most."""
        shown = np.ones(len(sizes), dtype=bool)
        larger, smaller = self._by_size(sizes)
        shown[self._axial] = shown[smaller] = False
        shown[larger] = True
        return shown

    def as_resultants(self, deformations: Floats) -> Floats:
        """Deformations by instant and entry, with each coupled hinge as its resultant.

        The resultant is in the moment that is shown.
        """
        sizes = np.abs(deformations).max(axis=0)
        larger, shown = self._by_size(sizes)[0], deformations * self.are_shown(sizes)
        shown[:, larger] = np.copysign(self.resultants(deformations), deformations[:, larger])
        return np.asarray(shown)

    def shared(self, values: Floats) -> Floats:
        """Values by entry (last axis), in which both moments of a hinge get the larger value."""
        values = values.copy()
        larger = np.maximum(values[..., self._first], values[..., self._last])
        values[..., self._first] = values[..., self._last] = larger
        return values

    def judged(self, peaks: Floats, resultants: Floats) -> Floats:
        """A history's largest plastic deformations, sense by entry, as they are judged.

        The moment that turns most takes the largest resultant rotation. A hinge also grows longer
        as it turns. Only the stretch beyond that is yield in tension, which goes to the member's
        axial hinge.
        """
        peaks = peaks.copy()
        larger, _ = self._by_size(peaks.max(axis=0))
        has_turned = peaks[:, larger].any(axis=0)
        peaks[peaks[:, larger].argmax(axis=0), larger] = resultants * has_turned
        stretches = np.maximum(peaks[0, self._axial] - self._reaches * resultants, 0.0)
        has_owner = self._axial_hinges >= 0
        np.add.at(peaks[0], self._axial_hinges[has_owner], stretches[has_owner])
        peaks[:, self._axial] = 0.0
        return peaks

    def combined(self, usages: Floats, sizes: Floats) -> Floats:
        """Shares of a limit, with the last axis by entry, for `judged` deformations of these sizes.

        If the two axes have different limits, the resultant is held to the ellipse through both.
        The lesser rotation is taken at its own peak, which is on the safe side.
        """
        usages = usages.copy()
        larger, smaller = (own[self._has_two] for own in self._by_size(sizes))
        rest = 1 - (sizes[smaller] / np.maximum(sizes[larger], 1e-30)) ** 2
        on_ellipse = np.sqrt(usages[..., smaller] ** 2 + rest.clip(0.0) * usages[..., larger] ** 2)
        usages[..., larger] = np.maximum(usages[..., larger], on_ellipse)
        return usages
