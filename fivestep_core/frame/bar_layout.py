"""Puts the bars that a section names in their places, in one layer inside its ties."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from fivestep_core.errors import InputError
from fivestep_core.frame.bar_notation import BarGroup
from fivestep_core.frame.reinforcement import Bar, ConcreteOutline

# An area with no count is taken as so many equal bars.
_ROUND_A_SECTION, _IN_A_ROW, _ON_A_SIDE = 8, 4, 2


def bar_diameter(area: float) -> float:
    """The diameter, in m, of a bar with this area in m2."""
    return math.sqrt(4 * area / math.pi)


def _areas(groups: Sequence[BarGroup], count: int) -> list[float]:
    """The area of each bar, the largest first."""
    each = ([g.area] * g.number if g.number else [g.area / count] * count for g in groups)
    return sorted((area for areas in each for area in areas), reverse=True)


def _reach(size: float, inset: float, area: float) -> float:
    """The distance from the middle of a section of this size to the centre of a bar at its face."""
    if (reach := size / 2 - inset - bar_diameter(area) / 2) <= bar_diameter(area) / 2:
        raise InputError(
            f"the cover leaves no room for the bars in a section dimension of {size * 1e3:g} mm. "
            "Check the units of the cover and the bars."
        )
    return reach


def _require_room(areas: Sequence[float], room: float) -> None:
    if sum(map(bar_diameter, areas)) > room:
        raise InputError(f"{len(areas)} bars do not fit side by side in {room * 1e3:.0f} mm.")


def _from_outside(reach: float, count: int) -> list[float]:
    """Evenly spaced places between -reach and reach, the outermost first."""
    places: list[float] = np.linspace(-reach, reach, count).tolist() if count > 1 else [0.0] * count
    return sorted(places, key=lambda place: -round(abs(place), 9))


def bars_all_round(
    outline: ConcreteOutline, inset: float, groups: Sequence[BarGroup]
) -> tuple[Bar, ...]:
    """Bars spread evenly round a circle, a rectangle or a tee's web, the largest in the corners.

    Args:
        outline: The section's outline.
        inset: The distance from the face to the outside of the bars, in m.
        groups: All the bars.
    """
    areas = _areas(groups, _ROUND_A_SECTION)
    up, across = (_reach(size, inset, areas[0]) for size in outline[:2])
    _require_room(areas, 2 * math.pi * up if outline.is_round else 4 * (up + across))
    if len(areas) < 4 or (len(areas) % 2 and not outline.is_round):
        raise InputError(
            f"{len(areas)} bars cannot be spread evenly round the section. Give at least 4, an "
            "even number in a rectangle, or give bars_top, bars_bottom and bars_side."
        )
    if outline.is_round:
        angles = np.linspace(0, 2 * math.pi, len(areas), endpoint=False).tolist()
        mean = sum(areas) / len(areas)
        return tuple(Bar(mean, up * math.cos(angle), up * math.sin(angle)) for angle in angles)
    gaps = len(areas) // 2  # along one side and one end
    on_side = min(range(1, gaps), key=lambda n: max(up / n, across / (gaps - n)))
    places = [
        *((y, z) for y in _from_outside(up, on_side + 1)[2:] for z in (across, -across)),
        *((y, z) for z in _from_outside(across, gaps - on_side + 1)[2:] for y in (up, -up)),
    ]
    others = sum(areas[4:]) / max(len(places), 1)
    corners = (Bar(sum(areas[:4]) / 4, y, z) for y in (up, -up) for z in (across, -across))
    return (*corners, *(Bar(others, *place) for place in places))


def bars_by_face(
    outline: ConcreteOutline,
    inset: float,
    top: Sequence[BarGroup],
    bottom: Sequence[BarGroup],
    side: Sequence[BarGroup],
) -> tuple[Bar, ...]:
    """A row of bars at the top and at the bottom, and others between them on each side.

    Args:
        outline: The outline of a rectangle or a tee.
        inset: The distance from the face to the outside of the bars, in m.
        top: The top row with its corner bars, on the positive side of axis 2.
        bottom: The bottom row, with its corner bars.
        side: The bars on one side face. The other side face has the same bars.
    """
    bars: list[Bar] = []
    for sense, groups in ((1, top), (-1, bottom)):
        areas = _areas(groups, _IN_A_ROW)
        width = max(outline.width, outline.flange[0] if sense > 0 else 0.0)
        places = _from_outside(_reach(outline.width, inset, areas[0]), len(areas))
        _require_room(areas, width - 2 * inset)
        for area, across in zip(areas, places, strict=True):
            bars.append(Bar(area, sense * _reach(outline.depth, inset, area), across))
    if areas := _areas(side, _ON_A_SIDE):
        _require_room(areas, outline.depth - 2 * inset)
        heights = _from_outside(_reach(outline.depth, inset, areas[0]), len(areas) + 2)[2:]
        for area, up in zip(areas, heights, strict=True):
            bars += (Bar(area, up, sense * _reach(outline.width, inset, area)) for sense in (1, -1))
    return tuple(bars)
