"""The benchmarks of frames that yield."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from threadpoolctl import threadpool_limits

import fivestep
from benchmarks import yielding_baseline
from benchmarks.fastest import PlainHistory, own_opensees_scaled, own_opensees_seconds
from benchmarks.harness import Row, mean_time, process_cost
from benchmarks.models import SCHOOL, design_and_record, school, tall_tables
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
    return PlainHistory(folder, dampers, motion, script=yielding_baseline.run)


def _solver(design: fivestep.Design) -> Solver:
    with Runner(1) as runner:
        return CondensedEngine(runner, design.modes).prepare(analysis_model(design, "x", "D-NL"))


def yielding_history() -> Iterator[Row]:
    """One history of the yielding school, against the baseline."""
    with school(sample=YIELDING_SCHOOL) as folder, threadpool_limits(1):
        design, record = design_and_record(folder)
        motion = record.along.scaled(_INTENSITY)
        solver = _solver(design)
        excitation = Excitation.of(fivestep.Record(motion), "x")
        peaks = solver.run(excitation).peaks
        seconds = mean_time(lambda: solver.run(excitation))
        script = plain_history(folder, design.dampers, motion)
        settings = script.stretch(slice(300, 600)).fastest_settings()
        fastest = script.run(settings)
        own = own_opensees_seconds(analysis_model(design, "x", "D-NL"), motion)
    roof = peaks["displacement"][-1] / fastest["roof"]
    force = peaks["damper_force"].max() / fastest["force"]
    formed = (peaks["plastic_rotation"] > 0).sum()
    yield (
        f"One D-NL history of the yielding school, in which {formed} hinges form",
        f"{fastest['seconds'] / seconds:.0f} times the baseline ({1e3 * seconds:.1f} ms against "
        f"{fastest['seconds']:.0f} s with {settings}) and {own / seconds:.0f} times our OpenSees "
        f"engine; roof {roof - 1:+.2%}, force {force - 1:+.2%}",
        "3000 times",
    )


_TALL_JOB = """
import sys
from benchmarks.yielding import tall_history
tall_history(sys.argv[1])
"""


def tall_history(folder: str) -> tuple[int, float]:
    """From the tables to the end of one history: the hinges formed, and the history's seconds."""
    design, record = design_and_record(Path(folder))
    excitation = Excitation.of(fivestep.Record(record.along.scaled(_INTENSITY)), "x")
    solver, start = _solver(design), time.perf_counter()
    rotations = solver.run(excitation).peaks["plastic_rotation"]
    return int((rotations > 0).sum()), time.perf_counter() - start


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


def yielding_tall() -> Iterator[Row]:
    """Twenty storeys with 6200 hinges and 160 dampers."""
    with school() as folder, threadpool_limits(1):
        write_tall_tables(folder)
        seconds, memory = process_cost("-c", _TALL_JOB, folder, source=SCHOOL.parent.parent)
        formed, alone = tall_history(str(folder))
        design, record = design_and_record(folder)
        whole = record.along.scaled(_INTENSITY)
        script = plain_history(folder, design.dampers, whole)
        steps = len(whole.acceleration) - 1
        script = script.stretch(_TALL_STRETCH)
        settings = script.stretch(slice(12)).fastest_settings()
        scaled = script.scaled_seconds(settings, steps)
        own = own_opensees_scaled(analysis_model(design, "x", "D-NL"), script.motion, steps)
    yield (
        f"One D-NL history of 20 storeys and 160 dampers, in which {formed} of 6200 hinges form",
        f"{scaled / alone:.0f} times the baseline ({alone:.1f} s against {scaled / 3600:.1f} h "
        f"with {settings}) and {own / alone:.0f} times our OpenSees engine; "
        f"{scaled / seconds:.0f} times and {memory:.0f} MB as a whole process, with the reduction",
        "1000 times; 1 GB",
    )
