"""What adding dampers and histories to a SAP2000 model shares with adding them to an ETABS one."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import as_vector, damper_axes, local_axes
from fivestep_core.frame.model import TOLERANCE, Damper, Frame, Vector


class Dimensioned(NamedTuple):
    """A value in SI units, with its powers of force and length."""

    value: float
    force: float = 0
    length: float = 0


Value = str | bool | int | float | Dimensioned


def require_quotable(name: str, program: str) -> None:
    """Raise an `InputError` if a name cannot stand between quotation marks."""
    if re.search(r'["\n\r]', name):
        raise InputError(
            f"The name {name!r} holds a quotation mark or a line break, which {program} cannot "
            "read."
        )


def require_rayleigh(damping: Iterable[InherentDamping], program: str) -> None:
    """Raise an `InputError` if any of the damping is modal."""
    if any(stated.modal for stated in damping):
        raise InputError(
            f'The {program} cases are direct histories: set [analysis] damping_model = "rayleigh".'
        )


def is_one_joint_link(frame: Frame, damper: Damper) -> bool:
    """Whether a damper joins its second node to the ground at the same place."""
    return frame.node[damper.node_i].is_ground_anchor and frame.length(damper) < TOLERANCE


def line_ending(data: bytes, encoding: str) -> str:
    """The line ending of a file with these bytes."""
    return "\r\n" if "\r\n" in data.decode(encoding) else "\n"


def encoded(text: str, encoding: str) -> bytes:
    """A model's text in its own file's encoding, which may lack a letter of a new name."""
    try:
        return text.encode(encoding)
    except UnicodeEncodeError as error:
        raise InputError(
            f'A name holds "{error.object[error.start]}", which {encoding} lacks.'
        ) from None


def link_freedom(frame: Frame, damper: Damper) -> int:
    """The link's own axis along which the damper acts."""
    ends = (frame.node[damper.node_i].point, frame.node[damper.node_j].point)
    axes = local_axes(*(ends if math.dist(*ends) >= TOLERANCE else ((0, 0, 0), (0, 0, 1))))
    cosines = np.abs(axes @ damper_axes(frame, damper)[0])
    if cosines.max() < 1 - 1e-6:
        raise InputError(f'damper "{damper.label}" acts along none of a link\'s default axes.')
    return int(cosines.argmax())


def require_stiffness(damper: Damper, program: str) -> None:
    """Raise an `InputError` for a rigid damper, unless it is a linear dashpot."""
    if damper.law.is_rigid and not damper.law.is_ideal_dashpot:
        raise InputError(
            f'damper "{damper.label}" is rigid, and {program} needs a finite k for it.'
        )


class FreshNames:
    """Gives out names that a model does not have. CSI's programs ignore letter case."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.casefold() for name in taken}

    def __call__(self, wanted: str) -> str:
        """`wanted`, with a number after it if it is taken."""
        name, number = wanted, 1
        while name.casefold() in self._taken:
            number += 1
            name = f"{wanted}-{number}"
        self._taken.add(name.casefold())
        return name

    def numbered(self, prefix: str) -> str:
        """`prefix` with the lowest number that gives a free name."""
        names = (f"{prefix}{number}" for number in itertools.count(1))
        return self(next(name for name in names if name.casefold() not in self._taken))


def gravity_on_joints(
    frame: Frame, weights: Iterable[tuple[str, Vector]], joints: Iterable[str]
) -> list[tuple[str, Vector]]:
    """Move the forces on a frame's nodes, in N, to the nearest of the file's own joints."""
    labels = sorted(frame.framed.intersection(joints))
    places = frame.places[[frame.index[label] for label in labels]]
    forces: dict[str, Floats] = {}
    for label, force in weights:
        nearest = labels[np.linalg.norm(places - frame.node[label].point, axis=1).argmin()]
        joint = label if label in labels else nearest
        forces[joint] = forces.get(joint, np.zeros(3)) + force
    return [(joint, as_vector(force)) for joint, force in forces.items()]
