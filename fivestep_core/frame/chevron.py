"""A chevron brace: two legs that meet under a beam, and the dampers from there to the columns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats

# A chevron's device has this many times the k that is wanted of device and legs together, so that
# it leaves half of the flexibility to the legs.
DEVICE_STIFFNESS_FACTOR = 2.0


class Tube(NamedTuple):
    """A round hollow section: its name, area in m2 and radius of gyration in m."""

    name: str
    area: float
    radius: float

    @property
    def diameter(self) -> float:
        """The outer diameter, in m."""
        return math.sqrt(8 * self.radius**2 + 2 * self.area / math.pi)

    @property
    def wall(self) -> float:
        """The thickness of the wall, in m."""
        return (self.diameter - math.sqrt(self.diameter**2 - 4 * self.area / math.pi)) / 2


class LegStatics(NamedTuple):
    """The two legs of a chevron under a force of 1 N along its dampers.

    Attributes:
        lengths: The lengths of the legs, in m.
        forces: The size of the axial force in each leg, in N.
    """

    lengths: tuple[float, ...]
    forces: tuple[float, ...]

    @classmethod
    def of(cls, feet: Floats, heads: Floats) -> LegStatics:
        """The statics from the coordinates, in m, of a panel's two lower and two upper corners."""
        legs = heads.mean(axis=0) - feet
        lengths = np.linalg.norm(legs, axis=1)
        along = (heads[1] - heads[0]) / math.dist(*heads)
        forces = np.linalg.lstsq(legs.T / lengths, along, rcond=None)[0]
        return cls(tuple(lengths.tolist()), tuple(np.abs(forces).tolist()))

    def stiffness(self, rigidity: float) -> float:
        """The apex's stiffness along the dampers, in N/m, for legs with this E A in N."""
        return rigidity / float(np.square(self.forces) @ self.lengths)


@dataclass(frozen=True)
class Chevron:
    """A chevron that was added to a frame.

    Attributes:
        apex: The label of the node at which its legs meet. The beam does not touch that node.
        feet: The labels of the panel's two lower corners.
        heads: The labels of the upper corners above those.
        legs: The labels of the members from each foot to the apex.
        guide: The label of the element that holds the apex in its plane; empty in a plane frame.
        dampers: The labels of its dampers, each from the apex to a head.
        tube: The section of both legs.
        modulus: E of the legs, in Pa.
        statics: The lengths of the legs, and their share of the dampers' force.
    """

    apex: str
    feet: tuple[str, str]
    heads: tuple[str, str]
    legs: tuple[str, str]
    guide: str
    dampers: tuple[str, ...]
    tube: Tube
    modulus: float
    statics: LegStatics

    @property
    def stiffness(self) -> float:
        """The stiffness of the two legs along the dampers, in N/m."""
        return self.statics.stiffness(self.modulus * self.tube.area)
