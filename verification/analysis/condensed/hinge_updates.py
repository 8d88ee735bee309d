"""Updates one hinge in compiled code, by the kind of its law. `hinge_table` names the rows."""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from fivestep_core.laws.law import LawKind
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.laws import backbone, bilinear, elastic, wen

_UNKNOWN_KIND = "hinge_updates.py has no line for this kind of law"


@inlined
def _update_law(
    table: Floats, hinge: int, side: int, trial: float, stiffness: float
) -> tuple[float, float, float]:
    kind = int(table[rows.KIND, hinge])
    if kind == LawKind.BILINEAR:
        return bilinear.update(table, hinge, side, trial, stiffness)
    if kind == LawKind.BACKBONE:
        return backbone.update(table, hinge, side, trial, stiffness)
    if kind == LawKind.WEN:
        return wen.update(table, hinge, side, trial, stiffness)
    if kind == LawKind.ELASTIC:
        return elastic.update(table, hinge, side, trial, stiffness)
    raise NotImplementedError(_UNKNOWN_KIND)


@inlined
def _bounds_of_law(table: Floats, hinge: int) -> tuple[float, float]:
    kind = int(table[rows.KIND, hinge])
    if kind == LawKind.BILINEAR:
        return bilinear.bounds(table, hinge)
    if kind == LawKind.BACKBONE:
        return backbone.bounds(table, hinge)
    if kind == LawKind.WEN:
        return wen.bounds(table, hinge)
    if kind == LawKind.ELASTIC:
        return elastic.bounds(table, hinge)
    raise NotImplementedError(_UNKNOWN_KIND)


@inlined
def _commit_law(table: Floats, hinge: int, side: int, reached: float) -> None:
    kind = int(table[rows.KIND, hinge])
    if kind == LawKind.BILINEAR:
        return bilinear.commit(table, hinge, side, reached)
    if kind == LawKind.BACKBONE:
        return backbone.commit(table, hinge, side, reached)
    if kind == LawKind.WEN:
        return wen.commit(table, hinge, side, reached)
    if kind == LawKind.ELASTIC:
        return elastic.commit(table, hinge, side, reached)
    raise NotImplementedError(_UNKNOWN_KIND)


@inlined
def update(table: Floats, hinge: int, trial: float, stiffness: float) -> tuple[float, float, float]:
    """A hinge's plastic move in this step, its force and its tangent stiffness.

    `trial` is its force if it stays rigid, which is beyond its bounds. That force falls by
    `stiffness` for each unit of the move.
    """
    side = 0 if trial > table[rows.UPPER, hinge] else 1
    sense = 1.0 - 2 * side
    move, force, slope = _update_law(table, hinge, side, sense * trial, stiffness)
    return sense * move, sense * force, slope


@compiled_in_place
def commit(table: Floats, hinge: int, move: float, force: float) -> None:
    """End a step in which a hinge may have moved, and find its bounds for the next step.

    An entry of a coupled hinge only keeps its deformation and its force.
    """
    table[rows.PLASTIC, hinge] += move
    table[rows.FORCE, hinge] = force
    if move != 0:
        side = 0 if move > 0 else 1
        reached = (1 - 2 * side) * table[rows.PLASTIC, hinge]
        table[rows.FURTHEST + side, hinge] = max(table[rows.FURTHEST + side, hinge], reached)
        table[rows.RELOADED_FROM + 1 - side, hinge] = -reached
        if table[rows.SURFACE, hinge] != rows.ALONE:
            return
        _commit_law(table, hinge, side, reached)
    if move != 0 or table[rows.GRADUAL, hinge]:
        table[rows.LOWER, hinge], table[rows.UPPER, hinge] = _bounds_of_law(table, hinge)
