"""The spectrum that a row of a code's parameters describes.

A parameter has several names where SAP2000's tables, ETABS's tables and ETABS's text differ.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes import ec8, is1893, ntc
from fivestep_core.codes.asce7.site_coefficients import site_coefficients
from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from fivestep_core.spectra import CodeSpectrum, asce7_spectrum, ec8_spectrum, ntc_spectrum
from interop.csi.tables import CsiRow
from interop.tables.table import plain_name

Family = Literal["asce7", "ec8", "ntc", "is1893", "coefficient"]


class NamedCode(NamedTuple):
    """A code whose formulas we have. `title` is as the model writes it."""

    title: str
    family: Family
    edition: int


class Curve(NamedTuple):
    """A code's spectrum.

    `ordinates` gives accelerations in g at periods in s, and `corners` are its corner periods.
    """

    ordinates: Callable[[Floats], Floats]
    corners: tuple[float, ...]


_SAME_CORNER = 0.02  # files round their corner periods
_CODES: dict[str, tuple[Family, int]] = {
    "usercoeff(icient)?": ("coefficient", 0),
    "asce705|ibc200[69]": ("asce7", 2005),
    "asce710|ibc2012": ("asce7", 2010),
    "asce716": ("asce7", 2016),
    "asce722": ("asce7", 2022),
    "eurocode82004": ("ec8", 2004),
    "italianntc2008": ("ntc", 2008),
    "italianntc2018": ("ntc", 2018),
    "is18932002": ("is1893", 2002),
    "is18932016": ("is1893", 2016),
}
_SHORTEST_TL = 4.0  # s: the least on the maps of ASCE 7
_PERIODS = np.geomspace(0.001, 100.0, 2400)  # so close that a line between two is within 0.002 %


def code_named(title: str) -> NamedCode | None:
    """The code that a model calls, for example, "ASCE 7-16". None if we lack its formulas."""
    matches = (code for name, code in _CODES.items() if re.fullmatch(name, plain_name(title)))
    return next((NamedCode(title, *code) for code in matches), None)


def is_known_in_text(code: NamedCode) -> bool:
    """Whether any source shows the keys that an ETABS text file has for this code."""
    return code.family not in ("ec8", "ntc") and code.edition != 2022


def positive(row: CsiRow, *names: str) -> float:
    """The parameter with any of these names, which must be there and above zero."""
    if (value := row.size(name := row.first(*names))) == 0:
        raise row.error(f"{name} is 0; it must be above zero.")
    return value


def _choice(row: CsiRow, choices: Collection[str], *names: str) -> str:
    if (word := row.label(name := row.first(*names)).upper()) not in choices:
        raise row.error(f'{name} is "{row.text(name)}", and not one of {listed(choices)}.')
    return word


@contextmanager
def _at(row: CsiRow) -> Iterator[None]:
    """Add the row's place to any error that the code's formulas raise."""
    try:
        yield
    except InputError as error:
        raise row.error(str(error)) from None


def _require_horizontal(row: CsiRow, *names: str) -> None:
    if "horizontal" not in row.word(name := row.first(*names), "Horizontal"):
        raise row.error(f'{name} is "{row.text(name)}", but only horizontal spectra are generated.')


def _in_g(spectrum: CodeSpectrum, ordinates: Callable[[Floats], Floats]) -> Curve:
    corners = (spectrum.t_b, spectrum.t_c, spectrum.t_d)
    return Curve(lambda periods: ordinates(periods) / GRAVITY, corners)


def asce7_site(row: CsiRow, edition: int) -> tuple[float, float]:
    """S_DS and S_D1, in g: as the row states them, or from its mapped values and its site."""
    row.take("AccOption", "SsAndS1From", "Latitude", "Longitude", "ZipCode", "SiteClass")
    if edition == 2022 or row.text("SDS"):
        row.take("Ss", "S1", "Fa", "Fv", "SMS", "SM1")
        return positive(row, "SDS"), positive(row, "SD1")
    ss, s1 = positive(row, "Ss"), positive(row, "S1")
    if row.text("Fa") or row.text("Fv"):
        fa, fv = positive(row, "Fa"), positive(row, "Fv")
    else:
        site_class = row.label("SiteClass").upper()
        with _at(row):
            fa, fv = site_coefficients(edition, site_class, ss, s1)
    return 2 / 3 * fa * ss, 2 / 3 * fv * s1


def long_period(row: CsiRow, period: float) -> float:
    """T_L of ASCE 7, in s. A row may leave it out where it cannot matter at this period."""
    return positive(row, "TL") if row.text("TL") or period > _SHORTEST_TL else _SHORTEST_TL


def _asce7_curve(row: CsiRow, edition: int) -> Curve:
    _require_horizontal(row, "Direction")
    if edition == 2022 and not re.search("two|2", row.word(row.first("SpecType", "Type"))):
        raise row.error("for ASCE 7-22, only the two-period spectrum is generated.")
    sds, sd1 = asce7_site(row, edition)
    tl = positive(row, "TL")
    with _at(row):
        spectrum = asce7_spectrum(sds=sds, sd1=sd1, tl=tl)
    return _in_g(spectrum, spectrum)


def ec8_curve(row: CsiRow) -> Curve:
    """The design spectrum of EN 1998-1."""
    _require_horizontal(row, "Direction")
    row.take("AvgOverAg")  # of the vertical spectrum
    if row.word("Country", "CEN Default") not in ("cendefault", "other"):
        raise row.error(f'the national annex of "{row.text("Country")}" is not known.')
    names = (row.first("SoilFact", "S", "SoilFactor"), "Tb", "Tc", "Td")
    site, t_b, t_c, t_d = (positive(row, name) if row.text(name) else None for name in names)
    ag = positive(row, "Ag")
    q = positive(row, "BehaveFact", "q", "BehaviorFactor")
    beta = row.size(row.first("LBFact", "Beta", "LowerBoundFactor"))
    soil = _choice(row, tuple("ABCDE"), "GroundType")
    kind = int(_choice(row, ("1", "2"), "SpecType", "SpectrumType"))
    with _at(row):
        elastic = ec8_spectrum(ag=ag, soil=soil, type=kind, s=site, tb=t_b, tc=t_c, td=t_d)
    least = beta * ag * GRAVITY
    return _in_g(elastic, lambda periods: ec8.design_spectrum(elastic, periods, q, least))


def ntc_curve(row: CsiRow) -> Curve:
    """The elastic or the design spectrum of NTC."""
    # These lead to ag, F0 and Tc*, or follow from them.
    row.take("AccOption", "Source", "Latitude", "Longitude", "Island", "IslandName")
    row.take("LimitState", "UsageClass", "NominalLife", "Tb", "Td")
    kind = row.word(name := row.first("SpectrumType", "SpecType"))
    if kind not in ("elastichorizontal", "designhorizontal"):
        raise row.error(
            f'{name} is "{row.text(name)}", and not "Elastic Horizontal" or "Design Horizontal".'
        )
    ag, f0 = positive(row, "agOverg", "PGA"), positive(row, "F0")
    tc_star, soil = positive(row, "Tcs", "TcStar"), _choice(row, tuple("ABCDE"), "SoilType")
    topography = _choice(row, ("T1", "T2", "T3", "T4"), "Topography")
    if (height := row.size("hoverH", 1.0 if topography == "T1" else None)) > 1:
        raise row.error(f"hoverH is {height:g}, but a site cannot be above the crest.")
    with _at(row):
        foot, crest = (
            ntc_spectrum(ag=ag, f0=f0, tc_star=tc_star, soil=soil, topography=category)
            for category in ("T1", topography)
        )
    elastic = foot.scaled(1 + height * (crest.ground / foot.ground - 1))
    if (stated := row.size("Tc", 0.0)) and abs(stated / elastic.t_c - 1) > _SAME_CORNER:
        raise row.error(f"Tc is {stated:g} s, but its Tc* and its soil give {elastic.t_c:.3g} s.")
    row.take("Damping", "Xi", "BehaviorFactor", "q")  # each kind has a use for only one
    if kind == "designhorizontal":
        q = positive(row, "BehaviorFactor", "q")
        return _in_g(elastic, lambda t: ntc.design_spectrum(elastic, t, q, ag * GRAVITY))
    damping = positive(row, "Damping", "Xi") / 100
    if damping < 0.01:
        raise row.error(
            "its damping is below 1, so it may be a ratio. Give it as a percentage, such as 5."
        )
    return _in_g(elastic, lambda periods: ec8.damped_spectrum(elastic, periods, damping))


def is1893_site(row: CsiRow) -> tuple[float, str]:
    """The zone factor Z, and the type of soil."""
    row.take("Zone", "SeismicZone", "ZType")
    soil = _choice(row, is1893.SOILS, "SoilType", "S", "SiteType")
    names = ("Z", "INZ", "ZCode", "ZUser")
    if len({row.size(name) for name in names if row.text(name)} - {0.0}) > 1:
        raise row.error("it gives two different zone factors.")
    if given := [name for name in names if row.size(name, 0.0)]:
        return row.size(given[0]), soil
    return is1893.ZONE_FACTORS[_choice(row, is1893.ZONE_FACTORS, "Zone", "SeismicZone")], soil


def _is1893_curve(row: CsiRow) -> Curve:
    zone_factor, soil = is1893_site(row)
    factor = is1893.design_factor(zone_factor, positive(row, "I"), positive(row, "R"))
    corner = is1893.SOILS[soil][0]
    corners = (is1893.RAMP_END, corner, corner + 1e-9, is1893.LONGEST_PERIOD)  # it has a step
    return Curve(lambda periods: factor * is1893.spectral_shape(periods, soil), corners)


def has_spectrum(code: NamedCode) -> bool:
    """Whether we can generate this code's spectrum function.

    It is not known which factors the function of IS 1893:2002 includes.
    """
    return code.family != "coefficient" and (code.family, code.edition) != ("is1893", 2002)


def generated_points(row: CsiRow, code: NamedCode, notes: list[Note]) -> tuple[Floats, Floats]:
    """The periods in s and the values in g of a function that is given by a code's parameters."""
    row.insist()
    if code.family == "asce7":
        curve = _asce7_curve(row, code.edition)
    else:
        curve = {"ec8": ec8_curve, "ntc": ntc_curve, "is1893": _is1893_curve}[code.family](row)
    periods = np.unique([0.0, *_PERIODS, *curve.corners])
    values = curve.ordinates(periods)
    text = (
        f'Function "{row.label("Name")}" is generated from {code.title}, with a peak of '
        f"{values.max():.4g}. The program draws straight lines between a few points of that "
        "curve, so its values can be about 2 % higher."
    )
    notes.append(Note("approximated", text))
    return periods, values
