"""Whether a model has the mass that vertical shaking needs."""

from __future__ import annotations

from fivestep_core.ledger import Note, Priority
from fivestep_core.structure.structure import Structure

_NO_MASS = 1e-6
ENOUGH_VERTICAL_MASS = 0.8  # of the horizontal mass
_REMEDY = (
    "The mass of a floor in a floors table is horizontal only: give its nodes a mass_z. In SAP2000 "
    "or ETABS, include vertical mass in the mass source."
)


def vertical_mass_share(structure: Structure) -> float:
    """The mass that can move vertically, over that which can move horizontally."""
    free = ~(structure.fixed | structure.grounded)
    along_x, along_y, vertical = (structure.masses * free).sum(axis=0)[:3].tolist()
    return float(vertical / max(along_x, along_y)) if along_x or along_y else float(vertical > 0)


def vertical_mass_notes(structure: Structure) -> list[Note]:
    """For a model that is shaken vertically: a warning if it has no such mass, or too little."""
    if (share := vertical_mass_share(structure)) >= ENOUGH_VERTICAL_MASS:
        return []
    if share < _NO_MASS:
        text = "The model has no vertical mass, so the vertical ground motion does nothing."
    else:
        text = (
            f"The model's vertical mass is only {100 * share:.2g} % of its horizontal mass, so the "
            "forces from vertical ground motion are too small."
        )
    return [Note("warning", f"{text} {_REMEDY}", priority=Priority.SERIOUS)]
