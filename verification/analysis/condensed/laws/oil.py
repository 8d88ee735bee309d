"""The compiled code of `OilLaw`: the two pieces of a damper with a relief valve."""

from __future__ import annotations

import math

from fivestep_core.arrays import Floats
from fivestep_core.compiling import inlined
from verification.analysis.condensed.laws import device_state as at


@inlined
def speed_offset(damper: Floats) -> float:
    """The piston's speed, less its force over the c of its present piece."""
    if abs(damper[at.PIECE]) != at.RELIEVED:
        return 0.0
    at_relief = math.copysign(damper[at.RELIEF_FORCE] / damper[at.C], damper[at.PIECE])
    return float(at_relief * (1 - 1 / damper[at.RELIEF_RATIO]))


@inlined
def next_piece(damper: Floats, force: float, margin: float) -> float:
    """The piece that a force calls for, if it is beyond the present one by more than `margin`."""
    piece = float(damper[at.PIECE])
    if abs(piece) == at.RELIEVED:
        has_closed = force * piece / at.RELIEVED < damper[at.RELIEF_FORCE] - margin
        return piece / at.RELIEVED if has_closed else piece
    has_opened = abs(force) > damper[at.RELIEF_FORCE] + margin
    return math.copysign(at.RELIEVED, force) if has_opened else piece
