"""Workers, clusters, the store of finished histories, and failures."""

import itertools
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import psutil
import pytest

import fivestep as fs
from builders import runtime
from fivestep_core.motions.excitation import Excitation
from tests.helpers.models import (
    history,
    model_of,
    oscillator,
    shaking,
    small_frame,
    small_project,
    solver_of,
)
from tests.helpers.models import runner as shared_runner
from tests.helpers.reference import ROOT
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.execution.runner import Job, Runner
from verification.analysis.opensees import solver as opensees
from verification.analysis.route import Run, respond
from verification.analysis.stepping import CheckedPeaks
from verification.analysis.suite import SuiteModel
from verification.design.methods import design_project
from verification.step5.run import verify_design

PROJECT = small_project(records=[shaking(2.0, seed=n, name=f"r{n}") for n in range(2)])


class Crashing:
    fingerprint, isolated = "crash", True
    seconds_per_step = 1e-6

    def run(self, excitation):
        os._exit(9)


def job(solver, name):
    return Job("D-NL along x", solver, Excitation.of(fs.Record(shaking(name=name)), "x", 0.01))


def counted(project, store):
    with Runner(1, store=store) as runner:
        result = verify_design(design_project(project, runner), runner, "condensed")
    return result.to_dict(), runner.ran


def test_results_do_not_depend_on_the_workers():
    alone = fs.verify(PROJECT, engine="condensed", jobs=1).to_dict()
    assert fs.verify(PROJECT, engine="condensed", jobs=3).to_dict() == alone
    with ThreadPoolExecutor(2) as executor:
        assert fs.verify(PROJECT, engine="condensed", executor=executor).to_dict() == alone


def test_a_dask_cluster_gives_the_same_results():
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        remote = fs.verify(PROJECT, scheduler=cluster.scheduler_address).to_dict()
        assert cluster.scheduler.n_tasks > 10
    assert remote == fs.verify(PROJECT).to_dict()


@pytest.mark.slow
def test_a_freshly_compiled_kernel_and_a_cached_one_agree_to_the_last_digit(tmp_path):
    script = (
        "import fivestep as fs; from tests.helpers.models import shaking, small_project; "
        "records = [shaking(2.0, seed=n, name=f'r{n}') for n in range(2)]; "
        "print(fs.verify(small_project(records=records), engine='condensed').to_dict())"
    )
    options = {
        "cwd": ROOT,
        "env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
    }
    fresh = subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], **options)
    assert list(tmp_path.rglob("*.nbc"))
    assert subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], **options) == fresh


def test_a_rerun_does_only_what_is_missing(tmp_path):
    first, _ = counted(PROJECT, tmp_path)
    assert counted(PROJECT, tmp_path) == (first, 0)

    lost, damaged = sorted(tmp_path.iterdir())[:2]
    lost.unlink()
    damaged.write_bytes(damaged.read_bytes()[:-3])
    assert counted(PROJECT, tmp_path) == (first, 2)

    weak = shaking(2.0, seed=5, name="weak").scaled(0.5)
    assert counted(replace(PROJECT, records=[*PROJECT.records, weak]), tmp_path)[1] == 2 * 3


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        {"design": fs.DesignOptions(damping=0.21, alpha=0.3)},
        {"analysis": fs.AnalysisOptions(inherent_damping=0.03)},
        {"records": [record.scaled(1.01) for record in PROJECT.records]},
    ],
)
def test_a_changed_project_never_gets_stale_histories(tmp_path, change):
    counted(PROJECT, tmp_path / "used")
    changed = replace(PROJECT, **change)
    assert counted(changed, tmp_path / "used")[0] == counted(changed, tmp_path / "fresh")[0]


def test_a_crash_is_named_in_its_place_and_stops_no_other_history(tmp_path):
    good = job(opensees.OpenSeesSolver(model_of(oscillator(1e5, 0.5))), "fine")
    with Runner(1, store=tmp_path) as runner:
        crashed, fine = runner.run("", [job(Crashing(), "fatal"), good])
    assert (crashed.status, crashed.history, fine.status) == ("failed", None, "converged")
    assert crashed.cause.startswith('D-NL along x, record "fatal": its worker process crashed')
    with Runner(1, store=tmp_path) as runner:
        runner.run("", [good])
        assert (runner.ran, runner.reused) == (0, 1)


