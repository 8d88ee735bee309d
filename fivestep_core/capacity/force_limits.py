"""A limit on the forces at a member's section, as planes that those forces must stay within."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import END_FORCES
from fivestep_core.loading.gravity_state import GravityState, section_weights

_SIGNS = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])  # a positive M2 turns against its axis 2


class Mode(Enum):
    """A way in which a member reaches its strength. The value is its name in the results."""

    COMPRESSION = "compression"
    SHEAR = "shear"
    SPAN_MOMENT = "span moment"
    INTERACTION = "interaction"
    ELASTIC_FORCE = "elastic force"

    @property
    def is_ductile(self) -> bool:
        """Whether a code allows an elastic member to exceed its strength in this mode."""
        return self in (Mode.INTERACTION, Mode.ELASTIC_FORCE)


class ForceLimit(NamedTuple):
    """A limit on the forces at one section.

    Its demand over capacity is the largest of `planes @ (at_rest + weights @ end forces)`.

    Attributes:
        member: The number of its member.
        mode: How the member fails there.
        name: The name in messages, such as `V2 of member "B1"`.
        weights: A 3 x 12 matrix that gives three forces from the member's end forces. A row of
            zeros stands for a constant force.
        at_rest: The three forces under gravity, in N or N m.
        planes: A row for each plane and a column for each force, in 1/N or 1/(N m).
        is_known: False if the strength is only borrowed from the member's ends, for a warning.
    """

    member: int
    mode: Mode
    name: str
    weights: Floats
    at_rest: Floats
    planes: Floats
    is_known: bool = True


def planes_round(points: Floats) -> Floats:
    """The faces of the convex hull of points round the origin. On a face, `face @ point` is 1."""
    from scipy.spatial import ConvexHull

    sizes = np.abs(points).max(axis=0)
    faces = ConvexHull(points / sizes).equations
    return np.asarray(np.unique((faces[:, :3] / -faces[:, 3:]).round(9), axis=0) / sizes)


def signed_section(gravity: GravityState, member: int, place: float) -> tuple[Floats, Floats]:
    """The six forces at a fraction of a member's length, with the hinges' sign convention.

    Returns their weights on the member's 12 end forces, and their values under gravity.
    """
    weights = _SIGNS[:, None] * section_weights(place, gravity.loads.lengths[member])
    return weights, _SIGNS * gravity.section_forces(member, place)


def surface_limit(
    gravity: GravityState, member: int, name: str, place: float, planes: Floats
) -> ForceLimit:
    """The limit that an interaction surface puts on P, M2 and M3 at one section of a member."""
    forces = [END_FORCES.index(force) for force in ("p", "m2", "m3")]
    weights, at_rest = signed_section(gravity, member, place)
    return ForceLimit(member, Mode.INTERACTION, name, weights[forces], at_rest[forces], planes)


def force_limit(
    gravity: GravityState,
    member: int,
    mode: Mode,
    name: str,
    force: str,
    strengths: Sequence[tuple[float, ...]],
) -> ForceLimit:
    """The limit on one of `END_FORCES`, at several places of a member.

    Each of `strengths` is a share of the member's length, with the sizes of the strength there in
    the positive and the negative sense, in N or N m.
    """
    at, length = END_FORCES.index(force), gravity.loads.lengths[member]
    near, far = (_SIGNS[at] * section_weights(end, length)[at] for end in (0.0, 1.0))
    planes = []
    for place, positive, negative in strengths:
        # What the earthquake adds varies linearly from one end to the other.
        total = np.array([1 - place, place, _SIGNS[at] * gravity.section_forces(member, place)[at]])
        planes += [total / positive, -total / negative]
    weights = np.array([near, far, np.zeros(12)])
    return ForceLimit(member, mode, name, weights, np.array([0.0, 0.0, 1.0]), np.array(planes))
