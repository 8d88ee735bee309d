"""Gives each support symbol of a drawing to its node."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import listed
from fivestep_core.frame.model import Node
from fivestep_core.ledger import Note
from interop.dxf.geometry import Geometry
from interop.tables.words import parse_support

# Of the typical line's length: how far from a free end its symbol may have been put.
_REACH_SHARE = 0.05


def _distances(places: Floats, figure: Floats) -> Floats:
    """The distance from each place to a figure's nearest side, or to its one point."""
    starts = figure[: max(len(figure) - 1, 1)]
    sides = figure[-len(starts) :] - starts
    offsets = places[:, None] - starts
    shares = (offsets * sides).sum(axis=2) / np.maximum((sides**2).sum(axis=1), 1e-30)
    gaps = offsets - np.clip(shares, 0.0, 1.0)[..., None] * sides
    return np.asarray(np.linalg.norm(gaps, axis=2).min(axis=1))


def place_supports(geometry: Geometry, nodes: dict[str, Node]) -> list[Note]:
    """Restrain those of `nodes` that a symbol touches, and the free ends that one just misses."""
    wireframe = geometry.wireframe
    reach = _REACH_SHARE * geometry.typical_length
    figures = geometry.figures("support")
    restraints = [parse_support(geometry.layers[figure.layer].support) for figure in figures]
    for figure, held in zip(figures, restraints, strict=True):
        for label in (wireframe.points.find(point) for point in figure.points):
            if label in nodes:
                nodes[label] = replace(nodes[label], restraints=held)
    uses = Counter(end for bar in wireframe.members for end in (bar.node_i, bar.node_j))
    lowest = min(node.z for node in nodes.values())
    feet = [n for n in nodes.values() if uses[n.label] == 1 or n.z <= lowest + geometry.snap]
    feet += [n for n in nodes.values() if n.restraints]
    places = np.array([node.point for node in feet])
    missed: dict[str, float] = {}
    astray = 0
    for figure, held in zip(figures, restraints, strict=True):
        gaps = _distances(places, figure.points)
        if figure.kind == "mark" and gaps.min() > reach:
            astray += 1
        for number in np.flatnonzero(gaps <= reach):
            foot = feet[number]
            if not foot.restraints and gaps[number] < missed.get(foot.label, np.inf):
                missed[foot.label] = float(gaps[number])
                nodes[foot.label] = replace(foot, restraints=held)
    notes = []
    if far := {label: gap for label, gap in missed.items() if gap > geometry.snap}:
        text = (
            f"A support symbol misses node {listed(far)} by up to {1e3 * max(far.values()):.3g} "
            "mm, and is taken as its support."
        )
        notes.append(Note("warning", text))
    if astray:
        notes.append(
            Note("warning", f"{astray} support marks lie on no node, so they are not used.")
        )
    return notes
