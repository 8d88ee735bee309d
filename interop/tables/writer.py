"""Writes tables as CSV or Excel, so that a spreadsheet never takes a label for a formula."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence

Cell = str | float | None
Rows = Sequence[Sequence[Cell]]  # the first row is the header


def _csv_cell(cell: Cell, digits: int) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if re.match(r"'*[=+\-@]|[\t\r]", cell) else cell
    return "" if cell is None or math.isnan(cell) else f"{cell + 0:.{digits}g}"


def csv_bytes(rows: Rows, digits: int = 6) -> bytes:
    """Rows as a CSV file that Excel opens, with numbers to `digits` significant digits."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell, digits) for cell in row] for row in rows)
    content = text.getvalue()
    # Excel reads anything but ASCII as UTF-8 only after a byte-order mark.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """An Excel workbook with a sheet for each table."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for line, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                text = isinstance(value, str)
                content = ILLEGAL_CHARACTERS_RE.sub(" ", str(value)) if text else value
                is_unknown = isinstance(value, float) and math.isnan(value)
                cell = sheet.cell(line, column, None if is_unknown else content)
                if text:
                    cell.data_type = "s"
                if line == 1:
                    cell.font = Font(bold=True)
                    width = max(len(str(value)) + 3, 12)
                    sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.freeze_panes = "A2"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def stiffness_cell(stiffness: float) -> Cell:
    """A stiffness in kN/m or kN m/rad, from its SI value; "rigid" if infinite, and None if zero."""
    return "rigid" if stiffness == math.inf else stiffness / 1e3 or None
