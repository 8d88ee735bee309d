"""Joins the moment hinges at one place of a column into one hinge on its interaction surface."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.frame.assigned_hinges import NO_LIMITS
from fivestep_core.frame.model import Frame
from fivestep_core.hinges.hinge import RUNAWAY, Hinge
from fivestep_core.hinges.releases import can_act
from fivestep_core.hinges.section_fibres import merged
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.bilinear import HingeLaw
from fivestep_core.laws.fibres import (
    Fibre,
    Fibres,
    arms,
    axial_strengths,
    is_concrete,
    moment_strengths,
)
from fivestep_core.laws.surface import SurfaceLaw
from fivestep_core.ledger import Note

# One factor on the lever arms must give both senses of a moment their strength, within this share.
_MOST_MISFIT = 0.1


class _StaysUncoupled(Exception):
    """The hinges at some place cannot share a surface. The message says why."""


def _as_bilinear(hinge: Hinge) -> HingeLaw:
    law = hinge.law.as_bilinear() if isinstance(hinge.law, BackboneLaw) else hinge.law
    if not isinstance(law, HingeLaw):
        raise _StaysUncoupled(
            "their backbone is not one straight hardening branch followed by sudden drops"
        )
    return law


@lru_cache(maxsize=1024)
def _for_moments(fibres: Fibres, moments: tuple[str, ...]) -> Fibres:
    """The fibres without their place along any axis that the hinge does not bend across."""
    return merged(np.array(fibres) * ("m3" in moments, "m2" in moments, 1, 1))


def _arm_factor(fibres: Fibres, hinge: Hinge, axial_force: float) -> float:
    """The factor on the fibres' lever arms that matches the hinge's own strength.

    The match is under gravity, in the hinge's weaker sense.
    """
    own = moment_strengths(fibres, hinge.force, axial_force)
    if own.min() <= 1e-9 * own.max() or not own.max():
        raise _StaysUncoupled("their surface has no moment left under the gravity load")
    factors = np.array([hinge.law.positive, hinge.law.negative]) / own
    if factors.min() < (1 - _MOST_MISFIT) * factors.max():
        raise _StaysUncoupled("their positive and negative strengths do not match their section")
    return round(float(factors.min()), 9)


def _is_flat(fibres: Fibres, moments: tuple[str, ...]) -> bool:
    """Whether the fibres lie on one line, so that some moment has no strength of its own."""
    effects = [np.ones(len(fibres)), *(arms(fibres, moment) for moment in moments)]
    return bool(np.linalg.matrix_rank(effects, tol=1e-6) < len(effects))


def _reaching(fibres: Fibres, axial_hinge: Hinge | None) -> Fibres:
    """The fibres, with one more at the centre if the stated axial strength exceeds the surface."""
    if axial_hinge is None:
        return fibres
    stated = (axial_hinge.law.positive, axial_hinge.law.negative)
    lacking = max(np.subtract(stated, axial_strengths(fibres)).tolist())
    return (*fibres, Fibre(0.0, 0.0, lacking, lacking)) if lacking > 1e-6 * max(stated) else fibres


def _surface_law(
    hinges: Sequence[Hinge], axial_force: float, axial_hinge: Hinge | None
) -> SurfaceLaw:
    first = hinges[0]
    moments, laws = tuple(hinge.force for hinge in hinges), list(map(_as_bilinear, hinges))
    is_steel = not is_concrete(first.fibres)
    if any(hinge.fibres != first.fibres for hinge in hinges):
        raise _StaysUncoupled("their two moments have different surfaces")
    if is_steel and laws[0].peak_oriented:
        raise _StaysUncoupled("a steel surface has no peak-oriented hysteresis")
    fibres = _reaching(_for_moments(first.fibres, moments), axial_hinge)
    if not fibres or _is_flat(fibres, moments):
        raise _StaysUncoupled("their fibres have no lever arm for a moment")
    factors = tuple(_arm_factor(fibres, hinge, axial_force) for hinge in hinges)
    # Steel hardens by one share of 6 E I / L and of E A / L. Concrete must be free to crack.
    strengths = [fibre.tension + fibre.compression for fibre in fibres]
    gyration = np.average((factors[0] * arms(fibres, first.force)) ** 2, weights=strengths)
    axial_hardening = laws[0].hardening / (6 * float(gyration)) if is_steel else 0.0
    is_kinematic = isinstance(first.law, BackboneLaw) and first.law.hysteresis == "kinematic"
    return SurfaceLaw(
        fibres=fibres,
        moments=moments,
        arm_factors=factors,
        hardening=(axial_hardening, *(law.hardening for law in laws)),
        a=tuple(law.a for law in laws),
        b=tuple(law.b for law in laws),
        c=tuple(law.c for law in laws),
        cracks=not (is_steel or is_kinematic),
    )


def _axial_part(frame: Frame, hinge: Hinge, law: SurfaceLaw) -> Hinge:
    return replace(
        hinge,
        force="p",
        law=HingeLaw(*axial_strengths(law.fibres), law.hardening[0]),
        limits=NO_LIMITS,
        negative_limits=None,
        by_compression=(),
        runaway=RUNAWAY * frame.length(frame.members[hinge.element]),
        surface=law,
    )


def _notes(coupled: Sequence[str], uncoupled: dict[str, list[str]]) -> Iterator[Note]:
    if coupled:
        text = (
            f"The hinges of {listed(dict.fromkeys(coupled))} yield on their section's surface in "
            "P, M2 and M3, and harden kinematically. In concrete, the cracks open and close, "
            "unless the hysteresis is kinematic. Their backbones are those at the gravity load."
        )
        yield Note("assumed", text, "hinges")
    for cause, labels in uncoupled.items():
        text = (
            f"The hinges of {listed(dict.fromkeys(labels))} keep the strength that they have under "
            f"gravity, whatever the axial force: {cause}."
        )
        yield Note("warning", text, "hinges")


def coupled_hinges(
    frame: Frame, hinges: Sequence[Hinge], axial_forces: Sequence[float]
) -> tuple[tuple[Hinge, ...], list[Note]]:
    """The hinges, with a shared surface wherever they have fibres, and the notes on that.

    Each coupled hinge gains an entry for its axial force. Those entries follow all the members'
    other hinges.

    Args:
        frame: The frame that holds the hinges.
        hinges: The members' hinges, and then the springs' hinges.
        axial_forces: The force in each member under gravity, in N, tension positive.
    """
    places: dict[tuple[int, float | None], list[int]] = defaultdict(list)
    for number, hinge in enumerate(hinges):
        if hinge.fibres and hinge.force in ("m3", "m2"):
            places[hinge.element, hinge.place].append(number)
    axial = {h.element: h for h in hinges if h.force == "p" and not h.in_spring}
    result, axial_parts, coupled = list(hinges), [], []
    uncoupled: dict[str, list[str]] = defaultdict(list)
    for (element, _), numbers in places.items():
        member = frame.members[element]
        if not can_act(frame, member, "p", 0.5):
            continue
        own = sorted((hinges[number] for number in numbers), key=lambda h: h.force != "m3")
        try:
            law = _surface_law(own, axial_forces[element], axial.get(element))
        except _StaysUncoupled as cause:
            uncoupled[str(cause)].append(member.drawn_label)
            continue
        coupled.append(member.drawn_label)
        axial_parts.append(_axial_part(frame, own[0], law))
        for number in numbers:
            result[number] = replace(hinges[number], surface=law)
    in_members = sum(not hinge.in_spring for hinge in hinges)
    result[in_members:in_members] = axial_parts
    return tuple(result), list(_notes(coupled, uncoupled))
