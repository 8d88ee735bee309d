"""The exported scripts and the live model are the model that was verified."""

from dataclasses import replace

import pytest

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project, turned
from tests.helpers.reference import ROOT
from tests.helpers.scripts import assert_matches, output_of, run_script, tcl_command

HOSTILE = 'x"""\nraise SystemExit(7) {[exit 7] $y \\'


@pytest.fixture(scope="module")
def verified():
    frame = small_frame(eccentricity=(0.5, 0.3), density=2500.0)
    hinged = replace(frame.members[2], label=HOSTILE, fixity_j=fs.released(["m3"]))
    frame = replace(frame, name=HOSTILE, members=(*frame.members[:2], hinged, *frame.members[3:]))
    project = small_project(
        turned(frame, 0.5), records=[fs.Record(shaking(1.5, name=HOSTILE), shaking(1.0, seed=1))]
    )
    return project, fs.verify(project, engine="opensees")


def test_the_python_script_alone_gives_the_same_periods_and_peaks(verified, tmp_path):
    (script,) = fs.export(verified[0], "opensees-py", tmp_path / "model.py")
    assert "import fivestep" not in script.read_text()
    assert_matches(verified[1], *run_script(script, "opensees-py"))


@pytest.mark.parametrize("interpreter", ["tkinter", "OpenSees"])
def test_the_tcl_script_gives_the_same_periods_and_peaks(verified, tmp_path, interpreter):
    (script,) = fs.export(verified[0], "opensees-tcl", tmp_path / "model.tcl")
    assert "Penalty" not in script.read_text()
    assert_matches(verified[1], *run_script(script, "opensees-tcl", interpreter))


@pytest.mark.slow
@pytest.mark.parametrize("interpreter", ["OpenSees", "xara"])
@pytest.mark.parametrize(
    "frame", [small_frame(), fs.shear_building(storeys=2, mass=1e5, stiffness=8e7)]
)
def test_the_tcl_script_runs_in_both_real_interpreters(frame, tmp_path, interpreter):
    tcl_command(interpreter)
    project = small_project(frame, records=[shaking(1.0)])
    (script,) = fs.export(project, "opensees-tcl", tmp_path / "model.tcl")
    result = fs.verify(project, engine="opensees")
    assert_matches(result, *run_script(script, "opensees-tcl", interpreter))


@pytest.mark.slow
def test_xara_misses_a_twisting_frame_by_a_known_amount(verified, tmp_path):
    (script,) = fs.export(verified[0], "opensees-tcl", tmp_path / "model.tcl")
    along_x = run_script(script, "opensees-tcl", "xara")[1][0]
    miss = float(along_x["base_shear"]) / verified[1].directions["x"].models["D-NL"].mean.base_shear
    assert miss - 1 == pytest.approx(-5.6e-4, abs=1e-4)


def test_xara_is_stopped_where_it_would_be_wrong(tmp_path):
    project = small_project(analysis=fs.AnalysisOptions(damping_model="modal"))
    (script,) = fs.export(project, "opensees-tcl", tmp_path / "model.tcl")
    with pytest.raises(AssertionError, match="modal damping, which xara gets wrong"):
        run_script(script, "opensees-tcl", "xara")


# Each makes step 40 fail once, by a tolerance that nothing can meet.
FORCED_RETRY = {
    "opensees-py": (
        "        if ops.analyze(1, step) != 0:\n",
        '        ops.test("NormDispIncr", -1.0 if number == 40 else tolerance, 30)\n'
        "        failed = ops.analyze(1, step)\n"
        '        ops.test("NormDispIncr", tolerance, 100)\n'
        "        if failed:\n",
    ),
    "opensees-tcl": (
        "        if {[analyze 1 $step] != 0} {\n",
        "        test NormDispIncr [expr {$number == 40 ? -1.0 : $tolerance}] 30\n"
        "        set failed [analyze 1 $step]\n"
        "        test NormDispIncr $tolerance 100\n"
        "        if {$failed != 0} {\n",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("language", FORCED_RETRY)
def test_a_retried_step_leaves_a_script_s_rigid_floors_whole(verified, tmp_path, language):
    (script,) = fs.export(verified[0], language, tmp_path / "model")
    step = verified[1].directions["x"].governing.step
    old, new = FORCED_RETRY[language]
    assert old in script.read_text()
    script.write_text(script.read_text().replace(old, new.replace("40", str(round(0.7 / step)))))
    _, histories = run_script(script, language)
    assert int(histories[0]["retries"]) >= 1
    mean = verified[1].directions["x"].models["D-NL"].mean
    for name in ("roof_displacement", "damper_force", "base_shear"):
        assert float(histories[0][name]) == pytest.approx(getattr(mean, name), rel=2e-3)


def test_the_live_model_can_be_carried_on_with(verified):
    result = verified[1]
    model, excitation = fs.live_model(result.design), result.directions["x"].governing
    ops, peak = model.ops, 0.0
    for tag, (channel, motion) in enumerate(excitation.channels, start=1):
        ops.timeSeries("Path", tag, "-dt", motion.dt, "-values", *motion.acceleration.tolist())
        ops.pattern("UniformExcitation", tag, channel + 1, "-accel", tag)
    for _ in range(excitation.steps):
        assert ops.analyze(1, excitation.step) == 0
        peak = max(
            peak, abs(ops.nodeDisp(model.floors["2"])[:2] @ result.design.structure.heading("x"))
        )
    assert peak == pytest.approx(
        result.directions["x"].models["D-NL"].mean.roof_displacement, rel=1e-4
    )
    assert ops.eleNodes(model.dampers["D1"]) == [model.nodes["A1-0"], model.nodes["A2-1"]]


@pytest.mark.slow
def test_the_sample_script_runs(tmp_path):
    assert "passed: True" in output_of(ROOT / "samples/from_python.py", folder=tmp_path)
    assert (tmp_path / "results/report.html").exists()
