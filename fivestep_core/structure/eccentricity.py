"""Moves a building's mass aside, for accidental torsion."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.structure.structure import Structure

# With this much of the mass on rigid floors, moving their centres is enough.
_ENOUGH_ON_RIGID_FLOORS = 0.8


def _tilted(masses: Floats, places: Floats, share: float) -> Floats | None:
    """Factors, linear across the plan, that keep the total mass and shift its centre.

    None if some mass would have to be negative, as when nearly all lies on one line.
    """
    if np.ptp(places) <= TOLERANCE:
        return np.ones(len(places))  # no width, and so no eccentricity
    arms = places - np.average(places, weights=masses)
    factors = 1 + share * np.ptp(places) * arms / np.average(arms**2, weights=masses)
    return factors if factors.min() > 0 else None


def _moved(structure: Structure, direction: Direction, share: float) -> Structure | None:
    across: Direction = "y" if direction == "x" else "x"
    if "rz" not in structure.frame.active:
        return None
    points = structure.points.copy()
    places = structure.plan_places[:, AXIS[across]]
    for _, centre, nodes in structure.diaphragms:
        points[centre, :2] += share * np.ptp(places[list(nodes)]) * structure.heading(across)
    centres = [diaphragm.centre for diaphragm in structure.diaphragms]
    moving = structure.masses[:, :2].max(1)
    if moving[centres].sum() >= _ENOUGH_ON_RIGID_FLOORS * moving.sum():
        return replace(structure, points=points)
    masses = structure.masses.copy()
    for level in structure.storeys.points:
        loose = np.setdiff1d(level[moving[level] > 0], centres)
        if (
            not loose.size
            or moving[loose].sum() < (1 - _ENOUGH_ON_RIGID_FLOORS) * moving[level].sum()
        ):
            continue
        if (factors := _tilted(moving[loose], places[loose], share)) is None:
            return None
        masses[loose, :2] *= factors[:, None]
    if not centres and np.array_equal(masses, structure.masses):
        return None
    return replace(structure, points=points, masses=masses)


def can_move_mass(structure: Structure, share: float) -> bool:
    """Whether the mass can be shifted by this fraction of the plan's width, in every direction."""
    ways = [(direction, sign) for direction in structure.directions for sign in (1, -1)]
    return all(_moved(structure, direction, sign * share) for direction, sign in ways)


def with_mass_moved(structure: Structure, direction: Direction, share: float) -> Structure:
    """The structure with each level's centre of mass moved across the direction of shaking.

    A rigid floor's centre moves. On any other floor the masses stay where they are, and grow
    linearly towards one side.

    Args:
        structure: The building.
        direction: The direction of shaking.
        share: The shift, as a signed fraction of each floor's width.
    """
    if (moved := _moved(structure, direction, share)) is None:
        raise InputError(
            "[analysis] accidental_eccentricity needs a 3D frame whose mass is on rigid floors, "
            "or is spread across the plan."
        )
    return moved
