"""Isolators as OpenSees's bearing elements.

The frame keeps each isolator's stiffness in torsion and bending, as a link with its usual damping.
Its axial force and its shears are a linear link for periods and modes, and a bearing in a history.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, Command, command, titled
from builders.isolator_rows import isolator_springs
from builders.links import link_options, link_orientation
from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.isolation.isolator_set import AXIAL, IsolatorSet
from fivestep_core.laws.bearing import BearingLaw
from fivestep_core.structure.structure import Structure

# Isolator `n`, counted from zero, has these elements, plus `n`. Each has three tags for materials.
FIRST_BEARING_TAG, _FIRST_LINEAR_TAG, _FIRST_DASHPOT_TAG = 5_000_001, 6_000_001, 7_000_001
_MOST_ITERATIONS = 100
_FORCE_TOLERANCE = 1e-12  # m, times a slider's shear stiffness. The default is below round-off.


class BearingPlace(NamedTuple):
    """Where a bearing element is.

    Attributes:
        ends: The tags of its foot and its head.
        axes: Its x, y and z as rows, with x upward.
        shear_position: Where its shear acts, as a fraction of its height, from its foot.
        signs: The signs that turn the element's axial force and two shears into the isolator's.
    """

    ends: tuple[int, int]
    axes: Floats
    shear_position: float
    signs: tuple[int, int, int]


def bearing_places(structure: Structure) -> list[BearingPlace]:
    """The place of each isolator.

    Raises:
        InputError: If a bearing element cannot have an isolator's lever arms.
    """
    places, springs = [], isolator_springs(structure)
    for isolator, points, axes, length, positions, _ in zip(
        structure.frame.isolators, *springs, strict=True
    ):
        height = np.linalg.norm(np.subtract(*structure.points[points]))
        if height - length + length * np.ptp(positions) > TOLERANCE:
            raise InputError(
                f'isolator "{isolator.label}" has a height, so OpenSees needs both of its shears '
                "at one stated place within that height. Give it one, or use the condensed engine."
            )
        ends, position = (int(points[0]) + 1, int(points[1]) + 1), float(positions[0])
        if axes[0, 2] > 0:
            places.append(BearingPlace(ends, axes, position, (1, 1, 1)))
        else:
            turned = axes * [[-1], [-1], [1]]
            places.append(BearingPlace((ends[1], ends[0]), turned, 1 - position, (1, 1, -1)))
    return places


def bearing_parts(
    law: BearingLaw, axial_stiffness: float, tags: tuple[int, int], is_plane: bool = False
) -> tuple[list[Command], str, list[Argument]]:
    """What a bearing needs defined, its element's name, and its arguments after the nodes.

    `tags` are those of two new materials. The first is also that of any friction model.
    """
    name, values, axial, friction = law.opensees_element(tags[0], float(axial_stiffness))
    defined = [command("frictionModel", *friction)] if friction else []
    defined.append(command("uniaxialMaterial", *axial))
    defined.append(command("uniaxialMaterial", "Elastic", tags[1], 0.0))
    options: list[Argument] = [*values, "-P", tags[0]]
    for moment in ("-Mz",) if is_plane else ("-T", "-My", "-Mz"):
        options += [moment, tags[1]]
    if friction:
        options += ["-iter", _MOST_ITERATIONS, float(f"{_FORCE_TOLERANCE * law.stiffness:.0e}")]
    return defined, name, options


def _links(
    structure: Structure,
    first_tag: int,
    values: Sequence[Sequence[tuple[float, ...]]],
    for_tcl: bool,
) -> Iterator[Command]:
    """For each isolator, a link whose three Elastic materials have these arguments."""
    rows = zip(structure.frame.isolators, values, *isolator_springs(structure), strict=True)
    for number, (isolator, own, points, axes, length, position, _) in enumerate(rows):
        materials = {at + 1: first_tag + 3 * number + at for at in range(3) if any(own[at])}
        if not materials:
            continue
        for direction, tag in materials.items():
            yield command("uniaxialMaterial", "Elastic", tag, *own[direction - 1])
        shear_position = tuple(position) if length else None
        kind, options = link_options(materials, axes, shear_position, False, for_tcl)
        ends = (points + 1).tolist()
        yield command("element", kind, first_tag + number, *ends, *options, comment=isolator.label)


def linear_commands(
    structure: Structure, isolators: IsolatorSet | None, for_tcl: bool = False
) -> list[Command]:
    """Any `isolators` as linear links, in a frame that was built for bearings."""
    if isolators is None:
        return []
    values = [[(stiffness,) for stiffness in own] for own in isolators.stiffness.tolist()]
    links = _links(structure, _FIRST_LINEAR_TAG, values, for_tcl)
    return titled("Isolators with their effective stiffness, for periods and modes only", links)


def on_linear_isolators(damping: Sequence[Command], linear: Sequence[Command]) -> list[Command]:
    """The commands of some damping. Any modes that they find see the `linear` isolators."""
    if not any(name == "eigen" for name, _, _ in damping):
        return list(damping)
    removals = (command("remove", name, args[1]) for name, args, _ in linear if name == "element")
    return [*linear, *damping, *removals]


def bearing_commands(
    structure: Structure, isolators: IsolatorSet | None, for_tcl: bool = False
) -> list[Command]:
    """The bearings of any `isolators`. They come after the damping, and before gravity."""
    if isolators is None:
        return []
    commands = []
    for number, (ends, axes, position, _) in enumerate(bearing_places(structure)):
        tag, first = FIRST_BEARING_TAG + number, FIRST_BEARING_TAG + 3 * number
        law, label = isolators.laws[number], isolators.labels[number]
        stiffness = isolators.stiffness[number, AXIAL]
        defined, name, options = bearing_parts(law, stiffness, (first, first + 1))
        has_height = np.any(structure.points[ends[0] - 1] != structure.points[ends[1] - 1])
        orientation = link_orientation(axes, along_nodes=bool(has_height), for_tcl=False)
        options += ["-shearDist", position, "-orient", *orientation]
        commands += [*defined, command("element", name, tag, *ends, *options, comment=label)]
    values = [[(0.0, dashpot) for dashpot in own] for own in isolators.dashpots.tolist()]
    commands += _links(structure, _FIRST_DASHPOT_TAG, values, for_tcl)
    return titled("Isolators, from foot to head. No Rayleigh damping acts in them", commands)
