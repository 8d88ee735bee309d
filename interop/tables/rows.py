"""The object that one row of each table describes."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from fivestep_core.constants import GRAVITY
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import (
    BOTH_ENDS,
    END_FORCES,
    Damper,
    Floor,
    Member,
    Node,
    Section,
    Shell,
    Six,
    Spring,
    Vector,
)
from fivestep_core.mending.checks import damper_faults, yield_faults
from interop.tables.columns import SHELL_FACTORS
from interop.tables.labels import Labels
from interop.tables.spring_curves import SpringCurves
from interop.tables.table import Row
from interop.tables.words import parse_flag, parse_hinges, parse_release, parse_sense, parse_support
from interop.unused import Effect

_RELIEF = ("relief_force", "relief_ratio")


def _mass(row: Row) -> float | None:
    mass, weight = row.size("mass"), row.size("weight")
    if mass is not None and weight is not None:
        raise InputError("give mass or weight, not both.")
    return mass if weight is None else weight / GRAVITY


def stiffness_in(row: Row, name: str) -> float | None:
    """A stiffness in SI units, which is infinite for "rigid". None if its cell is empty."""
    return math.inf if row.text(name).lower() in ("rigid", "inf", "infinite") else row.size(name)


def _vector(row: Row, prefix: str) -> Vector | None:
    vector = as_vector(row.optional(f"{prefix}_{axis}") or 0.0 for axis in "xyz")
    return vector if math.hypot(*vector) > 1e-9 else None


def _factor(row: Row, name: str) -> float:
    return 1.0 if (value := row.size(name)) is None else value


def ends(row: Row, nodes: Labels) -> tuple[str, str]:
    """The labels of a row's two nodes."""
    return nodes.find(row.label("node_i")), nodes.find(row.label("node_j"))


def node(row: Row, own: Labels, has_y: bool) -> Node:
    """A row of the nodes table."""
    label, mass = own.define_in(row), _mass(row) or 0.0
    moving = [mass + (row.size(f"mass_{axis}") or 0.0) for axis in "xyz"]
    turning = [row.size(f"inertia_{axis}") or 0.0 for axis in "xyz"]
    point = (row.number("x"), row.number("y") if has_y else 0.0, row.number("z"))
    support = parse_support(row.text("support"))
    load = row.optional("load") or 0.0
    return Node(label, *point, support, (*moving, *turning), load=load)


def floor(row: Row, own: Labels) -> Floor:
    """A row of the floors table."""
    label = own.define_in(row)
    if (mass := _mass(row)) is None:
        raise InputError("give a mass or a weight (0 if the nodes and members carry it all).")
    rigid = parse_flag(row.text("rigid") or "yes", "rigid")
    centre = (row.optional("x"), row.optional("y"))
    return Floor(label, row.number("z"), mass, *centre, row.size("inertia"), rigid)


def _fixity(row: Row, end: str) -> Six:
    fixity = []
    for force, plain in zip(END_FORCES, parse_release(row.text(f"release_{end}")), strict=True):
        spring = stiffness_in(row, name := f"k_{force}_{end}")
        if spring == 0 and plain:
            row.leave(
                [name],
                f"A stiffness of 0 does not release the end. To release it, use release_{end}.",
            )
        fixity.append(spring or plain)
    return tuple(fixity)


def member(
    row: Row, names: tuple[str, str, str], section: Section, section_j: Section | None = None
) -> Member:
    """A row of the members table. `names` are its label and those of its two nodes."""
    rigid_factor = _factor(row, "rigid_factor")
    has_offsets = row.has("offset_i") or row.has("offset_j")
    if not has_offsets and rigid_factor:
        row.leave(["rigid_factor"], "The member has no offset_i or offset_j.")
    if section_j is None:
        row.leave(["taper_33", "taper_22"], "The member has no section_at_j.")
    placed = row.parsed("hinges", parse_hinges) if section.strength else None
    if not section.strength:
        row.leave(["hinges"], "The member's section has no strength.", Effect.HARMLESS)
    only = row.parsed("only", parse_sense)
    return Member(
        *names,
        section,
        row.optional("angle") or 0.0,
        _fixity(row, "i"),
        _fixity(row, "j"),
        (row.size("offset_i") or 0.0, row.size("offset_j") or 0.0),
        rigid_factor if has_offsets else 0.0,
        section_j,
        (_factor(row, "taper_33"), _factor(row, "taper_22")),
        passes_nodes=bool(row.parsed("passes_nodes", partial(parse_flag, name="passes_nodes"))),
        load=row.optional("load") or 0.0,
        hinges=BOTH_ENDS if placed is None else placed,
        ends_only=placed == BOTH_ENDS,
        only=only,
    )


