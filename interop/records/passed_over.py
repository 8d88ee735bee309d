"""Names what a plain record holds that is not used, and that could change its values."""

from __future__ import annotations

import re

from fivestep_core.errors import listed
from interop.records.text import UNSIGNED, numbers_in, to_float

_FACTOR = re.compile(
    r"(?i)\b(?:(?:scal(?:e|ing)|multipl\w+|conversion)(?:[ _]?factor)?|factor|sf)"
    rf"(?:[ \t]*[=:]| by)?[ \t]*(-?){UNSIGNED}"
)
_NO_VALUE = re.compile(r"(?i)[-+]?(?:nan|inf|n/a|#[A-Z/0]+[!?]|#N/A)|[a-z]+ -?[\d.]+")


def damaged_row_doubts(line: str) -> list[str]:
    """A warning text if the line above the data is a row with a damaged value, and not a title."""
    fields = [field.strip(' "') for field in re.split(r"[;,\t]", line.strip())]
    damaged = [field for field in fields if not numbers_in(field)]
    is_row = len(damaged) < len(fields) or " " not in line.strip()
    if not (damaged and is_row and all(map(_NO_VALUE.fullmatch, damaged))):
        return []
    return [f'has the row "{line.strip()[:50]}" above its data, which is not used. Correct it.']


def factor_doubts(header: str) -> list[str]:
    """A warning text for a scale factor in a header.

    The values may or may not include it already.
    """
    return [
        f'has "{factor[0]}" in its header, which is not used. If the values do not include that '
        "factor, give it as the record's `scale`."
        for factor in _FACTOR.finditer(header)
        if factor[1] or to_float(factor[2]) != 1
    ][:1]


def gap_doubts(lines: list[str], first: int, rows: int) -> list[str]:
    """A warning text for empty lines among `rows` rows of values, which start at line `first`."""
    gaps, seen = [], 0
    for number, line in enumerate(lines[first:], start=first + 1):
        if seen == rows:
            break
        if not (text := line.strip(' \t,;"|')):
            gaps += [str(number)] * bool(seen)
        elif text[0] not in "#%!":
            seen += 1
    if not gaps or len(gaps) >= rows - 1:  # a file with an empty line after every row lacks none
        return []
    return [
        f"has no value on line {listed(gaps)}. The later values are moved up, so they act too "
        "early. Fill the line, or remove it."
    ]
