"""The static torques that stand for the eccentricity of a response-spectrum case."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.frame.model import TOLERANCE
from fivestep_core.loading.cases import SpectrumCase
from fivestep_core.loading.lateral import EccentricFloor, add_torque
from fivestep_core.loading.loads import Loads
from fivestep_core.structure.structure import Structure


def _floor_forces(
    structure: Structure, floors: Sequence[EccentricFloor], accelerations: Floats
) -> Floats:
    """The inertia forces along X and Y, as an array of mode by floor by axis."""
    forces = accelerations.reshape(len(accelerations), -1, 6)[..., :2] * structure.masses[:, :2]
    centres = {diaphragm.label: [diaphragm.centre] for diaphragm in structure.diaphragms}
    points = (
        [*(structure.index[label] for label in floor.nodes), *centres.get(floor.label, ())]
        for floor in floors
    )
    return np.stack([forces[:, own].sum(axis=1) for own in points], axis=1)


def _steps_in_shear(forces: Floats, levels: Floats, combine: Callable[[Floats], Floats]) -> Floats:
    """Floor by axis: how much the combined storey shear grows at the floor's level.

    Floors on one level share that step in proportion to their own combined forces.
    """
    rise = levels - levels[:, None]
    below, above = (
        combine(np.einsum("fg,mga->mfa", is_higher, forces))
        for is_higher in (rise >= -TOLERANCE, rise > TOLERANCE)
    )
    own = combine(forces)
    on_level = (np.abs(rise) <= TOLERANCE) @ own
    return np.asarray(np.abs(below - above) * own / np.maximum(on_level, 1e-300))


def accidental_torques(
    case: SpectrumCase,
    structure: Structure,
    accelerations: Floats,
    combine: Callable[[Floats], Floats],
) -> Loads:
    """The accidental torque on each diaphragm.

    It is the larger of the forces along X and Y, each times its eccentricity.

    Args:
        case: A spectrum case with eccentric floors.
        structure: Its frame, assembled.
        accelerations: The accelerations, with a row for each mode and a column for each freedom,
            for a unit of each mode's coordinate.
        combine: Turns values with a row for each mode into the case's peaks.
    """
    floors, frame = case.eccentric_floors, structure.frame
    modal = _floor_forces(structure, floors, accelerations)
    if case.torsion_by_shears:
        levels = np.array([np.median([frame.node[n].z for n in floor.nodes]) for floor in floors])
        forces = _steps_in_shear(modal, levels, combine)
    else:
        forces = combine(modal)
    loads = Loads()
    for floor, force in zip(floors, forces, strict=True):
        add_torque(loads, frame, floor, float(np.abs(force * floor.arms).max()))
    return loads
