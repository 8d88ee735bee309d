"""The factors H, L and M of Palermo et al. (2017), measured on the frame's own D-L histories."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from verification.analysis.responses.model_response import ModelResponse, enveloped
from verification.design.design import Design


@dataclass(frozen=True)
class HigherModes:
    """The effect of the higher modes.

    The factors are for the first counted storey's velocity. The profiles are those of one mode.
    """

    drift: Floats
    velocity: Floats
    total_over_first: float  # H
    first_over_predicted: float  # L

    @property
    def magnification(self) -> float:
        """M = H L."""
        return self.total_over_first * self.first_over_predicted


def higher_modes(design: Design, direction: Direction, linear: ModelResponse) -> HigherModes:
    """The factors H, L and M, from the response of D-L."""
    sized = design.sized[direction]
    lowest = design.structure.storeys.counted.start
    shape = design.structure.floor_rows(direction) @ design.modes.reduced.shapes[sized.mode]
    drift_shape = np.abs(np.diff(shape, prepend=0.0))
    drift = drift_shape * enveloped([linear], lambda history: history.peaks["mode"])
    velocity = drift_shape * enveloped([linear], lambda history: history.peaks["mode_rate"])
    inputs = sized.sizing.inputs
    predicted = abs(inputs.shares[lowest]) * sized.sizing.ordinate / inputs.omega
    in_one_mode = max(float(velocity[lowest]), 1e-30)
    total = float(linear.judged.velocity[lowest])
    return HigherModes(drift, velocity, total / in_one_mode, float(in_one_mode / predicted))
