"""Dampers, with their slack and end stops, as OpenSees commands.

A damper is one link. Its end stops are a second link beside it. Its slack is a gap in series with
it, at a node of its own: the `LGap` of OpenSees's dampers does not start with the pins centred, is
not repeatable, and closes with a jump in force.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from builders.commands import Argument, Command, Stretch, command, titled
from builders.links import link_orientation
from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import damper_axes, local_axes
from fivestep_core.frame.model import Damper
from fivestep_core.structure.structure import Structure

FIRST_DAMPER_TAG = 1_000_001
INNER_TAGS = 6  # for each damper: the most materials that it needs besides its element's own
_FIRST_INNER_TAG = 2_000_001


class DamperTags(NamedTuple):
    """The tag of a damper's element and material, and the first of its `INNER_TAGS`."""

    element: int
    inner: int

    @classmethod
    def of(cls, number: int) -> DamperTags:
        """The line of the frame's damper that has this number, counted from zero."""
        return cls(FIRST_DAMPER_TAG + number, _FIRST_INNER_TAG + INNER_TAGS * number)

    @property
    def pin(self) -> int:
        """The tag of the node, the material and the element of its slack."""
        return self.inner + 3

    @property
    def stop(self) -> int:
        """The tag of the material and the element of its end stops."""
        return self.inner + 4


class DamperLine(NamedTuple):
    """Where a damper is, in the coordinates and the units of a model.

    Attributes:
        ends: The tags of its nodes.
        start: The coordinates of its first node.
        axis: The unit vector along which it acts, with three components.
        freedoms: How many each of its nodes has.
        link: Gives the command of a link along it, from a tag, two nodes and the materials.
        stretch: The name of the script's procedure that gives the stroke under gravity. It is
            empty with no gravity, and for a zeroLength, which starts from where it is put in.
        units: The model's units of force and length, in N and m.
    """

    ends: tuple[int, int]
    start: Sequence[float]
    axis: Floats
    freedoms: int
    link: Callable[[int, tuple[int, int], list[Argument]], Command]
    stretch: str = ""
    units: tuple[float, float] = (1.0, 1.0)

    def at_rest(self, ends: tuple[int, int]) -> Stretch | None:
        """The stroke that gravity has given a link between these nodes, if it has given any."""
        axis = self.axis[: len(self.start)]
        return Stretch.of(ends, axis, self.stretch) if self.stretch else None


def pin_commands(damper: Damper, tags: DamperTags, line: DamperLine) -> list[Command]:
    """The node and the gap of any slack. They must come before modes are found for damping."""
    if not damper.slack:
        return []
    law = damper.line_law.in_units(*line.units)
    if law.is_rigid:
        raise InputError(
            f'damper "{damper.label}" is rigid with slack in its pins, which OpenSees cannot '
            "solve. Give it a finite k, or use the condensed engine."
        )
    limits = damper.limits.geared(damper.gain).in_units(*line.units)
    # One freedom is enough. Along the others, the forces of the gap and the damper cancel.
    held = [int(freedom != np.abs(line.axis).argmax()) for freedom in range(line.freedoms)]
    x, y, _ = line.axis
    across = (-y, x, 0.0) if len(line.start) == 2 else local_axes((0, 0, 0), tuple(line.axis))[1]
    options: list[Argument] = ["-mat", tags.pin, "-dir", 1, "-orient", *line.axis, *across]
    return [
        command("node", tags.pin, *line.start, "-ndf", line.freedoms, comment=damper.label),
        command("fix", tags.pin, *held),
        command("uniaxialMaterial", *limits.slack_material(tags.pin, 2 * law.k)),
        command("element", "zeroLength", tags.pin, line.ends[0], tags.pin, *options),
    ]


