"""One result of ours beside the same result of another program."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from interop.result_files.values import QUANTITIES, Key, key_name

TOLERANCES = {
    "mass": 0.01,
    "centre": 0.02,
    "period": 0.01,
    "mass ratio": 0.02,
    "static": 0.02,
    "spectrum": 0.02,
    "history": 0.05,
    "pushover": 0.05,
    "time history": 0.1,
}
Stage = Literal["mass", "stiffness", "periods", "loads", "response"]
# The order in which a checker works, since each follows from those before it.
STAGES: tuple[Stage, ...] = ("mass", "stiffness", "periods", "loads", "response")
_STAGE_OF: Mapping[str, Stage] = {
    "mass": "mass",
    "centre_of_mass": "mass",
    "centre_of_rigidity": "stiffness",
    "storey_stiffness": "stiffness",
    "period": "periods",
    "mass_ratio": "periods",
}
SMALL = 0.05  # a result is measured against at least this share of the largest of its kind
_TELLING = 0.3  # from this share of the largest of its kind, a result has its whole weight
_NO_KEY = Key("", "", "", "")


@dataclass(frozen=True)
class ComparisonRow:
    """One result of ours beside the other program's, in SI units.

    Attributes:
        quantity: Its name, for a person.
        ours: Its size by our analysis.
        theirs: Its size by the other program.
        difference: Ours less theirs, as a share of theirs. For a mass ratio it is the plain
            difference, for a centre a share of the plan's size, and for a time history the root
            mean square of the difference over that of theirs.
        tolerance: The largest size of `difference` that agrees.
        kind: The quantity, for the choice of unit.
        group: What its tolerance is for, such as "period" or "history".
        key: Its case, quantity, object and component.
        is_judged: False for a mode with little mass that could not be paired with confidence.
        weight: From 0 to 1: how much it counts when a cause is fitted.
    """

    quantity: str
    ours: float
    theirs: float
    difference: float
    tolerance: float
    kind: str
    group: str
    key: Key = field(default=_NO_KEY, kw_only=True)
    is_judged: bool = field(default=True, kw_only=True)
    weight: float = field(default=1.0, kw_only=True, repr=False)

    @property
    def ok(self) -> bool:
        """Whether the difference is within the tolerance."""
        return abs(self.difference) <= self.tolerance

    @property
    def excess(self) -> float:
        """The size of the difference, in tolerances."""
        return abs(self.difference) / self.tolerance

    @property
    def fails(self) -> bool:
        """Whether the result is judged, and lies outside the tolerance."""
        return self.is_judged and not self.ok

    @property
    def stage(self) -> Stage:
        """The stage of a checker's work, such as "mass" or "loads", that the result belongs to."""
        is_load = self.group == "static" and self.key.quantity in ("base_reaction", "storey_shear")
        return _STAGE_OF.get(self.key.quantity, "loads" if is_load else "response")

    def to_dict(self) -> dict[str, Any]:
        """The row's entry in JSON."""
        names = ("quantity", "ours", "theirs", "difference", "tolerance", "kind", "group", "ok")
        entry = {name: getattr(self, name) for name in names}
        return {**entry, "stage": self.stage, "judged": self.is_judged}


def key_kind(key: Key) -> str:
    """The quantity of a result, for the choice of unit."""
    unit = QUANTITIES[key.quantity][key.component]
    return "displacement" if unit == "length" else unit


def size_rows(
    pairs: Mapping[Key, tuple[float, float]], group: str, tolerance: float | None
) -> Iterator[ComparisonRow]:
    """A row for each pair of sizes, ours and theirs, unless both are round-off."""
    largest: dict[tuple[str, str], tuple[float, float]] = {}
    for key, (ours, theirs) in pairs.items():
        so_far = largest.get(alike := (key.quantity, key_kind(key)), (0.0, 0.0))
        largest[alike] = max(so_far[0], ours), max(so_far[1], theirs)
    for key, (ours, theirs) in pairs.items():
        scales = largest[key.quantity, key_kind(key)]
        if max(ours, theirs) > 1e-6 * max(scales):
            share = max(ours / (scales[0] or 1.0), theirs / (scales[1] or 1.0))
            yield ComparisonRow(
                key_name(key),
                ours,
                theirs,
                (ours - theirs) / max(theirs, SMALL * max(scales)),
                tolerance or TOLERANCES[group],
                key_kind(key),
                group,
                key=key,
                weight=min(share / _TELLING, 1.0) ** 2,
            )
