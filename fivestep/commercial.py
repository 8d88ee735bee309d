"""Runs and checks the models of commercial programs."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from fivestep.project_file.loading import model_of, read_frame
from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from interop.display import Display, UnitSystem
from interop.models import open_cases
from interop.outputs import check_file, write_files
from interop.result_files.reader import is_plain_file
from verification.analysis.engines import EngineName, engine_name
from verification.analysis.execution.runner import Runner
from verification.commercial.result import CaseResult
from verification.commercial.running import run_load_case
from verification.comparison.comparing import compare_frame, compare_tables
from verification.comparison.result import Comparison


def run_case(
    model: str | Path, case: str, *, engine: EngineName = "auto", allow_unsupported: bool = False
) -> CaseResult:
    """Run a load case stored in a SAP2000 or ETABS model.

    Args:
        model: The path of the model, or of a project that names it.
        case: The name of the case.
        engine: "opensees" runs all of it in OpenSees, and the others in our own solvers.
        allow_unsupported: Go on without what cannot be converted.
    """
    engine = engine_name(engine)
    path, options = model_of(Path(model))
    stored = open_cases(path, options.sections).read(case)
    with Runner(opensees_only=engine == "opensees") as runner:
        return run_load_case(stored, runner, engine, allow_unsupported or options.allow_unsupported)


def compare(
    model: Frame | str | Path,
    results: Sequence[str | Path],
    out: str | Path | None = None,
    *,
    tolerance: float | None = None,
    units: UnitSystem = "si",
    allow_unsupported: bool = False,
    causes: bool = True,
) -> Comparison:
    """Set our results beside another program's, and find the cause of any difference.

    Args:
        model: A frame, or the path of a model, a project or the table of our peaks that `export`
            wrote.
        results: The other program's result files.
        out: An HTML page to write.
        tolerance: One ratio for all results, such as 0.02, in place of the default tolerance of
            each kind of result.
        units: The units of the page: "si" or "us".
        allow_unsupported: Go on without what cannot be converted, in the model or its cases.
        causes: Whether to look for the cause of a difference, by trying common modelling mistakes.
            That takes about 50 analyses of the results that differ.
    """
    if tolerance is not None and not 0 < tolerance < 1:
        raise InputError(f"tolerance is a ratio, such as 0.02, not {tolerance:g}.")
    files, ours = list(map(Path, results)), model if isinstance(model, Frame) else Path(model)
    if isinstance(ours, Path) and not is_plain_file(ours):
        ours = read_frame(ours, allow_unsupported=allow_unsupported)
    inputs = ours.reading(*files).inputs if isinstance(ours, Frame) else frozenset({ours, *files})
    if out is not None:
        check_file(Path(out), inputs)
    if isinstance(ours, Frame):
        with Runner() as runner:
            comparison = compare_frame(ours, files, runner, tolerance, allow_unsupported, causes)
    else:
        comparison = compare_tables(ours, files, tolerance)
    if out is not None:
        from verification.report.commercial.comparison_report import comparison_html

        page = comparison_html(comparison, ours.name, [path.name for path in files], Display(units))
        write_files({Path(out): page}, "compare", inputs)
    return comparison
