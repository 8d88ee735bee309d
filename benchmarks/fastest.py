"""Runs the plain scripts, with the fastest stock settings that give the same peaks."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import fivestep
from benchmarks import baseline
from benchmarks.baseline import Settings
from benchmarks.harness import RAYLEIGH_PERIODS
from builders.runtime import opensees
from fivestep_core.constants import AXIS, Direction
from fivestep_core.motions.excitation import Excitation
from verification.analysis.execution.processes import IsolatedExecutor
from verification.analysis.model import AnalysisModel
from verification.analysis.opensees.solver import OpenSeesSolver

# What a careful engineer would write, and what the search for the fastest starts from.
USUAL = Settings("UmfPack", ("KrylovNewton",), 1e-6, wrapped=True)
_SAME_PEAKS = 0.005
_ALTERNATIVES: dict[str, list[Any]] = {
    "algorithm": [("ModifiedNewton", "-factorOnce")],
    "system": ["Mumps", "SparseSYM", "SparseGeneral", "BandSPD", "ProfileSPD"],
    "wrapped": [False],
    "tolerance": [1e-5, 1e-4],
}


def _in_opensees(script: Callable[..., dict[str, float]], *arguments: Any) -> dict[str, float]:
    return script(opensees(), *arguments)


def fastest_among(
    script: Callable[..., dict[str, float]],
    arguments: Sequence[Any],
    candidates: Sequence[Settings],
    same_roof: float = 0.02,
) -> tuple[dict[str, float], Settings]:
    """A plain script's peaks and time, with the fastest settings that keep the first one's roof."""
    best, chosen = {"seconds": math.inf, "roof": math.nan}, candidates[0]
    for settings in candidates:
        with IsolatedExecutor(1) as worker:
            try:
                task = worker.submit(_in_opensees, script, *arguments, settings, best["seconds"])
                peaks = task.result()
            except (fivestep.AnalysisError, RuntimeError):
                continue
        is_same = not abs(peaks["roof"] / best["roof"] - 1) > same_roof
        if is_same and peaks["seconds"] < best["seconds"]:
            best, chosen = peaks, settings
    return best, chosen


@dataclass(frozen=True)
class PlainHistory:
    """One history in a plain script: `baseline.run`, or that with hinges."""

    folder: Path
    dampers: Sequence[fivestep.Damper]
    motion: fivestep.Motion
    direction: Direction = "x"
    script: Callable[..., dict[str, float]] = baseline.run

    def run(self, settings: Settings, most_seconds: float = math.inf) -> dict[str, float]:
        """Its peaks and time, from a process of its own. That is infinite if it fails."""
        laws = [(damper.law.k, damper.law.c, damper.law.alpha) for damper in self.dampers]
        ground = (self.motion.acceleration.tolist(), self.motion.dt, AXIS[self.direction] + 1)
        arguments = (self.folder, laws, *ground, RAYLEIGH_PERIODS, settings, most_seconds)
        worker = IsolatedExecutor(1)
        try:
            # One step of a banded solver may take minutes, and the script looks only between steps.
            patience = None if math.isinf(most_seconds) else 2 * most_seconds + 10
            return worker.submit(_in_opensees, self.script, *arguments).result(patience)
        except (TimeoutError, fivestep.AnalysisError, RuntimeError):
            return {"roof": math.nan, "force": math.nan, "seconds": math.inf, "first": 0.0}
        finally:
            worker.shutdown(cancel_futures=True)

    def stretch(self, samples: slice) -> PlainHistory:
        """Under a part of its record."""
        return replace(
            self, motion=replace(self.motion, acceleration=self.motion.acceleration[samples])
        )

    def fastest_settings(self) -> Settings:
        """From `USUAL`, keeping each single change that is faster for the same peaks."""
        best, reference = USUAL, self.run(USUAL)
        seconds = reference["seconds"]
        for name, values in _ALTERNATIVES.items():
            for value in values:
                found = self.run(settings := best._replace(**{name: value}), seconds)
                peaks = ("roof", "force")
                if all(math.isclose(found[p], reference[p], rel_tol=_SAME_PEAKS) for p in peaks):
                    best, seconds = settings, found["seconds"]
        return best

    def scaled_seconds(self, settings: Settings, steps: int) -> float:
        """The time in s for so many steps, scaled from this history. Its first step counts once."""
        found = self.run(settings)
        own = len(self.motion.acceleration) - 1
        return found["first"] + (found["seconds"] - found["first"]) * (steps - 1) / (own - 1)


def own_opensees_seconds(model: AnalysisModel, motion: fivestep.Motion) -> float:
    """The time in s of one history along x in our OpenSees engine, without starting its process."""
    solver = OpenSeesSolver(model)
    excitation = Excitation.of(fivestep.Record(motion), "x")
    with IsolatedExecutor(1) as worker:
        worker.submit(solver.run, replace(excitation, end=excitation.step)).result()
        start = time.perf_counter()
        worker.submit(solver.run, excitation).result()
        return time.perf_counter() - start


def own_opensees_scaled(model: AnalysisModel, stretch: fivestep.Motion, steps: int) -> float:
    """The time in s in our OpenSees engine, scaled from a short stretch. Building counts once."""
    start = own_opensees_seconds(model, replace(stretch, acceleration=stretch.acceleration[:2]))
    whole = own_opensees_seconds(model, stretch)
    return start + (whole - start) * (steps - 1) / (len(stretch.acceleration) - 2)
