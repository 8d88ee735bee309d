"""What both programs' nonlinear cases share: gravity on the hinges, and chains of pushes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from fivestep_core.errors import listed
from fivestep_core.frame.axes import as_vector
from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.loading.cases import LoadCase, PushoverCase, PushStage, StaticCase
from fivestep_core.loading.loads import Loads
from interop.csi.applied import as_case_sees_links, state_not_known
from interop.csi.loading import Loading
from interop.csi.tables import CsiRow

Patterns = tuple[tuple[str, float], ...]

_SHARE_OF_PATTERN = {
    "dead": 1.0,
    "superdead": 1.0,
    "live": 0.25,
    "reduciblelive": 0.25,
    "reducelive": 0.25,
}
_VERTICAL = 1000  # times its horizontal part, in a load that does not move an isolator
_LARGE_DISPLACEMENTS = Note(
    "approximated", "P-Delta under the gravity load is used in place of large displacements."
)


class NonlinearStatic(NamedTuple):
    """A nonlinear static case as its file gives it. `stage` lacks its patterns' loads."""

    stage: PushStage
    patterns: Patterns
    geometry: str  # as a keyword, such as "none" or "pdelta"

    @property
    def is_gravity(self) -> bool:
        """Whether the case is a plain load that can be applied to the frame before all others."""
        stage = self.stage
        return stage.target is None and not (stage.modes or any(stage.acceleration))


def monitored_axis(row: CsiRow, field: str) -> int:
    """The axis, from 0 to 2, of the displacement that a displacement-controlled case monitors."""
    if (name := row.word(field)) not in ("u1", "u2", "u3", "ux", "uy", "uz"):
        raise row.error(f'a pushover must monitor a translation, and not "{row.text(field)}".')
    return "123xyz".index(name[1]) % 3


def _is_pushed_in_steps(frame: Frame) -> bool:
    return frame.has_strengths or frame.has_elastic_links


def needs_gravity(frame: Frame) -> bool:
    """Whether a frame's response depends on the gravity load on it, as with hinges or gaps."""
    return _is_pushed_in_steps(frame) or bool(frame.isolators)


def under_gravity(
    loading: Loading, frame: Frame, patterns: Patterns, origin: str, is_usual: bool = False
) -> Frame:
    """A frame that `needs_gravity`, with these patterns as the load on it. `origin` names them.

    `is_usual` marks the model's usual gravity. If that has no load, the analyses assume one. A load
    case's gravity stays empty.
    """
    if not needs_gravity(frame):
        return frame
    parts = "hinges" if frame.has_strengths else "isolators" if frame.isolators else "links"
    ledger = tuple(note for note in frame.ledger if note.topic != "gravity")
    loads, lost = loading.loads(patterns, weight_only=True)
    notes = [Note("warning", f"Left off the {parts}: {note.text}", "gravity") for note in lost]
    gravity = loads.as_gravity()
    if is_usual and not gravity:
        cause = f"The usual gravity, {origin}, is zero" if patterns else "No load is dead or live"
        stand_in = "the load for P-Delta" if frame.gravity else "the weight of the seismic mass"
        text = f"{cause}, so the gravity load on the {parts} is {stand_in}."
        notes.append(Note("assumed", text, "gravity"))
    elif patterns:
        notes.append(Note("assumed", f"The gravity load on the {parts} is {origin}.", "gravity"))
    return replace(frame, gravity_loads=gravity, ledger=(*ledger, *notes))


def usual_gravity(loading: Loading, starts: Iterable[tuple[str, Patterns]]) -> tuple[Patterns, str]:
    """The downward case from which most others start, or else patterns chosen by their types.

    Args:
        loading: The model's load patterns on its mesh.
        starts: A case's name and patterns, once for each case that starts from it.

    Returns:
        The patterns with their factors, and their source in words.
    """
    known = loading.mesh.model.patterns
    for (name, patterns), _ in Counter(starts).most_common():
        if all(pattern in known for pattern, _ in patterns):
            total = np.sum([(0.0, 0.0, 0.0), *(f for _, f in loading.gravity(patterns)[0])], axis=0)
            if -total[2] > 10 * np.hypot(*total[:2]):
                return patterns, f'that of case "{name}"'
    shares = ((name, _SHARE_OF_PATTERN.get(pattern.kind, 0.0)) for name, pattern in known.items())
    patterns = tuple((name, share) for name, share in shares if share)
    return patterns, " + ".join(f'{share:g} "{name}"' for name, share in patterns)


