"""Compares a frame with result files, running whichever of its stored cases they name."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import warnings_in
from fivestep_core.loading.cases import LoadCase
from interop.models import StoredCases, open_cases
from interop.result_files.reader import read_results
from interop.result_files.values import Key, Results, key_name
from interop.tables.labels import Labels
from verification.analysis.execution.runner import Runner
from verification.commercial.result import CaseResult
from verification.commercial.running import run_load_cases
from verification.comparison.causes import Findings, find_causes
from verification.comparison.curves import misfit
from verification.comparison.evidence import Evidence, OurModel
from verification.comparison.result import Comparison
from verification.comparison.rows import ComparisonRow, size_rows

_MOST_NAMED = 5  # of the cases that are skipped, with their reasons
_WRITTEN_CASE = re.compile(r"FS[-\d]")  # as `export` names its histories
# What cannot be run as a slip, by the group of the results that differ.
_HINTS = {
    "period": "Check the mass source, end offsets, slabs, walls, releases and diaphragms. The "
    "other program's tables of masses, centres of rigidity and storey stiffness help to tell "
    "these apart.",
    "static": "Compare the base reactions first. If they agree, check how the slabs carry "
    "their load.",
    "history": "Check the record's file, the links' properties, and any hinges.",
    "pushover": "If the first slope differs, check fibre hinges, which add no stiffness here. If "
    "the strength differs, check expected strengths, and the ledger for hinges that stay elastic.",
}


def _no_cases(_: str) -> LoadCase:
    raise InputError("only a SAP2000 or ETABS model has load cases.")


def _name_the_history(results: Results, histories: Sequence[str]) -> None:
    """Give a time history with no case, such as a measurement, to the model's only history."""
    if not (unnamed := {key for key in results.series if not key.case}):
        return
    if len(histories) != 1:
        has = (
            f"The model has {listed(histories)}." if histories else "The model has no history case."
        )
        raise InputError(
            f'A time history names no case. Put the case before its title, as in "QUAKE: '
            f'displacement 22 ux [mm]". {has}'
        )
    results.rename(lambda key: key._replace(case=histories[0]) if key in unnamed else key)


def _labels(frame: Frame) -> set[str]:
    kinds = (frame.nodes, frame.floors, frame.dampers, frame.springs)
    labels = {part.label for parts in kinds for part in parts}
    labels |= {member.drawn_label for member in frame.members}
    return labels | {name for name, _ in frame.named_levels}


def _respell(results: Results, labels: Collection[str]) -> None:
    """Respell the other program's labels as ours.

    They match in any letter case, unless two of ours differ by case alone.
    """
    ours = Labels("label", "our model", labels)
    results.rename(lambda key: key._replace(object=ours.match(key.object) or key.object))


def _unmatched(theirs: Collection[Key], labels: Collection[str]) -> Iterator[str]:
    matched = {key.quantity for key in theirs if not key.object or key.object in labels}
    examples = {key.quantity: key.object for key in theirs if key.quantity not in matched}
    for quantity, label in examples.items():
        yield (
            f"No {quantity.replace('_', ' ')} is compared: we have none of their labels, such as "
            f'"{label}".'
        )


def _name_the_curve(results: Results, cases: dict[str, CaseResult | InputError]) -> None:
    """Give a pushover curve with no case, as in ETABS's table, to the model's nearest pushover."""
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


def _skipped_warnings(skipped: Mapping[str, str]) -> Iterator[str]:
    names = list(skipped)
    yield from (f'Case "{name}" is not compared: {skipped[name]}' for name in names[:_MOST_NAMED])
    if others := names[_MOST_NAMED:]:
        yield f"Nor are these cases compared: {listed(others, 12)}."


def _advice(rows: Sequence[ComparisonRow], findings: Findings, has_searched: bool) -> Iterator[str]:
    yield from (cause.text for cause in findings.causes)
    yield from findings.unexplained
    if (findings.unexplained or not has_searched) and not findings.causes:
        failed = {row.group for row in rows if row.fails}
        yield from [hint for group, hint in _HINTS.items() if group in failed][:1]


