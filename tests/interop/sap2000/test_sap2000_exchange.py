"""Writing .s2k, running its cases, and comparing results."""

import math
import re
from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.models import history, model_of, shaking, small_frame, small_project, turned
from tests.helpers.reference import ROOT, SCHOOL
from tests.helpers.sap_models import OSCILLATOR
from tests.helpers.sap_text import I33, E, cantilever, static
from verification.analysis.stepping import CheckedPeaks

MODEL = ROOT / "samples/school-s2k/school.s2k"
STIFFNESS = 3 * E * I33 / 64


@pytest.mark.parametrize("engine", ["condensed", "opensees"])
def test_a_modal_history_finds_its_record_beside_the_model(tmp_path, engine):
    path, motion = cantilever(tmp_path, OSCILLATOR, upright=True), shaking()
    with pytest.raises(fs.InputError, match=r'"quake\.txt".*missing'):
        fs.run_case(path, "H")
    (tmp_path / "Quake.TXT").write_text("title\n" + "\n".join(map(str, motion.acceleration)))
    exact = (
        2 * 5e4 * fs.response_spectrum(motion, 2 * math.pi * math.sqrt(5e4 / STIFFNESS), 0.03)[0]
    )
    assert fs.run_case(path, "h", engine=engine).to_dict()["base_shear"]["x"] == pytest.approx(
        exact, rel=0.01
    )


def test_a_spectrum_case_at_an_angle(tmp_path):
    result = static(cantilever(tmp_path, OSCILLATOR, upright=True), "S")
    assert result["peak_displacement"]["2"][0] == pytest.approx(5e4 * 1.5 / STIFFNESS)


def assert_cases_repeat(project, path):
    verified = fs.verify(project, engine="condensed")
    for direction, result in verified.directions.items():
        ours, case = result.models["D-NL"].mean, fs.run_case(path, f"FS-{direction}1").to_dict()
        assert case["base_shear"][direction] == pytest.approx(ours.base_shear, rel=1e-4)
        assert [link["force"] for link in case["links"].values()] == pytest.approx(
            ours.damper_forces, rel=1e-3, abs=1
        )


@pytest.mark.parametrize("plane", [False, True])
def test_a_written_model_reads_back_with_the_same_histories(tmp_path, plane):
    frame = small_frame(bays_y=() if plane else (5.0,), density=2500.0, eccentricity=(0.4, 0.0))
    odd = replace(
        frame.members[2],
        angle=0.3 * (not plane),
        fixity_j=(*[math.inf] * 5, 2e7),
        offsets=(0.2, 0.1),
        rigid_factor=0.5,
    )
    project = small_project(
        replace(frame, members=(*frame.members[:2], odd, *frame.members[3:])),
        analysis=fs.AnalysisOptions(p_delta=plane),
    )
    assert_cases_repeat(project, *fs.export(project, "s2k", tmp_path / "out.s2k"))


def test_the_users_file_is_kept_line_for_line_in_its_own_units(tmp_path):
    text = re.sub(r"(=-?\d+)\.(\d)", r"\1,\2", MODEL.read_text().replace("KN, m, C", "Tonf, m, C"))
    source = tmp_path / "mine.s2k"
    source.write_bytes(
        text.replace("END TABLE", 'TABLE:  "NOTES"\n   Item=Città\n \nEND TABLE')
        .replace("\n", "\r\n")
        .encode("cp1252")
    )
    project = small_project(fs.read_frame(source))
    (path,) = fs.export(project, "s2k", tmp_path / "damped.s2k")
    written = iter(path.read_bytes().split(b"\r\n"))
    assert all(line in written for line in source.read_bytes().split(b"\r\n"))
    assert b"CExp=0,3" in path.read_bytes()
    assert_cases_repeat(project, path)
    with pytest.raises(fs.InputError, match="the model itself"):
        fs.export(project, "s2k", source)


@pytest.mark.slow
def test_the_four_forms_of_the_school_verify_alike():
    folders = (SCHOOL, *(ROOT / f"samples/school-{form}" for form in ("s2k", "dxf", "e2k")))
    first, *others = (
        fs.verify(
            replace(fs.load_project(f), records=[shaking()], motions=fs.MotionOptions()),
            engine="condensed",
        )
        for f in folders
    )
    for other in others:
        for direction, result in first.directions.items():
            ours, theirs = (
                one.models["D-NL"].mean for one in (result, other.directions[direction])
            )
            assert [theirs.damper_force, theirs.frame_shear, *theirs.drift] == pytest.approx(
                [ours.damper_force, ours.frame_shear, *ours.drift], rel=1e-4
            )


