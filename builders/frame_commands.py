"""The bare frame as OpenSees commands.

Point `p` of the structure is node `p + 1`, and member `m` is element `m + 1`. All mass is nodal.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from builders.commands import Command, command, titled
from builders.elements import write_elements
from builders.hinge_commands import hinge_commands, inner_node_commands
from builders.hinge_layout import HingeLayout, hinge_layout
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.structure.structure import Structure


def point_labels(structure: Structure) -> list[str]:
    """The name of each point, for the reader of a script."""
    labels = [node.label for node in structure.frame.nodes]
    return labels + [f"centre of floor {diaphragm.label}" for diaphragm in structure.diaphragms]


def _nodes(structure: Structure) -> Iterator[Command]:
    labels = point_labels(structure)
    for tag, (point, label) in enumerate(zip(structure.points, labels, strict=True), start=1):
        yield command("node", tag, *point, comment=label)


def diaphragm_commands(structure: Structure) -> Iterator[Command]:
    """The constraints of the rigid floors."""
    for label, centre, nodes in structure.diaphragms:
        tags = [node + 1 for node in nodes]
        if structure.fixed[centre, 5]:
            # With a tied freedom of its centre fixed, rigidDiaphragm gives wrong histories.
            moving = [dof + 1 for dof in (0, 1) if not structure.fixed[centre, dof]]
            yield from (command("equalDOF", centre + 1, tag, *moving) for tag in tags)
        else:
            yield command("rigidDiaphragm", 3, centre + 1, *tags, comment=label)


def frame_commands(
    structure: Structure,
    for_tcl: bool = False,
    hinges: Sequence[Hinge] = (),
    for_bearings: bool = False,
    layout: HingeLayout | None = None,
) -> list[Command]:
    """Commands that wipe the domain and build the bare frame, with any hinges.

    With `for_bearings`, the axial force and the shears of the isolators are still to be added.
    A `layout` takes the place of that of the hinges.
    """
    layout = layout or hinge_layout(structure, hinges)
    fixes = (
        command("fix", tag, *map(int, fixed))
        for tag, fixed in enumerate(structure.fixed, start=1)
        if fixed.any()
    )
    masses = (
        command("mass", tag, *mass)
        for tag, mass in enumerate(structure.masses, start=1)
        if mass.any()
    )
    return [
        command("wipe"),
        command("model", "basic", "-ndm", 3, "-ndf", 6),
        *titled("Nodes", _nodes(structure)),
        *titled("Supports, and freedoms that are not used", fixes),
        *titled("Masses", masses),
        *titled("Rigid floors", diaphragm_commands(structure)),
        *inner_node_commands(structure, layout),
        *write_elements(structure, for_tcl, layout, for_bearings)[0],
        *hinge_commands(hinges, layout, for_tcl),
    ]
