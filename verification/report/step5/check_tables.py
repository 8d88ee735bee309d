"""The tables of checks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from interop.display import UNKNOWN, Display, decimals
from verification.report.page.check_text import check_value
from verification.report.page.document import NOT_CHECKED, ReportBlock, ReportTable, Text
from verification.step5.verdict.check import Check
from verification.step5.verdict.checks import CROSS_CHECK_TITLE
from verification.step5.verification import Verification

_OF_THE_ANALYSIS = {
    "time_step": "time step",
    "cross_check": "response in OpenSees",
    "period_check": "periods",
}


def _value_and_limit(check: Check, display: Display) -> list[str]:
    if check.numerical and check.kind == "percent":
        shares = (decimals(100 * value, 2) for value in (check.value, check.limit))
        return [share if share == UNKNOWN else f"{share} %" for share in shares]
    return [check_value(value, check.kind, display) for value in (check.value, check.limit)]


def checks_table(checks: Iterable[tuple[str, Check]], display: Display) -> ReportTable:
    """One row for each check, given with the name of its level, with its worst place and record."""
    rows = []
    for level, check in sorted(checks, key=lambda entry: entry[1].numerical):
        title = f"{level}: {check.title}" if level else check.title
        outcome = "pass" if check.ok else "FAIL"
        if check.name.startswith("code_"):
            rows.append([title, "", check.where, "", "", outcome])
        else:
            values = _value_and_limit(check, display)
            rows.append([title, check.direction, check.where, *values, outcome])
    return ReportTable(["Check", "Along", "Worst at", "Value", "Limit", ""], rows, labels=3)


def _not_run(verification: Verification) -> list[list[str]]:
    """A row for a cross-check that is missing. Histories in OpenSees itself need none."""
    missing = [d for d, result in verification.directions.items() if result.cross_check is None]
    if verification.engine == "opensees" or not missing:
        return []
    cause = 'not run: use the engine "auto"' if verification.engine == "condensed" else "not run"
    return [[CROSS_CHECK_TITLE, ", ".join(missing), cause, "", "", NOT_CHECKED]]


def _with_rows(table: ReportTable, rows: list[list[str]]) -> ReportTable:
    return ReportTable(table.header, [*table.rows, *rows], table.caption, table.labels)


def analysis_checks_table(verification: Verification, display: Display) -> ReportTable:
    """The checks of the time step and of the engines, at every level."""
    checks = [entry for entry in verification.checks_by_level if entry[1].numerical]
    return _with_rows(checks_table(checks, display), _not_run(verification))


def _passed_line(passed: list[Check], are_all: bool, display: Display) -> Text:
    """The check of each kind that comes nearest to its limit."""
    nearest = {c.name: c for c in sorted(passed, key=lambda check: check.value / check.limit)}
    parts = (
        f"{noun} {_value_and_limit(nearest[name], display)[0]}"
        for name, noun in _OF_THE_ANALYSIS.items()
        if name in nearest
    )
    which = "The checks" if are_all else "The other checks"
    return Text(f"{which} of the analysis pass: {', '.join(parts)}.")


def verdict_checks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The checks of every level. Those of the analysis share one line while they pass."""
    checks, not_run = verification.checks_by_level, _not_run(verification)
    shown = [(level, check) for level, check in checks if not (check.numerical and check.ok)]
    if shown or not_run:
        yield _with_rows(checks_table(shown, display), not_run)
    if passed := [check for _, check in checks if check.numerical and check.ok]:
        are_all = not (not_run or any(check.numerical for _, check in shown))
        yield _passed_line(passed, are_all, display)
