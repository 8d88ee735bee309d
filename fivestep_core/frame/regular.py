"""Regular frames and shear buildings from a few numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from fivestep_core.errors import InputError, require_positive
from fivestep_core.frame.model import (
    ALL_DOFS,
    CONTINUOUS,
    NOTHING,
    PLANE_XZ,
    Damper,
    Floor,
    Frame,
    Member,
    Node,
    Section,
    Spring,
)


def _per_storey(name: str, value: Any, count: int) -> list[Any]:
    values = list(value) if isinstance(value, Iterable) else [value] * count
    if len(values) != count:
        raise InputError(f"{name} has {len(values)} values for {count} storeys.")
    return values


def _grid_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (_grid_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def regular_frame(
    *,
    bays_x: Sequence[float],
    bays_y: Sequence[float] = (),
    storey_heights: Sequence[float],
    column: Section | Sequence[Section],
    beam: Section | Sequence[Section],
    floor_mass: float | Sequence[float],
    eccentricity: tuple[float, float] = (0.0, 0.0),
) -> Frame:
    """A moment frame on a rectangular grid, fixed at its base, with rigid floors.

    Node "B3-2" is on grid lines B (along x) and 3 (along y) at level 2.

    Args:
        bays_x: The spans along x, in m.
        bays_y: The spans along y, in m. With none, the frame is plane.
        storey_heights: The storey heights, in m, bottom first.
        column: The columns' section: one for all storeys, or one for each storey.
        beam: The beams' section: one for all storeys, or one for each storey.
        floor_mass: The floor mass, in kg: one value for all floors, or one for each floor.
        eccentricity: The offset of every floor's mass from the middle of the plan, along x and y,
            in m.
    """
    for span in (*bays_x, *bays_y, *storey_heights):
        require_positive(**{"each bay and storey height": span})
    count = len(storey_heights)
    columns: list[Section] = _per_storey("column", column, count)
    beams: list[Section] = _per_storey("beam", beam, count)
    masses: list[float] = _per_storey("floor_mass", floor_mass, count)
    xs = [0.0, *itertools.accumulate(map(float, bays_x))]
    ys = [0.0, *itertools.accumulate(map(float, bays_y))]
    zs = [0.0, *itertools.accumulate(map(float, storey_heights))]

    def label(i: int, j: int, level: int) -> str:
        return f"{_grid_letters(j)}{i + 1}-{level}"

    nodes = []
    joins: list[tuple[str, str, Section]] = []
    for (k, z), (j, y), (i, x) in itertools.product(enumerate(zs), enumerate(ys), enumerate(xs)):
        here = label(i, j, k)
        nodes.append(Node(here, x, y, z, frozenset() if k else ALL_DOFS))
        if k:
            joins.append((label(i, j, k - 1), here, columns[k - 1]))
            if i:
                joins.append((label(i - 1, j, k), here, beams[k - 1]))
            if j:
                joins.append((label(i, j - 1, k), here, beams[k - 1]))
    x = xs[-1] / 2 + eccentricity[0]
    y = ys[-1] / 2 + eccentricity[1]
    return Frame(
        nodes=tuple(nodes),
        members=tuple(Member(f"M{n}", *join) for n, join in enumerate(joins, start=1)),
        floors=tuple(Floor(str(k), zs[k], masses[k - 1], x, y) for k in range(1, count + 1)),
        active=ALL_DOFS if len(bays_y) else PLANE_XZ,
        name=f"{count}-storey frame",
    )


def shear_building(
    *,
    storeys: int,
    mass: float | Sequence[float],
    stiffness: float | Sequence[float],
    height: float | Sequence[float] = 3.0,
    strength: float | Sequence[float] | None = None,
    hardening: float = 0.0,
    exponent: float = math.inf,
) -> Frame:
    """A chain of masses and storey springs along x, with one horizontal damper in each storey.

    `mass`, `stiffness`, `height` and `strength` each take one value for all storeys, or one value
    for each storey, bottom first.

    Args:
        storeys: The number of storeys.
        mass: The floor mass, in kg.
        stiffness: The storey stiffness, in N/m.
        height: The storey height, in m.
        strength: The storey shear at yield, in N. By default the storeys do not yield.
        hardening: The storey stiffness after yield, divided by the stiffness before yield.
        exponent: The exponent of Wen's law, which yields gradually. By default the storeys are
            bilinear.
    """
    require_positive(storeys=storeys)
    masses: list[float] = _per_storey("mass", mass, storeys)
    springs: list[float] = _per_storey("stiffness", stiffness, storeys)
    heights: list[float] = _per_storey("height", height, storeys)
    nodes = [Node("0", 0.0, 0.0, 0.0, ALL_DOFS)]
    members = []
    dampers = []
    modulus = 30e9  # any value serves: only 12 E I / h^3 enters
    for level, (m, k, h) in enumerate(zip(masses, springs, heights, strict=True), start=1):
        require_positive(mass=m, stiffness=k, height=h)
        below, here = nodes[-1], str(level)
        nodes.append(Node(here, 0.0, 0.0, below.z + h, mass=(m, 0.0, 0.0, 0.0, 0.0, 0.0)))
        inertia = k * h**3 / (12 * modulus)
        section = Section(f"storey {level}", modulus, modulus / 2.4, 1.0, inertia, inertia, inertia)
        members.append(Member(f"M{level}", below.label, here, section))
        dampers.append(Damper(f"D{level}", below.label, here, axis=(1.0, 0.0, 0.0)))
    frame = Frame(
        nodes=tuple(nodes),
        members=tuple(members),
        dampers=tuple(dampers),
        active=frozenset({"ux"}),
        storey_levels=tuple(node.z for node in nodes[1:]),
        name=f"{storeys}-storey shear building",
    )
    if strength is None:
        return frame
    strengths: list[float] = _per_storey("strength", strength, storeys)
    yielding = tuple(
        Spring(
            f"storey {member.node_j}",
            member.node_i,
            member.node_j,
            (k, *NOTHING[1:]),
            strength=(shear, *CONTINUOUS[1:]),
            hardening=hardening,
            exponent=exponent,
        )
        for member, k, shear in zip(members, springs, strengths, strict=True)
    )
    return replace(frame, members=(), springs=yielding)
