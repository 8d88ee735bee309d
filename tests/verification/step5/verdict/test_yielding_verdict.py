"""Step 5 of frames that yield, or collapse."""

import csv
import json
import re
from dataclasses import replace

import numpy as np
import pytest

import fivestep as fs
from interop.display import Display
from tests.helpers.models import shaking, small_project
from tests.helpers.reference import YIELDING_SCHOOL
from tests.helpers.scripts import assert_matches, run_script
from tests.helpers.yielding_models import HEIGHT, cantilever, with_diagonals, yielding_frame
from verification.report.step5.summary import summary_blocks

LIMITS = {"io": 0.001, "ls": 0.01, "cp": 0.02}
QUICK = fs.AnalysisOptions(engine="condensed")


def plane_frame(**laws):
    return yielding_frame(
        {**LIMITS, **laws}, {**LIMITS, **laws}, 45e3 / 2, bays_y=(), floor_mass=15e3
    )


def project_of(frame=None, scales=(3,), **options):
    records = [shaking(2.0, name=f"times {scale}").scaled(scale) for scale in scales]
    options.setdefault("analysis", QUICK)
    return small_project(frame or plane_frame(), records=records, **options)


def first_screen(result):
    return " ".join(map(str, summary_blocks(result, Display())))


def design_checks(result):
    return {check.name: check for check in result.checks if not check.numerical}


def test_with_no_strengths_the_first_screen_says_so():
    result = fs.verify(small_project(analysis=QUICK))
    assert "Strength was not checked" in first_screen(result)
    entry = result.to_dict()["directions"]["x"]
    assert (entry["strength"], entry["pushover"]) == (None, None)


def test_the_default_verdict_rests_on_drift_only_once_the_frame_yields():
    yielding, elastic = (fs.verify(project_of(scales=[scale])) for scale in (3, 0.2))
    assert list(design_checks(yielding)) == ["drift_reduction", "hinge_level"]
    assert "rests on drift" in first_screen(yielding)
    assert list(design_checks(elastic)) == ["shear_reduction", "drift_reduction", "hinge_level"]
    assert "rests on drift" not in first_screen(elastic)


