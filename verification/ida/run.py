"""Raises each record until the frame collapses or reaches a stated drift, and brackets that."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fivestep_core.constants import GRAVITY, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.response_spectrum import response_spectrum
from verification.analysis.execution.runner import Runner
from verification.analysis.history import Outcome
from verification.analysis.responses.rows import drift_ratio_rows
from verification.analysis.retries import outcomes_of, outcomes_with_retries
from verification.analysis.route import Run
from verification.analysis.stepping import CheckedPeaks, choose_step, longest_step
from verification.design.design import Design
from verification.ida.curves import Curve
from verification.ida.damper_limits import is_unchanged, limited_dampers, other_limits
from verification.ida.findings import ida_notes
from verification.ida.limits import LimitState, limit_states, limited_responses, peak_over
from verification.ida.result import IncrementalAnalysis, ModelCurves
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.member_demands import CAPACITY_SOURCES
from verification.step5.cases import Case
from verification.step5.governing_cases import level_alone, schedule_alone
from verification.step5.running.case_runner import CaseRunner
from verification.step5.safety_search import indexed_level, safety_index
from verification.step5.stated_limits import unlimited

_MOST_INTENSITIES = 25


@dataclass(frozen=True)
class _Track:
    """One model along one direction, with each record scaled to an intensity of 1 m/s2.

    The `earlier` tracks differ from it only in the limits of their dampers.
    """

    run: Run
    unit_cases: Sequence[Excitation]
    curves: tuple[Curve, ...]
    limits: tuple[LimitState, ...]
    originals: tuple[int, ...]
    earlier: tuple[_Track, ...] = ()

    def known(self, record: int, intensity: float) -> Outcome | None:
        """An earlier track's outcome under the record at this position, if it holds here too."""
        for track in self.earlier:
            outcome = track.curves[record].outcomes.get(intensity)
            history = outcome and outcome.history
            if history and is_unchanged(history, track.run.dampers, self.run.dampers):
                return outcome
        return None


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


def _run(cases: CaseRunner, case: Case, pilot: Excitation, dampers: Sequence[Damper]) -> Run:
    """It records only what the limits need, at a step that gets that right under `pilot`.

    The step is found with no stops and no failure, so that it is the same whatever the limits.
    """
    design, runner, model = cases.design, cases.runner, cases.models.model(case)
    needed = [
        "drift_ratio",
        *CAPACITY_SOURCES,
        *(response.source for response in limited_responses(design.project.targets)),
    ]
    # A verification checks the members of D-NL alone.
    available = {**cases.models.model(case._replace(model=NONLINEAR)).recorders, **model.recorders}
    recorders = {name: available[name] for name in needed if name in available}
    model = replace(model, dampers=unlimited(dampers), recorders=recorders, reads_collapses=False)
    run = cases.run(case, model, step=longest_step(model), may_be_linear=True)
    names = (*(n for n in recorders if n not in CAPACITY_SOURCES), "stroke", "damper_force")
    step = design.project.analysis.time_step or choose_step(
        runner, run.model, pilot, design.modes, case.direction, CheckedPeaks(names, names)
    )
    model = replace(model, dampers=tuple(dampers))
    return cases.run(
        case, model, runner.opensees_only, step, may_be_linear=not runner.opensees_only
    )


def _run_rounds(
    runner: Runner,
    title: str,
    tracks: Sequence[_Track],
    choose: Callable[[_Track, Curve], float | None],
) -> None:
    """Each round runs one more history of every curve that asks for one, all side by side."""

    def next_new(track: _Track, record: int) -> float | None:
        curve = track.curves[record]
        while (at := choose(track, curve)) is not None and (known := track.known(record, at)):
            curve.outcomes[at] = known
        return at

    rounds = 0
    while wanted := [
        (track, track.curves[record], case, intensity)
        for track in tracks
        for record, case in enumerate(track.unit_cases)
        if (intensity := next_new(track, record)) is not None
    ]:
        rounds += 1
        pairs = [(track.run, case.scaled(intensity)) for track, _, case, intensity in wanted]
        outcomes = outcomes_with_retries(runner, f"{title} {rounds}", pairs)
        for (_, curve, _, intensity), outcome in zip(wanted, outcomes, strict=True):
            curve.outcomes[intensity] = outcome