@pytest.mark.slow
def test_a_failed_run_leaves_the_last_report(tmp_path, monkeypatch):
    fs.verify(PROJECT, tmp_path, engine="condensed")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}

    def fail(self, excitation):
        raise fs.AnalysisError("no convergence")

    monkeypatch.setattr(CondensedSolver, "run", fail)
    with pytest.raises(fs.AnalysisError, match='record "new": no convergence'):
        fs.verify(replace(PROJECT, records=[shaking(seed=9, name="new")]), tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


def test_a_retried_step_leaves_rigid_floors_whole(monkeypatch):
    frame = small_frame(eccentricity=(0.5, 0.3))
    frame = replace(frame, dampers=(fs.Damper("D", "A1-0", "A2-1", 5e4, 0.5, 1e8),))
    model, motion = model_of(frame, records_forces=True), shaking(1.5)
    expected = history(model, motion)
    ops, calls = runtime.opensees(), itertools.count(1)
    analyze = ops.analyze

    def fail_once(*arguments):
        if next(calls) != 150:
            return analyze(*arguments)
        ops.test("NormDispIncr", -1.0, 30)
        failed = analyze(*arguments)
        ops.test("NormDispIncr", 1e-9, 100)
        return failed

    monkeypatch.setattr(ops, "analyze", fail_once)
    retried = opensees.OpenSeesSolver(model).run(Excitation.of(fs.Record(motion), "x", 0.005))
    assert retried.retries == 1
    names = ("displacement", "edge_drift", "stroke", "member_force")
    assert max(CheckedPeaks(names).differences(retried, expected).values()) < 0.005


def test_each_run_gets_its_own_histories_though_the_records_share_a_name():
    motions = {str(seed): shaking(seed=seed, name="one name") for seed in range(3)}
    cases = {key: Excitation.of(fs.Record(motion), "x") for key, motion in motions.items()}
    periods = (0.3, 0.9)
    models = [SuiteModel("", solver_of(model_of(oscillator(1e5, t))), 0.002) for t in periods]
    responses = respond(shared_runner(), "", [Run(model, cases, "x", ()) for model in models])
    for period, response in zip(periods, responses, strict=True):
        exact = {
            key: fs.oscillator_peaks(motion, period, 0.0)[0] for key, motion in motions.items()
        }
        ours = {key: peaks.roof_displacement for key, peaks in response.records.items()}
        assert ours == pytest.approx(exact, rel=0.01)


def test_a_batch_goes_on_past_a_failure_and_never_averages_it(monkeypatch):
    true_run = CondensedSolver.run

    def run(self, excitation):
        if excitation.name == "bad":
            raise fs.AnalysisError("no convergence")
        return true_run(self, excitation)

    monkeypatch.setattr(CondensedSolver, "run", run)
    motions = [shaking(name="bad"), shaking(seed=1, name="good")]
    with fs.Batch(1) as batch:
        modes = batch.modal(oscillator(1e5, 0.5))
        with pytest.raises(fs.AnalysisError, match='record "bad": no convergence'):
            batch.respond(modes, motions, [])
        response = batch.respond(modes, motions, [], allow_failures=True)
    assert (list(response.records), list(response.failures)) == (["2: good"], ["1: bad"])
    with pytest.raises(fs.AnalysisError, match="no mean peak"):
        _ = response.mean


@pytest.mark.slow
def test_steps_that_fail_are_subdivided_counted_and_still_right(monkeypatch):
    model = model_of(oscillator(1e5, 0.6, c=8e4, alpha=0.15, k=4e9))
    excitation = Excitation.of(fs.Record(shaking(1.0)), "x", 0.01)
    expected = opensees.OpenSeesSolver(model).run(excitation)
    monkeypatch.setattr(opensees.dynamic, "MOST_ITERATIONS", 4)
    retried = opensees.OpenSeesSolver(model).run(excitation)
    assert retried.retries > expected.retries
    assert retried.peaks["displacement"] == pytest.approx(expected.peaks["displacement"], rel=0.01)

    monkeypatch.setattr(opensees.dynamic, "convergence_tolerance", lambda *_: -1.0)
    with pytest.raises(fs.AnalysisError, match="did not converge at"):
        opensees.OpenSeesSolver(model).run(excitation)


WAITING = """
import time
from verification.analysis.execution.runner import Runner
with Runner(1) as runner:
    runner.in_worker("start", abs, 1)
    print("ready", flush=True)
    runner.in_worker("wait", time.sleep, {seconds})
"""


def test_workers_end_with_a_parent_that_is_killed():
    command = [sys.executable, "-c", WAITING.format(seconds=300)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert children

    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    for _ in range(300):
        if not any(map(is_alive, children)):
            break
        time.sleep(0.1)
    assert not any(map(is_alive, children))


def test_workers_are_ended_with_no_program_on_the_path():
    command = [sys.executable, "-c", WAITING.format(seconds=0)]
    done = subprocess.run(command, env={**os.environ, "PATH": ""}, timeout=120, check=False)
    assert done.returncode == 0
