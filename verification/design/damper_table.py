"""Each damper of a design with its sizes, for JSON and for tables."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from fivestep_core.laws.viscous import ViscousLaw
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
        }
        for number, damper in enumerate(design.dampers)
    ]
