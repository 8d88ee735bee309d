"""Results in the units that people read: kN, m and t, or kip and in."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from fivestep_core.sizing.rounding import round_up
from interop.units import coefficient_to_si, to_si

UnitSystem = Literal["si", "us"]

UNKNOWN = "n/a"  # in place of a value that a collapse has left unknown

_UNITS = {
    "length": ("m", "ft"),
    "displacement": ("mm", "in"),
    "velocity": ("m/s", "in/s"),
    "acceleration": ("g", "g"),
    "force": ("kN", "kip"),
    "stress": ("MPa", "ksi"),
    "moment": ("kN·m", "kip·in"),
    "energy": ("kN·m", "kip·in"),
    "mass": ("t", "kip·s²/in"),
    "rotary inertia": ("t·m²", "kip·in·s²"),
    "stiffness": ("kN/m", "kip/in"),
    "linear coefficient": ("kN·s/m", "kip·s/in"),
    "coefficient": ("kN·(s/m)^α", "kip·(s/in)^α"),
    "area": ("cm²", "in²"),
    "power": ("kW", "kip·in/s"),
    "time": ("s", "s"),
    "angle": ("deg", "deg"),
    "drift ratio": ("%", "%"),
}

# These kinds are plain numbers in the CSV files.
_UNITS_IN_REPORTS = {"percent": "%", "rotation": "rad"}


def decimals(value: float, places: int) -> str:
    """A value to so many decimal places."""
    return UNKNOWN if math.isnan(value) else f"{value:.{places}f}"


def significant(value: float, digits: int = 4) -> str:
    """A value to so many digits, without an exponent at everyday sizes."""
    if math.isnan(value):
        return UNKNOWN
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}"
    rounded = float(f"{value:.{digits}g}")
    magnitude = math.floor(math.log10(abs(rounded)))
    if not -5 <= magnitude < 12:
        return f"{value:.{digits - 1}e}"
    return f"{rounded:.{max(digits - 1 - magnitude, 0)}f}"


@dataclass(frozen=True)
class Display:
    """Shows SI values in a system of units. A `kind` is a quantity, such as "force"."""

    system: UnitSystem = "si"

    def has_unit(self, kind: str) -> bool:
        """Whether this kind is shown in a unit, and not as a plain number."""
        return kind in _UNITS

    def unit(self, kind: str) -> str:
        """The name of the unit in which this kind is shown."""
        return _UNITS[kind][self.system == "us"]

    def factor(self, kind: str, alpha: float = 1.0) -> float:
        """The factor from an SI value to this display's unit. Only that of c depends on `alpha`."""
        if kind == "drift ratio":
            return 100.0
        unit = self.unit(kind)
        return 1 / (coefficient_to_si(unit, alpha) if kind == "coefficient" else to_si(unit))

    def rounded_up(self, value: float, kind: str, alpha: float = 1.0) -> float:
        """An SI value, raised until it has two significant digits in this display's unit."""
        factor = self.factor(kind, alpha)
        return float(f"{round_up(value * factor) / factor:.14g}")

    def number(self, value: float, kind: str, digits: int = 4, alpha: float = 1.0) -> str:
        """An SI value as text in display units. `alpha` is a damper coefficient's exponent.

        A kind with no unit, such as "ratio", has `digits` decimals. A value with no kind is not
        converted.
        """
        if kind == "stiffness" and value == math.inf:
            return "rigid"
        if kind == "rotation":
            return decimals(value, 4)
        kind = "drift ratio" if kind == "percent" else kind
        if not self.has_unit(kind):
            return decimals(value, digits) if kind else f"{value:g}"
        return significant(value * self.factor(kind, alpha), digits)

    def text(self, value: float, kind: str, digits: int = 4, alpha: float = 1.0) -> str:
        """The `number` followed by its unit."""
        number = self.number(value, kind, digits, alpha)
        return number if number in ("rigid", UNKNOWN) else f"{number} {self.unit(kind)}"

    def header(self, name: str, kind: str) -> str:
        """A column's title with its unit in brackets."""
        return f"{name} [{self.unit(kind)}]"

    def heading(self, title: str, kind: str) -> str:
        """A title in a report, with any unit in which `number` shows this kind."""
        unit = self.unit(kind) if self.has_unit(kind) else _UNITS_IN_REPORTS.get(kind)
        return f"{title} [{unit}]" if unit else title
