"""A force law as one of the materials that users of OpenSees know."""

from __future__ import annotations

import itertools
import math

import numpy as np

from builders.conventional.domain import Domain
from builders.conventional.space import Units, tidied
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.curves import FAR, Backbone
from fivestep_core.laws.elastic import ElasticLaw
from fivestep_core.laws.law import YieldLaw
from fivestep_core.laws.opensees import OpenSeesMaterial
from fivestep_core.laws.wen import WenLaw

# Of the member's stiffness. A steeper fall would snap back, and OpenSees could not follow it.
_STEEPEST_FALL = 0.25
_SHORTEST_FALL = 0.02  # rad, to no strength: a short piece of a beam is stiffer than its span
_LARGEST_MISFIT = 0.02  # of the peak force, between a backbone's rise and one straight line
_ALMOST_NONE = 1e-6
_IMK = (
    "A hinge that loses strength is an IMK material with no cyclic deterioration. Its strength "
    "falls along a slope, and only in the sense that is loaded. IMKBilin regains that strength at "
    "a smaller deformation. In our model the strength is lost permanently in both senses, so "
    "after a loss of strength the script's frame is the stronger one."
)


def _in_units(law: YieldLaw, units: Units, is_rotation: bool) -> YieldLaw:
    force = 1 / (units.force * units.length**is_rotation)
    move = 1.0 if is_rotation else 1 / units.length
    if isinstance(law, HingeLaw):
        slope = law.hardening * force / move
        return law.scaled(force)._replace(hardening=slope, a=law.a * move, b=law.b * move)
    if isinstance(law, BackboneLaw):
        forward, backward = (curve.scaled(move, force) for curve in (law.forward, law.backward))
        return law._replace(forward=forward, backward=backward)
    if isinstance(law, WenLaw):
        return law._replace(strength=law.strength * force, stiffness=law.stiffness * force / move)
    if isinstance(law, ElasticLaw):
        return law._replace(curve=law.curve.scaled(move, force))
    raise NotImplementedError(f"no conventional material for {law.kind.name}")


def _backbone(law: HingeLaw, strength: float) -> Backbone:
    end = min(law.a, FAR / 2)
    points = [(0.0, strength), (end, strength + law.hardening * end)]
    if law.a < math.inf:
        points.append((law.a, law.c * strength))
        points += [(law.b, law.c * strength), (law.b, 0.0)] if law.b < math.inf else []
    return Backbone(tuple(points))


def _imk_side(
    curve: Backbone, stiffness: float, steepest: float, shortest: float
) -> list[float] | None:
    """Up, Upc, Uu, Fy, Fmax / Fy and Fres / Fy. None if the rise is not one straight line."""
    cap = min(curve.keeps_until(1 - 1e-12), FAR / 2)
    moves, forces = np.transpose(curve.rise())
    first, peak = curve.strength, float(np.interp(cap, moves, forces))
    line = first + (peak - first) * moves[:-1] / (cap or 1.0)
    if np.abs(line - forces[:-1]).max() > _LARGEST_MISFIT * forces[:-1].max():
        return None
    end, kept = min(
        (point for point in curve.loss() if point[1]), key=lambda point: (point[1], point[0])
    )
    failure = min(curve.keeps_until(0.0), FAR)
    fall = (end - cap) / (1 - kept) if kept < 1 else failure - cap
    fall = max(fall, peak / steepest, shortest)
    residual = kept * peak / first if kept < 1 else 0.0
    return [
        max(cap + (peak - first) / stiffness, _ALMOST_NONE * first / stiffness),
        fall,
        max(failure, cap + (1 - residual * first / peak) * fall) + peak / stiffness,
        first,
        max(peak / first, 1 + _ALMOST_NONE),
        min(max(residual, _ALMOST_NONE), 1.0),
    ]


def _imk(
    law: YieldLaw, stiffness: float, steepest: float, shortest: float
) -> OpenSeesMaterial | None:
    """An Ibarra-Medina-Krawinkler material without its tag, if one fits the law's backbones."""
    if isinstance(law, HingeLaw):
        curves = [_backbone(law, strength) for strength in (law.positive, law.negative)]
    elif isinstance(law, BackboneLaw):
        curves = [law.forward, law.backward]
    else:
        return None
    forward, backward = (_imk_side(curve, stiffness, steepest, shortest) for curve in curves)
    if forward is None or backward is None:
        return None
    kind, modes = ("IMKPeakOriented", 4) if law.moves_below_yield else ("IMKBilin", 3)
    no_deterioration = [0.0] * modes + [1.0] * (modes + 2)
    return (kind, stiffness, *forward, *backward, *no_deterioration)


def hinge_material(domain: Domain, hinge: Hinge, sign: float, stiffness: float, own: float) -> int:
    """Write a material for this hinge alone, and return its tag.

    Args:
        domain: The model that the material is written into.
        hinge: The hinge, with its law.
        sign: -1 if the hinge's positive sense is the element's negative one.
        stiffness: The hinge's stiffness before it yields, in N/m or N m/rad.
        own: The stiffness of the member or spring that it is a part of, in the same unit.
    """
    units = domain.units
    law = _in_units(hinge.law.reversed() if sign < 0 else hinge.law, units, hinge.is_rotation)
    stiffness, own = (units.of(k, 1, 1 if hinge.is_rotation else -1) for k in (stiffness, own))
    stiffness = law.stiffness if isinstance(law, WenLaw) else stiffness
    is_single = len(law.opensees_materials(itertools.count(), stiffness)) == 1
    has_loss = min(law.losses) < math.inf
    # IMK's two bounds would cross where one sense hardens and the other does not, as in a tie.
    suits_imk = not is_single and (has_loss or law.is_exact_in_opensees)
    fall = (_STEEPEST_FALL * own, _SHORTEST_FALL if hinge.is_rotation else 0.0)
    materials: list[OpenSeesMaterial]
    if suits_imk and not has_loss and isinstance(law, HingeLaw) and not law.hardening:
        strains = (law.positive / stiffness, -law.negative / stiffness)
        materials = [("ElasticPP", next(domain.material_tags), stiffness, *strains)]
    elif suits_imk and (imk := _imk(law, stiffness, *fall)):
        materials = [(imk[0], next(domain.material_tags), *imk[1:])]
        if has_loss:
            domain.approximate(_IMK, hinge.label)
    else:
        materials = law.opensees_materials(domain.material_tags, stiffness)
    if len(materials) > 1:
        text = "No single material has a hinge's backbone, so several materials are combined."
        domain.approximate(text, hinge.label)
    if not law.is_exact_in_opensees:
        text = "OpenSees has no material for a hinge's cyclic rule, so it has the nearest rule."
        domain.approximate(text, hinge.label)
    for material in materials:
        is_last = material is materials[-1]
        name = hinge.name.replace('"', "") if is_last else "a part of the next hinge"
        domain.add("uniaxialMaterial", *tidied(material), comment=name)
    return int(materials[-1][1])
