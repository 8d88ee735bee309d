"""Incremental dynamic analysis, as a function."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

from fivestep.api import ProjectSource, as_project, runs_in_opensees
from fivestep_core.errors import InputError
from interop.numbers import parse_number
from interop.outputs import check_folder, write_files
from interop.units import parse_quantity
from verification.analysis.engines import EngineName
from verification.analysis.execution.runner import Progress, Runner
from verification.ida.result import IncrementalAnalysis
from verification.ida.run import run_ida
from verification.step5.run import design_as_verified


def _drift_ratio(to: float | str | None, most: float) -> float | None:
    try:
        if isinstance(to, str):
            to = parse_number(to.strip().removesuffix("%").strip()) / (100 if "%" in to else 1)
    except InputError as error:
        raise error.within("to") from None
    if to is not None and not 0 < to <= most:
        raise InputError(
            f'to is {to:g}; it is a drift ratio, such as 0.04 or "4 %", above zero and at most '
            f"the project's collapse_drift_ratio, {most:g}."
        )
    return to


def _intensities(given: Sequence[float | str]) -> list[float]:
    try:
        values = [
            parse_quantity(v, "acceleration", None) if isinstance(v, str) else v for v in given
        ]
    except InputError as error:
        raise error.within("intensity") from None
    if not all(0 < value < math.inf for value in values):
        raise InputError("each intensity must be above zero.")
    return sorted(set(map(float, values)))


def ida(
    project: ProjectSource,
    out: str | Path | None = None,
    *,
    to: float | str | None = None,
    intensities: Sequence[float | str] = (),
    engine: EngineName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> IncrementalAnalysis:
    """Run the project's records at rising intensity, with and without its dampers.

    Args:
        project: A project, or the path of its file or folder.
        out: A folder for ida.html, ida.json and a table. This run's histories are kept there, so
            that a stopped run can continue.
        to: The drift ratio at which a record is taken no higher, such as 0.04 or "4 %". By default,
            the collapse drift ratio.
        intensities: Values of Sa at the governing period, in m/s2 or as texts such as "0.5 g", to
            run in place of those that bracket each record's capacity.
        engine: "opensees" runs every history in full OpenSees. By default, the project's.
        jobs: The number of local cores to use. By default, all.
        scheduler: The address of a Dask cluster to run the histories on.
        executor: Any `concurrent.futures` executor to run the histories on.
        progress: Called with a stage's title, the jobs done and the jobs in all.
    """
    loaded = as_project(project)
    drift_ratio = _drift_ratio(to, loaded.analysis.collapse_drift_ratio)
    ladder = _intensities(intensities)
    store = None if out is None else Path(out) / "ida-histories"
    if store is not None:
        check_folder(store.parent, "ida", "ida.html", "ida.json", "ida_histories.csv")
        check_folder(store, "ida")
    with Runner(
        jobs,
        scheduler=scheduler,
        executor=executor,
        store=store,
        progress=progress,
        opensees_only=runs_in_opensees(loaded, engine),
    ) as runner:
        analysis = run_ida(design_as_verified(loaded, runner), runner, drift_ratio, ladder)
        if out is not None:
            from verification.report.ida.ida_report import ida_files

            write_files(ida_files(analysis, Path(out)), "ida", loaded.frame.inputs)
            runner.prune_store()
    return analysis
