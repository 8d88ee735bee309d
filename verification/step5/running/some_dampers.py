"""Runs a model with only some of a design's dampers, and reads it as the whole design."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fivestep_core.frame.model import Damper
from verification.analysis.device_records import DASHPOT_FORCE
from verification.analysis.history import History
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.model_response import ModelResponse


def with_some_dampers(
    model: AnalysisModel, numbers: list[int], dampers: Sequence[Damper]
) -> AnalysisModel:
    """The model with `dampers` in the places that have these numbers, and none in the others."""
    recorders = {
        name: recorder
        if recorder.damper_weights is None
        else recorder._replace(damper_weights=recorder.damper_weights[:, numbers])
        for name, recorder in model.recorders.items()
    }
    return replace(model, dampers=tuple(dampers), recorders=recorders)


def _spread(history: History, numbers: list[int], places: int) -> History:
    """The history with its dampers' peaks in their places among all."""
    peaks = dict(history.peaks)
    of_dampers = {response.source for response in RESPONSES.values() if response.part == "dampers"}
    for name in peaks.keys() & {*of_dampers, "damper_energy", DASHPOT_FORCE}:
        peaks[name] = np.zeros(places)
        peaks[name][numbers] = history.peaks[name]
    return replace(history, peaks=peaks)


def in_every_place(
    response: ModelResponse, numbers: list[int], of_design: Sequence[Damper]
) -> ModelResponse:
    """The response of such a model, with zeros for the places that had no damper.

    Each damper has the law that was run, and the limits that it has in `of_design`.
    """
    dampers = list(of_design)
    for number, damper in zip(numbers, response.dampers, strict=True):
        dampers[number] = dampers[number].with_law(damper.law)
    spread = {
        record: _spread(response.history_of(record), numbers, len(dampers))
        for record in response.order
    }
    return replace(response, dampers=tuple(dampers)).with_histories(spread)
