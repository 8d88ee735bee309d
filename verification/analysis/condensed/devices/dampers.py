"""Relief valves, slack, end stops and failure, around the solver of plain viscous dampers.

On each piece of its law a damper is a plain one: a slack damper has no c, and an oil damper with
its valve open has a smaller c. The plain solver runs again until no damper leaves its piece.
"""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import damper_forces as viscous
from verification.analysis.condensed.arithmetic import add_multiple
from verification.analysis.condensed.laws import device_state as at
from verification.analysis.condensed.laws import oil
from verification.analysis.condensed.laws.device_state import DeviceState

_NO_DASHPOT = 1e-10  # of its c: what is left of a slack or a failed damper
_MARGIN = 3e-5  # of the largest force: above the plain solver's error, so that no piece flickers
_MOST_CHANGES = 500
# Changing every piece at once is quick, but may go round in circles. One at a time cannot.
_CHANGES_TOGETHER = 8


@compiled_in_place
def set_piece(devices: DeviceState, number: int, piece: float) -> None:
    """Put a damper on a piece of its law, which has the sign of its force."""
    damper = devices.dampers[number]
    c, alpha, force = damper[at.C], damper[at.ALPHA], devices.viscous[viscous.FORCE, number]
    if piece == at.SLACK or damper[at.PIECE] == at.SLACK:
        force = 0.0
    if piece == at.SLACK:
        c, alpha = _NO_DASHPOT * c, 1.0
    elif abs(piece) == at.RELIEVED:
        c *= damper[at.RELIEF_RATIO]
    damper[at.PIECE] = piece
    viscous.change_law(devices.viscous, devices.padded, number, c, alpha, force)


@inlined
def _next_piece(damper: Floats, force: float, margin: float) -> float:
    piece = float(damper[at.PIECE])
    if piece == at.SLACK:
        has_closed = abs(damper[at.PIN]) > damper[at.PLAY] and not damper[at.HAS_FAILED]
        return math.copysign(at.BEARING, damper[at.PIN]) if has_closed else piece
    if abs(piece) == at.BEARING and damper[at.PLAY] and force * piece < -margin:
        return float(at.SLACK)
    return oil.next_piece(damper, force, margin)


@inlined
def _read_solution(devices: DeviceState, pistons: Floats, half_step: float) -> float:
    """Set each damper's force, speed and length from the plain solver's. Returns the most force."""
    largest = 0.0
    for number in range(len(devices.dampers)):
        damper = devices.dampers[number]
        force = devices.viscous[viscous.FORCE, number]
        speed = devices.viscous[viscous.SPEED, number] + oil.speed_offset(damper)
        damper[at.PIN] = math.copysign(damper[at.PLAY], damper[at.PIECE])
        if damper[at.PIECE] == at.SLACK:
            damper[at.PIN], force, speed = half_step * speed, 0.0, 0.0
        devices.forces[number], devices.speeds[number] = force + devices.added[number], speed
        travel = pistons[number] + half_step * speed
        devices.lengths[number] = travel + damper[at.PIN] + damper[at.GIVE] * force
        largest = max(largest, abs(force))
    return largest


@compiled_in_place
def solve_dashpots(devices: DeviceState, pistons: Floats, half_step: float, scale: float) -> bool:
    """Solve the dampers under the present forces of stops and isolators. False if it fails."""
    count = len(devices.dampers)
    free = devices.viscous[viscous.FREE, :count]
    for changes in range(_MOST_CHANGES):
        free[:] = 0.0
        for row in range(len(devices.added)):
            if devices.added[row]:
                add_multiple(devices.flexibility[row], -devices.added[row], free)
        for number in range(count):
            damper = devices.dampers[number]
            free[number] += devices.free[number] - half_step * oil.speed_offset(damper)
            if damper[at.PIECE] != at.SLACK:
                free[number] -= math.copysign(damper[at.PLAY], damper[at.PIECE])
        if not viscous.solve_dampers(devices.viscous, devices.padded, half_step, scale):
            return False
        margin = _MARGIN * max(scale, _read_solution(devices, pistons, half_step))
        is_settled = True
        for number in range(count):
            damper = devices.dampers[number]
            piece = _next_piece(damper, devices.viscous[viscous.FORCE, number], margin)
            if piece != damper[at.PIECE] and (is_settled or changes < _CHANGES_TOGETHER):
                set_piece(devices, number, piece)
                is_settled = False
        if is_settled:
            return True
    return False


@compiled_in_place
def sweep_stops(devices: DeviceState) -> float:
    """Solve each end stop in turn. Returns the largest change of force, over the damper's force."""
    worst = 0.0
    for number in range(len(devices.dampers)):
        damper, old = devices.dampers[number], devices.added[number]
        own = devices.flexibility[number, number]
        unstopped = devices.lengths[number] + own * old
        overtravel = 0.0 if damper[at.HAS_FAILED] else abs(unstopped) - damper[at.STOP_AT]
        stiffness = damper[at.STOP_STIFFNESS] / (1 + own * damper[at.STOP_STIFFNESS])
        force = math.copysign(stiffness * overtravel, unstopped) if overtravel > 0 else 0.0
        if force != old:
            dashpot = devices.forces[number] - old
            worst = max(worst, abs(force - old) / (abs(force) + abs(old) + abs(dashpot)))
            devices.added[number], devices.forces[number] = force, dashpot + force
            add_multiple(devices.flexibility[number], old - force, devices.lengths)
    return worst


@compiled_in_place
def commit_dampers(devices: DeviceState) -> None:
    """End a step. A damper that has reached its strength carries nothing from the next one on."""
    for number in range(len(devices.dampers)):
        if abs(devices.forces[number]) >= devices.dampers[number, at.BREAKS_AT]:
            devices.dampers[number, at.HAS_FAILED], devices.added[number] = 1.0, 0.0
            set_piece(devices, number, float(at.SLACK))
