"""Checks the periods, and the strongest seconds of a history, in the full OpenSees model.

The frame and its hinges are checked by a replay, where the model allows one. The dampers' law is
checked apart. A replay has no dampers to hold back a small difference. So if it disagrees and may
not be exact, OpenSees solves the stretch in full, and that decides. Coupled hinges cannot be
replayed. Their stretch is solved in full at a long step first, and at the usual one if need be.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.costs import opensees_step_seconds
from verification.analysis.engines import OpenSeesEngine
from verification.analysis.execution.runner import Job, Runner
from verification.analysis.history import Outcome, converged_histories
from verification.analysis.modal import Modes
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.materials import DamperLawSolver
from verification.analysis.opensees.periods import PeriodSolver
from verification.analysis.opensees.replay import (
    REPLAY_COST,
    ReplaySolver,
    can_replay,
    traced_for_replay,
)
from verification.analysis.opensees.solver import CoupledHingeSolver
from verification.analysis.responses.model_response import ModelResponse
from verification.analysis.stepping import CheckedPeaks, stepped_responses
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.checked_stretch import (
    LONGEST_STRETCH,
    CheckedRecord,
    checked_steps,
    replayed_steps,
)
from verification.step5.running.engine_differences import (
    damper_differences,
    replay_differences,
    yield_force_differences,
)

CROSS_CHECK_TOLERANCE = 0.02
PERIOD_TOLERANCE = 0.001
_STAGE = "Cross-check in OpenSees"
_MODES_CHECKED = 3  # along each direction
# OpenSees is dependable up to 100 c_L omega, which is this many times the least stiffness.
_MOST_STIFFNESS_RATIO = 10.0
_LEAST_INPUT_SHARE, _LEAST_YIELDING_SHARE = 0.5, 0.25  # of the energies at the usual step
_MOST_HALVINGS = 3  # of the step at which the dampers' law is checked


@dataclass(frozen=True)
class CrossCheck:
    """Both engines on one stretch of one record, from rest.

    Attributes:
        record: Its name.
        start: Of the stretch, in s of the record.
        end: Of the stretch.
        softened: The dampers whose stiffness was lowered, in both engines.
        differences: By response: the largest difference, as a share of its peak.
        retries: The steps that OpenSees had to cut into smaller ones.
        period_differences: By the number of the mode, from 1, as a share of its period.
        level: The name of the hazard level.
        step: The time step on the stretch, in s.
        method: "replay" if OpenSees replayed our damper forces and plastic deformations, and
            "full" if it solved the dampers and the hinges with the frame.
        damper_stretch: The start and the end, in s, of the stretch over which our strokes drove
            OpenSees's damper materials. None if they did not.
    """

    record: str
    start: float
    end: float
    softened: tuple[str, ...]
    differences: Mapping[str, float]
    retries: int
    period_differences: Mapping[int, float] = field(default_factory=dict)
    level: str = ""
    step: float = 0.0
    method: Literal["replay", "full"] = "full"
    damper_stretch: tuple[float, float] | None = None

    @property
    def largest(self) -> float:
        """The largest difference of any peak."""
        return max(self.differences.values())

    @property
    def ok(self) -> bool:
        """Whether the engines agree."""
        periods = max(self.period_differences.values(), default=0.0)
        return self.largest <= CROSS_CHECK_TOLERANCE and periods <= PERIOD_TOLERANCE

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        return asdict(self) | {
            "softened": list(self.softened),
            "period_differences": {str(n): value for n, value in self.period_differences.items()},
            "damper_stretch": self.damper_stretch and list(self.damper_stretch),
        }


def cross_check_seconds(design: Design, step: float, steps: int) -> float:
    """Roughly the time in s, on one core, to check a history of so many `steps` of `step` s."""
    is_whole = design.project.analysis.cross_check == "whole"
    steps = steps if is_whole else min(steps, round(LONGEST_STRETCH / step))
    hinges = design.acting_hinges
    if is_whole or not can_replay(design.dampers, hinges, design.isolators):
        counts = (len(hinges), len(hinges.coupled)) if hinges else ()
        in_full = opensees_step_seconds(design.frame, len(design.dampers), *counts)
        is_coarse = not is_whole and hinges is not None and bool(hinges.coupled)
        return checked_steps(design, steps) * in_full * (REPLAY_COST if is_coarse else 1.0)
    in_full = opensees_step_seconds(design.frame, 0, len(hinges or ()) // 4)
    return min(replayed_steps(design), steps) * REPLAY_COST * in_full


def _period_job(modes: Modes, numbers: Sequence[int]) -> Job:
    shapes = modes.reduced.shapes[list(numbers)]
    solver = PeriodSolver(modes.stand_in or modes.structure, shapes, modes.structure.masses)
    return Job("Periods in OpenSees", solver, Excitation("none", (), step=1.0, end=1.0))


def _period_differences(modes: Modes, numbers: Sequence[int], outcome: Outcome) -> dict[int, float]:
    (history,) = converged_histories([outcome])
    ratios = modes.reduced.periods[list(numbers)] / history.peaks["periods"]
    return dict(zip(numbers, np.abs(ratios - 1).tolist(), strict=True))


def period_differences(modes: Modes, numbers: Sequence[int], runner: Runner) -> dict[int, float]:
    """How far OpenSees's period of each of these modes, counted from 0, is from ours."""
    (outcome,) = runner.run(_STAGE, [_period_job(modes, numbers)])
    return _period_differences(modes, numbers, outcome)


