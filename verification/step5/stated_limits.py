"""How near the dampers come to the stroke limits and strengths that the project states."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Damper
from verification.analysis.history import History
from verification.analysis.responses.model_response import ModelResponse


def has_stated_limits(dampers: Sequence[Damper]) -> bool:
    """Whether any of these dampers has an end stop or can fail."""
    return any(damper.stroke_limit or damper.strength for damper in dampers)


def stated_limits(dampers: Sequence[Damper]) -> Floats:
    """The dampers' stroke limits, in m, and strengths, in N, as two rows; infinite if none."""
    return np.array([[d.stroke_limit or math.inf, d.strength or math.inf] for d in dampers]).T


def unlimited(dampers: Sequence[Damper]) -> tuple[Damper, ...]:
    """The dampers with no end stop and no failure. They keep their slack."""
    return tuple(replace(damper, stroke_limit=None, strength=None) for damper in dampers)


def limited_peaks(history: History) -> Floats:
    """The dampers' peak strokes, in m, and peak forces, in N, as two rows."""
    return np.array([history.peaks["stroke"], history.peaks["damper_force"]])


def limit_usage(response: ModelResponse) -> Floats:
    """Each peak divided by its limit, by record and then in the layout of `stated_limits`.

    Every record counts, even one that ends in collapse or that a code excuses.
    """
    peaks = [limited_peaks(response.history_of(record)) for record in response.order]
    return np.asarray(np.array(peaks) / stated_limits(response.dampers))
