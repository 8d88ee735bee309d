"""Plain text records: one column, time and acceleration, or values wrapped over several."""

from __future__ import annotations

import math
import re
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from interop.records.channels import choose_channel, is_vertical, says_vertical
from interop.records.opening import Opening, opening_doubts, opening_of, step_in_header
from interop.records.passed_over import damaged_row_doubts, factor_doubts, gap_doubts
from interop.records.text import (
    Parsed,
    flattened,
    number_rows,
    numbers_in,
    require_acceleration,
    stated_unit,
)
from interop.records.times import even_step, is_time
from interop.records.titles import (
    column_titles,
    require_history,
    unit_in_title,
    with_units_in_titles,
    without_text_columns,
)
from interop.units import is_unit, to_si

KNOWN_FORMATS = (
    "PEER AT2, ESM, ITACA, K-NET and KiK-net, CSMIP V1 and V2, COSMOS, GeoNet, USGS SMC, UNAM, "
    "CWA, and plain columns of numbers"
)
_POINTS = re.compile(r"(?i)(?:npts|(?:number|no\.?) of (?:data )?(?:points|samples))\W*(\d{1,9})")
_ROWS_TO_JUDGE_BY = 30
_MOST_COMPONENTS = 3


def _unknown_format(cause: str) -> InputError:
    return InputError(f"{cause} Its format is unknown. The known ones are {KNOWN_FORMATS}.")


def _data_start(lines: list[str]) -> int:
    """The index of the first line of data.

    Titles may hold rows of numbers too, so the data start after the last title.
    """
    first = next((at for at, line in enumerate(lines) if numbers_in(line)), None)
    if first is None:
        raise _unknown_format("it holds no rows of numbers.")
    if first and re.fullmatch(r"[\d\s.,;eE+()-]*\d[\d\s.,;eE+()-]*", lines[first - 1][:200]):
        raise InputError(
            f'line {first}: "{lines[first - 1].strip()[:50]}" is not a row of plain numbers.'
        )
    ahead = lines[first : first + 3]
    titles = [at for at, line in enumerate(ahead) if re.match(r"\s*[A-Za-z]{4}", line)]
    return first + titles[-1] + 1 if titles else first


def _require_one_shape(rows: list[list[float]]) -> None:
    if sum(map(len, rows)) < 2:
        raise InputError("it holds fewer than two values.")
    width = len(rows[0])
    if odd := [at for at, row in enumerate(rows[:-1]) if len(row) != width]:
        cause = f"data row {odd[0] + 1} has {len(rows[odd[0]])} values, not {width}."
        raise _unknown_format(cause)
    if width > 4 and len(rows) > _ROWS_TO_JUDGE_BY and np.count_nonzero(rows[0]) > 2:
        whole = [all(value.is_integer() for value in row) for row in rows]
        if whole[0] and np.mean(whole) < 0.5:
            raise _unknown_format("it opens with whole numbers, which seem to be a header.")


def _require_one_block(lines: list[str], first: int) -> None:
    """Raise an `InputError` if a comment among the values may start another series.

    With no time column, nothing shows that the data continue.
    """
    last = next(at for at in reversed(range(len(lines))) if numbers_in(lines[at]))
    for at in range(first, last):
        if re.match(r"\s*[#%!].*[A-Za-z]{2}", lines[at]):
            raise InputError(
                f'line {at + 1}: "{lines[at].strip()[:50]}" seems to start a second block of '
                "data. Keep one acceleration history to a file, or remove the comment."
            )


def _runs_along_rows(table: Floats) -> bool:
    """Whether each row clearly starts where the last one ended, as wrapped values do."""
    from_row_end = table[1:, 0] - table[:-1, -1]
    from_row_start = np.diff(table[:, 0])
    return bool(np.mean(from_row_end**2) < 0.6 * np.mean(from_row_start**2))


def _side_by_side(table: Floats) -> bool:
    """Whether values clearly follow each other down the columns."""
    down = np.diff(table, axis=0)
    along = np.diff(table.ravel())
    return bool(np.mean(down**2) < 0.5 * np.mean(along**2))


def _is_wrapped(table: Floats, titled: bool, channel: int | None) -> bool:
    """Whether columns with no time among them are one series, and not one series each."""
    if len(table) < 3:
        return True
    if _side_by_side(table):
        return False
    width = table.shape[1]
    enough = len(table) >= _ROWS_TO_JUDGE_BY
    if enough and _runs_along_rows(table) and not (titled and width <= 3):
        return True
    # Files are wrapped at four or more values to a line; three are the components of a record.
    return not (titled or channel or (enough and width <= 3))


