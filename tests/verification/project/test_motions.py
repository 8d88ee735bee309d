from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import fivestep as fs
from tests.helpers.models import SPECTRUM, shaking, small_project
from verification.project.records import prepare_records, target_spectrum

NTC = fs.ntc_spectrum(ag=0.3233, f0=2.459, tc_star=0.385, soil="C")
ASCE = fs.asce7_spectrum(sds=1.0, sd1=0.6)


def record_set(spectrum=SPECTRUM, records=(), period=0.8, **options):
    project = small_project(spectrum=spectrum, records=records, motions=fs.MotionOptions(**options))
    return prepare_records(project, target_spectrum(project), {"x": period})["x"]


def mean_ratio(records, spectrum, periods):
    spectra = [fs.response_spectrum(record.along, periods) for record in records]
    return np.mean(spectra, axis=0) / spectrum(periods)


@pytest.mark.parametrize(
    ("spectrum", "period", "low"), [(NTC, 0.8, 0.15), (SPECTRUM, 4.0, 0.8), (ASCE, 0.3, 0.06)]
)
def test_generated_records_fit_between_the_periods_that_they_were_fitted_at(spectrum, period, low):
    records = record_set(spectrum, period=period).records
    ratios = mean_ratio(records, spectrum, np.linspace(low, 2 * period, 173))
    assert len(records) == 7
    assert 0.9 <= ratios.min() <= ratios.max() <= 1.1
    assert np.mean([record.along.pga for record in records]) >= spectrum(0)


def test_a_generated_record_starts_and_ends_at_rest():
    motion = record_set(generate=1).records[0].along
    velocity = cumulative_trapezoid(motion.acceleration, dx=motion.dt)
    displacement = cumulative_trapezoid(velocity, dx=motion.dt)
    assert motion.duration == 25
    assert motion.acceleration[[0, -1]] == pytest.approx([0, 0], abs=1e-9)
    assert [velocity[-1], displacement[-1]] == pytest.approx([0, 0], abs=1e-5)


def test_a_record_depends_on_its_seed_and_number_alone():
    def first(**options):
        motion = record_set(**options).records[0].along
        return motion.acceleration / motion.scale

    assert first(generate=1) == pytest.approx(first(generate=3))
    assert abs(np.corrcoef(first(generate=1), first(generate=1, seed=2))[0, 1]) < 0.3


def test_scaling_rules():
    given = [shaking(8.0, seed=n).scaled(n + 1) for n in range(3)]
    to_pga = record_set(records=given, scale_to="pga", pga="0.3 g").records
    assert [record.along.pga for record in to_pga] == pytest.approx([0.3 * 9.80665] * 3)
    for record in record_set(records=given, scale_to="sa").records:
        assert mean_ratio([record], SPECTRUM, [0.8]) == pytest.approx([1])
    for spectrum, least, high in ((SPECTRUM, 0.9, 1.6), (ASCE, 1.0, 1.0)):
        scaled = record_set(spectrum, given, scale_to="spectrum").records
        assert mean_ratio(scaled, spectrum, np.geomspace(0.16, high, 300)).min() == pytest.approx(
            least, rel=0.02
        )


def test_weak_records_are_warned_of_and_left_as_they_are():
    weak = record_set(records=[shaking().scaled(0.1)])
    assert weak.records[0].along.scale == 0.1
    assert "weaker than the code asks" in weak.notes[0].text


def test_without_a_spectrum_the_records_own_serves():
    motion = shaking()
    project = small_project(spectrum=None, records=[motion])
    assert target_spectrum(project)(0.7) == pytest.approx(
        fs.response_spectrum(motion, 0.7)[0], rel=0.01
    )
    with pytest.raises(fs.InputError, match=r"\[spectrum\] is needed"):
        target_spectrum(replace(project, records=()))
