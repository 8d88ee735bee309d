"""The forces in a frame that is at rest under its gravity load."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.loading.gravity_loads import FrameLoads


def section_weights(place: float, length: float) -> Floats:
    """The matrix from end forces to the six forces at a section of an unloaded member.

    `place` is a fraction of the length. The forces act on the part towards end i, so tension is
    positive. The shears follow from the moments, and so are across the swayed member even with
    P-Delta. `length` is in m.
    """
    weights = np.zeros((6, 12))
    weights[0, 6] = weights[3, 9] = 1.0
    weights[1, [5, 11]] = -1 / length
    weights[2, [4, 10]] = 1 / length
    weights[4, [4, 10]] = weights[5, [5, 11]] = place - 1, place
    return weights


@dataclass(frozen=True, eq=False)
class GravityState:
    """Forces under gravity, in N and N m. Each response of a history is a change from these.

    Attributes:
        loads: The gravity load.
        joint_forces: The part of each member's end forces that the movement of the joints causes.
        reactions: The reaction on each restrained degree of freedom, from the ground to the frame.
        is_assumed: Whether the frame has no loads of its own, so that gravity is the load for
            P-Delta or the weight of the seismic mass, on the joints.
    """

    loads: FrameLoads
    joint_forces: Floats
    reactions: Floats
    is_assumed: bool

    @cached_property
    def member_forces(self) -> Floats:
        """Each member's end forces: the six forces on end i, and then the six on end j."""
        far_ends = [self.loads.held_forces(member, 1.0) for member in range(len(self.joint_forces))]
        held = np.hstack([self.loads.near_ends, np.reshape(far_ends, (-1, 6))])
        return np.asarray(self.joint_forces + held)

    def section_forces(self, member: int, place: float) -> Floats:
        """The six forces at a fraction of a member's length, signed as in `section_weights`."""
        weights = section_weights(place, self.loads.lengths[member])
        return np.asarray(
            weights @ self.joint_forces[member] + self.loads.held_forces(member, place)
        )
