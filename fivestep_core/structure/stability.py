"""A storey's stability coefficient, and the limits on it."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.constants import Direction

NEGLIGIBLE_COEFFICIENT = 0.1  # up to this, every code lets P-Delta be left out
LARGEST_COEFFICIENT = 0.25  # ASCE 7 never allows more. EN 1998-1 and NTC allow 0.3
WHOLE_WEIGHT = 0.75  # a load with this share of the weight stands for all of it


class StoreyStability(NamedTuple):
    """One storey along one direction, in the first-order elastic frame.

    Attributes:
        direction: The direction of the lateral load.
        storey: The index of the storey, from zero.
        weight: P, the gravity load that it carries, in N.
        coefficient: Theta: P times the drift, over the shear times the height.
        included: The share of P whose P-Delta effect the model includes.
    """

    direction: Direction
    storey: int
    weight: float
    coefficient: float
    included: float

    @property
    def has_p_delta(self) -> bool:
        """Whether the model includes P-Delta for most of the storey's weight."""
        return self.included >= WHOLE_WEIGHT

    @property
    def lacks_p_delta(self) -> bool:
        """Whether P-Delta is too large to leave out, and is left out."""
        return self.coefficient > NEGLIGIBLE_COEFFICIENT and not self.has_p_delta
