"""Chooses the time step, and shows by halving it that it is small enough."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.runner import Runner
from verification.analysis.history import History
from verification.analysis.modal import Modes
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.response import Response, StepTolerance
from verification.analysis.suite import SuiteModel, histories_of

_COLLAPSE_TOLERANCE = 0.0001  # the change is 1 if the frame collapses at only one of the two steps
# A peak under this share of the largest of its kind is measured against that share. Some are
# zero but for round-off, such as the force in a damper across the shaking.
_SMALL_PEAK = 0.05
# In a script's model, the elements' own iterations leave noise that no smaller step removes.
_SMALL_PEAK_OF_A_SCRIPT = 0.3
_MOST_HALVINGS = 4
_SHORTEST_FIRST_STEP = 5e-4  # s
_STEPS_PER_GOVERNING_PERIOD = 40
_STEPS_PER_SIGNIFICANT_PERIOD = 10
_STEPS_PER_PERIOD_OF_WEN = 400
_STEPS_PER_PERIOD_OF_IMPACTS = 200


def stepped_responses() -> dict[str, tuple[Response, StepTolerance]]:
    """The responses on which the time step is checked, by their keys in a history's peaks.

    One that is converted from another's peaks goes by its own name.
    """
    return {
        response.name if response.convert else response.source: (response, response.step_tolerance)
        for response in RESPONSES.values()
        if response.step_tolerance is not None
    }


def step_tolerance(name: str) -> float:
    """The largest share by which halving the step may change a peak with this key."""
    return _COLLAPSE_TOLERANCE if name == "collapse" else stepped_responses()[name][1].share


@dataclass(frozen=True)
class StepCheck:
    """How far each response's peaks change when one record's step, in s, is halved."""

    record: str
    step: float
    changes: Mapping[str, float]

    @property
    def worst(self) -> str:
        """The response that is nearest to, or furthest past, its tolerance."""
        return max(sorted(self.changes), key=lambda name: self.changes[name] / step_tolerance(name))

    @property
    def usage(self) -> float:
        """The worst change as a share of its tolerance."""
        return self.changes[self.worst] / step_tolerance(self.worst)

    @property
    def ok(self) -> bool:
        """Whether every change is within its tolerance."""
        return self.usage <= 1


class CheckedPeaks(NamedTuple):
    """The responses that are compared, and those of which only the largest peak is."""

    names: tuple[str, ...]
    largest_only: tuple[str, ...] = ()
    small_peak: float = _SMALL_PEAK
    level_only: tuple[str, ...] = ()  # the sums of the reactions whose vertical part is left out
    dampers: tuple[Damper, ...] = ()  # whose laws give the piston velocities

    @classmethod
    def of(cls, model: AnalysisModel, targets: Collection[str] = ()) -> CheckedPeaks:
        """The model's responses that have a `StepTolerance`. `targets` names what is judged."""
        # With no spring, the force in a dashpot that hardly moves rings from step to step.
        dampers_ring = all(law.is_ideal_dashpot for law in model.laws)
        has_valves = any(damper.relief_force for damper in model.dampers)
        parts = {
            "hinges": model.hinges and model.hinges.without_links,
            "isolators": model.isolators,
        }
        names, largest_only = [], []
        for name, (response, tolerance) in stepped_responses().items():
            is_judged = response.target in targets or response.reduction_target in targets
            is_lacking = parts.get(response.part, model) is None
            is_lacking |= tolerance.if_judged and response.source not in model.recorders
            # Past a relief valve, a small error in the force is a large one in the velocity.
            is_lacking |= name == "damper_velocity" and not has_valves
            if not is_lacking and (is_judged or not tolerance.if_judged):
                names.append(name)
            if tolerance.largest_only or (dampers_ring and response.part == "dampers"):
                largest_only.append(name)
        small_peak = _SMALL_PEAK_OF_A_SCRIPT if model.structure.frame.script else _SMALL_PEAK
        # A coupled hinge lengthens in jumps, and a footing or a slider lands with one. They ring
        # in the vertical sum, which nothing judges.
        rings = model.isolators or (model.hinges and (model.hinges.coupled or model.hinges.links))
        level_only = ("base_shear", "frame_shear") if rings else ()
        return cls(tuple(names), tuple(largest_only), small_peak, level_only, model.dampers)

    def _peaks(self, history: History, name: str) -> Floats:
        if name in history.peaks:
            return history.peaks[name]
        return RESPONSES[name].peaks_in(history, self.dampers)

    def differences(self, ours: History, other: History) -> dict[str, float]:
        """For each response, the largest difference of any peak, as a share of that in `other`.

        Where a history collapsed, all that is compared is whether the other did too.
        """
        if ours.collapse or other.collapse:
            return {"collapse": 0.0 if ours.collapse and other.collapse else 1.0}
        least = {name: rule.least_peak for name, (_, rule) in stepped_responses().items()}
        differences = {}
        for name in self.names:
            own, theirs = self._peaks(ours, name), self._peaks(other, name)
            if name in self.level_only:
                own, theirs = own[:2], theirs[:2]
            if theirs.any() or (least.get(name) and own.any()):
                if name in self.largest_only:
                    own, theirs = own.max(keepdims=True), theirs.max(keepdims=True)
                scales = np.maximum(
                    theirs, max(self.small_peak * theirs.max(), least.get(name, 0.0))
                )
                differences[name] = float((np.abs(own - theirs) / scales).max())
        return differences


def longest_step(model: AnalysisModel) -> float:
    """The longest time step, in s, at which OpenSees can follow the model's laws."""
    has_rubber = model.isolators is not None and not model.isolators.can_lift.all()
    if has_rubber or (model.hinges is not None and model.hinges.are_gradual.any()):
        return model.longest_period / _STEPS_PER_PERIOD_OF_WEN
    # As the pins close, the force of an oil damper with an open valve rings from step to step.
    if any(damper.slack and damper.relief_force for damper in model.dampers):
        return model.longest_period / _STEPS_PER_PERIOD_OF_IMPACTS
    return math.inf


def check_step(
    runner: Runner,
    model: SuiteModel,
    load_case: Excitation,
    checked: CheckedPeaks,
) -> StepCheck:
    """Run one history at the model's step and at half of it, and compare their peaks."""
    excitation = load_case.refined(model.longest_step)
    pairs = [(model, excitation), (model, excitation.halved())]
    coarse, fine = histories_of(runner, "Checking the time step", pairs)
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
