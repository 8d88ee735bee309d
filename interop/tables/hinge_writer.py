"""A frame's assigned hinges and its point loads, as the rows of our own tables."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import MOMENTS, Frame
from fivestep_core.frame.strength import LEVELS
from fivestep_core.laws.curves import FAR
from fivestep_core.laws.fibres import Fibres
from interop.tables.columns import LOAD_COMPONENTS
from interop.tables.writer import Cell

Lines = Iterator[list[Cell]]


def place_text(share: float) -> str:
    """A share of a member's clear length, as the tables write it."""
    return {0.0: "i", 1.0: "j"}.get(share, f"{share:.9f}".rstrip("0"))


def _backbone_of(hinge: AssignedHinge) -> tuple[HingeProperties, bool]:
    if not isinstance(hinge.rule, HingeProperties):
        raise TypeError("automatic hinges must be generated before they are written")
    return replace(hinge.rule, fibres=()), hinge.force in MOMENTS


def _fibres_of(hinge: AssignedHinge) -> Fibres:
    return hinge.rule.fibres if isinstance(hinge.rule, HingeProperties) else ()


def _surface_names(frame: Frame) -> dict[Fibres, str]:
    every = (_fibres_of(hinge) for member in frame.members for hinge in member.assigned_hinges)
    return {own: f"S{number}" for number, own in enumerate(dict.fromkeys(filter(None, every)), 1)}


def _names(frame: Frame) -> dict[tuple[HingeProperties, bool], str]:
    each = [member.assigned_hinges for member in frame.members] + [
        s.assigned_hinges for s in frame.springs
    ]
    distinct = dict.fromkeys(_backbone_of(hinge) for hinges in each for hinge in hinges)
    return {backbone: f"H{number}" for number, backbone in enumerate(distinct, start=1)}


def backbone_rows(frame: Frame) -> Lines:
    """Each distinct backbone's points and limits, in the positive sense and then the negative."""
    units = ("rotation [rad]", "moment [kN*m]", "displacement [m]", "force [kN]")
    yield ["backbone", *units, "limit", "hysteresis"]
    for (found, is_rotation), name in _names(frame).items():
        law, blanks = found.law, [None, None]
        for sign, curve, limits, others in (
            (1, law.forward, found.limits, found.negative_limits),
            (-1, law.backward, found.negative_limits, found.limits),
        ):
            lines: list[tuple[float, float | None, str]] = [
                (sign * deformation + 0, sign * force / 1e3 + 0, "")
                for deformation, force in curve.points
            ]
            # A level that is left out would be read as the other sense's, so FAR stands for none.
            lines += [
                (sign * min(size, FAR), None, level)
                for level, size, other in zip(LEVELS, limits, others, strict=True)
                if min(size, other) < math.inf
            ]
            for deformation, force, level in lines:
                pair = (deformation, force)
                yield [
                    name,
                    *((*pair, *blanks) if is_rotation else (*blanks, *pair)),
                    level,
                    law.hysteresis,
                ]


def hinge_rows(frame: Frame) -> Lines:
    """The rows of the hinges table, which say where each backbone is."""
    yield ["member", "spring", "force", "place", "inset [m]", "backbone", "surface"]
    names, surfaces = _names(frame), _surface_names(frame)
    for member in frame.members:
        for hinge in member.assigned_hinges:
            where = (place_text(hinge.place), hinge.inset or None)
            own = (names[_backbone_of(hinge)], surfaces.get(_fibres_of(hinge)))
            yield [member.label, None, hinge.force, *where, *own]
    for spring in frame.springs:
        for hinge in spring.assigned_hinges:
            yield [None, spring.label, hinge.force, None, None, names[_backbone_of(hinge)], None]


def fibre_rows(frame: Frame) -> Lines:
    """The fibres of each distinct interaction surface."""
    yield ["surface", "along2 [m]", "along3 [m]", "tension [kN]", "compression [kN]"]
    for fibres, name in _surface_names(frame).items():
        for along_2, along_3, tension, compression in fibres:
            yield [name, along_2, along_3, tension / 1e3, compression / 1e3]


def gravity_load_rows(frame: Frame) -> Lines:
    """The rows of the table of gravity's point loads."""
    units = (f"{name} [{'kN' if name[0] == 'F' else 'kN*m'}]" for name in LOAD_COMPONENTS)
    yield ["node", "member", "place", *units]
    for label, place, load in frame.gravity_loads:
        values = (value / 1e3 if value or at == 2 else None for at, value in enumerate(load))
        yield [*((label, None) if place is None else (None, label)), place, *values]
