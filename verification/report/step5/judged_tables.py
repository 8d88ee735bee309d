"""The tables from which a checker can work out each value of the first screen."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fivestep_core.constants import Direction
from interop.display import Display
from verification.project.model_names import BARE, NONLINEAR
from verification.report.order.force_tables import lifting_table
from verification.report.page.check_text import check_number, check_value
from verification.report.page.document import Bullets, Heading, ReportBlock, ReportTable, Text
from verification.step5.cases import Case
from verification.step5.level_result import LevelResult
from verification.step5.variations import variations
from verification.step5.verdict.check import Check
from verification.step5.verdict.judged_values import JudgedValue
from verification.step5.verdict.measures import reduction_title
from verification.step5.verdict.readings import Reading, governing
from verification.step5.verification import Verification

CASES_PART = "The checks, case by case"
_ALWAYS_BY_CASE = ("drift_ratio", "base_shear", "damper_force", "damper_stroke")
_MOST_COLUMNS = 8  # of numbers that fit an A4 page beside the names of the cases
_DEFINITIONS = (
    "A case is one direction of shaking with one variant: a bound on the dampers, a place of the "
    "mass and a sign of the records.",
    "Along x means the movement or the force along the axis x, in every case. Shaking along y "
    "counts too, since it can also move the building along x. A hinge and an isolator have no "
    "axis, so for them it means shaking along x. An axis that is not verified counts with the "
    "other axis.",
    "In one case, each record gives its largest peak anywhere, and the value is the {statistic} of "
    "those peaks. For a member's capacity and a code's limit, the {statistic} is taken at each "
    "place, and the value is that of the worst place.",
    "The check judges the case with the largest value. This is the governing case.",
    f"A reduction is {NONLINEAR} in one case, divided by the worst {BARE} that has its mass in the "
    "same place, in either direction of shaking "
    "(for isolators, in the same one). The largest quotient governs. It can differ from "
    "the quotient of the two largest values.",
)


def _case_text(case: Case) -> str:
    return f"shaking along {case.direction}, {case.variant}"


def _operand_digits(reduction: Reading, kind: str, display: Display) -> int:
    """The fewest digits, from four, with which the printed parts give the printed quotient."""
    if reduction.parts is None or math.isnan(reduction.value):
        return 4
    for digits in range(4, 9):
        damped, bare = (
            float(check_number(p.value, kind, display, digits)) for p in reduction.parts
        )
        if bare and f"{damped / bare:.3f}" == f"{reduction.value:.3f}":
            break
    return digits


def _quotient(reduction: Reading, kind: str, display: Display) -> str:
    digits = _operand_digits(reduction, kind, display)
    damped, bare = (check_number(p.value, kind, display, digits) for p in reduction.parts or ())
    return f"{damped} / {bare} = {check_number(reduction.value, 'ratio', display)}"


def _checks_along(result: LevelResult, direction: Direction) -> dict[str, Check]:
    """The checks along a direction that compare a number with a limit, by title."""
    return {
        check.title: check
        for check in result.checks
        if check.direction == direction and not (check.numerical or check.name.startswith("code_"))
    }


def _is_reduction(check: Check) -> bool:
    return bool(check.readings and check.readings[0].parts)


def _limit(check: Check | None, display: Display) -> str:
    return "" if check is None else check_value(check.limit, check.kind, display)


def _values_table(result: LevelResult, display: Display) -> ReportTable:
    rows = []
    for direction, values in result.judged.items():
        checks = _checks_along(result, direction)
        for value in values.values():
            damped = governing(value.damped)
            bare = (
                check_value(governing(value.bare).value, value.kind, display) if value.bare else ""
            )
            row = [value.title, direction, _case_text(damped.case), bare]
            row.append(check_value(damped.value, value.kind, display))
            rows.append([*row, _limit(checks.get(value.title), display)])
        others = checks.keys() - {value.title for value in values.values()}
        for check in result.checks:
            if check.title in others and check.direction == direction and not _is_reduction(check):
                row = [check.title, direction, check.where, ""]
                rows.append(
                    [*row, check_value(check.value, check.kind, display), _limit(check, display)]
                )
    header = ["Value", "Along", f"Governing case of {NONLINEAR}", BARE, NONLINEAR, "Limit"]
    caption = (
        f"At {result.level.title}: each model in its own governing case. A value with no limit "
        "is not judged."
    )
    if any(variation.pose.is_screened for variation in variations(result.design).values()):
        caption += " It may be a little larger in a variant that was screened, and not run in full."
    return ReportTable(header, rows, caption, labels=3)


def _reductions(
    result: LevelResult, direction: Direction
) -> Iterator[tuple[str, str, Reading, Check | None]]:
    """Each reduction's title, the kind of its parts, its governing reading and any check."""
    checks = _checks_along(result, direction)
    for value in (value for value in result.judged[direction].values() if value.reductions):
        title = reduction_title(value.title)
        yield title, value.kind, governing(value.reductions), checks.get(title)
        for check in checks.values():  # with one damper lost
            if check.title.startswith(f"{title},") and _is_reduction(check):
                yield check.title, value.kind, governing(check.readings), check


