"""Chooses the gravity case from which the added histories start."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fivestep_core.frame.model import Frame, Vector
from fivestep_core.ledger import Note
from fivestep_core.structure.gravity import seismic_weights
from interop.csi.additions import Additions
from interop.csi.loading import Loading
from interop.csi.nonlinear import Patterns

_SAME_LOAD = 1e-3


class OwnPDelta(NamedTuple):
    """The P-Delta loads of a model's modal case, and any nonlinear case that applies them."""

    patterns: Patterns
    case: str = ""


class GravityStart(NamedTuple):
    """The gravity from which added histories start.

    One of `case`, `patterns` and `weights` is given.

    Attributes:
        p_delta: Whether the gravity case and the histories have P-Delta.
        case: The name of the model's own case.
        patterns: The model's own load patterns, with their factors, for a new case.
        weights: The labels of nodes with their forces, in N, for a new pattern in a new case.
        notes: How this gravity differs from that of our analysis.
    """

    p_delta: bool
    case: str = ""
    patterns: Patterns = ()
    weights: tuple[tuple[str, Vector], ...] = ()
    notes: tuple[Note, ...] = ()


def _total(forces: Iterable[tuple[str, Vector]]) -> float:
    return -sum(force[2] for _, force in forces)


def two_loads_notes(
    frame: Frame, on_hinges: Iterable[tuple[str, Vector]], origin: str
) -> tuple[Note, ...]:
    """A warning if a frame's P-Delta load differs from the gravity load on its hinges.

    `origin` names the source of the load on the hinges.
    """
    total, for_p_delta = _total(on_hinges), _total(frame.gravity)
    if not frame.gravity or math.isclose(total, for_p_delta, rel_tol=_SAME_LOAD):
        return ()
    text = (
        f"`verify` takes P-Delta from your modal case, under {for_p_delta / 1e3:,.0f} kN, and "
        f"loads the hinges with {origin}, {total / 1e3:,.0f} kN. A history can start from only "
        "one load, so the added histories start from the load on the hinges, and their P-Delta "
        "differs from ours. To remove the difference, start the modal case from the same loads."
    )
    return (Note("warning", text),)


def gravity_start(
    additions: Additions,
    loading: Loading,
    own: OwnPDelta | None,
    usual_gravity: Callable[[], tuple[Patterns, str]],
) -> GravityStart | None:
    """The state in which the analysis found the frame, or None if gravity had no effect on it.

    Args:
        additions: What is added to the model, with the frame as it was analysed.
        loading: The model's load patterns on its mesh.
        own: The model's P-Delta, if it comes from load patterns.
        usual_gravity: Gives the patterns that load the model's hinges, and their source in words.
    """
    frame = additions.frame
    p_delta = bool(frame.gravity)
    if not (p_delta or additions.needs_gravity):
        return None
    own = own if p_delta else None
    is_on_hinges = bool(additions.needs_gravity and frame.gravity_loads)
    patterns, origin = usual_gravity() if frame.gravity_loads else ((), "")
    if own and (not is_on_hinges or sorted(own.patterns) == sorted(patterns)):
        return GravityStart(True, own.case, () if own.case else own.patterns)
    on_hinges = loading.gravity(patterns)[0]
    notes = two_loads_notes(frame, on_hinges, origin)
    if is_on_hinges or (patterns and not notes):
        return GravityStart(p_delta, patterns=patterns, notes=notes)
    return GravityStart(p_delta, weights=frame.gravity or seismic_weights(frame))
