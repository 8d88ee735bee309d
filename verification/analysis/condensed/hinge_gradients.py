"""Conjugate gradients on the hinges that move, each along the straight branch that it is on."""

from __future__ import annotations

import numpy as np

from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import coupled_hinges as coupled
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.arithmetic import larger, largest, multiply_rows, total
from verification.analysis.condensed.hinge_slots import (
    BALANCING,
    FACTORS,
    FRAME_FORCE,
    GIVE,
    HELD,
    HELD_AT,
    IMAGE,
    LAW_FORCE,
    LEAST_MOVE,
    MOST_MOVE,
    MOVE,
    OVER_SCALE,
    SEARCH,
    SLOPE,
    UNBALANCED,
    HingeState,
)
from verification.analysis.condensed.lanes import WIDTH, load, spread, store, where
from verification.analysis.condensed.laws.elastic import to_corner

_MOST_STEPS = 60
_FURTHEST = 1.0  # in m or rad: the most that a hinge with nothing to stop it may move here


@inlined
def _range_of_move(state: HingeState, hinge: int, move: float) -> tuple[float, float]:
    """The moves at which a hinge stops, reaches a corner or runs away, on either side of `move`."""
    table = state.table
    if hinge >= state.first_link:
        back, on = to_corner(table, hinge, move, -1.0), to_corner(table, hinge, move, 1.0)
        return move - min(back, _FURTHEST), move + min(on, _FURTHEST)
    reached = np.sign(move) * (table[rows.PLASTIC, hinge] + move)
    left = max(min(table[rows.RUNAWAY, hinge] - reached, _FURTHEST), 0.0)
    return (0.0, move + left) if move > 0 else (move - left, 0.0)


@inlined
def _start(state: HingeState) -> int:
    """Find the unbalanced forces. Returns how many coupled hinges it has put in `moving`."""
    table, slots, count, moving = state.table, state.slots, state.in_use[0], 0
    for slot in range(count if len(state.surfaces) else 0):
        number = int(table[rows.SURFACE, state.hinge_in[slot]])
        if number >= 0 and coupled.start_gradients(state, number):
            state.moving[moving], moving = number, moving + 1
    for start in range(0, count, WIDTH):
        for row in (GIVE, OVER_SCALE, SEARCH):
            store(slots[row], start, spread(0.0))
    for slot in range(count):
        hinge, move = state.hinge_in[slot], slots[MOVE, slot]
        holding = slots[HELD, slot] * (slots[HELD_AT, slot] - move)
        slots[UNBALANCED, slot] = slots[FRAME_FORCE, slot] + holding - slots[LAW_FORCE, slot]
        is_free = move != 0
        if hinge >= state.first_link:
            is_free = to_corner(table, hinge, move, 1.0) > 0
        if is_free and table[rows.SURFACE, hinge] == rows.ALONE:
            own = state.matrix[slot, slot] + slots[HELD, slot] + slots[SLOPE, slot]
            if own > 0:
                slots[GIVE, slot], slots[OVER_SCALE, slot] = 1 / own, 1 / table[rows.SCALE, hinge]
                slots[LEAST_MOVE, slot], slots[MOST_MOVE, slot] = _range_of_move(state, hinge, move)
    for slot in range(count, count + -count % WIDTH):
        slots[UNBALANCED, slot] = 0.0
    return moving


@inlined
def _precondition(state: HingeState, moving: int) -> float:
    """Set the moves that would balance each hinge alone. Returns the largest error."""
    slots, errors = state.slots, spread(0.0)
    for start in range(0, state.in_use[0], WIDTH):
        unbalanced = load(slots[UNBALANCED], start)
        store(slots[BALANCING], start, unbalanced * load(slots[GIVE], start))
        errors = larger(errors, abs(unbalanced) * load(slots[OVER_SCALE], start))
    worst = largest(errors)
    for place in range(moving):
        worst = max(worst, coupled.precondition(state, state.moving[place]))
    return worst


@inlined
def _room(state: HingeState, moving: int) -> tuple[float, int]:
    """The multiple of `SEARCH` at which the first hinge leaves its branch.

    With it comes that hinge's place in `moving`, or -1 if it is not coupled. `BALANCING` is left
    with minus the multiple of each uncoupled hinge.
    """
    slots, nearest = state.slots, spread(-np.inf)
    for start in range(0, state.in_use[0], WIDTH):
        search = load(slots[SEARCH], start)
        end = where(search > 0, load(slots[MOST_MOVE], start), load(slots[LEAST_MOVE], start))
        is_still = search * load(slots[GIVE], start) == 0
        own = where(is_still, -np.inf, (load(slots[MOVE], start) - end) / search)
        store(slots[BALANCING], start, own)
        nearest = larger(nearest, own)
    room, blocked = max(-largest(nearest), 0.0), -1
    for place in range(moving):
        own_room = coupled.room(state, state.moving[place])
        if own_room < room:
            room, blocked = own_room, place
    return room, blocked


@inlined
def _find_image(state: HingeState) -> None:
    """Set `IMAGE` to the matrix times `SEARCH`, which is zero for each hinge that stays."""
    slots, count, chosen = state.slots, state.in_use[0], 0
    for slot in range(count):
        state.chosen[chosen], slots[FACTORS, chosen] = slot, slots[SEARCH, slot]
        chosen += slots[SEARCH, slot] != 0
    image = slots[IMAGE, : count + -count % WIDTH]
    multiply_rows(state.matrix, state.chosen, slots[FACTORS, :chosen], image)


@compiled_in_place
def follow_gradients(state: HingeState, tolerance: float) -> None:
    """Move the hinges until their errors are under half of `tolerance`, a share of each strength.

    A hinge that comes to the end of its branch is left there.
    """
    slots, count = state.slots, state.in_use[0]
    unbalanced, search, image = slots[UNBALANCED], slots[SEARCH], slots[IMAGE]
    moving, previous = _start(state), np.inf
    for _ in range(_MOST_STEPS):
        if _precondition(state, moving) <= tolerance / 2:
            return
        sums = spread(0.0)
        for start in range(0, count, WIDTH):
            sums = sums + load(unbalanced, start) * load(slots[BALANCING], start)
        size = total(sums)
        for start in range(0, count, WIDTH):
            kept = size / previous * load(search, start)
            store(search, start, load(slots[BALANCING], start) + kept)
        room, blocked = _room(state, moving)
        if room == np.inf:
            return
        _find_image(state)
        sums = spread(0.0)
        for start in range(0, count, WIDTH):
            own = (load(slots[HELD], start) + load(slots[SLOPE], start)) * load(search, start)
            sums = sums + (load(image, start) + own) * load(search, start)
        curvature = total(sums)
        length = room if curvature * room <= size else size / curvature
        for start in range(0, count, WIDTH):
            move, fall = length * load(search, start), length * load(image, start)
            own = (load(slots[HELD], start) + load(slots[SLOPE], start)) * move
            store(slots[MOVE], start, load(slots[MOVE], start) + move)
            store(slots[FRAME_FORCE], start, load(slots[FRAME_FORCE], start) - fall)
            store(unbalanced, start, load(unbalanced, start) - (fall + own))
        previous = size if length < room else np.inf
        if length == room and blocked < 0:
            for slot in range(count):
                if -slots[BALANCING, slot] <= room:
                    slots[GIVE, slot] = slots[OVER_SCALE, slot] = 0.0
        elif length == room:
            moving -= 1
            state.moving[blocked] = state.moving[moving]
