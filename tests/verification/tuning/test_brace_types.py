"""Tuning with diagonals and chevrons."""

from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.models import runner, small_project
from tests.helpers.plain_chevrons import chevron_project
from verification.design.methods import design_project
from verification.tuning.places import all_places
from verification.tuning.problem import Problem

BAY = ("A1-0", "A2-0")


def places(**options):
    bays = [fs.BayChoice(BAY, 1, "chevron"), ("A1-0", "B1-0")]
    project = small_project(bays=bays, tuning=fs.TuningOptions(**options))
    return all_places(design_project(project, runner()))


def test_a_panel_keeps_its_type_when_all_bays_are_offered():
    own, added = places(candidates="all", types=("diagonal", "chevron"))
    assert [damper.on_chevron for damper in own[:3]] == [True, True, False]
    assert not [d for d in added if {d.node_i, d.node_j} <= {*BAY, "A1-1", "A2-1"}]
    assert sum(d.on_chevron for d in added) == 2 * sum(not d.on_chevron for d in added) > 0


def test_a_bay_can_be_forbidden_in_some_storeys():
    _, added = places(candidates=[("B1-0", "B2-0")], forbidden=[fs.BayChoice(("B1-0", "B2-0"), 1)])
    assert added
    assert "B1-0" not in [damper.node_i for damper in added]


def test_a_panel_takes_one_type_at_a_time():
    tuning = fs.TuningOptions(candidates=[fs.BayChoice(BAY, 1)])
    problem = Problem.of(design_project(chevron_project(tuning=tuning), runner()), runner())
    assert problem.keeps_count_rules(problem.start)
    assert not problem.keeps_count_rules(problem.start + 1)


@pytest.mark.slow
def test_the_tuned_project_keeps_its_chevrons(tmp_path):
    tuning = fs.TuningOptions(candidates=[fs.BayChoice(BAY, None, "chevron"), BAY])
    project = replace(
        chevron_project(tuning=tuning, targets=fs.Targets(drift_ratio=0.004)), bays=()
    )
    tuned = fs.tune(project, tmp_path / "tuned", jobs=1)
    verified = tuned.verification
    (drift,) = (check for check in verified.checks if check.name == "drift_ratio")
    assert verified.passed
    # The search saw the legs that the final design has.
    assert drift.value / 0.004 == pytest.approx(tuned.directions["x"].tuned.worst, rel=0.005)
    stored = fs.size(tmp_path / "tuned").frame
    assert stored.chevrons
    assert [own.tube for own in stored.chevrons] == [
        own.tube for own in verified.design.frame.chevrons
    ]
