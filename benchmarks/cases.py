"""The benchmarks. Each yields rows of title, measurement and goal."""

from __future__ import annotations

import shutil
import statistics
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.coupled import coupled_history
from benchmarks.fastest import USUAL, PlainHistory, own_opensees_scaled, own_opensees_seconds
from benchmarks.harness import Row, mean_time, process_cost
from benchmarks.incremental import incremental
from benchmarks.large_models import large_models, public_models
from benchmarks.load_cases import load_cases
from benchmarks.models import design_and_record, school, tall_tables
from benchmarks.pendulums import pendulums
from benchmarks.tuning import placement, tuning
from benchmarks.viscous_dampers import viscous_dampers
from benchmarks.yielding import yielding_history, yielding_tall
from fivestep_core.motions.excitation import Excitation
from interop.tables.writer import csv_bytes
from verification.analysis.condensed.solver import CondensedSolver
from verification.design.models import analysis_model
from verification.project.model_names import MODELS

_STRONG = slice(300, 700)  # the samples on which the plain script's settings are chosen


def _verify(folder: Path) -> tuple[float, float]:
    return process_cost("-m", "fivestep", "verify", folder, "--engine", "condensed", "--jobs", 1)


def history() -> Iterator[Row]:
    """One nonlinear history of the school, against the baseline."""
    with school() as folder, threadpool_limits(1):
        design, record = design_and_record(folder)
        script = PlainHistory(folder, design.dampers, record.along)
        model = analysis_model(design, "x", "D-NL")
        solver = CondensedSolver(model, design.modes.reduced)
        excitation = Excitation.of(record, "x", record.along.dt)
        peaks = solver.run(excitation).peaks
        settings = script.stretch(_STRONG).fastest_settings()
        before = mean_time(lambda: solver.run(excitation))
        plain = script.run(settings)
        seconds = (before + mean_time(lambda: solver.run(excitation))) / 2
        usual = script.run(USUAL)["seconds"]
        own = own_opensees_seconds(model, record.along)
    roof = peaks["displacement"][-1] / plain["roof"]
    force = peaks["damper_force"].max() / plain["force"]
    yield (
        "One nonlinear history of the school",
        f"{plain['seconds'] / seconds:.0f} times the baseline ({1e3 * seconds:.1f} ms against "
        f"{plain['seconds']:.1f} s with {settings}), {usual / seconds:.0f} times the usual "
        f"settings and {own / seconds:.0f} times our OpenSees engine; roof {roof - 1:+.2%}, force "
        f"{force - 1:+.2%}",
        "1500 times; 1 %",
    )


def verification() -> Iterator[Row]:
    """The whole of `verify` on the school, against the baseline."""
    with school("generate = 28") as folder:
        design, record = design_and_record(folder)
        plain = usual = own = 0.0
        for model in MODELS:
            script = PlainHistory(folder, design.model_dampers(model), record.along)
            settings = script.stretch(_STRONG).fastest_settings()
            for direction in design.directions:
                plain += 28 * replace(script, direction=direction).run(settings)["seconds"]
            histories = 28 * len(design.directions)
            usual += histories * script.run(USUAL)["seconds"]
            own += histories * own_opensees_seconds(
                analysis_model(design, "x", model), record.along
            )
        times = []
        for _ in range(3):
            shutil.rmtree(folder / "results", ignore_errors=True)  # or its histories are reused
            times.append(_verify(folder)[0])
        seconds = statistics.median(times)
    measured = (
        f"{plain / seconds:.0f} times the baseline ({seconds:.1f} s against {plain:.0f} s), "
        f"{usual / seconds:.0f} times the usual settings and {own / seconds:.0f} times our "
        "OpenSees engine"
    )
    yield "`verify` of the school, 28 records, whole process", measured, "100 times"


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


def tall() -> Iterator[Row]:
    """Twenty storeys with 160 dampers."""
    with school("generate = 7") as folder:
        for name, rows in tall_tables().items():
            (folder / f"{name}.csv").write_bytes(csv_bytes(rows))
        design, record = design_and_record(folder)
        script = PlainHistory(folder, design.dampers, record.along).stretch(slice(600, 631))
        settings = script.fastest_settings()
        plain = 14 * script.scaled_seconds(settings, 2500)
        own = 14 * own_opensees_scaled(analysis_model(design, "x", "D-NL"), script.motion, 2500)
        seconds, memory = process_cost("-c", _TALL_JOB, folder)
        whole, whole_memory = _verify(folder)
    yield (
        "20 storeys, 160 dampers: reduction and 14 nonlinear histories",
        f"{plain / seconds:.0f} times the baseline ({seconds:.1f} s against {plain / 3600:.1f} h "
        f"with {settings}) and {own / seconds:.0f} times our OpenSees engine; {memory:.0f} MB",
        "500 times; 1 GB",
    )
    yield "The same frame: all of `verify`", f"{whole:.0f} s; {whole_memory:.0f} MB", ""


def scaling() -> Iterator[Row]:
    """How time and memory grow with the number and length of the records."""
    costs = []
    for motions in ("generate = 14", "generate = 140", "generate = 14\nduration = 250"):
        with school(motions) as folder:
            costs.append(_verify(folder))
    seconds, memory = costs[0]
    inputs = 9 * 14 * 2500 * 8 / 1e6
    for title, (longer, larger) in zip(("the records", "their length"), costs[1:], strict=True):
        measured = (
            f"{longer / seconds:.1f} times the time; {larger - memory:+.0f} MB on {memory:.0f} "
            f"MB, for {inputs:.1f} MB more input"
        )
        yield f"`verify` with ten times {title}", measured, "11 times; memory as the inputs"


def start_up() -> Iterator[Row]:
    """The commands that should answer at once."""
    flags = "--storeys 3 --period 0.45 --damping 0.3 --alpha 0.15 --dampers 4 --angle 27"
    sizing = ["size", *flags.split(), "--mass", "1010 t", "--sa", "0.52 g"]
    for title, arguments in (("`--help`", ["--help"]), ("`size` from flags", sizing)):
        seconds = min(process_cost("-m", "fivestep", *arguments)[0] for _ in range(3))
        yield title, f"{seconds:.2f} s", "1 s"


BENCHMARKS: dict[str, Callable[[], Iterator[Row]]] = {
    case.__name__: case
    for case in (
        history,
        verification,
        tall,
        yielding_history,
        yielding_tall,
        coupled_history,
        pendulums,
        viscous_dampers,
        incremental,
        tuning,
        placement,
        load_cases,
        scaling,
        large_models,
        public_models,
        start_up,
    )
}
