"""The law of a column's hinge, which yields on its section's surface in P, M2 and M3."""

from __future__ import annotations

import itertools
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.laws.fibres import Fibre, Fibres, arms, moment_strengths
from fivestep_core.laws.law import LawKind

# The directions, in one octant, of the planes that bound the forces at which it is surely rigid.
_NORMALS = np.array(
    [(i, j, 4 - i - j) for i in range(5) for j in range(5 - i)] + [(1, 1, 1)], float
)
INNER_PLANES = len(_NORMALS)
_OCTANTS = np.array(list(itertools.product((1.0, -1.0), repeat=3)))


class Stage(NamedTuple):
    """A part of a hinge's life, between two losses of strength.

    Attributes:
        shares: The fraction of each moment's initial strength that remains.
        limits: The plastic rotation about each axis alone at which the stage ends, in rad. With
            both rotations, it ends on the ellipse through those two.
    """

    shares: tuple[float, ...]
    limits: tuple[float, ...]


class SurfaceLaw(NamedTuple):
    """A hinge that is rigid until its forces reach the plastic surface of its fibres.

    It then flows normal to that surface. Its forces are P and then its `moments`. When it loses
    strength, its moments fall to a share of the surface's and it hardens no more. It keeps its
    axial strength.

    Attributes:
        fibres: The fibres of its section.
        moments: "m3", "m2" or both, in that order.
        arm_factors: For each moment, the factor on the fibres' lever arms.
        hardening: The kinematic hardening of each of its forces, in N/m or N m/rad.
        a: For each moment, the plastic rotation at which it loses strength, in rad.
        b: For each moment, the plastic rotation at which it fails, in rad.
        c: For each moment, the share of its strength that remains between the two.
        cracks: Whether a fibre with no tensile strength must close again before it carries
            compression. That holds until the hinge loses strength.
    """

    fibres: Fibres
    moments: tuple[str, ...]
    arm_factors: tuple[float, ...]
    hardening: tuple[float, ...]
    a: tuple[float, ...]
    b: tuple[float, ...]
    c: tuple[float, ...]
    cracks: bool = False

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.SURFACE

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1 + len(self.moments)

    @property
    def arms(self) -> Floats:
        """The moment of a unit tension in each fibre, in m, with a row for each moment."""
        pairs = zip(self.moments, self.arm_factors, strict=True)
        return np.array([factor * arms(self.fibres, moment) for moment, factor in pairs])

    @property
    def stages(self) -> list[Stage]:
        """The whole strength, and then what each loss leaves. The last stage never ends."""
        count = len(self.moments)
        stages = [Stage((1.0,) * count, self.a)]
        if min(self.a) < math.inf and any(self.c) and self.b != self.a:
            stages.append(Stage(self.c, self.b))
        if min(stages[-1].limits) < math.inf:
            stages.append(Stage((0.0,) * count, (math.inf,) * count))
        return stages

    def in_units(self, force: float, length: float) -> SurfaceLaw:
        """The law in other units: `force` is their unit in N, and `length` their unit in m."""
        fibres = np.divide(self.fibres, (length, length, force, force)).tolist()
        axial, *bending = self.hardening
        hardening = (axial * length / force, *(value / force / length for value in bending))
        return self._replace(fibres=tuple(map(Fibre._make, fibres)), hardening=hardening)

    def in_plane(self, moment: str, sign: float) -> SurfaceLaw:
        """The law in P and one of its moments. That moment, times `sign`, becomes M3."""
        at = self.moments.index(moment)
        pairs = zip((-sign * self.arms[at]).tolist(), self.fibres, strict=True)
        fibres = tuple(Fibre(place, 0.0, *fibre[2:]) for place, fibre in pairs)
        hardening = (self.hardening[0], self.hardening[1 + at])
        losses = ((self.a[at],), (self.b[at],), (self.c[at],))
        return SurfaceLaw(fibres, ("m3",), (1.0,), hardening, *losses, self.cracks)

    def least_moments(self, axial_force: float) -> Floats:
        """The strength in each moment alone, in N m, under an axial force in N."""
        own = [moment_strengths(self.fibres, name, axial_force).min() for name in self.moments]
        return np.multiply(own, self.arm_factors)

    def inner_bound(self) -> tuple[Floats, Floats]:
        """A centre and planes, such that the hinge is rigid if `planes @ |forces - centre|` <= 1.

        That is a quick test, which holds until a crack opens or strength is lost.
        """
        centre, planes = _inner_bound(self.fibres, self.moments)
        factors = (1.0, *self.arm_factors)
        return centre * factors, planes / factors


@lru_cache(maxsize=1024)
def _inner_bound(fibres: Fibres, moments: tuple[str, ...]) -> tuple[Floats, Floats]:
    """Planes that touch the surface, drawn in until none of their corners lies outside it."""
    from scipy.spatial import ConvexHull

    _, _, tension, compression = np.transpose(fibres)
    effects = np.column_stack([np.ones(len(fibres)), *(arms(fibres, name) for name in moments)])
    size, halves = effects.shape[1], effects * ((tension + compression) / 2)[:, None]
    reach = np.abs(halves).sum(axis=0)
    # The surface is a sum of line segments: one for each fibre, and one for a lacking moment.
    segments = np.vstack([np.pad(halves / reach, ((0, 0), (0, 3 - size))), np.eye(3)[size:]])
    first, second = np.triu_indices(len(segments), 1)
    faces = np.cross(segments[first], segments[second])
    faces = faces[np.abs(faces).max(axis=1) > 1e-12]
    faces /= np.abs(faces @ segments.T).sum(axis=1, keepdims=True)
    normals = _NORMALS[:, None] * _OCTANTS
    heights = np.abs(normals @ segments.T).sum(axis=2).min(axis=1)
    polar = ConvexHull((normals / heights[:, None, None]).reshape(-1, 3)).equations
    excess = np.abs(faces @ (polar[:, :3] / -polar[:, 3:]).T).max()
    planes = (excess * _NORMALS / heights[:, None])[:, :size] / reach
    return (tension - compression) / 2 @ effects, planes
