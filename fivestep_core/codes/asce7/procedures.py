"""The equivalent lateral force and response-spectrum procedures, and the three force stages."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.factors import force_coefficients
from fivestep_core.codes.asce7.modes import Building, Hazard, ModeResponse, higher_mode

RESIDUAL_PERIOD_RATIO = 0.4  # Eq. 18.5-14


class HigherMode(NamedTuple):
    """A mode above the fundamental one. The period is in s and the mass in kg."""

    period: float
    pattern: Floats  # shape times participation
    effective_mass: float
    strokes: Floats | None = None  # in that pattern, if they are not those of its drifts


class Stages(NamedTuple):
    """Storey shears at the three instants of section 18.7, bottom first."""

    displacement: Floats
    velocity: Floats
    acceleration: Floats


@dataclass(frozen=True)
class Response:
    """The modes, and their combination by the square root of the sum of squares."""

    building: Building
    modes: tuple[ModeResponse, ...]

    def _srss(self, parts: Sequence[Floats]) -> Floats:
        return np.asarray(np.linalg.norm(parts, axis=0))

    @property
    def drift(self) -> Floats:
        """The drift of each storey, in m."""
        return self._srss([mode.drifts for mode in self.modes])

    @property
    def velocity(self) -> Floats:
        """The velocity of each storey, in m/s."""
        return self._srss([mode.velocities for mode in self.modes])

    @property
    def roof_displacement(self) -> float:
        """The roof's displacement, in m."""
        return math.hypot(*(mode.roof_displacement for mode in self.modes))

    @property
    def elastic_shear(self) -> float:
        """The base shear, in N, before it is divided by Omega_0 C_d / R."""
        return math.hypot(*(mode.base_shear for mode in self.modes))

    @property
    def stroke(self) -> Floats:
        """The stroke of each damper, in m."""
        return self._srss([mode.strokes for mode in self.modes])

    @property
    def damper_force(self) -> Floats:
        """Each damper's force, in N, by its own law at the combined velocity."""
        speeds = self._srss([2 * math.pi / mode.period * mode.strokes for mode in self.modes])
        return self.building.damper_forces(speeds)

    def stages(self, r_over_cd: float) -> Stages:
        """The storey shears at the three stages.

        The frame's share is Omega_0 times its design force, or R / C_d times the elastic force.
        """
        frame = [r_over_cd * np.abs(mode.storey_shears) for mode in self.modes]
        dampers = [mode.damper_forces @ self.building.stroke_factors for mode in self.modes]
        together = []
        for number, mode in enumerate(self.modes):
            speeds = 2 * math.pi / mode.period * np.abs(mode.strokes)
            alpha = 1.0 if number else self.building.least_exponent(speeds)
            c_fd, c_fv = force_coefficients(
                mode.damping - mode.hysteretic_damping, alpha, mode.ductility
            )
            together.append(c_fd * frame[number] + c_fv * dampers[number])
        return Stages(*map(self._srss, (frame, dampers, together)))


def equivalent_lateral_force(building: Building, hazard: Hazard, first: ModeResponse) -> Response:
    """The ELF procedure of section 18.5: the fundamental mode and a residual mode.

    A building of one storey has no residual mode.
    """
    mass = float(building.masses.sum()) - first.effective_mass
    if mass < 1e-9 * first.effective_mass:
        return Response(building, (first,))
    period = RESIDUAL_PERIOD_RATIO * building.period
    pattern = 1 - first.participation * building.shape
    residual = higher_mode(building, hazard, first, period, pattern, mass, hazard.ordinate(1e-9))
    return Response(building, (first, residual))


def response_spectrum_procedure(
    building: Building, hazard: Hazard, first: ModeResponse, others: Sequence[HigherMode]
) -> Response:
    """The response-spectrum procedure of section 18.4."""
    higher = (
        higher_mode(
            building, hazard, first, period, pattern, mass, hazard.ordinate(period), strokes
        )
        for period, pattern, mass, strokes in others
    )
    return Response(building, (first, *higher))
