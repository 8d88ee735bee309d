"""The dampers' strokes in the real mode, where drift times cos(theta) misses them."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.constants import Direction
from verification.design.design import Design

# Within this factor on the work that the dampers do, the formulas' own strokes serve. It holds
# for frames that deform mainly in shear, which the papers' numbers are for.
_MOST_WORK_RATIO = 1.25


def stroke_corrections(design: Design, direction: Direction) -> Floats | None:
    """The ratio of each acting damper's stroke in the governing mode to drift times cos(theta).

    None where the two agree well enough. They differ where the columns stretch, so that a bay rocks
    without shearing, or where a damper's line moves differently from the centre of mass.
    """
    sized = design.sized[direction]
    structure = design.structure
    shape = design.modes.sway_shape(direction)
    acting = [design.dampers[number] for number in sized.acting]
    real = np.abs(structure.stroke_rows(acting) @ shape)
    drifts = np.diff(structure.floor_rows(direction) @ shape, prepend=0.0)
    assumed = np.abs(sized.sizing.inputs.factors @ drifts)
    c_linear = np.array([size.c_linear for size in sized.sizing.sizes])
    if 1 / _MOST_WORK_RATIO <= (c_linear @ real**2) / (c_linear @ assumed**2) <= _MOST_WORK_RATIO:
        return None
    return np.asarray(real / np.maximum(assumed, 1e-6 * assumed.max()))
