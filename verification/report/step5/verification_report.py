"""Puts the report of a verification together, with its JSON and tables."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from pathlib import Path

from fivestep_core.notices import notify
from interop.display import Display
from interop.outputs import remove_outdated
from interop.tables.data_frames import csv_files
from interop.tables.writer import workbook_bytes
from verification.analysis.execution.forking import beside
from verification.analysis.execution.runner import Runner
from verification.choosing.loss_demands import PELICUN_FOLDER, PELICUN_OUTPUT
from verification.design.design import Design
from verification.project.model_names import BARE, LINEAR, NONLINEAR
from verification.report.commercial.comparison_report import comparison_page
from verification.report.existing.assessment_report import assessment_blocks
from verification.report.model import model_tables
from verification.report.model.frame_figures import frame_picture, mode_picture, plan_picture
from verification.report.order.brace_tables import brace_blocks
from verification.report.order.elevation_figures import damper_elevations, worst_places_on_frame
from verification.report.order.force_tables import added_force_blocks
from verification.report.order.schedule_tables import order_blocks, with_ratings
from verification.report.page.document import (
    Bullets,
    Contents,
    Heading,
    Link,
    ReportBlock,
    Text,
    render_html,
    subtitle,
)
from verification.report.page.json_file import json_text
from verification.report.sizing.sizing_tables import sizing_blocks
from verification.report.step5 import assessment_tables, response_figures, response_tables
from verification.report.step5.acceptance_tables import linear_procedure_blocks
from verification.report.step5.assumptions import assumptions
from verification.report.step5.code_tables import code_blocks
from verification.report.step5.csv_tables import (
    TABLE_NAMES,
    force_tables,
    level_tables,
    result_tables,
)
from verification.report.step5.isolation_report import isolation_blocks
from verification.report.step5.judged_tables import case_blocks, judged_blocks
from verification.report.step5.level_report import level_comparison, level_parts, response_blocks
from verification.report.step5.numerical_tables import numerical_blocks
from verification.report.step5.rule_tables import rule_blocks
from verification.report.step5.stability_table import stability_table
from verification.report.step5.studies_report import (
    REPORT_FILE,
    STUDIES_FILE,
    has_studies,
    study_blocks,
)
from verification.report.step5.summary import order_itself, summary_blocks
from verification.report.strength.strength_report import strength_blocks
from verification.report.view.page import SCENE_FILE, scene_text
from verification.report.view.playback import results_scene
from verification.step5.json_entries import level_folders, versions
from verification.step5.running.design_level import DirectionResult
from verification.step5.verification import Verification

# The sheets of schedule.xlsx, and the table that each holds.
_SHEETS = {
    "schedule": "schedule",
    "dampers": "damper_results",
    "tests": "schedule_tests",
    "braces": "brace_results",
    "connections": "connection_forces",
}


def _model(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    design = verification.design
    frame = design.frame
    yield Heading("Frame")
    yield model_tables.counts_text(frame)
    if len(design.structure.directions) > 1:
        yield plan_picture(design.structure, frame, display)
    else:
        yield frame_picture(frame, display, design.structure)
    yield model_tables.storey_table(design.structure, display)
    yield stability_table(design.structure, display)
    yield Heading("Modes of the bare frame")
    yield from model_tables.mode_blocks(design.modes)
    yield mode_picture(design.modes)
    yield Heading("Sizing: Steps 1 to 4")
    if design.structure.isolation is None:
        yield Text(
            "The direct five-step procedure of Palermo et al. (2016), for N storeys, total mass m, "
            "added damping ξ, and n dampers a storey at angle θ with the law F = c sign(v) |v|^α."
        )
    for result in verification.directions.values():
        yield from sizing_blocks(design, result.design, display)


def _motions(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    design = verification.design
    yield Heading("Ground motions")
    yield Text(f"The target spectrum is {design.spectrum.name}.")
    options = design.project.motions
    if design.project.library:
        yield Text(
            f"The records are those that fit it best among the library's "
            f"{len(design.project.library)}, with factors of {options.scale_limits[0]:g} to "
            f"{options.scale_limits[1]:g} and at most {options.per_event} from one earthquake."
        )
    if options.generate or not design.project.has_recorded_motions:
        yield Text(f"Artificial records are generated from seed {design.project.motions.seed}.")
    sets = {
        id(result.records): (d, result.records) for d, result in verification.directions.items()
    }
    for direction, records in sets.values():
        if len(sets) > 1:
            yield Heading(f"Along {direction}", 3)
        for kind in records.fits:
            yield response_figures.spectra_picture(records, kind, design.periods)
        yield from response_tables.record_blocks(records, display)


def _response(design: Design, result: DirectionResult, display: Display) -> Iterator[ReportBlock]:
    yield Heading(f"Step 5 along {result.design.direction}")
    yield from response_blocks(design, result, display)
    if any(response.histories for response in result.models.values()):
        yield response_figures.profiles_picture(design, result, display)
    yield response_tables.predictions_table(design, result, display)
    yield response_figures.loops_picture(design, result, display)
    yield response_figures.histories_picture(result, display)


def _for_the_order(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    yield Heading("Dampers to order")
    yield from order_itself(verification, display)
    yield from damper_elevations(verification, display)
    yield Heading("Ratings and tests", 3)
    yield from order_blocks(verification, display)
    yield from brace_blocks(verification, display)
    yield from added_force_blocks(verification, display)


def _opening(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The first half of report.html: what a checker needs first, the frame and the records."""
    yield from summary_blocks(verification, display)
    yield Text(
        f"{BARE} is the bare frame. {LINEAR} has ideal linear dampers, and {NONLINEAR} the real "
        "ones."
    )
    yield from worst_places_on_frame(verification, display)
    yield Contents()
    if has_studies(verification):
        yield Link("The papers' other studies do not enter the verdict. They are in", STUDIES_FILE)
    yield from judged_blocks(verification, display)
    yield from rule_blocks(verification, display)
    yield from assessment_blocks(verification, display)
    yield from level_comparison(verification, display)
    yield from _for_the_order(verification, display)
    yield from isolation_blocks(verification, display)
    yield from strength_blocks(verification, display)
    yield from _model(verification, display)
    yield from _motions(verification, display)


