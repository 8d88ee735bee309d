"""Reads a folder of ground motions as pairs, each with its earthquake where the files name it."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from fivestep_core.errors import InputError, listed
from fivestep_core.ledger import Note
from fivestep_core.motions.copies import named_copies, original_motions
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
    """One file's horizontal motion. `event` and `station` are empty unless it names them.

    Copies of one motion have the same number in `original`.
    """

    path: Path
    motion: Motion
    event: str
    station: str
    original: int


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


def _by_file(component: _Component) -> object:
    return component.path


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


def _without_copies(components: list[_Component]) -> list[_Component]:
    """The components, with only the likeliest original of each set of copies. The order is kept."""
    kept: dict[int, _Component] = {}
    for component in sorted(components, key=lambda c: (not c.event, len(str(c.path)))):
        kept.setdefault(component.original, component)
    return [component for component in components if kept[component.original] is component]


def _paired(
    components: list[_Component], key: Callable[[_Component], object], used: set[int]
) -> list[list[_Component]]:
    """The pairs among the components that share a key. Each pair's originals join `used`."""
    groups: dict[object, list[_Component]] = defaultdict(list)
    for component in components:
        groups[key(component)].append(component)
    pairs = []
    # Copies are more often in the deeper folders, so those come last.
    for group in sorted(groups.values(), key=lambda own: len(own[0].path.parts)):
        pair = _without_copies([component for component in group if component.original not in used])
        if len(pair) == 2 and len({(part.event, part.station) for part in pair}) == 1:
            pairs.append(pair)
            used.update(part.original for part in pair)
    return sorted(pairs, key=lambda pair: pair[0].path)


def _copies_warning(
    folder: Path, components: list[_Component], kept: list[_Component]
) -> list[Note]:
    place = {component.motion: number for number, component in enumerate(components)}
    kept_place = {component.original: place[component.motion] for component in kept}
    names = [component.path.relative_to(folder).as_posix() for component in components]
    copies = named_copies(names, [kept_place[component.original] for component in components])
    return [Note("warning", f"Copies in the library are not used: {copies}.")] if copies else []


def library_files(folder: Path) -> Iterator[Path]:
    """The files in a folder and its subfolders that may hold accelerations."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "_")) for part in path.relative_to(folder).parts)
        if path.is_file() and not is_hidden and path.suffix.lower() not in _OTHER_FILES:
            yield path


def _read_components(folder: Path) -> tuple[list[_Component], list[str]]:
    """Every horizontal motion in a library, and why each other file cannot be read."""
    components, unread = [], []
    for path in library_files(folder):
        try:
            motions = read_horizontal_channels(path)
        except InputError as error:
            unread.append(error.problems[0])
            continue
        event, station = _event_and_station(path)
        components += [_Component(path, motion, event, station, 0) for motion in motions]
    originals = original_motions([component.motion for component in components])
    numbered = zip(components, originals, strict=True)
    return [component._replace(original=number) for component, number in numbered], unread


def read_library_folder(folder: Path) -> tuple[list[Record], list[Note]]:
    """The records in a folder and those within it, and notes on what is left out.

    Two components are a pair if they are channels of one file, if their names differ only in the
    component, if their titles give the same earthquake and station, or if they alone share a
    folder. A component with no partner is a record of its own. Of the copies of a motion, only one
    is used.
    """
    if not folder.exists():
        raise missing_file(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: is a file; a library is a folder of ground motions.")
    components, unread = _read_components(folder)
    if not components:
        raise InputError(f"{folder}: holds no ground motion that can be read.", *unread[:3])
    used: set[int] = set()
    keys = (_by_file, _by_name, _by_title, _by_folder)
    pairs = [pair for key in keys for pair in _paired(components, key, used)]
    lone = _without_copies([part for part in components if part.original not in used])
    notes = _copies_warning(folder, components, [*itertools.chain(*pairs), *lone])
    if unread:
        text = f"{len(unread)} of the library's files cannot be read, such as {unread[0]}"
        notes.append(Note("warning", text))
    if pairs and lone:
        names = listed(component.path.name for component in lone)
        text = (
            f"the library's {names} has no second component, so it can be used only for a plane "
            "frame."
        )
        notes.append(Note("ignored", text))
    records = [Record(first.motion, second.motion, event=first.event) for first, second in pairs]
    records += [Record(component.motion, event=component.event) for component in lone]
    return records, notes
