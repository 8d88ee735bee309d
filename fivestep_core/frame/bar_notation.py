"""Bars and ties as drawings name them, such as "4d20 + 2d16", "8#6" or "d8@150"."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NamedTuple

from fivestep_core.errors import InputError

_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, '"': 0.0254}
# By number: ASTM A615's areas in in2, and CSA G30.18's in mm2.
_US_BARS = {
    **{2: 0.05, 3: 0.11, 4: 0.2, 5: 0.31, 6: 0.44, 7: 0.6, 8: 0.79, 9: 1.0},
    **{10: 1.27, 11: 1.56, 14: 2.25, 18: 4.0},
}
_CANADIAN_BARS = {10: 100, 15: 200, 20: 300, 25: 500, 30: 700, 35: 1000, 45: 1500, 55: 2500}
_DIAMETERS = (3.0, 60.0)  # mm
_SPACINGS = (0.04, 1.0)  # m
_NUMBER = r"\d{1,9}(?:\.\d{1,20})?"
_GROUP = re.compile(
    r"(?:(?P<count>[1-9]\d{0,2}) ?[-x×*]? ?(?=\D)|(?P<before>[1-9]\d{0,2}) ?[-x×* ] ?)?"
    rf"(?:(?:[dø⌀∅φϕфfthynrb]|db|fi|phi|ha) ?(?P<diameter>{_NUMBER})(?: ?mm)?"
    rf"|(?P<millimetres>{_NUMBER}) ?mm|(?:#|no\.?) ?(?P<us>\d\d?)|(?P<canadian>\d\d)m"
    rf"|(?P<area>{_NUMBER}) ?(?P<unit>mm|cm|m|in)\^?2)"
)
_LEGS = re.compile(r"[,;(]? ?\b([1-9]\d?)[ -]?leg(?:s|ged)?\b[,;)]?")
_TIES = re.compile(
    rf"(?P<bar>.+?) ?(?:@|c?/|-| at ) ?(?P<spacing>{_NUMBER}) ?(?P<unit>mm|cm|m|in|\")?"
    r"\.?(?: ?(?:c/c|o\.?c\.?))?"
)


class BarGroup(NamedTuple):
    """Equal bars, each of `area` in m2. With no `number`, the area is that of them all."""

    number: int | None
    area: float


class TieBars(NamedTuple):
    """The area of one leg in m2, the spacing in m, and the number of legs if it is stated."""

    area: float
    spacing: float
    legs: int | None


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("″", '"').replace("”", '"')).casefold()
    return re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", " ".join(text.replace("\u2013", "-").split()))


def _bar_area(size: re.Match[str]) -> float:
    """The area of one bar of this size, in m2; zero if there is no such bar."""
    if size["area"]:
        return float(size["area"]) * _LENGTHS[size["unit"]] ** 2
    if size["us"]:
        return _US_BARS.get(int(size["us"]), 0.0) * _LENGTHS["in"] ** 2
    if size["canadian"]:
        return _CANADIAN_BARS.get(int(size["canadian"]), 0) * 1e-6
    diameter = float(size["diameter"] or size["millimetres"])
    return math.pi * diameter**2 / 4e6 if _DIAMETERS[0] <= diameter <= _DIAMETERS[1] else 0.0


def _count(size: re.Match[str]) -> int | None:
    return int(count) if (count := size["count"] or size["before"]) else None


def parse_bars(name: str, given: str | float) -> tuple[BarGroup, ...]:
    """The groups in a text such as "4d20 + 2d16", "8#6" or "12.5 cm2". A number is an area in m2.

    Args:
        name: What the bars are called in an error.
        given: The text or the area.
    """
    if not isinstance(given, str):
        return (BarGroup(None, given),)
    groups = []
    for part in _plain(given).split("+"):
        size = _GROUP.fullmatch(part.strip())
        # "1 250 mm2" is not one bar of 250 mm2.
        if size is None or not _bar_area(size) or bool(size["area"]) == bool(_count(size)):
            raise InputError(
                f'{name} is "{given[:40]}"; write a count and a size, such as 4d20, 4d20+2d16 or '
                "4#6, or an area with its unit, such as 1250 mm2."
            )
        groups.append(BarGroup(_count(size), _bar_area(size)))
    return tuple(groups)


def parse_ties(given: str) -> TieBars:
    """The ties in a text such as "d8@150", "d8/15 cm, 4 legs" or "#3@6".

    A spacing with no unit is in inches after a US bar, and otherwise in mm.
    """
    text = _plain(str(given))
    legs = _LEGS.search(text)
    ties = _TIES.fullmatch(_LEGS.sub("", text).strip()[:80])
    size = _GROUP.fullmatch(ties["bar"]) if ties else None
    if ties is None or size is None or not _bar_area(size):
        raise InputError(
            f'ties is "{str(given)[:40]}"; write a size and a spacing, such as d8@150 or #3@6in.'
        )
    unit = ties["unit"] or ("in" if size["us"] else "mm")
    spacing = float(ties["spacing"]) * _LENGTHS[unit]
    if not _SPACINGS[0] <= spacing <= _SPACINGS[1]:
        raise InputError(
            f'ties is "{given[:40]}", a spacing of {spacing * 1e3:g} mm; write the spacing with '
            "its unit, as in d8@15cm."
        )
    count = None if _count(size) == 1 else _count(size)  # "1d8@150" is one hoop
    return TieBars(_bar_area(size), spacing, int(legs[1]) if legs else count)
