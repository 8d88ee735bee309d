"""What an analysis adds to a script's model: dampers, damping, moved mass and loads."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from builders.commands import Argument, Command, command
from builders.damper_commands import (
    INNER_TAGS,
    DamperLine,
    DamperTags,
    device_commands,
    pin_commands,
)
from builders.dynamic_commands import eigen_command
from builders.links import link_orientation
from builders.script_model.live import as_commands, rebuild
from builders.script_model.statics import from_nodes
from fivestep_core.arrays import Floats
from fivestep_core.damping import InherentDamping
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import Damper
from fivestep_core.frame.script import OUR_AXES, Call, OpenSeesScript
from fivestep_core.structure.diaphragms import IN_PLANE, gather_mass
from fivestep_core.structure.structure import Structure, assemble


def damper_tags(script: OpenSeesScript, count: int) -> list[DamperTags]:
    """The tags of `count` dampers. They start just above a round number."""
    first = 1 + (10 ** len(str(script.free_tag)) if script.free_tag < 10**8 else script.free_tag)
    return [DamperTags(first + n, first + count + INNER_TAGS * n) for n in range(count)]


def _line(
    structure: Structure, script: OpenSeesScript, damper: Damper, for_tcl: bool
) -> DamperLine:
    length, force, _ = script.units
    axes = script.own_vector(damper_axes(structure.frame, damper))
    if script.dimensions == 2:
        axes[1] = np.cross([0.0, 0.0, 1.0], axes[0])
    orientation: list[Argument] = []
    if script.dimensions == 3 or damper.axis is not None:
        orientation = ["-orient", *link_orientation(axes, damper.axis is None, for_tcl)]

    def link(tag: int, ends: tuple[int, int], used: list[Argument]) -> Command:
        options = ("-mat", *used, "-dir", *[1] * len(used), *orientation)
        return command("element", "twoNodeLink", tag, *ends, *options, comment=damper.label)

    ends = int(damper.node_i), int(damper.node_j)
    place = script.own_vector(structure.points[structure.index[damper.node_i]]) / length
    start, freedoms = place[: script.dimensions].tolist(), script.counts[script.tags == ends[0]]
    return DamperLine(
        ends, start, axes[0], int(freedoms[0]), link, "damper_stretch", (force, length)
    )


def damper_commands(
    structure: Structure, script: OpenSeesScript, dampers: Sequence[Damper], for_tcl: bool = False
) -> Iterator[Command]:
    """The dampers, for a model that gravity has already deformed. A file needs `damper_stretch`."""
    for damper, tags in zip(dampers, damper_tags(script, len(dampers)), strict=True):
        line = _line(structure, script, damper, for_tcl)
        try:
            yield from pin_commands(damper, tags, line)
            yield from device_commands(damper, tags, line, for_tcl)
        except InputError as error:  # the condensed engine cannot run a script
            raise InputError(str(error).replace(", or use the condensed engine", "")) from None


def refuse_slack_with_modes(dampers: Sequence[Damper], damping: InherentDamping | None) -> None:
    """Refuse dampers with slack together with modal damping.

    OpenSees ends its process at a node that was added after the modes of its damping were found.
    """
    if damping and damping.modal and (slack := [own.label for own in dampers if own.slack]):
        raise InputError(
            f"damper {listed(slack)} has slack, which cannot be added to a script with modal "
            'damping. Set damping_model = "rayleigh" under [analysis], or leave out the slack.'
        )


def made_up_damping(script: OpenSeesScript, damping: InherentDamping, period: float) -> float:
    """The mass coefficient, in 1/s, that makes up for elements with no Rayleigh damping."""
    if script.damping is not None:
        return 0.0
    return (1 - script.damped_share) * damping.stiffness * (2 * math.pi / period) ** 2


def damping_commands(
    structure: Structure, script: OpenSeesScript, damping: InherentDamping, period: float
) -> list[Command]:
    """The project's damping, unless the script has its own. `period` is the longest, in s.

    It is on the committed stiffness, since that on the initial one gives a yielded spring false
    forces. Springs and trusses take none unless the script says so, and the masses make up for it.
    """
    if script.damping is not None:
        return []
    missing = made_up_damping(script, damping, period)
    commands = [command("rayleigh", float(damping.mass + missing), 0.0, 0.0, damping.stiffness)]
    if damping.modal:
        commands += [command("constraints", *script.handler), command("numberer", "RCM")]
        commands += [eigen_command(structure, len(damping.modal))]
        commands += [command("modalDampingQ", *damping.modal), command("wipeAnalysis")]
    return commands


def load_commands(structure: Structure, script: OpenSeesScript, loads: Floats) -> list[Command]:
    """The loads of a pattern, from those on each freedom of the structure, in N and N m."""
    own = (
        loads @ from_nodes(structure) @ script.motions / (script.units.length * script.units.force)
    )
    by_node = zip(script.tags.tolist(), np.split(own, np.cumsum(script.counts)[:-1]), strict=True)
    return [command("load", tag, *load.tolist()) for tag, load in by_node if load.any()]


def _nodal_masses(ops: Any, script: OpenSeesScript) -> Floats:
    """The masses that `nodeMass` gives, on the frame's freedoms, in kg and kg m2."""
    own = np.concatenate([ops.nodeMass(tag) for tag in script.tags.tolist()])
    masses = np.asarray(abs(script.motions).sign() @ own).reshape(-1, 6) * script.units.mass
    return np.asarray(masses * np.repeat([1.0, script.units.length**2], 3))


