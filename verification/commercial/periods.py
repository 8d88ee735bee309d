"""Finishes the automatic seismic loads that wait for a period from the modes."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from fivestep_core.errors import InputError
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import HistoryCase, PushoverCase, StaticCase
from fivestep_core.loading.loads import LoadByPeriod, Loads
from fivestep_core.structure.structure import assemble
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import analyse_modes

_Case = TypeVar("_Case", bound=StaticCase | HistoryCase | PushoverCase)
_RIVAL = 0.9  # of the largest modal mass
_SAME_PERIOD = 0.02


def _fundamental_period(load: LoadByPeriod, runner: Runner, notes: list[Note]) -> float:
    """The period of the mode with the most mass along the load, in s, as CSI's programs take it."""
    modes = analyse_modes(assemble(load.frame), runner)
    ratios, periods = modes.mass_ratios["xy"[load.axis]], modes.periods
    heaviest = int(ratios.argmax())
    if ratios[heaviest] < 1e-6:
        raise InputError(f"{load.title} needs a period, but no mode moves in its direction.")
    period = float(periods[heaviest])
    text = f"{load.title} takes its period from mode {heaviest + 1}, of {period:.4g} s."
    rivals = (ratios > _RIVAL * ratios[heaviest]) & (np.abs(periods / period - 1) > _SAME_PERIOD)
    if rivals.any():
        text += (
            f" Mode {rivals.argmax() + 1}, of {periods[rivals][0]:.4g} s, has nearly as much mass, "
            "so the program may have taken that one."
        )
    notes.append(Note("warning" if rivals.any() else "assumed", text))
    return period


def _finished(loads: Loads, runner: Runner, notes: list[Note]) -> Loads:
    if not loads.by_period:
        return loads
    total = Loads()
    total.add(replace(loads, by_period=[]), 1.0)
    for waiting, factor in loads.by_period:
        own, remarks = waiting.at(_fundamental_period(waiting, runner, notes))
        total.add(own, factor)
        notes += remarks
    return total


def _with_forces(
    case: StaticCase | HistoryCase | PushoverCase, runner: Runner, notes: list[Note]
) -> StaticCase | HistoryCase | PushoverCase:
    if isinstance(case, StaticCase):
        return replace(case, loads=_finished(case.loads, runner, notes))
    if isinstance(case, PushoverCase):
        stages = (replace(s, loads=_finished(s.loads, runner, notes)) for s in case.stages)
        return replace(case, stages=tuple(stages))
    loads = (
        (_finished(load, runner, notes) if isinstance(load, Loads) else load, function)
        for load, function in case.loads
    )
    return replace(case, loads=tuple(loads))


def with_periods(case: _Case, runner: Runner) -> _Case:
    """The case with forces in place of every load that depends on a period of its model."""
    notes: list[Note] = []
    finished = _with_forces(case, runner, notes)
    if not notes:  # nothing waited
        return case
    return cast(_Case, replace(finished, frame=case.frame.noting(*dict.fromkeys(notes))))
