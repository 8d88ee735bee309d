"""The code's rules and the hazard levels, in the report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from interop.display import Display
from verification.analysis.responses.model_response import Peaks
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import RecordSet
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.verdict.code_rules import STATUS
from verification.step5.verification import Verification

_PEAKS = {
    "drift_ratio": ("Drift ratio", "drift ratio"),
    "peak_acceleration": ("Acceleration", "acceleration"),
    "base_shear": ("Base shear", "force"),
    "damper_force": ("Damper force", "force"),
    "damper_stroke": ("Stroke", "displacement"),
}


def code_summary(verification: Verification) -> Text:
    """How far the run is a code check, for the first screen."""
    if (code := verification.design.project.rules) is None:
        return Text("This is no code check: the project has no [code], so no code's rules apply.")
    counts = Counter(rule.met for rule in verification.rules)
    parts = ", ".join(f"{counts[met]} {status}" for met, status in STATUS.items() if counts[met])
    return Text(
        f"Rules of {code.title} for histories with dampers: {parts}. The report lists each."
    )


def rule_blocks(verification: Verification) -> Iterator[ReportBlock]:
    """Each rule of the project's code, if it has one."""
    if (code := verification.design.project.rules) is None:
        return
    yield Heading(f"Rules of {code.title}")
    rows = [
        [one.rule, one.found, one.citation.clause, one.citation.source, STATUS[one.met]]
        for one in verification.rules
    ]
    caption = (
        "The rules are not checked against the standard itself: check whatever you rely on. A "
        "rule that is not checked is left to the engineer."
    )
    yield ReportTable(["Rule", "Found, or to do", "Clause", "Source", ""], rows, caption, labels=4)


def _row(
    level: str, direction: str, bare: Peaks | None, damped: Peaks, display: Display
) -> list[str]:
    without = "" if bare is None else display.number(bare.drift_ratio, "drift ratio", 3)
    cells = [display.number(getattr(damped, name), kind, 3) for name, (_, kind) in _PEAKS.items()]
    return [level, direction, without, *cells]


def _records_text(name: str, spectrum: str, records: RecordSet) -> Text:
    largest = max(abs(record.along.scale) for record in records.records)
    return Text(
        f"{name} is {spectrum}. Its {len(records.records)} records are "
        f"{records.fit.lowest_ratio:.0%} to {records.fit.highest_ratio:.0%} of that on average, "
        f"with factors of up to {largest:.2f}."
    )


def level_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The levels side by side, if there is more than one."""
    if not verification.levels:
        return
    yield Heading("Hazard levels")
    rows = [
        _row("Design", direction, one.envelope(BARE), one.envelope(), display)
        for direction, one in verification.directions.items()
    ]
    for name, level in verification.levels.items():
        yield _records_text(
            name, level.level.spectrum.name, next(iter(level.directions.values())).records
        )
        for direction, found in level.directions.items():
            bare = found.envelope(BARE) if found.bare else None
            rows.append(_row(name, direction, bare, found.envelope(), display))
    header = ["Level", "Shaken along", display.header(f"Drift ratio, {BARE}", "drift ratio")]
    header += [display.header(*column) for column in _PEAKS.values()]
    caption = (
        f"The judged peaks of {NONLINEAR}, enveloped over the bounds and eccentricities. "
        "Drift and acceleration are along either axis. Each "
        "level's checks are on the first page. The rest of the report is of the design level."
    )
    yield ReportTable(header, rows, caption, labels=2)
