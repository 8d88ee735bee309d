"""The outcome of a tuning."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fivestep_core.constants import Direction
from fivestep_core.errors import listed
from fivestep_core.presentation import Presentable
from verification.project.options import Objective
from verification.project.project import Project
from verification.step5.order.prices import order_price
from verification.step5.verification import Verification
from verification.tuning.margin import Margin
from verification.tuning.trials import Trial

CURVE_FACTORS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.5)
_DESIGNS = ("direct", "searched", "tuned")


@dataclass(frozen=True)
class TunedDirection:
    """The designs that the search went through, along one direction."""

    direct: Trial
    searched: Trial  # the best under the search's own records, with no margin and no rounding
    tuned: Trial
    confirmed: Trial  # the tuned dampers under unused records
    confirmations: int
    curve: tuple[Trial, ...]  # the tuned dampers times each of `CURVE_FACTORS`

    @property
    def met(self) -> bool:
        """Whether the tuned dampers meet the targets under both sets of records."""
        return max(self.tuned.worst, self.confirmed.worst) <= 1


class Confirmation(NamedTuple):
    """The records that the tuned dampers were last run under.

    Attributes:
        kind: "recorded" or "artificial".
        records: Their number.
        is_matched: Whether they are artificial, and fit the damped spectrum too.
        is_binding: Whether the dampers must pass them.
        is_unused: False if the library had no more, so that these also shaped the design.
    """

    kind: str = "artificial"
    records: int = 0
    is_matched: bool = False
    is_binding: bool = True
    is_unused: bool = True


@dataclass(frozen=True)
class Tuning(Presentable):
    """The outcome of `tune`.

    Attributes:
        project: With the tuned dampers, and the records that bound them.
        directions: The search in each.
        verification: Step 5 of that project.
        objective: What was minimised.
        confirmation: The kind of records behind each direction's `confirmed`.
        targets: The limits at the design level, the strictest of any direction.
        least_share: Of the largest c, that any damper has to have.
        remarks: Warnings from the search itself.
        margin: The share of each limit that was kept in hand, and what artificial records need.
        is_on_other_records: Whether the records that bound the dampers are a set that had failed an
            earlier design, and not the first set.
        overloads: In words, each capacity of an ordered size that the confirming records exceed.
    """

    project: Project
    directions: Mapping[Direction, TunedDirection]
    verification: Verification
    objective: Objective = "total_force"
    confirmation: Confirmation = field(default_factory=Confirmation)
    targets: Mapping[str, float] = field(default_factory=dict)
    least_share: float = 0.0
    remarks: tuple[str, ...] = ()
    margin: Margin = field(default_factory=Margin)
    is_on_other_records: bool = False
    overloads: tuple[str, ...] = ()

    @property
    def is_confirmed(self) -> bool:
        """Whether the tuned dampers pass the other records."""
        return all(tuned.confirmed.worst <= 1 for tuned in self.directions.values())

    @property
    def targets_met(self) -> bool:
        """Whether the verification passes, and any records that must confirm it do."""
        return self.verification.passed and (self.is_confirmed or not self.confirmation.is_binding)

    def _labels(self, which: str) -> list[str]:
        return [
            tuned.label for tuned in getattr(next(iter(self.directions.values())), which).dampers
        ]

    @property
    def removed(self) -> list[str]:
        """The labels of the project's dampers that are not worth having."""
        return [label for label in self._labels("direct") if label not in self._labels("tuned")]

    @property
    def added(self) -> list[str]:
        """The labels of the tuned dampers in bays that had no damper."""
        return [label for label in self._labels("tuned") if label not in self._labels("direct")]

    @property
    def price(self) -> float | None:
        """The price of the tuned dampers, if the catalogue has a price for each."""
        price = order_price(self.verification.design, self.verification.schedule)
        return None if price is None else price.total

    @property
    def warnings(self) -> list[str]:
        """The warnings on the search, and then those of the verification."""
        found = list(self.remarks)
        if not self.is_confirmed and not self.confirmation.is_binding:
            missed = [d for d, tuned in self.directions.items() if tuned.confirmed.worst > 1]
            found.append(
                f"Along {listed(missed)}, the tuned dampers miss a target under other "
                f"{self.confirmation.kind} records. Those do not stand in for the project's own, "
                "but the design may lean on its few records: raise margin under [tuning]."
            )
        if self.overloads:
            found.append(
                f"Under the confirming records, {'; '.join(self.overloads)}. The sizes were chosen "
                "for the tuned project's own records. Consider a larger size before you order."
            )
        return found + self.verification.warnings

    def total_force(self, which: str) -> float:
        """The sum of the dampers' peak forces, in N, for `which`: "direct" or "tuned"."""
        return float(sum(getattr(tuned, which).total_force for tuned in self.directions.values()))

    def largest_force(self, which: str) -> float:
        """The largest peak force of any damper, in N, for `which`: "direct" or "tuned"."""
        return float(max(getattr(tuned, which).largest_force for tuned in self.directions.values()))

    def to_dict(self) -> dict[str, Any]:
        """The content of tuning.json."""
        verified = self.verification.to_dict()
        return {
            "total_force": {which: self.total_force(which) for which in _DESIGNS},
            "largest_force": {which: self.largest_force(which) for which in _DESIGNS},
            "price": self.price,
            "objective": self.objective,
            "margin": self.margin.kept,
            "least_share": self.least_share,
            "targets_met": self.targets_met,
            "targets": {**self.targets, **self.project.targets.model_dump(exclude_none=True)},
            "confirmation": {**self.confirmation._asdict(), "passed": self.is_confirmed},
            "removed": self.removed,
            "added": self.added,
            "directions": {
                direction: {
                    **{name: getattr(tuned, name).to_dict() for name in (*_DESIGNS, "confirmed")},
                    "confirmations": tuned.confirmations,
                    "curve": [
                        {"factor": factor, **trial.to_dict()}
                        for factor, trial in zip(CURVE_FACTORS, tuned.curve, strict=True)
                    ],
                }
                for direction, tuned in self.directions.items()
            },
            **{name: verified[name] for name in ("checks", "not_checked", "dampers", "schedule")},
            "warnings": self.warnings,
            "margin_for_artificial_records": self.margin.needed,
            "on_other_records": self.is_on_other_records,
            "overloads": list(self.overloads),
        }
