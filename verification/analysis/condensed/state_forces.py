"""The frame's forces and accelerations in modal coordinates, from its states."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled


@compiled
def resisting_forces(states: Floats, of_hinges: Floats, lag: float, devices: int) -> Floats:
    """For each row of `states`: the frame's force on each coordinate, then the devices' forces.

    `of_hinges` is the load of the plastic deformations on each coordinate. It may have no rows.
    `lag` is the stiffness-proportional damping coefficient, in s.
    """
    modes = of_hinges.shape[1]
    forces = np.empty((len(states), modes + devices))
    for row in range(len(states)):
        position, rate, on_devices = states[row], states[row, modes:], states[row, 2 * modes :]
        of_frame, of_devices = forces[row], forces[row, modes:]
        for k in range(modes):
            of_frame[k] = position[k] + lag * rate[k]
        for k in range(modes if len(of_hinges) else 0):
            of_frame[k] -= of_hinges[row, k]
        for i in range(devices):
            of_devices[i] = on_devices[i]
    return forces


@compiled
def accelerations(
    states: Floats,
    of_hinges: Floats,
    masses: Floats,
    dashpots: Floats,
    applied: Floats,
    channels: Floats,
) -> Floats:
    """For each row of `states`: that of each coordinate with mass, then the ground's three.

    `applied` is the load of the excitation and the devices on each coordinate with mass.
    `of_hinges` is that of the plastic deformations, and may have no rows.
    """
    modes, massed = len(masses), applied.shape[1]
    values = np.empty((len(states), massed + 3))
    for row in range(len(states)):
        position, rate, load, own = states[row], states[row, modes:], applied[row], values[row]
        for k in range(massed):
            strained = position[k] - of_hinges[row, k] if len(of_hinges) else position[k]
            own[k] = (load[k] - (strained + dashpots[k] * rate[k])) / masses[k]
        for axis in range(3):
            own[massed + axis] = channels[row, axis]
    return values
