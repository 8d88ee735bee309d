"""Reads a folder of ground motions as pairs, each with its earthquake where the files name it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from fivestep_core.motions.motion import Motion, Record
from interop.files import missing_file, read_text
from interop.records.reader import read_horizontal_channels

# What the agencies' downloads hold beside the accelerations.
_OTHER_FILES = {".vt2", ".dt2", ".md", ".pdf", ".png", ".jpg", ".zip", ".xls", ".xlsx", ".toml"}
_HEADER_LINES = 70
# Each finds what tells the two components' names apart. The first that fits a name counts.
_COMPONENT_IN_NAME = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"^(?:RSN|NGA_?)\d+(?P<component>_.*)",
        r"^\d+(?P<component>[ab]_.*)",  # as `fivestep motions` writes them
        r"[._][bceh][ghln](?P<component>[en123])[._]",  # a SEED channel
        r"\.(?P<component>ew|ns)[12]?$",  # K-NET and KiK-net
        r"(?P<component>ew|we|ns|sn|fn|fp|ln|tr|\d{3}|[abenswxylt\d])(?:\.[a-z]\w{0,3})*$",
    )
)
_EVENT_IN_HEADER = re.compile(
    r"(?im)^\s*(?:EVENT_ID:|Origin Time|Event Date & Time\s*:)[ \t]*(\S.*?)\s*$"
)
_DATE = re.compile(r"\d{1,4}[/-]\d{1,2}[/-]\d{1,4}")


class _Component(NamedTuple):
    """One file's horizontal motion. `event` and `station` are empty unless it names them."""

    path: Path
    motion: Motion
    event: str
    station: str


def _event_and_station(path: Path) -> tuple[str, str]:
    header = read_text(path).content.split("\n", _HEADER_LINES)[:_HEADER_LINES]
    if found := _EVENT_IN_HEADER.search("\n".join(header)):
        return found[1], ""
    # PEER's title: "Kern County, 7/21/1952, Taft Lincoln School, 21". A name may hold a comma.
    title = " ".join(header[1].split()) if len(header) > 1 else ""
    if (date := _DATE.search(title)) and title.count(",") >= 2:
        return title[: date.end()], title[date.end() :].rpartition(",")[0]
    named = re.match(r"(?i)RSN\d+_([^_]+)_", path.name)
    return (named[1] if named else ""), ""


def _by_name(component: _Component) -> object:
    name = component.path.name
    for pattern in _COMPONENT_IN_NAME:
        if found := pattern.search(name):
            rest = name[: found.start("component")] + name[found.end("component") :]
            return component.path.parent, rest.casefold()
    return component.path


def _by_title(component: _Component) -> object:
    return (component.event, component.station) if component.station else component.path


def _by_folder(component: _Component) -> object:
    return component.path.parent


def _paired(
    components: list[_Component], key: Callable[[_Component], object]
) -> tuple[list[Record], list[_Component]]:
    """The pairs among those that share a key, and the components that are left."""
    groups: dict[object, list[_Component]] = defaultdict(list)
    for component in components:
        groups[key(component)].append(component)
    pairs, left = [], []
    for group in groups.values():
        if len(group) == 2 and len({(one.event, one.station) for one in group}) == 1:
            pairs.append(Record(group[0].motion, group[1].motion, event=group[0].event))
        else:
            left += group
    return pairs, left


def library_files(folder: Path) -> Iterator[Path]:
    """Those in and below a folder that may hold accelerations."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "_")) for part in path.relative_to(folder).parts)
        if path.is_file() and not is_hidden and path.suffix.lower() not in _OTHER_FILES:
            yield path


def read_library_folder(folder: Path) -> tuple[list[Record], list[Note]]:
    """The records in a folder and those within it, and notes on what is left out.

    Two components are a pair if they are channels of one file, if their names differ only in the
    component, if their titles give the same earthquake and station, or if they alone share a
    folder. A component with no fellow is a record of its own.
    """
    if not folder.exists():
        raise missing_file(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: is a file; a library is a folder of ground motions.")
    records, components, unread = [], [], []
    for path in library_files(folder):
        try:
            motions = read_horizontal_channels(path)
        except InputError as error:
            unread.append(error.problems[0])
            continue
        event, station = _event_and_station(path)
        if len(motions) == 2:
            records.append(Record(motions[0], motions[1], event=event))
        else:
            components += [_Component(path, motion, event, station) for motion in motions]
    for key in (_by_name, _by_title, _by_folder):
        pairs, components = _paired(components, key)
        records += pairs
    if not (records or components):
        raise InputError(f"{folder}: holds no ground motion that can be read.", *unread[:3])
    notes = []
    if unread:
        text = f"{len(unread)} of the library's files cannot be read, such as {unread[0]}"
        notes.append(Note("warning", text))
    if records and components:
        names = listed(one.path.name for one in components)
        text = f"the library's {names} has no second component, and serves only a plane frame."
        notes.append(Note("ignored", text))
    records += [Record(one.motion, event=one.event) for one in components]
    return records, notes
