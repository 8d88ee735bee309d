"""Histories of the full OpenSees model."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np

from builders import dynamic_commands as dynamic
from builders.commands import Command, command, load_commands
from builders.damper_commands import damper_commands, slack_commands
from builders.frame_commands import frame_commands
from builders.isolator_commands import bearing_commands, linear_commands, on_linear_isolators
from builders.opensees_statics import OpenSeesStatics
from builders.runtime import execute
from fivestep_core.arrays import Floats
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import AnalysisError
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.motions.excitation import Excitation
from fivestep_core.structure.structure import Structure
from verification.analysis.accumulator import STEPS_AT_A_TIME, HistoryAccumulator
from verification.analysis.costs import opensees_step_seconds
from verification.analysis.history import Collapse, History
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.balance import ForceBalance
from verification.analysis.opensees.hinges import under_gravity
from verification.analysis.opensees.reading import DomainLayout, ResponseReader

# A process has one OpenSees domain, and a cluster's workers may run several threads.
DOMAIN = threading.Lock()


def series_command(excitation: Excitation, channel: int, tag: int) -> Command:
    """The time series of one of a load case's channels."""
    channels = 1 + max(own for own, _ in excitation.channels)
    # One extra sample, since round-off in the clock would end the series a step early.
    values = excitation.sample(0, excitation.steps + 2, channels)[:, channel].tolist()
    return command("timeSeries", "Path", tag, "-dt", excitation.step, "-values", *values)


def excitation_commands(excitation: Excitation, patterns: Sequence[Floats]) -> list[Command]:
    """The ground motions of a load case, and the load `patterns` that its other channels drive."""
    commands = []
    for tag in sorted({channel + 1 for channel, _ in excitation.channels}):
        commands.append(series_command(excitation, tag - 1, tag))
        if tag <= 3:
            commands.append(command("pattern", "UniformExcitation", tag, tag, "-accel", tag))
        else:
            commands.append(command("pattern", "Plain", tag, tag))
            commands += load_commands(patterns[tag - 4])
    return commands


def damped_frame_commands(
    structure: Structure,
    damping: InherentDamping,
    hinges: HingeSet | None,
    isolators: IsolatorSet | None,
    dampers: Sequence[Damper],
) -> list[Command]:
    """All that comes before gravity: the frame, the dampers' pins, the damping and the bearings."""
    in_frame = hinges.hinges if hinges else ()
    frame = frame_commands(structure, hinges=in_frame, for_bearings=isolators is not None)
    return [
        *frame,
        *slack_commands(structure, dampers),
        *on_linear_isolators(
            dynamic.damping_commands(structure, damping, frame),
            linear_commands(structure, isolators),
        ),
        *bearing_commands(structure, isolators),
    ]


def retry(ops: Any, strategy: dynamic.Strategy, end: float, step: float, tolerance: float) -> bool:
    """Try to reach `end` in smaller steps and with other algorithms, at the same tolerance."""
    for parts, iterations, algorithm in strategy.retries:
        # Without this, the nodes of a rigid floor keep the failed trial's movement for good.
        ops.domainChange()
        ops.test("NormDispIncr", tolerance, iterations)
        ops.algorithm(*algorithm)
        remaining = end - ops.getTime()
        count = max(round(parts * remaining / step), 1)
        if ops.analyze(count, remaining / count) == 0:
            ops.test("NormDispIncr", tolerance, strategy.iterations)
            ops.algorithm(*strategy.algorithm)
            return True
    return False


class HingeFollower(Protocol):
    """Follows the hinges through one history, to tell whether the frame stands at its end."""

    def follow(self, forces: Floats, changes: Floats) -> None:
        """Take the next forces, and plastic deformations since gravity, instant by hinge."""

    def checked(self, history: History, end: float) -> History:
        """The history, with any collapse or instability at its `end`, in s of the record."""


