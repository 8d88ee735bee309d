"""Finds the storeys that the sizing counts: those from the seismic base up to the main roof."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.storeys import Storeys
from fivestep_core.structure.structure import Structure

# Whatever stands on a floor with at most this share of its mass is an appendage.
_APPENDAGE_MASS_SHARE = 0.25
# A level that moves at most this share of the drift of the storey above it is as good as ground.
# Even a pure cantilever has a third.
_BASE_MOVEMENT_SHARE = 0.2
# Against the storeys above it, a plinth is much lower, or else both lower and lighter.
_STUB_HEIGHT_SHARE = 0.5
_PLINTH_HEIGHT_SHARE = 0.75
_PLINTH_MASS_SHARE = 0.5


def _main_roof(storeys: Storeys) -> float:
    masses = storeys.masses.max(axis=1)
    for number in range(len(storeys) - 1):
        # A heavy basement or podium must not make an appendage of the whole building on it.
        typical = min(masses[number], float(np.median(masses[: number + 1])))
        above = masses[number + 1 :]
        if len(above) <= 2 and above.sum() <= _APPENDAGE_MASS_SHARE * typical:
            return float(storeys.levels[number])
    return float(storeys.levels[-1])


def _holds_like_ground(
    structure: Structure, level: float, sways: Mapping[Direction, Floats]
) -> bool:
    z, storeys = structure.points[:, 2], structure.storeys
    feet = [c.foot for c in structure.columns if abs(z[c.foot] - level) <= TOLERANCE]
    passing = any(z[c.foot] + TOLERANCE < level < z[c.head] - TOLERANCE for c in structure.columns)
    if passing or not feet:
        return False  # as on a slope, where only the uphill columns start here
    above = int(np.searchsorted(storeys.levels, level + TOLERANCE))
    for direction, sway in sways.items():
        movement = np.abs(structure.sideways_rows(feet, direction) @ sway).max()
        drift = abs((structure.floor_rows(direction) @ sway)[above]) - movement
        if movement > _BASE_MOVEMENT_SHARE * drift:
            return False
    return True


def _seismic_base(structure: Structure, roof: float, sways: Mapping[Direction, Floats]) -> float:
    storeys = structure.storeys
    supports = structure.points[structure.grounded[:, :2].any(axis=1), 2]
    candidates = np.unique([*storeys.levels, *supports])
    candidates = candidates[(candidates > storeys.base) & (candidates < roof - TOLERANCE)]
    held = (z for z in candidates[::-1].tolist() if _holds_like_ground(structure, z, sways))
    base = next(held, storeys.base)
    within = (storeys.levels > base + TOLERANCE) & (storeys.levels <= roof)
    levels = storeys.levels[within]
    masses = storeys.masses[within].max(axis=1)
    if len(levels) == 1:
        return base
    height = (levels[0] - base) / np.median(np.diff(levels))
    is_light = masses[0] <= _PLINTH_MASS_SHARE * np.median(masses[1:])
    is_plinth = height < _STUB_HEIGHT_SHARE or (height <= _PLINTH_HEIGHT_SHARE and is_light)
    return float(levels[0]) if is_plinth else base


def main_storeys(structure: Structure, sways: Mapping[Direction, Floats]) -> Storeys:
    """The storeys with their seismic base and counted range: as the frame states them, or found.

    Args:
        structure: The building.
        sways: The building's displacements under a steady ground acceleration along each direction.
    """
    frame, storeys = structure.frame, structure.storeys
    roof = _main_roof(storeys) if frame.roof is None else frame.roof
    if frame.roof is None and frame.base is not None and roof <= frame.base + TOLERANCE:
        roof = float(storeys.levels[-1])
    if (level := storeys.isolation) is not None:
        stop = max(int(np.searchsorted(storeys.levels, roof + TOLERANCE)), level + 1)
        return replace(storeys, seismic_base=float(storeys.feet[level]), counted=slice(level, stop))
    base = _seismic_base(structure, roof, sways) if frame.base is None else frame.base
    middles = [(frame.node[d.node_i].z + frame.node[d.node_j].z) / 2 for d in frame.dampers]
    only_outside = middles and not any(base < z <= roof + TOLERANCE for z in middles)
    if only_outside and frame.base is None and frame.roof is None:
        return storeys  # the user's dampers show which storeys are meant
    first = int(np.searchsorted(storeys.levels, base + TOLERANCE))
    stop = int(np.searchsorted(storeys.levels, roof + TOLERANCE))
    if first >= stop or base < storeys.base - TOLERANCE:
        levels = ", ".join(f"{level:g}" for level in storeys.levels)
        raise InputError(
            f"[frame] base and roof are {base:g} and {roof:g} m, but the supports are at "
            f"{storeys.base:g} m and the floors at {levels} m. Put the base at or above the "
            "supports, with at least one floor between the base and the roof."
        )
    return replace(storeys, seismic_base=base, counted=slice(first, stop))
