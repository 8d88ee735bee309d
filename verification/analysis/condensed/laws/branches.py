"""What the laws that are made of straight branches share. The negative sense is mirrored."""

from __future__ import annotations

from fivestep_core.arrays import Floats
from fivestep_core.compiling import inlined
from verification.analysis.condensed import hinge_table as rows

# Its force at no plastic deformation, its slope, and the deformation at which it ends.
Branch = tuple[float, float, float]


@inlined
def follow(
    table: Floats, hinge: int, branch: Branch, start: float, trial: float, stiffness: float
) -> tuple[float, float, bool]:
    """The move from `start` and the force if a branch had no end, and whether it ends too soon."""
    offset, slope, end = branch
    runaway = table[rows.RUNAWAY, hinge]
    resisting = max(stiffness + slope, 1e-9 * table[rows.SCALE, hinge])
    move = (trial - offset - slope * start) / resisting
    is_past_end = start + move > end and end < runaway
    move = max(min(move, runaway - start), 0.0)
    return move, offset + slope * (start + move), is_past_end


@inlined
def forces_at(plastic: float, forward: Branch, backward: Branch) -> tuple[float, float]:
    """The forces on the backward and the forward branch, with signs, at a plastic deformation."""
    return backward[1] * plastic - backward[0], forward[0] + forward[1] * plastic
