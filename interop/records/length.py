"""Counts a record's points without parsing it all, so that an overlong one is refused quickly."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress

from fivestep_core.errors import InputError
from interop.records.text import Parsed

_SAMPLE_CHARACTERS = 100_000
_FEWEST_LINES = re.compile(r"(?:.*\n){60}")  # enough to tell columns from wrapped values
_NO_DATA_LINE = re.compile(r"\n[ \t]*(?:[#%!]|(?=\n))")
_DATA_LINE = re.compile(r"[^A-Za-z]*\d.*|.*[\s,;][-+]?[\d.,]+(?:[eE][-+]?\d+)?\s*")
_MOST_TRAILING_LINES = 200
_MOST_JUDGED = 20_000_000  # characters


def _field_count(text: str) -> int:
    text = text.replace(",", " ") if "." in text[-_SAMPLE_CHARACTERS:] else text
    return len(text.replace(";", " ").split())


def _data_end(content: str) -> tuple[int, str]:
    """Where the last line of numbers starts, and that line. Text may follow the data."""
    end = len(content)
    for _ in range(_MOST_TRAILING_LINES):
        start = content.rfind("\n", 0, end) + 1
        line = content[start:end]
        if not start or (_DATA_LINE.fullmatch(line[:300]) and line.lstrip()[0] not in "#%!"):
            break
        end = start - 1
    return start, line


def _data_lines(text: str) -> int:
    """The lines after the first that are neither blank nor comments, judged by the text's start."""
    judged = text[: text.rfind("\n", 0, _MOST_JUDGED)] if len(text) > _MOST_JUDGED else text
    others = len(_NO_DATA_LINE.findall(judged + "\n"))
    return text.count("\n") - round(others * len(text) / (len(judged) or 1))


def points_in(content: str, parse: Callable[[list[str]], tuple[Parsed, bool]]) -> int:
    """The points of a record in a long text, from those of its first lines and a count of the rest.

    Args:
        content: The whole file.
        parse: Reads a record's lines. It also says whether other blocks of data may follow the
            record, in which case only the count in its header tells its length.
    """
    if not (fewest := _FEWEST_LINES.match(content, endpos=10 * _SAMPLE_CHARACTERS)):
        # The values are on a few very long lines, under any header.
        return _field_count(content[content.rfind("\n", 0, _SAMPLE_CHARACTERS) + 1 :])
    lines = content[: max(fewest.end(), _SAMPLE_CHARACTERS)].split("\n")[:-1]
    start, last_line = _data_end(content)
    later_lines = _data_lines(content[len("\n".join(lines)) : start + len(last_line)])
    with suppress(InputError):  # then each line is at least one point
        (sample, has_blocks), shorter = parse(lines), parse(lines[: len(lines) * 3 // 4])[0]
        if has_blocks and sample.points is not None:
            return sample.points
        between = lines[len(lines) * 3 // 4 - 1 :]
        per_line = (len(sample.values) - len(shorter.values)) / (
            _data_lines("\n".join(between)) or 1
        )
        last_share = min(_field_count(last_line) / (max(map(_field_count, between)) or 1), 1)
        return len(sample.values) + round(per_line * (later_lines - 1 + last_share))
    return later_lines