def test_the_engines_agree_with_shells_springs_and_p_delta():
    from fivestep_core.damping import rayleigh_damping
    from fivestep_core.structure.gravity import with_gravity

    frame = small_frame()
    shells = (
        fs.Shell("wall", ("A1-0", "B1-0", "B1-1", "A1-1"), 3e9, 0.2, 0.1, (1, 0.35, 1)),
        fs.Shell("slab", ("A1-1", "A2-1", "B2-1", "B1-1"), 30e9, 0.2, 0.15, thick=True),
        fs.Shell("roof", ("A1-2", "A2-2", "B2-2"), 30e9, 0.2, 0.15),
    )
    spring = fs.Spring("tie", "A2-1", "A2-2", (2e6, 0, 0, 0, 0, 0))
    frame = replace(
        frame,
        shells=shells,
        springs=(spring,),
        dampers=(fs.Damper("D", "A1-0", "A2-1", 1e5, 0.3, 1e8),),
    )
    model = model_of(
        with_gravity(frame, True), rayleigh_damping(0.05, (0.4, 0.1)), records_forces=True
    )
    pair = [history(model, shaking(1.0), engine) for engine in ("condensed", "opensees")]
    assert (
        max(
            CheckedPeaks(("drift", "base_shear", "damper_force", "reaction"))
            .differences(*pair)
            .values()
        )
        < 0.01
    )


def test_modes_are_paired_by_direction_and_a_common_factor_points_to_the_mass(cli, tmp_path):
    table = "quantity,object,component,value\n" + "".join(
        f"period,{n},,{period}\nmass_ratio,{n},{axis},{ratio}\n"
        for n, period, axis, ratio in (
            (1, 0.88, "y", 0.826),
            (2, 0.516, "rz", 0.85),
            (3, 0.576, "x", 0.851),
        )
    )
    (tmp_path / "theirs.csv").write_text(table)
    found = cli("compare", SCHOOL, "theirs.csv", "--json", code=1).json
    periods = [row for row in found["rows"] if row["quantity"].startswith("period")]
    assert [row["ours"] for row in periods] == pytest.approx([0.800, 0.469, 0.524], abs=5e-4)
    assert "Total mass" in found["advice"][0]
    assert "<img" in (tmp_path / "comparison.html").read_text(encoding="utf-8")


def test_result_tables_and_a_log_are_compared(cli, tmp_path):
    path = cantilever(tmp_path, OSCILLATOR, upright=True)
    (tmp_path / "run.LOG").write_text(
        " Found mode 1 of 1: EV= 1.0E+01, f= 1.0, T= "
        f"{2 * math.pi * math.sqrt(5e4 / STIFFNESS):.6f}\n"
    )
    (tmp_path / "results.csv").write_text(
        "TABLE:  Joint "
        f"Displacements\nJoint,OutputCase,CaseType,U1\n"
        f"Text,Text,Text,mm\n2,P,LinStatic,{1e6 / STIFFNESS}\n"
        "TABLE:  Base "
        "Reactions\nOutputCase,GlobalFX,GlobalFY,GlobalFZ\nText,KN,KN,KN\nP,-1,0,0\nWIND,5,0,0\n"
        "TABLE:  Element Forces - "
        "Frames\nFrame,Station,OutputCase,M3\nText,m,Text,KN-m\n1,0,P,4\n1,2,P,2\n1,4,P,0\n"
    )
    done = cli("compare", path, "run.LOG", "results.csv", "--json", code=1)
    assert done.json["skipped"] == ["WIND"]
    assert [abs(row["difference"]) < 1e-4 for row in done.json["rows"]] == [True] * 4
    assert '"WIND" is not compared' in done.stderr
    assert cli("run", path, "--case", "P", "--json").json["base_shear"]["x"] == pytest.approx(1e3)


@pytest.mark.slow
def test_a_project_with_result_files_gets_a_comparison(tmp_path):
    (tmp_path / "theirs.csv").write_text("quantity,object,value\nperiod,1,9\n")
    result = fs.verify(
        small_project(compare=[tmp_path / "theirs.csv"]), tmp_path, engine="condensed"
    )
    assert any("differ from the other program" in warning for warning in result.warnings)
    assert "Comparison with another program" in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    )


def test_the_cases_of_a_turned_plan_shake_it_along_its_own_axes(tmp_path):
    project = small_project(turned(small_frame(), 0.5), records=[shaking(1.5)])
    (model,) = fs.export(project, "s2k", tmp_path / "model.s2k")
    theirs = fs.run_case(model, "FS-Y1").to_dict()["base_shear"]
    ours = fs.verify(project, engine="condensed").directions["y"].models["D-NL"].mean.base_shear
    assert [theirs["x"], theirs["y"]] == pytest.approx(
        [ours * math.sin(0.5), ours * math.cos(0.5)], rel=0.01
    )
