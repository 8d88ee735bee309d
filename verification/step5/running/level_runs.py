"""Runs and judges the hazard levels beside the design one."""

from __future__ import annotations

from collections.abc import Mapping

from fivestep_core.constants import Direction
from verification.analysis.engines import EngineName
from verification.analysis.execution.runner import Runner
from verification.design.design import Design
from verification.project.levels import Level, hazard_levels, level_records
from verification.project.records import RecordSet
from verification.step5.order.schedule import ScheduleLine, damper_schedule
from verification.step5.result import LevelResult
from verification.step5.running.direction_run import DirectionRun
from verification.step5.verdict.checks import level_checks


def runs_at_level(
    design: Design, level: Level, runs: Mapping[Direction, DirectionRun]
) -> dict[Direction, DirectionRun]:
    """The design level's runs, under the records of another."""
    records = level_records(design, level, {d: run.records for d, run in runs.items()})
    return {d: run.at_level(level, records[d]) for d, run in runs.items()}


def run_levels(
    design: Design, runs: Mapping[Direction, DirectionRun], engine: EngineName
) -> dict[str, LevelResult]:
    """By name. `runs` are those of the design level."""
    results = {}
    for level in hazard_levels(design):
        directions = {
            direction: run.level_result(engine, level.is_judged)
            for direction, run in runs_at_level(design, level, runs).items()
        }
        checks = level_checks(level.judging(design), directions) if level.is_judged else []
        results[level.name] = LevelResult(level, directions, tuple(checks))
    return results


def schedule_alone(
    design: Design, records: Mapping[Direction, RecordSet], runner: Runner
) -> list[ScheduleLine]:
    """The schedule that a verification gives, from only the histories that it needs."""
    runs = {d: DirectionRun(design, d, records[d], runner) for d in design.directions}
    for_ratings = [
        response
        for level in hazard_levels(design)
        if level.rates_devices
        for run in runs_at_level(design, level, runs).values()
        for response in run.device_responses()
    ]
    at_design = [response for run in runs.values() for response in run.device_responses()]
    return damper_schedule(design, at_design, for_ratings)
