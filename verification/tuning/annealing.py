"""Simulated annealing over which blocks of dampers are there, and at which of a few sizes.

Each block belongs to one size class or to none, and each class has one size from its menu. All that
the merit needs is a sum over the blocks, so a move costs about a microsecond. SciPy's integer
programming takes seconds on the same problem, and a search solves about a hundred of them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Flags, Floats, Indices
from fivestep_core.compiling import compiled, inlined

LEFT_OUT = -1
DRAWS_PER_MOVE = 7
# A limit that is passed by 1 % counts as this many % of the objective. Raising the dampers to meet
# it would cost 2 to 4 %, so a design that meets every limit comes first.
PENALTY = 20.0
USAGE_OFFSET = 0.25
_HOT, _COLD = 0.04, 0.0003  # in the merit's own unit, the logarithm of the objective
_FIRST_PENALTY = 4.0
_NEIGHBOURS = 8  # blocks are in the order of their storeys, so those near in it can stand in


class Landscape(NamedTuple):
    """The estimates of every design. A design's sums are `base` plus its blocks' `effects`.

    The sums are, in turn: the straightened usages; each group's least force; each group's largest;
    the counts that the rules limit; and last, the part of the cost that adds up.

    Attributes:
        base: With every block left out.
        effects: Block by place in its menu by sum.
        sizes: Block by place in its menu: the c.
        menu_lengths: Of each class.
        first_classes: The first class that each block may join.
        class_counts: How many it may join, from that one on.
        may_leave: Whether each block may be left out.
        exponents: Of each block, as a number that those with one alpha share.
        row_directions: The direction of each usage, as a number.
        group_directions: The direction of each group, as a number.
        group_blocks: The block of each group; `LEFT_OUT` if it is in none.
        count_limits: Two rows by rule: the least and the most.
        limit: The most usage that is accepted.
        least_share: Of the largest c.
        least_force_share: Of the largest force.
        cost_of_largest: The weight of each direction's largest force in the cost.
    """

    base: Floats
    effects: Floats
    sizes: Floats
    menu_lengths: Indices
    first_classes: Indices
    class_counts: Indices
    may_leave: Flags
    exponents: Indices
    row_directions: Indices
    group_directions: Indices
    group_blocks: Indices
    count_limits: Floats
    limit: float
    least_share: float
    least_force_share: float
    cost_of_largest: float


@inlined
def _assess(
    land: Landscape, sums: Floats, places: Indices, work: Floats
) -> tuple[float, float, float]:
    """The logarithm of the cost, the excess over the limits, and how far the counts are out."""
    rows = len(land.row_directions)
    groups = len(land.group_blocks)
    usage = work[0]
    force = work[1]
    smallest = work[2]
    largest = work[3]
    usage[:], force[:], smallest[:], largest[:] = -1e9, 0.0, 1e300, 0.0
    for row in range(rows):
        usage[land.row_directions[row]] = max(usage[land.row_directions[row]], sums[row])
    least_force = 1e300
    for group in range(groups):
        block = land.group_blocks[group]
        direction = land.group_directions[group]
        if block != LEFT_OUT and places[block] != LEFT_OUT:
            least_force = min(least_force, sums[rows + group])
            force[direction] = max(force[direction], sums[rows + groups + group])
    for block in range(len(places)):
        if places[block] != LEFT_OUT:
            size = land.sizes[block, places[block]]
            kind = land.exponents[block]
            smallest[kind], largest[kind] = min(smallest[kind], size), max(largest[kind], size)
    excess = 0.0
    short = land.least_force_share - least_force / max(force[0], force[1], 1e-9)
    for n in range(2):
        excess += max(-1 / min(usage[n], -0.01) - USAGE_OFFSET - land.limit, 0.0)
        if largest[n] > 0:
            short = max(short, land.least_share - smallest[n] / largest[n] - 1e-9)
    out = 0.0
    for rule in range(land.count_limits.shape[1]):
        count = sums[rows + 2 * groups + rule]
        out += max(land.count_limits[0, rule] - count, count - land.count_limits[1, rule], 0.0)
    cost = sums[-1] + land.cost_of_largest * (force[0] + force[1])
    return math.log(max(cost, 1e-9)), excess + max(short, 0.0), out


@inlined
def _reassign(land: Landscape, classes: Indices, block: int, draw: float) -> None:
    choice = int(draw * (land.class_counts[block] + land.may_leave[block]))
    is_in = choice < land.class_counts[block]
    classes[block] = land.first_classes[block] + choice if is_in else LEFT_OUT


@inlined
def _resize(land: Landscape, class_places: Indices, number: int, draw: float) -> None:
    """Mostly by one place, and seldom right across the menu."""
    length, signed = land.menu_lengths[number], 2 * draw - 1
    steps = 1 + int(signed**4 * (length - 1))
    moved = class_places[number] + (steps if signed > 0 else -steps)
    class_places[number] = min(max(moved, 0), length - 1)


@inlined
def _move(land: Landscape, classes: Indices, class_places: Indices, draws: Floats) -> None:
    """Resize a class or two, or reassign a block or two, or both, so that one offsets the other."""
    blocks, kind = len(classes), draws[0]
    block = int(draws[1] * blocks)
    other = (block + int((2 * draws[2] - 1) * min(_NEIGHBOURS, blocks))) % blocks
    is_fixed = land.class_counts[block] == 1 and not land.may_leave[block]
    if kind < 0.75 and not is_fixed:
        _reassign(land, classes, block, draws[3])
        if kind < 0.35:
            _reassign(land, classes, other, draws[4])
        if 0.2 < kind < 0.55:
            within = int(draws[2] * 1000) % land.class_counts[block]
            _resize(land, class_places, land.first_classes[block] + within, draws[5])
        return
    if classes[block] != LEFT_OUT:
        _resize(land, class_places, classes[block], draws[5])
    if draws[3] < 0.6 and classes[other] != LEFT_OUT:
        _resize(land, class_places, classes[other], draws[4])


@inlined
def _add(sums: Floats, sign: float, effects: Floats) -> None:
    for entry in range(len(sums)):
        sums[entry] += sign * effects[entry]


@compiled
def anneal(
    land: Landscape, classes: Indices, class_places: Indices, draws: Floats
) -> tuple[Indices, float]:
    """Each block's place in its menu in the best design met, and the merit; infinite for none.

    Args:
        land: The estimates.
        classes: Of each block, to start from.
        class_places: The place of each class in its menu, to start from.
        draws: Move by `DRAWS_PER_MOVE`: random numbers from 0 to 1.
    """
    blocks, work = len(classes), np.zeros((4, 2))
    places = np.full(blocks, LEFT_OUT)
    new_places = np.full(blocks, LEFT_OUT)
    sums, new_sums = land.base.copy(), land.base.copy()
    classes = classes.copy()
    class_places = class_places.copy()
    new_classes = classes.copy()
    new_class_places = class_places.copy()
    best = places.copy()
    best_merit = math.inf
    now = (math.inf, 0.0, 0.0)
    for move in range(len(draws)):
        for block in range(blocks):
            new_classes[block] = classes[block]
        for number in range(len(class_places)):
            new_class_places[number] = class_places[number]
        if move:
            _move(land, new_classes, new_class_places, draws[move])
        for entry in range(len(sums)):
            new_sums[entry] = sums[entry]
        for block in range(blocks):
            old = places[block]
            new = (
                LEFT_OUT if new_classes[block] == LEFT_OUT else new_class_places[new_classes[block]]
            )
            new_places[block] = new
            if old not in (new, LEFT_OUT):
                _add(new_sums, -1.0, land.effects[block, old])
            if new not in (old, LEFT_OUT):
                _add(new_sums, 1.0, land.effects[block, new])
        cost, excess, out = _assess(land, new_sums, new_places, work)
        if out < 1e-6 and cost + PENALTY * excess < best_merit:
            best_merit = cost + PENALTY * excess
            best = new_places.copy()
        # The penalties harden as it cools, so that it can cross from one layout to another.
        progress = move / len(draws)
        penalty = _FIRST_PENALTY + (PENALTY - _FIRST_PENALTY) * progress**2
        rise = (
            cost - now[0] + penalty * (excess - now[1]) + (0.08 + 10 * progress**2) * (out - now[2])
        )
        if rise <= 0 or draws[move, 6] < math.exp(-rise / (_HOT * (_COLD / _HOT) ** progress)):
            now, sums, new_sums = (cost, excess, out), new_sums, sums
            places, new_places, classes, new_classes = new_places, places, new_classes, classes
            class_places, new_class_places = new_class_places, class_places
    return best, best_merit
