"""The few fibres that stand for a steel shape or a concrete section in a coupled hinge."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import Section
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.hinges.stress_block import ReinforcedSection
from fivestep_core.laws.fibres import Fibre, Fibres, moment_strengths

_QUADRANTS = np.array([(1, 1, 1), (1, -1, 1), (-1, 1, 1), (-1, -1, 1)])
# The tips of a concrete surface lie this far out, so that the member's axial check comes first.
_TIP_MARGIN = 0.02
_SPREAD_SHARES = np.linspace(0.6, 1.0, 9)  # of the concrete's strength; the rest is at the centre
_FITTED_LOADS = np.linspace(0.0, 0.65, 14)  # shares of the crushing load
_DIAGONAL_SHARES = np.linspace(0.0, 1.0, 11)  # of the bars' strength
_USUAL_LOADS = slice(8)  # those of `_FITTED_LOADS` up to 0.35
_FITTED_HEADINGS = np.linspace(0.0, math.pi / 2, 9)
_NEUTRAL_AXES = np.geomspace(0.01, 4.0, 80)


def _middles(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


def _patch(along_2: Floats | float, along_3: Floats | float, area: float) -> Floats:
    """Rows of two places and an area: equal fibres in one quadrant, mirrored into all four."""
    places = np.column_stack(np.broadcast_arrays(np.atleast_1d(along_2), along_3))
    rows = np.column_stack([places, np.full(len(places), area / 4 / len(places))])
    return np.asarray((rows * _QUADRANTS[:, None]).reshape(-1, 3))


def _lattice(count: int = 3) -> tuple[Floats, Floats]:
    """Points in a unit square. No two share a row or a column, so few give a smooth curve."""
    row, column = np.indices((count, count)).reshape(2, -1)
    return (row + (column + 0.5) / count) / count, (column + 1 - (row + 0.5) / count) / count


def _disc(area: float) -> Floats:
    squares, turns = _lattice()
    angles = math.pi / 2 * turns
    return _patch(np.sqrt(squares) * np.cos(angles), np.sqrt(squares) * np.sin(angles), area)


def _i_shape(area: float, shape: PlasticShape, flanges: float) -> Floats:
    thickness = math.sqrt(flanges / 4 / (shape.flange_slenderness or math.inf))
    web = area - flanges
    arm = (shape.z33 + web * thickness / 4) / (flanges + web / 2)
    layers = thickness / 4 * np.array([1, -1, -1, 1, 1, -1])
    in_web = _patch(max(arm - thickness / 2, 0.0) * _middles(4), 0.0, web)
    return np.vstack([_patch(arm + layers, _middles(6), flanges), in_web])


def is_closed(section: Section) -> bool:
    """Whether a steel shape is hollow or solid. An open shape has far less stiffness in torsion."""
    return section.j > 0.5 * min(section.i22, section.i33) > 0


def is_round(section: Section) -> bool:
    """Whether a closed steel shape is a pipe or a round bar."""
    return section.j > 0.95 * (section.i22 + section.i33)


def _steel_outline(section: Section, shape: PlasticShape) -> Floats:
    """Rows of two places and an area. The places are yet to be stretched to the plastic moduli."""
    area = section.area
    if shape.flange_slenderness is not None and shape.z33 and shape.z22 and section.i22:
        # The flanges hold nearly all of Z22 and I22.
        return _i_shape(area, shape, min(shape.aw3 or 4 * shape.z22**2 / (3 * section.i22), area))
    if not is_closed(section):
        return _patch(1.0, 1.0, area)  # any two forces add: the least for a symmetric shape
    if (shape.aw2 or 0.0) > 0.99 * area:
        return _disc(area) if is_round(section) else _patch(*_lattice(), area)
    if is_round(section):
        angles = math.pi / 2 * _middles(8)
        return _patch(np.cos(angles), np.sin(angles), area)
    webs = area * shape.aw2 / (shape.aw2 + shape.aw3) if shape.aw2 and shape.aw3 else area / 2
    return np.vstack([_patch(_middles(4), 1.0, webs), _patch(1.0, _middles(4), area - webs)])


def merged(rows: Floats) -> Fibres:
    """Fibres from rows of their four values. Like fibres at one place become one."""
    sums: dict[tuple[float, float, bool], Floats] = {}
    for row in rows[rows[:, 2:].any(axis=1)]:
        key = (round(float(row[0]), 9) + 0.0, round(float(row[1]), 9) + 0.0, not row[2])
        sums[key] = sums.get(key, 0.0) + row[2:]
    return tuple(Fibre(*key[:2], *strengths.tolist()) for key, strengths in sums.items())


@lru_cache(maxsize=1024)
def steel_fibres(section: Section, shape: PlasticShape, fy: float) -> Fibres:
    """Fibres with a shape's own A, Z33 and Z22, for a yield stress in Pa.

    Where a plastic modulus is not known, any size stands in for it.
    """
    rows = _steel_outline(section, shape)
    moduli = np.array([shape.z33 or section.area**1.5, shape.z22 or section.area**1.5])
    places = rows[:, :2] * moduli / (rows[:, 2] @ np.abs(rows[:, :2]))
    return merged(np.column_stack([places, fy * rows[:, 2], fy * rows[:, 2]]))


def _concrete_outline(outline: ConcreteOutline) -> Floats:
    """Rows of two places from the centroid, and a share of the area."""
    half_depth, half_width = outline.depth / 2, outline.width / 2
    if outline.is_round:
        return _disc(1.0) * (half_depth, half_depth, 1.0)
    web = outline.depth * outline.width / outline.area
    rows = _patch(*_lattice(), web) * (half_depth, half_width, 1.0)
    if web < 1 - 1e-9:
        width, thickness = outline.flange
        across = half_width + (width / 2 - half_width) * _middles(2)
        overhangs = _patch(thickness / 2 * _middles(2), across, 1 - web)
        rows = np.vstack([rows, np.add(overhangs, (half_depth - thickness / 2, 0.0, 0.0))])
    return rows - (outline.centroid, 0.0, 0.0)


def _on_diagonals(rows: Floats) -> Floats:
    """Rows of two places and an area, with the same spread along each axis, but on the diagonals.

    Each moment alone keeps its strength, and both together lose some. Rows that are not symmetric
    about both axes stay as they are.
    """
    places, areas = rows[:, :2], rows[:, 2]
    if (
        np.abs(areas @ np.column_stack([places, places**3, places.prod(axis=1)])).max()
        > 1e-9 * areas.sum()
    ):
        return rows
    orders = np.argsort(np.abs(places), axis=0).T
    sums = np.cumsum(areas[orders], axis=1) / areas.sum()
    edges = np.unique(np.append(sums, 0.0).round(9))
    middles = (edges[1:] + edges[:-1]) / 2
    paired = (np.abs(places[orders[n], n])[np.searchsorted(sums[n], middles)] for n in (0, 1))
    quadrant = np.column_stack([*paired, np.diff(edges) * areas.sum() / 4])
    return np.asarray((quadrant * _QUADRANTS[:, None]).reshape(-1, 3))


def _with_bars(section: ReinforcedSection, spread_share: float, diagonal_share: float) -> Fibres:
    tension, crushing = section.axial_strengths
    concrete = _concrete_outline(section.outline)
    strengths = spread_share * (crushing - tension) * concrete[:, 2]
    centroid, fy = section.outline.centroid, section.fy
    bars = np.array([(up - centroid, across, area * fy) for area, up, across in section.bars])
    bars = np.vstack(
        [bars * (1, 1, 1 - diagonal_share), _on_diagonals(bars) * (1, 1, diagonal_share)]
    )
    rest = (1 - spread_share + _TIP_MARGIN) * (crushing - tension)
    rows: list[ArrayLike] = [
        np.column_stack([concrete[:, :2], 0 * strengths, strengths]),
        bars[:, [0, 1, 2, 2]],
        [(0.0, 0.0, 0.0, rest), (0.0, 0.0, _TIP_MARGIN * tension, _TIP_MARGIN * tension)],
    ]
    return merged(np.vstack(rows))


def _at_loads(section: ReinforcedSection, heading: float, loads: Floats) -> Floats:
    """The stress block's M2 and M3 under each axial force, for one heading of its neutral axis."""
    points = section.resultants(heading, _NEUTRAL_AXES)[::-1]
    return np.array([np.interp(loads, points[:, 0], points[:, column]) for column in (1, 2)])


