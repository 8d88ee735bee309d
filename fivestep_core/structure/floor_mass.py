"""Where a floor's mass sits in plan."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE, Floor
from fivestep_core.ledger import Note


class Slab(NamedTuple):
    """A uniform slab in plan: its centre in m, and its area in m2."""

    centre: Floats
    gyration: float  # squared radius of gyration about the centre, m2
    area: float


def polygon_moments(corners: Floats) -> Floats:
    """A plan outline's area, two first moments and polar moment about the origin."""
    following = np.roll(corners, -1, axis=0)
    wedges = (corners[:, 0] * following[:, 1] - corners[:, 1] * following[:, 0]) / 2
    wedges *= np.sign(wedges.sum())  # the corners may run either way round
    polar = wedges @ (corners**2 + corners * following + following**2).sum(axis=1) / 6
    return np.array([wedges.sum(), *(wedges @ (corners + following) / 3), polar])


def uniform_slab(plan: Floats) -> Slab:
    """A uniform slab over the convex outline of points, or a bar where they are in line."""
    from scipy.spatial import ConvexHull

    origin = plan.mean(axis=0)
    offsets = plan - origin
    _, axes = np.linalg.eigh(offsets.T @ offsets)
    across, along = (offsets @ axes).T
    if np.ptp(across) < TOLERANCE:
        middle = origin + axes[:, 1] * (along.min() + along.max()) / 2
        return Slab(middle, float(np.ptp(along) ** 2 / 12), 0.0)
    area, *first, polar = polygon_moments(offsets[ConvexHull(offsets).vertices])
    centre = np.array(first) / area
    return Slab(origin + centre, float(polar / area - centre @ centre), float(area))


def centre_and_inertia(floor: Floor, plan: Floats) -> tuple[Floats, float]:
    """A floor's centre of mass, in m, and polar inertia, in kg m2: given, or a slab's."""
    slab = uniform_slab(plan)
    given = (floor.x, floor.y)
    centre = np.array([d if g is None else g for g, d in zip(given, slab.centre, strict=True)])
    return centre, floor.mass * slab.gyration if floor.inertia is None else floor.inertia


def _shares_with_zero_mean(features: Floats) -> Floats | None:
    """The most even positive shares under which every feature averages zero, if there are any."""
    from scipy.optimize import minimize
    from scipy.special import logsumexp, softmax

    def entropy_dual(multipliers: Floats) -> tuple[float, Floats]:
        exponents = features @ multipliers
        return float(logsumexp(exponents)), softmax(exponents) @ features

    start = np.zeros(features.shape[1])
    with np.errstate(all="ignore"):
        best = minimize(entropy_dual, start, jac=True, options={"gtol": 1e-10, "maxiter": 200})
        shares = softmax(features @ best.x)
    return shares if np.abs(shares @ features).max() < 1e-6 else None


def spread_over_nodes(floor: Floor, plan: Floats, twists: bool) -> tuple[Floats, Note]:
    """Nodal masses of a floor that is not rigid, keeping its total, centre and inertia."""
    centre, inertia = centre_and_inertia(floor, plan)
    size = max(float(np.ptp(plan, axis=0).max()), 1.0)
    offsets = (plan - centre) / size
    polar = (offsets**2).sum(axis=1)
    name = f'floor "{floor.label}" is not rigid'
    if twists:
        excess = polar - inertia / floor.mass / size**2
        if (shares := _shares_with_zero_mean(np.column_stack([offsets, excess]))) is not None:
            text = f"{name}: its mass is spread over its nodes, keeping its centre and inertia."
            return floor.mass * shares, Note("assumed", text)
    if (shares := _shares_with_zero_mean(offsets)) is None:
        raise InputError(f"{name}, and its centre of mass lies outside its nodes.")
    text = f"{name}: its mass is spread over its nodes, keeping its centre."
    if not twists:
        return floor.mass * shares, Note("assumed", text)
    ratio = floor.mass * float(shares @ polar) * size**2 / max(inertia, 1e-9)
    text += (
        f" Masses at these nodes cannot match its rotary inertia: the model has {ratio:.2f} times "
        "the floor's inertia."
    )
    return floor.mass * shares, Note("warning", text)


def centred_shares(floor: Floor, plan: Floats) -> Floats:
    """Shares of a floor's weight that keep its centre or, failing that, equal ones."""
    offsets = (plan - centre_and_inertia(floor, plan)[0]) / max(float(np.ptp(plan)), 1.0)
    shares = _shares_with_zero_mean(offsets)
    return np.full(len(plan), 1 / len(plan)) if shares is None else shares
