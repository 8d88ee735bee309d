"""What every record format shares: the parsed result, and rows of numbers in text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from interop.numbers import tidy
from interop.units import is_unit

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3})?"
UNSIGNED = r"(\d*[.,]?\d+(?:[eE][-+]?\d{1,3})?)"
_ONE = re.compile(NUMBER, re.ASCII)
# Fixed-width fields can touch where the second is negative.
_TOUCHING = re.compile(r"(?<=[\d.])(?=-[\d.])")
_BLOCK_END = re.compile(r"[A-Za-z]{4}|^\s*/&")


@dataclass(frozen=True)
class Parsed:
    """A record as its file gives it. What the file does not state is None.

    `channel` says which of the file's `channels` this is, counted from 1. Each of `doubts`
    completes a warning that starts with the record's name.
    """

    values: Floats
    dt: float | None = None
    unit: str | None = None
    points: int | None = None
    channels: int = 1
    channel: int = 1
    vertical: bool | None = None
    doubts: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()  # the direction of each channel or column, as the file gives it


def header_field(header: str, pattern: str, name: str) -> re.Match[str]:
    """The match of a pattern that a format requires. `name` is for the message if there is none."""
    if (found := re.search(pattern, header, re.IGNORECASE | re.MULTILINE)) is None:
        raise InputError(f"its header does not give {name}.")
    return found


def to_float(text: str) -> float:
    """A number that may have a decimal comma, or Fortran's D for its exponent."""
    return float(text.lower().replace("d", "e").replace(",", "."))


def numbers_in(line: str, decimal_comma: bool = False) -> list[float] | None:
    """The numbers on a line, or None if it holds anything else."""
    line = tidy(line).replace('"', " ").replace(",", "." if decimal_comma else " ")
    words = _TOUCHING.sub(" ", line).replace(";", " ").replace("|", " ").split()
    if not all(len(word) < 60 and _ONE.fullmatch(word) for word in words):
        return None
    return [to_float(word) for word in words]


def uses_decimal_comma(lines: Iterable[str]) -> bool:
    """Whether the lines of numbers have commas and no points."""
    data = [line for line in lines if re.fullmatch(r'[-+\d\s.,;eE"|\u2212]+', line)]
    # Commas that separate columns come with decimal points in the values.
    return any("," in line for line in data) and not any("." in line for line in data)


def number_rows(lines: list[str], first: int, comma: bool | None = None) -> list[list[float]]:
    """The rows of numbers from line `first`, counted from zero. Text may follow but not divide.

    `comma` says whether a comma is a decimal mark, where the caller knows.
    """
    if comma is None:
        comma = uses_decimal_comma(lines[first : first + 500])
    rows: list[list[float]] = []
    text_at = None
    for number, line in enumerate(lines[first:], start=first + 1):
        if line.lstrip().startswith(("#", "%", "!")):
            continue
        values = numbers_in(line, comma)
        if values is None:
            text_at = text_at or number
            if not re.search(r"(?i)\b(nan|inf)\b|^\s*[-+]?\.?\d", line):
                continue
        elif not values:
            continue
        if text_at is not None:
            shown = lines[text_at - 1].strip()[:50]
            raise InputError(f'line {text_at}: "{shown}" is not a row of finite numbers.')
        rows.append(values or [])
    return rows


def fixed_width_numbers(
    lines: list[str], first: int, width: int, count: int | None = None
) -> Floats:
    """Numbers in Fortran's fields, which may touch.

    Args:
        lines: The whole file.
        first: The line that they start on, counted from zero.
        width: The width of a field, in characters.
        count: Stop at the line that completes this many numbers. They also end at a line of words.
    """
    values: list[float] = []
    for at in range(first, len(lines)):
        line = lines[at].rstrip()
        if (count is not None and len(values) >= count) or _BLOCK_END.search(line):
            break
        fields = [line[start : start + width] for start in range(0, len(line), width)]
        row = numbers_in(line)
        if row is None or any(len(word) > width for word in _TOUCHING.sub(" ", line).split()):
            row = numbers_in(" ".join(fields))
        if row is None:
            raise InputError(f'line {at + 1}: "{line.strip()[:50]}" is not a row of numbers.')
        values += row
    return np.array(values)


def flattened(rows: list[list[float]]) -> Floats:
    """Rows of numbers as one series, row after row."""
    return np.array([value for row in rows for value in row])


def require_acceleration(description: str) -> None:
    """Raise an `InputError` if a header speaks of velocity or displacement alone."""
    # In Spanish, "vel. de muestreo" is the sampling rate.
    quantities = r"(?i)\b(vel(?:ocity|ocidad|oc)?|disp(?:lacement|l)?)\b(?!\.? de muestreo)"
    found = re.search(quantities, description)
    if found and not re.search(r"(?i)\bac(c|el)", description):
        quantity = "velocity" if found[1].lower().startswith("vel") else "displacement"
        raise InputError(f"it holds {quantity}, not acceleration. Use the acceleration file.")


def stated_unit(header: str) -> str | None:
    """The unit of acceleration that a header gives for its data, if it gives just one."""
    candidates = r"(g|gal|(?:mm|cm|m|in|ft) ?/ ?s(?:ec)?(?:/s(?:ec)?|\^?2|\*\*2|²))(?![\w/])"
    leads = (
        r"(?:units? (?:of|are|is|in)|units? ?[:=]|ac(?:c|el)\w*\.?(?: time \w+)?(?: [ie]n|[:_])?)"
        r" ?[\[(]? ?"
    )
    found = re.findall(f"(?i)(?:{leads}|\\b(?:a|ag|ug) ?[\\[(]){candidates}", header)
    units = {unit.lower() for unit in found if is_unit(unit, "acceleration")}
    return units.pop() if len(units) == 1 else None
