"""The larger parts of results.json."""

from __future__ import annotations

import math
import platform
from collections.abc import Collection
from dataclasses import asdict
from importlib import metadata
from typing import Any

import numpy as np

from fivestep_core.constants import DOFS
from fivestep_core.motions.scaling import Fit
from interop.outputs import safe_names
from verification.analysis.responses.catalogue import RESPONSES, reported_peaks
from verification.design.design import Design
from verification.design.models import shaken_building
from verification.design.stability import stability_entries
from verification.project.damped_records import is_matched
from verification.project.model_names import BARE, NONLINEAR
from verification.project.records import RecordSet
from verification.step5.assessment.link_results import LINK_RESULTS, link_results
from verification.step5.assessment.member_demands import MEMBER_DEMANDS, worst_demands
from verification.step5.assessment.strength import strength_entry
from verification.step5.basis import component_entries, mean_period
from verification.step5.cases import Shaking
from verification.step5.level_result import LevelResult
from verification.step5.running.design_level import DirectionResult
from verification.step5.storey_demands import storey_demands
from verification.step5.verdict.checks import target_reduction
from verification.step5.verdict.isolation_effects import isolation_entry
from verification.step5.verdict.judged_values import response_values
from verification.step5.verdict.measures import WorstPlaces

FORMAT = 1


def with_nulls(entry: Any) -> Any:
    """A JSON entry with null for each value that a collapse has left unknown."""
    if isinstance(entry, dict):
        return {key: with_nulls(value) for key, value in entry.items()}
    if isinstance(entry, list | tuple):
        return [with_nulls(value) for value in entry]
    return None if isinstance(entry, float) and math.isnan(entry) else entry


def versions() -> dict[str, str]:
    """The versions of Python and of the packages that a result depends on."""
    found = {"python": platform.python_version()}
    for name in ("fivestep", "openseespy", "numpy", "scipy", "numba"):
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = "not installed"
    return found


def _fit(fit: Fit) -> dict[str, Any]:
    return {
        "range": [fit.rule.low, fit.rule.high],
        "lowest_ratio": fit.lowest_ratio,
        "highest_ratio": fit.highest_ratio,
        "met": fit.met,
        "combination": fit.rule.combination,
        "least_ratio": fit.rule.least_ratio,
        "records": len(fit.spectra),
    }


def fit_entries(records: RecordSet) -> dict[str, Any]:
    """The fit of each kind of record, and the modes that set the two ends of its range."""
    return {
        "fits": {kind: _fit(fit) for kind, fit in records.fits.items()},
        "range_modes": {
            end: mode and {"mode": mode.number, "period": mode.period, "motion": mode.motion}
            for end, mode in records.range_modes._asdict().items()
        },
    }


def _motions(records: RecordSet, period: float) -> dict[str, Any]:
    damped = records.damped_fit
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
                "vertical": None if record.vertical is None else record.vertical.name,
                "components": component_entries(record, period),
            }
            for record in records.records
        ],
        "fit": _fit(records.fit),
        "damped_fit": damped
        and {
            "damping": records.damping,
            "lowest_ratio": damped.lowest_ratio,
            "highest_ratio": damped.highest_ratio,
            "met": is_matched(damped),
        },
        **fit_entries(records),
    }


def support_reactions(design: Design, shaking: Shaking) -> dict[str, dict[str, float]]:
    """By node and global freedom: the peak reaction of D-NL, enveloped over the variants."""
    reactions: dict[str, dict[str, float]] = {}
    grounded = np.argwhere(design.structure.grounded).tolist()
    for (point, freedom), value in zip(grounded, shaking.reactions.tolist(), strict=True):
        reactions.setdefault(design.structure.frame.nodes[point].label, {})[DOFS[freedom]] = value
    return reactions


