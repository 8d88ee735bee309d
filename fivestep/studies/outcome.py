"""The result of a study, and the writing of its files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from interop.outputs import remove_outdated, write_files
from interop.tables.data_frames import csv_files, data_frames
from verification.report.page.document import ReportBlock, notebook_html, render_html, subtitle
from verification.report.page.json_file import json_text

if TYPE_CHECKING:
    from pandas import DataFrame


class StudyTables(dict[str, Sequence[Mapping[str, Any]]]):
    """A study's tables as lists of rows. Calling the object gives them as DataFrames."""

    def __call__(self) -> dict[str, DataFrame]:
        """Each table as a DataFrame."""
        return data_frames(
            {n: [list(rows[0]), *(list(r.values()) for r in rows)] for n, rows in self.items()}
        )


@dataclass(frozen=True)
class Study:
    """What a study found.

    Attributes:
        title: The title of its page.
        findings: The JSON result.
        tables: Its tables, by name. Each is a list of rows with the same keys. `tables()` gives
            them as DataFrames.
        blocks: The content of its page.
    """

    title: str
    findings: Mapping[str, Any]
    tables: Mapping[str, Sequence[Mapping[str, Any]]]
    blocks: Sequence[ReportBlock]

    def __post_init__(self) -> None:
        object.__setattr__(self, "tables", StudyTables(self.tables))

    def _repr_html_(self) -> str:
        return notebook_html(self.blocks)

    def write(self, folder: Path) -> None:
        """Write study.html, study.json and the tables into `folder`."""
        files = csv_files(cast(StudyTables, self.tables)(), folder)
        files[folder / "study.json"] = json_text(self.findings)
        files[folder / "study.html"] = render_html(
            self.title, subtitle("A study run again"), self.blocks
        )
        write_files(files, "study")
        remove_outdated(folder, (), "study", files)
