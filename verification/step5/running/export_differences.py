"""Runs a conventional script, and measures how far its results are from ours."""

from __future__ import annotations

import runpy
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from builders.conventional.files import conventional_files
from builders.conventional.model import ConventionalModel
from builders.runtime import opensees
from builders.scripts import ScriptedModel
from fivestep_core.errors import AnalysisError
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Motion
from verification.analysis.execution.runner import Runner
from verification.analysis.route import respond
from verification.design.design import Design
from verification.step5.cases import Case
from verification.step5.running.case_runner import CaseRunner
from verification.step5.running.checked_stretch import checked_steps

PERIOD_LIMIT = 0.01
PEAK_LIMIT = 0.03
_LONGEST_STRETCH = 5.0  # s
_CROSS_CHECKS = 3  # the work of a stretch, in those of the cross-check of `verify`
_LEAST_ROTATION = 1e-3  # rad: in a smaller one, the elastic part of the script's would show
_LEAST_PERIODS = 2.0  # in a stretch, however large the model is
# Each peak that is compared, with the powers of force and length in its unit.
_PEAKS = {"roof_displacement": (0, 1), "base_shear": (1, 0), "damper_force": (1, 0)}


class Pair(NamedTuple):
    """One result of our model, and the same result of the script, in SI units."""

    ours: float
    script: float

    @property
    def difference(self) -> float:
        """How much larger the script's is, as a share of ours."""
        return self.script / self.ours - 1

    def to_dict(self) -> dict[str, float]:
        """Its entry in JSON."""
        return {**self._asdict(), "difference": self.difference}


class ComparedHistory(NamedTuple):
    """Both models from rest, under one record from `start` to `end`, in s.

    If there are no `peaks`, `problem` says why.
    """

    record: str
    direction: str
    start: float
    end: float
    peaks: Mapping[str, Pair]
    problem: str = ""


@dataclass(frozen=True)
class Differences:
    """How a conventional script differs from our model.

    Attributes:
        periods: In s, longest first.
        history: None for a frame that has no records.
        approximations: What the script cannot hold exactly.
    """

    periods: Sequence[Pair]
    history: ComparedHistory | None
    approximations: Sequence[str]

    @property
    def are_small(self) -> bool:
        """Whether the periods are within 1 %, and any history's peaks are known and within 3 %."""
        peaks = self.history.peaks.values() if self.history else ()
        return (
            bool(self.periods)
            and all(abs(pair.difference) <= PERIOD_LIMIT for pair in self.periods)
            and all(abs(pair.difference) <= PEAK_LIMIT for pair in peaks)
            and not (self.history and self.history.problem)
        )

    def measured(self) -> Iterator[str]:
        """The periods and the history, each in a sentence or two."""
        periods = (f"{pair.script:.4g} s ({pair.difference:+z.2%})" for pair in self.periods)
        listed = ", ".join(periods) or "none, since the script's frame has no stiffness at rest"
        yield f"Periods under gravity, with their differences from ours: {listed}."
        if (history := self.history) is None:
            yield "No history was compared, since a frame without a project has no records."
            return
        peaks = (f"{n.replace('_', ' ')} {p.difference:+z.2%}" for n, p in history.peaks.items())
        yield (
            f'Peaks under "{history.record}" along {history.direction}, from {history.start:.4g} '
            f"to {history.end:.4g} s: {history.problem or ', '.join(peaks)}."
        )

    def to_dict(self) -> dict[str, Any]:
        """The `differences` in the JSON of `fivestep export`."""
        history = self.history and self.history._asdict() | {
            "peaks": {name: pair.to_dict() for name, pair in self.history.peaks.items()}
        }
        return {
            "periods": [pair.to_dict() for pair in self.periods],
            "history": history,
            "approximations": list(self.approximations),
            "are_small": self.are_small,
        }


def _run_script(files: Mapping[str, str], folder: Path, has_history: bool) -> dict[str, Any]:
    """In a worker: the periods that these files give, or the peaks of their first history."""
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    # The worker may have run another model, or have a user's module of the same name.
    hidden = {name: sys.modules.pop(name, None) for name in ("model", "dampers")}
    sys.path.insert(0, str(folder))
    ops = opensees()
    try:
        script = runpy.run_path(str(folder / "run.py"))
        if has_history:
            return dict(script["run_history"](folder / "output", **script["HISTORIES"][0]))
        return {"periods": script["periods"]()}
    except (RuntimeError, ValueError, ops.OpenSeesError) as error:
        raise AnalysisError(str(error)) from None
    finally:
        ops.wipe()
        sys.path.remove(str(folder))
        for name, module in hidden.items():
            sys.modules.pop(name, None)
            sys.modules.update({name: module} if module else {})


