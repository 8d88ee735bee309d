"""Gaps, hooks, multilinear elastic links and one-way members, as entries of a `HingeSet`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import MOMENTS
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.releases import can_act
from fivestep_core.laws.elastic import ElasticLaw
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.structure.member_springs import member_springs
from fivestep_core.structure.structure import Structure

_USUAL_DEFORMATION = 1e-4  # m or rad
# A link that opens this far beyond its curve's points, in m or rad, no longer holds the frame.
_FALLEN, _OVERTURNED = 10.0, 1.0


def elastic_links(structure: Structure) -> list[Hinge]:
    """An entry for each one-way member, and then for each curve of a spring."""
    frame, links = structure.frame, []
    for number, member in enumerate(frame.members):
        if member.only and can_act(frame, member, "p", 0.5):
            stiffness = member_springs(member, frame.length(member)).stiffness[0]
            one_way = ForceCurve.hook if member.only == "tension" else ForceCurve.gap
            if stiffness > 0:
                links.append(Hinge(number, member.label, "p", ElasticLaw(one_way(stiffness)), 0.5))
    for number, spring in enumerate(frame.springs):
        links += (
            Hinge(number, spring.label, force, ElasticLaw(curve))
            for force, curve in spring.curves
            if curve.slopes.min() < curve.slopes.max()
        )
    # A very stiff link's forces are set by the building's weight, and not by its stiffness.
    weight = GRAVITY * float(structure.masses[:, :3].sum(axis=0).max()) or np.inf
    return [_with_sizes(link, weight / len(links)) for link in links]


def _with_sizes(link: Hinge, most_force: float) -> Hinge:
    law = link.elastic_law
    reach = max(abs(deformation) for deformation, _ in law.curve.points)
    return replace(
        link,
        law=law._replace(usual_force=min(_USUAL_DEFORMATION * law.stiffness, most_force)),
        runaway=reach + (_OVERTURNED if link.force in MOMENTS else _FALLEN),
    )
