"""The architect's grid, by which bays can be named."""

from __future__ import annotations

from typing import NamedTuple


class GridLine(NamedTuple):
    """A straight grid line in plan.

    Attributes:
        label: Its name on the drawings, such as "B".
        point: Global X and Y of any point on it, in m.
        heading: Its unit vector, in global X and Y.
        system: The name of its grid system.
        is_hidden: Whether the model does not show it.
    """

    label: str
    point: tuple[float, float]
    heading: tuple[float, float]
    system: str = ""
    is_hidden: bool = False
