"""What a reader has to say about a model's objects: its remarks, and what stops it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note, NoteKind, Priority, Topic

_ALIKE_SHOWN = 3


def refusals(name: str, notes: Iterable[Note]) -> list[str]:
    """The message about all that is not supported in the model `name`; empty if nothing is."""
    lost = dict.fromkeys(note.text for note in notes if note.kind == "unsupported")
    remedy = (
        "This changes mass, stiffness, damping or load. Take it out of a copy of the model, or "
        "model it in another way. --allow-unsupported goes on without it."
    )
    return [*(f"{name}: not supported: {text}" for text in lost), remedy] if lost else []


def _thinned(problems: Iterable[str]) -> Iterator[str]:
    """The error messages, with only a few of each kind, so that one kind cannot hide the others."""
    alike = defaultdict(list)
    for problem in problems:
        alike[re.sub(r'"[^"]*"|\d+', "", problem)].append(problem)
    for group in alike.values():
        yield from group[:_ALIKE_SHOWN]
        if rest := group[_ALIKE_SHOWN:]:
            yield rest[0] + (f" There are {len(rest) - 1} more like it." if rest[1:] else "")


class Ledger:
    """Gathers the objects that each remark is about, so that it is made once."""

    def __init__(self) -> None:
        self._entries: dict[tuple[NoteKind, str, Topic, Priority], list[str]] = defaultdict(list)
        self._problems: dict[str, None] = {}

    def add(
        self,
        kind: NoteKind,
        text: str,
        label: str = "",
        topic: Topic = "",
        priority: Priority = Priority.USUAL,
    ) -> None:
        """Add a remark about one object. `text` has {} where the objects' labels go."""
        self._entries[kind, text, topic, priority].append(label)

    def notes(self) -> list[Note]:
        """One note for each remark, naming all its objects."""
        return [
            Note(kind, text.replace("{}", listed(dict.fromkeys(labels))), topic, priority)
            for (kind, text, topic, priority), labels in self._entries.items()
        ]

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Keep the `InputError` of one object for `stop_if_faulty`, and go on to the next."""
        try:
            yield
        except InputError as error:
            self._problems.update(dict.fromkeys(error.problems))

    @property
    def is_faulty(self) -> bool:
        """Whether an error was gathered, so that some object was read only in part."""
        return bool(self._problems)

    def stop_if_faulty(self, name: str, *others: Note) -> None:
        """Raise the gathered errors, with any unsupported items that would stop the import."""
        if self._problems:
            named = (
                text if text.startswith(name) else f"{name}: {text}" for text in self._problems
            )
            raise InputError(*_thinned(named), *refusals(name, [*self.notes(), *others]))
