"""The benchmarks of elastic frames, and the list of all. Each yields rows of the table."""

from __future__ import annotations

import shutil
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks import commands
from benchmarks.coupled import coupled_history
from benchmarks.harness import REPOSITORY, Cost, Plan, Row, process_cost, spread, times_faster
from benchmarks.incremental import incremental
from benchmarks.large_models import large_models, public_models
from benchmarks.models import design_and_record, school, tall_tables
from benchmarks.pendulums import pendulums
from benchmarks.plain_runs import (
    LINEAR,
    SCHOOL_DAMPERS,
    TALL_DAMPERS,
    PlainHistory,
    history_against,
)
from benchmarks.yielding import yielding_history, yielding_tall
from fivestep_core.motions.excitation import Excitation
from interop.tables.writer import csv_bytes
from verification.analysis.condensed.solver import CondensedSolver
from verification.design.models import analysis_model
from verification.project.model_names import MODELS, NONLINEAR

Benchmarks = dict[str, Callable[[Plan], Iterator[Row]]]
_RECORDS = 28


def _verify(folder: Path) -> Cost:
    """With no cross-check, as a plain script has none."""
    shutil.rmtree(folder / "results", ignore_errors=True)  # or its histories are reused
    return commands.fivestep_cost(
        REPOSITORY, "verify", folder, "--engine", "condensed", "--jobs", 1
    )


def history(plan: Plan) -> Iterator[Row]:
    """One nonlinear history of the school, against a plain script."""
    with school() as folder, threadpool_limits(1):
        design, record = design_and_record(folder)
        script = PlainHistory(folder, design.dampers, record.along, SCHOOL_DAMPERS)
        solver = CondensedSolver(analysis_model(design, "x", NONLINEAR), design.modes.reduced)
        measured = history_against(plan, solver, Excitation.of(record, "x"), script)
    yield "One nonlinear history of the school", measured


def verification(plan: Plan) -> Iterator[Row]:
    """The whole of `verify` on the school, against a plain script's histories alone."""
    with school(f"generate = {_RECORDS}") as folder:
        design, record = design_and_record(folder)
        settings = {**dict.fromkeys(MODELS, LINEAR), NONLINEAR: SCHOOL_DAMPERS}
        scripts = [
            PlainHistory(folder, design.model_dampers(model), record.along, settings[model], axis)
            for model in MODELS
            for axis in design.directions
        ]
        ours, theirs = plan.in_turns(
            lambda: _verify(folder).seconds,
            lambda: _RECORDS * sum(script.run()["seconds"] for script in scripts),
        )
    yield f"`verify` of the school, {_RECORDS} records, whole process", times_faster(ours, theirs)


_TALL_JOB = """
import sys, fivestep
from fivestep_core.motions.excitation import Excitation
from verification.analysis.condensed.solver import CondensedSolver
from verification.design.models import analysis_model
design = fivestep.size(sys.argv[1])
for direction, chosen in design.record_sets().items():
    solver = CondensedSolver(analysis_model(design, direction, "D-NL"), design.modes.reduced)
    for record in chosen.records:
        solver.run(Excitation.of(record, direction, record.along.dt))
"""


def tall(plan: Plan) -> Iterator[Row]:
    """Twenty storeys with 160 dampers."""
    with school("generate = 7") as folder:
        for name, rows in tall_tables().items():
            (folder / f"{name}.csv").write_bytes(csv_bytes(rows))
        design, record = design_and_record(folder)
        script = PlainHistory(folder, design.dampers, record.along, TALL_DAMPERS)
        wholes, histories, plain = plan.in_turns(
            lambda: _verify(folder),
            lambda: process_cost("-c", _TALL_JOB, folder),
            lambda: Cost(14 * script.stretch(slice(600, 631)).scaled_seconds(2500), 0.0),
        )
    ratio = times_faster(*([cost.seconds for cost in side] for side in (histories, plain)))
    yield (
        "20 storeys, 160 dampers: reduction and 14 nonlinear histories",
        f"{ratio}; {max(cost.memory for cost in histories):.0f} MB",
    )
    seconds, memory = zip(*wholes, strict=True)
    yield "The same frame: all of `verify`", f"{spread(seconds, 's')}; {max(memory):.0f} MB"


def scaling(plan: Plan) -> Iterator[Row]:
    """How time and memory grow with the number and length of the records."""
    with (
        school("generate = 14") as usual,
        school("generate = 140") as many,
        school("generate = 14\nduration = 250") as long,
    ):
        first, *others = plan.in_turns(
            lambda: _verify(usual), lambda: _verify(many), lambda: _verify(long)
        )
    memory = statistics.median(cost.memory for cost in first)
    for title, costs in zip(("the records", "their length"), others, strict=True):
        ratios = (new.seconds / old.seconds for new, old in zip(costs, first, strict=True))
        more = statistics.median(cost.memory for cost in costs) - memory
        measured = f"{spread(ratios, 'times the time')}; {more:+.0f} MB on {memory:.0f} MB"
        yield f"`verify` with ten times {title}", measured


ON_ALL_CORES: Benchmarks = {
    case.__name__: case
    for case in (
        commands.demo,
        commands.verify_again,
        commands.rc4,
        commands.plinth,
        commands.rc_ejemplo,
        commands.tune_school,
        commands.tune_steel6,
        commands.start_up,
        large_models,
        public_models,
    )
}
# A plain script uses one core, so these do too.
ON_ONE_CORE: Benchmarks = {
    case.__name__: case
    for case in (
        history,
        verification,
        tall,
        yielding_history,
        yielding_tall,
        incremental,
        coupled_history,
        pendulums,
        scaling,
    )
}
