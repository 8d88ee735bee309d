"""A frame from a drawing, with its sections and floors from tables."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fivestep_core.errors import InputError, listed, nearest, raise_problems
from fivestep_core.frame.model import (
    ALL_DOFS,
    CONTINUOUS,
    PLANE_XZ,
    Damper,
    Floor,
    Frame,
    Member,
    Node,
    Section,
)
from fivestep_core.ledger import Note
from fivestep_core.structure.floor_mass import polygon_moments
from interop.dxf.entities import read_entities
from interop.dxf.geometry import Geometry
from interop.dxf.layers import DrawingOptions
from interop.dxf.stored import is_unchanged, recall_properties, stored_frame
from interop.dxf.supports import place_supports
from interop.files import find_ignoring_case
from interop.steel_shapes import rolled_name_in, rolled_section
from interop.tables.frame_reader import (
    active_freedoms,
    read_floors,
    read_sections,
    slab_defaults,
    unused_section_notes,
)
from interop.tables.frame_writer import section_labels
from interop.tables.words import parse_release
from interop.units import DeclaredUnits
from interop.unused import Unused, unused_notes

_NO_SECTION = Section("not given", 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)


def layer_name(label: str) -> str:
    """A label without the characters that DXF forbids in the name of a layer."""
    return re.sub(r'[<>/\\":;?*|=`,\x00-\x1f]', "_", label)[:200]


def _rolled(layer: str, wanted: str | None, notes: list[Note]) -> Section | None:
    name = wanted or rolled_name_in(layer)
    return rolled_section(name, notes) if name else None


def _section_of(layer: str, wanted: str | None, sections: Sequence[Section]) -> Section | None:
    """A layer's section: the one that the project names, or else that the layer's name ends in."""
    name = (wanted or layer).casefold()
    for section in sorted(sections, key=lambda item: -len(item.label)):
        label = re.escape(
            section.label.casefold() if wanted else layer_name(section.label).casefold()
        )
        if re.fullmatch(label if wanted else rf"(.*[\W_])?{label}", name):
            return section
    return None


def _supported_nodes(geometry: Geometry, notes: list[Note]) -> list[Node]:
    wireframe = geometry.wireframe
    used = {
        end for bar in (*wireframe.members, *wireframe.dampers) for end in (bar.node_i, bar.node_j)
    }
    nodes = {label: node for label, node in wireframe.points.nodes.items() if label in used}
    notes += place_supports(geometry, nodes)
    if not any(node.restraints for node in nodes.values()):
        base = min(node.z for node in nodes.values())
        feet = [label for label, node in nodes.items() if node.z <= base + geometry.snap]
        nodes.update({label: replace(nodes[label], restraints=ALL_DOFS) for label in feet})
        notes.append(
            Note("warning", f"No supports are drawn, so the {len(feet)} lowest nodes are fixed.")
        )
    return list(nodes.values())


def _slab_floors(
    geometry: Geometry, nodes: Sequence[Node], listed_floors: Sequence[Floor], notes: list[Note]
) -> list[Floor]:
    """A rigid floor at each level with slabs, unless the floors table has that level."""
    levels = np.unique([node.z for node in nodes])
    slabs = defaultdict(list)
    for figure in geometry.figures("floor"):
        z = float(levels[np.abs(levels - figure.points[0, 2]).argmin()])
        if len(figure.points) >= 3 and np.abs(figure.points[:, 2] - z).max() <= geometry.snap:
            slabs[z].append(
                (figure.points[:, :2], geometry.layers[figure.layer].mass_per_area or 0.0)
            )
        elif figure.kind != "mark":
            notes.append(
                Note(
                    "warning",
                    f'A figure on layer "{figure.layer}" is left out. A slab must be a horizontal '
                    "outline, at a level that has nodes.",
                )
            )
    floors, unused = [], []
    for z, outlines in sorted(slabs.items()):
        if all(abs(floor.z - z) > geometry.snap for floor in listed_floors):
            origin, sums = outlines[0][0][0], np.zeros(4)
            for outline, density in outlines:
                sums += density * polygon_moments(outline - origin)
            floor = Floor(f"slab at {z:g} m", z)
            if mass := float(sums[0]):
                centre = sums[1:3] / mass
                x, y = (origin + centre).tolist()
                floor = replace(
                    floor, mass=mass, x=x, y=y, inertia=float(sums[3] - mass * centre @ centre)
                )
            floors.append(floor)
            notes.append(
                Note(
                    "assumed",
                    f"The slabs at z = {z:g} m make a rigid floor "
                    + (
                        f"of {floor.mass / 1e3:.4g} t."
                        if floor.mass
                        else "with no mass of its own."
                    ),
                )
            )
        elif any(density for _, density in outlines):
            advice = "The floors table has that level, and its mass is used."
            unused.append(
                Unused("[layers]", "mass_per_area of the slab", f"z = {z:g} m", advice=advice)
            )
    notes += unused_notes(unused)
    return floors


def _members(
    geometry: Geometry, sections: Sequence[Section], problems: list[str], notes: list[Note]
) -> list[Member]:
    bars, chosen = geometry.wireframe.members, {}
    for name in dict.fromkeys(bar.layer for bar in bars):
        wanted = geometry.layers[name].section
        chosen[name] = _section_of(name, wanted, sections) or _rolled(name, wanted, notes)
        if chosen[name] is None and sections:
            hint = nearest(wanted or name, (section.label for section in sections))
            problems.append(
                f'layer "{name}": section "{wanted or name}" is not in the sections table{hint}.'
            )
    if not sections and (bare := [name for name, section in chosen.items() if section is None]):
        problems.append(
            f"layer {listed(bare)} needs a section. `fivestep init` writes a table to fill in."
        )
    members = []
    for number, bar in enumerate(bars, start=1):
        layer = geometry.layers[bar.layer]
        ends = [
            parse_release(layer.release) if is_end else CONTINUOUS
            for is_end in (bar.first, bar.last)
        ]
        members.append(
            Member(
                f"M{number}",
                bar.node_i,
                bar.node_j,
                chosen[bar.layer] or _NO_SECTION,
                layer.angle or 0.0,
                ends[0],
                ends[1],
            )
        )
    return members


def _read(path: Path, units: DeclaredUnits, options: DrawingOptions) -> Frame:
    drawing = read_entities(path)
    stored = stored_frame(drawing, path)
    sections_file, floors_file = options.sections, options.floors
    if stored is None:
        sections_file = sections_file or find_ignoring_case(path.parent, "sections.csv")
        floors_file = floors_file or find_ignoring_case(path.parent, "floors.csv")
    elif (
        is_unchanged(drawing)
        and units.length in (None, "m")
        and replace(options, sketch=False) == DrawingOptions()
    ):
        return stored
    geometry = Geometry(drawing, units.length or ("m" if stored else None), options)
    notes = list(geometry.notes)
    problems = [geometry.doubt] if geometry.doubt else []
    nodes = _supported_nodes(geometry, notes)
    floors = [replace(floor, nodes=()) for floor in stored.floors] if stored else []
    sections = (
        [replace(s, label=label) for s, label in section_labels(stored).items()] if stored else []
    )
    try:
        if floors_file is not None:
            floors, remarks = read_floors(floors_file, units)
            notes += [*remarks, Note("assumed", f"Floors come from {floors_file.name}.")]
    except InputError as error:
        problems += error.problems
    floors += _slab_floors(geometry, nodes, floors, notes)
    active, remarks = active_freedoms(nodes, floors, has_y=False)
    notes += [*remarks, *slab_defaults(floors, active == ALL_DOFS)]
    try:
        if sections_file is not None:
            sections, remarks = read_sections(sections_file, units, active == PLANE_XZ)
            notes += [*remarks, Note("assumed", f"Sections come from {sections_file.name}.")]
        members = _members(geometry, sections, problems, notes)
        if sections_file is not None:
            used = {member.section.label for member in members}
            spare = (section.label for section in sections if section.label not in used)
            notes += unused_section_notes(sections_file.name, spare, used)
    except InputError as error:
        problems += error.problems
        members = _members(geometry, [], [], [])
    if not options.sketch:
        raise_problems(problems)
    notes += [
        Note("warning", f"Not ready to analyse: {problem}", "incomplete") for problem in problems
    ]
    dampers = [
        Damper(f"D{n}", bar.node_i, bar.node_j)
        for n, bar in enumerate(geometry.wireframe.dampers, start=1)
    ]
    frame = Frame(
        tuple(nodes), tuple(members), tuple(floors), tuple(dampers), active, name=path.name
    )
    frame = frame.noting(*notes).reading(sections_file, floors_file)
    if stored is None:
        return frame
    layers = [geometry.layers[bar.layer] for bar in geometry.wireframe.members]
    return recall_properties(frame, stored, layers, is_edited=not is_unchanged(drawing))


def read_drawing(path: Path, units: DeclaredUnits, options: DrawingOptions) -> Frame:
    """The frame in a DXF file."""
    try:
        return _read(path, units, options)
    except InputError as error:
        raise error.within(path.name) from None
