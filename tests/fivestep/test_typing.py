"""A user's type checker sees our types in the installed package."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.helpers.reference import ROOT

SCRIPT = """
import fivestep

frame: fivestep.Frame = fivestep.read_frame("model.s2k")
result = fivestep.verify("project.toml")
reveal_type(frame.dampers[0].law.alpha)
reveal_type(result.directions["x"].models["D-NL"].mean.damper_force)
reveal_type(fivestep.read_motion("a.AT2").pga)
reveal_type(result.design.modes.reduced.complete)
fivestep.verify(frame)
"""


@pytest.mark.slow
def test_mypy_knows_the_types_of_the_wheel(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, capture_output=True, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    assert len(list(tmp_path.glob("installed/*/py.typed"))) == 5
    (tmp_path / "user").mkdir()
    (tmp_path / "user/script.py").write_text(SCRIPT)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--no-error-summary", "script.py"],
        cwd=tmp_path / "user",
        env=os.environ | {"PYTHONPATH": str(tmp_path / "installed")},
        capture_output=True,
        text=True,
        check=False,
    )
    *notes, error = done.stdout.replace("builtins.", "").splitlines()
    assert [note.split('"')[1] for note in notes] == ["float", "float", "float", "bool"]
    assert 'Argument 1 to "verify" has incompatible type "Frame"' in error
