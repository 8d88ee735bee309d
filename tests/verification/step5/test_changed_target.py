"""`verify` again after a change of targets runs no history, and gives the same results."""

from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_project
from tests.helpers.yielding_models import yielding_frame
from verification.analysis import pushover
from verification.analysis.execution.runner import Runner

FIRST = fs.Targets(drift_reduction=0.9)
OF_ANY_FRAME = [
    {"drift_reduction": 0.8, "drift_ratio": 0.05, "base_shear_reduction": 1.5},
    {"floor_acceleration": 50.0},
    {"uplift": 1e7},
]
LIMITS = {"io": 0.005, "ls": 0.02, "cp": 0.04}


@pytest.fixture
def analyses(monkeypatch):
    """The titles of the histories and pushovers that are run."""
    titles, submit, run_pushes = [], Runner._submit, pushover.run_pushes

    def counted_submit(runner, job):
        titles.append(job.title)
        return submit(runner, job)

    def counted_pushes(runner, title, pushes):
        titles.append(title)
        return run_pushes(runner, title, pushes)

    monkeypatch.setattr(Runner, "_submit", counted_submit)
    monkeypatch.setattr(pushover, "run_pushes", counted_pushes)
    return titles


@pytest.fixture
def no_figures(monkeypatch):
    for half in ("_opening", "_working"):
        monkeypatch.setattr(f"verification.report.step5.verification_report.{half}", lambda *_: ())


@pytest.mark.slow
@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize("code", [None, fs.CodeOptions(name="ec8")])
@pytest.mark.parametrize("yields", [False, True])
def test_a_changed_target_runs_nothing_again(tmp_path, analyses, yields, code):
    frame = yielding_frame(LIMITS, LIMITS, bays_y=(), floor_mass=15e3) if yields else None
    records = [shaking(1.5, seed=n, name=f"r{n}") for n in range(3)]
    project = small_project(frame, records=records, targets=FIRST, code=code)
    fs.verify(project, tmp_path, jobs=1)
    for stage in ("Cross-check", *["Pushover"] * yields):
        assert any(stage in title for title in analyses)
    known = set(analyses)
    for change in OF_ANY_FRAME + [{"hinge_level": "LS"}] * yields:
        analyses.clear()
        project = replace(project, targets=project.targets.model_copy(update=change))
        again = fs.verify(project, tmp_path, jobs=2)
        if code and not yields and "drift_ratio" not in change:
            # Another variant may now govern, and uplift makes the records' sign matter.
            assert all("mass" in title or "reversed" in title for title in analyses)
            assert "uplift" in change or known.isdisjoint(analyses)
        else:
            assert not analyses
    if yields and not code:
        assert again.to_dict() == fs.verify(project, jobs=1).to_dict()
