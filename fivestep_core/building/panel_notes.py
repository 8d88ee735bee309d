"""Warnings about the panels that a project puts dampers in."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fivestep_core.arrays import Flags, Floats
from fivestep_core.building.bay_choice import BayChoice, GivenBay, as_choice, storey_parts
from fivestep_core.building.panels import Panel, PanelFinder, storeys_text
from fivestep_core.errors import listed
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.ledger import Note
from fivestep_core.structure.structure import Structure

_IN_PLANE_SHARE = 0.05  # of a bay's width: what is this near its plane lies in it
_AT_POST_SHARE = 0.02  # of a bay's width: what is this near a post is not inside the bay
_HAS_DAMPERS = (
    "already has dampers: {}. The new ones are added to them. If that is not what you want, leave "
    "the bay or those storeys out of [dampers] bays."
)
_LISTED_TWICE = (
    "gets dampers more than once, because [dampers] bays lists this bay, or a part of it, twice."
)
_FILLED = (
    "has a wall or a brace, which stays in the model. A damper there may hardly move. Check that "
    "it can be built."
)
_PAST_COLUMN = "spans past column {}. Check that its brace can pass."


def _outlines(structure: Structure, panels: Sequence[Panel]) -> Floats:
    """The coordinates of the four corners of each panel, in m."""
    return structure.points[np.array([p.corners for p in panels], dtype=np.intp).reshape(-1, 4)]


def _holding(outlines: Floats, place: Floats) -> Flags:
    """Which panels contain a point: between their posts, above their floor and up to their top."""
    start, end = outlines[:, [0, 3], :2].mean(axis=1), outlines[:, [1, 2], :2].mean(axis=1)
    # As complex numbers, the quotient is the place along the bay and out of its plane.
    share = ((place[:2] - start) @ [1, 1j]) / ((end - start) @ [1, 1j])
    foot, head = outlines[:, :2, 2].min(axis=1), outlines[:, 2:, 2].max(axis=1)
    lowest = np.minimum(foot + TOLERANCE, head - TOLERANCE)  # isolators may have no height
    is_level = (lowest < place[2]) & (place[2] <= head + TOLERANCE)
    is_between = np.abs(share.real - 0.5) < 0.5 - _AT_POST_SHARE
    return np.asarray(is_level & is_between & (np.abs(share.imag) <= _IN_PLANE_SHARE))


def _held(
    structure: Structure, panels: Sequence[Panel], lines: Iterable[tuple[str, int, int]]
) -> list[list[str]]:
    """For each panel, the labels of those lines between two points whose middles lie in it."""
    outlines = _outlines(structure, panels)
    labels: list[list[str]] = [[] for _ in panels]
    for label, *ends in lines:
        for number in np.flatnonzero(_holding(outlines, structure.points[ends].mean(axis=0))):
            labels[number].append(label)
    return labels


def dampers_within(structure: Structure, panels: Sequence[Panel]) -> list[list[str]]:
    """For each panel, the labels of the frame's dampers that lie in it."""
    index, dampers = structure.frame.index, structure.frame.dampers
    return _held(structure, panels, ((d.label, index[d.node_i], index[d.node_j]) for d in dampers))


def _overlapping(structure: Structure, panels: Sequence[Panel]) -> set[int]:
    """The numbers of the panels that share room with another. Two diagonals may cross as an X."""
    outlines, numbers = _outlines(structure, panels), set()
    for number, (panel, outline) in enumerate(zip(panels, outlines, strict=True)):
        start, end = outline[[0, 3]].mean(axis=0), outline[[1, 2]].mean(axis=0)
        # Two places, so that a bay which only crosses this one in plan does not count.
        holds = [
            _holding(outlines, start + share * (end - start)) for share in (0.3, 0.45, 0.55, 0.7)
        ]
        for other in np.flatnonzero(holds[0] & holds[1] | holds[2] & holds[3]).tolist():
            rival = panels[other]
            is_mirrored = (rival.first.head, rival.second.head) == (
                panel.second.head,
                panel.first.head,
            )
            if other != number and not (is_mirrored and rival.type == panel.type == "diagonal"):
                numbers |= {number, other}
    return numbers