def _envelope(design: Design, shaking: Shaking) -> dict[str, Any]:
    places = WorstPlaces(shaken_building(design, shaking.direction))
    ratios, accelerations = (
        places.worst(RESPONSES[name], shaking.responses_of(NONLINEAR)).by_storey[:-1].tolist()
        for name in ("drift_ratio", "largest_acceleration")
    )
    return {
        **shaking.envelope().to_dict(),
        "storey_drift_ratio": ratios,
        "storey_largest_acceleration": accelerations,
        "reactions": support_reactions(design, shaking),
    }


def _reductions(design: Design, shaking: Shaking) -> dict[str, float]:
    """D-NL over UND. They are unknown after a collapse, since the records then differ."""
    damped, bare = shaking.nonlinear, shaking.models[BARE]
    storeys = design.structure.storeys
    at = storeys.counted.start, storeys.isolation
    return {
        peak.reduction: math.nan
        if bare.collapses or damped.collapses
        else damped.judged.headline(peak, *at) / (bare.judged.headline(peak, *at) or math.nan)
        for _, peak in reported_peaks()
        if peak.reduction
    }


def _shaking_entry(design: Design, shaking: Shaking) -> dict[str, Any]:
    """What results.json holds under one direction, at every hazard level."""
    links = list(map(LINK_RESULTS.entry, link_results(design, shaking)))
    return {
        **({} if design.elastic_links is None else {"links": links}),
        "models": {name: model.to_dict() for name, model in shaking.models.items()},
        "variants": {
            name: response.judged.to_dict() for name, response in shaking.by_variant().items()
        },
        "envelope": _envelope(design, shaking),
        "judged": {name: own.to_dict() for name, own in response_values(design, shaking).items()},
        "strength": strength_entry(design, shaking),
        "isolation": isolation_entry(design, shaking),
        "member_capacity": list(map(MEMBER_DEMANDS.entry, worst_demands(design, shaking))),
        "statistic": shaking.records.statistic,
        "reduction": _reductions(design, shaking),
        "motions": _motions(shaking.records, mean_period(design)),
        "governing_record": shaking.governing_record,
        "step_checks": {name: asdict(check) for name, check in shaking.step_checks.items()},
        "storey_demands": storey_demands(design, shaking),
    }


def direction_entry(design: Design, result: DirectionResult) -> dict[str, Any]:
    """All that results.json holds under one direction of the design level."""
    direction, shared = result.direction, _shaking_entry(design, result)
    pushover = design.pushovers.get(direction)
    script = design.frame.script
    options = design.project.analysis
    rayleigh = options.damping_model == "rayleigh" and not (script and script.damping)
    if design.structure.isolation is not None:
        rayleigh = options.rayleigh_periods is not None
    return {
        "design": result.design.to_dict(),
        "predictions": {
            name: prediction.to_dict() for name, prediction in result.predictions.items()
        },
        **shared,
        **result.assessment.to_dict(design),
        "pushover": None if pushover is None else pushover.to_dict(),
        "reduction": {"target": target_reduction(design, direction), **shared["reduction"]},
        "practical_braces": result.practical_braces and result.practical_braces.to_dict(),
        "rayleigh_periods": list(design.rayleigh_periods(direction)) if rayleigh else None,
        "kept_mass": design.modes.kept_mass(direction),
        "cross_check": None if result.cross_check is None else result.cross_check.to_dict(),
        "stability": stability_entries(design.structure, direction),
    }


def level_folders(names: Collection[str]) -> dict[str, str]:
    """By the name of each of these hazard levels: the folder of its tables."""
    return {name: f"levels/{safe}" for name, safe in zip(names, safe_names(names), strict=True)}


def level_entry(result: LevelResult, folder: str) -> dict[str, Any]:
    """All that results.json holds under another hazard level, whose tables are in `folder`."""
    design = result.design
    return {
        "spectrum": result.level.spectrum.name,
        "factor": result.level.strength(design),
        "devices": result.level.rates_devices,
        "passed": result.passed,
        "checks": [check.to_dict() for check in result.checks],
        "warnings": result.warnings,
        "folder": folder,
        "added_forces": result.added_forces.to_dict(),
        "directions": {
            d: _shaking_entry(design, shaking) for d, shaking in result.directions.items()
        },
    }