def _working(verification: Verification, display: Display) -> Iterator[ReportBlock]:
    """The second half of report.html: the responses, and the checks of the analysis."""
    for result in verification.directions.values():
        yield from _response(verification.design, result, display)
    yield from level_parts(verification, display)
    yield Heading("Damping obtained")
    yield assessment_tables.damping_table(verification, display)
    if verification.design.structure.isolation is None:
        if (code := verification.design.project.rules) and code.linear_procedure == "asce41":
            yield from linear_procedure_blocks(verification, display)
        yield Heading("ASCE 7 chapter 18")
        yield from code_blocks(verification, display)
    if verification.comparison is not None:
        yield Heading("Comparison with another program")
        yield from comparison_page(verification.comparison, display)
    yield Heading("Checks of the analysis")
    yield from numerical_blocks(verification, display)
    yield Heading("Assumptions and versions")
    yield Bullets(list(assumptions(verification)))
    yield from model_tables.ledger_blocks(verification.notes)
    yield Text(", ".join(f"{name} {version}" for name, version in versions().items()) + ".")
    yield from case_blocks(verification, display)


def _table_files(
    verification: Verification, display: Display, folder: Path
) -> dict[Path, str | bytes]:
    tables = result_tables(verification, display)
    files = csv_files(tables, folder)
    sheets = {sheet: tables[name] for sheet, name in _SHEETS.items()}
    sheets["dampers"] = with_ratings(sheets["dampers"], verification.schedule, display)
    by_level = {name: level_tables(level, display) for name, level in verification.levels.items()}
    if by_level:  # the main tables of forces then span all levels
        main = verification.all_levels[0]
        by_level[main.level.name] = force_tables(main.added_forces, display)
    for name, within in level_folders(by_level).items():
        files |= csv_files(by_level[name], folder / within)
    return {**files, folder / "schedule.xlsx": workbook_bytes(sheets)}


def report_files(
    verification: Verification, folder: Path, runner: Runner
) -> dict[Path, str | bytes]:
    """The content of each file of a verification's results, by its path in `folder`.

    Everything is made before anything is written, so a failure leaves the last report.
    """
    project = verification.design.project
    title, display = project.title, Display(project.report.units)
    for level in verification.all_levels:
        _ = level.judged  # all three parts below read it, so it is worked out once
    with (
        beside(lambda: list(_opening(verification, display)), runner.has_spare_core) as opening,
        beside(lambda: list(_working(verification, display)), runner.has_spare_core) as working,
    ):
        files = _table_files(verification, display, folder)
        if has_studies(verification):
            studies = list(study_blocks(verification, display))
            files[folder / STUDIES_FILE] = render_html(title, subtitle("Side studies"), studies)
        files[folder / "results.json"] = json_text(verification.to_dict())
        files[folder / SCENE_FILE] = scene_text(results_scene(verification, runner))
        blocks = [*opening(), *working()]
    page = render_html(title, subtitle("Verification of fluid viscous dampers"), blocks)
    return {**files, folder / REPORT_FILE: page}


def remove_outdated_tables(folder: Path, written: Collection[Path]) -> None:
    """Remove the files of an earlier verification that this one has not `written` again."""
    names = ["levels/*/*.csv", STUDIES_FILE, *(f"{name}.csv" for name in TABLE_NAMES)]
    remove_outdated(folder, names, "verify", written)
    if (demands := folder / PELICUN_FOLDER / "demands.txt").exists():
        remove_outdated(demands.parent, (), PELICUN_OUTPUT, written)
        notify(
            f"The demands in {demands.parent} were of the earlier results, and any that you had "
            "not edited are removed. Run `fivestep export --to pelicun` again."
        )
