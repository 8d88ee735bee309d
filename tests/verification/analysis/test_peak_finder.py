"""The peaks of many responses, against working out every one at every instant."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from builders import reduction
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.motions.excitation import Excitation
from fivestep_core.motions.motion import Record
from tests.helpers.engine_agreement import DAMPING
from tests.helpers.models import model_of, shaking, small_frame, solver_of
from tests.helpers.yielding_models import with_diagonals
from verification.analysis.condensed import peak_finder
from verification.analysis.condensed.peak_blocks import BLOCK
from verification.analysis.condensed.peak_finder import PeakFinder, PeakSearch
from verification.analysis.extremes import ConcurrentPeaks, SignedExtremes
from verification.analysis.model import ConcurrentForces, Recorder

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


def _searched(values, rows, is_signed, shares):
    """The peaks, and the variables at the wanted instants."""
    search = PeakSearch(PeakFinder(rows, is_signed, shares), len(values), 3 * BLOCK)
    for start in range(0, len(values), 3 * BLOCK):
        search.add(values[start : start + 3 * BLOCK])
    wanted = search.finish_blocks()
    return search.peaks, wanted


@pytest.mark.parametrize("steps", [1, 200, 16 * BLOCK, 16 * BLOCK + 1, 3000])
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
    peaks, _ = _searched(values, rows, is_signed, np.full(len(rows), np.inf))
    assert peaks == pytest.approx(expected, rel=1e-5, abs=1e-6 * np.abs(courses).max())


@pytest.mark.parametrize("motion", [_swings, _spikes, _noise])
def test_every_instant_near_a_peak_is_given_and_few_others(motion):
    random = np.random.default_rng(1)
    values, rows = motion(random, 3000), random.standard_normal((40, VARIABLES))
    shares = np.repeat([0.99, np.inf], 20)
    sizes = np.abs(values @ rows[:20].T)
    nearness = (sizes / sizes.max(axis=0)).max(axis=1)
    _, wanted = _searched(values, rows, np.zeros(40, bool), shares)
    given = {row.tobytes() for row in wanted}
    is_given = np.array([row.tobytes() in given for row in values.astype(np.float32)])
    assert is_given[nearness > 0.9901].all()
    assert not is_given[1:][nearness[1:] < 0.9899].any()


@pytest.mark.parametrize("parts", [1, 7, 300])
def test_concurrent_forces_do_not_depend_on_how_the_history_is_split(parts):
    # The lead creeps up to its peak while the other force falls, so each part has a new peak.
    lead = np.linspace(0.0, 100.0, 1001)
    values, concurrent = np.array([lead, 200.0 - 2 * lead]), ConcurrentPeaks(1, 2)
    for part in np.array_split(values, parts, axis=1):
        concurrent.add(part)
    assert concurrent.peaks() == pytest.approx([100.0, 2.0, 1.0, 200.0])


def test_a_large_frame_has_the_peaks_of_its_traced_forces(monkeypatch):
    frame = with_diagonals(small_frame(4, bays_y=(5.0, 4.0, 6.0), bays_x=[6.0, 5.0, 4.0]))
    count = 12 * len(frame.members)
    columns = [n for n, member in enumerate(frame.members) if not is_horizontal(frame, member)]
    groups = 12 * np.array(columns[:3])[:, None] + [0, 4, 5]
    in_threes = sparse.csr_array(sparse.eye_array(count, format="csr")[groups.ravel()])
    model = model_of(frame, DAMPING, records_forces=True)
    model = replace(
        model,
        recorders={"sets": Recorder("member_force", in_threes, reader=SignedExtremes(3))},
        concurrent={"together": ConcurrentForces("member_force", groups)},
    )
    along = shaking(8.0)
    across = replace(along, acceleration=along.acceleration[::-1])
    excitation = Excitation.of(Record(along, across), "x", 0.002)
    traced = solver_of(replace(model, traced={"member_force": tuple(range(count))}))
    forces = traced.run(excitation).traces["member_force"]
    # As a large frame is treated: no forces are stored, and the record is taken in parts.
    monkeypatch.setattr(reduction, "_MOST_FORCES_STORED", 0)
    monkeypatch.setattr(peak_finder, "_MOST_VALUES", 0)
    peaks = solver_of(model).run(excitation).peaks
    close = {"rel": 1e-4, "abs": 1e-6 * np.abs(forces).max()}
    assert peaks["member_force"] == pytest.approx(np.abs(forces).max(axis=0), **close)
    for number, group in enumerate(groups):
        own, sizes = forces[:, group], np.abs(forces[:, group])
        sets = [own[own.argmax(axis=0)], own[own.argmin(axis=0)]]
        assert peaks["sets"].reshape(3, -1)[number] == pytest.approx(np.ravel(sets), **close)
        near = [sizes[lead >= 0.99 * lead.max()].max(axis=0) for lead in sizes.T]
        assert peaks["together"].reshape(3, -1)[number] == pytest.approx(np.ravel(near), **close)
