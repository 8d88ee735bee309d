"""Which of a project's records and components count, and the notes on those that do not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fivestep_core.errors import listed
from fivestep_core.ledger import Note, Priority
from fivestep_core.motions.copies import (
    distinct_count,
    has_two_components,
    is_copy,
    named_copies,
    record_origins,
)
from fivestep_core.motions.motion import Motion, Record
from verification.project.project import Project


def as_records(items: Sequence[Motion | Record]) -> list[Record]:
    """Each item as a record that can shake a frame horizontally."""
    records = [item if isinstance(item, Record) else Record(item) for item in items]
    for record in records:
        record.require_horizontal()
    return records


def listed_records(project: Project) -> list[Record]:
    """The records that a project lists, with only the components that act on its frame."""
    records = as_records(project.records)
    if project.is_spatial:
        return records
    # A plane frame feels only the first component, so the second must not count in the fit.
    return [replace(record, across=None) for record in records]


def dropped_component_notes(project: Project) -> Iterator[Note]:
    """Ledger entries for the second components that a plane frame does not use."""
    if project.is_spatial:
        return
    if names := [record.across.name for record in as_records(project.records) if record.across]:
        text = (
            "The frame is plane, so only the first component of each pair acts, and only that "
            f"one is scaled to the spectrum. Not used: {listed(names, len(names))}."
        )
        yield Note("ignored", text)
    if project.motions.components == 2:
        yield Note("ignored", "The frame is plane, so components = 2 under [motions] is not used.")


def copy_warnings(records: Sequence[Record]) -> Iterator[Note]:
    """Warnings that name the copies in a set, and any pair that is one component twice."""
    origins = record_origins(records)
    names = [record.name for record in records]
    if copies := named_copies(names, [origin.record for origin in origins]):
        text = (
            f"Some records have the same values, apart from scale, sign or rounding: {copies}. "
            f"Each record is run, but copies count as one record, so these {len(records)} count "
            f"as {distinct_count(origins)}."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if doubled := [r.name for r in records if r.across and not has_two_components(r)]:
        text = (
            f"The second component of {listed(doubled)} is a copy of the first, so the ground "
            "moves along one line only. That does not count as a pair. Give the record's real "
            "second component."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)
    if tilted := [r.name for r in records if _repeats_a_horizontal(r)]:
        text = (
            f"The vertical component of {listed(tilted)} is a copy of a horizontal one, so their "
            "peaks occur at the same time. Give the record's real vertical component."
        )
        yield Note("warning", text, priority=Priority.SERIOUS)


def _repeats_a_horizontal(record: Record) -> bool:
    vertical = record.vertical
    return vertical is not None and any(is_copy(own, vertical) for own in record.components)


def library_candidates(project: Project) -> tuple[list[Record], list[Note]]:
    """The records that may be chosen from a project's library, and a warning of any copies."""
    library, notes = as_records(project.library), []
    pairs = [record for record in library if has_two_components(record)]
    if project.is_spatial and pairs:
        candidates = pairs
        if doubled := [r.name for r in library if r.across and r not in pairs]:
            text = (
                f"In the library, the second component of {listed(doubled)} is a copy of the "
                "first. Such a pair is not used."
            )
            notes.append(Note("warning", text))
    else:
        # On a plane frame the second component would do nothing, so each one stands on its own.
        candidates = [
            replace(
                record,
                along=motion,
                across=None,
                event=record.event or ("" if project.is_spatial else record.name),
            )
            for record in library
            for motion in record.components
        ]
    originals = [origin.record for origin in record_origins(candidates)]
    if copies := named_copies([record.name for record in candidates], originals):
        notes.append(Note("warning", f"Copies in the library are not used: {copies}."))
    return [candidates[number] for number in dict.fromkeys(originals)], notes
