"""One declaration of a table, from which its JSON, its CSV file and its part of a report follow."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from fivestep_core.frame.model import DamperLaw
from interop.display import Display
from interop.tables.writer import Cell

# By each table's name: its header and its rows, in display units.
TableCells = dict[str, list[list[Cell]]]


class Column(NamedTuple):
    """One value of each row.

    Attributes:
        key: Its name in a CSV file, which adds the unit, and in JSON.
        title: Its name in a report.
        kind: The kind of quantity, which decides the unit; or a function that gives each row's
            kind. It is empty for a text or a plain number. "unit" shows the unit of the kind that
            `get` gives.
        get: Gives a row's value, in SI units. By default, the row's item or attribute `key`.
        json_key: Its key in JSON, if that differs. A dot nests it, and None leaves it out.
        missing: The text that stands for None in a CSV file and a report.
        drops_round_off: Whether a force is rounded to 0.001 N outside JSON, so that zero is zero.
        digits: The significant digits that a report shows.
        exponent: Gives a row's alpha, on which the unit of a damper's c depends.
    """

    key: str
    title: str = ""
    kind: str | Callable[[Any], str] = ""
    get: Callable[[Any], Any] | None = None
    json_key: str | None = ""
    missing: str = ""
    drops_round_off: bool = False
    digits: int = 3
    exponent: Callable[[Any], float] | None = None

    def value(self, row: Any) -> Any:
        """A row's value in SI units. It is None if a dict lacks it, or if it is infinite."""
        if self.get is not None:
            value = self.get(row)
        else:
            value = row.get(self.key) if isinstance(row, dict) else getattr(row, self.key)
        return None if isinstance(value, float) and math.isinf(value) else value

    def of(self, part: Callable[[Any], Any]) -> Column:
        """The same column for other rows, from which `part` gives the object that it reads."""
        exponent, kind = self.exponent, self.kind
        return self._replace(
            kind=kind if isinstance(kind, str) else lambda row: kind(part(row)),
            get=lambda row: self.value(part(row)),
            exponent=exponent and (lambda row: exponent(part(row))),
        )

    def _kind(self, row: Any) -> str:
        return self.kind if isinstance(self.kind, str) else self.kind(row)

    def header(self, display: Display) -> str:
        """The column's header in a CSV file."""
        has_unit = isinstance(self.kind, str) and display.has_unit(self.kind)
        return display.header(self.key, str(self.kind)) if has_unit else self.key

    def cells(self, rows: Sequence[Any], display: Display) -> list[Cell]:
        """Each row's value in display units."""
        values = list(map(self.value, rows))
        if self.kind == "unit":
            return [display.unit(kind) if display.has_unit(kind) else "" for kind in values]
        if self.kind:
            factor = cache(
                lambda kind, alpha: display.has_unit(kind) and display.factor(kind, alpha)
            )
            alphas = map(self.exponent, rows) if self.exponent else itertools.repeat(1.0)
            for number, by in enumerate(map(factor, map(self._kind, rows), alphas)):
                if by and (value := values[number]) is not None:
                    values[number] = by * (round(value, 3) if self.drops_round_off else value)
        return (
            [self.missing if value is None else value for value in values]
            if self.missing
            else values
        )

    def heading(self, display: Display) -> str:
        """The column's header in a report."""
        return display.heading(self.title, self.kind) if isinstance(self.kind, str) else self.title

    def text(self, row: Any, display: Display) -> str:
        """A row's value as a report shows it."""
        value = self.value(row)
        if value is None or isinstance(value, str):
            return self.missing if value is None else value
        value = round(value) if self.drops_round_off and not math.isnan(value) else value
        return display.number(
            value, self._kind(row), self.digits, self.exponent(row) if self.exponent else 1.0
        )


class Table:
    """The columns of one kind of row. A row may also be a plain tuple, with a value for each."""

    def __init__(self, *columns: Column) -> None:
        self.columns = columns

    def __getitem__(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def _keyed(self, row: object) -> object:
        if type(row) is not tuple:
            return row
        return dict(zip((column.key for column in self.columns), row, strict=True))

    def only(self, *keys: str) -> Table:
        """The columns with these keys, in that order."""
        return Table(*(self[key] for key in keys))

    def adding(self, *columns: Column, after: str = "") -> Table:
        """The table with more columns: at its end, or after the column with this key."""
        at = self.columns.index(self[after]) + 1 if after else len(self.columns)
        return Table(*self.columns[:at], *columns, *self.columns[at:])

    def filled_in(self, rows: Sequence[object]) -> Table:
        """The columns in which any of these rows has a value."""
        each = list(map(self._keyed, rows))
        return Table(*(c for c in self.columns if any(c.value(row) is not None for row in each)))

    def entry(self, row: object) -> dict[str, Any]:
        """One row as JSON, in SI units."""
        entry: dict[str, Any] = {}
        for column in (column for column in self.columns if column.json_key is not None):
            group, _, key = (column.json_key or column.key).rpartition(".")
            (entry.setdefault(group, {}) if group else entry)[key] = column.value(row)
        return entry

    def cells(self, rows: Iterable[object], display: Display) -> list[list[Cell]]:
        """The header and the rows of a CSV file, in display units."""
        each = list(map(self._keyed, rows))
        columns = (
            [column.header(display), *column.cells(each, display)] for column in self.columns
        )
        return list(map(list, zip(*columns, strict=True)))

    def texts(self, rows: Iterable[object], display: Display) -> tuple[list[str], list[list[str]]]:
        """The header and the rows of a table in a report."""
        header = [column.heading(display) for column in self.columns]
        each = map(self._keyed, rows)
        return header, [[column.text(row, display) for column in self.columns] for row in each]


def law_columns(law_of: Callable[[Any], DamperLaw]) -> tuple[Column, ...]:
    """The constants of the damper's law that `law_of` gives for each row."""
    return (
        Column(
            "c",
            "c",
            "coefficient",
            lambda row: law_of(row).c,
            digits=4,
            exponent=lambda row: law_of(row).alpha,
        ),
        Column("alpha", "α", get=lambda row: law_of(row).alpha),
        Column("k", "k", "stiffness", lambda row: law_of(row).k, missing="rigid", digits=4),
    )