def _reductions_table(result: LevelResult, display: Display) -> ReportTable:
    rows = []
    for direction in result.judged:
        for title, kind, reading, check in _reductions(result, direction):
            digits, parts = _operand_digits(reading, kind, display), reading.parts or ()
            row = [title, direction, *(_case_text(part.case) for part in parts)]
            row += (check_value(part.value, kind, display, digits) for part in parts)
            row += (check_value(reading.value, "ratio", display), _limit(check, display))
            rows.append(row)
    header = ["Reduction", "Along", f"Case of {NONLINEAR}", f"Case of {BARE}", NONLINEAR, BARE]
    caption = (
        f"At {result.level.title}: each reduction in its governing case. The two parts have more "
        "digits here, so that you can repeat the division."
    )
    if any(shaking.collapses(BARE) for shaking in result.directions.values()):
        caption += (
            f" Both parts are over the same records. A record under which only {BARE} collapses "
            f"is judged on its own, against the peak that {BARE} had reached."
        )
    return ReportTable([*header, "Quotient", "Limit"], rows, caption, labels=4)


def _level_title(result: LevelResult) -> str:
    return f"At {result.level.title}"


def judged_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """At each level: every judged value with its governing case, and each reduction's parts."""
    statistic = next(iter(verification.directions.values())).records.statistic
    yield Heading("Values behind the checks")
    yield Bullets([text.format(statistic=statistic) for text in _DEFINITIONS])
    yield Text(f"The appendix “{CASES_PART}” has every case and every record.")
    for result in verification.all_levels:
        yield Heading(_level_title(result), 3)
        yield _values_table(result, display)
        yield _reductions_table(result, display)
        forces = result.added_forces if verification.levels else verification.added_forces
        yield from lifting_table(forces.supports, result.level.title, display)


class _Series(NamedTuple):
    """One column: a value in each case, or under each record."""

    heading: str
    readings: Sequence[Reading]
    text: Callable[[Reading], str]
    width: int = 1


def _pages(columns: Sequence[_Series]) -> Iterator[list[_Series]]:
    page: list[_Series] = []
    for column in columns:
        if sum(own.width for own in page) + column.width > _MOST_COLUMNS:
            yield page
            page = []
        page.append(column)
    yield page


def _by_case_table(columns: Sequence[_Series], caption: str) -> ReportTable:
    cells = [{reading.case: own.text(reading) for reading in own.readings} for own in columns]
    cases = sorted(dict.fromkeys(c for own in cells for c in own), key=lambda c: c.direction)
    rows = [[c.direction, c.variant, *(own.get(c, "") for own in cells)] for c in cases]
    marked = {
        (cases.index(governing(own.readings).case), 2 + number)
        for number, own in enumerate(columns)
    }
    header = ["Shaking along", "Variant", *(own.heading for own in columns)]
    return ReportTable(header, rows, caption, labels=2, marked=marked)


def _by_record_table(
    columns: Sequence[tuple[str, str, Reading]], statistic: str, caption: str, display: Display
) -> ReportTable:
    records = dict.fromkeys(name for *_, reading in columns for name in reading.worst.by_record)
    rows = [
        [name, *(_of_record(reading, name, kind, display) for _, kind, reading in columns)]
        for name in records
    ]
    judged = (check_number(reading.value, kind, display) for _, kind, reading in columns)
    rows.append([f"Judged ({statistic})", *judged])
    header = ["Record", *(display.heading(title, kind) for title, kind, _ in columns)]
    return ReportTable(header, rows, caption)


def _of_record(reading: Reading, name: str, kind: str, display: Display) -> str:
    peaks = reading.worst.by_record
    return check_number(peaks[name], kind, display) if name in peaks else ""


def _series(value: JudgedValue, display: Display, is_reduction: bool = False) -> _Series:
    if is_reduction:
        heading = reduction_title(value.title)
        return _Series(heading, value.reductions, lambda r: _quotient(r, value.kind, display), 2)
    heading = display.heading(value.title, value.kind)
    return _Series(heading, value.damped, lambda r: check_number(r.value, value.kind, display))


def _along(result: LevelResult, direction: Direction, display: Display) -> Iterator[ReportBlock]:
    checks, values = _checks_along(result, direction), result.judged[direction]
    judged = [value for value in values.values() if value.title in checks]
    reduced = [value for value in values.values() if reduction_title(value.title) in checks]
    shown = [v for name, v in values.items() if name in _ALWAYS_BY_CASE or v.title in checks]
    columns = [_series(value, display) for value in shown]
    columns += (_series(value, display, is_reduction=True) for value in reduced)
    where = f"along {direction} at {result.level.title}"
    yield Heading(f"{_level_title(result)}, along {direction}", 3)
    for page in _pages(columns):
        yield _by_case_table(page, f"{NONLINEAR} {where}. The case that governs is in bold.")
    governed = [(value.title, value.kind, governing(value.damped)) for value in judged]
    for value in reduced:
        for part in governing(value.reductions).parts or ():
            title = f"{value.title}: {part.case.model} in the reduction"
            governed.append((title, value.kind, part))
    shaking = result.directions[direction]
    caption = f"Each record's peak {where}, in the governing case of each check."
    if any(response.collapses for response in shaking.results.responses.values()):
        caption += " A record under which the frame collapses is left out."
    if shaking.nonlinear.excused is not None:
        caption += " One record is unacceptable, so 1.2 times the median is judged, if it is more."
    for first in range(0, len(governed), _MOST_COLUMNS):
        page_of_records = governed[first : first + _MOST_COLUMNS]
        yield _by_record_table(page_of_records, shaking.records.statistic, caption, display)


def case_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The appendix: each check in every case, and under each record of its governing case."""
    yield Heading(CASES_PART, is_appendix=True)
    yield Text("case_results.csv has every value in every case, also those of UND.")
    for result in verification.all_levels:
        for direction in result.judged:
            yield from _along(result, direction, display)