class OpenSeesSolver:
    """One model, ready to run. Running it replaces the process's OpenSees domain.

    The model's `standing_check` needs `new_follower`, which `OpenSeesEngine.prepare` gives.
    """

    isolated = True

    def __init__(
        self,
        model: AnalysisModel,
        new_follower: Callable[[AnalysisModel, HingeSet], HingeFollower] | None = None,
    ) -> None:
        self.fingerprint = f"opensees {model.longest_period:.9g} {model.fingerprint}"
        self._model, self._new_follower = model, new_follower
        self._prepare()

    def _prepare(self) -> None:
        model = self._model
        self.strategy = dynamic.Strategy.for_hinges(model.hinges, model.dampers, model.isolators)
        counts = (len(model.hinges), len(model.hinges.coupled)) if model.hinges else ()
        self.seconds_per_step = opensees_step_seconds(
            model.structure.frame, len(model.dampers), *counts
        )
        self._frame = damped_frame_commands(
            model.structure, model.damping, model.hinges, model.isolators, model.dampers
        )
        has_gravity = model.hinges is not None or model.isolators is not None
        self._dampers = damper_commands(model.structure, model.dampers, under_gravity=has_gravity)

    def _tolerance(self, excitation: Excitation) -> float:
        model = self._model
        accelerations = [1.0, 1.0, 1.0]  # in m/s2, for a unit value of each channel
        if model.patterns:
            # A load pattern counts as the ground acceleration that would move the frame as far.
            statics = OpenSeesStatics(model.structure)
            omega = 2 * math.pi / model.longest_period
            accelerations += [
                omega**2 * float(np.abs(statics.displacements(pattern)).max())
                for pattern in model.patterns
            ]
        pga = max(motion.pga * accelerations[channel] for channel, motion in excitation.channels)
        return dynamic.convergence_tolerance(pga, model.longest_period, model.hinges)

    def _start(self, excitation: Excitation, tolerance: float) -> tuple[Any, ResponseReader]:
        """Build the model, and put gravity on it before its dampers."""
        model = self._model
        answers: dict[str, Any] = {}
        ops = execute(self._frame, answers)
        hinges = under_gravity(model.structure, model.hinges, model.isolators)
        linear = hinges is None and model.isolators is None
        linear = linear and dynamic.is_linear(model.dampers, model.damping)
        execute(self._dampers)
        balance, layout = ForceBalance(model, excitation.step), DomainLayout.of(model)
        reader = ResponseReader(ops, model, balance, answers.get("eigen", ()), layout, hinges)
        execute(excitation_commands(excitation, model.patterns))
        execute(
            dynamic.transient_commands(
                model.structure, tolerance, linear, model.hinges, model.isolators, model.dampers
            )
        )
        return ops, reader

    def _why_stuck(self, ops: Any, reader: ResponseReader, end: float) -> str:
        """The collapse that left a step with no equilibrium. If there is none, it raises."""
        if self._model.hinges is not None:
            # A mechanism with no mass, such as a beam's, runs away within a few iterations.
            ops.domainChange()
            ops.test("FixedNumIter", 5)
            ops.algorithm("Newton")
            ops.analyze(1, end - ops.getTime())
            if cause := reader.mechanism_now():
                return cause
        advice = "Very stiff links do this; the condensed engine solves them"
        if self._model.structure.frame.script is not None:
            advice = f"Its largest drift ratio was {np.abs(reader.drift_ratios()).max():.1%}"
        raise AnalysisError(
            f"OpenSees did not converge at {end:.4g} s, even in much smaller steps. {advice}"
        )

    def _retry(self, ops: Any, end: float, step: float, tolerance: float) -> bool:
        return retry(ops, self.strategy, end, step, tolerance)

    def _ended(
        self, ops: Any, reader: ResponseReader, history: History, excitation: Excitation
    ) -> History:
        """The history, with all that is found once its last step is solved."""
        return history

    def run(self, excitation: Excitation) -> History:
        """One history, from rest."""
        model, step = self._model, excitation.step
        accumulator = HistoryAccumulator(
            step, model.traced, model.signed, model.concurrent, model.trace_stride, model.readers
        )
        retries, done, collapse = 0, 0, None
        with DOMAIN:
            follower = None
            if self._new_follower and model.hinges is not None and model.standing_check != "none":
                follower = self._new_follower(model, model.hinges)
            tolerance = self._tolerance(excitation)
            ops, reader = self._start(excitation, tolerance)
            for loads in excitation.blocks(STEPS_AT_A_TIME, 3 + len(model.patterns)):
                steps, cause = 0, ""
                while steps < len(loads) - 1 and not cause:
                    end = (done + steps + 1) * step
                    if ops.analyze(1, step) != 0:
                        retries += 1
                        if not self._retry(ops, end, step, tolerance):
                            cause = self._why_stuck(ops, reader, end)
                            break
                    reader.sample()
                    steps, cause = steps + 1, reader.collapse_cause()
                if steps:
                    accumulator.add(*reader.take(loads[: steps + 1]))
                    if follower and reader.taken_hinges:
                        follower.follow(*reader.taken_hinges)
                done += steps
                if cause:
                    collapse = Collapse(excitation.start + done * step, cause)
                    break
            history = accumulator.history(retries, reader.peaks(), collapse)
            history = self._ended(ops, reader, history, excitation)
            ops.wipe()
        return follower.checked(history, excitation.end) if follower else history


class CoupledHingeSolver(OpenSeesSolver):
    """Solves a model with coupled hinges, whose every step solves one matrix dozens of times.

    UmfPack factorises the matrix for each solution, and SuperLU only once.
    """

    def _start(self, excitation: Excitation, tolerance: float) -> tuple[Any, ResponseReader]:
        ops, reader = super()._start(excitation, tolerance)
        ops.system("SparseGeneral")
        return ops, reader

    def _retry(self, ops: Any, end: float, step: float, tolerance: float) -> bool:
        ops.system(dynamic.HINGED_SYSTEM)  # SuperLU crashes when a failed step is tried again
        return super()._retry(ops, end, step, tolerance)