def _obstacles(
    structure: Structure, finder: PanelFinder, panels: Sequence[Panel]
) -> Iterator[tuple[Panel, str, list[str]]]:
    """Each panel with the warning about what else is in it, and the labels of those things."""
    for storey in sorted({panel.storey for panel in panels}):
        fellows = [panel for panel in panels if panel.storey == storey]
        columns = ((c.label, c.foot, c.head) for c in finder.bays.columns(storey) if not c.is_wall)
        dampers, passed = dampers_within(structure, fellows), _held(structure, fellows, columns)
        doubled = _overlapping(structure, fellows)
        for number, panel in enumerate(fellows):
            if dampers[number]:
                yield panel, _HAS_DAMPERS, dampers[number]
            if number in doubled:
                yield panel, _LISTED_TWICE, []
            if panel.is_filled:
                yield panel, _FILLED, []
            if passed[number]:
                yield panel, _PAST_COLUMN, passed[number]


def _storey_notes(structure: Structure, finder: PanelFinder, bay: BayChoice) -> Iterator[str]:
    """Warnings where a bay's dampers are not in the storeys that the user may expect."""
    storeys, names = structure.storeys, structure.storey_names
    title = bay.title[0].upper() + bay.title[1:]
    panels = finder.panels(bay)
    placed = [panel.storey for panel in panels]
    # A diagonal between split levels also crosses the storeys below its own.
    spans = structure.points[[(panel.first.foot, panel.second.head) for panel in panels], 2]
    middles = storeys.levels - storeys.heights / 2
    crossed = np.nonzero((spans[:, :1] < middles) & (middles < spans[:, 1:]))[1].tolist()
    damped = range(len(storeys))[storeys.damped]
    missed = [storey for storey in damped if storey not in (*placed, *crossed)]
    if missed and bay.storeys is None:
        further = [p.storey for p in finder.bay(bay.between).panels if p.storey in missed]
        advice = "Name the bay's storeys if this is what you want."
        if further:
            advice = (
                f"Name the bay's storeys to put some in {storeys_text(structure, further)} too."
            )
        yield (
            f"{title} gets no damper in {storeys_text(structure, missed)}: "
            f"{finder.why_not(bay, missed)}. Its dampers are in {storeys_text(structure, placed)}. "
            f"{advice}"
        )
    if uncounted := [storey for storey in placed if storey not in damped]:
        yield (
            f"{title} has dampers in {storeys_text(structure, uncounted)}, which the sizing does "
            "not count. To count other storeys, set base and roof under [frame]."
        )
    words = {word for part in storey_parts(bay, names) for word in re.findall(r"\w+", part)}
    numbers = [str(storey + 1) for storey in range(len(names))]
    for number, name in zip(numbers, names, strict=True):
        if name != number and name in words and name in numbers:
            yield (
                f'{title}: "{name}" is read as the number of storey '
                f"{structure.storey_title(int(name) - 1)}, and not as the name of storey {number}."
            )


def panel_notes(
    structure: Structure, panels: Sequence[Panel], bays: Sequence[GivenBay] = ()
) -> list[Note]:
    """What a user should know about some panels, and about the `bays` that they come from.

    Args:
        structure: The building, with only the dampers that it had before.
        panels: The panels that get dampers.
        bays: The bays as the project names them.
    """
    if not panels:
        return []
    finder = PanelFinder(structure)
    notes: list[Note] = []
    titles: dict[frozenset[int], str] = {}
    for bay in map(as_choice, bays):
        notes += finder.names.notes(bay.between)
        notes += [Note("warning", text) for text in _storey_notes(structure, finder, bay)]
        for panel in finder.panels(bay):
            titles.setdefault(frozenset(panel.corners), bay.title)
    gathered: dict[tuple[str, str], tuple[list[int], list[str]]] = defaultdict(lambda: ([], []))
    for panel, warning, labels in _obstacles(structure, finder, panels):
        title = titles.get(frozenset(panel.corners)) or BayChoice(finder.between(panel)).title
        gathered[title, warning][0].append(panel.storey)
        gathered[title, warning][1].extend(labels)
    for (title, warning), (storeys, labels) in gathered.items():
        rest = warning.format(listed(dict.fromkeys(labels)))
        notes.append(Note("warning", f"In {storeys_text(structure, storeys)}, {title} {rest}"))
    return list(dict.fromkeys(notes))
