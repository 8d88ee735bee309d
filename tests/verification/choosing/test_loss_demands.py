"""The demands for pelicun. The form follows its examples/001/demands_s4.csv, of version 3.10."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import fivestep as fs
from tests.helpers.models import shaking, small_frame, small_project
from tests.helpers.reference import ROOT
from tests.helpers.verdicts import verified
from verification.report.step5.verification_report import remove_outdated_tables

AS_GIVEN = fs.MotionOptions(scale_to="none")
MOTIONS = [shaking(seed=n, name=f"r{n}").scaled(0.6 + 0.1 * n) for n in range(7)]
PERIOD = 0.5


def demands(path):
    return pd.read_csv(path, index_col=0).drop("Units").astype(float)


def said(files):
    return " ".join(note.text for note in files.notes)


def storey(**options):
    stiffness = 1e5 * (2 * np.pi / PERIOD) ** 2
    return fs.shear_building(storeys=1, mass=1e5, stiffness=stiffness, height=4.0, **options)


def spatial(records):
    dampers = (fs.Damper("X", "A1-0", "A2-1"), fs.Damper("Y", "A1-0", "B1-1"))
    frame = replace(small_frame(), dampers=dampers)
    analysis = fs.AnalysisOptions(time_step=0.005, damping_model="modal")
    return verified(small_project(frame, records=records, motions=AS_GIVEN, analysis=analysis))


@pytest.fixture(scope="module")
def single_storey():
    levels = {"MCE": fs.HazardLevel(factor=1.5)}
    return verified(small_project(storey(), records=MOTIONS, motions=AS_GIVEN, levels=levels))


def test_the_form_and_an_oscillator_solved_by_scipy(single_storey, tmp_path):
    files = fs.export(single_storey, "pelicun", tmp_path)
    stems = [f"{level}_{model}" for level in ("design", "MCE") for model in ("bare", "damped")]
    assert [path.stem for path in files] == [*stems, "demands"]
    assert files[0].read_text().splitlines()[:2] == [
        ",1-PFA-0-1,1-PFA-1-1,1-PID-1-1,1-SA_0.50-0-1",
        "Units,mps2,mps2,unitless,g",
    ]
    omega = 2 * np.pi / PERIOD
    poles = [1, 0.1 * omega, omega**2]
    for row, motion in zip(demands(files[0]).to_numpy(), MOTIONS, strict=True):
        drift, absolute = (
            np.abs(signal.lsim((zeros, poles), motion.acceleration, motion.times)[1]).max()
            for zeros in ([1], poles[1:])
        )
        expected = [motion.pga, absolute, drift / 4, omega**2 * drift / 9.80665]
        assert row == pytest.approx(expected, rel=0.02)
    assert demands(files[2]).to_numpy() == pytest.approx(1.5 * demands(files[0]).to_numpy(), 0.02)
    assert (demands(files[1])["1-PID-1-1"] < demands(files[0])["1-PID-1-1"]).all()
    assert "no direction 2" in said(files)


def test_a_pair_gives_both_directions_of_one_history(tmp_path):
    # The bare frame is symmetric and linear, so each axis feels only its own component.
    pair = fs.export(spatial([fs.Record(*MOTIONS[:2])]), "pelicun", tmp_path / "pair")
    singles = fs.export(spatial(MOTIONS[:2]), "pelicun", tmp_path / "singles")
    together, apart = demands(pair[0]).iloc[0], demands(singles[0])
    names = [name for name in apart if "SA" not in name]
    assert len(names) == 10
    expected = [apart[name].iloc[int(name[-1]) - 1] for name in names]
    assert together[names].tolist() == pytest.approx(expected, rel=1e-3)
    turned = [apart[name].iloc[2 - int(name[-1])] for name in names]
    assert demands(pair[0]).iloc[1][names].tolist() == pytest.approx(turned, rel=1e-3)
    assert together.iloc[-1] == pytest.approx(apart.iloc[:, -1].prod() ** 0.5)
    assert "joins the two runs" in said(singles)
    assert "too few" in said(pair)


def test_collapses_are_named_and_never_averaged_in(tmp_path):
    analysis = fs.AnalysisOptions(collapse_drift_ratio=0.02, time_step=0.0025)
    records = [MOTIONS[0].scaled(0.05), MOTIONS[1].scaled(12), MOTIONS[2]]
    levels = {"huge/1": fs.HazardLevel(factor=300, devices=True)}
    project = small_project(storey(strength=2e5), records=records, motions=AS_GIVEN, levels=levels)
    (tmp_path / "mine.csv").write_text("mine")
    fs.export(verified(replace(project, records=records[:1], levels={})), "pelicun", tmp_path)
    result = verified(replace(project, analysis=analysis))
    files = fs.export(result, "pelicun", tmp_path)
    kept = {path.name for path in tmp_path.glob("*.csv")}
    assert kept == {"design_bare.csv", "design_damped.csv", "mine.csv"}
    bare = demands(files[0])
    assert list(bare.index) == ["0", "2"]
    residual = result.directions["x"].models["UND"].records["r2"].residual_drift_ratio
    assert bare["1-RID-1-1"].tolist() == pytest.approx([1e-6, residual])
    assert 'collapses under 1 of 3 records ("r1")' in said(files)
    assert "It has no file" in said(files)
    assert "empirical" in said(files)
    assert "1: r1 (collapses; no row)" in files[-1].read_text()


def test_an_isolation_level_has_no_drift_ratio(single_storey, tmp_path):
    document = single_storey.to_dict()
    document["basis"]["isolation_storey"] = 1
    (tmp_path / "results.json").write_text(json.dumps(document))
    files = fs.export(tmp_path, "pelicun")
    assert list(demands(files[0])) == ["1-PFA-0-1", "1-PFA-1-1", "1-SA_0.50-0-1"]
    assert "holds the isolators" in said(files)


@pytest.mark.slow
def test_the_command_on_released_results(cli, tmp_path):
    released = ROOT / "tests/released"
    shutil.copy(released / "b198d3b/results/results.json", tmp_path)
    done = cli("export", ".", "--to", "pelicun", "--json")
    assert "--out" in cli("export", ".", "--to", "csv", code=2).stderr
    assert len(done.json["files"]) == 7
    assert demands(tmp_path / "pelicun/design_damped.csv")["1-PID-1-1"].iloc[0] == pytest.approx(
        0.019683094 / 3
    )
    with pytest.raises(fs.InputError, match="earlier release"):
        fs.export(released / "5ea19dc/school.json", "pelicun", tmp_path)


def test_new_results_remove_the_old_demands(single_storey, tmp_path, caplog):
    files = fs.export(single_storey, "pelicun", tmp_path / "pelicun")
    assert f"Spectrum: {single_storey.design.spectrum.name}" in files[-1].read_text()
    files[0].write_text("edited")
    remove_outdated_tables(tmp_path, [])
    assert [path for path in files if path.exists()] == files[:1]
    assert "earlier results" in caplog.text


def test_wrong_requests(single_storey, tmp_path):
    for arguments, words in [
        ((small_project(), "pelicun", tmp_path), "takes results"),
        ((single_storey, "csv", tmp_path), "Only pelicun"),
        ((single_storey, "pelicun", tmp_path / "demands.csv"), "Name a folder"),
        ((small_frame(), "csv"), "needs `out`"),
    ]:
        with pytest.raises(fs.InputError, match=words):
            fs.export(*arguments)


def test_pelicun_samples_the_same_medians(tmp_path):
    pelicun = pytest.importorskip("pelicun.assessment", reason="pelicun is not a dependency")
    for path in fs.export(spatial(MOTIONS), "pelicun", tmp_path)[:-1]:
        study = pelicun.Assessment({"PrintLog": False, "Seed": 1})
        study.demand.load_sample(str(path))
        study.demand.calibrate_model({"ALL": {"DistributionFamily": "lognormal"}})
        study.demand.generate_sample({"SampleSize": 20000})
        for name, median in np.exp(np.log(demands(path)).mean()).items():
            _, *key = name.split("-")
            in_si = median * (9.80665 if "SA" in name else 1)
            assert study.demand.sample[tuple(key)].median() == pytest.approx(in_si, rel=0.01)
