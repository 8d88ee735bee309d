"""The larger parts of results.json."""

from __future__ import annotations

import math
import platform
from dataclasses import asdict
from importlib import metadata
from typing import Any

import numpy as np

from fivestep_core.constants import DOFS
from verification.design.design import Design
from verification.project.damped_records import is_matched
from verification.project.model_names import NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.strength import strength_entry
from verification.step5.result import DirectionResult, LevelResult
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.measures import WorstPlaces

FORMAT = 1
# For each key under `reduction`, the peak that it compares.
_REDUCTIONS = {
    "drift": "drift",
    "displacement": "roof_displacement",
    "shear": "frame_shear",
    "base_shear": "base_shear",
    "acceleration": "acceleration",
    "drift_ratio": "drift_ratio",
    "peak_acceleration": "peak_acceleration",
}


def with_nulls(entry: Any) -> Any:
    """A JSON entry with null for each value that a collapse has left unknown."""
    if isinstance(entry, dict):
        return {key: with_nulls(value) for key, value in entry.items()}
    if isinstance(entry, list | tuple):
        return [with_nulls(value) for value in entry]
    return None if isinstance(entry, float) and math.isnan(entry) else entry


def versions() -> dict[str, str]:
    """Of Python and of the packages that a result depends on."""
    found = {"python": platform.python_version()}
    for name in ("fivestep", "openseespy", "numpy", "scipy", "numba"):
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = "not installed"
    return found


def damper_entries(design: Design) -> list[dict[str, Any]]:
    """A rigid link's `k` is null."""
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


def _motions(records: RecordSet) -> dict[str, Any]:
    fit, damped = records.fit, records.damped_fit
    return {
        "records": [
            {
                "name": record.name,
                "scale": record.along.scale,
                "pga": record.along.pga,
                "dt": record.along.dt,
                "points": len(record.along.acceleration),
                "across": None if record.across is None else record.across.name,
                "event": record.event or None,
            }
            for record in records.records
        ],
        "fit": {
            "range": [fit.rule.low, fit.rule.high],
            "lowest_ratio": fit.lowest_ratio,
            "highest_ratio": fit.highest_ratio,
            "met": fit.met,
            "combination": fit.rule.combination,
        },
        "damped_fit": damped
        and {
            "damping": records.damping,
            "lowest_ratio": damped.lowest_ratio,
            "highest_ratio": damped.highest_ratio,
            "met": is_matched(damped),
        },
    }


def support_reactions(design: Design, result: DirectionResult) -> dict[str, dict[str, float]]:
    """By node and global freedom: the peak reaction of D-NL, enveloped over the variants."""
    reactions: dict[str, dict[str, float]] = {}
    grounded = np.argwhere(design.structure.grounded).tolist()
    for (point, freedom), value in zip(grounded, result.reactions.tolist(), strict=True):
        reactions.setdefault(design.structure.frame.nodes[point].label, {})[DOFS[freedom]] = value
    return reactions


def _envelope(design: Design, result: DirectionResult) -> dict[str, Any]:
    places = WorstPlaces(design, result.design.direction)
    ratios = places.worst("drift_ratio", result.responses_of(NONLINEAR)).by_storey
    return {
        **result.envelope().to_dict(),
        "storey_drift_ratio": ratios[:-1].tolist(),
        "reactions": support_reactions(design, result),
    }


def direction_entry(design: Design, result: DirectionResult) -> dict[str, Any]:
    """All that results.json holds under one direction."""
    direction = result.design.direction
    damped = result.nonlinear.judged
    bare = result.bare.judged
    first = design.structure.storeys.counted.start
    reductions = {
        key: float(np.max(getattr(damped, name)) / np.max(getattr(bare, name)))
        for key, name in _REDUCTIONS.items()
    }
    shears = damped.storey_frame_shear[first], bare.storey_frame_shear[first]
    reductions["shear_above_base"] = float(shears[0] / shears[1])
    if result.bare.collapses or result.nonlinear.collapses:
        reductions = dict.fromkeys(reductions, math.nan)  # the two are of different records
    pushover = design.pushovers.get(direction)
    rayleigh = design.project.analysis.damping_model == "rayleigh"
    return {
        "design": result.design.to_dict(),
        "predictions": {name: one.to_dict() for name, one in result.predictions.items()},
        "models": {name: model.to_dict() for name, model in result.models.items()},
        "variants": {name: v.damped.judged.to_dict() for name, v in result.variants.items()},
        "envelope": _envelope(design, result),
        **result.assessment.to_dict(design),
        "strength": strength_entry(design, result),
        "pushover": None if pushover is None else pushover.to_dict(),
        "statistic": result.records.statistic,
        "reduction": {"target": target_reduction(design, direction), **reductions},
        "motions": _motions(result.records),
        "practical_braces": result.practical_braces and result.practical_braces.to_dict(),
        "governing_record": result.governing.name,
        "rayleigh_periods": list(design.rayleigh_periods(direction)) if rayleigh else None,
        "kept_mass": design.modes.kept_mass(direction),
        "step_checks": {name: asdict(check) for name, check in result.step_checks.items()},
        "cross_check": None if result.cross_check is None else result.cross_check.to_dict(),
    }


def level_entry(design: Design, result: LevelResult) -> dict[str, Any]:
    """All that results.json holds under another hazard level."""
    return {
        "spectrum": result.level.spectrum.name,
        "factor": result.level.strength(design),
        "devices": result.level.rates_devices,
        "checks": [check.to_dict() for check in result.checks],
        "directions": {
            direction: {
                "models": {name: model.to_dict() for name, model in one.models.items()},
                "variants": {name: v.judged.to_dict() for name, v in one.damped.items()},
                "envelope": one.envelope().to_dict(),
                "statistic": one.records.statistic,
                "motions": _motions(one.records),
                "step_checks": {name: asdict(check) for name, check in one.step_checks.items()},
            }
            for direction, one in result.directions.items()
        },
    }
