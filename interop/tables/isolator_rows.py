"""The table of isolators, read and written."""

from __future__ import annotations

import math
from collections.abc import Mapping

from fivestep_core.errors import InputError, listed, raise_problems
from fivestep_core.frame.axes import as_vector, link_angle, link_axes
from fivestep_core.frame.model import MOMENTS, TOLERANCE, Frame, Node, Spring
from fivestep_core.laws.bearing import BearingLaw
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.mending.checks import yield_faults
from interop.tables.hinge_writer import Lines
from interop.tables.labels import Labels
from interop.tables.rows import ends, stiffness_in
from interop.tables.table import Row
from interop.tables.words import parse_isolator_type
from interop.tables.writer import Cell, stiffness_cell

_OF_SLIDERS = ("friction", "slow_friction", "rate", "c_vertical")
_COLUMNS_OF_TYPES = {
    "rubber": ("c", "c_vertical"),
    "lead-rubber": ("yield_force", "hardening", "c", "c_vertical"),
    "flat": _OF_SLIDERS,
    "pendulum": (*_OF_SLIDERS, "radius"),
}
_MID_HEIGHT = 0.5


def _slider(row: Row, is_curved: bool) -> SliderLaw:
    friction, slow, rate = row.positive("friction"), row.size("slow_friction"), row.size("rate")
    if slow not in (None, friction) and rate is None:
        raise InputError("slow_friction needs a rate, which says how friction rises with speed.")
    if rate and slow is None:
        raise InputError("rate needs a slow_friction, from which the friction rises.")
    return SliderLaw(
        row.positive("k"),
        friction,
        friction if slow is None else slow,
        rate or 0.0,
        row.positive("radius") if is_curved else math.inf,
        row.size("c_vertical") or 0.0,
    )


def _bearing(row: Row) -> BearingLaw:
    kind = parse_isolator_type(row.label("type"))
    foreign = {name for own in _COLUMNS_OF_TYPES.values() for name in own}
    foreign.difference_update(_COLUMNS_OF_TYPES[kind])
    if unsuited := sorted(name for name in foreign if row.optional(name)):
        raise InputError(
            f'an isolator of type "{kind}" has no {listed(unsuited)}. Empty the cell, or change '
            "the type."
        )
    if kind in ("flat", "pendulum"):
        return _slider(row, kind == "pendulum")
    yielding = (math.inf, 0.0)
    if kind == "lead-rubber":
        yielding = row.positive("yield_force"), row.number("hardening")
    damping, axial_damping = (row.size(name) or 0.0 for name in ("c", "c_vertical"))
    return RubberLaw(row.positive("k"), *yielding, damping, axial_damping)


def _shear_position(row: Row, has_height: bool) -> tuple[float, float] | None:
    if not has_height:
        row.leave(["at_v2", "at_v3"], "The isolator has no height.")
        return None
    along_2 = _MID_HEIGHT if (share := row.size("at_v2")) is None else share
    along_3 = along_2 if (share := row.size("at_v3")) is None else share
    if max(along_2, along_3) > 1:
        raise InputError("at_v2 and at_v3 are shares of its height from node_i, from 0 to 1.")
    return along_2, along_3


def isolator(row: Row, own: Labels, labels: Labels, nodes: Mapping[str, Node]) -> Spring | None:
    """A row of the isolators table. None if the row of one of its nodes has a fault."""
    label, (first, second), law = own.define_in(row), ends(row, labels), _bearing(row)
    if first == second:
        raise InputError("an isolator needs two nodes, which may be at the same place.")
    if first not in nodes or second not in nodes:
        return None
    if (axial := stiffness_in(row, "k_vertical")) is None or (law.can_lift and not axial):
        raise InputError('k_vertical is empty or zero. Give the vertical stiffness, or "rigid".')
    effective = row.positive("k_effective") if row.has("k_effective") else law.stiffness
    across = row.positive("k_effective_v3") if row.has("k_effective_v3") else effective
    points = (nodes[first].point, nodes[second].point)
    axes = link_axes(*points, row.optional("angle") or 0.0)
    spring = Spring(
        label,
        first,
        second,
        (axial, effective, across, *(stiffness_in(row, f"k_{name}") or 0.0 for name in MOMENTS)),
        (as_vector(axes[0]), as_vector(axes[1])),
        _shear_position(row, math.dist(*points) >= TOLERANCE),
        is_link=True,
        bearing=law,
    )
    raise_problems(yield_faults(spring))
    return spring


def _law_cells(law: BearingLaw) -> list[Cell]:
    if isinstance(law, SliderLaw):
        varies = law.rate or law.slow_friction != law.friction
        by_speed = (law.slow_friction, law.rate) if varies else (None, None)
        radius = law.radius if law.radius < math.inf else None
        return [None, None, law.friction, *by_speed, radius, None, law.axial_damping / 1e3 or None]
    assert isinstance(law, RubberLaw)
    yielding = (law.strength / 1e3, law.hardening) if law.strength < math.inf else (None, None)
    return [*yielding, *[None] * 4, law.damping / 1e3 or None, law.axial_damping / 1e3 or None]


def isolator_rows(frame: Frame) -> Lines:
    """The header of the isolators table, and a row for each isolator."""
    yield [
        *("isolator", "node_i", "node_j", "type", "k_vertical [kN/m]", "k [kN/m]"),
        *("yield_force [kN]", "hardening", "friction", "slow_friction", "rate [s/m]", "radius [m]"),
        *("c [kN*s/m]", "c_vertical [kN*s/m]", "k_effective [kN/m]", "k_effective_v3 [kN/m]"),
        *(*(f"k_{name} [kN*m]" for name in MOMENTS), "angle [deg]", "at_v2", "at_v3"),
    ]
    for spring in frame.isolators:
        law = spring.bearing
        assert law is not None
        axial, effective, across, *turning = spring.stiffness
        has_height = frame.length(spring) >= TOLERANCE
        labels = (spring.node_i, spring.node_j) if has_height else frame.foot_and_head(spring)
        angle = link_angle(frame.node[labels[0]].point, frame.node[labels[1]].point, spring.axes[1])
        position = spring.shear_position if has_height else None
        yield [
            *(spring.label, *labels, law.title, stiffness_cell(axial) or 0.0, law.stiffness / 1e3),
            *_law_cells(law),
            None if effective == law.stiffness else effective / 1e3,
            None if across == effective else across / 1e3,
            *map(stiffness_cell, turning),
            round(math.degrees(angle), 10) or None,
            *(position if position and position != (_MID_HEIGHT,) * 2 else (None, None)),
        ]