def _mass_command(script: OpenSeesScript, tag: int, count: int, masses: Floats) -> Command:
    """The `mass` command of a node in three dimensions, from its six masses in SI units."""
    moving, turning = masses.reshape(2, 3) @ np.abs(OUR_AXES[script.up]) / script.units.mass
    own = np.concatenate([moving, turning / script.units.length**2, np.zeros(count)])
    return command("mass", tag, *own[:count].tolist())


def _with_moved_masses(
    structure: Structure, script: OpenSeesScript, nominal: Structure
) -> Sequence[Call]:
    """The script's calls, with the masses moved as in the structure.

    A rigid floor's nodal masses go to a new node of its diaphragm. Its elements keep theirs.
    """
    normal, floors = list(OUR_AXES).index(script.up), structure.frame.floors
    ops = rebuild(script.calls)
    nodal = _nodal_masses(ops, script)
    in_elements = np.where(script.masses > 0, script.masses - nodal, 0.0)
    changed = nodal + (structure.masses - nominal.masses)[: len(nodal)]
    new_nodes: list[Call] = []
    masses: list[Command] = []
    for tag, (label, centre, nodes) in enumerate(structure.diaphragms, start=script.free_tag):
        own = np.ix_(nodes, IN_PLANE)
        places = structure.points[[centre, *nodes], :2]
        floor = next(floor for floor in floors if floor.label == label)
        parts = np.vstack([structure.masses[centre, IN_PLANE], -in_elements[own]])
        place, in_plane = gather_mass(replace(floor, inertia=0.0), places, parts)
        if not structure.masses[centre].any():
            continue
        if in_plane.min() < -1e-6 * parts.max() or in_plane[0] < 0.2 * parts[0, 0]:
            raise InputError(
                f'the mass of floor "{label}" is in its elements, so it cannot be moved aside. '
                "Give it to the nodes, or set accidental_eccentricity = 0 under [analysis]."
            )
        leader = int(script.tags[nodes[0]])
        point = script.own_vector(np.array([*place, 0.0])) / script.units.length
        point[normal] = ops.nodeCoord(leader)[normal]
        held = [int(axis == normal) for axis in range(3)]
        new_nodes += [
            ("node", (tag, *point.tolist(), "-ndf", 6)),
            ("fix", (tag, *held, *(1 - is_held for is_held in held))),
            ("rigidDiaphragm", (normal + 1, leader, tag)),
        ]
        changed[own] = 0.0
        on_new = np.array([*in_plane[:2], 0.0, 0.0, 0.0, max(in_plane[2], 0.0)])
        masses.append(_mass_command(script, tag, 6, on_new))
        if script.damping is not None:
            of_mass = ("-rayleigh", script.damping.mass, 0.0, 0.0, 0.0)
            masses.append(command("region", tag, "-nodeOnly", tag, *of_mass))
    for node in np.flatnonzero((changed != nodal)[: len(script.tags)].any(axis=1)).tolist():
        tag, count = int(script.tags[node]), int(script.counts[node])
        masses.append(_mass_command(script, tag, count, changed[node]))
    names = [name for name, _ in script.calls]
    at = len(names) - names[::-1].index("rigidDiaphragm") if new_nodes else 0
    moved = [(name, args) for name, args, _ in masses]
    return [*script.calls[:at], *new_nodes, *script.calls[at:], *moved]


def model_commands(structure: Structure, script: OpenSeesScript) -> list[Command]:
    """The script's own commands, with any mass that the structure has moved aside.

    To move mass it replaces the process's OpenSees domain.
    """
    nominal = assemble(structure.frame)
    is_moved = not (
        np.array_equal(nominal.points, structure.points)
        and np.array_equal(nominal.masses, structure.masses)
    )
    calls = _with_moved_masses(structure, script, nominal) if is_moved else script.calls
    return [command("wipe"), *as_commands(calls)]