def device_commands(
    damper: Damper, tags: DamperTags, line: DamperLine, for_tcl: bool
) -> Iterator[Command]:
    """A damper, with its gain in its materials, and any end stops. Its `pin_commands` are first."""
    law, ends = damper.line_law.in_units(*line.units), line.ends
    if damper.slack:  # the pins have half of the give
        law, ends = law._replace(k=2 * law.k), (tags.pin, ends[1])
    try:
        materials = law.opensees_materials(*tags)
        materials = law.tcl_materials(*tags, line.at_rest(ends)) if for_tcl else materials
    except InputError as error:
        raise InputError(f'damper "{damper.label}" {error}') from None
    yield from (command("uniaxialMaterial", *material) for material in materials)
    used = [material[1] for material in (materials if for_tcl else materials[-1:])]
    yield line.link(tags.element, ends, used)
    if (limits := damper.limits.geared(damper.gain).in_units(*line.units)).has_stop:
        stop = tags.stop
        yield command("uniaxialMaterial", *limits.stop_material(stop))
        if back := line.at_rest((line.ends[1], line.ends[0])):  # it is centred after gravity
            yield command("uniaxialMaterial", "InitStrain", stop := stop + 1, tags.stop, back)
        link = line.link(tags.stop, line.ends, [stop])
        yield link._replace(comment=f"{damper.label}: end stops")


def stop_elements(dampers: Sequence[Damper], tags: Sequence[DamperTags]) -> dict[int, int]:
    """The element of any end stops, by that of their damper. The forces of the two add up."""
    pairs = zip(dampers, tags, strict=True)
    return {own.element: own.stop for damper, own in pairs if damper.stroke_limit}


def line_strengths(
    dampers: Sequence[Damper], tags: Sequence[DamperTags], force_unit: float = 1.0
) -> dict[int, float]:
    """The force at which a damper fails, by its element, in a unit of so many N."""
    forces = (damper.limits.geared(damper.gain).strength / force_unit for damper in dampers)
    pairs = zip(tags, forces, strict=True)
    return {own.element: float(force) for own, force in pairs if force < math.inf}


def frame_damper_tags(dampers: Sequence[Damper]) -> list[DamperTags]:
    """The tags of each of these dampers, in a model that is built from a frame."""
    return list(map(DamperTags.of, range(len(dampers))))


def _line(structure: Structure, damper: Damper, for_tcl: bool, under_gravity: bool) -> DamperLine:
    first, second = structure.index[damper.node_i], structure.index[damper.node_j]
    axes = damper_axes(structure.frame, damper)
    kind, direction = "twoNodeLink", 1
    orientation = link_orientation(axes, along_nodes=damper.axis is None, for_tcl=for_tcl)
    span = structure.points[second] - structure.points[first]
    if for_tcl and np.any(span) and abs(span @ axes[0]) < 1e-9:
        # In xara a link's x lies along its nodes, so a damper across them must act along y.
        kind, direction, orientation = "zeroLength", 2, [*span, *axes[0]]

    def link(tag: int, ends: tuple[int, int], used: list[Argument]) -> Command:
        options = ("-mat", *used, "-dir", *[direction] * len(used), "-orient", *orientation)
        return command("element", kind, tag, *ends, *options, comment=damper.label)

    stretch = "stretch" if under_gravity and kind == "twoNodeLink" else ""
    start = structure.points[first].tolist()
    return DamperLine((first + 1, second + 1), start, axes[0], 6, link, stretch)


def slack_commands(structure: Structure, dampers: Sequence[Damper]) -> list[Command]:
    """The `pin_commands` of a frame's dampers."""
    parts = (
        part
        for damper, tags in zip(dampers, frame_damper_tags(dampers), strict=True)
        if damper.slack
        for part in pin_commands(damper, tags, _line(structure, damper, False, False))
    )
    return titled("Slack in the dampers' pins", parts)


def damper_commands(
    structure: Structure,
    dampers: Sequence[Damper],
    for_tcl: bool = False,
    under_gravity: bool = False,
) -> list[Command]:
    """Damper `n`, counted from zero, is element `FIRST_DAMPER_TAG + n`. Its slack is not here.

    With `under_gravity`, they are put into a frame that gravity has already deformed.
    """
    commands: list[Command] = []
    for damper, tags in zip(dampers, frame_damper_tags(dampers), strict=True):
        line = _line(structure, damper, for_tcl, under_gravity)
        commands += device_commands(damper, tags, line, for_tcl)
    return titled("Dampers: a spring k in series with a dashpot c, alpha", commands)
