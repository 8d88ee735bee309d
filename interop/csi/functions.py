"""The functions of load cases: read from their files, and sampled evenly."""

from __future__ import annotations

import math
from pathlib import Path, PureWindowsPath

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.motions.motion import Motion
from interop import limits
from interop.csi.tables import CsiRow
from interop.files import find_ignoring_case, read_text
from interop.records.text import flattened, number_rows

_RESAMPLING = 10  # samples for each output step, where a function's own are uneven


def file_points(row: CsiRow, folder: Path) -> tuple[Floats, Floats]:
    """Those of a function's file, in `folder` or one within it. `row` has SAP2000's fields."""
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
    header = row.count("HeaderLines", 0)
    prefix = row.count("PrefixChars", 0)
    lines = [line[prefix:] for line in read_text(path).content.split("\n")]
    if row.word("FormatType") == "fixed" and (width := row.count("CharsPerItem", 0)):
        lines = [
            " ".join(line[at : at + width] for at in range(0, len(line), width)) for line in lines
        ]
    paired = not row.word("DataType").startswith("equal")
    each_line = row.count("PtsPerLine", 1) * (1 + paired) or None
    try:
        values = flattened([numbers[:each_line] for numbers in number_rows(lines, header)])
    except InputError as error:
        raise error.within(str(path)) from None
    if not paired:
        return row.size("Interval") * np.arange(len(values), dtype=float), values
    if len(values) % 2:
        raise InputError(f"{path}: it holds an odd number of values, and not pairs.")
    return values[::2], values[1::2]


def sampled(
    name: str, load: CsiRow, times: Floats, values: Floats, step: float, steps: int
) -> Motion:
    """A load's function with its time factor and arrival time. It is zero outside its points."""
    times = load.size("ArrivalTime", 0.0) + load.size("TimeFactor", 1.0) * times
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
