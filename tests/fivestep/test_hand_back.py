"""`export --cases all`: the files, our peaks beside them, and what the user is told."""

import math
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import fivestep as fs
from fivestep.project_file.saving import project_files
from interop.models import open_cases
from interop.outputs import write_files
from tests.helpers.etabs_text import DAMPER
from tests.helpers.hand_back import (
    SAP_DAMPER,
    bounded_project,
    etabs_bay,
    largest_miss,
    models_among,
    peak,
    said,
    sap_column,
)
from tests.helpers.hinged_models import AT_FOOT, USER_HINGE
from tests.helpers.models import shaking, small_frame, turned
from tests.helpers.reference import YIELDING_SCHOOL, reference
from tests.helpers.sap_text import I33, E

DIGITS = 1e-4  # the table has six digits, and the model ten
UNDAMPED = {"inherent_damping": 0.0}


def solved_column(c, k, factor):
    """The peaks of `sap_column` with a link of exponent 0.5, in mm and kN, by SciPy."""
    mass, stiffness, cosine, motion = 80e3 + 2500 * 0.18 * 2, 12 * E * I33 / 4**3, 0.6, shaking()

    def rates(time, state):
        moved, velocity, force = state
        ground = factor * np.interp(time, motion.times, motion.acceleration)
        piston = math.copysign((force / c) ** 2, force)
        acceleration = -ground - (stiffness * moved + cosine * force) / mass
        return velocity, acceleration, k * (cosine * velocity - piston)

    moved, _, force = solve_ivp(rates, (0, 3), (0, 0, 0), max_step=1e-3, rtol=1e-8, atol=1e-10).y
    return {
        ("displacement", "ux"): 1e3 * abs(moved).max(),
        ("link", "stroke"): 1e3 * cosine * abs(moved).max(),
        ("link", "force"): abs(force).max() / 1e3,
        ("base_reaction", "fx"): abs(stiffness * moved + cosine * force).max() / 1e3,
    }


@pytest.mark.parametrize("gain", [1.0, 2.0])
def test_the_peaks_of_a_link_at_a_bound_and_a_level_are_those_of_scipy(tmp_path, gain):
    damper = fs.Damper("K", "3", "2", 50e3, 0.5, 2e7, gain=gain)
    frame = replace(fs.read_frame(sap_column(tmp_path)), dampers=(damper,))
    project = bounded_project(frame, UNDAMPED | {"time_step": 0.001}, design=fs.DesignOptions())
    files = fs.export(project, "s2k", tmp_path / "d.s2k", cases="all")
    for model, case, bound, factor in (
        ("d.s2k", "FS-X1", 1.0, 1.0),
        ("d-lower-bound.s2k", "FS-MCE-X1-LB", 0.8, 1.5),
    ):
        c, k = bound * 50e3 * gain**1.5, 2e7 * gain**2
        assert fs.read_frame(tmp_path / model).dampers[0].law == pytest.approx((c, 0.5, k))
        for key, expected in solved_column(c, k, factor).items():
            assert peak(tmp_path / model, case, *key) == pytest.approx(expected, rel=0.002)
    assert largest_miss(files) < DIGITS
    assert ("c = 141.4 in place of the device's 50.00 KN·(s/m)^0.5" in said(files)) == (gain == 2)
    assert "response-spectrum and linear history cases" in said(files)


def test_each_bound_has_a_model_and_a_table_and_an_index_names_every_case(tmp_path):
    levels = {'=Très "rare"': fs.HazardLevel(factor=1.5), "稀": fs.HazardLevel(factor=0.5)}
    model = etabs_bay(tmp_path)
    model.write_text(model.read_text().replace('"Top"', '"+3.00"'))
    project = bounded_project(model, levels=levels, report=fs.ReportOptions(units="us"))
    files = fs.export(project, "e2k", tmp_path / "d.e2k", cases="all")
    stems = ("d", "d-lower-bound", "d-upper-bound")
    expected = [stem + end for stem in stems for end in (".e2k", "-peaks.csv")]
    assert [path.name for path in files] == [*expected, "d-cases.csv"]
    index = pd.read_csv(tmp_path / "d-cases.csv").set_index("case")
    assert list(index.index[:3]) == ["FS-X1", "FS-Trsrare-X1", "FS-L3-X1"]
    row = index.loc["FS-Trsrare-X1-UB"]
    assert (row.file, row.level, row.c_factor) == ("d-upper-bound.e2k", '\'=Très "rare"', 1.25)
    assert (tmp_path / "d.e2k").read_text().count('HISTTYPE  "USER"') == 1  # it is only scaled
    assert largest_miss(files) < DIGITS
    assert "fivestep compare d-peaks.csv THEIR_RESULTS" in said(files)