def _step_change(runner: Runner, track: _Track) -> float:
    """The change on halving the step, at half the median capacity: near collapse it is erratic."""
    ranked = sorted(
        zip(track.curves, track.unit_cases, strict=True), key=lambda entry: entry[0].bracket
    )
    curve, case = ranked[len(ranked) // 2]
    if not (standing := curve.standing):
        return 0.0
    intensity = min(standing, key=lambda at: abs(at - curve.bracket[0] / 2))
    finer = replace(case.scaled(intensity), step=standing[intensity].step / 2)
    (outcome,) = outcomes_of(runner, "Checking the time step", [(track.run, finer)])
    if outcome.history is None or outcome.history.collapse:
        return 1.0
    coarse = peak_over("drift_ratio", 1.0, standing[intensity])
    fine = peak_over("drift_ratio", 1.0, outcome.history)
    return abs(coarse / fine - 1)


def _track(
    cases: CaseRunner,
    case: Case,
    dampers: Sequence[Damper],
    limits: Sequence[LimitState],
    new_curve: Callable[[str], Curve],
) -> _Track:
    design, records = cases.design, cases.records(case.level)[case.direction]
    unit_cases = _unit_cases(design, case.direction, records)
    pilot = unit_cases[0].scaled(float(design.spectrum(design.periods[case.direction])))
    return _Track(
        run=_run(cases, case, pilot, dampers),
        unit_cases=unit_cases,
        curves=tuple(new_curve(load_case.name) for load_case in unit_cases),
        limits=tuple(limit for limit in limits if dampers or not limit.of_dampers),
        originals=tuple(origin.record for origin in records.origins.values()),
    )


def _climb(runner: Runner, tracks: Sequence[_Track], ladder: Sequence[float], title: str) -> None:
    """Take each curve up the ladder to its end and then, if it is searched, bracket that."""
    _run_rounds(runner, f"Intensity{title}", tracks, lambda _, curve: curve.next_step(ladder))
    if tracks[0].curves[0].is_searched:
        _run_rounds(
            runner,
            f"Bracketing{title}",
            tracks,
            lambda track, curve: curve.next_refinement(ladder[0], track.limits),
        )


def _with_other_limits(
    cases: CaseRunner, damped: Mapping[Direction, _Track], ladder: Sequence[float]
) -> dict[Direction, dict[str, ModelCurves]]:
    """The ends of the curves with `other_limits`. A history that reached none is not run again."""
    level, first = cases.design.design_level.name, next(iter(damped.values()))
    earlier = {direction: [track] for direction, track in damped.items()}
    curves: dict[Direction, dict[str, ModelCurves]] = {direction: {} for direction in damped}

    def new_curve(record: str) -> Curve:
        return replace(first.curves[0], record=record, outcomes={})

    for name, dampers in other_limits(first.run.dampers).items():
        for direction, tracks in earlier.items():
            track = _track(cases, Case(level, direction), dampers, (), new_curve)
            tracks.append(replace(track, earlier=tuple(tracks)))
            curves[direction][name] = ModelCurves(track.curves, (), originals=track.originals)
        latest = [tracks[-1] for tracks in earlier.values()]
        _climb(cases.runner, latest, ladder, f", {name.replace('_', ' ')},")
    return curves


def run_ida(
    design: Design,
    runner: Runner,
    drift_ratio: float | None = None,
    intensities: Sequence[float] = (),
) -> IncrementalAnalysis:
    """Until `drift_ratio`, or by default that of collapse. Given `intensities` are all that run."""
    drift_ratio = drift_ratio or design.project.analysis.collapse_drift_ratio
    cases, at_design = CaseRunner(design, runner), design.design_level.name
    schedule = tuple(schedule_alone(cases))
    limited = tuple(limited_dampers(design, schedule))
    dampers = [own.damper for own in limited]
    limits = limit_states(design, schedule, drift_ratio, dampers)
    new_curve = partial(Curve, last_drift_ratio=drift_ratio, is_searched=not intensities)
    tracks = {
        (direction, name): _track(cases, Case(at_design, direction, name), own, limits, new_curve)
        for name, own in ((NONLINEAR, dampers), (BARE, []))  # the slower first
        for direction in design.directions
    }
    ladder = tuple(intensities) or choose_intensities(design, drift_ratio)
    _climb(runner, [*tracks.values()], ladder, "")
    others = _with_other_limits(cases, {d: tracks[d, NONLINEAR] for d in design.directions}, ladder)
    if not intensities:
        highest = max(max(curve.outcomes) for track in tracks.values() for curve in track.curves)
        ladder = tuple(intensity for intensity in ladder if intensity <= highest)
    models = {
        key: ModelCurves(track.curves, track.limits, _step_change(runner, track), track.originals)
        for key, track in tracks.items()
    }
    directions = {
        d: {name: models[d, name] for name in (BARE, NONLINEAR)} for d in design.directions
    }
    notes = [*ida_notes(design, directions, limited, others), *design.notes]
    notes += (
        note
        for record_set in cases.records(design.design_level.name).values()
        for note in record_set.notes
    )
    index, in_opensees = None, runner.opensees_only
    if not intensities and (level := indexed_level(design)) is not None:
        index = safety_index(cases, level_alone(cases, level, in_opensees), in_opensees)
    ledger = tuple(dict.fromkeys(notes))
    return IncrementalAnalysis(
        design, ladder, drift_ratio, directions, schedule, ledger, index, limited, others
    )
