"""The force law of a hinge with any backbone, as SAP2000 and ETABS define them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.curves import FAR, Backbone
from fivestep_core.laws.law import LEAST_YIELD, BackbonePoints, LawConstants, LawKind
from fivestep_core.laws.opensees import NO_PINCHING_OR_DAMAGE, OpenSeesMaterial, failing_material

CyclicRule = Literal["kinematic", "isotropic", "peak-oriented"]
_MOST_HYSTERETIC_POINTS = 7
# Shares of the other sense's strength: up to the first a sense has none, and it keeps the second.
NEGLIGIBLE_STRENGTH = 1e-3
TOKEN_STRENGTH = 1e-6
_LARGEST_STAIR = 0.05  # of the peak: OpenSees loses strength only in sudden drops


class BackboneLaw(NamedTuple):
    """A hinge that is rigid until it yields, and then follows a backbone.

    If one sense loses a fraction of its strength, both senses lose that fraction permanently.

    Attributes:
        forward: Its backbone in the positive sense.
        backward: Its backbone in the negative sense, in absolute values.
        hysteresis: "kinematic": a point that is pushed along pulls its twin in the other sense.
            "isotropic": each sense has the strength of its backbone at the furthest deformation
            of either. "peak-oriented": it reloads from zero force towards its furthest point.
    """

    forward: Backbone
    backward: Backbone
    hysteresis: CyclicRule = "kinematic"

    @property
    def kind(self) -> LawKind:
        """Which law this is."""
        return LawKind.BACKBONE

    @property
    def size(self) -> int:
        """The number of forces that the law couples."""
        return 1

    @property
    def is_gradual(self) -> bool:
        """Whether the law is a smooth curve, rather than straight branches."""
        return False

    @property
    def positive(self) -> float:
        """The force at yield in the positive sense."""
        return self.forward.strength

    @property
    def negative(self) -> float:
        """The size of the force at yield in the negative sense."""
        return self.backward.strength

    @property
    def moves_below_yield(self) -> bool:
        """Whether its plastic deformation may change at a force below its strength."""
        return self.hysteresis == "peak-oriented"

    @property
    def least_yield(self) -> float:
        """The plastic deformation from which a hinge counts as yielded: more than round-off."""
        return LEAST_YIELD

    @property
    def losses(self) -> tuple[float, float]:
        """The plastic deformation at which strength starts to fall, in each sense."""
        return self.forward.keeps_until(1 - 1e-12), self.backward.keeps_until(1 - 1e-12)

    def reversed(self) -> BackboneLaw:
        """The law with its two senses exchanged."""
        return self._replace(forward=self.backward, backward=self.forward)

    def with_token_strength(self) -> BackboneLaw:
        """The law with a trace of strength where one sense has none, as both engines need.

        Such a sense has nothing to lose, so moving that way takes nothing from the other sense.
        """
        forward, backward = self.forward, self.backward
        return self._replace(
            forward=_with_token_strength(forward, backward),
            backward=_with_token_strength(backward, forward),
        )

    @property
    def _hardens_alike(self) -> bool:
        forward, backward = np.diff(self.rises(), axis=1)
        return bool(np.allclose(forward, backward, rtol=1e-6, atol=1e-12))

    @property
    def is_exact_in_opensees(self) -> bool:
        """Whether OpenSees follows the law's own cyclic rule.

        OpenSees has no isotropic rule. Its kinematic rule needs the same hardening in both senses.
        """
        if self.hysteresis == "peak-oriented":
            return len(self.rises()[0]) <= _MOST_HYSTERETIC_POINTS
        return self.hysteresis == "kinematic" and self._hardens_alike

    def as_cross_checked(self) -> BackboneLaw:
        """The same backbones, under a cyclic rule that both engines follow exactly."""
        if self.is_exact_in_opensees or self.hysteresis == "peak-oriented":
            return self
        return self._replace(hysteresis="kinematic" if self._hardens_alike else "peak-oriented")

    def as_bilinear(self) -> HingeLaw | None:
        """The same backbones with the lesser hardening and rotations of the two senses.

        None unless each has one straight rise, and then only sudden drops to one level and to zero.
        """
        senses = [_as_bilinear(curve) for curve in (self.forward, self.backward)]
        if senses[0] is None or senses[1] is None:
            return None
        hardening, a, b, c = map(min, senses[0], senses[1])
        is_peak_oriented = self.hysteresis == "peak-oriented"
        return HingeLaw(self.positive, self.negative, hardening, is_peak_oriented, a, b, c)

    def rises(self) -> Floats:
        """`Backbone.rise` of both senses, with the same number of points in each.

        The axes are sense, point, and deformation or force.
        """
        count = max(len(self.forward.rise()), len(self.backward.rise()))
        return np.array([self.forward.rise(count), self.backward.rise(count)])

    def backbone_points(self) -> tuple[BackbonePoints, ...]:
        """The points of the positive and the negative sense. Both rises have as many points."""
        losses = map(np.array, (self.forward.loss(), self.backward.loss()))
        return tuple(map(BackbonePoints, self.rises(), losses))

    def compiled_constants(self) -> LawConstants:
        """The law for the condensed engine, which also takes its `backbone_points`."""
        return LawConstants(
            self.positive,
            self.negative,
            0.0,
            peak_oriented=float(self.hysteresis == "peak-oriented"),
            a=min(self.losses),
            isotropic=float(self.hysteresis == "isotropic"),
        )

    def _stairs(self) -> Iterator[tuple[float, list[float]]]:
        """Shares of its strength, each with the deformation in either sense at which it is lost."""
        both = (self.forward, self.backward)
        levels = sorted({0.0, 1.0, *(kept for curve in both for _, kept in curve.loss())})
        for low, high in pairwise(levels):
            lost_at = [
                [curve.keeps_until(low + f * (high - low)) for curve in both] for f in (0.1, 0.9)
            ]
            count = 1 if lost_at[0] == lost_at[1] else math.ceil((high - low) / _LARGEST_STAIR)
            share = (high - low) / count
            for stair in range(count):
                yield share, [curve.keeps_until(low + (stair + 0.5) * share) for curve in both]

    def opensees_materials(self, tags: Iterator[int], stiffness: float) -> list[OpenSeesMaterial]:
        """The law in series with a spring of this stiffness. The element takes the last."""
        rises = self.rises()
        forces = rises[..., 1]
        strains = rises[..., 0] + forces / stiffness
        make = _peak_oriented if self.hysteresis == "peak-oriented" else _kinematic
        materials = make(tags, strains, forces)
        if min(self.losses) == math.inf:
            return materials
        whole, parts, shares = int(materials[-1][1]), [], []
        for share, limits in self._stairs():
            if min(limits) < math.inf:
                most, least = (
                    float(np.interp(min(limit, FAR), rise[:, 0], total))
                    for limit, rise, total in zip(limits, rises, strains, strict=True)
                )
                materials.append(failing_material(next(tags), whole, most, least))
            parts.append(materials[-1][1] if min(limits) < math.inf else whole)
            shares.append(share)
        return [*materials, ("Parallel", next(tags), *parts, "-factors", *shares)]


def _as_bilinear(curve: Backbone) -> tuple[float, ...] | None:
    """A curve's hardening, a, b and c, if it has the bilinear form."""
    rise, loss = curve.rise(), curve.loss()
    levels = {kept for _, kept in loss} - {0.0, 1.0}
    is_gradual = any(end > start and last < first for (start, first), (end, last) in pairwise(loss))
    is_level_after = len(rise) == 3 and len(loss) > 1
    is_straight = len(rise) == 2 or is_level_after or _slope(*rise[:2]) == _slope(*rise[1:3])
    if len(rise) > 3 or not is_straight or is_gradual or len(levels) > 1:
        return None
    c = max(levels, default=0.0) * curve.largest_force / curve.strength
    return _slope(*rise[:2]), curve.keeps_until(1 - 1e-12), curve.keeps_until(0.0), c


