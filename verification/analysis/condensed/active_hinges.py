"""Solves the hinges of one step together. docs/yielding.md derives it.

With reduced coordinates q, and t the plastic deformations since gravity, the hinges' forces are

    m = m_gravity + Bq (q + s q') - S (t + s t'),

where s is the stiffness-proportional damping, or zero for a spring that is damped whole. Only those
at or near yield are solved. Each of those has a slot in a small dense matrix, which it keeps from
step to step. Gauss-Seidel sweeps find which of them move, and conjugate gradients how far.
"""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled, compiled_in_place
from verification.analysis.condensed import coupled_hinges as coupled
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed import hinge_updates as law
from verification.analysis.condensed.arithmetic import add_multiple, dot, multiply
from verification.analysis.condensed.hinge_slots import (
    BALANCING,
    DIAGONAL,
    FRAME_FORCE,
    HELD,
    HELD_AT,
    IMAGE,
    LAW_FORCE,
    MOVE,
    SEARCH,
    SLOPE,
    TRIAL,
    UNBALANCED,
    WEIGHT,
    HingeState,
    activate,
    release,
    shift,
)
from verification.analysis.condensed.laws.elastic import to_corner

_TOLERANCE = 2e-5  # of a hinge's strength
SETTLED = 2e-4  # likewise: to correct so small an error does not disturb the dampers
_NEAR = 0.15  # likewise: a hinge this near to yield keeps its slot
_ROUGH = 0.05  # of the first error: what a rough solution may leave
_MOST_SWEEPS = 3000
_SWEEPS_BETWEEN_GRADIENTS = 4
_MOST_GRADIENT_STEPS = 60


@compiled_in_place
def set_trials(state: HingeState, in_members: Floats, in_springs: Floats) -> None:
    """Take q + s q', and q, as they would be if no hinge moved in this step."""
    slots = state.slots
    elastic = slots[IMAGE, : state.in_use[0]]
    multiply(state.slot_couplings, in_members, elastic)
    for slot in range(len(elastic)):
        hinge = state.hinge_in[slot]
        if state.first_damped_whole <= hinge < state.first_link:
            elastic[slot] = dot(state.couplings[hinge], in_springs)
        force = state.table[rows.AT_REST, hinge] + elastic[slot]
        slots[FRAME_FORCE, slot] += slots[WEIGHT, slot] * force - slots[TRIAL, slot]
        slots[TRIAL, slot] = slots[WEIGHT, slot] * force


@compiled_in_place
def _sweep(state: HingeState) -> float:
    """Solve each hinge in turn. Returns the largest error that it found, over the strength."""
    table = state.table
    slots = state.slots
    matrix = state.matrix
    count = state.in_use[0]
    worst = 0.0
    for slot in range(count):
        hinge = state.hinge_in[slot]
        number = int(table[rows.SURFACE, hinge])
        if number != rows.ALONE:
            worst = max(worst, coupled.sweep(state, number)) if number >= 0 else worst
            continue
        weight = slots[WEIGHT, slot]
        old = slots[MOVE, slot]
        own, held = matrix[slot, slot], slots[HELD, slot]
        now = slots[FRAME_FORCE, slot] + held * (slots[HELD_AT, slot] - old)
        trial = (now + (own + held) * old) / weight
        move, force, slope = 0.0, trial, 0.0
        if not table[rows.LOWER, hinge] <= trial <= table[rows.UPPER, hinge]:
            viscosity = table[rows.VISCOSITY, hinge]
            move, force, slope = law.update(table, hinge, trial, (own + held) / weight + viscosity)
            force = force + viscosity * move
            slope = slope + viscosity
        slots[LAW_FORCE, slot] = weight * force
        slots[SLOPE, slot] = weight * slope
        if move != old:
            error = abs((move - old) * (abs(own) + held + weight * slope))
            worst = max(worst, error / (weight * table[rows.SCALE, hinge]))
            shift(slots, matrix, count, slot, move - old)
            slots[MOVE, slot] = move
    return worst


@compiled_in_place
def _room(state: HingeState, slot: int, direction: float) -> float:
    """The multiple of `direction` that brings a slot's move to zero, a corner or a runaway."""
    hinge = state.hinge_in[slot]
    move = state.slots[MOVE, slot]
    if hinge >= state.first_link:
        return float(min(to_corner(state.table, hinge, move, direction), 1.0) / abs(direction))
    if move * direction < 0:
        return float(-move / direction)
    reached = np.sign(move) * (state.table[rows.PLASTIC, hinge] + move)
    return float(max(min(state.table[rows.RUNAWAY, hinge] - reached, 1.0), 0.0) / abs(direction))


