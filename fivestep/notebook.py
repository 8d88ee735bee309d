"""Gives frames and results their DataFrames, and what a notebook shows of them.

The reports load only when they are asked for, since they bring in Matplotlib.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from fivestep_core.ledger import warnings_in
from fivestep_core.presentation import frame_of, html_of, tables_of
from interop.display import Display, UnitSystem
from interop.tables.data_frames import data_frames, frame_from_data_frames
from interop.tables.frame_writer import frame_tables
from interop.tables.writer import Rows
from verification.analysis.modal import Modes
from verification.analysis.pushover import Pushover
from verification.analysis.responses.model_response import ModelResponse
from verification.choosing.alternatives import Alternatives
from verification.commercial.result import CaseResult
from verification.comparison.result import Comparison
from verification.design.design import Design
from verification.design.strengths import with_plain_hinges
from verification.ida.result import IncrementalAnalysis
from verification.report.choosing.alternatives_report import (
    alternatives_blocks,
    alternatives_tables,
)
from verification.report.commercial.case_tables import case_tables, comparison_tables
from verification.report.model import model_tables
from verification.report.model.mode_tables import modal_tables
from verification.report.page.document import Bullets, ReportBlock, ReportTable, notebook_html
from verification.report.sizing.design_tables import design_tables
from verification.report.sizing.sizing_tables import sizing_blocks
from verification.report.step5.check_tables import checks_table
from verification.report.step5.csv_tables import level_tables, result_tables
from verification.report.step5.peak_columns import response_tables
from verification.report.step5.summary import summary_blocks
from verification.report.strength.pushover_report import pushover_tables
from verification.report.tuning.tuning_report import tuning_summary, tuning_tables
from verification.step5.level_result import LevelResult
from verification.step5.verification import Verification
from verification.table import TableCells
from verification.tuning.result import Tuning

_MOST_ROWS_SHOWN = 20


def _display(subject: object, units: UnitSystem | None = None) -> Display:
    if units not in (None, "si", "us"):
        raise InputError(f'units is "si" or "us", not "{units}".')
    if isinstance(subject, Alternatives):
        return Display(units or subject.units)
    if isinstance(subject, Verification | LevelResult | IncrementalAnalysis):
        subject = subject.design
    return Display(
        units or (subject.project.report.units if isinstance(subject, Design | Tuning) else "si")
    )


def _ida_tables(analysis: IncrementalAnalysis, display: Display) -> TableCells:
    from verification.report.ida.ida_report import ida_tables

    return ida_tables(analysis, display)


def _frame_blocks(frame: Frame, display: Display) -> list[ReportBlock]:
    from verification.report.model.frame_figures import frame_picture

    warnings = Bullets(warnings_in(frame.ledger), warning=True)
    return [model_tables.counts_text(frame), frame_picture(frame, display), warnings]


def _mode_blocks(modes: Modes, display: Display) -> list[ReportBlock]:
    from verification.report.model.frame_figures import mode_picture

    pictures = [mode_picture(modes)] if len(modes.structure.storeys) else []
    return [*model_tables.mode_blocks(modes), *pictures]


def _design_blocks(design: Design, display: Display) -> list[ReportBlock]:
    steps = (
        block
        for sized in design.directions.values()
        for block in sizing_blocks(design, sized, display)
    )
    return [*steps, Bullets(warnings_in(design.notes), warning=True)]


def _level_blocks(result: LevelResult, display: Display) -> list[ReportBlock]:
    checks = checks_table([(result.level.label, check) for check in result.checks], display)
    return [checks, Bullets(result.warnings, warning=True)]


def _tuning_blocks(tuning: Tuning, display: Display) -> list[ReportBlock]:
    return [*tuning_summary(tuning, display), Bullets(tuning.warnings, warning=True)]


def _pushover_blocks(push: Pushover, display: Display) -> list[ReportBlock]:
    from verification.report.strength.pushover_report import pushover_summary

    return [*pushover_summary(push, display), Bullets(push.warnings, warning=True)]


def _ida_blocks(analysis: IncrementalAnalysis, display: Display) -> list[ReportBlock]:
    from verification.report.ida.ida_report import ida_summary

    return [*ida_summary(analysis, display), Bullets(analysis.warnings, warning=True)]


def _comparison_blocks(comparison: Comparison, display: Display) -> list[ReportBlock]:
    from verification.report.commercial.comparison_report import comparison_blocks

    return [*comparison_blocks(comparison, display), Bullets(comparison.warnings, warning=True)]


def _first_rows(subject: CaseResult | ModelResponse, display: Display) -> list[ReportBlock]:
    blocks: list[ReportBlock] = []
    for name, table in subject.tables(display.system).items():
        shown = table.head(_MOST_ROWS_SHOWN).to_numpy().tolist()
        rows = [[f"{v:.4g}" if isinstance(v, float) else str(v) for v in row] for row in shown]
        caption = f'tables()["{name}"]: {len(rows)} of {len(table)} rows.'
        blocks += [ReportTable(list(table.columns), rows, caption)] if rows else []
    return blocks


def _register(
    kind: type,
    tables: Callable[[Any, Display], Mapping[str, Rows]],
    blocks: Callable[[Any, Display], list[ReportBlock]],
) -> None:
    tables_of.register(
        kind, lambda subject, units: data_frames(tables(subject, _display(subject, units)))
    )
    html_of.register(kind, lambda subject: notebook_html(blocks(subject, _display(subject))))


def register_presenters() -> None:
    """Give frames and results their DataFrames and their notebook display.

    Call it once, before any frame or result is asked for its tables.
    """
    frame_of.register(dict, frame_from_data_frames)
    _register(Frame, lambda frame, _: frame_tables(with_plain_hinges(frame)), _frame_blocks)
    _register(Modes, modal_tables, _mode_blocks)
    _register(Design, design_tables, _design_blocks)
    _register(Verification, result_tables, summary_blocks)
    _register(LevelResult, level_tables, _level_blocks)
    _register(Tuning, tuning_tables, _tuning_blocks)
    _register(Pushover, pushover_tables, _pushover_blocks)
    _register(IncrementalAnalysis, _ida_tables, _ida_blocks)
    _register(Comparison, comparison_tables, _comparison_blocks)
    _register(Alternatives, alternatives_tables, lambda *shown: list(alternatives_blocks(*shown)))
    _register(CaseResult, case_tables, _first_rows)
    _register(ModelResponse, response_tables, _first_rows)
