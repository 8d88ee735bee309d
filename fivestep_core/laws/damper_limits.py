"""What a real damper does besides following its force law: slack, an end stop and failure."""

from __future__ import annotations

import math
from typing import NamedTuple

from fivestep_core.laws.curves import FAR
from fivestep_core.laws.opensees import OpenSeesMaterial

# In m. A stop gives at least this much under the force that its damper has at 1 m/s.
LEAST_STOP_GIVE = 2e-4
_OPEN = 1e-6  # of their stiffness: what slack pins keep in OpenSees, so that no freedom is loose


class DamperLimits(NamedTuple):
    """The limits of one damper. The defaults are those of a damper that has none.

    Attributes:
        slack: The free travel in its pins each time that its force reverses, in m.
        stroke_limit: The change of length, each way, at which the piston bears on the cylinder,
            in m.
        stop_stiffness: The stiffness of the end stop, which acts in parallel with the damper, in
            N/m.
        strength: The force at which the device or its brace fails, in N. After the step that
            reaches it, the damper and its stop carry nothing.
    """

    slack: float = 0.0
    stroke_limit: float = math.inf
    stop_stiffness: float = 0.0
    strength: float = math.inf

    @property
    def has_stop(self) -> bool:
        """Whether the stroke has an end."""
        return self.stroke_limit < math.inf

    def geared(self, gain: float) -> DamperLimits:
        """The limits on a line whose movement, times `gain`, is this device's stroke."""
        return DamperLimits(
            self.slack / gain,
            self.stroke_limit / gain,
            self.stop_stiffness * gain**2,
            self.strength * gain,
        )

    def in_units(self, force: float, length: float) -> DamperLimits:
        """The limits in a script's units: `force` is its unit in N, and `length` its unit in m."""
        return DamperLimits(
            self.slack / length,
            self.stroke_limit / length,
            self.stop_stiffness * length / force,
            self.strength / force,
        )

    def stop_material(self, tag: int) -> OpenSeesMaterial:
        """The OpenSees material of the two end stops, which acts beside the damper's own."""
        return _free_between(tag, self.stroke_limit, self.stop_stiffness, 0.0)

    def slack_material(self, tag: int, stiffness: float) -> OpenSeesMaterial:
        """The OpenSees material of the pins, which acts in series with the damper's own."""
        return _free_between(tag, self.slack / 2, stiffness, _OPEN * stiffness)


def _free_between(tag: int, free: float, stiffness: float, when_open: float) -> OpenSeesMaterial:
    strains = (-free - FAR, -free, free, free + FAR)
    near, far = when_open * free, when_open * free + stiffness * FAR
    stresses = (-far, -near, near, far)
    return (
        "ElasticMultiLinear",
        tag,
        "-strain",
        *map(float, strains),
        "-stress",
        *map(float, stresses),
    )


NO_DAMPER_LIMITS = DamperLimits()
