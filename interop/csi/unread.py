"""Sorts what no reader took from a model's tables, by a reviewed list of what is harmless."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note, Priority, Topic
from interop.csi.tables import REPLACED, VITAL, CsiRow, Tables
from interop.numbers import parse_number
from interop.tables.table import plain_label, plain_name
from interop.unused import Effect, Unused, unused_notes

# For each plain key whose value names a case, a function or the like: their rows, by name.
References = Mapping[str, Mapping[str, Sequence[CsiRow]]]

WHOLE = "*"
ANY_TABLE = ".*"
# Reading these fields finds a definition among the others, and does not yet use it.
_FINDERS = {"isdefault", VITAL}
_FACTOR = re.compile(r"mod|fact|mult|scale|sf")


class Reviewed(NamedTuple):
    """Tables or keys that are left unread for one reason.

    Attributes:
        reason: Whole sentences, for the user.
        keys: For each pattern of plain titles, `WHOLE` or patterns of plain keys between spaces.
            "key=value" holds only at that value. `WHOLE` holds only for a table that no reader
            asks for.
    """

    reason: str
    keys: Mapping[str, str]
    effect: Effect = Effect.HARMLESS
    topic: Topic = ""


class Definitions(NamedTuple):
    """Tables of definitions, such as sections, that have an effect only where they are used.

    A row's first field names its definition. `is_missed` tells from a row that its definition was
    probably meant to be in the model.
    """

    kind: str
    titles: str
    is_missed: Callable[[CsiRow], bool] = lambda row: False


_SWITCHED_OFF = Reviewed("Each is empty, zero or switched off.", {})
_RESULTS = Reviewed("Results are not part of the model.", {})
_NOT_KNOWN = Reviewed("It could change the results.", {}, Effect.UNKNOWN)
_LOOSE = "A value needs a name of its own in its row, and quotes if it has spaces."
_NEEDED = Reviewed("", {}, Effect.LOST)
_REPLACED = Reviewed(
    "A later line gives another value, and that value is used.", {}, Effect.UNKNOWN
)
_MISSED = "If you did not intend that, check the model's assignments."
_OTHER_CASE = "A name in use differs from it only in letter case."
_ON_DEMAND = "This applies only to the frame. A case, a load or a function is read when it is run."


@lru_cache(maxsize=4096)
def _plain_value(cell: str) -> str:
    try:
        return f"{parse_number(cell.replace(',', '.')) + 0:g}"
    except InputError:
        return plain_name(cell)


def _label(row: CsiRow) -> str:
    """The label of the object that a row is about."""
    name = plain_label(row.cells.get("name") or next(iter(row.cells.values()), ""))
    return f"{name}@{row.cells['story']}" if {"name", "story"} <= row.cells.keys() else name


def _identifier(row: CsiRow) -> str:
    return next(iter(row.cells), "")


def _notes(unused: Iterable[Unused]) -> list[Note]:
    """The ledger's notes on unused input.

    Input that the model's own program also ignores is listed below the other warnings.
    """
    return [
        replace(note, priority=Priority.MINOR)
        if note.text.endswith((_REPLACED.reason, _MISSED))
        else note
        for note in unused_notes(unused)
    ]


def holds_nonlinear_link(row: CsiRow) -> bool:
    """Whether a row of a link property has damping, or a nonlinear freedom."""
    return any(
        re.fullmatch(r"nonlin(ear)?|(trans|rot)?ce?|[ur][123]damp", key)
        and _plain_value(cell) not in ("", "no", "0")
        for key, cell in row.cells.items()
    )


@dataclass(frozen=True)
class Review:
    """What is known about the unread input of one kind of file.

    Attributes:
        groups: The reviewed groups. The first that matches a table or key gives the effect of
            leaving it out.
        definitions: The tables of sections, materials and the like.
        of_cases: A pattern of the plain titles that are read only when a case plays a part.
        words: What the file calls a table and a key.
    """

    groups: Sequence[Reviewed]
    definitions: Sequence[Definitions]
    of_cases: str
    words: tuple[str, str] = ("table", "column")

    def of_model(self, tables: Tables, keys_too: bool = True) -> list[Note]:
        """The notes on all unread input but that of load cases. Call it after the objects are read.

        After an error some rows are read only in part. Then set `keys_too` to False.
        """
        rows = {
            title: own
            for title, own in tables.by_title.items()
            if own and not re.fullmatch(self.of_cases, title)
        }
        unused = [*tables.unused]
        unused += (
            Unused(tables.name, self.words[0], own[0].title, Effect.HARMLESS, _ON_DEMAND)
            for title, own in tables.by_title.items()
            if own and title not in rows
        )
        for definitions in self.definitions:
            unused += _take_out_unused(definitions, rows, tables.name)
        for title, own in rows.items():
            is_asked = title in tables.asked
            if own and (keys_too or not is_asked):
                unused += self._of_table(title, own, is_asked)
        return _notes(unused)

    def of_rows(self, rows: Iterable[CsiRow], references: References) -> list[Note]:
        """The notes on the unread keys of a case's rows, and of the rows that those refer to."""
        by_title = defaultdict(list)
        unused: list[Unused] = []
        waiting = list(rows)
        seen = set(map(id, waiting))
        for row in waiting:
            by_title[plain_name(row.title)].append(row)
            for key in sorted(row.taken & references.keys()):
                name = plain_label(row.cells[key])
                unused += _spelled_otherwise(name, references[key])
                for other in references[key].get(name, ()):
                    if id(other) not in seen:
                        seen.add(id(other))
                        waiting.append(other)
        for title, own in by_title.items():
            unused += self._of_table(title, own, True)
        return _notes(unused)

    def _of_table(self, title: str, rows: list[CsiRow], is_asked: bool) -> Iterator[Unused]:
        entries = [
            (titles, keys, group)
            for group in self.groups
            for titles, keys in group.keys.items()
            if re.fullmatch(titles, title)
        ]
        if not is_asked and (whole := _group_of_table(rows[0], entries)):
            yield _unused(whole, self.words[0], rows[0].title, rows, rows[0].tables.name)
            return
        patterns = [
            (*pattern.partition("=")[::2], group)
            for _, keys, group in entries
            if keys != WHOLE
            for pattern in keys.split()
        ]
        harmless = [k for k, v, group in patterns if group.effect is Effect.HARMLESS and not v]
        for row in rows:
            for key, text in row.loose:
                if not (key and any(re.fullmatch(k, plain_name(key)) for k in harmless)):
                    place = f'{row.tables.name} ("{row.title}")'
                    yield Unused(place, "value", f"{key} {text}".strip(), advice=_LOOSE)
        yield from self._of_keys(rows, patterns)

    def _of_keys(
        self, rows: list[CsiRow], patterns: list[tuple[str, str, Reviewed]]
    ) -> Iterator[Unused]:
        groups: dict[str, Reviewed] = {}
        names: dict[str, dict[str, None]] = defaultdict(dict)
        concerned: dict[str, list[CsiRow]] = defaultdict(list)
        matching: dict[str, list[tuple[str, Reviewed]]] = {}
        settled: set[str] = set()  # harmless at any value
        sought = frozenset(rows[0].tables.sought)
        for row in rows:
            for key in sorted(row.cells.keys() - row.taken - settled):
                if key not in matching:
                    matching[key] = [(v, g) for k, v, g in patterns if re.fullmatch(k, key)]
                group = _group_of(row, key, matching[key], sought)
                if group.effect is Effect.HARMLESS and matching[key][:1] == [("", group)]:
                    settled.add(key)
                groups[group.reason] = group
                names[group.reason][row.names.get(key, key)] = None
                concerned[group.reason].append(row)
        for reason, group in groups.items():
            first = concerned[reason][0]
            for name in names[reason]:
                if group.effect is Effect.HARMLESS:
                    yield _unused(group, self.words[1], name, [], first.tables.name)
                else:
                    place = f'{first.place} ("{first.title}")'
                    yield _unused(group, self.words[1], name, concerned[reason], place)


