"""Places diagonal dampers in named bays, or proposes a balanced perimeter layout."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.building.across_isolators import isolator_pairs, perimeter_diagonals
from fivestep_core.building.bays import Bay, BayFinder, Posts
from fivestep_core.building.panels import Panel
from fivestep_core.building.principal_axes import grid_angle
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import raise_problems
from fivestep_core.frame.model import TOLERANCE, Damper
from fivestep_core.structure.columns import Column
from fivestep_core.structure.structure import Structure

_Diagonal = tuple[int, int]  # the points at its foot and its head

_WELL_ALIGNED = math.cos(math.radians(20))
_LEAST_ALIGNED = math.cos(math.radians(45.01))
_LEAST_WIDTH_SHARE = 0.5  # of a storey's height: a narrower bay makes too steep a diagonal
_IN_LINE_SHARE = 0.03  # of a bay's width: how far the bays of one column line may be out of line
# A bay that drifts less than this share of the most in its storey is held by something near it.
_LEAST_DRIFT_SHARE = 0.25
# A storey is held if it drifts less than this share of the usual one, also for the same shear.
_LEAST_STOREY_SHARE = 0.1


def _numbered(structure: Structure, diagonals: Sequence[_Diagonal]) -> tuple[Damper, ...]:
    nodes = structure.frame.nodes
    taken = {damper.label for damper in structure.frame.dampers}
    labels = (label for n in itertools.count(1) if (label := f"D{n}") not in taken)
    return tuple(Damper(next(labels), nodes[i].label, nodes[j].label) for i, j in diagonals)


def diagonals_in(structure: Structure, panels: Sequence[Panel]) -> tuple[Damper, ...]:
    """A damper on the diagonal of each panel, whatever its type, with a label that is free."""
    return _numbered(structure, [(panel.first.foot, panel.second.head) for panel in panels])


class _Candidate(NamedTuple):
    """A bay in the axes of one direction.

    Each end is (along, across). The end with the lower first coordinate is first.
    """

    low: Column
    high: Column
    ends: Floats

    @property
    def width(self) -> float:
        return math.dist(*self.ends)

    @property
    def alignment(self) -> float:
        return float(self.ends[1, 0] - self.ends[0, 0]) / self.width

    @property
    def offset(self) -> float:
        return float(self.ends[:, 1].mean())

    def is_in_line_with(self, other: _Candidate) -> bool:
        along, across = (other.ends[1] - other.ends[0]) / other.width
        aside = (self.ends - other.ends[0]) @ [-across, along]
        return bool(np.abs(aside).max() <= _IN_LINE_SHARE * other.width)


def _candidates(structure: Structure, bays: list[Bay], direction: Direction) -> list[_Candidate]:
    """The bays that run nearer to this direction than to the other."""
    places = structure.plan_places[:, [AXIS[direction], 1 - AXIS[direction]]]
    found = []
    for bay in bays:
        low, high = sorted((bay.first, bay.second), key=lambda column: places[column.head, 0])
        found.append(_Candidate(low, high, places[[low.head, high.head]]))
    return [candidate for candidate in found if candidate.alignment >= _LEAST_ALIGNED]


def _drifting(
    structure: Structure, candidates: list[_Candidate], direction: Direction, sway: Floats
) -> list[_Candidate]:
    moves = sway.reshape(-1, 6)[:, :2] @ structure.heading(direction)
    drifts = [
        abs(sum(moves[column.head] - moves[column.foot] for column in (bay.low, bay.high)))
        for bay in candidates
    ]
    least = _LEAST_DRIFT_SHARE * max(drifts, default=0.0)
    return [bay for bay, drift in zip(candidates, drifts, strict=True) if drift >= least]


def _stiff_storeys(structure: Structure, direction: Direction, sway: Floats) -> set[int]:
    storeys = structure.storeys
    drifts = np.abs(np.diff(structure.floor_rows(direction) @ sway, prepend=0.0))
    shears = np.cumsum(storeys.masses[::-1, AXIS[direction]])[::-1]

    def far_below_usual(values: Floats) -> Flags:
        # A slender building's upper storeys ride on its bending, so the lower half is the measure.
        counted = values[storeys.counted]
        return values < _LEAST_STOREY_SHARE * np.median(counted[: (len(counted) + 1) // 2])

    # A top storey drifts little for want of shear, and a podium is stiff but may still drift.
    is_held = far_below_usual(drifts) & far_below_usual(drifts / np.maximum(shears, 1e-300))
    return set(np.flatnonzero(is_held).tolist())


def _one_side(outermost_first: list[_Candidate], at_least: int) -> list[_Diagonal]:
    """The end bays of the outermost line, and further bays if that has too few."""
    line = [bay for bay in outermost_first if bay.is_in_line_with(outermost_first[0])]
    line.sort(key=lambda bay: bay.ends[0, 0])
    further = [bay for bay in outermost_first if not bay.is_in_line_with(outermost_first[0])]
    line += further[: max(at_least - len(line), 0)]
    # The two diagonals of a side lean towards each other, so their vertical forces mirror.
    diagonals = [(line[0].low.foot, line[0].high.head)]
    if len(line) > 1:
        diagonals.append((line[-1].high.foot, line[-1].low.head))
    return diagonals


def _balanced(candidates: list[_Candidate], height: float) -> list[_Diagonal]:
    """As many diagonals on one side of the plan as on the other, as far out as they can be."""
    wide = [bay for bay in candidates if bay.width >= _LEAST_WIDTH_SHARE * height] or candidates
    offsets = [bay.offset for bay in wide]
    middle = (min(offsets) + max(offsets)) / 2
    sides = [wide]
    if not all(bay.is_in_line_with(wide[0]) for bay in wide):
        sides = [
            [bay for bay in wide if bay.offset <= middle],
            [bay for bay in wide if bay.offset > middle],
        ]
    ranked = []
    for side in filter(None, sides):
        aligned = [bay for bay in side if bay.alignment >= _WELL_ALIGNED] or side
        ranked.append(sorted(aligned, key=lambda bay: -round(abs(bay.offset - middle), 3)))
    count = max(len(_one_side(side, 1)) for side in ranked)
    return [diagonal for side in ranked for diagonal in _one_side(side, count)]


def _proposal(
    structure: Structure, finder: BayFinder, direction: Direction, sway: Floats | None, free: bool
) -> dict[int, list[_Diagonal]]:
    """The diagonals of one direction, by storey. With `free`, walls and braces rule a bay out."""
    storeys = structure.storeys
    # One measure of a narrow bay for all storeys, so that the diagonals stand over each other.
    tallest = float(storeys.heights[storeys.counted].max())
    stiff = set() if sway is None else _stiff_storeys(structure, direction, sway)
    found = {}
    for storey in set(range(len(storeys))[storeys.counted]) - stiff:
        for posts in Posts:
            bays = [bay for bay in finder.bays(storey, posts) if not (free and bay.is_filled)]
            if candidates := _candidates(structure, bays, direction):
                if sway is not None:
                    candidates = _drifting(structure, candidates, direction, sway)
                found[storey] = _balanced(candidates, tallest)
                break
    return found


def _on_perimeter(candidates: list[_Candidate]) -> list[_Candidate]:
    """The bays that have no other bay further out, on one side of the plan or the other."""

    def is_outermost(one: _Candidate) -> bool:
        middle = one.ends[:, 0].mean()
        abreast = (other for other in candidates if other.ends[0, 0] < middle < other.ends[1, 0])
        offsets = [other.offset - one.offset for other in abreast]
        return min(max(offsets), -min(offsets)) <= _IN_LINE_SHARE * one.width

    return list(filter(is_outermost, candidates))


def candidate_panels(
    structure: Structure, directions: Sequence[Direction], perimeter_only: bool
) -> list[Panel]:
    """Every free panel of the counted storeys. Its diagonal rises towards the middle of the plan.

    Args:
        structure: The building.
        directions: The directions that need dampers.
        perimeter_only: Whether to leave out the inner bays.
    """
    storeys = structure.storeys
    if storeys.isolation is not None:
        pairs = isolator_pairs(structure, directions, perimeter_only)
        return [Panel(storeys.isolation, *pair) for pair in pairs]
    finder = BayFinder(structure)
    narrowest = _LEAST_WIDTH_SHARE * float(storeys.heights[storeys.counted].max())
    panels: dict[frozenset[int], Panel] = {}
    for storey, direction in itertools.product(range(len(storeys))[storeys.counted], directions):
        bays = finder.best_bays(storey)
        found = _candidates(structure, [bay for bay in bays if not bay.is_filled], direction)
        found = [bay for bay in found if bay.width >= narrowest] or found
        middle = np.mean([float(bay.ends[:, 0].mean()) for bay in found] or [0.0])
        for one in _on_perimeter(found) if perimeter_only else found:
            is_low = one.ends[:, 0].mean() <= middle + TOLERANCE
            foot, head = (one.low, one.high) if is_low else (one.high, one.low)
            panels.setdefault(frozenset((foot.head, head.head)), Panel(storey, foot, head))
    return list(panels.values())


def perimeter_dampers(
    structure: Structure,
    directions: Sequence[Direction],
    sways: Mapping[Direction, Floats] | None = None,
) -> tuple[Damper, ...]:
    """Diagonals in the end bays of the outer column lines, in each counted storey and direction.

    Args:
        structure: The building.
        directions: The directions that need dampers.
        sways: The building's displacements under a steady ground acceleration along each direction.
            With them, bays and storeys that hardly drift are left out.
    """
    if structure.storeys.isolation is not None:
        return _numbered(structure, perimeter_diagonals(structure, directions))
    finder = BayFinder(structure)

    def propose(along: Structure, direction: Direction) -> dict[int, list[_Diagonal]]:
        sway = None
        if sways is not None:
            parts = [along.heading(direction) @ structure.heading(d) * sways[d] for d in sways]
            sway = np.sum(parts, axis=0)
        in_free_bays = _proposal(along, finder, direction, sway, free=True)
        return in_free_bays or _proposal(along, finder, direction, None, free=False)

    layouts = [propose(structure, direction) for direction in directions]
    if not all(layouts) and structure.plan_angle:
        # The principal axes of a skewed grid lie between its lines, so follow the lines instead.
        on_grid = replace(structure, plan_angle=grid_angle(structure))
        layouts = [propose(on_grid, direction) for direction in structure.directions]
        directions = structure.directions
    raise_problems(
        f"no damper layout can be proposed: no storey has a bay along {direction}. List the "
        "dampers or their bays under [dampers], or give only the other direction in [design] "
        "directions."
        for direction, layout in zip(directions, layouts, strict=True)
        if not layout
    )
    storeys = range(len(structure.storeys))
    diagonals = [bay for storey in storeys for layout in layouts for bay in layout.get(storey, ())]
    return _numbered(structure, diagonals)
