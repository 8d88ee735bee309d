"""How far each damper strokes when the storeys drift."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import AXIS, Direction
from fivestep_core.errors import InputError, listed
from fivestep_core.frame.axes import damper_axes
from fivestep_core.frame.model import TOLERANCE, Damper
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure

_LEAST_USEFUL_FACTOR = 0.02
_LEAST_SKEW_FACTOR = 0.1


class IdleDamperError(InputError):
    """A damper cannot be sized, because it hardly strokes."""


@dataclass(frozen=True)
class Placement:
    """Where the dampers work.

    Attributes:
        factors: For each direction, the stroke of each damper (row) for a unit drift of each storey
            (column). For a diagonal it is cos(theta).
        owners: For each damper, the direction that it is sized for.
        notes: What was assumed.
        measured: For each direction, the same factors with their signs, but only of the dampers
            that do not run from level to level, nor on a chevron of ours.
    """

    factors: Mapping[Direction, Floats]
    owners: tuple[Direction, ...]
    notes: tuple[Note, ...]
    measured: Mapping[Direction, Floats]

    def acting(self, direction: Direction) -> list[int]:
        """The numbers of the dampers that stroke when the frame sways this way."""
        return np.flatnonzero(self.factors[direction].any(axis=1)).tolist()

    def owned_by(self, direction: Direction) -> list[int]:
        """The numbers of the dampers that are sized for this direction."""
        return [number for number, owner in enumerate(self.owners) if owner == direction]

    def storey(self, damper: int) -> int:
        """The lowest storey that a damper crosses, counted from zero."""
        return int(np.flatnonzero(self.factors[self.owners[damper]][damper])[0])


def _level_of(structure: Structure, label: str, direction: Direction) -> int | None:
    """A node's level: 0 for the ground, n for the top of storey n, and None between levels."""
    point = structure.index[label]
    storeys = structure.storeys
    if structure.grounded[point, AXIS[direction]]:
        return 0
    z = structure.points[point, 2]
    if abs(z - storeys.base) <= TOLERANCE:
        return 0
    levels = np.array([*storeys.feet, storeys.levels[-1]])
    matches = np.flatnonzero(np.abs(levels - z) <= TOLERANCE)
    return int(matches[0]) if matches.size else None


def _geometric_factors(structure: Structure, damper: Damper, direction: Direction) -> Floats | None:
    """A damper's stroke for a unit drift of each storey, from its geometry.

    A chevron's legs bring the movement of the lower floor to its damper.
    """
    diagonal = structure.frame.as_given(damper)
    first = _level_of(structure, diagonal.node_i, direction)
    second = _level_of(structure, diagonal.node_j, direction)
    if first is None or second is None or first == second:
        return None
    factors = np.zeros(len(structure.storeys))
    cosine = abs(damper_axes(structure.frame, damper)[0, :2] @ structure.heading(direction))
    factors[min(first, second) : max(first, second)] = cosine * damper.gain
    return factors


def _measured_factors(
    structure: Structure, damper: Damper, shape: Floats, drifts: Floats
) -> Floats:
    middle = np.mean([structure.frame.node[n].z for n in (damper.node_i, damper.node_j)])
    storey = min(structure.storeys.storey_at(float(middle)), len(drifts) - 1)
    stroke = (structure.stroke_rows([damper]) @ shape)[0]
    factors = np.zeros(len(drifts))
    # Never quite zero, so that even an idle damper has a storey.
    factors[storey] = (stroke / drifts[storey] if drifts[storey] else 0.0) or 1e-9
    return factors


def place_dampers(
    structure: Structure, dampers: Sequence[Damper], shapes: Mapping[Direction, Floats]
) -> Placement:
    """Find each damper's storeys and stroke factors.

    Args:
        structure: The building.
        dampers: The dampers in their places, sized or not.
        shapes: How the building sways along each direction, over all freedoms. A damper that does
            not run from level to level, as on the model's own braces, is measured on these.
    """
    directions = list(shapes)
    drifts = {d: np.diff(structure.floor_rows(d) @ shapes[d], prepend=0.0) for d in directions}
    factors = np.zeros((len(directions), len(dampers), len(structure.storeys)))
    measured = np.zeros_like(factors)
    for number, damper in enumerate(dampers):
        found = [_geometric_factors(structure, damper, d) for d in directions]
        if any(row is None for row in found) or not np.array(found).any():
            found = [_measured_factors(structure, damper, shapes[d], drifts[d]) for d in directions]
            measured[:, number] = found
        factors[:, number] = np.abs(np.array(found))
    reach = factors.max(axis=2)
    owners = np.round(reach, 9).argmax(axis=0)
    is_owner = np.arange(len(directions))[:, None] == owners
    factors[(reach < _LEAST_SKEW_FACTOR) & ~is_owner] = 0.0

    idle = [dampers[n] for n in np.flatnonzero(reach.max(axis=0) < _LEAST_USEFUL_FACTOR).tolist()]
    hint = (
        "has almost no stroke when the storeys drift. Are both its ends on one rigid floor? If it "
        "is vertical, give it a horizontal axis."
    )
    if unsized := [damper.label for damper in idle if damper.c is None]:
        raise IdleDamperError(*(f'damper "{name}" cannot be sized: it {hint}' for name in unsized))
    notes = [Note("warning", f"Damper {listed(d.label for d in idle)} {hint}")] if idle else []
    if on_braces := [dampers[n].label for n in np.flatnonzero(measured.any(axis=(0, 2))).tolist()]:
        text = (
            f"damper {listed(on_braces)} does not run from level to level, so its stroke for a "
            "unit drift is measured on the governing mode."
        )
        notes.append(Note("assumed", text))
    in_both = np.flatnonzero(factors.any(axis=2).sum(axis=0) > 1).tolist()
    if skew := [dampers[number].label for number in in_both]:
        text = (
            f"Damper {listed(skew)} acts along both x and y. Each such damper is sized for one "
            "direction, and its damping counts in both."
        )
        notes.append(Note("assumed", text))
    return Placement(
        factors=dict(zip(directions, factors, strict=True)),
        owners=tuple(directions[owner] for owner in owners),
        notes=tuple(notes),
        measured=dict(zip(directions, measured, strict=True)),
    )
