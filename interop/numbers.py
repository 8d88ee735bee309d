"""Numbers as people type them: either decimal mark, and grouped thousands."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from fivestep_core.errors import InputError

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_BOTH_WAYS = re.compile(r"^\s*(?:±|\+/?[-\u2212])\s*")
_LOOKALIKES = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\u2019", "--   '")
_LOOKALIKES |= str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")  # full width


def tidy(text: str) -> str:
    """A typed number with lookalike signs and spaces made plain."""
    return text.translate(_LOOKALIKES).strip()


def without_both_ways(text: str) -> str:
    """A value or a unit without its leading ± or +/-."""
    return _BOTH_WAYS.sub("", text)


def may_be_thousands(text: str) -> bool:
    """Whether a number's point could group thousands, as in "1.250"."""
    return "." in text and bool(_EITHER.fullmatch(tidy(text)))


def decimal_marks(texts: Iterable[str]) -> frozenset[str]:
    """The decimal marks that these values use beyond doubt."""
    marks: set[str] = set()
    for text in map(tidy, texts):
        if _EITHER.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
        elif grouped := _GROUPED.fullmatch(text):
            marks.update(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
    return frozenset(marks)


def parse_number(text: str, marks: frozenset[str] = frozenset()) -> float:
    """Read a typed number.

    `marks` are the decimal marks seen nearby, which settle values such as "1,234".
    """
    clean = tidy(text)
    if either := _EITHER.fullmatch(clean):
        mark = either[1]
        if mark == "," and marks == {"."}:
            clean = clean.replace(",", "")
        elif marks != {mark} and (marks or mark == ","):
            decimal = clean.replace(",", ".")
            whole = clean.replace(mark, "")
            raise InputError(
                f'"{text}" could mean {float(decimal):g} or {whole}. Write it without a thousands '
                "separator, or with a fourth decimal."
            )
    elif grouped := _GROUPED.fullmatch(clean):
        clean = clean.replace(grouped[1], "")
    if not _PLAIN.fullmatch(clean) or not math.isfinite(value := float(clean.replace(",", "."))):
        raise InputError(f'"{text[:40]}" is not a finite number.')
    return value


def parse_fraction(text: str) -> float:
    """A number, or one number over another, as in "1/200"."""
    above, line, below = text.partition("/")
    if not (divisor := parse_number(below) if line else 1.0):
        raise InputError(f'"{text[:40]}" is not a finite number.')
    return parse_number(above) / divisor
