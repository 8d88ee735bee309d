"""Ties the tables of a tuned project to the SAP2000 or ETABS model that they were made from."""

from __future__ import annotations

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from fivestep_core.errors import InputError
from fivestep_core.frame.model import Frame
from interop.models import ReadOptions, read_model
from interop.tables.data_frames import frame_data_frames, frame_from_data_frames
from interop.tables.frame_writer import frame_tables
from interop.tables.writer import Cell, Rows
from verification.design.layout import with_hinge_choices
from verification.design.strengths import with_plain_hinges
from verification.project.project import ModelOrigin, Project


def origin_keys(project: Project, folder: Path) -> dict[str, Any]:
    """The keys of [frame] that name the project's model, for its tables in this folder."""
    frame = project.frame
    origin = ModelOrigin(frame.source, frame.given_sections) if frame.source else project.origin
    if origin is None:
        return {}
    path = origin.path.resolve()
    try:
        path = Path(os.path.relpath(path, folder.resolve()))
    except ValueError:  # on another drive
        path = path.absolute()
    return {"origin": path.as_posix(), "origin_sections": origin.sections}


def _is_same(first: Cell, second: Cell) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-9)
    return first == second


def _tables(frame: Frame) -> dict[str, Rows]:
    return frame_tables(replace(frame, dampers=()))


def _first_difference(tuned: Frame, original: Frame) -> str | None:
    """The first difference between the tables of two frames, in words; None if there is none."""
    # The tuned frame has been through tables, so the original goes through them too.
    original = frame_from_data_frames(frame_data_frames(original), original.name)
    ours, theirs = _tables(tuned), _tables(original)
    for name in dict.fromkeys([*ours, *theirs]):
        own, other = ours.get(name, ()), theirs.get(name, ())
        if len(own) != len(other) or list(own[0]) != list(other[0]):
            return f"{name}.csv has other rows or columns"
        for row, other_row in zip(own, other, strict=True):
            for column, cell, other_cell in zip(own[0], row, other_row, strict=True):
                if not _is_same(cell, other_cell):
                    return f'in {name}.csv, "{row[0]}" has another {column}'
    return None


def require_origin(origin: ModelOrigin) -> Path:
    """The path of a tuned project's original model. Raises an `InputError` if it is missing."""
    if not origin.path.exists():
        raise InputError(
            f"[frame] origin: {origin.path} is not there. Give the path of the model that was "
            "tuned, or remove the key to export the project's own tables to s2k."
        )
    return origin.path


def on_its_origin(project: Project, origin: ModelOrigin) -> Project:
    """A tuned project with its original model in place of its tables.

    Raises an `InputError` if the model and the tables are no longer the same frame.
    """
    tuned = project.frame
    # What the model's reader left out was allowed when it was tuned.
    options = ReadOptions(allow_unsupported=True, sections=origin.sections)
    original = read_model(require_origin(origin), options)
    plain = with_plain_hinges(with_hinge_choices(original, project))
    if (difference := _first_difference(tuned, plain)) is not None:
        raise InputError(
            f"{origin.path}: is not the frame of the tuned project: {difference}. The model or "
            "the tuned tables have changed since the tuning. Tune again, or export your own "
            "project with the tuned dampers.csv as its [dampers] path."
        )
    frame = replace(
        original,
        dampers=tuned.dampers,
        storey_levels=tuned.storey_levels,
        base=tuned.base,
        roof=tuned.roof,
    )
    return replace(project, frame=frame.reading(*tuned.inputs))
