"""Tells which of a live model's axes is vertical."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from fivestep_core.errors import InputError
from fivestep_core.frame.script import OUR_AXES, Call, ScriptAxis

# Of the model's extent along an axis: how far up it the supports lie on average.
_LOW, _CLEARLY_LOWER = 0.3, 0.15


def find_vertical(ops: Any, calls: Iterable[Call]) -> ScriptAxis:
    """The vertical axis of a live model.

    It is the normal of the rigid diaphragms, or else the axis at whose low end the supports lie.
    """
    axes = list(OUR_AXES)
    places = {tag: ops.nodeCoord(tag) for tag in ops.getNodeTags()}
    dimensions = max(map(len, places.values()))
    normals = {args[0] for name, args in calls if name == "rigidDiaphragm"}
    if dimensions == 3 and len(normals) == 1:
        return axes[int(normals.pop()) - 1]
    translations = set(range(1, dimensions + 1))
    held = [places[n] for n in ops.getFixedNodes() if translations <= set(ops.getFixedDOFs(n))]
    points = np.array(list(places.values()))
    extents = np.ptp(points, axis=0)
    if held and (has_extent := extents > 1e-9 * extents.max()).any():
        heights = np.full(dimensions, np.inf)
        rises = np.mean(held, axis=0) - points.min(axis=0)
        heights[has_extent] = rises[has_extent] / extents[has_extent]
        lowest, second = np.sort(heights)[:2]
        if lowest < _LOW and second > lowest + _CLEARLY_LOWER:
            return axes[int(heights.argmin())]
    if dimensions == 2:
        return "y"
    raise InputError('its vertical axis is not clear. Give it as up = "y" or "z" under [frame].')