def _with_relief(damper: Damper, row: Row) -> Damper:
    force = row.nonzero("relief_force")
    ratio = row.size("relief_ratio") if force else row.nonzero("relief_ratio")
    oil = replace(damper, relief_force=force, relief_ratio=ratio)
    if (force or ratio) and all(map(row.has, _RELIEF)) and None in map(row.optional, _RELIEF):
        cells = ", and ".join(f'{name} is "{row.text(name)[:40]}"' for name in _RELIEF)
        raise InputError(f"{cells}. One of them is not a clear number.")
    # One of the two columns may be a note of the user's own, in a table that must still open.
    if None in (force, ratio) and (fault := next(damper_faults(oil), "")):
        row.leave(_RELIEF, f"The damper has no relief valve here: {fault}")
        return damper
    return oil


def damper(row: Row, own: Labels, nodes: Labels) -> Damper:
    """A row of the dampers table."""
    alpha = row.optional("alpha")
    if alpha is None and row.optional("relief_force") and row.optional("relief_ratio"):
        alpha = 1.0 if row.has("c") else None
    given = 1.0 if row.text("c") else None
    found = Damper(
        own.define_in(row),
        *ends(row, nodes),
        given,
        alpha,
        stiffness_in(row, "k"),
        _vector(row, "axis"),
        _factor(row, "gain"),
    )
    raise_problems(damper_faults(found))  # the unit of c depends on a sound alpha
    found = replace(found, c=row.optional("c", alpha or 1.0))
    raise_problems(damper_faults(found))
    if (slack := row.size("slack")) == 0:
        row.leave(
            ["slack"], "A value of 0 is read as an empty cell, so any slack under [design] applies."
        )
    found = replace(
        _with_relief(found, row),
        slack=slack or 0.0,
        stroke_limit=row.nonzero("stroke_limit"),
        strength=row.nonzero("strength"),
        on_chevron=bool(row.parsed("on_chevron", partial(parse_flag, name="on_chevron"))),
    )
    raise_problems(damper_faults(found))
    return found


def spring(row: Row, nodes: Labels, curves: SpringCurves) -> Spring:
    """A row of the springs table."""
    stiffness = tuple(stiffness_in(row, f"k_{force}") or 0.0 for force in END_FORCES)
    axes = (_vector(row, "axis1") or (1.0, 0.0, 0.0), _vector(row, "axis2") or (0.0, 1.0, 0.0))
    if np.linalg.norm(np.cross(*axes)) < 1e-6:
        raise InputError("its axes 1 and 2 are parallel.")
    position = (row.number("at_v2"), row.number("at_v3")) if row.text("at_v2") else None
    linear_only = parse_flag(row.text("linear_only") or "no", "linear_only")
    strengths = [row.nonzero(f"yield_{force}") for force in END_FORCES]
    if not (yields := any(strengths)):
        row.leave(["hardening", "exponent"], "The spring has no yield force or yield moment.")
    found = Spring(
        row.label("spring"),
        *ends(row, nodes),
        stiffness,
        axes,
        position,
        linear_only,
        strength=tuple(math.inf if strength is None else strength for strength in strengths),
        hardening=(row.optional("hardening") if yields else None) or 0.0,
        exponent=(row.nonzero("exponent") if yields else None) or math.inf,
    )
    found = curves.given_to(found, row)
    raise_problems(yield_faults(found))
    return found


def shell(row: Row, own: Labels, nodes: Labels) -> Shell:
    """A row of the shells table."""
    label = own.define_in(row)
    factors = [_factor(row, name) for name in SHELL_FACTORS]
    corners = tuple(
        nodes.find(row.label(f"node_{n}")) for n in (1, 2, 3, 4) if n < 4 or row.text("node_4")
    )
    thick = parse_flag(row.text("shear_deformation") or "no", "shear_deformation")
    sizes = (row.positive("E"), row.number("poisson"), row.positive("thickness"))
    return Shell(label, corners, *sizes, as_vector(factors[:3]), as_vector(factors[3:]), thick)
