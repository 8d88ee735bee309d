"""Local axes of members and dampers."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import TOLERANCE, Damper, Frame, Member, Spring, Vector

_VERTICAL_SINE = 1e-3
_FLATTEST_COLUMN_SINE = 0.95
_STEEPEST_BEAM_SINE = 0.2


def local_axes(start: Vector, end: Vector, angle: float = 0.0) -> Floats:
    """A member's axes 1, 2 and 3 as rows, by SAP2000's rule.

    Axis 2 points up in the vertical plane through axis 1, or along +X in a vertical member.
    """
    length = math.dist(start, end)
    x, y, z = ((b - a) / length for a, b in zip(start, end, strict=True))
    plan = math.hypot(x, y)
    if plan < _VERTICAL_SINE:
        side = math.hypot(y, z)
        two = (side, -x * y / side, -x * z / side)
        three = (0.0, z / side, -y / side)
    else:
        two = (-z * x / plan, -z * y / plan, plan)
        three = (y / plan, -x / plan, 0.0)
    cos, sin = math.cos(angle), math.sin(angle)
    turn = np.array([[1.0, 0.0, 0.0], [0.0, cos, sin], [0.0, -sin, cos]])
    return np.asarray(turn @ np.array([(x, y, z), two, three]))


def local_axes_of_lines(spans: Floats, angles: Floats | float = 0.0) -> Floats:
    """The `local_axes` of many lines, from their spans. A line of zero length lies along X."""
    lengths = np.linalg.norm(spans, axis=1, keepdims=True)
    one = np.where(lengths > 0, spans / np.where(lengths > 0, lengths, 1.0), [1.0, 0.0, 0.0])
    is_vertical = np.hypot(one[:, :1], one[:, 1:2]) < _VERTICAL_SINE
    three = np.cross(one, np.where(is_vertical, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]))
    three /= np.linalg.norm(three, axis=1, keepdims=True)
    two = np.cross(three, one)
    cos = np.reshape(np.cos(angles), (-1, 1))
    sin = np.reshape(np.sin(angles), (-1, 1))
    return np.stack([one, cos * two + sin * three, cos * three - sin * two], axis=1)


def plan_heading(direction: Direction, plan_angle: float) -> Floats:
    """The unit vector of "x" or "y" in global X and Y, where x is at `plan_angle`, in rad, to X."""
    cos, sin = math.cos(plan_angle), math.sin(plan_angle)
    return np.array([cos, sin] if direction == "x" else [-sin, cos])


def damper_axes(frame: Frame, damper: Damper) -> Floats:
    """A damper's axes, as rows. It acts along the first."""
    if damper.axis is not None:
        return local_axes((0.0, 0.0, 0.0), damper.axis)
    return local_axes(frame.node[damper.node_i].point, frame.node[damper.node_j].point)


def spring_axes(spring: Spring) -> Floats:
    """A spring's three unit axes, as rows."""
    one, two = np.array(spring.axes, dtype=float)
    three = np.cross(one, two)
    axes = np.array([one, np.cross(three, one), three])
    return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))


def member_axes(frame: Frame, member: Member) -> Floats:
    """A member's axes 1, 2 and 3, as rows."""
    return local_axes(
        frame.node[member.node_i].point, frame.node[member.node_j].point, member.angle
    )


def as_vector(values: Iterable[float]) -> Vector:
    """Three numbers as plain floats."""
    x, y, z = map(float, values)
    return (x, y, z)


def _slope(frame: Frame, member: Member) -> float:
    return abs(frame.node[member.node_j].z - frame.node[member.node_i].z) / frame.length(member)


def is_horizontal(frame: Frame, member: Member) -> bool:
    """Whether a member is level, or nearly, as a beam is."""
    return _slope(frame, member) < _STEEPEST_BEAM_SINE


def is_upright(frame: Frame, member: Member) -> bool:
    """Whether a member is vertical, or nearly, as a column is."""
    return _slope(frame, member) > _FLATTEST_COLUMN_SINE


def link_axes(start: Vector, end: Vector, angle: float) -> Floats:
    """The `local_axes` of a link. A link of zero length has its axis 1 upward."""
    has_length = math.dist(start, end) >= TOLERANCE
    return local_axes(*((start, end) if has_length else ((0.0, 0.0, 0.0), (0.0, 0.0, 1.0))), angle)


def link_angle(start: Vector, end: Vector, second_axis: Vector) -> float:
    """The angle, in rad, at which `link_axes` have this axis 2."""
    cosine, sine = link_axes(start, end, 0.0)[1:] @ np.array(second_axis)
    return round(math.atan2(sine, cosine), 14)
