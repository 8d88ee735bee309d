"""Compares a frame with result files, running whichever of its stored cases they name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Frame, with_effective_stiffness
from fivestep_core.ledger import warnings_in
from fivestep_core.structure.structure import assemble
from interop.models import open_cases
from interop.result_files.reader import read_results
from interop.result_files.values import Results
from verification.analysis.execution.runner import Runner
from verification.analysis.modal import analyse_modes
from verification.commercial.comparison import Comparison, compare_results
from verification.commercial.curves import misfit
from verification.commercial.result import CaseResult
from verification.commercial.running import run_load_cases


def _in_joint_axes(result: CaseResult, joint_axes: Mapping[str, Floats]) -> CaseResult:
    """SAP2000 gives a turned joint's results in its own axes."""
    moves = result.displacements.copy()
    for joint, axes in joint_axes.items():
        if (node := result.structure.index.get(joint)) is not None:
            moves[node] = (axes if result.kind == "static" else abs(axes)) @ moves[node]
    return replace(result, displacements=moves)


def _run_cases(
    frame: Frame, results: Results, runner: Runner, allow_unsupported: bool
) -> dict[str, CaseResult | InputError]:
    names = list(dict.fromkeys([*(key.case for key in results.values), *results.curves]))
    if frame.source is None or not names:
        return dict.fromkeys(names, InputError("only a SAP2000 or ETABS model has load cases."))
    model = open_cases(frame.source, frame.given_sections)
    if "" in results.curves:
        names = list(dict.fromkeys([*model.pushovers, *names]))
    lossy = allow_unsupported or any(note.kind == "unsupported" for note in frame.ledger)
    return {
        name: _in_joint_axes(found, model.joint_axes) if isinstance(found, CaseResult) else found
        for name, found in run_load_cases(model.read, names, runner, lossy).items()
    }


def _name_the_curve(results: Results, cases: dict[str, CaseResult | InputError]) -> None:
    """ETABS's table of a pushover names no case, so it goes to the nearest of the model's."""
    curves = {
        n: case.pushover
        for n, case in cases.items()
        if isinstance(case, CaseResult) and case.pushover
    }
    curves = {name: curve for name, curve in curves.items() if name not in results.curves}
    if not curves:
        causes = (case.problems[0] for case in cases.values() if isinstance(case, InputError))
        cases[""] = InputError(next(causes, "the model has no pushover case for their curve."))
        return
    nearest = min(curves, key=lambda name: round(misfit(curves[name], results.curves[""])))
    results.curves[nearest] = results.curves.pop("")
    if len(curves) > 1:
        results.warnings.append(
            f"Their pushover table names no case. Of {listed(curves)}, it is set beside the "
            f'nearest, "{nearest}". Add a column "Case" to choose.'
        )


def compare_frame(
    frame: Frame,
    files: Sequence[Path],
    runner: Runner,
    tolerance: float | None = None,
    allow_unsupported: bool = False,
) -> Comparison:
    """Our results beside those in the files. `tolerance` replaces each kind's own."""
    results = read_results(list(files))
    cases = _run_cases(frame, results, runner, allow_unsupported)
    if "" in results.curves:
        _name_the_curve(results, cases)
    used = {key.case for key in results.values} | results.curves.keys()
    cases = {name: case for name, case in cases.items() if name in used}
    notes = list(frame.ledger)
    notes += (
        note for case in cases.values() if isinstance(case, CaseResult) for note in case.notes
    )
    modes = None
    if results.modes:
        structure = assemble(with_effective_stiffness(frame))
        modes = analyse_modes(structure, runner, min(max(results.modes), 500) + 3)
    comparison = compare_results(modes, results, cases, tolerance)
    return replace(comparison, warnings=(*warnings_in(notes), *comparison.warnings))
