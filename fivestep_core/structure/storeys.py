"""Finds a frame's storeys from its floors and from where its mass lies."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats, Indices
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Frame
from fivestep_core.ledger import Note

# A level is a storey if it has this share of the heaviest level's mass, or is the top.
_LEAST_MASS_SHARE = 0.15
# Levels nearer than this share of the typical storey height count as one.
_LEAST_HEIGHT_SHARE = 0.4
_LEAST_ISOLATION_HEIGHT = 0.1  # m: stands in where the isolators have none


@dataclass(frozen=True)
class Storeys:
    """Storeys, bottom first. Each is named by the level at its top.

    Attributes:
        base: The level of the lowest support, in m.
        levels: The level of each storey's top, in m.
        points: The points on each level.
        masses: The mass of each storey along x and y, in kg. All moving mass is included, each part
            given to its nearest level.
        seismic_base: The level, in m, at which the ground's motion enters the building.
        counted: The storeys that the sizing counts: not basements, plinths or penthouses.
        isolation: The storey, from zero, that holds the isolators on which the building stands.
    """

    base: float
    levels: Floats
    points: tuple[Indices, ...]
    masses: Floats
    seismic_base: float
    counted: slice
    isolation: int | None = None

    def __len__(self) -> int:
        return len(self.levels)

    @property
    def damped(self) -> slice:
        """The storeys that should have dampers: the counted ones, or else the isolation level."""
        return self.counted if self.isolation is None else slice(self.isolation, self.isolation + 1)

    @property
    def feet(self) -> Floats:
        """The level of each storey's floor, in m."""
        feet = np.array([self.base, *self.levels])[:-1]
        feet[self.counted][:1] = self.seismic_base
        return feet

    @property
    def heights(self) -> Floats:
        """The height of each storey, in m."""
        return self.levels - self.feet

    @property
    def elevations(self) -> Floats:
        """The elevation of each level above the base, in m."""
        return self.levels - self.base

    @property
    def counted_elevations(self) -> Floats:
        """The elevation of each counted storey's level above the seismic base, in m."""
        return self.levels[self.counted] - self.seismic_base

    def counted_masses(self, direction: Direction) -> Floats:
        """The masses of the counted storeys, in kg. The roof's includes the appendages on it."""
        masses = self.masses[:, AXIS[direction]]
        counted = masses[self.counted].copy()
        counted[-1] += masses[self.counted.stop :].sum()
        return counted

    def spread(self, counted_values: ArrayLike) -> Floats:
        """A value for every storey from those of the counted ones. The others get zero."""
        values = np.zeros(len(self))
        values[self.counted] = counted_values
        return values

    def storey_at(self, z: float) -> int:
        """The storey, from zero, that holds or ends at a level in m. Above the top it is `len`."""
        return int(np.searchsorted(self.levels + TOLERANCE, z))


def _mass_by_level(z: Floats, mass: Floats) -> dict[float, float]:
    totals: dict[float, float] = {}
    level = -np.inf
    for index in np.argsort(z):
        if mass[index] > 0:
            if z[index] - level > TOLERANCE:
                level = float(z[index])
            totals[level] = totals.get(level, 0.0) + float(mass[index])
    return totals


def _choose_levels(
    frame: Frame, base: float, totals: dict[float, float], isolated_at: float | None
) -> list[float]:
    def among(z: float, levels: list[float]) -> bool:
        return any(abs(z - level) <= TOLERANCE for level in levels)

    stated = [floor.z for floor in frame.floors] + ([] if isolated_at is None else [isolated_at])
    damped = [frame.node[end].z for d in frame.dampers for end in (d.node_i, d.node_j)]
    chosen = [z for z in totals if among(z, stated)]
    heaviest = max(totals.values())
    heavy = [z for z, mass in totals.items() if mass >= _LEAST_MASS_SHARE * heaviest]
    light = [
        z
        for z, mass in totals.items()
        if mass >= 0.02 * heaviest and (z == max(totals) or among(z, damped))
    ]
    gaps = np.diff([base, *sorted({*heavy, *chosen})])
    typical = float(gaps @ gaps / gaps.sum())
    for z in sorted({*heavy, *light}, key=lambda level: (-totals[level], level)):
        if all(abs(z - other) > _LEAST_HEIGHT_SHARE * typical for other in (base, *chosen)):
            chosen.append(z)
    return sorted(chosen)


def find_storeys(
    frame: Frame, z: Floats, horizontal_mass: Floats, base: float, isolated_at: float | None = None
) -> tuple[Storeys, list[Note]]:
    """A frame's storeys, and notes on them.

    `horizontal_mass` is each point's moving mass along x and y. `isolated_at` is the level, in m,
    of the heads of any isolators that the building stands on.
    """
    stated = set(frame.storey_levels)
    if isolated_at is not None and horizontal_mass[np.abs(z - isolated_at) <= TOLERANCE].any():
        if isolated_at <= base + TOLERANCE:
            base -= _LEAST_ISOLATION_HEIGHT  # so that the slab on the isolators is a storey
        if stated and min(abs(level - isolated_at) for level in stated) > TOLERANCE:
            stated.add(isolated_at)
    totals = _mass_by_level(z, horizontal_mass.max(axis=1) * (z > base + TOLERANCE))
    if stated:
        levels = np.array(sorted(stated))
    else:
        levels = np.array(_choose_levels(frame, base, totals, isolated_at) if totals else [])
    points = tuple(np.flatnonzero(np.abs(z - level) <= TOLERANCE) for level in levels)
    for level, found in zip(levels, points, strict=True):
        if not horizontal_mass[found].any() or level <= base:
            raise InputError(f"storey level z = {level:g} m has no moving mass above the base.")
    masses = np.zeros((len(levels), 2))
    notes = []
    if levels.size:
        np.add.at(masses, np.abs(z[:, None] - levels).argmin(axis=1), horizontal_mass)
        on_levels = sum(horizontal_mass[found].sum() for found in points)
        if (between := 1 - on_levels / horizontal_mass.sum()) > 0.005:
            text = (
                f"{between:.0%} of the mass lies between the storey levels "
                f"({', '.join(f'{level:g}' for level in levels)} m). The model keeps this mass in "
                "place, but the sizing formulas move it to the nearest level. To change the "
                "levels, set storeys under [frame]."
            )
            notes.append(Note("warning" if between > 0.2 else "assumed", text))
    storeys = Storeys(base, levels, points, masses, base, slice(0, len(levels)))
    if isolated_at is not None and storeys.storey_at(isolated_at) < len(storeys):
        storeys = replace(storeys, isolation=storeys.storey_at(isolated_at))
    return storeys, notes
