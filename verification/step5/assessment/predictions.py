"""What the analytic methods predict for the dampers as designed."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.modes import Building
from fivestep_core.codes.asce7.procedures import Response
from fivestep_core.constants import Direction
from fivestep_core.sizing.direct import drift_shares, magnification_factor
from fivestep_core.sizing.energy import mceer_drifts
from verification.design.design import Design
from verification.step5.assessment.code_checks import (
    code_building,
    lateral_force_response,
    response_entry,
)

PREDICTION_TITLES = {
    "profile_a": "Profile A",
    "profile_b": "Profile B",
    "mceer": "MCEER",
    "asce7_elf": "ASCE 7 ELF",
}


@dataclass(frozen=True)
class Prediction:
    """Peaks of D-NL by one method: per storey, bottom first, and for the most loaded damper.

    The formulas say nothing of a storey that is not counted, so its values are zero.
    """

    drift: Floats
    velocity: Floats
    roof_displacement: float
    damper_force: float
    damper_stroke: float
    details: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in results.json."""
        values = {
            name: np.asarray(v).tolist() for name, v in vars(self).items() if name != "details"
        }
        return {**values, **self.details}


def _single_mode(design: Design, building: Building, drift: Floats, velocity: Floats) -> Prediction:
    speeds = np.abs(building.stroke_factors @ velocity)
    storeys = design.structure.storeys
    return Prediction(
        drift=storeys.spread(np.abs(drift)),
        velocity=storeys.spread(np.abs(velocity)),
        roof_displacement=float(drift.sum()),
        damper_force=float((building.c * speeds**building.alpha).max()),
        damper_stroke=float(np.abs(building.stroke_factors @ drift).max()),
    )


def code_prediction(design: Design, response: Response) -> Prediction:
    """The response by one of ASCE 7's procedures, as a prediction."""
    return Prediction(
        drift=design.structure.storeys.spread(response.drift),
        velocity=design.structure.storeys.spread(response.velocity),
        roof_displacement=response.roof_displacement,
        damper_force=float(response.damper_force.max()),
        damper_stroke=float(response.stroke.max()),
        details=response_entry(design, response),
    )


def predict(design: Design, direction: Direction) -> dict[str, Prediction]:
    """The prediction of each method in `PREDICTION_TITLES`."""
    sizing = design.sized[direction].sizing
    building = code_building(design, direction)
    masses, omega, options = sizing.inputs.masses, sizing.inputs.omega, design.project.design
    line = options.magnification_fit or options.magnification
    magnification = magnification_factor(sizing.inputs.period, line)
    predictions = {}
    for profile in ("A", "B"):
        drift = np.array(drift_shares(profile, len(masses))) * sizing.ordinate / omega**2
        velocity = magnification * omega * drift
        predictions[f"profile_{profile.lower()}"] = _single_mode(design, building, drift, velocity)
    linear_shape = design.structure.storeys.counted_elevations
    drift = mceer_drifts(linear_shape, masses, sizing.ordinate, omega)
    predictions["mceer"] = _single_mode(design, building, drift, omega * drift)
    predictions["asce7_elf"] = code_prediction(design, lateral_force_response(design, direction))
    return predictions
