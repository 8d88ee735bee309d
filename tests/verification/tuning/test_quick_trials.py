"""The search's quick trials must not cost a design that passes."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project
from verification.tuning import judge


@pytest.fixture(scope="module")
def late_pulse():
    """A project whose record ends with a few resonant cycles. They hold little of its energy."""
    frame = small_frame(bays_y=())
    period, times = fs.modal(frame).periods[0], 0.01 * np.arange(3001)
    hiss = 3.0 * np.sin(2 * np.pi * 14 * times) * np.sin(np.pi * times / 25) ** 2 * (times < 25)
    is_in_pulse = (times > 27) & (times < 27 + 4 * period)
    pulse = 2.0 * np.sin(2 * np.pi * (times - 27) / period) * is_in_pulse
    project = small_project(
        frame,
        records=[replace(shaking(), acceleration=hiss + pulse)],
        motions=fs.MotionOptions(scale_to="none"),
        analysis=fs.AnalysisOptions(engine="condensed"),
    )
    reached = fs.verify(project, jobs=1).directions["x"].models["D-NL"].worst.drift_ratio
    return replace(project, targets=fs.Targets(drift_ratio=1.05 * reached))


@pytest.mark.slow
def test_the_search_sees_a_pulse_at_the_end_of_a_record(late_pulse):
    tuning = fs.tune(late_pulse, jobs=1).to_dict()
    assert tuning["targets_met"]
    assert tuning["total_force"]["tuned"] < tuning["total_force"]["direct"]


@pytest.mark.slow
def test_a_search_that_is_misled_falls_back_on_the_projects_own_layout(late_pulse, monkeypatch):
    def without_the_pulse(run):
        return run._replace(load_cases={n: replace(e, end=25) for n, e in run.load_cases.items()})

    monkeypatch.setattr(judge, "_skipping_samples", without_the_pulse)
    assert fs.tune(late_pulse, jobs=1).to_dict()["targets_met"]
