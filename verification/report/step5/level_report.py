"""The hazard levels side by side, and the part of the report that each of them gets."""

from __future__ import annotations

from collections.abc import Iterator

from interop.display import Display
from verification.design.design import Design
from verification.project.model_names import NONLINEAR
from verification.project.records import RecordSet
from verification.report.page.check_text import check_number
from verification.report.page.document import Bullets, Heading, ReportBlock, ReportTable, Text
from verification.report.step5.check_tables import checks_table
from verification.report.step5.peak_columns import headline_peaks
from verification.report.step5.response_figures import worst_places_picture
from verification.report.step5.response_tables import peaks_table
from verification.report.strength.strength_report import hinge_blocks
from verification.step5.cases import Shaking
from verification.step5.json_entries import level_folders
from verification.step5.level_result import LevelResult
from verification.step5.verdict.readings import governing
from verification.step5.verification import Verification


def _records_text(name: str, spectrum: str, records: RecordSet) -> Text:
    largest = max(abs(record.along.scale) for record in records.records)
    ratios = " and ".join(
        f"{fit.lowest_ratio:.0%} to {fit.highest_ratio:.0%}"
        + f" ({kind})" * (len(records.fits) > 1)
        for kind, fit in records.fits.items()
    )
    return Text(
        f"{name} is {spectrum}. Its {records.count} records are {ratios} of that on average, "
        f"with factors of up to {largest:.2f}."
    )


def _side_by_side(verification: Verification, display: Display) -> ReportTable:
    design = verification.design
    at = design.structure.storeys.counted.start, design.structure.storeys.isolation
    columns: dict[str, dict[str, str]] = {}
    for result in verification.all_levels:
        for direction, shaking in result.directions.items():
            envelope = shaking.envelope()
            values = {
                (peak.title, response.kind): envelope.headline(peak, *at)
                for response, peak in headline_peaks(design.parts)
            }
            for value in result.judged[direction].values():
                if (value.title, value.kind) in values:
                    values[value.title, value.kind] = governing(value.damped).value
            columns[f"{result.level.label or 'Design'}, {direction}"] = {
                display.heading(title, kind): check_number(value, kind, display)
                for (title, kind), value in values.items()
            }
    titles = next(iter(columns.values()))
    rows = [[title, *(cells[title] for cells in columns.values())] for title in titles]
    caption = (
        "Each value in its governing case. Storey and floor values are at the centres of mass, "
        "under shaking along that axis only. Each other level has a part of its own. A part that "
        f"names no level is about {design.design_level.title}."
    )
    return ReportTable([NONLINEAR, *columns], rows, caption)


def level_comparison(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The levels side by side, if there is more than one."""
    if verification.levels:
        yield Heading("Hazard levels")
        yield _side_by_side(verification, display)


def response_blocks(design: Design, shaking: Shaking, display: Display) -> Iterator[ReportBlock]:
    """The peaks of one direction at one level: of each model, and up the building."""
    yield peaks_table(design, shaking, display)
    if any(response.histories for response in shaking.models.values()):
        yield worst_places_picture(design, shaking, display)


def _level_part(result: LevelResult, folder: str, display: Display) -> Iterator[ReportBlock]:
    design, level = result.design, result.level
    yield Heading(f"Level {level.name}")
    yield _records_text(
        level.name, level.spectrum.name, next(iter(result.directions.values())).records
    )
    if performance := level.acceptance.performance:
        yield Text(f"The code asks for {performance} at this level.")
    elif not level.targets.given:
        yield Text("It has no targets. The structure must still stand, within its capacities.")
    if checks := [("", check) for check in result.checks if not check.numerical]:
        yield checks_table(checks, display)
    if result.warnings:
        yield Bullets(result.warnings, warning=True)
    yield Text(f"The tables of this level are in the folder {folder}.")
    for direction, shaking in result.directions.items():
        yield Heading(f"{level.name}, along {direction}", 3)
        yield from response_blocks(design, shaking, display)
        yield from hinge_blocks(design, shaking, display)


def level_parts(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """For each level beside the design one: its checks, warnings, responses and hinges."""
    for name, folder in level_folders(verification.levels).items():
        yield from _level_part(verification.levels[name], folder, display)
