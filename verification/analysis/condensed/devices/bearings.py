"""Solves the isolators of one step.

All that is linear in a row's force is folded into the flexibility: the taking away of the linear
spring and, on the axial row, the isolator's own stiffness while it is in contact. Lift-off changes
that stiffness, and so the flexibility. Only the shears and the moments are left to be solved, each
isolator in turn under the forces of all other devices.
"""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from fivestep_core.isolation.isolator_set import ROWS
from fivestep_core.laws.law import LawKind
from verification.analysis.condensed import damper_forces as viscous
from verification.analysis.condensed.arithmetic import add_multiple
from verification.analysis.condensed.laws import device_state as at
from verification.analysis.condensed.laws import rubber, slider
from verification.analysis.condensed.laws.device_state import DeviceState

_LEAST_SCALE = 1e-3  # of its weight: errors are measured against this until its shear is larger
_CONTACT_MARGIN = 1e-5  # of its weight: so that contact does not flicker


@inlined
def _first_row(devices: DeviceState, number: int) -> int:
    return len(devices.dampers) + ROWS * number


@inlined
def _rate_offset(bearing: Floats, axis: int, per_half_step: float) -> float:
    """A row's rate at the end of the step, less `per_half_step` times its movement there."""
    return float(-per_half_step * bearing[at.MOVE + axis] - bearing[at.SPEED + axis])


@inlined
def _force_in_contact(bearing: Floats, stretch: float, per_half_step: float) -> float:
    """Its axial force if it does not lift off, with gravity's share."""
    rate = per_half_step * stretch + _rate_offset(bearing, 0, per_half_step)
    elastic = bearing[at.AT_REST] + bearing[at.AXIAL_STIFFNESS] * stretch
    return float(elastic + bearing[at.AXIAL_DAMPING] * rate)


@inlined
def _set_force(devices: DeviceState, row: int, force: float) -> None:
    change = force - devices.added[row]
    if change != 0 and devices.flexibility[row, row] != 0:
        add_multiple(devices.flexibility[row], -change, devices.lengths)
    devices.added[row] = force


@inlined
def _fixed_part(devices: DeviceState, number: int, axis: int, per_half_step: float) -> float:
    """The part of a row's load that the step's unknowns do not change."""
    bearing, row = devices.bearings[number], _first_row(devices, number) + axis
    of_rate = bearing[at.ON_RATE + axis] * _rate_offset(bearing, axis, per_half_step)
    return float(of_rate + bearing[at.FOLDED + axis] * devices.free[row])


@compiled_in_place
def load_bearings(devices: DeviceState, per_half_step: float) -> None:
    """Set the isolators' rows of `added`, for the present free elongations and contacts."""
    for number in range(len(devices.bearings)):
        bearing, row = devices.bearings[number], _first_row(devices, number)
        axial = 0.0 if bearing[at.IS_LIFTED] else _force_in_contact(bearing, 0.0, per_half_step)
        laws = (
            axial - bearing[at.AT_REST],
            bearing[at.SHEAR] - bearing[at.SHEAR_AT_REST],
            bearing[at.SHEAR + 1] - bearing[at.SHEAR_AT_REST + 1],
        )
        for axis in range(3):
            devices.added[row + axis] = laws[axis] + _fixed_part(
                devices, number, axis, per_half_step
            )


@inlined
def _solve_shears(devices: DeviceState, number: int, axial: float, per_half_step: float) -> float:
    """Returns the error that it found."""
    bearing, row = devices.bearings[number], _first_row(devices, number) + 1
    move = complex(devices.lengths[row], devices.lengths[row + 1])
    before = complex(bearing[at.SHEAR], bearing[at.SHEAR + 1])
    give = max(devices.flexibility[row, row], devices.flexibility[row + 1, row + 1])
    if int(bearing[at.KIND]) == LawKind.SLIDER:
        tilt = complex(devices.lengths[row + 2], devices.lengths[row + 3])
        move, shear = slider.update(
            bearing, move + give * before, give, -axial, tilt, per_half_step
        )
    else:
        move, shear = rubber.update(bearing, move, before, give)
    change = shear - before
    error = abs(change.real) + abs(change.imag)
    size = abs(shear.real) + abs(shear.imag)
    bearing[at.LARGEST_SHEAR] = max(bearing[at.LARGEST_SHEAR], size - error)
    bearing[at.SHEAR], bearing[at.SHEAR + 1] = shear.real, shear.imag
    _set_force(devices, row, devices.added[row] + change.real)
    _set_force(devices, row + 1, devices.added[row + 1] + change.imag)
    for end in range(2):
        turn = row + 2 + 2 * end
        of_arm = bearing[at.ARM + end] * complex(devices.lengths[turn], devices.lengths[turn + 1])
        moment = axial * (bearing[at.MOMENT_SHARE + end] * move + of_arm)
        _set_force(devices, turn, moment.real)
        _set_force(devices, turn + 1, moment.imag)
    return float(error)