@lru_cache(maxsize=1024)
def concrete_fibres(section: ReinforcedSection) -> Fibres:
    """Fibres whose surface has nearly the shape of the stress block's.

    The concrete crushes before all the bars yield near the balanced load, and under both moments
    together. Plain plastic fibres would be too strong there. We correct the first by moving a share
    of the concrete to the centre, and the second by moving a share of the bars to the diagonals.
    """
    loads = -section.axial_strengths[1] * _FITTED_LOADS
    by_heading = np.array([_at_loads(section, heading, loads) for heading in _FITTED_HEADINGS])
    curves = {"m2": by_heading[-1, 0], "m3": by_heading[0, 1]}
    sizes = np.array([curve.max() for curve in curves.values()])
    together = (by_heading / sizes[:, None]).sum(axis=1).max(axis=0)

    def misfit(spread_share: float) -> float:
        fibres = _with_bars(section, spread_share, 0.0)
        ratios = (own / moment_strengths(fibres, name, loads)[0] for name, own in curves.items())
        return max(float(np.ptp(ratio) / ratio.max()) for ratio in ratios)

    def misfit_together(fibres: Fibres) -> float:
        m2, m3 = (moment_strengths(fibres, name, loads)[0] / own for name, own in curves.items())
        weak, strong = sizes * (m2[_USUAL_LOADS].mean(), m3[_USUAL_LOADS].mean())
        askew = tuple(Fibre(y / strong + z / weak, 0.0, *rest) for y, z, *rest in fibres)
        ratios = moment_strengths(askew, "m3", loads)[0] / together
        return float(np.abs(ratios[_USUAL_LOADS] - 1).max())

    spread_share = min(_SPREAD_SHARES.tolist(), key=misfit)
    choices = (_with_bars(section, spread_share, share) for share in _DIAGONAL_SHARES.tolist())
    return min(choices, key=misfit_together)
