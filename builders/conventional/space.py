"""The units and the coordinates that a script is written in."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from builders.commands import Argument
from fivestep_core.arrays import Floats
from fivestep_core.constants import DOFS
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import PLANE_XZ, PLANE_YZ
from fivestep_core.structure.spring_sets import member_set, spring_set
from fivestep_core.structure.structure import Structure

_ALIGNED = 1 - 1e-9  # the cosine between two axes that are parallel


def tidy(value: float) -> float:
    """A number without the digits that are only round-off."""
    return float(f"{value:.10g}")


def tidied(arguments: Iterable[Argument]) -> tuple[Argument, ...]:
    """A command's arguments, with each real number made `tidy`."""
    return tuple(tidy(value) if isinstance(value, float) else value for value in arguments)


class Units(NamedTuple):
    """Consistent units, with time in s.

    Attributes:
        names: The units' names for the reader of a script, such as "kN, m, t and s".
        force: The unit of force, in N.
        length: The unit of length, in m.
    """

    names: str
    force: float
    length: float

    def of(self, value: float, force: float = 0, length: float = 0) -> float:
        """An SI value, whose unit has these powers of force and length, in these units."""
        return tidy(value / (self.force**force * self.length**length))


class LocalAxes(NamedTuple):
    """An element's axes in a script.

    Attributes:
        axes: Its x, y and z as rows, in the script's coordinates.
        directions: For each of `END_FORCES` that can act, by its position: the direction in
            OpenSees, counted from 1, and -1 if that direction points the other way.
    """

    axes: Floats
    directions: dict[int, tuple[int, int]]


class Space(NamedTuple):
    """Three dimensions with Z up, or the plane of a plane frame with y up.

    Attributes:
        axes: The script's x, y and z as rows, in the frame's X, Y and Z.
        dimensions: 2 or 3.
    """

    axes: Floats
    dimensions: int

    @classmethod
    def of(cls, structure: Structure) -> Space:
        """A structure's space: a plane if every part lies and acts in one, and otherwise 3D."""
        for freedoms, axes in (
            (PLANE_XZ, [[1, 0, 0], [0, 0, 1], [0, -1, 0]]),
            (PLANE_YZ, [[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
        ):
            plane = cls(np.array(axes, dtype=float), 2)
            if structure.frame.active <= freedoms and plane._holds(structure):
                return plane
        return cls(np.eye(3), 3)

    def _holds(self, structure: Structure) -> bool:
        frame, normal = structure.frame, self.axes[2]
        if frame.shells or np.ptp(structure.points @ normal) > 1e-9:
            return False
        sets = (member_set(frame, structure.points), spring_set(frame, structure.points))
        dampers = (damper_axes(frame, damper)[0] for damper in frame.dampers)
        return all((np.abs(own.axes @ normal).max(axis=1) > _ALIGNED).all() for own in sets) and (
            all(abs(axis @ normal) < 1e-9 for axis in dampers)
        )

    @property
    def is_plane(self) -> bool:
        """Whether the script has two dimensions."""
        return self.dimensions == 2

    @property
    def freedoms(self) -> list[int]:
        """For each freedom of a node in the script, its position among the frame's six."""
        if not self.is_plane:
            return list(range(len(DOFS)))
        x, y, normal = np.abs(self.axes).argmax(axis=1).tolist()
        return [x, y, 3 + normal]

    def vector(self, vector: Floats) -> list[float]:
        """The script's components of a point or a force."""
        return list((self.axes @ vector)[: self.dimensions].tolist())

    def load(self, load: Floats) -> list[float]:
        """The script's components of three forces and three moments."""
        moments = (self.axes @ load[3:]).tolist()
        return [*self.vector(load[:3]), *(moments[2:] if self.is_plane else moments)]

    def local(self, axes: Floats) -> LocalAxes:
        """The axes of an element whose axes 1, 2 and 3 are these rows."""
        axes = axes @ self.axes.T
        if not self.is_plane:
            return LocalAxes(axes, {force: (force + 1, 1) for force in range(6)})
        normal = int(np.abs(axes[:, 2]).argmax())
        first, second = (axis for axis in range(3) if axis != normal)
        z = np.array([0.0, 0.0, 1.0])
        y = np.cross(z, axes[first])
        directions = {
            first: (1, 1),
            second: (2, int(np.sign(axes[second] @ y))),
            3 + normal: (3, int(np.sign(axes[normal] @ z))),
        }
        return LocalAxes(np.array([axes[first], y, z]), directions)