def _heaviest_modes(modes: Modes, direction: Direction) -> list[int]:
    return sorted(np.argsort(-modes.mass_ratios[direction])[:_MODES_CHECKED].tolist())


def _agree(differences: Mapping[str, float]) -> bool:
    return max(differences.values()) <= CROSS_CHECK_TOLERANCE


def _shakes_as_hard(coarse: Outcome, fine: Outcome) -> bool:
    """Whether a history at a long step has much of the input and the yielding of a fine one."""
    if coarse.history is None or fine.history is None:
        return False
    own, full = coarse.history.energy, fine.history.energy
    yields = np.any(fine.history.peaks.get("hinge_deformation", 0.0))
    has_yielding = not yields or own.hinges >= _LEAST_YIELDING_SHARE * full.hinges
    return own.input >= _LEAST_INPUT_SHARE * full.input and has_yielding


class _Trial(NamedTuple):
    """A history of the condensed engine, and the OpenSees job that tests it."""

    ours: Outcome
    job: Job

    @property
    def is_replay(self) -> bool:
        return isinstance(self.job.solver, ReplaySolver)


class _DirectionCheck:
    """The cross-check along one direction. Making it runs the condensed engine's part."""

    def __init__(self, cases: CaseRunner, record: CheckedRecord) -> None:
        design = cases.design
        self._cases, self._record = cases, record
        self._title = f"Cross-check {cases.place(record.case)}"
        dampers = tuple(
            replace(own, k=min(own.law.k, _MOST_STIFFNESS_RATIO * design.size_of(n).k_axial_min))
            for n, own in enumerate(design.dampers)
        )
        hinges = design.acting_hinges and design.acting_hinges.as_cross_checked()
        model = cases.models.model(record.case)
        # A stretch ends in the midst of the shaking, and its peaks are what is compared.
        model = replace(model, dampers=dampers, hinges=hinges, standing_check="none")
        checked = CheckedPeaks.of(model, design.levels[record.case.level].targets.given)
        # Both engines take the piston's velocity from the force, which is compared.
        names = tuple(name for name in checked.names if name != "damper_velocity")
        self._checked = checked._replace(names=names)
        self._model = model.only(stepped_responses())
        self._law = self._quick = None
        is_whole = design.project.analysis.cross_check == "whole"
        if not (is_whole or any(damper.has_limits for damper in dampers)):
            self._law = self._law_trial(record.stretch())
        if self._law is not None and can_replay(dampers, hinges, model.isolators):
            self._quick = self._replay_trial(record.replayed_stretch(design))
        elif self._law is not None and hinges and hinges.coupled:
            self._quick = self._coarse_trial(record.coarse_stretch(design, model))
        self._frame = self._quick or self._full_trial()

    @property
    def jobs(self) -> list[Job]:
        """What OpenSees has to run, unless it disagrees."""
        return [trial.job for trial in (self._frame, self._law) if trial is not None]

    def _condensed(self, model: AnalysisModel, stretch: Excitation) -> Outcome:
        job = Job(self._title, self._cases.condensed.prepare(model), stretch)
        return self._cases.runner.run("Histories to cross-check", [job])[0]

    def _law_trial(self, stretch: Excitation) -> _Trial | None:
        every = tuple(range(len(self._model.dampers)))
        traced = {"stroke": every, "damper_force": every}
        ours = self._condensed(replace(self._model, traced=traced), stretch)
        if ours.history is None or ours.status != "converged":
            return None
        solver = DamperLawSolver(self._model.laws, ours.history.traces["stroke"])
        return _Trial(ours, Job(self._title, solver, stretch))

    def _replay_trial(self, stretch: Excitation) -> _Trial | None:
        model = traced_for_replay(self._model)
        ours = self._condensed(model, stretch)
        if stretch.step > self._record.step:
            # A long step skips samples of the record, and can miss what shakes the frame.
            fine = replace(stretch, step=self._record.step)
            if not _shakes_as_hard(ours, in_fine := self._condensed(model, fine)):
                ours, stretch = in_fine, fine
        if ours.history is None or ours.status != "converged":
            return None
        return _Trial(ours, Job(self._title, ReplaySolver(model, ours.history), stretch))

    def _coarse_trial(self, stretch: Excitation) -> _Trial | None:
        ours = self._condensed(self._model, stretch)
        if ours.status != "converged" or stretch.step <= self._record.step:
            return None
        return _Trial(ours, Job(self._title, CoupledHingeSolver(self._model), stretch))

    def _full_trial(self) -> _Trial:
        stretch = self._record.solved_stretch(self._cases.design)
        job = Job(self._title, OpenSeesEngine().prepare(self._model), stretch)
        return _Trial(self._condensed(self._model, stretch), job)

    def _theirs(self, trial: _Trial) -> Outcome:
        return self._cases.runner.run(_STAGE, [trial.job])[0]

    def _law_differences(self, trial: _Trial | None, theirs: Outcome) -> dict[str, float]:
        """An error of the time step shrinks when that is halved, and an error of the law stays."""
        differences: dict[str, float] = {}
        for halvings in range(_MOST_HALVINGS + 1):
            if trial is None:
                break
            ours, given = converged_histories(
                [trial.ours, self._theirs(trial) if halvings else theirs]
            )
            differences = damper_differences(ours, given)
            if _agree(differences) or halvings == _MOST_HALVINGS:
                break
            trial = self._law_trial(trial.job.excitation.halved())
        return differences

    def _is_conclusive(self, trial: _Trial, differences: Mapping[str, float]) -> bool:
        """Whether a quick trial decides: it agrees, or it is exact and the frame moves wrongly."""
        is_exact = trial.is_replay and self._cases.design.modes.reduced.complete
        is_wrong = is_exact and differences.get("stroke", 0.0) > CROSS_CHECK_TOLERANCE
        return is_wrong or _agree(differences)

    def _differences(self, trial: _Trial, theirs: Outcome) -> dict[str, float]:
        if trial.is_replay:
            (ours,) = converged_histories([trial.ours])
            return replay_differences(self._checked, self._model.hinges, ours, theirs.history)
        return self._full_differences(trial.ours, theirs)

    def _full_differences(self, ours: Outcome, theirs: Outcome) -> dict[str, float]:
        if (hinges := self._model.hinges) is None:
            converged_histories([ours, theirs])
        if ours.history is None or theirs.history is None:
            # Near collapse OpenSees may find no equilibrium. That fails the check, and not the run.
            return {"convergence": 1.0}
        differences = self._checked.differences(ours.history, theirs.history)
        if hinges and hinges.without_links and "collapse" not in differences:
            differences |= yield_force_differences(
                hinges.without_links, ours.history, theirs.history
            )
        return differences

    def result(self, outcomes: Sequence[Outcome], periods: Mapping[int, float]) -> CrossCheck:
        """The check, from the outcomes of its `jobs` and the differences of its periods."""
        trial, theirs = self._frame, outcomes[0]
        differences = self._differences(trial, theirs)
        if trial is self._quick and not self._is_conclusive(trial, differences):
            trial = self._full_trial()
            theirs = self._theirs(trial)
            differences = self._differences(trial, theirs)
        for name, value in self._law_differences(self._law, outcomes[-1]).items():
            differences[name] = max(value, differences.get(name, 0.0))
        stretch, of_law = trial.job.excitation, self._law and self._law.job.excitation
        pairs = zip(self._model.dampers, self._cases.design.dampers, strict=True)
        return CrossCheck(
            record=stretch.name,
            start=stretch.start,
            end=stretch.end,
            softened=tuple(new.label for new, old in pairs if new != old),
            differences=differences,
            retries=0 if theirs.history is None else theirs.history.retries,
            period_differences=periods,
            level=self._record.case.level,
            step=stretch.step,
            method="replay" if trial.is_replay else "full",
            damper_stretch=(of_law.start, of_law.end) if of_law else None,
        )