def of_undefined_cases(rows: Iterable[CsiRow]) -> list[Note]:
    """The warning on rows that belong to a case which the model does not define."""
    advice = (
        "No case with that name is defined, in that letter case. These lines are not used by any "
        "case."
    )
    return _notes(
        Unused(f'{row.tables.name} ("{row.title}")', "case", _label(row), advice=advice)
        for row in rows
    )


def _spelled_otherwise(name: str, known: Mapping[str, Sequence[CsiRow]]) -> Iterator[Unused]:
    """The unused definitions whose name differs from `name` only in letter case."""
    folded = name.casefold()
    for other, rows in known.items():
        if other != name and other.casefold() == folded and not _is_used(rows):
            place = f'{rows[0].tables.name} ("{rows[0].title}")'
            yield Unused(place, "name", other, advice=_OTHER_CASE)


def _group_of_table(row: CsiRow, entries: list[tuple[str, str, Reviewed]]) -> Reviewed | None:
    """The reviewed group of a table that no reader asked for.

    None if the table's keys are reviewed one by one.
    """
    if {"outputcase", "loadcasecombo"} & row.cells.keys():
        return _RESULTS
    whole = next((group for _, keys, group in entries if keys == WHOLE), None)
    return whole or (_NOT_KNOWN if all(titles == ANY_TABLE for titles, _, _ in entries) else None)