def after_cases(
    loading: Loading, frame: Frame, earlier: Sequence[NonlinearStatic], geometry: str
) -> Frame:
    """The frame under the gravity cases that start a chain, with P-Delta if `geometry` asks."""
    gravity = list(takewhile(lambda case: case.is_gravity, earlier))
    patterns = tuple(pair for case in gravity for pair in case.patterns)
    origin = f"case {listed(case.stage.name for case in gravity)}"
    if gravity and geometry != "none":
        frame = loading.with_p_delta(frame, patterns, origin)
    if geometry not in ("none", "pdelta"):
        frame = frame.noting(_LARGE_DISPLACEMENTS)
    if needs_gravity(frame):
        frame = frame.noting(*loading.loads(patterns)[1])
    return under_gravity(loading, frame, patterns, f"that of {origin}")


def before_history(
    loading: Loading, frame: Frame, earlier: Sequence[NonlinearStatic], geometry: str
) -> Frame:
    """The frame at the start of a nonlinear history, after the `earlier` cases.

    `frame` has any P-Delta that those cases have.
    """
    frame = after_cases(loading, frame, earlier, "none" if frame.gravity else geometry)
    pushes = (case for case in earlier if needs_gravity(frame) and not case.is_gravity)
    sliders = [own.label for own in frame.isolators if own.bearing and own.bearing.can_lift]
    if sliders and not frame.gravity_loads:
        text = (
            f"slider {listed(sliders)} with no weight on it, and so with no friction. Let this "
            "history continue from a nonlinear gravity case."
        )
        frame = frame.noting(Note("unsupported", text))
    return frame.noting(*(state_not_known(case.stage.name) for case in pushes))


def _stage(loading: Loading, case: NonlinearStatic, notes: list[Note]) -> PushStage:
    loads, lost = loading.loads(case.patterns)
    notes += lost
    return replace(case.stage, loads=loads)


def _on_isolators(loading: Loading, chain: Sequence[NonlinearStatic]) -> Note:
    """The note on a static case with isolators.

    Static cases have only the isolators' linear springs, which are good enough for a vertical load.
    """
    patterns = [pair for case in chain for pair in case.patterns]
    total = np.sum([(0.0, 0.0, 0.0), *(f for _, f in loading.gravity(patterns)[0])], axis=0)
    if all(case.is_gravity for case in chain) and -total[2] > _VERTICAL * np.hypot(*total[:2]):
        text = "Under this vertical load the isolators are linear, with their effective stiffness."
        return Note("approximated", text)
    text = "a static push on isolators. Their laws act only in histories; here they stay linear."
    return Note("unsupported", text)


def nonlinear_static(
    loading: Loading,
    frame: Frame,
    chain: Sequence[NonlinearStatic],
    modal_frame_of: Callable[[str], Frame],
) -> LoadCase:
    """The last nonlinear static case of a chain, as a load case. `frame` has no P-Delta yet.

    `modal_frame_of` takes a case's name, and gives the frame whose modes load that case.
    """
    by_modes = [case.stage.name for case in chain if case.stage.modes]
    modal_frame = modal_frame_of(by_modes[-1]) if by_modes else None
    *earlier, own = chain
    notes = [_on_isolators(loading, chain)] if frame.isolators else []
    frame = replace(as_case_sees_links(frame, loading.mesh.model, linear=False), dampers=())
    is_plain = all(case.stage.target is None and not case.stage.modes for case in chain)
    if is_plain and own.geometry != "none":
        patterns = (pair for case in chain for pair in case.patterns)
        frame = loading.with_p_delta(frame, patterns, f'case "{own.stage.name}"')
    if is_plain and not _is_pushed_in_steps(frame):
        total = Loads()
        for case in chain:
            total.add(_stage(loading, case, notes).loads, 1.0)
        ground: Vector = as_vector(np.sum([case.stage.acceleration for case in chain], axis=0))
        return StaticCase(own.stage.name, frame.noting(*notes), total, ground)
    count = len(list(takewhile(lambda case: case.is_gravity, earlier)))
    frame = after_cases(loading, frame, earlier, "none" if is_plain else own.geometry)
    if not needs_gravity(frame):
        patterns = (pair for case in earlier[:count] for pair in case.patterns)
        frame = replace(frame, gravity_loads=loading.loads(patterns)[0].as_gravity())
    stages = tuple(_stage(loading, case, notes) for case in chain[count:])
    return PushoverCase(own.stage.name, frame.noting(*notes), stages, modal_frame)


def modal_history_frame(frame: Frame, has_frame_hinges: bool) -> Frame:
    """The frame as a nonlinear modal history sees it.

    Only its links yield, and its hinges only if they are modelled in links.
    """
    if has_frame_hinges or not any(member.assigned_hinges for member in frame.members):
        return frame
    members = tuple(replace(member, assigned_hinges=()) for member in frame.members)
    text = (
        "Frame hinges do not act in this modal history, since the model does not put them in links."
    )
    return replace(frame, members=members).noting(Note("warning", text))
