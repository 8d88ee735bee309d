"""The functions of load cases: read from their files, and sampled evenly."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.ledger import Note, Priority
from fivestep_core.motions.motion import Motion
from interop import limits
from interop.csi.tables import CsiRow
from interop.files import find_ignoring_case, read_text
from interop.records.text import flattened, number_rows, numbers_in, uses_decimal_comma
from interop.unused import Unused, unused_notes

_RESAMPLING = 10  # samples for each output step, where a function's own are uneven
_SHORTEST_RAMP = 1.0  # s: a load that comes on faster is not taken as static


def _function_file(row: CsiRow, folder: Path) -> Path:
    name = PureWindowsPath(row.text("FileName")).name
    places = (
        [folder, *sorted(entry for entry in folder.iterdir() if entry.is_dir())]
        if 0 < len(name) < 250
        else []
    )
    path = next(
        (
            found
            for place in places
            if (found := find_ignoring_case(place, name)) and found.is_file()
        ),
        None,
    )
    if path is None:
        raise row.error(
            f'the file "{name}" of function "{row.label("Name")}" is missing. Put it beside the '
            "model."
        )
    return path


def _lines_read(row: CsiRow, path: Path, unused: list[Unused]) -> list[str]:
    """The lines of a function's file. Lines that the programs skip are left empty."""
    lines = read_text(path).content.split("\n")
    header, prefix = row.count("HeaderLines", 0), row.count("PrefixChars", 0)
    end = next((at for at in range(header, len(lines)) if not lines[at].strip()), len(lines))
    lines = ["" if line.lstrip().startswith("$") else line[prefix:] for line in lines]
    if row.word("FormatType") == "fixed" and (width := row.count("CharsPerItem", 0)):
        lines = [
            " ".join(line[at : at + width] for at in range(0, len(line), width)) for line in lines
        ]
    if any(map(numbers_in, lines[end:])):
        advice = f"SAP2000 and ETABS stop reading at a blank line, and line {end + 1} is blank."
        if not any(lines[header:end]):
            raise InputError(f"{path}: it gives no values. {advice} Count it as a header line.")
        unused.append(Unused(path.name, "part", f"after line {end + 1}", advice=advice))
    return [""] * min(header, end) + lines[header:end]


def _passed_over(lines: list[str], path: Path) -> Iterator[Unused]:
    """The lines among the values that hold text, such as a spreadsheet's #N/A."""
    advice = "Only a line that starts with $ is a comment. A lost value moves all later ones."
    for number, line in enumerate(lines, start=1):
        if numbers_in(line) is None:
            yield Unused(path.name, "line", str(number), advice=advice)


def _fill_lines(rows: list[list[float]], each_line: int | None) -> bool:
    """Whether every row has the stated count of numbers. The last of several may have fewer."""
    counts = [len(numbers) for numbers in rows]
    return set(counts[:-1] or counts) == {each_line} and counts[-1] <= counts[0]


def _rows(
    lines: list[str], each_line: int | None, path: Path, notes: list[Note]
) -> list[list[float]]:
    """The rows of numbers in a function's file.

    If the file has no decimal points, "2,3" may be one number or two, and the stated count for each
    line decides.
    """
    apart = number_rows(lines, 0, comma=False)
    if not uses_decimal_comma(lines):
        return apart
    try:
        decimal = number_rows(lines, 0, comma=True)
    except InputError:  # such as "1,2,3"
        return apart
    fitting = [rows for rows in (decimal, apart) if _fill_lines(rows, each_line)]
    if len(fitting) == 1:
        return fitting[0]
    if decimal != apart:
        text = (
            f"{path.name}: its commas are taken as decimal marks, but they could separate values, "
            "and the function's points per line do not settle it. Write decimal points."
        )
        notes.append(Note("warning", text, priority=Priority.SERIOUS))
    return decimal


def file_points(row: CsiRow, folder: Path, notes: list[Note]) -> tuple[Floats, Floats]:
    """The times and values of a function's file, read as CSI's help describes.

    Args:
        row: The function, with SAP2000's fields.
        folder: The folder that holds the file, directly or in a subfolder.
        notes: Gains a warning about any numbers that are not read.
    """
    path = _function_file(row, folder)
    unused: list[Unused] = []
    lines = _lines_read(row, path, unused)
    paired = not row.word("DataType").startswith("equal")
    each_line = row.count("PtsPerLine", 1) * (1 + paired) or None
    try:
        rows = _rows(lines, each_line, path, notes)
    except InputError as error:
        raise error.within(str(path)) from None
    if each_line and (widest := max(map(len, rows), default=0)) > each_line:
        advice = f'Check the points per line of function "{row.label("Name")}".'
        columns = range(each_line + 1, widest + 1)
        unused += [Unused(path.name, "column", str(column), advice=advice) for column in columns]
    notes += unused_notes([*unused, *_passed_over(lines, path)])
    if paired and any(len(numbers[:each_line]) % 2 for numbers in rows):
        raise InputError(
            f'{path}: a line holds an odd number of values, but function "{row.label("Name")}" '
            "asks for pairs."
        )
    values = flattened([numbers[:each_line] for numbers in rows])
    if not paired:
        return row.size("Interval") * np.arange(len(values), dtype=float), values
    return values[::2], values[1::2]


def ramped_share(load: CsiRow, times: Floats, values: Floats, duration: float) -> float | None:
    """The last value of a load's function, if it only rises slowly from zero; otherwise None.

    It must reach that value within the `duration` of its case, in s.
    """
    times = load.number("ArrivalTime", 0.0) + load.size("TimeFactor", 1.0) * times
    if values[0] or times[0] < 0 or not values[-1] or (np.diff(values / values[-1]) < 0).any():
        return None
    rises = np.diff(values / values[-1])
    is_slow = (rises * _SHORTEST_RAMP <= np.diff(times) * (1 + 1e-9)).all()
    return float(values[-1]) if is_slow and times[1:][rises > 0][-1] <= duration + 1e-9 else None


def sampled(
    name: str, load: CsiRow, times: Floats, values: Floats, step: float, steps: int
) -> Motion:
    """A load's function with its time factor and arrival time. It is zero outside its points.

    A negative arrival time drops the start of the function.
    """
    times = load.number("ArrivalTime", 0.0) + load.size("TimeFactor", 1.0) * times
    if times[-1] <= 0 and times[0] < 0:
        raise load.error(f'with its arrival time, function "{name}" ends before the case starts.')
    if (first := int(np.searchsorted(times, -1e-7))) and times[first] <= 1e-7:
        times, values = times[first:], values[first:]
    if (
        len(times) > 1
        and times[-1] > 0
        and np.allclose(times, np.linspace(0, times[-1], len(times)), atol=1e-7)
    ):
        return Motion(name, float(times[-1]) / (len(times) - 1), values)
    limits.within_limit(load.place, "samples", _RESAMPLING * steps, 10 * limits.RECORD_POINTS)
    fine = step / _RESAMPLING * np.arange(math.ceil(_RESAMPLING * steps) + 1)
    return Motion(
        name,
        step / _RESAMPLING,
        np.interp(fine, times, values, left=0.0, right=0.0),
    )
