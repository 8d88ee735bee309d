"""Hinges, and the gravity load that goes on before all else, as OpenSees commands."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from builders.commands import Command, command, load_commands, titled
from builders.dynamic_commands import HINGED_SYSTEM, Strategy, constraint_commands
from builders.hinge_layout import FIRST_LINK_TAG, FIRST_SECTION_TAG, HingeLayout
from builders.hinge_matrices import hinge_sign
from builders.links import link_options
from builders.surface_sections import SurfaceSections
from fivestep_core.arrays import Floats
from fivestep_core.constants import DOFS
from fivestep_core.frame.model import PLANE_XZ, PLANE_YZ
from fivestep_core.hinges.hinge import Hinge
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.isolation.isolator_set import IsolatorSet
from fivestep_core.laws.law import YieldLaw
from fivestep_core.laws.opensees import OpenSeesMaterial
from fivestep_core.structure.member_springs import spring_deformations
from fivestep_core.structure.structure import Structure

GRAVITY_STEPS = 10
# What follows the gravity analysis: its load stays, and the clock starts again.
AFTER_GRAVITY = (command("loadConst", "-time", 0.0), command("wipeAnalysis"))
STATIC_TOLERANCE = 1e-9  # m: the last correction of a step
_GRAVITY_TAG = 1000
_BESIDE_SECTIONS = 1e-10  # of their stiffness: a link keeps this much, so that no freedom is loose


def inner_node_commands(structure: Structure, layout: HingeLayout) -> list[Command]:
    """The nodes within members and springs. A plane frame holds those that stay in its plane."""
    active, commands = structure.frame.active, []
    for tag, (place, label, stays_in_plane) in enumerate(
        layout.points, start=layout.first_point + 1
    ):
        commands.append(command("node", tag, *place, comment=f"within {label}"))
        if stays_in_plane and active in (PLANE_XZ, PLANE_YZ):
            commands.append(command("fix", tag, *(int(dof not in active) for dof in DOFS)))
    return titled("Nodes between members or springs and their hinges", commands)


def _law_in_link(hinge: Hinge) -> YieldLaw:
    return hinge.law.reversed() if hinge_sign(hinge) < 0 else hinge.law


def _sections(layout: HingeLayout, material_tags: Iterator[int], for_tcl: bool) -> list[Command]:
    commands: list[Command] = []
    sections = SurfaceSections(material_tags, itertools.count(FIRST_SECTION_TAG), for_tcl)
    for position, elements in layout.stage_elements().items():
        link = layout.links[position]
        assert link.surface is not None
        ends, axes = [end + 1 for end in link.ends], ("-orient", *link.axes[0], *link.axes[1])
        own = sections.of(link.surface, link.stretch, commands)
        for element, section in zip(elements, own, strict=True):
            values = ("zeroLengthSection", element.tag, *ends, section.tag, *axes, "-doRayleigh", 0)
            commands.append(command("element", *values, comment=link.name))
    return commands


def _links(
    hinges: Sequence[Hinge], layout: HingeLayout, material_tags: Iterator[int], for_tcl: bool
) -> Iterator[Command]:
    known: dict[tuple[object, ...], int] = {}
    for tag, link in enumerate(layout.links, start=FIRST_LINK_TAG):
        materials = {}
        for force in np.flatnonzero(link.stiffness).tolist():
            law = _law_in_link(hinges[link.hinges[force]]) if force in link.hinges else None
            stiffness = float(link.stiffness[force])
            if law and link.surface:
                law, stiffness = None, float(f"{_BESIDE_SECTIONS * stiffness:.0e}")
            dashpot = hinges[link.hinges[force]].dashpot if force in link.hinges else 0.0
            # Laws compare as tuples, so two kinds with the same numbers would be equal.
            key = (law and law.kind, law, stiffness, dashpot)
            if key not in known:
                if law is None:
                    defined: list[OpenSeesMaterial] = [("Elastic", next(material_tags), stiffness)]
                else:
                    defined = law.opensees_materials(material_tags, stiffness)
                if dashpot:
                    defined.append(("Elastic", next(material_tags), 0.0, dashpot))
                    defined.append(
                        ("Parallel", next(material_tags), defined[-2][1], defined[-1][1])
                    )
                yield from (command("uniaxialMaterial", *material) for material in defined)
                known[key] = int(defined[-1][1])
            materials[force + 1] = known[key]
        position = link.position if link.length else None
        kind, options = link_options(materials, link.axes, position, link.is_damped, for_tcl)
        yield command(
            "element", kind, tag, *(end + 1 for end in link.ends), *options, comment=link.name
        )


def hinge_commands(hinges: Sequence[Hinge], layout: HingeLayout, for_tcl: bool) -> list[Command]:
    """The links that yield, with their materials."""
    title = (
        "Hinges: stiff until they yield. Their elastic flexibility is taken out of their members"
    )
    of_sections = (
        "Coupled hinges: fibre sections side by side, whose areas are strengths. Each but the last "
        "cancels the next, and is removed when the hinge loses strength"
    )
    material_tags = itertools.count(FIRST_LINK_TAG)
    return [
        *titled(title, _links(hinges, layout, material_tags, for_tcl)),
        *titled(of_sections, _sections(layout, material_tags, for_tcl)),
    ]


def static_commands(hinges: HingeSet | None, *integrator: str | float) -> list[Command]:
    """A nonlinear static analysis with this integrator, of a model with any hinges."""
    strategy = Strategy.for_hinges(hinges) if hinges else Strategy.of(has_hinges=True)
    return [
        *constraint_commands(),
        command("system", HINGED_SYSTEM),
        command("test", "NormDispIncr", STATIC_TOLERANCE, strategy.iterations),
        command("algorithm", *strategy.algorithm),
        command("integrator", *integrator),
        command("analysis", "Static"),
    ]


def loads_across_hinges(
    nodal: Floats, held_forces: Floats, hinges: Sequence[Hinge], layout: HingeLayout
) -> Floats:
    """The nodal loads, with a row of six for each point.

    The loads on a member are applied at its joints, so its hinges get their own share.
    """
    loads = np.vstack([nodal.reshape(-1, 6), np.zeros((len(layout.points), 6))])
    for link in layout.links:
        deformations = spring_deformations(link.axes, link.length, link.position)
        for force, number in link.hinges.items():
            held = hinge_sign(hinges[number]) * held_forces[number]
            loads[list(link.ends)] += held * deformations[force].reshape(2, 6)
    loads[np.abs(loads) < 1e-12 * np.abs(loads).max()] = 0.0
    return loads


def gravity_commands(
    hinge_set: HingeSet | None,
    layout: HingeLayout,
    for_tcl: bool = False,
    isolators: IsolatorSet | None = None,
) -> list[Command]:
    """The loads and the analysis, of a frame with hinges or isolators or both.

    Run its `GRAVITY_STEPS`, and then `AFTER_GRAVITY`.
    """
    if hinge_set is not None:
        held = hinge_set.held_forces
        loads = loads_across_hinges(hinge_set.gravity, held, hinge_set.hinges, layout)
    else:
        assert isolators is not None
        loads = isolators.gravity
    pattern = ("pattern", "Plain", _GRAVITY_TAG, _GRAVITY_TAG)
    if for_tcl:
        loading = [command(*pattern, "{"), *load_commands(loads), command("}")]
    else:
        loading = [command(*pattern), *load_commands(loads)]
    commands = [
        command("timeSeries", "Linear", _GRAVITY_TAG),
        *loading,
        *static_commands(hinge_set, "LoadControl", 1 / GRAVITY_STEPS),
    ]
    return titled("Gravity: loads on joints, and fixed-end forces across the hinges", commands)
