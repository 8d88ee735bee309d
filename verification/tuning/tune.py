"""Tunes each direction, and confirms the result on records that the search has not seen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Damper
from interop.tables.catalogue import Device, read_catalogue
from verification.analysis.execution.runner import Runner
from verification.design.design import Design
from verification.design.options import MotionOptions, Targets
from verification.design.project import Project
from verification.design.records import (
    RECORDS_FOR_A_MEAN,
    RecordSet,
    prepare_records,
    target_spectrum,
)
from verification.step5.assessment.code_limits import devices_by_side
from verification.step5.checks import target_reduction
from verification.step5.verification import Verification
from verification.step5.workload import one_model_workload
from verification.tuning.groups import damper_groups
from verification.tuning.search import Search
from verification.tuning.trials import Trial, TrialEvaluator

CURVE_FACTORS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.5)
_TOKEN_RATIO = 10
_MOST_PASSES = 6
# The tuned dampers are verified at a time step of their own, which may move a peak this far.
_USUAL_TRIALS = 200  # in each direction
_STEP_MARGIN = 0.01
# After each failed confirmation the search keeps this much more in hand.
_EXTRA_MARGINS = (0.01, 0.02, 0.03, 0.05)


@dataclass(frozen=True)
class TunedDirection:
    """The designs that one direction's search went through."""

    direct: Trial
    searched: Trial  # the least force on the search's own records, with no margin
    tuned: Trial
    confirmed: Trial  # the tuned dampers under unused records
    confirmations: int
    curve: tuple[Trial, ...]  # the tuned dampers times each of `CURVE_FACTORS`

    @property
    def met(self) -> bool:
        """Whether the tuned dampers meet the targets under both sets of records."""
        return max(self.tuned.worst, self.confirmed.worst) <= 1


@dataclass(frozen=True)
class Tuning:
    """The outcome of `tune`.

    Attributes:
        project: With the tuned dampers, and the targets that they were tuned to.
        directions: The search in each.
        verification: Step 5 of that project.
    """

    project: Project
    directions: Mapping[Direction, TunedDirection]
    verification: Verification

    @property
    def targets_met(self) -> bool:
        """Whether the verification passes, and unused records confirm it."""
        return self.verification.passed and all(one.met for one in self.directions.values())

    @property
    def warnings(self) -> list[str]:
        """On the tuned layout, and then the verification's own."""
        found, design = [], self.verification.design
        for direction in self.directions:
            owned = design.placement.owned_by(direction)
            c = [self.project.frame.dampers[number].law.c for number in owned]
            if max(c) > _TOKEN_RATIO * min(c):
                found.append(
                    f"{direction}: The smallest dampers have {min(c) / max(c):.0%} of the "
                    "largest's c, so a few storeys do nearly all the work. largest_ratio under "
                    "[tuning] limits this."
                )
            sides = devices_by_side(design, direction)[design.structure.storeys.counted]
            if min(count for *_, count in sides) < 2:
                found.append(
                    f"{direction}: A storey has fewer than the two dampers that ASCE 7 asks for. "
                    "Tuning adds and removes none."
                )
        return found + self.verification.warnings

    def total_force(self, which: str) -> float:
        """The sum of the dampers' peak forces, in N, for `which`: "direct" or "tuned"."""
        return float(sum(getattr(one, which).total_force for one in self.directions.values()))

    def to_dict(self) -> dict[str, Any]:
        """The content of tuning.json."""

        def entry(trial: Trial) -> dict[str, Any]:
            peaks = trial.nominal
            return {
                "total_force": trial.total_force,
                "usage": trial.worst,
                "limiting": trial.limiting,
                "drift": float(peaks.drift.max()),
                "acceleration": float(peaks.acceleration.max()),
                "base_shear": peaks.base_shear,
            }

        verified = self.verification.to_dict()
        return {
            "total_force": {which: self.total_force(which) for which in ("direct", "tuned")},
            "targets_met": self.targets_met,
            "targets": self.project.targets.model_dump(exclude_none=True),
            "directions": {
                direction: {
                    **{
                        name: entry(getattr(one, name))
                        for name in ("direct", "searched", "tuned", "confirmed")
                    },
                    "confirmations": one.confirmations,
                    "curve": [
                        {"factor": f, **entry(t)}
                        for f, t in zip(CURVE_FACTORS, one.curve, strict=True)
                    ],
                }
                for direction, one in self.directions.items()
            },
            **{name: verified[name] for name in ("checks", "dampers", "schedule")},
            "warnings": self.warnings,
        }


