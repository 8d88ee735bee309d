"""A slip: a mistake that people make in a model, as a change that we can run."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from verification.comparison.evidence import OurModel
from verification.comparison.result import CauseKind


def _itself(value: float) -> float | None:
    return value


def no_factor(_: float) -> None:
    """The `factor` of a slip that is no multiple of one input."""
    return


@dataclass(frozen=True, eq=False)
class Slip:
    """A modelling mistake, as a change to our model with at most one number to fit.

    Attributes:
        kind: The input that it changes.
        title: A word or two, which lead its sentence.
        words: Says what the change with a number is, as in "a record scale of 0.80".
        change: Makes the model with that number.
        starts: The numbers to try first.
        bounds: The least and the most that the number is fitted to. None leaves it unfitted.
        neutral: The number that changes nothing, if there is one.
        factor: Gives what the input is multiplied by, or None, from the number.
        is_ratio: Whether the number is fitted by its logarithm.
        rarity: A less usual slip must fit so many times better to come before a usual one.
    """

    kind: CauseKind
    title: str
    words: Callable[[float], str]
    change: Callable[[OurModel, float], OurModel]
    starts: tuple[float, ...] = (1.2,)
    bounds: tuple[float, float] | None = (0.02, 50.0)
    neutral: float | None = 1.0
    factor: Callable[[float], float | None] = _itself
    is_ratio: bool = True
    rarity: float = 1.0

    @classmethod
    def plain(
        cls, kind: CauseKind, title: str, words: str, change: Callable[[OurModel], OurModel]
    ) -> Slip:
        """A slip with no number. It cannot be tuned to fit, so it needs to fit less well."""
        return cls(
            kind,
            title,
            lambda _: words,
            lambda model, _: change(model),
            (1.0,),
            None,
            None,
            no_factor,
            rarity=0.7,
        )

    def to_axis(self, value: float) -> float:
        """The number on the axis along which it is fitted."""
        return math.log(value) if self.is_ratio else value

    def from_axis(self, place: float) -> float:
        """The number at a place on that axis, held within its bounds."""
        low, high = map(self.to_axis, self.bounds) if self.bounds else (-math.inf, math.inf)
        place = min(max(place, low), high)
        return math.exp(place) if self.is_ratio else place


def short(value: float) -> str:
    """A fitted number to three digits, such as 0.800 or 9.81."""
    return f"{value:#.3g}".rstrip(".") if value < 1000 else f"{value:.0f}"
