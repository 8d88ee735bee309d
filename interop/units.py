"""The one unit converter. Unit names are read in any letter case: "KN", "mpa", "Kip-s2/in"."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from fivestep_core.errors import InputError
from interop.numbers import parse_fraction, parse_number

# Pint's own list is slow to load, and reads "g" as a gram and "MPA" as nothing.
_DEFINITIONS = """
m = [length] = _ = meter = metre = meters = metres
kg = [mass] = _ = kilogram = kilograms
s = [time] = _ = sec = second = seconds
rad = [angle] = _ = radian = radians
deg = 0.017453292519943295 rad = _ = degree = degrees
mrad = 1e-3 rad
ms = 1e-3 s = _ = msec = millisecond = milliseconds
dm = 0.1 m
cm = 0.01 m = _ = centimeter = centimetre = centimeters = centimetres
mm = 0.001 m = _ = millimeter = millimetre = millimeters = millimetres
inch = 0.0254 m = _ = inches
ft = 12 inch = _ = foot = feet
g = 9.80665 m / s ** 2
gal = cm / s ** 2
t = 1000 kg = _ = tonne = tonnes
lbm = 0.45359237 kg
n = kg * m / s ** 2 = _ = newton = newtons
dan = 10 n
kn = 1e3 n
mn = 1e6 n
kw = kn * m / s
kgf = kg * g
tonf = t * g = _ = tf
lbf = lbm * g = _ = lb = lbs
kip = 1000 lbf = _ = kips = k
plf = lbf / ft
klf = kip / ft
slug = lbf * s ** 2 / ft
pa = n / m ** 2
kpa = 1e3 pa
mpa = 1e6 pa
gpa = 1e9 pa
psi = lbf / inch ** 2
ksi = 1000 psi
psf = lbf / ft ** 2
ksf = 1000 psf
pcf = lbf / ft ** 3
"""

# Each kind of quantity: its SI unit, and how it is made from declared units.
KINDS = {
    "length": ("m", "{length}"),
    "area": ("m2", "{length}2"),
    "section modulus": ("m3", "{length}3"),
    "force per length": ("N/m", "{force}/{length}"),
    "second moment": ("m4", "{length}4"),
    "mass": ("kg", "{mass}"),
    "rotary inertia": ("kg*m2", "({mass})*{length}2"),
    "mass per area": ("kg/m2", "({mass})/{length}2"),
    "density": ("kg/m3", "({mass})/{length}3"),
    "force": ("N", "{force}"),
    "moment": ("N*m", "{force}*{length}"),
    "rotational stiffness": ("N*m/rad", "{force}*{length}"),
    "stress": ("Pa", "{stress}"),
    "stiffness": ("N/m", "{force}/{length}"),
    "velocity": ("m/s", "{length}/s"),
    "time per length": ("s/m", "s/{length}"),
    "acceleration": ("m/s2", None),
    "time": ("s", "s"),
    "angle": ("rad", "deg"),
}
NO_UNIT = {"", "-", "1", "text", "unitless", "none", "yes/no"}
_POUNDS = re.compile(r"\blbs?\b", re.IGNORECASE)
# Products that people write as one word, such as kNm, kNs, kipft, ftlb and tm2.
_JOINED = re.compile(
    r"(?i)(?<![a-z])(?:"
    r"(kn|mn|dan|n|kgf|tonf|tf)(mm|cm|m|sec|s)|(kips?|k|lbf?)(ft|in)|(ft|in)(kips?|k|lb[fs]?)|"
    r"(kg|t)(mm|cm|m)(?=\^?[2²])"
    r")(?![a-z])"
)
_UNIT_TEXT = re.compile(r"[a-z0-9*/() -]{1,60}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.strip().splitlines())


def _with_products_split(unit: str) -> str:
    return _JOINED.sub(lambda joined: "*".join(filter(None, joined.groups())), unit)


def _expression(unit: str) -> str:
    # Only its capital tells a megagram from a milligram.
    text = re.sub(r"\bMg(?![A-Za-z])", "t", unicodedata.normalize("NFKC", unit))
    text = text.lower().strip().replace("°", "deg")
    text = _with_products_split(re.sub(r"[\u2010-\u2013]", "-", text))
    text = text.replace("\u2212", "-").replace("**", "^").replace("^", "")
    text = re.sub(r"\s*(?:[·⋅∙•×.]|\sx\s|-(?=\s*[a-z(]))\s*", "*", text.rstrip("."))
    if not _UNIT_TEXT.fullmatch(text) or re.search(r"(?<![a-z)-])\d|\d\d", text):
        raise ValueError(unit)
    text = re.sub(r"(?<=[a-z)])(-?\d)", r"**(\1)", text)
    return re.sub(r"(?<![a-z])in(?![a-z])", "inch", text)


@lru_cache(maxsize=512)
def _base(unit: str) -> tuple[float, Any]:
    if re.search(r"\btons?\b", unit, re.IGNORECASE):
        raise InputError(f'"{unit}" is ambiguous: write "t" for 1000 kg or "tonf" for 9.81 kN.')
    try:
        quantity = _registry().Quantity(1.0, _registry().parse_units(_expression(unit)))
        size = float(quantity.to_root_units().magnitude)
    except Exception:  # pint's parser raises errors of many types
        size = math.nan
    if not 0 < size < math.inf:
        raise InputError(
            f'"{unit[:40]}" is not a known unit. Write it with * and /, as in kN*m or kip/in2.'
        )
    return size, quantity.dimensionality


def is_unit(unit: str, kind: str | None = None) -> bool:
    """Whether a text is a known unit and, with `kind`, one of that quantity."""
    try:
        return bool(_base(unit) if kind is None else to_si(unit, kind))
    except InputError:
        return False


def to_si(unit: str, kind: str | None = None) -> float:
    """The SI value of one `unit`, which must measure `kind` if that is given."""
    size, dimension = _base(unit)
    if kind is None or dimension == _base(KINDS[kind][0])[1]:
        return size
    if kind == "rotational stiffness" and dimension == _base("N*m")[1]:
        return size  # for each radian
    if _POUNDS.search(unit) or unit.lower() == "pcf":
        size, dimension = _base("lbm/ft3" if unit.lower() == "pcf" else _POUNDS.sub("lbm", unit))
        if dimension == _base(KINDS[kind][0])[1]:
            return size
    raise InputError(f'"{unit}" is not a unit of {kind}, such as {KINDS[kind][0]}.')


def coefficient_to_si(unit: str, alpha: float) -> float:
    """The SI value of a unit of a damper's c, such as "kN*(s/m)^alpha" or "kip*(s/in)^0.3"."""
    exponent = r"(?:\^|\*\*)\s*\(?(alpha|α|a|\d*[.,]?\d+)\)?"
    powers = set(re.findall(exponent, unit, flags=re.IGNORECASE)) or {"1"}
    for power in powers:
        if power[-1].isdigit() and not math.isclose(parse_number(power), alpha):
            raise InputError(
                f'the unit "{unit}" is for alpha = {power}, but alpha is {alpha:g}. Write it as '
                '"kN*(s/m)^alpha", with your own force and length.'
            )
    linear = _with_products_split(re.sub(exponent, "", unit, flags=re.IGNORECASE))
    forces = [name for name in re.findall(r"[A-Za-z]+", linear) if is_unit(name, "force")]
    if len(forces) != 1 or _base(linear)[1] != _base("N*s/m")[1]:
        raise InputError(f'"{unit}" is not a unit of c, such as kN*(s/m)^alpha.')
    force = to_si(forces[0])
    return force * math.pow(to_si(linear) / force, alpha)


