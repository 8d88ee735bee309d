"""Rubber and friction isolators, as springs with the law of a bearing."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fivestep_core.constants import DOFS
from fivestep_core.errors import InputError, raise_problems
from fivestep_core.frame.model import Spring
from fivestep_core.laws.bearing import BearingLaw
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.ledger import NoteKind
from fivestep_core.mending.checks import yield_faults
from interop.csi.objects import LOCAL_DOFS, ObjectModel
from interop.csi.tables import CsiRow

_SHEARS = (1, 2)
_NO_AXIAL_STIFFNESS = (
    "Isolator {} has no axial stiffness, as in the model, so it carries no weight. Its axial force "
    "and the moment of that force are zero."
)
_LIFTS = (
    "Slider {} has a linear or fixed U1 in the model. Here it takes no tension and can lift off, "
    "and its friction follows its axial force."
)


def is_nonlinear(row: CsiRow) -> bool:
    """Whether the row of a link's freedom has a nonlinear law that acts."""
    return row.flag("NonLinear") and not row.flag("Fixed")


def _can_move(spring: Spring, dof: int, model: ObjectModel) -> bool:
    """Whether the ends can move apart along one of the spring's three axes."""
    axis = (*spring.axes, np.cross(*spring.axes))[dof]
    held = model.joints[spring.node_i].restraints & model.joints[spring.node_j].restraints
    free = model.active - held
    return any(abs(part) > 1e-6 and name in free for part, name in zip(axis, DOFS, strict=False))


def _linear_damping(row: CsiRow | None, factor: float) -> float:
    """A freedom's effective damping, which acts in every history unless it is nonlinear."""
    if row is None or row.flag("Fixed") or is_nonlinear(row):
        return 0.0
    return factor * row.size("TransCE", 0.0, 1, -1)


def _rubber(row: CsiRow, factor: float, axial_damping: float) -> BearingLaw:
    dashpots = {"damping": _linear_damping(row, factor), "axial_damping": axial_damping}
    if not is_nonlinear(row):
        return RubberLaw(factor * row.size("TransKE", 0.0, 1, -1), **dashpots)
    stiffness = factor * row.size("TransK", None, 1, -1)
    if (hardening := row.size("Ratio", 0.0)) == 1:
        row.take("TransYield")
        return RubberLaw(stiffness, **dashpots)
    return RubberLaw(stiffness, factor * row.size("TransYield", None, 1), hardening, **dashpots)


def _slider(row: CsiRow, factor: float, axial_damping: float) -> BearingLaw:
    if not is_nonlinear(row):
        raise InputError("a friction isolator needs nonlinear shears")
    slow, fast = row.size("Slow", 0.0), row.size("Fast", 0.0)
    rate = row.size("Rate", 0.0, length=-1)
    radius = row.size("Radius", 0.0, length=1) or math.inf
    stiffness = factor * row.size("TransK", None, 1, -1)
    return SliderLaw(stiffness, fast, slow, rate, radius, axial_damping)


def _sliding_axis(
    spring: Spring, row: CsiRow | None, factor: float, model: ObjectModel
) -> tuple[float, float]:
    """The stiffness and the damping coefficient along a slider's axis."""
    stiffness, damping = spring.stiffness[0], _linear_damping(row, factor)
    if row is not None and is_nonlinear(row):
        stiffness, damping = (factor * row.size(key, 0.0, 1, -1) for key in ("TransK", "TransC"))
    else:
        model.ledger.add("warning", _LIFTS, spring.label)
    if not (stiffness and _can_move(spring, 0, model)):
        raise InputError(
            "a slider must carry weight, but it has no stiffness in U1, or both of its joints are "
            "held vertically"
        )
    return stiffness, damping


def isolator_spring(
    spring: Spring, rows: Mapping[int, CsiRow], slides: bool, factor: float, model: ObjectModel
) -> Spring:
    """A link's spring with its bearing. `InputError` says why the link cannot be one.

    Args:
        spring: The link's spring, with the effective stiffness of all six freedoms.
        rows: The rows of its degrees of freedom, by their position in `LOCAL_DOFS`.
        slides: Whether it is a friction isolator, or else a rubber one.
        factor: The factor on its stiffness and its strength.
        model: The model, with the link's joints.
    """
    if turns := [LOCAL_DOFS[dof] for dof, row in rows.items() if dof >= 3 and is_nonlinear(row)]:
        raise InputError(f"an isolator cannot be nonlinear in {turns[0]}")
    axial, damping = spring.stiffness[0], _linear_damping(rows.get(0), factor)
    if slides:
        axial, damping = _sliding_axis(spring, rows.get(0), factor, model)
    elif 0 in rows:
        rows[0].take("TransK")  # the programs keep a rubber isolator's U1 linear
    laws = {
        dof: (_slider if slides else _rubber)(row, factor, damping)
        for dof in _SHEARS
        if (row := rows.get(dof)) and not row.flag("Fixed")
        if is_nonlinear(row) or _can_move(spring, dof, model)
    }
    moving = [dof for dof in _SHEARS if _can_move(spring, dof, model)] or list(laws)
    if len(distinct := {laws.get(dof) for dof in moving}) != 1 or (law := distinct.pop()) is None:
        raise InputError(
            "an isolator's two shears are coupled here, so U2 and U3 need the same properties"
        )
    shears = (
        spring.stiffness[dof if dof in moving else moving[0]] or law.stiffness for dof in _SHEARS
    )
    isolator = replace(
        spring,
        stiffness=(axial, *shears, *spring.stiffness[3:]),
        effective_stiffness=spring.stiffness,
        bearing=law,
    )
    raise_problems(yield_faults(isolator))
    if not axial:
        kind: NoteKind = "warning" if _can_move(spring, 0, model) else "assumed"
        model.ledger.add(kind, _NO_AXIAL_STIFFNESS, spring.label)
    return isolator
