"""What is found in each direction, said once for both."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.ledger import Note, NoteKind, Priority, Topic


class Finding(NamedTuple):
    """One thing to say of one direction.

    Attributes:
        sentence: With {} wherever a value goes. Directions that share it share one note.
        values: What goes there, already as text.
        kind: "warning" if it should change a decision, and otherwise "remark".
        priority: Its place among the warnings.
        topic: As in a `Note`.
    """

    sentence: str
    values: tuple[str, ...] = ()
    kind: NoteKind = "warning"
    priority: Priority = Priority.USUAL
    topic: Topic = ""


def merged(findings: Iterable[tuple[Direction, Finding]], level: str = "") -> list[Note]:
    """A note for each sentence, led by any hazard level and the directions that it holds for."""
    by_sentence: dict[Finding, dict[Direction, tuple[str, ...]]] = {}
    for direction, finding in findings:
        by_sentence.setdefault(finding._replace(values=()), {})[direction] = finding.values
    notes = []
    lead = f'At level "{level}", along ' if level else ""
    for finding, by_direction in by_sentence.items():
        values = [
            alike[0]
            if len(set(alike)) == 1
            else " and ".join(f"{v} ({d})" for v, d in zip(alike, by_direction, strict=True))
            for alike in zip(*by_direction.values(), strict=True)
        ]
        text = f"{lead}{' and '.join(by_direction)}: {finding.sentence.format(*values)}"
        notes.append(Note(finding.kind, text, finding.topic, finding.priority))
    return notes
