"""A building's axes, counted storeys and isolation level, as JSON."""

from __future__ import annotations

from typing import Any

from fivestep_core.structure.structure import Structure


def _isolation_entry(structure: Structure) -> dict[str, Any] | None:
    if (isolation := structure.isolation) is None or structure.storeys.isolation is None:
        return None
    return {
        "storey": structure.storeys.isolation + 1,
        "displacement": isolation.displacement,
        "bare_displacement": isolation.bare_displacement,
        "effective_stiffness": float(isolation.stiffness.sum()),
        "fixed_base_period": isolation.fixed_base_period,
    }


def building_entries(structure: Structure) -> dict[str, Any]:
    """What the JSON of a project says of its axes and storeys. Storeys are counted from 1."""
    storeys = structure.storeys
    return {
        "principal_angle": structure.plan_angle,
        "seismic_base": storeys.seismic_base,
        "counted_storeys": list(range(1, len(storeys) + 1)[storeys.counted]),
        "isolation": _isolation_entry(structure),
    }