@compiled_in_place
def _start_gradients(state: HingeState) -> int:
    """Find the unbalanced forces. Returns how many coupled hinges it has put in `moving`."""
    table, slots, count, moving = state.table, state.slots, state.in_use[0], 0
    for slot in range(count if len(state.surfaces) else 0):
        number = int(table[rows.SURFACE, state.hinge_in[slot]])
        if number >= 0 and coupled.start_gradients(state, number):
            state.moving[moving], moving = number, moving + 1
    for slot in range(count):
        move = slots[MOVE, slot]
        holding = slots[HELD, slot] * (slots[HELD_AT, slot] - move)
        slots[UNBALANCED, slot] = slots[FRAME_FORCE, slot] + holding - slots[LAW_FORCE, slot]
        own = state.matrix[slot, slot] + slots[HELD, slot] + slots[SLOPE, slot]
        is_alone = table[rows.SURFACE, state.hinge_in[slot]] == rows.ALONE
        is_free = move != 0
        if state.hinge_in[slot] >= state.first_link:
            is_free = to_corner(table, state.hinge_in[slot], move, 1.0) > 0
        slots[DIAGONAL, slot] = own if is_free and own > 0 and is_alone else np.inf
        slots[SEARCH, slot] = 0.0
    return moving


@compiled_in_place
def _precondition(state: HingeState, moving: int) -> float:
    """Set the moves that would balance each hinge alone. Returns the largest error."""
    slots, worst = state.slots, 0.0
    for slot in range(state.in_use[0]):
        slots[BALANCING, slot] = slots[UNBALANCED, slot] / slots[DIAGONAL, slot]
        if slots[DIAGONAL, slot] < np.inf:
            scale = state.table[rows.SCALE, state.hinge_in[slot]]
            worst = max(worst, abs(slots[UNBALANCED, slot]) / scale)
    for place in range(moving):
        worst = max(worst, coupled.precondition(state, state.moving[place]))
    return worst


@compiled_in_place
def _follow_gradients(state: HingeState, tolerance: float) -> None:
    """Conjugate gradients on the hinges that move. One that comes to a stop is left there."""
    slots = state.slots
    count = state.in_use[0]
    unbalanced = slots[UNBALANCED]
    search = slots[SEARCH]
    image = slots[IMAGE]
    diagonal = slots[DIAGONAL]
    moving, previous = _start_gradients(state), np.inf
    for _ in range(_MOST_GRADIENT_STEPS):
        if _precondition(state, moving) <= tolerance / 2:
            return
        size = dot(unbalanced[:count], slots[BALANCING])
        for slot in range(count):
            search[slot] = slots[BALANCING, slot] + size / previous * search[slot]
            image[slot] = 0.0
        curvature, room, blocked = 0.0, np.inf, -1
        for slot in range(count):
            direction = search[slot]
            if direction != 0:
                add_multiple(state.matrix[slot], direction, image[:count])
                own_room = _room(state, slot, direction) if diagonal[slot] < np.inf else np.inf
                if own_room < room:
                    room, blocked = own_room, slot
        for place in range(moving):
            own_room = coupled.room(state, state.moving[place])
            if own_room < room:
                room, blocked = own_room, count + place
        if blocked < 0:
            return
        for slot in range(count):
            own = (slots[HELD, slot] + slots[SLOPE, slot]) * search[slot]
            curvature += (image[slot] + own) * search[slot]
        length = room if curvature * room <= size else size / curvature
        for slot in range(count):
            own = (slots[HELD, slot] + slots[SLOPE, slot]) * search[slot]
            slots[MOVE, slot] += length * search[slot]
            slots[FRAME_FORCE, slot] -= length * image[slot]
            unbalanced[slot] -= length * (image[slot] + own)
        previous = size if length < room else np.inf
        if length == room and blocked < count:
            diagonal[blocked] = np.inf
        elif length == room:
            moving -= 1
            state.moving[blocked - count] = state.moving[moving]


@compiled_in_place
def relax(state: HingeState, roughly: bool) -> float:
    """Solve the hinges that have slots. Returns their error at the start, or -1 on failure.

    With `roughly`, an error of over `SETTLED` is only made much smaller: another turn will follow.
    """
    first = error = _sweep(state)
    tolerance = max(_TOLERANCE, _ROUGH * first) if roughly and first > SETTLED else _TOLERANCE
    for sweeps in range(1, _MOST_SWEEPS):
        if error <= tolerance:
            return first
        if sweeps % _SWEEPS_BETWEEN_GRADIENTS == 2:
            _follow_gradients(state, tolerance)
        error = _sweep(state)
    return -1.0


@compiled_in_place
def modal_loads(state: HingeState, damped: bool, loads: Floats) -> None:
    """The load of this step's moves on each coordinate; if `damped`, with that of their rates."""
    loads[:] = 0.0
    for slot in range(state.in_use[0]):
        move = state.slots[MOVE, slot]
        if move != 0:
            hinge = state.hinge_in[slot]
            if damped:
                move *= state.table[rows.MOVE_FACTOR, hinge]
            add_multiple(state.couplings[hinge], move, loads)


