"""Static loads on nodes and members, and the nodal loads that are equivalent to them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import member_axes
from fivestep_core.frame.model import Frame, GravityLoad, Member
from fivestep_core.ledger import Note
from fivestep_core.structure.member_springs import BendingPlane, bar_flexibilities
from fivestep_core.structure.structure import Structure

# A release is a spring this many times more flexible than its member.
_RELEASE_RATIO = 1e9


class LoadByPeriod(NamedTuple):
    """A code's seismic load whose size depends on a period that only the modes can give.

    Attributes:
        title: What messages call it.
        frame: The frame whose modes give the period.
        axis: The axis along which the load acts: 0 for X and 1 for Y.
        at: Gives the loads, and notes on them, for a fundamental period in s.
    """

    title: str
    frame: Frame
    axis: int
    at: Callable[[float], NotedLoads]


@dataclass
class Loads:
    """Forces and moments in global axes.

    The places of a member's loads are fractions of its length. `by_period` holds further loads,
    each with its factor, that are not yet forces. `follows_mass` says whether any of the loads was
    generated from the model's mass.
    """

    on_nodes: dict[str, Floats] = field(default_factory=lambda: defaultdict(lambda: np.zeros(6)))
    on_members: dict[str, list[tuple[float, Floats]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    by_period: list[tuple[LoadByPeriod, float]] = field(default_factory=list)
    follows_mass: bool = False

    @classmethod
    def of(cls, gravity: Iterable[GravityLoad]) -> Loads:
        """The loads that a frame holds as its gravity."""
        loads = cls()
        for label, place, load in gravity:
            if place is None:
                loads.on_nodes[label] += load
            else:
                loads.on_members[label].append((place, np.array(load)))
        return loads

    def as_gravity(self) -> tuple[GravityLoad, ...]:
        """The loads in the form that a frame holds them, with those at one place added up."""
        self.require_forces()
        sums: dict[tuple[str, float | None], Floats] = defaultdict(lambda: np.zeros(6))
        for label, load in self.on_nodes.items():
            sums[label, None] += load
        for label, points in self.on_members.items():
            for place, load in points:
                sums[label, round(float(place), 12)] += load
        return tuple(
            GravityLoad(*at, tuple(total.tolist())) for at, total in sums.items() if total.any()
        )

    def add(self, other: Loads, factor: float) -> None:
        """Add other loads, times a factor."""
        for label, load in other.on_nodes.items():
            self.on_nodes[label] += factor * load
        for label, points in other.on_members.items():
            self.on_members[label] += [(place, factor * load) for place, load in points]
        self.by_period += [(load, factor * own) for load, own in other.by_period]
        self.follows_mass |= other.follows_mass

    def require_forces(self) -> None:
        """Raise an `InputError` if a load still waits for its period, and so would be lost."""
        for load, _ in self.by_period:
            raise InputError(
                f"{load.title} has a program-calculated period, and cannot act here. Give it a "
                "user-defined period."
            )

    def lumped_forces(self, frame: Frame) -> dict[str, Floats]:
        """Forces on nodes, with each member's shared between its ends by the lever rule."""
        forces: dict[str, Floats] = defaultdict(lambda: np.zeros(3))
        for label, load in self.on_nodes.items():
            forces[label] += load[:3]
        for member in frame.members:
            if points := self.on_members.get(member.label):
                places, loads = map(np.array, zip(*points, strict=True))
                forces[member.node_i] += (1 - places) @ loads[:, :3]
                forces[member.node_j] += places @ loads[:, :3]
        return forces


NotedLoads = tuple[Loads, list[Note]]


def _held_far_end(
    plane: BendingPlane, length: float, at: float, force: float, moment: float
) -> Floats:
    """The shear and moment that hold end j still, by the force method."""
    whole = plane.strips()
    if whole[0][1] == math.inf:
        return np.array([-(force * at + moment) / length, 0.0])
    bending = sum(strip[1] for strip in whole)
    ends = [(place, min(give, _RELEASE_RATIO * bending), 0.0) for place, give in plane.hinges]
    ends += [
        (place, 0.0, min(give, _RELEASE_RATIO * bending * length**2)) for place, give in plane.slips
    ]
    flexibility, gap = np.zeros((2, 2)), np.zeros(2)
    for place, bend, slip in (*whole, *ends):
        lever = length - place
        flexibility += [[bend * lever**2 + slip, bend * lever], [bend * lever, bend]]
    for place, bend, slip in (*plane.strips(until=at), *(end for end in ends if end[0] < at)):
        turn = bend * (force * (at - place) + moment)
        gap += [turn * (length - place) + slip * force, turn]
    return np.asarray(-np.linalg.solve(flexibility, gap), dtype=float)


def fixed_end_forces(member: Member, length: float, points: list[tuple[float, Floats]]) -> Floats:
    """The 12 forces on a member's held ends, in its own axes, under loads in those axes."""
    planes = [BendingPlane(member, length, plane) for plane in (0, 1)]
    far, total = np.zeros(6), np.zeros(6)
    for share, load in points:
        at = share * length
        for index in (0, 3):
            start, body, end = bar_flexibilities(member, length, twist=index == 3)
            body = body if body < math.inf else 1.0
            start = min(start, _RELEASE_RATIO * body)
            end = min(end, _RELEASE_RATIO * body)
            far[index] -= load[index] * (start + share * body) / (start + body + end)
        far[[1, 5]] += _held_far_end(planes[0], length, at, load[1], load[5])
        far[[2, 4]] += _held_far_end(planes[1], length, at, load[2], -load[4]) * [1, -1]
        total += load + at * np.array([0, 0, 0, 0, -load[2], load[1]])
    near = -(total + far + length * np.array([0, 0, 0, 0, -far[2], far[1]]))
    return np.concatenate([near, far])


def in_own_axes(points: list[tuple[float, Floats]], axes: Floats) -> list[tuple[float, Floats]]:
    """A member's point loads, turned from global axes into its own."""
    return [(place, (load.reshape(2, 3) @ axes.T).ravel()) for place, load in points]


def equivalent_loads(structure: Structure, loads: Loads) -> tuple[Floats, Floats]:
    """The load on each freedom, and the fixed-end forces to add to the members' end forces."""
    loads.require_forces()
    frame = structure.frame
    nodal = np.zeros(structure.masses.shape)
    fixed_ends = np.zeros((len(frame.members), 12))
    for label, load in loads.on_nodes.items():
        nodal[structure.index[label]] += load
    for member, ends in zip(frame.members, fixed_ends, strict=True):
        if points := loads.on_members.get(member.label):
            axes = member_axes(frame, member)
            local = in_own_axes(points, axes)
            ends[:] = fixed_end_forces(member, frame.length(member), local)
            both = [structure.index[member.node_i], structure.index[member.node_j]]
            nodal[both] -= (ends.reshape(4, 3) @ axes).reshape(2, 6)
    structure.check_load_path(nodal)
    return nodal.ravel(), fixed_ends.ravel()
