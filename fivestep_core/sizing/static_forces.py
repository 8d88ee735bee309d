"""Forces without a history: Palermo et al. (2017), Procedia Eng. 199:1755."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats

LONGEST_PERIOD = 1.5  # s: the method is stated for regular frames below this


def esa1_forces(masses: Floats, elevations: Floats, sa: float) -> Floats:
    """Floor forces on the bare frame, in N: the total mass times Sa, spread as z times weight.

    Args:
        masses: The masses of the floors, in kg.
        elevations: The heights of the floors above the base, in m.
        sa: The damped ordinate, in m/s2.
    """
    return np.asarray(masses.sum() * sa * masses * elevations / (masses @ elevations))


def esa2_force(damping: float, mass: float, sa: float) -> float:
    """The roof force, 2 xi m Sa in N, on the frame with rigid braces in place of its dampers.

    Args:
        damping: The added damping ratio xi.
        mass: The total mass m, in kg.
        sa: The damped ordinate, in m/s2.
    """
    return 2 * damping * mass * sa


def column_axial_forces(roof_force: float, slopes: Floats) -> Floats:
    """The force, in N, that each storey's column takes from the diagonals of its bay above.

    Args:
        roof_force: The roof force of ESA2, in N.
        slopes: tan(theta) / n for each storey. If all are equal, storey i of N has (N - i + 1)
            times the roof force times that.
    """
    return np.asarray(roof_force * np.cumsum(slopes[::-1])[::-1])
