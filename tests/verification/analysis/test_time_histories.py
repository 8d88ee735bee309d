"""The whole course of any response, in one history."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import fivestep as fs
from fivestep.histories import write_history
from fivestep.project_file.saving import project_files
from interop.outputs import write_files
from tests.helpers.models import ENGINES, oscillator, shaking, small_frame, small_project
from tests.helpers.yielding_models import HEIGHT, MASS, cantilever, with_diagonals, yielding_frame
from verification.analysis import time_histories

EVERY_FRAME = {"displacement", "drift", "acceleration", "damper_force", "damper_stroke"}
EVERY_FRAME |= {"plastic_rotation", "member_force", "reaction"}


def peaks(table):
    return table.abs().max().to_numpy()


@pytest.mark.parametrize("engine", ENGINES)
def test_an_oscillator_follows_its_equation_of_motion(engine):
    mass, period, c, k = 1e5, 0.5, 4e5, 5e7
    motion, omega = shaking(), 2 * math.pi / period
    project = small_project(
        oscillator(mass, period, c=c, alpha=1.0, k=k),
        design=fs.DesignOptions(),
        analysis=fs.AnalysisOptions(inherent_damping=0, time_step=0.001, engine=engine),
        levels={"rare": fs.HazardLevel(factor=2)},
    )
    history = fs.verify(project).history("shaking", level="rare")
    times = history["drift"].index.to_numpy()
    assert times == pytest.approx(0.001 * np.arange(1, 3001))
    # The state is the displacement, the velocity and the damper's force.
    rates = [[0, 1, 0], [-(omega**2), 0, -1 / mass], [0, k, -k / c]]
    ground = 2 * np.interp(np.r_[0, times], motion.times, motion.acceleration)
    system = (rates, [[0], [-1], [0]], np.eye(3), np.zeros((3, 1)))
    moved, speed, force = signal.lsim(system, ground, np.r_[0, times])[1][1:].T
    resisting = mass * omega**2 * moved + force
    for name, expected in {
        "displacement": moved,
        "velocity": speed,
        "acceleration": -resisting / mass,
        "damper_stroke": moved,
        "damper_force": force,
        "damper_velocity": force / c,
        "base_shear": resisting,
        "reaction": -resisting,
    }.items():
        ours = history[name].iloc[:, 0].to_numpy()
        assert ours == pytest.approx(expected, abs=0.002 * np.abs(expected).max()), name


@pytest.mark.parametrize("engine", ENGINES)
def test_a_hinge_follows_its_law_and_balances_its_column(engine):
    strength, hardening = 100e3, 0.05
    frame = cantilever(my33=strength, hardening=hardening)
    anchor = fs.Node("anchor", -2, 0, HEIGHT, frame.nodes[0].restraints)
    damper = fs.Damper("D", "anchor", "head", 2e4, 0.5, 1e8)
    project = small_project(
        replace(frame, nodes=(*frame.nodes, anchor), dampers=(damper,)),
        design=fs.DesignOptions(),
        analysis=fs.AnalysisOptions(inherent_damping=0, time_step=0.002, engine=engine),
    )
    history = fs.verify(project).history(0)
    turn, moment = (history[name]["C m3_i"] for name in ("plastic_rotation", "hinge_force"))
    rigidity = 30e9 * 0.4**4 / 12
    is_turning = turn.diff().abs() > 1e-6
    centred = moment - hardening * 6 * rigidity / HEIGHT * turn
    assert is_turning.sum() > 20
    assert centred[is_turning].abs().to_numpy() == pytest.approx(strength, rel=0.002)
    shear = -MASS * history["acceleration"].iloc[:, 0] - history["damper_force"]["D"]
    for at_foot in (moment, history["member_force"]["C m3_i"], history["reaction"]["foot ry"]):
        assert abs(at_foot.corr(shear)) > 0.9999
        assert at_foot.abs().to_numpy() == pytest.approx(HEIGHT * shear.abs().to_numpy(), abs=300)


@pytest.fixture(scope="module", params=["elastic", "yielding"])
def verified(request):
    frame = small_frame() if request.param == "elastic" else yielding_frame(load=40e3)
    pairs = [fs.Record(shaking(seed=n, name=f"r{n}"), shaking(seed=9 + n)) for n in (0, 1)]
    analysis = fs.AnalysisOptions(
        property_bounds=(0.8, 1.2), accidental_eccentricity=0.05, engine="condensed"
    )
    levels = {"rare": fs.HazardLevel(factor=1.5)}
    return fs.verify(small_project(frame, records=pairs, analysis=analysis, levels=levels))


@pytest.mark.parametrize(
    ("record", "direction", "model", "level", "variant"),
    [
        ("r1", "x", "D-NL", None, "nominal"),
        (0, "y", "D-NL", "rare", "upper bound, mass -5 %"),
        (1, "y", "UND", "rare", "lower bound, mass +5 %"),
        (-1, "x", "D-L", "rare", "nominal"),
    ],
)
def test_the_peaks_are_those_of_the_report(verified, record, direction, model, level, variant):
    history = verified.history(record, direction, model, level, variant)
    shaken = (verified.levels[level] if level else verified).directions[direction]
    name = record if isinstance(record, str) else shaken.records.names[record]
    response = shaken.by_variant(model)[variant]
    reported = response.records[name]
    assert set(history) >= EVERY_FRAME
    for key, field in {
        "displacement": "displacement",
        "drift": "drift",
        "velocity": "velocity",
        "acceleration": "acceleration",
        "damper_force": "damper_forces",
        "damper_stroke": "damper_strokes",
        "damper_velocity": "damper_velocities",
    }.items():
        # The report's peaks are searched for in single precision.
        assert peaks(history[key]) == pytest.approx(getattr(reported, field), rel=1e-6), key
    for key in ("drift_ratio", "peak_acceleration", "plastic_rotation"):
        assert peaks(history[key]).max(initial=0) == pytest.approx(getattr(reported, key)), key
    assert (reported.plastic_rotation > 0) == (verified.design.hinges is not None)
    for key in ("member_force", "reaction") if model == "D-NL" else ():
        expected = response.histories[name].peaks[key]
        assert peaks(history[key]) == pytest.approx(expected, abs=1e-5 * expected.max()), key


def test_responses_and_places_can_be_chosen(verified):
    whole = verified.history(0)
    damper = verified.design.dampers[1].label
    chosen = verified.history(
        0, responses=["member_force", "damper_velocity"], places=["M2", damper]
    )
    assert list(chosen) == ["member_force", "damper_velocity"]
    assert list(chosen["member_force"])[::6] == ["M2 p_i", "M2 p_j"]
    assert list(chosen["damper_velocity"]) == [damper]
    for name, table in chosen.items():
        pd.testing.assert_frame_equal(table, whole[name][table.columns], atol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"record": "r7"}, 'record "r7" is not one of "r0", "r1"'),
        ({"record": 2}, "record 2 is not a position from 0 to 1"),
        ({"record": 1.0}, 'record "1.0" is not one of'),
        ({"direction": "z"}, 'direction "z" is not one of "x", "y"'),
        ({"model": "NL"}, 'model "NL" is not one of "UND", "D-L", "D-NL"'),
        ({"level": "MCE"}, 'level "MCE" is not one of "design", "rare"'),
        ({"variant": "upper"}, 'variant "upper" is not one of "nominal", "lower bound"'),
        ({"responses": "force"}, 'response "force" is not one of .*member_force'),
        ({"places": ["M999"]}, r'place "M999" is not in this history \(nearest'),
    ],
)
def test_a_wrong_name_is_refused_with_the_right_ones(verified, arguments, message):
    with pytest.raises(fs.InputError, match=message):
        verified.history(**{"record": 0, **arguments})


def test_a_response_too_large_to_hold_is_named(verified, monkeypatch, caplog):
    steps = len(verified.history(0, responses="drift")["drift"])
    monkeypatch.setattr(time_histories, "MOST_VALUES", 100 * steps)
    assert "member_force" not in verified.history(0)
    assert "member_force has" in caplog.text
    with pytest.raises(fs.InputError, match="Name the places"):
        verified.history(0, responses="member_force")
    assert verified.history(0, places="M1")["member_force"].shape == (steps, 12)


def test_a_history_ends_where_the_frame_collapses(caplog):
    analysis = fs.AnalysisOptions(collapse_drift_ratio=0.004, time_step=0.005, engine="condensed")
    frame = with_diagonals(yielding_frame(bays_y=()))
    result = fs.verify(small_project(frame, design=fs.DesignOptions(), analysis=analysis))
    ratios = result.history(0, model="UND")["drift_ratio"].abs().max(axis=1)
    assert ratios.iloc[-1] > 0.004 >= ratios.iloc[:-1].max()
    assert f"collapses at {ratios.index[-1]:g} s" in caplog.text


def test_the_command_writes_the_peaks_that_verify_reports(cli, tmp_path):
    frame = with_diagonals(yielding_frame(bays_y=()))
    frame = replace(frame, dampers=(replace(frame.dampers[0], label="=1+1"), frame.dampers[1]))
    project = small_project(
        frame, design=fs.DesignOptions(), levels={"rare": fs.HazardLevel(factor=2)}
    )
    write_files(project_files(project, tmp_path), "tune")
    shaken = fs.verify(tmp_path, engine="condensed").levels["rare"].directions["x"]
    files = cli("history", ".", "--record", "0", "--level", "RARE", "--units", "us", "--json")
    assert {f"history/{name}.csv" for name in EVERY_FRAME} <= {
        path.replace("\\", "/") for path in files.json["files"]
    }
    forces = pd.read_csv(tmp_path / "history/damper_force.csv", index_col="time [s]")
    assert list(forces) == ["'=1+1 [kip]", "D1 [kip]"]
    assert 4448.2216 * peaks(forces) == pytest.approx(
        shaken.nonlinear.worst.damper_forces, rel=1e-5
    )
    turns = pd.read_csv(tmp_path / "history/plastic_rotation.csv", index_col=0)
    assert peaks(turns).max() == pytest.approx(shaken.nonlinear.worst.plastic_rotation, rel=1e-5)

    cli("history", ".", "--record", shaken.records.names[0], "--model", "und")
    assert not (tmp_path / "history/damper_force.csv").exists()
    drifts = pd.read_csv(tmp_path / "history/drift.csv", index_col=0)
    bare = fs.verify(tmp_path, engine="condensed").directions["x"].bare.worst
    assert peaks(drifts) == pytest.approx(1000 * bare.drift, rel=1e-5)
    assert not (tmp_path / "results").exists()
    with pytest.raises(fs.InputError, match='has no "damper_force"'):
        write_history(
            project, tmp_path / "history", "0", (None, None, "UND", "nominal"), ["damper_force"]
        )
    assert (tmp_path / "history/drift.csv").exists()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_commercial_case_gives_its_histories(engine, cli, tmp_path):
    (model,) = fs.export(small_project(), "s2k", tmp_path / "damped.s2k")
    result = fs.run_case(model, "FS-X1", engine=engine)
    history, document = result.history(), result.to_dict()
    for joint, moved in document["peak_displacement"].items():
        own = history["displacement"][[f"{joint} u{axis}" for axis in "xyz"]]
        assert peaks(own) == pytest.approx(moved, abs=1e-8)
    forces = {label: link["force"] for label, link in document["links"].items()}
    assert history["damper_force"].abs().max().to_dict() == pytest.approx(forces)
    along_x = history["reaction"].filter(like=" ux").sum(axis=1).to_numpy()
    assert -along_x == pytest.approx(history["base_shear"]["x"].to_numpy(), abs=1e-3)
    if engine == "condensed":
        done = cli(
            "run", model, "--case", "FS-X1", "--out", "case", "--response", "base_shear", "--json"
        )
        (file,) = done.json["files"]
        written = pd.read_csv(tmp_path / file)["x [kN]"].abs().max()
        assert 1000 * written == pytest.approx(document["base_shear"]["x"], rel=1e-5)


def test_a_static_case_has_no_histories(tmp_path):
    from tests.helpers.sap_text import cantilever as sap_cantilever

    model = sap_cantilever(tmp_path, {"JOINT LOADS - FORCE": "Joint=2 LoadPat=P F1=1"})
    with pytest.raises(fs.InputError, match='"P" is a static case, and has no time histories'):
        fs.run_case(model, "P").history()
