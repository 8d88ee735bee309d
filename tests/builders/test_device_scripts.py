"""Exported scripts with oil dampers, damper limits and isolators, against the OpenSees engine."""

import subprocess
from dataclasses import replace
from functools import cache

import pytest

import fivestep as fs
from builders.conventional.files import conventional_files
from builders.conventional.model import conventional_model
from builders.conventional.space import Units
from builders.scripts import ScriptedModel, script_text
from fivestep_core.damping import modal_damping
from fivestep_core.frame.axes import is_horizontal
from fivestep_core.frame.model import released
from tests.helpers import device_models as devices
from tests.helpers.link_models import braced, on_soil
from tests.helpers.models import model_of, modes_of, run, shaking, small_frame, small_project
from tests.helpers.scripts import assert_matches, run_script, tcl_command
from tests.helpers.yielding_models import with_diagonals, yielding_frame
from verification.analysis.responses.rows import drift_ratio_rows

KIP_INCH = Units("kip, inch and s", 4448.2216152605, 0.0254)
GEARED_OIL = {**devices.OIL, "stroke_limit": 0.004, "gain": 1.3}


def _across_the_isolators(frame, **damper):
    """The second damper is not along its nodes, so gravity gives its link a stroke."""
    level = fs.Damper("level", "A1-0 foot", "A2-0", **damper)
    sloping = fs.Damper("sloping", "A1-0", "A2-1", **damper, axis=(0.8, 0.0, 0.6))
    return replace(frame, dampers=(level, sloping))


def _with_limits(frame, **limits):
    return replace(frame, dampers=tuple(replace(own, **limits) for own in frame.dampers))


def _plane(**options):
    return small_frame(bays_y=(), **options)


FRAMES = {
    "stops": lambda: devices.damped_frame(**GEARED_OIL),
    "failure": lambda: devices.damped_frame(**GEARED_OIL, strength=120e3, slack=0.001),
    "stops after gravity": lambda: _with_limits(
        with_diagonals(
            yielding_frame({"my33": 1e6}, {"my33": 1e6, "my33_negative": 1e6}, 2e5, bays_y=())
        ),
        stroke_limit=0.001,
        slack=0.0005,
    ),
    "lead-rubber": lambda: devices.isolated_frame(devices.LEAD_RUBBER, height=0.4),
    "modal damping": lambda: _across_the_isolators(
        devices.isolated_frame(devices.PENDULUM), **devices.VISCOUS, slack=0.002
    ),
    "plane lead-rubber": lambda: devices.isolated_frame(devices.LEAD_RUBBER, _plane()),
    "plane rubber with a dashpot": lambda: devices.isolated_frame(
        fs.RubberLaw(6e5, damping=4e4, axial_damping=1e5), _plane(), height=0.4
    ),
    "plane flat sliders": lambda: devices.isolated_frame(devices.FLAT, _plane(), columns=2.0),
    "plane pendulums": lambda: devices.isolated_frame(
        devices.PENDULUM, _plane(), height=0.4, is_upside_down=True
    ),
    "pendulums with dampers": lambda: _across_the_isolators(
        devices.isolated_frame(devices.PENDULUM, _plane()), **GEARED_OIL
    ),
}
QUICK = ("failure", "pendulums with dampers")
APPROXIMATED = ("stops after gravity", "plane pendulums")


@cache
def scripted(name):
    """The model as a script holds it, its periods, and its peaks in the OpenSees engine."""
    frame, damping = FRAMES[name](), devices.ISOLATED_DAMPING
    periods = list(modes_of(frame).periods[:2])
    damping = modal_damping(0.03, periods) if name == "modal damping" else damping
    model = (devices.isolated_model if frame.isolators else model_of)(frame, damping)
    axes = (0, 1) if "uy" in frame.active else (0,)
    load = devices.long_shaking(1.5, 0.004, axes, vertical=3.0)
    peaks = run(model, load, "opensees").peaks
    ours = {
        "roof_displacement": peaks["displacement"][-1],
        "base_shear": peaks["base_shear"][0],
        "damper_force": peaks["damper_force"].max(initial=0.0),
    }
    if frame.isolators:
        ours["isolator_displacement"] = peaks["isolator_displacement"].max()
    if name == "failure":
        ours["failed_dampers"] = (peaks["damper_force"] >= 120e3).sum()
        assert ours["failed_dampers"]
    parts = (model.structure, frame.dampers, periods[0], 2, {"x": damping}, {"x": [load]})
    own, drifts = {"x": range(len(frame.dampers))}, drift_ratio_rows(model.structure)
    return ScriptedModel(name, *parts, own, model.hinges, 0.1, drifts, model.isolators), ours


def written(model, style, language, folder):
    """The script to run, and its units."""
    suffix = "py" if language == "python" else "tcl"
    files, units = {f"run.{suffix}": script_text(model, language)}, Units("N and m", 1.0, 1.0)
    if style == "conventional":
        units = KIP_INCH
        commands = conventional_model(model, units, language == "tcl", fibres=False)
        files = conventional_files(model, commands, language)
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return folder / f"run.{suffix}", units


