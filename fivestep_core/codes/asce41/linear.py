"""ASCE 41's linear static procedure, for a frame with viscous dampers."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.modes import Building
from fivestep_core.codes.asce7.site import site_values
from fivestep_core.sizing.energy import cycle_energy_factor
from fivestep_core.spectra import Spectrum

MOST_DAMPING = 0.3
MOST_DEVICE_SHARE = 0.5  # of the shear that the rest of a storey resists


def damping_coefficient(damping: float) -> float:
    """B_1 = 4 / (5.6 - ln(100 beta)), for a damping ratio beta such as 0.2."""
    return 4 / (5.6 - math.log(100 * damping))


def damped_spectrum(spectrum: Spectrum, periods: Floats, damping: float) -> Floats:
    """The spectrum divided by B_1, in m/s2.

    Up to T_0, the ordinates rise from the undivided ordinate at period zero.

    Args:
        spectrum: The spectrum at 5 % damping.
        periods: The periods, in s.
        damping: The damping ratio.
    """
    with_the_ground = spectrum(0.0) * np.maximum(1 - periods / (0.2 * site_values(spectrum).t_s), 0)
    amplified = (spectrum(periods) - with_the_ground) / damping_coefficient(damping)
    return np.asarray(with_the_ground + amplified)


class LinearResponse(NamedTuple):
    """The peaks of one direction, in SI units. Storeys are bottom first.

    Attributes:
        damping: The effective damping ratio beta_eff. The spectrum takes at most `MOST_DAMPING`.
        b1: The damping coefficient B_1.
        drifts: The storey drifts.
        velocities: The storey velocities.
        strokes: The dampers' strokes.
        damper_forces: The dampers' forces at peak velocity.
        frame_shears: The frame's shear in each storey, at peak drift.
        damper_shears: The dampers' shear in each storey, at peak velocity.
    """

    damping: float
    b1: float
    drifts: Floats
    velocities: Floats
    strokes: Floats
    damper_forces: Floats
    frame_shears: Floats
    damper_shears: Floats

    @property
    def combined_shears(self) -> Floats:
        """The shear in each storey at peak acceleration, in N.

        The two parts are combined with cos q and sin q, where q = atan(2 beta_eff).
        """
        angle = math.atan(2 * self.damping)
        return math.cos(angle) * self.frame_shears + math.sin(angle) * self.damper_shears

    @property
    def device_share(self) -> float:
        """The largest ratio, in any storey, of the dampers' shear to the frame's."""
        return float((self.damper_shears / self.frame_shears).max())


def linear_static_procedure(
    building: Building, elevations: Floats, flexibility: Floats, spectrum: Spectrum
) -> LinearResponse:
    """The frame under V = Sa W / B_1, where beta_eff = beta + sum W_j / (4 pi W_k).

    C_1, C_2 and C_m are 1, as for a frame that stays elastic. The damping of nonlinear dampers
    depends on their stroke, so it is found by iteration.

    Args:
        building: One direction of the damped building. Its `shape` is not used.
        elevations: The heights of the floors above the base, in m.
        flexibility: The drift of each storey (row) for a unit force on each floor (column), in m/N.
        spectrum: The spectrum at 5 % damping.
    """
    omega, alpha = 2 * math.pi / building.period, building.alpha
    pattern = building.masses * elevations ** np.clip(0.75 + building.period / 2, 1.0, 2.0)
    energy_factors = np.array([cycle_energy_factor(own) for own in alpha])
    damping = MOST_DAMPING
    for _ in range(200):
        credited = min(damping, MOST_DAMPING)
        ordinate = damped_spectrum(spectrum, np.array([building.period]), credited)[0]
        forces = ordinate * building.masses.sum() * pattern / pattern.sum()
        drifts = flexibility @ forces
        strokes = np.abs(building.stroke_factors @ drifts)
        speeds = omega * strokes
        damper_forces = building.damper_forces(speeds)
        work = energy_factors * (building.cycle_coefficients(speeds) * speeds**alpha) @ strokes
        strain_energy = forces @ drifts.cumsum() / 2
        previous = damping
        damping = building.inherent_damping + float(work / (4 * math.pi * strain_energy))
        if math.isclose(damping, previous, rel_tol=1e-12) or not damping:
            break
    return LinearResponse(
        damping=damping,
        b1=damping_coefficient(credited),
        drifts=np.abs(drifts),
        velocities=omega * np.abs(drifts),
        strokes=strokes,
        damper_forces=damper_forces,
        frame_shears=forces[::-1].cumsum()[::-1],
        damper_shears=damper_forces @ building.stroke_factors,
    )
