"""Step 4 for an oil damper: the law that dissipates as much in a cycle as the linear damper."""

from __future__ import annotations

import math
from typing import NamedTuple

from fivestep_core.errors import InputError
from fivestep_core.laws.oil import OilLaw

USUAL_RELIEF_SHARE = 0.5
# A valve that opens earlier is open nearly all the time, and its relief force then limits nothing.
LEAST_RELIEF_SHARE = 0.05


class Valve(NamedTuple):
    """What is known of an oil damper's relief valve before the damper is sized.

    Attributes:
        ratio: The coefficient with the valve open, over c.
        force: The force at which the valve opens, in N, if it is stated.
        share: The fraction of the peak velocity at which the valve opens, if no force is stated.
        damper: The label of its damper, for messages.
    """

    ratio: float
    force: float | None = None
    share: float = USUAL_RELIEF_SHARE
    damper: str = ""

    def law(self, c: float, v_max: float) -> OilLaw:
        """The rigid law with this c, in N s/m, in a cycle of this peak velocity, in m/s."""
        return OilLaw(c, math.inf, self.force or c * self.share * v_max, self.ratio)

    def coefficient(self, c_linear: float, v_max: float) -> float:
        """The c, in N s/m, with the energy of `c_linear` in a cycle of this peak, in m/s."""
        if self.force is None:
            return c_linear / self.law(1.0, v_max).equivalent_coefficient(v_max)
        if self.force >= c_linear * v_max or self.ratio == 1:
            return c_linear
        earliest = Valve(self.ratio, share=LEAST_RELIEF_SHARE)
        most = earliest.coefficient(c_linear, v_max)
        if self.force < (least := earliest.law(most, v_max).relief_force):
            raise InputError(
                f'Damper "{self.damper}": its relief_force, {self.force / 1e3:.4g} kN, is too low '
                "for the target damping. No c gives that damping, unless the valve opens below "
                f"{LEAST_RELIEF_SHARE:.0%} of the peak velocity. Give a relief_force above "
                f"{least / 1e3:.4g} kN, or leave the relief_force out to have it sized."
            )
        from scipy.optimize import brentq

        def excess(c: float) -> float:
            return self.law(c, v_max).equivalent_coefficient(v_max) - c_linear

        return float(brentq(excess, c_linear / 2, 2 * most, rtol=1e-14))
