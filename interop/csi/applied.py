"""What load patterns and cases apply to a drawn model."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Frame, with_effective_stiffness, without_stand_ins
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import ModalCase
from interop.csi.objects import LineLoad, ObjectModel
from interop.csi.tables import CsiRow

CONTINUED = Note(
    "warning", "The results are the changes from the case that this one continues.", "continued"
)
DOWN = np.array([0.0, 0.0, -1.0])


def load_direction(row: CsiRow, local: Floats, system: Floats, is_line: bool) -> Floats:
    """The load direction in the field Dir, as a vector.

    It is shortened if the load is on the projected length or area.
    """
    word = row.word("Dir").removeprefix("local").removeprefix("global")
    if word in ("1", "2", "3"):
        return np.asarray(local[int(word) - 1])
    if word.startswith("grav"):
        vector = DOWN
    elif word[:1] in ("x", "y", "z"):
        vector = system["xyz".index(word[0])]
    else:
        raise row.error(f'the direction "{row.text("Dir")}" is not known.')
    if "proj" not in word:
        return vector
    share = np.linalg.norm(np.cross(local[0], vector)) if is_line else abs(local[2] @ vector)
    return np.asarray(share * vector)


def line_load(
    line: str, direction: Floats, turning: bool, places: list[float], values: list[float]
) -> LineLoad:
    """A force or a moment on a line: a point load, or a load per metre between two places."""
    unit = np.zeros(6)
    unit[3 * turning : 3 * turning + 3] = direction
    if len(places) == 2 and places[0] == places[1]:
        unit[:] = 0.0
    ends = sorted(zip((min(place, 1.0) for place in places), values, strict=True))
    return LineLoad(line, ends[0][0], ends[-1][0], unit * ends[0][1], unit * ends[-1][1])


def ground_direction(row: CsiRow, field: str, angle: float, system: Floats) -> Floats:
    """The unit vector of a ground acceleration named as "U1" or "Accel UX"."""
    name = row.word(field).removeprefix("accel")
    if name not in ("u1", "u2", "u3", "ux", "uy", "uz"):
        raise row.error(f'the ground motion "{row.text(field)}" is not a translation.')
    cos, sin = math.cos(angle), math.sin(angle)
    axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ system
    return np.asarray(axes["123xyz".index(name[1]) % 3].round(12))


def case_named(name: str, names: list[str], model: str) -> str:
    """The case in `names` that matches `name`, in any letter case."""
    matches = [name] if name in names else [n for n in names if n.casefold() == name.casefold()]
    if not matches:
        raise InputError(
            f'{model}: there is no case "{name}". It has {listed(names, 20) or "none"}.'
        )
    return matches[0]


def as_case_sees_links(frame: Frame, model: ObjectModel, linear: bool) -> Frame:
    """The frame with its links as a linear or a nonlinear case sees them.

    A linear case has the links' effective properties, and a nonlinear case has their force laws.
    """
    if linear:
        return replace(with_effective_stiffness(frame), dampers=tuple(model.linear_dampers))
    frame = replace(without_stand_ins(frame), dampers=tuple(d for d in frame.dampers if d.c))
    elastic = [note for note in frame.ledger if note.topic == "yielding"]
    return frame.noting(*(Note("unsupported", note.text) for note in elastic))


def modal_case(name: str, frame: Frame, modes: int, ritz: bool) -> ModalCase:
    """A modal case, with a note where it asks for Ritz vectors."""
    if ritz:
        frame = frame.noting(
            Note("approximated", "Eigenmodes are used in place of the case's Ritz vectors.")
        )
    return ModalCase(name, frame, max(modes, 1), ritz)


def integration_notes(row: CsiRow) -> list[Note]:
    """A warning if a direct history asks for an integration method that we do not use."""
    usual = {"Gamma": 0.5, "Beta": 0.25, "Alpha": 0.0}
    if usual == {name: row.number(name, value) for name, value in usual.items()}:
        return []
    return [
        Note(
            "warning", "The average-acceleration method is used in place of the case's own method."
        )
    ]


def state_not_known(case: str) -> Note:
    """The note on an initial case that we cannot run before the case that starts from it."""
    return Note("unsupported", f'the state at the end of case "{case}".')


def ramp_as_static(case: str) -> Note:
    """The note on a history that only ramps loads up, and that another case starts from."""
    text = (
        f'Case "{case}" only raises its load patterns slowly. They are put on as a static load, '
        "and the frame starts at rest under it."
    )
    return Note("approximated", text)
