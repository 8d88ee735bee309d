"""Solves the hinges of one step together. docs/yielding-method.md derives it.

With reduced coordinates q, and t the plastic deformations since gravity, the hinges' forces are

    m = m_gravity + Bq (q + s q') - S (t + s t'),

where s is the stiffness-proportional damping, or zero for a spring that is damped whole. Only those
at or near yield are solved. Each of those has a slot in a small dense matrix, which it keeps from
step to step. Gauss-Seidel sweeps find which of them move, and conjugate gradients how far.
"""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import compiled, compiled_in_place, inlined
from verification.analysis.condensed import coupled_hinges as coupled
from verification.analysis.condensed import hinge_table as rows
from verification.analysis.condensed import hinge_updates as law
from verification.analysis.condensed.arithmetic import dot, multiply_rows, multiply_singles
from verification.analysis.condensed.hinge_gradients import follow_gradients
from verification.analysis.condensed.hinge_slots import (
    FACTORS,
    FRAME_FORCE,
    HELD,
    HELD_AT,
    LAW_FORCE,
    MOVE,
    SLOPE,
    TRIAL,
    WEIGHT,
    HingeState,
    activate,
    release,
    shift,
)

_TOLERANCE = 2e-5  # of a hinge's strength
SETTLED = 2e-4  # of a hinge's strength: correcting less does not disturb the dampers
_NEAR = 0.15  # of a hinge's strength: a hinge this near to yield keeps its slot
_ROUGH = 0.05  # of the first error: what a rough solution may leave
_MOST_SWEEPS = 3000
_SWEEPS_BETWEEN_GRADIENTS = 4


@inlined
def set_trials(state: HingeState, in_members: Floats, in_springs: Floats) -> None:
    """Take q + s q', and q, as they would be if no hinge moved in this step."""
    slots = state.slots
    for slot in range(state.in_use[0]):
        hinge = state.hinge_in[slot]
        is_spring = state.first_damped_whole <= hinge < state.first_link
        elastic = dot(in_springs if is_spring else in_members, state.couplings[hinge])
        force = state.table[rows.AT_REST, hinge] + elastic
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
        over_weight = 1 / weight
        old = slots[MOVE, slot]
        own, held = matrix[slot, slot], slots[HELD, slot]
        trial = (slots[FRAME_FORCE, slot] + (held * slots[HELD_AT, slot] + own * old)) * over_weight
        move, force, slope = 0.0, trial, 0.0
        if not table[rows.LOWER, hinge] <= trial <= table[rows.UPPER, hinge]:
            viscosity = table[rows.VISCOSITY, hinge]
            stiffness = (own + held) * over_weight + viscosity
            move, force, slope = law.update(table, hinge, trial, stiffness)
            force = force + viscosity * move
            slope = slope + viscosity
        if move != old:
            per_move = (abs(own) + held + weight * slope) * over_weight / table[rows.SCALE, hinge]
            error = abs((move - old) * per_move)
            worst = max(worst, error)
            shift(slots, matrix, count, slot, move - old)
            slots[MOVE, slot] = move
        slots[LAW_FORCE, slot] = weight * force
        slots[SLOPE, slot] = weight * slope
    return worst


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
        if sweeps % _SWEEPS_BETWEEN_GRADIENTS == 1:
            follow_gradients(state, tolerance)
        error = _sweep(state)
    return -1.0


@inlined
def _choose_moves(state: HingeState, damped: bool) -> int:
    """List the hinges that move in `chosen`, and their moves in `FACTORS`. Returns how many.

    If `damped`, each move includes the share of its rate.
    """
    slots, count = state.slots, 0
    for slot in range(state.in_use[0]):
        hinge, move = state.hinge_in[slot], slots[MOVE, slot]
        state.chosen[count] = hinge
        slots[FACTORS, count] = move * state.table[rows.MOVE_FACTOR, hinge] if damped else move
        count += move != 0
    return count


@inlined
def modal_loads(state: HingeState, damped: bool, loads: Floats) -> None:
    """The load of this step's moves on each coordinate; if `damped`, with that of their rates."""
    moves = state.slots[FACTORS, : _choose_moves(state, damped)]
    multiply_rows(state.couplings, state.chosen, moves, loads)


@inlined
def _comes_to_yield(force: float, last: float, lower: float, upper: float) -> bool:
    """Whether a force is beyond its bounds, or will be in a step and a half at its present rate."""
    soon = 2.5 * force - 1.5 * last
    return (force > upper) | (force < lower) | (soon > upper) | (soon < lower)


