"""The panels of a concrete frame's beam-column joints, and the stresses in them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.capacity.existing.basis import SurveyBasis
from fivestep_core.capacity.existing.bent_sections import bar_spread, can_be_bent, sizes_in_plane
from fivestep_core.capacity.existing.spans import Signal, face_share, is_link, section_force
from fivestep_core.codes.existing.concrete import joint_width
from fivestep_core.frame.axes import is_upright, member_axes
from fivestep_core.frame.model import Frame, Member, Spring
from fivestep_core.hinges.concrete import ConcreteMember
from fivestep_core.hinges.materials import member_material
from fivestep_core.hinges.releases import can_act
from fivestep_core.hinges.span_lengths import are_in_line, members_meeting
from fivestep_core.loading.gravity_state import GravityState

_LEVER_ARM = 0.9  # of a beam's effective depth
_COVERED_SHARE = 0.75  # of a face, for a beam to confine it
_FACING = math.sqrt(0.5) - 1e-6  # the least cosine between a beam and the face that it enters
_SQUARE_ON = 0.97  # the least such cosine of a beam that confines that face
_WIDEST_JOINT = 0.3  # m from the column's axis, within which a further link may start
_UPRIGHT_DEPTH = 0.7  # the least cosine between a beam's depth and the vertical


class JointPanel(NamedTuple):
    """A joint, sheared along one axis of its column. Stresses are in Pa.

    Attributes:
        node: The label of the joint's node.
        plane: 0 along its column's depth, or 1 along the width.
        name: The name in messages, such as `joint "B2-1", along its column's depth`.
        normal: The compression of the column above, over the panel's area.
        shear: The horizontal shear, over that area.
        strengths: The diagonal tension and the diagonal compression allowed.
        strut_share: The fraction that the joint may use of its shear strength in diagonal
            compression.
    """

    node: str
    plane: int
    name: str
    normal: Signal
    shear: Signal
    strengths: tuple[float, float]
    strut_share: float


class _Arm(NamedTuple):
    """A member at a joint: its number, its end there, its heading from there and its concrete."""

    number: int
    end: int
    heading: Floats
    concrete: ConcreteMember


@dataclass(frozen=True)
class _Joint:
    frame: Frame
    gravity: GravityState
    node: str
    columns: Sequence[_Arm]  # the one below comes first
    beams: Sequence[_Arm]

    def _axis(self, plane: int) -> Floats:
        return np.asarray(
            member_axes(self.frame, self.frame.members[self.columns[0].number])[1 + plane]
        )

    def _on_face(self, plane: int, side: int, cosine: float = _FACING) -> list[_Arm]:
        return [beam for beam in self.beams if side * beam.heading @ self._axis(plane) >= cosine]

    @property
    def is_confined(self) -> bool:
        """Whether beams confine the joint, by NTC's 7.4.4.3.

        They must cover three quarters of each face's width, and of one another.
        """
        for plane in (0, 1):
            faces = [self._on_face(plane, side, _SQUARE_ON) for side in (1, -1)]
            if not all(faces):
                return False
            depths, widths = zip(*(face[0].concrete.outline[:2] for face in faces), strict=True)
            face_width = sizes_in_plane(self.columns[0].concrete, plane)[1]
            if min(min(widths) / face_width, min(depths) / max(depths)) < _COVERED_SHARE - 1e-9:
                return False
        return True

    def _top_force(self, beam: _Arm) -> Signal:
        """The pull of a beam's upper part on the joint, in N."""
        member = self.frame.members[beam.number]
        share = face_share(self.frame, member, beam.end)
        upward = math.copysign(1.0, member_axes(self.frame, member)[1, 2])
        arm = _LEVER_ARM * beam.concrete.effective_depth
        of_moment = section_force(self.gravity, beam.number, "m3", share).times(-upward / arm)
        return of_moment.plus(section_force(self.gravity, beam.number, "p", share).times(0.5))

    def _from_above(self, axis: Floats) -> tuple[Signal, Signal]:
        """The compression of the column above, and its push on the joint along an axis, in N."""
        compression, push = Signal(), Signal()
        for column in (column for column in self.columns if column.heading[2] > 0):
            member = self.frame.members[column.number]
            share = face_share(self.frame, member, column.end)
            compression = section_force(self.gravity, column.number, "p", share).times(-1.0)
            cosines = member_axes(self.frame, member)[1:] @ axis
            for force, cosine in zip(("v2", "v3"), cosines.tolist(), strict=True):
                # A section's forces are those on the part towards end i.
                shear = section_force(self.gravity, column.number, force, share)
                push = push.plus(shear.times(-cosine if column.end else cosine))
        return compression, push

    def panels(self, basis: SurveyBasis) -> Iterator[JointPanel]:
        """A joint panel for each axis of the column along which a beam enters."""
        column = self.columns[0].concrete
        fc = min(arm.concrete.fc for arm in self.columns) / basis.confidence
        for plane, word in enumerate(("depth", "width")):
            faces, axis = [self._on_face(plane, side) for side in (1, -1)], self._axis(plane)
            if not (entering := faces[0] + faces[1]):
                continue
            compression, shear = self._from_above(axis)
            for beam in self.beams:
                shear = shear.plus(self._top_force(beam).times(float(beam.heading @ axis)))
            depth, width = sizes_in_plane(column, plane)
            spread = bar_spread(column, plane)
            if column.outline.is_round:  # the square of the same area
                side = math.sqrt(column.area)
                depth, width, spread = side, side, spread * side / depth
            narrowest = min(beam.concrete.outline.width for beam in entering)
            area = joint_width(width, narrowest, depth) * spread
            yield JointPanel(
                self.node,
                plane,
                f'joint "{self.node}", along its column\'s {word}',
                compression.times(1 / area),
                shear.times(1 / area),
                basis.rules.joint_strengths(fc),
                1.0 if all(faces) else basis.rules.exterior_joint_share,
            )


