"""The beams that collect the dampers' horizontal forces from a floor.

A rigid floor hides their axial force, so it is found by statics. The dampers load some joints of a
line of beams, and the slab takes the sum of those loads out of the line. Wherever it does so, a
beam carries no more than the larger of the two sums of the loads on either side of it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from builders.stand_ins import finite_springs
from fivestep_core.arrays import Floats
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.frame.model import Damper
from fivestep_core.structure.damper_hardware import hardware_points
from fivestep_core.structure.spring_sets import member_set
from fivestep_core.structure.structure import Structure
from verification.analysis.modal import Modes

COLLECTOR_SUMS = 5  # the load on a joint, and two sums for the beam on each side of it
_IN_LINE = math.cos(math.radians(10))
_LEAST_SHARE = 0.02  # of a damper's force: less comes from the bending of its braces


class Collector(NamedTuple):
    """One joint that dampers load, along one line in plan.

    Attributes:
        joint: The number of its point.
        heading: The unit vector of the line, in global X and Y.
        beams: The numbers of the members that end at the joint along that line.
        is_rigid: Whether the joint is part of a rigid floor.
        sums: For a unit tension in each damper, the `COLLECTOR_SUMS`: the load on the joint, and
            then the sums of loads. The largest sum is the force that a rigid floor hides.
    """

    joint: int
    heading: Floats
    beams: tuple[int, ...]
    is_rigid: bool
    sums: Floats


def _joint_loads(modes: Modes, dampers: Sequence[Damper], held: Floats) -> dict[int, Floats]:
    """The X and Y loads on each joint from a unit tension in each damper.

    They act directly and through braces.
    """
    structure, reduced = modes.structure, modes.reduced
    hardware = hardware_points(structure, dampers)
    loads: dict[int, Floats] = defaultdict(lambda: np.zeros((len(dampers), 2)))
    strokes = structure.stroke_rows(dampers).tocoo()
    for damper, freedom, weight in zip(*strokes.coords, strokes.data, strict=True):
        if freedom % 6 < 2:
            loads[int(freedom) // 6][damper, freedom % 6] -= weight
    if hardware:
        members, springs = member_set(structure.frame, structure.points), finite_springs(structure)
        stretches = springs.deformation_rows(structure.masses.size) @ reduced.shapes.T
        in_springs = (springs.end_force_rows() @ stretches).T if len(springs.ends) else stretches.T
        for elements, forces in ((members, reduced.member_forces), (springs, in_springs)):
            for brace, end in np.argwhere(np.isin(elements.ends[:, ::-1], list(hardware))).tolist():
                first = 12 * brace + 6 * end
                on_brace = held @ forces[:, first : first + 3] @ elements.axes[brace]
                loads[int(elements.ends[brace, end])] -= on_brace[:, :2]
    return {
        joint: load
        for joint, load in sorted(loads.items())
        if joint not in hardware and not structure.grounded[joint, :2].any()
    }


class _Beams:
    """The level members of a structure, and the lines that they form."""

    def __init__(self, structure: Structure) -> None:
        frame, plan = structure.frame, structure.points[:, :2]
        self.floor_of = {point: floor for floor in structure.diaphragms for point in floor.nodes}
        # By joint: the number of each beam, its other end, and the unit vector towards that end.
        self.at: dict[int, list[tuple[int, int, Floats]]] = defaultdict(list)
        for number, member in enumerate(frame.members):
            if is_horizontal(frame, member):
                i, j = frame.index[member.node_i], frame.index[member.node_j]
                heading = (plan[j] - plan[i]) / math.dist(plan[j], plan[i])
                self.at[i].append((number, j, heading))
                self.at[j].append((number, i, -heading))

    def in_line(self, joint: int, heading: Floats) -> tuple[int, ...]:
        """The numbers of the beams that end at a joint along a line, on either side."""
        return tuple(n for n, _, along in self.at[joint] if abs(along @ heading) >= _IN_LINE)

    def hidden_run(self, joint: int, heading: Floats) -> list[int]:
        """The joints that beams lead to from a joint, along a heading and in its rigid floor."""
        run, floor = [joint], self.floor_of.get(joint)
        while floor is not None and (
            onward := [
                end
                for _, end, along in self.at[run[-1]]
                if along @ heading >= _IN_LINE and self.floor_of.get(end) is floor
            ]
        ):
            run.append(onward[0])
        return run[1:]


def _by_line(load: Floats, least: Floats) -> list[tuple[Floats, Floats]]:
    """Each line along which a joint is loaded: its heading, and each damper's load along it."""
    lines: list[tuple[Floats, Floats]] = []
    sizes = np.hypot(*load.T)
    for damper in sorted(np.flatnonzero(sizes >= least).tolist(), key=lambda n: -sizes[n]):
        own = load[damper] / sizes[damper]
        if not any(abs(heading @ own) >= _IN_LINE for heading, _ in lines):
            lines.append((own * np.sign(own[np.abs(own).argmax()]), np.zeros(len(load))))
        heading, along = max(lines, key=lambda line: abs(line[0] @ own))
        along[damper] = math.copysign(sizes[damper], heading @ own)
    return sorted(lines, key=lambda line: -abs(line[0][0]))


def find_collectors(modes: Modes, dampers: Sequence[Damper], held: Floats) -> tuple[Collector, ...]:
    """The collectors of these dampers.

    `held` has a row for each damper: the frame's shape under a unit tension in it.
    """
    beams = _Beams(modes.structure)
    least = _LEAST_SHARE * np.array([damper.gain for damper in dampers])
    loads = _joint_loads(modes, dampers, held)
    lines = {joint: _by_line(load, least) for joint, load in loads.items()}
    nothing = np.zeros(len(dampers))

    def total(joints: Sequence[int], heading: Floats) -> Floats:
        parts = (line for joint in joints for line in lines.get(joint, ()))
        signed = (np.sign(h @ heading) * load for h, load in parts if abs(h @ heading) >= _IN_LINE)
        return sum(signed, nothing)

    collectors = []
    for joint, own_lines in lines.items():
        for heading, load in own_lines:
            in_line, is_rigid = beams.in_line(joint, heading), joint in beams.floor_of
            runs = [beams.hidden_run(joint, sense * heading) for sense in (1, -1)]
            sums = [load]
            for ahead, behind in (runs, runs[::-1]):
                pair = [total(ahead, heading), load + total(behind, heading)]
                sums += pair if ahead else [nothing, nothing]
            if not (any(runs) if is_rigid else in_line):
                sums[1] = load  # the floor takes it all at the joint
            if is_rigid or beams.at[joint]:
                collectors.append(Collector(joint, heading, in_line, is_rigid, np.array(sums)))
    return tuple(collectors)
