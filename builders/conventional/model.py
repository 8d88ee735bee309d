"""A scripted model as the commands of a conventional one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import compress
from typing import TypeVar

import numpy as np

from builders.commands import Argument, Command, command, heading
from builders.conventional.domain import Domain
from builders.conventional.fibres import takes_fibres
from builders.conventional.gravity import add_leaning_bars, load_commands
from builders.conventional.isolators import add_bearings, add_isolator_links
from builders.conventional.members import HINGE_RATIO, Members
from builders.conventional.space import Space, Units, tidied
from builders.conventional.springs import Springs
from builders.damper_commands import DamperLine, DamperTags, device_commands, pin_commands
from builders.frame_commands import diaphragm_commands, point_labels
from builders.scripts import ScriptedModel
from builders.shell_sections import ShellSections
from fivestep_core.errors import InputError
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import Damper
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.loading.gravity_loads import gravity_loads

_Result = TypeVar("_Result")
_FASTEST = 1e3  # rad/s: a rigid damper is at most this times its c stiff


@dataclass(frozen=True)
class ConventionalModel:
    """The commands of a model, in its own units.

    Attributes:
        space: Its coordinates.
        units: Its units.
        definitions: Its named values.
        frame: The commands that build the bare frame.
        loads: The loads of the gravity pattern.
        dampers: The commands that add the dampers, once gravity is on.
        hinges: For each element that can yield: the positions of its hinges that rotate.
        coupled: The `stage_table` of each coupled hinge.
        has_fibres: Whether fibre sections replace hinges.
        nodes: The number of its nodes.
        approximations: How it differs from our model.
        linear_isolators: The commands that add any isolators with their effective stiffness, for
            the periods.
        isolators: The commands that add the isolators as bearings, after the damping and before
            gravity.
    """

    space: Space
    units: Units
    definitions: list[Command]
    frame: list[Command]
    loads: list[Command]
    dampers: list[Command]
    hinges: dict[int, list[int]]
    coupled: list[list[tuple[float, ...]]]
    has_fibres: bool
    nodes: int
    approximations: list[str]
    linear_isolators: list[Command]
    isolators: list[Command]


def _under(domain: Domain, title: str, write: Callable[[], _Result]) -> _Result:
    """Write some commands under a heading, which is left out if there are none."""
    start, result = len(domain.commands), write()
    if len(domain.commands) > start:
        domain.commands.insert(start, heading(title))
    return result


def _add_joints(domain: Domain) -> None:
    structure, freedoms = domain.structure, domain.space.freedoms
    domain.commands.append(heading("Joints"))
    for tag, label in enumerate(point_labels(structure), start=1):
        domain.add("node", tag, *domain.coordinates(domain.places[tag]), comment=label)
    domain.commands.append(heading("Supports, and freedoms that are not used"))
    for tag, fixed in enumerate(structure.fixed[:, freedoms], start=1):
        if fixed.any():
            domain.add("fix", tag, *map(int, fixed))
    domain.commands.append(heading("Masses"))
    for tag, masses in enumerate(structure.masses, start=1):
        if masses.any():
            values = (domain.units.of(masses[f], 1, 1 if f >= 3 else -1) for f in freedoms)
            domain.add("mass", tag, *values)


def _add_floors(domain: Domain) -> None:
    for tie in diaphragm_commands(domain.structure):
        # In a plane, the one freedom that is tied is the first.
        domain.commands.append(
            tie._replace(args=(*tie.args[:2], 1)) if domain.space.is_plane else tie
        )


def _add_shells(domain: Domain) -> None:
    structure, units = domain.structure, domain.units
    sections = ShellSections(next(domain.section_tags))
    for shell in structure.frame.shells:
        modulus, thickness = units.of(shell.modulus, 1, -2), units.of(shell.thickness, length=1)
        scaled = replace(shell, modulus=modulus, thickness=thickness)
        nodes = [structure.index[label] + 1 for label in shell.nodes]
        for kind, section in sections.of(scaled, domain.commands):
            domain.element(kind, *nodes, section, comment=shell.label)


def _damper_line(domain: Domain, springs: Springs, damper: Damper, number: int) -> DamperLine:
    """Write what a damper needs within the frame: the nodes of its ends, and its slack."""
    structure, law = domain.structure, damper.line_law
    ends = structure.index[damper.node_i] + 1, structure.index[damper.node_j] + 1
    axes = damper_axes(structure.frame, damper)
    if damper.axis is not None and domain.space.is_plane:
        normal = domain.space.axes[2]
        axes = np.array([axes[0], np.cross(normal, axes[0]), normal])
    stiffness = _FASTEST * law.c if law.is_rigid else law.k
    link = springs.joining(ends, axes, {0: stiffness}, damper.label)[0]
    gain = f", with its gain of {damper.gain:.4g} in c and k" if damper.gain != 1 else ""

    def element(tag: int, ends: tuple[int, int], used: list[Argument]) -> Command:
        materials = [(0, material) for material in used]
        springs.write(link._replace(ends=ends), materials, damper.label + gain, tag=tag)
        return domain.commands.pop()

    line = DamperLine(
        ends=link.ends,
        start=domain.coordinates(domain.places[link.ends[0]]),
        axis=link.local.axes[link.local.directions[0][0] - 1].round(12),
        freedoms=len(domain.space.freedoms),
        link=element,
        stretch="stretch" if link.shear_position else "",
        units=(domain.units.force, domain.units.length),
    )
    domain.commands += _tidied(pin_commands(damper, DamperTags.of(number), line))
    return line


def _tidied(commands: Iterable[Command]) -> list[Command]:
    return [part._replace(args=tidied(part.args)) for part in commands]


def _isolators(
    domain: Domain, springs: Springs, model: ScriptedModel
) -> tuple[list[Command], list[Command]]:
    """The commands of any isolators: as linear links, and as bearings."""
    if model.isolators is None:
        return [], []
    domain.commands.append(heading("Isolators with their effective stiffness"))
    add_isolator_links(domain, springs, model.isolators, model.isolators.stiffness)
    linear, domain.commands = (
        domain.commands,
        [heading("Isolators, which have no Rayleigh damping")],
    )
    add_bearings(domain, model.isolators)
    dashpots = model.isolators.dashpots
    add_isolator_links(domain, springs, model.isolators, np.zeros_like(dashpots), dashpots)
    bearings, domain.commands = domain.commands, []
    if model.structure.prestress and any(own.modal for own in model.damping.values()):
        domain.approximate("The modes of the damping are found before gravity, with no P-Delta.")
    return linear, bearings


def _name_yielding_under_gravity(domain: Domain, hinges: HingeSet) -> None:
    is_over = (np.outer([1, -1], hinges.gravity_forces) > hinges.strengths).any(axis=0)
    for hinge in hinges.hinges[hinges.first_link :]:
        domain.approximate(
            "A gap, a hook or a one-way member has its stiffness under gravity in the script's "
            "periods. In a spring, it has no stiffness-proportional damping.",
            hinge.label,
        )
    for hinge in compress(hinges.hinges[: hinges.first_link], np.ravel(is_over)):
        domain.approximate(
            "Gravity alone yields some hinges. The script's periods have their stiffness after "
            "yield, so they are longer than ours, which have the elastic stiffness.",
            hinge.label,
        )


def conventional_model(
    model: ScriptedModel, units: Units, for_tcl: bool, fibres: bool
) -> ConventionalModel:
    """The commands of a model. With `fibres`, fibre sections replace the hinges where they can."""
    structure, hinges = model.structure, model.hinges.hinges if model.hinges else ()
    if fibres and not (hinges and any(map(takes_fibres, structure.frame.members))):
        raise InputError(
            f"{structure.frame.name}: no member can have a fibre section. That needs a frame that "
            "yields, with fy on a steel I shape, or fc, fy, cover and bars on a concrete section."
        )
    domain = Domain(structure, units, for_tcl)
    springs = Springs(domain)
    members = Members(domain, springs, gravity_loads(structure)[0])
    domain.add("wipe")
    domain.add(
        "model", "basic", "-ndm", domain.space.dimensions, "-ndf", len(domain.space.freedoms)
    )
    _add_joints(domain)
    _under(domain, "Rigid floors", lambda: _add_floors(domain))
    in_members = [hinge for hinge in hinges if not hinge.in_spring]
    spans = _under(domain, "Members", lambda: members.add(in_members, fibres))
    if domain.hinges or domain.coupled:  # so far, only those of the members
        domain.approximate(
            f"A hinge is a spring {HINGE_RATIO:g} times as stiff as its member (6 E I / L for a "
            "moment), where ours is rigid until it yields. The members keep their true I."
        )
    _under(domain, "Slabs and walls", lambda: _add_shells(domain))
    in_springs = [hinge for hinge in hinges if hinge.in_spring]
    _under(
        domain,
        "Springs, links and rigid ties",
        lambda: springs.add_frame_springs(in_springs, model.isolators is not None),
    )
    if any(not (hinge.is_damped_whole or hinge.is_elastic_link) for hinge in in_springs):
        domain.approximate(
            "A spring that yields is damped by its tangent stiffness. Ours is damped on its "
            "elastic deformation, and its strength limits that force too."
        )
    if model.hinges:
        _name_yielding_under_gravity(domain, model.hinges)
    _under(domain, "P-Delta that no member carries", lambda: add_leaning_bars(members))
    lines = _under(
        domain,
        "Ends of the dampers that have slack, or do not act along the line between their joints",
        lambda: [_damper_line(domain, springs, own, n) for n, own in enumerate(model.dampers)],
    )
    gravity, frame, domain.commands = load_commands(members, spans), domain.commands, []
    linear_isolators, isolators = _isolators(domain, springs, model)
    dampers: list[Command] = []
    for number, (damper, line) in enumerate(zip(model.dampers, lines, strict=True)):
        dampers += _tidied(device_commands(damper, DamperTags.of(number), line, for_tcl))
    if for_tcl:
        gravity = [command("pattern", "Plain", 1, 1, "{"), *gravity, command("}")]
    else:
        gravity = [command("pattern", "Plain", 1, 1), *gravity]
    return ConventionalModel(
        space=domain.space,
        units=units,
        definitions=domain.definitions,
        frame=frame,
        loads=[command("timeSeries", "Linear", 1), *gravity],
        dampers=dampers,
        hinges=domain.hinges,
        coupled=domain.coupled,
        has_fibres=fibres,
        nodes=len(domain.places),
        approximations=domain.approximations,
        linear_isolators=linear_isolators,
        isolators=isolators,
    )
