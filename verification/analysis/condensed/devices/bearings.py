"""Solves the isolators of one step, each in turn under the forces of all other devices."""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from fivestep_core.isolation.isolator_set import ROWS
from fivestep_core.laws.law import LawKind
from verification.analysis.condensed.arithmetic import add_multiple
from verification.analysis.condensed.devices import state as at
from verification.analysis.condensed.devices.state import DeviceState
from verification.analysis.condensed.laws import rubber, slider

_LEAST_SUPPORT = 1e-10  # of its own spring: what holds a bearing that nothing else holds
_LEAST_SCALE = 1e-3  # of its weight: errors are measured against this until its shear is larger
_ROUND_OFF = 1e-12


@inlined
def _beside_law(bearing: Floats, axis: int, move: float, per_half_step: float) -> float:
    """The force on a row, less that of the law."""
    rate = per_half_step * (move - bearing[at.MOVE + axis]) - bearing[at.SPEED + axis]
    return float(bearing[at.ON_MOVE + axis] * move + bearing[at.ON_RATE + axis] * rate)


@inlined
def _give(bearing: Floats, axis: int, flexibility: float, per_half_step: float) -> float:
    """The frame's flexibility on a row, without the isolator's own linear spring."""
    beside = bearing[at.ON_MOVE + axis] + per_half_step * bearing[at.ON_RATE + axis]
    return float(flexibility / max(1 + flexibility * beside, _LEAST_SUPPORT))


@inlined
def _set_force(devices: DeviceState, row: int, force: float) -> None:
    change = force - devices.forces[row]
    if change != 0 and devices.flexibility[row, row] != 0:
        add_multiple(devices.flexibility[row], -change, devices.lengths)
    devices.forces[row] = devices.added[row] = force


@inlined
def _solve_axial(
    devices: DeviceState, bearing: Floats, row: int, per_half_step: float
) -> tuple[float, float]:
    """Returns its axial force, with gravity's share, and the error that it found."""
    move = devices.lengths[row]
    before = devices.forces[row] - _beside_law(bearing, 0, move, per_half_step)
    give = _give(bearing, 0, devices.flexibility[row, row], per_half_step)
    unloaded = move + give * before
    if int(bearing[at.KIND]) == LawKind.SLIDER:
        move, force = slider.update_axial(bearing, unloaded, give, per_half_step)
    else:
        move = unloaded / (1 + give * bearing[at.AXIAL_STIFFNESS])
        force = bearing[at.AXIAL_STIFFNESS] * move
    _set_force(devices, row, force + _beside_law(bearing, 0, move, per_half_step))
    error = abs(force - before) - _ROUND_OFF * abs(devices.forces[row])
    return float(force + bearing[at.AT_REST]), float(error)


@inlined
def _solve_shears(
    devices: DeviceState, bearing: Floats, row: int, axial: float, per_half_step: float
) -> float:
    """`row` is that of its first shear. Returns the error that it found."""
    lengths, flexibility = devices.lengths, devices.flexibility
    move = complex(lengths[row], lengths[row + 1])
    before = complex(
        devices.forces[row] - _beside_law(bearing, 1, move.real, per_half_step),
        devices.forces[row + 1] - _beside_law(bearing, 2, move.imag, per_half_step),
    )
    give = max(
        _give(bearing, 1, flexibility[row, row], per_half_step),
        _give(bearing, 2, flexibility[row + 1, row + 1], per_half_step),
    )
    if int(bearing[at.KIND]) == LawKind.SLIDER:
        tilt, unloaded = complex(lengths[row + 2], lengths[row + 3]), move + give * before
        move, shear = slider.update(bearing, unloaded, give, -axial, tilt, per_half_step)
    else:
        move, shear = rubber.update(bearing, move, before, give)
    error = abs(shear.real - before.real) + abs(shear.imag - before.imag)
    size = abs(shear.real) + abs(shear.imag)
    bearing[at.LARGEST_SHEAR] = max(bearing[at.LARGEST_SHEAR], min(size, size - error))
    _set_force(devices, row, shear.real + _beside_law(bearing, 1, move.real, per_half_step))
    _set_force(devices, row + 1, shear.imag + _beside_law(bearing, 2, move.imag, per_half_step))
    _set_force(devices, row + 2, axial * move.real)
    _set_force(devices, row + 3, axial * move.imag)
    return float(error)


@compiled_in_place
def sweep_bearings(devices: DeviceState, per_half_step: float) -> float:
    """Solve each isolator in turn. Returns the largest error, over the largest shear so far."""
    worst, scale = 0.0, 1e-3
    for number in range(len(devices.bearings)):
        bearing, row = devices.bearings[number], len(devices.dampers) + ROWS * number
        axial, error = _solve_axial(devices, bearing, row, per_half_step)
        worst = max(worst, error, _solve_shears(devices, bearing, row + 1, axial, per_half_step))
        scale = max(scale, bearing[at.LARGEST_SHEAR], _LEAST_SCALE * abs(axial))
    return worst / scale


@compiled_in_place
def commit_bearings(devices: DeviceState, per_half_step: float) -> None:
    """End a step, whose elongations are in `lengths`."""
    for number in range(len(devices.bearings)):
        bearing, row = devices.bearings[number], len(devices.dampers) + ROWS * number
        for axis in range(3):
            change = devices.lengths[row + axis] - bearing[at.MOVE + axis]
            bearing[at.SPEED + axis] = per_half_step * change - bearing[at.SPEED + axis]
            bearing[at.MOVE + axis] = devices.lengths[row + axis]
        bearing[at.SLIP] = bearing[at.TRIAL_SLIP]
        bearing[at.SLIP + 1] = bearing[at.TRIAL_SLIP + 1]
