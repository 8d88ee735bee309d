"""Dampers, with their slack and end stops, as OpenSees commands."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, Command, Stretch, command, titled
from builders.links import link_orientation
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import Damper
from fivestep_core.laws.opensees import OpenSeesMaterial
from fivestep_core.structure.structure import Structure

FIRST_DAMPER_TAG = 1_000_001
INNER_TAGS = 6  # for each damper: the most materials that it needs besides its element's own
_FIRST_INNER_TAG = 2_000_001


class DamperMaterials(NamedTuple):
    """The materials to define for one damper, and the tags of those that its link takes.

    The damper's force is the sum of the forces of those in its link.
    """

    defined: list[OpenSeesMaterial]
    used: list[Argument]


def damper_tags(number: int) -> tuple[int, int]:
    """Of damper `number`, counted from zero: its element's tag, and its first inner material's."""
    return FIRST_DAMPER_TAG + number, _FIRST_INNER_TAG + INNER_TAGS * number


def damper_materials(
    damper: Damper,
    tags: tuple[int, int],
    for_tcl: bool,
    at_rest: Stretch | None,
    units: tuple[float, float] = (1.0, 1.0),
) -> DamperMaterials:
    """The materials of a damper on its line, with its gain in them.

    Args:
        damper: One that has been sized.
        tags: That of its element, and the first of its `INNER_TAGS`.
        for_tcl: Whether they are for a Tcl script.
        at_rest: The stroke that gravity has given its link, if it has given any.
        units: The script's units of force and length, in N and m.
    """
    tag, inner_tag = tags
    law, limits = damper.line_law.in_units(*units), damper.limits.geared(damper.gain)
    limits = limits.in_units(*units)
    device_tag, stop_tag, moved_tag = range(inner_tag + 3, inner_tag + INNER_TAGS)
    try:
        if for_tcl:
            defined = law.tcl_materials(tag, inner_tag, at_rest, limits.slack)
        else:
            own_tag = device_tag if limits.has_stop else tag
            defined = law.opensees_materials(own_tag, inner_tag, limits.slack)
    except InputError as error:
        raise InputError(f'damper "{damper.label}" {error}') from None
    used = [material[1] for material in defined] if for_tcl else [tag]
    if not limits.has_stop:
        return DamperMaterials(defined, used)
    defined.append(limits.stop_material(stop_tag))
    if at_rest is not None:  # the piston is centred after gravity
        name, *ends = at_rest.words[:3]
        back = Stretch.of(map(int, ends[::-1]), map(float, at_rest.words[3:]), name)
        defined.append(("InitStrain", moved_tag, stop_tag, back))
    if for_tcl:
        return DamperMaterials(defined, [*used, defined[-1][1]])
    return DamperMaterials([*defined, ("Parallel", tag, device_tag, defined[-1][1])], used)


def line_strengths(
    dampers: Sequence[Damper], tags: Sequence[int], force_unit: float = 1.0
) -> dict[int, float]:
    """The force at which each element fails, by its tag, in a unit of so many N."""
    forces = (damper.limits.geared(damper.gain).strength / force_unit for damper in dampers)
    return {tag: float(force) for tag, force in zip(tags, forces, strict=True) if force < math.inf}


def _damper(
    structure: Structure, damper: Damper, number: int, for_tcl: bool, under_gravity: bool
) -> Iterator[Command]:
    tags = damper_tags(number)
    ends = [structure.index[label] + 1 for label in (damper.node_i, damper.node_j)]
    axes = damper_axes(structure.frame, damper)
    kind, direction = "twoNodeLink", 1
    orientation = link_orientation(axes, along_nodes=damper.axis is None, for_tcl=for_tcl)
    line = structure.points[ends[1] - 1] - structure.points[ends[0] - 1]
    if for_tcl and np.any(line) and abs(line @ axes[0]) < 1e-9:
        # In xara a link's x lies along its nodes, so a damper across them must act along y.
        kind = "zeroLength"
        direction = 2
        orientation = [*line, *axes[0]]
    # A zeroLength measures its stroke from where it is put in, and a twoNodeLink does not.
    at_rest = Stretch.of(ends, axes[0]) if under_gravity and kind == "twoNodeLink" else None
    defined, used = damper_materials(damper, tags, for_tcl, at_rest)
    yield from (command("uniaxialMaterial", *material) for material in defined)
    options: list[Argument] = ["-mat", *used, "-dir", *[direction] * len(used)]
    yield command(
        "element", kind, tags[0], *ends, *options, "-orient", *orientation, comment=damper.label
    )


def damper_commands(
    structure: Structure,
    dampers: Sequence[Damper],
    for_tcl: bool = False,
    under_gravity: bool = False,
) -> list[Command]:
    """Damper `n`, counted from zero, is element `FIRST_DAMPER_TAG + n`.

    With `under_gravity`, they are put into a frame that gravity has already deformed.
    """
    parts = (
        part
        for number, damper in enumerate(dampers)
        for part in _damper(structure, damper, number, for_tcl, under_gravity)
    )
    return titled("Dampers: a spring k in series with a dashpot c, alpha", parts)
