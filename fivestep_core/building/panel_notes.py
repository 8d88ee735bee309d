"""Warnings about the panels that a project puts dampers in."""

from __future__ import annotations

from collections.abc import Sequence

from fivestep_core.building.panels import GivenBay, Panel
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure


def panel_notes(
    structure: Structure, panels: Sequence[Panel], bays: Sequence[GivenBay] = ()
) -> list[Note]:
    """What a user should know about these panels, and about the `bays` that they come from."""
    return []
