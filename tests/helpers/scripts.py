"""Runs exported OpenSees scripts, and compares what they print with our results."""

import importlib.util
import json
import re
import shutil
import subprocess
import sys

import pytest

# Runs a Tcl script in Python's own Tcl, with OpenSeesPy's commands. It needs nothing installed.
TCL_HOST = """
import sys, tkinter
from builders.runtime import opensees
ops, tcl = opensees(), tkinter.Tcl()
def value(word):
    for kind in (int, float):
        try:
            return kind(word)
        except ValueError:
            pass
    return word
def bridge(name):
    def call(*words):
        if name == "pattern" and words[0] == "Plain":
            ops.pattern(*map(value, words[:-1]))
            return tcl.eval(words[-1])
        result = getattr(ops, name)(*(value(w) for word in words for w in word.split()))
        return "" if result is None else tuple(result) if isinstance(result, list) else result
    return call
for name in dir(ops):
    if not name.startswith("_") and name != "update":
        tcl.createcommand(name, bridge(name))
tcl.createcommand("puts", print)
tcl.evalfile(sys.argv[1])
"""


def output_of(*args, folder):
    return subprocess.run(
        [sys.executable, *args], cwd=folder, capture_output=True, text=True, check=True
    ).stdout


def tcl_command(interpreter):
    if interpreter == "OpenSees":
        if shutil.which("OpenSees") is None:
            pytest.skip("needs the OpenSees executable on the PATH; conda-forge has it")
        return ["OpenSees"]
    if interpreter == "xara":
        if importlib.util.find_spec("opensees") is None:
            pytest.skip("needs xara: pip install --no-deps opensees")
        return [sys.executable, "-m", "opensees"]
    pytest.importorskip("tkinter", reason="needs a Python built with Tcl")
    return [sys.executable, "-c", TCL_HOST]


def run_script(script, language, interpreter="tkinter"):
    """The periods and histories that an exported script prints."""
    if language == "opensees-py":
        printed = json.loads(output_of(script, folder=script.parent))
        return printed["periods"], printed["histories"]
    command = [*tcl_command(interpreter), script]
    done = subprocess.run(command, cwd=script.parent, capture_output=True, text=True, check=False)
    text = done.stdout + done.stderr
    periods = re.search(r"(?m)^periods \{(.*)\}", text)
    assert periods, text
    histories = [
        dict(re.findall(r"(\w+) (\S+)", re.sub(r"record .*? (?=roof_)", "", line)))
        for line in text.splitlines()
        if line.startswith("direction ")
    ]
    return [float(word) for word in periods[1].split()], histories


def assert_matches(result, periods, histories, rel=1e-4):
    assert periods == pytest.approx(
        list(result.design.modes.periods[: len(periods)]), rel=rel / 100
    )
    assert [one["direction"] for one in histories] == list(result.directions)
    for one in histories:
        mean = result.directions[one["direction"]].models["D-NL"].mean
        for name in ("roof_displacement", "damper_force", "base_shear"):
            assert float(one[name]) == pytest.approx(getattr(mean, name), rel=rel)
