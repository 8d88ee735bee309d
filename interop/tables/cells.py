"""The cells of a table's row, as text or as numbers in SI units."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from fivestep_core.errors import InputError, listed
from interop.numbers import may_be_thousands, parse_number, without_both_ways
from interop.tables.headers import Column, plain_label
from interop.tables.leftovers import EMPTY_CELLS
from interop.units import KINDS, NO_UNIT, coefficient_to_si, is_unit, to_si
from interop.unused import Effect

_Item = TypeVar("_Item")
_LARGEST = 1e30
_WITH_UNIT = re.compile(r"([^A-Za-z%°]*\d[.,]?(?:[eE][-+]?\d+)?)\s*((?![eE][-+\d])[A-Za-z%°].*)")


def number_and_unit(cell: str) -> tuple[str, str]:
    """A cell such as "50 mm" in its two parts. Any other cell has the unit ""."""
    parts = None if cell.isdigit() or len(cell) > 80 else _WITH_UNIT.fullmatch(cell)
    return (parts[1], parts[2]) if parts else (cell, "")


def common_unit(cells: Iterable[str], kind: str) -> str:
    """The unit of this kind that every filled cell ends in; "" if there is none."""
    units = {number_and_unit(cell)[1] for cell in cells if cell not in EMPTY_CELLS}
    unit = units.pop() if len(units) == 1 else ""
    # In "50k", k may be a thousand and not a kip.
    return unit if kind in KINDS and unit.lower() != "k" and is_unit(unit, kind) else ""


@dataclass(frozen=True)
class ColumnFormat:
    """How one table writes the numbers of a column: its unit and the decimal marks around it."""

    column: Column
    unit: str
    marks: frozenset[str] = frozenset()

    @property
    def is_ratio(self) -> bool:
        """Whether the column's values are plain numbers or percentages."""
        return self.column.kind in ("number", "rotation") and self.unit.lower() in {*NO_UNIT, "%"}

    def factor(self, alpha: float) -> float:
        """The SI value of one unit. `alpha` is a damper coefficient's exponent."""
        kind = self.column.kind
        if self.is_ratio:
            return 0.01 if self.unit == "%" else 1.0
        if kind == "number":
            raise InputError(f'a plain number cannot be in "{self.unit}".')
        if kind == "coefficient":
            return coefficient_to_si(self.unit, alpha)
        return to_si(self.unit, "angle" if kind == "rotation" else kind)

    def _factor_in_cell(self, unit: str, alpha: float) -> float:
        """The SI value of a unit written in a cell.

        It must repeat the column's unit: any other may be a mistake, and is refused.
        """
        factor = self.factor(alpha)
        if not unit:
            return factor
        if unit == "%" and self.is_ratio:
            return 0.01
        own = ColumnFormat(self.column, unit).factor(alpha)
        if not math.isclose(own, factor):
            raise InputError(f'the cell is in "{unit}", but its column is in "{self.unit or 1}".')
        return factor

    def number(self, cell: str, alpha: float) -> float:
        """A cell in SI units."""
        name = self.column.name
        bare = without_both_ways(cell) if self.column.both_ways else cell
        digits, unit = number_and_unit(bare)
        if unit not in ("", "%", self.unit) and not is_unit(unit):
            digits, unit = bare, ""
        try:
            value = parse_number(digits, self.marks) * self._factor_in_cell(unit, alpha)
        except InputError as error:
            raise error.within(name) from None
        if abs(value) > _LARGEST:
            raise InputError(f"{name} is {cell[:40]}, which is too large.")
        return value

    def thousands_doubt(self, cells: Iterable[tuple[int, str]]) -> str:
        """A sentence on the cells whose point may separate thousands; "" if there are none."""
        if self.marks or self.column.kind == "text" or (self.column.kind == "price" and self.unit):
            return ""
        numbers = ((line, number_and_unit(without_both_ways(cell))[0]) for line, cell in cells)
        if not (doubted := [(line, text) for line, text in numbers if may_be_thousands(text)]):
            return ""
        (line, text), *others = doubted
        also = f" So may row {listed(str(line) for line, _ in others)}." if others else ""
        return (
            f'row {line}: "{text}" is read as {parse_number(text):g}, but may mean '
            f"{text.replace('.', '')}.{also} Write it without a thousands separator, or with a "
            "fourth decimal."
        )


