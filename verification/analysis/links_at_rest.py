"""Linear stand-ins for a structure with gaps, hooks or one-way members, by their state at rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from builders.hinge_matrices import hinge_matrices
from builders.sparse_statics import SparseSolver
from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import END_FORCES, Section
from fivestep_core.hinges.elastic_links import elastic_links
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.loading.gravity_loads import gravity_loads
from fivestep_core.structure.structure import Structure
from verification.analysis.gravity import held_forces, settled_links

_LIGHT_SHAKING = 0.1 * GRAVITY  # m/s2: a link that this opens is not held closed by gravity
OPEN_SHARE = 1e-8  # of a link's stiffness: what it keeps, so that no freedom is loose


def _with_shares(
    structure: Structure, links: Sequence[Hinge], shares: Sequence[float]
) -> Structure:
    """The structure with the same numbering, and with these shares of its links' stiffness."""

    def thinned(section: Section, share: float) -> Section:
        return replace(section, area=share * section.area)

    members, springs = list(structure.frame.members), list(structure.frame.springs)
    for link, share in zip(links, np.maximum(shares, OPEN_SHARE).tolist(), strict=True):
        if link.in_spring:
            stiffness = list(springs[link.element].stiffness)
            stiffness[END_FORCES.index(link.force)] *= share
            spring = replace(springs[link.element], stiffness=tuple(stiffness), curves=())
            springs[link.element] = spring
        else:
            member = members[link.element]
            far_end = member.section_j and thinned(member.section_j, share)
            members[link.element] = replace(
                member, section=thinned(member.section, share), section_j=far_end, only=None
            )
    frame = replace(structure.frame, members=tuple(members), springs=tuple(springs))
    return replace(structure, frame=frame)


def secant_structure(solver: SparseSolver) -> Structure:
    """A linear structure with the same forces as the real one, under its load for P-Delta."""
    structure = solver.structure
    links, load = elastic_links(structure), np.zeros(structure.masses.shape)
    for label, force in structure.frame.gravity:
        load[structure.index[label], :3] += force
    slips, forces = settled_links(solver, links, load.ravel(), np.zeros(len(links)))
    elastic = forces / [link.elastic_law.stiffness for link in links]
    shares = np.divide(elastic, elastic + slips, out=np.ones(len(links)), where=slips != 0)
    return _with_shares(structure, links, shares.tolist())


def _slope_at_rest(curve: ForceCurve, deformation: float, swing: float) -> float:
    """The slope at a deformation, or the mean of the two at zero if a `swing` would pass there.

    A brace that gravity has only just slackened takes up its load in every other half cycle.
    """
    slope, at_zero = curve.slope(deformation), (curve.slope(-1e-9), curve.slope(1e-9))
    is_slack = slope == min(at_zero) == 0
    return sum(at_zero) / 2 if is_slack or abs(deformation) <= swing else slope


def tangent_structure(solver: SparseSolver) -> Structure:
    """A linear structure that vibrates as the real one does about its state under gravity."""
    structure = solver.structure
    links, (loads, _) = elastic_links(structure), gravity_loads(structure)
    slips, forces = settled_links(solver, links, loads.nodal, held_forces(loads, links))
    rows = hinge_matrices(structure, links).loads
    pushes = (_LIGHT_SHAKING * structure.inertia_forces(d) for d in structure.directions)
    swings = np.abs([0 * forces, *(rows @ solver.displacements(push) for push in pushes)])
    shares = []
    for link, slip, force, swing in zip(links, slips, forces, swings.max(axis=0), strict=True):
        curve, stiffness = link.elastic_law.curve, link.elastic_law.stiffness
        slope = _slope_at_rest(curve, slip + force / stiffness, swing / stiffness)
        shares.append(slope / stiffness)
    return _with_shares(structure, links, shares)