class CrossChecker:
    """Prepares the cross-check of a design, from the nominal responses of D-NL at every level.

    Attributes:
        jobs: What OpenSees has to run, the slowest first. They may be started before `results`.
    """

    def __init__(self, cases: CaseRunner, responses: Mapping[Case, ModelResponse]) -> None:
        self._runner, self._modes = cases.runner, cases.design.modes
        self._checks = {
            direction: _DirectionCheck(cases, CheckedRecord.choose(cases, responses, direction))
            for direction in cases.design.directions
        }
        self._numbers = sorted({n for d in self._checks for n in _heaviest_modes(self._modes, d)})
        self._periods = _period_job(self._modes, self._numbers)
        jobs = [self._periods, *(job for check in self._checks.values() for job in check.jobs)]
        self.jobs = sorted(jobs, key=lambda job: -job.seconds)

    def results(self) -> dict[Direction, CrossCheck]:
        """Run the `jobs`, and any more that a disagreement calls for."""
        outcomes = dict(zip(self.jobs, self._runner.run(_STAGE, self.jobs), strict=True))
        periods = _period_differences(self._modes, self._numbers, outcomes[self._periods])
        return {
            direction: check.result(
                [outcomes[job] for job in check.jobs],
                {n + 1: periods[n] for n in _heaviest_modes(self._modes, direction)},
            )
            for direction, check in self._checks.items()
        }
