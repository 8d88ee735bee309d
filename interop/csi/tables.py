"""The one table layer: rows of named fields, which know their place and their units."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from fivestep_core.errors import InputError, nearest
from fivestep_core.ledger import Note
from interop.numbers import parse_number
from interop.tables.table import plain_label, plain_name
from interop.units import is_unit, to_si
from interop.unused import Unused

VITAL = "!"  # in `taken`: a field that is left unread refuses the model
REPLACED = "~"  # in `taken`, before a field whose value a later row replaced
_TEXT_FIELDS = ("guid", "notes", "currunits", "filename", "version")


@dataclass(frozen=True)
class FileUnits:
    """The units of force and length that a file's numbers are in."""

    force: str
    length: str

    def factor(self, force: float = 0, length: float = 0) -> float:
        """The SI value of one unit of force and length, each to the power given."""
        newtons, metres = self._sizes
        return math.pow(newtons, force) * math.pow(metres, length)

    @cached_property
    def _sizes(self) -> tuple[float, float]:
        return to_si(self.force, "force"), to_si(self.length, "length")


@lru_cache(maxsize=4096)
def _parsed(cell: str) -> float:
    # The program never groups thousands, so any mark is the decimal one.
    return parse_number(re.sub(r"(?<=\d)[,/](?=\d)", ".", cell))


@lru_cache(maxsize=4096)
def _field_names(written: tuple[str, ...]) -> tuple[list[str], dict[str, str]]:
    """The plain form of each field name, and a map back to the written names.

    The rows of a table share them.
    """
    plain = [plain_name(name) for name in written]
    return plain, dict(zip(plain, written, strict=True))


def unit_names(unit: str) -> FileUnits:
    """The force and the length within a unit such as "KN-m/rad". CSI's "Ton" is a force."""
    words = ["tonf" if word.lower() == "ton" else word for word in re.findall(r"[A-Za-z]+", unit)]
    force = next((word for word in words if is_unit(word, "force")), "N")
    return FileUnits(force, next((word for word in words if is_unit(word, "length")), "m"))


def stated_units(text: str) -> FileUnits | None:
    """The units in a text such as "KN, m, C", which names a force and then a length."""
    units = unit_names(text)
    words = re.findall(r"[a-z]+", text.lower().replace("ton,", "tonf,"))
    return units if words[:2] == [units.force.lower(), units.length.lower()] else None