@compiled_in_place
def _find_relief(state: HingeState) -> None:
    """S times this step's moves. Two rows at a time halve the passes over the sum."""
    relief = state.table[rows.RELIEF]
    moves = state.slots[MOVE]
    waiting = -1
    relief[:] = 0.0
    for slot in range(state.in_use[0]):
        if moves[slot] != 0 and waiting < 0:
            waiting = slot
        elif moves[slot] != 0:
            first = state.stiffness[state.hinge_in[waiting]]
            second = state.stiffness[state.hinge_in[slot]]
            by_first = moves[waiting]
            by_second = moves[slot]
            waiting = -1
            for hinge in range(len(relief)):
                relief[hinge] += first[hinge] * by_first + second[hinge] * by_second
    if waiting >= 0:
        add_multiple(state.stiffness[state.hinge_in[waiting]], moves[waiting], relief)


@compiled_in_place
def _activate_yielding(state: HingeState) -> None:
    """Give a slot to each hinge whose `NEW_FORCE` is beyond its bounds, if it has none."""
    forces = state.table[rows.NEW_FORCE]
    lower = state.table[rows.LOWER]
    upper = state.table[rows.UPPER]
    slot_of, found = state.slot_of, 0
    for hinge in range(len(forces)):  # counting is vectorised, and usually finds none
        is_beyond = (forces[hinge] > upper[hinge]) | (forces[hinge] < lower[hinge])
        found += is_beyond & (slot_of[hinge] < 0)
    for hinge in range(len(forces) if found else 0):
        if slot_of[hinge] < 0 and not lower[hinge] <= forces[hinge] <= upper[hinge]:
            activate(state, hinge)


@compiled_in_place
def check_all(state: HingeState, in_members: Floats, in_springs: Floats) -> bool:
    """Find every hinge's force. Returns false if one without a slot yields, and gives it one."""
    table = state.table
    relief = table[rows.RELIEF]
    forces = table[rows.NEW_FORCE]
    multiply(state.by_coordinate, in_members, forces)
    for hinge in range(state.first_damped_whole, state.first_link):
        forces[hinge] = dot(state.couplings[hinge], in_springs)
    _find_relief(state)
    at_rest = table[rows.AT_REST]
    move_factor = table[rows.MOVE_FACTOR]
    for hinge in range(len(forces)):
        forces[hinge] += at_rest[hinge] - move_factor[hinge] * relief[hinge]
    count = state.in_use[0]
    _activate_yielding(state)
    coupled.activate_yielding(state)
    return bool(state.in_use[0] == count)


@compiled_in_place
def commit(state: HingeState) -> bool:
    """End a step that `check_all` has passed. Returns whether a hinge has run away.

    A hinge that is about to yield gets its slot now. Each move stays, as the next step's guess.
    """
    table = state.table
    slots = state.slots
    forces = state.table[rows.NEW_FORCE]
    has_run_away = False
    for slot in range(state.in_use[0] if len(state.surfaces) else 0):
        number = int(table[rows.SURFACE, state.hinge_in[slot]])
        if number >= 0:
            coupled.commit(state, number)
    for slot in range(state.in_use[0] - 1, -1, -1):
        hinge, move = state.hinge_in[slot], slots[MOVE, slot]
        law.commit(table, hinge, move, forces[hinge])
        has_run_away |= abs(table[rows.PLASTIC, hinge]) >= (1 - 1e-9) * table[rows.RUNAWAY, hinge]
        margin = min(
            table[rows.UPPER, hinge] - forces[hinge], forces[hinge] - table[rows.LOWER, hinge]
        )
        if (
            move == 0
            and margin > _NEAR * table[rows.SCALE, hinge]
            and not table[rows.KEEPS_SLOT, hinge]
        ):
            release(state, slot)
    at_rest = table[rows.AT_REST]
    relief = table[rows.RELIEF]
    last = table[rows.FORCE]
    most = table[rows.LARGEST_FORCE]
    least = table[rows.LARGEST_FORCE + 1]
    # These are separate loops so that each can be vectorised.
    for hinge in range(len(forces)):
        at_rest[hinge] -= relief[hinge]
    for hinge in range(len(forces)):
        most[hinge] = forces[hinge] if forces[hinge] > most[hinge] else most[hinge]
        least[hinge] = -forces[hinge] if -forces[hinge] > least[hinge] else least[hinge]
    for hinge in range(len(forces)):
        forces[hinge], last[hinge] = 2.5 * forces[hinge] - 1.5 * last[hinge], forces[hinge]
    _activate_yielding(state)
    return has_run_away


@compiled
def static_step(state: HingeState, held: Floats, loads: Floats) -> bool:
    """Solve and commit a step with the coordinates at `held`, plus their give. False if it fails.

    `loads` receives the load of the step's moves on each coordinate.
    """
    for _ in range(_MOST_SWEEPS):
        set_trials(state, held, held)
        if relax(state, False) < 0:
            return False
        modal_loads(state, False, loads)
        coordinates = held + state.compliance * loads
        if check_all(state, coordinates, coordinates):
            return not commit(state)
    return False
