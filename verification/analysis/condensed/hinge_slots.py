"""The slots of the hinges that are at or near yield, and the small dense matrix between them."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.arrays import Floats, Indices, Singles
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.arithmetic import dot
from verification.analysis.condensed.lanes import WIDTH, load, store

# Rows over the slots. Forces there are times WEIGHT, which keeps the matrix symmetric.
MOVE, WEIGHT, HELD, HELD_AT, TRIAL, FRAME_FORCE, LAW_FORCE, SLOPE = range(8)
KEPT_ROWS = 8  # the rows that a slot keeps from step to step
# Of conjugate gradients. GIVE and OVER_SCALE are zero for a hinge that is not free to move.
UNBALANCED, BALANCING, SEARCH, IMAGE, GIVE, OVER_SCALE, LEAST_MOVE, MOST_MOVE = range(8, 16)
FACTORS = 16  # of the rows in `HingeState.chosen`
SLOT_ROWS = 17


class HingeState(NamedTuple):
    """All that the compiled code knows of the hinges.

    Attributes:
        table: A column for each hinge.
        stiffness: S, hinge by hinge, with the coordinates held.
        couplings: Bq, hinge by coordinate.
        by_coordinate: Its transpose, in single precision like S, filled out to whole lanes.
        elastic: Room for Bq q, in single precision and filled out to whole lanes.
        compliance: How far each coordinate gives, in one step, under a unit load.
        scratch: Room for one value for each coordinate.
        first_damped_whole: That of the first hinge whose force leaves out the damping force.
        first_link: The number of the first elastic link. The hinges damped whole end there.
        in_use: Two numbers: how many slots are in use, and how many hinges have ever had one.
        hinge_in: The hinge in each slot.
        slot_of: The slot of each hinge, or -1.
        slots: A column for each slot.
        matrix: Slot by slot: the fall of the force for a unit move.
        turn_of: Of each hinge: how many others had had a slot before its first one, or -1.
        known: Turn by turn: the same as `matrix`, for a hinge that takes a slot again.
        fibres: Of each coupled hinge, with the rows of `surface_table`.
        surfaces: The other values of each coupled hinge.
        moving: Room for the number of each coupled hinge.
        chosen: Room for the number of each hinge, to list the rows that a product needs.
    """

    table: Floats
    stiffness: Singles
    couplings: Floats
    by_coordinate: Singles
    elastic: Singles
    compliance: Floats
    scratch: Floats
    first_damped_whole: int
    first_link: int
    in_use: Indices
    hinge_in: Indices
    slot_of: Indices
    slots: Floats
    matrix: Singles
    turn_of: Indices
    known: Singles
    fibres: Floats
    surfaces: Floats
    moving: Indices
    chosen: Indices


@inlined
def _make_known(state: HingeState, hinge: int) -> None:
    """Give a hinge the next turn, and work out its row and column of `known`."""
    table, gives, turn = state.table, state.scratch, state.in_use[1]
    state.turn_of[hinge] = turn
    state.in_use[1] += 1
    for k in range(len(gives)):
        gives[k] = state.couplings[hinge, k] * state.compliance[k]
    own, over_rate = table[rows.MOVE_FACTOR, hinge], 1 / table[rows.RATE_FACTOR, hinge]
    for other in range(len(state.turn_of)):
        other_turn = state.turn_of[other]
        if other_turn >= 0:
            fall = state.stiffness[hinge, other] * over_rate - dot(gives, state.couplings[other])
            fall *= own * table[rows.MOVE_FACTOR, other]
            state.known[turn, other_turn] = state.known[other_turn, turn] = fall


@compiled_in_place
def activate(state: HingeState, hinge: int) -> None:
    """Give a hinge the next slot."""
    table, slots, matrix, slot = state.table, state.slots, state.matrix, state.in_use[0]
    state.hinge_in[slot], state.slot_of[hinge] = hinge, slot
    state.in_use[0] += 1
    slots[:KEPT_ROWS, slot] = 0.0
    slots[WEIGHT, slot] = table[rows.MOVE_FACTOR, hinge] / table[rows.RATE_FACTOR, hinge]
    if state.turn_of[hinge] < 0:
        _make_known(state, hinge)
    known = state.known[state.turn_of[hinge]]
    for other in range(slot + 1):
        matrix[slot, other] = matrix[other, slot] = known[state.turn_of[state.hinge_in[other]]]
    slots[FRAME_FORCE, slot] = -dot(slots[MOVE, :slot], matrix[slot])


@compiled_in_place
def release(state: HingeState, slot: int) -> None:
    """Free the slot of a hinge that does not move. The last slot takes its place."""
    matrix, last = state.matrix, state.in_use[0] - 1
    state.slot_of[state.hinge_in[last]] = slot
    state.slot_of[state.hinge_in[slot]] = -1
    state.hinge_in[slot] = state.hinge_in[last]
    for row in range(KEPT_ROWS):
        state.slots[row, slot] = state.slots[row, last]
    for other in range(last):
        matrix[slot, other] = matrix[other, slot] = matrix[last, last if other == slot else other]
    state.in_use[0] = last


@inlined
def shift(slots: Floats, matrix: Singles, count: int, slot: int, by: float) -> None:
    """Change one slot's move, and with it the force in all."""
    slots[MOVE, slot] += by
    row, forces = matrix[slot], slots[FRAME_FORCE]
    for start in range(0, count, WIDTH):
        store(forces, start, load(forces, start) - by * load(row, start))
