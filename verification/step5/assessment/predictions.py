"""What the analytic methods predict for the dampers as designed."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.codes.asce7.modes import Building
from fivestep_core.codes.asce7.procedures import Response
from fivestep_core.codes.asce41.linear import LinearResponse, linear_static_procedure
from fivestep_core.constants import Direction
from fivestep_core.sizing.direct import drift_shares, magnification_factor
from fivestep_core.sizing.energy import mceer_drifts
from fivestep_core.spectra import Spectrum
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
    "asce41_lsp": "ASCE 41 LSP",
    "isolated": "Isolated mode",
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
        """The entry in results.json."""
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
        damper_force=float(building.damper_forces(speeds).max()),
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


def asce41_response(design: Design, direction: Direction, spectrum: Spectrum) -> LinearResponse:
    """ASCE 41's linear static procedure for the counted storeys, under a 5 % spectrum."""
    structure, storeys = design.structure, design.structure.storeys
    # Each coordinate has unit stiffness, so its static value is the load on it.
    floors = structure.floor_rows(direction) @ design.modes.reduced.shapes.T
    drifts = np.diff(floors @ floors[storeys.counted].T, axis=0, prepend=0.0)[storeys.counted]
    building = code_building(design, direction)
    return linear_static_procedure(building, storeys.counted_elevations, drifts, spectrum)


def _asce41_prediction(design: Design, direction: Direction) -> Prediction:
    linear = asce41_response(design, direction, design.spectrum)
    spread = design.structure.storeys.spread
    stages = {
        "displacement": linear.frame_shears,
        "velocity": linear.damper_shears,
        "acceleration": linear.combined_shears,
    }
    return Prediction(
        drift=spread(linear.drifts),
        velocity=spread(linear.velocities),
        roof_displacement=float(linear.drifts.sum()),
        damper_force=float(linear.damper_forces.max()),
        damper_stroke=float(linear.strokes.max()),
        details={
            "damping": linear.damping,
            "b1": linear.b1,
            "device_share": linear.device_share,
            "stages": {name: spread(shears).tolist() for name, shears in stages.items()},
        },
    )


def predict(design: Design, direction: Direction) -> dict[str, Prediction]:
    """The prediction of each method in `PREDICTION_TITLES`. ASCE 41's is made only under that code.

    An isolated building has only the prediction of its own mode.
    """
    sizing = design.sized[direction].sizing
    if design.structure.isolation is not None:
        drifts = sizing.inputs.shares * sizing.ordinate / sizing.inputs.omega**2
        sizes = list(map(design.size_of, design.own_dampers(direction)))
        force, stroke = max(size.force for size in sizes), max(size.stroke for size in sizes)
        velocities = sizing.inputs.omega * np.abs(drifts)
        return {
            "isolated": Prediction(np.abs(drifts), velocities, float(drifts.sum()), force, stroke)
        }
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
    if design.project.rules and design.project.rules.linear_procedure == "asce41":
        predictions["asce41_lsp"] = _asce41_prediction(design, direction)
    return predictions