def parse_quantity(text: str, kind: str, default_unit: str | None = None) -> float:
    """The SI value of a text such as "1010 t" or "1/100 s"."""
    number = r"\d+ ?/ ?\d+|[-+\d.,' ]*\d[.,]?(?:[eE][-+]?\d+)?"
    parts = re.fullmatch(rf"\s*({number})\s*(.*?)\s*", text[:200])
    if parts is None:
        raise InputError(f'"{text[:40]}" is not a number followed by a unit.')
    if not (unit := parts[2] or default_unit):
        raise InputError(f'"{text}" needs a unit of {kind}, as in "{text} {KINDS[kind][0]}".')
    return parse_fraction(parts[1]) * to_si(unit, kind)


@dataclass(frozen=True)
class DeclaredUnits:
    """A project's units, for values that carry none."""

    length: str | None = None
    force: str | None = None
    mass: str | None = None
    stress: str | None = None

    def __post_init__(self) -> None:
        for kind, unit in vars(self).items():
            if unit is not None:
                to_si(unit, kind)

    def unit_of(self, kind: str) -> str | None:
        """The unit of a quantity that follows from those declared, if one does."""
        names = {name: unit for name, unit in vars(self).items() if unit is not None}
        if self.force and self.length:
            names.setdefault("stress", f"{self.force}/{self.length}2")
        pattern = "{force}*(s/{length})^alpha" if kind == "coefficient" else KINDS[kind][1]
        try:
            return None if pattern is None else pattern.format(**names)
        except KeyError:
            return None
