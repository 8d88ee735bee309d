"""Checks the periods, and the strongest seconds of a history, in the full OpenSees model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from builders.statics import static_shapes
from fivestep_core.constants import Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.engines import CondensedEngine, Engine, OpenSeesEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.history import History, converged_histories
from verification.analysis.modal import Modes
from verification.analysis.statics import run_in_opensees
from verification.analysis.stepping import CheckedPeaks
from verification.analysis.suite import SuiteModel, run_pairs
from verification.design.design import Design
from verification.design.models import analysis_model
from verification.project.model_names import NONLINEAR

CROSS_CHECK_TOLERANCE = 0.02
PERIOD_TOLERANCE = 0.001
_MODES_CHECKED = 3  # along each direction
# OpenSees is dependable up to 100 c_L omega, which is this many times the least stiffness.
_MOST_STIFFNESS_RATIO = 10.0
_WINDOW = 5.0  # s
# The cost of a step grows with the points of the model, so big models get a shorter window.
_POINT_STEPS = 200_000
_POINTS_PER_SHELL = 2
_POINTS_PER_HINGE = 2
_LEAST_STEPS = 150


@dataclass(frozen=True)
class CrossCheck:
    """Both engines on one stretch of one record, from rest."""

    record: str
    start: float
    end: float
    softened: tuple[str, ...]  # dampers whose stiffness was lowered, in both engines
    differences: Mapping[str, float]
    retries: int
    period_differences: Mapping[int, float] = field(default_factory=dict)  # by mode, from 1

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
        periods = {str(mode): value for mode, value in self.period_differences.items()}
        return {**asdict(self), "softened": list(self.softened), "period_differences": periods}


def checked_steps(design: Design, steps: int) -> int:
    """The most that are run again in OpenSees, of a history of this many steps."""
    if design.project.analysis.cross_check == "whole":
        return steps
    size = len(design.structure.points) + _POINTS_PER_SHELL * len(design.frame.shells)
    if design.acting_hinges is not None:
        # Even a few hinges make every iteration form the stiffness of every member again.
        size += _POINTS_PER_HINGE * max(len(design.acting_hinges), len(design.frame.members))
    return min(max(_POINT_STEPS // size, _LEAST_STEPS), steps)


def _window(design: Design, excitation: Excitation, shown: History) -> Excitation:
    if design.project.analysis.cross_check == "whole":
        return excitation
    steps = checked_steps(design, excitation.steps)
    instant = float(shown.times()[np.abs(shown.traces["base_shear"][:, 0]).argmax()])
    return excitation.around(instant, min(_WINDOW, steps * excitation.step))


def period_differences(modes: Modes, numbers: Sequence[int], runner: Runner) -> dict[int, float]:
    """How far OpenSees's period of each of these modes, counted from 0, is from ours.

    One static solution under a mode's inertia forces gives its period by Rayleigh's quotient, so
    this costs one factorisation however many modes the building has.
    """
    shapes = modes.reduced.shapes[list(numbers)]
    linear = modes.stand_in or modes.structure
    inertia = shapes * modes.structure.masses.ravel()
    theirs = run_in_opensees(runner, "Periods in OpenSees", static_shapes, linear, inertia)
    periods = 2 * np.pi * np.sqrt((inertia * theirs).sum(axis=1) / (inertia * shapes).sum(axis=1))
    ratios = modes.reduced.periods[list(numbers)] / periods
    return dict(zip(numbers, np.abs(ratios - 1).tolist(), strict=True))


def _heaviest_modes(modes: Modes, direction: Direction) -> list[int]:
    return sorted(np.argsort(-modes.mass_ratios[direction])[:_MODES_CHECKED].tolist())


def cross_check(
    design: Design, runner: Runner, governing: Mapping[Direction, tuple[Excitation, History]]
) -> dict[Direction, CrossCheck]:
    """`governing` has each direction's governing load case, and the traced D-NL history of it."""
    dampers = tuple(
        replace(damper, k=min(damper.law.k, _MOST_STIFFNESS_RATIO * design.size_of(n).k_axial_min))
        for n, damper in enumerate(design.dampers)
    )
    softened = tuple(
        new.label for new, old in zip(dampers, design.dampers, strict=True) if new != old
    )
    engines: tuple[Engine, ...] = (CondensedEngine(runner, design.modes), OpenSeesEngine())
    hinges = design.acting_hinges and design.acting_hinges.as_cross_checked()
    windows, checked, pairs = {}, {}, []
    # Each direction has its own stretch. They are one batch, so that they run side by side.
    for direction, (excitation, shown) in governing.items():
        model = analysis_model(design, direction, NONLINEAR)
        # A stretch ends in the midst of the shaking, and its peaks are what is compared.
        model = replace(model, dampers=dampers, hinges=hinges, standing_check="none")
        windows[direction] = _window(design, excitation, shown)
        checked[direction] = CheckedPeaks.of(model, design.project.targets.given)
        # Both engines take the piston's velocity from the force, which is compared.
        names = tuple(name for name in checked[direction].names if name != "damper_velocity")
        checked[direction] = checked[direction]._replace(names=names)
        title = f"Cross-check along {direction}"
        pairs += [
            (SuiteModel(title, engine.prepare(model)), windows[direction]) for engine in engines
        ]
    outcomes = run_pairs(runner, "Cross-check in OpenSees", pairs)
    if design.acting_hinges is None:
        converged_histories(outcomes)
    histories = (outcome.history for outcome in outcomes)
    heaviest = {direction: _heaviest_modes(design.modes, direction) for direction in governing}
    numbers = sorted({number for own in heaviest.values() for number in own})
    periods = period_differences(design.modes, numbers, runner)
    checks = {}
    for direction, window in windows.items():
        ours, theirs = next(histories), next(histories)
        # Near collapse OpenSees may find no equilibrium. That fails the check, and not the run.
        differences = {"convergence": 1.0}
        if ours is not None and theirs is not None:
            differences = checked[direction].differences(ours, theirs)
        checks[direction] = CrossCheck(
            window.name,
            window.start,
            window.end,
            softened,
            differences,
            0 if theirs is None else theirs.retries,
            {number + 1: periods[number] for number in heaviest[direction]},
        )
    return checks
