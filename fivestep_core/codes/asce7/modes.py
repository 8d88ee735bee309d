"""The response of one mode of a damped building."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.factors import damping_coefficient, hysteretic_damping
from fivestep_core.codes.asce7.site import SiteValues, site_values
from fivestep_core.errors import InputError
from fivestep_core.laws.oil import OilLaw
from fivestep_core.sizing.energy import equal_loop_exponent, viscous_damping
from fivestep_core.spectra import Spectrum

_MOST_DUCTILITY = 100.0


@dataclass(frozen=True)
class Building:
    """One direction of a damped building, with floors bottom first."""

    masses: Floats
    period: float
    shape: Floats  # of the fundamental mode, 1 at the roof
    stroke_factors: Floats  # damper by storey: stroke for a unit drift
    c: Floats
    alpha: Floats
    inherent_damping: float
    yield_strength: float | None = None  # the base shear at which the frame yields
    oil_laws: Mapping[int, OilLaw] = field(default_factory=dict)  # by the row of each oil damper

    def damper_forces(self, speeds: Floats) -> Floats:
        """Each damper's force, in N, at its positive velocity, in m/s."""
        forces = self.c * speeds**self.alpha
        for row, law in self.oil_laws.items():
            forces[row] = law.force(speeds[row])
        return np.asarray(forces)

    def cycle_coefficients(self, speeds: Floats) -> Floats:
        """The c that, with `alpha`, gives each damper's energy in a cycle of this peak, in m/s."""
        c = np.array(self.c, dtype=float)
        for row, law in self.oil_laws.items():
            c[row] = law.equivalent_coefficient(speeds[row])
        return c

    def tangents(self, speeds: Floats) -> Floats:
        """The slope of each damper's law, in N s/m, at its positive velocity, in m/s."""
        slopes = self.alpha * self.c * speeds ** (self.alpha - 1)
        for row, law in self.oil_laws.items():
            slopes[row] *= law.relief_ratio if speeds[row] > law.relief_velocity else 1.0
        return np.asarray(slopes)

    def least_exponent(self, speeds: Floats) -> float:
        """The smallest alpha of the dampers.

        An oil damper counts with the alpha whose loop is equally full, at its speed in m/s.
        """
        of_oil = (
            equal_loop_exponent(law.equivalent_coefficient(v) * v / law.force(v))
            for row, law in self.oil_laws.items()
            if (v := speeds[row]) > law.relief_velocity
        )
        return min([float(self.alpha.min()), *of_oil])


@dataclass(frozen=True)
class Hazard:
    """A spectrum at one hazard level.

    `level` is 1 for the design earthquake and 1.5 for the maximum considered earthquake.
    """

    spectrum: Spectrum
    level: float = 1.0
    soft_site: bool = False
    sd1_share: float = 1.0

    @cached_property
    def site(self) -> SiteValues:
        """The spectral values of the design earthquake."""
        return site_values(self.spectrum, self.soft_site, self.sd1_share)

    def ordinate(self, period: float) -> float:
        """The lesser of S_DS and S_D1 / T, in m/s2; another code's spectrum keeps its own tail."""
        site = self.site
        if period > site.t_s and self.spectrum.code != "asce7":
            return self.level * min(float(self.spectrum(period)), site.sds)
        return self.level * min(site.sd1 / period, site.sds)

    def b(self, damping: float, period: float) -> float:
        """Damping coefficient B for a damping ratio, at a period in s."""
        return damping_coefficient(damping, period, 0.2 * self.site.t_s)


@dataclass(frozen=True)
class ModeResponse:
    """The response of one mode.

    Forces are at the elastic or yield level: not yet divided by Omega_0 C_d / R.
    """

    period: float  # the effective one
    participation: float
    effective_mass: float
    viscous_damping: float
    hysteretic_damping: float
    damping: float
    b: float
    ductility: float
    roof_displacement: float
    base_shear: float
    drifts: Floats
    damper_forces: Floats
    storey_shears: Floats
    strokes: Floats

    @property
    def velocities(self) -> Floats:
        """The storey velocities, in m/s. Eqs. 18.5-24 and 18.5-25."""
        return 2 * math.pi / self.period * self.drifts


def _storey_shears(building: Building, pattern: Floats, acceleration: float) -> Floats:
    return np.asarray(np.cumsum((building.masses * pattern)[::-1])[::-1] * acceleration)


