"""A column that the dampers crush fails the verdict."""

from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.reference import ROOT

STRENGTH, STIFFNESS = 1500e3, 30e9 * 0.09 / 3.6  # of the slim columns, in N and N/m


def slim_columns(scale=1.0, **changes):
    project = fs.load_project(ROOT / "tests/buildings/false-collapse")
    record = fs.motions(project)["x"][0].scaled(scale)
    analysis = project.analysis.model_copy(update={"engine": "condensed"})
    return replace(project, records=[record], code=None, analysis=analysis, **changes)


def capacity(checks):
    (check,) = (check for check in checks if check.name == "member_capacity")
    return check


def test_a_crushed_column_fails(tmp_path):
    result = fs.verify(slim_columns(), tmp_path)
    check = capacity(result.checks)
    assert [c.name for c in result.checks if not c.ok] == ["member_capacity"]
    assert 'P of member "CD1"' in check.where
    # In a plain OpenSeesPy model with a little vertical mass, CD1 shortens by 62 mm.
    assert check.value == pytest.approx(1 + 0.062 * STIFFNESS / STRENGTH, rel=0.05)
    assert "A column is crushed or buckles" in (tmp_path / "report.html").read_text("utf-8")


def test_below_its_strength_a_column_has_its_force_over_that_strength():
    result = fs.verify(slim_columns(0.2))
    forces = result.history(0, responses=["hinge_force"])["hinge_force"].filter(like=" p_")
    assert capacity(result.checks).value == pytest.approx(-np.min(forces) / STRENGTH, rel=1e-4)
    assert result.passed


def test_a_column_that_is_crushed_at_the_added_mce_fails_the_verdict():
    asce = {"schedule": fs.ScheduleOptions(code="asce7"), "asce7": fs.Asce7Options(mce_factor=3)}
    result = fs.verify(slim_columns(0.2, **asce))
    (failed,) = (check for check in result.checks if not check.ok)
    assert (failed.name, failed.where[-5:]) == ("member_capacity", "; MCE")
