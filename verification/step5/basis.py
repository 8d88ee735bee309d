"""What a verification rests on, so that a later reader can tell whether two are comparable."""

from __future__ import annotations

from typing import Any

import numpy as np

from fivestep_core.frame.digest import frame_digest
from fivestep_core.motions.motion import Motion, Record
from fivestep_core.motions.response_spectrum import response_spectrum
from verification.design.design import Design

# In s. Stored results are compared at these periods, so they must not change.
_PERIODS = (0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 10.0)
# Every other key of these tables is compared, so that a new one cannot be missed. Those named here
# change no result, or have an entry of their own.
_NOT_COMPARED = {
    "analysis": {"engine", "time_step", "cross_check", "ida_damper_limits"}
    | {"property_bounds", "accidental_eccentricity", "inherent_damping", "p_delta", "yielding"},
    "code": {"name", "risk_category", "objective"},
    "asce7": set(),
    "schedule": {"code", "units"},
}


def mean_period(design: Design) -> float:
    """The mean of the verified directions' governing periods, in s, to 0.01 s."""
    return max(round(float(np.mean(list(design.periods.values()))), 2), 0.01)


def _component(motion: Motion | None, period: float) -> dict[str, float] | None:
    if motion is None:
        return None
    return {
        "scale": motion.scale,
        "pga": motion.pga,
        "rms": float(np.sqrt(np.mean(motion.acceleration**2))),
        "sa": float(response_spectrum(motion, [period])[0]),
    }


def component_entries(record: Record, period: float) -> dict[str, Any]:
    """The size of each component of a record, in m/s2. `sa` is at 5 % and this period, in s."""
    return {
        name: _component(getattr(record, name), period) for name in ("along", "across", "vertical")
    }


def _frame(design: Design) -> dict[str, Any]:
    """Sums that identify the frame.

    A hash would not do, since the joints that a layout adds must not make it another frame.
    """
    strengths = design.hinges.rated_strengths if design.hinges else np.zeros(0)
    limits = [limit for limit in design.capacities.limits if limit.is_known]
    return {
        "masses": design.structure.storeys.masses.max(axis=1).tolist(),
        "hinge_strength": float(strengths[np.isfinite(strengths)].sum()),
        "member_strength": float(sum(1 / (np.abs(own.planes).max() or np.inf) for own in limits)),
        "yielding": design.can_yield,
        "p_delta": bool(design.structure.frame.gravity),
        "inherent_damping": design.project.analysis.inherent_damping,
    }


def _options(design: Design) -> dict[str, Any]:
    """The options that set the rules, where they are not as usual."""
    stated = {
        f"[{name}] {key}": value
        for name, left_out in _NOT_COMPARED.items()
        if (options := getattr(design.project, name)) is not None
        for key, value in options.model_dump(
            mode="json", exclude=left_out, exclude_defaults=True
        ).items()
    }
    rated_at = design.rating_level
    return stated | {
        "the devices' code": design.device_code,
        "the level for devices": "" if rated_at.is_design else rated_at.name.strip().casefold(),
    }


def basis_entry(design: Design) -> dict[str, Any]:
    """The entry `basis` of results.json, in SI units."""
    analysis, storeys = design.project.analysis, design.structure.storeys
    return {
        "spectrum_periods": list(_PERIODS),
        "levels": {
            name: {
                "spectrum": level.spectrum.name,
                "ordinates": level.spectrum(_PERIODS).tolist(),
                "targets": level.targets.model_dump(mode="json", exclude_none=True),
            }
            for name, level in design.levels.items()
        },
        "property_bounds": analysis.property_bounds and list(analysis.property_bounds),
        "accidental_eccentricity": analysis.accidental_eccentricity,
        "frame": _frame(design),
        "storey_heights": storeys.heights.tolist(),
        "isolation_storey": None if storeys.isolation is None else storeys.isolation + 1,
        "mean_period": mean_period(design),
        "units": design.project.report.units,
        "options": _options(design),
        "frame_digest": frame_digest(design.structure.frame),
    }
