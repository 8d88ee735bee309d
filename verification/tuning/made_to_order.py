"""The size that a tuned damper will need, where a catalogue's c is made to order."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from interop.tables.catalogue import Device
from verification.design.size_groups import size_rank
from verification.step5.order.ratings import Demands, capacity_usage

_CAUTION = 1.01  # on demands that are estimated, since the search seeks the edge of each size


class SizeEstimate:
    """One direction's sizes. It estimates the ratings at any c from the last design that was run.

    The search keeps the drift near its limit, so the force goes with c and the stroke stays.
    """

    def __init__(self, devices: Sequence[Device]) -> None:
        self._devices = devices
        self._required: Mapping[float, Demands] = {}
        self._stiffness: dict[float, float | None] = {}

    def learn(self, required: Mapping[float, Demands]) -> None:
        """Take what the dampers of each c must carry, in a design that was run in full."""
        finite = {c: demands for c, demands in required.items() if math.isfinite(sum(demands))}
        self._required = finite or self._required

    def _estimate(self, c: float) -> Demands:
        if c in self._required or not self._required:
            return self._required.get(c, Demands(0.0, 0.0, 0.0))
        known = min(self._required, key=lambda known: abs(math.log(known / c)))
        return self._required[known].times(Demands(_CAUTION * c / known, _CAUTION, 1.0))

    def size(self, c: float) -> Device:
        """The cheapest size with this c that should carry its ratings, or else the nearest."""
        force, stroke, _ = self._estimate(c)
        devices = (
            device
            for device in self._devices
            if math.isclose(device.c or c, c) and device.k == self._stiffness.get(c, device.k)
        )
        return min(devices, key=lambda device: size_rank(device, force, stroke))

    def stiffness(self, c: float) -> float | None:
        """The k of that size, in N/m. It then stays, since the search remembers trials by c."""
        return self._stiffness.setdefault(c, self.size(c).k)

    def is_too_weak(self, c: float) -> bool:
        """Whether no size is expected to carry the ratings of a damper with this c."""
        return max(capacity_usage(self.size(c), self._estimate(c))) > 1
