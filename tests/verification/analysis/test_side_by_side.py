"""Work that overlaps: models prepared while others run, early starts, and copies of the process."""

import os
import subprocess
import sys
import threading
import weakref

import pytest

import fivestep as fs
from fivestep_core.motions.excitation import Excitation
from tests.helpers.models import shaking
from tests.helpers.reference import ROOT
from verification.analysis.execution.runner import Job, Runner
from verification.analysis.history import Energy, History

EXCITATIONS = [Excitation.of(fs.Record(shaking(0.5, seed=n)), "x") for n in range(5)]


class Numbered:
    isolated, seconds_per_step = False, 1e-6

    def __init__(self, number):
        self.number, self.fingerprint, self.runs = number, str(number), threading.Semaphore(0)

    def run(self, excitation):
        self.runs.release()
        return History(0.01, {}, Energy(0, 0, 0, 0, 0), 0.0, self.number, {})


def test_only_a_few_of_many_solvers_exist_at_a_time():
    alive, counts = weakref.WeakSet(), []

    def jobs():
        for number in range(30):
            alive.add(solver := Numbered(number))
            counts.append(len(alive))
            yield from (Job("", solver, excitation) for excitation in EXCITATIONS)

    with Runner(2) as runner:
        outcomes = runner.run("", jobs(), 150)
    assert [outcome.history.retries for outcome in outcomes] == [n // 5 for n in range(150)]
    assert max(counts) <= 8


def test_a_history_that_starts_early_runs_once_and_is_stored(tmp_path):
    job = Job("", Numbered(1), EXCITATIONS[0])
    for expected in ((1, 0), (0, 1)):
        with Runner(2, store=tmp_path) as runner:
            runner.start([job])
            assert not expected[0] or job.solver.runs.acquire(timeout=60)
            runner.run("", [job])
            assert (runner.ran, runner.reused) == expected
        assert not job.solver.runs.acquire(blocking=False)


def test_early_histories_that_have_not_begun_run_side_by_side_when_asked_for():
    both = threading.Barrier(2, timeout=60)

    class Paired(Numbered):
        def run(self, excitation):
            both.wait()
            return super().run(excitation)

    jobs = [Job("", Paired(number), EXCITATIONS[0]) for number in range(2)]
    with Runner(2) as runner:
        runner.start(jobs)
        assert [outcome.status for outcome in runner.run("", jobs)] == ["converged"] * 2


COPIES = """
import os, time
from verification.analysis.execution.forking import allow_forks, beside
own = os.getpid()
with beside(os.getpid, True) as result:
    assert result() == own, "a program that imports fivestep is never copied"
allow_forks()
for has_spare_core in (False, True):
    with beside(os.getpid, has_spare_core) as result:
        assert (result() != own) == has_spare_core
with beside(lambda: "here" if os.getpid() == own else os._exit(9), True) as result:
    assert result() == "here"
try:
    with beside(lambda: time.sleep(300), True), beside(lambda: 1 / 0, True) as result:
        result()
except ZeroDivisionError:
    print("raised here")
try:
    os.wait()
except ChildProcessError:
    print("none left")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux makes copies")
def test_a_copy_gives_the_result_or_the_error_and_never_outlives_its_block():
    options = {"cwd": ROOT, "env": os.environ, "text": True, "timeout": 120}
    output = subprocess.check_output([sys.executable, "-c", COPIES], **options)
    assert output.splitlines() == ["raised here", "none left"]
