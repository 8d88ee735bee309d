"""The concrete, bars and ties of a section, from its row.

People also keep notes under these names. So what cannot be read is a warning, and not an error.
"""

from __future__ import annotations

from functools import partial
from typing import Any

from fivestep_core.errors import InputError
from fivestep_core.frame.bar_notation import parse_bars, parse_ties
from fivestep_core.frame.reinforcement import ConcreteOutline
from fivestep_core.frame.strength import BAR_NAMES, LAP_LENGTHS, Strength
from fivestep_core.ledger import Note, Priority
from interop.tables.columns import REINFORCEMENT
from interop.tables.table import Row
from interop.tables.words import parse_bar_type, parse_flag
from interop.unused import Effect


def _bars(row: Row, name: str) -> str | float:
    """A cell of bars: its text or, if it is a number under a unit of area, that area in m2."""
    if (area := row.number_in_text_column(name, "area")) is not None:
        return area
    parse_bars(name, row.text(name))
    return row.text(name)


def _ties(row: Row, label: str, notes: list[Note]) -> dict[str, Any]:
    if not row.text("ties"):
        return {}
    numbers = {name: row.optional(name) for name in ("fyt", "legs2", "legs3")}
    try:
        parse_ties(row.text("ties"))
    except InputError as error:
        text = f'section "{label}": its ties are not used: {error}'
        notes.append(Note("warning", text, priority=Priority.GRAVE))
        return {}
    return {"ties": row.text("ties"), **numbers}


def _detailing(row: Row) -> dict[str, Any]:
    flags = {
        name: row.parsed(name, partial(parse_flag, name=name))
        for name in ("seismic_details", "hooked_ties")
    }
    if (lap := row.size("lap")) and not LAP_LENGTHS[0] <= lap <= LAP_LENGTHS[1]:
        row.leave(["lap"], f"A lap of {lap:g} m is not plausible. Check its unit.")
        lap = None
    return {**flags, "bar_type": row.parsed("bar_type", parse_bar_type), "lap": lap}


def read_reinforcement(
    row: Row, label: str, outline: ConcreteOutline | None, notes: list[Note]
) -> dict[str, Any]:
    """The fields of a concrete section's `Strength`; none, with a note, if the row lacks some."""
    if not any(map(row.text, BAR_NAMES)):
        names = (column.name for column in REINFORCEMENT)
        row.leave(names, "The section has no bars.", Effect.HARMLESS)
        return {}
    try:
        fields: dict[str, Any] = {name: _bars(row, name) for name in BAR_NAMES if row.text(name)}
        fields.update({name: row.optional(name) for name in ("fc", "fy", "cover")}, outline=outline)
        if lack := next(Strength(**fields).lacks_of_concrete(), None):
            raise InputError(lack)
    except InputError as error:
        text = f'section "{label}" gets no strength from its bars: {error}'
        notes.append(Note("warning", text, priority=Priority.GRAVE))
        return {}
    return fields | _ties(row, label, notes) | _detailing(row)