def mode_at_ductility(building: Building, hazard: Hazard, ductility: float) -> ModeResponse:
    """The fundamental mode's response. Eqs. 18.5-2 to 18.5-8, 18.5-20 and 18.6-1.

    Nonlinear dampers make it iterative.

    Args:
        building: One direction of the damped building.
        hazard: The spectrum and its level.
        ductility: Effective ductility mu, at least 1.
    """
    masses, shape, elastic = building.masses, building.shape, building.period
    period = elastic * math.sqrt(ductility)
    participation = float(masses @ shape / (masses @ shape**2))
    drift_shape = np.diff(shape, prepend=0.0)
    hysteretic = hysteretic_damping(ductility, building.inherent_damping, elastic, hazard.site.t_s)

    def added(at: float, roof: float) -> float:
        strokes = building.stroke_factors @ drift_shape * roof
        omega = 2 * math.pi / at
        c = building.cycle_coefficients(omega * np.abs(strokes))
        return viscous_damping(c, building.alpha, strokes, omega, masses, shape * roof)

    def sway(at: float, damping: float) -> float:
        return (
            participation * hazard.ordinate(at) / hazard.b(damping, at) * (at / (2 * math.pi)) ** 2
        )

    roof = sway(period, 0.05)
    for _ in range(300):
        damping = building.inherent_damping + added(period, roof) + hysteretic
        previous = roof
        roof = max(
            sway(period, damping), sway(elastic, building.inherent_damping + added(elastic, roof))
        )
        if math.isclose(roof, previous, rel_tol=1e-12):
            break
    b = hazard.b(damping, period)
    mass = participation * float(masses @ shape)
    speeds = building.stroke_factors @ drift_shape * roof * 2 * math.pi / period
    return ModeResponse(
        period=period,
        participation=participation,
        effective_mass=mass,
        viscous_damping=added(period, roof),
        hysteretic_damping=hysteretic,
        damping=damping,
        b=b,
        ductility=ductility,
        roof_displacement=roof,
        base_shear=mass * hazard.ordinate(period) / b,
        drifts=drift_shape * roof,
        damper_forces=building.damper_forces(np.abs(speeds)),
        storey_shears=_storey_shears(building, participation * shape, hazard.ordinate(period) / b),
        strokes=building.stroke_factors @ drift_shape * roof,
    )


def fundamental_mode(building: Building, hazard: Hazard) -> ModeResponse:
    """The fundamental mode's response at the ductility where base shear equals yield strength.

    If no yield strength is given, the ductility is 1.
    """
    elastic = mode_at_ductility(building, hazard, 1.0)
    strength = building.yield_strength
    if strength is None or elastic.base_shear <= strength:
        return elastic
    from scipy.optimize import brentq

    def excess(ductility: float) -> float:
        return mode_at_ductility(building, hazard, ductility).base_shear - strength

    if excess(_MOST_DUCTILITY) > 0:
        raise InputError(
            f"[asce7] yield_strength would need a ductility over {_MOST_DUCTILITY:g}. Check the "
            "unit of yield_strength."
        )
    return mode_at_ductility(building, hazard, float(brentq(excess, 1.0, _MOST_DUCTILITY)))


def higher_mode(
    building: Building,
    hazard: Hazard,
    first: ModeResponse,
    period: float,
    pattern: Floats,
    mass: float,
    ordinate: float,
    strokes: Floats | None = None,
) -> ModeResponse:
    """The response of an elastic higher or residual mode.

    A nonlinear damper enters with its tangent coefficient at its first-mode peak velocity.

    Args:
        building: One direction of the damped building.
        hazard: The spectrum and its level.
        first: The fundamental mode's response.
        period: The period of this mode, in s.
        pattern: Its shape times its participation factor, by floor.
        mass: Its effective mass, in kg.
        ordinate: The 5 % spectral acceleration that gives its force, in m/s2.
        strokes: The strokes of the dampers in that pattern. By default they follow from its drifts.
    """
    omega = 2 * math.pi / period
    speeds = np.maximum(2 * math.pi / first.period * np.abs(first.strokes), 1e-6)
    tangent = building.tangents(speeds)
    if strokes is None:
        strokes = building.stroke_factors @ np.diff(pattern, prepend=0.0)
    viscous = viscous_damping(
        tangent, np.ones_like(tangent), strokes, omega, np.array([mass]), np.ones(1)
    )
    b = hazard.b(building.inherent_damping + viscous, period)
    sway = hazard.ordinate(period) / (b * omega**2)
    return ModeResponse(
        period=period,
        participation=float(pattern[-1]),
        effective_mass=mass,
        viscous_damping=viscous,
        hysteretic_damping=0.0,
        damping=building.inherent_damping + viscous,
        b=b,
        ductility=1.0,
        roof_displacement=float(pattern[-1]) * sway,
        base_shear=mass * ordinate / b,
        drifts=np.diff(pattern, prepend=0.0) * sway,
        damper_forces=tangent * np.abs(strokes) * sway * omega,
        storey_shears=_storey_shears(building, pattern, ordinate / b),
        strokes=strokes * sway,
    )
