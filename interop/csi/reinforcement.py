"""The bars of a concrete section, as both programs lay them out."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from fivestep_core.errors import InputError
from fivestep_core.frame.reinforcement import (
    Bar,
    ConcreteOutline,
    Ties,
    circle_of_bars,
    rectangle_of_bars,
)
from fivestep_core.hinges.concrete import ConcreteMember
from interop.csi.ledger import Ledger

# The ties that the programs fill in: #2 for a model from an old version, and otherwise 10 mm or #4.
_FILLED_IN_TIE_AREAS = (32.258e-6, 78.5e-6, 129.032e-6)
_FILLED_IN_SPACINGS = (0.15, 0.1524)
_FILLED_IN_LEGS = (3, 3)


def beam_bars(
    section: str, depth: float, areas: tuple[float, float], covers: tuple[float, float]
) -> tuple[Bar, ...]:
    """A beam's bars, from the areas of its top and bottom steel, in m2, and their covers, in m.

    A cover is measured to the centre of the steel.
    """
    if not all(areas):
        raise InputError(f'section "{section}" does not state its top and bottom steel')
    if sum(covers) >= depth:
        raise InputError(f'the covers of section "{section}" leave no room for its bars')
    return Bar(areas[0], depth / 2 - covers[0]), Bar(areas[1], covers[1] - depth / 2)


class ColumnCage(NamedTuple):
    """The bars and ties of a concrete column, in m and m2.

    Attributes:
        counts: Bars on each face along axes 2 and 3, or with one number, round a circle.
        bar: The area of one bar.
        corner_bar: The area of one corner bar.
        cover: The clear cover to the ties.
        tie: The area of one tie leg.
        legs: The number of tie legs along axes 2 and 3; 0 if the file does not say.
        spacing: The spacing of the ties.
        is_designed: Whether the program designs the bars, so that these may be placeholders.
    """

    counts: tuple[int, ...]
    bar: float
    corner_bar: float
    cover: float
    tie: float
    legs: tuple[int, int]
    spacing: float
    is_designed: bool

    def _bars(self, section: str, outline: ConcreteOutline, ledger: Ledger) -> tuple[Bar, ...]:
        """The longitudinal bars, each with its position in the section."""
        inset = self.cover + math.sqrt(4 * self.tie / math.pi) + math.sqrt(self.bar / math.pi)
        halves = (outline.depth / 2 - inset, outline.width / 2 - inset)
        if min(halves) <= 0 or min(self.counts) < 2 or not (self.bar and self.spacing):
            raise InputError(f'the bars of section "{section}" are missing, or do not fit in it')
        if self.is_designed:
            text = (
                "The bars of section {} are to be designed, and the file does not hold the "
                "design. Its hinges follow from the bars that the section lists: check them."
            )
            ledger.add("warning", text, section, "hinges")
        if len(self.counts) == 1:
            return circle_of_bars(min(halves), self.counts[0], self.bar)
        counts = (self.counts[0], self.counts[1])
        return rectangle_of_bars(halves, counts, self.bar, self.corner_bar)

    def _has_real_ties(self) -> bool:
        """Whether the ties differ from the program's defaults, and have their number of legs.

        The programs design the ties themselves, so users seldom change the defaults.
        """
        is_round = len(self.counts) == 1
        is_filled_in = (
            any(math.isclose(self.tie, area, rel_tol=2e-3) for area in _FILLED_IN_TIE_AREAS)
            and any(math.isclose(self.spacing, s, rel_tol=1e-3) for s in _FILLED_IN_SPACINGS)
            and (is_round or self.legs == _FILLED_IN_LEGS)
        )
        return not is_filled_in and (is_round or all(self.legs))

    def column(
        self,
        section: str,
        outline: ConcreteOutline,
        stresses: tuple[float, float, float],
        length: float,
        ledger: Ledger,
    ) -> ConcreteMember:
        """The concrete column with these bars and ties.

        `stresses` are fc, and the yield stresses of the bars and of the ties, in Pa.
        """
        fc, fy, fyt = stresses
        along_2, along_3 = (self.tie * (legs or 2) for legs in self.legs)
        ties = Ties(fyt, self.spacing, (along_2, along_3)) if self.tie and fyt else None
        bars = self._bars(section, outline, ledger)
        if ties and not (self.is_designed or self._has_real_ties()):
            text = (
                "The ties of section {} are the program's defaults, or lack their number of legs. "
                "Its hinges follow from them, but its shear strength counts as not known."
            )
            ledger.add("warning", text, section, "hinges")
        column = ConcreteMember(outline, fc, fy, bars, length, is_column=True, ties=ties)
        return replace(
            column, has_real_bars=not self.is_designed, has_real_ties=self._has_real_ties()
        )
