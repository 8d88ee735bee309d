"""Sets a pushover beside another program's curve."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fivestep_core.arrays import Floats
from verification.commercial.result import PushCurve

CurvePoints = Sequence[tuple[float, float]]


def _from_start(roof: Floats, shear: Floats) -> tuple[Floats, Floats]:
    """The absolute changes of displacement and shear from the start of a push.

    The programs' signs differ, and some count gravity's share.
    """
    return np.abs(roof - roof[0]), np.abs(shear - shear[0])


def paired_shears(ours: PushCurve, theirs: CurvePoints) -> list[tuple[float, float, float]]:
    """The displacement, our shear and theirs, at each step of their curve up to its peak.

    Beyond the peak the programs shed load in different ways. Where our push has ended early, our
    shear is zero.
    """
    points = np.array(theirs)
    if (
        points[0, 1]
        and not ours.base_shear[0]
        and abs(points[0, 1]) > 1e-3 * abs(points[:, 1]).max()
    ):
        points = np.vstack([np.zeros(2), points])  # the table leaves out step 0
    moved, carried = _from_start(*points.T)
    roof, shear = _from_start(ours.roof_displacement, ours.base_shear)
    is_new = np.r_[True, roof[1:] > np.maximum.accumulate(roof)[:-1]]
    end = int(carried.argmax()) + 1
    beyond = 0.0 if ours.stopped else None
    own = np.interp(moved[1:end], roof[is_new], shear[is_new], right=beyond)
    return list(zip(moved[1:end].tolist(), own.tolist(), carried[1:end].tolist(), strict=True))


def misfit(ours: PushCurve, theirs: CurvePoints) -> float:
    """The mean difference in shear, in N."""
    return float(np.mean([abs(own - other) for _, own, other in paired_shears(ours, theirs)] or 0))
