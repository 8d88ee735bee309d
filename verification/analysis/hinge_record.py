"""What the hinges did in one history, and whether the frame collapsed, for either engine."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fivestep_core.arrays import Floats
from fivestep_core.hinges.hinge_set import HingeSet

CANNOT_CARRY_GRAVITY = "the frame cannot carry its gravity load"
HELD_BY_DAMPERS = "the record ended with only the dampers holding the frame up"
UNABLE_TO_STAND = "the record ended with the frame unable to stand"
# The recorder of the axial forces in `HingeSet.compressed_members`, with their signs.
COLUMN_COMPRESSION = "column_compression"

# The peaks of the elastic links, with gravity's share: in the positive sense, then the negative.
LINK_SLIP, LINK_FORCE = "elastic_link_slip", "elastic_link_force"


class HingeRecord(NamedTuple):
    """What the hinges did in one history, in m, rad, N and N m, including gravity's share.

    Attributes:
        deformations: Each hinge's largest plastic deformation: one row for the positive sense and
            one for the negative.
        forces: Each hinge's largest force, with the same two rows.
        change: The plastic deformation at the end, less that under gravity alone.
        resultants: The largest resultant rotation of each coupled hinge.
    """

    deformations: Floats
    forces: Floats
    change: Floats
    resultants: Floats

    def peaks(self, hinges: HingeSet) -> dict[str, Floats]:
        """The hinges' part of a history's peaks. The peaks of elastic links are kept apart."""
        if hinges.links is None:
            return self._of_hinges(hinges)
        first = hinges.first_link
        peaks = {
            LINK_SLIP: self.deformations[:, first:].ravel(),
            LINK_FORCE: np.maximum(self.forces[:, first:], 0.0).ravel(),
        }
        if hinges.without_links is None:
            return peaks
        own = (self.deformations[:, :first], self.forces[:, :first], self.change[:first])
        return peaks | HingeRecord(*own, self.resultants)._of_hinges(hinges.without_links)

    def _of_hinges(self, hinges: HingeSet) -> dict[str, Floats]:
        deformations = np.where(self.deformations > hinges.least_yields, self.deformations, 0.0)
        deformations = hinges.coupled.judged(deformations, self.resultants)
        # Which moment turns most may differ between records, so both have the resultant.
        rotations = hinges.coupled.shared(deformations.max(axis=0)) * hinges.are_rotations
        return {
            "hinge_deformation": deformations.ravel(),
            "hinge_force": np.maximum(self.forces, 0.0).ravel(),
            "plastic_rotation": rotations,
            "residual_drift_ratio": np.abs(hinges.residual_drifts @ self.change),
        }


def added_compressions(hinges: HingeSet, peaks: Mapping[str, Floats]) -> Floats | None:
    """The most compression that a history adds to each of `compressed_members`, in N, if any."""
    if not hinges.compressed_members:
        return None
    return np.asarray(np.maximum(peaks[COLUMN_COMPRESSION].reshape(2, -1)[1], 0.0))


def steps_until_collapse(responses: Mapping[str, Floats], drift_ratio: float) -> int | None:
    """How many of a stretch's steps it takes to pass this drift ratio, if it is passed."""
    if "drift_ratio" not in responses:
        return None
    passed = np.abs(responses["drift_ratio"]).max(axis=0) > drift_ratio
    return int(passed.argmax()) + 1 if passed.any() else None


def excessive_drift(drift_ratio: float) -> str:
    """The cause of a collapse by sway."""
    return f"the drift ratio passed {100 * drift_ratio:g} %"


def mechanism(hinges: HingeSet, deformations: Floats) -> str:
    """The cause of a collapse if one of these plastic deformations has run away, or else ""."""
    shares = np.abs(deformations) / hinges.runaways
    if shares.max() < 1 - 1e-9:
        return ""
    return f"a mechanism formed at {hinges.hinges[int(shares.argmax())].name}"