def _in_worker(
    runner: Runner, title: str, model: ScriptedModel, written: ConventionalModel, has_history: bool
) -> dict[str, Any]:
    files = conventional_files(model, written, "python")
    with tempfile.TemporaryDirectory() as folder:
        return runner.in_worker(title, _run_script, files, Path(folder), has_history)


def _strongest_stretch(design: Design, excitation: Excitation) -> Excitation:
    """As much of a record as OpenSees can run in a short time, where it shakes hardest."""
    if design.project.analysis.cross_check == "whole":
        return excitation
    affordable = _CROSS_CHECKS * checked_steps(design, excitation.steps)
    seconds = min(_LONGEST_STRETCH, affordable * excitation.step)
    steps = round(max(seconds, _LEAST_PERIODS * design.modes.period(0)) / excitation.step)
    if steps >= excitation.steps:
        return excitation
    intensity = np.cumsum(np.square(excitation.sample(0, excitation.steps + 1)).sum(axis=1))
    first = int(np.argmax(intensity[steps:] - intensity[:-steps]))
    return replace(excitation, start=first * excitation.step, end=(first + steps) * excitation.step)


def _from_rest(stretch: Excitation) -> Excitation:
    """A stretch of a record as a record of its own."""
    values = stretch.sample(0, stretch.steps + 1)
    axes = sorted({axis for axis, _ in stretch.channels})
    channels = tuple((axis, Motion(stretch.name, stretch.step, values[:, axis])) for axis in axes)
    return Excitation(stretch.name, channels, stretch.step, stretch.steps * stretch.step)


def compared_history(
    design: Design, name: str, model: ScriptedModel, written: ConventionalModel, runner: Runner
) -> ComparedHistory:
    """The first record along the first direction, in the script and in the condensed engine.

    Args:
        design: Our model.
        name: "UND", "D-L" or "D-NL".
        model: The same, as a script holds it.
        written: Its conventional commands, for Python.
        runner: Where both histories run.
    """
    direction, (record, *_) = next(iter(model.histories.items()))
    stretch = _strongest_stretch(design, record)
    load = _from_rest(stretch)
    compared = ComparedHistory(record.name, direction, stretch.start, stretch.end, {})
    cases, case = CaseRunner(design, runner), Case(design.design_level.name, direction, name)
    # A stretch ends in mid-swing, and the script does not ask whether its frame would stand.
    ours = replace(cases.models.model(case), standing_check="none")
    try:
        run = cases.run(case, ours, step=load.step).under(load)
        (response,) = respond(runner, "History of our model", [run])
        alone = replace(model, histories={direction: [load]})
        peaks = _in_worker(runner, "History of the script", alone, written, has_history=True)
    except AnalysisError as error:
        return compared._replace(problem=f"not compared. {str(error).rstrip('.')}")
    falls = {"our model": bool(response.collapses), "the script": "collapsed_at" in peaks}
    if fallen := [who for who, has_fallen in falls.items() if has_fallen]:
        return compared._replace(problem=f"not compared. It collapses in {' and '.join(fallen)}")
    pairs = {
        key: Pair(float(getattr(response.mean, key)), peaks[key] / written.units.of(1.0, *powers))
        for key, powers in _PEAKS.items()
    }
    if model.isolators is not None:
        moved = peaks["isolator_displacement"] * written.units.length
        pairs["isolator_displacement"] = Pair(float(response.mean.isolator_displacement), moved)
    rotation = response.mean.plastic_rotation if model.hinges and not written.has_fibres else 0.0
    if rotation > _LEAST_ROTATION:
        pairs["hinge_rotation"] = Pair(float(rotation), peaks["hinge_rotation"])
    return compared._replace(peaks={key: pair for key, pair in pairs.items() if pair.ours})


def compared_periods(
    periods: Sequence[float], model: ScriptedModel, written: ConventionalModel, runner: Runner
) -> list[Pair]:
    """Our `periods`, in s, with those of the script, as far as it lists them."""
    bare = replace(model, histories=dict.fromkeys(model.histories, ()))
    try:
        theirs = _in_worker(runner, "Periods of the script", bare, written, has_history=False)
    except AnalysisError:
        # A frame that stands on slack braces alone has no stiffness until it sways.
        if not model.structure.frame.has_elastic_links:
            raise
        return []
    return list(map(Pair, periods, theirs["periods"]))
