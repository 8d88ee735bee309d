"""One set of dampers as the results of a tuning show it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from verification.analysis.responses.catalogue import RESPONSES
from verification.analysis.responses.peaks import Peaks
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.step5.cases import Case
from verification.step5.verdict.measures import WorstPlaces
from verification.tuning.judge import Performance
from verification.tuning.problem import Layout


@dataclass(frozen=True)
class Trial:
    """One set of dampers, and how it does along one direction.

    Attributes:
        dampers: Those of every direction.
        total_force: The sum of the peak forces of the direction's own dampers, in N.
        usage: By target: each response over its limit, in the worst variant. Up to 1 passes.
        forces: Of each damper in its worst variant, at the design level, in N.
        strokes: Of each damper in its worst variant, at the design level, in m.
        nominal: The peaks with no bound and no accidental eccentricity.
        largest_force: Of the direction's own dampers, in N.
        along_axis: The "drift_ratio" and the "largest_acceleration" along the direction's axis, in
            the worst case of the design level. They are what `verify` judges.
    """

    dampers: tuple[Damper, ...]
    total_force: float
    usage: Mapping[str, Floats]
    forces: Floats
    strokes: Floats
    nominal: Peaks
    largest_force: float = 0.0
    along_axis: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def of(
        cls, design: Design, direction: Direction, layout: Layout, outcome: Performance
    ) -> Trial:
        """The trial of a layout, from its outcome. `design` has a damper in every place."""
        level = design.design_level.name
        worst = Peaks.combined([response.judged for response in outcome.responses(level)], "worst")
        numbers = [number for number, _ in layout]
        own = worst.damper_forces[design.placement.owned_by(direction)]
        nominal = outcome.damped[Case(level, direction)].judged
        places = WorstPlaces(shaken_building(design, direction))
        return cls(
            dampers=tuple(damper for _, damper in layout),
            total_force=float(own.sum()),
            usage={
                (limit.name if limit.level == level else f"{limit.level}: {limit.name}"): usage
                for limit, usage in outcome.usage.items()
                if limit.direction == direction
            },
            forces=worst.damper_forces[numbers],
            strokes=worst.damper_strokes[numbers],
            nominal=nominal.of_dampers(numbers),
            largest_force=float(own.max(initial=0.0)),
            along_axis={
                name: places.worst(RESPONSES[name], outcome.responses(level)).value
                for name in ("drift_ratio", "largest_acceleration")
            },
        )

    @property
    def limiting(self) -> str:
        """The target that is nearest to, or furthest past, its limit."""
        return max(self.usage, key=lambda name: self.usage[name].max())

    @property
    def worst(self) -> float:
        """The usage of that target."""
        return float(self.usage[self.limiting].max())

    def to_dict(self) -> dict[str, Any]:
        """Its entry in tuning.json."""
        return {
            "total_force": self.total_force,
            "largest_force": self.largest_force,
            "usage": self.worst,
            "limiting": self.limiting,
            "drift": float(self.nominal.drift.max()),
            "acceleration": float(self.nominal.acceleration.max()),
            "base_shear": self.nominal.base_shear,
            "drift_ratio": self.nominal.drift_ratio,
            "peak_acceleration": self.nominal.peak_acceleration,
            "largest_acceleration": self.nominal.largest_acceleration,
        }
