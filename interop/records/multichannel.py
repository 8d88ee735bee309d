"""Formats that may hold several channels. Each parser returns None for any other format."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from interop.records.channels import choose_channel, is_vertical
from interop.records.text import (
    NUMBER,
    UNSIGNED,
    Parsed,
    fixed_width_numbers,
    header_field,
    require_acceleration,
    to_float,
)

_FIELD_WIDTH = r"Format\s*[:=]\s*\(\s*\d*[A-Z]([1-9]\d?)"
_CSMIP_CORRECTED = re.compile(
    rf"\s*(\d{{1,9}}) POINTS OF ACCEL DATA EQUALLY SPACED AT\s+({NUMBER})\s*SEC"
    r".*?(?:UNITS:|\bIN)\s*([A-Z/2]+)",
    re.IGNORECASE,
)
_CSMIP_UNCORRECTED = re.compile(
    rf"\s*(\d{{1,9}}) Accelerogram points at\s+({NUMBER}) pts/sec in units of\s+([A-Z/\d]+)",
    re.IGNORECASE,
)
_COSMOS_TITLE = re.compile(r"(.*)\(Format v\d\d?\.\d+ with\s*\d+ text lines\)", re.IGNORECASE)
_COSMOS_STEP = 61  # its place among the reals; in ms
_COSMOS_AZIMUTH = 53  # its place among the integers
_COSMOS_UP_AND_DOWN = (400, 401, 402)
_GEONET_TITLE = re.compile(r"(?:Un)?corrected accelerogram\b", re.IGNORECASE)
_GEONET_TEXT_LINES, _GEONET_HEADER_LINES = 16, 26


def _lines_matching(lines: list[str], pattern: re.Pattern[str]) -> list[int]:
    return [at for at, line in enumerate(lines) if pattern.match(line[:200])]


def _as_channel(parsed: Parsed, labels: Sequence[str], chosen: int) -> Parsed:
    vertical = is_vertical(labels[chosen]) if labels[chosen].strip() else None
    return replace(
        parsed, channels=len(labels), channel=chosen + 1, vertical=vertical, labels=tuple(labels)
    )


def _step_of(rate: str) -> float:
    if to_float(rate) <= 0:
        raise InputError(f"its sampling rate, {rate}, is not above zero.")
    return 1 / to_float(rate)


def _column(values: Floats, count: int, position: int) -> Floats:
    if len(values) % count:
        raise InputError(f"its data do not fill {count} columns. Is it cut short?")
    return values[position::count]


def _csmip_label(lines: list[str], data_line: int) -> str:
    titles = (re.match(r"(?i)\s*CHAN\s+\d+:(.*)", line) for line in reversed(lines[:data_line]))
    return next((title[1] for title in titles if title), "")


def csmip(lines: list[str], channel: int | None) -> Parsed | None:
    """CSMIP's corrected (V2) and uncorrected (V1) records."""
    for pattern in (_CSMIP_CORRECTED, _CSMIP_UNCORRECTED):
        if openings := _lines_matching(lines, pattern):
            break
    else:
        return None
    labels = [_csmip_label(lines, at) for at in openings]
    chosen = choose_channel(labels, channel)
    opening = lines[openings[chosen]][:200]
    points, pace, unit = header_field(opening, pattern.pattern, "its data").groups()
    step = to_float(pace) if pattern is _CSMIP_CORRECTED else _step_of(pace)
    width = re.search(_FIELD_WIDTH, opening, re.IGNORECASE)
    values = fixed_width_numbers(lines, openings[chosen] + 1, int(width[1]) if width else 10)
    return _as_channel(Parsed(values, step, unit, int(points)), labels, chosen)


def _cosmos_block(lines: list[str], start: int, title: str, name: str) -> tuple[str, Floats]:
    """The line that announces a block of a channel's numbers, and the numbers."""
    for at in range(start + 1, len(lines)):
        if re.match(rf"(?i)\s*\d{{1,9}}\s+{title}", lines[at][:200]):
            width = header_field(lines[at], _FIELD_WIDTH, f"the format of its {name}")[1]
            return lines[at], fixed_width_numbers(lines, at + 1, int(width))
    raise InputError(f"it has no {name}. Is it cut short?")


def _cosmos_label(lines: list[str], start: int) -> str:
    _, integers = _cosmos_block(lines, start, "Integer.header", "integer header")
    if len(integers) > _COSMOS_AZIMUTH and integers[_COSMOS_AZIMUTH] in _COSMOS_UP_AND_DOWN:
        return "up"
    found = re.search(r"(?i)Sta Chan?\W*\d*:(.*)", "\n".join(lines[start : start + 13]))
    return found[1] if found else ""


