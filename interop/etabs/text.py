"""The syntax of .e2k text: each line becomes a row of the table that its keyword names."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note, Priority
from interop.csi.tables import Tables, stated_units

_TOKEN = re.compile(r'"((?:[^"]|"")*)"|([^\s"]+)')
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,/]*(E[-+]?\d+)?", re.IGNORECASE)
_QUOTED_KEY = re.compile(r"SPRINGK[123]")  # version 9 quotes those of areas
# It ends with its last ENDCOMMENTS, or without one before the next heading or line of the model.
# Tools append lines to it.
_LOG = re.compile(
    r"""(?msx) ^\$\ LOG[ \t]*(?=\r*$)
    (?: (?!\s*(?:\$\ |[A-Z]+[ \t]+"))
        (?:(?!^\$\ LOG\s*$).)*? ENDCOMMENTS (?: (?:(?!^[ \t]*\$\ ).)* ENDCOMMENTS )?
      | .*? (?=\r*\n[ \t]*(?:\$\ |END\s*$|[A-Z]+[ \t]+") | \Z) )"""
)
_OF_THE_MODEL = re.compile(r"STORIES|COORDINATES|CONNECTIVITIES|ASSIGNS|OBJECT LOADS|MASS|ANALYSIS")
# The values that come before a line's first key. Any other line starts with a name, if anything.
_LEADING = {
    "UNITS": ("force", "length", "temperature"),
    "POINT": ("name", "x", "y", "drop"),
    "LINE": ("name", "kind", "point1", "point2", "below"),
    "MASSSOURCELOAD": ("name", "pattern", "factor"),
    "HINGE": ("name", "point", "deformation", "force"),
    "AREAUSERMESH": ("name", "story"),
    "HINGEOVERWRITE": ("name", "story"),
    "SEISMIC": ("name", "code"),
    "WIND": ("name", "code"),
    **{
        f"{kind}{part}": ("name", "story")
        for kind in ("POINT", "LINE", "AREA", "LINK", "HINGE")
        for part in ("ASSIGN", "LOAD")
    },
}


def is_e2k(content: str) -> bool:
    """Whether a text is an ETABS model."""
    return bool(re.search(r'(?im)^[ \t]*(STORY\s+".*"\s+HEIGHT|PROGRAM\s+"ETABS)', content))


def blank_log(log: str) -> str:
    """A log's heading, followed by blank lines so that later lines keep their numbers."""
    return "$ LOG" + "\n" * log.count("\n")


def logs_in(data: bytes) -> list[str]:
    """A file's logs, with one character for each byte."""
    return _LOG.findall(data.decode("latin-1"))


def without_log(data: bytes) -> bytes:
    """A file's bytes without ETABS's log.

    The log holds NUL bytes and several encodings, and nothing of the model.
    """
    return _blanked(data.decode("latin-1")).encode("latin-1")


def _blanked(content: str) -> str:
    return _LOG.sub(lambda log: blank_log(log[0]), content)


def _tokens(line: str) -> Iterator[tuple[str, bool]]:
    """A line's words, each with whether it can be a key. A quoted text or a number cannot."""
    for found in _TOKEN.finditer(line):
        if found[2] is None:
            yield found[1].replace('""', '"'), bool(_QUOTED_KEY.fullmatch(found[1]))
        else:
            yield found[2], not _NUMBER.fullmatch(found[2])


def _pairs(keyword: str, tokens: list[tuple[str, bool]]) -> Iterator[tuple[str, str]]:
    """The keys and values of a line.

    A key's further values, as in TYPE "UNIFLOADSET" "Office", go under TYPE_2 and so on.
    """
    if keyword == "AREA" or (keyword == "AUTOSECTION" and not any(key for _, key in tokens)):
        names = ["name", "kind", "count"] if keyword == "AREA" else ["name"]
        names += (f"item{n}" for n in range(len(tokens)))
        if keyword == "AREA" and len(tokens) > 1 and not tokens[1][1]:
            names.remove("kind")
        yield from zip(names, (text for text, _ in tokens), strict=False)
        return
    leading = iter(_LEADING.get(keyword, ("name",)))
    key, values = "", 0
    for text, is_word in tokens:
        if not key and (not is_word or keyword in ("POINT", "LINE", "UNITS")):
            yield next(leading, "more"), text
        elif is_word and (values or not key):
            key, values = re.sub(r"^-", "Neg", text), 0  # such as -IO, beside IO
        else:
            values += 1
            yield key if values == 1 else f"{key}_{values}", text
    if key and not values:
        yield key, "Yes"


def parse_e2k(content: str, name: str) -> tuple[Tables, dict[str, str]]:
    """The tables, and for each keyword the heading that it stands under."""
    lines: list[tuple[str, int, list[tuple[str, str]]]] = []
    headings: dict[str, str] = {}
    heading, ended = "", False
    end = 0  # the number of the END line
    for number, line in enumerate(_blanked(content).split("\n"), start=1):
        if line.lstrip().startswith("$"):
            heading = line.strip(" $\t").upper()
            ended |= heading.startswith("END OF MODEL")
            end = end or number * ended
        elif line.strip().upper() == "END":
            end = end or number
        elif tokens := list(_tokens(line)):
            keyword = tokens[0][0].upper()
            if _OF_THE_MODEL.search(heading) and not (tokens[0][1] and keyword.isidentifier()):
                raise InputError(f"{name}, line {number}: does not start with a keyword.")
            headings.setdefault(keyword, heading)
            lines.append((keyword, number, list(_pairs(keyword, tokens[1:]))))
    stated = ", ".join(value for key, _, pairs in lines if key == "UNITS" for _, value in pairs)
    if (units := stated_units(stated)) is None:
        raise InputError(
            f'{name}: the UNITS line does not give a force and a length ("{stated[:30]}").'
        )
    tables = Tables(name, units)
    for keyword, number, pairs in lines:
        tables.add(keyword, f"{name}, line {number}", pairs).lines = range(number - 1, number)
    if end and (late := [(keyword, number) for keyword, number, _ in lines if number > end]):
        text = (
            f"{name}, line {late[0][1]}: the {listed(dict.fromkeys(word for word, _ in late))} "
            "lines after END are read here, but ETABS may stop there. Move or delete them."
        )
        tables.notes.append(Note("warning", text, priority=Priority.SERIOUS))
    if not ended:
        text = f"{name} has no END OF MODEL FILE line. It may be cut short, with loads missing."
        tables.notes.append(Note("warning", text))
    return tables, headings
