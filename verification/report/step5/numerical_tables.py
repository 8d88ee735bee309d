"""The checks of the analysis: the time step at every level, the cross-check and the energies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fivestep_core.constants import Direction
from interop.display import Display, significant
from verification.analysis.stepping import stepped_responses
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.report.page.document import ReportBlock, ReportTable, Text
from verification.report.step5.check_tables import analysis_checks_table
from verification.step5.level_result import LevelResult
from verification.step5.running.cross_check import CrossCheck
from verification.step5.verification import Verification

_Changes = Mapping[str, float]


def _change_rows(design: Design, columns: Sequence[_Changes]) -> list[list[str]]:
    """A row for each response that is checked, with its change in each column, in %."""
    return [
        [
            response.title,
            *(f"{100 * changes[name]:.2f}" if name in changes else "" for changes in columns),
        ]
        for name, (response, _) in stepped_responses().items()
        if response.part != "hinges" or design.yielding is not None
    ]


def _step_table(result: LevelResult) -> ReportTable:
    checks = {
        f"{model}, {direction}": check
        for direction, shaking in result.directions.items()
        for model, check in shaking.step_checks.items()
    }
    allowed = {name: tolerance.share for name, (_, tolerance) in stepped_responses().items()}
    steps = ["Step [s]", *(f"{check.step:.3g}" for check in checks.values()), ""]
    rows = _change_rows(result.design, [*(check.changes for check in checks.values()), allowed])
    rows = [row for row in rows if any(row[1:-1])]
    caption = (
        f"At {result.level.title}: the largest change of any peak, in % of that peak, when the "
        "step is halved on the governing record."
    )
    return ReportTable([result.level.label, *checks, "Allowed"], [steps, *rows], caption)


def _cross_check_table(design: Design, crossed: Mapping[Direction, CrossCheck]) -> ReportTable:
    stretches = [
        "Stretch [s]",
        *(f"{check.start:.1f} to {check.end:.1f}" for check in crossed.values()),
    ]
    rows = _change_rows(design, [check.differences for check in crossed.values()])
    rows = [row for row in rows if any(row[1:])]
    caption = (
        "Difference of the peaks, in %, between the condensed engine and the full OpenSees model, "
        "both starting from rest on this stretch of the design level's governing record. 2 % is "
        "allowed."
    )
    for direction, check in crossed.items():
        if check.retries:
            caption += f" Along {direction}, OpenSees subdivided {check.retries} steps."
    header = ["", *(f"{NONLINEAR}, {direction}" for direction in crossed)]
    return ReportTable(header, [stretches, *rows], caption)


def numerical_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The step checks at every level, the cross-check and the energy balance."""
    yield analysis_checks_table(verification, display)
    yield from map(_step_table, verification.all_levels)
    studies = verification.directions.items()
    if crossed := {d: study.cross_check for d, study in studies if study.cross_check}:
        yield _cross_check_table(verification.design, crossed)
    elif verification.engine == "condensed":
        yield Text("The cross-check against the full OpenSees model was not run.", is_caution=True)
    error = max(
        response.history_of(record).energy_error
        for response in verification.results.responses.values()
        for record in response.order
    )
    yield Text(
        f"In every history the energy balances to within {significant(100 * error, 2)} % of the "
        "input."
    )
