"""Adds lines to .e2k text, in its own units and decimal mark, and leaves the rest as it is."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from interop.csi.tables import CsiRow, Tables
from interop.csi.writing import (
    FreshNames,
    encoded,
    line_ending,
    require_quotable,
)
from interop.etabs.text import blank_log, logs_in, without_log
from interop.files import decode, read_bytes

# ETABS reads a name only after its definition, so a new heading must stand where it writes it.
_ORDER = (
    "MATERIAL PROPERTIES",
    "FRAME SECTIONS",
    "LINK PROPERTIES",
    "PANEL ZONE PROPERTIES",
    "PIER/SPANDREL NAMES",
    "POINT COORDINATES",
    "LINE CONNECTIVITIES",
    "AREA CONNECTIVITIES",
    "LINK CONNECTIVITIES",
    "GROUPS",
    "POINT ASSIGNS",
    "LINE ASSIGNS",
    "AREA ASSIGNS",
    "LINK ASSIGNS",
    "LOAD PATTERNS",
    "STATIC LOADS",
    "POINT OBJECT LOADS",
    "FRAME OBJECT LOADS",
    "SHELL OBJECT LOADS",
    "FUNCTIONS",
    "RESPONSE SPECTRUM CASES",
    "TIME HISTORY CASES",
    "GENERALIZED DISPLACEMENTS",
    "LOAD CASES",
    "LOAD COMBINATIONS",
    "STEEL DESIGN PREFERENCES",
    "LOG",
    "END",
    "END OF MODEL FILE",
)


def quoted(name: str) -> str:
    """A name as ETABS writes it."""
    require_quotable(name, "ETABS")
    return f'"{name}"'


def is_version_9(tables: Tables) -> bool:
    """Whether a model's text is from before ETABS 2013, which has version 13."""
    return any(re.match(r"\d\.", row.text("Version")) for row in tables.rows("PROGRAM"))


class Editor:
    """The text of a model, whose `tables` have been read from it."""

    def __init__(self, path: Path, tables: Tables) -> None:
        data = read_bytes(path)
        model, self._logs = without_log(data), logs_in(data)
        content, self._encoding = decode(model, path)
        self._newline = line_ending(model, self._encoding)
        self._lines, self._tables = content.split("\n"), tables
        self._mark = tables.decimal_mark()
        self.fresh_name = FreshNames(re.findall(r'"([^"\n]*)"', content))
        self._added: dict[str, list[str]] = defaultdict(list)
        self._removed: set[int] = set()
        self.is_version_9 = is_version_9(tables)

    def new_name(self, usual: str, short: str) -> str:
        """A free name like `usual`. Version 9 has at most eight letters, so it gets `short`."""
        return self.fresh_name.numbered(short) if self.is_version_9 else self.fresh_name(usual)

    def number(self, value: float, force: float = 0, length: float = 0) -> str:
        """An SI value with these powers of force and length, as the file would have it."""
        return f"{value / self._tables.units.factor(force, length):.10G}".replace(".", self._mark)

    def add(self, heading: str, *words: str) -> None:
        """Add a line at the end of those under a heading."""
        self._added[heading].append("  " + "  ".join(words))

    def reworded(self, row: CsiRow, values: Mapping[str, str | None]) -> list[str]:
        """The words of a row's line, with new values for these keys. None takes a key out."""
        words = re.findall(r'(?:"[^"]*")+|[^\s"]+', self._lines[row.lines.start])
        for key, value in values.items():
            at = next((n for n, word in enumerate(words) if n and word.upper() == key), len(words))
            words[at : at + 2] = [] if value is None else [key, value]
        return words

    def change(self, row: CsiRow, values: Mapping[str, str | None]) -> None:
        """Give keys new values on the line that a row was read from."""
        self._lines[row.lines.start] = "  " + "  ".join(self.reworded(row, values))

    def remove(self, row: CsiRow) -> None:
        """Take out the line that a row was read from."""
        self._removed.update(row.lines)

    def _headings(self) -> list[tuple[int, str]]:
        """The number of each line that starts a section, with its title. END counts as one."""
        return [
            (number, line.strip(" $\t").upper())
            for number, line in enumerate(self._lines)
            if line.lstrip().startswith("$") or line.strip().upper() == "END"
        ]

    def _place(self, heading: str, headings: list[tuple[int, str]]) -> tuple[int, bool]:
        """The line before which new lines go, and whether they need their heading there."""
        last = len(self._lines)
        rank = _ORDER.index(heading)
        usual = min((at for at, title in headings if title in _ORDER[rank:]), default=last)
        # Tools append sections after the log, and those may define what the new lines name.
        start, title = max(
            ((at, title) for at, title in headings if title in _ORDER[: rank + 1] and at >= usual),
            default=(None, ""),
        )
        if start is None:
            return usual, True
        end = min((at for at, _ in headings if at > start), default=last)
        while title == heading and not self._lines[end - 1].strip():
            end -= 1
        return end, title != heading

    def content(self) -> bytes:
        """The whole file, in its own encoding."""
        headings = self._headings()
        before: dict[int, list[str]] = defaultdict(list)
        for heading in sorted(self._added, key=_ORDER.index):
            at, is_new = self._place(heading, headings)
            own = self._added[heading]
            before[at] += [f"$ {heading}", *own, ""] if is_new else own
        lines = []
        for number, line in enumerate(self._lines):
            lines += before[number] + ([] if number in self._removed else [line])
        if last := before[len(self._lines)]:
            lines += [*last, ""]
        done, rest = b"", encoded(self._newline.join(lines), self._encoding)
        for log in self._logs:
            blank = blank_log(log).replace("\n", self._newline).encode()
            head, _, rest = rest.partition(blank)
            done += head + log.encode("latin-1")
        return done + rest
