"""The result of one history, whichever engine ran it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.errors import AnalysisError

_MOST_FAILURES_NAMED = 10


class Energy(NamedTuple):
    """The energies of a history, in J, for motion relative to the ground.

    The others should add up to the first.
    """

    input: float
    dampers: float
    inherent: float
    strain: float  # in the frame and the dampers' springs
    kinetic: float
    hinges: float = 0.0


class Collapse(NamedTuple):
    """When a frame gave way, in s of its record, and how."""

    time: float
    cause: str


@dataclass(frozen=True)
class History:
    """The result of one history. `peaks` are absolute values.

    `traces` have a row for the end of every `trace_stride` steps. The peaks and traces of a history
    with a `collapse` end there, and must never be averaged with others. `instability` says why the
    frame may not stand at the end, if the model asks only for a warning.
    """

    step: float
    peaks: Mapping[str, Floats]
    energy: Energy  # at the end
    energy_error: float  # the largest imbalance, as a share of the largest input
    retries: int  # steps that had to be cut into smaller ones
    traces: Mapping[str, Floats]
    collapse: Collapse | None = None
    trace_stride: int = 1
    instability: str = ""

    def without_peaks(self) -> History:
        """A copy with every peak unknown, to stand in where no history reached its end."""
        return replace(
            self, peaks={name: np.full(len(v), np.nan) for name, v in self.peaks.items()}
        )

    def times(self) -> Floats:
        """The instant of each row of the traces, in s from the start."""
        rows = np.arange(1, len(self.traces["energy"]) + 1, dtype=float)
        return self.step * self.trace_stride * rows


@dataclass(frozen=True)
class Outcome:
    """How one history ended. One that failed has no `history`, and `cause` says why."""

    status: Literal["converged", "collapsed", "failed"]
    history: History | None = None
    cause: str = ""

    @classmethod
    def of(cls, history: History) -> Outcome:
        """The outcome of a history that was solved to its end, or until the frame collapsed."""
        if history.collapse is None:
            return cls("converged", history)
        return cls("collapsed", history, history.collapse.cause)


def converged_histories(outcomes: Sequence[Outcome]) -> list[History]:
    """The histories, collapsed ones too, or one `AnalysisError` that names all that failed."""
    causes = list(dict.fromkeys(outcome.cause for outcome in outcomes if outcome.history is None))
    if len(causes) > _MOST_FAILURES_NAMED:
        causes[_MOST_FAILURES_NAMED:] = [f"... and {len(causes) - _MOST_FAILURES_NAMED} more."]
    if causes:
        raise AnalysisError("\n".join(causes))
    return [outcome.history for outcome in outcomes if outcome.history is not None]
