"""Gravity loads on the nodes: for P-Delta, and where a model has none of its own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.mending.connectivity import connected
from fivestep_core.structure.floor_mass import centred_shares
from fivestep_core.structure.stability import WHOLE_WEIGHT
from fivestep_core.structure.structure import Structure, lumped_masses

_PLAUSIBLE_LOAD = (WHOLE_WEIGHT, 2.0)  # over the weight of the seismic mass


def seismic_weights(frame: Frame) -> tuple[tuple[str, Vector], ...]:
    """The weight of the mass of a connected frame, as forces on its nodes, in N."""
    index = {node.label: number for number, node in enumerate(frame.nodes)}
    masses = lumped_masses(frame)[:, :3].max(axis=1)
    for floor in frame.floors:
        nodes = frame.floor_nodes(floor)
        bearing = [node for node in nodes if node.label in frame.framed]
        # Weight on a node that only the diaphragm holds would never reach the columns.
        hanging = [index[node.label] for node in nodes if node.label not in frame.framed]
        total = floor.mass + masses[hanging].sum()
        masses[hanging] = 0.0
        if total and bearing:
            shares = centred_shares(floor, np.array([node.point[:2] for node in bearing]))
            masses[[index[node.label] for node in bearing]] += total * shares
    loads = zip(frame.nodes, masses.tolist(), strict=True)
    return tuple((node.label, (0.0, 0.0, -GRAVITY * mass)) for node, mass in loads if mass)


def lumped_loads(frame: Frame) -> tuple[tuple[str, Vector], ...]:
    """The weight on each node, with its share of that on each member that it ends, in N."""
    loads = {node.label: node.load for node in frame.nodes}
    for member in frame.members:
        for end in (member.node_i, member.node_j):
            loads[end] += member.load * frame.length(member) / 2
    members = {member.label: member for member in frame.members}
    for label, place, load in frame.gravity_loads:
        if place is None:
            loads[label] -= load[2]
        else:
            loads[members[label].node_i] -= (1 - place) * load[2]
            loads[members[label].node_j] -= place * load[2]
    return tuple((label, (0.0, 0.0, -load)) for label, load in loads.items() if load)


def loads_note(frame: Frame) -> Note:
    """How the `load` of the members and nodes compares with the weight of the mass."""
    load = -sum(force[2] for _, force in lumped_loads(frame))
    weight = -sum(force[2] for _, force in seismic_weights(frame))
    text = f"Gravity is the load of the members and nodes, {load / 1e3:,.0f} kN in all."
    if not weight:
        return Note("assumed", text)
    text += f" That is {load / weight:.0%} of the weight of the seismic mass, which is not added."
    if _PLAUSIBLE_LOAD[0] <= load / weight <= _PLAUSIBLE_LOAD[1]:
        return Note("assumed", text)
    return Note(
        "warning",
        f"{text} Check that the loads are complete, positive downward, and in the right unit.",
    )


def with_gravity(frame: Frame, p_delta: bool | None) -> Frame:
    """The frame with P-Delta switched on or off.

    With None, or in a script, P-Delta is left as the model has it.
    """
    if frame.script is not None:
        return frame
    if not p_delta or frame.gravity:
        return replace(frame, gravity=()) if p_delta is False else frame
    frame = connected(frame)
    if frame.has_loads:
        return replace(frame, gravity=lumped_loads(frame)).noting(loads_note(frame))
    text = "The gravity load for P-Delta is the weight of the seismic mass."
    return replace(frame, gravity=seismic_weights(frame)).noting(Note("assumed", text))


def with_p_delta_if_it_yields(structure: Structure) -> Structure:
    """The structure with a load for P-Delta, if it has strengths and no such load of its own."""
    frame = structure.frame
    if frame.gravity or not frame.has_strengths:
        return structure
    text = (
        "P-Delta is included because the frame can yield, and gravity then governs sway collapse. "
        "To leave it out, set p_delta = false under [analysis]."
    )
    loaded = with_gravity(frame.noting(Note("assumed", text)), p_delta=True)
    added = (note for note in loaded.ledger if note not in frame.ledger)
    return replace(structure, frame=loaded, ledger=(*structure.ledger, *added))
