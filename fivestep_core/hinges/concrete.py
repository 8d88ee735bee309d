"""The strength and the default hinges of a reinforced concrete member."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.codes.asce41 import concrete_hinges as rules
from fivestep_core.codes.asce41.steel_hinges import Ductility
from fivestep_core.errors import InputError

_CRUSHING_STRAIN = 0.003
_BAR_MODULUS = 200e9


class Bar(NamedTuple):
    """An area of steel, in m2, and its place along the section's axes 2 and 3, in m."""

    area: float
    along_2: float
    along_3: float = 0.0


class Ties(NamedTuple):
    """Their yield stress in Pa, their spacing in m, and their legs' area along axes 2 and 3."""

    fy: float
    spacing: float
    areas: tuple[float, float]


def rectangle_of_bars(
    half_sizes: tuple[float, float], counts: tuple[int, int], area: float, corner_area: float
) -> tuple[Bar, ...]:
    """Bars round a rectangle, with `counts` on each face along axes 2 and 3. Sizes are in m."""
    along_2, along_3 = (
        np.linspace(-h, h, n).tolist() for h, n in zip(half_sizes, counts, strict=True)
    )
    bars = []
    for i, first in enumerate(along_2):
        for j, second in enumerate(along_3):
            if faces := (i in (0, counts[0] - 1)) + (j in (0, counts[1] - 1)):
                bars.append(Bar(corner_area if faces == 2 else area, first, second))
    return tuple(bars)


