"""A concrete member's section, as the codes' equations take it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from fivestep_core.capacity.existing.basis import ASSUMED_LAP, Detailing, SurveyBasis
from fivestep_core.codes.existing.concrete import BentSection, confinement_efficiency
from fivestep_core.frame.bar_layout import bar_diameter
from fivestep_core.frame.bar_notation import parse_ties
from fivestep_core.hinges.concrete import ConcreteMember

_OUTER_ROW = 0.8  # of the furthest bar's distance from the middle
_BARS_IN_AN_AREA = 4  # a commercial model gives a beam only the area of each row
_WALL_ASPECT = 4.0
_USUAL_TIE = 0.008  # its diameter, in m, where only the area of all its legs is known


def _is_placed_across(concrete: ConcreteMember) -> bool:
    return any(bar.along_3 for bar in concrete.bars)


def can_be_bent(concrete: ConcreteMember, plane: int) -> bool:
    """Whether a section has bars on both sides, in the plane of its depth (0) or width (1)."""
    places = [bar[1 + plane] for bar in concrete.bars]
    return min(places) < 0 < max(places)


def has_known_ties(concrete: ConcreteMember) -> bool:
    """Whether a section's ties are given, and are not placeholders."""
    return concrete.ties is not None and concrete.has_real_ties


def mean_diameter(concrete: ConcreteMember) -> float:
    """The mean diameter of a section's bars, in m."""
    count = 1 if _is_placed_across(concrete) else _BARS_IN_AN_AREA
    return float(np.mean([bar_diameter(bar.area / count) for bar in concrete.bars]))


def detailing_of(concrete: ConcreteMember, basis: SurveyBasis) -> Detailing:
    """A member's detailing: its section's values, and the project's for the rest."""
    return basis.detailing.of_section(concrete.given, mean_diameter(concrete))


def sizes_in_plane(concrete: ConcreteMember, plane: int) -> tuple[float, float]:
    """A section's depth and width, in m, for bending along its own depth (0) or across it (1)."""
    depth, width = concrete.outline.depth, concrete.outline.width
    return (width, depth) if plane else (depth, width)


def bar_spread(concrete: ConcreteMember, plane: int) -> float:
    """The distance, in m, between a section's outermost bars along its depth (0) or width (1)."""
    return float(np.ptp([bar[1 + plane] for bar in concrete.bars]))


def _tie_diameter(concrete: ConcreteMember) -> float:
    given = concrete.given.ties
    return bar_diameter(parse_ties(given).area) if given else _USUAL_TIE


def _core(concrete: ConcreteMember, plane: int) -> float:
    """The size of a section's core, to the centre of the ties, in m."""
    return bar_spread(concrete, plane) + mean_diameter(concrete) + _tie_diameter(concrete)


def _confinement(concrete: ConcreteMember) -> float:
    """The ties' confinement efficiency.

    Each leg of a tie holds one bar on each face that it ends on.
    """
    if (ties := concrete.ties) is None or not _is_placed_across(concrete):
        return 0.0
    core = (_core(concrete, 0), _core(concrete, 1))
    if concrete.outline.is_round:
        return max(1 - ties.spacing / (2 * max(core)), 0.0) ** 2
    leg = parse_ties(concrete.given.ties).area if concrete.given.ties else math.inf
    along_depth, across = (max(round(area / leg), 2) for area in ties.areas)
    return confinement_efficiency(ties.spacing, core, (across, along_depth))


def bent_section(
    concrete: ConcreteMember, plane: int, sense: int, shear_span: float, basis: SurveyBasis
) -> BentSection:
    """The section under M3 (plane 0) or M2 (plane 1) of this sense, with L_V in m."""
    outline, detailing = concrete.outline, detailing_of(concrete, basis)
    depth, width = sizes_in_plane(concrete, plane)
    areas, places = np.array([(bar.area, sense * bar[1 + plane]) for bar in concrete.bars]).T
    pushed, pulled = places >= _OUTER_ROW * places.max(), places <= _OUTER_ROW * places.min()
    inset = depth / 2 - float(np.average(places[pushed], weights=areas[pushed]))
    effective = depth / 2 - float(np.average(places[pulled], weights=areas[pulled]))
    shear_area, tie_arm, truss_arm = width * effective, effective - inset, 0.9 * effective
    if outline.is_round:
        core = max(_core(concrete, 0), _core(concrete, 1))
        shear_area = math.pi * core**2 / 4
        # C8.7.2.10 takes one leg, and the area of the ties here is that of two.
        tie_arm = truss_arm = math.pi / 4 * (core + _tie_diameter(concrete))
        width = outline.area / depth
    ties = concrete.ties if has_known_ties(concrete) else None
    diameter = mean_diameter(concrete)
    lap = ASSUMED_LAP if detailing.lap_diameters is None else detailing.lap_diameters
    return BentSection(
        depth=depth,
        width=width,
        compressed_width=max(width, outline.flange[0]) if (plane, sense) == (0, 1) else width,
        area=outline.area,
        effective_depth=effective,
        inset=inset,
        pulled=float(areas[pulled].sum()),
        pushed=float(areas[pushed].sum()),
        between=float(areas[~pulled & ~pushed].sum()),
        diameter=diameter,
        fc=concrete.fc / basis.confidence,
        fy=concrete.fy / basis.confidence,
        fyt=ties.fy / basis.confidence if ties else 0.0,
        ties=ties.areas[plane] / ties.spacing if ties else 0.0,
        confinement=_confinement(concrete) if ties and detailing.hooked_ties else 0.0,
        shear_span=shear_span,
        shear_area=shear_area,
        tie_arm=tie_arm,
        truss_arm=truss_arm,
        lap=lap * diameter or math.inf,
        may_be_ribbed=detailing.bar_type in (None, "ribbed"),
        may_be_plain=detailing.bar_type != "ribbed",
        has_bar_hooks=detailing.bar_type != "plain-straight",
        has_seismic_details=bool(detailing.seismic_details),
        is_column=concrete.is_column,
        is_wall=concrete.is_column and depth > _WALL_ASPECT * width,
    )


def stacked(sections: Sequence[BentSection]) -> BentSection:
    """These sections as one section whose values are arrays, with a row for each section."""
    values = np.array(sections, dtype=float).reshape(-1, len(BentSection._fields))
    return BentSection._make(values.T[:, :, None])