@dataclass
class CsiRow:
    """One row. Field names are matched without case, spaces or punctuation.

    A field that is read through a method is marked as used, here and in the rows that this row was
    made from. Reading `cells` directly marks nothing: call `take` after it, or the field is
    reported as unused.
    """

    tables: Tables
    title: str
    place: str
    cells: dict[str, str]  # under plain names
    names: dict[str, str]  # as written
    units: dict[str, str] = field(default_factory=dict)
    lines: range = range(0)
    loose: Sequence[tuple[str, str]] = ()  # text that is in none of its fields, after any key
    taken: set[str] = field(default_factory=set, compare=False)  # "" stands for any absent field
    # The rows that it was made from, each with its own names for the fields that it gave.
    sources: Sequence[tuple[CsiRow, Mapping[str, str]]] = field(default=(), compare=False)

    def take(self, *names: str) -> None:
        """Note that a reader has dealt with these fields, or knows that they do not act here."""
        for name in names:
            self._note(name.lower() if name.lower() in self.cells else "")

    def _note(self, entry: str) -> None:
        self.taken.add(entry)
        mark, key = entry.rpartition(REPLACED)[1:]
        for source, own_names in self.sources:
            if not key or key in own_names:
                source._note(key and mark + own_names[key].removeprefix(mark))

    def take_all(self) -> None:
        """Note that a reader has dealt with the whole row, as by a note that it is left out."""
        self.take(*self.cells)

    def insist(self) -> None:
        """Mark the row as giving stiffness or mass, so that an unread field stops the import."""
        self.taken.add(VITAL)
        for source, _ in self.sources:
            source.insist()

    def error(self, cause: str) -> InputError:
        """An error that names this row's place and table."""
        return InputError(f'{self.place} ("{self.title}"): {cause}')

    def renamed(self, names: Mapping[str, str], only: bool = False) -> CsiRow:
        """A copy of the row with fields renamed by `names`, which maps plain names.

        With `only`, the other fields are dropped.
        """
        cells, written, units = (
            {
                names.get(name, name): value
                for name, value in part.items()
                if name in names or not only
            }
            for part in (self.cells, self.names, self.units)
        )
        own_names = {
            names.get(name, name): name for name in self.cells if name in names or not only
        }
        sources = [(self, own_names)]
        return replace(self, cells=cells, names=written, units=units, taken=set(), sources=sources)

    def adding(self, **cells: str) -> CsiRow:
        """A copy of the row with these fields added or replaced."""
        plain = {name.lower(): cell for name, cell in cells.items()}
        return replace(self, cells=self.cells | plain, names={n: n for n in plain} | self.names)

    def first(self, *names: str) -> str:
        """The first of a field's names that the row uses."""
        return next(filter(self.text, names), names[0])

    def text(self, name: str, default: str = "") -> str:
        """A field as it is written, or `default` if it is empty."""
        cell = self.cells.get(key := name.lower())
        if cell is None:
            self.tables.sought.add(key)
            key = ""
        if key not in self.taken:
            if self.sources:
                self._note(key)
            else:
                self.taken.add(key)
        return cell or default

    def word(self, name: str, default: str = "") -> str:
        """A field as a keyword: in lower case, without spaces or punctuation."""
        return plain_name(self.text(name, default))

    def label(self, name: str) -> str:
        """A field that names an object, and must be there."""
        if not self.text(name):
            raise self.error(f"{name} is missing.")
        return plain_label(self.text(name))

    def known(self, name: str, labels: Collection[str], kind: str) -> str:
        """A label that must be among `labels`. `kind` says what it names, for the message."""
        if (label := self.label(name)) not in labels:
            raise self.error(f'{kind} "{label}" is not defined{nearest(label, labels)}.')
        return label

    def flag(self, name: str, default: bool = False) -> bool:
        """A Yes or No field."""
        if (word := self.word(name)) not in ("", "yes", "no", "true", "false"):
            raise self.error(f'{name} is "{self.text(name)}", and not Yes or No.')
        return word in ("yes", "true") if word else default

    def number(
        self, name: str, default: float | None = None, force: float = 0, length: float = 0
    ) -> float:
        """A field's number in SI units, for a quantity with these powers of force and length."""
        if not (cell := self.text(name)):
            if default is None:
                raise self.error(f"{name} is missing.")
            return default
        try:
            value = _parsed(cell)
            value *= self._factor(name, force, length) if force or length else 1.0
        except InputError as error:
            raise self.error(f"{name}: {error}") from None
        if abs(value) > 1e40:
            raise self.error(f"{name} is {cell}, which is too large.")
        return value

    def numbers(self, name: str) -> list[float]:
        """The numbers in a field that lists them with spaces between."""
        return [
            replace(self, cells={name.lower(): word}).number(name)
            for word in self.text(name).split()
        ]

    def _factor(self, name: str, force: float, length: float) -> float:
        unit = self.units.get(name.lower(), "")
        if unit.lower() in ("", "unitless", "text"):
            return self.tables.units.factor(force, length)
        as_mass = re.sub(r"(?i)\bton\b", "t", unit)
        of_mass = {(1, -1): "mass", (1, 1): "rotary inertia"}.get((force, length))  # type: ignore[arg-type]
        if not re.search(r"\^|(?i:\bton\b)", unit) or (of_mass and is_unit(as_mass, of_mass)):
            return to_si(as_mass)
        return unit_names(unit).factor(force, length)

    def size(
        self, name: str, default: float | None = None, force: float = 0, length: float = 0
    ) -> float:
        """A `number` that cannot be negative."""
        if (value := self.number(name, default, force, length)) < 0:
            raise self.error(f"{name} is {self.text(name)}; it cannot be negative.")
        return value

    def count(self, name: str, default: float | None = None, most: int = 10_000_000) -> int:
        """A whole number from zero to `most`."""
        if (value := self.size(name, default)) > most:
            raise self.error(f"{name} is {self.text(name)}, beyond the limit of {most:,}.")
        return int(value)

    def angle(self, name: str) -> float:
        """A field in degrees, as radians. An empty one is zero."""
        return math.radians(self.number(name, 0.0))


