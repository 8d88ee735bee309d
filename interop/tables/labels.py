"""The labels that one table defines and others refer to."""

from __future__ import annotations

from collections.abc import Iterable

from fivestep_core.errors import InputError, nearest
from interop.tables.table import Row


class Labels:
    """The labels of one table.

    References match in any letter case, unless two labels differ by case alone.
    """

    def __init__(self, kind: str, place: str, known: Iterable[str] = ()) -> None:
        self._kind, self._place = kind, place
        self._lines: dict[str, int] = {}
        self._by_case: dict[str, list[str]] = {}
        self._hints = 0
        for label in known:
            self.define(label, 0)

    def define(self, label: str, line: int) -> str:
        """Add a label, which no earlier row may have defined."""
        if label in self._lines:
            raise InputError(
                f'{self._kind} "{label}" is already defined in row {self._lines[label]}.'
            )
        self._lines[label] = line
        self._by_case.setdefault(label.casefold(), []).append(label)
        return label

    def define_in(self, row: Row) -> str:
        """Add the label that a row defines."""
        return self.define(row.label(self._kind), row.line)

    def match(self, label: str) -> str | None:
        """A defined label, as it was first written. Case is ignored where that is unambiguous."""
        if label in self._lines:
            return label
        matches = self._by_case.get(label.casefold(), [])
        return matches[0] if len(matches) == 1 else None

    def find(self, label: str) -> str:
        """The `match` of a label. Without one, an `InputError` suggests the nearest."""
        if (found := self.match(label)) is not None:
            return found
        self._hints += 1
        hint = nearest(label, self._lines) if self._hints <= 40 else ""  # each costs a full search
        raise InputError(f'{self._kind} "{label}" is not in {self._place}{hint}.')
