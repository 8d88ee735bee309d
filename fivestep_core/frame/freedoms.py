"""The names of a node's degrees of freedom and of an element's end forces."""

from __future__ import annotations

import math
from collections.abc import Iterable

from fivestep_core.constants import DOFS

Vector = tuple[float, float, float]
Six = tuple[float, ...]

ALL_DOFS = frozenset(DOFS)
TRANSLATIONS = frozenset(DOFS[:3])
PLANE_XZ = frozenset({"ux", "uz", "ry"})
PLANE_YZ = frozenset({"uy", "uz", "rx"})

END_FORCES = ("p", "v2", "v3", "t", "m2", "m3")
MOMENTS = END_FORCES[3:]
CONTINUOUS: Six = (math.inf,) * 6
NOTHING: Six = (0.0,) * 6
BOTH_ENDS = (0.0, 1.0)


def released(forces: Iterable[str]) -> Six:
    """End fixity of a member, for its `fixity_i` or `fixity_j`.

    Args:
        forces: The forces that are released at the end, out of "p", "v2", "v3", "t", "m2" and "m3".
    """
    names = set(forces)
    return tuple(0.0 if name in names else math.inf for name in END_FORCES)
