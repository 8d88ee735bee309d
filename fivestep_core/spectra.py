"""Elastic design spectra at 5 % damping. Ordinates are in m/s2; code parameters in g and s."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError, require_positive


@dataclass(frozen=True)
class CodeSpectrum:
    """A ramp to a plateau, then branches of constant velocity and constant displacement."""

    code: str
    name: str
    ground: float
    plateau: float
    t_b: float
    t_c: float
    t_d: float
    longest_period: float = math.inf  # where the code stops defining it
    parameters: tuple[tuple[str, float | str | None], ...] = ()  # what it was made from
    first_period = 0.0

    def __post_init__(self) -> None:
        require_positive(plateau=self.plateau, t_b=self.t_b)
        if not self.t_b < self.t_c <= self.t_d:
            corners = f"{self.t_b:g}, {self.t_c:g} and {self.t_d:g} s"
            raise InputError(f"the spectrum's corner periods must increase; they are {corners}.")

    def __call__(self, periods: ArrayLike) -> Floats:
        """The ordinates, in m/s2, at periods in s."""
        t = np.asarray(periods, dtype=float)
        ramp = self.ground + (self.plateau - self.ground) * np.minimum(t / self.t_b, 1.0)
        fall = self.t_c / np.maximum(t, self.t_c) * self.t_d / np.maximum(t, self.t_d)
        return np.asarray(ramp * fall)

    def scaled(self, factor: float) -> CodeSpectrum:
        """The same shape with every ordinate times `factor`."""
        name = f"{factor:g} times {self.name}"
        return replace(self, name=name, ground=factor * self.ground, plateau=factor * self.plateau)

    def fit_range(self, period: float) -> tuple[float, float]:
        """The periods, in s, over which the code asks records to match, for this frame period."""
        if self.code == "ntc":
            return min(0.15, period), max(2.0, 2 * period)
        return 0.2 * period, (1.25 if self.code == "asce7" else 2.0) * period


@dataclass(frozen=True)
class TableSpectrum:
    """A spectrum that is linear between points, with constant displacement beyond the last."""

    periods: tuple[float, ...]
    ordinates: tuple[float, ...]
    name: str = "table"
    code: str = "table"

    def __post_init__(self) -> None:
        if len(self.periods) != len(self.ordinates) or len(self.periods) < 2:
            raise InputError("a spectrum needs two or more periods, each with one ordinate.")
        if not (self.periods[0] >= 0 and all(a < b for a, b in pairwise(self.periods))):
            raise InputError(
                "the spectrum's periods must be zero or more, and must increase with no repeats."
            )
        if not all(0 < value < math.inf for value in self.ordinates):
            raise InputError("the spectrum's ordinates must be above zero.")

    def __call__(self, periods: ArrayLike) -> Floats:
        """The ordinates, in m/s2, at periods in s."""
        t = np.asarray(periods, dtype=float)
        beyond = (self.longest_period / np.maximum(t, self.longest_period)) ** 2
        return np.asarray(np.interp(t, self.periods, self.ordinates) * beyond)

    def scaled(self, factor: float) -> TableSpectrum:
        """The same shape with every ordinate times `factor`."""
        ordinates = tuple(factor * value for value in self.ordinates)
        return replace(self, name=f"{factor:g} times {self.name}", ordinates=ordinates)

    @property
    def first_period(self) -> float:
        """The first period of the table, in s."""
        return self.periods[0]

    @property
    def longest_period(self) -> float:
        """The last period of the table, in s."""
        return self.periods[-1]

    @property
    def plateau(self) -> float:
        """The largest ordinate, in m/s2."""
        return max(self.ordinates)

    @property
    def t_c(self) -> float:
        """The period at which the plateau ends, in s."""
        points = zip(self.periods, self.ordinates, strict=True)
        return max(0.01, *(t for t, value in points if value >= 0.999 * self.plateau))

    def fit_range(self, period: float) -> tuple[float, float]:
        """Periods, in s, over which records should match, for a frame of this period."""
        return 0.2 * period, 2.0 * period


Spectrum = CodeSpectrum | TableSpectrum
"""A design spectrum at 5 % damping. Called with periods in s, it gives accelerations in m/s2."""

# S_S = a - b F0 ag, kept between two limits; C_C = c Tc*^d.
_NTC_SOILS = {
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.10, -0.20),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.50),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.40),
}
_NTC_TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}

# S, T_B, T_C, T_D
_EC8_GROUNDS = {
    (1, "A"): (1.00, 0.15, 0.40, 2.0),
    (1, "B"): (1.20, 0.15, 0.50, 2.0),
    (1, "C"): (1.15, 0.20, 0.60, 2.0),
    (1, "D"): (1.35, 0.20, 0.80, 2.0),
    (1, "E"): (1.40, 0.15, 0.50, 2.0),
    (2, "A"): (1.00, 0.05, 0.25, 1.2),
    (2, "B"): (1.35, 0.05, 0.25, 1.2),
    (2, "C"): (1.50, 0.10, 0.25, 1.2),
    (2, "D"): (1.80, 0.10, 0.30, 1.2),
    (2, "E"): (1.60, 0.05, 0.25, 1.2),
}


def ntc_spectrum(
    *, ag: float, f0: float, tc_star: float, soil: str, topography: str = "T1"
) -> CodeSpectrum:
    """The horizontal elastic spectrum of NTC 2018, 3.2.3.2.1.

    Args:
        ag: Peak acceleration on rock, in g.
        f0: The largest spectral amplification, F0.
        tc_star: Tc*, in s.
        soil: The soil category, "A" to "E".
        topography: "T1" to "T4". The factor is that at the crest.
    """
    require_positive(ag=ag, f0=f0, tc_star=tc_star)
    soil, topography = soil.upper(), topography.upper()
    if soil not in _NTC_SOILS or topography not in _NTC_TOPOGRAPHY:
        raise InputError(
            f'soil must be A to E and topography T1 to T4, not "{soil}", "{topography}".'
        )
    start, slope, least, most, factor, power = _NTC_SOILS[soil]
    site = min(max(start - slope * f0 * ag, least), most) * _NTC_TOPOGRAPHY[topography]
    t_c = factor * tc_star**power * tc_star
    name = f"NTC 2018: ag {ag:g} g, F0 {f0:g}, Tc* {tc_star:g} s, soil {soil}, {topography}"
    ground = ag * site * GRAVITY
    given = (
        ("ag", ag),
        ("f0", f0),
        ("tc_star", tc_star),
        ("soil", soil),
        ("topography", topography),
    )
    return CodeSpectrum("ntc", name, ground, f0 * ground, t_c / 3, t_c, 4 * ag + 1.6, 4.0, given)


def ec8_spectrum(
    *,
    ag: float,
    soil: str,
    type: int = 1,
    importance: float = 1.0,
    s: float | None = None,
    tb: float | None = None,
    tc: float | None = None,
    td: float | None = None,
) -> CodeSpectrum:
    """The horizontal elastic spectrum of EN 1998-1:2004.

    Args:
        ag: The reference peak acceleration on rock, in g.
        soil: The ground type, "A" to "E".
        type: The spectrum's type, 1 or 2.
        importance: The factor on `ag`.
        s: The soil factor, where a national annex differs from the recommended value.
        tb: The corner period T_B, in s, where a national annex differs from the recommended value.
        tc: The corner period T_C, in s, where a national annex differs.
        td: The corner period T_D, in s, where a national annex differs.
    """
    require_positive(ag=ag, importance=importance)
    if (type, soil.upper()) not in _EC8_GROUNDS:
        raise InputError(f'soil must be A to E and type 1 or 2, not "{soil}", {type}.')
    pairs = zip((s, tb, tc, td), _EC8_GROUNDS[type, soil.upper()], strict=True)
    site, t_b, t_c, t_d = (usual if given is None else given for given, usual in pairs)
    ground = importance * ag * site * GRAVITY
    name = f"EN 1998-1 type {type}: ag {importance * ag:g} g, ground {soil.upper()}, S {site:g}"
    given = (
        ("ag", ag),
        ("soil", soil),
        ("type", type),
        ("importance", importance),
        ("s", s),
        ("tb", tb),
        ("tc", tc),
        ("td", td),
    )
    return CodeSpectrum("ec8", name, ground, 2.5 * ground, t_b, t_c, t_d, 4.0, given)


def asce7_spectrum(*, sds: float, sd1: float, tl: float = 8.0) -> CodeSpectrum:
    """The two-period design spectrum of ASCE 7 (11.4.5 of the 2010 edition).

    Args:
        sds: S_DS, in g.
        sd1: S_D1, in g.
        tl: The long-period transition T_L, in s.
    """
    require_positive(sds=sds, sd1=sd1, tl=tl)
    name = f"ASCE 7: SDS {sds:g} g, SD1 {sd1:g} g, TL {tl:g} s"
    plateau, t_s = sds * GRAVITY, sd1 / sds
    given = (("sds", sds), ("sd1", sd1), ("tl", tl))
    return CodeSpectrum("asce7", name, 0.4 * plateau, plateau, 0.2 * t_s, t_s, tl, math.inf, given)


def asce41_spectrum(*, sxs: float, sx1: float, tl: float = 8.0) -> CodeSpectrum:
    """The general spectrum of ASCE 41 at 5 % damping, which has the shape of ASCE 7's.

    Args:
        sxs: S_XS of the hazard level, in g.
        sx1: S_X1 of the hazard level, in g.
        tl: The long-period transition T_L, in s.
    """
    require_positive(sxs=sxs, sx1=sx1)
    name = f"ASCE 41: SXS {sxs:g} g, SX1 {sx1:g} g, TL {tl:g} s"
    return replace(asce7_spectrum(sds=sxs, sd1=sx1, tl=tl), name=name)


def table_spectrum(periods: Sequence[float], ordinates: Sequence[float]) -> TableSpectrum:
    """A 5 % spectrum through given points.

    Args:
        periods: The periods, in s, in increasing order.
        ordinates: Pseudo-accelerations, in m/s2.
    """
    return TableSpectrum(tuple(map(float, periods)), tuple(map(float, ordinates)))
