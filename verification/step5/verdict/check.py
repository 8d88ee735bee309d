"""A value against its limit."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from fivestep_core.constants import Direction
from verification.step5.verdict.readings import Reading, governing


@dataclass(frozen=True)
class Check:
    """A value against its limit.

    Attributes:
        name: A key of the targets, or "collapse", "member_capacity", "strength_loss", "towers",
            "device_limits", "damper_loss", "damper_support", "time_step", "cross_check",
            "period_check", "catalogue_force", "catalogue_stroke", "catalogue_least_stroke" or
            "catalogue_stiffness"; or one of a code's, such as
            "performance_level" or "force_controlled". "level" stands for those that fail at another
            hazard level, and "code_" leads the name of a rule that is broken.
        direction: The axis that is judged.
        title: The title that users see.
        value: The judged value, in SI units; NaN if the frame collapsed under every record.
        limit: The largest value that passes.
        kind: The kind of quantity, which decides the unit.
        numerical: Whether it is a check of the analysis, and not of the design.
        where: The worst place and record, and any bound or eccentricity, in words.
        record: The name of that record.
        storey: The index of the worst place's storey, from zero. It is past the last storey if the
            place is above the top.
        points: The numbers of the structure's points that the worst place lies between.
        mode: For a limit that holds whatever the targets: how the worst place would fail, such as
            "shear". It is empty for all other checks.
        readings: The value in each case, if one response is judged. The largest is `value`.
    """

    name: str
    direction: Direction
    title: str
    value: float
    limit: float
    kind: str = "ratio"
    numerical: bool = False
    where: str = ""
    record: str | None = None
    storey: int | None = None
    points: tuple[int, ...] = ()
    mode: str = ""
    readings: tuple[Reading, ...] = field(default=(), repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether the value is within the limit."""
        return self.value <= self.limit

    def to_dict(self) -> dict[str, Any]:
        """The entry in results.json."""
        keys = ("name", "direction", "title", "value", "limit", "ok", "where", "record")
        case = governing(self.readings).to_dict() if self.readings else None
        return {key: getattr(self, key) for key in keys} | {"governing": case}
