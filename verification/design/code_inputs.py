"""What a project lacks for its code's acceptance checks, reported before any history is run."""

from __future__ import annotations

from collections.abc import Iterator

from fivestep_core.capacity.force_controlled import is_named
from fivestep_core.errors import nearest, raise_problems
from fivestep_core.ledger import Note, Priority
from verification.design.design import Design


def check_ordinary_members(design: Design) -> None:
    """Raise an `InputError` for each name under `ordinary_members` that no member has."""
    members, code = design.structure.frame.members, design.project.code
    known = {name for member in members for name in (member.drawn_label, member.section.label)}
    raise_problems(
        f'[code] ordinary_members: no member or section is called "{name}"{nearest(name, known)}.'
        for name in (code.ordinary_members if code else ())
        if not any(is_named(member, [name]) for member in members)
    )


def missing_level_notes(design: Design) -> Iterator[Note]:
    """A warning for each hazard level that the code requires, and that the project lacks."""
    code, is_free = design.project.rules, design.design_level.of_code is None
    for number, level in enumerate(design.missing_levels if code else ()):
        assert code is not None
        remedy = f"Add [levels.{level.name}] with its spectrum"
        if is_free and number == 0:
            remedy += f', or write name = "{level.name}" under [spectrum] if that is this level'
        text = (
            f"The project cannot pass: {code.title} asks for {level.acceptance.performance} at "
            f"{level.name} ({level.meaning}), and no level has that name. {remedy}."
        )
        yield Note("warning", text, priority=Priority.GRAVE)