def merge(rows: Sequence[CsiRow]) -> CsiRow:
    """Merge rows into one. It has the place of the first row, and later values replace earlier."""
    if len(rows) == 1:
        return rows[0]
    cells = {name: cell for row in rows for name, cell in row.cells.items()}
    return replace(
        rows[0],
        cells=cells,
        taken=set(),
        sources=[
            (row, {key: REPLACED * (cell != cells[key]) + key for key, cell in row.cells.items()})
            for row in rows
        ],
        names={name: written for row in rows for name, written in row.names.items()},
        units={name: unit for row in rows for name, unit in row.units.items() if name in row.cells},
    )


class Tables:
    """All the tables of a model. It records which were read, so that the others can be reported."""

    def __init__(self, name: str, units: FileUnits | None = None) -> None:
        self.name = name
        self.notes: list[Note] = []
        self.unused: list[Unused] = []  # what is known to be unused before any reader starts
        self.by_title: dict[str, list[CsiRow]] = {}
        self.asked: set[str] = set()
        self.sought: set[str] = set()  # the fields that a reader looked for in vain
        self.repeated: dict[str, None] = {}  # the plain titles that are given more than once
        self.title_lines: dict[str, int] = {}
        self._units = units

    def rows(self, *titles: str) -> list[CsiRow]:
        """The rows of the tables with these titles, in any letter case and spacing."""
        keys = [plain_name(title) for title in titles]
        self.asked.update(keys)
        return [row for key in keys for row in self.by_title.get(key, ())]

    def starting(self, start: str) -> list[CsiRow]:
        """The rows of every table whose title begins like this."""
        return self.rows(*(key for key in self.by_title if key.startswith(plain_name(start))))

    def keyed(self, name: str, *titles: str) -> dict[str, CsiRow]:
        """A table with one row for each label."""
        found: dict[str, CsiRow] = {}
        for row in self.rows(*titles):
            if found.setdefault(row.label(name), row).cells != row.cells:
                raise row.error(f'{name} "{row.label(name)}" is given twice.')
        return found

    def grouped(self, name: str, *titles: str) -> dict[str, list[CsiRow]]:
        """The rows of these tables, by the label in their field `name`."""
        found: dict[str, list[CsiRow]] = {}
        for row in self.rows(*titles):
            found.setdefault(row.label(name), []).append(row)
        return found

    def merged(self, title: str, *more: str) -> dict[str, CsiRow]:
        """One row for each Name, or each "Name@Story" if `more` is "Story"."""
        found: dict[str, list[CsiRow]] = {}
        for row in self.rows(title):
            found.setdefault("@".join(map(row.label, ("Name", *more))), []).append(row)
        return {name: merge(rows) for name, rows in found.items()}

    @property
    def units(self) -> FileUnits:
        """The units that the file states for all its tables."""
        if self._units is None:
            stated = next((row.text("CurrUnits") for row in self.rows("PROGRAM CONTROL")), "")
            self._units = stated_units(stated)
            if self._units is None:
                raise InputError(
                    f'the units are not known (CurrUnits is "{stated[:30]}"). Export the table '
                    "PROGRAM CONTROL too."
                )
        return self._units

    def start(self, title: str) -> None:
        """Start a table. If the title is given again, the new rows follow the earlier ones."""
        if self.by_title.setdefault(key := plain_name(title), []):
            self.repeated[key] = None

    def add(self, title: str, place: str, pairs: Sequence[tuple[str, str]]) -> CsiRow:
        """Add a row of (field, text) pairs. `place` says where it stands, for messages."""
        written = dict(pairs)
        plain, names = _field_names(tuple(written))
        cells = dict(zip(plain, map(str.strip, written.values()), strict=True))
        record = CsiRow(self, title, place, cells, names)
        if len(cells) < len(pairs):  # the last value of a field that is given twice wins
            record.loose = [
                (name, text) for name, text in pairs if text.strip() != cells[plain_name(name)]
            ]
        self.by_title.setdefault(plain_name(title), []).append(record)
        return record

    def decimal_mark(self) -> str:
        """The mark that most of the file's numbers use."""
        cells = (
            c
            for rows in self.by_title.values()
            for row in rows[:20]
            for n, c in row.cells.items()
            if n not in _TEXT_FIELDS
        )
        marks = [
            found[1]
            for cell in cells
            if (found := re.fullmatch(r"-?\d+([.,/])\d+(?:E[-+]\d+)?", cell))
        ]
        return max(".,/", key=marks.count)
