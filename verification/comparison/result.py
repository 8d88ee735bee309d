"""Our results beside another program's, with the likely causes of any difference."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from fivestep_core.presentation import Presentable
from verification.comparison.rows import STAGES, ComparisonRow, Stage
from verification.comparison.series import SeriesPair

CauseKind = Literal[
    "mass",
    "stiffness",
    "p_delta",
    "load",
    "direction",
    "record_scale",
    "damping",
    "dampers",
    "modes",
]


@dataclass(frozen=True)
class Cause:
    """A change to our model that was run, and that explains a difference.

    Attributes:
        kind: The input that it changes, such as "mass" or "record_scale".
        text: What was changed, what that explains, and what is left over.
        factor: What that input of our model must be multiplied by, where one number says so.
        left_over: The largest difference that remains in the results that it explains, as a ratio.
    """

    kind: CauseKind
    text: str
    factor: float | None
    left_over: float

    def to_dict(self) -> dict[str, Any]:
        """The cause's entry in JSON."""
        factor = {} if self.factor is None else {"factor": self.factor}
        return {"kind": self.kind, "text": self.text, **factor, "left_over": self.left_over}


@dataclass(frozen=True)
class Comparison(Presentable):
    """Our results beside another program's, in SI units.

    Attributes:
        rows: A row for each result compared. The rows are of our model as it is, whatever the
            causes.
        advice: What to look at first, where the results differ: each cause, or that none was found.
        warnings: What could not be compared, and why.
        skipped: The cases that have results from the other program, but that we could not run.
        causes: The causes that explain the differences, the most likely first.
        series: The time histories that were compared.
        storeys: The names of the model's storeys, the lowest first.
        gaps: A sentence on each other thing that leaves the comparison incomplete.
    """

    rows: tuple[ComparisonRow, ...]
    advice: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[str, ...] = ()
    causes: tuple[Cause, ...] = ()
    series: tuple[SeriesPair, ...] = field(default=(), repr=False, compare=False)
    storeys: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every judged result agrees, and the comparison is complete."""
        return not (self.skipped or self.gaps or self.first_difference)

    @property
    def first_difference(self) -> Stage | None:
        """The first stage that differs: "mass", "stiffness", "periods", "loads" or "response"."""
        return min((row.stage for row in self.rows if row.fails), key=STAGES.index, default=None)

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `fivestep compare`."""
        return {
            "passed": self.passed,
            "rows": [row.to_dict() for row in self.rows],
            "skipped": list(self.skipped),
            "gaps": list(self.gaps),
            "advice": list(self.advice),
            "warnings": list(self.warnings),
            "first_difference": self.first_difference,
            "causes": [cause.to_dict() for cause in self.causes],
        }
