"""The analysis mesh of a drawn model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import cast

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import DOFS
from fivestep_core.frame.model import TOLERANCE, Damper, Floor, Frame, Shell, Spring, released
from interop.csi.area_mesh import Cell, joined_to_nodes, mesh_area, turned_to_axes
from interop.csi.line_mesh import automatic_offsets, mesh_line, panel_nodes
from interop.csi.merging import Junctions
from interop.csi.objects import Area, ObjectModel
from interop.csi.outline import NEAR, Outline, area_vector, sides
from interop.csi.soil import soil_springs
from interop.points import Points, crossings

_STEP_IN_A_FLOOR = 0.3  # of the typical line's length; a larger one is a second level


def _outlines(model: ObjectModel) -> dict[str, Outline]:
    openings = [model.corners(joints) for joints in model.openings]
    boxes = np.array([(opening.min(axis=0), opening.max(axis=0)) for opening in openings]).reshape(
        -1, 2, 3
    )
    outlines = {}
    for label, area in model.areas.items():
        corners = model.corners(area.joints)
        holes = []
        if openings:
            low = corners.min(axis=0) - NEAR
            high = corners.max(axis=0) + NEAR
            holes = list(
                compress(openings, ((boxes[:, 0] <= high) & (boxes[:, 1] >= low)).all(axis=1))
            )
        outlines[label] = Outline(corners, area.angle, holes)
    return outlines


class Mesh:
    """The mesh of a drawn model. `frame` has all the stiffness, but no mass yet."""

    def __init__(self, model: ObjectModel) -> None:
        self.model = model
        self.points = points = Points(model.joints.values())
        junctions = Junctions(model, points)
        self._springs = [*model.springs, *junctions.arms()]
        self._tied = defaultdict(list, {name: [*own] for name, own in model.diaphragms.items()})
        self._diaphragm_of = {joint: name for name, own in self._tied.items() for joint in own}
        lines = list(model.lines.values())
        joints = (joint for line in lines for joint in (line.joint_i, line.joint_j))
        ends = model.corners(joints).reshape(-1, 2, 3)
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        self._typical_length = float(np.median(lengths)) if lines else 0.0
        if crossing := [number for number, line in enumerate(lines) if line.at_crossings]:
            for *_, place in crossings(ends[:, 0], ends[:, 1], crossing, TOLERANCE):
                points.at(place)
        self.outlines = _outlines(model)
        self.cells = self._mesh_areas(ends)
        offsets = automatic_offsets(junctions)
        panels = panel_nodes(junctions, self._springs)
        self.pieces = {
            line.label: mesh_line(
                line,
                line.offsets or offsets[line.label],
                junctions,
                self._springs,
                near,
                panels,
            )
            for line, near in zip(lines, points.may_lie_between(ends).tolist(), strict=True)
        }
        if offsets:
            text = "Automatic end offsets reach to the face of the deepest member at each joint."
            model.ledger.add("assumed", text)
        self._springs += soil_springs(self)
        self.frame = self._frame()

    def corners(self, cell: Cell | list[str]) -> Floats:
        """The coordinates of a cell's nodes, in m, one row each."""
        return np.array([self.points.nodes[label].point for label in cell])

    def _mesh_areas(self, lines: Floats) -> dict[str, list[Cell]]:
        model, points, outlines = self.model, self.points, self.outlines
        stiff = [area for area in model.areas.values() if area.shell]
        floors = [area for area in stiff if outlines[area.label].is_level]
        walls = [area for area in stiff if not outlines[area.label].is_level]
        edges = (joint for wall in walls for side in sides(wall.joints) for joint in side)
        lines = np.vstack([lines, model.corners(edges).reshape(-1, 2, 3)])
        cells = {}
        # Walls come second, so that they are cut where the floors meet them.
        for group in (floors, walls):
            points.freeze()
            for area in group:
                cells[area.label] = mesh_area(area, outlines[area.label], lines, points)
        points.freeze()
        for area in stiff:
            own, outline = cells[area.label], outlines[area.label]
            if area.at_joints:
                own = joined_to_nodes(own, outline, points)
            cells[area.label] = turned_to_axes(own, area, outline, points, model.ledger)
            if area.edge_restraints:
                self._restrain_edges(area)
        return cells

    def _restrain_edges(self, area: Area) -> None:
        model, nodes = self.model, self.points.nodes
        for first, second in sides(area.joints):
            held = model.joints[first].restraints & model.joints[second].restraints
            tied = self._diaphragm_of.get(first)
            for label in self.points.along(*self.corners((first, second))).values():
                if label not in model.joints:
                    nodes[label] = replace(nodes[label], restraints=nodes[label].restraints | held)
                    if tied and tied == self._diaphragm_of.get(second):
                        self._tied[tied].append(label)

    def _shells(self, floors: Sequence[Floor]) -> Iterator[Shell]:
        floor_of = {node: floor.label for floor in floors for node in floor.nodes}
        for label, cells in self.cells.items():
            shell = cast(Shell, self.model.areas[label].shell)
            values = (shell.modulus, shell.poisson, shell.thickness, shell.membrane, shell.bending)
            for number, cell in enumerate(cells, start=1):
                within = {None} if any(shell.bending) else {floor_of.get(node) for node in cell}
                if None in within or len(within) > 1:
                    name = label if len(cells) == 1 else f"{label}~{number}"
                    yield Shell(name, cell, *values, shell.thick)
                else:
                    text = (
                        "Membrane {} lies within a rigid floor, so it cannot deform and adds only "
                        "mass."
                    )
                    self.model.ledger.add("assumed", text, label)

    def _floors(self) -> list[Floor]:
        tied = self._tied
        settled = self.model.detached.union(*tied.values())
        for label, area in self.model.areas.items():
            if area.diaphragm:
                on_it = self.outlines[label].nodes(self.points)
                tied[area.diaphragm] += [node for node in on_it if node not in settled]
        merged: dict[str, list[str]] = {}
        for name, joints in tied.items():
            if not joints:
                continue
            sharing = [other for other, held in merged.items() if not set(held).isdisjoint(joints)]
            merged[name] = list(
                dict.fromkeys([*joints, *(j for other in sharing for j in merged.pop(other))])
            )
        floors = []
        for name, joints in merged.items():
            levels = np.sort(self.corners(joints)[:, 2])
            z = float(levels[len(joints) // 2])
            if np.ptp(levels) > _STEP_IN_A_FLOOR * self._typical_length:
                text = (
                    "Diaphragm {} ties joints on several levels, so that they cannot drift apart."
                )
                self.model.ledger.add("warning", text, name)
            nodes = [self._on_level(joint, z) for joint in joints]
            floors.append(Floor(name, z, nodes=tuple(nodes)))
        return floors

    def _on_level(self, joint: str, z: float) -> str:
        """The joint if it is at height `z`, or else a new node there that follows it in plan."""
        node = self.points.nodes[joint]
        if abs(node.z - z) <= TOLERANCE:
            return joint
        twin = self.points.apart((node.x, node.y, z))
        self.points.nodes[twin] = replace(self.points.nodes[twin], restraints=frozenset(DOFS[2:5]))
        self._springs.append(
            Spring(f"{joint}: diaphragm", twin, joint, released(["v3", "t", "m2"]))
        )
        return twin

    def _hold_membrane_nodes(self, frame: Frame) -> None:
        """Restrain each node that only membranes in one plane reach, across that plane.

        Such a node has no stiffness in that direction.
        """
        normals = defaultdict(list)
        for shell in frame.shells:
            if not any(shell.bending):
                normal = area_vector(self.corners(shell.nodes))
                for label in shell.nodes:
                    normals[label].append(np.abs(normal) / np.linalg.norm(normal))
        if not normals:
            return
        stiff = replace(
            frame, shells=tuple(shell for shell in frame.shells if any(shell.bending))
        ).framed
        on_floors = {label for floor in frame.floors for label in floor.nodes}
        for label in sorted(normals.keys() - stiff):
            flat = np.min(normals[label], axis=0) > 1 - 1e-6
            flat[:2] &= label not in on_floors  # its floor carries it sideways
            if flat.any():
                node = self.points.nodes[label]
                self.points.nodes[label] = replace(
                    node, restraints=node.restraints | {DOFS[flat.argmax()]}
                )
                self.model.ledger.add(
                    "assumed",
                    "Joint {} lies on membranes alone, so it is restrained normal to their plane.",
                    label,
                )

    def _frame(self) -> Frame:
        floors, model = tuple(self._floors()), self.model
        members = tuple(piece.member for pieces in self.pieces.values() for piece in pieces)
        frame = Frame(
            (),
            members,
            floors,
            tuple(model.dampers),
            model.active,
            springs=tuple(self._springs),
            shells=tuple(self._shells(floors)),
            name=model.name,
        )
        self._hold_membrane_nodes(frame)
        used = {*frame.framed, *(label for floor in floors for label in floor.nodes)}
        links: list[Spring | Damper] = [*model.springs, *model.dampers, *model.linear_dampers]
        link_ends = frozenset(end for link in links for end in (link.node_i, link.node_j))
        used |= link_ends
        for label in model.joints:
            if label not in used:
                model.ledger.add("ignored", "Joint {} is not connected to anything.", label)
        nodes = tuple(node for label, node in self.points.nodes.items() if label in used)
        return replace(frame, nodes=nodes, link_ends=link_ends)
