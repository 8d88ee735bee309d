"""Sorts a script's load patterns into gravity and all else."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from fivestep_core.frame.script import Call

NOTIONAL_SHARE = 0.01  # of the weight: a smaller sideways load stands for imperfections


@dataclass
class Pattern:
    """A plain load pattern.

    Attributes:
        series: The tag of its time series.
        forces: Along each of the script's axes, the sum of its nodal loads.
        supports: The node and the degree of freedom of each support that it gives.
        is_empty: Whether it has no load of any kind.
        loads_elements: Whether it has an `eleLoad`.
        is_applied: Whether a gravity analysis has put it on the model.
        is_removed: Whether it has been taken out of the live model.
    """

    series: object
    forces: list[float] = field(default_factory=lambda: [0.0, 0.0, 0.0])
    supports: list[tuple[int, int]] = field(default_factory=list)
    is_empty: bool = True
    loads_elements: bool = False
    is_applied: bool = False
    is_removed: bool = False

    def add(self, call: Call, dimensions: int) -> None:
        """Add one of the pattern's commands to its totals."""
        name, args = call
        self.is_empty = False
        self.loads_elements |= name == "eleLoad"
        for axis, force in enumerate(args[1 : 1 + dimensions] if name == "load" else ()):
            self.forces[axis] += 0.0 if isinstance(force, str) else force

    def is_gravity(self, up: int) -> bool:
        """Whether the pattern loads elements, or acts downward along the axis with number `up`."""
        return self.loads_elements or self.forces[up] < 0

    def pushes_sideways(self, up: int) -> bool:
        """Whether the pattern's nodal loads push sideways by more than notional loads would."""
        sideways = np.linalg.norm(np.delete(self.forces, up))
        return bool(sideways > NOTIONAL_SHARE * abs(self.forces[up]))


def vertical_part(call: Call, up: int, dimensions: int) -> Call:
    """A command of a pattern, without any horizontal nodal force."""
    name, args = call
    if name != "load":
        return call
    horizontal = {1 + axis for axis in range(dimensions) if axis != up}
    return name, tuple(0.0 if at in horizontal else arg for at, arg in enumerate(args))
