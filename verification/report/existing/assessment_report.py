"""The building before and after its dampers, and what must be strengthened."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from interop.display import UNKNOWN, Display, decimals
from verification.project.model_names import BARE
from verification.report.existing.safety_tables import (
    MODEL_WORDS,
    check_noun,
    safety_blocks,
    safety_text,
)
from verification.report.page.check_text import check_value
from verification.report.page.document import Heading, ReportBlock, ReportTable, Text
from verification.step5.existing.element_results import ELEMENT_RESULTS, ElementResult
from verification.step5.level_result import LevelResult
from verification.step5.verification import Verification
from verification.table import Column, Table

_MOST_ON_FIRST_SCREEN, _MOST_PER_MECHANISM = 6, 2
_AMOUNTS = ("demand", "capacity", "shortfall")


def _amount(element: ElementResult, key: str, display: Display) -> str:
    if (value := getattr(element, key)) is None:
        return ""
    if element.kind == "rotation":
        return f"{decimals(value, 4)} rad"
    return display.text(value, element.kind, 3)


def _table(display: Display, *keys: str) -> Table:
    """A table of the members' and joints' results.

    Each row has a quantity of its own, so an amount is shown with its unit.
    """

    def with_unit(column: Column) -> Column:
        return column._replace(kind="", get=lambda row: _amount(row, column.key, display))

    columns = ELEMENT_RESULTS.only(*keys).columns
    return Table(*(with_unit(column) if column.key in _AMOUNTS else column for column in columns))


def _strengthening_table(failing: Sequence[ElementResult], display: Display) -> ReportTable:
    table = _table(display, "element", "mechanism", "place", "level", *_AMOUNTS, "excess")
    caption = (
        "What each capacity lacks with the dampers, at its worst level. strengthening.csv has the "
        "whole list. Verify again after strengthening, since the forces may change."
    )
    return ReportTable.of(table, failing, display, caption, labels=4)


def _strengthening_text(failing: Sequence[ElementResult]) -> Text:
    elements = Counter(element for element, _ in {(own.element, own.label) for own in failing})
    counts = (f"{count} {noun}{'s' * (count > 1)}" for noun, count in sorted(elements.items()))
    return Text(f"With the dampers, {' and '.join(counts)} must be strengthened.")


def _standing_cells(
    result: LevelResult, model: str, names: Iterable[str], display: Display
) -> Iterator[str]:
    for name in names:
        values = [own[name] for own in result.judged.values() if name in own]
        readings = [reading for value in values for reading in value.by_model[model]]
        known = (reading.value for reading in readings if not math.isnan(reading.value))
        yield check_value(max(known, default=math.nan), values[0].kind, display) if values else ""
    standing = result.standings[model]
    yield from (str(len(standing.collapses)), "FAIL" if standing.failures else "pass")


def _before_and_after(verification: Verification, display: Display) -> ReportTable:
    titles = {
        name: values[name].title
        for result in verification.all_levels
        for values in result.judged.values()
        for name in result.standings[BARE].usages
    }
    rows = [
        [result.level.name, words, *_standing_cells(result, model, titles, display)]
        for result in verification.all_levels
        for model, words in MODEL_WORDS.items()
    ]
    caption = (
        "The larger of the values along x and along y. A record under which the frame collapses "
        f"is left out, and {UNKNOWN} means that it collapses under every record."
    )
    return ReportTable(["Level", "", *titles.values(), "Collapses", ""], rows, caption, labels=2)


def _bare_text(verification: Verification) -> Text:
    failures = [
        f"at {result.level.title} ({', '.join(map(check_noun, names))})"
        for result in verification.all_levels
        if (names := result.standings[BARE].failures)
    ]
    if not failures:
        return Text("Without dampers, the building fails none of the checks that were made.")
    return Text(f"Without dampers, the building fails {'; '.join(failures)}.")


def assessment_summary(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """For the first screen: before and after, zeta_E, and what most needs strengthening."""
    if not verification.is_assessed:
        return
    yield Heading("Before and after the dampers", 3)
    yield from (_bare_text(verification), _before_and_after(verification, display))
    if verification.safety_index is not None:
        yield safety_text(verification.safety_index)
    if failing := verification.strengthening:
        yield _strengthening_text(failing)
        yield _strengthening_table(failing[:_MOST_ON_FIRST_SCREEN], display)


def _worst_table(verification: Verification, display: Display) -> ReportTable:
    rows = []
    for result in verification.all_levels:
        shown: Counter[tuple[str, str]] = Counter()
        for element in result.elements:
            shown[key := (element.mechanism, element.element)] += 1
            if shown[key] <= _MOST_PER_MECHANISM and element.demand is not None:
                rows.append(element)
    keys = ("demand", "capacity", "compression", "ductility", "ratio", "bare_ratio")
    caption = (
        "The worst beams, columns and joints with the dampers. N is the compression at which the "
        "capacity is taken, and μ the chord rotation over that at yield. Each record has its own "
        "capacity, so the one shown is the demand over the ratio. assessment_results.csv has "
        "every member and joint."
    )
    return ReportTable.of(
        _table(display, "level", "place", *keys), rows, display, caption, labels=2
    )


def assessment_blocks(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The report's part on an existing building. Nothing under a code for new ones."""
    if (survey := verification.design.survey) is None or not verification.is_assessed:
        return
    joints = len({panel.node for panel in survey.joints.panels})
    confined = f" {len(survey.joints.confined)} more are confined, and need no check."
    yield Heading("Assessment of the existing building")
    yield Text(
        f"The confidence factor is {survey.basis.confidence:g}. Chord rotation is checked at "
        f"{len(survey.turning)} sections, shear at {len(survey.sheared)}, and the stresses in "
        f"{joints} joints.{confined * bool(survey.joints.confined)} "
        "Wherever this report shows IO, LS or CP for those members, it is ASCE 41's, and is not "
        "judged unless a target names it."
    )
    if verification.safety_index is not None:
        yield Heading("Capacity over demand in PGA", 3)
        yield from safety_blocks(verification.safety_index, display)
    yield Heading("What must be strengthened", 3)
    if failing := verification.strengthening:
        yield from (_strengthening_text(failing), _strengthening_table(failing, display))
    elif any(own.collapses for result in verification.all_levels for own in result.damped):
        yield Text("This is not known, since the frame collapses with its dampers.")
    else:
        yield Text("With the dampers, no member or joint that was checked needs strengthening.")
    yield Heading("Demands and capacities", 3)
    yield _worst_table(verification, display)
