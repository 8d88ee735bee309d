"""The rotations of a concrete column's hinge, which fall as its compression rises."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.codes.asce41 import concrete_hinges as rules
from fivestep_core.codes.asce41.steel_hinges import LEAST_ROTATION, Ductility
from fivestep_core.frame.strength import rising


class ColumnTable(NamedTuple):
    """The inputs of ASCE 41-17's Table 10-8 for one sense of a hinge, except the axial force.

    Attributes:
        gross_strength: Ag fc, in N.
        tie_ratio: Av / (b s).
        shear_ratio: Vy / Vcol.
        fc_over_fyt: The concrete's strength over the ties'.
        spliced_bars: rho_l fyl / fyt if poor splices govern, and otherwise None.
        fails_in_shear: Whether the column fails in shear before it yields in bending.
        given_limits: The IO, LS and CP that its section states, in rad. They overrule the table.
    """

    gross_strength: float
    tie_ratio: float
    shear_ratio: float
    fc_over_fyt: float
    spliced_bars: float | None
    fails_in_shear: bool
    given_limits: tuple[float | None, ...]

    def ductility(self, compression: float) -> Ductility:
        """The ductility from the table, under this axial compression in N."""
        n, ties = compression / self.gross_strength, self.tie_ratio
        ductility = rules.column_ductility(n, ties, self.shear_ratio, self.fc_over_fyt)
        if self.spliced_bars is not None:
            ductility = rules.spliced_column_ductility(ductility, n, ties, self.spliced_bars)
        if self.fails_in_shear:
            return ductility._replace(a=LEAST_ROTATION, c=0.0, io=min(ductility.io, LEAST_ROTATION))
        return ductility

    def limits(self, compression: float) -> tuple[float, ...]:
        """IO, LS and CP in rad, under this axial compression in N."""
        return rising(self.given_limits, self.ductility(compression)[3:])