def test_the_peaks_are_those_that_verify_reports_and_the_poses_those_that_it_runs(tmp_path):
    frame = turned(small_frame(storeys=1), 0.4)
    pair = fs.Record(shaking(2), shaking(2, seed=1, name="across"))
    project = bounded_project(
        frame,
        records=[pair],
        code=fs.CodeOptions(name="ec8"),
        levels={},
        design=fs.DesignOptions(damping=0.2, alpha=0.3),
    )
    files = fs.export(project, "s2k", tmp_path / "d.s2k", cases="all")
    index = pd.read_csv(tmp_path / "d-cases.csv")
    verified = fs.verify(project)
    for direction, result in verified.directions.items():
        in_place = {
            ", ".join(part for part in name.split(", ") if "mass" not in part) or "nominal"
            for name in result.variants
        }
        own = index[(index.direction == direction) & (index.level == index.level[0])]
        assert set(own.variant) == in_place
        (history,) = result.variants["upper bound"].damped.histories.values()
        force = peak(files[4], f"FS-{direction.upper()}1-UB", "link", "force")
        assert 1e3 * force == pytest.approx(history.peaks["damper_force"].max(), rel=DIGITS)
    assert index.case.str.contains("-R2").any()
    assert largest_miss(files) < DIGITS  # so base reactions are along the global axes
    assert "mass moved aside by 5 % are not written" in said(files)
    assert "moving it raises the largest" in said(files)


def loaded_bay(folder, text=""):
    loads = 'LOADPATTERN "G" TYPE "Dead" SELFWEIGHT 0\n'
    loads += 'LINELOAD "B1" "Top" TYPE "UNIFF" DIR "GRAV" LC "G" FVAL 150\n'
    return etabs_bay(folder, USER_HINGE + AT_FOOT + DAMPER + loads + text)


@pytest.mark.parametrize("p_delta", [None, False])
def test_a_model_with_hinges_starts_from_their_gravity_with_or_without_p_delta(tmp_path, p_delta):
    project = bounded_project(loaded_bay(tmp_path), UNDAMPED | {"p_delta": p_delta})
    files = fs.export(project, "e2k", tmp_path / "d.e2k", cases="all")
    frame = open_cases(files[0]).read("FS-MCE-X1").frame
    assert -sum(load.load[2] for load in frame.gravity_loads) == pytest.approx(900e3)
    assert bool(frame.gravity) == (p_delta is None)
    assert largest_miss(files) < DIGITS


def test_where_p_delta_and_the_hinges_have_two_loads_the_user_is_told(tmp_path):
    model = loaded_bay(tmp_path, 'PDELTA METHOD "ITERATIVE"\nPDELTA LOAD "G" FACTOR 1.2\n')
    files = fs.export(bounded_project(model), "e2k", tmp_path / "d.e2k")
    assert 'under 1,080 kN, and loads the hinges with 1 "G", 900 kN' in said(files)
    assert "can also resist the hinges" in said(files)
    assert "--cases all writes those" in said(files)
    gravity = open_cases(files[0]).read("FS-X1").frame.gravity
    assert -sum(force[2] for _, force in gravity) == pytest.approx(900e3)
    elastic = bounded_project(model, {"yielding": False})
    assert "In fivestep they stay elastic" in said(fs.export(elastic, "e2k", tmp_path / "d.e2k"))