def _chosen_column(table: Floats, titles: list[str], stated: Parsed, channel: int | None) -> Parsed:
    count = table.shape[1]
    titles = titles or [""] * count
    accelerations = [at for at, title in enumerate(titles) if re.search(r"(?i)\bac(c|el)", title)]
    if channel is None and count > 1:
        if len(accelerations) != 1:
            listed = f" ({', '.join(titles)})" if any(titles) else ""
            raise InputError(
                f"it has {count} columns of data{listed}. Say which is wanted with `channel`."
            )
        channel = accelerations[0] + 1
    directions = [re.sub(r"(?i)^\W*(acc[a-z]*|a(?=[_z]))[._ -]*", "", title) for title in titles]
    chosen = choose_channel(directions, channel)
    require_acceleration(titles[chosen])
    return replace(
        stated,
        values=table[:, chosen],
        unit=unit_in_title(titles[chosen]) or stated.unit,
        vertical=is_vertical(directions[chosen]) or stated.vertical,
        labels=tuple(directions),
    )


def _timed(
    table: Floats, titles: list[str], header: str, stated: Parsed, channel: int | None
) -> Parsed:
    width = table.shape[1]
    if width > 2 and width % 2 == 0 and is_time(table.ravel()[::2]):
        table, titles = table.reshape(-1, 2), []  # several pairs of time and value on each line
    elif width > 2 and (np.diff(table[:, 0]) == 1).all() and is_time(table[:, 1]):
        table, titles = table[:, 1:], titles[1:]  # a row number comes first
    time_unit = re.search(r"(?i)\b(?:time|t) ?[\[(](\w+)[\])]", header)
    time_unit = time_unit or re.search(r"[\[(](\w+)[\])]", "".join(titles[:1]))
    seconds = to_si(time_unit[1]) if time_unit and is_unit(time_unit[1], "time") else 1.0
    step = even_step(table[:, 0]) * seconds
    parsed = _chosen_column(table[:, 1:], titles[1:], stated, channel)
    if step == 1 and table[0, 0] in (0, 1):
        return parsed  # a count of samples, not a time
    if stated.dt is not None and abs(stated.dt - step) > 1e-3 * step:
        raise InputError(
            f"its header gives a step of {stated.dt:g} s, but its times rise by {step:g} s."
        )
    return replace(parsed, dt=step)


def _stated_in(header: str, opening: Opening, values: Floats) -> Parsed:
    """What a header and the rows before the values state."""
    dt, doubts = step_in_header(header), factor_doubts(header)
    doubts += damaged_row_doubts(header.strip().rpartition("\n")[2])
    if dt and opening.step and not math.isclose(dt, opening.step, rel_tol=1e-3):
        doubts.append(f"gives two steps, {dt:g} s and {opening.step:g} s. The second is used.")
    unit, vertical = stated_unit(header), says_vertical(header) or None
    return Parsed(
        values, opening.step or dt, unit, opening.points, vertical=vertical, doubts=tuple(doubts)
    )


def _one_series(stated: Parsed, header: str) -> Parsed:
    """The record with the header's count of points, if it has two or three times as many values.

    Velocity and displacement may follow the acceleration with nothing to mark the change.
    """
    counted = _POINTS.search(header)
    if counted and len(stated.values) in (2 * int(counted[1]), 3 * int(counted[1])):
        return replace(stated, points=int(counted[1]))
    return stated


def plain(lines: list[str], channel: int | None) -> Parsed:
    """Columns of numbers under any header. `channel` counts from 1."""
    lines = without_text_columns(lines)
    first = _data_start(lines)
    above = [line[:300] for line in lines[max(first - 100, 0) : first]]
    header = "\n".join(with_units_in_titles(above))
    try:
        rows = number_rows(lines, first)
    except InputError as error:
        raise _unknown_format(str(error)) from None
    opening = opening_of(rows)
    rows = rows[opening.rows :]
    _require_one_shape(rows)
    stated = _stated_in(header, opening, flattened(rows))
    width = len(rows[0])
    titles = column_titles(header.strip().rpartition("\n")[2], width)
    require_history(header, titles, never_negative=bool(stated.values.min() >= 0))
    table = np.array(rows if len(rows[-1]) == width else rows[:-1])
    if width == 2 and is_time(table[:, 1]) and not is_time(table[:, 0]):
        table, titles = table[:, ::-1], titles[::-1]
    timed = width > 1 and is_time(table[:, 0])
    if not timed:
        _require_one_block(lines, first)
        if opening.points is None:  # a count that matches shows that no value is missing
            gaps = gap_doubts(lines, first, len(rows)) if width <= _MOST_COMPONENTS else []
            stated = replace(stated, doubts=(*stated.doubts, *opening_doubts(rows), *gaps))
        if width == 1 and len(table) == len(rows):
            return _one_series(_chosen_column(table, titles, stated, channel), header)
        if width == 1 or _is_wrapped(table, bool(titles), channel):
            if channel is not None:
                raise InputError(
                    f"it is one series, wrapped {width} values to a line. Leave `channel` out."
                )
            return _one_series(stated, header)
    if len(table) != len(rows):
        raise InputError(f"its last row has {len(rows[-1])} values, not {width}. Is it cut short?")
    if timed:
        return _timed(table, titles, header, stated, channel)
    return _chosen_column(table, titles, stated, channel)