class Joints(NamedTuple):
    """The joints at which a beam passes its moment to a column.

    Each joint is given by its node's label.

    Attributes:
        panels: The panels of the joints that are checked.
        confined: The joints that four beams confine, and that the code therefore does not check.
        unknown: The joints of steel, or of members whose bars are not known.
        strengthened: The joints that the project leaves to its engineer.
    """

    panels: tuple[JointPanel, ...] = ()
    confined: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    strengthened: tuple[str, ...] = ()


def _arm(frame: Frame, node: str, number: int) -> _Arm | None:
    """A member as an arm of a joint.

    None unless it is of concrete, and the bars that the joint's check needs are known.
    """
    member = frame.members[number]
    end, axes = int(member.node_j == node), member_axes(frame, member)
    concrete = member_material(frame, member, end, frame.length(member))
    if not isinstance(concrete, ConcreteMember):
        return None
    if is_upright(frame, member):
        is_known = can_be_bent(concrete, 0) and can_be_bent(concrete, 1)
    else:
        is_known = abs(axes[1, 2]) > _UPRIGHT_DEPTH
    return _Arm(number, end, -axes[0] if end else axes[0], concrete) if is_known else None


def _far_node(element: Member | Spring, node: str) -> str:
    return element.node_i if element.node_j == node else element.node_j


def _is_within_joint(frame: Frame, node: str, number: int) -> bool:
    """Whether a member only leads out of a joint. The first piece of a beam does more than that."""
    member = frame.members[number]
    onward = members_meeting(frame, member, _far_node(member, node))
    starts_beam = any(are_in_line(frame, member, frame.members[other]) for other in onward)
    return is_link(frame, member) and not (starts_beam and _arm(frame, node, number))


def _members_at(
    frame: Frame, node: str, springs: Mapping[str, Sequence[Spring]]
) -> tuple[list[tuple[str, int]], list[tuple[str, int]]]:
    """The columns at a node, and the other members that pass a moment to it, each with its node.

    A beam may reach the column through links, and through `springs`, which are by node.
    """
    columns = [(node, n) for n in frame.members_at[node] if is_upright(frame, frame.members[n])]
    beams, inside = [], [node] if columns else []
    for label in inside:
        beyond = [_far_node(spring, label) for spring in springs.get(label, ())]
        for number in frame.members_at[label]:
            if is_upright(frame, member := frame.members[number]):
                continue
            distance = math.dist(frame.node[node].point, frame.node[label].point)
            if distance <= _WIDEST_JOINT and _is_within_joint(frame, label, number):
                beyond.append(_far_node(member, label))
            elif can_act(frame, member, "m3", int(member.node_j == label)):
                beams.append((label, number))
        inside += [other for other in dict.fromkeys(beyond) if other not in inside]
    return columns, [(at, n) for at, n in beams if _far_node(frame.members[n], at) not in inside]


def find_joints(frame: Frame, gravity: GravityState, basis: SurveyBasis) -> Joints:
    """Sort a frame's joints into those that are checked and those that are not."""
    panels: list[JointPanel] = []
    confined, unknown, strengthened = [], [], []
    springs = defaultdict(list)
    for spring in (spring for spring in frame.springs if any(spring.stiffness[3:])):
        springs[spring.node_i].append(spring)
        springs[spring.node_j].append(spring)
    for node in frame.node:
        at_node = _members_at(frame, node, springs)
        if not all(at_node):
            continue
        columns, beams = ([_arm(frame, *end) for end in kind] for kind in at_node)
        if node in basis.strengthened_joints:
            strengthened.append(node)
        elif any(arm is None for arm in (*columns, *beams)):
            unknown.append(node)
        else:
            upward = sorted(filter(None, columns), key=lambda column: column.heading[2])
            joint = _Joint(frame, gravity, node, upward, list(filter(None, beams)))
            if joint.is_confined and not basis.rules.checks_confined_joints:
                confined.append(node)
            else:
                panels += joint.panels(basis)
    return Joints(tuple(panels), tuple(confined), tuple(unknown), tuple(strengthened))
