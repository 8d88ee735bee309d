"""Reports what a user wrote and no reader took up. Every reader reports it here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority, Topic

_NAMES_SHOWN = 40


class Effect(Enum):
    """What leaving out a piece of input can do to the results."""

    HARMLESS = auto()  # known to change no result: an entry in the ledger
    UNKNOWN = auto()  # could change a result: a warning
    LOST = auto()  # holds mass, stiffness, damping or load: the model is refused


@dataclass(frozen=True)
class Unused:
    """A column, row, key, line, table or definition that was not used.

    Attributes:
        place: The file, sheet or table that holds it, such as "catalogue.csv".
        kind: A noun in the singular, such as "column".
        name: Its name, as the user wrote it.
        effect: What leaving it out can do.
        advice: Whole sentences that say why it was not used, or what to do.
        topic: The topic of its note.
        priority: The priority of its note, if it is a warning.
    """

    place: str
    kind: str
    name: str
    effect: Effect = Effect.UNKNOWN
    advice: str = ""
    topic: Topic = ""
    priority: Priority = Priority.SERIOUS


def unused_notes(items: Iterable[Unused]) -> list[Note]:
    """One ledger note for each group of items that differ only in their names."""
    groups: dict[Unused, dict[str, None]] = defaultdict(dict)
    for item in items:
        groups[replace(item, name="")][item.name] = None
    return [_note(group, list(names)) for group, names in groups.items()]


def _note(group: Unused, names: list[str]) -> Note:
    is_plural = len(names) > 1
    subject = f"the {group.kind}{'s' * is_plural} {listed(names, _NAMES_SHOWN)}"
    if group.effect is Effect.LOST:
        return Note("unsupported", f"{subject} of {group.place}. {group.advice}".strip())
    verb = "are" if is_plural else "is"
    text = f"{group.place}: {subject} {verb} not used. {group.advice}".strip()
    if group.effect is Effect.HARMLESS:
        return Note("ignored", text, group.topic)
    return Note("warning", text, group.topic, group.priority)