def circle_of_bars(radius: float, count: int, area: float) -> tuple[Bar, ...]:
    """Equal bars round a circle."""
    angles = (2 * math.pi * number / count for number in range(count))
    return tuple(Bar(area, radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)


@dataclass(frozen=True)
class ConcreteMember:
    """Its section at a hinge, in m, Pa and N.

    Attributes:
        depth: Along axis 2.
        width: Along axis 3. Of a tee, that of its web.
        is_round: Whether it is a circle of diameter `depth`.
        fc: The concrete's expected strength.
        fy: That of the longitudinal bars.
        bars: A beam's are two: its top steel and its bottom steel.
        length: Of the member.
        ties: A column's. With none, it is a beam.
        flange: The width and thickness of a tee's flange, at the top.
        conforming: Whether a beam's ties conform.
        shear: A beam's design shear. By default, that under gravity.
        steel_ratio: A beam's (rho - rho') / rho_bal. By default, that of its bars.
    """

    depth: float
    width: float
    is_round: bool
    fc: float
    fy: float
    bars: tuple[Bar, ...]
    length: float
    ties: Ties | None = None
    flange: tuple[float, float] = (0.0, 0.0)
    conforming: bool = True
    shear: float | None = None
    steel_ratio: float | None = None

    @property
    def area(self) -> float:
        """Gross, in m2."""
        return self._block("m3", 1, self.depth)[0]

    def _sizes(self, force: str) -> tuple[float, float]:
        return (self.depth, self.width) if force == "m3" else (self.width, self.depth)

    def _block(self, force: str, sense: int, reach: float) -> tuple[float, float]:
        """The area within `reach` of the compressed face, and its moment about mid-depth."""
        depth, width = self._sizes(force)
        if self.is_round:
            angle = math.acos(1 - 2 * reach / depth)
            radius = depth / 2
            area = radius**2 * (angle - math.sin(2 * angle) / 2)
            return area, 2 / 3 * (radius * math.sin(angle)) ** 3
        area = width * reach
        moment = width * reach * (depth - reach) / 2
        if force == "m3" and sense > 0 and self.flange[0] > width:
            within = min(reach, self.flange[1])
            area += (self.flange[0] - width) * within
            moment += (self.flange[0] - width) * within * (depth - within) / 2
        return area, moment

    def _moment(self, force: str, sense: int, compression: float) -> float:
        """By plane sections and ACI 318's stress block, with no strength reduction.

        A beam's compression steel is left out, as it is in the hinges that ETABS generates.
        """
        from scipy.optimize import brentq

        depth = self._sizes(force)[0]
        beta = rules.block_depth_factor(self.fc)
        bars = self.bars if self.ties else (min(self.bars, key=lambda bar: sense * bar.along_2),)
        areas = np.array([bar.area for bar in bars])
        arms = sense * np.array([bar.along_2 if force == "m3" else bar.along_3 for bar in bars])

        def resultants(neutral_axis: float) -> tuple[float, float]:
            reach = min(beta * neutral_axis, depth)
            below_face = depth / 2 - arms
            strains = _CRUSHING_STRAIN * (1 - below_face / neutral_axis)
            stresses = np.clip(_BAR_MODULUS * strains, -self.fy, self.fy)
            forces = areas * (stresses - 0.85 * self.fc * (below_face < reach))
            area, moment = self._block(force, sense, reach)
            return 0.85 * self.fc * area + forces.sum(), 0.85 * self.fc * moment + forces @ arms

        bounds = (1e-6 * depth, 10 * depth)
        if not resultants(bounds[0])[0] < compression < resultants(bounds[1])[0]:
            raise InputError("its bars and concrete cannot carry its gravity load")
        return float(resultants(brentq(lambda c: resultants(c)[0] - compression, *bounds))[1])

    def yield_forces(self, force: str, axial_force: float) -> tuple[float, float]:
        """In the two senses, in N or N m, under an axial force with tension positive."""
        steel = sum(bar.area for bar in self.bars)
        if force == "p":
            return steel * self.fy, steel * self.fy + 0.85 * self.fc * (self.area - steel)
        if force != "m3" and (force != "m2" or self.ties is None):
            raise InputError(f"its strength in {force.upper()} does not follow from its bars")
        return self._moment(force, 1, -axial_force), self._moment(force, -1, -axial_force)

    def yield_deformation(self, force: str, strength: float) -> float:
        """SAP2000 and ETABS scale no concrete hinge by its deformation at yield."""
        return 1.0

    def peak_ratio(self, force: str, strength: float, a: float) -> float:
        """The force at which a default hinge loses strength, over that at yield."""
        return rules.PEAK_OVER_YIELD

    def _of_beam(self, sense: int, shear: float) -> Ductility:
        compressed, pulled = sorted(self.bars, key=lambda bar: -sense * bar.along_2)
        web = self.width * (self.depth / 2 + abs(pulled.along_2))
        ratio = (pulled.area - compressed.area) / web / rules.balanced_ratio(self.fc, self.fy)
        return rules.beam_ductility(
            ratio if self.steel_ratio is None else self.steel_ratio,
            abs(shear if self.shear is None else self.shear) / web,
            self.fc,
            self.conforming,
        )

    def ductility(
        self, force: str, sense: int, strength: float, under_gravity: Sequence[float]
    ) -> Ductility:
        """ASCE 41's, of a moment hinge of this strength, given gravity's P, V2 and V3."""
        if force not in ("m3", "m2"):
            raise InputError(f"ASCE 41 has no default {force.upper()} hinge for concrete here")
        if (ties := self.ties) is None:
            return self._of_beam(sense, under_gravity[1])
        depth, width = self._sizes(force)
        legs = ties.areas[force == "m2"]
        effective, compression = 0.8 * depth, -under_gravity[0]
        crossing = float(np.interp(ties.spacing / effective, (0.75, 1.0), (1, 0)))
        of_ties = crossing * legs * ties.fy * effective / ties.spacing
        shear_strength = rules.column_shear_strength(
            self.fc, self.area, compression, self.length / 2 / effective, of_ties
        )
        return rules.column_ductility(
            compression / (self.area * self.fc),
            legs / (width * ties.spacing),
            2 * strength / self.length / shear_strength,
            self.fc / ties.fy,
        )