def test_hinges_of_an_etabs_model_go_to_sap2000_with_their_loads(tmp_path):
    project = bounded_project(loaded_bay(tmp_path), UNDAMPED)
    files = fs.export(project, "s2k", tmp_path / "d.s2k", cases="all")
    (hinge,) = (h for m in fs.read_frame(files[0]).members for h in m.assigned_hinges)
    points = [(0, 200e3), (0.02, 250e3), (0.02, 40e3), (0.05, 40e3), (0.05, 0)]
    assert np.array(hinge.rule.law.forward.points) == pytest.approx(np.array(points))
    assert hinge.rule.law.negative == pytest.approx(120e3)
    assert largest_miss(files) < DIGITS


@pytest.mark.slow
def test_the_yielding_school_goes_to_sap2000_with_its_hinges(tmp_path):
    frame, options = fs.read_frame(YIELDING_SCHOOL), {"motions": fs.MotionOptions()}
    options |= {
        "design": fs.DesignOptions(directions=("x",)),
        "spectrum": fs.ec8_spectrum(ag=0.4, soil="C"),
    }
    project = bounded_project(frame, UNDAMPED | {"property_bounds": None}, **options)
    assert largest_miss(fs.export(project, "s2k", tmp_path / "d.s2k", cases="all")) < DIGITS
    assert "the written frame is elastic" in said(fs.export(project, "s2k", tmp_path / "e.s2k"))
    assert not fs.read_frame(tmp_path / "e.s2k").has_strengths


def test_a_case_that_collapses_has_no_peaks(tmp_path):
    levels = {"MCE": fs.HazardLevel(factor=20)}
    analysis = {"collapse_drift_ratio": 0.02, "property_bounds": None}
    project = bounded_project(loaded_bay(tmp_path), analysis, levels=levels)
    files = fs.export(project, "e2k", tmp_path / "d.e2k", cases="all")
    assert set(pd.read_csv(tmp_path / "d-peaks.csv").case) == {"FS-X1"}
    assert list(pd.read_csv(tmp_path / "d-cases.csv").outcome) == ["converged", "collapsed"]
    assert 'collapses in case "FS-MCE-X1"' in said(files)


@pytest.mark.parametrize("model", ["UND", "D-L"])
def test_the_other_models_have_no_bounds(tmp_path, model):
    project = bounded_project(etabs_bay(tmp_path), {"accidental_eccentricity": 0.05})
    files = fs.export(project, "e2k", tmp_path / "d.e2k", model=model, cases="all")
    assert models_among(files) == [tmp_path / "d.e2k"]
    assert largest_miss(files) < DIGITS


def test_a_later_export_leaves_no_old_peaks_but_spares_what_was_edited(tmp_path):
    project, out = bounded_project(sap_column(tmp_path, SAP_DAMPER)), tmp_path / "out"
    fs.export(project, "s2k", out / "d.s2k", cases="all")
    (out / "d-upper-bound.s2k").write_text("mine")
    fs.export(project, "s2k", out / "d.s2k")
    assert sorted(path.name for path in out.glob("d*")) == ["d-upper-bound.s2k", "d.s2k"]


def test_nothing_is_written_if_a_bound_would_replace_the_model(tmp_path):
    model = sap_column(tmp_path, SAP_DAMPER).rename(tmp_path / "d-lower-bound.s2k")
    with pytest.raises(fs.InputError, match="never replaced"):
        fs.export(bounded_project(model), "s2k", tmp_path / "d.s2k", cases="all")
    with pytest.raises(fs.InputError, match="only to s2k and e2k, not dxf"):
        fs.export(bounded_project(model), "dxf", tmp_path / "d.dxf", cases="all")
    with pytest.raises(fs.InputError, match='one of design, all, not "some"'):
        fs.export(bounded_project(model), "s2k", tmp_path / "d.s2k", cases="some")
    assert list(tmp_path.iterdir()) == [model]


def saved_project(folder, model, **damper):
    """As `tune` writes one: the frame as tables, with other dampers."""
    frame = replace(fs.read_frame(model), dampers=(fs.Damper(c=70e3, alpha=0.4, k=1e8, **damper),))
    project = bounded_project(frame, design=fs.DesignOptions(directions=("x",)))
    write_files(project_files(project, folder), "tune")
    return folder