def assert_script_agrees(name, style, program, folder):
    model, ours = scripted(name)
    language = "python" if program == "OpenSeesPy" else "tcl"
    script, units = written(model, style, language, folder)
    kind = "opensees-py" if language == "python" else "opensees-tcl"
    periods, (history,) = run_script(script, kind, program)
    # The hinges of a conventional script are less stiff.
    assert periods[0] == pytest.approx(model.period, rel=0.01 if model.hinges else 1e-4)
    sizes = {"displacement": units.length, "shear": units.force, "force": units.force}
    theirs = {key: float(history[key]) * sizes.get(key.rpartition("_")[2], 1) for key in ours}
    differs = style == "conventional" and name in APPROXIMATED
    assert theirs == pytest.approx(ours, rel=0.02 if differs else 0.002)


STYLES = pytest.mark.parametrize("style", ["exact", "conventional"])


@STYLES
@pytest.mark.parametrize(
    "name", [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in FRAMES]
)
def test_a_python_script_agrees_with_the_engine(name, style, tmp_path):
    assert_script_agrees(name, style, "OpenSeesPy", tmp_path)


@pytest.mark.slow
@STYLES
@pytest.mark.parametrize("name", ["failure", "lead-rubber", "modal damping", "plane pendulums"])
def test_a_tcl_script_agrees_with_the_engine(name, style, tmp_path):
    assert_script_agrees(name, style, "OpenSees", tmp_path)


@pytest.mark.slow
@STYLES
@pytest.mark.parametrize("name", ["stops", "stops after gravity"])
def test_xara_solves_oil_dampers_and_end_stops(name, style, tmp_path):
    assert_script_agrees(name, style, "xara", tmp_path)


@STYLES
@pytest.mark.parametrize(
    ("name", "cause"), [("pendulums with dampers", "isolators"), ("failure", "can fail")]
)
def test_a_script_refuses_xara_for_what_it_gets_wrong(name, cause, style, tmp_path):
    script, _ = written(scripted(name)[0], style, "tcl", tmp_path)
    done = subprocess.run(
        [*tcl_command("xara"), script], capture_output=True, text=True, check=False
    )
    assert f"{cause}, which xara gets wrong" in done.stdout + done.stderr


def test_a_conventional_script_names_the_option_that_opensees_ignores():
    commands = conventional_model(scripted("plane pendulums")[0], KIP_INCH, False, fibres=False)
    assert any("-shearDist" in text for text in commands.approximations)


def isolated_project():
    frame = devices.isolated_frame(devices.PENDULUM, _plane(), height=0.4)
    return small_project(replace(frame, dampers=(fs.Damper("D", "A1-0 foot", "A2-0"),)))


@pytest.mark.slow
def test_an_isolated_project_is_exported_with_its_differences(tmp_path):
    files = fs.export(isolated_project(), "opensees-py", tmp_path, style="conventional")
    assert files.differences.are_small
    assert "isolator_displacement" in files.differences.history.peaks
    assert (tmp_path / "model.py").read_text().count("singleFPBearing") == 2


def test_an_isolated_frame_with_no_project_has_no_damping_on_its_mass(tmp_path):
    frame = isolated_project().frame
    fs.export(frame, "opensees-py", tmp_path / "frame.py", model="UND")
    assert "ops.rayleigh(0.0, 0.0, 0.0" in (tmp_path / "frame.py").read_text()
    periods, _ = run_script(tmp_path / "frame.py", "opensees-py")
    assert periods[0] == pytest.approx(modes_of(frame).period(0), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("frame", [braced(), on_soil(_plane(storeys=3, bays_x=[2.5]))])
def test_scripts_follow_slack_braces_and_footings_that_lift(frame, tmp_path):
    project = small_project(frame, records=[shaking(2.0).scaled(2)])
    result = fs.verify(project, engine="opensees", jobs=1)
    for kind, name in (("opensees-py", "model.py"), ("opensees-tcl", "model.tcl")):
        fs.export(project, kind, tmp_path / name)
        assert_matches(result, *run_script(tmp_path / name, kind), rel=1e-3)
    differences = fs.export(
        project, "opensees-py", tmp_path / "c", style="conventional"
    ).differences
    assert max(abs(pair.difference) for pair in differences.history.peaks.values()) < 0.03
    assert any("one-way member" in text for text in differences.approximations)


@pytest.mark.slow
def test_a_conventional_script_on_slack_braces_alone_has_no_periods(tmp_path):
    frame, pins = _plane(), released(["m2", "m3"])
    nodes = tuple(replace(node, restraints=node.restraints - {"ry"}) for node in frame.nodes)
    members = tuple(
        replace(own, fixity_i=pins, fixity_j=pins, load=2e4) if is_horizontal(frame, own) else own
        for own in frame.members
    )
    project = small_project(braced(replace(frame, nodes=nodes, members=members)))
    differences = fs.export(project, "opensees-py", tmp_path, style="conventional").differences
    assert not differences.periods
    assert not differences.are_small
    assert max(abs(pair.difference) for pair in differences.history.peaks.values()) < 0.01
