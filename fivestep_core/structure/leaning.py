"""P-Delta of the weight that no column or wall carries as an axial force of its own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Bar, Structure

# In m. A lower spring is a bearing or a joint, whose P-Delta moment does not act as a shear.
_LEAST_SPRING_HEIGHT = 1.0


def upright_springs(structure: Structure) -> Flags:
    """Which of the frame's springs are tall and steep enough to stand for a column.

    No isolator does, since its own law has the moment of its axial force.
    """
    ends = [[structure.index[s.node_i], structure.index[s.node_j]] for s in structure.frame.springs]
    places = structure.points[np.array(ends, dtype=np.intp).reshape(-1, 2)]
    x, y, z = (places[:, 1] - places[:, 0]).T
    is_isolator = np.array([s.bearing is not None for s in structure.frame.springs], dtype=bool)
    is_tall = np.abs(z) >= np.maximum(np.hypot(x, y), _LEAST_SPRING_HEIGHT)
    return np.asarray(is_tall & ~is_isolator)


def _uprights(structure: Structure) -> Iterator[tuple[int, int]]:
    """The foot and the head of each column, wall edge and upright spring."""
    yield from ((column.foot, column.head) for column in structure.columns)
    for number in np.flatnonzero(upright_springs(structure)):
        spring = structure.frame.springs[number]
        ends = (structure.index[spring.node_i], structure.index[spring.node_j])
        foot, head = sorted(ends, key=lambda point: structure.points[point, 2])
        yield foot, head


def leaning_bars(structure: Structure, weights: Floats) -> list[Bar]:
    """Bars beside the columns that take weights down to the ground, and resist nothing else.

    Each weight goes to the nearest head of a column at or below it, and on from that column's foot.

    Args:
        structure: The building.
        weights: The weight on each of its points, in N, positive downward.
    """
    if not weights.any() or not (lines := sorted(set(_uprights(structure)))):
        return []
    points, heads = structure.points, [head for _, head in lines]
    passing = weights.copy()
    carried: dict[tuple[int, int], float] = defaultdict(float)
    for point in np.argsort(-points[:, 2], kind="stable"):
        is_below = points[heads, 2] <= points[point, 2] + TOLERANCE
        if passing[point] and is_below.any() and not structure.fixed[point, :2].all():
            distances = np.linalg.norm(points[heads] - points[point], axis=1)
            nearest = np.flatnonzero(
                is_below & (distances <= distances[is_below].min() + TOLERANCE)
            )
            for foot, head in (lines[number] for number in nearest):
                carried[foot, head] += passing[point] / len(nearest)
                passing[foot] += passing[point] / len(nearest)
    bars = []
    for (foot, head), weight in carried.items():
        span = points[head] - points[foot]
        bars.append((foot, head, float(-weight * np.linalg.norm(span) / span[2])))
    return bars