@inlined
def _activate_yielding(state: HingeState) -> bool:
    """Give a slot to each hinge that `_comes_to_yield`. Returns whether one of them yields now."""
    table, slot_of = state.table, state.slot_of
    forces, last = table[rows.NEW_FORCE], table[rows.FORCE]
    lower, upper = table[rows.LOWER], table[rows.UPPER]
    wanted, listed, yields = False, 0, False
    for hinge in range(len(forces)):  # this is vectorised, and usually finds none
        is_near = _comes_to_yield(forces[hinge], last[hinge], lower[hinge], upper[hinge])
        wanted |= is_near & (slot_of[hinge] < 0)
    for hinge in range(len(forces) if wanted else 0):  # listed first, as branches here are slow
        is_near = _comes_to_yield(forces[hinge], last[hinge], lower[hinge], upper[hinge])
        state.chosen[listed] = hinge
        listed += is_near & (slot_of[hinge] < 0)
    for hinge in state.chosen[:listed]:
        activate(state, hinge)
        yields |= not lower[hinge] <= forces[hinge] <= upper[hinge]
    return yields


@inlined
def check_all(state: HingeState, in_members: Floats, in_springs: Floats) -> bool:
    """Find every hinge's force. Returns false if one without a slot yields.

    That hinge is given a slot, and so is each that is about to yield.
    """
    table, elastic = state.table, state.elastic
    forces, at_rest = table[rows.NEW_FORCE], table[rows.AT_REST]
    multiply_singles(state.by_coordinate, in_members, elastic)
    for hinge in range(len(forces)):
        forces[hinge] = at_rest[hinge] + elastic[hinge]
    for hinge in range(state.first_damped_whole, len(forces)):  # these may be very stiff
        coordinates = in_springs if hinge < state.first_link else in_members
        forces[hinge] = at_rest[hinge] + dot(coordinates, state.couplings[hinge])
    moving = _choose_moves(state, False)
    if moving:
        relief, move_factor = table[rows.RELIEF], table[rows.MOVE_FACTOR]
        multiply_rows(state.stiffness, state.chosen, state.slots[FACTORS, :moving], relief)
        for hinge in range(len(forces)):
            forces[hinge] -= move_factor[hinge] * relief[hinge]
    yields = _activate_yielding(state)
    count = state.in_use[0]
    coupled.activate_yielding(state)
    return bool(state.in_use[0] == count and not yields)


@inlined
def commit(state: HingeState) -> bool:
    """End a step that `check_all` has passed. Returns whether a hinge has run away.

    Each move stays, as the next step's guess.
    """
    table, slots = state.table, state.slots
    forces, last = table[rows.NEW_FORCE], table[rows.FORCE]
    has_run_away = has_moved = False
    for slot in range(state.in_use[0] if len(state.surfaces) else 0):
        number = int(table[rows.SURFACE, state.hinge_in[slot]])
        if number >= 0:
            coupled.commit(state, number)
    for slot in range(state.in_use[0] - 1, -1, -1):
        hinge, move = state.hinge_in[slot], slots[MOVE, slot]
        force, before = forces[hinge], last[hinge]
        law.commit(table, hinge, move, force)
        has_moved |= move != 0
        has_run_away |= abs(table[rows.PLASTIC, hinge]) >= (1 - 1e-9) * table[rows.RUNAWAY, hinge]
        if move == 0 and not table[rows.KEEPS_SLOT, hinge]:
            lower, upper = table[rows.LOWER, hinge], table[rows.UPPER, hinge]
            is_far = min(upper - force, force - lower) > _NEAR * table[rows.SCALE, hinge]
            if is_far and not _comes_to_yield(force, before, lower, upper):
                release(state, slot)
    at_rest, relief = table[rows.AT_REST], table[rows.RELIEF]
    most, least = table[rows.LARGEST_FORCE], table[rows.LARGEST_FORCE + 1]
    # These are separate loops so that each can be vectorised.
    for hinge in range(len(forces) if has_moved else 0):
        at_rest[hinge] -= relief[hinge]
    for hinge in range(len(forces)):
        force = last[hinge] = forces[hinge]
        most[hinge] = force if force > most[hinge] else most[hinge]
        least[hinge] = -force if -force > least[hinge] else least[hinge]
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
