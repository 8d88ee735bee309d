"""Raises each record until the frame collapses or reaches a stated drift, and brackets that."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fivestep_core.constants import GRAVITY, Direction
from fivestep_core.errors import InputError
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.response_spectrum import response_spectrum
from verification.analysis.engines import CondensedEngine, OpenSeesEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.history import Outcome
from verification.analysis.responses.rows import drift_ratio_rows
from verification.analysis.stepping import CheckedPeaks, choose_step, longest_step
from verification.analysis.suite import SuiteModel, run_pairs
from verification.design.design import Design
from verification.design.models import analysis_model
from verification.ida.curves import Curve
from verification.ida.findings import ida_notes
from verification.ida.limits import LimitState, limit_states, peak_over
from verification.ida.result import IncrementalAnalysis, ModelCurves
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.running.level_runs import schedule_alone

_MOST_INTENSITIES = 25
_SMALLER_STEPS = 2  # how often a history that fails is tried again at half its step


@dataclass(frozen=True)
class _Track:
    """One model along one direction, with each record scaled to an intensity of 1 m/s2."""

    model: SuiteModel
    unit_cases: Sequence[Excitation]
    curves: tuple[Curve, ...]
    limits: tuple[LimitState, ...]


def _elastic_capacity(design: Design, direction: Direction, drift_ratio: float) -> float:
    """The intensity at which the governing mode of the elastic, bare frame reaches a drift."""
    sway = design.modes.sway_shape(direction)
    return drift_ratio / float(np.abs(drift_ratio_rows(design.structure) @ sway).max())


def choose_intensities(design: Design, drift_ratio: float) -> tuple[float, ...]:
    """From half the design level they double. Where a capacity may lie, they rise by 40 %."""
    expected = min(_elastic_capacity(design, d, drift_ratio) for d in design.directions)
    at_design = min(float(design.spectrum(period)) for period in design.periods.values())
    ladder = [min(at_design / 2, expected / 8) / GRAVITY]
    while len(ladder) < _MOST_INTENSITIES:
        ladder.append(ladder[-1] * (2.0 if ladder[-1] * GRAVITY < expected / 6 else 1.4))
    return tuple(GRAVITY * float(f"{in_g:.2g}") for in_g in ladder)


def _unit_cases(design: Design, direction: Direction, records: RecordSet) -> list[Excitation]:
    period, cases = design.periods[direction], []
    for record, case in zip(records.records, design.load_cases(records, direction), strict=True):
        if not (ordinate := float(response_spectrum(record.along, period)[0])) > 0:
            raise InputError(f'record "{record.name}" has no motion, so it cannot be scaled.')
        cases.append(case.scaled(1 / ordinate))
    return cases


def _suite_model(
    design: Design, direction: Direction, name: str, pilot: Excitation, runner: Runner
) -> SuiteModel:
    """It records only what the limits need, at a step that gets that right under `pilot`."""
    model = analysis_model(design, direction, name)
    recorded = ["drift_ratio"]
    if design.project.targets.floor_acceleration:
        recorded.append("peak_acceleration")
    recorders = {key: model.recorders[key] for key in recorded}
    model = replace(model, recorders=recorders, reads_collapses=False)
    solver = CondensedEngine(runner, design.modes).prepare(model)
    prepared = SuiteModel(f"{name} along {direction}", solver, longest_step(model))
    names = (*recorded, "stroke", "damper_force")
    step = design.project.analysis.time_step or choose_step(
        runner, prepared, pilot, design.modes, direction, CheckedPeaks(names, names)
    )
    if runner.opensees_only:
        prepared = prepared._replace(solver=OpenSeesEngine().prepare(model))
    return prepared._replace(longest_step=step)


def _with_retries(
    runner: Runner, stage: str, pairs: list[tuple[SuiteModel, Excitation]]
) -> list[Outcome]:
    outcomes = run_pairs(runner, stage, pairs)
    for halvings in range(1, _SMALLER_STEPS + 1):
        if failed := [number for number, one in enumerate(outcomes) if one.history is None]:
            finer = []
            for model, case in (pairs[number] for number in failed):
                step = case.refined(model.longest_step).step / 2**halvings
                finer.append((model, replace(case, step=step)))
            again = run_pairs(runner, f"{stage}, at a smaller step", finer)
            for number, outcome in zip(failed, again, strict=True):
                outcomes[number] = outcome
    return outcomes


def _run_rounds(
    runner: Runner,
    title: str,
    tracks: Sequence[_Track],
    choose: Callable[[_Track, Curve], float | None],
) -> None:
    """Each round runs one more history of every curve that asks for one, all side by side."""
    rounds = 0
    while wanted := [
        (track, curve, case, intensity)
        for track in tracks
        for curve, case in zip(track.curves, track.unit_cases, strict=True)
        if (intensity := choose(track, curve)) is not None
    ]:
        rounds += 1
        pairs = [(track.model, case.scaled(intensity)) for track, _, case, intensity in wanted]
        outcomes = _with_retries(runner, f"{title} {rounds}", pairs)
        for (_, curve, _, intensity), outcome in zip(wanted, outcomes, strict=True):
            curve.outcomes[intensity] = outcome


def _step_change(runner: Runner, track: _Track) -> float:
    """Of the median record at half its capacity. Nearer to collapse, any change grows wildly."""
    ranked = sorted(
        zip(track.curves, track.unit_cases, strict=True), key=lambda one: one[0].bracket
    )
    curve, case = ranked[len(ranked) // 2]
    if not (standing := curve.standing):
        return 0.0
    intensity = min(standing, key=lambda at: abs(at - curve.bracket[0] / 2))
    finer = replace(case.scaled(intensity), step=standing[intensity].step / 2)
    (outcome,) = run_pairs(runner, "Checking the time step", [(track.model, finer)])
    if outcome.history is None or outcome.history.collapse:
        return 1.0
    coarse = peak_over("drift_ratio", 1.0, standing[intensity])
    fine = peak_over("drift_ratio", 1.0, outcome.history)
    return abs(coarse / fine - 1)


def _tracks(
    design: Design,
    records: Mapping[Direction, RecordSet],
    limits: Sequence[LimitState],
    drift_ratio: float,
    runner: Runner,
) -> dict[tuple[Direction, str], _Track]:
    tracks = {}
    for name in (NONLINEAR, BARE):  # the slower first
        own = tuple(limit for limit in limits if name == NONLINEAR or not limit.of_dampers)
        for direction, period in design.periods.items():
            cases = _unit_cases(design, direction, records[direction])
            pilot = cases[0].scaled(float(design.spectrum(period)))
            curves = tuple(Curve(case.name, drift_ratio) for case in cases)
            model = _suite_model(design, direction, name, pilot, runner)
            tracks[direction, name] = _Track(model, cases, curves, own)
    return tracks


def run_ida(
    design: Design,
    runner: Runner,
    drift_ratio: float | None = None,
    intensities: Sequence[float] = (),
) -> IncrementalAnalysis:
    """Until `drift_ratio`, or by default that of collapse. Given `intensities` are all that run."""
    drift_ratio = drift_ratio or design.project.analysis.collapse_drift_ratio
    records = design.record_sets()
    schedule = tuple(schedule_alone(design, records, runner))
    tracks = _tracks(
        design, records, limit_states(design, schedule, drift_ratio), drift_ratio, runner
    )
    ladder = tuple(intensities) or choose_intensities(design, drift_ratio)
    each = [*tracks.values()]
    _run_rounds(runner, "Intensity", each, lambda _, curve: curve.next_step(ladder))
    if not intensities:
        _run_rounds(
            runner, "Bracketing", each, lambda track, c: c.next_refinement(ladder[0], track.limits)
        )
        highest = max(max(curve.outcomes) for track in each for curve in track.curves)
        ladder = tuple(intensity for intensity in ladder if intensity <= highest)
    models = {
        k: ModelCurves(t.curves, t.limits, _step_change(runner, t)) for k, t in tracks.items()
    }
    directions = {
        d: {name: models[d, name] for name in (BARE, NONLINEAR)} for d in design.directions
    }
    analysis = IncrementalAnalysis(design, ladder, drift_ratio, directions, schedule)
    notes = [*design.notes, *(note for one in records.values() for note in one.notes)]
    return replace(analysis, notes=tuple(dict.fromkeys([*ida_notes(analysis), *notes])))
