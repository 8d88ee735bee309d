"""The manual's examples run, and it names every key and public name."""

import os
import re
import shlex
import shutil
import site
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import fivestep as fs
from fivestep.project_file.schema import SPECTRUM_TABLES, ProjectFile
from interop.result_files.reader import read_results
from interop.tables.frame_reader import read_given_sections, read_sections
from interop.units import DeclaredUnits
from tests.helpers.reference import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def commands(name):
    """The arguments of each `fivestep` command on a page, in order."""
    lines = map(shlex.split, "".join(blocks(name, "sh")).splitlines())
    return [arguments for program, *arguments in lines if program == "fivestep"]


def assert_quotes(name, output):
    """Each line of output that the page quotes was printed, whatever its spacing."""
    for line in "".join(blocks(name, "text")).splitlines():
        assert " ".join(line.split()) in " ".join(output.split())


@pytest.mark.slow
def test_the_tutorial(cli, tmp_path):
    shutil.copy(ROOT / "samples/school-e2k/school.e2k", tmp_path)
    whole, bays = blocks("tutorial.md", "toml")
    (tmp_path / "catalogue.csv").write_text(*blocks("tutorial.md", "csv"))
    (tmp_path / "middle.toml").write_text(re.sub(r"(?s)bays = \[.*?\n\]\n", bays, whole))
    for command, *arguments in commands("tutorial.md"):
        if command == "size":
            (tmp_path / "project.toml").write_text(whole)
        cli(command, *arguments)
    ordered = pd.read_excel(tmp_path / "tuned/results/schedule.xlsx")["count"].sum()
    assert len(fs.read_frame(tmp_path / "damped.e2k").dampers) == ordered < 28


@pytest.mark.slow
def test_the_opensees_tutorial(cli, tmp_path):
    name, script = "tutorial-opensees.md", tmp_path / "model.py"
    shutil.copy(ROOT / "samples/opensees-script/model.py", script)
    output = ""
    for command, *arguments in commands(name):
        if command == "size":
            (tmp_path / "project.toml").write_text(*blocks(name, "toml"))
        output += cli(command, *arguments).stdout
    assert_quotes(name, output)

    bare, (call,) = script.read_text(), blocks(name, "python")
    damped = bare.replace("ops.recorder", f"{call}ops.recorder")
    libraries = {"LD_LIBRARY_PATH": f"{site.getsitepackages()[0]}/openseespylinux/lib"}
    for text, words in ((damped, "with the dampers"), (bare, "without them")):
        script.write_text(text)
        subprocess.run(
            [sys.executable, script], cwd=tmp_path, env=os.environ | libraries, check=True
        )
        peak = np.abs(np.loadtxt(tmp_path / "roof.out")[:, 1]).max()
        assert f"{peak:.2f} inches {words}" in " ".join(page(name).split())


@pytest.mark.slow
def test_the_commercial_tutorial(cli, tmp_path):
    name, model = "tutorial-commercial.md", tmp_path / "school.e2k"
    shutil.copytree(ROOT / "samples/school-e2k", tmp_path, dirs_exist_ok=True)
    (tmp_path / "their-results.csv").write_text(*blocks(name, "csv"))
    first, *others = commands(name)
    output = cli(*first, code=1).stdout
    model.write_text(model.read_text().replace(*re.findall(r"`(E [\d.E+]+)`", page(name))))
    output += "".join(cli(*arguments).stdout for arguments in others)
    assert_quotes(name, output)


@pytest.mark.slow
def test_the_python_example(tmp_path):
    command = [sys.executable, "-c", "".join(blocks("api.md", "python"))]
    assert subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=True
    ).stdout.startswith("True")


@pytest.mark.parametrize(
    ("name", "sample"), [("project.md", "school"), ("drawings.md", "school-dxf")]
)
def test_the_project_examples(tmp_path, name, sample):
    folder = shutil.copytree(ROOT / "samples" / sample, tmp_path / sample)
    (folder / "project.toml").write_text(*blocks(name, "toml"))
    assert len(fs.load_project(folder).frame.members) == 102


def test_the_given_sections_example(tmp_path):
    (tmp_path / "sections.csv").write_text(*blocks("etabs.md", "csv"))
    rolled, own, pier, core = read_given_sections(tmp_path / "sections.csv", DeclaredUnits())[0]
    assert (rolled.like, own.like) == ("W24X68", "HSS750X750X30")
    assert (pier.properties[0], core.properties[1], core.depth) == pytest.approx((0.48, 0.039, 0.9))


def test_the_strengths_example(tmp_path):
    (tmp_path / "sections.csv").write_text(blocks("yielding.md", "csv")[0])
    beam, steel = read_sections(tmp_path / "sections.csv", DeclaredUnits(), plane=False)[0]
    assert (beam.area, beam.strength.b, beam.strength.my33_negative) == pytest.approx(
        (0.18, 0.05, 3e5)
    )
    assert steel.strength.fy * steel.strength.z33 == pytest.approx(380 * 1869, rel=0.001)


def test_the_plain_results_example(tmp_path):
    peaks, histories = blocks("compare.md", "csv")
    (tmp_path / "measured.csv").write_text(histories)
    assert list(read_results([tmp_path / "measured.csv"]).series.values()) == [
        {0.0: 0.0, 0.02: pytest.approx(4e-4)},
        {0.0: 0.0, 0.02: 12e3},
    ]
    (tmp_path / "theirs.csv").write_text(peaks)
    assert list(read_results([tmp_path / "theirs.csv"]).values.values()) == pytest.approx(
        [0.0368, 322e3, 580e3, 263e3, 0.0084, 0.052]
    )


def test_every_key_and_public_name_is_documented():
    tables = [
        *(field.annotation for field in ProjectFile.model_fields.values()),
        *SPECTRUM_TABLES.values(),
    ]
    keys = {key for table in tables for key in getattr(table, "model_fields", ())}
    words = set(re.findall(r"\w+", page("project.md") + page("drawings.md")))
    assert keys - words == set()
    assert set(fs.__all__) - set(re.findall(r"\w+", page("api.md"))) == set()
