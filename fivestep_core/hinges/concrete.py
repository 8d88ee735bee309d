"""The strength and the default hinges of a reinforced concrete member."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce41 import concrete_hinges as rules
from fivestep_core.codes.asce41.steel_hinges import Ductility
from fivestep_core.errors import InputError
from fivestep_core.frame.reinforcement import Bar, ConcreteOutline, Ties
from fivestep_core.frame.strength import Strength, rising
from fivestep_core.hinges.concrete_columns import ColumnTable
from fivestep_core.hinges.section_fibres import concrete_fibres
from fivestep_core.hinges.stress_block import ReinforcedSection
from fivestep_core.hinges.surfaces import NO_SURFACE, stretched_to_given, without_limit_on_m2
from fivestep_core.laws.fibres import Fibres

_NO_TIES = Ties(1.0, 1.0, (0.0, 0.0))  # for the least ductility


class StatedInputs(NamedTuple):
    """Inputs of ASCE 41's tables that a model states.

    An input of None is calculated from the section and the gravity load.

    Attributes:
        peak_ratio: The moment at which the hinge loses strength, over that at yield.
        has_poor_splices: Whether poor development or splices of the bars govern.
        tie_ratio: A column's Av / (b s).
        compression: A column's largest axial compression, with the earthquake's, in N.
        yield_shears: A column's V2 and V3 when it yields in bending, in N.
        shear_ratios: The column's yield shears over its shear strengths. They overrule
            `yield_shears`.
        least_shear_ratio: The lower limit on the column's ratio of shear to shear strength.
        fails_in_shear: Whether a column fails in shear before it yields in bending.
    """

    peak_ratio: float | None = None
    has_poor_splices: bool = False
    tie_ratio: float | None = None
    compression: float | None = None
    yield_shears: tuple[float | None, ...] = (None, None)
    shear_ratios: tuple[float | None, ...] = (None, None)
    least_shear_ratio: float = 0.0
    fails_in_shear: bool = False


@dataclass(frozen=True)
class ConcreteMember:
    """A reinforced concrete member's section at a hinge, in m, Pa and N.

    Attributes:
        outline: Its shape.
        fc: The concrete's expected strength.
        fy: The expected yield stress of the longitudinal bars.
        bars: The bars, placed from the middle of the web.
        length: The length of the member.
        is_column: Whether it follows the rules for columns, and not those for beams.
        ties: The ties; None if they are not known.
        conforming: Whether a beam's ties conform.
        shear: A beam's design shear. By default, that under gravity.
        steel_ratio: A beam's (rho - rho') / rho_bal. By default, that of its bars.
        has_real_bars: False if the bars are placeholders, which serve only for its hinges.
        has_real_ties: False if the ties are placeholders, which serve only for its hinges.
        given: The strengths that its section states. They overrule those of its bars.
        stated: The further inputs of its default hinges.
    """

    outline: ConcreteOutline
    fc: float
    fy: float
    bars: tuple[Bar, ...]
    length: float
    is_column: bool = False
    ties: Ties | None = None
    conforming: bool = True
    shear: float | None = None
    steel_ratio: float | None = None
    has_real_bars: bool = True
    has_real_ties: bool = True
    given: Strength = field(default_factory=Strength)
    stated: StatedInputs = field(default_factory=StatedInputs)

    @property
    def area(self) -> float:
        """The gross area, in m2."""
        return self.outline.area

    @property
    def _section(self) -> ReinforcedSection:
        return ReinforcedSection(self.outline, self.fc, self.fy, self.bars)

    @property
    def fibres(self) -> Fibres:
        """The fibres that stand for the section in a coupled hinge."""
        return concrete_fibres(self._section)

    def _sizes(self, force: str) -> tuple[float, float]:
        """The depth and the width, for a moment or for the shear that goes with it."""
        sizes = (self.outline.depth, self.outline.width)
        return sizes if force in ("m3", "v2") else (sizes[1], sizes[0])

    def _side(self, sense: int) -> tuple[Bar, ...]:
        """The bars that M3 of this sense puts in tension, with any at mid-depth."""
        return tuple(bar for bar in self.bars if sense * bar.along_2 < 1e-9)

    def _own_strengths(self, force: str, axial_force: float) -> tuple[float, float]:
        """The strengths in the two senses that follow from the bars.

        A beam's compression steel is left out, as it is in the hinges that ETABS generates.
        """
        section = self._section
        if force == "p":
            return section.axial_strengths
        if force != "m3" and (force != "m2" or not self.is_column):
            raise InputError(f"its strength in {force.upper()} cannot be calculated from its bars")
        positive, negative = (
            section if self.is_column else section._replace(bars=self._side(sense))
            for sense in (1, -1)
        )
        return positive.moment(force, 1, axial_force), negative.moment(force, -1, axial_force)

    def yield_forces(self, force: str, axial_force: float) -> tuple[float, float]:
        """The yield forces in the two senses, in N or N m.

        The axial force is positive in tension.
        """
        return self.given.overruling(force, self._own_strengths(force, axial_force))

    def surface_points(self, gravity_force: float = 0.0) -> Floats:
        """Rows of P, M2 and M3 on its interaction surface; none if its bars are placeholders.

        They are in N and N m, with tension positive. M2 does not count if no bar's place across
        the width is known.

        Args:
            gravity_force: The axial force, in N, under which any given yield moment holds.
        """
        if not self.has_real_bars:
            return NO_SURFACE
        section = self._section

        def own_strengths(force: str) -> tuple[float, float]:
            if force == "p":
                return section.axial_strengths
            return section.moment(force, 1, gravity_force), section.moment(force, -1, gravity_force)

        points = stretched_to_given(section.surface(), self.given, own_strengths)
        return points if any(bar.along_3 for bar in self.bars) else without_limit_on_m2(points)

    def _pulled_steel(self, sense: int) -> tuple[float, float]:
        """The area of a beam's steel in tension, and its effective depth."""
        bars = [bar for bar in self.bars if sense * bar.along_2 < -1e-9] or self.bars
        area = sum(bar.area for bar in bars)
        arm = abs(sum(bar.area * bar.along_2 for bar in bars)) / area
        return area, self.outline.depth / 2 + arm

    @property
    def effective_depth(self) -> float:
        """A beam's d, in m: the lesser of those to its top steel and to its bottom steel."""
        return min(self._pulled_steel(sense)[1] for sense in (1, -1))

    def _column_shear_strength(self, force: str, axial_force: float, ties: Ties) -> float:
        effective = 0.8 * self._sizes(force)[0]
        crossing = float(np.interp(ties.spacing / effective, (0.75, 1.0), (1, 0)))
        of_ties = crossing * ties.areas[force in ("m2", "v3")] * ties.fy * effective / ties.spacing
        span_ratio = self.length / 2 / effective
        return rules.column_shear_strength(self.fc, self.area, -axial_force, span_ratio, of_ties)

    def shear_strength(self, force: str, axial_force: float) -> float:
        """The shear strength in "v2" or "v3", in N; infinite if unknown.

        The axial force is positive in tension.
        """
        if stated := self.given.stated(force)[0]:
            return stated
        if (ties := self.ties) is None or not (self.has_real_ties and self.has_real_bars):
            return math.inf
        if self.is_column:
            return self._column_shear_strength(force, axial_force, ties)
        if force != "v2":
            return math.inf
        sizes = (self.outline.width, self.effective_depth)
        tension = axial_force / self.area
        return rules.beam_shear_strength(
            self.fc, *sizes, tension, ties.areas[0] * ties.fy, ties.spacing
        )

    def yield_deformation(self, force: str, strength: float) -> float:
        """The factor 1: SAP2000 and ETABS scale no concrete hinge by its deformation at yield."""
        return 1.0

    def peak_ratio(self, force: str, strength: float, a: float) -> float:
        """The force at which a default hinge loses strength, over that at yield."""
        return self.stated.peak_ratio or rules.PEAK_OVER_YIELD

    def _of_beam(self, sense: int, shear: float) -> Ductility:
        if self.stated.has_poor_splices:
            return rules.spliced_beam_ductility(self.conforming)
        (pulled, depth), (compressed, _) = self._pulled_steel(sense), self._pulled_steel(-sense)
        web = self.outline.width * depth
        ratio = (pulled - compressed) / web / rules.balanced_ratio(self.fc, self.fy)
        return rules.beam_ductility(
            ratio if self.steel_ratio is None else self.steel_ratio,
            abs(shear if self.shear is None else self.shear) / web,
            self.fc,
            self.conforming,
        )

    def in_sway(self, gravity_shear: float) -> ConcreteMember:
        """The beam under the shear of its two end hinges plus `gravity_shear`, in N.

        Its ties are judged again: they conform if they are within d / 3 of each other and carry
        three quarters of that shear.
        """
        shear = sum(self.yield_forces("m3", 0.0)) / self.length + gravity_shear
        ties, depth = self.ties or _NO_TIES, self.effective_depth
        of_ties = ties.areas[0] * ties.fy * depth / ties.spacing
        conforming = ties.spacing <= depth / 3 and of_ties >= 0.75 * shear
        return replace(self, shear=shear, conforming=conforming)

    def ductility(
        self, force: str, sense: int, strength: float, under_gravity: Sequence[float]
    ) -> Ductility:
        """The hinge's ductility: as given, or else by ASCE 41.

        ASCE 41's depends on this strength, and on P, V2 and V3 under gravity.
        """
        given, own = self.given, self._own_ductility(force, sense, strength, under_gravity)
        a, b = rising((given.a, given.b), own[:2])
        io, ls, cp = rising((given.io, given.ls, given.cp), own[3:])
        return Ductility(a, b, own.c if given.c is None else given.c, io, ls, cp)

    def _own_ductility(
        self, force: str, sense: int, strength: float, under_gravity: Sequence[float]
    ) -> Ductility:
        if force not in ("m3", "m2"):
            raise InputError(f"ASCE 41 has no default {force.upper()} hinge for concrete here")
        if not self.is_column:
            return self._of_beam(sense, under_gravity[1])
        axial_force, stated = under_gravity[0], self.stated.compression
        table = self.column_table(force, strength, axial_force)
        return table.ductility(-axial_force if stated is None else stated)

    def _shear_ratio(self, force: str, strength: float, axial_force: float, ties: Ties) -> float:
        """A column's Vy / Vcol, for a hinge of this strength."""
        stated, axis = self.stated, int(force == "m2")
        if (ratio := stated.shear_ratios[axis]) is None:
            shear = stated.yield_shears[axis]
            shear = 2 * strength / self.length if shear is None else shear
            ratio = shear / self._column_shear_strength(force, axial_force, ties)
        return max(ratio, stated.least_shear_ratio)

    def column_table(self, force: str, strength: float, axial_force: float) -> ColumnTable:
        """The table's inputs for a column's "m2" or "m3" hinge.

        The strength is in N m, and the axial force under gravity in N.
        """
        stated, given, ties = self.stated, self.given, self.ties or _NO_TIES._replace(fy=self.fy)
        if (tie_ratio := stated.tie_ratio) is None:
            tie_ratio = ties.areas[force == "m2"] / (self._sizes(force)[1] * ties.spacing)
        bars = sum(bar.area for bar in self.bars) / self.area * self.fy / ties.fy
        return ColumnTable(
            gross_strength=self.area * self.fc,
            tie_ratio=tie_ratio,
            shear_ratio=self._shear_ratio(force, strength, axial_force, ties),
            fc_over_fyt=self.fc / ties.fy,
            spliced_bars=bars if stated.has_poor_splices else None,
            fails_in_shear=stated.fails_in_shear,
            given_limits=(given.io, given.ls, given.cp),
        )