def compare_frame(
    frame: Frame,
    files: Sequence[Path],
    runner: Runner,
    tolerance: float | None = None,
    allow_unsupported: bool = False,
    finds_causes: bool = True,
) -> Comparison:
    """Our results beside those in the files. `tolerance` replaces each kind's own."""
    results, stored = read_results(list(files)), StoredCases(_no_cases, {})
    if frame.source is not None:
        stored = open_cases(frame.source, frame.given_sections)
    _name_the_history(results, stored.histories)
    _respell(results, labels := _labels(frame))
    names = [*(key.case for key in results.values), *results.curves]
    candidates = stored.pushovers if "" in results.curves else ()
    lossy = allow_unsupported or any(note.kind == "unsupported" for note in frame.ledger)
    evidence = Evidence(results, runner, tolerance, stored.joint_axes, lossy)
    read = cache(stored.read)
    outcomes = run_load_cases(read, dict.fromkeys([*candidates, *names]), runner, lossy)
    outcomes = {name: outcomes[name] for name in (*candidates, *names)}  # histories run last
    ran = (name for name, outcome in outcomes.items() if isinstance(outcome, CaseResult))
    model = OurModel(frame, {name: read(name) for name in ran})
    if "" in results.curves:
        _name_the_curve(results, outcomes)
    used = {key.case for key in results.values} | results.curves.keys()
    outcomes = {name: outcome for name, outcome in outcomes.items() if name in used}
    notes = (note for own in outcomes.values() if isinstance(own, CaseResult) for note in own.notes)
    warnings = [*warnings_in([*frame.ledger, *notes]), *results.warnings]
    rows = evidence.frame_rows(frame, warnings)
    compared = evidence.case_rows(outcomes, warnings)
    rows += compared.rows
    labels = labels.union(*(_labels(case.frame) for case in model.cases.values()))
    wanted = [key for key in results.values if key.case not in compared.skipped]
    gaps = (*results.conflicts, *compared.gaps, *_unmatched([*wanted, *results.properties], labels))
    lost = [*_skipped_warnings(compared.skipped), *gaps]
    if not rows:
        raise InputError("Nothing could be compared.", *results.warnings, *lost)
    warnings += lost
    findings, finds_causes = Findings([], []), finds_causes and frame.script is None
    if finds_causes:
        model = model.only([name for name in outcomes if name not in compared.skipped])
        findings = find_causes(evidence, model, rows, stored.spare_inputs)
    return Comparison(
        tuple(rows),
        tuple(_advice(rows, findings, finds_causes)),
        tuple(dict.fromkeys(warnings)),
        tuple(compared.skipped),
        tuple(findings.causes),
        tuple(compared.series),
        tuple(name for name, _ in frame.named_levels[1:]),
        gaps,
    )


def _left_out(own: Results, theirs: Results) -> Iterator[str]:
    """What only one of two tables has."""
    if theirs.modes or theirs.properties or theirs.curves:
        yield (
            "The other program's modes, masses and pushovers can be compared only with a model, "
            "not with a table of peaks."
        )
    for whose, has, lacks in (("their", theirs, own), ("our", own, theirs)):
        if alone := [key for key in has.values if key not in lacks.values]:
            kinds = ", ".join(dict.fromkeys(key.quantity.replace("_", " ") for key in alone))
            yield (
                f"The other table lacks {len(alone)} of {whose} {len(has.values)} results "
                f'({kinds}), such as "{key_name(alone[0])}". They are not compared.'
            )


def compare_tables(ours: Path, files: Sequence[Path], tolerance: float | None = None) -> Comparison:
    """The peaks in a plain table of ours beside those in the files. Nothing is run."""
    own, theirs = read_results([ours]), read_results(list(files))
    _respell(theirs, labels := {key.object for key in own.values})
    by_case: dict[str, dict[Key, tuple[float, float]]] = {key.case: {} for key in own.values}
    for key, value in own.values.items():
        if key in theirs.values:
            by_case[key.case][key] = value, theirs.values[key]
    rows = [row for pairs in by_case.values() for row in size_rows(pairs, "history", tolerance)]
    skipped = {
        name: "their tables have none of its results." for name in by_case if not by_case[name]
    } | {
        key.case: "our table has no peaks for it. Our model collapsed in it, or the case belongs "
        "to another exported model."
        for key in theirs.values
        if key.case not in by_case and _WRITTEN_CASE.match(key.case)
    }
    quantities = {key.quantity for key in own.values}
    wanted = [key for key in theirs.values if key.case in by_case and key.quantity in quantities]
    gaps = (*theirs.conflicts, *_unmatched(wanted, labels))
    warnings = (
        *gaps,
        *own.warnings,
        *theirs.warnings,
        *_skipped_warnings(skipped),
        *_left_out(own, theirs),
    )
    if not rows:
        raise InputError("Nothing could be compared.", *warnings)
    advice = ["To find the cause, compare the exported model itself with their tables."]
    storeys = dict.fromkeys(key.object for key in own.values if key.quantity.startswith("storey"))
    return Comparison(
        tuple(rows),
        tuple(advice * any(row.fails for row in rows)),
        warnings,
        tuple(skipped),
        storeys=tuple(storeys),
        gaps=gaps,
    )