class Row:
    """One data row. Its methods raise `InputError`; `Table.convert` adds the place.

    A cell is used once its text or its number has been asked for. The table reports the rest.
    """

    def __init__(
        self, formats: Mapping[str, ColumnFormat], line: int, cells: dict[str, str]
    ) -> None:
        self._formats = formats
        self.line = line
        self._cells = cells
        self._used: set[str] = set()
        self._left: dict[str, tuple[Effect, str]] = {}

    def has(self, name: str) -> bool:
        """Whether a cell is filled. This does not mark the cell as used."""
        return name in self._cells

    def text(self, name: str) -> str:
        """A cell as it is written; "" if it is empty or holds a mark for empty."""
        self._used.add(name)
        return self._cells.get(name, "")

    def leave(self, names: Iterable[str], advice: str, effect: Effect = Effect.UNKNOWN) -> None:
        """Have any values in these cells reported as not used, with sentences that say why."""
        for name in filter(self.has, names):
            self._left.setdefault(name, (effect, advice))

    def parsed(self, name: str, parse: Callable[[str], _Item]) -> _Item | None:
        """What `parse` makes of a cell. None if it is empty, or lenient and cannot be read."""
        if not (cell := self.text(name)):
            return None
        try:
            return parse(cell)
        except InputError as error:
            if not self._formats[name].column.lenient:
                raise
            self.leave([name], str(error))
            return None

    def unused_cells(self) -> Iterator[tuple[str, Effect, str]]:
        """The column of each value that was not used, with its effect and any advice."""
        for name, cell in self._cells.items():
            if name in self._left:
                yield name, *self._left[name]
            elif name not in self._used:
                is_zero = not cell.strip("0.,")  # which people write for "none"
                effect = Effect.HARMLESS if is_zero else Effect.UNKNOWN
                yield name, effect, "It has no effect, given the other values in the row."

    def label(self, name: str) -> str:
        """A cell that names an object, and must be filled."""
        if not self.text(name):
            raise InputError(f"{name} is empty.")
        return plain_label(self.text(name))

    def optional(self, name: str, alpha: float = 1.0) -> float | None:
        """A number in SI units, or None if empty. `alpha` is a damper coefficient's exponent."""
        return self.parsed(name, lambda cell: self._formats[name].number(cell, alpha))

    def number_in_text_column(self, name: str, kind: str) -> float | None:
        """A cell in SI units, if it is a bare number and its header has a unit of this kind."""
        cell = self.text(name)
        unit = self._formats[name].unit if cell else ""
        if not (unit and is_unit(unit, kind) and re.fullmatch(r"[\d.,' ]+([eE][-+]?\d+)?", cell)):
            return None
        return parse_number(cell, self._formats[name].marks) * to_si(unit, kind)

    def number(self, name: str) -> float:
        """A number in SI units, which must be there."""
        if (value := self.optional(name)) is None:
            raise InputError(f"{name} is empty.")
        return value

    def size(self, name: str) -> float | None:
        """An optional value that cannot be negative."""
        if (value := self.optional(name)) is not None and value < 0:
            problem = f"{name} is {self.text(name)}; it cannot be negative."
            if not self._formats[name].column.lenient:
                raise InputError(problem)
            self.leave([name], problem)
            return None
        return value

    def nonzero(self, name: str, any_sign: bool = False) -> float | None:
        """A `size`, or None if the cell is empty or 0, which people also write for "none"."""
        if (value := self.optional(name) if any_sign else self.size(name)) == 0:
            self.leave([name], "A value of 0 is taken as none. Leave the cell empty.")
        return abs(value) if value else None

    def positive(self, name: str) -> float:
        """A `number` that must be above zero."""
        if (value := self.number(name)) <= 0:
            raise InputError(f"{name} is {self.text(name)}; it must be above zero.")
        return value
