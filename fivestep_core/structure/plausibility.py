"""Finds values that are possible but suggest a mistake in units."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.floor_mass import uniform_slab
from fivestep_core.structure.structure import Structure

_MODULUS = (1e9, 5e11)  # Pa: timber and masonry to beyond steel
_STOREY_HEIGHT = (1.5, 20.0)  # m
_MASS_PER_AREA = (30.0, 5000.0)  # kg/m2
_DENSITY = (200.0, 25000.0)  # kg/m3
_PERIOD_PER_HEIGHT = (0.003, 0.4)  # s/m


def _outside(value: float, limits: tuple[float, float]) -> bool:
    return not limits[0] <= value <= limits[1]


def _doubts(structure: Structure) -> Iterator[str]:
    frame = structure.frame
    sections = dict.fromkeys(member.section for member in frame.members if frame.script is None)
    if odd := [s for s in sections if _outside(s.modulus, _MODULUS)]:
        names = listed(dict.fromkeys(s.label for s in odd))
        yield f"E is {odd[0].modulus / 1e9:.3g} GPa in section {names}"
    heavy = [s for s in sections if s.mass_per_length and s.area]
    if odd := [s for s in heavy if _outside(s.mass_per_length / s.area, _DENSITY)]:
        names = listed(dict.fromkeys(s.label for s in odd))
        yield f"the density is {odd[0].mass_per_length / odd[0].area:.3g} kg/m3 in section {names}"
    storeys = structure.storeys
    heights = [height for n, height in enumerate(storeys.heights) if n != storeys.isolation]
    if heights and _outside(height := float(np.median(heights)), _STOREY_HEIGHT):
        yield f"the storeys are {height:.3g} m high"
    for level, points, mass in zip(storeys.levels, storeys.points, storeys.masses, strict=True):
        area = uniform_slab(structure.points[points, :2]).area
        if area > 0 and _outside(mass.max() / area, _MASS_PER_AREA):
            yield f"the floor at z = {level:g} m has {mass.max() / area:.3g} kg/m2"
            break


def unit_slips(structure: Structure, period: float | None = None) -> list[Note]:
    """Warnings about values that suggest a mistake in units.

    `period` is the longest period of the frame, in s, once it is known.
    """
    doubts = list(_doubts(structure))
    if period is not None and len(structure.storeys) and structure.storeys.isolation is None:
        height = float(structure.storeys.elevations[-1])
        if _outside(period / height, _PERIOD_PER_HEIGHT):
            doubts.append(f"the first period is {period:.3g} s for a height of {height:g} m")
    return [Note("warning", f"Check the units: {d}.", priority=Priority.GRAVE) for d in doubts]
