"""Many two-node elements at once, each as six uncoupled springs, for sparse matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.frame.axes import local_axes_of_lines
from fivestep_core.frame.model import Frame, Member, Spring
from fivestep_core.structure.member_springs import MemberSprings, member_springs


class SpringSet(NamedTuple):
    """Many two-node elements, each as six uncoupled springs.

    Each array has one entry for each element.

    Attributes:
        ends: The numbers of its two points.
        axes: Its axes 1, 2 and 3, as rows.
        lengths: The lever arm between its ends, in m; zero where like freedoms are simply joined.
        positions: Where its two shear springs sit, as shares of that length.
        stiffness: Its six stiffnesses, in the order of `END_FORCES`, in N/m or N m/rad.
    """

    ends: Indices
    axes: Floats
    lengths: Floats
    positions: Floats
    stiffness: Floats

    @classmethod
    def along(
        cls, points: Floats, ends: Indices, stiffness: Floats, angles: Floats | float = 0.0
    ) -> SpringSet:
        """Elements that lie between their points, with their shear springs at mid-length."""
        spans = points[ends[:, 1]] - points[ends[:, 0]]
        middles = np.full((len(ends), 2), 0.5)
        axes = local_axes_of_lines(spans, angles)
        return cls(ends, axes, np.linalg.norm(spans, axis=1), middles, stiffness)

    def only(self, chosen: Flags) -> SpringSet:
        """The set of the chosen elements."""
        return SpringSet._make(array[chosen] for array in self)

    def deformation_rows(self, freedoms: int) -> sparse.csr_array:
        """Six rows for each element: its springs' deformations, from the global displacements."""
        count = len(self.ends)
        rows = np.zeros((count, 6, 2, 6))  # element, spring, end, freedom
        for end, sign in enumerate((-1.0, 1.0)):
            rows[:, :3, end, :3] = rows[:, 3:, end, 3:] = sign * self.axes
            arms = self.lengths[:, None] * (1 - self.positions if end else self.positions)
            rows[:, 1, end, 3:] = -arms[:, :1] * self.axes[:, 2]
            rows[:, 2, end, 3:] = arms[:, 1:] * self.axes[:, 1]
        columns = np.broadcast_to(6 * self.ends[:, None, :, None] + np.arange(6), rows.shape)
        layout = (rows.ravel(), columns.flatten(), np.arange(0, rows.size + 1, 12))
        matrix = sparse.csr_array(layout, shape=(6 * count, freedoms))
        matrix.eliminate_zeros()
        return matrix

    def stiffness_matrix(self, freedoms: int) -> sparse.csr_array:
        """The stiffness matrix of the elements, over the global degrees of freedom."""
        rows = self.deformation_rows(freedoms)
        return sparse.csr_array(rows.T @ (sparse.diags_array(self.stiffness.ravel()) @ rows))

    def end_force_rows(self) -> sparse.csr_array:
        """Twelve rows for each element: its `end_forces`, from the springs' deformations."""
        count = len(self.ends)
        blocks = np.stack([self.end_forces(np.tile(unit, count)) for unit in np.eye(6)], axis=2)
        layout = (blocks, np.arange(count), np.arange(count + 1))
        rows = sparse.csr_array(sparse.bsr_array(layout, shape=(12 * count, 6 * count)))
        rows.eliminate_zeros()
        return rows

    def end_forces(self, deformations: Floats) -> Floats:
        """For each element, the 12 forces on its two ends in its own axes, in N and N m."""
        forces = self.stiffness * deformations.reshape(-1, 6)
        ends = np.stack([-forces, forces], axis=1)
        for end in (0, 1):
            arms = self.lengths[:, None] * (1 - self.positions if end else self.positions)
            ends[:, end, 5] -= arms[:, 0] * forces[:, 1]
            ends[:, end, 4] += arms[:, 1] * forces[:, 2]
        return ends.reshape(-1, 12)


def _end_numbers(frame: Frame, elements: Sequence[Member | Spring]) -> Indices:
    ends = [(frame.index[element.node_i], frame.index[element.node_j]) for element in elements]
    return np.array(ends, dtype=np.intp).reshape(-1, 2)


def _turned_onto(axes: Floats, spans: Floats) -> Floats:
    """The nearest axes whose first lies along each span."""
    one = spans / np.linalg.norm(spans, axis=1, keepdims=True)
    three = np.cross(one, axes[:, 1])
    three /= np.linalg.norm(three, axis=1, keepdims=True)
    return np.stack([one, np.cross(three, one), three], axis=1)


def member_set(frame: Frame, points: Floats) -> SpringSet:
    """The members as a `SpringSet`.

    `points` are the nodes' places, which a rigid floor may have levelled.
    """
    ends = _end_numbers(frame, frame.members)
    angles = np.array([member.angle for member in frame.members])
    drawn = SpringSet.along(frame.places, ends, np.zeros((len(ends), 6)), angles)
    known: dict[tuple[object, ...], MemberSprings] = {}
    springs = []
    for member, length in zip(frame.members, drawn.lengths.round(12).tolist(), strict=True):
        fixity = (member.fixity_i, member.fixity_j)
        zones = (member.offsets, member.rigid_factor)
        key = (member.section, member.section_j, member.taper, fixity, zones, length)
        if (found := known.get(key)) is None:
            found = known[key] = member_springs(member, length)
        springs.append(found)
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    return SpringSet(
        ends,
        _turned_onto(drawn.axes, spans),
        np.linalg.norm(spans, axis=1),
        np.array([spring.shear_position for spring in springs]).reshape(-1, 2),
        np.array([spring.stiffness for spring in springs]).reshape(-1, 6),
    )


def spring_set(frame: Frame, points: Floats) -> SpringSet:
    """The frame's springs. A rigid freedom's stiffness is infinite."""
    springs = frame.springs
    ends = _end_numbers(frame, frame.springs)
    given = np.array([spring.axes for spring in springs], dtype=float).reshape(-1, 2, 3)
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    has_arm = np.array([frame.has_lever_arm(spring) for spring in springs], dtype=bool)
    positions = [spring.shear_position or (0.5, 0.5) for spring in springs]
    return SpringSet(
        ends,
        _turned_onto(given, np.where(has_arm[:, None], spans, given[:, 0])),
        has_arm * np.linalg.norm(spans, axis=1),
        np.array(positions).reshape(-1, 2),
        np.array([spring.stiffness for spring in springs], dtype=float).reshape(-1, 6),
    )
