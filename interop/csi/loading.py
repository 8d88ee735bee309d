"""Carries a pattern's loads from drawn objects to the mesh."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.loads import Loads, NotedLoads
from fivestep_core.structure.member_springs import gauss_rule
from interop.csi.applied import DOWN
from interop.csi.line_mesh import Piece
from interop.csi.mesh import Mesh
from interop.csi.objects import AreaLoad, Line, LineLoad, Pattern
from interop.csi.outline import sides
from interop.csi.tributary import node_areas, tributary_areas


def _force(vector: Floats) -> Floats:
    return np.concatenate([vector, np.zeros(3)])


def _gauss_points(
    piece: Piece, start: float, end: float, length: float
) -> Iterator[tuple[float, float]]:
    """Gauss points and weights for a load from `start` to `end` on one piece of a line.

    Both are fractions of the line's length. Three points give a uniform member's fixed-end forces
    exactly. They also give its hinges' forces, if no hinge lies between the points.
    """
    low, high = max(start, piece.start), min(end, piece.end)
    span, member = piece.end - piece.start, piece.member
    shares = (
        hinge.share_of_length(span * length, member.offsets) for hinge in member.assigned_hinges
    )
    hinges = (piece.start + span * share for share in shares)
    edges = sorted({low, high, *(place for place in hinges if low + 1e-9 < place < high - 1e-9)})
    for first, last in pairwise(edges if high > low else ()):
        for share, weight in gauss_rule(3 if piece.member.plain else 8):
            yield first + share * (last - first), weight * (last - first)


class Loading:
    """Turns a mesh's load patterns into loads on its nodes and members."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self._model = mesh, mesh.model
        self._loads: dict[str, Loads] = {}
        self._automatic: dict[str, list[NotedLoads]] = {}
        self._tributaries: dict[tuple[str, int], list[tuple[int, float, float]]] = {}

    @cached_property
    def node_areas(self) -> dict[str, dict[str, float]]:
        """For each drawn area, the tributary area of each of its nodes, in m2."""
        return node_areas(self.mesh)

    @cached_property
    def _wall_edges(self) -> list[tuple[str, str]]:
        mesh = self.mesh
        cells = (
            c for label, own in mesh.cells.items() if not mesh.outlines[label].is_level for c in own
        )
        return list(dict.fromkeys((min(side), max(side)) for cell in cells for side in sides(cell)))

    @cached_property
    def _bearers(self) -> Floats:
        """The two ends of each member, and then of each edge of a wall's cells."""
        joints = [piece.joints for pieces in self.mesh.pieces.values() for piece in pieces]
        return np.array(list(map(self.mesh.corners, joints + self._wall_edges))).reshape(-1, 2, 3)

    def _on_bearers(self, load: AreaLoad, spanning: int, loads: Loads) -> bool:
        """Put an area's load on the members and walls that carry it.

        Returns False if there are none.
        """
        members = self.mesh.frame.members
        outline = self.mesh.outlines[load.area]
        if (key := (load.area, spanning)) not in self._tributaries:
            bearers = self._bearers if outline.is_level else self._bearers[: len(members)]
            self._tributaries[key] = tributary_areas(outline, bearers, spanning)
        for bearer, place, size in self._tributaries[key]:
            force = _force(size * load.pressure)
            if bearer < len(members):
                loads.on_members[members[bearer].label].append((place, force))
            else:
                first, second = self._wall_edges[bearer - len(members)]
                loads.on_nodes[first] += (1 - place) * force
                loads.on_nodes[second] += place * force
        return bool(self._tributaries[key])

    def _on_line(self, load: LineLoad, loads: Loads) -> None:
        pieces = self.mesh.pieces[load.line]
        if load.end <= load.start:
            piece = next((piece for piece in pieces if load.start <= piece.end), pieces[-1])
            share = min((load.start - piece.start) / (piece.end - piece.start), 1.0)
            loads.on_members[piece.member.label].append((share, load.first))
            return
        length = self._model.length(self._model.lines[load.line])
        for piece in pieces:
            for place, weight in _gauss_points(piece, load.start, load.end, length):
                along = (place - load.start) / (load.end - load.start)
                value = load.first + (load.last - load.first) * along
                at = (place - piece.start) / (piece.end - piece.start)
                loads.on_members[piece.member.label].append((at, value * weight * length))

    def on_area(self, load: AreaLoad, loads: Loads) -> None:
        """Add an area's load to `loads`, on the members or nodes that bear it."""
        mesh, area = self.mesh, self._model.areas[load.area]
        if mesh.outlines[area.label].is_empty or not load.pressure.any():
            return
        shares = self.node_areas[area.label]
        held = all(label in mesh.frame.node for label in shares)
        spanning = load.spanning or area.spanning
        if (spanning or not held) and self._on_bearers(load, spanning or 2, loads):
            return
        forces = np.array(list(shares.values()))[:, None] * _force(load.pressure)
        for label, force in zip(shares, forces, strict=True):
            loads.on_nodes[label] += force

    def weighed(self, line: Line, piece: Piece) -> tuple[float, float]:
        """The stretch of a piece that has self weight."""
        if not line.weighs_clear_length:
            return piece.start, piece.end
        first, last = (offset / self._model.length(line) for offset in piece.member.offsets)
        return piece.start + first, piece.end - last

    def _convert(self, pattern: Pattern) -> Loads:
        model, loads = self._model, Loads()
        line_weights = list(pattern.line_weights)
        area_weights = list(pattern.area_weights)
        link_weights = list(pattern.link_weights)
        if pattern.self_weight:
            down = pattern.self_weight * DOWN
            line_weights += [(label, down) for label in model.lines]
            area_weights += [(label, down) for label in model.areas]
            link_weights += [(label, down) for label in model.link_weights]
        for label, factors in link_weights:
            joints, weight = model.link_weights[label]
            for joint in joints:
                loads.on_nodes[joint] += _force(weight * factors / 2)
        for joint, load in pattern.on_joints:
            loads.on_nodes[joint] += load
        for label, factors in line_weights:
            for piece in self.mesh.pieces[label]:
                first, last = (_force(profile.weight * factors) for profile in piece.profiles)
                start, end = self.weighed(model.lines[label], piece)
                self._on_line(LineLoad(label, start, end, first, last), loads)
        for line_load in pattern.on_lines:
            self._on_line(line_load, loads)
        weights = (
            AreaLoad(label, model.areas[label].weight * factors) for label, factors in area_weights
        )
        for area_load in (*pattern.on_areas, *weights):
            self.on_area(area_load, loads)
        return loads

    def _pattern(self, name: str) -> Pattern:
        if name not in self._model.patterns:
            raise InputError(f'{self._model.name}: load pattern "{name}" is not defined.')
        return self._model.patterns[name]

    def _steps(self, name: str) -> list[NotedLoads]:
        if name not in self._automatic:
            automatic = self._pattern(name).automatic
            self._automatic[name] = automatic() if automatic else [(Loads(), [])]
        return self._automatic[name]

    def step_count(self, name: str) -> int:
        """How many steps a pattern has: one for each direction of an automatic seismic load."""
        return len(self._steps(name))

    def _step(self, name: str, step: int | None) -> NotedLoads:
        steps = self._steps(name)
        loads, notes = steps[(step or 0) if len(steps) > 1 else 0]
        if step is None and len(steps) > 1:
            text = f'Only the first of the {len(steps)} steps of load pattern "{name}" acts here.'
            notes = [*notes, Note("warning", text)]
        return loads, notes

    def loads(
        self,
        patterns: Iterable[tuple[str, float]],
        weight_only: bool = False,
        step: int | None = None,
    ) -> NotedLoads:
        """The sum of scaled patterns, and notes on whatever of them is lost.

        `step`, counted from zero, chooses among the steps of each pattern that has several.
        """
        total, notes = Loads(), []
        for name, factor in patterns:
            pattern = self._pattern(name)
            if name not in self._loads:
                self._loads[name] = self._convert(pattern)
            total.add(self._loads[name], factor)
            if pattern.automatic and not weight_only:
                automatic, remarks = self._step(name, step)
                total.add(automatic, factor)
                total.follows_mass = True
                notes += remarks
            if lost := pattern.unread_weight + ([] if weight_only else pattern.unread):
                text = (
                    f'load pattern "{name}" holds {listed(dict.fromkeys(lost))}, which is not read.'
                )
                notes.append(Note("unsupported", text))
        loose = {
            label: total.on_nodes.pop(label)
            for label in list(total.on_nodes)
            if label not in self.mesh.frame.node
        }
        if loaded := [label for label, load in loose.items() if load.any()]:
            notes.append(
                Note("unsupported", f"joint {listed(loaded)} is loaded, but connected to nothing.")
            )
        return total, notes

    def gravity(
        self, patterns: Iterable[tuple[str, float]]
    ) -> tuple[tuple[tuple[str, Vector], ...], list[Note]]:
        """The nodal forces, in N, of the weight in these factored patterns, and notes."""
        loads, notes = self.loads(patterns, weight_only=True)
        forces = loads.lumped_forces(self.mesh.frame)
        return tuple(
            (label, as_vector(force)) for label, force in forces.items() if force.any()
        ), notes

    def with_p_delta(
        self, frame: Frame, patterns: Iterable[tuple[str, float]], origin: str
    ) -> Frame:
        """The frame with these patterns as its gravity load. `origin` names their source."""
        gravity, notes = self.gravity(patterns)
        notes.append(Note("assumed", f"The stiffness includes P-Delta under {origin}."))
        if hanging := [label for label, _ in gravity if label not in frame.framed]:
            text = f"The load on joint {listed(hanging)} reaches no member, and adds no P-Delta."
            notes.append(Note("warning", text))
        return replace(frame, gravity=gravity).noting(*notes)
