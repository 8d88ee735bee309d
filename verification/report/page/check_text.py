"""The one way in which a judged value is written."""

from __future__ import annotations

import math

from interop.display import Display

_PLAIN_KINDS = ("ratio", "usage")
_ROUND_OFF = 1e-9  # in SI units: far below any real response


def check_number(value: float, kind: str, display: Display, digits: int = 3) -> str:
    """A judged value in display units, with the same digits wherever it appears."""
    if kind == "count":
        return f"{value:g}"
    return display.number(0.0 if abs(value) < _ROUND_OFF else value, kind, digits)


def check_value(value: float, kind: str, display: Display, digits: int = 3) -> str:
    """The `check_number` followed by its unit."""
    number = check_number(value, kind, display, digits)
    if kind in (*_PLAIN_KINDS, "count") or math.isnan(value):
        return number
    unit = {"percent": "%", "rotation": "rad"}.get(kind)
    return f"{number} {unit or display.unit(kind)}"