@pytest.mark.slow
def test_targets_on_hinges_name_their_worst_place(tmp_path):
    targets = fs.Targets(plastic_rotation=0.5, hinge_level="io", residual_drift_ratio=0.05)
    auto = fs.AnalysisOptions()
    result = fs.verify(project_of(scales=[4], targets=targets, analysis=auto), tmp_path)
    checks, entry = design_checks(result), result.to_dict()["directions"]["x"]
    rotation = entry["models"]["D-NL"]["mean"]["plastic_rotation"]
    worst = entry["strength"]["D-NL"]["hinges"][0]
    assert rotation == worst["plastic_rotation"] == checks["plastic_rotation"].value > 0.001
    assert checks["hinge_level"].value == pytest.approx(rotation / 0.001)
    assert [check.name for check in result.checks if not check.ok] == ["hinge_level"]
    assert f'member "{worst["member"]}", end {worst["end"]}' in checks["hinge_level"].where
    assert {"plastic_rotation", "hinge_force"} <= set(entry["cross_check"]["differences"])
    bare, damped = (entry["strength"][name]["energy"] for name in ("UND", "D-NL"))
    assert bare["hinges"] > damped["hinges"] > 0 == bare["dampers"]
    with (tmp_path / "hinge_results.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["model"] == "D-NL"]
    assert max(float(row["plastic_rotation"]) for row in rows) == pytest.approx(rotation, rel=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targets": fs.Targets(hinge_level="LS")}, "have no LS"),
        (
            {
                "targets": fs.Targets(plastic_rotation=0.01),
                "analysis": fs.AnalysisOptions(yielding=False),
            },
            "remove yielding = false",
        ),
    ],
)
def test_a_target_that_cannot_be_judged_is_refused(options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.size(project_of(yielding_frame(), **options))


def test_yielding_needs_strengths():
    with pytest.raises(fs.InputError, match="nothing in the frame can yield"):
        fs.size(small_project(analysis=fs.AnalysisOptions(yielding=True)))


def column_with_a_damper(c, weight=0.0, **strength):
    frame = cantilever(weight, **strength)
    return replace(frame, dampers=(fs.Damper("D", "foot", "head", c, 1.0, 1e9, (1.0, 0.0, 0.0)),))


def test_without_yielding_demand_is_set_against_capacity():
    frame = column_with_a_damper(1e5, my33=50e3)
    result = fs.verify(project_of(frame, analysis=QUICK.model_copy(update={"yielding": False})))
    entry, column = result.to_dict()["directions"]["x"], frame.members[0].section
    flexibility = HEIGHT**3 / (3 * column.modulus * column.i33)
    flexibility += HEIGHT / (column.shear_modulus * column.as2)
    for name in ("UND", "D-NL"):
        moment = entry["models"][name]["mean"]["roof_displacement"] / flexibility * HEIGHT
        assert entry["strength"][name]["demand_capacity"] == pytest.approx(moment / 50e3)
        assert entry["models"][name]["mean"]["plastic_rotation"] == 0
    assert any("exceed their strength" in warning for warning in result.warnings)


def test_an_elastic_demand_includes_gravity():
    options = QUICK.model_copy(update={"yielding": False})
    result = fs.verify(project_of(scales=[1e-6], analysis=options))
    hinges = result.design.hinges
    from_gravity = max(
        abs(m) / (h.law.positive if m > 0 else h.law.negative)
        for m, h in zip(hinges.gravity_forces, hinges.hinges, strict=True)
    )
    found = result.to_dict()["directions"]["x"]["strength"]["D-NL"]["demand_capacity"]
    assert found == pytest.approx(from_gravity, rel=1e-4)
    assert found > 0.3


def test_the_pushover_gives_asce_7_its_yield_strength_unless_the_project_does():
    frame = column_with_a_damper(5e4, my33=90e3, my33_negative=60e3)
    for given, expected in ((None, 20e3), (35e3, 35e3)):
        result = fs.verify(project_of(frame, [1], asce7=fs.Asce7Options(yield_strength=given)))
        mode = result.to_dict()["directions"]["x"]["asce7"]["elf"]["design"]["modes"][0]
        assert mode["base_shear"] == pytest.approx(expected, rel=1e-3)
        assert mode["ductility"] > 1


def test_the_axial_range_of_a_column_is_gravity_and_the_history():
    result = fs.verify(project_of(with_diagonals(plane_frame(), c=400e3), [4]))
    direction = result.directions["x"]
    ranges = {
        one["member"]: one
        for one in result.to_dict()["directions"]["x"]["strength"]["axial_ranges"]
    }
    column = ranges["M2"]
    assert column["gravity"] == pytest.approx(-2 * 22.5e3 * 3)
    swing = max(column["most"] - column["gravity"], column["gravity"] - column["least"])
    assert swing == pytest.approx(direction.assessment.members.history[1, 0], rel=1e-4)
    assert column["change"] == pytest.approx(0.4 / 12**0.5 * swing / 120e3)
    assert any("by over 10 %" in warning for warning in result.warnings)


def collapsing(c, scales, **options):
    analysis = fs.AnalysisOptions(p_delta=True, **options)
    records = [shaking(5.0, name=f"times {scale}").scaled(scale) for scale in scales]
    return small_project(
        column_with_a_damper(c, 400e3, my33=30e3), records=records, analysis=analysis
    )


def assert_report_is_whole(folder):
    json.loads((folder / "results.json").read_text(), parse_constant=pytest.fail)
    text = re.sub(r"base64,[^\"]*", "", (folder / "report.html").read_text(encoding="utf-8"))
    text += "".join(path.read_text(encoding="utf-8") for path in folder.glob("*.csv"))
    assert not re.findall(r".{0,60}\b(?:nan|inf)\b", text)


@pytest.mark.slow
def test_a_collapse_fails_the_verdict_is_named_and_is_never_averaged_in(tmp_path):
    result, alone = (
        fs.verify(collapsing(1e4, [0.2, 4]), tmp_path),
        fs.verify(collapsing(1e4, [0.2])),
    )
    check = design_checks(result)["collapse"]
    assert (result.passed, check.value, check.record) == (False, 1, "times 4")
    assert any('D-NL collapses under "times 4"' in warning for warning in result.warnings[:2])
    model = result.to_dict()["directions"]["x"]["models"]["D-NL"]
    assert [(one["status"], one["drift_ratio"] is None) for one in model["records"]] == [
        ("converged", False),
        ("collapsed", True),
    ]
    expected = alone.directions["x"].nonlinear.worst.drift_ratio
    assert model["mean"]["drift_ratio"] == model["worst"]["drift_ratio"] == pytest.approx(expected)
    assert_report_is_whole(tmp_path)
    assert fs.verify(collapsing(1e4, [0.2, 4]), tmp_path).to_dict() == result.to_dict()  # stored


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("engine", ["auto", pytest.param("opensees", marks=pytest.mark.slow)])
def test_a_frame_that_collapses_under_every_record_still_gets_its_report(tmp_path, engine):
    result = fs.verify(collapsing(1e4, [4], engine=engine, property_bounds=(0.9, 1.1)), tmp_path)
    assert "The frame collapses along x" in first_screen(result)
    assert result.to_dict()["directions"]["x"]["models"]["D-NL"]["mean"]["drift_ratio"] is None
    assert_report_is_whole(tmp_path)


@pytest.mark.slow
def test_dampers_that_save_a_frame_from_collapse_pass(tmp_path):
    result = fs.verify(collapsing(4e5, [4]), tmp_path)
    assert result.passed
    assert any('UND collapses under "times 4"' in warning for warning in result.warnings)
    damped = result.directions["x"].nonlinear.worst.drift_ratio
    assert design_checks(result)["drift_reduction"].value == pytest.approx(damped / 0.1, rel=0.02)
    assert_report_is_whole(tmp_path)


def test_a_frame_that_is_left_leaning_is_pointed_out_unless_a_target_judges_it():
    kick = fs.Motion("kick", 0.01, np.r_[0, 40.0, np.zeros(200)])
    project = small_project(column_with_a_damper(1e4, my33=60e3), records=[kick], analysis=QUICK)
    judged = replace(project, targets=fs.Targets(residual_drift_ratio=0.005))
    assert any("has a residual drift ratio" in warning for warning in fs.verify(project).warnings)
    result = fs.verify(judged)
    assert not result.passed
    assert not any("has a residual drift ratio" in warning for warning in result.warnings)


def test_a_batch_keeps_collapses_apart():
    project = collapsing(1e4, [0.2, 4])
    with fs.Batch(1) as batch:
        modes = batch.modal(fs.size(project).frame)
        yielding = batch.respond(modes, project.records, [])
        elastic = batch.respond(modes, project.records, [], yielding=False)
    assert (list(yielding.records), list(yielding.collapses)) == (["1: times 0.2"], ["2: times 4"])
    assert len(elastic.records) == 2


@pytest.mark.slow
def test_a_shear_building_of_wen_springs_is_verified(tmp_path):
    frame = fs.shear_building(
        storeys=2, mass=25e3, stiffness=3e7, strength=12e4, hardening=0.05, exponent=5
    )
    result = fs.verify(project_of(frame, [2], analysis=fs.AnalysisOptions()), tmp_path)
    assert all(check.ok for check in result.checks if check.numerical)
    assert (
        result.to_dict()["directions"]["x"]["strength"]["UND"]["hinges"][0]["spring"] == "storey 1"
    )
    assert_report_is_whole(tmp_path)


@pytest.mark.slow
def test_tuning_keeps_a_limit_on_the_hinges(tmp_path):
    targets = fs.Targets(hinge_level="LS", drift_ratio=0.01)
    tuned = fs.tune(project_of(scales=[4], targets=targets), tmp_path)
    assert design_checks(tuned.verification)["hinge_level"].ok
    (saved,) = tmp_path.rglob("project.toml")
    assert fs.load_project(saved).targets == targets
    assert fs.load_project(saved).frame.has_strengths


@pytest.fixture(scope="module")
def verified():
    frame = plane_frame(hysteresis="kinematic", a=0.001, b=0.3, c=0.7)
    beam = replace(frame.members[2], hinges=(0.0, 0.5, 1.0), offsets=(0.2, 0.2), rigid_factor=1.0)
    frame = replace(frame, members=(*frame.members[:2], beam, *frame.members[3:]))
    analysis = fs.AnalysisOptions(engine="opensees", p_delta=True, time_step=0.005)
    project = small_project(frame, records=[shaking(1.0).scaled(5)], analysis=analysis)
    return project, fs.verify(project)


@pytest.mark.slow
@pytest.mark.parametrize("interpreter", ["python", "tkinter", "OpenSees", "xara"])
def test_the_scripts_have_the_hinges_and_gravity(verified, tmp_path, interpreter):
    project, result = verified
    language = "opensees-py" if interpreter == "python" else "opensees-tcl"
    (script,) = fs.export(project, language, tmp_path / "model.script")
    periods, histories = run_script(script, language, interpreter)
    assert_matches(result, periods, histories, rel=1e-3)
    rotation = result.directions["x"].nonlinear.mean.plastic_rotation
    assert float(histories[0]["plastic_rotation"]) == pytest.approx(rotation, rel=1e-3)
    assert rotation > 0.001


@pytest.mark.slow
def test_a_script_stops_at_a_collapse(tmp_path):
    project = collapsing(1e4, [4], engine="condensed")
    (history,) = fs.verify(project).directions["x"].nonlinear.collapses.values()
    (script,) = fs.export(project, "opensees-py", tmp_path / "model.py")
    (printed,) = run_script(script, "opensees-py")[1]
    assert printed["collapsed_at"] == pytest.approx(history.collapse.time, abs=0.03)


def test_the_live_model_stands_under_its_gravity():
    live = fs.live_model(project_of())
    live.ops.reactions()
    supports = [live.ops.nodeReaction(live.nodes[label], 3) for label in ("A1-0", "A2-0")]
    assert np.sum(supports) == pytest.approx(2 * 22.5e3 * 6)


@pytest.mark.slow
def test_the_sample_passes(cli):
    done = cli("verify", YIELDING_SCHOOL, "--out", "out", "--engine", "condensed")
    assert "PASS" in done.stdout
    assert "372 hinges" in done.stdout  # 300 at the ends, and two in each of 36 spans
