"""The one table reader: finds the header, names the columns and converts the cells to SI."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from fivestep_core.errors import InputError, listed, raise_problems
from fivestep_core.ledger import Note, Priority
from interop.numbers import decimal_marks, without_both_ways
from interop.tables.as_shown import spread_merged, write_percent_signs
from interop.tables.cells import ColumnFormat, Row, common_unit, number_and_unit
from interop.tables.grids import Grid
from interop.tables.headers import (
    Column,
    caution_for,
    find_header,
    has_required_columns,
    is_divided,
    plain_label,
    plain_name,
    renaming_advice,
    spellings_of,
    split_header,
)
from interop.tables.leftovers import EMPTY_CELLS, row_above_header, unknown_column
from interop.tables.merged import rows_under_header
from interop.units import KINDS, NO_UNIT, DeclaredUnits, is_unit
from interop.unused import Effect, Unused, unused_notes

__all__ = ["Column", "Row", "Table", "has_required_columns", "plain_label", "plain_name"]

_Item = TypeVar("_Item")
_SUMS = ("total", "totals", "sum", "totale")


class Table:
    """A grid read by a list of columns. Faults of its header are raised at once.

    It keeps account of the columns, rows and cells that were not used: see `notes`.
    """

    def __init__(self, grid: Grid, columns: Sequence[Column], units: DeclaredUnits) -> None:
        self.place = grid.place
        self._warnings: list[Note] = []
        self._columns = {column.name: column for column in columns}
        self._spellings = spellings_of(columns)
        start = find_header(grid, columns)
        line, self._header = grid.rows[start]
        self._width = max(at for at, cell in enumerate(self._header) if cell) + 1
        self._separator = grid.separator
        self._positions: dict[str, int] = {}
        self._units: dict[str, str] = {}
        self._warned_of: set[int] = set()  # the positions of columns with a warning of their own
        problems = self._read_header()
        least_cells = sum(column.required for column in columns)
        self._unused = [row_above_header(self.place, *r, least_cells) for r in grid.rows[:start]]
        self._body = self._data_rows(rows_under_header(grid.rows, grid.merged, start))
        if self._body and self._read_units_row(self._body[0][1]):
            self._body = self._body[1:]
        if grid.merged or grid.percent:
            self._take_cells_as_shown(grid)
        self._strict_marks = self._marks(lenient=False)
        self._all_marks = self._strict_marks | self._marks(lenient=True)
        problems += self._settle_units(units)
        raise_problems(f"{grid.place_of(line)}: {problem}" for problem in problems)
        self._formats = {name: self._format(name) for name in self._positions}
        if grid.separator != ",":  # where commas part the cells, a point is a decimal mark
            self._doubt_thousands()

    def _take_cells_as_shown(self, grid: Grid) -> None:
        self._body = [(line, list(cells)) for line, cells in self._body]  # a grid is shared
        columns = {at: self._columns[name] for name, at in self._positions.items()}
        ratios = {at for at, c in columns.items() if ColumnFormat(c, self.unit(c.name)).is_ratio}
        self._warnings += spread_merged(grid, self._body, columns)
        write_percent_signs(grid, self._body, ratios)

    def _format(self, name: str) -> ColumnFormat:
        return ColumnFormat(self._columns[name], self._units[name], self.marks(name))

    def _doubt_thousands(self) -> None:
        for name, at in self._positions.items():
            cells = ((line, row[at]) for line, row in self._body if at < len(row))
            if doubt := self._formats[name].thousands_doubt(cells):
                text = f'{self.place}, column "{self._header[at]}", {doubt}'
                self._warnings.append(Note("warning", text, priority=Priority.GRAVE))

    def _data_rows(self, rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
        def leave(line: int, advice: str) -> None:
            self._unused.append(Unused(self.place, "row", str(line), Effect.HARMLESS, advice))

        body = []
        for line, cells in rows:
            if _is_comment(cells):
                leave(line, "A row that starts with # is a comment.")
            # A header that is repeated, as between pasted blocks, is not data.
            elif cells != self._header and set(cells) - EMPTY_CELLS:
                body.append((line, cells))
        if body and plain_name(next(filter(None, body[-1][1]))) in _SUMS:
            leave(body.pop()[0], "It is a row of totals.")
        return body

    def _cells_at(self, position: int) -> list[str]:
        return [cells[position] for _, cells in self._body if position < len(cells)]

    def _marks(self, lenient: bool) -> frozenset[str]:
        columns = (self._columns[name] for name in self._positions)
        numeric = (c.name for c in columns if c.kind != "text" and c.lenient == lenient)
        cells = {cell for name in numeric for cell in self._cells_at(self._positions[name])}
        parts = map(number_and_unit, cells)
        return decimal_marks(n for n, unit in parts if unit in ("", "%") or is_unit(unit))

    def _unless_lenient(self, column: Column, position: int, problem: str) -> list[str]:
        if not column.lenient:
            return [problem]
        text = f"{self.place}: {problem} Until then it is not used."
        self._warnings.append(Note("warning", text, priority=Priority.GRAVE))
        self._warned_of.add(position)
        if self._positions.get(column.name) == position:
            del self._positions[column.name]
        return []

    def _read_header(self) -> list[str]:
        problems = []
        # A header such as "Sa/g" may stand beside "Sa [m/s2]", and then gives way to it.
        for position, cell in sorted(enumerate(self._header), key=lambda c: is_divided(c[1])):
            column, unit = split_header(cell, self._spellings)
            if column is None or (column.name in self._positions and is_divided(cell)):
                continue
            if column.name in self._positions:
                # A column under its own name wins over a synonym such as "name" or "id".
                rivals = (self._header[self._positions[column.name]], cell)
                exact = [plain_name(rival) == plain_name(column.name) for rival in rivals]
                if not column.lenient and (column.kind != "text" or exact[0] == exact[1]):
                    problems.append(f'columns {listed(rivals)} both give "{column.name}".')
                if exact[0] or not exact[1]:
                    continue
            self._positions[column.name] = position
            self._units[column.name] = without_both_ways(unit) if column.both_ways else unit
        return problems + self._misspellings()

    def _misspellings(self) -> list[str]:
        problems = []
        absent = [plain_name(name) for name in self._columns if name not in self._positions]
        for position, cell in enumerate(self._header):
            if position in self._positions.values():
                continue
            word = plain_name(re.split(r"[\[(]", cell)[0])[:40]
            if close := difflib.get_close_matches(word, absent, n=1, cutoff=0.82):
                meant = self._spellings[close[0]]
                problem = f'column "{cell}" is not known. {renaming_advice(cell, meant)}'
                problems += self._unless_lenient(meant, position, problem)
        return problems

    def _read_units_row(self, cells: list[str]) -> bool:
        given = {}
        for name, at in self._positions.items():
            column = self._columns[name]
            if at < len(cells) and column.kind != "text":
                unit = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", cells[at]).strip()
                if unit.lower() not in NO_UNIT:
                    given[name] = without_both_ways(unit) if column.both_ways else unit
        telling = [unit for name, unit in given.items() if not self._columns[name].lenient]
        units = telling or given.values()
        if not units or not all(is_unit(unit) or "^" in unit or unit == "%" for unit in units):
            return False
        for name, unit in given.items():
            column, stated = self._columns[name], self._units[name]
            if stated not in ("", unit) and column.kind != "price":
                problem = f"column {name} is given two units, {listed((stated, unit))}."
                problems = self._unless_lenient(column, self._positions[name], problem)
                raise_problems(f"{self.place}: {problem}" for problem in problems)
        self._units.update(given)
        return True

    def _has_a_number(self, name: str) -> bool:
        cells = (without_both_ways(cell) for cell in self._cells_at(self._positions[name]))
        return any(re.match(r"[-+\u2212]?[.,]?\d", cell) for cell in cells)

    def _unit_problem(self, name: str, declared: DeclaredUnits) -> str:
        kind, unit = self._columns[name].kind, self._units[name]
        if kind in ("text", "price") or not self.is_used(name):
            return ""
        if self._columns[name].lenient and not self._has_a_number(name):
            return f"column {name} holds no numbers."
        if self._format(name).is_ratio:
            return ""
        if kind == "number":
            return f'column {name} is a plain number and cannot be in "{unit}".'
        unit = unit or common_unit(self._cells_at(self._positions[name]), kind)
        self._units[name] = unit = unit or declared.unit_of(kind) or ""
        if not unit:
            example = KINDS[kind][0] if kind in KINDS else "kN*(s/m)^alpha"
            return (
                f'column {name} has no unit. Write it in the header, as in "{name} '
                f'[{example}]", or declare [units] in the project file.'
            )
        try:
            if kind != "coefficient":
                self._format(name).factor(1.0)
        except InputError as error:
            return f"column {name}: {error}{caution_for(self._columns[name])}"
        return ""

    def _settle_units(self, declared: DeclaredUnits) -> list[str]:
        problems = []
        for name, position in list(self._positions.items()):
            if problem := self._unit_problem(name, declared):
                problems += self._unless_lenient(self._columns[name], position, problem)
        return problems

    @property
    def is_empty(self) -> bool:
        """Whether the table has no rows of data."""
        return not self._body

    def is_used(self, name: str) -> bool:
        """Whether any row has a value in this column."""
        at = self._positions.get(name)
        return at is not None and bool(set(self._cells_at(at)) - EMPTY_CELLS)

    def marks(self, name: str) -> frozenset[str]:
        """The decimal marks that settle a column's values.

        A lenient column may hold people's notes, so its marks put no strict column in doubt.
        """
        is_lenient = self._columns[name].lenient
        return self._all_marks if is_lenient else self._strict_marks or self._all_marks

    def unit(self, name: str) -> str:
        """A column's unit as it is written; "" if it has none."""
        return self._units.get(name, "")

    def _row(self, line: int, cells: list[str]) -> Row:
        if self._separator and any(cells[self._width :]):
            hint = " Is a comma used as a decimal mark too?" if self._separator == "," else ""
            raise InputError(f"it has more cells than the header's {self._width}.{hint}")
        filled = {
            name: cells[at]
            for name, at in self._positions.items()
            if at < len(cells) and cells[at] not in EMPTY_CELLS
        }
        return Row(self._formats, line, filled)

    def convert(self, make: Callable[[Row], _Item], problems: list[str]) -> list[_Item]:
        """Make one item from each row, and add every row's faults to `problems`."""
        items = []
        for line, cells in self._body:
            try:
                items.append(make(row := self._row(line, cells)))
            except InputError as error:
                problems += error.within(f"{self.place}, row {line}").problems
            except OverflowError:
                problems.append(f"{self.place}, row {line}: a value is too large.")
            else:
                for name, effect, advice in row.unused_cells():
                    place = f'{self.place}, column "{self._header[self._positions[name]]}"'
                    unused = Unused(place, "row", str(line), effect, advice)
                    if self._columns[name].both_ways and row.text(name).strip("0.,"):
                        more = f"{advice} The results and the verdict are without this limit."
                        unused = replace(unused, advice=more, priority=Priority.GRAVE)
                    self._unused.append(unused)
        return items

    def notes(self) -> list[Note]:
        """The ledger's entries on all that was not used. Ask for them after `convert`."""
        width = max([self._width, *(len(cells) for _, cells in self._body)])
        titles = [*self._header, *[""] * width]
        columns = [
            entry
            for at in range(width)
            if at not in self._positions.values() and at not in self._warned_of
            for entry in unknown_column(self.place, at, titles[at], self._cells_at(at))
        ]
        return self._warnings + unused_notes([*columns, *self._unused])

    def read(self, make: Callable[[Row], _Item]) -> tuple[list[_Item], list[Note]]:
        """An item from each row, and the `notes`. One `InputError` lists the faults of all rows."""
        problems: list[str] = []
        items = self.convert(make, problems)
        raise_problems(problems)
        return items, self.notes()


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))
