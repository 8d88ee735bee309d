"""The reactions of every support with gravity, and its net uplift."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from fivestep_core.structure.supports import LEAST_UPLIFT, Support, find_supports
from verification.analysis.responses.model_response import ModelResponse
from verification.design.design import Design
from verification.step5.order.totals import (
    SUPPORT_FORCES,
    Totals,
    at_rest,
    force_column,
    support_totals,
    total_columns,
)
from verification.table import Column, Table

ASSUMED_GRAVITY = (
    "Gravity is only assumed: it is the weight of the seismic mass, or the load for P-Delta, on "
    "the joints. Compare it with the real gravity reactions before you rely on the uplift."
)


class SupportResult(NamedTuple):
    """One support, with the `totals` of each of its reactions by name, in N and N m.

    `gravity_basis` is "given", or "assumed" if the model has no loads of its own.
    """

    support: Support
    totals: Mapping[str, Totals]
    gravity_basis: str

    @property
    def uplift(self) -> float | None:
        """The support's largest net pull on the ground, in N.

        None if it has no vertical reaction.
        """
        pull = 0.0 if self.support.lifts_off else -self.totals["fz"].lowest.forces["fz"]
        return (0.0 if pull < LEAST_UPLIFT else pull) if self.support.can_lift else None

    def largest(self, name: str) -> float:
        """The reaction with this name that is furthest from zero, with its sign."""
        totals = self.totals[name]
        return max(totals.highest.forces[name], totals.lowest.forces[name], key=abs)


SUPPORT_RESULTS = Table(
    Column("node", "Support", get=lambda row: row.support.label),
    Column("kind", "Kind", get=lambda row: "anchor" if row.support.is_anchor else "footing"),
    Column("carries", "Under", get=lambda row: row.support.carries or None),
    force_column("gravity", "Gravity", lambda row: row.totals["fz"].gravity),
    Column("gravity_basis"),
    force_column("uplift", "Net uplift"),
    force_column("shear_x", "Shear along X", lambda row: row.largest("fx")),
    force_column("shear_y", "Shear along Y", lambda row: row.largest("fy")),
    *total_columns("max", SUPPORT_FORCES, lambda row: row.totals["fz"].highest),
    *total_columns("min", SUPPORT_FORCES, lambda row: row.totals["fz"].lowest),
)


def support_results(
    design: Design, cases: Mapping[str, ModelResponse]
) -> tuple[SupportResult, ...]:
    """The result for every support. `cases` are the responses of D-NL, by name."""
    pairs = zip(find_supports(design.structure), support_totals(design, cases), strict=True)
    basis = "assumed" if at_rest(design).is_assumed else "given"
    return tuple(SupportResult(*pair, basis) for pair in pairs)