def test_a_tuned_project_goes_into_its_original_model_which_must_not_have_changed(tmp_path):
    (home := tmp_path / "home").mkdir()
    model = loaded_bay(home)
    saved_project(home / "tuned", model, label="T", node_i="4@Base", node_j="3@Top")
    home = home.rename(tmp_path / "moved")
    model, tuned = home / model.name, home / "tuned"
    files = fs.export(tuned, "e2k", home / "d.e2k")
    (damper,) = fs.read_frame(files[0]).dampers
    assert (damper.label, *damper.law) == pytest.approx(("T", 70e3, 0.4, 1e8))
    assert 'Your damper "K1" is not part of this design' in said(files)
    with pytest.raises(fs.InputError, match="never replaced"):
        fs.export(tuned, "e2k", model)
    model.write_text(model.read_text().replace("D 0.6", "D 0.7"))
    with pytest.raises(fs.InputError, match=r"is not the frame of the tuned project: in \w+.csv"):
        fs.export(tuned, "e2k", home / "d.e2k")
    model.unlink()
    with pytest.raises(fs.InputError, match=r"\[frame\] origin: .*model.e2k is not there"):
        fs.export(tuned, "e2k", home / "d.e2k")
    assert fs.size(tuned).dampers  # the project still stands on its own


def test_a_tuned_project_keeps_the_sections_that_were_given_to_its_model(tmp_path):
    etabs_bay(tmp_path)
    (tmp_path / "given.csv").write_text("section,shape,depth [m],width [m]\nR,rectangle,0.5,0.4\n")
    (tmp_path / "project.toml").write_text('[frame]\npath = "model.e2k"\nsections = "given.csv"\n')
    tuned = saved_project(tmp_path / "tuned", tmp_path, label="T", node_i="4@Base", node_j="3@Top")
    (copy,) = fs.export(tuned, "e2k", tmp_path / "d.e2k")
    assert [damper.label for damper in fs.read_frame(copy).dampers] == ["T"]


@pytest.mark.slow
def test_tune_and_export_from_the_command_line(tmp_path, cli):
    model = sap_column(tmp_path, SAP_DAMPER)
    fs.tune(bounded_project(model, design=fs.DesignOptions()), tmp_path / "tuned")
    done = cli("export", "tuned", "--to", "s2k", "--cases", "all", "--out", "d.s2k", "--json")
    assert len(done.json["files"]) == 7
    assert "fivestep compare d-peaks.csv" in done.json["notes"][-1]["text"]
    assert (tmp_path / "d.s2k").read_text().startswith("File test")
    (tuned,), (written,) = (fs.read_frame(tmp_path / name).dampers for name in ("tuned", "d.s2k"))
    assert written.law == pytest.approx(tuned.law)
    cli("compare", "d-upper-bound.s2k", "d-upper-bound-peaks.csv")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "analysis", "miss"),
    [
        ("etabs/steel6_dampers/model_v16.e2k", {}, DIGITS),
        ("etabs/rc_4storey_v20.$et", {}, DIGITS),
        ("sap2000/csi_6-007_damper_nonlinear.s2k", {}, DIGITS),
        ("etabs/rc4_auto_hinges/model_v16.e2k", UNDAMPED | {"p_delta": False}, DIGITS),
        # Its modal case has P-Delta under 1.2 times the load on its hinges.
        ("etabs/rc4_user_hinges/model_v20.$et", {}, 0.01),
        # Our modal damping rises in the highest modes, and that of a THCASE is constant.
        ("etabs/rc_20storey_2d_v9.e2k", {"damping_model": "modal"}, 0.02),
    ],
)
def test_public_models_give_our_peaks_when_read_again(tmp_path, name, analysis, miss):
    frame = fs.read_frame(shutil.copy(reference(name), tmp_path), allow_unsupported=True)
    to = "e2k" if name.startswith("etabs") else "s2k"
    project = bounded_project(frame, analysis, records=[shaking(4)], motions=fs.MotionOptions())
    assert largest_miss(fs.export(project, to, tmp_path / f"d.{to}", cases="all")) < miss
