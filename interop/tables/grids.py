"""Cells of text from a CSV file or a workbook, before any meaning is given to them."""

from __future__ import annotations

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from fivestep_core.errors import InputError
from interop import limits
from interop.files import decode, read_bytes
from interop.tables.merged import Span, cells_merged_with, fill_down
from interop.tables.sheet_marks import has_percent_styles, shows_percent, spans_and_formulas

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORD_BYTES_AS_X = re.sub(rb"\w", b"x", bytes(range(256)))


@dataclass(frozen=True)
class Grid:
    """One file or sheet: its rows of text, each with its line number."""

    name: str  # the file's stem or the sheet's name
    place: str  # for messages
    rows: list[tuple[int, list[str]]]  # each row that is not empty, with its number
    separator: str = ""
    merged: tuple[Span, ...] = ()  # `rows` repeat each merged value down its first column
    percent: frozenset[tuple[int, int]] = frozenset()  # row and column of cells shown times 100

    def place_of(self, line: int) -> str:
        """A row's place, for messages. The header of a DataFrame has no number."""
        return f"{self.place}, row {line}" if line >= 0 else self.place

    @property
    def file(self) -> str:
        """The name of the file that holds this grid."""
        return self.place.removesuffix(f', sheet "{self.name}"')


def _separator(lines: list[str]) -> str:
    """The separator that cuts most lines into the same number of cells."""
    bare = [re.sub(r'"[^"]*"', "x", line) for line in lines[:200] if line.strip()]

    def agreement(separator: str) -> int:
        counts = Counter(line.count(separator) for line in bare if separator in line)
        return max(counts.values(), default=0)

    # Commas may be decimal marks, so any other separator that most lines have comes first.
    for separator in "\t;|":
        if 2 * sum(separator in line for line in bare) > len(bare):
            return separator
    best = max("\t;|,", key=agreement)
    return best if agreement(best) else " "


def _cell(text: str) -> str:
    text = text.strip()
    # Our own tables, like Excel, guard a text that looks like a formula with an apostrophe.
    return text[1:] if re.match(r"'+[=+\-@]", text) else text


def text_grid(content: str, name: str, place: str) -> Grid:
    """The cells of delimited text, whatever its separator."""
    lines = content.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)
    separator = declared[1] if declared else _separator(lines)
    if separator == " ":
        content = re.sub(r"[ ]+(?=[\[(])", "", content)
    rows = []
    try:
        reader = csv.reader(io.StringIO(content), delimiter=separator, skipinitialspace=True)
        for cells in reader:
            if sum(cell.count("\n") for cell in cells) > 1 and separator in "".join(cells):
                start = reader.line_num - sum(cell.count("\n") for cell in cells)
                raise InputError(
                    f"{place}, near row {max(start, 1)}: a quotation mark is not closed."
                )
            if any(cell.strip() for cell in cells) and not (declared and reader.line_num == 1):
                rows.append((reader.line_num, [_cell(cell) for cell in cells]))
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{place}: is not a readable table ({error}).") from None
    return Grid(name, place, rows, separator)


def cell_text(value: object, formula: object = None) -> str:
    """A typed value as the text that a table would hold. `formula` is a spreadsheet cell's."""
    if value is None:
        # A formula that was never calculated has no value; it must not pass for an empty cell.
        return formula if isinstance(formula, str) and formula.startswith("=") else ""
    if isinstance(value, float):
        # The exponent keeps a value such as 1.234 from looking like grouped thousands.
        text = str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
        return text + "e0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d} (a date)"
    return str(value).strip()


def _sheet_rows(sheet: Any, values_only: bool) -> Iterator[Any]:
    sheet.reset_dimensions()  # the stored size is often wrong
    yield from sheet.iter_rows(values_only=values_only)


@lru_cache(maxsize=1)  # a workbook is read to tell its format, and then for its model and results
def _workbook_grids(data: bytes, path: Path) -> list[Grid]:
    import openpyxl

    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(part.file_size for part in archive.infolist())
    limits.within_limit(path, "unpacked bytes", unpacked, limits.UNPACKED_WORKBOOK_BYTES)
    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = cache(lambda: openpyxl.load_workbook(io.BytesIO(data), read_only=True))
    has_percent = has_percent_styles(archive)
    grids, cells = [], 0
    for at, sheet in enumerate(values.worksheets):
        spans, has_formulas = spans_and_formulas(sheet)
        twin = _sheet_rows(formulas().worksheets[at], values_only=True) if has_formulas else None
        rows, percent = [], set()
        for number, row in enumerate(_sheet_rows(sheet, not has_percent), start=1):
            cells += len(row) + 1
            limits.within_limit(path, "cells", cells, limits.TABLE_CELLS)
            if has_percent:
                percent |= {(number, n) for n, cell in enumerate(row) if shows_percent(cell)}
            stored = [cell.value for cell in row] if has_percent else row
            if any(texts := list(map(cell_text, stored, next(twin) if twin else stored))):
                rows.append((number, texts))
        merged = fill_down(rows, spans)
        percent |= cells_merged_with(percent, rows, merged)
        place = f'{path.name}, sheet "{sheet.title}"'
        grids.append(Grid(sheet.title, place, rows, merged=merged, percent=frozenset(percent)))
    return grids


def is_workbook(data: bytes) -> bool:
    """Whether a file's bytes are those of an Excel workbook, new or old."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def least_row_count(path: Path) -> int:
    """The lines of a text file that end in a digit or a letter, counted without reading cells.

    Every such line is a row. The count is 0 for a workbook.
    """
    data = read_bytes(path)
    if is_workbook(data):
        return 0
    ends = data.translate(_WORD_BYTES_AS_X, delete=b' \t\0,;|"')
    return ends.count(b"x\n") + ends.count(b"x\r")


def read_grids(path: Path) -> list[Grid]:
    """One grid for a text file, or one for each sheet of a workbook."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: is an old or protected Excel file. Save it as a plain .xlsx.")
    if not is_workbook(data):
        return [text_grid(decode(data, path).content, path.stem, path.name)]
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(_workbook_grids(data, path))
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails anywhere in zip, XML or openpyxl
        raise InputError(f"{path}: is not a readable Excel workbook ({error}).") from None
