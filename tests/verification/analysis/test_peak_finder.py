"""The peaks of many responses, against working out every one at every instant."""

from dataclasses import replace

import numpy as np
import pytest

from builders import reduction
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Record
from tests.helpers.engine_agreement import DAMPING
from tests.helpers.models import model_of, shaking, small_frame, solver_of
from tests.helpers.yielding_models import with_diagonals
from verification.analysis.condensed import solver
from verification.analysis.condensed.peak_finder import PeakFinder

VARIABLES = 60


def _swings(random, steps):
    """A few smooth patterns that die away, in variables of very different sizes."""
    instants = np.arange(steps)[:, None]
    waves = np.sin(instants * random.uniform(0.01, 0.06, 8)) * np.exp(-instants / 3000)
    return waves @ random.standard_normal((8, VARIABLES))


def _spikes(random, steps):
    """Each lasts one step, so that the instants of the rough values miss most of them."""
    values = _swings(random, steps)
    values[random.integers(steps, size=40), random.integers(VARIABLES, size=40)] += 30.0
    return values


def _noise(random, steps):
    return random.standard_normal((steps, VARIABLES))


def _rest(random, steps):
    return np.zeros((steps, VARIABLES))


@pytest.mark.parametrize("steps", [1, 200, 2049, 3000])
@pytest.mark.parametrize("motion", [_swings, _spikes, _noise, _rest])
def test_no_peak_is_lost(motion, steps):
    random = np.random.default_rng(0)
    units = 10 ** random.uniform(-6, 6, VARIABLES)
    values = motion(random, steps) * units
    values[:, 5] = 0.0
    rows = random.standard_normal((2500, VARIABLES))
    # Some rows repeat others, some read one variable alone, and some read none.
    rows = np.vstack([rows, -rows[:300], rows[:300], np.eye(VARIABLES), 0 * rows[:3]]) / units
    is_signed = random.random(len(rows)) < 0.3
    courses = values @ rows.T
    expected = np.where(is_signed, courses, np.abs(courses)).max(axis=0).clip(min=0.0)
    peaks = PeakFinder(rows, is_signed).peaks(values)
    assert peaks == pytest.approx(expected, rel=1e-5, abs=1e-6 * np.abs(courses).max())


def test_a_large_frame_has_the_peaks_of_its_traced_forces(monkeypatch):
    frame = with_diagonals(small_frame(4, bays_y=(5.0, 4.0, 6.0), bays_x=[6.0, 5.0, 4.0]))
    model = model_of(frame, DAMPING, records_forces=True)
    excitation = Excitation.of(Record(shaking(8.0)), "x", 0.005)
    rows = tuple(range(12 * len(frame.members)))
    traced = solver_of(replace(model, traced={"member_force": rows})).run(excitation)
    expected = np.abs(traced.traces["member_force"]).max(axis=0)
    # As a large frame is treated: no forces are stored, and the record is taken in parts.
    monkeypatch.setattr(reduction, "_MOST_FORCES_STORED", 0)
    monkeypatch.setattr(solver, "_STRETCHES_KEPT", 2)
    peaks = solver_of(model).run(excitation).peaks["member_force"]
    assert peaks == pytest.approx(expected, rel=1e-4, abs=1e-6 * expected.max())
