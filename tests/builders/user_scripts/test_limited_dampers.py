"""Oil dampers with slack, end stops and a strength, added to a user's own script."""

import subprocess
from dataclasses import replace

import pytest

import fivestep as fs
from fivestep_core.damping import InherentDamping, modal_damping
from tests.helpers.models import history, model_of, oscillator, shaking, solver_of
from tests.helpers.scripts import tcl_command
from tests.helpers.user_scripts import (
    LEVEL_DAMPER,
    MASS,
    STIFFNESS,
    STOREY,
    plain_history,
    plainly,
    project_of,
    read,
    space_frame,
)

LIMITED = {
    "c": 400e3,
    "alpha": 1.0,
    "k": 1e8,
    "relief_force": 30e3,
    "relief_ratio": 0.1,
    "slack": 0.002,
    "stroke_limit": 0.02,
    "strength": 400e3,
    "gain": 1.2,
}
DAMPER = replace(LEVEL_DAMPER, **LIMITED)
SHAKING = shaking(2.0).scaled(2.0)
STEP = 0.002
TCL_STOREY = f"""
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3; fix 1 1 1 1; fix 2 0 1 1; fix 3 1 1 1; mass 2 {MASS} 0 0
uniaxialMaterial Elastic 1 {STIFFNESS}; element twoNodeLink 1 1 2 -mat 1 -dir 2
source added.tcl
timeSeries Path 1 -dt 0.01 -values {{{" ".join(map(str, SHAKING.acceleration))}}}
pattern UniformExcitation 1 1 -accel 1
system UmfPack; test NormDispIncr 1e-9 200; algorithm KrylovNewton
integrator Newmark 0.5 0.25; analysis Transient
set peak 0.0
for {{set n 0}} {{$n < 1000}} {{incr n}} {{
    analyze 1 {STEP}; remove_failed_dampers; set peak [expr {{max($peak, abs([nodeDisp 2 1]))}}]
}}
puts "peak $peak"
"""


def condensed_peaks():
    """Of the same oscillator as a frame of ours."""
    peaks = history(model_of(oscillator(1e3 * MASS, 0.5, **LIMITED)), SHAKING, step=STEP).peaks
    assert peaks["damper_force"][0] >= LIMITED["strength"]
    return peaks


def test_the_engine_agrees_with_the_condensed_one(tmp_path):
    frame = replace(read(tmp_path, STOREY), dampers=(DAMPER,))
    ours, expected = history(model_of(frame), SHAKING, "opensees", STEP), condensed_peaks()
    for name in ("displacement", "damper_force", "damper_energy"):
        assert ours.peaks[name] == pytest.approx(expected[name], rel=0.005)
    assert ours.energy_error < 1e-3


@pytest.mark.slow
def test_slack_acts_alike_whichever_axis_is_up(tmp_path):
    damper, peaks = fs.Damper("D", "1", "13", **{**LIMITED, "strength": None}), []
    for up in "zy":
        frame = replace(read(tmp_path / up, space_frame(up)), dampers=(damper,))
        ours = history(model_of(frame, InherentDamping(0.5, 0.001)), SHAKING, "opensees")
        assert ours.energy_error < 1e-3
        peaks.append([*ours.peaks["displacement"], *ours.peaks["damper_force"]])
    assert peaks[1] == pytest.approx(peaks[0], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["added.py", "added.tcl"])
def test_the_exported_dampers_stop_and_fail(tmp_path, name):
    project = project_of(replace(read(tmp_path, STOREY), dampers=(DAMPER,)))
    if name == "added.py":
        fs.export(project, "opensees-py", tmp_path / name)
        steps = plain_history(SHAKING, 1, 1.0, "nodeDisp(2, 1)", step=STEP)
        steps = steps.replace("== 0", "== 0; added.remove_failed_dampers()")
        (peak,) = plainly(tmp_path / "model.py", f"    import added; added.add_dampers(){steps}")
    else:
        fs.export(project, "opensees-tcl", tmp_path / name)
        (tmp_path / "run.tcl").write_text(TCL_STOREY)
        command = [*tcl_command("OpenSees"), "run.tcl"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        peak = float((done.stdout + done.stderr).partition("peak ")[2].split()[0])
    assert peak == pytest.approx(condensed_peaks()["displacement"][0], rel=0.005)


def test_slack_is_refused_with_modal_damping(tmp_path):
    frame = replace(read(tmp_path, STOREY), dampers=(DAMPER,))
    with pytest.raises(fs.InputError, match="cannot be added to a script with modal damping"):
        solver_of(model_of(frame, modal_damping(0.05, [0.5])), "opensees")
