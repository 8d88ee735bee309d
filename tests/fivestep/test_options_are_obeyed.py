"""An option or argument has its effect on every path, and nothing is skipped in silence."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from tests.helpers.models import SPECTRUM, oscillator, shaking, small_frame, small_project
from tests.helpers.reference import SCHOOL
from verification.analysis.execution.runner import Runner
from verification.design import methods


def test_records_that_share_a_name_all_count():
    strong = [shaking(seed=n, name=f"artificial {n}").scaled(4) for n in range(1, 5)]
    project = small_project(
        small_frame(bays_y=()), records=strong, motions=fs.MotionOptions(generate=4)
    )
    named_apart = replace(project, records=[replace(m, name=f"own {m.name}") for m in strong])
    shared, apart = (fs.verify(one, engine="condensed") for one in (project, named_apart))
    assert len(shared.to_dict()["directions"]["x"]["models"]["D-NL"]["records"]) == 8
    assert [check.value for check in shared.checks] == [check.value for check in apart.checks]


def test_a_renamed_record_cannot_take_another_s_name():
    records = [shaking(seed=n, name=name) for n, name in enumerate(["a", "a", "a (1)"])]
    (chosen,) = fs.motions(small_project(small_frame(bays_y=()), records=records)).values()
    assert len({record.name for record in chosen}) == 3


def test_a_batch_gives_the_same_response_from_either_kind_of_modes():
    design = fs.size(small_project(small_frame(storeys=6, bays_x=[3.0], bays_y=())))
    laws, motions = [(4 * d.c, d.alpha, math.inf) for d in design.dampers], [shaking()]
    with fs.Batch(1) as batch:
        expected = batch.respond(batch.modal(design.frame), motions, laws).mean
        found = batch.respond(fs.modal(design.frame), motions, laws).mean
    assert found.drift == pytest.approx(expected.drift, rel=1e-6)


def test_the_modes_of_a_project_include_its_p_delta():
    frame = replace(oscillator(1e5, 1.0), active=frozenset({"ux", "uz"}))
    project = fs.Project(frame, SPECTRUM, analysis=fs.AnalysisOptions(p_delta=True))
    # A column fixed against turning at both ends loses 6 P / 5 L of its sway stiffness.
    omega_squared = (2 * math.pi) ** 2 - 1.2 * 9.80665 / 3.0
    assert fs.modal(project).period(0) == pytest.approx(2 * math.pi / math.sqrt(omega_squared))


def test_an_engine_is_named_in_any_letter_case_or_refused(tmp_path):
    (model,) = fs.export(small_project(records=[shaking(0.5)]), "s2k", tmp_path / "model.s2k")
    engines = ("OpenSees", "opensees", "condensed")
    typed, plain, other = (fs.run_case(model, "FS-X1", engine=e).to_dict() for e in engines)
    assert typed == plain != other
    with pytest.raises(fs.InputError, match='not "open"'):
        fs.run_case(model, "FS-X1", engine="open")


@pytest.mark.slow
def test_tuning_verifies_in_the_project_s_engine():
    analysis = fs.AnalysisOptions(engine="opensees")
    project = small_project(oscillator(1e5, 0.6, alpha=0.3), analysis=analysis)
    assert fs.tune(project).verification.engine == "opensees"


@pytest.mark.parametrize("name", ["school", "frames", "velocities"])
def test_every_study_takes_the_number_of_jobs(name, monkeypatch):
    def stop(self, jobs=None, **options):
        raise SystemExit(jobs)

    monkeypatch.setattr(Runner, "__init__", stop)
    with pytest.raises(SystemExit, match="3"):
        fs.study(name, jobs=3)


def test_methods_that_cannot_be_compared_are_noted_and_other_errors_are_raised(monkeypatch):
    dampers = (
        fs.Damper("working", "A1-0", "A2-1", 3e4, 0.5, 1e8),
        fs.Damper("on one floor", "A1-1", "A2-1", 3e4, 0.5, 1e8),
    )
    result = fs.verify(small_project(replace(small_frame(bays_y=()), dampers=dampers)))
    assert result.directions["x"].assessment.methods == {}
    assert any('not compared: damper "on one floor"' in note.text for note in result.notes)

    def refuse(*arguments):
        raise fs.InputError("something else")

    monkeypatch.setattr(methods, "_original", refuse)
    with pytest.raises(fs.InputError, match="something else"):
        fs.verify(small_project())


@pytest.mark.slow
def test_a_comparison_that_skips_a_case_does_not_pass(cli, tmp_path):
    (tmp_path / "theirs.csv").write_text(
        "quantity,case,object,component,value,unit\n"
        "period,,1,,0.8,s\n"
        "displacement,MISSING,A1-3,ux,10,mm\n"
    )
    found = cli("compare", SCHOOL, "theirs.csv", "--json", code=1).json
    assert (found["passed"], found["skipped"]) == (False, ["MISSING"])
    assert all(row["ok"] for row in found["rows"])
    assert "INCOMPLETE" in (tmp_path / "comparison.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_halving_the_step_changes_no_storey_s_peak_by_more_than_is_reported():
    project = fs.load_project(SCHOOL)
    along_x = replace(project, design=project.design.model_copy(update={"directions": ("x",)}))
    result = fs.verify(along_x, engine="condensed").directions["x"]
    check = result.step_checks["D-NL"]
    halved = replace(along_x, analysis=fs.AnalysisOptions(time_step=check.step / 2))
    fine = fs.verify(halved, engine="condensed").directions["x"].models["D-NL"]
    coarse = result.models["D-NL"].records[check.record]
    for name, allowed in (("drift", 0.01), ("velocity", 0.02), ("acceleration", 0.02)):
        change = np.abs(getattr(coarse, name) / getattr(fine.records[check.record], name) - 1).max()
        assert change == pytest.approx(check.changes[name], rel=1e-6)
        assert change <= allowed
