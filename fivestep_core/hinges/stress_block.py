"""The strength of a concrete section, by plane sections and ACI 318's stress block."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce41.concrete_hinges import block_depth_factor
from fivestep_core.errors import InputError
from fivestep_core.frame.reinforcement import Bar, ConcreteOutline

_CRUSHING_STRAIN = 0.003
_BAR_MODULUS = 200e9
_BLOCK_STRESS = 0.85  # of fc
_DEEPEST_AXIS = 10.0  # of the section's depth
_SURFACE_AXES = np.geomspace(0.01, 4.0, 120)  # depths of the neutral axis, over the section's
_SURFACE_TOLERANCE = 0.006


class ReinforcedSection(NamedTuple):
    """Concrete of strength `fc` with bars of yield stress `fy`, in Pa. No strength is reduced."""

    outline: ConcreteOutline
    fc: float
    fy: float
    bars: tuple[Bar, ...]

    @property
    def axial_strengths(self) -> tuple[float, float]:
        """The axial strengths, in N.

        They are As fy in tension, and As fy + 0.85 fc (Ag - As) in compression.
        """
        steel = sum(bar.area for bar in self.bars)
        concrete = _BLOCK_STRESS * self.fc * (self.outline.area - steel)
        return steel * self.fy, steel * self.fy + concrete

    def resultants(self, heading: float, neutral_axes: Floats) -> Floats:
        """Rows of P, M2 and M3 about the centroid when the concrete crushes, tension positive.

        Args:
            heading: The direction of the compressed side, in rad from axis 2 towards axis 3.
            neutral_axes: Depths of the neutral axis, over the section's size in that direction.
        """
        cos, sin = math.cos(heading), math.sin(heading)
        turn, centroid = np.array([[cos, -sin], [sin, cos]]), (self.outline.centroid, 0.0)
        corners = (self.outline.corners() - centroid) @ turn
        bars = np.array(self.bars)
        places = (bars[:, 1:] - centroid) @ turn
        face = corners[:, 0].max()
        depths = np.ptp(corners[:, 0]) * neutral_axes[:, None]
        edges = face - block_depth_factor(self.fc) * depths
        block_stress = _BLOCK_STRESS * self.fc
        strains = _CRUSHING_STRAIN * (1 - (face - places[:, 0]) / depths)
        stresses = np.clip(_BAR_MODULUS * strains, -self.fy, self.fy)
        forces = bars[:, 0] * (stresses - block_stress * (places[:, 0] > edges))
        area, first_moments = _part_beyond(corners, edges)
        moments = (block_stress * first_moments + forces @ places) @ turn.T
        return np.column_stack([-block_stress * area - forces.sum(axis=1), moments[:, ::-1]])

    def moment(self, force: str, sense: int, axial_force: float) -> float:
        """The size of the strength in "m2" or "m3", in N m.

        The axial force is in N, tension positive.
        """
        return _moment(self, force, sense, axial_force)

    def surface(self) -> Floats:
        """Rows of P, M2 and M3 on its interaction surface, in N and N m."""
        return _surface(self)


def _part_beyond(corners: Floats, edges: Floats) -> tuple[Floats, Floats]:
    """The area and the first moments of a polygon where u, its first coordinate, passes each edge.

    They are integrals in u round the outline (Green's theorem), so the cut itself adds nothing.
    """
    (u, v), (next_u, next_v) = corners.T, np.roll(corners, -1, axis=0).T
    run = next_u - u
    slope = np.divide(next_v - v, run, out=np.zeros_like(run), where=np.abs(run) > 1e-12)
    u0, u1 = np.maximum(u, edges), np.maximum(next_u, edges)
    v0, v1 = v + slope * (u0 - u), v + slope * (u1 - u)
    step = u0 - u1
    along = step * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1)) / 6
    across = step * (v0**2 + v0 * v1 + v1**2) / 6
    area = (step * (v0 + v1) / 2).sum(axis=1)
    return area, np.column_stack([along.sum(axis=1), across.sum(axis=1)])


@lru_cache(maxsize=4096)
def _moment(section: ReinforcedSection, force: str, sense: int, axial_force: float) -> float:
    from scipy.optimize import brentq

    heading = (math.pi / 2 if force == "m2" else 0.0) + (math.pi if sense < 0 else 0.0)

    def resultant(neutral_axis: float) -> Floats:
        return np.asarray(section.resultants(heading, np.array([neutral_axis]))[0])

    bounds = (1e-6, _DEEPEST_AXIS)
    if resultant(bounds[1])[0] < axial_force < resultant(bounds[0])[0]:
        neutral_axis = brentq(lambda depth: resultant(depth)[0] - axial_force, *bounds)
        if (moment := sense * float(resultant(neutral_axis)[1 if force == "m2" else 2])) > 0:
            return moment
    raise InputError("its bars and concrete cannot carry its gravity load")


@lru_cache(maxsize=256)
def _surface(section: ReinforcedSection) -> Floats:
    """The few points of the surface whose convex hull is within the tolerance of all the others."""
    from scipy.spatial import ConvexHull

    # Even steps in a section stretched to a square, so that a wall's corners are not missed.
    depth, width = np.ptp(section.outline.corners(), axis=0)
    steps = np.linspace(0, 2 * math.pi, 72, endpoint=False)
    headings = np.arctan2(np.sin(steps) / width, np.cos(steps) / depth)
    tips = section.resultants(0.0, np.array([1e-9, 1e9]))
    points = np.vstack([tips, *(section.resultants(turn, _SURFACE_AXES) for turn in headings)])
    scaled = points / np.abs(points).max(axis=0)
    outer = ConvexHull(scaled).vertices
    points, scaled = points[outer], scaled[outer]
    around = np.vstack([np.eye(3), -np.eye(3), 1 - 2 * np.indices((2, 2, 2)).reshape(3, -1).T])
    kept = np.unique((scaled @ around.T).argmax(axis=0))
    left = np.arange(len(points))
    while len(left):
        planes = ConvexHull(scaled[kept]).equations
        # How far each point lies beyond each face, over that face's distance from no load.
        beyond = (scaled[left] @ planes[:, :3].T + planes[:, 3]) / np.maximum(-planes[:, 3], 1e-9)
        is_out = beyond > _SURFACE_TOLERANCE
        kept = np.union1d(kept, left[beyond.argmax(axis=0)[is_out.any(axis=0)]])
        left = np.setdiff1d(left[is_out.any(axis=1)], kept)
    return np.asarray(points[kept])
