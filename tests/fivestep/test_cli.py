import json
import subprocess
import sys

import pytest

import fivestep as fs
from tests.helpers.reference import ROOT

SIZE = ["size", "--storeys", 3, "--mass", "1010 t", "--period", 0.45, "--sa", "0.52 g"]
SIZE += ["--damping", 0.3, "--alpha", 0.15, "--dampers", 4, "--angle", 27]


@pytest.mark.slow
def test_demo_writes_everything_and_keeps_opensees_quiet(cli, tmp_path):
    done = cli("demo", "trial", "--json")
    assert done.json == json.loads((tmp_path / "trial/results/results.json").read_text())
    assert done.json["format"] == 1
    assert done.json["periods"][:3] == pytest.approx([0.800, 0.524, 0.469], abs=5e-4)
    assert [check["ok"] for check in done.json["checks"]] == [True] * 10
    assert (done.json["code"]["name"], done.json["schedule_level"]) == ("ntc", "SLC")
    assert (len(done.json["schedule"]), done.json["provisional"]) == (2, None)
    assert "total base shear" in done.stderr
    assert "Terminating" not in done.stderr
    assert "ViscousDamper" not in done.stderr
    assert (tmp_path / "trial/results/report.html").read_text(encoding="utf-8").count("<img") >= 9


def test_demo_never_overwrites_a_users_changes(cli, school):
    (school / "floors.csv").write_text("mine")
    assert "differs from the sample" in cli("demo", school, code=2).stderr
    assert (school / "floors.csv").read_text() == "mine"


@pytest.mark.slow
def test_the_plane_sample_passes(cli):
    assert "PASS" in cli("verify", ROOT / "samples/plane-frame", "--out", "out").stdout


@pytest.mark.slow
def test_a_missed_target_exits_with_1(cli, school):
    with (school / "project.toml").open("a") as file:
        file.write("[targets]\ndrift_reduction = 0.05\n")
    assert "FAIL" in cli("verify", school, "--engine", "condensed", code=1).stdout


def test_bad_input_exits_with_2_and_writes_nothing(cli, school):
    members = school / "members.csv"
    members.write_text(members.read_text().replace("M2,A1-1,", "M2,A1-7,"))
    message = cli("verify", school, code=2).stderr
    assert 'members.csv, row 3: node "A1-7" is not in nodes.csv (nearest: "A1-' in message
    assert not (school / "results").exists()


def test_size_from_flags(cli):
    size = cli(*SIZE, "--magnification", "none", "--json").json
    assert [size["c_linear"], size["force"]] == pytest.approx([5330e3, 717e3], rel=0.01)
    assert "needs a unit" in cli(*SIZE, "--mass", "1010", code=2).stderr
    assert "such as 0.30" in cli(*SIZE, "--damping", 30, code=2).stderr
    assert "calibrated only up to 5 s" in cli(*SIZE, "--period", 6).stderr


def test_size_and_help_load_nothing_heavy():
    code = (
        "import sys; from fivestep.cli.app import app; import fivestep.cli\n"
        f"app({list(map(str, SIZE))}, standalone_mode=False)\n"
        "assert not {'numpy', 'scipy', 'numba', 'matplotlib', 'openseespy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_inspect_gives_the_extent_in_the_units_asked_for(cli, school):
    metres = cli("inspect", school, "--json").json["size"]
    feet = " x ".join(f"{side / 0.3048:.4g}" for side in metres)
    assert f"It measures {feet} ft." in cli("inspect", school, "--units", "us").stdout


@pytest.mark.slow
def test_inspect_modal_and_size_of_a_project(cli, school, tmp_path):
    found = cli("inspect", school, "--json").json
    assert (found["nodes"], found["members"], found["dampers"], found["storeys"]) == (
        64,
        102,
        24,
        3,
    )
    assert (tmp_path / found["picture"]).read_text(encoding="utf-8").count("<svg") == 1
    modes = cli("modal", school, "--modes", 9, "--json").json
    assert [sum(modes["mass_ratios"][axis]) for axis in ("x", "y", "rz")] == pytest.approx([1] * 3)
    assert "c_NL = c_L" in cli("size", school).stdout


@pytest.mark.slow
def test_init_writes_a_project_that_loads_and_warns_of_its_example_spectrum(cli, school):
    cli("init", school, code=2)
    (school / "project.toml").unlink()
    cli("init", school)
    assert "example" in cli("size", school).stderr


def test_motions_are_written_and_read_back(cli, school, tmp_path):
    files = cli("motions", school, "--out", "records", "--json").json["files"]
    first = fs.motions(school)["x"][0].along
    assert len(files) == 7
    assert fs.read_motion(tmp_path / files[0]).acceleration == pytest.approx(
        first.acceleration, abs=1e-6
    )
    read = cli("record", files[0], "--periods", "0,0.5", "--json").json
    assert (read["points"], read["dt"]) == (2501, 0.01)
    assert read["spectrum"]["psa"][0] == read["pga"]


def test_a_users_file_that_hides_a_package_is_named(tmp_path):
    (tmp_path / "builders.py").write_text("")
    command = [sys.executable, "-c", "import fivestep"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert 'builders.py hides the package "builders"' in done.stderr


def test_a_study_writes_its_page_and_tables(cli, tmp_path):
    assert [frame["storeys"] for frame in cli("study", "frames", "--json").json["frames"]] == [
        5,
        10,
        20,
        30,
    ]
    assert {path.name for path in (tmp_path / "study-frames").glob("[!.]*")} == {
        "study.html",
        "study.json",
        "frames.csv",
    }
    assert "one of school" in cli("study", "other", code=2).stderr
