"""The strength of a section, from its row."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.plastic_shapes import PlasticShape
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.frame.strength import Strength
from fivestep_core.laws.backbone import TOKEN_STRENGTH
from fivestep_core.ledger import Note, Priority
from interop.tables.columns import STRENGTHS
from interop.tables.grids import Grid
from interop.tables.headers import split_header
from interop.tables.reinforcement import read_reinforcement
from interop.tables.table import Column, Row, plain_name
from interop.units import is_unit

_YIELDS = ("My33", "My22", "Py", "fy")
_HEADER_NAMES = {plain_name(name): Column(name) for name in (*_YIELDS, "a", "b", "c")}
_HYSTERESES = {
    **dict.fromkeys(("kinematic", "bilinear"), "kinematic"),
    **dict.fromkeys(("peakoriented", "clough"), "peak-oriented"),
}


def _loss_columns(cells: list[str], below: list[str]) -> dict[int, str]:
    """By position, the new header of each of a, b and c that describes strength loss."""
    found, has_strength = [], False
    for at, cell in enumerate(cells):
        column, unit = split_header(cell, _HEADER_NAMES)
        in_units_row = below[at].strip("[]() ") if at < len(below) else ""
        is_size = any(is_unit(unit or in_units_row, kind) for kind in ("length", "area"))
        if column is not None and column.name in _YIELDS:
            has_strength = True
        elif column is not None and not is_size:
            found.append((at, column.name, unit))
    # With no unit, A may be an area and b a width. They are not if they stand with their fellows.
    anchors = [
        at
        for at, name, unit in found
        if name == "c" or is_unit(unit, "angle") or cells[at : at + 2] == ["a", "b"]
    ]
    if not (has_strength and anchors):
        return {}
    fellows = {at for at, _, _ in found}
    found = [
        (at, name, unit)
        for at, name, unit in found
        if at in anchors or {at - 1, at + 1} & fellows or cells[at] == "a"
    ]
    found.sort(key=lambda candidate: -min(abs(candidate[0] - anchor) for anchor in anchors))
    nearest = {name: (at, unit) for at, name, unit in found}
    return {at: f"loss_{name} [{unit}]" for name, (at, unit) in nearest.items()}


def with_loss_columns_named(grid: Grid) -> Grid:
    """A sections table with its strength-loss columns a, b and c renamed.

    They can then no longer be taken for the area A and the width b.
    """
    following = [*(cells for _, cells in grid.rows[1:]), []]
    for (_, header), below in zip(grid.rows, following, strict=False):
        if names := _loss_columns(header, below):
            named = [names.get(at, cell) for at, cell in enumerate(header)]
            rows = [(line, named if cells == header else cells) for line, cells in grid.rows]
            return replace(grid, rows=rows)
    return grid


def no_strength_note(owner: str, sense: str) -> Note:
    """The ledger's entry on a hinge that has no strength in one sense."""
    text = (
        f"{owner} has no strength in {sense}, and moves freely that way. It takes force again as "
        "soon as it turns back: it has no gap to close first."
    )
    return Note("assumed", text, "hinges")


def read_strength(
    row: Row,
    label: str,
    shape: PlasticShape | None,
    outline: ConcreteOutline | None,
    notes: list[Note],
) -> Strength | None:
    """The strength in a section's row; None if it gives none.

    `shape` and `outline` are the row's.
    """
    given: dict[str, Any] = {}
    has_no_tension = row.optional("Py") == 0 and row.optional("Py_negative")
    for column in STRENGTHS:
        if column.kind == "text" or (column.name == "Py" and has_no_tension):
            continue
        if column.name in ("hardening", "loss_c"):
            value = row.size(column.name)
        else:
            value = row.nonzero(column.name, any_sign=column.name.endswith("_negative"))
        if value is not None:
            given[column.name.lower().removeprefix("loss_")] = value
    if (steel_class := given.pop("steel_class", None)) in (1, 2, 3, 4):
        given["steel_class"] = int(steel_class)
    elif steel_class is not None:
        row.leave(["steel_class"], "Write the class of the section, from 1 to 4.")
    if has_no_tension:
        given["py"] = TOKEN_STRENGTH * given["py_negative"]
        notes.append(no_strength_note(f'section "{label}"', "tension"))
    given.update(read_reinforcement(row, label, outline, notes))
    if not any(name.startswith(("my", "py", "fy", "vy")) for name in given):
        row.leave((column.name for column in STRENGTHS), "The section has no strength.")
        return None
    if hysteresis := plain_name(row.text("hysteresis")):
        if hysteresis not in _HYSTERESES:
            raise InputError(
                f'hysteresis is "{row.text("hysteresis")[:40]}"; write kinematic or peak-oriented.'
            )
        given["hysteresis"] = _HYSTERESES[hysteresis]
    strength = Strength(**given) if shape is None else Strength(**given).of_shape(shape)
    if strength.is_steel and strength.z33 is None and strength.my33 is None:
        text = f'section "{label}": fy is not used, since it has no steel shape and no Z33.'
        notes.append(Note("warning", text, priority=Priority.GRAVE))
        if not (strength.my22 or strength.py or strength.vy2 or strength.vy3):
            return None
        strength = replace(strength, fy=None)
    raise_problems(strength.faults())
    return strength
