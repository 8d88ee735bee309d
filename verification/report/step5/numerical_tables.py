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
_METHODS = {"replay": "replay", "full": "solved in full"}
_ONLY_CROSS_CHECKED = {"damper_work": "Work done on a damper", "hinge_force": "Force in a hinge"}


def _change_rows(
    design: Design, columns: Sequence[_Changes], more_titles: Mapping[str, str] | None = None
) -> list[list[str]]:
    """A row for each response that is checked, with its change in each column, in %."""
    titles = {
        name: response.title
        for name, (response, _) in stepped_responses().items()
        if response.part != "hinges" or design.yielding is not None
    }
    return [
        [title, *(f"{100 * changes[name]:.2f}" if name in changes else "" for changes in columns)]
        for name, title in {**titles, **(more_titles or {})}.items()
    ]


def _span(stretch: tuple[float, float] | None) -> str:
    return "" if stretch is None else f"{stretch[0]:.1f} to {stretch[1]:.1f}"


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
    checks = crossed.values()
    settings = [
        ["Hazard level", *(design.levels[check.level].title for check in checks)],
        ["Record", *(check.record for check in checks)],
        ["Method", *(_METHODS[check.method] for check in checks)],
        ["Stretch [s]", *(_span((check.start, check.end)) for check in checks)],
        ["Step [s]", *(f"{check.step:.3g}" for check in checks)],
        ["Stretch for the dampers' law [s]", *(_span(check.damper_stretch) for check in checks)],
    ]
    rows = _change_rows(design, [check.differences for check in checks], _ONLY_CROSS_CHECKED)
    rows = [row for row in (*settings, *rows) if any(row[1:])]
    caption = (
        "Differences, in % of each peak, between the condensed engine and the full OpenSees model. "
        "Both start from rest on this stretch of the record. 2 % is allowed."
    )
    if any(check.method == "replay" for check in checks):
        caption += (
            " In a replay, our damper forces and plastic deformations act as loads on the OpenSees "
            "frame. OpenSees's own damper and hinge materials must then give our forces back."
        )
    for direction, check in crossed.items():
        if check.retries:
            caption += f" Along {direction}, OpenSees subdivided {check.retries} steps."
    header = ["", *(f"{NONLINEAR}, {direction}" for direction in crossed)]
    return ReportTable(header, rows, caption)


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