def cosmos(lines: list[str], channel: int | None) -> Parsed | None:
    """The COSMOS format. Its channels are its series of acceleration."""
    if not (titles := _lines_matching(lines, _COSMOS_TITLE)):
        return None
    starts = [at for at in titles if "accel" in lines[at].partition("(")[0].lower()]
    if not starts:
        require_acceleration(lines[titles[0]])
        raise InputError(f'it holds "{lines[titles[0]][:26].strip()}", not acceleration.')
    labels = [_cosmos_label(lines, start) for start in starts]
    chosen = choose_channel(labels, channel)
    _, reals = _cosmos_block(lines, starts[chosen], "Real.header", "real header")
    opening, values = _cosmos_block(lines, starts[chosen], r"[a-z. ]*\b(pts|points)", "data")
    unit = header_field(opening, r"units\s*=\s*([^\s(,]+)", "the units")[1]
    if unit.lower().startswith("count"):
        raise InputError("it holds a recorder's raw counts. Use the corrected file.")
    stated = len(reals) > _COSMOS_STEP and reals[_COSMOS_STEP] > 0
    step = float(reals[_COSMOS_STEP]) / 1000 if stated else None
    return _as_channel(Parsed(values, step, unit, int(opening.split()[0])), labels, chosen)


def geonet(lines: list[str], channel: int | None) -> Parsed | None:
    """GeoNet's V1A and V2A formats. In V2A, velocity and displacement follow each channel."""
    starts = _lines_matching(lines, _GEONET_TITLE)
    headers = ["\n".join(lines[start : start + _GEONET_TEXT_LINES]) for start in starts]
    if not starts or not re.search(r"(?im)^Component .*\n.*mm/s/s", headers[0]):
        return None
    labels = [header_field(header, r"^Component\s+(\S+)", "a component")[1] for header in headers]
    chosen = choose_channel(labels, channel)
    header = headers[chosen]
    points = int(header_field(header, r"Number of points\s+(\d{1,9})", "the number of points")[1])
    step = header_field(header, rf"at\s+{UNSIGNED}\s+sec intervals", "the time step")[1]
    values = fixed_width_numbers(lines, starts[chosen] + _GEONET_HEADER_LINES, 8, points)
    return _as_channel(Parsed(values, to_float(step), "mm/s2", points), labels, chosen)


def _unam_list(header: str, key: str, count: int | None = None) -> list[str]:
    """A value for each channel: "ORIENTACION C1-C6 : /V/N90E/N00E", and a line for C7-C12."""
    lists = re.findall(rf"(?im)^\s*{key}[^:\n]*:(.*)", header)
    entries = [entry.strip() for entry in "/".join(lists).split("/") if entry.strip()]
    if not entries or (count is not None and len(entries) != count):
        raise InputError(f"its header does not give {key} for each channel.")
    return entries


def unam(lines: list[str], channel: int | None) -> Parsed | None:
    """Mexico's standard acceleration file (ASA 2.0), with a column for each channel."""
    if "ARCHIVO ESTANDAR DE ACELERACION" not in "\n".join(lines[:20]).upper():
        return None
    rulers = _lines_matching(lines, re.compile(r"\s*-{9}\+"))
    if len(rulers) < 2:
        raise InputError("it has no table of data. Is it cut short?")
    header = "\n".join(lines[: rulers[0]])
    labels = _unam_list(header, "ORIENTACION")
    chosen = choose_channel(labels, channel)
    step = _unam_list(header, "INTERVALO DE MUESTREO", len(labels))[chosen]
    count = _unam_list(header, "NUM. TOTAL DE MUESTRAS", len(labels))[chosen]
    unit = header_field(header, r"UNIDADES DE LOS DATOS\s*:[ \t]*([^\s(]+)", "the units")[1]
    values = _column(fixed_width_numbers(lines, rulers[1] + 1, 10), len(labels), chosen)
    points = int(header_field(count, r"^\d{1,9}$", "the number of samples")[0])
    if 0 < len(values) - points <= 0.001 * points:  # real files run a row or two over their count
        points = len(values)
    seconds = to_float(header_field(step, rf"^{UNSIGNED}$", "the time step")[0])
    return _as_channel(Parsed(values, seconds, unit, points), labels, chosen)


def cwa(lines: list[str], channel: int | None) -> Parsed | None:
    """The format of Taiwan's Central Weather Administration: time, up, north and east."""
    comments = _lines_matching(lines[:100], re.compile(r"\s*#"))
    header = "\n".join(lines[at] for at in comments)
    if not (sequence := re.search(r"(?i)#DataSequence:\s*Time(.*)", header)):
        return None
    labels = [label for label in sequence[1].split(";") if label.strip()] or [""]
    chosen = choose_channel(labels, channel)
    rate = header_field(header, rf"SampleRate\(Hz\):\s*{UNSIGNED}", "the sampling rate")[1]
    unit = header_field(header, r"AmplitudeUnit:[ \t]*([^\s.]+)", "the units")[1]
    table = fixed_width_numbers(lines, comments[-1] + 1, 10)
    values = _column(table, len(labels) + 1, chosen + 1)
    return _as_channel(Parsed(values, _step_of(rate), unit), labels, chosen)


PARSERS = (cosmos, csmip, geonet, unam, cwa)
