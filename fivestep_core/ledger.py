"""The record of what was assumed, approximated or left out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

NoteKind = Literal["assumed", "approximated", "ignored", "remark", "warning", "unsupported"]
# What a note is about, where the program must tell: its text is for people alone.
Topic = Literal[
    "",
    "yielding",
    "hinges",
    "gravity",
    "incomplete",
    "undamped",
    "diagnosis",
    "connectivity",
    "continued",
    "strength",
    "seismic load",
    "stepped up",
]


class Priority(IntEnum):
    """How high a warning stands in the list of warnings."""

    MINOR = -1
    USUAL = 0
    SERIOUS = 1  # the design is unsound
    GRAVE = 2  # the results may not be those of the building at all


@dataclass(frozen=True)
class Note:
    """One ledger entry. `unsupported` marks lost mass, stiffness or damping.

    A `warning` should change the engineer's decision. A `remark` is a finding that seldom does.
    """

    kind: NoteKind
    text: str
    topic: Topic = ""
    priority: Priority = Priority.USUAL

    def to_dict(self) -> dict[str, str]:
        """The note's entry in a JSON ledger."""
        return {"kind": self.kind, "text": self.text}


def warnings_in(notes: Iterable[Note]) -> list[str]:
    """The entries that a user must see before trusting a result, the gravest first."""
    distinct = sorted(dict.fromkeys(notes), key=lambda note: -note.priority)
    lost = [f"Left out of the model: {n.text}" for n in distinct if n.kind == "unsupported"]
    return lost + [note.text for note in distinct if note.kind == "warning"]