def _slope(first: tuple[float, float], second: tuple[float, float]) -> float:
    return float(f"{(second[1] - first[1]) / (second[0] - first[0]):.9g}")


def _with_token_strength(own: Backbone, other: Backbone) -> Backbone:
    token = TOKEN_STRENGTH * other.largest_force
    if own.largest_force <= NEGLIGIBLE_STRENGTH * other.largest_force:
        return Backbone(((0.0, max(own.strength, token)),))
    slack = list(takewhile(lambda point: not point[1], own.points))  # before it takes any force
    return Backbone((*((moved, token) for moved, _ in slack), *own.points[len(slack) :]))


def _peak_oriented(tags: Iterator[int], strains: Floats, forces: Floats) -> list[OpenSeesMaterial]:
    count = strains.shape[1]
    kept = np.linspace(0, count - 1, min(count, _MOST_HYSTERETIC_POINTS)).round().astype(int)
    forces = forces[:, kept]
    if count > 3:  # HystereticSM ends the process unless its second branch rises
        forces[:, 1:] = np.maximum(forces[:, 1:], (1 + 1e-9) * forces[:, :1])
    points = np.stack([forces, strains[:, kept]], axis=2) * [[[1]], [[-1]]]
    kind = "Hysteretic" if count <= 3 else "HystereticSM"
    return [(kind, next(tags), *points.ravel().tolist(), *NO_PINCHING_OR_DAMAGE)]


def _kinematic(tags: Iterator[int], strains: Floats, forces: Floats) -> list[OpenSeesMaterial]:
    """A slider for each corner that the two senses share, and an elastic curve for the rest."""
    slopes = np.diff(forces, prepend=0.0) / np.diff(strains, prepend=0.0)
    knots = np.concatenate([-strains[1, ::-1], [0.0], strains[0]])
    rest = np.concatenate([-forces[1, ::-1], [0.0], forces[0]])
    materials: list[OpenSeesMaterial] = []
    for corner, stiffness in enumerate((-np.diff(slopes).mean(axis=0)).tolist()):
        if stiffness > 1e-12 * slopes[0, 0]:
            most = float(strains[0, corner])
            least = -float(strains[1, corner])
            materials.append(("ElasticPP", next(tags), stiffness, most, least))
            rest -= stiffness * knots.clip(least, most)
    curve = ("-strain", *knots.tolist(), "-stress", *rest.tolist())
    materials.append(("ElasticMultiLinear", next(tags), 0.0, *curve))
    return [*materials, ("Parallel", next(tags), *(material[1] for material in materials))]
