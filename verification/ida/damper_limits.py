"""The end stop and the strength that each damper has in an incremental dynamic analysis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fivestep_core.frame.model import Damper
from verification.analysis.history import History
from verification.design.design import Design
from verification.step5.order.braces import brace_strengths
from verification.step5.order.schedule import ScheduleLine
from verification.step5.stated_limits import limited_peaks, stated_limits, unlimited
from verification.table import Column, Table

MORE_STROKE = 1.5  # the factor on every stop in the curves that show what stroke would buy
# The other models with dampers, as their curves are named.
LONGER_STROKE, WITHOUT_LIMITS = "longer_stroke", "without_limits"


class LimitedDamper(NamedTuple):
    """A damper with the limits that it has in the histories, and where each comes from.

    Attributes:
        damper: With its `stroke_limit` and `strength`, if it has them.
        stop_from: "stated", "rated stroke", or "none".
        strength_from: "stated", "brace", or "none".
        over_rating: Its strength over its rated force; NaN if it lacks either.
    """

    damper: Damper
    stop_from: str
    strength_from: str
    over_rating: float = math.nan


LIMITED_DAMPERS = Table(
    Column("damper", "Dampers", get=lambda row: row.damper.label),
    Column("stroke_limit", "Stop", "displacement", lambda row: row.damper.stroke_limit),
    Column("stop_from", "From"),
    Column("strength", "Fails at", "force", lambda row: row.damper.strength),
    Column("strength_from", "From"),
)


def limited_dampers(design: Design, schedule: Sequence[ScheduleLine]) -> list[LimitedDamper]:
    """Each damper with its stated limits, or else its rated stroke and its brace's strength."""
    if not design.project.analysis.ida_damper_limits:
        return [LimitedDamper(damper, "none", "none") for damper in unlimited(design.dampers)]
    ratings = {label: line.rated for line in schedule for label in line.dampers}
    of_braces, limited = brace_strengths(design, schedule), []
    for damper in design.dampers:
        # The ratings are also NaN if the design records bring collapse.
        force, stroke, _ = ratings.get(damper.label, (math.nan,) * 3)
        stop = damper.stroke_limit or (stroke if stroke > damper.slack else None)
        strength = damper.strength or of_braces.get(damper.label)
        limited.append(
            LimitedDamper(
                replace(damper, stroke_limit=stop, strength=strength),
                "stated" if damper.stroke_limit else "rated stroke" if stop else "none",
                "stated" if damper.strength else "brace" if strength else "none",
                strength / force if strength and force else math.nan,
            )
        )
    return limited


def other_limits(dampers: Sequence[Damper]) -> dict[str, tuple[Damper, ...]]:
    """By name, the sets of dampers that show what these dampers' limits cost."""
    longer = tuple(
        replace(damper, stroke_limit=damper.stroke_limit and MORE_STROKE * damper.stroke_limit)
        for damper in dampers
    )
    others = {LONGER_STROKE: longer, WITHOUT_LIMITS: unlimited(dampers)}
    return {name: own for name, own in others.items() if own != tuple(dampers)}


def is_unchanged(history: History, run_with: Sequence[Damper], others: Sequence[Damper]) -> bool:
    """Whether a history holds for dampers with other limits: it reached none that differs."""
    own, other = stated_limits(run_with), stated_limits(others)
    return bool(np.all((own == other) | (limited_peaks(history) < np.minimum(own, other))))
