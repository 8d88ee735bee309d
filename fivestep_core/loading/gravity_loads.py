"""Static loads on a frame with hinges, such as the gravity that is on it before it is shaken."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import Member, Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.loads import Loads, equivalent_loads, fixed_end_forces, in_own_axes
from fivestep_core.structure.gravity import loads_note, seismic_weights
from fivestep_core.structure.member_springs import gauss_rule
from fivestep_core.structure.structure import Structure


@dataclass(frozen=True)
class FrameLoads:
    """The static loads on a frame, in N, N m and N/m.

    Attributes:
        nodal: The load on each degree of freedom, with the equivalents of the loads on the members.
        along: Each member's uniform load along each of its own axes.
        near_ends: The forces on end i of each member while both its ends are held.
        lengths: The lengths of the members, in m.
        points: Each member's point loads: the place as a fraction of the length, and the six
            components in the member's axes.
    """

    nodal: Floats
    along: Floats
    near_ends: Floats
    lengths: Floats
    points: Mapping[int, list[tuple[float, Floats]]]

    def held_forces(self, member: int, place: float | Floats) -> Floats:
        """The six forces at a fraction of a member's length, while both its ends are held.

        An array of shares gives a row for each.
        """
        places = np.asarray(place)[..., None]
        x = places * self.lengths[member]
        near = self.near_ends[member]
        load = self.along[member]
        turning = x * near[:3] + x**2 / 2 * load
        passed = x * np.concatenate([load, np.zeros(3)])
        for share, point in self.points.get(member, ()):
            passed += (share < places) * point
            turning += np.maximum(x - share * self.lengths[member], 0.0) * point[:3]
        forces = -near - passed
        forces[..., 4] -= turning[..., 2]
        forces[..., 5] += turning[..., 1]
        return np.asarray(forces)


@lru_cache(maxsize=4096)  # a building repeats a few beams
def _uniform_load_ends(member: Member, length: float, load: Vector) -> Floats:
    edges = sorted({0.0, member.offsets[0] / length, 1 - member.offsets[1] / length, 1.0})
    whole = length * np.array([*load, 0.0, 0.0, 0.0])
    points = [
        (start + share * (end - start), weight * (end - start) * whole)
        for start, end in pairwise(edges)
        for share, weight in gauss_rule(8 if member.section_j else 2)
    ]
    return fixed_end_forces(member, length, points)


def gravity_on_nodes(structure: Structure) -> tuple[tuple[tuple[str, Vector], ...], Note]:
    """The part of gravity that is a force on a node, in N by its label, and where it comes from."""
    frame = structure.frame
    if frame.has_loads:
        loads = tuple((node.label, (0.0, 0.0, -node.load)) for node in frame.nodes)
        return loads, loads_note(frame)
    text = (
        "No member has a load, so gravity is the weight of the seismic mass, or the load for "
        "P-Delta, on the joints."
    )
    if frame.has_elastic_links and not frame.has_strengths:
        text += " Check this load, because it decides when a gap opens or a footing lifts off."
    else:
        text += " The beams then have no gravity moments, so they yield later than the real beams."
    note = Note("warning" if frame.members else "assumed", text)
    return frame.gravity or seismic_weights(frame), note


def point_loads(structure: Structure, loads: Loads) -> FrameLoads:
    """Loads at nodes and at points of members, in the form that the hinges need."""
    frame = structure.frame
    nodal, fixed_ends = equivalent_loads(structure, loads)
    points = {}
    for number, member in enumerate(frame.members):
        if own := loads.on_members.get(member.label):
            points[number] = in_own_axes(own, member_axes(frame, member))
    lengths = np.array([frame.length(member) for member in frame.members])
    near_ends = fixed_ends.reshape(-1, 12)[:, :6]
    return FrameLoads(nodal, np.zeros((len(lengths), 3)), near_ends, lengths, points)


def gravity_loads(structure: Structure) -> tuple[FrameLoads, Note]:
    """The gravity load, and a note that says where it comes from.

    It is the frame's own loads, or else the loads for P-Delta, or else the seismic weight.
    """
    frame = structure.frame
    found = point_loads(structure, Loads.of(frame.gravity_loads))
    nodal = found.nodal.reshape(-1, 6)
    along = found.along
    near_ends = found.near_ends
    lengths = found.lengths
    on_nodes, note = gravity_on_nodes(structure)
    for label, force in on_nodes:
        nodal[structure.index[label], :3] += force
    for number, member in enumerate(frame.members):
        if member.load:
            axes = member_axes(frame, member)
            along[number] = -member.load * axes[:, 2]
            alike = replace(member, label="", node_i="", node_j="", parent="")
            ends = _uniform_load_ends(alike, lengths[number], tuple(along[number]))
            near_ends[number] += ends[:6]
            both = [structure.index[member.node_i], structure.index[member.node_j]]
            nodal[both] -= (ends.reshape(4, 3) @ axes).reshape(2, 6)
    return found, note
