"""Solves all the devices of one step: the dashpots, the end stops and the isolators in turn."""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place
from verification.analysis.condensed.arithmetic import add_multiple
from verification.analysis.condensed.devices.bearings import (
    change_contacts,
    commit_bearings,
    load_bearings,
    set_bearing_forces,
    sweep_bearings,
)
from verification.analysis.condensed.devices.dampers import (
    commit_dampers,
    solve_dashpots,
    sweep_stops,
)
from verification.analysis.condensed.laws.device_state import DeviceState

_TOLERANCE = 5e-5  # a share of a force, and above the error that the dashpots' solver leaves
_MOST_TURNS = 5000
_CHANGES_TOGETHER = 8  # then contacts change one at a time, which cannot go round in circles


@compiled_in_place
def _find_lengths(devices: DeviceState, pistons: Floats) -> None:
    for row in range(len(pistons)):
        devices.lengths[row] = devices.free[row] + pistons[row]
    for row in range(len(pistons)):
        load = devices.forces[row] if row < len(devices.dampers) else devices.added[row]
        if devices.flexibility[row, row]:
            add_multiple(devices.flexibility[row], -load, devices.lengths)


@compiled_in_place
def solve_devices(devices: DeviceState, pistons: Floats, half_step: float, scale: float) -> bool:
    """Find the forces and speeds for the free elongations. Returns whether it could.

    `pistons` is each dashpot's travel before this step's own speed adds to it, and `scale` the
    largest damper force so far.
    """
    has_dampers, bearings = len(devices.dampers) > 0, len(devices.bearings)
    per_half_step, is_new, changes = 1 / half_step, True, 0
    for _ in range(_MOST_TURNS):
        if is_new:
            load_bearings(devices, per_half_step)
        if has_dampers and not solve_dashpots(devices, pistons, half_step, scale):
            return False
        if bearings and (has_dampers or is_new):
            _find_lengths(devices, pistons)
        error = max(sweep_stops(devices), sweep_bearings(devices, per_half_step))
        is_new = False
        if changes < _CHANGES_TOGETHER:
            is_new = change_contacts(devices, per_half_step, bearings)
        elif error <= _TOLERANCE:
            is_new = change_contacts(devices, per_half_step, 1)
        changes += is_new
        if error <= _TOLERANCE and not is_new:
            set_bearing_forces(devices)
            return True
    return False


@compiled_in_place
def commit_devices(devices: DeviceState, half_step: float) -> None:
    """End a step, whose elongations are in `lengths`."""
    commit_dampers(devices)
    commit_bearings(devices, 1 / half_step)
