"""How far OpenSees's results are from the condensed engine's, as shares of their peaks."""

from __future__ import annotations

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge_set import HingeSet
from verification.analysis.history import History
from verification.analysis.opensees.materials import damper_peaks
from verification.analysis.opensees.replay import HINGE_LAW, REACTION_STRIDE
from verification.analysis.stepping import CheckedPeaks

_SMALL_PEAK = 0.05  # of the largest of its kind: a smaller peak is measured against this


def _difference(ours: Floats, theirs: Floats, least: Floats | float = 0.0) -> float:
    """The largest difference in any column, as a share of that column's peak or of `least`."""
    peaks = np.abs(theirs).max(axis=0, initial=0.0)
    scales = np.maximum(peaks, least if np.any(least) else _SMALL_PEAK * peaks.max(initial=0.0))
    shares = np.abs(ours - theirs).max(axis=0, initial=0.0) / np.where(scales == 0, np.inf, scales)
    return float(np.nan_to_num(shares, nan=1.0).max(initial=0.0))


def damper_differences(ours: History, theirs: History) -> dict[str, float]:
    """Between our dampers and OpenSees's, under the same strokes."""
    # In the layout of a stored history, so that the sums do not change by round-off.
    strokes, forces = (np.ascontiguousarray(ours.traces[n]) for n in ("stroke", "damper_force"))
    own = damper_peaks(strokes, forces)
    # A locked damper gives its work back, so a small work is measured against force times stroke.
    stored = own["damper_force"] * np.abs(strokes).max(axis=0)
    least = {"damper_work": np.maximum(stored, _SMALL_PEAK * own["damper_work"].max())}
    return {
        name: _difference(peaks[None], theirs.peaks[name][None], least.get(name, 0.0))
        for name, peaks in own.items()
    }


def _replayed_hinge_difference(hinges: HingeSet, ours: History, theirs: History) -> float:
    """The difference of our hinges' forces from those in OpenSees's frame and materials."""
    forces, plastic = ours.traces["hinge_force"], ours.traces["hinge_deformation"]
    # A material that has lost strength is softer too, and it fails a step before the hinge does.
    # From then on, only the steps in which the hinge clearly yields show the strength that is left.
    is_past = (plastic > hinges.losses[0]) | (-plastic > hinges.losses[1])
    steps_past = np.cumsum(np.logical_or.accumulate(is_past), axis=0)
    moves = np.abs(np.diff(plastic, axis=0, prepend=plastic[:1]))
    yields = (steps_past > 1) & (moves > _SMALL_PEAK * np.abs(plastic).max(axis=0))
    given_back = np.where((steps_past == 0) | yields, theirs.traces[HINGE_LAW], forces)
    strengths = hinges.strengths.max(axis=0)
    return max(
        _difference(forces, own, strengths) for own in (theirs.traces["hinge_force"], given_back)
    )


def yield_force_differences(hinges: HingeSet, ours: History, theirs: History) -> dict[str, float]:
    """The difference in the largest forces of the hinges that yield and keep their strength.

    A coupled hinge's moment rings with its axial force, so only the sum of those is compared.
    """
    is_coupled = np.tile([hinge.surface is not None for hinge in hinges.hinges], 2)
    turns = np.maximum(ours.peaks["hinge_deformation"], theirs.peaks["hinge_deformation"])
    # OpenSees keeps a hinge's strength for one step too long before it is lost.
    yields = (turns > 0) & (turns < hinges.losses.ravel())
    alone, summed = yields & ~is_coupled, yields & is_coupled & np.tile(hinges.are_rotations, 2)

    def compared(forces: Floats) -> Floats:
        return np.append(forces[alone], forces[summed].sum())[None]

    own, other = (compared(history.peaks["hinge_force"]) for history in (ours, theirs))
    strengths = compared(np.tile(hinges.strengths.max(axis=0), 2))[0]
    return {"hinge_force": _difference(own, other, strengths)} if yields.any() else {}


def replay_differences(
    checked: CheckedPeaks, hinges: HingeSet | None, ours: History, theirs: History | None
) -> dict[str, float]:
    """Between our history and its replay, which is None if it failed."""
    if theirs is None or theirs.collapse is not None:
        return {"convergence": 1.0}
    left_out = ("damper_force", "uplift")  # the first is applied, and the second follows below
    of_peaks = checked._replace(
        names=tuple(name for name in checked.names if name not in left_out),
        level_only=("base_shear", "frame_shear"),
    )
    differences = of_peaks.differences(ours, theirs)
    # The laws are checked on our deformations, so these must agree at every instant.
    differences["stroke"] = _difference(ours.traces["stroke"], theirs.traces["stroke"])
    if "uplift" in checked.names:
        formed = slice(REACTION_STRIDE - 1, None, REACTION_STRIDE)
        own, other = (history.traces["uplift"][formed] for history in (ours, theirs))
        differences["uplift"] = _difference(own, other, np.abs(own).max(initial=0.0))
    if hinges is not None:
        differences["hinge_force"] = _replayed_hinge_difference(hinges, ours, theirs)
    return differences
