"""Any frame as our own tables."""

from __future__ import annotations

import math
from collections.abc import Iterator

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError
from fivestep_core.frame.model import (
    ALL_DOFS,
    BOTH_ENDS,
    END_FORCES,
    TRANSLATIONS,
    Frame,
    Member,
    Section,
    Six,
)
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.frame.strength import BAR_NAMES, Strength
from interop.tables.columns import AXIAL_LIMITS, SHELL_FACTORS
from interop.tables.frame_reader import REQUIRED_TABLES, active_freedoms
from interop.tables.hinge_writer import (
    Lines,
    backbone_rows,
    fibre_rows,
    gravity_load_rows,
    hinge_rows,
    place_text,
)
from interop.tables.isolator_rows import isolator_rows
from interop.tables.spring_curves import CURVE_HEADERS, WrittenCurves
from interop.tables.writer import Cell, Rows, stiffness_cell

# With the SI value of each one's unit, or None for a text.
_STRENGTH_HEADERS: dict[str, float | None] = {
    **{f"My{axes}{sense} [kN*m]": 1e3 for axes in (33, 22) for sense in ("", "_negative")},
    **dict.fromkeys(("Py [kN]", "Py_negative [kN]"), 1e3),
    **dict.fromkeys(
        ("hardening", "a [rad]", "b [rad]", "c", "IO [rad]", "LS [rad]", "CP [rad]"), 1
    ),
    "fy [MPa]": 1e6,
    **dict.fromkeys(("Z33 [m3]", "Z22 [m3]", "flange_slenderness", "web_slenderness"), 1),
    "hysteresis": None,
    **dict.fromkeys(("Vy2 [kN]", "Vy3 [kN]"), 1e3),
    **dict.fromkeys(("Aw2 [m2]", "Aw3 [m2]", *AXIAL_LIMITS, "stiffness_factor"), 1),
    "fc [MPa]": 1e6,
    "cover [m]": 1,
    **dict.fromkeys((*BAR_NAMES, "ties")),
    **dict.fromkeys(("legs2", "legs3"), 1),
    "fyt [MPa]": 1e6,
}
# They come last, since the order of the columns is released.
_DETAILING_HEADERS: dict[str, float | None] = {
    **dict.fromkeys(("seismic_details", "hooked_ties", "bar_type")),
    **dict.fromkeys(("lap [m]", "steel_class"), 1),
}
_OUTLINE_HEADERS = ("shape", "depth [m]", "width [m]", "tf [m]", "tw [m]", "diameter [m]")


def _support(restraints: frozenset[str]) -> str:
    names = {ALL_DOFS: "fixed", TRANSLATIONS: "pinned"}
    return names.get(restraints, " ".join(dof for dof in DOFS if dof in restraints))


def _release(fixity: Six) -> str:
    return " ".join(force for force, spring in zip(END_FORCES, fixity, strict=True) if spring == 0)


def section_labels(frame: Frame) -> dict[Section, str]:
    """A label for each section. Sections that differ, as by modifiers, get different labels."""
    labels: dict[Section, str] = {}
    taken: set[str] = set()
    for section in frame.sections:
        label, number = section.label, 1
        while label.casefold() in taken:
            number += 1
            label = f"{section.label}_{number}"
        labels[section] = label
        taken.add(label.casefold())
    return labels


def _spring_headers(suffix: str = "") -> list[str]:
    return [
        f"k_{force}{suffix} [{'kN/m' if at < 3 else 'kN*m'}]" for at, force in enumerate(END_FORCES)
    ]


def _nodes(frame: Frame) -> Lines:
    masses = [*(f"mass_{a} [t]" for a in "xyz"), *(f"inertia_{a} [t*m2]" for a in "xyz")]
    yield [
        "node",
        "x [m]",
        "y [m]",
        "z [m]",
        "support",
        *masses,
        "on_floor",
        "p_delta_load [kN]",
        "load [kN]",
    ]
    floors = {label: floor.label for floor in frame.floors for label in floor.nodes}
    loads = {label: -force[2] / 1e3 for label, force in frame.gravity}
    for node in frame.nodes:
        cells = [mass / 1e3 or None for mass in node.mass]
        yield [
            node.label,
            *node.point,
            _support(node.restraints),
            *cells,
            floors.get(node.label),
            loads.get(node.label),
            node.load / 1e3 or None,
        ]


