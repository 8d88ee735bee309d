"""Every response, declared once. The results, checks, tables and time histories follow from it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from fivestep_core.frame.model import Damper
from fivestep_core.frame.strength import LEVELS
from fivestep_core.hinges.hinge_set import HingeSet
from fivestep_core.structure.structure import Structure
from verification.analysis.device_records import DASHPOT_FORCE
from verification.analysis.hinge_record import added_compressions
from verification.analysis.model import Recorder
from verification.analysis.responses import places, rows
from verification.analysis.responses.building import ShakenBuilding
from verification.analysis.responses.response import Part, Peak, Response, Scope, StepTolerance


def _each(peaks: Floats, axis: int) -> Floats:
    return peaks


def _along(peaks: Floats, axis: int) -> float:
    return float(peaks[axis])


def _storeys_along(peaks: Floats, axis: int) -> Floats:
    return np.asarray(peaks.reshape(2, -1)[axis])


def _piston_velocities(forces: Floats, dampers: Sequence[Damper]) -> Floats:
    velocities = np.zeros_like(forces)
    by_law = defaultdict(list)
    for number, damper in enumerate(dampers):
        by_law[damper.law].append(number)
    for law, numbers in by_law.items():
        velocities[..., numbers] = law.piston_velocity(forces[..., numbers])
    return velocities


def _of_isolators(name: str, title: str, kind: str, **changes: Any) -> Response:
    """A response that the engines record at each isolator. By default the results omit its peak."""
    usual = Response(f"isolator_{name}", title, kind, places.isolators, peaks=(), part="isolators")
    return replace(usual, **changes)


# The columns of the CSV files follow this order, so a new response goes last.
_DECLARED = (
    Response(
        "drift",
        "Storey drift",
        "displacement",
        places.storeys,
        lambda on: Recorder("displacement", rows.storey_drift_rows(on.structure, on.direction)),
        StepTolerance(0.01),
        (Peak("drift", "Storey drift", _each, "storey", reduction="drift"),),
    ),
    Response(
        "edge_drift",
        "Storey drift at an edge",
        "displacement",
        places.storey_edges,
        lambda on: Recorder("displacement", rows.edge_drift_rows(on.structure, on.direction)),
        peaks=(
            Peak(
                "edge_drift",
                "Storey drift at an edge",
                lambda peaks, _: peaks.reshape(-1, 2).max(axis=1),
                "storey",
            ),
        ),
    ),
    Response(
        "displacement",
        "Floor displacement",
        "displacement",
        places.storeys,
        lambda on: Recorder("displacement", on.structure.floor_rows(on.direction)),
        StepTolerance(0.01),
        (
            Peak("displacement", read=_each, scope="storey"),
            Peak(
                "roof_displacement",
                "Roof displacement",
                lambda peaks, _: float(peaks[-1]),
                reduction="displacement",
            ),
        ),
    ),
    Response(
        "roof",
        "Roof displacement",
        "displacement",
        places.roof,
        lambda on: Recorder("displacement", rows.roof_rows(on.structure)),
        peaks=(),
        reduction_target="displacement_reduction",
    ),
    Response(
        "velocity",
        "Storey velocity",
        "velocity",
        places.storeys,
        lambda on: Recorder("velocity", rows.storey_drift_rows(on.structure, on.direction)),
        StepTolerance(0.02),
        (Peak("velocity", "Storey velocity", _each, "storey"),),
    ),
    Response(
        "acceleration",
        "Floor acceleration",
        "acceleration",
        places.storeys,
        lambda on: Recorder("acceleration", on.structure.floor_rows(on.direction)),
        StepTolerance(0.02),
        (Peak("acceleration", "Floor acceleration", _each, "storey", reduction="acceleration"),),
    ),
    Response(
        "damper_stroke",
        "Damper stroke",
        "displacement",
        places.dampers,
        step_tolerance=StepTolerance(0.01),
        peaks=(
            Peak("damper_stroke", "Damper stroke"),
            Peak("damper_strokes", read=_each, scope="damper"),
        ),
        part="dampers",
        target="damper_stroke",
        recorded_as="stroke",
    ),
    Response(
        "base_shear",
        "Total base shear",
        "force",
        places.base,
        step_tolerance=StepTolerance(0.01),
        peaks=(Peak("base_shear", "Total base shear", _along, reduction="base_shear"),),
        reduction_target="base_shear_reduction",
    ),
    Response(
        "frame_shear",
        "Frame's base shear",
        "force",
        places.base,
        step_tolerance=StepTolerance(0.01),
        peaks=(Peak("frame_shear", read=_along, reduction="shear"),),
    ),
    Response(
        "damper_force",
        "Damper force",
        "force",
        places.dampers,
        step_tolerance=StepTolerance(0.01),
        peaks=(
            Peak("damper_force", "Damper force"),
            Peak("damper_forces", read=_each, scope="damper"),
        ),
        part="dampers",
        target="damper_force",
    ),
    Response(
        "damper_velocity",
        "Piston velocity",
        "velocity",
        places.dampers,
        step_tolerance=StepTolerance(0.02),
        peaks=(Peak("damper_velocities", read=_each, scope="damper"),),
        part="dampers",
        recorded_as="damper_force",
        convert=_piston_velocities,
        beside_stops=DASHPOT_FORCE,
    ),
    Response(
        "peak_acceleration",
        "Acceleration of a mass",
        "acceleration",
        places.masses,
        lambda on: Recorder("acceleration", rows.mass_rows(on.structure)),
        peaks=(Peak("peak_acceleration", reduction="peak_acceleration"),),
    ),
    Response(
        "drift_ratio",
        "Largest drift ratio",
        "percent",
        places.columns,
        lambda on: Recorder("displacement", rows.drift_ratio_rows(on.structure)),
        StepTolerance(0.01, largest_only=True),
        (Peak("drift_ratio", "Largest drift ratio", reduction="drift_ratio"),),
        target="drift_ratio",
        reduction_target="drift_reduction",
    ),
    Response(
        "storey_shear",
        "Storey shear",
        "force",
        places.storey_sections,
        rows.storey_shear,
        peaks=(Peak("storey_shear", read=_storeys_along, scope="storey"),),
    ),
    Response(
        "storey_frame_shear",
        "Frame shear",
        "force",
        places.storey_sections,
        rows.storey_frame_shear,
        peaks=(
            Peak(
                "storey_frame_shear",
                "Frame shear",
                _storeys_along,
                "storey",
                reduction="shear_above_base",
                at_base=True,
            ),
        ),
        reduction_target="shear_reduction",
    ),
    Response(
        "plastic_rotation",
        "Largest plastic rotation",
        "rotation",
        places.turning_hinges,
        step_tolerance=StepTolerance(0.02, largest_only=True, least_peak=0.005),
        part="hinges",
        target="plastic_rotation",
        traced_as="hinge_deformation",
    ),
    Response(
        "residual_drift_ratio",
        "Residual drift ratio",
        "percent",
        places.columns,
        part="yielding",
        target="residual_drift_ratio",
        traced_as=None,
    ),
    Response(
        "plastic_deformation",
        "Plastic deformation",
        "displacement",
        places.stretching_hinges,
        peaks=(),
        part="hinges",
        recorded_as="hinge_deformation",
    ),
    Response("hinge_force", "Force in a hinge", "force", places.hinges, peaks=(), part="hinges"),
    Response("member_force", "Member end force", "force", places.member_ends, peaks=()),
    Response("reaction", "Support reaction", "force", places.supports, peaks=()),
    # It is recorded as each support's pull, of which gravity holds down a part.
    Response(
        "uplift",
        "Net uplift",
        "force",
        places.footings,
        step_tolerance=StepTolerance(0.02, largest_only=True, if_judged=True),
        peaks=(),
        target="uplift",
        traced_as=None,
        convert=lambda peaks, _: peaks[: len(peaks) // 2],
    ),
    Response(
        "largest_acceleration",
        "Largest acceleration",
        "acceleration",
        places.masses_and_edges,
        lambda on: Recorder("acceleration", rows.mass_and_edge_rows(on.structure)),
        # A light mass may need a far finer step than all else.
        StepTolerance(0.02, largest_only=True, if_judged=True),
        (Peak("largest_acceleration", "Largest acceleration", reduction="largest_acceleration"),),
        target="floor_acceleration",
        reduction_target="acceleration_reduction",
    ),
    Response(
        "isolator_displacement",
        "Isolator displacement",
        "displacement",
        places.isolators,
        step_tolerance=StepTolerance(0.01),
        part="isolators",
        target="isolator_displacement",
        reduction_target="isolator_reduction",
    ),
    _of_isolators("uplift", "Lift-off of a slider", "displacement", peaks=None),
    _of_isolators(
        "residual", "Residual isolator displacement", "displacement", peaks=None, traced_as=None
    ),
    _of_isolators("shear", "Isolator shear", "force", traced_as=None),
    _of_isolators("compression", "Isolator compression", "force", traced_as=None),
    _of_isolators("tension", "Isolator tension", "force", traced_as=None),
    _of_isolators(
        "deformation", "Isolator deformation", "displacement", places=places.isolator_axes
    ),
    _of_isolators("force", "Isolator force", "force", places=places.isolator_axes),
)
RESPONSES = {response.name: response for response in _DECLARED}


def reported_peaks(*scopes: Scope, parts: Collection[Part] = ()) -> list[tuple[Response, Peak]]:
    """The values of a history's results, each with its response. By default, all of them."""
    return [
        (response, peak)
        for response in RESPONSES.values()
        if response.part in parts or not parts
        for peak in response.reported
        if peak.scope in scopes or not scopes
    ]


def recorders_of(responses: Iterable[Response], building: ShakenBuilding) -> dict[str, Recorder]:
    """A recorder for each of these responses that needs one, by the key of its peaks."""
    return {
        response.source: response.recorder(building)
        for response in responses
        if response.recorder is not None
    }


def building_recorders(
    structure: Structure,
    direction: Direction,
    dampers: Sequence[Damper],
) -> dict[str, Recorder]:
    """The recorders of every declared response. The arguments are `ShakenBuilding`'s."""
    building = ShakenBuilding(structure, direction, tuple(dampers))
    return recorders_of(RESPONSES.values(), building)


def hinge_usage(hinges: HingeSet, level: str) -> Response:
    """Each hinge's plastic deformation over its limit at "IO", "LS" or "CP"."""

    def usages(peaks: Mapping[str, Floats]) -> Floats:
        levels = hinges.usages(peaks["hinge_deformation"], added_compressions(hinges, peaks))
        return np.asarray(levels[LEVELS.index(level)])

    return Response(
        "hinge_usage",
        "Plastic rotation over that allowed",
        "usage",
        places.hinges,
        part="hinges",
        recorded_as="hinge_deformation",
        traced_as=None,
        from_peaks=usages,
    )