@lru_cache(maxsize=1024)
def _is_misspelt(key: str, sought: frozenset[str]) -> bool:
    """Whether a key is nearly the same as one that a reader sought and did not find.

    The default of the missing key may then have been used.
    """
    return len(key) > 5 and bool(get_close_matches(key, sought - {key}, 1, cutoff=0.9))


def _group_of(
    row: CsiRow, key: str, matching: list[tuple[str, Reviewed]], sought: frozenset[str]
) -> Reviewed:
    if REPLACED + key in row.taken:
        return _REPLACED
    value = _plain_value(row.cells[key])
    is_off = value in ("", "no", "none", "na", "0")
    # A factor of zero acts, and so does a switch that is harmless only when it is on.
    acts = (value == "0" and _FACTOR.search(key)) or (
        value == "no" and any(neutral == "yes" for neutral, _ in matching)
    )
    for neutral, group in matching:
        is_harmless = group.effect is Effect.HARMLESS
        if re.fullmatch(neutral or ".*", value) and (is_harmless or acts or not is_off):
            return group
    if is_off:
        is_misspelt = value and not matching and _is_misspelt(key, sought)
        return _NOT_KNOWN if acts or is_misspelt else _SWITCHED_OFF
    return _NEEDED if VITAL in row.taken else _NOT_KNOWN


def _unused(group: Reviewed, kind: str, name: str, rows: list[CsiRow], place: str) -> Unused:
    advice = group.reason
    if group.effect is not Effect.HARMLESS:
        advice = f"This concerns {listed(dict.fromkeys(map(_label, rows)))}. {advice}".strip()
    return Unused(place, kind, name, group.effect, advice, group.topic)


def _is_used(definition: Sequence[CsiRow]) -> bool:
    return any(row.taken - _FINDERS - {_identifier(row), "name"} for row in definition)


def _take_out_unused(
    definitions: Definitions, rows: dict[str, list[CsiRow]], file: str
) -> Iterator[Unused]:
    """Remove from `rows` the definitions that no reader opened, and name them."""
    titles = [title for title in rows if re.fullmatch(definitions.titles, title)]
    by_name = defaultdict(list)
    for title in titles:
        for row in rows[title]:
            by_name[_label(row)].append(row)
    used = {name for name, own in by_name.items() if _is_used(own)}
    for title in titles:
        rows[title] = [row for row in rows[title] if _label(row) in used]
        for row in rows[title]:
            row.take(_identifier(row))
    spelled = {name.casefold() for name in used}
    for name, own in by_name.items():
        if name in used:
            continue
        if name.casefold() in spelled:
            effect, advice = Effect.UNKNOWN, _OTHER_CASE
        elif any(map(definitions.is_missed, own)):
            effect, advice = Effect.UNKNOWN, _MISSED
        else:
            effect, advice = Effect.HARMLESS, "Nothing that is analysed needs it."
        yield Unused(file, definitions.kind, name, effect, advice)
