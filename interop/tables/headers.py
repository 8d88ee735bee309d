"""The columns that a table may have, and how the cells of its header name them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from fivestep_core.errors import InputError, listed
from interop.tables.grids import Grid
from interop.tables.prices import CURRENCY
from interop.units import KINDS, is_unit

_HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True)
class Column:
    """A column that a table may have.

    `kind` is "text", "number", "rotation", "coefficient", "price" or one of `units.KINDS`. A
    rotation is in rad unless it says otherwise. People may keep their own notes under the name of a
    `lenient` column, so a header or a cell that cannot be read is a warning and not an error. Every
    column that is added to a released table must be lenient, or stored files stop opening. A value
    that holds `both_ways` may be written with ±.
    """

    name: str
    kind: str = "text"
    synonyms: tuple[str, ...] = ()
    required: bool = False
    lenient: bool = False
    both_ways: bool = False


@lru_cache(maxsize=4096)
def plain_name(text: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def plain_label(text: str) -> str:
    """Spreadsheets save the label 1 as 1.0."""
    if text.isascii() and text.isalnum():  # most labels
        return text
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return whole[1] if (whole := re.fullmatch(r"(-?\d+)[.,]0+", text)) else text


def is_divided(cell: str) -> bool:
    """Whether a header cell divides its first word by a unit, as "Sa/g" does."""
    return bool(re.match(r"\w+ ?/", cell))


def split_header(cell: str, names: dict[str, Column]) -> tuple[Column | None, str]:
    """The column that a header cell names, out of these by `plain_name`, and its unit."""
    cell = " ".join(cell.split())[:120]
    if divided := re.fullmatch(r"(.+?) ?/ ?(.+?)(?: ?[\[(]-[\])])?", cell):
        column = names.get(plain_name(divided[1]))
        # "Sa/g" is Sa in g, but "mass/m" is another quantity than a mass.
        if column is not None and column.kind in KINDS and is_unit(divided[2], column.kind):
            return column, divided[2]
    if bracketed := re.fullmatch(r"(.*?) ?(?:\[(.*)\]|\((.*)\))", cell):
        return names.get(plain_name(bracketed[1])), (bracketed[2] or bracketed[3] or "").strip()
    if plain_name(cell) not in names and (trailing := re.fullmatch(r"(.+)[ _](\S+)", cell)):
        column = names.get(plain_name(trailing[1]))
        # In "spring_k", k is a stiffness and not a kip.
        if column is not None and is_unit(trailing[2]) and trailing[2].lower() != "k":
            return column, trailing[2]
    if priced := re.fullmatch(rf"(.+?)[ _]*(?:in )?({CURRENCY})", cell):
        column = names.get(plain_name(priced[1]))
        if column is not None and column.kind == "price":
            return column, priced[2]
    return names.get(plain_name(cell)), ""


def spellings_of(columns: Iterable[Column]) -> dict[str, Column]:
    """The columns by the `plain_name` of each of their names."""
    return {plain_name(name): c for c in columns for name in (*c.synonyms, c.name)}


def _names_in_rows(grid: Grid, columns: Iterable[Column]) -> list[set[str]]:
    """For each row that could be the header, the columns that it names."""
    spellings = spellings_of(columns)
    return [
        {column.name for cell in cells if (column := split_header(cell, spellings)[0])}
        for _, cells in grid.rows[:_HEADER_SEARCH_ROWS]
    ]


def has_required_columns(grid: Grid, columns: Iterable[Column]) -> bool:
    """Whether some row near the top of a grid names every column that is required."""
    required = [column for column in columns if column.required]
    return any(len(names) == len(required) for names in _names_in_rows(grid, required))


def find_header(grid: Grid, columns: Sequence[Column]) -> int:
    """The position of the row that names the most columns. It must name the required ones."""
    required = {column.name for column in columns if column.required}
    found = _names_in_rows(grid, columns)
    if not any(found):
        needed = ", ".join(c.name for c in columns if c.name in required)
        raise InputError(f"{grid.place}: no header row names its columns ({needed}).")
    best = max(range(len(found)), key=lambda at: (len(found[at] & required), len(found[at])))
    if missing := [c.name for c in columns if c.name in required - found[best]]:
        line, cells = grid.rows[best]
        raise InputError(
            f"{grid.place_of(line)}: there is no column {listed(missing)}. "
            f"The header has {listed(filter(None, cells), 12)}."
        )
    return best


def caution_for(column: Column) -> str:
    """What to know before a header is changed to suit this column; "" if nothing."""
    if not column.both_ways:
        return ""
    return (
        " The value must be the amplitude in each direction (±): halve a total or a peak-to-peak "
        "value first."
    )


def renaming_advice(cell: str, meant: Column) -> str:
    """What to do with a header cell that is nearly the name of a column."""
    # In "force (ultimate) [kN]", the first brackets may make it another quantity.
    is_qualified = re.search(r"[\])]\s*[\[(]", cell)
    condition = " only if it is that same quantity" if is_qualified else ""
    return f'Rename it "{meant.name}"{condition}, or remove it.{caution_for(meant)}'
