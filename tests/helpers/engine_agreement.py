"""Compares the two engines on a frame that yields."""

import pytest

from fivestep_core.damping import rayleigh_damping
from tests.helpers.models import (
    ENGINES,
    history,
)
from verification.analysis.stepping import CheckedPeaks

DAMPING = rayleigh_damping(0.05, (0.6, 0.15))
COMPARED = ("drift", "base_shear", "damper_force", "stroke", "reaction", "plastic_rotation")


def assert_engines_agree(model, record, step=0.0025, tolerance=0.02):
    ours, theirs = (history(model, record, engine, step) for engine in ENGINES)
    assert ours.collapse is None
    assert ours.peaks["hinge_deformation"].any()
    differences = CheckedPeaks(COMPARED, ("plastic_rotation",)).differences(ours, theirs)
    assert max(differences.values()) < tolerance, differences
    for name in ("member_force", "hinge_force", "residual_drift_ratio"):
        scale = ours.peaks["drift_ratio" if name.startswith("residual") else name].max(initial=0)
        assert ours.peaks[name] == pytest.approx(theirs.peaks[name], abs=tolerance * scale)
    assert ours.energy.hinges == pytest.approx(theirs.energy.hinges, abs=0.01 * ours.energy.input)
    assert max(ours.energy_error, theirs.energy_error) < 0.01
    return ours
