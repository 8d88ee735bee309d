"""The commands that add a chevron's apex, legs and guide to a script's model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from builders.commands import Argument, Command, command
from builders.links import link_orientation
from fivestep_core.building.chevrons import GUIDE_STIFFNESS, apex_node
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import local_axes
from fivestep_core.frame.chevron import Chevron
from fivestep_core.frame.model import Frame
from fivestep_core.frame.script import Call, OpenSeesScript


def chevron_commands(
    frame: Frame, script: OpenSeesScript, chevron: Chevron, for_tcl: bool = False
) -> Iterator[Command]:
    """The apex, two trusses and any guide, in the script's units. Their labels are their tags."""
    length, force, _ = script.units
    corners = [int(label) for label in (*chevron.feet, *chevron.heads)]
    counts = set(script.counts[np.isin(script.tags, corners)].tolist())
    if len(counts) > 1:
        raise InputError(
            f'the chevron of damper "{chevron.dampers[0]}" needs the same number of degrees of '
            "freedom at its four corners. Use a diagonal."
        )
    apex, tag, count = apex_node(frame, chevron), int(chevron.apex), counts.pop()
    place = script.own_vector(np.array(apex.point))[: script.dimensions] / length
    moves = script.own_vector(np.array([dof in frame.active for dof in ("ux", "uy", "uz")], float))
    # Trusses give the apex no stiffness against rotation.
    held = [int(dof >= script.dimensions or not moves[dof]) for dof in range(count)]
    title = f"Chevron with legs of {chevron.tube.name}"
    yield command("node", tag, *place.tolist(), "-ndf", count, comment=title)
    if any(held):
        yield command("fix", tag, *held)
    yield command("uniaxialMaterial", "Elastic", tag, chevron.modulus * length**2 / force)
    for leg, foot in zip(chevron.legs, chevron.feet, strict=True):
        yield command(
            "element", "Truss", int(leg), int(foot), tag, chevron.tube.area / length**2, tag
        )
    if chevron.guide:
        guide, head = int(chevron.guide), chevron.heads[0]
        axes = script.own_vector(local_axes(apex.point, frame.node[head].point))
        options: list[Argument] = ["-shearDist", 0.0, 0.0]
        options += ["-orient", *link_orientation(axes, True, for_tcl)]
        yield command("uniaxialMaterial", "Elastic", guide, GUIDE_STIFFNESS * length / force)
        material = ("-mat", guide, "-dir", 3)
        yield command("element", "twoNodeLink", guide, tag, int(head), *material, *options)


def calls_with_chevrons(
    frame: Frame, script: OpenSeesScript, chevrons: Sequence[Chevron]
) -> tuple[Call, ...]:
    """A script's own calls, with those of these chevrons after its last node or element."""
    calls = script.calls[: script.own_calls]
    at = 1 + max(n for n, (name, _) in enumerate(calls) if name in ("node", "element"))
    added = (
        (name, args) for own in chevrons for name, args, _ in chevron_commands(frame, script, own)
    )
    return (*calls[:at], *added, *calls[at:])
