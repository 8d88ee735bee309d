"""The tables that our own export keeps inside a drawing, since lines alone hold no properties."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import ALL_DOFS, TRANSLATIONS, Damper, Frame, Member, Node, Vector
from fivestep_core.ledger import Note
from interop.dxf.entities import Drawing
from interop.dxf.layers import Layer, default_layer
from interop.tables.frame_reader import frame_from_grids
from interop.tables.grids import text_grid
from interop.units import DeclaredUnits
from interop.unused import Unused, unused_notes


def signature(figures: list[tuple[str, list[list[float]]]]) -> list[str]:
    """A description of the drawn figures that does not depend on their order."""
    return sorted(
        " ".join([layer, *(f"{round(v, 5) + 0:.5f}" for point in points for v in point)])
        for layer, points in figures
    )


def is_unchanged(drawing: Drawing) -> bool:
    """Whether the lines are still those that the tables were stored with."""
    drawn = [
        (f.layer, f.points.tolist())
        for f in drawing.figures
        if default_layer(f.layer).role != "ignore"
    ]
    return bool(signature(drawn) == drawing.stored.get("figures"))


def stored_frame(drawing: Drawing, path: Path) -> Frame | None:
    """The frame of the tables stored in a drawing, if it has any."""
    if drawing.stored is None:
        return None
    tables = drawing.stored.get("tables") if isinstance(drawing.stored, dict) else None
    if not (isinstance(tables, dict) and all(isinstance(text, str) for text in tables.values())):
        raise InputError("the tables that fivestep stored in it are damaged.")
    grids = [text_grid(text, name, f"its stored table {name}") for name, text in tables.items()]
    return frame_from_grids(grids, path, DeclaredUnits())


def drawn_support(node: Node, active: frozenset[str]) -> frozenset[str]:
    """The support that a drawing shows for a node: fixed, pinned or none."""
    if not (node.restraints and node.restraints >= TRANSLATIONS & active):
        return frozenset()
    return TRANSLATIONS if node.restraints == TRANSLATIONS else ALL_DOFS


def _recalled_node(drawn: Node, old: Node, active: frozenset[str]) -> Node:
    """A drawn node with its stored mass, load and support.

    A symbol cannot show a roller, so the stored support holds until another one is drawn.
    """
    is_as_exported = drawn.restraints == drawn_support(old, active)
    restraints = old.restraints if is_as_exported else drawn.restraints
    return replace(drawn, mass=old.mass, load=old.load, restraints=restraints)


def _recalled_member(drawn: Member, old: Member, layer: Layer) -> Member:
    """The stored member, with whatever the project states for its layer."""
    member = replace(old, label=drawn.label, node_i=drawn.node_i, node_j=drawn.node_j)
    if layer.release:
        member = replace(member, fixity_i=drawn.fixity_i, fixity_j=drawn.fixity_j)
    if layer.angle is not None:
        member = replace(member, angle=layer.angle)
    return replace(member, section=drawn.section)


def _reason_note(is_edited: bool) -> Note:
    if is_edited:
        text = (
            "The drawing has changed since it was exported. New or moved lines have only their "
            "layer's properties."
        )
        return Note("warning", text)
    text = (
        "The exported drawing is read from its lines, because the project gives [layers], "
        "[drawing] or another length unit. Those keys replace the stored properties."
    )
    return Note("assumed", text)


def recall_properties(
    frame: Frame, stored: Frame, layers: Sequence[Layer], is_edited: bool
) -> Frame:
    """A frame that was read from its lines, with the stored properties of its unmoved parts.

    Args:
        frame: The frame as the lines and the project give it.
        stored: The frame that was exported.
        layers: The layer of each of the frame's members. What a layer states is kept.
        is_edited: Whether the lines have changed since the export.
    """

    def place(point: Vector) -> tuple[float, ...]:
        return tuple(round(value, 3) + 0 for value in point)

    def ends(owner: Frame, line: Member | Damper) -> tuple[tuple[float, ...], ...]:
        return tuple(place(owner.node[end].point) for end in (line.node_i, line.node_j))

    nodes = {place(node.point): node for node in stored.nodes}
    members = {ends(stored, member): member for member in stored.members}
    dampers = {ends(stored, damper): damper for damper in stored.dampers}
    new_nodes = [
        _recalled_node(n, old, stored.active) if (old := nodes.pop(place(n.point), None)) else n
        for n in frame.nodes
    ]
    new_members = [
        _recalled_member(m, was, layer) if (was := members.pop(ends(frame, m), None)) else m
        for m, layer in zip(frame.members, layers, strict=True)
    ]
    new_dampers = [
        replace(had, label=d.label, node_i=d.node_i, node_j=d.node_j)
        if (had := dampers.get(ends(frame, d)))
        else d
        for d in frame.dampers
    ]
    drawn_dampers = {ends(frame, damper) for damper in frame.dampers}
    notes = [_reason_note(is_edited)]
    advice = "A floor of a drawing joins all the nodes at its level."
    partial = (floor.label for floor in stored.floors if floor.nodes)
    notes += unused_notes(
        Unused("The drawing", "on_floor list of floor", name, advice=advice) for name in partial
    )
    lost = {
        "the mass of moved node": [node.label for node in nodes.values() if any(node.mass)],
        "the releases, offsets or angle of moved member": [
            m.label for m in members.values() if m.angle or not m.plain
        ],
        "the load of moved node or member": [
            item.label for moved in (nodes, members) for item in moved.values() if item.load
        ],
        "in a drawing read from its lines, spring": [spring.label for spring in stored.springs],
        "in a drawing read from its lines, shell": [shell.label for shell in stored.shells],
        "in a drawing read from its lines, the P-Delta load of node": [
            label for label, _ in stored.gravity
        ],
        "in a drawing read from its lines, the gravity load on": list(
            {load.label: 0 for load in stored.gravity_loads}
        ),
        "the one-way action of moved member": [m.label for m in members.values() if m.only],
        "the limits or the relief valve of moved damper": [
            had.label
            for key, had in dampers.items()
            if (had.has_limits or had.relief_force) and key not in drawn_dampers
        ],
        "the hinges of moved member": [m.label for m in members.values() if m.assigned_hinges],
    }
    notes += [
        Note("unsupported", f"{what} {listed(labels)}.") for what, labels in lost.items() if labels
    ]
    return replace(
        frame,
        nodes=tuple(new_nodes),
        members=tuple(new_members),
        dampers=tuple(new_dampers),
        active=stored.active,
    ).noting(*notes)
