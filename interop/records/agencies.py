"""Formats with one component to a file. Each parser returns None for any other format."""

from __future__ import annotations

import re

from fivestep_core.errors import InputError
from interop.records.channels import is_vertical
from interop.records.text import (
    UNSIGNED,
    Parsed,
    fixed_width_numbers,
    flattened,
    header_field,
    number_rows,
    numbers_in,
    require_acceleration,
    stated_unit,
    to_float,
)

_SMC_UNKNOWN = 1e38
_PEER_COUNTS = (
    re.compile(rf"NPTS\s*[=:]\s*(\d{{1,9}})[\s,;]*DT\s*[=:]\s*{UNSIGNED}", re.IGNORECASE),
    re.compile(rf"^\s*(\d{{1,9}})[\s,;]+{UNSIGNED}\s+NPTS[\s,;]*DT", re.IGNORECASE),
)


def _first_data_line(lines: list[str]) -> int:
    return next((at for at, line in enumerate(lines) if numbers_in(line)), len(lines))


def _labelled_vertical(header: str, key: str) -> bool | None:
    found = re.search(rf"(?im){key}[ \t]*(\S+)", header)
    return is_vertical(found[1]) if found else None


def _peer_is_vertical(titles: list[str]) -> bool | None:
    """Whether a PEER record is vertical, by the component at the end of its title.

    An example is "Kobe, 1/16/1995, Takatori, 090 (CUE)".
    """
    endings = [line.rpartition(",")[2].partition("(")[0].split() for line in titles if "," in line]
    labels = [words[0] for words in endings if len(words) == 1]
    if any(map(is_vertical, labels)):
        return True
    return False if any(re.fullmatch(r"\d{1,3}", label) for label in labels) else None


def peer(lines: list[str]) -> Parsed | None:
    """PEER's AT2 format, old or new."""
    for at, line in enumerate(lines[:60]):
        for pattern in _PEER_COUNTS:
            if counts := pattern.search(line[:300]):
                header = "\n".join(lines[:at])
                require_acceleration(header)
                values = flattened(number_rows(lines, at + 1))
                step, points = to_float(counts[2]), int(counts[1])
                vertical = _peer_is_vertical(lines[:at])
                return Parsed(values, step, stated_unit(header), points, vertical=vertical)
    return None


def esm(lines: list[str]) -> Parsed | None:
    """The ASCII format of ESM, which ITACA also uses now."""
    header = "\n".join(lines[:80])
    if "SAMPLING_INTERVAL_S" not in header.upper():
        return None
    require_acceleration(header_field(header, r"^\s*DATA_TYPE:(.*)", "DATA_TYPE")[1])
    if re.search(r"(?im)^\s*DATA_TYPE:.*SPECTRUM", header):
        raise InputError("it holds a response spectrum, not an acceleration history.")
    return Parsed(
        flattened(number_rows(lines, _first_data_line(lines))),
        to_float(
            header_field(header, rf"SAMPLING_INTERVAL_S:[ \t]*{UNSIGNED}", "SAMPLING_INTERVAL_S")[1]
        ),
        header_field(header, r"^\s*UNITS:[ \t]*(\S+)", "UNITS")[1],
        int(header_field(header, r"^\s*NDATA:[ \t]*(\d{1,9})", "NDATA")[1]),
        vertical=_labelled_vertical(header, r"^\s*STREAM:"),
    )


def old_itaca(lines: list[str]) -> Parsed | None:
    """The earlier format of ITACA."""
    if "time increment (s)" not in "\n".join(lines[:20]).lower():
        return None
    first = _first_data_line(lines)
    header = "\n".join(lines[:first])
    require_acceleration(header_field(header, r"^.*time series.*", "the kind of time series")[0])
    return Parsed(
        flattened(number_rows(lines, first)),
        to_float(
            header_field(header, rf"Time Increment \(s\)\s*:\s*{UNSIGNED}", "the time increment")[1]
        ),
        stated_unit(header),
        int(header_field(header, r"Number of Data\s*:\s*(\d{1,9})", "the number of data")[1]),
        vertical=_labelled_vertical(header, r"^\s*Orientation\s*:"),
    )


def knet(lines: list[str]) -> Parsed | None:
    """The format of K-NET and KiK-net, whose counts are scaled to accelerations."""
    header = "\n".join(lines[:24])
    if not re.search(r"(?i)Sampling Freq\(Hz\)", header):
        return None
    rate = to_float(
        header_field(header, rf"Sampling Freq\(Hz\)\s*{UNSIGNED}", "the sampling rate")[1]
    )
    seconds = to_float(header_field(header, rf"Duration Time\(s\)\s*{UNSIGNED}", "the duration")[1])
    scale = header_field(
        header, rf"Scale Factor\s*{UNSIGNED}\((\w+)\)/{UNSIGNED}", "the scale factor"
    )
    counts = flattened(number_rows(lines, _first_data_line(lines)))
    if not (rate and to_float(scale[3]) and counts.size and rate * seconds < 1e9):
        raise InputError("its sampling rate, duration, scale factor or data are not usable.")
    values = (counts - counts.mean()) * to_float(scale[1]) / to_float(scale[3])
    # KiK-net numbers its channels: north, east and up in the borehole, then at the surface.
    numbered_up = re.search(r"(?im)^Dir\.[ \t]*[36]\b", header)
    vertical = bool(numbered_up) or _labelled_vertical(header, r"^Dir\.")
    return Parsed(values, 1 / rate, scale[2], round(rate * seconds), vertical=vertical)


def smc(lines: list[str]) -> Parsed | None:
    """The USGS's SMC format: 11 lines of text, 48 integers, 50 reals, comments and the data."""
    kinds = r"(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER"
    if not (kind := re.match(rf"(?i)\s*[1-7] ({kinds})", lines[0])) or len(lines) < 28:
        return None
    require_acceleration(kind[1])
    if "ACCELEROGRAM" not in kind[1].upper():
        raise InputError("it holds a spectrum, not an acceleration history.")
    integers = fixed_width_numbers(lines[:17], 11, 10)
    reals = fixed_width_numbers(lines[:27], 17, 15)
    if (len(integers), len(reals)) != (48, 50):
        raise InputError("its SMC header does not have 48 integers and 50 reals.")
    from_vertical = int(integers[12])
    comments = int(integers[15])
    points = int(integers[16])
    rate = float(reals[1])
    if not 0 < rate < _SMC_UNKNOWN:
        raise InputError("it is unevenly sampled. Use the corrected file.")
    values = fixed_width_numbers(lines, 27 + max(comments, 0), 10)
    vertical = from_vertical in (0, 180) or _labelled_vertical(lines[5], r"component\s*=")
    return Parsed(values, 1 / rate, "cm/s2", points, vertical=vertical)


PARSERS = (smc, esm, old_itaca, knet, peer)
