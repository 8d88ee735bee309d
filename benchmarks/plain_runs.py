"""Runs the plain scripts, each with the fastest stock settings that we know for its model."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import fivestep
from benchmarks import baseline
from benchmarks.baseline import Settings
from benchmarks.harness import RAYLEIGH_PERIODS, Plan, mean_time, times_faster
from builders.runtime import opensees
from fivestep_core.constants import AXIS, Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.processes import IsolatedExecutor
from verification.analysis.execution.runner import Solver

# Found by trying each stock solver and algorithm, and tolerances from 1e-6 to 1e-4 m, and keeping
# the fastest that moved no peak by 0.5 %. The best few differ by less than the noise of a run.
LINEAR = Settings("SparseGeneral", ("Linear", "-factorOnce"), 1e-4, wrapped=False)
SCHOOL_DAMPERS = Settings("Mumps", ("ModifiedNewton", "-factorOnce"), 1e-4, wrapped=True)
TALL_DAMPERS = Settings("Mumps", ("KrylovNewton",), 1e-4, wrapped=True)
HINGES = Settings("Mumps", ("KrylovNewton",), 1e-6, wrapped=True)


def _in_opensees(script: Callable[..., dict[str, float]], *arguments: Any) -> dict[str, float]:
    return script(opensees(), *arguments)


def fastest_among(
    script: Callable[..., dict[str, float]],
    arguments: Sequence[Any],
    candidates: Sequence[Settings],
    same_roof: float = 0.02,
) -> dict[str, float]:
    """A plain script's peaks and time, with the fastest settings that keep the first one's roof."""
    best = {"seconds": math.inf, "roof": math.nan}
    for settings in candidates:
        with IsolatedExecutor(1) as worker:
            try:
                task = worker.submit(_in_opensees, script, *arguments, settings, best["seconds"])
                peaks = task.result()
            except (fivestep.AnalysisError, RuntimeError):
                continue
        is_same = not abs(peaks["roof"] / best["roof"] - 1) > same_roof
        if is_same and peaks["seconds"] < best["seconds"]:
            best = peaks
    return best


@dataclass(frozen=True)
class PlainHistory:
    """One history in a plain script: `baseline.run`, or that with hinges."""

    folder: Path
    dampers: Sequence[fivestep.Damper]
    motion: fivestep.Motion
    settings: Settings
    direction: Direction = "x"
    script: Callable[..., dict[str, float]] = baseline.run

    def run(self) -> dict[str, float]:
        """Its peaks and its seconds, from a process of its own."""
        laws = [(damper.law.k, damper.law.c, damper.law.alpha) for damper in self.dampers]
        ground = (self.motion.acceleration.tolist(), self.motion.dt, AXIS[self.direction] + 1)
        arguments = (self.folder, laws, *ground, RAYLEIGH_PERIODS, self.settings)
        with IsolatedExecutor(1) as worker:
            peaks = worker.submit(_in_opensees, self.script, *arguments).result()
        if math.isinf(peaks["seconds"]):
            raise RuntimeError(f"The plain script did not converge with {self.settings}.")
        return peaks

    def stretch(self, samples: slice) -> PlainHistory:
        """Under a part of its record."""
        return replace(
            self, motion=replace(self.motion, acceleration=self.motion.acceleration[samples])
        )

    def scaled_seconds(self, steps: int) -> float:
        """The time in s for so many steps, scaled from this history. Its first step counts once."""
        timed, own = self.run(), len(self.motion.acceleration) - 1
        return timed["first"] + (timed["seconds"] - timed["first"]) * (steps - 1) / (own - 1)


def history_against(
    plan: Plan, solver: Solver, excitation: Excitation, script: PlainHistory
) -> str:
    """One history in our engine and in a plain script: their times, and how their peaks differ."""
    peaks = solver.run(excitation).peaks  # this also loads the compiled code
    ours, theirs = plan.in_turns(
        lambda: {"seconds": mean_time(lambda: solver.run(excitation))}, script.run
    )
    roof = peaks["displacement"][-1] / theirs[0]["roof"] - 1
    force = peaks["damper_force"].max() / theirs[0]["force"] - 1
    ratio = times_faster(*([run["seconds"] for run in side] for side in (ours, theirs)))
    return f"{ratio}; roof {roof:+.2%}, force {force:+.2%}"
