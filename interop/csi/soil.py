"""Lumps the soil springs of lines and areas at the nodes of their mesh, as ETABS does."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import ALL_DOFS, END_FORCES, NOTHING, Spring, Vector
from fivestep_core.laws.force_curve import ForceCurve
from interop.csi.objects import OneWay
from interop.csi.outline import area_axes
from interop.csi.tributary import MeshedObjects, node_areas


def _shares(mesh: MeshedObjects) -> Iterator[tuple[str, Floats, Floats, OneWay]]:
    """For each node on soil: its label, its object's axes, its stiffness and any one-way action."""
    model = mesh.model
    for line in model.lines.values():
        for piece in mesh.pieces[line.label] if any(line.soil) else ():
            half = model.length(line) * (piece.end - piece.start) / 2
            for node in piece.joints:
                yield node, model.axes(line), half * np.array(line.soil), line.soil_only
    bedded = [area for area in model.areas.values() if any(area.soil)]
    sizes = node_areas(mesh) if bedded else {}
    for area in bedded:
        axes = area_axes(model.corners(area.joints), area.angle)
        for node, size in sizes[area.label].items():
            yield node, axes, size * np.array(area.soil), area.soil_only


def _acting_one_way(spring: Spring, only: OneWay) -> Spring:
    for dof, sense in only:
        curve = ForceCurve.gap if sense == "compression" else ForceCurve.hook
        spring = spring.with_curve(END_FORCES[dof], curve(spring.stiffness[dof]))
    return replace(spring, effective_stiffness=spring.stiffness) if only else spring


def soil_springs(mesh: MeshedObjects) -> list[Spring]:
    """One spring for each node and set of axes. Their fixed ends are added to the mesh."""
    lumped: dict[str, dict[tuple[tuple[Vector, Vector], OneWay], Floats]] = defaultdict(dict)
    for node, axes, stiffness, only in _shares(mesh):
        turn = (as_vector(axes[0].round(12)), as_vector(axes[1].round(12)))
        lumped[node][turn, only] = lumped[node].get((turn, only), 0.0) + stiffness
    springs, nodes = [], mesh.points.nodes
    for node, by_axes in lumped.items():
        ground = f"{node}~ground"
        nodes[ground] = replace(
            nodes[node], label=ground, restraints=ALL_DOFS, mass=NOTHING, generated=True
        )
        for number, ((turn, only), stiffness) in enumerate(by_axes.items(), start=1):
            spring = Spring(f"{node}: soil {number}", ground, node, tuple(stiffness.tolist()), turn)
            springs.append(_acting_one_way(spring, only))
    return springs
