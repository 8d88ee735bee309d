"""A checked frame, numbered for analysis, with its mass lumped and its floors tied."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fivestep_core.arrays import Flags, Floats
from fivestep_core.constants import AXIS, DOFS, Direction
from fivestep_core.errors import InputError, listed, number_ranges
from fivestep_core.frame.axes import damper_axes, plan_heading
from fivestep_core.frame.model import TOLERANCE, Damper, Floor, Frame
from fivestep_core.ledger import Note
from fivestep_core.mending.connectivity import connected, with_likely_causes
from fivestep_core.structure.columns import Column, find_columns
from fivestep_core.structure.damper_hardware import hardware_movements
from fivestep_core.structure.diaphragms import (
    IN_PLANE,
    Diaphragm,
    gather_mass,
    gather_restraints,
    tied_gaps,
)
from fivestep_core.structure.effective_isolation import EffectiveIsolation
from fivestep_core.structure.floor_mass import spread_over_nodes
from fivestep_core.structure.isolation_level import isolated_level
from fivestep_core.structure.mechanisms import IdleMotions, IdleTurns, idle_freedoms
from fivestep_core.structure.stability import StoreyStability
from fivestep_core.structure.storeys import Storeys, find_storeys

Bar = tuple[int, int, float]  # two points, and the axial force between them in N
# Of the largest load. A loaded member leaves about 1e-9 of its end moment on a released end.
_STRAY_MOMENT = 1e-6


@dataclass(frozen=True)
class Prestress:
    """Axial forces, tension positive, whose geometric stiffness is part of the model."""

    members: Floats
    bars: tuple[Bar, ...]  # within shells, beside upright springs, and for weight that only leans


@dataclass(frozen=True)
class Structure:
    """A frame that is numbered for analysis.

    Its arrays are over points: the frame's nodes in order, then the centres of its rigid floors.
    Freedom `d` of point `p` has the number `6 p + d`.
    """

    frame: Frame
    points: Floats
    fixed: Flags  # what the solver holds
    grounded: Flags  # where the ground takes a reaction
    masses: Floats  # on independent, moving freedoms only
    diaphragms: tuple[Diaphragm, ...]
    storeys: Storeys
    ledger: tuple[Note, ...]
    prestress: Prestress | None = None
    plan_angle: float = 0.0  # in rad, from global X to the direction "x"
    stability: tuple[StoreyStability, ...] = ()  # found when a project is designed
    idle_motions: tuple[IdleMotions, ...] = ()  # held, though nothing resists them
    idle_turns: IdleTurns | None = None  # held, though nothing resists them
    isolation: EffectiveIsolation | None = None  # found when an isolated building is designed

    @property
    def index(self) -> dict[str, int]:
        """The number of each node's point, by its label."""
        return self.frame.index

    @property
    def directions(self) -> tuple[Direction, ...]:
        """The horizontal directions in which mass can move."""
        return tuple(name for name, axis in AXIS.items() if self.masses[:, axis].any())

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """Every column and wall edge, from one level that holds it to the next."""
        return find_columns(self)

    @cached_property
    def storey_names(self) -> tuple[str, ...]:
        """The model's own name for each storey: its level's, its floor's, or its number."""
        names = []
        floors = () if self.frame.script else self.frame.floors  # a script gives them no names
        for number, level in enumerate(self.storeys.levels, start=1):
            own = [name for name, z in self.frame.named_levels if abs(z - level) <= TOLERANCE]
            own = own or [f.label for f in floors if abs(f.z - level) <= TOLERANCE]
            names.append(own[0] if len(own) == 1 else str(number))
        return tuple(names)

    def storey_title(self, storey: int) -> str:
        """A storey's number and any name, as in "2 (Roof)", from its index (from zero)."""
        name = self.storey_names[storey]
        return name if name == str(storey + 1) else f"{storey + 1} ({name})"

    def storey_ranges(self, storeys: Iterable[int]) -> str:
        """The names of some storeys, as in "F1 to F3, F5", from their indices (from zero)."""
        return number_ranges((storey + 1 for storey in storeys), ("", *self.storey_names))

    def heading(self, direction: Direction) -> Floats:
        """The unit vector of a direction in plan, in global X and Y."""
        return plan_heading(direction, self.plan_angle)

    @property
    def plan_places(self) -> Floats:
        """Each point's coordinates along the directions x and y, in m."""
        return self.points[:, :2] @ np.array([self.heading("x"), self.heading("y")]).T

    def sideways_rows(self, points: Sequence[int], direction: Direction) -> sparse.csr_array:
        """Rows that give the movement of each of these points along a direction."""
        freedoms = 6 * np.asarray(points, dtype=np.intp)[:, None] + [0, 1]
        weights = np.tile(self.heading(direction), len(points))
        layout = (weights, freedoms.ravel(), np.arange(0, len(weights) + 1, 2))
        rows = sparse.csr_array(layout, shape=(len(points), self.masses.size))
        rows.eliminate_zeros()
        return rows

    def inertia_forces(self, direction: Direction) -> Floats:
        """The force on each degree of freedom, in N, for 1 m/s2 along a direction."""
        return np.asarray(self.heading(direction) @ self.rigid_motions()[:2] * self.masses.ravel())

    def ground_inertia(self) -> Floats:
        """Rows over the freedoms, in N: the masses times 1 m/s2 along X, Y and Z in turn."""
        return np.asarray(self.rigid_motions()[:3] * self.masses.ravel())

    def check_load_path(self, nodal: Floats) -> None:
        """Raise an `InputError` if a load, point by freedom, acts where nothing resists it."""
        largest = np.abs(nodal).max(initial=0.0)
        loaded = [
            node
            for node, motions in self.idle_motions
            if np.abs(motions @ nodal[node]).max() > 1e-9 * largest
        ]
        if (turns := self.idle_turns) is not None:
            moments = np.abs(turns.unresisted(nodal.ravel()))
            loaded += (turns.held[moments > _STRAY_MOMENT * largest] // 6).tolist()
        if loaded:
            names = [f'node "{node.label}"' for node in self.frame.nodes]
            names += [f'floor "{floor.label}"' for floor in self.diaphragms]
            raise InputError(
                f"{self.frame.name}: {names[loaded[0]]} is loaded in a direction in which nothing "
                "resists it. Restrain it, or move the load."
            )

    def rigid_motions(self) -> Floats:
        """Rows over the freedoms: unit moves along X, Y, Z and a turn about the mass centre."""
        motions = np.zeros((4, *self.masses.shape))
        for axis in range(3):
            motions[axis, :, axis] = 1.0
        for moves, across, sign in ((0, 1, -1.0), (1, 0, 1.0)):
            weights = self.masses[:, moves]
            places = self.points[:, across]
            if weights.any():
                motions[3, :, moves] = sign * (places - np.average(places, weights=weights))
        motions[3, :, 5] = 1.0
        return motions.reshape(4, -1)

    def floor_rows(self, direction: Direction) -> sparse.csr_array:
        """Rows that give the displacement of each level's centre of mass."""
        heading = self.heading(direction)
        rows = np.zeros((len(self.storeys), self.masses.size))
        for row, points in zip(rows, self.storeys.points, strict=True):
            masses = self.masses[points, :2] @ heading**2
            weights = masses / masses.sum() if masses.any() else 1 / len(points)
            row[6 * points] = heading[0] * weights
            row[6 * points + 1] = heading[1] * weights
        return sparse.csr_array(rows)

    @cached_property
    def _damper_axes(self) -> dict[Hashable, Floats]:
        return {}  # a search asks for the same ones thousands of times

    def _axis_of(self, damper: Damper) -> Floats:
        if (place := (damper.node_i, damper.node_j, damper.axis)) not in self._damper_axes:
            self._damper_axes[place] = damper_axes(self.frame, damper)[0]
        return self._damper_axes[place]

    def stroke_rows(self, dampers: Sequence[Damper]) -> sparse.csr_array:
        """Rows that give each damper's stroke."""
        ends = [[self.index[damper.node_i], self.index[damper.node_j]] for damper in dampers]
        freedoms = 6 * np.array(ends, dtype=np.intp).reshape(-1, 2, 1) + np.arange(3)
        axes = np.array([self._axis_of(damper) for damper in dampers]).reshape(-1, 1, 3)
        weights = np.reshape([damper.gain for damper in dampers], (-1, 1, 1)) * axes * [[-1], [1]]
        places = (np.repeat(np.arange(len(dampers)), 6), freedoms.ravel())
        rows = sparse.csr_array((weights.ravel(), places), (len(dampers), self.masses.size))
        rows.eliminate_zeros()
        return rows

    @cached_property
    def _hardware_movements(self) -> sparse.csr_array:
        return hardware_movements(self, self.fixed)

    def delivery_rows(self, dampers: Sequence[Damper]) -> sparse.csr_array:
        """Rows like `stroke_rows`, but on the joints to which legs or toggles bring the force."""
        return sparse.csr_array(self.stroke_rows(dampers) @ self._hardware_movements)


def lumped_masses(frame: Frame) -> Floats:
    """Each node's own mass, and its share of each member that it ends."""
    index = frame.index
    masses = np.array([node.mass for node in frame.nodes], dtype=float)
    for member in frame.members:
        first = member.section.mass_per_length
        last = (member.section_j or member.section).mass_per_length
        if not (first or last):
            continue
        masses[index[member.node_i], :3] += frame.length(member) * (2 * first + last) / 6
        masses[index[member.node_j], :3] += frame.length(member) * (first + 2 * last) / 6
    return masses


def total_mass(frame: Frame) -> float:
    """The mass of the nodes, members and floors, in kg, with that which rests on the supports."""
    along_axes = lumped_masses(frame)[:, :3].sum(axis=0)
    along_axes[:2] += sum(floor.mass for floor in frame.floors)
    return float(along_axes.max())


class _Assembly:
    """The arrays of a `Structure` while its floors are added."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.index = frame.index
        self.active = np.array([dof in frame.active for dof in DOFS])
        self.points = frame.places.copy()
        supports = np.zeros((len(frame.nodes), 6), dtype=bool)
        for number, node in enumerate(frame.nodes):
            if node.restraints:
                supports[number] = [dof in node.restraints for dof in DOFS]
        self.grounded = supports & self.active
        self.fixed = supports | ~self.active
        self.masses = lumped_masses(frame)
        self.diaphragms: list[Diaphragm] = []
        self.notes: list[Note] = []

    def add_floor(self, floor: Floor) -> None:
        nodes = [self.index[node.label] for node in self.frame.floor_nodes(floor)]
        if floor.rigid:
            self.notes += tied_gaps(self.frame, floor, {self.frame.nodes[n].label for n in nodes})
            self._tie(floor, nodes)
        elif floor.mass > 0:
            shares, note = spread_over_nodes(floor, self.points[nodes, :2], bool(self.active[5]))
            self.masses[nodes, :2] += shares[:, None]
            self.notes.append(note)

    def _tie(self, floor: Floor, nodes: list[int]) -> None:
        in_plane = np.ix_(nodes, IN_PLANE)
        plan = self.points[nodes, :2]
        centre, mass = gather_mass(floor, plan, self.masses[in_plane])
        held = gather_restraints(floor.label, plan - centre, self.fixed[in_plane])
        self.masses[in_plane] = 0.0
        self.grounded[in_plane] = held & self.active[IN_PLANE]
        self.fixed[in_plane] = held
        if held.all():
            if floor.mass > 0:
                text = f'floor "{floor.label}" rests on supports, so its mass does not move.'
                self.notes.append(Note("warning", text))
            return
        # OpenSees drops a node from a diaphragm if it is off the plane by any amount.
        self.points[nodes, 2] = floor.z
        self.diaphragms.append(Diaphragm(floor.label, len(self.points), tuple(nodes)))
        self.points = np.vstack([self.points, [*centre, floor.z]])
        self.masses = np.vstack([self.masses, [mass[0], mass[1], 0, 0, 0, mass[2]]])
        self.fixed = np.vstack([self.fixed, [held[0], held[1], True, True, True, held[2]]])
        self.grounded = np.vstack([self.grounded, np.zeros(6, bool)])

    def hold_unreached_nodes(self) -> list[IdleMotions]:
        """Hold the nodes that only a diaphragm reaches out of its plane, and return their tilts."""
        tilts = []
        for diaphragm in self.diaphragms:
            alone = [
                n for n in diaphragm.nodes if self.frame.nodes[n].label not in self.frame.framed
            ]
            for node in alone:
                if free := [dof for dof in (3, 4) if not self.fixed[node, dof]]:
                    tilts.append(IdleMotions(node, np.eye(6)[free]))
            self.fixed[alone, 2:5] = True
        return tilts

    def base(self) -> float:
        sideways = self.grounded[:, :2].any(axis=1)
        return float(self.points[sideways if sideways.any() else slice(None), 2].min())


def assemble(frame: Frame, needs_mass: bool = True) -> Structure:
    """Check, mend and number a frame. Every fault is named before any solver sees it."""
    try:
        frame = connected(frame)
        try:
            return _assemble(frame, needs_mass)
        except InputError as error:
            raise with_likely_causes(error, frame) from None
    except InputError as error:
        raise error.within(frame.name) from None


def _idle_notes(frame: Frame, motions: Sequence[IdleMotions]) -> Iterator[Note]:
    labels = [frame.nodes[own.node].label for own in motions]
    held = (
        "can move in a direction that has neither stiffness nor mass. That degree of freedom is "
        "held"
    )
    if on_links := [label for label in labels if not frame.members_at[label]]:
        yield Note("assumed", f"Node {listed(on_links)} {held}, which changes no result.")
    if on_members := [label for label in labels if frame.members_at[label]]:
        yield Note("warning", f"Node {listed(on_members)} {held}. Check that it is braced.")


def _assemble(frame: Frame, needs_mass: bool) -> Structure:
    parts = _Assembly(frame)
    for floor in frame.floors:
        parts.add_floor(floor)
    is_outline = frame.script is not None  # which says nothing of the script's stiffness
    tilts = () if is_outline else parts.hold_unreached_nodes()
    masses = np.where(parts.fixed, 0.0, parts.masses)
    if needs_mass and not masses.any():
        raise InputError(
            "the frame has no mass that can move. Give floors or nodes a mass, or sections a "
            "density."
        )
    turns, motions = None, tuple[IdleMotions, ...]()
    if not is_outline:
        turns, motions = idle_freedoms(frame, parts.points, parts.diaphragms, parts.fixed, masses)
    idle = np.zeros(parts.fixed.shape, bool)
    if turns is not None:
        idle.flat[turns.held] = True
        text = (
            f"{idle.sum()} joint rotations have no stiffness and no mass, as at a truss joint. "
            "They are held, which changes no result."
        )
        parts.notes.append(Note("assumed", text))
    for own in motions:
        idle[own.node, own.freedoms] = True
    parts.notes += _idle_notes(frame, motions)
    z, in_plan = parts.points[:, 2], masses[:, :2]
    isolated_at = isolated_level(frame, z, in_plan, parts.grounded[:, :2], parts.diaphragms)
    storeys, notes = find_storeys(frame, z, in_plan, parts.base(), isolated_at)
    return Structure(
        frame=frame,
        points=parts.points,
        fixed=parts.fixed | idle,
        grounded=parts.grounded,
        masses=masses,
        diaphragms=tuple(parts.diaphragms),
        storeys=storeys,
        ledger=(*frame.ledger, *parts.notes, *notes),
        idle_motions=(*motions, *tilts),
        idle_turns=turns,
    )
