"""The benchmarks of frames that yield."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from threadpoolctl import threadpool_limits

import fivestep
from benchmarks import yielding_baseline
from benchmarks.harness import Plan, Row, mean_time, process_cost, times_faster
from benchmarks.models import SCHOOL, design_and_record, school, tall_tables
from benchmarks.plain_runs import HINGES, PlainHistory, history_against
from fivestep_core.motions.excitation import Excitation
from interop.tables.writer import csv_bytes
from verification.analysis.engines import CondensedEngine
from verification.analysis.execution.runner import Runner, Solver
from verification.design.models import analysis_model

YIELDING_SCHOOL = SCHOOL.with_name("school-yielding")
_INTENSITY = 2.0  # of the design records, so that the damped frames yield widely
_TALL_STRETCH = slice(600, 641)


def plain_history(
    folder: Path, dampers: Sequence[fivestep.Damper], motion: fivestep.Motion
) -> PlainHistory:
    """In the plain script with hinges, along x."""
    return PlainHistory(folder, dampers, motion, HINGES, script=yielding_baseline.run)


def _solver(design: fivestep.Design) -> Solver:
    with Runner(1) as runner:
        return CondensedEngine(runner, design.modes).prepare(analysis_model(design, "x", "D-NL"))


def yielding_history(plan: Plan) -> Iterator[Row]:
    """One history of the yielding school, against a plain script."""
    with school(sample=YIELDING_SCHOOL) as folder, threadpool_limits(1):
        design, record = design_and_record(folder)
        motion = record.along.scaled(_INTENSITY)
        solver = _solver(design)
        excitation = Excitation.of(fivestep.Record(motion), "x")
        formed = (solver.run(excitation).peaks["plastic_rotation"] > 0).sum()
        script = plain_history(folder, design.dampers, motion)
        measured = history_against(plan, solver, excitation, script)
    yield f"One D-NL history of the yielding school, in which {formed} hinges form", measured


_TALL_JOB = """
import sys
from benchmarks.yielding import tall_history
tall_history(sys.argv[1])
"""


def tall_history(folder: str) -> None:
    """All from reading the tables to the end of one history."""
    design, record = design_and_record(Path(folder))
    _solver(design).run(Excitation.of(fivestep.Record(record.along.scaled(_INTENSITY)), "x"))


def write_tall_tables(folder: Path) -> None:
    """The 20 storeys, with strengths and loads."""
    tables = {name: [list(row) for row in rows] for name, rows in tall_tables().items()}
    tables["sections"][0] += ["My33 [kN*m]", "My22 [kN*m]", "hardening"]
    tables["sections"][1] += [1500, 1500, 0.03]
    tables["sections"][2] += [300, None, 0.03]
    tables["members"][0].append("load [kN/m]")
    for row in tables["members"][1:]:
        row.append(23 if row[3] == "beam" else None)
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_bytes(csv_bytes(rows))


def yielding_tall(plan: Plan) -> Iterator[Row]:
    """Twenty storeys with 6200 hinges and 160 dampers."""
    with school() as folder, threadpool_limits(1):
        write_tall_tables(folder)
        design, record = design_and_record(folder)
        motion, solver = record.along.scaled(_INTENSITY), _solver(design)
        excitation = Excitation.of(fivestep.Record(motion), "x")
        formed = (solver.run(excitation).peaks["plastic_rotation"] > 0).sum()
        whole = process_cost("-c", _TALL_JOB, folder)
        script = plain_history(folder, design.dampers, motion).stretch(_TALL_STRETCH)
        ours, theirs = plan.in_turns(
            lambda: mean_time(lambda: solver.run(excitation)),
            lambda: script.scaled_seconds(excitation.steps),
        )
    yield (
        f"One D-NL history of 20 storeys and 160 dampers, in which {formed} of 6200 hinges form",
        f"{times_faster(ours, theirs)}. With reading and reduction, {whole.seconds:.1f} s and "
        f"{whole.memory:.0f} MB",
    )
