"""Gravity as loads on the nodes and the members, and the P-Delta of what no member carries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from builders.commands import Command, command, heading
from builders.conventional.members import Members, Span
from builders.conventional.space import tidy
from builders.stand_ins import loaded_lines
from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.loading.gravity_loads import gravity_on_nodes
from fivestep_core.loading.loads import Loads


def _member_loads(
    members: Members, number: int, spans: Sequence[Span], nodal: dict[int, Floats]
) -> Iterator[Command]:
    """The `eleLoad` commands of one member. What an element cannot take is added to `nodal`."""
    domain, loads, axes = members.domain, members.loads, members.lines.axes[number]
    to_local = domain.space.local(axes).axes @ domain.space.axes @ axes.T

    def components(load: Floats, length: int) -> list[float]:
        x, *across = (to_local @ load)[: domain.space.dimensions].round(8)
        return [domain.units.of(value, 1, length) for value in (*across, x)]

    if loads.along[number].any():
        tags, uniform = (span.tag for span in spans), components(loads.along[number], -1)
        yield command("eleLoad", "-ele", *tags, "-type", "-beamUniform", *uniform)
    for place, load in loads.points.get(number, ()):
        span = next((span for span in spans if place < span.stop), spans[-1])
        share = min(max((place - span.start) / (span.stop - span.start), 0.0), 1.0)
        on_nodes = (load.reshape(2, 3) @ axes).ravel()
        if 0 < share < 1:
            on_nodes[:3] = 0.0
            *across, along = components(load[:3], 0)
            point = (*across, tidy(share), along)
            yield command("eleLoad", "-ele", span.tag, "-type", "-beamPoint", *point)
            if on_nodes.any():
                text = "A moment within a member's span acts at the ends of its element."
                domain.approximate(text, domain.structure.frame.members[number].drawn_label)
        nodal[span.nodes[0]] += (1 - share) * on_nodes
        nodal[span.nodes[1]] += share * on_nodes


def load_commands(members: Members, spans: Sequence[Sequence[Span]]) -> list[Command]:
    """The loads of the gravity pattern. `spans` are the elements of each member."""
    domain = members.domain
    structure, units = domain.structure, domain.units
    nodal: dict[int, Floats] = defaultdict(lambda: np.zeros(6))
    forces, note = gravity_on_nodes(structure)
    for label, force in forces:
        nodal[structure.index[label] + 1][:3] += force
    for label, load in Loads.of(structure.frame.gravity_loads).on_nodes.items():
        nodal[structure.index[label] + 1] += load
    commands = [c for n, own in enumerate(spans) for c in _member_loads(members, n, own, nodal)]
    arms = [int(freedom >= 3) for freedom in domain.space.freedoms]
    on_nodes = [
        command("load", node, *map(units.of, domain.space.load(load), [1] * 6, arms))
        for node, load in sorted(nodal.items())
        if load.any()
    ]
    return [heading(note.text.replace("%", " per cent")), *on_nodes, *commands]


def _add_leaning_spring(members: Members, ends: tuple[int, int], force: float) -> None:
    """Write a spring for P-Delta in a plane model.

    There, xara's corotational truss has no geometric stiffness.
    """
    domain, springs = members.domain, members.springs
    line = domain.places[ends[1]] - domain.places[ends[0]]
    length, normal = float(np.linalg.norm(line)), domain.space.axes[2]
    axes = np.array([np.cross(line / length, normal), line / length, normal])
    (link,) = springs.joining(ends, axes, {0: abs(force) / length}, "P-Delta")
    material = springs.elastic(0, force / length)
    springs.write(link, [(0, material)], "axial force over length", is_damped=True)


def _add_leaning_bar(members: Members, ends: tuple[int, int], force: float) -> None:
    domain, area = members.domain, members.domain.units.of(force, 1)
    material = members.springs.unit_stress
    # xara takes the spelling "corotTruss" for a plain truss.
    domain.element("CorotTruss", *ends, area, material, comment="leans, with this axial force")
    domain.element("Truss", *ends, -area, material, comment="cancels all but that P-Delta")


def add_leaning_bars(members: Members) -> None:
    """Write the P-Delta of walls and springs, and name how the script's P-Delta is not ours."""
    domain, structure = members.domain, members.domain.structure
    if (prestress := structure.prestress) is None:
        return
    domain.approximate(
        "P-Delta acts on the chord of each element, with the element's current axial force. Our "
        "model also has the bowing of each member, and keeps the axial forces of gravity."
    )
    ours = -sum(force[2] for _, force in structure.frame.gravity)
    if abs((applied := -members.loads.nodal[2::6].sum()) - ours) > 0.01 * abs(ours):
        domain.approximate(
            f"P-Delta follows the gravity load, {domain.units.of(applied, 1):,.0f} in all. Ours "
            f"follows the model's own load for P-Delta, {domain.units.of(ours, 1):,.0f}."
        )
    forces: dict[tuple[int, int], float] = defaultdict(float)
    are_loaded = loaded_lines(prestress)[len(prestress.members) :]
    for (i, j, force), is_loaded in zip(prestress.bars, are_loaded, strict=True):
        if is_loaded and abs(structure.points[i, 2] - structure.points[j, 2]) > TOLERANCE:
            forces[min(i, j) + 1, max(i, j) + 1] += force
    for ends, force in forces.items():
        (_add_leaning_spring if domain.space.is_plane else _add_leaning_bar)(members, ends, force)
