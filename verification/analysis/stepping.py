"""Chooses the time step, and shows by halving it that it is small enough."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.runner import Runner
from verification.analysis.history import History, peak_differences
from verification.analysis.modal import Modes
from verification.analysis.model import AnalysisModel
from verification.analysis.suite import SuiteModel, run_suite

# The largest change that halving the step may make to any peak.
STEP_TOLERANCES = {
    "displacement": 0.01,
    "drift": 0.01,
    "stroke": 0.01,
    "damper_force": 0.01,
    "base_shear": 0.01,
    "frame_shear": 0.01,
    "velocity": 0.02,
    "acceleration": 0.02,
    "drift_ratio": 0.01,
    "peak_acceleration": 0.02,
    "plastic_rotation": 0.02,
    "collapse": 0.0001,  # 1 if the frame collapses at only one of the two steps
}
_MOST_HALVINGS = 4
_SHORTEST_FIRST_STEP = 5e-4  # s
_STEPS_PER_GOVERNING_PERIOD = 40
_STEPS_PER_SIGNIFICANT_PERIOD = 10
_STEPS_PER_PERIOD_OF_WEN = 400


@dataclass(frozen=True)
class StepCheck:
    """How far each response's peaks change when one record's step, in s, is halved."""

    record: str
    step: float
    changes: Mapping[str, float]

    @property
    def worst(self) -> str:
        """The response that is nearest to, or furthest past, its tolerance."""
        return max(self.changes, key=lambda name: self.changes[name] / STEP_TOLERANCES[name])

    @property
    def usage(self) -> float:
        """The worst change as a share of its tolerance."""
        return self.changes[self.worst] / STEP_TOLERANCES[self.worst]

    @property
    def ok(self) -> bool:
        """Whether every change is within its tolerance."""
        return self.usage <= 1


class CheckedPeaks(NamedTuple):
    """The responses that are compared, and those of which only the largest peak is."""

    names: tuple[str, ...]
    largest_only: tuple[str, ...]

    @classmethod
    def of(cls, model: AnalysisModel, judges_acceleration: bool = False) -> CheckedPeaks:
        """Every floor, storey and real damper, and the worst column.

        A light mass may need a far finer step than all else, so the worst mass is checked only
        where its acceleration is judged.
        """
        unchecked = {"collapse"}
        if not judges_acceleration:
            unchecked.add("peak_acceleration")
        if model.hinges is None:
            unchecked.add("plastic_rotation")
        names = [name for name in STEP_TOLERANCES if name not in unchecked]
        largest_only = ["drift_ratio", "peak_acceleration", "plastic_rotation"]
        if all(law.is_ideal_dashpot for law in model.laws):
            # With no spring, the force in a dashpot that hardly moves rings from step to step.
            largest_only += ["damper_force", "stroke"]
        return cls(tuple(names), tuple(largest_only))

    def differences(self, ours: History, other: History) -> dict[str, float]:
        """How far two histories of one model differ in each response."""
        return peak_differences(ours, other, self.names, self.largest_only)


def longest_step(model: AnalysisModel) -> float:
    """The longest time step, in s, at which OpenSees can follow the model's gradual laws."""
    if model.hinges is None or not model.hinges.are_gradual.any():
        return math.inf
    return model.longest_period / _STEPS_PER_PERIOD_OF_WEN


def check_step(
    runner: Runner,
    model: SuiteModel,
    load_case: Excitation,
    checked: CheckedPeaks,
) -> StepCheck:
    """Run one history at the model's step and at half of it, and compare their peaks."""
    excitation = load_case.refined(model.longest_step)
    suite = run_suite(runner, "Checking the time step", [model], [excitation, excitation.halved()])
    ((coarse, fine),) = suite.histories()
    changes = checked.differences(coarse, fine)
    return StepCheck(excitation.name, excitation.step, changes)


def choose_step(
    runner: Runner,
    model: SuiteModel,
    pilot: Excitation,
    modes: Modes,
    direction: Direction,
    checked: CheckedPeaks,
) -> float:
    """A step, in s, from the periods, halved until halving it again hardly changes the pilot."""
    longest = min(
        model.longest_step,
        modes.period(modes.governing(direction)) / _STEPS_PER_GOVERNING_PERIOD,
        modes.period(modes.last_significant(direction)) / _STEPS_PER_SIGNIFICANT_PERIOD,
    )
    excitation = pilot.refined(max(longest, _SHORTEST_FIRST_STEP))
    for _ in range(_MOST_HALVINGS):
        if check_step(runner, model, excitation, checked).ok:
            break
        excitation = excitation.halved()
    return excitation.step