def _unused_records(design: Design, used: RecordSet, attempt: int) -> dict[Direction, RecordSet]:
    """Fresh artificial records: for the spectrum, or for the mean spectrum of a recorded set."""
    project, spectrum = design.project, design.spectrum
    if project.records:
        spectrum = target_spectrum(
            replace(project, spectrum=None, records=used.records, motions=MotionOptions())
        )
    seed = project.motions.seed + 1000 * attempt
    if project.records:
        options = MotionOptions(
            generate=max(len(used.records), RECORDS_FOR_A_MEAN),
            seed=seed,
            duration=project.motions.duration,
            components=2 if any(record.across for record in used.records) else 1,
        )
    else:
        options = project.motions.model_copy(update={"seed": seed})
    fresh = replace(project, records=(), motions=options)
    return prepare_records(fresh, spectrum, design.periods)


def _catalogue(design: Design, alphas: set[float]) -> list[Device]:
    if len(alphas) > 1:
        raise InputError("The dampers of one direction must share one alpha to be tuned.")
    path = design.project.tuning.catalogue
    devices = (
        []
        if path is None
        else [device for device in read_catalogue(path) if device.alpha in alphas]
    )
    if path is not None and not devices:
        raise InputError(f"{path}: no size has the design's alpha, {min(alphas):g}.")
    return devices


def _tune_direction(
    design: Design,
    direction: Direction,
    start: tuple[Damper, ...],
    records: Mapping[Direction, RecordSet],
    limits: Mapping[str, float],
    runner: Runner,
    earlier: Sequence[TunedDirection],
) -> TunedDirection:
    """`earlier` holds this direction's results from before the other's dampers changed."""
    groups, options = damper_groups(design, direction), design.project.design
    devices = _catalogue(design, {start[n].law.alpha for group in groups for n in group})
    evaluator = TrialEvaluator(design, direction, records, limits, runner)
    # A spring that is only the least of Step 4 shrinks with its damper.
    follow = [not (d.k or options.states_stiffness) for d in design.structure.frame.dampers]
    search = Search(evaluator, start, groups, follow, design.project.tuning.largest_ratio)
    if not earlier:
        ideal = search.run(design.project.tuning.sizes)
    else:
        ideal = search.resized() if len(earlier) == 1 else search.restored()
    tuned = searched = search.from_catalogue(ideal, devices) if devices else ideal
    if 1 - _STEP_MARGIN / 2 < tuned.worst <= 1:
        search.limit = 1 - _STEP_MARGIN
        ideal = search.scaled(search.levels_of(ideal), 0.1)
        tuned = search.from_catalogue(ideal, devices) if devices else ideal
    # A set that has failed a design has shaped the next one, so it never judges again.
    first = earlier[-1].confirmations if earlier else 1
    if earlier and earlier[-1].confirmed.worst > 1:
        first += 1
    for attempt, extra in enumerate((*_EXTRA_MARGINS, 0.0), start=first):
        fresh = TrialEvaluator(
            design, direction, _unused_records(design, records[direction], attempt), limits, runner
        )
        (confirmed,) = fresh.many([tuned.dampers])
        if confirmed.worst <= 1 or tuned.worst > 1 or not extra:
            break
        search.limit = tuned.worst / confirmed.worst - extra
        ideal = search.scaled(search.levels_of(ideal), 0.6)
        tuned = search.from_catalogue(ideal, devices) if devices else ideal
    curve = evaluator.many(
        [search.dampers(search.levels_of(tuned) + np.log(factor)) for factor in CURVE_FACTORS]
    )
    return TunedDirection(
        evaluator.many([design.dampers])[0], searched, tuned, confirmed, attempt, tuple(curve)
    )


def tune_design(design: Design, runner: Runner) -> tuple[Project, dict[Direction, TunedDirection]]:
    """The project with its tuned dampers, and the search of each direction."""
    project, dampers = design.project, design.dampers
    directions: Sequence[Direction] = [d for d in design.directions if d in design.placement.owners]
    default = min(target_reduction(design, direction) for direction in directions)
    limits = project.targets.given or {"drift_reduction": default}
    records = design.record_sets()
    runner.expect("Tuning", _USUAL_TRIALS * one_model_workload(design, records).seconds)
    passes: dict[Direction, list[TunedDirection]] = {direction: [] for direction in directions}
    # Where the frame twists or dampers lie askew, each direction's dampers help the other, so
    # passes follow until neither changes.
    has_skew = any(set(design.sized[d].acting) != set(design.own_dampers(d)) for d in directions)
    coupled = has_skew or any(
        len({design.placement.storey(g[0]) for g in groups}) < len(groups)
        for groups in (damper_groups(design, d) for d in directions)
    )
    for direction in [*directions] * (_MOST_PASSES if coupled else 1):
        earlier = passes[direction]
        if not earlier or earlier[-1].tuned.dampers != dampers:
            earlier.append(
                _tune_direction(design, direction, dampers, records, limits, runner, earlier)
            )
            dampers = earlier[-1].tuned.dampers
    found = {direction: results[-1] for direction, results in passes.items()}
    frame = replace(project.frame, dampers=dampers)
    targets = project.targets if project.targets.given else Targets(drift_reduction=default)
    return replace(project, frame=frame, bays=(), targets=targets), found
