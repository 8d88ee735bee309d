"""Incremental dynamic analysis."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import fivestep as fs
from fivestep.project_file.saving import project_files
from fivestep_core.fragility import fit_fragility, fractile
from fivestep_core.motions.excitation import Excitation
from interop.outputs import write_files
from tests.helpers.models import SPECTRUM, oscillator, shaking, small_project
from tests.helpers.yielding_models import with_diagonals, yielding_frame
from verification.analysis.condensed.solver import CondensedSolver
from verification.analysis.engines import CondensedEngine
from verification.analysis.execution.runner import Runner
from verification.analysis.suite import SuiteModel, histories_of
from verification.design.models import analysis_model

RECORDS = tuple(shaking(6.0, seed=seed, name=f"shaking {seed}") for seed in range(3))
LOSS = {"a": 0.03, "b": 0.06, "c": 0.3, "io": 0.005, "ls": 0.02, "cp": 0.03}


def elastic_project(**options):
    frame = oscillator(100e3, 0.5, c=0.4 * 100e3 * 4 * math.pi, alpha=1.0, k=math.inf)
    options.setdefault("analysis", fs.AnalysisOptions(ida_damper_limits=False))
    return small_project(frame, records=RECORDS, design=fs.DesignOptions(), **options)


def yielding_project():
    frame = with_diagonals(yielding_frame(LOSS, LOSS, bays_y=()), c=60e3)
    return small_project(
        frame,
        records=RECORDS,
        design=fs.DesignOptions(),
        analysis=fs.AnalysisOptions(p_delta=True, time_step=0.005),
        targets=fs.Targets(drift_ratio=0.015),
    )


@pytest.fixture(scope="module")
def yielding():
    return fs.ida(yielding_project())


def test_an_elastic_oscillator_has_straight_curves():
    project = elastic_project()
    result = fs.ida(project, to="2 %")
    entry, height = result.to_dict(), project.frame.nodes[-1].z
    bare, damped = (entry["directions"]["x"][name] for name in ("UND", "D-NL"))
    capacity = 0.02 * height * (4 * math.pi) ** 2
    assert bare["capacities"] == pytest.approx([capacity] * 3, rel=0.01)
    assert bare["median_capacity"] == pytest.approx(capacity, rel=0.01)
    assert bare["limits"]["stated_drift"]["fragility"]["dispersion"] < 0.01
    for model in (bare, damped):
        for drifts in model["drift_ratio"]:
            slopes = [d / at for d, at in zip(drifts, entry["intensities"], strict=True) if d]
            assert len(slopes) > 3
            assert slopes == pytest.approx([slopes[0]] * len(slopes), rel=1e-6)
    share = project.frame.dampers[0].c / (2 * 100e3 * 4 * math.pi)
    gains = [
        fs.response_spectrum(record, 0.5)[0] / fs.response_spectrum(record, 0.5, 0.05 + share)[0]
        for record in RECORDS
    ]
    assert result.gain("x") == pytest.approx(np.median(gains), rel=0.015)
    assert "collapse" not in bare["limits"]
    assert any("past its rating" in text for text in result.warnings)
    assert any("upper bounds" in text for text in result.warnings)
    assert "The frame is elastic" in result.warnings[0]


def test_the_ratings_are_those_of_verify_and_are_reached_in_proportion():
    project = elastic_project(motions=fs.MotionOptions(scale_to="sa"))
    result, (line,) = fs.ida(project, to=0.1), fs.verify(project, engine="condensed").schedule
    assert result.schedule[0].rated == pytest.approx(line.rated, rel=0.01)
    # The worst of three records sets the rating, and each is at the design intensity.
    limits = result.directions["x"]["D-NL"].limits
    for name, factor in (
        ("rated_stroke", line.factors.stroke),
        ("rated_force", line.factors.force),
    ):
        assert limits[name].capacities.min() == pytest.approx(factor * SPECTRUM(0.5), rel=0.01)


def test_each_collapse_is_bracketed_and_nothing_is_averaged_past_it(yielding):
    entry = json.loads(json.dumps(yielding.to_dict(), allow_nan=False))
    for name in ("UND", "D-NL"):
        model = entry["directions"]["x"][name]
        for drifts, curve, capacity in zip(
            model["drift_ratio"], model["curves"], model["capacities"], strict=True
        ):
            low, high = curve["bracket"]
            assert capacity == low < high <= 1.05 * low
            assert curve["collapse"]["cause"]
            assert [drift is None for drift in drifts] == [at > low for at in entry["intensities"]]
        medians = [
            model["limits"][key]["median_capacity"] for key in ("IO", "LS", "CP", "collapse")
        ]
        assert medians == sorted(medians)
        assert medians[-1] == model["median_capacity"] == np.median(model["capacities"])
        assert model["fractiles"]["50"][-1] == model["median_capacity"]
    assert not any("P-Delta is off" in text for text in yielding.warnings)
    assert any("fails only with its brace" in text for text in yielding.warnings)


def test_a_history_at_a_limit_s_intensity_reaches_that_limit(yielding):
    design, period = yielding.design, yielding.design.periods["x"]
    capacities = yielding.directions["x"]["D-NL"].limits["drift_ratio"].capacities
    cases = [
        Excitation.of(fs.Record(one.scaled(sa / fs.response_spectrum(one, period)[0])), "x", 0.005)
        for one, sa in zip(RECORDS, capacities, strict=True)
    ]
    with Runner(1) as runner:
        solver = CondensedEngine(runner, design.modes).prepare(analysis_model(design, "x", "D-NL"))
        histories = histories_of(runner, "", [(SuiteModel("", solver), case) for case in cases])
    assert [one.peaks["drift_ratio"].max() for one in histories] == pytest.approx(
        [0.015] * 3, rel=0.1
    )


def test_given_intensities_may_end_short_of_any_capacity(tmp_path):
    result = fs.ida(yielding_project(), tmp_path, intensities=["0.2 g", 0.5])
    entry = result.to_dict()
    assert entry["intensities"] == pytest.approx([0.5, 0.2 * 9.80665])
    assert (
        entry["directions"]["x"]["UND"]["median_capacity"]
        is entry["directions"]["x"]["gain"]
        is None
    )
    assert any("has not reached its end" in text for text in result.warnings)
    assert "Too few records reach" in (tmp_path / "ida.html").read_text()


def test_given_intensities_bound_a_capacity_that_is_known_in_closed_form():
    project = elastic_project()
    capacity = 0.02 * project.frame.nodes[-1].z * (4 * math.pi) ** 2
    for shares, expected in (((0.5, 2), (0.5, 2)), ((1.2, 2), (0, 1.2))):
        result = fs.ida(project, to=0.02, intensities=[share * capacity for share in shares])
        bare = result.to_dict()["directions"]["x"]["UND"]
        for entry in (bare, bare["limits"]["stated_drift"]):
            assert (entry["capacities"], entry["median_capacity"]) == ([None] * 3, None)
            assert entry["median_bounds"] == pytest.approx(capacity * np.array(expected))
            assert entry["capacity_bounds"] == [entry["median_bounds"]] * 3
        assert bare["limits"]["stated_drift"]["fragility"] == {"median": None, "dispersion": None}
        assert bare["fractiles"]["50"] == [None] * 40
        assert math.isnan(result.gain("x"))
    tight = fs.ida(project, to=0.02, intensities=[0.98 * capacity, 1.02 * capacity])
    assert tight.directions["x"]["UND"].median_capacity == pytest.approx(capacity, rel=0.01)


def test_the_bounds_from_given_intensities_hold_what_the_search_finds(yielding, tmp_path):
    searched = yielding.directions["x"]
    ladder = [1.3 * searched["UND"].capacities.max(), 1.5 * searched["D-NL"].capacities.max()]
    result = fs.ida(yielding_project(), tmp_path, intensities=ladder)
    for name, model in result.directions["x"].items():
        for key in ("IO", "LS", "CP", "collapse"):
            capacities = searched[name].limits[key].capacities
            for (low, high), capacity in zip(model.limits[key].bounds, capacities, strict=True):
                assert low <= capacity <= high
            assert math.isnan(model.limits[key].median)
    low, high = result.gain_bounds("x")
    assert low <= yielding.gain("x") <= high
    entry = json.loads((tmp_path / "ida.json").read_text())["directions"]["x"]
    assert entry["gain"] is entry["UND"]["limits"]["collapse"]["fragility"]["median"] is None
    page = (tmp_path / "ida.html").read_text(encoding="utf-8")
    assert f"&lt; {ladder[0] / 9.80665:#.3g}" in page
    assert "give only bounds" in page


def test_copies_count_once_in_the_fractiles_and_the_fit():
    project = elastic_project()
    copies = [replace(RECORDS[0].scaled(factor), name=f"times {factor}") for factor in (2, -1)]
    alone, copied = (
        fs.ida(replace(project, records=records), to=0.02)
        for records in (RECORDS, (*RECORDS, *copies))
    )
    ours, theirs = (result.directions["x"]["D-NL"] for result in (copied, alone))
    assert len(ours.capacities) == 5
    for percent, values in theirs.fractiles[1].items():
        assert ours.fractiles[1][percent] == pytest.approx(values)
    fragility = theirs.limits["stated_drift"].fragility
    assert ours.limits["stated_drift"].fragility == pytest.approx(fragility)
    assert any('are copies of "shaking 0"' in text for text in copied.warnings)


def test_a_history_that_fails_is_neither_standing_nor_collapse(monkeypatch):
    project, run = elastic_project(), CondensedSolver.run
    unit = RECORDS[0].pga / fs.response_spectrum(RECORDS[0], 0.5)[0]

    def failing(solver, excitation):
        if excitation.channels[0][1].pga == pytest.approx(2.0 * unit, rel=1e-6):
            raise fs.AnalysisError("it did not converge")
        return run(solver, excitation)

    monkeypatch.setattr(CondensedSolver, "run", failing)
    result = fs.ida(project, intensities=[1.0, 2.0, 3.0])
    model = result.to_dict()["directions"]["x"]["UND"]
    first, missing, last = model["drift_ratio"][0]
    assert (missing, last / first) == (None, pytest.approx(3))
    assert model["curves"][0]["failed"][0]["intensity"] == 2.0
    assert any("did not converge" in text for text in result.warnings)


@pytest.mark.slow
def test_it_resumes_shows_progress_and_runs_on_an_executor(tmp_path):
    class Counting(ThreadPoolExecutor):
        count = 0

        def submit(self, *task):
            self.count += 1
            return super().submit(*task)

    def stop(title, done, total):
        if title == "Intensity 4":
            raise KeyboardInterrupt

    counts, project = [], elastic_project()
    with pytest.raises(KeyboardInterrupt):
        fs.ida(project, tmp_path / "stopped", progress=stop)
    assert not (tmp_path / "stopped/ida.json").exists()
    for name in ("whole", "stopped", "stopped"):
        with Counting(2) as executor:
            fs.ida(project, tmp_path / name, executor=executor)
        counts.append(executor.count)
    assert counts[0] - 18 >= counts[1] > counts[2] == 0
    assert (tmp_path / "whole/ida.json").read_text() == (tmp_path / "stopped/ida.json").read_text()


@pytest.mark.slow
def test_the_command_on_a_cluster(cli, tmp_path):
    from distributed import LocalCluster

    project = replace(yielding_project(), report=fs.ReportOptions(title="<b>Ours</b>"))
    write_files(project_files(project, tmp_path), "tune")
    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        done = cli(
            "ida", tmp_path, "--to", "3 %", "--scheduler", cluster.scheduler_address, "--json"
        )
    entry = json.loads(done.stdout)
    assert entry == json.loads((tmp_path / "ida/ida.json").read_text())
    assert entry["directions"]["x"]["gain"] > 1
    page = (tmp_path / "ida/ida.html").read_text(encoding="utf-8")
    assert "leaves out at large drift" in page
    assert "<b>Ours" not in page
    assert page.count("<img") == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": 4}, "it is a drift ratio"),
        ({"to": "far"}, "to: "),
        ({"intensities": ["0.5"]}, "intensity: "),
        ({"intensities": [0.0]}, "above zero"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.ida(elastic_project(), **options)


def test_the_fit_recovers_a_lognormal_from_records_that_were_stopped_early():
    capacities = stats.lognorm(0.4, scale=2.0).ppf((np.arange(400) + 0.5) / 400)
    highest = np.minimum(capacities, 2.0)
    for known in (capacities, np.where(capacities < 2.0, capacities, np.inf)):
        assert fit_fragility(known, highest) == pytest.approx((2.0, 0.4), rel=0.005)
    assert fit_fragility(capacities, highest).chance(2.0 * math.exp(0.4)) == pytest.approx(
        0.841, abs=0.002
    )
    assert fit_fragility(np.array([1.0, np.inf]), np.ones(2)) is None
    assert [fractile(np.array([3.0, np.inf, 1.0]), p) for p in (25, 50, 84)] == [2.0, 3.0, np.inf]
