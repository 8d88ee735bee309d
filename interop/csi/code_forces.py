"""The base shear that a row of a code's parameters describes, and how it is spread."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.codes import ec8, is1893
from fivestep_core.codes.asce7 import factors
from interop.csi.code_spectra import (
    NamedCode,
    asce7_site,
    ec8_curve,
    is1893_site,
    long_period,
    ntc_curve,
    positive,
)
from interop.csi.tables import CsiRow

_PeriodSource = Literal["modes", "user", "formula"]
# In the order of CSI's CtType, each by its Ct for a height in feet.
_SYSTEMS = {0.028: "steel", 0.016: "concrete", 0.03: "braced", 0.02: "other"}
_PERIOD_KEYS = ("UserT", "Ct", "CtAndX", "CtType")
_MOST_EXPONENT = 10.0


class LateralForce(NamedTuple):
    """A code's static seismic force.

    Attributes:
        coefficient: The base shear, as a share of the weight.
        exponent: The force on each mass grows with its height to this power.
        period: The period of these values, in s, after any limit of the code; 0 if they need no
            period.
        caution: Where the program may depart from the code, in whole sentences.
    """

    coefficient: float
    exponent: float
    period: float = 0.0
    caution: str = ""


class ForceRule(NamedTuple):
    """A code's static seismic force as a function of the period.

    `at` takes the fundamental period in s. `period` is None where the modes must give it.
    """

    period: float | None
    at: Callable[[float], LateralForce]


def _period_source(row: CsiRow) -> _PeriodSource:
    word = row.word(name := row.first("PeriodType", "PeriodCalc"))
    row.take(*_PERIOD_KEYS)  # each source has a use for only some
    if word.startswith("prog"):
        return "modes"
    if word.startswith("user"):
        return "user"
    if word.startswith("approx"):
        return "formula"
    raise row.error(
        f'{name} is "{row.text(name)}", and not Program Calculated, Approximate or User Defined.'
    )


def _period(row: CsiRow, formula: Callable[[], float]) -> float | None:
    if (source := _period_source(row)) == "modes":
        return None
    return positive(row, "UserT") if source == "user" else formula()


def _asce7_system(row: CsiRow) -> str:
    if row.text("CtType"):
        return list(_SYSTEMS.values())[row.count("CtType", most=len(_SYSTEMS) - 1)]
    written = row.label(name := row.first("CtAndX", "Ct"))
    digits = re.match(r"0[.,]\d+", written)
    if not digits or (ct := float(digits[0].replace(",", "."))) not in _SYSTEMS:
        raise row.error(f'{name} is "{written}", but Ct must be 0.028, 0.016, 0.03 or 0.02.')
    return _SYSTEMS[ct]


def _asce7(row: CsiRow, edition: int, height: float) -> ForceRule:
    row.take("Omega", "Cd")  # they serve design
    if edition == 2022:
        if row.word("MethodType") not in ("method2", "2"):
            raise row.error("for ASCE 7-22, only method 2 (the two-period spectrum) is generated.")
        row.take("RSFunc", "Smax", "Tmax")
    sds, sd1 = asce7_site(row, edition)
    r, importance, s1 = positive(row, "R"), positive(row, "I"), row.size("S1")
    row.take("TL")
    system = "" if (source := _period_source(row)) == "user" else _asce7_system(row)
    needs_site_study = edition == 2016 and row.word("SiteClass") == "d" and s1 >= 0.2

    def at(period: float) -> LateralForce:
        if source == "modes":
            period = factors.limited_period(period, height, sd1, system)
        coefficient = factors.response_coefficient(
            period, sds=sds, sd1=sd1, tl=long_period(row, period), r=r, importance=importance, s1=s1
        )
        caution = ""
        if needs_site_study and period > sd1 / sds:
            caution = "The increase of section 11.4.8 for site class D is left out."
        return LateralForce(coefficient, factors.height_exponent(period), period, caution)

    return ForceRule(_period(row, lambda: factors.approximate_period(height, system)), at)


def _european(row: CsiRow, code: NamedCode, height: float) -> ForceRule:
    curve = ec8_curve(row) if code.family == "ec8" else ntc_curve(row)
    correction = positive(row, "CorrFact", "CorrecFactor", "Lambda", "CorrectionFactor")
    row.take("d")  # of the approximate period of NTC 2018

    def formula() -> float:
        if code.edition == 2018:
            raise row.error("the approximate period of NTC 2018 is not generated.")
        return ec8.approximate_period(height, positive(row, "Ct"))

    def at(period: float) -> LateralForce:
        return LateralForce(correction * float(curve.ordinates(np.array(period))), 1.0, period)

    return ForceRule(_period(row, formula), at)


def _is1893(row: CsiRow, edition: int, height: float) -> ForceRule:
    zone_factor, soil = is1893_site(row)
    factor = is1893.design_factor(zone_factor, positive(row, "I"), positive(row, "R"))

    def at(period: float) -> LateralForce:
        coefficient = factor * float(is1893.spectral_shape(period, soil, edition == 2002))
        least, caution = is1893.least_coefficient(edition, zone_factor, period), ""
        if least > coefficient and not math.isclose(least, coefficient):
            caution = (
                f"The code's least coefficient, {least:.4g}, replaces {coefficient:.4g}. We do "
                "not know whether the program applies it."
            )
        return LateralForce(max(coefficient, least), is1893.HEIGHT_EXPONENT, period, caution)

    # Its formula for a bare frame has the form of that in EN 1998-1.
    return ForceRule(_period(row, lambda: ec8.approximate_period(height, positive(row, "Ct"))), at)


def _coefficient(row: CsiRow) -> ForceRule:
    exponent = row.size(name := row.first("HeightExponent", "K"), 1.0)
    if exponent > _MOST_EXPONENT:
        raise row.error(f"{name} is {exponent:g}, beyond the limit of {_MOST_EXPONENT:g}.")
    force = LateralForce(row.number(row.first("ShearCoeff", "C")), exponent)
    return ForceRule(0.0, lambda _: force)


def force_rule(row: CsiRow, code: NamedCode, height: float) -> ForceRule:
    """The rule in a row of a code's parameters, for a building of this height in m."""
    if code.family == "coefficient":
        return _coefficient(row)
    if code.family == "asce7":
        return _asce7(row, code.edition, height)
    if code.family == "is1893":
        return _is1893(row, code.edition, height)
    return _european(row, code, height)
