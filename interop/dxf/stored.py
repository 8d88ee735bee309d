"""The tables that our own export keeps inside a drawing, since lines alone hold no properties."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from fivestep_core.errors import InputError, listed
from fivestep_core.frame.model import Damper, Frame, Member, Vector
from fivestep_core.ledger import Note
from interop.dxf.entities import Drawing
from interop.dxf.layers import default_layer
from interop.tables.frame_reader import frame_from_grids
from interop.tables.grids import text_grid
from interop.units import DeclaredUnits


def signature(figures: list[tuple[str, list[list[float]]]]) -> list[str]:
    """What is drawn, whatever its order."""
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


def recall_properties(frame: Frame, stored: Frame) -> Frame:
    """In an edited drawing, whatever is still in its place keeps its properties."""

    def place(point: Vector) -> tuple[float, ...]:
        return tuple(round(value, 3) + 0 for value in point)

    def ends(owner: Frame, line: Member | Damper) -> tuple[tuple[float, ...], ...]:
        return tuple(place(owner.node[end].point) for end in (line.node_i, line.node_j))

    nodes = {place(node.point): node for node in stored.nodes}
    members = {ends(stored, member): member for member in stored.members}
    dampers = {ends(stored, damper): damper for damper in stored.dampers}
    new_nodes = [
        replace(n, mass=old.mass, load=old.load) if (old := nodes.pop(place(n.point), None)) else n
        for n in frame.nodes
    ]
    new_members = [
        replace(was, label=m.label, node_i=m.node_i, node_j=m.node_j, section=m.section)
        if (was := members.pop(ends(frame, m), None))
        else m
        for m in frame.members
    ]
    new_dampers = [
        replace(d, c=had.c, alpha=had.alpha, k=had.k, axis=had.axis, gain=had.gain)
        if (had := dampers.get(ends(frame, d)))
        else d
        for d in frame.dampers
    ]
    notes = [
        Note(
            "warning",
            "The drawing has changed since it was exported. New or moved lines have only their "
            "layer's properties.",
        )
    ]
    lost = {
        "the mass of moved node": [node.label for node in nodes.values() if any(node.mass)],
        "the releases, offsets or angle of moved member": [
            m.label for m in members.values() if m.angle or not m.plain
        ],
        "the load of moved node or member": [
            item.label for moved in (nodes, members) for item in moved.values() if item.load
        ],
        "in a changed drawing, spring": [spring.label for spring in stored.springs],
        "in a changed drawing, shell": [shell.label for shell in stored.shells],
        "in a changed drawing, the P-Delta load of node": [label for label, _ in stored.gravity],
        "in a changed drawing, the gravity load on": list(
            {load.label: 0 for load in stored.gravity_loads}
        ),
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
