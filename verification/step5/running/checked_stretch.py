"""Chooses the hazard level, the record and the seconds of it that are cross-checked."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.constants import AXIS, Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.history import Energy
from verification.analysis.model import AnalysisModel
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.route import respond
from verification.analysis.stepping import longest_step, stepped_responses
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner

LONGEST_STRETCH = 5.0  # s
# The cost of a step grows with the points of the model, so big models get a shorter stretch.
_POINT_STEPS = 200_000
_POINTS_PER_SHELL = 2
_POINTS_PER_HINGE = 2
_LEAST_STEPS = 150
# A replay is exact at any step that both engines share, so it takes fewer and longer steps.
_STEPS_IN_ONE = 4
_LONGEST_REPLAY_STEP = 0.02  # s
_YIELDING_TIME = 0.25  # s: the power of the hinges is averaged over this time


def _affordable_steps(design: Design, points_of_hinges: int) -> int:
    points = len(design.structure.points) + _POINTS_PER_SHELL * len(design.frame.shells)
    return max(_POINT_STEPS // (points + points_of_hinges), _LEAST_STEPS)


def checked_steps(design: Design, steps: int) -> int:
    """The most that OpenSees solves in full, of a history of this many steps."""
    if design.project.analysis.cross_check == "whole":
        return steps
    hinges = design.acting_hinges
    # Even a few hinges make every iteration form the stiffness of every member again.
    hinged = 0 if hinges is None else max(len(hinges), len(design.frame.members))
    return min(_affordable_steps(design, _POINTS_PER_HINGE * hinged), steps)


def replayed_steps(design: Design) -> int:
    """About how many steps a replay may take. They cover no less than the `checked_steps`."""
    return _affordable_steps(design, len(design.acting_hinges or ()) // 4) // _STEPS_IN_ONE


class CheckedRecord(NamedTuple):
    """The record that is cross-checked along one direction.

    Attributes:
        case: The nominal D-NL at the hazard level that is checked.
        load_case: The whole record, at its own time step.
        step: The time step of the verification, in s.
        instant: When the hinges yield fastest or, if none yields, the base shear peaks, in s.
    """

    case: Case
    load_case: Excitation
    step: float
    instant: float

    @classmethod
    def choose(
        cls, cases: CaseRunner, responses: Mapping[Case, ModelResponse], direction: Direction
    ) -> CheckedRecord:
        """The one in which D-NL yields most without collapse, over all the hazard levels.

        If nothing yields, it is the governing record of the design level.
        """
        design = cases.design
        case = Case(design.design_level.name, direction)
        record = responses[case].order[responses[case].governing]
        plastic_work = {
            (nominal, name): history.energy.hinges
            for nominal in (Case(level, direction) for level in design.levels)
            for name, history in responses[nominal].histories.items()
            if design.isolators is not None or np.any(history.peaks.get("hinge_deformation", 0.0))
        }
        case, record = max(plastic_work, key=plastic_work.__getitem__, default=(case, record))
        load_case = cases.load_cases(case)[record]
        model = cases.models.model(case).only(stepped_responses())
        run = cases.run(case, replace(model, traced={"base_shear": (AXIS[direction],)}))
        (response,) = respond(cases.runner, "Choosing the stretch", [run.under(load_case)])
        history = response.history_of(load_case.name)
        strength = np.abs(history.traces["base_shear"][:, 0])
        if plastic_work:
            work = history.traces["energy"][:, Energy._fields.index("hinges")]
            strength = work - np.interp(history.times() - _YIELDING_TIME, history.times(), work)
        return cls(case, load_case, history.step, float(history.times()[strength.argmax()]))

    def stretch(self, duration: float = LONGEST_STRETCH) -> Excitation:
        """So many s around the `instant`, at the step of the verification."""
        return self.load_case.refined(self.step).around(self.instant, duration)

    def solved_stretch(self, design: Design) -> Excitation:
        """What OpenSees solves in full."""
        whole = self.load_case.refined(self.step)
        if design.project.analysis.cross_check == "whole":
            return whole
        return self.stretch(min(LONGEST_STRETCH, checked_steps(design, whole.steps) * self.step))

    def coarse_stretch(self, design: Design, model: AnalysisModel) -> Excitation:
        """The `solved_stretch`, in steps as long as the record and the model's laws allow."""
        longest = max(min(_STEPS_IN_ONE * self.step, longest_step(model)), self.step)
        solved, step = self.solved_stretch(design), self.load_case.refined(longest).step
        steps = math.ceil((solved.end - solved.start) / step - 1e-9)
        return self.load_case.refined(step).around(self.instant, steps * step)

    def replayed_stretch(self, design: Design) -> Excitation:
        """What OpenSees replays: at least as long as the `solved_stretch`, in longer steps."""
        step = _LONGEST_REPLAY_STEP
        # A long step would hide the modes that the reduced frame leaves out.
        if not design.modes.reduced.complete:
            step = self.load_case.refined(step).step
        step = max(step, self.step)
        solved = self.solved_stretch(design)
        steps = max(math.ceil((solved.end - solved.start) / step), replayed_steps(design))
        coarse = replace(self.load_case, step=step)
        return coarse.around(self.instant, min(LONGEST_STRETCH, steps * step))