def _strength_cells(strength: Strength | None, headers: dict[str, float | None]) -> Iterator[Cell]:
    for header, unit in headers.items():
        value = None if strength is None else getattr(strength, header.split()[0].lower())
        if value is None or isinstance(value, str):
            yield value
        elif isinstance(value, bool):
            yield "yes" if value else "no"
        else:
            yield value / unit if unit else f"{value * 1e6:.6f}".rstrip("0").rstrip(".") + " mm2"


def _outline_cells(outline: ConcreteOutline | None) -> list[Cell]:
    if outline is None:
        return [None] * len(_OUTLINE_HEADERS)
    if outline.is_round:
        return ["circle", None, None, None, None, outline.depth]
    if any(outline.flange):
        return ["tee", outline.depth, *outline.flange, outline.width, None]
    return ["rectangle", outline.depth, outline.width, None, None, None]


def _hinges(member: Member) -> str:
    if member.hinges == BOTH_ENDS:
        return "both" if member.ends_only else ""
    return " ".join(map(place_text, member.hinges)) or "none"


def _sections(frame: Frame) -> Lines:
    yield [
        "section",
        "E [GPa]",
        "G [GPa]",
        "density [kg/m3]",
        "A [m2]",
        "I33 [m4]",
        "I22 [m4]",
        "J [m4]",
        "As2 [m2]",
        "As3 [m2]",
        *_STRENGTH_HEADERS,
        *_OUTLINE_HEADERS,
        *_DETAILING_HEADERS,
    ]
    for s, label in section_labels(frame).items():
        density = s.mass_per_length / s.area if s.mass_per_length else None
        given = s.strength or Strength()
        unit = 1e9 * (given.stiffness_factor or 1.0)
        moduli = (s.modulus / unit, s.shear_modulus / unit)
        # Beside a shape, an empty shear area would be read as the shape's own.
        no_area = None if given.outline is None else 0.0
        yield [
            label,
            *moduli,
            density,
            s.area,
            s.i33,
            s.i22,
            s.j,
            s.as2 or no_area,
            s.as3 or no_area,
            *_strength_cells(s.strength, _STRENGTH_HEADERS),
            *_outline_cells(given.outline),
            *_strength_cells(s.strength, _DETAILING_HEADERS),
        ]


def _members(frame: Frame) -> Lines:
    labels = section_labels(frame)
    yield [
        *("member", "node_i", "node_j", "section", "angle [deg]", "release_i", "release_j"),
        *(*_spring_headers("_i"), *_spring_headers("_j")),
        *("offset_i [m]", "offset_j [m]", "rigid_factor", "section_at_j", "taper_33", "taper_22"),
        *("passes_nodes", "load [kN/m]", "hinges", "only"),
    ]
    for m in frame.members:
        yield [
            *(m.label, m.node_i, m.node_j, labels[m.section], math.degrees(m.angle) or None),
            *(_release(m.fixity_i), _release(m.fixity_j)),
            *(k / 1e3 if 0 < k < math.inf else None for k in (*m.fixity_i, *m.fixity_j)),
            *((*m.offsets, m.rigid_factor) if any(m.offsets) else [None] * 3),
            *((labels[m.section_j], *m.taper) if m.section_j else [None] * 3),
            "yes" if m.passes_nodes else None,
            *(m.load / 1e3 or None, _hinges(m), m.only),
        ]


