"""Forecasts of a long wait, on a clock that only the histories move."""

import re
from concurrent.futures import Executor, Future
from types import SimpleNamespace

import pytest

import fivestep as fs
from fivestep_core import notices
from fivestep_core.motions.excitation import Excitation
from fivestep_core.notices import Forecast
from tests.helpers.models import shaking, small_project
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.execution.runner import Job, Runner
from verification.analysis.history import Energy, History


@pytest.fixture
def clock(monkeypatch):
    fake = SimpleNamespace(now=0.0)
    monkeypatch.setattr(notices, "time", SimpleNamespace(monotonic=lambda: fake.now))
    return fake


def test_the_first_parts_give_the_time_and_the_guess_does_not(clock, caplog):
    forecast = Forecast("Job", guess=120.0, besides=180.0)
    for part in range(1, 101):
        clock.now += 6.0 + 60.0 * (part == 1)  # the first waits for the compiler
        forecast.update(part / 100)
        assert bool(caplog.messages) == (part > 1)
    assert caplog.messages == ["Job: this will take roughly 14 minutes."]  # 60 + 100 x 6 + 180 s


def test_a_job_that_slows_down_is_forecast_again(clock, caplog):
    forecast = Forecast("Job")
    for part in range(1, 101):
        clock.now += 2.0 if part <= 5 else 12.0
        forecast.update(part / 100)
    minutes = [int(re.search(r"(\d+) minutes", text)[1]) for text in caplog.messages]
    assert minutes[0] == 3 and "at the speed so far" in caplog.messages[-1]
    assert clock.now / 1.5 < 60 * minutes[-1] < 1.5 * clock.now


def test_the_guess_is_told_once_if_nothing_ends(clock, caplog):
    forecast = Forecast("Job", guess=600.0)
    for second in range(1, 60):
        clock.now += 1.0
        forecast.update(0.0)
        assert len(caplog.messages) == (second > 15)
    assert "10 minutes" in caplog.text


def test_a_short_job_says_nothing_though_its_guess_is_long(clock, caplog):
    forecast = Forecast("Job", guess=600.0)
    for part in range(1, 11):
        clock.now += 5.0
        forecast.update(part / 10)
    assert not caplog.messages


class AtOnce(Executor):
    def submit(self, task, *arguments):
        future = Future()
        future.set_result(task(*arguments))
        return future


def test_a_guess_five_times_too_low_is_corrected_by_the_first_histories(clock, caplog):
    def run(_):
        clock.now += 5.0
        return History(0.01, {}, Energy(0, 0, 0, 0, 0), 0.0, 0, {})

    excitation = Excitation.of(fs.Record(shaking()), "x")
    guess = {"isolated": False, "seconds_per_step": 1 / excitation.steps, "run": run}
    with Runner(1, executor=AtOnce()) as runner:
        runner.expect("Verifying", 240.0)
        for name in "abc":
            runner.run("", [Job("", SimpleNamespace(fingerprint=name, **guess), excitation)])
    assert caplog.messages == ["Verifying: this will take roughly 20 minutes."]  # 240 x 5 s


def test_a_verification_is_forecast_within_a_half_of_its_time(clock, caplog, monkeypatch):
    true_run, true_expect = CondensedSolver.run, Runner.expect

    def run(self, excitation):
        clock.now += 0.02 * excitation.steps
        return true_run(self, excitation)

    def expect(runner, *work):
        clock.now = 0.0
        true_expect(runner, *work)

    monkeypatch.setattr(Runner, "expect", expect)
    monkeypatch.setattr(CondensedSolver, "run", run)
    project = small_project(records=[shaking(2.0, seed=n, name=f"r{n}") for n in range(12)])
    fs.verify(project, engine="condensed", executor=AtOnce())
    *_, last = re.findall(r"Verifying, in about [\d,]+ time steps: .* (\d+) minutes", caplog.text)
    assert clock.now / 1.5 < 60 * int(last) < 1.5 * clock.now
