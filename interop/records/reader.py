"""Reads one ground motion, telling its format by content. Units and step are never guessed."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.ledger import Note, Priority
from fivestep_core.motions.motion import Motion
from interop import limits
from interop.files import read_text
from interop.records import agencies, multichannel
from interop.records.channels import choose_channel, is_named_vertical, is_vertical, require_sense
from interop.records.length import points_in
from interop.records.plain import plain
from interop.records.text import Parsed
from interop.units import is_unit, to_si

_USUAL_PGA = (0.005 * GRAVITY, 3.0 * GRAVITY)


def _faults(parsed: Parsed, units: str | None, dt: float | None) -> list[str]:
    faults = []
    if parsed.points is not None and parsed.points != len(parsed.values):
        faults.append(
            f"its header gives {parsed.points} points, but it holds {len(parsed.values)}."
        )
    if parsed.unit is None and units is None:
        faults.append('it does not state its units. Give them: --units g, or units = "g".')
    elif parsed.unit and not is_unit(parsed.unit, "acceleration"):
        faults.append(f'its unit, "{parsed.unit}", is not one of acceleration.')
    elif parsed.unit and units and not math.isclose(to_si(parsed.unit), to_si(units)):
        faults.append(f'it states its units as "{parsed.unit}", but "{units}" was given.')
    if parsed.dt is None and dt is None:
        faults.append("it does not state its time step. Give it: --dt 0.01, or dt = 0.01.")
    elif parsed.dt and dt and not math.isclose(parsed.dt, dt, rel_tol=1e-3):
        faults.append(f"it states a step of {parsed.dt:g} s, but {dt:g} s was given.")
    return faults


def _parse(lines: list[str], channel: int | None) -> tuple[Parsed, bool]:
    """The record, and whether its format may hold several channels."""
    for several_channels in multichannel.PARSERS:
        if parsed := several_channels(lines, channel):
            return parsed, True
    for one_channel in agencies.PARSERS:
        if parsed := one_channel(lines):
            choose_channel([""], channel)
            return parsed, False
    return plain(lines, channel), False


def _parse_start(lines: list[str], channel: int | None) -> tuple[Parsed, bool]:
    """Parse the first lines of a file, which may end before the wanted channel."""
    for wanted in (channel, None):
        with suppress(InputError):
            return _parse(lines, wanted)
    return _parse(lines, 1)


def _lines_within_limit(content: str, channel: int | None) -> list[str]:
    if len(content) > 2 * limits.RECORD_POINTS:  # a point takes a digit and a separator
        points = points_in(content, partial(_parse_start, channel=channel))
        limits.within_limit("the record", "points", points, limits.RECORD_POINTS)
    limits.within_limit("the file", "lines", content.count("\n"), 3 * limits.RECORD_POINTS)
    return content.split("\n")


def read_motion(
    path: str | Path,
    *,
    units: str | None = None,
    dt: float | None = None,
    channel: int | None = None,
    vertical: bool = False,
) -> Motion:
    """Read one ground motion, in any of the known formats.

    Args:
        path: The file.
        units: The unit of its accelerations, such as "g" or "cm/s2". Needed only if the file does
            not state it.
        dt: The time step, in s. Needed only if the file does not state it.
        channel: Which of several channels to read, counted from 1. By default, in an agency's file,
            the first horizontal one.
        vertical: Whether the vertical one of several channels is wanted, for `Record.vertical`.
    """
    return _read(Path(path), units, dt, channel, vertical)[0]


def read_horizontal_channels(path: Path) -> list[Motion]:
    """Every horizontal component of a file that states its units and its time step."""
    first, channels = _read(path, None, None, None)
    if channels == 1:
        return [] if first.vertical else [first]
    motions = []
    for channel in range(1, channels + 1):
        with suppress(InputError):  # a vertical channel is refused
            motions.append(_read(path, None, None, channel)[0])
    return [motion for motion in motions if not motion.vertical]


def _parse_channel(content: str, channel: int | None, vertical: bool) -> Parsed:
    parsed, _ = _parse(lines := _lines_within_limit(content, channel), channel)
    if channel is not None:
        require_sense(parsed.labels, channel, vertical)
    elif vertical and not parsed.vertical and any(marks := list(map(is_vertical, parsed.labels))):
        parsed, _ = _parse(lines, marks.index(True) + 1)
    return parsed


def _read(
    path: Path, units: str | None, dt: float | None, channel: int | None, vertical: bool = False
) -> tuple[Motion, int]:
    """The motion, and the number of channels in its file."""
    content = read_text(path).content
    try:
        if units is not None:
            to_si(units, "acceleration")
        with np.errstate(all="ignore"):
            parsed = _parse_channel(content, channel, vertical)
            limits.within_limit("the record", "points", len(parsed.values), limits.RECORD_POINTS)
            raise_problems(_faults(parsed, units, dt))
            values = parsed.values * to_si(parsed.unit or units or "")
        name = f"{path.name}, channel {parsed.channel}" if parsed.channels > 1 else path.name
        step = (dt or 0.0) if parsed.dt is None else parsed.dt
        if not 1e-5 <= step <= 1:
            raise InputError(f"its time step, {step:g} s, is not between 0.00001 and 1 s.")
        is_up = is_named_vertical(path.name) if parsed.vertical is None else parsed.vertical
        is_level = parsed.vertical is False
        motion = Motion(
            name, step, values, vertical=is_up, doubts=parsed.doubts, horizontal=is_level
        )
        return motion, parsed.channels
    except InputError as error:
        raise error.within(str(path)) from None


def record_doubts(motion: Motion, acts_sideways: bool = True) -> list[Note]:
    """Warnings if a record may be misread, may have the wrong unit, or is not horizontal."""
    name = f'"{motion.name}"'
    doubts = [f"Record {name} {doubt}" for doubt in motion.doubts]
    if not _USUAL_PGA[0] <= motion.pga <= _USUAL_PGA[1]:
        peak = motion.pga / GRAVITY
        doubts.append(f"Check the units and scale: record {name} peaks at {peak:.3g} g.")
    if motion.acceleration.min() >= 0 or motion.acceleration.max() <= 0:
        doubts.append(f"Record {name} never changes sign. Is it a spectrum, or a column of times?")
    if motion.vertical and acts_sideways:
        doubts.append(f"Record {name} is a vertical component. It cannot shake a frame sideways.")
    return [Note("warning", text, priority=Priority.GRAVE) for text in doubts]