def _springs(frame: Frame) -> Lines:
    axes = [f"axis{number}_{axis}" for number in (1, 2) for axis in "xyz"]
    strengths = [
        header.replace("k_", "yield_").replace("kN/m", "kN") for header in _spring_headers()
    ]
    yield [
        *("spring", "node_i", "node_j", *_spring_headers(), *axes, "at_v2", "at_v3", "linear_only"),
        *(*strengths, "hardening", "exponent", *CURVE_HEADERS),
    ]
    curves = WrittenCurves(frame)
    for s in (spring for spring in frame.springs if spring.bearing is None):
        tabled = curves.tabled(s)
        stiffness = (
            None if force in tabled else stiffness_cell(k)
            for force, k in zip(END_FORCES, s.stiffness, strict=True)
        )
        position = s.shear_position or (None, None)
        yield [
            s.label,
            s.node_i,
            s.node_j,
            *stiffness,
            *s.axes[0],
            *s.axes[1],
            *position,
            "yes" if s.linear_only else "",
            *(strength / 1e3 if strength < math.inf else None for strength in s.strength),
            *(s.hardening or None, s.exponent if s.exponent < math.inf else None),
            *curves.cells(s),
        ]


def _shells(frame: Frame) -> Lines:
    corners = [f"node_{number}" for number in (1, 2, 3, 4)]
    yield [
        "shell",
        *corners,
        "E [GPa]",
        "poisson",
        "thickness [m]",
        *SHELL_FACTORS,
        "shear_deformation",
    ]
    for s in frame.shells:
        sizes = (s.modulus / 1e9, s.poisson, s.thickness, *s.membrane, *s.bending)
        yield [s.label, *(*s.nodes, "")[:4], *sizes, "yes" if s.thick else ""]


def _freedoms(frame: Frame) -> Lines:
    yield ["active"]
    if frame.active != active_freedoms(frame.nodes, frame.floors, has_y=True)[0]:
        for dof in sorted(frame.active):
            yield [dof]


def _floors(frame: Frame) -> Lines:
    yield ["floor", "z [m]", "mass [t]", "x [m]", "y [m]", "inertia [t*m2]", "rigid"]
    for f in frame.floors:
        inertia = None if f.inertia is None else f.inertia / 1e3
        yield [f.label, f.z, f.mass / 1e3, f.x, f.y, inertia, "yes" if f.rigid else "no"]


def _dampers(frame: Frame) -> Lines:
    yield [
        "damper",
        "node_i",
        "node_j",
        "c [kN*(s/m)^alpha]",
        "alpha",
        "k [kN/m]",
        "axis_x",
        "axis_y",
        "axis_z",
        "gain",
        *("relief_force [kN]", "relief_ratio", "slack [m]", "stroke_limit [m]", "strength [kN]"),
        "on_chevron",
    ]
    for d in frame.dampers:
        k: Cell = "rigid" if d.k == math.inf else d.k and d.k / 1e3
        yield [
            d.label,
            d.node_i,
            d.node_j,
            d.c and d.c / 1e3,
            d.alpha,
            k,
            *(d.axis or [None] * 3),
            None if d.gain == 1 else d.gain,
            *(d.relief_force and d.relief_force / 1e3, d.relief_ratio),
            *(d.slack or None, d.stroke_limit, d.strength and d.strength / 1e3),
            "yes" if d.on_chevron else None,
        ]


def _without_empty_columns(rows: list[list[Cell]]) -> Rows:
    used = [
        any(cell not in (None, "") for cell in column[1:]) for column in zip(*rows, strict=True)
    ]
    return [[cell for cell, keep in zip(row, used, strict=True) if keep] for row in rows]


def frame_tables(frame: Frame) -> dict[str, Rows]:
    """The rows of each table that the frame needs, by the table's name."""
    if frame.script is not None:
        raise InputError(f"{frame.name}: a script's materials and elements do not fit in tables.")
    makers = (_nodes, _sections, _members, _floors, _dampers, _springs, _shells, _freedoms)
    tables = {make.__name__.lstrip("_"): list(make(frame)) for make in makers}
    tables["backbones"] = list(backbone_rows(frame))
    tables["hinges"] = list(hinge_rows(frame))
    tables["fibres"] = list(fibre_rows(frame))
    tables["gravity_loads"] = list(gravity_load_rows(frame))
    tables["isolators"] = list(isolator_rows(frame))
    tables["spring_curves"] = list(WrittenCurves(frame).rows())
    return {
        name: _without_empty_columns(rows) if len(rows) > 1 else rows
        for name, rows in tables.items()
        if len(rows) > 1 or name in REQUIRED_TABLES
    }
