"""The slots of the hinges that are at or near yield, and the small dense matrix between them."""

from __future__ import annotations

from typing import NamedTuple

from fivestep_core.arrays import Floats, Indices, Singles
from fivestep_core.compiling import compiled_in_place, inlined
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed.arithmetic import add_multiple, multiply

# Rows over the slots. Forces there are times WEIGHT, which keeps the matrix symmetric.
MOVE, WEIGHT, HELD, HELD_AT, TRIAL, FRAME_FORCE, LAW_FORCE, SLOPE = range(8)
UNBALANCED, BALANCING, SEARCH, IMAGE, DIAGONAL = range(8, 13)  # of conjugate gradients
SLOT_ROWS = 13


class HingeState(NamedTuple):
    """All that the compiled code knows of the hinges.

    Attributes:
        table: A column for each hinge.
        stiffness: S, hinge by hinge, with the coordinates held.
        couplings: Bq, hinge by coordinate.
        by_coordinate: Its transpose.
        slot_couplings: Coordinate by slot: the same, of the hinges that have slots.
        compliance: How far each coordinate gives, in one step, under a unit load.
        scratch: Room for one value for each coordinate.
        first_damped_whole: That of the first hinge whose force leaves out the damping force.
        first_link: The number of the first elastic link. The hinges damped whole end there.
        in_use: One number: how many slots are in use.
        hinge_in: The hinge in each slot.
        slot_of: The slot of each hinge, or -1.
        slots: A column for each slot.
        matrix: Slot by slot: the fall of the force for a unit move.
        fibres: Of each coupled hinge, with the rows of `surface_table`.
        surfaces: The other values of each coupled hinge.
        moving: Room for the number of each coupled hinge.
    """

    table: Floats
    stiffness: Singles
    couplings: Floats
    by_coordinate: Floats
    slot_couplings: Floats
    compliance: Floats
    scratch: Floats
    first_damped_whole: int
    first_link: int
    in_use: Indices
    hinge_in: Indices
    slot_of: Indices
    slots: Floats
    matrix: Singles
    fibres: Floats
    surfaces: Floats
    moving: Indices


@compiled_in_place
def activate(state: HingeState, hinge: int) -> None:
    """Give a hinge the next slot."""
    table = state.table
    slots = state.slots
    matrix = state.matrix
    slot = state.in_use[0]
    state.hinge_in[slot], state.slot_of[hinge] = hinge, slot
    state.in_use[0] += 1
    slots[:, slot] = 0.0
    slots[WEIGHT, slot] = table[rows.MOVE_FACTOR, hinge] / table[rows.RATE_FACTOR, hinge]
    gives, shared = state.scratch, slots[IMAGE, : slot + 1]
    for k in range(len(gives)):
        state.slot_couplings[k, slot] = state.couplings[hinge, k]
        gives[k] = state.couplings[hinge, k] * state.compliance[k]
    multiply(state.slot_couplings, gives, shared)
    own = table[rows.MOVE_FACTOR, hinge]
    over_rate = 1 / table[rows.RATE_FACTOR, hinge]
    force = 0.0
    for other_slot in range(slot + 1):
        other = state.hinge_in[other_slot]
        held = state.stiffness[hinge, other] * over_rate
        matrix[slot, other_slot] = (
            own * table[rows.MOVE_FACTOR, other] * (held - shared[other_slot])
        )
        force -= matrix[slot, other_slot] * slots[MOVE, other_slot]
    for other_slot in range(slot):
        matrix[other_slot, slot] = matrix[slot, other_slot]
    slots[FRAME_FORCE, slot] = force


@compiled_in_place
def release(state: HingeState, slot: int) -> None:
    """Free the slot of a hinge that does not move. The last slot takes its place."""
    matrix, last = state.matrix, state.in_use[0] - 1
    state.slot_of[state.hinge_in[last]] = slot
    state.slot_of[state.hinge_in[slot]] = -1
    state.hinge_in[slot] = state.hinge_in[last]
    for row in range(SLOT_ROWS):
        state.slots[row, slot] = state.slots[row, last]
    for k in range(len(state.slot_couplings)):
        state.slot_couplings[k, slot] = state.slot_couplings[k, last]
    for other in range(last):
        matrix[slot, other] = matrix[other, slot] = matrix[last, last if other == slot else other]
    state.in_use[0] = last


@inlined
def shift(slots: Floats, matrix: Singles, count: int, slot: int, by: float) -> None:
    """Change one slot's move, and with it the force in all."""
    slots[MOVE, slot] += by
    add_multiple(matrix[slot], -by, slots[FRAME_FORCE, :count])
