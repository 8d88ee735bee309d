"""Time-history and response-spectrum functions."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion
from interop.csi.code_spectra import code_named, generated_points, has_spectrum
from interop.csi.functions import file_points, ramped_share, sampled
from interop.csi.tables import CsiRow, Tables
from interop.tables.table import plain_name


def _rows(tables: Tables, kind: str, user: CsiRow) -> list[CsiRow]:
    rows = [
        row
        for row in tables.starting(f"FUNCTION - {kind}")
        if row.label("Name") == user.label("Function")
    ]
    if not rows:
        raise user.error(f'function "{user.label("Function")}" is not defined.')
    return rows


def _points(
    rows: list[CsiRow], folder: Path, along: str, value: str, notes: list[Note]
) -> tuple[Floats, Floats]:
    first = rows[0]
    kind = rows[0].title.split("-")[-1].strip().lower()
    if first.text(along) and first.text(value):
        places, values = np.array([[row.number(along), row.number(value)] for row in rows]).T
    elif first.text("FileName"):
        places, values = file_points(first, folder, notes)
    elif kind == "ramp":
        places = np.array([0.0, first.size("RampTime"), first.size("MaxTime")])
        values = first.number("Amplitude") * np.array([0.0, 1.0, 1.0])
    elif kind in ("sine", "cosine"):
        each = max(first.count("StepsPerCyc", most=1000), 1)
        turns = np.arange(each * first.count("NumCycles", most=2000) + 1) / each
        places = first.size("Period") * turns
        values = first.number("Amplitude") * (np.sin if kind == "sine" else np.cos)(
            2 * np.pi * turns
        )
    else:
        raise first.error(
            f'a function of this kind is not read. Convert "{first.label("Name")}" to User.'
        )
    if len(places) < 1 or (np.diff(places) < 0).any():
        raise first.error(
            f'function "{first.label("Name")}" is empty, or its points are out of order.'
        )
    return places, values


def spectrum_function(
    tables: Tables, load: CsiRow, folder: Path, notes: list[Note]
) -> tuple[Floats, Floats, float]:
    """Periods, values, and the damping ratio that they are for. `notes` may gain warnings."""
    rows = _rows(tables, "RESPONSE SPECTRUM", load)
    kind = rows[0].title.split(" - ")[-1]
    if rows[0].text("Accel") or rows[0].text("FileName"):
        places, values = _points(rows, folder, "Period", "Accel", notes)
        for row in rows if plain_name(kind) not in ("user", "fromfile") else ():
            row.take_all()  # a code's values that the points were made from
    elif (code := code_named(kind)) and has_spectrum(code):
        places, values = generated_points(rows[0], code, notes)
    else:
        raise rows[0].error(
            f'function "{rows[0].label("Name")}" has no points, and is not of a code that we '
            "generate. Export the model as .s2k with this table, or convert the function to User."
        )
    if rows[0].word("DataType").startswith("freq"):
        places = 1 / np.maximum(places[::-1], 1e-9)
        values = values[::-1]
    return places, values, rows[0].size("FuncDamp", 0.0)


def history_function(
    tables: Tables, load: CsiRow, folder: Path, step: float, steps: int, notes: list[Note]
) -> Motion:
    """A load's function as a case with these steps applies it. `notes` may gain warnings."""
    times, values = _points(_rows(tables, "TIME HISTORY", load), folder, "Time", "Value", notes)
    return sampled(load.label("Function"), load, times, values, step, steps)


def ramp_of(tables: Tables, load: CsiRow, folder: Path, duration: float) -> float | None:
    """The `ramped_share` of a load's function, in a case that lasts `duration` s."""
    times, values = _points(_rows(tables, "TIME HISTORY", load), folder, "Time", "Value", [])
    return ramped_share(load, times, values, duration)
