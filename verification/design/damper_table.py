"""Each damper of a design with its sizes, for JSON and for tables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from fivestep_core.frame.model import Damper
from fivestep_core.laws.viscous import ViscousLaw
from interop.display import Display
from interop.tables.writer import Cell
from verification.design.design import Design
from verification.table import Column, Table, law_columns


def _law(entry: Mapping[str, Any]) -> ViscousLaw:
    return ViscousLaw(entry["c"], entry["alpha"], entry["k"] or math.inf)


# These read the entries of `damper_entries`.
DAMPER_PLACES = tuple(map(Column, ("damper", "node_i", "node_j", "direction", "storey")))
DAMPER_LAW = Table(*law_columns(_law))
DAMPER_SIZES = (
    Column("c_linear", kind="linear coefficient"),
    Column("force", kind="force"),
    Column("stroke", kind="displacement"),
    Column("v_max", kind="velocity"),
)
# These read a `Damper` too. A table has them only where some damper has a value.
RELIEF_AND_LIMITS = Table(
    Column("relief_force", "Relief force", "force", digits=4),
    Column("relief_ratio", "Relief ratio"),
    Column("slack", "Slack", "displacement"),
    Column("stroke_limit", "Stroke limit", "displacement"),
    Column("strength", "Strength", "force"),
)


def relief_and_limits(damper: Damper) -> dict[str, float | None]:
    """A damper's value in each column of `RELIEF_AND_LIMITS`; None where it has none."""
    return {key: value or None for key, value in RELIEF_AND_LIMITS.entry(damper).items()}


def damper_entries(design: Design) -> list[dict[str, Any]]:
    """Each damper's place, law and sizes, as in results.json. A rigid link's `k` is null."""
    return [
        {
            "damper": damper.label,
            "node_i": damper.node_i,
            "node_j": damper.node_j,
            "direction": design.placement.owners[number],
            "storey": design.placement.storey(number) + 1,
            "c": damper.c,
            "k": None if damper.law.is_rigid else damper.k,
            **asdict(design.size_of(number)),
            **relief_and_limits(damper),
        }
        for number, damper in enumerate(design.dampers)
    ]


def damper_cells(
    table: Table, entries: Sequence[Mapping[str, Any]], display: Display
) -> list[list[Cell]]:
    """A table of `damper_entries`, followed by the `RELIEF_AND_LIMITS` columns in use."""
    return table.adding(*RELIEF_AND_LIMITS.filled_in(entries).columns).cells(entries, display)
