"""Time-history and response-spectrum functions."""

from __future__ import annotations

from pathlib import Path
from typing import Protocol

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.ledger import Note
from interop.csi.code_spectra import code_named, generated_points, has_spectrum, is_known_in_text
from interop.csi.functions import file_points, ramped_share
from interop.csi.tables import CsiRow, merge
from interop.etabs.layout import Layout
from interop.etabs.workbook_cases import FUNCTION_TABLE

_FILE_KEYS = {
    "file": "filename",
    "dt": "interval",
    "pointsperline": "ptsperline",
    "format": "formattype",
    "prefixchar": "prefixchars",
    "numberchar": "charsperitem",
}


class HoldsFunctions(Protocol):
    """A model, with the lines of each of its functions by name."""

    path: Path
    layout: Layout
    functions: dict[str, list[CsiRow]]


def function_points(
    model: HoldsFunctions, load: CsiRow, notes: list[Note]
) -> tuple[CsiRow, Floats, Floats]:
    """The definition of a load's function, its times or periods in s, and its values.

    `notes` gains a warning about any part of its file that is not read.
    """
    name = load.known("Func", model.functions, "function")
    rows = model.functions[name]
    function = merge(model.functions[name])
    values = [value for row in rows for value in row.numbers("TimeVal")]
    is_exported = model.layout.export is not None
    code = code_named(function.text("Code" if is_exported else "SpecType"))
    if is_exported and function.text("Period"):
        places, ordinates = np.array([[row.size("Period"), row.number("Value")] for row in rows]).T
        for row in rows:
            row.take_all()  # the values that it was made from
    elif values and not len(values) % 2:
        places, ordinates = np.reshape(values, (-1, 2)).T
    elif function.text("File") and not values:
        places, ordinates = file_points(function.renamed(_FILE_KEYS), model.path.parent, notes)
    elif code and not values and has_spectrum(code) and (is_exported or is_known_in_text(code)):
        places, ordinates = generated_points(function, code, notes)
    else:
        raise function.error(
            f'function "{name}" is given neither by pairs of values, nor by a file, nor by a code '
            "that we generate from this file. Convert it to User Defined, or give the model as "
            f'exported tables, with "{FUNCTION_TABLE} - ...".'
        )
    if not len(places):
        raise function.error(f'function "{name}" is empty.')
    if function.word("DataType").startswith("f"):
        places = 1 / np.maximum(places, 1e-9)
    order = np.argsort(places, kind="stable")
    return function, places[order], ordinates[order]


def function_damping(function: CsiRow) -> float:
    """The damping ratio that a spectrum is for, or 0. Old exports give it as a percentage."""
    return function.size("DampRatio", 0.0) or function.size("Damping", 0.0) / 100


def ramped_patterns(model: HoldsFunctions, rows: list[CsiRow]) -> tuple[tuple[str, float], ...]:
    """The factored patterns of a nonlinear history that only ramps them up; otherwise none."""
    case = merge(rows)
    if not (case.word("Type").startswith("nonlinear") and "history" in case.word("Type")):
        return ()
    duration = case.size("OutputStepSize") * case.count("NumberOutputSteps")
    patterns = []
    for row in (row for row in rows if row.text("Func")):
        if row.text("Accel"):
            return ()
        if not (share := ramped_share(row, *function_points(model, row, [])[1:], duration)):
            return ()
        patterns.append((row.label("LoadPat"), share * row.number("SF", 1.0)))
    return tuple(patterns)