@compiled_in_place
def sweep_bearings(devices: DeviceState, per_half_step: float) -> float:
    """Solve each isolator's shears. Returns the largest error, over the largest shear so far."""
    worst, scale = 0.0, 1e-3
    for number in range(len(devices.bearings)):
        bearing, stretch = devices.bearings[number], devices.lengths[_first_row(devices, number)]
        axial = 0.0 if bearing[at.IS_LIFTED] else _force_in_contact(bearing, stretch, per_half_step)
        worst = max(worst, _solve_shears(devices, number, axial, per_half_step))
        scale = max(scale, bearing[at.LARGEST_SHEAR], _LEAST_SCALE * abs(axial))
    return worst / scale


@inlined
def _change_contact(devices: DeviceState, number: int, per_half_step: float) -> None:
    """Take an isolator's axial stiffness out of the flexibility, or put it back."""
    bearing, row = devices.bearings[number], _first_row(devices, number)
    stiffness = bearing[at.AXIAL_STIFFNESS] + per_half_step * bearing[at.AXIAL_DAMPING]
    stiffness *= (1 - at.LEAST_SUPPORT) * (1.0 if bearing[at.IS_LIFTED] else -1.0)
    bearing[at.IS_LIFTED] = 1 - bearing[at.IS_LIFTED]
    bearing[at.FOLDED] += stiffness
    column = devices.lengths  # they are found again after any change
    for other in range(len(column)):
        column[other] = devices.flexibility[row, other]
    factor = -stiffness / max(1 + stiffness * column[row], at.LEAST_SUPPORT / 2)
    for other in range(len(column)):
        add_multiple(column, factor * column[other], devices.flexibility[other])


@compiled_in_place
def change_contacts(devices: DeviceState, per_half_step: float, most: int) -> bool:
    """Lift the sliders that are pulled, and land those that press. Returns whether any changed.

    At most `most` of them change. The `lengths` are then out of date.
    """
    changes = lifted = 0
    for number in range(len(devices.bearings)):
        bearing, stretch = devices.bearings[number], devices.lengths[_first_row(devices, number)]
        pull = _force_in_contact(bearing, stretch, per_half_step)
        excess = -pull if bearing[at.IS_LIFTED] else pull
        margin = _CONTACT_MARGIN * abs(bearing[at.AT_REST]) + 1e-3
        bearing[at.CHANGES] = int(bearing[at.KIND]) == LawKind.SLIDER and excess > margin
    for number in range(len(devices.bearings)):
        if devices.bearings[number, at.CHANGES] and changes < most:
            _change_contact(devices, number, per_half_step)
            changes += 1
        lifted += int(devices.bearings[number, at.IS_LIFTED])
    if changes and not lifted:  # so that round-off does not build up
        for row in range(len(devices.flexibility)):
            devices.flexibility[row][:] = 0.0
            add_multiple(devices.in_contact[row], 1.0, devices.flexibility[row])
    if changes:
        gives = devices.dampers[:, at.GIVE]
        viscous.change_flexibility(devices.viscous, devices.padded, devices.flexibility, gives)
    return changes > 0


@compiled_in_place
def set_bearing_forces(devices: DeviceState) -> None:
    """Set the isolators' rows of `forces`, once all devices are solved."""
    for number in range(len(devices.bearings)):
        row = _first_row(devices, number)
        for axis in range(ROWS):
            devices.forces[row + axis] = devices.added[row + axis]
        for axis in range(3):
            gained = devices.lengths[row + axis] - devices.free[row + axis]
            devices.forces[row + axis] += devices.bearings[number, at.FOLDED + axis] * gained


@compiled_in_place
def commit_bearings(devices: DeviceState, per_half_step: float) -> None:
    """End a step, whose elongations are in `lengths`."""
    for number in range(len(devices.bearings)):
        bearing, row = devices.bearings[number], _first_row(devices, number)
        for axis in range(3):
            change = devices.lengths[row + axis] - bearing[at.MOVE + axis]
            bearing[at.SPEED + axis] = per_half_step * change - bearing[at.SPEED + axis]
            bearing[at.MOVE + axis] = devices.lengths[row + axis]
        bearing[at.SLIP] = bearing[at.TRIAL_SLIP]
        bearing[at.SLIP + 1] = bearing[at.TRIAL_SLIP + 1]
